"""The workbook check, behind `xlreliab check` and the Check workbook command of both hosts.

It reads a saved .xlsx. A host saves a temporary copy of the open workbook for it.
"""

import math
import re
import time
from collections.abc import Iterator
from pathlib import Path

from xlreliab.cells.values import CellError, wrong_value
from xlreliab.cells.working import ERROR
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.formulas.files import file_content
from xlreliab.formulas.xlsx_files import StoredFormula
from xlreliab.hosts.check.inspection import EXPLAIN, Inspection, Memory
from xlreliab.hosts.check.report import NOT_CHECKED, Remark, Report, merged
from xlreliab.hosts.check.rules import CellFormula
from xlreliab.hosts.check.stored import StoredParser
from xlreliab.hosts.check.workbook import Place, Workbook
from xlreliab.hosts.links import function_names, mistyped_name

__all__ = ["check_workbook"]

_WORD = re.compile(r'"[^"]*"|(\w+)')
_OUT_OF_TIME = Text(
    "the time for the check ran out; save the workbook and run xlreliab check on it",
    "время проверки истекло; сохраните книгу и выполните для неё xlreliab check",
)


def check_workbook(path: Path, seconds: float = math.inf) -> Report:
    """Formulas that are not reached within `seconds` are reported as not checked."""
    deadline = time.monotonic() + seconds
    try:
        return _Check(_open(path), deadline).report()
    except InputError as error:
        error.argument = str(path)
        raise


def _open(path: Path) -> Workbook:
    content = file_content(path)
    if not content.startswith(b"PK\x03\x04") or b"opendocument" in content[:100]:
        raise wrong_value(
            "is not an .xlsx workbook; save it as one, or press Check workbook in the spreadsheet",
            "это не книга .xlsx; сохраните её как .xlsx или нажмите в таблице «Проверить книгу»",
        )
    return Workbook(content)


class _Check:
    def __init__(self, book: Workbook, deadline: float) -> None:
        self._book, self._deadline = book, deadline
        self._functions = function_names()
        self._memory = Memory({}, {})
        self._count = 0
        # Our functions, and the defined names that call them, directly or through other names.
        self._words = set(self._functions - {EXPLAIN})
        for _ in book.names:
            names = {name for (_, name), text in book.names.items() if self._mentions_ours(text)}
            if (words := {w for name in names for w in _words(name)}) <= self._words:
                break
            self._words |= words

    def report(self) -> Report:
        findings = merged(self._all_remarks())
        return Report(self._count, findings)

    def _all_remarks(self) -> Iterator[tuple[Place, Remark]]:
        for sheet in self._book.sheets.values():
            for position, stored in sheet.formulas.items():
                place = Place(sheet.name, *position)
                if self._mentions_ours(stored.text):
                    yield from ((place, remark) for remark in self._remarks(place, stored))
                elif sheet.value(*position) == CellError("#NAME?") and (
                    cause := mistyped_name(stored.text)
                ):
                    self._count += 1
                    yield place, Remark(ERROR, "", cause)

    def _mentions_ours(self, formula: str) -> bool:
        return not self._words.isdisjoint(_words(formula))

    def _remarks(self, place: Place, stored: StoredFormula) -> list[Remark]:
        self._count += 1
        if time.monotonic() > self._deadline:
            return [Remark(NOT_CHECKED, "", _OUT_OF_TIME)]
        try:
            return self._inspect(place, stored)
        except InputError as error:
            return [Remark(NOT_CHECKED, "", error.cause)]
        except Exception as fault:  # it must cost one formula, not the whole check
            cause = Text(f"a fault in xlreliab: {fault!r}", f"сбой в xlreliab: {fault!r}")
            return [Remark(NOT_CHECKED, "", cause)]

    def _inspect(self, place: Place, stored: StoredFormula) -> list[Remark]:
        tree = StoredParser(stored.text, self._book, place).formula()
        formula = CellFormula(self._book, place, tree, stored.array)
        inspection = Inspection(formula, self._functions, self._memory)
        self._count -= not inspection.has_ours(tree)
        return inspection.remarks()


def _words(formula: str) -> list[str]:
    """Those outside its texts."""
    return [word for word in _WORD.findall(formula.upper()) if word]
