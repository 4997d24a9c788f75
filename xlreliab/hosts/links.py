"""Excel saves a call as a link to the add-in's path, which Calc cannot follow."""

import re
from collections.abc import Callable, Collection
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from xlreliab.functions import all_functions
from xlreliab.hosts.packages import read_parts, zipped

_ADD_IN = re.compile(r"(?i)(?:^|[\\/\[])xlreliab[^\\/]*\.xlam\]?$")
_FORMULA = re.compile(
    r"(<((?:\w+:)?(?:f|formula[12]?|definedName|calculatedColumnFormula))(?:\s[^<>]*)?(?<!/)>)"
    r"([^<]*)(?=</\2>)"
)
_TEXT_OR_CALL = re.compile(
    r'"(?:[^"]|"")*"'
    r"|(?:(?:'(?P<quoted>(?:[^']|'')*)'|(?P<bare>\[\d+\]|(?<![\w.])[\w.]+\.xlam))!|_xludf\.)"
    r"(?P<name>\w+)(?=\()"
    r"|'(?:[^']|'')*'"
)


def function_names() -> frozenset[str]:
    return frozenset(function.name for function in all_functions())


def unlink_formula(formula: str, names: Collection[str], links: Collection[str] = ()) -> str:
    """The formula with bare names for our functions. `links` are our numbers, such as `[1]`."""

    def bare(match: re.Match[str]) -> str:
        name, book = match["name"], match["quoted"] or match["bare"]
        ours = book is None or book in links or _ADD_IN.search(book)
        return name.upper() if name and ours and name.upper() in names else match[0]

    return _TEXT_OR_CALL.sub(bare, formula)


def unlinked_workbook(path: Path) -> bytes:
    parts = read_parts(path)
    names, links = function_names(), _add_in_links(parts)
    for name, data in parts.items():
        if re.fullmatch(r"xl/(workbook|worksheets/[^/]+|tables/[^/]+)\.xml", name):
            parts[name] = _rewrite(data, lambda formula: unlink_formula(formula, names, links))
    return zipped(parts)


def _rewrite(xml: bytes, change: Callable[[str], str]) -> bytes:
    def rewritten(match: re.Match[str]) -> str:
        return match[1] + change(match[3].replace("&quot;", '"').replace("&apos;", "'"))

    return _FORMULA.sub(rewritten, xml.decode()).encode()


def _add_in_links(parts: dict[str, bytes]) -> set[str]:
    """Another add-in may have a function of the same name, so follow each link to its file."""
    references = ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(
        ".//{*}externalReference"
    )
    targets = _targets(parts["xl/_rels/workbook.xml.rels"])
    links = set()
    for number, reference in enumerate(references, 1):
        part = targets[next(iter(reference.attrib.values()))].rpartition("/")[2]
        files = _targets(parts.get(f"xl/externalLinks/_rels/{part}.rels", b"<none/>"))
        if any(_ADD_IN.search(unquote(file)) for file in files.values()):
            links.add(f"[{number}]")
    return links


def _targets(relationships: bytes) -> dict[str, str]:
    return {r.attrib["Id"]: r.attrib["Target"] for r in ElementTree.fromstring(relationships)}
