"""Excel saves a call as a link to the add-in's path, which Calc cannot follow."""

import contextlib
import functools
import re
from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from xlreliab.cells.words import nearest
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.functions import all_functions, find
from xlreliab.hosts.formula_tokens import Token, called, tokens
from xlreliab.hosts.packages import NOT_A_WORKBOOK, read_parts

_ADD_IN = re.compile(r"(?i)(?:^|[\\/\[])xlreliab[^\\/]*\.xlam\]?$")
_MAYBE_LINKED = re.compile(r"[!.]\w+\(|[a-z]\w*\(")
# Calc writes the name of its service where it has no shorter one for a function.
_SERVICE = re.compile(r"(?i)org\.xlreliab\.[\w.]*")
_OUR_PREFIX = re.compile(rf"{_SERVICE.pattern}|_xludf\.|")


@functools.cache
def function_names() -> frozenset[str]:
    return frozenset(function.name for function in all_functions())


def mistyped_name(formula: str) -> Text | None:
    """What to tell the author of a call whose name is nearly one of ours."""
    names = function_names()
    for name in map(called, tokens(formula)):
        if name not in ("", "LOWER", "UPPER", *names) and nearest(name, names, 0.8):
            try:
                find(name)
            except InputError as error:
                return error.cause
    return None


class Unlinker:
    """Gives our functions their bare names, in the formulas of one workbook."""

    def __init__(self, foreign: Collection[str] = ()) -> None:
        self._names, self._foreign = function_names(), foreign

    @classmethod
    def for_file(cls, path: Path) -> "Unlinker":
        """Another add-in may have a function of the same name, so follow each link to its file."""
        with contextlib.suppress(OSError, *NOT_A_WORKBOOK):
            return cls.for_parts(read_parts(path))
        return cls()

    @classmethod
    def for_parts(cls, parts: dict[str, bytes]) -> "Unlinker":
        return cls(_foreign_links(parts))

    def unlinked(self, formula: str) -> str:
        if not _MAYBE_LINKED.search(formula):
            return formula
        return "".join(f"{called(t)}(" if self._is_ours(t) else t[0] for t in tokens(formula))

    def mended(self, formula: str) -> str:
        """For an open workbook, where a call by the service's name already works."""
        calls = filter(self._is_ours, tokens(formula))
        is_sound = all(_SERVICE.fullmatch(call["prefix"]) for call in calls)
        return formula if is_sound else self.unlinked(formula)

    def _is_ours(self, token: Token) -> bool:
        if called(token) not in self._names or not _OUR_PREFIX.fullmatch(token["prefix"]):
            return False
        book = token["quoted_book"] or token["book"]
        if book and re.fullmatch(r"\[\d+\]", book):
            return book not in self._foreign
        return book is None or bool(_ADD_IN.search(book))


def _foreign_links(parts: dict[str, bytes]) -> set[str]:
    workbook = ElementTree.fromstring(parts["xl/workbook.xml"])
    targets = link_targets(parts["xl/_rels/workbook.xml.rels"])
    links = set()
    for number, reference in enumerate(workbook.iterfind(".//{*}externalReference"), 1):
        part = targets[next(iter(reference.attrib.values()))].rpartition("/")[2]
        files = link_targets(parts.get(f"xl/externalLinks/_rels/{part}.rels", b"<none/>"))
        if not any(_ADD_IN.search(unquote(file)) for file in files.values()):
            links.add(f"[{number}]")
    return links


def link_targets(relationships: bytes) -> dict[str, str]:
    return {r.attrib["Id"]: r.attrib["Target"] for r in ElementTree.fromstring(relationships)}
