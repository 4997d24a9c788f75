"""The planned tests and their cost by component: as a table, and as bars."""

from xlreliab.core.text import Text
from xlreliab.drawing.charts import BLUE
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call
from xlreliab.workbooks.parts.charts import Axis, Chart, Labels, Series
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.kept import column_number, filled, is_kept, keep
from xlreliab.workbooks.parts.page import Content, Page
from xlreliab.workbooks.parts.working import step

ROWS = 40

_TITLE = Text("Cost by component", "Затраты по элементам")
_BARS, _FEWEST_PLACES = 10, 4
_LONGEST_LABEL = 24
_ROW_POINTS = 13.5


def keep_plan(book: Book, source: Call) -> Check:
    """Name the plan's columns, its number of types and its total, which keeps its error."""
    plan = keep(book, "plan", source, ROWS + 2, 3)  # a header, and a row to tell an overflow
    for header in ("name", "more", "cost"):
        column = column_number("SYSTEM_TEST_PLAN", header) - 1
        book.define(f"plan_{header}", plan.body.strip(column)._replace(height=ROWS))
    book.let("plan_types", filled("plan_name"))
    total = step(book, Text("total cost", "общая стоимость"))
    book.let("plan_total", f"IF({is_kept('plan')},{total},INDEX(plan_padded,1,1))")
    return Check(
        f'INDEX(plan,{ROWS + 2},1)<>""',
        Text(
            f"Only the first {ROWS} components are listed: SYSTEM_TEST_PLAN gives them all.",
            f"Перечислены лишь первые {ROWS} элементов: полный список выдаёт SYSTEM_TEST_PLAN.",
        ),
    )


def table(page: Page, rows: int, name: str) -> None:
    """The plan's first `rows`, across a page of five columns."""
    book, spans = page.book, (1, 2, 1, 1)
    tests = book.quote(Text("Further tests", "Число дополнительных испытаний"))
    time = book.quote(Text("Further total time", "Дополнительная наработка"))
    headers: list[Content] = [
        Text("Component", "Элемент"),
        Formula(f'IF(by_time=1,{time}&", "&time_unit_arg,{tests})'),
        Text("Their cost", "Затраты"),
        Text("Share, %", "Доля, %"),
    ]
    page.line([(header, "header") for header in headers], spans)
    for row in range(1, rows + 1):
        cost = f"INDEX(plan_cost,{row})"
        cells = (
            (f"INDEX(plan_name,{row})", "figure left"),
            (f"INDEX(plan_more,{row})", "figure bold"),
            (cost, "figure length"),
            (_per_cent(cost), "figure"),
        )
        shown = [(Formula(f'IF({row}>plan_types,"",{text})'), style) for text, style in cells]
        first = page.line(shown, spans, _ROW_POINTS)[0]
    book.define(f"{name}_rows", page.rows(first.row - rows + 1, rows))


def sheet(book: Book) -> None:
    page = Page(book, Text("Costs", "Затраты"), (260, 130, 130, 130, 130))
    page.continuation_title(_TITLE)
    page.across(Formula("warnings_shown"), "warning", 24)
    page.charts(190, _bars(book))
    table(page, ROWS, "all")


def _per_cent(cost: str) -> str:
    return f"IFERROR(ROUND(100*{cost}/plan_total,0),0)"


def _bars(book: Book) -> Chart:
    """The dearest components, each as a thick line of two points."""
    numbers = book.counting(ROWS)
    book.compute("cost_keys", "IF(ISNUMBER(plan_cost),plan_cost,-1)", ROWS)
    ranks = (
        f"SUMPRODUCT((cost_keys>INDEX(cost_keys,{row}))"
        f"+(cost_keys=INDEX(cost_keys,{row}))*({numbers}<={row}))"
        for row in range(1, ROWS + 1)
    )
    book.store("cost_ranks", [[Formula(rank)] for rank in ranks])
    places = f"MAX(MIN(plan_types,{_BARS}),{_FEWEST_PLACES})"
    ends, labels = [], []
    for rank in range(1, _BARS + 1):
        name, cost = (f"INDEX(plan_{x},MATCH({rank},cost_ranks,0))" for x in ("name", "cost"))
        share = f"IFERROR({cost}/plan_total,0)"
        x0, x1, beside, y = (
            Formula(f"IF({rank}>plan_types,NA(),{value})")
            for value in ("0", share, "-0.01", f"1-{rank - 0.5}/{places}")
        )
        short = f'IF(LEN({name})>{_LONGEST_LABEL},LEFT({name},{_LONGEST_LABEL - 1})&"…",{name})'
        text = f'{short}&": "&{_per_cent(cost)}&" %"'
        ends += [[x0, y], [x1, y]]
        labels.append([beside, y, Formula(f'IF({rank}>plan_types,"",{text})')])
    points, texts = book.store("cost_bars", ends), book.store("cost_labels", labels)
    pairs = (points._replace(row=points.row + 2 * bar, height=2) for bar in range(_BARS))
    bars = [Series(pair.strip(0), pair.strip(1), colour=BLUE, width=10) for pair in pairs]
    title = Text(
        f"Share of the total cost; the {_BARS} dearest components",
        f"Доля в общей стоимости; {_BARS} наиболее затратных элементов",
    )
    return Chart(
        _TITLE,
        Axis(title, low=-0.45, high=1, visible=False),
        Axis(low=0, high=1, visible=False),
        bars,
        [Labels(texts.strip(0), texts.strip(1), texts.strip(2), "left", 9)],
    )
