"""A command's new sheet, as one step of Undo and of Redo."""

from typing import Any

import unohelper
from com.sun.star.document import XUndoAction

from .drawing import Drawing


class NewSheet(unohelper.Base, XUndoAction):
    """Calc's own record of the steps would leave out the chart, and take them back one by one."""

    def __init__(self, context: Any, document: Any, steps: list[list[Any]]) -> None:
        self._context, self._document, self._steps = context, document, steps
        _, self._name, self.Title = steps[0]
        self._before = document.CurrentController.ActiveSheet.Name

    def add(self) -> None:
        history = self._document.UndoManager
        history.lock()
        try:
            self.redo()
        finally:
            history.unlock()
        history.addUndoAction(self)

    def redo(self) -> None:
        drawing = Drawing(self._context, self._document)
        self._name = drawing.add_sheet(self._name)
        try:
            for name, *args in self._steps[1:]:
                getattr(drawing, name)(*args)
            drawing.finish()
        except Exception:  # half a sheet is of no use
            self.undo()
            raise

    def undo(self) -> None:
        sheets = self._document.Sheets
        if sheets.hasByName(self._before):
            self._document.CurrentController.setActiveSheet(sheets.getByName(self._before))
        sheets.removeByName(self._name)
