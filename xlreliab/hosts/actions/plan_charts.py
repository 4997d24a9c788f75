"""The sequential-test chart and the operating characteristic, as live formulas on a new sheet."""

from xlreliab import CellError, InputError, call
from xlreliab.cells.values import Result
from xlreliab.cells.words import fold
from xlreliab.core.text import Text
from xlreliab.drawing import catalogue
from xlreliab.drawing.charts import BLUE, Axis, Series
from xlreliab.functions.compliance import AxisTitles, axis_titles
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.chart_sheet import ChartSheet
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.following import follow
from xlreliab.hosts.actions.moved_call import our_call
from xlreliab.hosts.actions.steps import Steps
from xlreliab.hosts.commands import ARRAY_CURE, ROOM_TO_GROW

_OWN_LOG_ROWS = 40
_LONGEST_COPY = 170  # characters; Excel 2016 takes 255 in an array formula
_TEMPLATE = "sequential-pass-fail"
_SELECT_PLAN = Text(
    "Select a whole plan, such as the result of SEQUENTIAL_PLAN. To add the test's path, hold "
    "Ctrl and select the log of failures too.",
    "Выделите план целиком, например результат SEQUENTIAL_PLAN. Чтобы показать ход испытаний, "
    "выделите также журнал отказов, удерживая Ctrl.",
)
_ONE_CELL = Text(
    "Only the first cell of the plan is on the sheet, because its formula was entered with Enter "
    f"alone. A plan takes two columns and about 25 rows. {ARRAY_CURE.en} Spare rows show #N/A.",
    "На листе только первая ячейка плана, потому что формула введена одной клавишей Enter. План "
    f"занимает два столбца и около 25 строк. {ARRAY_CURE.ru} В лишних строках будет #Н/Д.",
)
_NO_PLAN = Text(
    "The selected formula gives an error. Press Explain cell to see its cause.",
    "Выделенная формула даёт ошибку. Нажмите «Пояснить ячейку», чтобы узнать причину.",
)


