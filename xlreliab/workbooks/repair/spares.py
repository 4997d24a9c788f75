"""Spares and replacement: is the stock enough, and does planned replacement pay?"""

from xlreliab.cells.models import model_text, parse_model
from xlreliab.core.text import Language, Text
from xlreliab.drawing.charts import BLUE, GREEN, INK, RED
from xlreliab.functions.repair.models import WEARING
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.kept import entry, is_kept, keep, keep_steps
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.styles import GREY
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import Section, keep_working, working_sheet

_TITLE = Text("Spares and planned replacement", "Запасные части и плановая замена")
_ENOUGH = Text(
    "ENOUGH SPARES: the stock lasts with at least the required probability",
    "ЗАПАСА ДОСТАТОЧНО: его хватит с вероятностью не ниже требуемой",
)
_SHORT = Text(
    "TOO FEW SPARES: the stock does not last with the required probability",
    "ЗАПАС МАЛ: вероятность, что его хватит, ниже требуемой",
)
_POLICY = ("model", "cost_planned", "cost_failure")
_HAS_COSTS = 'AND(cost_planned_arg<>"",cost_failure_arg<>"")'
_POINTS = 80
_LEVELS = [*(level / 100 for level in range(50, 100)), 0.995, 0.999]
_HIGHEST = 2  # times the cost with no planned replacement: the curve starts at infinity


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book)
    page.report_title(
        _TITLE,
        Text(
            "Units are new at the start, and each that fails is replaced by a new one.",
            "Вначале все изделия новые; каждое отказавшее заменяют новым.",
        ),
        Text("Example: pump seals; all made up", "Пример: уплотнения насосов; всё условное"),
    )
    _inputs(page)
    _spares(page)
    _replacement(page)
    page.charts(260, _cost_chart(book), _spares_chart(book), spans=(3, 3))
    page.close()
    working_sheet(
        book,
        Section(Text("Spares", "Запасные части"), lines=11, rows=9),
        Section(Text("Planned replacement", "Плановая замена"), "policy_working", lines=10, rows=4),
    )
    return book


def _inputs(page: Report) -> None:
    page.inputs_heading()
    page.time_unit()
    page.wide_input(
        "model", Text("Law of the life", "Закон наработки"), model_text(parse_model(WEARING))
    )
    page.hint(
        Text(
            "Write the law with its parameters, as LIFE_FIT gives them: exponential(mean=5000), "
            "lognormal(mu=7; sigma=0.5), normal(mu=1000; sigma=150).",
            "Запишите закон с параметрами, найденными LIFE_FIT: экспоненциальный(среднее=5000), "
            "логнормальный(μ=7; σ=0,5), нормальный(μ=1000; σ=150).",
        )
    )
    page.input(
        "units",
        Text("Positions that share the stock", "Число мест установки с общим запасом"),
        10,
        rules.POSITIVE_COUNT,
        needed=True,
    )
    page.input(
        "mission_time",
        Measured(Text("Time of each until restocking", "Наработка каждого до пополнения запаса")),
        2000,
        rules.POSITIVE,
    )
    page.input(
        "required",
        Text("Required probability that it lasts", "Требуемая вероятность, что запаса хватит"),
        0.95,
        rules.PERCENT,
    )
    page.input("stock", Text("Spares in stock", "Запасных частей в наличии"), 24, rules.COUNT)
    page.input(
        "cost_planned",
        Text("Cost of a planned replacement", "Стоимость плановой замены"),
        100,
        rules.POSITIVE,
        optional=True,
    )
    page.input(
        "cost_failure",
        Text("Cost of a failure", "Стоимость отказа"),
        500,
        rules.POSITIVE,
        Text(
            "Optional. In the same money: the replacement, the damage and the stoppage.",
            "Необязательно. В тех же деньгах: замена, ущерб и простой.",
        ),
        optional=True,
    )
    page.input(
        "present_age",
        Measured(Text("Age of replacement now in use", "Действующий срок замены")),
        1000,
        rules.POSITIVE,
        optional=True,
    )


def _spares(page: Report) -> None:
    book = page.book
    needed = call(book, "SPARES_N", "model", "mission_time", "required", "units")
    keep_working(book, needed, steps=50)
    keep_steps(book, "spares_steps", needed)
    page.doubts.rest_on(needed)
    page.heading(Text("Spares, with replacement at failure", "Запас при замене по отказу"))
    page.result(
        "needed",
        Text("Spares needed", "Нужно запасных частей"),
        needed,
        "whole main",
        note=Text(
            "Beside the units in place. Planned replacements are not counted.",
            "Сверх установленных изделий. Плановые замены не учтены.",
        ),
    )
    for name, label, key, style in (
        (
            "enough",
            Text("Probability that this number lasts", "Вероятность, что этого числа хватит"),
            "probability that the spares last",
            "probability",
        ),
        (
            "expected",
            Text("Expected failures", "Ожидаемое число отказов"),
            "expected failures",
            "quantity",
        ),
    ):
        page.figure(name, label, f'VLOOKUP("{key}",spares_steps,2,0)', style)
    state = "IF(AND(ISNUMBER(needed),ISNUMBER(stock_arg)),IF(stock_arg>=needed,1,2),0)"
    page.guarded_verdict(state, [(_ENOUGH, "good"), (_SHORT, "bad")])


