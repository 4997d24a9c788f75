"""The single plan, with its operating characteristic and the decision."""

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.compliance import shared
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book
from xlreliab.workbooks.parts.calls import call, entry, keep
from xlreliab.workbooks.parts.page import REPORT, Page
from xlreliab.workbooks.parts.working import (
    keep_working,
    method_and_source,
    warnings,
    working_sheet,
)

_TITLE = Text("Single test plan", "Одноступенчатый план испытаний")


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Page(book, REPORT)
    page.report_title(
        _TITLE,
        Text(
            "GOST R 27.403-2009, Б.1, Table A.1. The fewest observations that keep both risks.",
            "ГОСТ Р 27.403-2009, Б.1, табл. А.1. Наименьшее число наблюдений, при котором "
            "соблюдены оба риска.",
        ),
        Text(
            "Example: a plan of Table A.1; the outcome is made up",
            "Пример: план из табл. А.1; результат испытаний условный",
        ),
    )
    page.inputs_heading()
    shared.requirement_inputs(page, shared.BY_UNITS, (0.99, 0.98))
    page.input(
        "model",
        Text("Law of the number of failures", "Модель числа отказов"),
        "binomial",
        rules.options_of("SINGLE_PLAN", "model"),
        Text("The standard's is binomial.", "В стандарте — биномиальная."),
    )
    page.input(
        "lot_size",
        Text("Lot size", "Объём партии"),
        None,
        rules.POSITIVE_COUNT,
        Text("Only for a sample from a finite lot.", "Только для выборки из конечной партии."),
        optional=True,
    )
    _plan(page)
    _decision(page)
    page.heading(Text("Operating characteristic", "Оперативная характеристика"))
    page.charts(
        270, shared.own_acceptance_chart(book, shared.BY_UNITS, shared.keep_curve(book, "plan"))
    )
    working_sheet(book, _TITLE)
    return book


def _plan(page: Page) -> None:
    plan = call(page.book, "SINGLE_PLAN", *shared.REQUIREMENT, "model", "lot_size")
    keep(page.book, "plan", plan, shared.RECORD_ROWS)
    keep_working(page.book, plan, "plan")
    page.heading(Text("Plan", "План"))
    page.result(
        "size",
        Text("Observations N", "Число наблюдений N"),
        plan,
        "whole main",
        value=entry("plan", "n"),
        note=method_and_source(page.book),
    )
    page.figure(
        "accept_at_most",
        Text("Accept with failures, at most", "Приёмка при числе отказов не более"),
        entry("plan", "accept_at_most"),
        "whole bold",
        Text("This is the c of Table A.1.", "Это величина c в табл. А.1."),
    )
    page.figure(
        "reject_at",
        Text("Reject with failures, at least", "Браковка при числе отказов не менее"),
        entry("plan", "reject_at"),
        "whole bold",
    )
    shared.true_risks(page)
    warnings(page)


def _decision(page: Page) -> None:
    page.heading(Text("Outcome of the test", "Результат испытаний"))
    page.input(
        "so_far",
        Text("Observations made", "Проведено наблюдений"),
        945,
        rules.COUNT,
        Text("At most N.", "Не более N."),
    )
    page.input("failures", Text("Failures among them", "Из них отказов"), 9, rules.COUNT)
    counted = ",".join(rules.COUNT.holds(name) for name in ("so_far", "failures"))
    is_good = f"AND({counted},ISNUMBER(size),failures<=so_far,so_far<=size)"
    waiting = Text(
        "No verdict: it needs a plan, and whole numbers with failures ≤ observations ≤ N",
        "Заключения нет: нужны план и целые числа, причём отказов ≤ наблюдений ≤ N",
    )
    page.verdict(
        f"IF({is_good},IF(failures>=reject_at,2,IF(so_far=size,1,3)),0)", shared.OUTCOMES, waiting
    )