def sequential_chart(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    try:
        plan, titles, others = _find_plan(areas)
        log, so_far = _find_log(others)
        table = call("TEST_CHART", plan.values, log and log.values, so_far and so_far.values)
    except InputError as error:
        steps.offer(error.cause, _TEMPLATE)
        return
    sheet = ChartSheet(steps, dialect, Text("Sequential chart", "Последовательный контроль"))
    steps.width("A1", 28)
    steps.text("A2", steps.say("Observed so far", "Выполнено к этому моменту"))
    if so_far is None:
        steps.text("B2", "", "input")
        steps.text("C2", steps.say("blank: up to the last failure", "пусто: до последнего отказа"))
    else:
        cell = so_far.reference(dialect)
        steps.formula("B2", dialect.call("IF", f'{cell}=""', '""', cell))
    followed = follow(sheet, {"failed_at": log or _own_log(steps)})
    [failures] = followed.references
    steps.text("A3", steps.say("Log of failures", "Журнал отказов"))
    steps.formula("B3", followed.shown)
    reached = sheet.helper(dialect.call("IF", '$B$2=""', dialect.call("MAX", 0, failures), "$B$2"))
    arguments = (plan.reference(dialect), failures, reached.cell())
    points = sheet.table(dialect.call("TEST_CHART", *arguments), catalogue.TEST_ROWS, 10)
    sheet.show(sheet.warnings("TEST_DECISION", *arguments))
    _show_plan_warnings(sheet, plan)
    steps.formula("A1", _verdict(sheet, arguments, sheet.notices(31)), "heading")
    zones = sheet.helper(*(sheet.words(*zone) for zone in catalogue.ZONES))
    chart = catalogue.sequential_chart(points, zones, titles.x, titles.y, not _below_zero(table))
    sheet.draw(chart, "A5:I30", "A1")
    sheet.finish("I" if log else "K")


def characteristic_chart(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    try:
        plan, titles, _ = _find_plan(areas)
    except InputError as error:
        steps.offer(error.cause, "single-plan")
        return
    name = Text("Operating characteristic", "Оперативная характеристика")
    sheet, reference = ChartSheet(steps, dialect, name), plan.reference(dialect)
    curve = sheet.table(dialect.call("TEST_CURVE", reference), catalogue.CURVE_ROWS, 3)
    sheet.show(sheet.warnings("TEST_CURVE", reference))
    _show_plan_warnings(sheet, plan)
    pointer = sheet.notices(41)
    is_reliability = any(row[0] == "p_accept" for row in plan.values)
    level = Axis(titles.level, high=1 if is_reliability else None)
    chance, length = ([Series(curve(0), curve(column), colour=BLUE)] for column in (1, 2))
    for chart, place in (
        (catalogue.acceptance_chart(level, chance), "A1:I20"),
        (catalogue.length_chart(level, titles.length, length), "A21:I40"),
    ):
        title = sheet.helper(f"{literal(sheet.said(chart.description))}&{pointer}")
        sheet.draw(chart, place, title.cell())
    sheet.finish()


def _find_plan(areas: list[Area]) -> tuple[Area, AxisTitles, list[Area]]:
    for area in areas:
        first = area.values[0][0]
        if isinstance(first, str) and fold(first) == "kind":
            plan = area.without_padding()
            if plan.height == 1 and plan.formula:
                raise InputError(*_ONE_CELL)
            return plan, axis_titles(plan.values), [other for other in areas if other is not area]
    has_error = any(area.formula and isinstance(area.values[0][0], CellError) for area in areas)
    raise InputError(*(_NO_PLAN if has_error else _SELECT_PLAN))


def _find_log(others: list[Area]) -> tuple[Area | None, Area | None]:
    """The log is the larger of the other areas; a further single cell says how far the test is."""
    by_size = sorted(others, key=lambda area: -area.size)
    if len(by_size) > 2 or any(area.size > 1 for area in by_size[1:]):
        raise InputError(*_SELECT_PLAN)
    log, so_far = (*by_size, None, None)[:2]
    return log, so_far


def _own_log(steps: Steps) -> Area:
    steps.text("K1", steps.say("Failed at", "Отказы"), "heading")
    for row in range(2, _OWN_LOG_ROWS + 2):
        steps.text(f"K{row}", "", "input")
    return Area("", 2, 11, [[None]], ROOM_TO_GROW)


def _show_plan_warnings(sheet: ChartSheet, plan: Area) -> None:
    """A record holds no warnings, so they come from a copy of the call that made it."""
    dialect = sheet.dialect
    try:
        found = our_call(plan, dialect)
    except InputError:
        return
    if found is None or "_PLAN" not in found.name or len(str(found.arguments)) > _LONGEST_COPY:
        return
    shown, copied = (
        dialect.call("RECORD_VALUE", record, '"check"')
        for record in (plan.reference(dialect), dialect.call(found.name, *found.arguments))
    )
    sheet.warn_if(
        dialect.call("IFERROR", f"{shown}<>{copied}", 1),
        sheet.words(
            "the plan's formula has changed. The chart follows it, but to see the plan's own "
            "warnings, press Check workbook",
            "формула плана изменилась. График следует за ней, а предупреждения самого плана "
            "покажет команда «Проверить книгу»",
        ),
        sheet.warnings(found.name, *found.arguments),
    )


def _verdict(sheet: ChartSheet, arguments: tuple[str, ...], pointer: str) -> str:
    call, words = sheet.dialect.call, sheet.words
    keys, values = sheet.array(call("TEST_DECISION", *arguments), 4, 2)

    def entry(key: str) -> str:
        return call("RECORD_VALUE", f"{keys}1:{values}4", literal(key))

    tail = f"&{call('ROUND', entry('at'), 2)}&{words('; failures: ', '; отказов: ')}"
    going_on = words("Continue testing after ", "Продолжить испытания после ")
    head = call(
        "IF",
        f'{entry("decision")}="accept"',
        words("Accept at ", "Приёмка при "),
        call("IF", f'{entry("decision")}="reject"', words("Reject at ", "Браковка при "), going_on),
    )
    none = words("No decision: see the error below", "Решения нет: см. ошибку внизу")
    return call("IFERROR", f"{head}{tail}&{entry('failures')}&{pointer}", none)


def _below_zero(table: Result) -> bool:
    assert isinstance(table, list)
    return any(isinstance(cell, float) and cell < 0 for row in table for cell in row)