def _replacement(page: Report) -> None:
    book = page.book
    best = call(book, "REPLACEMENT_AGE", *_POLICY)
    keep(book, "best", best, 8)
    keep_working(book, best, "best", "policy_working", steps=30)
    page.heading(Text("Planned replacement", "Плановая замена"))
    # That it cannot pay is an answer, so the cause stands beside a dash and not an error.
    page.result(
        "best_age",
        Measured(Text("Cheapest age of replacement", "Самый выгодный срок замены")),
        best,
        "quantity main",
        value=entry("best", "age"),
        when=is_kept("best"),
        note=Formula(f'IF(AND({_HAS_COSTS},NOT({is_kept("best")})),{best.cause},"")'),
    )
    endless = call(book, "REPLACEMENT_COST", *_POLICY, "1E+99")
    page.figure(
        "best_cost",
        Measured(Text("Cost at that age", "Затраты при этом сроке"), True),
        entry("best", "cost_rate"),
        "quantity",
        Text("For one position.", "На одно место установки."),
    )
    page.figure(
        "failure_cost",
        Measured(
            Text("Cost with replacement at failure only", "Затраты при замене по отказу"), True
        ),
        endless.text,
        "quantity",
    )
    saving = f"100*{entry('best', 'saving')}"
    against = Text("Against replacement at failure only.", "По сравнению с заменой по отказу.")
    page.figure("saving", Text("Saving, %", "Экономия, %"), saving, "hundredths", against)
    page.result(
        "present_cost",
        Measured(Text("Cost at the age now in use", "Затраты при действующем сроке"), True),
        call(book, "REPLACEMENT_COST", *_POLICY, "present_age"),
        "quantity",
        when='AND(ISNUMBER(failure_cost),present_age_arg<>"")',
    )


def _cost_chart(book: Book) -> Chart:
    late = f"2*{call(book, 'LIFE_MEAN', 'model')}"
    book.let("curve_end", f"IF(ISNUMBER(best_age),MIN(5*best_age,MAX(2*best_age,{late})),{late})")
    steps = book.counting(_POINTS)
    ages = book.compute("curve_ages", f"IFERROR({steps}/{_POINTS}*curve_end,0)", _POINTS)
    costs = call(book, "REPLACEMENT_COST", *_POLICY, "curve_ages")
    book.compute("all_costs", f"IF(ISNUMBER(failure_cost),{costs},NA())", _POINTS)
    shown = f"IFERROR(IF(all_costs>{_HIGHEST}*failure_cost,NA(),all_costs),NA())"
    places = book.store(
        "cost_marks",
        [
            [Formula(f"IFERROR(1*{figure},NA())") for figure in row]
            for row in (
                ("0*curve_end", "failure_cost", "best_age", "best_cost"),
                ("curve_end", "failure_cost", "best_age", "best_cost"),
            )
        ],
    )
    title = Text("Cost for a unit of time", "Затраты в единицу наработки")
    planned, cheapest = Text("planned", "плановая"), Text("cheapest", "минимум")
    return Chart(
        title,
        Axis(Text("Age of replacement", "Срок замены"), low=0),
        Axis(title, low=0),
        [
            Series(ages, book.compute("curve_costs", shown, _POINTS), planned, RED),
            Series(places.strip(0), places.strip(1), Text("at failure", "по отказу"), GREY, "dash"),
            Series(places.cell(0, 2), places.cell(0, 3), cheapest, INK, marker="circle", size=8),
        ],
    )


def _spares_chart(book: Book) -> Chart:
    levels = book.store("curve_levels", [[level] for level in _LEVELS])
    spares = call(book, "SPARES_N", "model", "mission_time", "curve_levels", "units")
    curve = book.compute("curve_spares", f"IF(ISNUMBER(needed),{spares},NA())", len(_LEVELS))
    stock = Formula("IF(AND(ISNUMBER(needed),ISNUMBER(stock_arg)),stock_arg,NA())")
    line = book.store("stock_line", [[_LEVELS[0], stock], [1, stock]])
    title = Text("Spares", "Запасных частей")
    return Chart(
        title,
        Axis(Text("Probability that they last", "Вероятность, что их хватит"), _LEVELS[0], 1),
        Axis(title),
        [
            Series(levels, curve, Text("needed", "нужно"), BLUE),
            Series(line.strip(0), line.strip(1), Text("in stock", "в наличии"), GREEN, "dash"),
        ],
    )
