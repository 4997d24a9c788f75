"""Cells that say yes or no: an option that is on or off, and a unit's status."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from xlreliab.cells.kinds import Scalar
from xlreliab.cells.numbers import Comma, plain_numbers
from xlreliab.cells.values import CellError, is_blank, passed_on, quoted, wrong_value
from xlreliab.cells.vocabulary.status import NO_WORDS, STATUS_WORDS, YES_WORDS, marked_by_one
from xlreliab.cells.words import DASHES, fold, spellings
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text

_ONES, _ZEROS = ("1", "true", "истина"), ("0", "false", "ложь")
_DIGITS = frozenset(map(fold, (*_ONES, *_ZEROS)))
_ANSWERS = spellings({"yes": YES_WORDS, "no": NO_WORDS})


class Flag(Scalar):
    """1, TRUE or the first option, as 1.0; 0, FALSE or the second option, as 0.0."""

    def __init__(self, options: Mapping[str, tuple[str, ...]], expected: Text) -> None:
        self.options, self._expected = options, expected
        on, off = options
        names = spellings({on: (*options[on], *_ONES), off: (*options[off], *_ZEROS)})
        self._values = {word: float(name == on) for word, name in names.items()}

    def vocabulary(self) -> dict[str, tuple[str, ...]]:
        return dict(self.options)

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        if isinstance(cell, CellError):
            raise passed_on(cell)
        value = self._value(cell)
        if value is None:
            en, ru = self._advice(cell)
            raise wrong_value(
                f"{quoted(cell)} is not understood; {en}", f"{quoted(cell)} не распознано; {ru}"
            )
        return value

    def read_clean(self, cells: Sequence[Any]) -> Floats | None:
        numbers = plain_numbers(cells, flags=True)
        if numbers is not None and ((numbers == 0) | (numbers == 1)).all():
            return numbers
        try:
            values = {cell: self._value(cell) for cell in set(cells)}
        except TypeError:  # a cell that cannot be hashed is no flag
            return None
        if None in values.values():
            return None
        return np.fromiter(map(values.__getitem__, cells), float, len(cells))

    def _advice(self, cell: Any) -> Text:
        return self._expected

    def _value(self, cell: Any) -> float | None:
        if isinstance(cell, str):
            # Folding drops signs and points, and "-1" or "0.1" is no flag.
            word = fold(cell)
            return None if word.isdigit() and word != cell.strip() else self._values.get(word)
        is_number = isinstance(cell, int | float | np.number | np.bool_)
        return float(cell) if is_number and cell in (0, 1) else None


class Status(Flag):
    """1.0 for a failure and 0.0 for a survivor. Yes, No and a blank need a header's word."""

    def __init__(self) -> None:
        expected = Text(
            "write 1 or F for a failure, and 0, S or C for a survivor",
            "отказ обозначают 1, F или «отказ», а его отсутствие — 0, S, C или «без отказа»",
        )
        super().__init__(STATUS_WORDS, expected)

    def under_header(self, header: str, cells: list[Any], blank: Any) -> tuple[list[Any], Any]:
        marked = marked_by_one(header)
        try:
            sorts = {cell: self._sort(cell) for cell in set(cells) if not is_blank(cell)}
        except TypeError:  # a cell that cannot be hashed is refused when it is read
            return cells, blank
        found = set(sorts.values())
        if marked is None and found & {"one", "zero"}:
            raise _unsettled(header)
        in_digits = "zero" in found or ("one" in found and not any(map(is_blank, cells)))
        if marked == "survivor" and in_digits:
            raise _reversed(header)  # programs differ on what "censored" means by 1 and 0
        if marked == "failure" and not found and self._value(header) == 1:
            raise _unmarked(header)
        if marked not in ("failure", "survivor") or not found:
            return cells, blank
        if found <= {"one", "yes", marked} and "0" not in header:  # a legend's 0 is no blank
            blank = float(marked == "survivor")
        elif found <= {"zero", "no"}:
            blank = None
        other = "failure" if marked == "survivor" else "survivor"
        meant = {"yes": marked, "no": other} | ({"one": marked} if other == "failure" else {})
        renamed = {cell: meant[sort] for cell, sort in sorts.items() if sort in meant}
        return [renamed.get(cell, cell) for cell in cells] if renamed else cells, blank

    def _sort(self, cell: Any) -> str | None:
        """A status word's own meaning, or else `one`, `zero`, `yes` or `no`."""
        value = self._value(cell)
        if value is None:
            return _answer(cell)
        if not isinstance(cell, str) or fold(cell) in _DIGITS:
            return "one" if value else "zero"
        return "failure" if value else "survivor"

    def _advice(self, cell: Any) -> Text:
        if _answer(cell) is None:
            return self._expected
        return Text(
            'select it with a header that says what it answers, such as "failed", or write F and S',
            "выделите столбец вместе с заголовком, например «отказ», или пишите «отказ» и "
            "«без отказа»",
        )


def _answer(cell: Any) -> str | None:
    if not isinstance(cell, str):
        return None
    return "no" if cell.strip() in DASHES else _ANSWERS.get(fold(cell))


def _unsettled(header: str) -> InputError:
    return wrong_value(
        f"{quoted(header)} does not say whether a 1 is a failure or a survivor; write F and S, or "
        'head the column "status" if 1 is a failure',
        f"из заголовка {quoted(header)} неясно, означает ли единица отказ; пишите «отказ» и "
        "«без отказа» или, если единица — отказ, назовите столбец «состояние»",
    )


def _reversed(header: str) -> InputError:
    return wrong_value(
        f"under {quoted(header)} a 1 seems to mark a survivor, but here it is a failure; "
        'write F and S, or head the column "status" if 1 is a failure',
        f"под заголовком {quoted(header)} единица, видимо, означает отсутствие отказа, "
        "а здесь это отказ; пишите «отказ» и «без отказа» или назовите столбец «состояние»",
    )


def _unmarked(header: str) -> InputError:
    return wrong_value(
        f"nothing is marked under {quoted(header)}; write S for each survivor, or leave "
        "the argument out if all the units failed",
        f"под заголовком {quoted(header)} нет отметок; напишите «без отказа» для "
        "неотказавших изделий или пропустите аргумент, если отказали все",
    )
