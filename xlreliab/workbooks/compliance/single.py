"""The single plan, with its operating characteristic and the decision."""

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.compliance import shared
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.kept import entry, keep
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.working import Section, keep_working, method_and_source, working_sheet

_TITLE = Text("Single test plan", "Одноступенчатый план испытаний")


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book)
    page.report_title(
        _TITLE,
        Text(
            "GOST R 27.403-2009, Б.1, Table A.1. The fewest observations that keep both risks, "
            "unless their number is fixed.",
            "ГОСТ Р 27.403-2009, Б.1, табл. А.1. Наименьшее число наблюдений, при котором "
            "соблюдены оба риска, если оно не задано.",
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
    page.input(
        "given_size",
        Text("Observations, if their number is fixed", "Число наблюдений, если оно задано"),
        None,
        rules.POSITIVE_COUNT,
        Text(
            "Leave it blank for the fewest that keep both risks.",
            "Если пусто, берётся наименьшее, при котором соблюдены оба риска.",
        ),
        optional=True,
    )
    _plan(page)
    _decision(page)
    page.heading(Text("Operating characteristic", "Оперативная характеристика"))
    page.charts(
        250, shared.own_acceptance_chart(book, shared.BY_UNITS, shared.keep_curve(book, "plan"))
    )
    page.close()
    working_sheet(book, Section(Text("Plan", "План"), lines=12, rows=16))
    return book


def _plan(page: Report) -> None:
    plan = call(page.book, "SINGLE_PLAN", *shared.REQUIREMENT, "model", "lot_size", "given_size")
    keep(page.book, "plan", plan, shared.RECORD_ROWS)
    keep_working(page.book, plan, "plan", steps=80)
    page.doubts.rest_on(plan)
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


def _decision(page: Report) -> None:
    page.heading(Text("Outcome of the test", "Результат испытаний"))
    page.input(
        "so_far",
        Text("Observations made", "Проведено наблюдений"),
        945,
        rules.COUNT,
        Text("At most N.", "Не более N."),
    )
    page.input("failures", Text("Failures among them", "Из них отказов"), 9, rules.COUNT)
    too_many = Text(
        "There are more failures than observations: mend one of the two numbers.",
        "Отказов больше, чем наблюдений: исправьте одно из этих чисел.",
    )
    past_the_plan = Text(
        "There are more observations than the plan's N. Enter the first N, and their failures.",
        "Наблюдений больше, чем N по плану. Укажите первые N наблюдений и отказы среди них.",
    )
    page.doubts.add(
        Check("IFERROR(1*failures_arg>1*so_far_arg,FALSE)", too_many),
        Check("IFERROR(1*so_far_arg>1*size,FALSE)", past_the_plan),
    )
    state = "IF(failures_arg>=1*reject_at,2,IF(so_far_arg=1*size,1,3))"
    page.guarded_verdict(state, shared.OUTCOMES)
