"""A worksheet function's cells as Python values."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from xlreliab.api.arguments import is_pandas
from xlreliab.api.types import Interval
from xlreliab.cells.registry import Function
from xlreliab.cells.values import Cell, CellError, Result


def as_python(
    function: Function, result: Result, given: Sequence[Any], spread: Mapping[int, int]
) -> Any:
    """`given` are the arguments as they were passed, and `spread` is that of their review."""
    if function.returns == "record":
        assert isinstance(result, list)
        return {key: None if value == "" else _number(value) for key, value in result}
    if function.returns == "table":
        assert isinstance(result, list)
        return frame(result[0], result[1:])
    if not spread:
        return _interval(result[0]) if isinstance(result, list) else result
    if not isinstance(result, list):
        result = [[result]]
    is_two_sided = len(result[0]) > max(spread.values())
    rows = [_interval(row) if is_two_sided else [*map(_number, row)] for row in result]
    values = np.array(rows)
    if values.dtype.kind == "U":  # among texts, numpy would make a text of NaN too
        values = np.array(rows, object)
    return _shaped(values, is_two_sided, [given[at] for at in spread], function.name.lower())


def frame(header: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> Any:
    """Cells that are blank or pad a short column are NaN."""
    import pandas as pd

    data = [[math.nan if cell == "" else _number(cell) for cell in row] for row in rows]
    return pd.DataFrame(data, columns=[str(name) for name in header])


def _shaped(values: Any, is_two_sided: bool, ranges: Sequence[Any], name: str) -> Any:
    """A Series in gives a Series out, with its index; anything else gives an array."""
    labelled = (r for r in ranges if is_pandas(r, "Series") or is_pandas(r, "DataFrame"))
    model = next((r for r in labelled if len(r) == len(values)), None)
    if model is None:
        return values[:, 0] if values.shape[1] == 1 else values
    import pandas as pd

    if values.shape[1] == 1:
        return pd.Series(values[:, 0], model.index, name=name)
    alike = model.shape == values.shape
    columns = Interval._fields if is_two_sided else model.columns if alike else None
    return pd.DataFrame(values, model.index, columns)


def _interval(row: Sequence[Cell]) -> Interval:
    lower, upper = row
    unbounded = isinstance(upper, CellError) and not isinstance(lower, CellError)
    return Interval(_number(lower), math.inf if unbounded else _number(upper))


def _number(cell: Cell) -> Any:
    return math.nan if isinstance(cell, CellError) else cell
