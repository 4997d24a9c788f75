"""What the templates of every test plan show: the requirement, true risks, curves and limits."""

from collections.abc import Sequence
from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.drawing import catalogue
from xlreliab.drawing.charts import BLUE
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula, Range
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.kept import Table, chart_table, column_number, entry
from xlreliab.workbooks.parts.page import Content, Page
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.styles import AMBER
from xlreliab.workbooks.parts.units import Label, Measured

REQUIREMENT = ("accept_level", "reject_level", "alpha", "beta")
RECORD_ROWS = 24  # for a plan without a row for each number of failures
OUTCOMES = (
    (Text("ACCEPT: the requirement is met", "ПРИЁМКА: соответствует заданным требованиям"), "good"),
    (
        Text(
            "REJECT: the requirement is not met", "БРАКОВКА: не соответствует заданным требованиям"
        ),
        "bad",
    ),
    (Text("CONTINUE the test", "ПРОДОЛЖАТЬ испытания"), "open"),
)


class Scale(NamedTuple):
    """What a plan counts: observations of a reliability, or operating time of a mean life."""

    accept: Label
    reject: Label
    rule: rules.Limits
    level: Axis
    length: Text
    style: str
    is_time: bool = False

    def measured(self, label: Text) -> Label:
        """The label of a length of the test."""
        return Measured(label) if self.is_time else label


BY_UNITS = Scale(
    Text("Acceptable reliability Pα", "Приёмочный уровень Pα"),
    Text("Rejectable reliability Pβ", "Браковочный уровень Pβ"),
    rules.PROBABILITY,
    Axis(Text("True reliability P", "Истинная ВБР P"), high=1),
    Text("Observations", "Число наблюдений"),
    "whole",
)
BY_TIME = Scale(
    Measured(Text("Acceptable mean life Tα", "Приёмочный уровень наработки Tα")),
    Measured(Text("Rejectable mean life Tβ", "Браковочный уровень наработки Tβ")),
    rules.POSITIVE,
    Axis(Text("True mean life", "Истинная средняя наработка")),
    Text("Total operating time", "Суммарная наработка"),
    "limit",
    is_time=True,
)


def requirement_inputs(page: Report, scale: Scale, levels: tuple[float, float]) -> None:
    page.input("accept_level", scale.accept, levels[0], scale.rule)
    page.input("reject_level", scale.reject, levels[1], scale.rule)
    page.input(
        "alpha",
        Text("Producer's risk α", "Риск поставщика α"),
        0.1,
        rules.RISK,
        Text("Of rejecting at the acceptable level.", "Риск браковки при приёмочном уровне."),
    )
    page.input(
        "beta",
        Text("Consumer's risk β", "Риск потребителя β"),
        0.1,
        rules.RISK,
        Text("Of accepting at the rejectable level.", "Риск приёмки при браковочном уровне."),
    )


def true_risks(page: Page) -> None:
    risks = {key: entry("plan", key) for key in ("true_alpha", "true_beta")}
    page.pair(
        Text("True risks α, β", "Истинные риски α, β"),
        risks,
        "share",
        Text("Exact. Red if above the nominal risk.", "Точные. Красным — больше заданного риска."),
    )
    for risk in ("alpha", "beta"):
        mark_excess(page, page.book.names[f"true_{risk}"], risk)


def mark_excess(page: Page, true_risk: Range, nominal: str) -> None:
    cell, limit = true_risk.local, page.book.inputs[nominal]
    page.highlight(true_risk, f"AND(ISNUMBER({cell}),{cell}>{limit})", "bad")


def keep_curve(book: Book, plan: str) -> Table:
    curve = call(book, "TEST_CURVE", plan)
    return chart_table(
        book, f"{plan}_curve", "TEST_CURVE", curve, catalogue.CURVE_ROWS, "expected_length"
    )


def length_chart(level: Axis, series: Sequence[Series]) -> Chart:
    length = Text("Expected length", "Средний объём")
    return catalogue.length_chart(level, length, series)


def own_acceptance_chart(book: Book, scale: Scale, curve: Table) -> Chart:
    corners = (("accept_level_arg", "1-true_alpha"), ("reject_level_arg", "true_beta"))
    points = book.store(
        "required_points",
        [[Formula(f"IF(ISNUMBER(true_alpha),1*({x}),NA())") for x in point] for point in corners],
    )
    return catalogue.acceptance_chart(
        scale.level,
        [
            Series(curve.column("level"), curve.column("acceptance"), colour=BLUE),
            Series(points.strip(0), points.strip(1), colour=AMBER, marker="circle"),
        ],
    )


def limits_table(page: Page, plan: str, style: str, rows: int) -> None:
    """The limits for each number of failures, in two blocks of `rows` rows."""
    book = page.book
    book.compute("limits", call(book, "TEST_LIMITS", plan).text, 2 * rows + 2, 3)
    headers = (
        Text("Failures r", "Число отказов r"),
        Text("Accept from", "Приёмка, начиная с"),
        Text("Reject if failure r comes by", "Браковка, если r-й отказ не позже"),
    )
    page.across(Text("A blank means never.", "Пусто — никогда."), "remark")
    runs_on = f"ISNUMBER(INDEX(limits,{rows + 2},1))"
    again = [Formula(f'IF({runs_on},{book.quote(header)},"")') for header in headers]
    first: list[tuple[Content, str]] = [(header, "header") for header in headers]
    second = page.line([*first, *((text, "column") for text in again)], [1] * 6)[3]
    page.highlight(second._replace(width=3), f'{second.local}<>""', "shaded")
    looks = {
        column_number("TEST_LIMITS", header): look
        for header, look in (("failures", "bold"), ("accept_from", style), ("reject_until", style))
    }
    for row in range(2, rows + 2):
        cells: list[tuple[Content, str]] = [
            (Formula(f'IFERROR(INDEX(limits,{at},{column}),"")'), f"figure small {look}")
            for at in (row, row + rows)
            for column, look in looks.items()
        ]
        page.line(cells, [1] * 6, 12.75)
    more = Text(
        "The plan has more rows: TEST_LIMITS gives them all.",
        "В плане больше строк: все их даёт TEST_LIMITS.",
    )
    page.across(
        Formula(f'IF(ISNUMBER(INDEX(limits,{2 * rows + 2},1)),{book.quote(more)},"")'),
        "warning",
        15,
    )
