"""Life data: a fitted law with its bounds, probability plot and curves, and all laws ranked."""

from xlreliab.core.laws import LAWS
from xlreliab.core.text import Language, Text
from xlreliab.functions.life.arguments import EXAMPLE_TIMES
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula, Range
from xlreliab.workbooks.parts.calls import DASH, Call, call, entry, guarded, is_kept, keep
from xlreliab.workbooks.parts.charts import Axis, Chart, Labels, Series
from xlreliab.workbooks.parts.page import REPORT, Content, Page
from xlreliab.workbooks.parts.styles import BLUE, RED, RULE
from xlreliab.workbooks.parts.tables import LOG_ROWS, Column, log_sheet
from xlreliab.workbooks.parts.verdicts import requirement_verdict
from xlreliab.workbooks.parts.working import (
    keep_working,
    method_and_source,
    warnings,
    working_sheet,
)

_TITLE = Text("Life data", "Анализ данных о наработках")
_TIME = Text("Time t", "Наработка t")
_CURVE_POINTS = 80
_RECORD_ROWS = 16
_PROBABILITY_TICKS, _TIME_TICKS = 15, 12  # the most that LIFE_PAPER gives
_LABEL_ROOM = 0.08  # the marks stand inside the axes, clear of their titles
_SAMPLE = ("times", "fitted_law")
_MARKS = ("status", "counts")
_LAWS = rules.options_of("LIFE_FIT", "law")
_STATUS = rules.Options(
    {"failure": Text("failure", "отказ"), "survivor": Text("survivor", "без отказа")}
)
_PARAMETERS = {
    "rate": Text("Failure rate λ", "Интенсивность λ"),
    "scale": Text("Scale", "Параметр масштаба"),
    "shape": Text("Shape", "Параметр формы"),
    "shift": Text("Shift", "Параметр сдвига"),
    "mu": Text("Parameter μ", "Параметр μ"),
    "sigma": Text("Parameter σ", "Параметр σ"),
}


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Page(book, REPORT, (190, 110, 75, 75, 200, 130))
    page.report_title(
        _TITLE,
        Text(
            "Lectures (Samara, 2008), topics 3.1–3.3. Maximum likelihood; units that have not "
            "failed count too.",
            "Конспект лекций (СамГТУ, 2008), темы 3.1–3.3. Метод максимального правдоподобия с "
            "учётом неотказавших изделий.",
        ),
        Text(
            "Example: the lectures' Table 2; the requirement is made up",
            "Пример: табл. 2 конспекта лекций; требование условное",
        ),
    )
    _inputs(page)
    _log(book)
    fit = call(book, "LIFE_FIT", *_SAMPLE, *_MARKS)
    keep(book, "fit", fit, _RECORD_ROWS)
    _bounds(page)
    _fit(page, fit)
    page.heading(Text("Probability plot", "Вероятностная бумага"))
    page.charts(250, _paper(book))
    laws = Page(book, Text("Laws", "Законы"), (200, 95, 95, 390))
    laws.title(Text("The fitted law, and the others", "Выбранный закон и его сравнение с другими"))
    laws.heading(Text("Reliability and failure rate", "ВБР и интенсивность отказов"))
    laws.charts(260, *_curves(book), spans=(3, 1))
    _ranking(laws)
    working_sheet(book, Text("Lower bound on P(t)", "Нижняя граница ВБР P(t)"))
    return book


def _inputs(page: Page) -> None:
    book = page.book
    page.inputs_heading()
    page.input(
        "law",
        Text("Law of the life", "Закон распределения"),
        "weibull",
        _LAWS,
        Text("List the times on the sheet Log.", "Наработки вносят на лист «Журнал»."),
    )
    page.input(
        "known_shape",
        Text("Shape, if it is known", "Параметр формы, если известен"),
        None,
        rules.POSITIVE,
        Text("Optional: Weibull or gamma.", "Необязательно: закон Вейбулла или гамма."),
        optional=True,
    )
    page.confidence(0.9)
    page.input("mission_time", Text("Mission time t", "Заданная наработка t"), 1000, rules.POSITIVE)
    page.input(
        "required", Text("Required reliability P(t)", "Требуемая ВБР P(t)"), 0.85, rules.PROBABILITY
    )
    page.input(
        "gamma_level",
        Text("γ of the γ-percent life", "γ для гамма-процентной наработки"),
        0.9,
        rules.PROBABILITY,
        Text("Optional: 0.9 gives B10.", "Необязательно."),
        optional=True,
    )
    shape = 'IF(known_shape="","","(shape="&known_shape&")")'
    book.store("fitted_law", [[Formula(f"{guarded(book, 'law')}&{shape}")]])
    book.labels["fitted_law"] = book.labels["law"]


