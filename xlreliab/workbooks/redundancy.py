"""The six kinds of reserve on one chart, and the availability of a repaired product."""

from typing import NamedTuple

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.parts import rules, styles
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, Call, call, entry, guarded, keep
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.page import REPORT, Content, Page
from xlreliab.workbooks.parts.tables import Column, log_sheet
from xlreliab.workbooks.parts.verdicts import requirement_verdict
from xlreliab.workbooks.parts.working import (
    keep_working,
    method_and_source,
    warnings,
    working_sheet,
)

_TITLE = Text("Redundancy and availability", "Резервирование и готовность")
_POINTS = 61
_CYCLES = ((410, 6), (980, 12), (220, 3), (1350, 20), (640, 9), (770, 5), (1120, 14), (530, 8))
_READY = "ISNUMBER(none_p)"


class _Reserve(NamedTuple):
    """The system as one group with `spares`, or with `each`, as a group for each element."""

    name: str
    title: Text
    formulas: str
    rate: str
    spares: str
    active: str
    is_loaded: bool
    colour: str
    dash: str
    each: bool = False


_WHOLE = "elements*element_rate"
_RESERVES = (
    _Reserve(
        "none",
        Text("no reserve", "без резерва"),
        "",
        "element_rate",
        "0",
        "elements",
        True,
        styles.GREY,
        "round_dot",
    ),
    _Reserve(
        "whole_active",
        Text("1. whole, active", "1. общее постоянное"),
        "(2.33), (2.34)",
        _WHOLE,
        "multiplicity",
        "1",
        True,
        styles.BLUE,
        "solid",
    ),
    _Reserve(
        "each_active",
        Text("2. per element, active", "2. раздельное постоянное"),
        "(2.38), (2.39)",
        "element_rate",
        "multiplicity",
        "1",
        True,
        styles.GREEN,
        "solid",
        each=True,
    ),
    _Reserve(
        "whole_standby",
        Text("3. whole, standby", "3. общее замещением"),
        "(2.40)–(2.45)",
        _WHOLE,
        "multiplicity",
        "1",
        False,
        styles.TEAL,
        "dash",
    ),
    _Reserve(
        "each_standby",
        Text("4. per element, standby", "4. раздельное замещением"),
        "(2.46)",
        "element_rate",
        "multiplicity",
        "1",
        False,
        styles.PURPLE,
        "dash",
        each=True,
    ),
    _Reserve(
        "fractional",
        Text("5. k out of n, active", "5. с дробной кратностью"),
        "(2.47)",
        "element_rate",
        "shared_spares",
        "elements",
        True,
        styles.AMBER,
        "dash_dot",
    ),
    _Reserve(
        "sliding",
        Text("6. sliding", "6. скользящее"),
        "(2.48), (2.49)",
        "element_rate",
        "shared_spares",
        "elements",
        False,
        styles.RED,
        "long_dash",
    ),
)


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Page(book, REPORT, (220, 100, 110, 100, 250))
    page.report_title(
        Text("Kinds of reserve compared", "Сравнение видов резервирования"),
        Text(
            "Lectures (Samara, 2008), topic 2.7. A chain of n like elements with a constant "
            "failure rate, not repaired.",
            "Конспект лекций (СамГТУ, 2008), тема 2.7. Цепь из n одинаковых невосстанавливаемых "
            "элементов с постоянной интенсивностью отказов.",
        ),
        Text("Example with made-up data, in hours", "Пример с условными данными, в часах"),
    )
    _inputs(page)
    page.heading(Text("Results", "Результаты"))
    headers = (
        Text("Kind of reserve", "Вид резервирования"),
        Text("Units in all", "Всего элементов"),
        Text("Reliability P(t)", "ВБР P(t)"),
        Text("Mean time to failure", "Средняя наработка"),
        Text("Formulas, notes", "Формулы, примечания"),
    )
    page.line([(header, "header") for header in headers], [1] * 5)
    for reserve in _RESERVES:
        _row(page, reserve)
    page.charts(330, _chart(book))
    _availability(book)
    working_sheet(
        book, Text("Lower bound on availability", "Нижняя граница коэффициента готовности")
    )
    return book


def _inputs(page: Page) -> None:
    page.inputs_heading()
    page.input(
        "elements",
        Text("Elements in series n", "Число основных элементов n"),
        4,
        rules.POSITIVE_COUNT,
        needed=True,
    )
    page.input(
        "element_rate",
        Text("Failure rate of an element λ", "Интенсивность отказов элемента λ"),
        0.0002,
        rules.POSITIVE,
    )
    page.input("mission_time", Text("Mission time t", "Заданная наработка t"), 1000, rules.POSITIVE)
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
        Text("Failure rate of a waiting element λ₁", "Интенсивность отказов в резерве λ₁"),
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
    idle = guarded(page.book, "idle_rate")
    page.book.store("chain_idle_rate", [[Formula(f"IFERROR(elements*{idle},{idle})")]])
    page.book.labels["chain_idle_rate"] = page.book.labels["idle_rate"]
    page.book.store("element", [["name", "rate"], ["A", Formula("element_rate")]])


def _group(reserve: _Reserve) -> tuple[str, ...]:
    """The arguments of STANDBY_P after the time."""
    if reserve.is_loaded:
        return reserve.spares, reserve.active, reserve.rate
    idle = "chain_idle_rate" if reserve.rate == _WHOLE else "idle_rate"
    return reserve.spares, reserve.active, idle, "switch_p"


