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
WATCH = ("last_good", "entry")
LAWS = rules.options_of("LIFE_FIT", "law")
TIME = Text("Time t", "Наработка t")
HAS_NO_FAILURES = "IFERROR(1*failures=0,FALSE)"

_STATUS = rules.Options(
    {"failure": Text("failure", "отказ"), "survivor": Text("survivor", "без отказа")}
)
_COUNTS = Headers(("count", "n", *TERMS["count"].synonyms, *TERMS["count"].also), is_needed=True)
_LAST_GOOD = Headers(
    ("last_good",),
    ("good", "previous inspect", "last inspect", "исправ", "последний осмотр", "предыдущ"),
    is_needed=True,
)
_ENTRY = Headers(
    (), ("entry", "start of observation", "начало наблюд", "началу наблюд"), is_needed=True
)

TIMES_COLUMN = LogColumn(Column("times", Text("Time", "Наработка"), rules.POSITIVE))
STATUS_COLUMN = LogColumn(Column("status", Text("Status", "Состояние"), _STATUS), None)
COUNTS_COLUMN = LogColumn(
    Column("counts", Text("Units", "Число изделий"), rules.POSITIVE_COUNT), _COUNTS
)


def life_log(page: Report) -> None:
    log_sheet(
        page,
        [
            TIMES_COLUMN,
            STATUS_COLUMN,
            COUNTS_COLUMN,
            LogColumn(
                Column("last_good", Text("Last seen good", "Исправно при"), rules.NON_NEGATIVE),
                _LAST_GOOD,
            ),
            LogColumn(
                Column("entry", Text("Age at entry", "Начало наблюдения"), rules.NON_NEGATIVE),
                _ENTRY,
            ),
            LogColumn(Column("groups", Text("Group", "Группа"), None), None),
        ],
        [[time, "failure", *[None] * 4] for time in EXAMPLE_TIMES],
        Text(
            "One row for each unit, in any order: its time to failure, or the time that a "
            "survivor has run. Like units may share a row; a blank number is 1. "
            "The other columns are optional. Last seen good: for a failure found at an inspection, "
            "the age at the one before, or 0. Age at entry: if earlier failures went unrecorded. "
            "Group: a design or a lot, for the sheet Groups.",
            "Одна строка на изделие, в любом порядке: наработка до отказа или до конца "
            "наблюдения. Одинаковые строки можно объединить; пустое число изделий — 1. "
            "Прочие столбцы необязательны. «Исправно при»: для отказа, найденного при осмотре, — "
            "наработка при предыдущем осмотре или 0. «Начало наблюдения»: если более ранние отказы "
            "не учитывались. «Группа»: конструкция или партия, для листа «Группы».",
        ),
    )
