"""Excel saves a call as a link to the add-in's path, which Calc cannot follow."""

import contextlib
import re
from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from xlreliab.functions import all_functions
from xlreliab.hosts.formula_tokens import Token, called, tokens
from xlreliab.hosts.packages import NOT_A_WORKBOOK, read_parts

_ADD_IN = re.compile(r"(?i)(?:^|[\\/\[])xlreliab[^\\/]*\.xlam\]?$")


def function_names() -> frozenset[str]:
    return frozenset(function.name for function in all_functions())


class Unlinker:
    """Gives our functions their bare names, in the formulas of one workbook."""

    def __init__(self, foreign: Collection[str] = ()) -> None:
        self._names, self._foreign = function_names(), foreign

    @classmethod
    def for_file(cls, path: Path) -> "Unlinker":
        """Another add-in may have a function of the same name, so follow each link to its file."""
        with contextlib.suppress(OSError, *NOT_A_WORKBOOK):
            return cls(_foreign_links(read_parts(path)))
        return cls()

    def unlinked(self, formula: str) -> str:
        return "".join(f"{called(t)}(" if self._is_ours(t) else t[0] for t in tokens(formula))

    def _is_ours(self, token: Token) -> bool:
        if called(token) not in self._names or token["prefix"].lower() not in ("", "_xludf."):
            return False
        book = token["quoted_book"] or token["book"]
        if book and re.fullmatch(r"\[\d+\]", book):
            return book not in self._foreign
        return book is None or bool(_ADD_IN.search(book))


def _foreign_links(parts: dict[str, bytes]) -> set[str]:
    workbook = ElementTree.fromstring(parts["xl/workbook.xml"])
    targets = _targets(parts["xl/_rels/workbook.xml.rels"])
    links = set()
    for number, reference in enumerate(workbook.iterfind(".//{*}externalReference"), 1):
        part = targets[next(iter(reference.attrib.values()))].rpartition("/")[2]
        files = _targets(parts.get(f"xl/externalLinks/_rels/{part}.rels", b"<none/>"))
        if not any(_ADD_IN.search(unquote(file)) for file in files.values()):
            links.add(f"[{number}]")
    return links


def _targets(relationships: bytes) -> dict[str, str]:
    return {r.attrib["Id"]: r.attrib["Target"] for r in ElementTree.fromstring(relationships)}
