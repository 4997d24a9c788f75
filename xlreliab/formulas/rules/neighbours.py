"""Rules about the cells just before and just after a range."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from xlreliab.cells.arguments import Arguments, read_arguments
from xlreliab.cells.columns import Column
from xlreliab.cells.dates import Date
from xlreliab.cells.kinds import Number, Words
from xlreliab.cells.numbers import number_or_none
from xlreliab.cells.values import Grid, is_blank, quoted
from xlreliab.cells.vocabulary.headers import read_header, stacked
from xlreliab.cells.vocabulary.summaries import is_unlikely_sum, summary_label
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.formulas.evaluator import as_given
from xlreliab.formulas.rules.appearance import is_numbering_row
from xlreliab.formulas.rules.use import Given, Use
from xlreliab.formulas.syntax import Area, column_letters
from xlreliab.formulas.time_formats import unmarked
from xlreliab.formulas.typed_numbers import is_typed_number
from xlreliab.formulas.values import Scalar, is_number

_LABEL_WITHIN = 8  # cells to the left of a total
_TAKE_IT_IN = Text(
    "the header changes what the cells mean, so take it into the range",
    "заголовок меняет смысл ячеек, поэтому включите его в диапазон",
)
_CONVERT = Text(
    "multiply the cells by the header's factor", "умножьте ячейки на множитель из заголовка"
)


class _Header(NamedTuple):
    given: Given
    area: Area
    text: str
    address: str


def header_left_out(use: Use) -> Iterator[Text]:
    """A header just outside a range, with which the cells would be read otherwise or refused."""
    headers = [header for given in use.arguments if (header := _header_of(use, given))]
    if not headers:
        return
    args = as_given(use.function, use.values)
    try:
        without = read_arguments(use.function, args)
    except InputError:  # the function says so itself
        return
    for given, _, text, _ in headers:  # all at once, since one's unit may differ from another's
        cells = [cell for line in unmarked(given.value) for cell in line]
        args[given.position] = Grid(cells, len(given.value), len(given.value[0]), text)
    try:
        headed = read_arguments(use.function, args)
    except InputError as error:
        at_fault = (header for header in headers if header.given.arg.name == error.argument)
        yield _left_out(next(at_fault, headers[0]), Text(*error.args))
        return
    for header in headers:
        if not np.array_equal(_reading(without, header.given), _reading(headed, header.given)):
            yield _left_out(header, _TAKE_IT_IN if _is_column(header.given) else _CONVERT)


def _left_out(header: _Header, cause: Text) -> Text:
    name, cells, text = header.given.arg.name, header.area.address, quoted(header.text)
    return Text(
        f"{name}: {cells} is read without its header {text} in {header.address}: {cause.en}",
        f"{name}: {cells} читается без заголовка {text} из {header.address}: {cause.ru}",
    )


def _header_of(use: Use, given: Given) -> _Header | None:
    """The text above a column, or on the left of a row. A single cell may have either."""
    area = given.area
    if area is None or area.rows is None or not isinstance(given.arg.kind, Column | Number):
        return None
    (top, bottom), (left, right) = area.rows, area.columns
    for row, column in [(top - 1, left)] * (left == right) + [(top, left - 1)] * (top == bottom):
        if row < top and _is_column(given) and is_numbering_row(use, area, row):
            row -= 1
        text, upper = (use.cell(area.sheet, at, column) for at in (row, row - 1))
        is_under_words = isinstance(upper, str) and row < top and _is_column(given)
        if is_under_words and _ends_a_header(use, area, row):
            row, text = row - 1, stacked(str(upper), text)
        if isinstance(text, str) and _heads(text, given):
            return _Header(given, area, text, _address(row, column))
    return None


def _ends_a_header(use: Use, area: Area, row: int) -> bool:
    """A unit, or a blank beside the other headers' second line, leaves the name a row higher."""
    before, own, after = (use.cell(area.sheet, row, area.columns[0] + at) for at in (-1, 0, 1))
    return _is_unit(own) or (is_blank(own) and (_is_unit(before) or _is_unit(after)))


def _is_unit(cell: Scalar) -> bool:
    return isinstance(cell, str) and read_header(cell).is_unit


def _heads(text: str, given: Given) -> bool:
    """Not if the text is one more value, nor if it is a title above the range's own header."""
    if not _is_column(given):  # only a rate's multiplier changes a single number
        return read_header(text).unit.is_scaled
    cells = [cell for line in given.value for cell in line]
    if len(cells) == 1 or is_blank(text) or is_typed_number(text) or text in cells:
        return False
    if isinstance(given.arg.cell_kind, Date | Words):  # no header changes what these mean
        return False
    if _is_unit(cells[0]) and not _is_unit(text):
        return True
    has_numbers = isinstance(given.arg.cell_kind, Number) or any(map(is_number, cells))
    return not (has_numbers and isinstance(cells[0], str) and not _is_datum(cells[0]))


def _is_column(given: Given) -> bool:
    return isinstance(given.arg.kind, Column)


def _reading(read: Arguments, given: Given) -> Any:
    """In a form that can be compared. A blank may be read as NaN, which equals nothing."""
    if _is_column(given):
        return np.nan_to_num(read.values[given.position], nan=-1.0)
    spread = read.spread.get(given.position)
    cells = spread.cells if spread else [read.values[given.position]]
    return [number_or_none(cell) for cell in cells]


def data_left_out(use: Use) -> Iterator[Text]:
    """A number just after the end of a range, as when a log has grown and its formula has not."""
    for given, area, (top, bottom), (left, right) in _ranges(use):
        after = [(bottom + 1, column) for column in range(left, right + 1)]
        if top == bottom and isinstance(given.arg.kind, Column):
            after = [(top, right + 1)]
        for row, column in after:
            value = use.cell(area.sheet, row, column)
            is_datum = _is_datum(value) or _is_typed_date(value, given)
            if not is_datum or _is_taken(use, area.sheet, row, column):
                continue
            if _is_total(use, area, row, column):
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
        if _is_column(given) or given.table:
            yield given, area, area.rows, area.columns


def _is_datum(cell: Scalar) -> bool:
    return is_number(cell) or (isinstance(cell, str) and is_typed_number(cell))


def _is_typed_date(cell: Scalar, given: Given) -> bool:
    kind = given.arg.cell_kind
    return isinstance(kind, Date) and isinstance(cell, str) and kind.resembles(cell)


def _is_taken(use: Use, sheet: str | None, row: int, column: int) -> bool:
    """Whether the cell is another argument of the same call."""
    return any(
        area.sheet == sheet and area.holds(row, column)
        for given in use.arguments
        if (area := given.area)
    )


def _is_total(use: Use, area: Area, row: int, column: int) -> bool:
    """By its label, or by its value."""
    is_across = column > area.columns[1]
    backs = range(1, _LABEL_WITHIN + 1)
    places = ((row - back, column) if is_across else (row, column - back) for back in backs)
    labels = (use.cell(area.sheet, *place) for place in places)
    is_labelled = any(isinstance(label, str) and summary_label(label) for label in labels)
    if is_labelled or is_across:
        return is_labelled
    value = use.cell(area.sheet, row, column)
    above = (line[column - area.columns[0]] for line in use.source.cells(area))
    return is_number(value) and is_unlikely_sum(value, [c for c in above if is_number(c)])


def _address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"
