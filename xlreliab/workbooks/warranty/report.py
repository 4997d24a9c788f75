"""Warranty: a triangle of returns in, and a forecast with its limits out."""

from xlreliab.core.text import Language, Text
from xlreliab.drawing.charts import BLUE, RED
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call, call
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.doubts import Check, first_fault
from xlreliab.workbooks.parts.kept import Table, chart_table, entry, keep, keep_steps
from xlreliab.workbooks.parts.page import Content, Page
from xlreliab.workbooks.parts.report import RESULTS, Report
from xlreliab.workbooks.parts.styles import GREY
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import Section, keep_working, working_sheet
from xlreliab.workbooks.warranty.triangle import HOW_TO, triangle_sheet

_TITLE = Text("Forecast of warranty returns", "Прогноз гарантийных возвратов")
_MOST_PERIODS = 48
_PERIODS = rules.Limits(
    f"AND(x>=1,x<={_MOST_PERIODS},x=INT(x))",
    Text(
        f"Enter a whole number from 1 to {_MOST_PERIODS}.",
        f"Введите целое число от 1 до {_MOST_PERIODS}.",
    ),
)
_MONTHS = Text("months", "мес")
_UNITS = rules.Suggestions((_MONTHS, Text("weeks", "нед"), Text("quarters", "кв")))
# How the name of a period begins, and its length as the working of WARRANTY_LIVES states it.
_LENGTHS = (
    (("mo", "мес"), "months", 1),
    (("q", "кв"), "months", 3),
    (("y", "год", "лет"), "months", 12),
    (("w", "нед"), "days", 7),
    (("d", "сут", "дн"), "days", 1),
)
_ANOTHER_PERIOD = Text(
    "The headings on the sheet Log go by another period than this page names. Nothing is "
    "converted: name the triangle's period, and give the warranty and the forecast in it.",
    "Заголовки на листе «Журнал» идут с другим шагом, чем указанный период учёта. Пересчёта нет: "
    "укажите период треугольника и задайте в нём гарантийный срок и срок прогноза.",
)
_EVERY_LAW = rules.options_of("FORECAST_TABLE", "law").shown
_LAWS = rules.Options({k: _EVERY_LAW[k] for k in ("weibull", "lognormal", "gamma", "exponential")})
_PERIOD = Text("Coming period", "Предстоящий период")
_TOTAL = Text("Returns from now on", "Возвраты нарастающим итогом")
_COLUMNS = {
    "time": _PERIOD,
    "expected": Text("Expected in the period", "Ожидается за период"),
    "cumulative": Text("Expected from now on", "Ожидается нарастающим итогом"),
    "lower": Text("Lower limit of the total", "Нижняя граница итога"),
    "upper": Text("Upper limit of the total", "Верхняя граница итога"),
}


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book)
    page.report_title(
        _TITLE,
        Text(
            "A law of life is fitted to the returns by age. The limits allow both for chance and "
            "for the error of that fit.",
            "По возрастам возвращённых изделий оценивается закон распределения. Границы учитывают "
            "и случайность, и погрешность этой оценки.",
        ),
        Text("Example: made-up returns of twelve lots", "Пример: условные возвраты 12 партий"),
        HOW_TO,
    )
    _inputs(page)
    lives = triangle_sheet(page)
    _check_the_period(page, lives)
    forecast = _forecast(page)
    table = chart_table(book, "forecast", "FORECAST_TABLE", forecast, _MOST_PERIODS, "upper")
    _results(page, forecast, lives)
    page.heading(Text("The forecast and its limits", "Прогноз и его границы"))
    page.charts(300, _chart(table))
    page.close()
    _table_sheet(book, table)
    working_sheet(
        book,
        Section(Text("From returns to lives", "От возвратов к наработкам"), "reading", 8, 4),
        Section(Text("The forecast", "Прогноз"), lines=14, rows=22),
    )
    return book


def _inputs(page: Report) -> None:
    page.inputs_heading()
    page.input(
        "time_unit",
        Text("Period of the triangle", "Период учёта"),
        _MONTHS,
        _UNITS,
        Text(
            "Choose or type the period of its columns. Nothing is converted.",
            "Выберите или введите период столбцов журнала. Пересчёта нет.",
        ),
    )
    page.input("law", Text("Law of the life", "Закон распределения"), "weibull", _LAWS)
    page.input(
        "warranty",
        Measured(Text("Warranty", "Гарантийный срок")),
        24,
        rules.POSITIVE_COUNT,
        Text(
            "Optional: later failures are not counted.", "Необязательно: поздние отказы не в счёт."
        ),
        optional=True,
    )
    page.input(
        "periods", Measured(Text("Forecast for", "Срок прогноза")), 12, _PERIODS, needed=True
    )
    page.input(
        "to_ship",
        Text("New units in each coming period", "Новых изделий в каждом периоде"),
        1500,
        rules.COUNT,
        Text(
            "Optional. Left blank, the forecast is for the units already shipped.",
            "Необязательно. Без него прогноз относится к уже отгруженным изделиям.",
        ),
        optional=True,
    )
    page.confidence(0.9)


