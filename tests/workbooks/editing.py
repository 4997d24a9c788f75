"""A template open in Calc, edited as its user would."""

import shutil

_VALUES = """
    def named(name):
        return document.NamedRanges.getByName(name).ReferredCells

    def value(cell):
        if cell.getError():
            return "#ERROR"
        return cell.Spreadsheet.getCellRangeByPosition(*corners(cell)).DataArray[0][0]

    def corners(cell):
        return [cell.CellAddress.Column, cell.CellAddress.Row] * 2
"""


class Form:
    """Cells go by their defined names. Every error value reads as #ERROR."""

    def __init__(self, run, source, folder):
        self._run = run
        run(_VALUES)
        run("document = load(path)", path=shutil.copy(source, str(folder)))

    def close(self):
        self._run("document.close(True)")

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
        self._run(
            """
            at = named(name).RangeAddress
            column, row = at.StartColumn + left, at.StartRow + top
            sheet = document.Sheets.getByIndex(at.Sheet)
            right, bottom = column + len(rows[0]) - 1, row + len(rows) - 1
            data = tuple(tuple("" if cell is None else cell for cell in line) for line in rows)
            sheet.getCellRangeByPosition(column, row, right, bottom).DataArray = data
            """,
            name=name,
            rows=rows,
            top=top,
            left=left,
        )

    def set_formula(self, name, formula):
        self._run(
            "named(name).getCellByPosition(0, 0).Formula = formula", name=name, formula=formula
        )

    def clear(self, *tables):
        for name in tables:
            rows = self.rows(name)
            self.paste(name, [[None] * len(rows[0])] * (len(rows) - 1))

    def unfold(self, name):
        self._run("named(name).Rows.IsVisible = True", name=name)

    def insert_rows(self, name, at, count):
        self._run("named(name).Rows.insertByIndex(at, count)", name=name, at=at, count=count)

    def delete_rows(self, name, at, count):
        self._run("named(name).Rows.removeByIndex(at, count)", name=name, at=at, count=count)

    def unexplained_errors(self):
        """Error values in sight that have no text to their right."""
        return self._run(
            """
            result = []
            for sheet in document.Sheets:
                for cell in sheet.queryFormulaCells(4).Cells if sheet.IsVisible else ():
                    column, row = corners(cell)[:2]
                    [rest] = sheet.getCellRangeByPosition(column + 1, row, 12, row).DataArray
                    if not any(isinstance(text, str) and len(text) > 15 for text in rest):
                        result.append(cell.AbsoluteName)
            """
        )
