"""Sequential tests, pass/fail and by operating time: plan, log, live decision and chart."""

from typing import NamedTuple

from xlreliab.core.text import Language, Text
from xlreliab.drawing import catalogue
from xlreliab.drawing.charts import BLUE
from xlreliab.workbooks.compliance import shared
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, call
from xlreliab.workbooks.parts.charts import Chart, Series
from xlreliab.workbooks.parts.kept import chart_table, entry, is_kept, keep
from xlreliab.workbooks.parts.logs import IN_THE_LOG, Headers, LogColumn, log_sheet, logged
from xlreliab.workbooks.parts.page import Page
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.sources import lectures
from xlreliab.workbooks.parts.tables import Column
from xlreliab.workbooks.parts.working import Section, keep_working, working_sheet


class Kind(NamedTuple):
    title: Text
    lead: Text
    example: Text
    function: str
    scale: shared.Scale
    longest_key: str
    longest: Text
    levels: tuple[float, float]
    log: LogColumn
    log_help: Text
    failed_at: tuple[float, ...]
    so_far: float
    so_far_rule: rules.Limits


PASS_FAIL = Kind(
    Text("Sequential pass/fail test", "Последовательный контроль ВБР"),
    Text(
        "GOST R 27.403-2009, §9, Б.2, Table A.2. The first crossing of a boundary decides.",
        "ГОСТ Р 27.403-2009, разд. 9, Б.2, табл. А.2. Решение принимают при первом пересечении "
        "границы.",
    ),
    Text(
        "Example: a plan of Table A.2; the log is made up",
        "Пример: план из табл. А.2; журнал условный",
    ),
    "SEQUENTIAL_PLAN",
    shared.BY_UNITS,
    "max_n",
    Text("Most observations N", "Максимальное число наблюдений N"),
    (0.99, 0.98),
    LogColumn(
        Column(
            "failed_at",
            Text("Number of the failed observation", "Номер наблюдения с отказом"),
            rules.POSITIVE_COUNT,
        ),
        Headers(
            stems=(
                "observation",
                "trial",
                "cycle",
                "failed at",
                "failed_at",
                "наблюд",
                "опыт",
                "цикл",
            )
        ),
    ),
    Text(
        "One row for each failure, in order. Then bring the count of observations on the sheet "
        "Report up to date.",
        "Одна строка на отказ, по порядку. Затем обновите число наблюдений на листе «Протокол».",
    ),
    (60, 145, 190, 310, 420, 515),
    633,
    rules.COUNT,
)
BY_TIME = Kind(
    Text("Sequential test by operating time", "Последовательный контроль по наработке"),
    lectures(
        "(4.22)–(4.31): Wald's test of a mean life at a constant failure rate. Decisions as in "
        "GOST R 27.403-2009, §9.",
        "(4.22)–(4.31): критерий Вальда для средней наработки при постоянной интенсивности "
        "отказов. Решение — по ГОСТ Р 27.403-2009, разд. 9.",
    ),
    Text("Example with made-up data", "Пример с условными данными"),
    "SEQUENTIAL_PLAN_MTTF",
    shared.BY_TIME,
    "max_time",
    Text("Longest total time", "Максимальная суммарная наработка"),
    (2000, 1000),
    LogColumn(
        Column(
            "failed_at",
            Text("Total time at the failure", "Суммарная наработка на момент отказа"),
            rules.POSITIVE,
        )
    ),
    Text(
        "One row for each failure, in order: the time that all units together had run by then. "
        "Then bring the total time on the sheet Report up to date.",
        "Одна строка на отказ, по порядку: наработка всех изделий вместе к этому моменту. "
        "Затем обновите суммарную наработку на листе «Протокол».",
    ),
    (1150, 2900, 3600, 6200, 8400, 10300),
    12500,
    rules.NON_NEGATIVE,
)


def build(kind: Kind, language: Language) -> Book:
    book = Book(kind.title, language)
    page = Report(book)
    page.report_title(kind.title, kind.lead, kind.example)
    _inputs(page, kind)
    log_sheet(page, [kind.log], [[moment] for moment in kind.failed_at], kind.log_help)
    _plan(page, kind)
    _decision(page, kind)
    page.charts(255, _chart(book, kind))
    page.close()
    _plan_sheet(book, kind)
    working_sheet(
        book,
        Section(Text("Plan", "План"), lines=12, rows=10),
        Section(Text("Decision", "Решение"), "decision_working", 6, 10),
    )
    return book


def _inputs(page: Report, kind: Kind) -> None:
    page.inputs_heading()
    if kind.scale.is_time:
        page.time_unit()
    shared.requirement_inputs(page, kind.scale, kind.levels)
    page.input(
        "rule",
        Text("Truncation rule", "Правило усечения"),
        "exact",
        rules.options_of(kind.function, "rule"),
        Text("The exact one keeps both risks.", "Точное соблюдает оба риска."),
    )
    page.input(
        "given_longest",
        kind.scale.measured(Text("Own truncation: length", "Своё усечение: объём испытаний")),
        None,
        kind.so_far_rule,
        Text(
            "Optional: fill in both to check a printed plan.",
            "Необязательно: для проверки готового плана.",
        ),
        optional=True,
    )
    page.input(
        "given_reject_at",
        Text("Own truncation: failures c", "Своё усечение: число отказов c"),
        None,
        rules.POSITIVE_COUNT,
        optional=True,
    )


