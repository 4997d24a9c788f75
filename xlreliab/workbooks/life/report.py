"""Life data: a fitted law with its bounds, probability plot and curves, and all laws ranked."""

from functools import partial

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.life import groups, laws, paper, requirement
from xlreliab.workbooks.life.sample import HAS_NO_FAILURES, LAWS, MARKS, SAMPLE, WATCH, life_log
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, Call, call
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.kept import entry, is_kept, keep, keep_steps
from xlreliab.workbooks.parts.page import Content
from xlreliab.workbooks.parts.report import BOUNDS, REPORT, Report
from xlreliab.workbooks.parts.sources import lectures
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import Section, keep_working, method_and_source, working_sheet

_TITLE = Text("Life data", "Анализ данных о наработках")
_RECORD_ROWS = 24
_MOST_PARAMETERS = 3
_LEVEL = 0.1  # of the test of fit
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
    page = Report(book, REPORT, (190, 110, 75, 75, 200, 130))
    page.report_title(
        _TITLE,
        lectures(
            "topics 3.1–3.3. Maximum likelihood; units that have not failed count too.",
            "темы 3.1–3.3. Метод максимального правдоподобия с учётом неотказавших изделий.",
        ),
        Text(
            "Example: the lectures' Table 2; the requirement is made up",
            "Пример: табл. 2 курса лекций; требование условное",
        ),
    )
    _inputs(page)
    life_log(page)
    fit = call(book, "LIFE_FIT", *SAMPLE, *MARKS, '""', *WATCH)
    keep(book, "fit", fit, _RECORD_ROWS)
    _bounds(page)
    _fit(page, fit)
    paper.probability_plot(page)
    page.doubts.add(groups.POOLED)
    page.close()
    laws.sheet(book)
    groups.sheet(book)
    working_sheet(
        book, Section(Text("Lower bound on P(t)", "Нижняя граница ВБР P(t)"), lines=18, rows=24)
    )
    return book


