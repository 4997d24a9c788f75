"""The five observation plans of GOST 17510-79: the exact size beside the printed one."""

from typing import NamedTuple

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, call, entry, guarded, keep
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.page import REPORT, Content, Page
from xlreliab.workbooks.parts.styles import BLUE, GREEN, GREY, RED
from xlreliab.workbooks.parts.working import keep_working, working_sheet

_TITLE = Text("Planning observations", "Планирование наблюдений")
_CURVE_POINTS = 40
_WORKING_ROWS = 40
_LAWS = rules.options_of("PLAN_N", "law")
# Inputs that only some plans use. While one is blank, those plans are left out.
_OPTIONAL = ("gamma_level", "failures", "units", "ratio", "mean_life", "cv_repair")
_LAW = ("law", "spread")


class _Question(NamedTuple):
    name: str
    label: Text
    function: str
    args: tuple[str, ...]
    symbol: str
    measure: str = "error"


_QUESTIONS = (
    _Question(
        "nun_mean",
        Text(
            "[NUN] units N for a mean, §3.2.1", "[NUN] число объектов N для среднего, п.\u00a03.2.1"
        ),
        "PLAN_N",
        ("error", "confidence", *_LAW, '""'),
        "N",
    ),
    _Question(
        "nun_gamma",
        Text(
            "[NUN] units N for a γ-percent life, §3.2.2",
            "[NUN] число объектов N для γ-процентного ресурса, п.\u00a03.2.2",
        ),
        "PLAN_N_GAMMA",
        ("error", "confidence", "gamma_level", *_LAW),
        "N",
    ),
    _Question(
        "nur_units",
        Text(
            "[NUr] units N, given r, §3.3.1", "[NUr] число объектов N при заданном r, п.\u00a03.3.1"
        ),
        "PLAN_N_P",
        ("gamma_level", "confidence", "failures"),
        "N",
        "confidence",
    ),
    _Question(
        "nur_failures",
        Text(
            "[NUr] failures r, given N, §3.3.2",
            "[NUr] число отказов r при заданном N, п.\u00a03.3.2",
        ),
        "PLAN_R_P",
        ("gamma_level", "confidence", "units"),
        "r",
        "confidence",
    ),
    _Question(
        "nut_units",
        Text(
            "[NUT] units N, given κ, §3.4.1", "[NUT] число объектов N при заданном κ, п.\u00a03.4.1"
        ),
        "PLAN_N",
        ("error", "confidence", *_LAW, "ratio"),
        "N",
    ),
    _Question(
        "nut_time",
        Text(
            "[NUT] duration T, given N, §3.4.2",
            "[NUT] продолжительность T при заданном N, п.\u00a03.4.2",
        ),
        "PLAN_T",
        ("error", "confidence", "units", "mean_life", '"NUT"', *_LAW),
        "T",
    ),
    _Question(
        "nrr_mean",
        Text(
            "[NRr] failures r for a mean, §3.5", "[NRr] число отказов r для среднего, п.\u00a03.5"
        ),
        "PLAN_R",
        ("error", "confidence"),
        "r",
    ),
    _Question(
        "nrr_availability",
        Text(
            "[NRr] failures r for availability, §3.6",
            "[NRr] число отказов r для коэф. готовности, п.\u00a03.6",
        ),
        "PLAN_R_AVAILABILITY",
        ("error", "confidence", "cv", "cv_repair"),
        "r",
    ),
    _Question(
        "nrt_time",
        Text(
            "[NRT] duration T, given N, §3.7",
            "[NRT] продолжительность T при заданном N, п.\u00a03.7",
        ),
        "PLAN_T",
        ("error", "confidence", "units", "mean_life", '"NRT"', '""', '""'),
        "T",
    ),
)


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Page(book, REPORT, (205, 75, 60, 75, 60, 305))
    page.report_title(
        _TITLE,
        Text(
            "GOST 17510-79, §3. The exact size is the least that meets the requirement. The "
            "printed "
            "tables round to the nearest step, so they may fall short: such a figure is red.",
            "ГОСТ 17510-79, разд. 3. Объём по расчёту — наименьший, выполняющий требование. "
            "Таблицы "
            "округлены до ближайшего значения и могут его не выполнять: это отмечено красным.",
        ),
        Text(
            "Example 1 of the standard (first plan); the other inputs are made up",
            "Пример 1 стандарта (первый план); остальные данные условные",
        ),
    )
    _inputs(page)
    page.heading(Text("Size of the observations", "Объём наблюдений"))
    achieves = Text("achieves", "даёт")
    headers = (
        Text("Plan", "План"),
        Text("Exact", "По расчёту"),
        achieves,
        Text("Printed", "По таблице"),
        achieves,
        Text("Note", "Примечание"),
    )
    page.line([(header, "header") for header in headers], [1] * 6)
    for question in _QUESTIONS:
        _answer(page, question)
    page.charts(170, _chart(book))
    keep_working(book, call(book, "PLAN_N", *_QUESTIONS[0].args))
    working_sheet(book, _QUESTIONS[0].label)
    return book


