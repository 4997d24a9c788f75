"""The log of lives, and how the template's calls name it."""

from xlreliab.cells.vocabulary.terms import TERMS
from xlreliab.core.text import Text
from xlreliab.functions.life.arguments import EXAMPLE_TIMES
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.logs import Headers, LogColumn, log_sheet
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.tables import Column

SAMPLE = ("times", "fitted_law")
MARKS = ("status", "counts")
LAWS = rules.options_of("LIFE_FIT", "law")
TIME = Text("Time t", "Наработка t")
HAS_NO_FAILURES = "IFERROR(1*failures=0,FALSE)"

_STATUS = rules.Options(
    {"failure": Text("failure", "отказ"), "survivor": Text("survivor", "без отказа")}
)
_COUNTS = Headers(("count", "n", *TERMS["count"].synonyms, *TERMS["count"].also), is_needed=True)


def life_log(page: Report) -> None:
    log_sheet(
        page,
        [
            LogColumn(Column("times", Text("Time", "Наработка"), rules.POSITIVE)),
            LogColumn(Column("status", Text("Status", "Состояние"), _STATUS), None),
            LogColumn(
                Column("counts", Text("Units", "Число изделий"), rules.POSITIVE_COUNT), _COUNTS
            ),
        ],
        [[time, "failure", None] for time in EXAMPLE_TIMES],
        Text(
            "One row for each unit, in any order: its time to failure, or the time that a "
            "survivor has run. Like units may share a row; a blank number is 1.",
            "Одна строка на изделие, в любом порядке: наработка до отказа или до конца "
            "наблюдения. Одинаковые строки можно объединить; пустое число изделий — 1.",
        ),
    )
