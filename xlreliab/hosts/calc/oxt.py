"""Builds xlreliab.oxt from the registry."""

import json
import sys
from pathlib import Path
from xml.sax.saxutils import escape

from xlreliab import __version__
from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Function
from xlreliab.core.text import Text
from xlreliab.functions import all_functions
from xlreliab.hosts import commands
from xlreliab.hosts.commands import Entry
from xlreliab.hosts.packages import zipped

IDENTIFIER = "org.xlreliab"
FILE_NAME = "xlreliab.oxt"
CONFIG_PART = "pythonpath/xlreliab_calc/config.json"

_COMPONENT = "component.py"
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_TABLE = "sequence< sequence< any > >"
_MEDIA_TYPES = {
    "types.idl": "uno-typelibrary;type=RDB",  # Calc reads IDL source too, so no SDK is needed
    "services.xml": "uno-components",
    "Addons.xcu": "configuration-data",
}


def worker_command(python: str) -> list[str]:
    """-E and -P keep LibreOffice's settings and the current folder off the worker's path."""
    return [python, "-E", "-P", "-m", "xlreliab.hosts.calc.worker"]


def build_oxt(python: str = sys.executable) -> bytes:
    return zipped(oxt_parts(python))


def oxt_parts(python: str) -> dict[str, str]:
    functions = all_functions()
    parts = {
        "description.xml": _description(),
        "META-INF/manifest.xml": _manifest(),
        "types.idl": _idl(functions),
        "services.xml": _services(),
        "Addons.xcu": _menu(),
        CONFIG_PART: _config(functions, python),
    }
    for source in sorted(Path(__file__).with_name("extension").glob("*.py")):
        folder = "" if source.name == _COMPONENT else "pythonpath/xlreliab_calc/"
        parts[folder + source.name] = source.read_text(encoding="utf-8")
    return parts


def _config(functions: list[Function], python: str) -> str:
    described = {
        f.name: {
            "table": _may_give_table(f),
            "help": f.help,
            "args": [(arg.name, arg.help) for arg in f.args],
        }
        for f in functions
    }
    return json.dumps(
        {
            "worker": worker_command(python),
            "title": commands.TITLE,
            "failed": commands.FAILED,
            "room": commands.ROOM_TO_GROW,
            "functions": described,
        }
    )


def _may_give_table(function: Function) -> bool:
    """Calc fixes the type of a result, and a number may be given as a range."""
    return function.returns != "value" or any(isinstance(a.kind, Number) for a in function.args)


def _idl_method(function: Function) -> str:
    parameters = ", ".join(f"[in] any a{i}" for i in range(len(function.args)))
    return f"  {_TABLE if _may_give_table(function) else 'any'} {function.name}({parameters});\n"


def _idl(functions: list[Function]) -> str:
    methods = "".join(map(_idl_method, functions))
    interface = f"interface XFunctions : com::sun::star::uno::XInterface {{\n{methods}}};"
    return f"module org {{ module xlreliab {{\n{interface}\n}}; }};\n"


def _services() -> str:
    """Listed here, they are registered without running Python, which could fail and leave none."""
    return (
        f'{_XML}<components xmlns="http://openoffice.org/2010/uno-components">'
        f'<component loader="com.sun.star.loader.Python" uri="./{_COMPONENT}">'
        '<implementation name="org.xlreliab.Functions"><service name="org.xlreliab.Functions"/>'
        '<service name="com.sun.star.sheet.AddIn"/></implementation>'
        '<implementation name="org.xlreliab.Menu"><service name="org.xlreliab.Menu"/>'
        "</implementation></component></components>"
    )


def _description() -> str:
    return (
        f'{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{IDENTIFIER}"/><version value="{__version__}"/>'
        '<display-name><name lang="en">xlreliab</name></display-name></description>'
    )


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{part}" '
        f'manifest:media-type="application/vnd.sun.star.{media_type}"/>'
        for part, media_type in _MEDIA_TYPES.items()
    )
    namespace = 'xmlns:manifest="http://openoffice.org/2001/manifest"'
    return f"{_XML}<manifest:manifest {namespace}>{entries}</manifest:manifest>"


def _menu() -> str:
    entries = [Entry(commands.TEMPLATES, commands.template_menu())]
    entries += [Entry(command.label, command.name) for command in commands.COMMANDS]
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        'oor:name="Addons" oor:package="org.openoffice.Office">'
        '<node oor:name="AddonUI"><node oor:name="OfficeMenuBar">'
        f'<node oor:name="{IDENTIFIER}" oor:op="replace">'
        f"{_entry(Entry(commands.TITLE, entries))}"
        "</node></node></node></oor:component-data>"
    )


def _entry(entry: Entry) -> str:
    if isinstance(entry.target, str):
        url = _property("URL", f"service:org.xlreliab.Menu?{entry.target}")
        return _titled(entry.label) + url + _property("Target", "_self")
    nodes = "".join(
        f'<node oor:name="m{number:02}" oor:op="replace">{_entry(inner)}</node>'
        for number, inner in enumerate(entry.target)
    )
    return f'{_titled(entry.label)}<node oor:name="Submenu">{nodes}</node>'


def _titled(label: Text) -> str:
    return (
        f'<prop oor:name="Title"><value xml:lang="en-US">{escape(label.en)}</value>'
        f'<value xml:lang="ru">{escape(label.ru)}</value></prop>'
    ) + _property("Context", "com.sun.star.sheet.SpreadsheetDocument")


def _property(name: str, value: str) -> str:
    return f'<prop oor:name="{name}"><value>{escape(value)}</value></prop>'
