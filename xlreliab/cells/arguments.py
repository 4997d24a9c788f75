"""Reading all the arguments of one call."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlreliab.cells.columns import Column, Strip, in_one_unit, read_columns, remarks_on
from xlreliab.cells.columns.side_by_side import Columns, NumberRow
from xlreliab.cells.kinds import Number
from xlreliab.cells.numbers import Comma, number_or_none
from xlreliab.cells.registry import REQUIRED, Arg, Function
from xlreliab.cells.tables.scales import scale_of, scaled
from xlreliab.cells.values import Grid, as_cell_or_grid, as_grid, is_blank, wrong_value
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.cells.working import Step
from xlreliab.core.errors import InputError

_PLAIN = (float, int, str, type(None))


@dataclass(slots=True)
class Arguments:
    values: list[Any] = field(default_factory=list)
    # Ranges given for single numbers, by position. Their places in `values` wait to be filled.
    spread: dict[int, Grid] = field(default_factory=dict)
    row_numbers: dict[str, Sequence[int]] = field(default_factory=dict)
    given: Sequence[Any] = ()
    columns: Sequence[Strip] = ()

    def remarks(self) -> Iterator[Step]:
        """The notes and warnings on how the ranges were read."""
        yield from remarks_on(self.columns)
        for value in self.values:
            if hasattr(value, "remarks"):
                yield from value.remarks()

    def strips_of(self, name: str) -> list[Strip]:
        """An argument's columns that hold values."""
        return [s for s in self.columns if s.name.partition(" ")[0] == name and len(s.values)]

    def locate(self, error: InputError) -> None:
        """Point an error from the core at the row of the user's range."""
        rows = self.row_numbers.get(error.argument or "", ())
        if error.index is not None and 0 <= error.index < len(rows):
            error.row = rows[error.index]


def read_arguments(function: Function, given: Sequence[Any]) -> Arguments:
    declared = function.args
    if len(given) > len(declared) and not all(map(is_blank, given[len(declared) :])):
        raise wrong_value(
            f"{function.name} takes at most {len(declared)} arguments",
            f"число аргументов {function.name} — не больше {len(declared)}",
        )
    read = Arguments(given=given)
    groups: dict[str, dict[str, tuple[Column, Grid]]] = {}
    for position, arg in enumerate(declared):
        value: Any = given[position] if position < len(given) else None
        kind = arg.kind
        try:
            if type(value) not in _PLAIN:
                value = as_cell_or_grid(value)
            is_range = isinstance(value, Grid)
            if is_range and value.header and isinstance(kind, Number):
                value = _in_plain_rates(value)
            if is_range and isinstance(kind, NumberRow) and not value.is_blank():
                value = kind.gathered(value, _by_name(declared, read.values))
                is_range = isinstance(value, Grid)
            headed = is_range and value.header and isinstance(kind, Column)
            if not headed and (value.is_blank() if is_range else is_blank(value)):
                value = _blank(arg)
            elif isinstance(kind, Columns):
                groups.setdefault(kind.group, {}).update(kind.split(arg.name, as_grid(value)))
            elif isinstance(kind, Column):
                groups.setdefault(kind.group, {})[arg.name] = (kind, as_grid(value))
            elif is_range and function.spreads(position):
                read.spread[position] = value
            else:
                value = kind.read(value)
                if hasattr(value, "row_numbers"):
                    read.row_numbers[arg.name] = value.row_numbers
        except InputError as error:
            error.argument = error.argument or arg.name
            raise
        read.values.append(value)
    if groups:
        _read_groups(declared, groups, read)
    return read


def read_plain_cells(
    function: Function, given: Sequence[Any], in_tables: bool = False
) -> list[Any] | None:
    """The checked values of the commonest call, a sound one without ranges; else None.

    With `in_tables`, a tuple of one row of one cell stands for that cell.
    """
    values, readers = function.defaults.copy(), function.cell_readers
    count = len(given)
    if count != len(values) and (count > len(values) or values[count] is REQUIRED):
        return None
    try:
        for position, cell in enumerate(given):
            if cell is None:
                if values[position] is REQUIRED:
                    return None
                continue
            if in_tables and type(cell) is tuple:
                ((cell,),) = cell
            if (read := readers[position]) and (
                type(cell) is float or type(cell) is int or (type(cell) is str and cell.strip())
            ):
                values[position] = read(cell)
            else:
                return None
    except ValueError:  # an InputError, or a larger table
        return None
    return values


def read_element(arg: Arg, cell: Any, comma: Comma) -> Any:
    """One cell of a range that was given for a single number."""
    assert isinstance(arg.kind, Number)
    try:
        return _blank(arg) if is_blank(cell) else arg.kind.read_cell(cell, comma)
    except InputError as error:
        error.argument = arg.name
        raise


def _read_groups(
    declared: Sequence[Arg], groups: dict[str, dict[str, tuple[Column, Grid]]], read: Arguments
) -> None:
    others = _by_name(declared, read.values)
    strips = {s.name: s for group in groups.values() for s in read_columns(group, others)}
    read.columns = list(strips.values())
    in_one_unit(read.columns)
    for position, arg in enumerate(declared):
        if (strip := strips.get(arg.name)) is None:
            continue
        read.row_numbers[arg.name] = strip.rows
        if isinstance(arg.kind, Columns) and (filled := read.strips_of(arg.name)):
            read.row_numbers[arg.name] = filled[0].rows
            read.values[position] = np.column_stack([each.values for each in filled])
            continue
        try:
            # A header over no data is as blank as no range at all.
            read.values[position] = strip.values if len(strip.values) else _blank(arg)
        except InputError as error:
            error.argument = arg.name
            raise


def _by_name(declared: Sequence[Arg], values: Sequence[Any]) -> dict[str, Any]:
    return {arg.name: value for arg, value in zip(declared, values, strict=False)}


def _in_plain_rates(grid: Grid) -> Grid:
    """A named column of rates in FIT or ×10⁻⁶, given for a single number."""
    header = read_header(grid.header or "")
    if header.spelled not in ("rate", "rate_upper") or not header.unit.is_scaled:
        return grid
    scale = scale_of(header, "rate", grid.cells)
    cells = [c if number_or_none(c) is None else scaled(c, scale) for c in grid.cells]
    return replace(grid, cells=cells)


def _blank(arg: Arg) -> Any:
    if arg.default is not REQUIRED:
        return arg.default
    if arg.may_be_blank:
        return None
    raise wrong_value("a value is needed, but it is blank", "значение не задано")
