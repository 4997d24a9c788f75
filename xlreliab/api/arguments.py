"""Python's containers as the cells that a worksheet function reads."""

import datetime
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.columns.side_by_side import Columns
from xlreliab.cells.kinds import Kind, Number
from xlreliab.cells.registry import Arg
from xlreliab.cells.triangle import Triangle
from xlreliab.cells.values import Grid, as_cell_or_grid, as_python_times, wrong_value
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.core.errors import InputError


def is_pandas(value: Any, sort: str) -> bool:
    """Whoever passes one has imported pandas; we need not."""
    return "pandas" in sys.modules and isinstance(value, getattr(sys.modules["pandas"], sort))


def as_cells(declared: Sequence[Arg], values: Sequence[Any]) -> list[Any]:
    _refuse_misaligned(declared, values)
    cells = []
    for arg, value in zip(declared, values, strict=False):
        try:
            cells.append(_as_cells(arg.kind, value))
        except InputError as error:
            error.argument = arg.name
            raise
    return cells


def _as_cells(kind: Kind, value: Any) -> Any:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return value  # a lone NaN is refused: as a blank it would pass for the default
    if is_pandas(value, "DataFrame"):
        return _frame(kind, value)
    if isinstance(value, Mapping):
        return _mapping(value)
    if isinstance(value, set | frozenset):
        raise wrong_value(
            "a set has no order and no repeats; give a list",
            "множество не хранит порядок и повторы; передайте список",
        )
    if (dates := _series_of_dates(value)) is not None:
        return dates
    grid = as_cell_or_grid(value if hasattr(value, "tolist") else list(value))
    if not isinstance(grid, Grid) or not _may_have_gaps(value):
        return grid
    return Grid(_blanked(grid.cells), grid.height, grid.width, grid.header)


def _series_of_dates(value: Any) -> Grid | None:
    """pandas' own Timestamps are slow to read."""
    if not is_pandas(value, "Series") or value.dtype.kind != "M":
        return None
    dates = as_python_times(value.dt.tz_localize(None).to_numpy())
    return Grid(dates, len(dates), 1, value.name if isinstance(value.name, str) else None)


def _frame(kind: Kind, frame: Any) -> Any:
    if isinstance(kind, Columns) and frame.shape[1] > 1:
        names = tuple(name if isinstance(name, str) else "" for name in frame.columns)
        return replace(_as_cells(kind, frame.to_numpy()), headers=names)
    if isinstance(kind, Column | Number):
        return _as_cells(kind, frame.iloc[:, 0] if frame.shape[1] == 1 else frame.to_numpy())
    # A pivot table may have its values' name above its own headers.
    headers = [str(header) for header in _own_level(frame.columns)]
    rows = frame.to_numpy(dtype=object).tolist()
    # `set_index("name")` moves the names out of the columns.
    has_names = any(read_header(header).spelled == "name" for header in headers)
    labels = frame.index.tolist()
    if isinstance(kind, Triangle) and all(map(_is_period, labels)):
        headers = ["lot", *headers]
        rows = [[str(label), *row] for label, row in zip(labels, rows, strict=True)]
    elif frame.index.name or (not has_names and all(isinstance(label, str) for label in labels)):
        headers = [str(frame.index.name or "name"), *headers]
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    return [headers, *map(_blanked, rows)]


def _own_level(columns: Any) -> Any:
    while columns.nlevels > 1 and columns.get_level_values(0).nunique() == 1:
        columns = columns.droplevel(0)
    return columns


def _is_period(label: Any) -> bool:
    return isinstance(label, datetime.date) or is_pandas(label, "Period")


def _mapping(entries: Mapping[Any, Any]) -> list[list[Any]]:
    """A mapping of columns is a table, and one of single values is a record."""
    values = entries.values()
    columns = [list(v) for v in values if isinstance(v, Iterable) and not isinstance(v, str)]
    if not columns:
        return [_blanked([key, value]) for key, value in entries.items()]
    if len(columns) < len(entries) or len(set(map(len, columns))) > 1:
        raise wrong_value("the columns differ in length", "столбцы имеют разную длину")
    return [list(entries), *map(_blanked, zip(*columns, strict=True))]


def _may_have_gaps(values: Any) -> bool:
    dtype = getattr(values, "dtype", None)
    if not isinstance(dtype, np.dtype) or dtype.kind not in "biuf":
        return True
    return dtype.kind == "f" and bool(np.isnan(values).any())


def _blanked(cells: Iterable[Any]) -> list[Any]:
    missing = getattr(sys.modules.get("pandas"), "NA", None)
    return [None if cell is missing or _is_nan(cell) else cell for cell in cells]


def _is_nan(cell: Any) -> bool:
    """NaN and NaT alone differ from themselves."""
    return (cell != cell) is True or (isinstance(cell, np.floating) and bool(np.isnan(cell)))


def _refuse_misaligned(declared: Sequence[Arg], values: Sequence[Any]) -> None:
    """Rows are paired by place, and pandas' users expect them to be paired by label."""
    given = zip(declared, values, strict=False)
    series = [
        (arg.name, value.index)
        for arg, value in given
        if is_pandas(value, "Series")
        or (is_pandas(value, "DataFrame") and isinstance(arg.kind, Column | Triangle))
    ]
    for name, index in series[1:]:
        first, labels = series[0]
        if not index.equals(labels) and len(index) == len(labels) and index.isin(labels).all():
            raise InputError(
                f"its index is that of {first} in another order; put both in one order",
                f"индекс тот же, что у {first}, но в другом порядке; упорядочьте их одинаково",
                name,
                code="#VALUE!",
            )
