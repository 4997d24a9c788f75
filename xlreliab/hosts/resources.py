"""Files that ship with the package: the VBA and the template workbooks."""

import html
import re
import zipfile
from pathlib import Path

from xlreliab.cells.words import nearest
from xlreliab.core.text import Text
from xlreliab.hosts.faults import HostError

_PACKAGE = Path(__file__).parent.parent
# After the schemes. An order by name would be none at all in a menu of titles.
_BY_JOB = (
    *("system-test-plan", "redundancy"),
    *("exponential", "life-data", "accelerated-test", "observation-plan"),
    *("single-plan", "sequential-pass-fail", "sequential-time", "combined-plans"),
    *("growth", "warranty", "spares", "self-test"),
)


def shipped(folder: str) -> Path:
    """A wheel has these folders inside the package, and a checkout beside it."""
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder


def template_names() -> list[str]:
    names = (path.stem for path in (shipped("workbook_templates") / "en").glob("[a-z]*.xlsx"))
    return sorted(names, key=lambda name: (_BY_JOB.index(name) if name in _BY_JOB else -1, name))


def template_path(name: str, language: str) -> Path:
    names = template_names()
    if name not in names:
        guess = nearest(name, names)
        en, ru = (f"did you mean {guess}? ", f"может быть, {guess}? ") if guess else ("", "")
        raise HostError(
            Text(f"there is no template {name!r}", f"шаблона {name!r} нет"),
            Text(f"{en}`xlreliab new` lists them", f"{ru}`xlreliab new` выводит их список"),
        )
    return shipped("workbook_templates") / language / f"{name}.xlsx"


def template_title(name: str) -> Text:
    return Text(*(_title(template_path(name, language)) for language in ("en", "ru")))


def _title(path: Path) -> str:
    with zipfile.ZipFile(path) as workbook:
        found = re.search("<dc:title>(.+?)</dc:title>", workbook.read("docProps/core.xml").decode())
    return html.unescape(found[1]) if found else path.stem