def _log(book: Book) -> None:
    log_sheet(
        book,
        [
            Column("times", Text("Time", "Наработка"), rules.POSITIVE),
            Column("status", Text("Status", "Состояние"), _STATUS),
            Column("counts", Text("Units", "Число изделий"), rules.POSITIVE_COUNT),
        ],
        [[time, "failure", None] for time in EXAMPLE_TIMES],
        Text(
            "One row for each unit, in any order: its time to failure, or the time that a "
            "survivor has run. Like units may share a row; a blank number is 1.",
            "Одна строка на изделие, в любом порядке: наработка до отказа или до конца "
            "наблюдения. Одинаковые строки можно объединить; пустое число изделий — 1.",
        ),
    )


def _bound(book: Book, of: str, at: str = '""', side: str = "lower") -> Call:
    return call(book, "LIFE_BOUND", *_SAMPLE, of, "confidence", at, f'"{side}"', *_MARKS)


def _bounds(page: Page) -> None:
    book = page.book
    bound = _bound(book, '"p"', "mission_time")
    keep_working(book, bound)
    page.heading(
        Text(
            "Results: one-sided confidence bounds",
            "Результаты: односторонние доверительные границы",
        )
    )
    page.result(
        "bound",
        Text("Reliability P(t), lower bound", "ВБР P(t), нижняя граница"),
        bound,
        "probability main",
        note=method_and_source(book),
    )
    page.result(
        "mean_bound",
        Text("Mean time to failure, lower", "Средняя наработка до отказа, нижняя"),
        _bound(book, '"mean"'),
        "quantity",
        when="ISNUMBER(bound)",
    )
    page.result(
        "gamma_life_bound",
        Text("γ-percent life, lower", "Гамма-процентная наработка, нижняя"),
        _bound(book, '"time"', "gamma_level"),
        "quantity",
        when='AND(ISNUMBER(bound),gamma_level<>"")',
    )
    requirement_verdict(page, "bound", "required")
    warnings(page)


def _fit(page: Page, fit: Call) -> None:
    book = page.book
    page.heading(Text("The fitted law", "Оценка закона распределения"))
    page.pair(
        Text("Failures, survivors", "Отказало, не отказало"),
        {key: entry("fit", key) for key in ("failures", "censored")},
        "whole",
    )
    page.result(
        "mean_estimate",
        Text("Mean time to failure, estimate", "Средняя наработка до отказа, оценка"),
        fit,
        "quantity",
        value=entry("fit", "mean"),
        tall=True,
    )
    test = call(book, "LIFE_TEST", *_SAMPLE, '"kolmogorov"', *_MARKS)
    rejected = Text(
        "The law is REJECTED at the level 0.1: try another.",
        "На уровне 0,1 закон ОТВЕРГАЕТСЯ: выберите другой.",
    )
    stands = Text(
        "The law is not rejected at the level 0.1.", "На уровне 0,1 закон не отвергается."
    )
    page.result(
        "fit_p",
        Text("Kolmogorov's test, p-value", "Критерий Колмогорова, p-значение"),
        test,
        "share",
        value=f"INDEX({test},2,2)",
        when=is_kept("fit"),
        note=Formula(
            f'IF(ISNUMBER(fit_p),IF(fit_p<0.1,{book.quote(rejected)},{book.quote(stands)}),"")'
        ),
    )
    page.highlight(book.names["fit_p_note"], f"{book.names['fit_p'].local}<0.1", "bad")
    _parameters(page)


def _parameters(page: Page) -> None:
    book, spans = page.book, (2, 2, 1, 1)
    book.store("parameter_names", [[key, book.say(name)] for key, name in _PARAMETERS.items()])
    headers = (
        Text("Parameter", "Параметр"),
        Text("Estimate", "Оценка"),
        Text("Two-sided interval: from", "Двусторонний интервал: от"),
        Text("to", "до"),
    )
    page.line([(header, "header") for header in headers], spans)
    for number in range(1, max(len(law.parameter_names()) for law in LAWS.values()) + 1):
        name = f"parameter_{number}"
        # In a fit's record the parameters follow the law's name.
        key, value = (f"INDEX(fit,{number + 1},{column})" for column in (1, 2))
        exists, interval = f'{name}_label<>""', _bound(book, key, side="two-sided")
        book.compute(f"{name}_ends", f"IF({exists},{interval},NA())", 1, 2)
        ends = [f"IFERROR(INDEX({name}_ends,1,{at}),{DASH})" for at in (1, 2)]
        cells: list[tuple[Content, str]] = [
            (Formula(f'IFERROR(VLOOKUP({key},parameter_names,2,0),"")'), "label"),
            *((Formula(f'IF({exists},{shown},"")'), "value parameter") for shown in (value, *ends)),
        ]
        for suffix, place in zip(
            ("_label", "", "_low", "_high"), page.line(cells, spans), strict=True
        ):
            book.define(name + suffix, place.cell(0))


