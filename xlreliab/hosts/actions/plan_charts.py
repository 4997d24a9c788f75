"""The sequential-test chart and the operating characteristic, as live formulas on a new sheet."""

from xlreliab import InputError, call
from xlreliab.cells.values import Result
from xlreliab.cells.words import fold
from xlreliab.core.text import Text
from xlreliab.functions.compliance import AxisTitles, axis_titles
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.steps import BLACK, BLUE, GREEN, RED, Steps
from xlreliab.hosts.commands import ROOM_TO_GROW

_CHART_ROWS = 1100  # the most that TEST_CHART gives
_CURVE_ROWS = 42
_TEMPLATE = "sequential-pass-fail"
_SELECT_PLAN = Text(
    "Select a whole plan, such as the result of SEQUENTIAL_PLAN. To add the test's path, hold "
    "Ctrl and select the log of failures too.",
    "Выделите план целиком, например результат SEQUENTIAL_PLAN. Чтобы показать ход испытаний, "
    "выделите также журнал отказов, удерживая Ctrl.",
)
_ZONES = (
    (Text("Accept", "Приёмка"), GREEN),
    (Text("Continue", "Продолжение"), BLACK),
    (Text("Reject", "Браковка"), RED),
)


def sequential_chart(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    try:
        plan, titles, others = _find_plan(areas)
        log, so_far = _find_log(others)
        table = call("TEST_CHART", plan.values, log and log.values, so_far and so_far.values)
    except InputError as error:
        steps.offer(error.cause, _TEMPLATE)
        return
    steps.sheet("Sequential chart", "Последовательный контроль")
    steps.text("A2", steps.say("Observed so far", "Выполнено к этому моменту"))
    if so_far is None:
        steps.text("B2", "", "input")
        steps.text("C2", steps.say("blank: up to the last failure", "пусто: до последнего отказа"))
    else:
        cell = so_far.reference(dialect)
        steps.formula("B2", dialect.call("IF", f'{cell}=""', '""', cell))
    failures = _log_reference(steps, dialect, log)
    reached = dialect.call("IF", '$B$2=""', dialect.call("MAX", 0, failures), "$B$2")
    steps.formula("X6", reached)
    arguments = (plan.reference(dialect), failures, "$X$6")
    steps.array(f"M1:V{_CHART_ROWS}", dialect.call("TEST_CHART", *arguments))
    steps.array("X1:Y4", dialect.call("TEST_DECISION", *arguments))
    steps.formula("A1", _verdict(steps, dialect, arguments), "heading")
    steps.width("A1", 28)
    _draw_test(steps, titles, _goes_below_zero(table))


def characteristic_chart(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    try:
        plan, titles, _ = _find_plan(areas)
    except InputError as error:
        steps.offer(error.cause, "single-plan")
        return
    steps.sheet("Operating characteristic", "Оперативная характеристика")
    steps.array(f"K2:M{_CURVE_ROWS + 1}", dialect.call("TEST_CURVE", plan.reference(dialect)))
    steps.text("L1", steps.say("Operating characteristic", "Оперативная характеристика"), "heading")
    steps.text("M1", steps.say("Expected length", "Средний объём испытаний"), "heading")
    steps.width("K1:M1", 32)
    chance = Text("Probability of acceptance", "Вероятность приёмки")
    for place, column, title, top in (
        ("A1:I21", "L", chance, 1),
        ("A23:I43", "M", titles.length, ""),
    ):
        steps.chart(place)
        steps.line(
            f"{column}1", f"K3:K{_CURVE_ROWS + 1}", f"{column}3:{column}{_CURVE_ROWS + 1}", BLUE
        )
        steps.axis("x", titles.level)
        steps.axis("y", title, 0, top)
        steps.title(f"{column}1")


def _find_plan(areas: list[Area]) -> tuple[Area, AxisTitles, list[Area]]:
    for area in areas:
        first = area.values[0][0]
        if isinstance(first, str) and fold(first) == "kind":
            plan = area.without_padding()
            return plan, axis_titles(plan.values), [other for other in areas if other is not area]
    raise InputError(*_SELECT_PLAN)


def _find_log(others: list[Area]) -> tuple[Area | None, Area | None]:
    """The log is the larger of the other areas; a further single cell says how far the test is."""
    by_size = sorted(others, key=lambda area: -area.height * area.width)
    if len(by_size) > 2 or any(area.height * area.width > 1 for area in by_size[1:]):
        raise InputError(*_SELECT_PLAN)
    log, so_far = (*by_size, None, None)[:2]
    return log, so_far


def _log_reference(steps: Steps, dialect: Dialect, log: Area | None) -> str:
    steps.text("A3", steps.say("Log of failures", "Журнал отказов"))
    if log is None:
        steps.text("K1", steps.say("Failed at", "Отказы"), "heading")
        reference = f"$K$2:$K${ROOM_TO_GROW + 1}"
        for row in range(2, 32):
            steps.text(f"K{row}", "", "input")
    else:
        reference = log.reference(dialect, log.room if log.width == 1 else 0)
    steps.text("B3", reference.replace("$", ""))
    return reference


def _verdict(steps: Steps, dialect: Dialect, arguments: tuple[str, ...]) -> str:
    def entry(key: str) -> str:
        return dialect.call("RECORD_VALUE", "$X$1:$Y$4", literal(key))

    def words(en: str, ru: str) -> str:
        return literal(steps.say(en, ru))

    at = dialect.call("ROUND", entry("at"), 2)
    tail = f"&{at}&{words('; failures: ', '; отказов: ')}&{entry('failures')}"
    going_on = words("Continue testing after ", "Продолжить испытания после ")
    head = dialect.call(
        "IF",
        f'{entry("decision")}="accept"',
        words("Accept at ", "Приёмка при "),
        dialect.call(
            "IF", f'{entry("decision")}="reject"', words("Reject at ", "Браковка при "), going_on
        ),
    )
    working = dialect.call("RELIAB_EXPLAIN", steps.explained("TEST_DECISION"), *arguments)
    cause = dialect.call("IFERROR", dialect.call("INDEX", working, 1, 2), '""')
    return dialect.call(
        "IFERROR", head + tail, f"{words('No decision. ', 'Решения нет. ')}&{cause}"
    )


def _goes_below_zero(table: Result) -> bool:
    """A normal plan's lines do."""
    assert isinstance(table, list)
    return any(isinstance(cell, float) and cell < 0 for row in table for cell in row)


def _draw_test(steps: Steps, titles: AxisTitles, below_zero: bool) -> None:
    def column(letter: str) -> str:
        return f"{letter}2:{letter}{_CHART_ROWS}"

    for row, (zone, _) in enumerate(_ZONES, 2):
        steps.text(f"W{row}", zone.say(steps.language))
    steps.chart("A5:I30")
    steps.line("W2", column("M"), column("N"), GREEN)
    steps.line("W4", column("O"), column("P"), RED)
    steps.line("A3", column("Q"), column("R"), BLUE)
    steps.points("X1", "S2", "T2", BLUE, 10)
    for row, (_, colour) in enumerate(_ZONES, 2):
        steps.label(f"W{row}", f"U{row}", f"V{row}", colour, "centre")
    steps.axis("x", titles.x, 0)
    steps.axis("y", titles.y, "" if below_zero else 0)
    steps.title("A1")
