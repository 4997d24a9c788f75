"""Rules about the cells just before and just after a range."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlreliab.cells.arguments import read_arguments
from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Number
from xlreliab.cells.tables import Table
from xlreliab.cells.values import Grid, is_blank, quoted
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.formulas.data import _TOTAL
from xlreliab.formulas.evaluator import as_given
from xlreliab.formulas.rules.use import Given, Use
from xlreliab.formulas.syntax import Area, column_letters
from xlreliab.formulas.typed_numbers import is_typed_number
from xlreliab.formulas.values import Scalar, is_number

_LABEL_WITHIN = 8  # cells to the left of a total


def header_left_out(use: Use) -> Iterator[Text]:
    """A header just outside a range, with which the cells would be read otherwise or refused."""
    for given, area, (top, _), (left, _) in _ranges(use):
        if not isinstance(given.arg.kind, Column):
            continue
        row, column = (top, left - 1) if len(given.value) == 1 else (top - 1, left)
        header = use.cell(area.sheet, row, column)
        cells = [cell for line in given.value for cell in line]
        if not isinstance(header, str) or not _heads(header, cells, given):
            continue
        args = as_given(use.function, use.values)
        without = _reading(use, args, given.position)
        args[given.position] = Grid(cells, len(given.value), len(given.value[0]), header)
        headed = _reading(use, args, given.position)
        if isinstance(without, InputError) or np.array_equal(without, headed):
            continue
        cure = Text(
            "it changes what the cells mean, so take it into the range",
            "он меняет смысл ячеек, поэтому включите его в диапазон",
        )
        if isinstance(headed, InputError):
            cure = Text(*headed.args)
        name, where = given.arg.name, _address(row, column)
        yield Text(
            f"{name}: the range {area.address} leaves out its header {quoted(header)} "
            f"in {where}: {cure.en}",
            f"{name}: в диапазон {area.address} не входит его заголовок {quoted(header)} "
            f"из {where}: {cure.ru}",
        )


def data_left_out(use: Use) -> Iterator[Text]:
    """A number just after the end of a range, as when a log has grown and its formula has not."""
    for given, area, (top, bottom), (left, right) in _ranges(use):
        after = [(bottom + 1, column) for column in range(left, right + 1)]
        if top == bottom and isinstance(given.arg.kind, Column):
            after = [(top, right + 1)]
        for row, column in after:
            value = use.cell(area.sheet, row, column)
            if not _is_datum(value) or _is_taken(use, area.sheet, row, column):
                continue
            if top < bottom and _is_labelled_total(use, area.sheet, row, column):
                continue
            if use.is_other_than_data(area, row, column):
                continue
            name, where = given.arg.name, _address(row, column)
            yield Text(
                f"{name}: the range {area.address} ends just before {where}, which holds "
                f"{quoted(value)}; extend the range, or leave a blank cell after the data",
                f"{name}: диапазон {area.address} кончается перед ячейкой {where}, где стоит "
                f"{quoted(value)}; расширьте диапазон или оставьте после данных пустую ячейку",
            )
            return  # the ranges of one call run side by side


def _ranges(use: Use) -> Iterator[tuple[Given, Area, tuple[int, int], tuple[int, int]]]:
    """The arguments that are a column, a row or a table of data, with their rows and columns."""
    for given in use.arguments:
        area = given.area
        if area is None or area.rows is None or len(given.value) * len(given.value[0]) == 1:
            continue
        if isinstance(given.arg.kind, Column | Table):
            yield given, area, area.rows, area.columns


def _heads(text: str, cells: list[Scalar], given: Given) -> bool:
    """Not if the text is one more value, nor if it is a title above the range's own header."""
    if is_blank(text) or is_typed_number(text) or text in cells:
        return False
    has_numbers = isinstance(given.arg.cell_kind, Number) or any(map(is_number, cells))
    return not (has_numbers and isinstance(cells[0], str) and not _is_datum(cells[0]))


def _reading(use: Use, args: list[Any], position: int) -> Any:
    try:
        return read_arguments(use.function, args).values[position]
    except InputError as error:
        return error


def _is_datum(cell: Scalar) -> bool:
    return is_number(cell) or (isinstance(cell, str) and is_typed_number(cell))


def _is_taken(use: Use, sheet: str | None, row: int, column: int) -> bool:
    """Whether the cell is another argument of the same call."""
    return any(
        area.sheet == sheet and area.holds(row, column)
        for given in use.arguments
        if (area := given.area)
    )


def _is_labelled_total(use: Use, sheet: str | None, row: int, column: int) -> bool:
    labels = (use.cell(sheet, row, column - back) for back in range(1, _LABEL_WITHIN + 1))
    return any(isinstance(label, str) and _TOTAL.fullmatch(label) for label in labels)


def _address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"
