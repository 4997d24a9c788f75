"""The probability plots of the template for life data: of the whole log, and of its groups."""

from dataclasses import replace
from functools import partial

from xlreliab.core.text import Text
from xlreliab.drawing.paper_chart import paper_chart, table_width
from xlreliab.workbooks.life.sample import HAS_NO_FAILURES, MARKS, SAMPLE, TIME, WATCH
from xlreliab.workbooks.parts.book import Book
from xlreliab.workbooks.parts.calls import Call, call
from xlreliab.workbooks.parts.charts import Chart, Labels
from xlreliab.workbooks.parts.kept import Table, grid, with_plain_labels
from xlreliab.workbooks.parts.logs import PLOTTED_ROWS, plot_limit
from xlreliab.workbooks.parts.page import Page

_TITLE = Text(
    "Probability plot, with a two-sided confidence band",
    "Вероятностная бумага с двусторонней доверительной полосой",
)
_NOTHING = Text("No failures: nothing to plot", "Отказов нет: график не строится")


def probability_plot(page: Page) -> None:
    book = page.book
    page.heading(_TITLE)
    chart = chart_of(book, "paper", paper_call(book), 1)
    page.charts(250, with_remark(book, chart, "empty_paper", HAS_NO_FAILURES, _NOTHING))
    plot_limit(page, "paper_points")


def paper_call(book: Book, *groups: str) -> Call:
    language = f'"{book.language}"'
    return call(book, "LIFE_PAPER", *SAMPLE, *MARKS, '""', language, *WATCH, "confidence", *groups)


def chart_of(book: Book, name: str, source: Call | str, groups: int) -> Chart:
    """`name`_points counts the points: one more than is plotted tells that there are more."""
    cells = book.compute(name, f"IFERROR({source},NA())", PLOTTED_ROWS + 2, table_width(groups))
    book.let(f"{name}_points", f"COUNT({cells.body.strip(0)})")
    plotted = Table(cells.body._replace(height=PLOTTED_ROWS), ())
    return with_plain_labels(book, paper_chart(plotted.strip, partial(grid, book), groups, TIME))


def with_remark(book: Book, chart: Chart, name: str, is_empty: str, remark: Text) -> Chart:
    """In the middle of the paper, while that is empty."""
    middle = book.names[book.let(name, f"IF({is_empty},0.5,NA())")]
    text = book.let(f"{name}_text", f'IF({is_empty},{book.quote(remark)},"")')
    return replace(chart, labels=[*chart.labels, Labels(middle, middle, book.names[text], size=10)])
