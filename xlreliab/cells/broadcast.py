"""A range given for a single number: one result for each of its cells."""

import contextlib
import time
from typing import Any

import numpy as np

from xlreliab.cells.arguments import Arguments, read_element
from xlreliab.cells.collector import CollectorPaused
from xlreliab.cells.kinds import Number
from xlreliab.cells.numbers import comma_meaning
from xlreliab.cells.registry import Function
from xlreliab.cells.results import as_result, compute
from xlreliab.cells.values import Cell, CellError, Grid, is_blank, wrong_value
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError

MAX_VECTOR_CELLS = 1_048_576
SECONDS_ALLOWED = 20.0
MOST_SAMPLES = 200


class Broadcast:
    """A row against a column gives a grid, as in a spreadsheet's own array formulas."""

    def __init__(self, function: Function, read: Arguments) -> None:
        self._function, self._read = function, read
        self.height = max(grid.height for grid in read.spread.values())
        self.width = max(grid.width for grid in read.spread.values())
        self._commas: dict[int, Any] = {}
        self._known: dict[tuple[Any, ...], list[Cell]] = {}
        self._check_shapes()

    def results(self) -> list[list[Cell]]:
        self._deadline = time.monotonic() + SECONDS_ALLOWED
        fast = self._vector()
        if fast is not None:
            return self._mend(fast)
        self._check_size(self._function.max_broadcast)
        cells = [[self._cells(r, c) for c in range(self.width)] for r in range(self.height)]
        depth = max(len(cell) for row in cells for cell in row)
        self._check_depth(depth)
        return [[x for cell in row for x in _widen(cell, depth)] for row in cells]

    def values_at(self, row: int, column: int) -> list[Any]:
        """The checked arguments for one cell of the result."""
        values = list(self._read.values)
        for position, grid in self._read.spread.items():
            arg, cell = self._function.args[position], _pick(grid, row, column)
            comma = self._comma(position) if isinstance(cell, str) else None
            values[position] = read_element(arg, cell, comma)
        return values

    def samples(self) -> list[tuple[int, int]]:
        """The cells whose warnings are sought: all of a small range, else a spread of them.

        Warnings come past some threshold, so each argument's least and greatest are included.
        """
        count = self.height * self.width
        picked = set(np.linspace(0, count - 1, min(count, MOST_SAMPLES), dtype=int).tolist())
        for position in self._read.spread if count > MOST_SAMPLES else ():
            numbers = np.broadcast_to(self._numbers(position), (self.height, self.width))
            if not np.isnan(numbers).all():
                picked |= {int(np.nanargmin(numbers)), int(np.nanargmax(numbers))}
        return [divmod(at, self.width) for at in sorted(picked)]

    def _comma(self, position: int) -> Any:
        if position not in self._commas:
            self._commas[position] = comma_meaning(self._read.spread[position].cells)
        return self._commas[position]

    def _check_shapes(self) -> None:
        for position, grid in self._read.spread.items():
            if grid.height not in (1, self.height) or grid.width not in (1, self.width):
                mine, other = f"{grid.height} × {grid.width}", f"{self.height} × {self.width}"
                raise InputError(
                    f"a range of {mine} cells does not match the other's {other}",
                    f"диапазон {mine} не совпадает по размеру с другим ({other})",
                    self._function.args[position].name,
                    code="#VALUE!",
                )
        self._check_size(MAX_VECTOR_CELLS)

    def _check_size(self, limit: int) -> None:
        count = self.height * self.width
        if count > limit:
            raise InputError(
                f"{count} results in one formula are more than the limit of {limit}",
                f"{count} результатов в одной формуле — больше предела {limit}",
            )

    def _check_depth(self, depth: int) -> None:
        if depth > 1 and self.width > 1:
            raise wrong_value(
                "each result takes a row, so the values must stand in a column",
                "каждый результат занимает строку, поэтому значения должны стоять в столбце",
            )

    def _cells(self, row: int, column: int) -> list[Cell]:
        cells = [_pick(grid, row, column) for grid in self._read.spread.values()]
        key = tuple(c if type(c) is float else (type(c), _hashable(c)) for c in cells)
        if key not in self._known:
            self._check_time()
            self._known[key] = self._compute(row, column)
        return self._known[key]

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise InputError(
                f"the range takes more than {SECONDS_ALLOWED:g} s; split it between formulas",
                f"диапазон считается дольше {SECONDS_ALLOWED:g} с; разделите его между формулами",
            )

    def _compute(self, row: int, column: int) -> list[Cell]:
        try:
            result = as_result(compute(self._function, self._read, self.values_at(row, column)))
        except InputError as error:
            return [CellError(error.code, error.cause)]
        return result[0] if isinstance(result, list) else [result]

    def _vector(self) -> Floats | None:
        if self._function.vector is None:
            return None
        values = list(self._read.values)
        bad = np.zeros((self.height, self.width), dtype=bool)
        for position in self._read.spread:
            values[position] = self._numbers(position)
            bad |= np.isnan(values[position])
        try:
            with np.errstate(all="ignore"):
                fast = np.array(self._function.vector(*values), dtype=float)
        except InputError:
            return None
        if fast.ndim < 2:  # the result does not depend on the range
            return None
        fast = fast.reshape(*fast.shape[:2], -1)
        self._check_depth(fast.shape[2])
        return np.where(bad[..., None], np.nan, fast + 0.0)

    def _numbers(self, position: int) -> Floats:
        """A range as an array, with NaN for each cell that is blank or bad."""
        kind, grid = self._function.args[position].kind, self._read.spread[position]
        assert isinstance(kind, Number)
        plain = kind.read_plain(grid.cells)
        if plain is not None:
            return np.where(plain[1], plain[0], np.nan).reshape(grid.height, grid.width)
        numbers, comma = np.full(len(grid.cells), np.nan), self._comma(position)
        for i, cell in enumerate(grid.cells):
            if not is_blank(cell):
                with contextlib.suppress(InputError):
                    numbers[i] = kind.read_cell(cell, comma)
        return numbers.reshape(grid.height, grid.width)

    def _mend(self, fast: Floats) -> list[list[Cell]]:
        """Ask the function itself about every cell that the fast way left open."""
        depth = fast.shape[2]
        with CollectorPaused():
            rows: list[Any] = fast.reshape(self.height, -1).tolist()
        for row, column in np.argwhere(~np.isfinite(fast).all(axis=2)).tolist():
            cells = _widen(self._cells(row, column), depth)
            rows[row][column * depth : (column + 1) * depth] = cells
        return rows


def _pick(grid: Grid, row: int, column: int) -> Any:
    return grid.cells[row % grid.height * grid.width + column % grid.width]


def _hashable(cell: Any) -> Any:
    return cell if cell is None or isinstance(cell, int | str | CellError) else id(cell)


def _widen(cells: list[Cell], depth: int) -> list[Cell]:
    """An error stands in both cells of an interval."""
    return cells if len(cells) == depth else cells * depth
