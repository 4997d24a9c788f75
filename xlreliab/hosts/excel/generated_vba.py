"""The VBA modules that follow from the registry and from this installation."""

import re
import unicodedata
from collections.abc import Sequence

from xlreliab.cells.com import first_optional, vba_name
from xlreliab.cells.registry import Function
from xlreliab.core.text import Text
from xlreliab.hosts import commands
from xlreliab.hosts.excel.runtime import Runtime, library_name, other_xlwings, stock_vba

FILE_NAME = "xlreliab.xlam"
BUILT_IN_CATEGORIES = 19  # ours is the next one

_PIECE = 100  # a line of VBA holds 1,023 characters, and an escaped letter takes five
_SIGNS = {"§": "cl. ", "–": "-", "—": "-", "−": "-", "×": "x", "·": "*", "≤": "<=", "≥": ">="}
_SIGNS |= {"λ": "lambda", "Б": "B", "В": "V", "’": "'", "²": "^2"}
_TEXTS = {
    "TitleText": commands.TITLE,
    "FailedText": commands.FAILED,
    "ErrorText": Text("error", "ошибка"),
    "NoPythonText": Text(
        "xlreliab cannot start Python, so its formulas show #VALUE!. Close Excel, run "
        "`xlreliab doctor` in a command prompt, and then `xlreliab install`.",
        "xlreliab не может запустить Python, поэтому его формулы дают #ЗНАЧ!. Закройте Excel, "
        "выполните в командной строке `xlreliab doctor`, затем `xlreliab install`.",
    ),
    "TooLongText": Text(
        "the formula is too long for this Excel. Put its parts in cells, or shorten the "
        "sheet's name.",
        "формула слишком длинна для этой версии Excel. Вынесите её части в ячейки или сократите "
        "имя листа.",
    ),
    "NoLibraryText": Text(
        "Python has moved, or xlwings has another version now. This file did not load: ",
        "Python перемещён или изменилась версия xlwings. Не загружается файл: ",
    ),
}


def wrappers(functions: Sequence[Function]) -> str:
    return "Option Explicit\n" + "".join(map(_wrapper, functions))


def settings(functions: Sequence[Function], runtime: Runtime, language: str) -> str:
    texts = {name: text.say(language) for name, text in _TEXTS.items()}
    texts |= {
        "Language": language,
        "PythonCommand": runtime.command,
        "LibraryFolder": runtime.library_folder,
        "FunctionNames": f" {' '.join(function.name for function in functions)} ",
    }
    return (
        "Option Explicit\nOption Private Module\n\n"
        f'Public Const ADD_IN_NAME As String = "{FILE_NAME}"\n'
        f"Public Const ROOM_TO_GROW As Long = {commands.ROOM_TO_GROW}\n"
        + "".join(_text_function(name, text) for name, text in texts.items())
    )


def descriptions(functions: Sequence[Function], language: str) -> str:
    """An attribute can hold only ASCII, so Russian descriptions are set when Excel runs.

    Each has a procedure of its own, since VBA refuses to compile one of over 64 KB.
    """
    described = functions if language != "en" else ()
    calls = "".join(f"    Describe_{function.name}\n" for function in described)
    return (
        "Option Explicit\nOption Private Module\n\n"
        f"Public Sub DescribeFunctions()\n{calls}End Sub\n"
        + "".join(_description(function, language) for function in described)
    )


def xlwings_library() -> str:
    """Of xlwings' own VBA only its licence and its DLL are kept.

    The rest lets an opened workbook choose the interpreter and what it imports.
    """
    stock = stock_vba()
    licence = re.search(r"(?m)^'xlwings is distributed(?:.*\n')*.*", stock)
    activate = re.search(r'XLPyDLLActivateAuto Lib "[^"]+" (\(.*\) As Long)', stock)
    if licence is None or activate is None or activate[1].count(" As ") != 4:
        raise other_xlwings(Text("starts Python in a new way", "запускает Python по-другому"))

    def declared(bits: int) -> str:
        name = library_name(bits)
        return (
            f'    Public Const XLPyDLLName As String = "{name}"\n'
            f'    Public Declare PtrSafe Function XLPyDLLActivateAuto Lib "{name}" {activate[1]}\n'
        )

    return (
        f"{licence[0]}\nOption Explicit\nOption Private Module\n\n"
        f"#If Win64 Then\n{declared(64)}#Else\n{declared(32)}#End If\n"
        'Public Declare PtrSafe Function LoadLibrary Lib "kernel32" Alias "LoadLibraryA" '
        "(ByVal fileName As String) As LongPtr\n"
    )


def _wrapper(function: Function) -> str:
    name, optional = function.name, first_optional(function)
    names = [vba_name(arg.name) for arg in function.args]
    parameters = ", ".join(f"Optional {n}" if i >= optional else n for i, n in enumerate(names))
    values = ", ".join(f"CellValues({n})" for n in names)
    description = _ascii(function.help.en)[:255].replace('"', '""')
    return (
        f"\nPublic Function {name}({parameters})\n"
        f'Attribute {name}.VB_Description = "{description}"\n'
        f'Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{BUILT_IN_CATEGORIES + 1}"\n'
        f'    {name} = CallFunction("{name}", Array({values}))\n'
        "End Function\n"
    )


def _description(function: Function, language: str) -> str:
    return (
        f"\nPrivate Sub Describe_{function.name}()\n    Dim text As String\n"
        + _assignment("text", function.help.say(language))
        + f'    Application.MacroOptions Macro:=ADD_IN_NAME & "!{function.name}", '
        "Description:=text\nEnd Sub\n"
    )


def _text_function(name: str, text: str) -> str:
    return f"\nPublic Function {name}() As String\n{_assignment(name, text)}End Function\n"


def _assignment(variable: str, text: str) -> str:
    pieces = [text[i : i + _PIECE] for i in range(0, len(text), _PIECE)]
    joined = " & _\n        ".join(f'"{_escaped(piece)}"' for piece in pieces)
    return f"    {variable} = Unescaped({joined})\n"


def _escaped(text: str) -> str:
    def units(match: re.Match[str]) -> str:
        digits = match[0].encode("utf-16-be").hex().upper()
        return "".join(f"~{digits[i : i + 4]}" for i in range(0, len(digits), 4))

    return re.sub(r'[^ -}]|"', units, text)


def _ascii(text: str) -> str:
    def spelled(match: re.Match[str]) -> str:
        plain = unicodedata.normalize("NFKD", match[0]).encode("ascii", "ignore").decode()
        name = unicodedata.name(match[0], "")
        return _SIGNS.get(match[0]) or plain or name.rpartition(" ")[2].lower()

    return re.sub(r"[^ -~]", spelled, text)
