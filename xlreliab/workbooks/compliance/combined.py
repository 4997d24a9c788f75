"""Single, sequential, combined and typed-in plans for one requirement, side by side."""

from typing import NamedTuple

from xlreliab.core.compliance.limits import MAX_COMBINED_FAILURES
from xlreliab.core.text import Language, Text
from xlreliab.drawing.catalogue import acceptance_chart
from xlreliab.drawing.charts import BLUE
from xlreliab.workbooks.compliance import shared
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, Call, call, either
from xlreliab.workbooks.parts.charts import Axis, Series
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.integrity import left_column, top_row
from xlreliab.workbooks.parts.kept import entry, is_kept, keep
from xlreliab.workbooks.parts.page import Content, Page
from xlreliab.workbooks.parts.report import REPORT, Report
from xlreliab.workbooks.parts.styles import AMBER, GREY, PURPLE
from xlreliab.workbooks.parts.tables import Column, input_table
from xlreliab.workbooks.parts.working import Section, keep_working, working_sheet

_TITLE = Text("Combined and typed-in plans", "Комбинированный и собственный планы")
_TYPED_ROWS = 50
_KINDS = rules.options_of("CUSTOM_PLAN", "kind")
# An axis of P would have to end at 1, and one of mean lives cannot.
_LEVEL = Axis(Text("True 1 − P, or mean life", "Истинная 1 − ВБР или средняя наработка"), low=0)
_EITHER = shared.BY_TIME._replace(
    accept=Text("Acceptable level", "Приёмочный уровень"),
    reject=Text("Rejectable level", "Браковочный уровень"),
)
# Double sampling: 160 observations, and 160 more after two or three failures.
_DOUBLE_SAMPLING = (
    (160, None),
    (160, None),
    (320, None),
    (320, None),
    (320, 160),
    (320, 160),
    (None, 320),
)


class _Plan(NamedTuple):
    name: str
    title: Text
    source: Call
    rows: int
    colour: str
    dash: str


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book, REPORT, (130, 130, 130, 130, 130, 130))
    page.report_title(
        _TITLE,
        Text(
            "GOST R 27.403-2009, Б.1, Б.2, Б.4, 7.3. Four plans for one requirement, with exact "
            "risks; red is above the nominal risk.",
            "ГОСТ Р 27.403-2009, Б.1, Б.2, Б.4, п. 7.3. Четыре плана с точными рисками; красным — "
            "больше заданного риска.",
        ),
        Text(
            "Example: the typed-in plan is a made-up double sampling plan",
            "Пример: собственный план — условный двухступенчатый",
        ),
    )
    _inputs(page)
    book.let("is_by_time", f"1*{_KINDS.chosen(book, 'plan_kind_arg', 'time')}")
    plans = _plans(book)
    _comparison(page, plans)
    curves = [(plan, shared.keep_curve(book, plan.name)) for plan in plans]
    levels = {
        plan.name: book.compute(
            f"{plan.name}_levels", f"IF(is_by_time=1,{level},1-{level})", level.height
        )
        for plan, level in ((plan, curve.column("level")) for plan, curve in curves)
    }
    acceptance, length = (
        [
            Series(levels[plan.name], curve.column(header), plan.title, plan.colour, plan.dash)
            for plan, curve in curves
        ]
        for header in ("acceptance", "expected_length")
    )
    page.charts(
        200,
        acceptance_chart(_LEVEL, acceptance),
        shared.length_chart(_LEVEL, length),
        spans=(3, 3),
    )
    page.close()
    title = Text("The combined plan", "Комбинированный план")
    limits = Page(book, Text("Plan", "План"), [130] * 6)
    limits.continuation_title(title)
    shared.limits_table(limits, "combined", "whole", 50)
    keep_working(book, plans[2].source, "combined")
    working_sheet(book, Section(title, lines=20, rows=30))
    return book


def _inputs(page: Report) -> None:
    page.inputs_heading()
    page.input(
        "plan_kind",
        Text("The test counts", "Объём испытаний измеряют как"),
        "units",
        _KINDS,
        Text(
            "Levels are reliabilities for units, mean lives for time.",
            "Уровни — ВБР или, для наработки, средняя наработка.",
        ),
    )
    page.time_unit(None)
    shared.requirement_inputs(page, _EITHER, (0.99, 0.97))
    page.input(
        "given_reject_at",
        Text("Combined plan: failures c", "Комбинированный план: число отказов c"),
        None,
        rules.POSITIVE_COUNT,
        optional=True,
    )
    page.heading(Text("Typed-in plan", "Собственный план"))
    page.hint(
        Text(
            "A blank means never. The last row always rejects.",
            "Пусто — никогда. Последняя строка всегда бракует.",
        )
    )
    columns = [
        Column("typed_failures", Text("Failures r", "Число отказов r"), None, counts_rows=True),
        Column("accept_from", Text("Accept from", "Приёмка, начиная с"), rules.POSITIVE),
        Column(
            "reject_until", Text("Reject if it comes by", "Браковка, если не позже"), rules.POSITIVE
        ),
    ]
    example = [(None, *row) for row in _DOUBLE_SAMPLING]
    table = input_table(
        page, "typed_table", columns, example, _TYPED_ROWS, 8, _typed_checks(page.book, columns)
    )
    for at, column in enumerate(columns[1:], 1):
        page.book.define(column.name, table.strip(at))
        page.book.labels[column.name] = page.book.say(column.header)
        page.book.faults[column.name] = page.book.faults["typed_table"]


