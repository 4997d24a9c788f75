"""Columns of names that say which unit, or which group, each row belongs to."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import count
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
        places, different = _places(cells)
        try:
            names = self._read_all(different)
        except ValueError:
            return None
        return np.array(names, object)[places] if all(names) else None

    def _read_all(self, cells: list[Any]) -> list[str]:
        if set(map(type, cells)) == {str} and max(map(len, cells)) <= _LONGEST:
            return list(map(" ".join, map(str.split, cells)))
        return list(map(self.read_cell, cells))


def _places(cells: Sequence[Any]) -> tuple[Ints, list[Any]]:
    """The different cells in order of first appearance, and each cell's place among them."""
    first_rows: dict[Any, int] = {}
    firsts = np.fromiter(map(first_rows.setdefault, cells, count()), np.int64, len(cells))
    return (np.cumsum(firsts == np.arange(len(cells))) - 1)[firsts], list(first_rows)


def numbered(labels: NDArray[Any]) -> tuple[Ints, list[str]]:
    """A number for each row, from 0 in order of first appearance, and the name of each number.

    Case, and Cyrillic twins of Latin letters, make no difference.
    """
    places, different = _places(labels.tolist())
    if "".join(different).isascii():
        keys = list(map(str.lower, different))
    else:
        folded = cache(fold)
        keys = [_LETTERS.sub(lambda word: folded(word[0]), label) for label in different]
    if len(set(keys)) == len(keys):
        return places, different
    numbers, _ = _places(keys)
    return numbers[places], [different[at] for at in np.unique(numbers, return_index=True)[1]]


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