def _inputs(page: Page) -> None:
    def used(plans: str) -> Text:
        return Text(f"For {plans}.", f"Для {plans}.")

    page.inputs_heading()
    page.input(
        "error",
        Text("Relative error δ", "Относительная ошибка δ"),
        0.1,
        rules.PROBABILITY,
        Text("Printed: 0.05, 0.1, 0.15, 0.2.", "В таблицах: 0,05; 0,1; 0,15; 0,2."),
    )
    page.input(
        "confidence",
        Text("One-sided confidence β", "Односторонняя доверительная вероятность β"),
        0.9,
        rules.CONFIDENCE,
        Text("Printed: 0.8, 0.9, 0.95, 0.99.", "В таблицах: 0,8; 0,9; 0,95; 0,99."),
    )
    page.input(
        "law",
        Text("Law of the life", "Закон распределения"),
        "normal",
        _LAWS,
        used("[NUN], [NUT]"),
    )
    page.input(
        "cv",
        Text("Coefficient of variation V", "Коэффициент вариации V"),
        0.2,
        rules.POSITIVE,
        Text("The exponential law has V = 1.", "У экспоненциального закона V = 1."),
        optional=True,
    )
    page.input(
        "gamma_level",
        Text("Level γ, or reliability P(t)", "Уровень γ или ВБР P(t)"),
        0.9,
        rules.PERCENT,
        used("[NUN], [NUr]"),
        optional=True,
    )
    page.input(
        "failures",
        Text("Failures r", "Число отказов r"),
        5,
        rules.COUNT,
        used("[NUr]"),
        optional=True,
    )
    page.input(
        "units",
        Text("Units N", "Число объектов N"),
        40,
        rules.POSITIVE_COUNT,
        used("[NUr], [NUT], [NRT]"),
        optional=True,
    )
    page.input(
        "ratio",
        Text("Duration as a share of the mean life, κ", "Относительная продолжительность κ"),
        0.9,
        rules.POSITIVE,
        used("[NUT]"),
        optional=True,
    )
    page.input(
        "mean_life",
        Text("Expected mean life", "Предполагаемая средняя наработка"),
        400,
        rules.POSITIVE,
        used("[NUT], [NRT]"),
        optional=True,
    )
    page.input(
        "cv_repair",
        Text("V of the repair times", "Коэффициент вариации времени восстановления"),
        0.6,
        rules.POSITIVE,
        Text("For availability.", "Для коэффициента готовности."),
        optional=True,
    )
    book = page.book
    is_exponential = _LAWS.chosen(book, "law", "exponential")
    book.store("spread", [[Formula(f"IF({is_exponential},1,{guarded(book, 'cv')})")]])
    book.labels["spread"] = book.labels["cv"]
    book.labels['"table"'] = book.say(Text("Printed", "По таблице"))


