"""Builds xlreliab.oxt from the registry."""

import json
import sys
from pathlib import Path
from xml.sax.saxutils import escape

from xlreliab import __version__
from xlreliab.cells.registry import Function
from xlreliab.core.text import Text
from xlreliab.functions import all_functions
from xlreliab.hosts import commands
from xlreliab.hosts.calc import wizard
from xlreliab.hosts.commands import Entry
from xlreliab.hosts.packages import zipped

IDENTIFIER = "org.xlreliab"
FILE_NAME = "xlreliab.oxt"
CONFIG_PART = "pythonpath/xlreliab_calc/config.json"

_MENU_SERVICE = "org.xlreliab.Menu"
_COMPONENT = "component.py"
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MEDIA_TYPES = {
    "types.idl": "uno-typelibrary;type=RDB",  # Calc reads IDL source too, so no SDK is needed
    "services.xml": "uno-components",
    "Addons.xcu": "configuration-data",
    "CalcAddIns.xcu": "configuration-data",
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
        "types.idl": wizard.interface(functions),
        "services.xml": _services(),
        "Addons.xcu": _settings("Addons", _menu()),
        "CalcAddIns.xcu": _settings("CalcAddIns", wizard.descriptions(functions)),
        CONFIG_PART: _config(functions, python),
    }
    for source in sorted(Path(__file__).with_name("extension").glob("*.py")):
        folder = "" if source.name == _COMPONENT else "pythonpath/xlreliab_calc/"
        parts[folder + source.name] = source.read_text(encoding="utf-8")
    return parts


def _config(functions: list[Function], python: str) -> str:
    return json.dumps(
        {
            "worker": worker_command(python),
            "title": commands.TITLE,
            "failed": commands.FAILED,
            "room": commands.ROOM_TO_GROW,
            "gives_table": {
                function.name: wizard.may_give_table(function) for function in functions
            },
        }
    )


def _services() -> str:
    """Listed here, they are registered without running Python, which could fail and leave none."""
    implementations = "".join(
        f'<implementation name="{name}"><service name="{name}"/></implementation>'
        for name in (wizard.SERVICE, _MENU_SERVICE)
    )
    return (
        f'{_XML}<components xmlns="http://openoffice.org/2010/uno-components">'
        f'<component loader="com.sun.star.loader.Python" uri="./{_COMPONENT}">'
        f"{implementations}</component></components>"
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


def _settings(name: str, nodes: str) -> str:
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:name="{name}" oor:package="org.openoffice.Office">{nodes}</oor:component-data>'
    )


def _menu() -> str:
    entries = [Entry(commands.TEMPLATES, commands.template_menu())]
    entries += [Entry(command.label, command.name) for command in commands.COMMANDS]
    menu = wizard.node(IDENTIFIER, _entry(Entry(commands.TITLE, entries)))
    return f'<node oor:name="AddonUI"><node oor:name="OfficeMenuBar">{menu}</node></node>'


def _entry(entry: Entry) -> str:
    if isinstance(entry.target, str):
        url = _property("URL", f"service:{_MENU_SERVICE}?{entry.target}")
        return _titled(entry.label) + url + _property("Target", "_self")
    nodes = "".join(
        wizard.node(f"m{number:02}", _entry(inner)) for number, inner in enumerate(entry.target)
    )
    return f'{_titled(entry.label)}<node oor:name="Submenu">{nodes}</node>'


def _titled(label: Text) -> str:
    context = _property("Context", "com.sun.star.sheet.SpreadsheetDocument")
    return wizard.localized("Title", label) + context


def _property(name: str, value: str) -> str:
    return f'<prop oor:name="{name}"><value>{escape(value)}</value></prop>'
