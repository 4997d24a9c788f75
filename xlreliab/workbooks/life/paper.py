"""The probability plot on the report of life data."""

from dataclasses import replace

from xlreliab.core.text import Text
from xlreliab.drawing import catalogue
from xlreliab.workbooks.life.sample import HAS_NO_FAILURES, MARKS, SAMPLE, TIME
from xlreliab.workbooks.parts.book import Book, Formula, Range
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.charts import Chart, Labels
from xlreliab.workbooks.parts.kept import chart_table, label_texts
from xlreliab.workbooks.parts.logs import PLOTTED_ROWS, plot_limit
from xlreliab.workbooks.parts.page import Page

_TITLE = Text("Probability plot", "Вероятностная бумага")
_NOTHING = Text("No failures: nothing to plot", "Отказов нет: график не строится")


def probability_plot(page: Page) -> None:
    page.heading(_TITLE)
    page.charts(235, _paper(page.book))
    plot_limit(page, "failure_points")


def _nothing_to_plot(book: Book) -> Labels:
    """A remark in the middle of the paper, which a sample without failures leaves empty."""
    middle = book.names[book.let("empty_paper", f"IF({HAS_NO_FAILURES},0.5,NA())")]
    text = book.let("empty_paper_text", f'IF({HAS_NO_FAILURES},{book.quote(_NOTHING)},"")')
    return Labels(middle, middle, book.names[text], size=10)


def _paper(book: Book) -> Chart:
    paper = call(book, "LIFE_PAPER", *SAMPLE, *MARKS, '""', f'"{book.language}"')
    # One point more than is plotted tells that there are more.
    table = chart_table(book, "paper", "LIFE_PAPER", paper, PLOTTED_ROWS + 1, "time_tick_label")
    book.let("failure_points", f"COUNT({table.column('x')})")
    plotted = table._replace(body=table.body._replace(height=PLOTTED_ROWS))
    chart = catalogue.paper_chart(plotted.strip, lambda ticks: _grid(book, ticks), TIME)
    marks = [
        replace(mark, texts=label_texts(book, f"labels_{mark.position}", mark.texts))
        for mark in chart.labels
    ]
    return replace(chart, labels=[*marks, _nothing_to_plot(book)])


def _grid(book: Book, ticks: Range) -> tuple[Range, Range]:
    points = [(ticks.cell(tick), edge) for tick, edge in catalogue.grid_line(ticks.height)]
    line = book.store(
        f"grid_of_{ticks.height}_ticks",
        [[Formula(f"{tick}"), Formula(f"0*{tick}+{edge}")] for tick, edge in points],
    )
    return line.strip(0), line.strip(1)
