"""One call, from cell values to a result."""

from collections.abc import Sequence
from typing import Any

from xlreliab.cells.arguments import Arguments, read_arguments, read_plain_cells
from xlreliab.cells.broadcast import Broadcast
from xlreliab.cells.collector import CollectorPaused
from xlreliab.cells.registry import Function
from xlreliab.cells.results import as_result, compute
from xlreliab.cells.values import CellError, Result
from xlreliab.core.errors import InputError

_NO_RANGES = Arguments()


def evaluate(function: Function, given: Sequence[Any]) -> Result:
    if (values := read_plain_cells(function, given)) is not None:
        return as_result(compute(function, _NO_RANGES, values))
    with CollectorPaused():
        read = read_arguments(function, given)
        if not read.spread:
            return as_result(compute(function, read, read.values))
    rows = Broadcast(function, read).results()
    only = rows[0][0]
    if len(rows) == len(rows[0]) == 1 and isinstance(only, CellError) and only.cause:
        raise InputError(*only.cause, code=only.code)  # a range of one cell fails as a cell does
    return rows
