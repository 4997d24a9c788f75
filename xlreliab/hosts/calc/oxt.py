"""Builds xlreliab.oxt from the registry."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from xml.sax.saxutils import escape

from xlreliab import __version__
from xlreliab.cells.registry import Function
from xlreliab.core.text import Text
from xlreliab.functions import all_functions
from xlreliab.hosts import commands, resources
from xlreliab.hosts.packages import zipped

IDENTIFIER = "org.xlreliab"
FILE_NAME = "xlreliab.oxt"
CONFIG_PART = "pythonpath/xlreliab_calc/config.json"

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MEDIA_TYPES = {
    "types.idl": "uno-typelibrary;type=RDB",  # Calc reads IDL source too, so no SDK is needed
    "component.py": "uno-component;type=Python",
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
        "Addons.xcu": _menu(),
        CONFIG_PART: _config(functions, python),
    }
    for source in sorted(Path(__file__).with_name("extension").glob("*.py")):
        folder = "" if source.name in _MEDIA_TYPES else "pythonpath/xlreliab_calc/"
        parts[folder + source.name] = source.read_text(encoding="utf-8")
    return parts


def _config(functions: list[Function], python: str) -> str:
    described = {
        f.name: {"help": f.help, "args": [(arg.name, arg.help) for arg in f.args]}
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


def _idl(functions: list[Function]) -> str:
    table = "sequence< sequence< any > >"  # any function may answer a range with a table
    methods = "".join(
        f"  {table} {f.name}({', '.join(f'[in] any a{i}' for i in range(len(f.args)))});\n"
        for f in functions
    )
    interface = f"interface XFunctions : com::sun::star::uno::XInterface {{\n{methods}}};"
    return f"module org {{ module xlreliab {{\n{interface}\n}}; }};\n"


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
    items = [_item(command.label, command.name) for command in commands.COMMANDS]
    other = _submenu(commands.OTHER_LANGUAGE, _templates("template-other"))
    templates = _submenu(commands.TEMPLATES, [*_templates("template"), other])
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        'oor:name="Addons" oor:package="org.openoffice.Office">'
        '<node oor:name="AddonUI"><node oor:name="OfficeMenuBar">'
        f'<node oor:name="{IDENTIFIER}" oor:op="replace">'
        f"{_submenu(commands.TITLE, [templates, *items])}"
        "</node></node></node></oor:component-data>"
    )


def _templates(command: str) -> list[str]:
    items = {
        name: _item(resources.template_title(name), f"{command}:{name}")
        for name in resources.template_names()
    }
    schemes = [item for name, item in items.items() if resources.is_scheme(name)]
    others = [item for name, item in items.items() if not resources.is_scheme(name)]
    return [_submenu(commands.SCHEMES, schemes), *others]


def _item(label: Text, command: str) -> str:
    url = _property("URL", f"service:org.xlreliab.Menu?{command}")
    return _titled(label) + url + _property("Target", "_self")


def _submenu(label: Text, items: Iterable[str]) -> str:
    nodes = "".join(
        f'<node oor:name="m{number:02}" oor:op="replace">{item}</node>'
        for number, item in enumerate(items)
    )
    return f'{_titled(label)}<node oor:name="Submenu">{nodes}</node>'


def _titled(label: Text) -> str:
    return (
        f'<prop oor:name="Title"><value xml:lang="en-US">{escape(label.en)}</value>'
        f'<value xml:lang="ru">{escape(label.ru)}</value></prop>'
    ) + _property("Context", "com.sun.star.sheet.SpreadsheetDocument")


def _property(name: str, value: str) -> str:
    return f'<prop oor:name="{name}"><value>{escape(value)}</value></prop>'
