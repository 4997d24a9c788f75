"""The probability plot, as live formulas on a new sheet."""

import re
from typing import Any

from xlreliab import InputError, call
from xlreliab.cells.numbers import number_or_none
from xlreliab.cells.values import is_blank
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.core.text import Text
from xlreliab.drawing.paper_chart import LEAST_ROWS, paper_chart, table_width
from xlreliab.functions.life.paper import MOST_GROUPS
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.chart_sheet import ChartSheet
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.following import follow
from xlreliab.hosts.actions.steps import Steps

_LAW = Text("weibull", "Вейбулла")
_CONFIDENCE = 0.9
_ROLES = {
    "times": Text("times", "наработки"),
    "status": Text("status", "состояния"),
    "counts": Text("counts", "число изделий"),
    "last_good": Text("last seen good", "исправно при"),
    "entry": Text("age at entry", "начало наблюдения"),
    "groups": Text("groups", "группы"),
}
_BY_TERM = {"last_good": "last_good", "entry": "entry", "status": "status", "count": "counts"}
_NAMES_GROUPS = re.compile(
    r"\b(?:groups?|design|lot|batch|supplier|vendor|variant|version|material)\b|"
    r"групп|конструкци|исполнени|парти[яи]|поставщик|изготовител|вариант|верси|материал"
)
_SELECT_TIMES = Text(
    "Select a column of times. The status of each unit, and then the counts, may follow in the "
    "next columns. Further columns need a header: “Last seen good”, “Age at entry” or “Group”.",
    "Выделите столбец наработок. В следующих столбцах могут стоять состояния изделий, а затем "
    "количества. Прочим столбцам нужен заголовок: «Исправно при», «Начало наблюдения» или "
    "«Группа».",
)


def probability_plot(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    try:
        columns = _by_role([c for a in areas for c in (a.columns() if a.height > 1 else [a])])
        values = {role: column.values for role, column in columns.items()}
        call("LIFE_PAPER", *_arguments(values, _LAW.en, None, None, None))
    except InputError as error:
        steps.offer(error.cause, "life-data")
        return
    sheet = ChartSheet(steps, dialect, Text("Probability plot", "Вероятностная бумага"))
    steps.width("A1:B1", 14)
    steps.text("A2", steps.say("Law", "Закон"))
    steps.text("B2", steps.say(*_LAW), "input")
    steps.text(
        "D2",
        steps.say("Confidence of the band (blank: none)", "Довер. вероятность полосы (или пусто)"),
    )
    steps.formula("H2", str(_CONFIDENCE), "input")
    data = follow(sheet, columns)
    steps.text("A3", steps.say("Times", "Наработки"))
    steps.formula("B3", data.shown)
    if len(columns) > 1:
        steps.text("A4", steps.say("Columns", "Столбцы"))
        steps.text("B4", ", ".join(steps.say(*_ROLES[role]) for role in columns))
    given = dict(zip(columns, data.references, strict=True))
    # Without a band, one name for all rows keeps the columns that the chart reads.
    given.setdefault("groups", dialect.call("IF", '$H$2=""', "$B$2", '""'))
    confidence = dialect.call("IF", '$H$2=""', '""', "$H$2")
    arguments = _arguments(given, "$B$2", literal(steps.language), confidence, '""')
    groups = MOST_GROUPS if "groups" in columns else 1
    rows = max(data.most_rows, LEAST_ROWS)
    table = sheet.table(dialect.call("LIFE_PAPER", *arguments), rows, table_width(groups))
    sheet.show(sheet.warnings("LIFE_PAPER", *arguments))
    title = sheet.words("Probability plot: ", "Вероятностная бумага, закон: ")
    failed = sheet.words("No plot: see the error below", "Графика нет: см. ошибку внизу")
    drawn = f"{title}&$B$2&{sheet.notices(31)}"
    steps.formula("A1", dialect.call("IF", f"ISERROR({table(0).cell()})", failed, drawn), "heading")
    sheet.draw(paper_chart(table, sheet.grid, groups), "A5:I30", "A1")
    sheet.finish()


def _arguments(
    columns: dict[str, Any], law: str, language: str | None, confidence: str | None, blank: Any
) -> list[Any]:
    times, status, counts, last_good, entry, groups = (columns.get(role, blank) for role in _ROLES)
    return [times, law, status, counts, blank, language, last_good, entry, confidence, groups]


def _by_role(columns: list[Area]) -> dict[str, Area]:
    """Times come first. A header names its column; the others are the status, then the counts."""
    if not columns or columns[0].size < 2:
        raise InputError(*_SELECT_TIMES)
    headed = _is_text(columns[0].values[0][0])
    named = [_named_role(column) if headed else None for column in columns[1:]]
    found = {"times": columns[0]}
    for column, role in zip(columns[1:], named, strict=True):
        spare = [one for one in ("status", "counts") if one not in (*found, *named)]
        # Words where the status is yet to come are read as one, which refuses unknown marks.
        cells = [cell for row in column.values for cell in row][headed:]
        if role is None and "status" not in spare and any(map(_is_text, cells)):
            role = "groups"
        role = role or next(iter(spare), "times")
        if role in found:
            raise InputError(*_SELECT_TIMES)
        found[role] = column
    return found


def _named_role(column: Area) -> str | None:
    if not _is_text(text := column.values[0][0]):
        return None
    terms = read_header(text).terms
    by_term = (role for term, role in _BY_TERM.items() if term in terms)
    return next(by_term, "groups" if _NAMES_GROUPS.search(text.casefold()) else None)


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not is_blank(cell) and number_or_none(cell) is None
