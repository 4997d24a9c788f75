"""A saved workbook as the check reads it: values, formulas, defined names and tables."""

import io
import posixpath
import re
from functools import cached_property
from typing import Any, NamedTuple
from xml.etree import ElementTree

from xlreliab.cells.values import MAX_CELLS, quoted, wrong_value
from xlreliab.core.errors import InputError
from xlreliab.formulas.layout import Layout
from xlreliab.formulas.parser import Parser
from xlreliab.formulas.syntax import LAST_COLUMN, Area, Columns, column_letters
from xlreliab.formulas.values import Array, Cells, Scalar
from xlreliab.formulas.xlsx_files import (
    NotCalculated,
    Position,
    StoredFormula,
    counts_from_1904,
    layout_of,
    open_workbook,
    reading,
    saved_values,
    stored_formulas,
)
from xlreliab.hosts.links import Unlinker, link_targets
from xlreliab.hosts.packages import read_parts

_LONG_RANGE = 4096  # rows; both hosts cut a longer range below the data
_TOTAL = re.compile(
    r"^=(?:ROUND\()?(?:_xlfn\.)?(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|MIN|MAX|COUNT|STDEV|VAR)[\w.]*"
    r"\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)(?:,\d+\))?$"
)


class Place(NamedTuple):
    sheet: str
    row: int  # from 0, as is the column
    column: int


class ListTable(NamedTuple):
    """An Excel table, which structured references name. `area` has its header and totals."""

    area: Area
    columns: list[str]  # in lower case
    header_rows: int
    total_rows: int


class Sheet:
    """It is read when first used."""

    def __init__(self, values: Any, formulas: Any) -> None:
        self._values, self._formulas = values, formulas
        self.name: str = values.title

    @cached_property
    def formulas(self) -> dict[Position, StoredFormula]:
        return stored_formulas(self._formulas)

    @cached_property
    def rows(self) -> Array:
        rows = saved_values(self._values, lambda: self.formulas)
        while rows and all(cell is None for cell in rows[-1]):
            rows.pop()
        return rows

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self._values)

    @cached_property
    def totals(self) -> dict[int, list[int]]:
        """For each column, the rows of the formulas that sum up some cells of that same column."""
        found: dict[int, list[int]] = {}
        for (row, column), formula in self.formulas.items():
            if ":" in formula.text and column_letters(column) in _TOTAL.findall(formula.text):
                found.setdefault(column, []).append(row)
        return found

    def value(self, row: int, column: int) -> Scalar:
        line = self.rows[row] if row < len(self.rows) else []
        return line[column] if column < len(line) else None


class Workbook:
    def __init__(self, content: bytes) -> None:
        values, formulas = open_workbook(content)
        self.sheets = {s.title.casefold(): Sheet(s, formulas[s.title]) for s in values.worksheets}
        self._ranges: dict[tuple[Any, ...], Cells] = {}
        with reading():
            parts = read_parts(io.BytesIO(content))
            book = ElementTree.fromstring(parts["xl/workbook.xml"])
            self.unlinker = Unlinker.for_parts(parts)
            self.names = _defined_names(book)
            self.tables = _tables(book, parts)
        self.from_1904 = counts_from_1904(values)
        self.is_calculated_by_hand = book.find("{*}calcPr[@calcMode='manual']") is not None
        self.saved_by_calc = b"LibreOffice" in parts.get("docProps/app.xml", b"")

    def sheet(self, name: str | None) -> Sheet:
        if (sheet := self.sheets.get((name or "").casefold())) is None:
            raise wrong_value(f"there is no sheet {quoted(name)}", f"листа {quoted(name)} нет")
        return sheet

    def definition(self, name: str, sheet: str) -> str | None:
        """A sheet's own name hides the workbook's."""
        key = name.casefold()
        return self.names.get((sheet.casefold(), key)) or self.names.get(("", key))

    def cells(self, reference: Area | Columns) -> Cells:
        """The same range is always the same object, so that a repeated call is recognised."""
        assert isinstance(reference, Area)
        key = (reference.sheet, reference.rows, reference.columns)
        if key not in self._ranges:
            self._ranges[key] = self._block(reference)
        return self._ranges[key]

    def _block(self, area: Area) -> Cells:
        rows = self.sheet(area.sheet).rows
        top, bottom = area.rows or (0, max(len(rows), 2) - 1)
        bottom = min(bottom, max(len(rows), top + _LONG_RANGE) - 1)
        left, right = area.columns
        if right == LAST_COLUMN - 1:
            right = min(right, max([left + 1, *map(len, rows)]))
        width = right - left + 1
        if width * (bottom - top + 1) > MAX_CELLS:
            raise InputError(
                f"{area.address} has more than {MAX_CELLS} cells",
                f"в {area.address} больше {MAX_CELLS} ячеек",
            )
        blank = [None] * width
        cells = Cells((row[left : right + 1] + blank)[:width] for row in rows[top : bottom + 1])
        for cell in (cell for row in cells for cell in row):
            if isinstance(cell, NotCalculated) and cell.cause:
                raise wrong_value(*cell.cause)
        cells += [blank] * (bottom - top + 1 - len(cells))
        if len(cells) * width == 1:
            return cells
        return self.sheet(area.sheet).layout.mark(cells, range(top, bottom + 1), left, rows)


def stored_area(sheet: str, address: str) -> Area:
    area = Parser(address, ",").formula()
    assert isinstance(area, Area) and area.rows
    return Area.spanning(sheet, area.rows, area.columns)


def _defined_names(book: ElementTree.Element) -> dict[tuple[str, str], str]:
    """By sheet and name. The workbook's own have the sheet ""."""
    sheets = [sheet.attrib["name"] for sheet in book.iterfind("{*}sheets/{*}sheet")]
    scopes = {str(number): name.casefold() for number, name in enumerate(sheets)}
    return {
        (scopes.get(name.get("localSheetId", ""), ""), name.attrib["name"].casefold()): name.text
        for name in book.iterfind("{*}definedNames/{*}definedName")
        if name.text
    }


def _tables(book: ElementTree.Element, parts: dict[str, bytes]) -> dict[str, ListTable]:
    tables, sheet_parts = {}, _related(parts, "xl/workbook.xml")
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), "")
        for part in _related(parts, sheet_parts.get(link, "")).values():
            if part in parts and "/tables/" in part:
                table = ElementTree.fromstring(parts[part])
                tables[table.attrib["displayName"].casefold()] = ListTable(
                    stored_area(sheet.attrib["name"], table.attrib["ref"]),
                    [c.attrib["name"].casefold() for c in table.iterfind(".//{*}tableColumn")],
                    int(table.get("headerRowCount", 1)),
                    int(table.get("totalsRowCount", 0)),
                )
    return tables


def _related(parts: dict[str, bytes], part: str) -> dict[str, str]:
    folder, name = posixpath.split(part)
    targets = link_targets(parts.get(f"{folder}/_rels/{name}.rels", b"<none/>"))
    return {
        link: posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
        for link, target in targets.items()
    }
