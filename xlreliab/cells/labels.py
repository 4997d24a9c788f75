"""Columns of names that say which unit, or which group, each row belongs to."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.kinds import LARGEST_WHOLE, Words
from xlreliab.cells.numbers import Comma
from xlreliab.cells.values import quoted, wrong_value
from xlreliab.cells.vocabulary.summaries import summary_label
from xlreliab.cells.words import fold
from xlreliab.core.arrays import Ints

_LONGEST = 255
_PARTS = re.compile(r"[0-9]+|[^\W0-9_]+")
_LETTERS = re.compile(r"[^\W0-9_]+")


class Label(Words):
    """A name, or a number with all its digits: serial numbers may differ only in the last."""

    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        if isinstance(cell, float) and abs(cell) >= LARGEST_WHOLE:
            raise wrong_value(
                f"{quoted(cell)} has more digits than a spreadsheet keeps, so different numbers "
                "may have become one; store them as text",
                f"в числе {quoted(cell)} больше цифр, чем хранит таблица, и разные номера могли "
                "совпасть; храните их как текст",
            )
        if isinstance(cell, float) and cell.is_integer():
            return str(int(cell))
        if type(cell) is int and cell.bit_length() < _LONGEST:
            return str(cell)
        text = " ".join(super().read_cell(cell).split())
        if len(text) > _LONGEST:
            raise wrong_value(
                f"a name is longer than {_LONGEST} characters",
                f"название длиннее {_LONGEST} знаков",
            )
        return text

    def read_clean(self, cells: Sequence[Any]) -> NDArray[Any] | None:
        if not set(map(type, cells)) <= {str, float, int}:
            return None
        try:
            names = {cell: self.read_cell(cell) for cell in set(cells)}
            labels = np.fromiter(map(names.__getitem__, cells), object, len(cells))
        except ValueError:
            return None
        return labels if all(names.values()) else None


def numbered(labels: NDArray[Any]) -> tuple[Ints, list[str]]:
    """A number for each row, from 0 in order of first appearance, and the name of each number.

    Case, and Cyrillic twins of Latin letters, make no difference.
    """
    rows = labels.tolist()
    by_key: dict[str, int] = {}
    by_label: dict[str, int] = {}
    names: list[str] = []
    for label in dict.fromkeys(rows):
        key = label.lower() if label.isascii() else _LETTERS.sub(lambda word: fold(word[0]), label)
        by_label[label] = by_key.setdefault(key, len(names))
        if by_label[label] == len(names):
            names.append(label)
    return np.fromiter(map(by_label.__getitem__, rows), np.int64, len(rows)), names


def alike(names: Sequence[str]) -> tuple[str, str] | None:
    """Two names that differ only in spaces, signs or leading zeros, as P-1 and P 01 do."""
    seen: dict[tuple[str, ...], str] = {}
    for name in names:
        key = tuple(fold(part).lstrip("0") for part in _PARTS.findall(name))
        if seen.setdefault(key, name) != name:
            return seen[key], name
    return None


def names_a_total(name: str) -> bool:
    """As "Total" or «Итого» does, at the foot of a report."""
    return summary_label(name) == "total"
