"""Reading all the arguments of one call."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from xlreliab.cells.columns import Column, read_columns
from xlreliab.cells.kinds import Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import REQUIRED, Arg, Function
from xlreliab.cells.values import Grid, as_cell_or_grid, as_grid, is_blank, wrong_value
from xlreliab.core.errors import InputError

_PLAIN = (float, int, str, type(None))


@dataclass(slots=True)
class Arguments:
    values: list[Any] = field(default_factory=list)
    # Ranges given for single numbers, by position. Their places in `values` wait to be filled.
    spread: dict[int, Grid] = field(default_factory=dict)
    row_numbers: dict[str, Sequence[int]] = field(default_factory=dict)
    given: Sequence[Any] = ()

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
            if is_range and value.header and isinstance(kind, Column):
                kind.kind.check_header(value.header, value.cells)
            if value.is_blank() if is_range else is_blank(value):
                value = _blank(arg)
            elif isinstance(kind, Column):
                groups.setdefault(kind.group, {})[arg.name] = (kind, as_grid(value))
            elif is_range and isinstance(kind, Number) and function.returns == "value":
                read.spread[position] = value
            else:
                value = kind.read(value)
                if hasattr(value, "row_numbers"):
                    read.row_numbers[arg.name] = value.row_numbers
        except InputError as error:
            error.argument = error.argument or arg.name
            raise
        read.values.append(value)
    for group in groups.values():
        _read_group(declared, group, read)
    return read


def read_element(arg: Arg, cell: Any, comma: Comma) -> Any:
    """One cell of a range that was given for a single number."""
    assert isinstance(arg.kind, Number)
    try:
        return _blank(arg) if is_blank(cell) else arg.kind.read_cell(cell, comma)
    except InputError as error:
        error.argument = arg.name
        raise


def _read_group(
    declared: Sequence[Arg], group: dict[str, tuple[Column, Grid]], read: Arguments
) -> None:
    columns, rows = read_columns(group)
    read.row_numbers.update(rows)
    for position, arg in enumerate(declared):
        if arg.name not in columns:
            continue
        try:
            # A header over no data is as blank as no range at all.
            read.values[position] = columns[arg.name] if len(columns[arg.name]) else _blank(arg)
        except InputError as error:
            error.argument = arg.name
            raise


def _blank(arg: Arg) -> Any:
    if arg.default is not REQUIRED:
        return arg.default
    if arg.may_be_blank:
        return None
    raise wrong_value("a value is needed, but it is blank", "значение не задано")
