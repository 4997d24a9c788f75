"""Arguments that hold several quantities side by side, such as a temperature and a voltage."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlreliab.cells.columns.column import Column
from xlreliab.cells.kinds import Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.values import Grid, is_blank, used_length, wrong_value
from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError


@dataclass(frozen=True)
class Columns(Column):
    """Up to `most` columns in one range, as a matrix. A column with no values is left out."""

    most: int = 1

    def split(self, name: str, grid: Grid) -> dict[str, tuple[Column, Grid]]:
        """Each column by the name that messages give it: "stresses", "stresses 2", ..."""
        height, width = grid.height, grid.width
        if min(height, width) == 1:
            return {name: (self, grid)}
        if min(height, width) > self.most:
            raise wrong_value(
                f"at most {self.most} columns are expected, not {height} × {width} cells",
                f"столбцов может быть не больше {self.most}, а задано {height} × {width} ячеек",
            )
        lines = (
            [grid.cells[at::width] for at in range(width)] if width <= self.most else grid.rows()
        )
        headers = grid.headers if len(grid.headers) == len(lines) else [""] * len(lines)
        return {
            f"{name} {at}" if at > 1 else name: (self, Grid(cells, len(cells), 1, header or None))
            for at, (cells, header) in enumerate(zip(lines, headers, strict=True), 1)
        }


class NumberRow(Number):
    """As many numbers as `size` finds from the earlier arguments, read as one tuple.

    A range of such rows gives a result for each row; where the size is 1, for each cell.
    """

    def __init__(self, size: Callable[[Mapping[str, Any]], int]) -> None:
        super().__init__()
        self._size = size

    def gathered(self, grid: Grid, earlier: Mapping[str, Any]) -> Any:
        """One value, or a Grid with a value in each cell."""
        size = self._size(earlier)
        if grid.height == 1 and used_length(grid.cells) == size:  # as in a form with spare cells
            return tuple(grid.cells[:size])
        if size == 1:
            return grid
        if len(grid.cells) == size:
            return tuple(grid.cells)
        if grid.width != size:
            cells = f"{grid.height} × {grid.width}"
            raise _wrong_size(size, cells if grid.height > 1 else f"{used_length(grid.cells)}")
        return Grid([tuple(row) for row in grid.rows()], grid.height, 1)

    def read_cell(self, cell: Any, comma: Comma = None) -> Any:
        cells = cell if isinstance(cell, tuple) else (cell,)
        if any(map(is_blank, cells)):
            raise wrong_value("one of the cells is blank", "одна из ячеек пуста")
        return tuple(self.read_one(each, comma) for each in cells)

    def read_one(self, cell: Any, comma: Comma) -> float:
        return Number.read_cell(self, cell, comma)

    def read_plain(self, cells: Sequence[Any]) -> tuple[Floats, Bools]:
        """The first number of each row, by which the rows are sampled for warnings."""
        firsts = (cell[0] if isinstance(cell, tuple) else cell for cell in cells)
        numbers = np.array([cell if type(cell) is float else np.nan for cell in firsts])
        return numbers, np.isfinite(numbers)


def one_for_each(numbers: Sequence[float], size: int, argument: str) -> Floats:
    """A `NumberRow`'s value as an array. A lone number reaches a function unchecked."""
    if len(numbers) != size:
        error = _wrong_size(size, f"{len(numbers)}")
        error.argument = argument
        raise error
    return np.array(numbers, float)


def _wrong_size(size: int, given: str) -> InputError:
    return wrong_value(
        f"{size} numbers in a row are expected, one for each stress, not {given}",
        f"нужно по одному числу на каждую нагрузку, всего {size} в строке, а задано {given}",
    )
