"""Rows under a header that belong to it, not to the data."""

from collections.abc import Sequence
from typing import Any

from xlreliab.cells.numbers import number_or_none
from xlreliab.cells.values import is_blank
from xlreliab.cells.vocabulary.first_cell import may_be_a_datum
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.cells.words import DASHES

_FEWEST_NUMBERED = 3


def continues_the_header(cells: Sequence[Any]) -> bool:
    """Whether a row holds only units, or is a header itself: that of a table pasted in with it."""
    texts = _texts(cells)
    if not texts:  # dashes under headers that have no unit
        return len(cells) > 1
    if not all(isinstance(t, str) and number_or_none(t) is None for t in texts):
        return False
    if is_row_of_units(cells):  # but one letter in the first column may be a name: S, h
        return len(cells) == 1 or texts != list(cells[:1])
    headers = [read_header(text) for text in texts if not may_be_a_datum(text)]
    return len(headers) == len(texts) and sum(h.is_known for h in headers) >= 2


def is_row_of_units(cells: Sequence[Any]) -> bool:
    return all(map(_is_unit, _texts(cells)))


def _texts(cells: Sequence[Any]) -> list[Any]:
    return [cell for cell in cells if not is_blank(cell) and cell not in DASHES]


def numbers_the_columns(cells: Sequence[Any], below: Sequence[Sequence[Any]]) -> bool:
    """Forms put 1, 2, 3 under their headers: over the names too, or over the rows' own 1, 2, 3."""
    filled = [at for at, cell in enumerate(cells) if not is_blank(cell)]
    if len(filled) < 2 or not below or not _counts_from_one([cells[at] for at in filled]):
        return False
    columns = [[row[at] for row in below if at < len(row)] for at in filled]
    if len(below) >= _FEWEST_NUMBERED and _counts_from_one(columns[0]):
        return True
    return any(map(_is_all_words, columns if len(filled) >= _FEWEST_NUMBERED else columns[:1]))


def _counts_from_one(cells: Sequence[Any]) -> bool:
    return all(number_or_none(cell) == number for number, cell in enumerate(cells, 1))


def _is_all_words(cells: Sequence[Any]) -> bool:
    return bool(cells) and all(not is_blank(c) and number_or_none(c) is None for c in cells)


def _is_unit(cell: Any) -> bool:
    return isinstance(cell, str) and read_header(cell).is_unit and number_or_none(cell) is None
