"""The two charts on the report of an accelerated test."""

from functools import partial

from xlreliab.drawing import stress_charts
from xlreliab.workbooks.accelerated.stresses import MARKS, TEST
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.kept import Table, grid, with_plain_labels
from xlreliab.workbooks.parts.page import Page


def plots(page: Page) -> None:
    book = page.book
    paper = call(book, "ALT_PAPER", *TEST, "use", *MARKS, '""', f'"{book.language}"', "last_good")
    # Wider than the example's table, with room for every level.
    size = stress_charts.ROWS + 1, len(stress_charts.COLUMNS)
    table = Table(
        book.compute("paper", f"IFERROR({paper},NA())", *size).body, stress_charts.COLUMNS
    )
    charts = (
        stress_charts.levels_chart(table.strip, partial(grid, book)),
        stress_charts.life_chart(table.strip, partial(grid, book)),
    )
    # Any taller, and the page would not fit A4 in Excel.
    page.charts(210, *(with_plain_labels(book, chart) for chart in charts), spans=(4, 2))
