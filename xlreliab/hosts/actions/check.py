"""Check workbook: the findings on a new sheet, each with a link to its cell."""

import tempfile
from pathlib import Path

from xlreliab import InputError
from xlreliab.cells.working import ERROR
from xlreliab.core.text import Text
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.steps import Steps
from xlreliab.hosts.check import check_workbook

_SECONDS_ALLOWED = 35.0  # a host stops Python after 60 s, and one call may take 20
_MOST_ROWS = 1000
_FIRST_ROW = 5
_COLUMNS = (
    ("A", Text("Sheet", "Лист"), 18),
    ("B", Text("Cell", "Ячейка"), 12),
    ("C", Text("Finding", "Замечание"), 17),
    ("D", Text("Function", "Функция"), 27),
    ("E", Text("Cause and cure", "Причина и что делать"), 70),
)

_folders: list["tempfile.TemporaryDirectory[str]"] = []


def place_for_copy() -> Path:
    """Where the host is to save its copy of the open workbook, in a private folder."""
    _folders.append(tempfile.TemporaryDirectory(prefix="xlreliab-", ignore_cleanup_errors=True))
    return Path(_folders[-1].name, "copy.xlsx")


def remove_copies() -> None:
    while _folders:
        _folders.pop().cleanup()


def check_copy(steps: Steps, dialect: Dialect, copy: Path) -> None:
    try:
        report = check_workbook(copy, _SECONDS_ALLOWED)
    except InputError as error:
        en, ru = error.args
        steps.message(f"The workbook was not checked: {en}.", f"Книга не проверена: {ru}.")
        return
    finally:
        remove_copies()
    if not report.findings:
        steps.message(*report.summary())
        return
    steps.sheet("Check", "Проверка")
    for column, title, width in _COLUMNS:
        steps.width(f"{column}1", width)
        steps.text(f"{column}{_FIRST_ROW - 1}", steps.say(*title), "heading")
    steps.text("A1", steps.say(*report.summary()), "heading")
    en = "The list does not follow your edits: check again after them."
    ru = "Список сам не обновляется: после исправлений повторите проверку."
    if len(report.findings) > _MOST_ROWS:
        en += f" It shows the first {_MOST_ROWS} findings; xlreliab check prints them all."
        ru += f" Показаны первые {_MOST_ROWS} замечаний; все выводит xlreliab check."
    steps.text("A2", steps.say(en, ru))
    for row, finding in enumerate(report.findings[:_MOST_ROWS], _FIRST_ROW):
        sheet, (level, function, text) = finding.first.sheet, finding.remark
        target = literal("#" + dialect.on_sheet(sheet, finding.address))
        steps.text(f"A{row}", sheet, "wrapped")
        steps.formula(
            f"B{row}", dialect.call("HYPERLINK", target, literal(finding.address)), "link"
        )
        steps.text(f"C{row}", steps.say(*level), "warning" if level == ERROR else "wrapped")
        steps.text(f"D{row}", function, "wrapped")
        steps.text(f"E{row}", steps.say(*text), "wrapped")
    steps.page(f"A1:E{row}", "list")