def _reliability(book: Book, reserve: _Reserve, time: str) -> Call:
    group = call(book, "STANDBY_P", reserve.rate, time, *_group(reserve))
    return group._replace(text=f"{group}^elements") if reserve.each else group


def _mean_life(book: Book, reserve: _Reserve) -> tuple[Call, str]:
    """The call, and when it holds."""
    if not reserve.each:
        return call(book, "STANDBY_MTTF", reserve.rate, *_group(reserve)), "1=1"
    block = "parallel" if reserve.is_loaded else "standby"
    structure = f'"series("&elements&"*{block}("&(multiplicity+1)&"*A))"'
    holds = "1=1" if reserve.is_loaded else "AND(idle_rate=0,switch_p=1)"
    return call(book, "SYSTEM_MTTF", structure, "element"), holds


def _row(page: Page, reserve: _Reserve) -> None:
    book, p, mttf = page.book, f"{reserve.name}_p", f"{reserve.name}_mttf"
    reliability, (mean_life, holds) = (
        _reliability(book, reserve, "mission_time"),
        _mean_life(book, reserve),
    )
    cold_only = book.quote(
        Text(
            " The mean needs λ₁ = 0 and a perfect switch.",
            " Средняя наработка — только при λ₁ = 0 и безотказном переключении.",
        )
    )
    usual = f'{book.quote(reserve.formulas)}&IF({holds},"",{cold_only})'
    spares = f"elements*{reserve.spares}" if reserve.active == "1" else reserve.spares
    cells: list[tuple[Content, str]] = [
        (reserve.title, "label"),
        (Formula(f"IF(ISNUMBER({p}),elements+{spares},{DASH})"), "value whole"),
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
    book.define(p, first)
    book.define(mttf, second)
    book.define(f"{reserve.name}_note", note)
    page.highlight(
        first._replace(width=3), f"OR(ISERROR({first.local}),ISERROR({second.local}))", "error"
    )


def _chart(book: Book) -> Chart:
    end = "MAX(1.2*mission_time,(2+2*multiplicity)*none_mttf)"
    times = book.compute(
        "curve_times", f"IFERROR(({book.counting(_POINTS)}-1)/{_POINTS - 1}*{end},0)", _POINTS
    )
    series = [
        Series(
            times,
            book.compute(
                f"{r.name}_curve",
                f"IF(ISNUMBER({r.name}_p),{_reliability(book, r, 'curve_times')},NA())",
                _POINTS,
            ),
            r.title,
            r.colour,
            r.dash,
        )
        for r in _RESERVES
    ]
    reliability = Text("Reliability P(t)", "Вероятность безотказной работы P(t)")
    return Chart(
        reliability, Axis(Text("Time t", "Наработка t"), low=0), Axis(reliability, 0, 1), series
    )


def _availability(book: Book) -> None:
    title = Text("Availability", "Готовность")
    page = Page(book, title)
    page.title(
        Text(
            "Availability of a repaired product",
            "Коэффициент готовности восстанавливаемого изделия",
        ),
        Text(
            "Lectures (Samara, 2008), 1.32–1.36. Up and down times are taken as exponential.",
            "Конспект лекций (СамГТУ, 2008), 1.32–1.36. Наработки и времена восстановления "
            "считаются экспоненциальными.",
        ),
    )
    page.inputs_heading()
    page.input(
        "confidence",
        Text("Confidence level", "Доверительная вероятность"),
        0.9,
        rules.CONFIDENCE,
        Text("List the failures on the sheet Log.", "Отказы вносят на лист «Журнал»."),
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
        Text("Time since the start t", "Время от начала работы t"),
        10,
        rules.NON_NEGATIVE,
        optional=True,
    )
    log_sheet(
        book,
        [
            Column("up_times", Text("Up time", "Наработка до отказа"), rules.NON_NEGATIVE),
            Column("down_times", Text("Down time", "Время восстановления"), rules.NON_NEGATIVE),
        ],
        _CYCLES,
        Text(
            "One row for each failure: the time worked before it, and the time to repair it.",
            "Одна строка на отказ: наработка перед ним и время его устранения.",
        ),
    )
    estimate = call(book, "AVAILABILITY_ESTIMATE", "up_times", "down_times", "confidence")
    keep(book, "estimate", estimate, 8)
    keep_working(book, estimate, "estimate")
    page.heading(Text("Results", "Результаты"))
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
        Text("Mean time between failures", "Средняя наработка на отказ"),
        entry("estimate", "mtbf"),
        "quantity",
    )
    page.figure(
        "mttr",
        Text("Mean time to repair", "Среднее время восстановления"),
        entry("estimate", "mttr"),
        "quantity",
    )
    page.result(
        "at_moment",
        Text("Availability at time t", "Вероятность работоспособности в момент t"),
        call(book, "AVAILABILITY", "mtbf", "mttr", "moment"),
        "probability",
        when='AND(ISNUMBER(bound),moment<>"")',
        note="(1.36)",
    )
    requirement_verdict(page, "bound", "required")
    warnings(page)
    moments = book.compute("moments", f"IFERROR(({book.counting(_POINTS)}-1)/10*mttr,0)", _POINTS)
    curve = book.compute(
        "readiness",
        f"IFERROR({call(book, 'AVAILABILITY', 'mtbf', 'mttr', 'moments')},NA())",
        _POINTS,
    )
    page.charts(
        240,
        Chart(
            title,
            Axis(Text("Time since the start t", "Время от начала работы t"), low=0),
            Axis(title, high=1),
            [Series(moments, curve, colour=styles.BLUE)],
        ),
    )