def _forecast(page: Report) -> Call:
    book = page.book
    # Past the room of the page, the last row would not be the last period.
    book.let(
        "ahead", f"IF(ISNUMBER(periods_arg),IF(periods_arg>{_MOST_PERIODS},NA(),periods_arg),NA())"
    )
    is_planned = f'(to_ship_arg<>"")*({book.counting(_MOST_PERIODS)}<=ahead)'
    book.compute("planned", f'IFERROR(IF({is_planned},to_ship_arg,""),"")', _MOST_PERIODS)
    book.labels["planned"] = book.labels["to_ship"]
    rest = "confidence", "states", "units", "seen_good", "planned", "warranty"
    forecast = call(book, "FORECAST_TABLE", "ages", "law", 1, "periods", *rest)
    keep_working(book, forecast, steps=80)
    page.doubts.rest_on(forecast)
    return forecast


def _check_the_period(page: Report, lives: Call) -> None:
    """A forecast for twelve quarters must not be signed as one for twelve months."""
    book = page.book
    keep_steps(book, "lives_steps", lives)
    for unit in ("months", "days"):
        book.let(f"period_{unit}", f'IFERROR(1*VLOOKUP("{unit} in a period",lives_steps,2,0),0)')
    differs = (
        f'AND(LEFT(TRIM(time_unit_arg),{len(start)})="{start}",period_{unit}<>{length})'
        for starts, unit, length in _LENGTHS
        for start in starts
    )
    is_another = f"AND(period_months+period_days>0,OR({','.join(differs)}))"
    fault = first_fault(book, "period_fault", [Check(is_another, _ANOTHER_PERIOD)])
    page.doubts.add_fault(fault)
    book.faults["planned"] = fault  # an argument of the forecast alone


def _last(header: str) -> str:
    return f"INDEX(forecast,ahead+1,{[*_COLUMNS].index(header) + 1})"


def _results(page: Report, forecast: Call, lives: Call) -> None:
    book = page.book
    page.heading(RESULTS)
    page.result(
        "expected",
        Text("Returns expected in that time", "Ожидаемое число возвратов за этот срок"),
        forecast._replace(
            cause=f"IF(ISERROR(ahead),{book.quote(_PERIODS.message)},{forecast.cause})"
        ),
        "quantity main",
        value=_last("cumulative"),
        note=Text(
            "Of the units in service and the new ones. A returned unit is not replaced.",
            "По работающим и новым изделиям. Возвращённое изделие не заменяется.",
        ),
    )
    page.pair(
        Text("Two-sided limits of their number", "Двусторонние границы их числа"),
        {"lower": _last("lower"), "upper": _last("upper")},
        "whole bold",
    )
    page.warnings()
    keep_working(book, lives, name="reading", steps=24)
    fit = call(book, "LIFE_FIT", "ages", "law", "states", "units", '""', "seen_good")
    keep(book, "fit", fit, 14)
    page.heading(Text("The data and the fitted law", "Данные и оценка закона"))
    for label, names in (
        (Text("Lots, units shipped", "Партий, отгружено изделий"), ("lots", "units shipped")),
        (
            Text("Age of the oldest lot, of the youngest", "Возраст старшей партии, младшей"),
            ("age of the oldest lot", "age of the youngest lot"),
        ),
    ):
        figures = {key.replace(" ", "_"): f'VLOOKUP("{key}",lives_steps,2,0)' for key in names}
        page.pair(label, figures, "whole")
    counts = {key: f"1*{entry('fit', key)}" for key in ("failures", "censored")}
    page.pair(Text("Returned, not returned", "Возвращено, не возвращено"), counts, "whole")
    page.figure(
        "shape",
        Text("Shape, if the law has one", "Параметр формы, если он есть"),
        f"1*{entry('fit', 'shape')}",
        "hundredths",
        Text("above 1: wear; under 1: early failures", "больше 1 — износ, меньше 1 — приработка"),
    )


def _chart(table: Table) -> Chart:
    time, total, lower, upper = map(table.column, ("time", "cumulative", "lower", "upper"))
    return Chart(
        _TITLE,
        Axis(_PERIOD, low=0),
        Axis(_TOTAL, low=0),
        [
            Series(time, upper, Text("upper limit", "верхняя граница"), RED, "dash", 1.25),
            Series(time, total, None, BLUE),
            Series(time, total, Text("expected", "ожидается"), BLUE, marker="circle", size=5),
            Series(time, lower, Text("lower limit", "нижняя граница"), GREY, "dash", 1.25),
        ],
    )


def _table_sheet(book: Book, table: Table) -> None:
    page = Page(book, Text("Forecast", "Прогноз"), [156] * len(_COLUMNS))
    page.continuation_title(Text("The forecast by period", "Прогноз по периодам"))
    page.across(Formula("warnings_shown"), "warning", 55.5)
    spans = [1] * len(_COLUMNS)
    page.line([(header, "header") for header in _COLUMNS.values()], spans)
    for row in range(_MOST_PERIODS):
        cells: list[tuple[Content, str]] = [
            (
                Formula(f'IFERROR({table.column(key).cell(row)}+0*ahead,"")'),
                f"figure {'hundredths' if key in ('expected', 'cumulative') else 'whole'}",
            )
            for key in _COLUMNS
        ]
        page.line(cells, spans, 14.25)
