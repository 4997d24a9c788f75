"""The values that a formula works with, and how a spreadsheet turns one sort into another."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeGuard

from xlreliab.cells.numbers import read_number
from xlreliab.cells.values import NOT_AVAILABLE, CellError, passed_on, quoted, wrong_value
from xlreliab.core.errors import InputError

if TYPE_CHECKING:
    from xlreliab.formulas.syntax import Area

MAX_ARRAY_CELLS = 1_048_576

Scalar: TypeAlias = float | str | bool | CellError | None
Array: TypeAlias = list[list[Any]]
Value: TypeAlias = Any  # a Scalar or an Array


class Covered(NamedTuple):
    """A blank of a range that is merged with a cell before it, and so seems to hold its value."""

    row: int
    column: int
    value: Any
    address: str


class Cells(list[list[Any]]):
    """An array that came from a reference. `lines` are its rows' numbers in a data file.

    `header` and `all_data` are those of a `Grid`. `area` is where the cells stand. `hidden`
    names the rows, or the columns, that hold data out of sight.
    """

    area: "Area | None" = None
    lines: list[int] | None = None
    header: str | None = None
    all_data: bool = False
    hidden: Sequence[str] = ()
    covered: Sequence[Covered] = ()


def is_array(value: Value) -> TypeGuard[Array]:
    return isinstance(value, list)


def as_array(value: Value) -> Array:
    return value if isinstance(value, list) else [[value]]


def single(value: Value) -> Value:
    """An array of one cell as that cell."""
    return value[0][0] if is_array(value) and len(value) == len(value[0]) == 1 else value


def is_number(cell: Scalar) -> TypeGuard[float]:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def as_cell_error(error: InputError) -> CellError:
    return CellError(error.code, error.cause)


def as_input_error(error: CellError) -> InputError:
    return InputError(*error.cause, code=error.code) if error.cause else passed_on(error)


def as_number(cell: Value) -> float:
    if isinstance(cell, CellError):
        raise as_input_error(cell)
    if isinstance(cell, list):
        raise wrong_value("one number is expected, not a range", "нужно одно число, а не диапазон")
    return read_number(cell) if isinstance(cell, str) else float(cell or 0)


def as_text(cell: Scalar) -> str:
    if isinstance(cell, CellError):
        raise as_input_error(cell)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return f"{cell:.15G}"
    return cell or ""


def as_logical(cell: Scalar) -> bool:
    if isinstance(cell, str):
        raise wrong_value(
            f"{quoted(cell)} is neither TRUE nor FALSE", f"{quoted(cell)} — не ИСТИНА и не ЛОЖЬ"
        )
    return as_number(cell) != 0


def guarded(compute: Callable[..., Value], *args: Value) -> Value:
    """The result of a computation, or the error value that a spreadsheet shows for it."""
    try:
        result = compute(*args)
    except InputError as error:
        return as_cell_error(error)
    except ZeroDivisionError:
        return as_cell_error(InputError("division by zero", "деление на ноль", code="#DIV/0!"))
    except (OverflowError, ValueError):
        result = math.nan
    if not isinstance(result, float):
        return result
    if math.isfinite(result):
        return result or 0.0  # turns -0.0 into 0.0
    return as_cell_error(
        InputError(
            "the result does not exist, or is beyond the range of numbers",
            "результат не существует или вне диапазона чисел",
        )
    )


def each(compute: Callable[..., Value], *args: Value) -> Value:
    """Apply a function of single cells to arrays. A row against a column gives a grid."""
    values = [single(arg) for arg in args]
    arrays = [value for value in values if is_array(value)]
    if not arrays:
        return guarded(compute, *values)
    height, width = max(map(len, arrays)), max(len(array[0]) for array in arrays)
    if height * width > MAX_ARRAY_CELLS:
        raise InputError(
            f"an array of {height} × {width} cells is more than the limit of {MAX_ARRAY_CELLS}",
            f"массив {height} × {width} больше предела {MAX_ARRAY_CELLS} ячеек",
        )
    grids = [stretched(value, height, width) for value in values]
    return [
        [guarded(compute, *cells) for cells in zip(*rows, strict=True)]
        for rows in zip(*grids, strict=True)
    ]


def stretched(value: Value, height: int, width: int) -> Array:
    """A value as it fills a range: one row or column repeats, and the rest is #N/A."""
    rows = [
        row * width if len(row) == 1 else (row + [NOT_AVAILABLE] * (width - len(row)))[:width]
        for row in as_array(value)
    ]
    if len(rows) == 1:
        return rows * height
    return (rows + [[NOT_AVAILABLE] * width] * (height - len(rows)))[:height]
