"""The rows of RELIAB_EXPLAIN. The first is always the result or the cause of the error."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from xlreliab.cells.arguments import Arguments, read_arguments
from xlreliab.cells.broadcast import Broadcast
from xlreliab.cells.registry import Function
from xlreliab.cells.results import as_result, compute
from xlreliab.cells.values import Cell, CellError, Result
from xlreliab.cells.working import ERROR, Step, note, step, working_of
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure

_LONGEST_TEXT = 255  # older Excel refuses an array that holds a longer one
_MOST_ERRORS = 20


def error_step(cause: Text) -> Step:
    return Step(ERROR, cause)


def explain(function: Function, given: Sequence[Any]) -> list[Step]:
    try:
        read = read_arguments(function, given)
        if any(len(grid.cells) > 1 for grid in read.spread.values()):
            return list(_explain_range(function, read))
        values = Broadcast(function, read).values_at(0, 0) if read.spread else read.values
        return list(_explain_one(function, read, values))
    except InputError as error:
        return [error_step(error.cause)]


def as_rows(steps: Iterable[Step], language: str) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for label, value in steps:
        if isinstance(value, str):
            value = Text(value, value)
        shown = value.say(language) if isinstance(value, Text) else value
        if isinstance(shown, np.generic | np.ndarray):
            shown = shown.item()
        if isinstance(shown, float) and not math.isfinite(shown):
            shown = "—" if math.isnan(shown) else "∞" if shown > 0 else "−∞"
        parts: Sequence[Cell] = [shown]
        if isinstance(shown, str) and len(shown) > _LONGEST_TEXT:
            parts = textwrap.wrap(shown, _LONGEST_TEXT) or [""]
        rows.append([label.say(language)[:_LONGEST_TEXT], parts[0]])
        rows.extend(["", part] for part in parts[1:])
    return rows


def _explain_one(function: Function, read: Arguments, values: list[Any]) -> Iterator[Step]:
    answer = compute(function, read, values)
    result = as_result(answer)
    yield from _result_steps(function, result)
    yield from working_of(answer)
    yield from read.remarks()
    if isinstance(result, list):
        causes = (c.cause for row in result for c in row if isinstance(c, CellError) and c.cause)
        yield from (note(*cause) for cause in dict.fromkeys(causes))


def _result_steps(function: Function, result: Result) -> Iterator[Step]:
    if not isinstance(result, list):
        yield step("result", "результат", result)
    elif function.returns == "value":
        yield step("result", "результат", " … ".join(map(_as_text, result[0])))
        yield step("lower bound", "нижняя граница", _shown(result[0][0]))
        yield step("upper bound", "верхняя граница", _shown(result[0][-1]))
    elif function.returns == "record":
        yield step("result", "результат", Text("the record below", "запись ниже"))
        yield from (step(str(key), str(key), _shown(value)) for key, value in result)
    else:
        size = f"{len(result)} × {len(result[0])}"
        yield step("result", "результат", Text(f"a table of {size} cells", f"таблица {size}"))


def _explain_range(function: Function, read: Arguments) -> Iterator[Step]:
    spread = Broadcast(function, read)
    rows = spread.results()
    depth = len(rows[0]) // spread.width
    places = ((r, c) for r in range(spread.height) for c in range(spread.width))
    good = None
    errors = 0
    for row, column in places:
        cells = rows[row][column * depth : (column + 1) * depth]
        causes = [cell.cause for cell in cells if isinstance(cell, CellError) and cell.cause]
        if len(causes) < depth:
            good = good or (row, column)
        elif (errors := errors + 1) <= _MOST_ERRORS:
            en, ru = _place(spread, row, column)
            yield error_step(Text(f"{en}: {causes[0].en}", f"{ru}: {causes[0].ru}"))
    if good is None:
        return
    steps = _explain_one(function, read, spread.values_at(*good))
    yield from islice(steps, 1)
    en, ru = _place(spread, *good)
    yield note(f"this is the working for {en} of the range", f"расчёт показан для: {ru}")
    yield from steps


def _place(spread: Broadcast, row: int, column: int) -> Text:
    if spread.width == 1:
        return Text(f"row {row + 1}", f"строка {row + 1}")
    return Text(f"row {row + 1}, column {column + 1}", f"строка {row + 1}, столбец {column + 1}")


def _shown(cell: Cell) -> float | str | Text:
    return Text("does not exist", "не существует") if isinstance(cell, CellError) else cell


def _as_text(cell: Cell) -> str:
    return "∞" if isinstance(cell, CellError) else cell if isinstance(cell, str) else figure(cell)
