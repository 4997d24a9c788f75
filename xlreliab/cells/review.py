"""A call's result together with what the user must be told about it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from xlreliab.cells.arguments import read_arguments
from xlreliab.cells.broadcast import Broadcast
from xlreliab.cells.registry import Function
from xlreliab.cells.results import as_result, compute
from xlreliab.cells.values import CellError, Result
from xlreliab.cells.working import ERROR, WARNING, Answer, Step
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text

MOST_FINDINGS = 20


class Review(NamedTuple):
    """`refusal` is what `call` would raise; `errors` are its cause, or those of a range's cells."""

    result: Result | None
    refusal: InputError | None
    errors: list[Text]
    warnings: list[Text]

    def steps(self) -> list[Step]:
        return [*(Step(ERROR, e) for e in self.errors), *(Step(WARNING, w) for w in self.warnings)]


def review(function: Function, given: Sequence[Any]) -> Review:
    """One computation gives the result and the warnings. Bad input is reported, not raised."""
    try:
        read = read_arguments(function, given)
        if any(len(grid.cells) > 1 for grid in read.spread.values()):
            spread = Broadcast(function, read)
            rows = spread.results()
            answers = (
                compute(function, read, spread.values_at(r, c))
                for r in range(spread.height)
                for c in range(spread.width)
                if not isinstance(rows[r][c], CellError)
            )
            errors = [c.cause for row in rows for c in row if isinstance(c, CellError) and c.cause]
            return Review(
                rows, None, _first(errors), _first(w for a in answers for w in _warnings(a))
            )
        values = Broadcast(function, read).values_at(0, 0) if read.spread else read.values
        answer = compute(function, read, values)
        return Review(as_result(answer), None, [], _first(_warnings(answer)))
    except InputError as error:
        return Review(None, error, [error.cause], [])


def _warnings(answer: Answer) -> Iterator[Text]:
    try:
        with np.errstate(all="ignore"):
            for label, value in answer.working():
                if label == WARNING and isinstance(value, Text):
                    yield value
    except InputError:
        return


def _first(texts: Iterable[Text]) -> list[Text]:
    return list(dict.fromkeys(texts))[:MOST_FINDINGS]
