"""The growth report's charts: cumulative failures, and the MTBF, against age."""

from xlreliab.core.text import Text
from xlreliab.drawing.charts import BLUE, GREEN, INK, RED
from xlreliab.workbooks.parts.book import Book, Formula, Range
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.kept import Table, chart_table
from xlreliab.workbooks.parts.logs import PLOTTED_ROWS, plot_limit
from xlreliab.workbooks.parts.page import Page
from xlreliab.workbooks.parts.styles import GREY

ROWS = ("times", "status", "unit_ids", "confidence")

_POINTS = 80
_AGE = Axis(Text("Age t", "Наработка t"), low=0)
_LAW = Text("power law", "модель")
_HIGHEST = 4  # times the present MTBF: with wear the curve starts at infinity


def growth_charts(page: Page) -> None:
    book = page.book
    mean = call(book, "REPAIR_MEAN", *ROWS)
    seen = chart_table(book, "mean_table", "REPAIR_MEAN", mean, PLOTTED_ROWS + 1, "upper")
    book.let("mean_points", f"COUNT({seen.column('time')})")
    book.let("curve_end", "IF(ISNUMBER(later_mtbf),later_age_arg,1*greatest_age)")
    steps = f"({book.counting(_POINTS)}/{_POINTS})^2"  # closer at the start, where curves bend
    ages = book.compute("curve_ages", f"IFERROR({steps}*curve_end,NA())", _POINTS)
    page.heading(
        Text("Cumulative failures and MTBF", "Накопленное число отказов и наработка на отказ")
    )
    page.charts(290, _failures(book, ages, seen), _mtbf(book, ages), spans=(3, 3))
    plot_limit(page, "mean_points")


def _failures(book: Book, ages: Range, seen: Table) -> Chart:
    fitted = book.compute("curve_failures", "IFERROR((curve_ages/scale)^shape,NA())", _POINTS)
    time, mean, lower, upper = (
        seen.column(header, PLOTTED_ROWS) for header in ("time", "mean", "lower", "upper")
    )
    title = Text("Failures of one unit", "Отказов на одно изделие")
    return Chart(
        title,
        _AGE,
        Axis(title, low=0),
        [
            Series(time, lower, Text("limits", "границы"), GREY, "dash", 0.75),
            Series(time, upper, None, GREY, "dash", 0.75),
            Series(ages, fitted, _LAW, RED),
            Series(time, mean, Text("observed", "данные"), BLUE, marker="circle", size=5),
        ],
    )


def _mtbf(book: Book, ages: Range) -> Chart:
    curve = "curve_ages/(shape*curve_failures)"
    highest = f"{_HIGHEST}*MAX(mtbf,INDEX({curve},{_POINTS}))"
    fitted = book.compute(
        "curve_mtbf", f"IFERROR(IF({curve}>{highest},NA(),{curve}),NA())", _POINTS
    )
    places = book.store(
        "mtbf_marks",
        [
            [Formula(f"IFERROR(1*{figure},NA())") for figure in row]
            for row in (
                ("0*curve_end", "required_arg", "greatest_age", "bound"),
                ("curve_end", "required_arg", "greatest_age", "bound"),
            )
        ],
    )
    title = Text("MTBF", "Средняя наработка на отказ")
    bound = Text("lower bound", "граница")
    return Chart(
        title,
        _AGE,
        Axis(title, low=0),
        [
            Series(ages, fitted, _LAW, RED),
            Series(places.strip(0), places.strip(1), Text("required", "требование"), GREEN, "dash"),
            Series(places.cell(0, 2), places.cell(0, 3), bound, INK, marker="diamond", size=8),
        ],
    )
