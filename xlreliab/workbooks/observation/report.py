"""The five observation plans of GOST 17510-79: the exact size beside the printed one."""

from xlreliab.core.text import Language, Text
from xlreliab.drawing.charts import BLUE, GREEN, RED
from xlreliab.workbooks.observation.questions import LAW, QUESTIONS, Question
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, call
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.kept import entry, keep, keep_steps
from xlreliab.workbooks.parts.page import Content
from xlreliab.workbooks.parts.report import REPORT, Report
from xlreliab.workbooks.parts.styles import GREY
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import Section, keep_working, working_sheet

_TITLE = Text("Planning observations", "Планирование наблюдений")
_PRINTED = Text("Printed", "По таблице")
_CURVE_POINTS = 40
_STEPS = 40
_LAWS = rules.options_of("PLAN_N", "law")
# Inputs that only some plans use. While one is blank, those plans are left out.
_OPTIONAL = ("gamma_level", "failures", "units", "ratio", "mean_life", "cv_repair")


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book, REPORT, (205, 70, 85, 70, 85, 265))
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
    achieves = Text("achieves", "достигается")
    headers = (
        Text("Plan", "План"),
        Text("Exact", "По расчёту"),
        achieves,
        _PRINTED,
        achieves,
        Text("Note", "Примечание"),
    )
    page.line([(header, "header") for header in headers], [1] * 6)
    for question in QUESTIONS:
        _answer(page, question)
    page.warnings()
    page.charts(150, _chart(book))
    page.close()
    keep_working(book, call(book, "PLAN_N", *QUESTIONS[0].args), steps=60)
    working_sheet(book, Section(QUESTIONS[0].label, rows=20))
    return book


def _inputs(page: Report) -> None:
    def used(plans: str) -> Text:
        return Text(f"For {plans}.", f"Для {plans}.")

    page.inputs_heading()
    page.time_unit()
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
        600,
        rules.POSITIVE_COUNT,
        used("[NUr], [NUT], [NRT]"),
        optional=True,
    )
    page.input(
        "ratio",
        Text("Duration as a share of the mean life, κ", "Относительная продолжительность κ"),
        0.6,
        rules.POSITIVE,
        used("[NUT]"),
        optional=True,
    )
    page.input(
        "mean_life",
        Measured(Text("Expected mean life", "Предполагаемая средняя наработка")),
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
    is_exponential = _LAWS.chosen(book, "law_arg", "exponential")
    book.let("spread", f"IF({is_exponential},1,cv_arg)")
    book.labels["spread"] = book.labels["cv"]


def _answer(page: Report, question: Question) -> None:
    book, name = page.book, question.name
    exact = call(book, question.function, *question.args, '"exact"')
    keep_steps(book, f"{name}_working", exact)
    page.doubts.mention(exact, f"ISNUMBER({name}_exact)", question.label)
    # The exact plan's working gives the printed size too, or why the print has none.
    printed = entry(f"{name}_working", f"printed {question.symbol}")
    label = Text(f"printed {question.symbol}", f"{question.symbol} по таблице")
    why_none = f"VLOOKUP({book.quote(label)},{name}_said,2,0)"
    keep(book, f"{name}_said", f'IF(ISNUMBER({name}_printed),"",{exact.explanation})', _STEPS)
    no_print = f'IFERROR({book.quote(_PRINTED)}&" — "&{why_none},"")'
    achieved = {
        rule: entry(f"{name}_working", f"{question.measure} with the {rule} {question.symbol}")
        for rule in ("exact", "printed")
    }
    sought = Text("Achieves: the relative error δ.", "Достигается относительная ошибка δ.")
    is_short = f"{name}_printed_achieves>error_arg*(1+1E-9)"
    if question.measure == "confidence":
        sought = Text("Achieves: the confidence β.", "Достигается доверительная вероятность β.")
        is_short = (
            f"{name}_printed_achieves<IF(confidence_arg>1,confidence_arg/100,confidence_arg)-1E-9"
        )
    short = book.quote(Text("The printed size falls short. ", "Табличного объёма недостаточно. "))
    if question.is_allowance:
        allows = Text(
            "The print allows too many failures. ", "По таблице допускается слишком много отказов. "
        )
        short = book.quote(allows)
    usual = f'IF(AND(ISNUMBER({name}_printed_achieves),{is_short}),{short},"")&{book.quote(sought)}'
    note = f"IF(ISNUMBER({name}_printed),{usual},{no_print})"
    note = f"IF(ISERROR({name}_exact),{exact.cause},{note})"
    blanks = [f'{arg}_arg=""' for arg in question.args if arg in _OPTIONAL]
    left_out = book.quote(Text("Its inputs are blank.", "Данные для этого плана не заданы."))

    def if_asked(formula: str, otherwise: str = DASH) -> Formula:
        return Formula(f"IF(OR({','.join(blanks)}),{otherwise},{formula})" if blanks else formula)

    size = "value bold " + ("limit" if question.symbol == "T" else "whole")
    cells: dict[str, tuple[Content, str]] = {
        "label": (
            Measured(question.label) if question.symbol == "T" else question.label,
            "label small",
        ),
        "exact": (if_asked(exact.text), size),
        "exact_achieves": (if_asked(_number_or_dash(achieved["exact"])), "value share"),
        # That the print has no such cell is no fault of the input.
        "printed": (if_asked(_number_or_dash(printed)), size),
        "printed_achieves": (if_asked(_number_or_dash(achieved["printed"])), "value share"),
        "note": (if_asked(note, left_out), "note"),
    }
    places = dict(zip(cells, page.line(list(cells.values()), [1] * 6, 33), strict=True))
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
    errors = call(book, "PLAN_ERROR", "curve_units", "confidence", *LAW)
    curve = book.compute("curve_errors", f"IFERROR({errors},NA())", _CURVE_POINTS)
    wanted = book.compute("curve_required", "curve_units*0+error_arg", _CURVE_POINTS)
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
