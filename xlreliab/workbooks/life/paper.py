"""The probability plot on the report of life data."""

from xlreliab.core.text import Text
from xlreliab.workbooks.life.sample import HAS_NO_FAILURES, MARKS, SAMPLE, TIME
from xlreliab.workbooks.parts.book import Book, Formula, Range
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.charts import Axis, Chart, Labels, Series
from xlreliab.workbooks.parts.kept import (
    chart_table,
)
from xlreliab.workbooks.parts.logs import PLOTTED_ROWS, plot_limit
from xlreliab.workbooks.parts.page import Page
from xlreliab.workbooks.parts.styles import BLUE, RED, RULE

_TITLE = Text("Probability plot", "Вероятностная бумага")
_PROBABILITY_TICKS, _TIME_TICKS = 15, 12  # the most that LIFE_PAPER gives
_LABEL_ROOM = 0.08  # the marks stand inside the axes, clear of their titles
_NOTHING = Text("No failures: nothing to plot", "Отказов нет: график не строится")


def probability_plot(page: Page) -> None:
    page.heading(_TITLE)
    page.charts(235, _paper(page.book))
    plot_limit(page, "failure_points")


def nothing_to_plot(book: Book, name: str, x: float | str, y: float) -> Labels:
    """A remark in a chart that a sample without failures leaves empty."""
    place = book.store(name, [[Formula(f"IF({HAS_NO_FAILURES},{at},NA())") for at in (x, y)]])
    text = book.let(f"{name}_text", f'IF({HAS_NO_FAILURES},{book.quote(_NOTHING)},"")')
    return Labels(place.strip(0), place.strip(1), book.names[text], size=10)


def _paper(book: Book) -> Chart:
    paper = call(book, "LIFE_PAPER", *SAMPLE, *MARKS, '""', f'"{book.language}"')
    # One point more than is plotted tells that there are more.
    table = chart_table(book, "paper", "LIFE_PAPER", paper, PLOTTED_ROWS + 1, "time_tick_label")
    book.let("failure_points", f"COUNT({table.column('x')})")
    rows, columns = (
        _grid(book, "paper_rows", table.column("tick_y", _PROBABILITY_TICKS)),
        _grid(book, "paper_columns", table.column("time_tick_x", _TIME_TICKS)),
    )
    marks = [
        Labels(
            *table.points(ticks, count),
            book.compute(
                f"labels_{side}", f'IFERROR({table.column(f"{ticks}label", count)}&"","")', count
            ),
            side,
        )
        for ticks, count, side in (
            ("tick_", _PROBABILITY_TICKS, "left"),
            ("time_tick_", _TIME_TICKS, "below"),
        )
    ]
    failed = Text("Probability of failure Q(t)", "Вероятность отказа Q(t)")
    return Chart(
        _TITLE,
        Axis(TIME, -_LABEL_ROOM, 1.02, visible=False),
        Axis(failed, -_LABEL_ROOM, 1.02, visible=False),
        [
            Series(rows.strip(1), rows.strip(0), colour=RULE, width=0.5),
            Series(columns.strip(0), columns.strip(1), colour=RULE, width=0.5),
            Series(*table.points("line_", 2), colour=RED),
            Series(*table.points("", PLOTTED_ROWS), colour=BLUE, marker="circle", size=5),
        ],
        [*marks, nothing_to_plot(book, "empty_paper", 0.5, 0.5)],
    )


def _grid(book: Book, name: str, ticks: Range) -> Range:
    """Grid lines as one line that turns at the plot's edges: Excel 2016 draws no gaps."""
    points = [(ticks.cell(at // 2), (at + 1) // 2 % 2) for at in range(2 * ticks.height)]
    return book.store(
        name, [[Formula(f"{tick}"), Formula(f"0*{tick}+{edge}")] for tick, edge in points]
    )
