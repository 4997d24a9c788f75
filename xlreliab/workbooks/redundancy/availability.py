"""The availability of a repaired product, from a log of its up and down times."""

from xlreliab.core.text import Text
from xlreliab.drawing.charts import BLUE
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.kept import entry, keep
from xlreliab.workbooks.parts.logs import IN_THE_LOG, TIMES, LogColumn, log_sheet
from xlreliab.workbooks.parts.report import RESULTS, Report
from xlreliab.workbooks.parts.sources import lectures
from xlreliab.workbooks.parts.tables import Column
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import Section, keep_working, method_and_source, working_sheet

_TITLE = Text("Availability", "Готовность")
_POINTS = 61
_CYCLES = ((410, 6), (980, 12), (220, 3), (1350, 20), (640, 9), (770, 5), (1120, 14), (530, 8))


def sheets(comparison: Report) -> None:
    """The item, the report's number and the unit of time are those of the `comparison`."""
    book = comparison.book
    page = Report(book, _TITLE)
    page.continuation_title(
        Text(
            "Availability of a repaired product",
            "Коэффициент готовности восстанавливаемого изделия",
        ),
        lectures(
            "(1.32)–(1.36). Up and down times are taken as exponential.",
            "(1.32)–(1.36). Наработки и времена восстановления считаются экспоненциальными.",
        ),
    )
    no_unit = Text(
        "Give the unit of time on the sheet Report.",
        "Укажите единицу наработки на листе «Протокол».",
    )
    page.doubts.add(Check('time_unit_arg=""', no_unit))
    _inputs(page)
    _results(page)
    page.charts(240, _chart(book))
    page.close()
    title = Text("Lower bound on availability", "Нижняя граница коэффициента готовности")
    working_sheet(book, Section(title, lines=12, rows=12))


def _inputs(page: Report) -> None:
    page.inputs_heading()
    page.input(
        "confidence",
        Text("Confidence level", "Доверительная вероятность"),
        0.9,
        rules.CONFIDENCE,
        IN_THE_LOG,
        needed=True,
    )
    page.input(
        "required",
        Text("Required availability", "Требуемый коэффициент готовности"),
        0.97,
        rules.PROBABILITY,
    )
    page.input(
        "moment",
        Measured(Text("Time since the start t", "Время от начала работы t")),
        10,
        rules.NON_NEGATIVE,
        optional=True,
    )
    log_sheet(
        page,
        [
            LogColumn(
                Column("up_times", Text("Up time", "Наработка до отказа"), rules.NON_NEGATIVE),
                TIMES._replace(words=(*TIMES.words, "up", "работа")),
            ),
            LogColumn(
                Column("down_times", Text("Down time", "Время восстановления"), rules.NON_NEGATIVE),
                TIMES._replace(words=(*TIMES.words, "down", "repair", "ремонт")),
            ),
        ],
        _CYCLES,
        Text(
            "One row for each failure: the time worked before it, and the time to repair it.",
            "Одна строка на отказ: наработка перед ним и время его устранения.",
        ),
    )


def _results(page: Report) -> None:
    book = page.book
    estimate = call(book, "AVAILABILITY_ESTIMATE", "up_times", "down_times", "confidence")
    keep(book, "estimate", estimate, 12)
    keep_working(book, estimate, "estimate", steps=60)
    page.doubts.rest_on(estimate)
    page.heading(RESULTS)
    page.result(
        "bound",
        Text("Availability, lower bound", "Коэффициент готовности, нижняя граница"),
        estimate,
        "probability main",
        value=entry("estimate", "lower"),
        note=method_and_source(book),
    )
    page.figure(
        "steady",
        Text("Availability, point estimate", "Коэффициент готовности, оценка"),
        entry("estimate", "availability"),
        "probability",
        "(1.35)",
    )
    page.figure(
        "mtbf",
        Measured(Text("Mean time between failures", "Средняя наработка на отказ")),
        entry("estimate", "mtbf"),
        "quantity",
    )
    page.figure(
        "mttr",
        Measured(Text("Mean time to repair", "Среднее время восстановления")),
        entry("estimate", "mttr"),
        "quantity",
    )
    page.result(
        "at_moment",
        Text("Availability at time t", "Вероятность работоспособности в момент t"),
        call(book, "AVAILABILITY", "mtbf", "mttr", "moment"),
        "probability",
        when='AND(ISNUMBER(bound),moment_arg<>"")',
        note="(1.36)",
    )
    page.requirement_verdict("bound", "required")


def _chart(book: Book) -> Chart:
    moments = book.compute("moments", f"IFERROR(({book.counting(_POINTS)}-1)/10*mttr,0)", _POINTS)
    curve = book.compute(
        "readiness",
        f"IFERROR({call(book, 'AVAILABILITY', 'mtbf', 'mttr', 'moments')},NA())",
        _POINTS,
    )
    return Chart(
        _TITLE,
        Axis(Text("Time since the start t", "Время от начала работы t"), low=0),
        Axis(_TITLE, high=1),
        [Series(moments, curve, colour=BLUE)],
    )
