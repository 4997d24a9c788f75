"""Everything that stands against a page's results, gathered into one text.

Each check is a formula that gives a sentence, or "" if all is well. One that cannot be worked out
gives a sentence too, so no damage to the workbook can pass for soundness.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from xlreliab.cells.working import ERROR
from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula, Words
from xlreliab.workbooks.parts.calls import NO_ANSWER, Call

_FINDINGS = 8  # rows of one call's warnings
_BROKEN = Text(
    "A cell that this page reads has been deleted, or holds an error value. Undo the change, or "
    "copy your data into a new template.",
    "Ячейка, нужная для расчёта, удалена или содержит значение ошибки. Отмените изменение или "
    "перенесите данные в новый шаблон.",
)


class Check(NamedTuple):
    """While `condition` holds, the page says `message`: what is wrong, and how to mend it."""

    condition: str
    message: Words | Formula


class _Watched(NamedTuple):
    source: Call
    when: str | None
    may_fail: bool = True
    label: Words = ""


def first_fault(book: Book, name: str, checks: Sequence[Check]) -> str:
    """Name the message of the first check that fails. Every template's example passes them all."""
    sentences = book.store(f"{name}_checks", [[_sentence(book, check)] for check in checks])
    formula = '""'
    for cell in (sentences.cell(row) for row in reversed(range(len(checks)))):
        formula = f'IF({cell}<>"",{cell},{formula})'
    return book.let(name, formula)


def _sentence(book: Book, check: Check) -> Formula:
    message = (
        check.message.text if isinstance(check.message, Formula) else book.quote(check.message)
    )
    formula = f'IFERROR(IF({check.condition},{message},""),{book.quote(_BROKEN)})'
    return Formula(formula, is_array=True, cached="")


class Doubts:
    """Once `settled`, the name `name` holds the doubts; a verdict needs it to be empty."""

    def __init__(self, book: Book, name: str) -> None:
        self.name, self._book = name, book
        self._faults: list[str] = []
        self._grounds: dict[str, _Watched] = {}
        self._asides: dict[str, _Watched] = {}

    def add(self, *checks: Check) -> None:
        """Of checks that are added together, only the first to fail is told."""
        self.add_fault(first_fault(self._book, f"{self.name}_{len(self._faults) + 1}", checks))

    def add_fault(self, name: str) -> None:
        self._faults.append(name)

    def rest_on(self, source: Call, when: str | None = None, *, may_fail: bool = False) -> None:
        """A call behind the verdict: its warnings are doubts, as is its error unless `may_fail`."""
        self._grounds[source.text] = _Watched(source, when, may_fail)

    def mention(self, source: Call, when: str | None, label: Words) -> None:
        """Any other call on the page: its warnings are printed, but the verdict stands."""
        self._asides.setdefault(source.text, _Watched(source, when, label=label))

    def settled(self) -> str:
        """The name of all that the page has to say: the doubts, then the other warnings."""
        book, name = self._book, self.name
        asides = [aside for text, aside in self._asides.items() if text not in self._grounds]
        watched = [*self._grounds.values(), *asides]
        warnings = [self._warnings(f"{name}_call_{at}", one) for at, one in enumerate(watched, 1)]
        labels = [""] * len(self._faults) + [book.say(one.label) for one in watched]
        entries = _marked(book, [*self._faults, *warnings], labels)
        faults, doubted = len(self._faults), len(self._faults) + len(self._grounds)
        own = book.let(f"{name}_of_page", "&".join(entries[:faults]) or '""')
        # An error's cause would only repeat a fault that is already told.
        cause = book.let(f"{name}_cause", f'IF({own}="",{self._first_cause()},"")')
        book.let(name, "&".join([own, cause, *entries[faults:doubted]]))
        return book.let(f"{name}_and_warnings", "&".join([name, *entries[doubted:]]))

    def _warnings(self, name: str, watched: _Watched) -> str:
        book, findings = self._book, watched.source.findings
        asked = f'IF({watched.when},{findings},"")' if watched.when else findings
        book.compute(name, asked, _FINDINGS, 2)
        first = f'INDEX({name},1,2)&""'
        # One row repeats down the array. A long text runs on in a row without a label.
        others = (
            f'IFERROR(IF(INDEX({name},{row},2)&""={first},"",'
            f'IF(INDEX({name},{row},1)&""=""," ","; ")&INDEX({name},{row},2)),"")'
            for row in range(2, _FINDINGS + 1)
        )
        texts = f'IF({self._is_error(name)},"",{first}&{"&".join(others)})'
        texts = book.let(f"{name}_texts", texts)
        for table in (piece for piece in re.findall(r"\w+", findings) if piece in book.faults):
            texts = self._in_own_words(texts, f"{name}_texts", table)
        unanswered = "" if watched.may_fail else NO_ANSWER
        return book.let(f"{name}_warnings", f"IFERROR({texts},{book.quote(unanswered)})")

    def _in_own_words(self, otherwise: str, text: str, table: str) -> str:
        """A warning may open with an argument's name, which is also that of its range."""
        label = self._book.quote(self._book.labels[table])
        opens = f'OR(LEFT({text},{len(table) + 1})={{"{table}:","{table},"}})'
        return f'IF({opens},SUBSTITUTE({text},"{table}",{label},1),{otherwise})'

    def _first_cause(self) -> str:
        formula = '""'
        for at, watched in reversed(list(enumerate(self._grounds.values(), 1))):
            if not watched.may_fail:
                failed = f"IFERROR({self._is_error(f'{self.name}_call_{at}')},FALSE)"
                formula = f'IF({failed},"(!) "&{watched.source.cause}&"  ",{formula})'
        return formula

    def _is_error(self, findings: str) -> str:
        return f'INDEX({findings},1,1)&""={self._book.quote(ERROR)}'


def _marked(book: Book, texts: Sequence[str], labels: Sequence[str]) -> list[str]:
    """A marked entry for each text that is not empty, and does not repeat an earlier one."""
    entries = []
    for at, (text, label) in enumerate(zip(texts, labels, strict=True)):
        is_idle = ",".join(f"{text}={other}" for other in ('""', *texts[:at]))
        lead = book.quote(f"(!) {label}: " if label else "(!) ")
        entries.append(book.let(f"{text}_marked", f'IF(OR({is_idle}),"",{lead}&{text}&"  ")'))
    return entries
