"""The saved values and the formulas of an .xlsx workbook.

They come from openpyxl itself: pandas would make an error cell look like a blank one.
"""

import io
import warnings
import zipfile
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from xlreliab.cells.numbers import days
from xlreliab.cells.values import MAX_CELLS, CellError
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.formulas.data import DataFile, Sheet, error_cell
from xlreliab.formulas.layout import Layout, read_layout
from xlreliab.formulas.time_formats import sort_of
from xlreliab.formulas.typed_numbers import with_numbers
from xlreliab.formulas.values import Array, Scalar

MAX_UNPACKED_BYTES = 200 * 2**20

Position: TypeAlias = tuple[int, int]  # row and column, from 0


class StoredFormula(NamedTuple):
    text: str
    array: str | None  # the cells that an array formula fills


class NotCalculated(CellError):
    """Stands for the value of a formula that was saved without one."""


def read_xlsx(content: bytes) -> DataFile:
    values, formulas = open_workbook(content)
    sheets = sorted(values.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
    readers = {s.title: partial(_data, s, formulas[s.title]) for s in sheets}
    return DataFile(readers, from_1904=counts_from_1904(values))


def counts_from_1904(book: Any) -> bool:
    return bool(book.epoch.year == 1904)


def open_workbook(content: bytes) -> tuple[Any, Any]:
    """openpyxl's two views of a workbook: its saved values, and its formulas."""
    import openpyxl

    with reading():
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise _too_large()
        values, formulas = (
            openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=cached, keep_links=False
            )
            for cached in (True, False)
        )
        for view in (values, formulas):
            # With no format known as a date, a date or [h]:mm stays the number that is stored.
            vars(view).update(_date_formats=set(), _timedelta_formats=set())
            for sheet in view.worksheets:
                sheet.reset_dimensions()  # some programs write a wrong size
        return values, formulas


def _data(values: Any, formulas: Any) -> Sheet:
    rows = with_numbers(saved_values(values, partial(stored_formulas, formulas)))
    return Sheet(rows, layout_of(values))


def layout_of(sheet: Any) -> Layout:
    with reading(), sheet._get_source() as part:
        return read_layout(part.read())


def stored_formulas(sheet: Any) -> dict[Position, StoredFormula]:
    """Each cell of a shared formula gets its own text; an array stands in its first cell."""
    found = {}
    with reading():
        for cell in (c for line in sheet.iter_rows() for c in line if c.data_type == "f"):
            text = getattr(cell.value, "text", cell.value)
            if isinstance(text, str) and text != "=":
                array = getattr(cell.value, "ref", None)
                found[cell.row - 1, cell.column - 1] = StoredFormula(text, array)
    return found


def saved_values(sheet: Any, formulas: Callable[[], Container[Position]]) -> Array:
    """The rows may differ in length. `formulas` is asked only if a stored cell has no value."""
    rows: Array = []
    empty, count = [], 0
    with reading():
        for line in sheet.iter_rows():
            if (count := count + len(line) + 1) > MAX_CELLS:
                raise _too_large()
            rows.append([_value(cell) for cell in line])
            empty += [c for c in line if c.value is None and c.data_type == "n" and _is_stored(c)]
    with_formula = formulas() if empty else ()
    for cell in empty:
        if (cell.row - 1, cell.column - 1) in with_formula:
            rows[cell.row - 1][cell.column - 1] = _not_calculated(cell.coordinate)
    return rows


def _is_stored(cell: Any) -> bool:
    return hasattr(cell, "coordinate")


def _value(cell: Any) -> Scalar:
    value = cell.value
    if value is None:
        return "" if cell.data_type == "str" else None  # a formula that gave an empty text
    if cell.data_type == "e":
        return error_cell(value, cell.row - 1, cell.column - 1)
    if isinstance(value, str | bool):
        return value
    number = float(value) if isinstance(value, int | float) else days(value)
    sort = sort_of(number, _number_format(cell), counts_from_1904(cell.parent.parent))
    if sort is None:
        return number
    marked = sort(number)
    marked.address = cell.coordinate
    return marked


def _number_format(cell: Any) -> str:
    try:
        return str(cell.number_format)
    except IndexError:  # a style that the workbook does not define
        return ""


def _not_calculated(address: str) -> CellError:
    cause = Text(
        f"the formula in cell {address} has no saved value; open the workbook and save it",
        f"у формулы в ячейке {address} нет сохранённого значения; откройте и сохраните книгу",
    )
    return NotCalculated("#VALUE!", cause)


def _too_large() -> InputError:
    return InputError("the workbook is too large to read", "книга слишком велика для чтения")


@contextmanager
def reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged archive raises nearly anything
        raise InputError(
            f"not a readable .xlsx workbook ({error})",
            f"не удаётся прочитать как книгу .xlsx ({error})",
        ) from None
