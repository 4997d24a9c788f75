"""Builds xlreliab.xlam without Excel, on the empty add-in that xlwings ships."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB

from xlreliab import __version__
from xlreliab.cells.registry import Function
from xlreliab.core.text import Text
from xlreliab.functions import all_functions
from xlreliab.hosts import commands, resources
from xlreliab.hosts.excel import generated_vba
from xlreliab.hosts.excel.ribbon import ribbon_xml
from xlreliab.hosts.excel.runtime import Runtime, installed_runtime, other_xlwings, xlwings_file
from xlreliab.hosts.packages import read_parts, zipped

_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"
_PROPERTIES = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><cp:coreProperties '
    'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>xlreliab</dc:title>'
    f"<dc:description>Reliability statistics, {__version__}</dc:description></cp:coreProperties>"
)


def build_xlam(language: str = "en", runtime: Runtime | None = None) -> bytes:
    functions = all_functions()
    parts = _with_modules(_modules(functions, runtime or installed_runtime(), language))
    workbook = _with_help(parts["xl/workbook.xml"].decode(), functions, language)
    return zipped(
        {
            **parts,
            "xl/workbook.xml": workbook,
            "xl/vbaProject.bin": _without_gap(parts["xl/vbaProject.bin"]),
            # xlwings' file declares a ribbon of the later schema; ours, like its own, is of 2006.
            "_rels/.rels": parts["_rels/.rels"].replace(
                b"/2007/relationships/ui/", b"/2006/relationships/ui/"
            ),
            "customUI/customUI.xml": ribbon_xml(language),
            "docProps/core.xml": _PROPERTIES,
        }
    )


def _modules(functions: Sequence[Function], runtime: Runtime, language: str) -> dict[str, str]:
    written = sorted(p for p in resources.shipped("vba").iterdir() if p.suffix in (".bas", ".cls"))
    return {
        **{path.stem: path.read_text(encoding="ascii") for path in written},
        "xlwings": generated_vba.xlwings_library(),
        "Installation": generated_vba.settings(functions, runtime, language),
        "Descriptions": generated_vba.descriptions(functions, language),
        "Wrappers": generated_vba.wrappers(functions),
    }


def _with_modules(modules: dict[str, str]) -> dict[str, bytes]:
    with (
        tempfile.TemporaryDirectory() as folder,
        ExcelFile(xlwings_file("quickstart_addin_ribbon.xlam")) as add_in,
    ):
        project, present = add_in.vba_project(), add_in.module_names()
        for name in present:
            if name not in modules and not name.startswith("Sheet"):
                project.delete_module(name)
        for name, source in modules.items():
            if not source.isascii():  # it would silently turn into question marks
                raise ValueError(f"the VBA module {name} is not ASCII")
            write = add_in.set_module if name in present else project.add_module
            write(name, source.replace("\n", "\r\n"))
        path = Path(folder, generated_vba.FILE_NAME)
        add_in.save(path)
        return read_parts(path)


def _without_gap(project: bytes) -> bytes:
    """Our modules' windows are listed after a blank line, which MS-OVBA 2.3.1 does not allow."""
    container = CFB.from_bytes(project)
    head, title, windows = container.get_stream("PROJECT").partition(b"[Workspace]")
    container.write_stream("PROJECT", head + title + re.sub(rb"(\r\n)+", b"\r\n", windows))
    return bytes(container.to_bytes())


def _with_help(workbook: str, functions: Sequence[Function], language: str) -> str:
    """The Function Wizard's category and argument help, which Excel keeps in workbook.xml."""
    category = (
        f'<functionGroups builtInGroupCount="{generated_vba.BUILT_IN_CATEGORIES}">'
        f"<functionGroup name={quoteattr(commands.TITLE.say(language))}/></functionGroups>"
    )
    names = "".join(_argument_help(function, language) for function in functions)
    extension = (
        f'<ext uri="{{8193D73E-4604-4355-AFF4-8A2333D13BE4}}" xmlns:x14="{_X14}">'
        f"<x14:definedNames>{names}</x14:definedNames></ext>"
    )
    if "</sheets>" not in workbook or "<extLst>" not in workbook:
        raise other_xlwings(Text("ships another add-in", "содержит другую заготовку надстройки"))
    workbook = re.sub(r"<mc:AlternateContent.*?</mc:AlternateContent>", "", workbook)
    workbook = workbook.replace("</sheets>", f"</sheets>{category}")
    # Excel writes x14:definedNames before x14:workbookPr, and is strict about order elsewhere.
    return workbook.replace("<extLst>", f"<extLst>{extension}")


def _argument_help(function: Function, language: str) -> str:
    descriptions = "".join(
        f'<x14:argumentDescription index="{index}">{escape(arg.help.say(language))}'
        "</x14:argumentDescription>"
        for index, arg in enumerate(function.args)
    )
    return (
        f'<x14:definedName name="{function.name}">'
        f'<x14:argumentDescriptions count="{len(function.args)}">{descriptions}'
        "</x14:argumentDescriptions></x14:definedName>"
    )
