"""The probability plot, as live formulas on a new sheet."""

from xlreliab import InputError, call
from xlreliab.core.text import Text
from xlreliab.drawing.catalogue import PROBABILITY_TICKS, TIME_TICKS, paper_chart
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.chart_sheet import ChartSheet
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.following import follow
from xlreliab.hosts.actions.steps import Steps

_LAW = Text("weibull", "Вейбулла")
_SELECT_TIMES = Text(
    "Select a column of times. The status of each unit, and then the counts, may follow in the "
    "next columns.",
    "Выделите столбец наработок. В следующих столбцах могут стоять состояния изделий, "
    "а затем количества.",
)


def probability_plot(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    columns = [part for a in areas for part in (a.columns() if a.height > 1 else [a])]
    try:
        if not 1 <= len(columns) <= 3 or columns[0].size < 2:
            raise InputError(*_SELECT_TIMES)
        call("LIFE_PAPER", columns[0].values, _LAW.en, *(column.values for column in columns[1:]))
    except InputError as error:
        steps.offer(error.cause, "life-data")
        return
    sheet = ChartSheet(steps, dialect, Text("Probability plot", "Вероятностная бумага"))
    steps.width("A1:B1", 14)
    steps.text("A2", steps.say("Law", "Закон"))
    steps.text("B2", steps.say(*_LAW), "input")
    data = follow(sheet, dict(zip(("times", "status", "counts"), columns, strict=False)))
    steps.text("A3", steps.say("Times", "Наработки"))
    steps.formula("B3", data.shown)
    times, status, counts = (*data.references, '""', '""')[:3]
    arguments = (times, "$B$2", status, counts, '""', literal(steps.language))
    rows = max(data.most_rows, PROBABILITY_TICKS, TIME_TICKS)
    table = sheet.table(dialect.call("LIFE_PAPER", *arguments), rows, 10)
    sheet.show(sheet.warnings("LIFE_PAPER", *arguments))
    title = sheet.words("Probability plot: ", "Вероятностная бумага, закон: ")
    failed = sheet.words("No plot: see the error below", "Графика нет: см. ошибку внизу")
    drawn = f"{title}&$B$2&{sheet.notices(31)}"
    steps.formula("A1", dialect.call("IF", f"ISERROR({table(0).cell()})", failed, drawn), "heading")
    sheet.draw(paper_chart(table, sheet.grid), "A5:I30", "A1")
    sheet.finish()
