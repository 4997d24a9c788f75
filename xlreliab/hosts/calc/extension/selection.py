"""Reading a Calc document for the menu's commands."""

from collections.abc import Iterator
from typing import Any

from com.sun.star.sheet import CellFlags

from .wire import CONFIG, error_cell

_CONTENT = CellFlags.VALUE | CellFlags.DATETIME | CellFlags.STRING | CellFlags.FORMULA
_MOST_AREAS = 4


def selected_areas(document: Any) -> list[list[Any]]:
    """For each area: sheet, row, column, values, blank rows below, its first formula, that
    formula's table, and the sheet's own names.
    """
    selection = document.CurrentSelection
    if selection.supportsService("com.sun.star.sheet.SheetCellRanges"):
        areas = [selection.getByIndex(i) for i in range(min(selection.Count, _MOST_AREAS))]
    else:
        areas = (
            [selection] if selection.supportsService("com.sun.star.sheet.SheetCellRange") else []
        )
    return [_describe(document, area) for area in areas]


def formula_cells(document: Any) -> Iterator[tuple[Any, str, bool]]:
    """Each formula that may hold a link: its place, its text, and whether it is an array."""
    for sheet in document.Sheets:
        for cell in sheet.queryContentCells(CellFlags.FORMULA).Cells:
            formula = _formula(cell)
            if "!" not in formula and "_xludf" not in formula.lower():
                continue
            block = _whole_array(cell)
            at, start = cell.CellAddress, block.RangeAddress
            if (at.Row, at.Column) == (start.StartRow, start.StartColumn):
                yield block, formula, block is not cell


def _formula(cell: Any) -> str:
    formula: str = cell.Formula
    return formula[1:-1] if formula.startswith("{=") else formula


def _whole_array(cell: Any) -> Any:
    if not cell.ArrayFormula:
        return cell
    cursor = cell.Spreadsheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return cursor


def _describe(document: Any, area: Any) -> list[Any]:
    sheet = area.Spreadsheet
    if area.Rows.Count == area.Columns.Count == 1:
        area = _whole_array(area)
    used = sheet.createCursor()
    used.gotoEndOfUsedArea(False)
    at, end = area.RangeAddress, used.RangeAddress
    bottom = max(at.StartRow, min(at.EndRow, end.EndRow))
    right = max(at.StartColumn, min(at.EndColumn, end.EndColumn))
    area = sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, right, bottom)
    values = [
        [
            error_cell(area.getCellByPosition(c, r).getError()) if value is None else value
            for c, value in enumerate(row)
        ]
        for r, row in enumerate(area.DataArray)
    ]
    first = area.getCellByPosition(0, 0)
    formula = _formula(first) if first.Type.value == "FORMULA" else ""
    room = _room_below(sheet, at.StartColumn, right, bottom)
    table, names = (
        _table_around(document, first.CellAddress),
        " ".join(sheet.NamedRanges.ElementNames),
    )
    return [sheet.Name, at.StartRow + 1, at.StartColumn + 1, values, room, formula, table, names]


def _table_around(document: Any, cell: Any) -> str:
    for table in document.DatabaseRanges:
        at = table.DataArea
        rows, columns = range(at.StartRow, at.EndRow + 1), range(at.StartColumn, at.EndColumn + 1)
        if at.Sheet == cell.Sheet and cell.Row in rows and cell.Column in columns:
            return str(table.Name)
    return ""


def _room_below(sheet: Any, left: int, right: int, bottom: int) -> int:
    last = min(bottom + CONFIG["room"], sheet.Rows.Count - 1)
    if last == bottom:
        return 0
    filled = sheet.getCellRangeByPosition(left, bottom + 1, right, last).queryContentCells(_CONTENT)
    return int(min((at.StartRow - 1 for at in filled.RangeAddresses), default=last) - bottom)
