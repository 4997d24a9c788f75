"""An accelerated test: bounds on life in use, the fitted relation with its tests, and two plots."""

from functools import partial

from xlreliab.core.text import Language, Text, figure
from xlreliab.functions.accelerated.arguments import LAW_TEXT
from xlreliab.functions.accelerated.cautions import LEVEL
from xlreliab.workbooks.accelerated.plots import plots
from xlreliab.workbooks.accelerated.stresses import MARKS, NUMBERS, TEST, stress_inputs, stress_log
from xlreliab.workbooks.life import requirement
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, Call, call
from xlreliab.workbooks.parts.kept import entry, is_kept, keep
from xlreliab.workbooks.parts.page import Content
from xlreliab.workbooks.parts.report import REPORT, Report
from xlreliab.workbooks.parts.working import Section, keep_working, step, working_sheet

_TITLE = Text("Accelerated life test", "Ускоренные испытания на надёжность")
_RECORD_ROWS = 30


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book, REPORT, (190, 110, 75, 75, 180, 150))
    page.report_title(
        _TITLE,
        Text(
            "Constant stresses, one shape at all levels; maximum likelihood, with survivors.",
            "Постоянные нагрузки, общая форма закона; максимальное правдоподобие.",
        ),
        Text("Example: made-up data", "Пример: условные данные"),
    )
    _inputs(page)
    stress_log(page)
    _bounds(page)
    _fit(page)
    plots(page)
    page.close()
    title = Text("Lower bound on P(t) in use", "Нижняя граница ВБР P(t) в эксплуатации")
    working_sheet(book, Section(title, lines=20, rows=40))
    return book


def _inputs(page: Report) -> None:
    book = page.book
    page.inputs_heading()
    page.time_unit()
    page.input(
        "law",
        Text("Law of the life", "Закон распределения"),
        "weibull",
        rules.options(LAW_TEXT.only("weibull", "lognormal", "exponential")),
        Text("List the test on the sheet Log.", "Результаты испытаний вносят на лист «Журнал»."),
    )
    page.input(
        "known_shape",
        Text("Weibull's shape, if it is known", "Форма закона Вейбулла, если известна"),
        None,
        rules.POSITIVE,
        optional=True,
    )
    stress_inputs(page)
    mission = Text("Mission time t in use", "Заданная наработка t в эксплуатации")
    requirement.inputs(page, mission, 5000, 0.9)
    requirement.name_the_fitted_law(book)


def _bound(book: Book, of: str, at: str = '""', side: str = '""') -> Call:
    asked = ("use", of, "confidence", at, side)
    return call(book, "ALT_BOUND", *TEST, *asked, *MARKS, '""', "last_good")


def _bounds(page: Report) -> None:
    book = page.book
    bound = _bound(book, '"p"', "mission_time")
    keep_working(book, bound)
    page.doubts.rest_on(bound)
    page.heading(
        Text(
            "Results in use: one-sided confidence bounds",
            "Результаты для эксплуатации: односторонние доверительные границы",
        )
    )
    method = Formula(f'IFERROR({step(book, Text("method", "метод"))},"")')
    requirement.results(page, partial(_bound, book), method)


def _fit(page: Report) -> None:
    book = page.book
    keep(book, "fit", call(book, "ALT_FIT", *TEST, *MARKS, '""', "last_good"), _RECORD_ROWS)
    page.heading(Text("The fitted model", "Оценка модели"))
    page.pair(
        Text("Failures, survivors", "Отказало, не отказало"),
        {name: f"1*{entry('fit', name)}" for name in ("failures", "censored")},
        "whole",
    )
    page.figure(
        "estimate",
        Text("Reliability P(t) in use, estimate", "ВБР P(t) в эксплуатации, оценка"),
        f"1*{step(book, Text('point estimate', 'точечная оценка'))}",
        "probability",
    )
    page.figure(
        "shape",
        Text("Shape, or lognormal's σ", "Параметр формы или σ"),
        f"1*IFERROR({entry('fit', 'shape')},{entry('fit', 'sigma')})",
        "quantity",
    )
    level = figure(LEVEL)
    page.pair(
        Text("p-values: one shape; the relation", "p-значения: общая форма; зависимость"),
        {
            name: f"IF(ISNUMBER({entry('fit', name)}),{entry('fit', name)},NA())"
            for name in ("shape_p_corrected", "relation_p_corrected")
        },
        "share",
        Text(
            f"Under {level} rejects it. A dash: it cannot be tested.",
            f"Меньше {level} — отвергается. Прочерк — не проверяется.",
        ),
    )
    _slopes(page)


def _slopes(page: Report) -> None:
    book, spans = page.book, (2, 2, 1, 1)
    headers = (
        Text("Slope: eV, or an exponent", "Наклон: эВ или показатель степени"),
        Text("Estimate", "Оценка"),
        Text("Two-sided: from", "Двусторонний: от"),
        Text("to", "до"),
    )
    page.line([(header, "header") for header in headers], spans)
    for n in NUMBERS:
        name = f"slope_{n}"
        exists = book.let(f"has_{name}", f"1*AND(has_stress_{n}=1,{is_kept('fit')})") + "=1"
        interval = _bound(book, f'"{name}"', side='"two-sided"')
        book.compute(f"{name}_ends", f"IF({exists},{interval},NA())", 1, 2)
        values = (f'VLOOKUP("{name}",fit,2,0)', *(f"INDEX({name}_ends,1,{at})" for at in (1, 2)))
        cells: list[tuple[Content, str]] = [
            (Formula(f'IF({exists},{_stress_name(book, n)},"")'), "label"),
            *((Formula(f'IF({exists},IFERROR({v},{DASH}),"")'), "value quantity") for v in values),
        ]
        places = page.line(cells, spans, 15)
        for suffix, place in zip(("_label", "", "_low", "_high"), places, strict=True):
            book.define(name + suffix, place.cell(0))


def _stress_name(book: Book, n: int) -> str:
    """The header of its column, which may have been pasted under the template's own."""
    first, second = (f"INDEX(stress_{n},{row})" for row in (1, 2))
    plain = book.quote(Text(f"Stress {n}", f"Нагрузка {n}"))
    is_word = "AND(ISTEXT({0}),ISERROR(1*{0}))"
    name = f"IF({is_word.format(second)},{second},IF({is_word.format(first)},{first},{plain}))"
    return f"IFERROR({name},{plain})"