def _plan(page: Report, kind: Kind) -> None:
    book = page.book
    plan = call(
        book, kind.function, *shared.REQUIREMENT, "given_longest", "given_reject_at", "rule"
    )
    keep(book, "plan", plan, shared.RECORD_ROWS)
    keep_working(book, plan, "plan", steps=80)
    page.doubts.rest_on(plan)

    def unlimited(key: str) -> str:
        return f'IF({entry("plan", key)}="","∞",{entry("plan", key)})'

    page.heading(Text("Plan", "План"))
    page.result(
        "longest",
        kind.scale.measured(kind.longest),
        plan,
        f"{kind.scale.style} bold",
        value=unlimited(kind.longest_key),
        tall=True,
    )
    page.figure(
        "reject_at",
        Text("Failures c that always reject", "Предельное (браковочное) число отказов c"),
        unlimited("reject_at"),
        "whole bold",
    )
    shared.true_risks(page)
    lengths = {key: entry("plan", key) for key in ("asn_accept", "asn_reject")}
    page.pair(
        kind.scale.measured(Text("Expected length", "Средний объём испытаний")),
        lengths,
        "quantity",
        Text(
            "At the acceptable and the rejectable level.", "При приёмочном и браковочном уровнях."
        ),
    )


def _decision(page: Report, kind: Kind) -> None:
    book, length = page.book, kind.scale.length
    page.heading(Text("Progress of the test", "Ход испытаний"))
    page.input(
        "so_far",
        kind.scale.measured(Text(f"{length.en} so far", f"{length.ru} на данный момент")),
        kind.so_far,
        kind.so_far_rule,
        IN_THE_LOG,
    )
    decision = call(book, "TEST_DECISION", "plan", "failed_at", "so_far")
    keep(book, "standing", decision, 8)
    keep_working(book, decision, "standing", "decision_working", 40)
    page.doubts.rest_on(decision, is_kept("plan"))
    page.result(
        "failures",
        Text("Failures that count", "Учитываемое число отказов"),
        decision,
        "whole",
        value=entry("standing", "failures"),
        when=is_kept("plan"),
        tall=True,
    )
    page.figure(
        "later_failures",
        Text("Failures logged after the decision", "Отказы, записанные после принятия решения"),
        f"{logged('failed_at')}-failures",
        "whole",
    )
    verdict, left = entry("standing", "decision"), entry("standing", "to_accept")
    page.figure(
        "decided_at",
        kind.scale.measured(Text("Decided at", "Решение принято при объёме")),
        f'IF({verdict}="continue",{DASH},{entry("standing", "at")})',
        kind.scale.style,
    )
    page.figure(
        "to_accept",
        kind.scale.measured(
            Text("Left to acceptance, without a failure", "Осталось до приёмки без отказов")
        ),
        f'IF({verdict}="continue",1*{left},{DASH})',
        kind.scale.style,
    )
    page.guarded_verdict(f'MATCH({verdict},{{"accept","reject","continue"}},0)', shared.OUTCOMES)


def _chart(book: Book, kind: Kind) -> Chart:
    # While the log is bad or the count is blank, the plan is drawn without a path.
    running, bare = (
        call(book, "TEST_CHART", "plan", "failed_at", "so_far"),
        call(book, "TEST_CHART", "plan"),
    )
    source = f"IF({is_kept('standing')},{running},IF({is_kept('plan')},{bare},NA()))"
    table = chart_table(book, "chart", "TEST_CHART", source, catalogue.TEST_ROWS, "label_y")
    zones = book.store("zones", [[Formula(book.quote(zone))] for zone in catalogue.ZONES])
    failures = Text("Failures r", "Число отказов r")
    return catalogue.sequential_chart(table.strip, zones, kind.scale.length, failures)


def _plan_sheet(book: Book, kind: Kind) -> None:
    page = Page(book, Text("Plan", "План"), [130] * 6)
    page.continuation_title(Text("The plan in full", "Характеристики и границы плана"))
    page.figure(
        "slope_of_lines",
        Text("Slope a of both lines", "Наклон границ a"),
        entry("plan", "slope"),
        "rate",
    )
    page.figure(
        "reject_start",
        Text("Rejection line starts at r₀", "Начало границы браковки r₀"),
        entry("plan", "r0"),
        "share",
        "r = r₀ + a·n",
    )
    page.figure(
        "accept_start",
        kind.scale.measured(Text("Acceptance line starts at n₀", "Начало границы приёмки n₀")),
        entry("plan", "n0"),
        "quantity",
        "r = a·(n − n₀)",
    )
    curve = shared.keep_curve(book, "plan")
    page.charts(
        185,
        shared.own_acceptance_chart(book, kind.scale, curve),
        shared.length_chart(
            kind.scale.level,
            [Series(curve.column("level"), curve.column("expected_length"), colour=BLUE)],
        ),
        spans=(3, 3),
    )
    shared.limits_table(page, "plan", kind.scale.style, 36)