def _inputs(page: Report) -> None:
    book = page.book
    page.inputs_heading()
    page.time_unit()
    page.input(
        "law",
        Text("Law of the life", "Закон распределения"),
        "weibull",
        LAWS,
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
    requirement.inputs(page, Text("Mission time t", "Заданная наработка t"), 1000, 0.85)
    requirement.name_the_fitted_law(book)


def _bound(book: Book, of: str, at: str = '""', side: str = "lower") -> Call:
    return call(
        book, "LIFE_BOUND", *SAMPLE, of, "confidence", at, f'"{side}"', *MARKS, '""', *WATCH
    )


def _bounds(page: Report) -> None:
    book = page.book
    bound = _bound(book, '"p"', "mission_time")
    keep_working(book, bound, steps=100)
    keep_steps(book, "bound_steps", bound)
    page.doubts.rest_on(bound)
    page.heading(BOUNDS)
    requirement.results(page, partial(_bound, book), method_and_source(book))


def _fit(page: Report, fit: Call) -> None:
    book = page.book
    page.heading(Text("The fitted law", "Оценка закона распределения"))
    page.pair(
        Text("Failures, survivors", "Отказало, не отказало"),
        {
            name: f'IFERROR(1*{entry("fit", name)},VLOOKUP("{label}",bound_steps,2,0))'
            for name, label in (("failures", "failures r"), ("censored", "survivors"))
        },
        "whole",
    )
    no_estimate = Text(
        "Without failures there is no estimate; the bounds above hold.",
        "Без отказов точечной оценки нет; границы выше действительны.",
    )
    page.result(
        "mean_estimate",
        Measured(Text("Mean time to failure, estimate", "Средняя наработка до отказа, оценка")),
        fit,
        "quantity",
        value=entry("fit", "mean"),
        when=f"NOT({HAS_NO_FAILURES})",
        note=Formula(f'IF({HAS_NO_FAILURES},{book.quote(no_estimate)},"")'),
        tall=True,
    )
    _test_of_fit(page)
    _parameters(page)


def _test_of_fit(page: Report) -> None:
    book = page.book
    test = call(book, "LIFE_TEST", *SAMPLE, '"auto"', *MARKS, *WATCH)
    keep(book, "fit_test", test, 4)
    is_rejected = f"IFERROR(1*fit_p<{_LEVEL},FALSE)"
    cure = Text(
        "The test of fit rejects this law at the level 0.1, so its bounds do not apply. Choose "
        "another: the sheet Laws ranks them.",
        "Критерий согласия отвергает этот закон на уровне 0,1, и его границы неприменимы. "
        "Выберите другой: законы сравниваются на листе «Законы».",
    )
    page.doubts.add(Check(is_rejected, cure))
    page.doubts.rest_on(test, f"AND(IFERROR(1*fit_p<1,FALSE),NOT({is_rejected}))", may_fail=True)
    rejected = Text(
        "The law is REJECTED at the level 0.1.",
        "На уровне 0,1 закон ОТВЕРГАЕТСЯ.",
    )
    stands = Text(
        "The law is not rejected at the level 0.1.", "На уровне 0,1 закон не отвергается."
    )
    untested = Text("The data are too few to test the law.", "Данных мало, чтобы проверить закон.")
    outcome = f"IF(fit_p<1,{book.quote(stands)},{book.quote(untested)})"
    outcome = f"IF({is_rejected},{book.quote(rejected)},{outcome})"
    pearson = book.quote(Text("Pearson's test. ", "Критерий Пирсона. "))
    kolmogorov = book.quote(Text("Kolmogorov's test. ", "Критерий Колмогорова. "))
    named = f'IF({entry("fit_test", "test")}="pearson",{pearson},{kolmogorov})'
    page.result(
        "fit_p",
        Text("Test of fit, p-value", "Критерий согласия, p-значение"),
        test,
        "share",
        value=entry("fit_test", "p_value"),
        when=is_kept("fit"),
        note=Formula(f'IF(ISNUMBER(fit_p),{named}&{outcome},"")'),
    )
    page.highlight(book.names["fit_p_note"], f"{book.names['fit_p'].local}<{_LEVEL}", "bad")


def _parameters(page: Report) -> None:
    book, spans = page.book, (2, 2, 1, 1)
    book.store("parameter_names", [[key, book.say(name)] for key, name in _PARAMETERS.items()])
    headers = (
        Text("Parameter", "Параметр"),
        Text("Estimate", "Оценка"),
        Text("Two-sided interval: from", "Двусторонний интервал: от"),
        Text("to", "до"),
    )
    page.line([(header, "header") for header in headers], spans)
    keys = book.define("fit_keys", book.names["fit"].strip(0))
    past = keys.height + 1
    book.store(
        "parameter_rows",
        [[Formula(f'IFERROR(MATCH("{key}",fit_keys,0),{past})')] for key in _PARAMETERS],
    )
    for number in range(1, _MOST_PARAMETERS + 1):
        name = f"parameter_{number}"
        key = book.let(f"{name}_key", f'IFERROR(INDEX(fit_keys,SMALL(parameter_rows,{number})),"")')
        value = f"VLOOKUP({key},fit,2,0)"
        exists, interval = f'{name}_label<>""', _bound(book, key, side="two-sided")
        book.compute(f"{name}_ends", f"IF({exists},{interval},NA())", 1, 2)
        ends = [f"IFERROR(INDEX({name}_ends,1,{at}),{DASH})" for at in (1, 2)]
        cells: list[tuple[Content, str]] = [
            (Formula(f'IFERROR(VLOOKUP({key},parameter_names,2,0),"")'), "label"),
            *((Formula(f'IF({exists},{shown},"")'), "value quantity") for shown in (value, *ends)),
        ]
        for suffix, place in zip(
            ("_label", "", "_low", "_high"), page.line(cells, spans), strict=True
        ):
            book.define(name + suffix, place.cell(0))
