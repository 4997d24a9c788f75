"""Turning a file's texts into numbers, where the file settles what a comma or a point means."""

import re

from xlreliab.cells.numbers import Comma, comma_meaning, read_number
from xlreliab.cells.values import CellError, quoted
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.formulas.syntax import column_letters
from xlreliab.formulas.values import Array, Scalar

_PLAIN = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,20})?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_COUNTS = ("tested", "failed", "count", "failure_count", "maybe_count")
_HEADER_WITHIN = 30


def is_typed_number(text: str) -> bool:
    try:
        read_number(text, "decimal")
    except InputError:
        return False
    return True


def with_numbers(rows: Array, usual_comma: Comma = None) -> Array:
    """`usual_comma` holds if no number in the file says otherwise."""
    texts = {cell.strip() for row in rows for cell in row if isinstance(cell, str)}
    plain = {text for text in texts if _PLAIN.fullmatch(text)}
    comma = comma_meaning(texts - plain)
    has_point = any("." in text and not _MAYBE_THOUSANDS.fullmatch(text) for text in plain)
    if comma is None and not any("." in text for text in plain):
        comma = usual_comma
    # 1.500 among decimal commas, and 1,500 among both kinds of decimal mark, may be either.
    doubtful = {None: ",", "thousands": "", "decimal": "," if has_point else "."}[comma]
    values = {text: _value(text, comma, doubtful) for text in texts}
    grouped = set() if has_point else set(filter(_MAYBE_THOUSANDS.fullmatch, plain))
    of_counts = _columns_of_counts(rows) if grouped else set()
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                value = values[cell.strip()]
                if column in of_counts and cell.strip() in grouped:
                    value = False
                row[column] = _ambiguous(cell, line, column) if value is False else value
    return rows


def _columns_of_counts(rows: Array) -> set[int]:
    """By their headers. There 1.300 is rather thirteen hundred than 1.3."""
    return {
        column
        for row in rows[:_HEADER_WITHIN]
        for column, cell in enumerate(row)
        if isinstance(cell, str) and not read_header(cell).terms.isdisjoint(_COUNTS)
    }


def _value(text: str, comma: Comma, doubtful: str) -> Scalar:
    """False stands for a number that can be read in two ways."""
    if (found := _MAYBE_THOUSANDS.fullmatch(text)) and found[1] == doubtful:
        return False
    if _PLAIN.fullmatch(text):
        return float(text)
    try:
        return read_number(text, comma)
    except InputError:
        return text or None


def _ambiguous(text: str, line: int, column: int) -> CellError:
    whole, mark, fraction = re.split("([.,])", text.strip())
    address = f"{column_letters(column)}{line + 1}"
    # A fourth decimal cannot be a group of thousands.
    integer, decimal = whole + fraction, f"{whole}{mark}{fraction}0"
    cause = Text(
        f"cell {address}: {quoted(text)} is ambiguous: write {integer} or {decimal}",
        f"ячейка {address}: {quoted(text)} неоднозначно: введите {integer} или {decimal}",
    )
    return CellError("#VALUE!", cause)
