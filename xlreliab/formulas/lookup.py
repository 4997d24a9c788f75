"""INDEX, MATCH and VLOOKUP."""

from collections.abc import Sequence

from xlreliab.cells.values import CellError, quoted, wrong_value
from xlreliab.core.errors import InputError
from xlreliab.formulas.operators import sort_key
from xlreliab.formulas.values import (
    Array,
    Cells,
    Scalar,
    Value,
    as_array,
    as_input_error,
    as_logical,
    as_number,
    each,
    single,
)


def index(table: Value, row: Value, column: Value = None) -> Value:
    """0 or an omitted number takes the whole row or column."""
    rows = _table(table)
    down, across = int(as_number(single(row))), int(as_number(single(column)))
    if column is None and len(rows) == 1:
        down, across = 0, down
    _check_inside(down, len(rows))
    _check_inside(across, len(rows[0]))
    picked = rows[down - 1 : down] if down else rows
    return Cells([line[across - 1]] if across else line for line in picked)


def match(sought: Value, strip: Value, order: Value = 1.0) -> Value:
    rows = _table(strip)
    if len(rows) > 1 and len(rows[0]) > 1:
        raise wrong_value("MATCH needs one row or one column", "нужна одна строка или один столбец")
    cells, direction = [cell for row in rows for cell in row], as_number(single(order))
    return each(lambda one: _position(one, cells, direction) + 1.0, sought)


def vlookup(sought: Value, table: Value, column: Value, is_sorted: Value = True) -> Value:
    rows, across = _table(table), int(as_number(single(column)))
    _check_inside(across or -1, len(rows[0]))
    keys, direction = [row[0] for row in rows], float(as_logical(single(is_sorted)))
    return each(lambda one: rows[_position(one, keys, direction)][across - 1], sought)


def _table(value: Value) -> Array:
    if isinstance(value, CellError):
        raise as_input_error(value)
    return as_array(value)


def _check_inside(number: int, size: int) -> None:
    if not 0 <= number <= size:
        raise InputError(
            f"the row or column number must be from 1 to {size}",
            f"номер строки или столбца должен быть от 1 до {size}",
            code="#REF!",
        )


def _position(sought: Scalar, cells: Sequence[Scalar], direction: float) -> int:
    """The first equal cell, or in a sorted strip the last one that is not past `sought`."""
    target = sort_key(sought)
    keys = [
        (at, key)
        for at, cell in enumerate(cells)
        if cell is not None and not isinstance(cell, CellError)
        if (key := sort_key(cell))[0] == target[0]
    ]
    if direction == 0:
        found = [at for at, key in keys if key == target][:1]
    else:
        order = [key for _, key in keys]
        # Here a spreadsheet would give some other row's value without a word.
        if order != sorted(order, reverse=direction < 0):
            raise InputError(
                "the keys are not sorted: add 0 as the last argument for an exact match",
                "ключи не отсортированы: для точного поиска добавьте последний аргумент 0",
                code="#N/A",
            )
        found = [at for at, key in keys if (key <= target if direction > 0 else key >= target)]
    if not found or sought is None:
        shown = quoted("" if sought is None else sought)
        raise InputError(f"{shown} is not found", f"{shown} не найдено", code="#N/A")
    return found[-1]
