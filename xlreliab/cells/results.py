"""Running a function on checked values, and making its answer fit for cells."""

import math
from itertools import chain
from typing import Any

import numpy as np

from xlreliab.cells.arguments import Arguments
from xlreliab.cells.registry import Entered, Function
from xlreliab.cells.values import Cell, CellError, Result, as_cell_or_grid, as_grid
from xlreliab.cells.working import Answer, ReadyTable, no_value
from xlreliab.core.errors import InputError

_BEYOND_NUMBERS = (
    "the result is infinite, or beyond the range of numbers",
    "результат бесконечен или вне диапазона чисел",
)
_NOT_FINITE = no_value(*_BEYOND_NUMBERS)


def compute(function: Function, read: Arguments, values: list[Any]) -> Answer:
    """Only an InputError is the user's. Any other error is a fault of ours, and is let through."""
    try:
        # Overflow needs no warning: no result leaves without being checked to be finite.
        with np.errstate(all="ignore"):
            answer = function.compute(*values)
    except InputError as error:
        read.locate(error)
        raise
    if (doubts := function.doubts) is None:
        return answer
    return Answer(
        answer.value, lambda: chain(answer.working(), doubts(_entered(function, read, values)))
    )


def _entered(function: Function, read: Arguments, values: list[Any]) -> dict[str, Entered]:
    entered = {}
    for position, (arg, value) in enumerate(zip(function.args, values, strict=True)):
        given = read.given[position] if position < len(read.given) else None
        grid = read.spread.get(position) or as_grid(as_cell_or_grid(given))
        headers = tuple(strip.header or "" for strip in read.strips_of(arg.name))
        entered[arg.name] = Entered(value, 0 if grid.is_blank() else len(grid.cells), headers)
    return entered


def as_result(answer: Answer) -> Result:
    """Plain finite numbers and texts. A result that is one error raises it."""
    value = answer.value
    if type(value) is float and math.isfinite(value):
        return value + 0.0
    if isinstance(value, ReadyTable):
        return list(value)
    if isinstance(value, list | tuple):
        return [[_as_cell(cell) for cell in row] for row in value]
    cell = _as_cell(value)
    if isinstance(cell, CellError):
        raise InputError(*(cell.cause or _BEYOND_NUMBERS), code=cell.code)
    return cell


def _as_cell(value: Any) -> Cell:
    if type(value) is float and math.isfinite(value):  # a table may have millions of these
        return value + 0.0
    if type(value) is int or type(value) is str:
        return value
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    if isinstance(value, float):
        if math.isnan(value):
            raise FloatingPointError("a result is not a number")
        return value + 0.0 if math.isfinite(value) else _NOT_FINITE  # + 0.0 turns -0.0 into 0.0
    if isinstance(value, int | str | CellError) and not isinstance(value, bool):
        return value
    raise TypeError(f"a cell cannot hold {value!r}")
