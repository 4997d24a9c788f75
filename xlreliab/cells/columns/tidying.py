"""What people write among a column's numbers: its header again, a unit in each cell, "none"."""

import re
from typing import Any

from xlreliab.cells.columns.column import Strip
from xlreliab.cells.dates import Date
from xlreliab.cells.kinds import Number
from xlreliab.cells.values import is_blank
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.cells.vocabulary.status import says_no_failures
from xlreliab.cells.vocabulary.stresses import split_stress, unit_named
from xlreliab.cells.vocabulary.units import Unit, read_unit
from xlreliab.cells.words import DASHES

_WITH_UNIT = re.compile(r"\s*([0-9][0-9.,\s]*?)\s*([^\W\d_][^0-9]{0,15})")


def may_be_untidy(strip: Strip) -> bool:
    return isinstance(strip.column.kind, Number | Date)


def tidy(strips: list[Strip]) -> None:
    """For columns that are not all plain values."""
    _drop_repeated_headers(strips)
    if len(strips) > 1 and all(s.header and s.cells[0] in DASHES for s in strips):
        for strip in strips:  # a row of units, under headers that have none
            strip.cells = [None, *strip.cells[1:]]
    for strip in strips:
        if strip.role.measure == "time" and isinstance(strip.column.kind, Number):
            _take_out_unit(strip)
        elif "stress" in strip.role.own:
            _take_out_stress_unit(strip)
        elif isinstance(strip.column.kind, Date):
            _blank_out_none(strip)
        elif "failure_count" in strip.role.own:
            strip.cells = [0.0 if says_no_failures(cell) else cell for cell in strip.cells]


def _drop_repeated_headers(strips: list[Strip]) -> None:
    """As on each page of a printed log. The whole row must repeat it."""
    numeric = [s for s in strips if s.header and may_be_untidy(s)]
    if not numeric or any(strip.column.by_place for strip in strips):
        return
    first, own = numeric[0], _lines(numeric[0])
    rows = {
        row
        for row, cell in enumerate(first.cells)
        if isinstance(cell, str) and cell in own
        if all(is_blank(s.cells[row]) or s.cells[row] in _lines(s) for s in strips)
    }
    for strip in strips if rows else ():
        strip.cells = [None if row in rows else cell for row, cell in enumerate(strip.cells)]


def _lines(strip: Strip) -> list[Any]:
    return [strip.header, *strip.header_lines]


def _take_out_unit(strip: Strip) -> None:
    """Every cell must name the same one, or else the header must."""
    split = {
        row: found
        for row, cell in enumerate(strip.cells)
        if isinstance(cell, str) and (found := _WITH_UNIT.fullmatch(cell))
    }
    units = {read_unit(found[2]) for found in split.values()}
    unit = units.pop() if len(units) == 1 else None
    if unit is None or unit.base is None or unit != Unit(unit.base):
        return
    stated = read_header(strip.header or "").unit
    in_all = len(split) == sum(not is_blank(cell) for cell in strip.cells)
    if stated == unit or (in_all and stated == Unit()):
        strip.cells = [split[r][1] if r in split else c for r, c in enumerate(strip.cells)]
        strip.unit_in_cells = None if stated == unit else unit


def _take_out_stress_unit(strip: Strip) -> None:
    """By the rule for times. The unit joins the header, to which the relation is then held."""
    split = {cell: split_stress(cell) for cell in _texts(strip)}
    units = {found[1] for found in split.values() if found}
    if len(units) != 1:
        return
    unit, stated = units.pop(), unit_named(strip.header or "")
    in_all = all(is_blank(cell) or (type(cell) is str and split[cell]) for cell in strip.cells)
    if stated == unit or (in_all and stated is None):
        numbers = {cell: found[0] for cell, found in split.items() if found}
        strip.cells = [
            numbers.get(cell, cell) if type(cell) is str else cell for cell in strip.cells
        ]
        if stated is None:
            strip.header = f"{strip.header}, {unit}" if strip.header else unit


def _blank_out_none(strip: Strip) -> None:
    """A dash, or "no failures", in place of a date."""
    if marks := {c for c in _texts(strip) if c.strip() in DASHES or _says_none(c)}:
        strip.cells = [None if type(c) is str and c in marks else c for c in strip.cells]


def _says_none(text: str) -> bool:
    return text.lstrip()[:1].isalpha() and says_no_failures(text)


def _texts(strip: Strip) -> set[str]:
    return {cell for cell in strip.cells if type(cell) is str}