def _answer(page: Page, question: _Question) -> None:
    book, name = page.book, question.name
    exact, printed = (
        call(book, question.function, *question.args, f'"{rule}"') for rule in ("exact", "table")
    )
    keep(book, f"{name}_working", exact.english_explanation, _WORKING_ROWS)
    achieved = {
        rule: entry(f"{name}_working", f"{question.measure} with the {rule} {question.symbol}")
        for rule in ("exact", "printed")
    }
    sought = Text("Achieves: the relative error δ.", "«Даёт» — относительная ошибка δ.")
    is_short = f"{name}_printed_achieves>error*(1+1E-9)"
    if question.measure == "confidence":
        sought = Text("Achieves: the confidence β.", "«Даёт» — доверительная вероятность β.")
        is_short = f"{name}_printed_achieves<IF(confidence>1,confidence/100,confidence)-1E-9"
    short = book.quote(Text("The printed size falls short. ", "Табличного объёма недостаточно. "))
    usual = f'IF(AND(ISNUMBER({name}_printed_achieves),{is_short}),{short},"")&{book.quote(sought)}'
    note = f"IF(ISNUMBER({name}_printed),{usual},{printed.cause})"
    note = f"IF(ISERROR({name}_exact),{exact.cause},{note})"
    blanks = [f'{arg}=""' for arg in question.args if arg in _OPTIONAL]
    left_out = book.quote(Text("Its inputs are blank.", "Данные для этого плана не заданы."))

    def if_asked(formula: str, otherwise: str = DASH) -> Formula:
        return Formula(f"IF(OR({','.join(blanks)}),{otherwise},{formula})" if blanks else formula)

    size = "value bold " + ("limit" if question.symbol == "T" else "whole")
    cells: dict[str, tuple[Content, str]] = {
        "label": (question.label, "label small"),
        "exact": (if_asked(exact.text), size),
        "exact_achieves": (if_asked(_number_or_dash(achieved["exact"])), "value share"),
        # That the print has no such cell is no fault of the input.
        "printed": (if_asked(f"IFERROR({printed},{DASH})"), size),
        "printed_achieves": (if_asked(_number_or_dash(achieved["printed"])), "value share"),
        "note": (if_asked(note, left_out), "note"),
    }
    places = dict(zip(cells, page.line(list(cells.values()), [1] * 6, 39), strict=True))
    for column, place in list(places.items())[1:]:
        book.define(f"{name}_{column}", place)
    note_cell = places["note"].local
    page.highlight(
        places["printed"]._replace(width=3), f"LEFT({note_cell},LEN({short}))={short}", "error"
    )
    page.highlight(places["exact"]._replace(width=5), f"ISERROR({places['exact'].local})", "error")


def _number_or_dash(formula: str) -> str:
    return f"IFERROR(1*{formula},{DASH})"


def _chart(book: Book) -> Chart:
    steps = book.counting(_CURVE_POINTS)
    sizes = book.compute(
        "curve_units",
        f"IFERROR(ROUNDUP(nun_mean_exact*(0.5+{steps}/{_CURVE_POINTS // 2}),0),NA())",
        _CURVE_POINTS,
    )
    errors = call(book, "PLAN_ERROR", "curve_units", "confidence", *_LAW)
    curve = book.compute("curve_errors", f"IFERROR({errors},NA())", _CURVE_POINTS)
    wanted = book.compute("curve_required", "curve_units*0+error", _CURVE_POINTS)
    points = book.store(
        "plan_points",
        [
            [Formula(f"IFERROR(1*nun_mean_{rule}{part},NA())") for part in ("", "_achieves")]
            for rule in ("exact", "printed")
        ],
    )
    return Chart(
        Text(
            "Error of the mean against the number of units",
            "Ошибка среднего в зависимости от числа объектов",
        ),
        Axis(Text("Units N, plan [NUN], for a mean", "Число объектов N, план [NUN], для среднего")),
        Axis(Text("Relative error δ", "Относительная ошибка δ"), low=0),
        [
            Series(sizes, curve, Text("achieved", "достигаемая"), BLUE),
            Series(sizes, wanted, Text("required", "заданная"), GREY, "dash", 1),
            Series(
                points.cell(0, 0),
                points.cell(0, 1),
                Text("exact", "по расчёту"),
                GREEN,
                marker="circle",
            ),
            Series(
                points.cell(1, 0),
                points.cell(1, 1),
                Text("printed", "по таблице"),
                RED,
                marker="diamond",
            ),
        ],
    )
