"""The report that compares the six kinds of reserve, in a table and on one chart."""

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.page import Content
from xlreliab.workbooks.parts.report import REPORT, RESULTS, Report
from xlreliab.workbooks.parts.sources import lectures
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.redundancy import availability
from xlreliab.workbooks.redundancy.reserves import RESERVES, Reserve, mean_life_of, reliability_of

_TITLE = Text("Redundancy and availability", "Резервирование и готовность")
_POINTS = 61
_READY = "ISNUMBER(none_p)"


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book, REPORT, (220, 100, 110, 100, 250), prefix="comparison_")
    page.report_title(
        Text("Kinds of reserve compared", "Сравнение видов резервирования"),
        lectures(
            "topic 2.7. A chain of n like elements with a constant failure rate, not repaired.",
            "тема 2.7. Цепь из n одинаковых невосстанавливаемых элементов с постоянной "
            "интенсивностью отказов.",
        ),
        Text("Example with made-up data", "Пример с условными данными"),
    )
    _inputs(page)
    page.heading(RESULTS)
    headers = (
        Text("Kind of reserve", "Вид резервирования"),
        Text("Units in all", "Всего элементов"),
        Text("Reliability P(t)", "ВБР P(t)"),
        Measured(Text("Mean time to failure", "Средняя наработка")),
        Text("Formulas, notes", "Формулы, примечания"),
    )
    page.line([(header, "header") for header in headers], [1] * 5)
    for reserve in RESERVES:
        _row(page, reserve)
    page.warnings()
    page.charts(260, _chart(book))
    page.close()
    availability.sheets(page)
    return book


def _inputs(page: Report) -> None:
    page.inputs_heading()
    page.time_unit()
    page.input(
        "elements",
        Text("Elements in series n", "Число основных элементов n"),
        4,
        rules.POSITIVE_COUNT,
        needed=True,
    )
    page.input(
        "element_rate",
        Measured(
            Text("Failure rate of an element λ", "Интенсивность отказов элемента λ"), is_rate=True
        ),
        0.0002,
        rules.POSITIVE,
    )
    page.input(
        "mission_time",
        Measured(Text("Mission time t", "Заданная наработка t")),
        1000,
        rules.POSITIVE,
    )
    page.input(
        "multiplicity",
        Text("Spares for each element or chain m", "Кратность резервирования m"),
        1,
        rules.COUNT,
        Text("For kinds 1–4.", "Для видов 1–4."),
    )
    page.input(
        "shared_spares",
        Text("Spare elements shared by all", "Число общих резервных элементов"),
        2,
        rules.COUNT,
        Text("For kinds 5 and 6.", "Для видов 5 и 6."),
    )
    standby = Text("For kinds 3, 4 and 6. ", "Для видов 3, 4 и 6. ")
    page.input(
        "idle_rate",
        Measured(
            Text("Failure rate of a waiting element λ₁", "Интенсивность отказов в резерве λ₁"),
            is_rate=True,
        ),
        0,
        rules.NON_NEGATIVE,
        Text(standby.en + "0 is cold standby.", standby.ru + "0 — ненагруженный резерв."),
        needed=True,
    )
    page.input(
        "switch_p",
        Text("Chance that a switch-over works", "Вероятность успешного переключения"),
        1,
        rules.SHARE,
        standby,
        needed=True,
    )
    page.book.let("chain_idle_rate", "IFERROR(elements_arg*idle_rate_arg,idle_rate_arg)")
    page.book.labels["chain_idle_rate"] = page.book.labels["idle_rate"]
    page.book.store("element", [["name", "rate"], ["A", Formula("element_rate_arg")]])


def _row(page: Report, reserve: Reserve) -> None:
    book, p, mttf = page.book, f"{reserve.name}_p", f"{reserve.name}_mttf"
    reliability, (mean_life, holds) = (
        reliability_of(book, reserve, "mission_time"),
        mean_life_of(book, reserve),
    )
    cold_only = book.quote(
        Text(
            " The mean needs λ₁ = 0 and a perfect switch.",
            " Средняя наработка — только при λ₁ = 0 и безотказном переключении.",
        )
    )
    usual = f'{book.quote(reserve.formulas)}&IF({holds},"",{cold_only})'
    spares = book.inputs.get(reserve.spares, reserve.spares)
    spares = f"elements_arg*{spares}" if reserve.active == "1" else spares
    cells: list[tuple[Content, str]] = [
        (reserve.title, "label"),
        (Formula(f"IF(ISNUMBER({p}),elements_arg+{spares},{DASH})"), "value whole"),
        (
            Formula(
                reliability.text if reserve.name == "none" else f"IF({_READY},{reliability},{DASH})"
            ),
            "value bold probability",
        ),
        (Formula(f"IF(AND(ISNUMBER({p}),{holds}),{mean_life},{DASH})"), "value quantity"),
        (
            Formula(
                f"IF(ISERROR({p}),{reliability.cause},"
                f"IF(ISERROR({mttf}),{mean_life.cause},{usual}))"
            ),
            "note",
        ),
    ]
    _, _, first, second, note = page.line(cells, [1] * 5, 33)
    page.doubts.mention(reliability, f"ISNUMBER({p})", reserve.title)
    book.define(p, first)
    book.define(mttf, second)
    book.define(f"{reserve.name}_note", note)
    page.highlight(
        first._replace(width=3), f"OR(ISERROR({first.local}),ISERROR({second.local}))", "error"
    )


def _chart(book: Book) -> Chart:
    end = "MAX(1.2*mission_time_arg,(2+2*multiplicity_arg)*none_mttf)"
    times = book.compute(
        "curve_times", f"IFERROR(({book.counting(_POINTS)}-1)/{_POINTS - 1}*{end},0)", _POINTS
    )
    series = [
        Series(
            times,
            book.compute(
                f"{r.name}_curve",
                f"IF(ISNUMBER({r.name}_p),{reliability_of(book, r, 'curve_times')},NA())",
                _POINTS,
            ),
            r.title,
            r.colour,
            r.dash,
        )
        for r in RESERVES
    ]
    reliability = Text("Reliability P(t)", "Вероятность безотказной работы P(t)")
    return Chart(
        reliability, Axis(Text("Time t", "Наработка t"), low=0), Axis(reliability, 0, 1), series
    )
