"""The Reliability menu: reads the selection, asks the worker what to do, and does it."""

from typing import Any

import uno
import unohelper
from com.sun.star.awt import MessageBoxButtons, MessageBoxResults
from com.sun.star.beans import PropertyValue
from com.sun.star.task import XJobExecutor

from .client import WorkerError
from .drawing import draw_sheet
from .selection import formula_cells, selected_areas
from .wire import CONFIG, ask

SERVICE = "org.xlreliab.Menu"


class Menu(unohelper.Base, XJobExecutor):
    """The target of URLs such as `service:org.xlreliab.Menu?explain`."""

    def __init__(self, context: Any) -> None:
        self._context = context

    def trigger(self, command: str) -> None:
        self._desktop = self._service("com.sun.star.frame.Desktop")
        self._document = self._desktop.getCurrentComponent()
        self._russian = self._interface_language().startswith("ru")
        try:
            if command == "repair":
                self._repair()
            elif command == "check":
                self._check()
            else:
                self._run(command, selected_areas(self._document))
        except WorkerError as failure:
            self.message(failure.args[self._russian])
        except Exception as error:  # LibreOffice would drop it without a word
            self.message(CONFIG["failed"][self._russian] + str(getattr(error, "Message", error)))

    def message(self, text: str) -> None:
        self._box("INFOBOX", MessageBoxButtons.BUTTONS_OK, text)

    def offer(self, question: str, path: str) -> None:
        if (
            self._box("QUERYBOX", MessageBoxButtons.BUTTONS_YES_NO, question)
            == MessageBoxResults.YES
        ):
            self.template(path)

    def template(self, path: str) -> None:
        as_copy = PropertyValue(Name="AsTemplate", Value=True)
        self._desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_blank", 0, (as_copy,))

    def browse(self, path: str) -> None:
        shell = self._service("com.sun.star.system.SystemShellExecute")
        shell.execute(uno.systemPathToFileUrl(path), "", 0)

    def _ask(self, command: str, subject: Any) -> Any:
        steps = ask("command", [command, "ru" if self._russian else "en", subject])
        if not isinstance(steps, list):
            raise RuntimeError("xlreliab doctor")
        return steps

    def _run(self, command: str, subject: Any = None) -> None:
        steps = self._ask(command, subject)
        if steps and steps[0][0] == "sheet":
            draw_sheet(self._context, self._document, steps)
        else:
            for name, *args in steps:
                getattr(self, name)(*args)

    def _check(self) -> None:
        """Exporting a copy leaves the workbook's name, its file and its unsaved state alone."""
        [[copy]] = self._ask("place_for_copy", None)
        as_xlsx = PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML")
        self._document.storeToURL(uno.systemPathToFileUrl(copy), (as_xlsx,))
        self._run("check", copy)

    def _repair(self) -> None:
        cells = list(formula_cells(self._document))
        formulas = [formula for _, formula, _ in cells]
        url = self._document.URL
        path = uno.fileUrlToSystemPath(url) if url.startswith("file:") else ""
        mended = self._ask("unlink", [formulas, path])
        changed = refused = 0
        for (place, old, is_array), (new,) in zip(cells, mended):  # noqa: B905 - Calc's older Python
            if new != old:
                (place.setArrayFormula if is_array else place.setFormula)(new)
                # On a protected sheet Calc ignores a new array formula without a word.
                if is_array and place.getCellByPosition(0, 0).Formula == f"{{{old}}}":
                    refused += 1
                else:
                    changed += 1
        self._document.calculateAll()
        self._run(f"repaired:{changed}:{refused}")

    def _box(self, sort: str, buttons: int, text: str) -> Any:
        window = self._document.CurrentController.Frame.ContainerWindow
        box_type = uno.Enum("com.sun.star.awt.MessageBoxType", sort)
        title = CONFIG["title"][self._russian]
        return window.Toolkit.createMessageBox(window, box_type, buttons, title, text).execute()

    def _service(self, name: str) -> Any:
        return self._context.ServiceManager.createInstanceWithContext(name, self._context)

    def _interface_language(self) -> str:
        node = PropertyValue(Name="nodepath", Value="/org.openoffice.Setup/L10N")
        settings = self._service("com.sun.star.configuration.ConfigurationProvider")
        access = "com.sun.star.configuration.ConfigurationAccess"
        return str(settings.createInstanceWithArguments(access, (node,)).getByName("ooLocale"))
