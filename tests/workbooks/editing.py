"""A template open in Calc, edited as its user would."""

import contextlib
import shutil
from typing import NamedTuple

SHOWN, NOT_SHOWN, NO_VERDICT = "REQUIREMENT DEMONSTRATED", "REQUIREMENT NOT", "No verdict"

_VALUES = """
    def named(name):
        return document.NamedRanges.getByName(name).ReferredCells

    def value(cell):
        if cell.getError():
            return "#ERROR"
        return cell.Spreadsheet.getCellRangeByPosition(*corners(cell)).DataArray[0][0]

    def area(place):
        sheet, top, left, height, width = place
        sheet = document.Sheets.getByIndex(sheet)
        return sheet.getCellRangeByPosition(left, top, left + width - 1, top + height - 1)

    def corners(cell):
        return [cell.CellAddress.Column, cell.CellAddress.Row] * 2
"""


class Place(NamedTuple):
    """Sheets, rows and columns count from 0."""

    sheet: int
    row: int
    column: int
    height: int = 1
    width: int = 1

    def at(self, down, across=0, height=1, width=1):
        return Place(self.sheet, self.row + down, self.column + across, height, width)

    @property
    def whole_rows(self):
        return self._replace(column=0, width=16_384)


class Form:
    """Cells go by their defined names, or by a `Place`. Every error value reads as #ERROR."""

    def __init__(self, run, source, folder):
        self._run = run
        run(_VALUES)
        self._path = shutil.copy(source, str(folder))
        run("document = load(path)", path=self._path)

    def close(self):
        self._run("document.close(True)")

    def value(self, name):
        """None if the cell has been deleted."""
        return self[name] if self._run("result = named(name) is not None", name=name) else None

    def __getitem__(self, name):
        return self._run("result = value(named(name).getCellByPosition(0, 0))", name=name)

    def rows(self, name):
        """Here an error value is None."""
        return self._run("result = named(name).DataArray", name=name)

    def enter(self, **values):
        for name, value in values.items():
            self.paste(name, [[value]], 0)

    def paste(self, name, rows, top=1, left=0):
        """From a row of a named range, by default under its header. None clears a cell."""
        self.write(self.place(name).at(top, left), rows)

    def place(self, name):
        return Place(
            *self._run(
                """
                at = named(name).RangeAddress
                size = [at.EndRow - at.StartRow + 1, at.EndColumn - at.StartColumn + 1]
                result = [at.Sheet, at.StartRow, at.StartColumn, *size]
                """,
                name=name,
            )
        )

    def write(self, corner, rows):
        self._run(
            """
            data = tuple(tuple("" if cell is None else cell for cell in line) for line in rows)
            area(place).DataArray = data
            """,
            place=corner.at(0, 0, len(rows), len(rows[0])),
            rows=rows,
        )

    def cut_and_paste(self, source, corner):
        self._run(
            """
            target = area(corner).getCellByPosition(0, 0).CellAddress
            area(cut).Spreadsheet.moveRange(target, area(cut).RangeAddress)
            """,
            cut=source,
            corner=corner,
        )

    def sort(self, place, column=0, ascending=True):
        self._run(
            """
            from com.sun.star.table import TableSortField
            key = TableSortField(Field=column, IsAscending=ascending)
            keys = uno.Any("[]com.sun.star.table.TableSortField", (key,))
            area(place).sort(options(SortFields=keys, ContainsHeader=False))
            """,
            place=place,
            column=column,
            ascending=ascending,
        )

    def insert(self, place):
        self._run("area(place).Rows.insertByIndex(0, place[3])", place=place)

    def delete(self, place):
        self._run("area(place).Rows.removeByIndex(0, place[3])", place=place)

    def insert_column(self, place):
        self._run("area(place).Columns.insertByIndex(0, 1)", place=place)

    def hide(self, place):
        self._run("area(place).Rows.IsVisible = False", place=place)

    @contextlib.contextmanager
    def trying(self, corner, rows):
        """Cells are written, and then get back what they held."""
        place = corner.at(0, 0, len(rows), len(rows[0]))
        before = self._run("result = area(place).FormulaArray", place=place)
        self.write(corner, rows)
        yield
        self._run("area(place).FormulaArray = tuple(map(tuple, cells))", place=place, cells=before)

    def reopen(self):
        """Start again from the file."""
        self.close()
        self._run("document = load(path)", path=self._path)

    def seen(self, sheet):
        """The rows of a sheet that are in sight, by their number."""
        rows = self._run(
            """
            page = document.Sheets.getByIndex(sheet)
            cursor = page.createCursor()
            cursor.gotoEndOfUsedArea(True)
            end = cursor.RangeAddress
            used = page.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow)
            data, shown = used.DataArray, used.queryVisibleCells().RangeAddresses
            result = [(r, data[r]) for at in shown for r in range(at.StartRow, at.EndRow + 1)]
            """,
            sheet=sheet,
        )
        return dict(rows)

    def set_formula(self, name, formula):
        self._run(
            "named(name).getCellByPosition(0, 0).Formula = formula", name=name, formula=formula
        )

    def clear(self, *tables):
        for name in tables:
            place = self.place(name)
            body = place.at(1, 0, place.height - 1, place.width)
            self._run("area(place).clearContents(1 | 2 | 4)", place=body)

    def unfold(self, name):
        self._run("named(name).Rows.IsVisible = True", name=name)

    def insert_rows(self, name, at, count):
        self.insert(self.place(name).at(at, height=count))

    def delete_rows(self, name, at, count):
        self.delete(self.place(name).at(at, height=count))

    def unexplained_errors(self):
        """Error values in sight that have no printed text to their right."""
        return self._run(
            """
            result = []
            for sheet in document.Sheets:
                for cell in sheet.queryFormulaCells(4).Cells if sheet.IsVisible else ():
                    column, row = corners(cell)[:2]
                    last = sheet.PrintAreas[0].EndColumn
                    [rest] = sheet.getCellRangeByPosition(column, row, last, row).DataArray
                    if not any(isinstance(text, str) and len(text) > 15 for text in rest):
                        result.append(cell.AbsoluteName)
            """
        )
