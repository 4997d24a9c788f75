"""Runs the VBA taken out of the built add-in, in pyOpenVBA's model of Excel."""

import functools
import re

from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._model import Application
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import MISSING, VBAErrorValue

from tests.hosts.excel.com import ERROR_BASE, Python, to_python, xlwings_server
from tests.hosts.excel.recorder import Recorder
from xlreliab import CellError
from xlreliab.cells.com import ERROR_NUMBERS
from xlreliab.hosts.excel.runtime import Runtime
from xlreliab.hosts.excel.xlam import build_xlam

_HOME = r"C:\Users\Иван Петров"
RUNTIME = Runtime(
    rf"{_HOME}\py~1\Scripts\pythonw.exe", rf"{_HOME}\py~1", rf"{_HOME}\py~1\starter.py", _HOME
)
_CODES = {ERROR_BASE + number: code for code, number in ERROR_NUMBERS.items()}
_DLL = """
Public Const XLPyDLLName As String = "xlwings64.dll"
Public server As Object, loadFails As Boolean, startFails As Boolean
Public commandLines As String, loaded As String, starts As Long, stops As Long
Public Sub Attach(python)
    Set server = python
End Sub
Public Sub Fail(inLoading, inStarting)
    loadFails = inLoading
    startFails = inStarting
End Sub
Public Function LoadLibrary(ByVal fileName As String) As Long
    loaded = fileName
    If Not loadFails Then LoadLibrary = 1
End Function
Public Function XLPyDLLActivateAuto(ByRef result, ByVal config As String, ByVal mode) As Long
    If mode = -1 Then stops = stops + 1 Else starts = starts + 1
    If InStr(commandLines, config) = 0 Then commandLines = commandLines & config
    If startFails Then
        result = "Python process exited"
        XLPyDLLActivateAuto = 1
    Else
        Set result = server
    End If
End Function
"""


def _add_property(name):
    """A property of Application that pyOpenVBA leaves out."""
    Application._vba_members[name.lower()] = MemberSpec(
        name,
        "property",
        getter=lambda application: application.unmodelled[name],
        setter=lambda application, value: application.unmodelled.update({name: value}),
    )


for _name in ("ReferenceStyle", "EnableCancelKey", "AutoCorrect", "ProtectedViewWindows"):
    _add_property(_name)


@functools.cache
def add_in(language="en"):
    return build_xlam(language, RUNTIME)


@functools.cache
def modules(language="en"):
    """The add-in's modules, as another tool than the one that wrote them reads them."""
    macros = VBA_Parser("xlreliab.xlam", data=add_in(language)).extract_macros()
    return {name.rpartition(".")[0]: source for _, _, name, source in macros}


def runnable(source):
    return re.sub(r"(?m)^Attribute .*\n", "", source)


class Excel:
    """The DLL's two functions are stood in for; on Windows the object that they give is real."""

    def __init__(self, language="en", replaced=None):
        xlwings_server()
        self.app = ExcelApplication()
        self.app.add_workbook()
        corrections = Recorder("AutoCorrect")
        corrections.settings["AutoFillFormulasInLists"] = True
        self.settings = self.app.application.unmodelled = {
            "ReferenceStyle": 1,
            "AutoCorrect": corrections,
            "ProtectedViewWindows": Recorder("ProtectedViewWindows"),
        }
        for name, source in (modules(language) | (replaced or {})).items():
            if name not in ("xlwings", "ThisWorkbook") and not name.startswith("Sheet"):
                self.app.add_module(runnable(source), name=name)
        self.app.add_module(_DLL, name="xlwings")
        self.app.run("Attach", Python())
        self._macros = 0

    def macro(self, body, *args):
        self._macros += 1
        name = f"Macro{self._macros}"
        parameters = ", ".join(f"a{n}" for n in range(len(args)))
        source = f"Function {name}({parameters})\n{body.replace('Result', name)}\nEnd Function\n"
        self.app.add_module(source, name=f"Module{self._macros}")
        return self.app.interpreter.run(name, list(args))

    def put(self, column, rows, top=1):
        """Write rows from the given column on, and return them as a Range."""
        sheet = self.app.workbook.vba_get("Worksheets", [1])
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if isinstance(value, CellError):
                    value = VBAErrorValue(ERROR_NUMBERS[value.code])
                elif isinstance(value, str) and value:
                    value = f"'{value}"
                elif isinstance(value, int):
                    value = float(value)
                if value not in (None, ""):
                    sheet.vba_get("Cells", [top + r, column + c]).vba_set("Value", value)
        return sheet.vba_get("Cells", [top, column]).vba_get("Resize", [len(rows), len(rows[0])])

    def call(self, name, *args):
        """A wrapper's result. A list is a range, and None is an omitted argument."""
        given, column = [], 1
        self.macro("Worksheets(1).Cells.ClearContents")
        for arg in args:
            if isinstance(arg, list):
                given.append(self.put(column, arg))
                column += len(arg[0])
            else:
                given.append(MISSING if arg is None else float(arg) if type(arg) is int else arg)
        return as_cells(self.app.interpreter.run(name, given))


def as_cells(value):
    """A VBA value as rows of cells."""
    plain = to_python(value)
    rows = plain if isinstance(plain, tuple) else (plain,)
    rows = rows if isinstance(rows[0], tuple) else (rows,)
    return [[CellError(_CODES[c]) if c in _CODES else c for c in row] for row in rows]
