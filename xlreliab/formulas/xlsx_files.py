"""The stored values of an .xlsx workbook.

They come from openpyxl itself: pandas would make an error cell look like a blank one.
"""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from xlreliab.cells.numbers import days
from xlreliab.cells.values import MAX_CELLS, CellError
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.formulas.data import DataFile, error_cell
from xlreliab.formulas.typed_numbers import with_numbers
from xlreliab.formulas.values import Array, Scalar

MAX_UNPACKED_BYTES = 200 * 2**20


def read_xlsx(content: bytes) -> DataFile:
    import openpyxl

    with _reading():
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise _too_large()
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)
            for cached in (True, False)
        )
        # With no format known as a date, a date or [h]:mm stays the number that is stored.
        vars(values).update(_date_formats=set(), _timedelta_formats=set())
        sheets = sorted(values.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        return DataFile({s.title: partial(_rows, s, formulas[s.title]) for s in sheets})


def _rows(values: Any, formulas: Any) -> Array:
    rows: Array = []
    empty, count = [], 0
    with _reading():
        for sheet in (values, formulas):
            sheet.reset_dimensions()  # some programs write a wrong size
        for line in values.iter_rows():
            if (count := count + len(line) + 1) > MAX_CELLS:
                raise _too_large()
            rows.append([_value(cell) for cell in line])
            empty += [c for c in line if c.value is None and c.data_type == "n" and _is_stored(c)]
        if empty:
            cells = (cell for line in formulas.iter_rows() for cell in line)
            with_formula = {cell.coordinate for cell in cells if cell.data_type == "f"}
            for cell in empty:
                if cell.coordinate in with_formula:
                    rows[cell.row - 1][cell.column - 1] = _not_calculated(cell.coordinate)
    return with_numbers(rows)


def _is_stored(cell: Any) -> bool:
    return hasattr(cell, "coordinate")


def _value(cell: Any) -> Scalar:
    value = cell.value
    if value is None or isinstance(value, bool):
        return value
    if cell.data_type == "e":
        return error_cell(value, cell.row - 1, cell.column - 1)
    if isinstance(value, str):
        return value
    return float(value) if isinstance(value, int | float) else days(value)


def _not_calculated(address: str) -> CellError:
    cause = Text(
        f"the formula in cell {address} has no saved value; open the workbook and save it",
        f"у формулы в ячейке {address} нет сохранённого значения; откройте и сохраните книгу",
    )
    return CellError("#VALUE!", cause)


def _too_large() -> InputError:
    return InputError("the workbook is too large to read", "книга слишком велика для чтения")


@contextmanager
def _reading() -> Iterator[None]:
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
