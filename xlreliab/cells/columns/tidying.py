"""What people write among a column's numbers: its header again, a unit in each cell, "none"."""

import re
from typing import Any

from xlreliab.cells.columns.column import Strip
from xlreliab.cells.kinds import Number
from xlreliab.cells.values import is_blank
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.cells.vocabulary.status import says_no_failures
from xlreliab.cells.vocabulary.units import Unit, read_unit
from xlreliab.cells.words import DASHES

_WITH_UNIT = re.compile(r"\s*([0-9][0-9.,\s]*?)\s*([^\W\d_][^0-9]{0,15})")


def tidy(strips: list[Strip]) -> None:
    """For columns that are not all plain values."""
    _drop_repeated_headers(strips)
    if len(strips) > 1 and all(s.header and s.cells[0] in DASHES for s in strips):
        for strip in strips:  # a row of units, under headers that have none
            strip.cells = [None, *strip.cells[1:]]
    for strip in strips:
        if strip.role.measure == "time" and isinstance(strip.column.kind, Number):
            _take_out_unit(strip)
        elif "failure_count" in strip.role.own:
            strip.cells = [0.0 if says_no_failures(cell) else cell for cell in strip.cells]


def _drop_repeated_headers(strips: list[Strip]) -> None:
    """As on each page of a printed log. The whole row must repeat it."""
    numeric = [s for s in strips if s.header and isinstance(s.column.kind, Number)]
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
