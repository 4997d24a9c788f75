"""What a cell or a range can hold."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure

MAX_CELLS = 12_000_000  # eleven whole columns
_QUOTED_LENGTH = 40


@dataclass(frozen=True)
class CellError:
    """An error value such as `#NUM!`: in an argument, or in one cell of a result."""

    code: str
    cause: Text | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return self.code


NOT_AVAILABLE = CellError("#N/A")  # pads chart series: charts skip it

Cell: TypeAlias = float | str | CellError
Result: TypeAlias = float | str | list[list[Cell]]


@dataclass(frozen=True)
class Grid:
    """A range, as its cells in reading order.

    A column that was picked by name has that `header` outside its cells. With `all_data`, its
    first cell is known not to be a further header, such as a unit. Several named columns have
    `headers`.
    """

    cells: list[Any]
    height: int
    width: int
    header: str | None = None
    all_data: bool = False
    headers: tuple[str, ...] = ()

    def rows(self) -> list[list[Any]]:
        return [self.cells[i * self.width : (i + 1) * self.width] for i in range(self.height)]

    def is_blank(self) -> bool:
        return all(map(is_blank, self.cells))


def wrong_value(en: str, ru: str, index: int | None = None) -> InputError:
    """The error for a value of the wrong sort, as against a number out of range."""
    return InputError(en, ru, index=index, code="#VALUE!")


def passed_on(error: CellError) -> InputError:
    """An error in an argument becomes the error of the result."""
    return InputError(
        f"the cell holds the error {error.code}",
        f"в ячейке ошибка {error.code}",
        code=error.code,
    )


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def quoted(cell: object) -> str:
    """A cell as a message shows it."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return figure(cell)
    if isinstance(cell, int) and cell.bit_length() > 1000:
        return "1E+300…"
    text = str(cell)
    if len(text) > _QUOTED_LENGTH:
        text = text[:_QUOTED_LENGTH] + "…"
    return f'"{text}"' if isinstance(cell, str) else text


def as_cell_or_grid(value: Any) -> Any:
    """A single cell as it is, and a range as a Grid. A flat list is a column."""
    if hasattr(value, "tolist"):  # numpy and pandas
        name = getattr(value, "name", None)
        is_numpy_time = isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "mM"
        value = as_python_times(value) if is_numpy_time else value.tolist()
        if isinstance(name, str) and isinstance(value, list):
            return Grid(value, len(value), 1, name)
    if not isinstance(value, list | tuple):
        return value
    if value and type(value[0]) in (list, tuple) and len(value[0]) == 1:
        with contextlib.suppress(TypeError, ValueError):  # a column, the usual range, in one pass
            return Grid([cell for (cell,) in value], len(value), 1)
    sorts = set(map(type, value))
    nested = [issubclass(sort, list | tuple) for sort in sorts]
    if not any(nested):
        return Grid(list(value), len(value), 1)
    widths = set(map(len, value)) if all(nested) else set()
    if len(widths) != 1:
        raise wrong_value("the rows differ in length", "строки имеют разную длину")
    width = widths.pop()
    if width * len(value) > MAX_CELLS:
        raise InputError(
            f"the range has more than {MAX_CELLS} cells",
            f"в диапазоне больше {MAX_CELLS} ячеек",
        )
    return Grid(list(chain.from_iterable(value)), len(value), width)


def as_python_times(times: Any) -> Any:
    """numpy's own `tolist` gives a bare count of nanoseconds, which would pass for days."""
    return times.astype(f"{times.dtype.kind}8[us]").tolist()


def as_grid(value: Any) -> Grid:
    return value if isinstance(value, Grid) else Grid([value], 1, 1)


def used_length(cells: Sequence[Any]) -> int:
    """The length without the blanks at the end, of which a whole column has a million."""
    end = len(cells)
    while end and is_blank(cells[end - 1]):
        end -= 1
    return end
