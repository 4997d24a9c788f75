"""A call's result together with what the user must be told about it."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from types import MappingProxyType
from typing import Any, NamedTuple

from xlreliab.cells.arguments import Arguments, read_arguments
from xlreliab.cells.broadcast import Broadcast
from xlreliab.cells.collector import CollectorPaused
from xlreliab.cells.registry import Function
from xlreliab.cells.results import as_result, compute
from xlreliab.cells.values import CellError, Result
from xlreliab.cells.working import ERROR, WARNING, Step, working_of
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text

MOST_FINDINGS = 20


class Review(NamedTuple):
    """`refusal` is what `call` would raise; `errors` are its cause, or those of a range's cells.

    `spread` has the width of each range that gave a result for each of its cells, by position.
    """

    result: Result | None
    refusal: InputError | None
    errors: list[Text]
    warnings: list[Text]
    spread: Mapping[int, int] = MappingProxyType({})

    def steps(self) -> list[Step]:
        return [*(Step(ERROR, e) for e in self.errors), *(Step(WARNING, w) for w in self.warnings)]


def review(function: Function, given: Sequence[Any]) -> Review:
    """One computation gives the result and the warnings. Bad input is reported, not raised."""
    try:
        with CollectorPaused():
            read = read_arguments(function, given)
            if any(len(grid.cells) > 1 for grid in read.spread.values()):
                return _review_range(function, read)
            values = Broadcast(function, read).values_at(0, 0) if read.spread else read.values
            answer = compute(function, read, values)
            result = as_result(answer)
            warnings = _warnings(chain(working_of(answer), read.remarks()))
            return Review(result, None, [], warnings, _widths(read))
    except InputError as error:
        return Review(None, error, [error.cause], [])


def _review_range(function: Function, read: Arguments) -> Review:
    spread = Broadcast(function, read)
    rows = spread.results()
    failed = (cell for row in rows for cell in row if type(cell) is CellError)
    errors = _first(cell.cause for cell in failed if cell.cause)
    steps = chain.from_iterable(_working_at(function, read, spread, *p) for p in spread.samples())
    return Review(rows, None, errors, _warnings(chain(read.remarks(), steps)), _widths(read))


def _widths(read: Arguments) -> dict[int, int]:
    return {position: grid.width for position, grid in read.spread.items()}


def _working_at(
    function: Function, read: Arguments, spread: Broadcast, row: int, column: int
) -> list[Step]:
    try:
        return working_of(compute(function, read, spread.values_at(row, column)))
    except InputError:  # the cell's own error says so
        return []


def _warnings(steps: Iterable[Step]) -> list[Text]:
    return _first(value for label, value in steps if label == WARNING and isinstance(value, Text))


def _first(texts: Iterable[Text]) -> list[Text]:
    return list(dict.fromkeys(texts))[:MOST_FINDINGS]