def _paper(book: Book) -> Chart:
    paper = call(book, "LIFE_PAPER", *_SAMPLE, *_MARKS, '""', f'"{book.language}"')
    table = book.compute("paper", f"IFERROR({paper},NA())", LOG_ROWS + 1, 10).body
    up = table._replace(column=table.column + 4, height=_PROBABILITY_TICKS)
    across = table._replace(column=table.column + 7, height=_TIME_TICKS)
    rows, columns = (
        _grid(book, "paper_rows", up.strip(1)),
        _grid(book, "paper_columns", across.strip(0)),
    )
    line = table._replace(height=2)
    marks = [
        Labels(
            ticks.strip(0),
            ticks.strip(1),
            book.compute(f"labels_{side}", f'IFERROR({ticks.strip(2)}&"","")', ticks.height),
            side,
        )
        for ticks, side in ((up, "left"), (across, "below"))
    ]
    return Chart(
        Text("Probability plot", "Вероятностная бумага"),
        Axis(_TIME, -_LABEL_ROOM, 1.02, visible=False),
        Axis(
            Text("Probability of failure Q(t)", "Вероятность отказа Q(t)"),
            -_LABEL_ROOM,
            1.02,
            visible=False,
        ),
        [
            Series(rows.strip(1), rows.strip(0), colour=RULE, width=0.5),
            Series(columns.strip(0), columns.strip(1), colour=RULE, width=0.5),
            Series(line.strip(2), line.strip(3), colour=RED),
            Series(table.strip(0), table.strip(1), colour=BLUE, marker="circle", size=5),
        ],
        marks,
    )


def _grid(book: Book, name: str, ticks: Range) -> Range:
    """Grid lines as one line that turns at the plot's edges: Excel 2016 draws no gaps."""
    points = [(ticks.cell(at // 2), (at + 1) // 2 % 2) for at in range(2 * ticks.height)]
    return book.store(
        name, [[Formula(f"{tick}"), Formula(f"0*{tick}+{edge}")] for tick, edge in points]
    )


def _curves(book: Book) -> tuple[Chart, Chart]:
    end = f"MAX(1.05*{entry('fit', 'longest_time')},mission_time)"
    steps = book.counting(_CURVE_POINTS)
    times = book.compute("curve_times", f"IFERROR({steps}/{_CURVE_POINTS}*{end},0)", _CURVE_POINTS)
    p, hazard = (
        book.compute(
            name, f"IFERROR({call(book, function, 'fit', 'curve_times')},NA())", _CURVE_POINTS
        )
        for name, function in (("curve_p", "LIFE_P"), ("curve_hazard", "LIFE_HAZARD"))
    )
    empirical = call(book, "LIFE_EMPIRICAL", "times", *_MARKS)
    seen = book.compute("empirical", f"IFERROR({empirical},NA())", LOG_ROWS + 1, 4).body
    reliability, rate = (
        Text("Reliability P(t)", "ВБР P(t)"),
        Text("Failure rate λ(t)", "Интенсивность отказов λ(t)"),
    )
    law = Text("fitted law", "закон")
    observed = Series(
        seen.strip(0),
        seen.strip(3),
        Text("Kaplan–Meier", "Каплан — Мейер"),
        BLUE,
        marker="circle",
        size=5,
    )
    return (
        Chart(
            reliability,
            Axis(_TIME, low=0),
            Axis(reliability, 0, 1),
            [Series(times, p, law, RED), observed],
        ),
        Chart(
            rate,
            Axis(_TIME, low=0),
            Axis(rate, low=0, number_format="0.0E+0"),
            [Series(times, hazard, law, RED)],
        ),
    )


def _ranking(page: Page) -> None:
    book = page.book
    ranking = call(book, "LIFE_COMPARE", "times", *_MARKS, f'"{book.language}"')
    keep(book, "ranking", ranking, len(_LAWS.shown) + 1, 6)
    book.store("law_names", [[key, book.say(name)] for key, name in _LAWS.shown.items()])
    page.heading(
        Text(
            "The laws ranked by AICc, the best first",
            "Законы по критерию Акаике (AICc), начиная с лучшего",
        )
    )
    page.across(
        Text(
            "Laws less than 2 apart fit about equally well. Prefer the one that the physics of "
            "the failures suggests.",
            "Законы с разностью меньше 2 подходят почти одинаково. Выбирайте тот, что отвечает "
            "физике отказов.",
        ),
        "hint",
    )
    headers = (
        Text("Law", "Закон"),
        Text("AICc", "AICc"),
        Text("Difference", "Разность"),
        Text("Note", "Примечание"),
    )
    page.line([(header, "header") for header in headers], [1] * 4)
    for place in range(1, len(_LAWS.shown) + 1):
        law, aicc, delta, note = (f"INDEX(ranking,{place + 1},{at})" for at in (1, 2, 3, 6))
        cells: list[tuple[Content, str]] = [
            (Formula(f'IFERROR(VLOOKUP({law},law_names,2,0),"")'), "label"),
            (Formula(aicc), "value hundredths"),
            (Formula(delta), "value hundredths"),
            (Formula(note), "note"),
        ]
        book.define(f"ranked_{place}", page.line(cells, [1] * 4, 42)[0])
    cause = Formula(f'IF({is_kept("ranking")},"",{ranking.cause})')
    book.define("ranking_note", page.across(cause, "warning error", 24).cell(0))