def _typed_checks(book: Book, columns: list[Column]) -> list[Check]:
    """A row's place is its number of failures, so each row must stand by the number it shows."""
    moved = ",".join(
        f"INDEX({column.name},1)<>{book.quote(column.header)},"
        f"{top_row(column.name)}<>{top_row('typed_table')},"
        f"{left_column(column.name)}<>{left_column('typed_table')}+{at}"
        for at, column in enumerate(columns[1:], 1)
    )
    numbers, place = "INDEX(typed_table,0,1)", f"(ROW(typed_table)-{top_row('typed_table')}-1)"
    is_used = '(INDEX(typed_table,0,2)&INDEX(typed_table,0,3)<>"")'
    return [
        Check(
            f"OR({moved})",
            Text(
                "A header or a column of the typed-in plan was overwritten or moved. Undo that.",
                "Заголовок или столбец собственного плана перезаписан или перемещён. Отмените это.",
            ),
        ),
        Check(
            f'SUM({is_used}*({place}>=0)*({numbers}&""<>{place}&""))>0',
            Text(
                "The rows of the typed-in plan must be numbered 0, 1, 2, … failures. Mend "
                "the numbers.",
                "Строки собственного плана должны идти по числу отказов 0, 1, 2, … Исправьте "
                "номера.",
            ),
        ),
    ]


def _plans(book: Book) -> list[_Plan]:
    by_time = "is_by_time=1"

    def standard(function: str) -> Call:
        return either(
            by_time,
            *(call(book, name, *shared.REQUIREMENT) for name in (f"{function}_MTTF", function)),
        )

    combined = call(book, "COMBINED_PLAN", *shared.REQUIREMENT, "given_reject_at")
    typed = call(
        book,
        "CUSTOM_PLAN",
        "plan_kind",
        "accept_from",
        "reject_until",
        "accept_level",
        "reject_level",
    )
    only_units = book.quote(
        Text("only for pass/fail observations", "только для наблюдений по схеме «успех — отказ»")
    )
    plans = [
        _Plan(
            "single_stage",
            Text("single", "одноступенчатый"),
            standard("SINGLE_PLAN"),
            0,
            GREY,
            "round_dot",
        ),
        _Plan(
            "sequential",
            Text("sequential", "последовательный"),
            standard("SEQUENTIAL_PLAN"),
            0,
            BLUE,
            "solid",
        ),
        _Plan(
            "combined",
            Text("combined", "комбинированный"),
            combined._replace(cause=f"IF({by_time},{only_units},{combined.cause})"),
            MAX_COMBINED_FAILURES,
            AMBER,
            "dash",
        ),
        _Plan("typed", Text("typed-in", "собственный"), typed, 2 * _TYPED_ROWS, PURPLE, "dash_dot"),
    ]
    for plan in plans:
        keep(book, plan.name, plan.source, shared.RECORD_ROWS + plan.rows)
    return plans


def _comparison(page: Report, plans: list[_Plan]) -> None:
    book, spans = page.book, (2, 1, 1, 1, 1)
    page.heading(Text("Comparison", "Сравнение планов"))
    page.line([("", "header"), *((plan.title, "header") for plan in plans)], spans)
    rows = {
        "longest": (Text("Longest test", "Максимальный объём испытаний"), "length bold"),
        "reject_at": (Text("Failures that always reject", "Браковочное число отказов"), "whole"),
        "true_alpha": (Text("True risk α", "Истинный риск α"), "share"),
        "true_beta": (Text("True risk β", "Истинный риск β"), "share"),
        "asn_accept": (
            Text("Expected length, acceptable level", "Средний объём, приёмочный уровень"),
            "quantity",
        ),
        "asn_reject": (
            Text("Expected length, rejectable level", "Средний объём, браковочный уровень"),
            "quantity",
        ),
    }
    for key, (label, style) in rows.items():
        values: list[tuple[Content, str]] = [
            (Formula(_figure(plan.name, key)), f"value {style}") for plan in plans
        ]
        for plan, place in zip(
            plans, page.line([(label, "label"), *values], spans)[1:], strict=True
        ):
            book.define(f"{plan.name}_{key}", place)
            if key.startswith("true_"):
                shared.mark_excess(page, place, key.removeprefix("true_"))
    causes = (
        f'IF({is_kept(p.name)},"",{book.quote(p.title)}&": "&{p.source.cause}&CHAR(10))'
        for p in plans
    )
    book.define("causes", page.across(Formula("&".join(causes)), "warning error", 45).cell(0))
    for plan in plans:
        page.doubts.mention(plan.source, None, plan.title)
    page.warnings()


def _figure(plan: str, key: str) -> str:
    if key != "longest":
        return f"IFERROR({entry(plan, key)},{DASH})"
    formula = DASH
    for name in ("total_time", "max_time", "n", "max_n"):
        formula = f'IFERROR(VLOOKUP("{name}",{plan},2,0),{formula})'
    return f'IF({formula}="","∞",IFERROR(ROUNDUP({formula},2),{DASH}))'
