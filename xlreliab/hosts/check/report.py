"""What the check found."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from xlreliab.cells.working import ERROR, WARNING
from xlreliab.core.text import Text
from xlreliab.formulas.syntax import Area
from xlreliab.hosts.check.workbook import Place

NOT_CHECKED = Text("not checked", "не проверено")


class Remark(NamedTuple):
    level: Text  # ERROR, WARNING or NOT_CHECKED
    function: str
    text: Text


class Finding(NamedTuple):
    """Cells of one column, one under another, share a finding if their remark is the same."""

    first: Place
    last_row: int
    remark: Remark

    @property
    def address(self) -> str:
        sheet, row, column = self.first
        return Area.spanning(sheet, (row, self.last_row), (column, column)).address


class Report(NamedTuple):
    formulas: int
    findings: list[Finding]

    def summary(self) -> Text:
        en, ru = f"xlreliab formulas: {self.formulas}.", f"Формул xlreliab: {self.formulas}."
        if not self.findings:
            return Text(f"{en} No errors or warnings.", f"{ru} Ошибок и предупреждений нет.")
        counts: Counter[Text] = Counter()
        for first, last_row, remark in self.findings:
            counts[remark.level] += last_row - first.row + 1
        errors, warnings, left = counts[ERROR], counts[WARNING], counts[NOT_CHECKED]
        return Text(
            f"{en} Errors: {errors}; warnings: {warnings}; not checked: {left}.",
            f"{ru} Ошибок: {errors}; предупреждений: {warnings}; не проверено: {left}.",
        )

    def lines(self, language: str) -> list[str]:
        lines = []
        for finding in self.findings:
            level, function, text = finding.remark
            place = f"{finding.first.sheet}!{finding.address}"
            said = ": ".join(filter(None, (level.say(language), function, text.say(language))))
            lines.append(" ".join(f"{place}: {said}".split()))
        return [*lines, self.summary().say(language)]


def merged(remarks: Iterable[tuple[Place, Remark]]) -> list[Finding]:
    """The remarks come in reading order."""
    findings: list[Finding] = []
    ends: dict[tuple[Place, Remark], int] = {}
    for place, remark in remarks:
        above = ends.pop((place._replace(row=place.row - 1), remark), len(findings))
        if above == len(findings):
            findings.append(Finding(place, place.row, remark))
        else:
            findings[above] = findings[above]._replace(last_row=place.row)
        ends[place, remark] = above
    return findings
