"""TEST_DECISION and TEST_CHART: a test as it runs."""

import math
from collections.abc import Iterator, Mapping
from itertools import chain, zip_longest

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Number
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, Entered, worksheet_function
from xlreliab.cells.values import NOT_AVAILABLE, Cell, wrong_value
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.decision import Decision, decide
from xlreliab.core.compliance.normal import NormalPlan
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure
from xlreliab.drawing.plan_chart import chart
from xlreliab.functions.compliance import working as shared
from xlreliab.functions.compliance.arguments import EXAMPLE_PLAN
from xlreliab.functions.compliance.records import PLAN, AnyPlan
from xlreliab.functions.steps import lectures

_LENGTH = Number(at_least=0, at_most=limits.LARGEST_TIME)
_LOG = Column(
    _LENGTH,
    max_rows=limits.MAX_LOG_ROWS,
    holds=lambda others: "times" if isinstance(others["plan"], NormalPlan) else "failed_at",
)
_LOG_HELP = Text(
    "The observation number or total time of each failure, in order; blank for none. For a normal "
    "plan, the lives.",
    "Номер наблюдения или суммарная наработка на момент каждого отказа, по порядку; пусто, если "
    "отказов нет. Для нормального плана — наработки до отказа.",
)
_EXAMPLE = (EXAMPLE_PLAN, [120, 260], 500)
_COUNT_REACH = 3  # times the rejection number: a larger lone number is hardly a count of failures
_SERIES = ("accept", "reject", "path", "decision", "label")
_VERDICTS = {
    "accept": Text("accept: the requirement is met", "приёмка: соответствует требованиям"),
    "reject": Text("reject: the requirement is not met", "браковка: не соответствует требованиям"),
    "continue": Text("continue the test", "продолжать испытания"),
}


def _read_log(plan: AnyPlan, failed_at: Floats | None) -> Floats:
    if failed_at is None:
        return np.empty(0)
    zeros = np.flatnonzero(failed_at == 0)
    if not len(zeros):
        return failed_at
    # Calc passes one empty cell as 0. Only a count of observations cannot have meant it.
    if len(failed_at) == 1 and not isinstance(plan, NormalPlan) and plan.law.whole:
        return np.empty(0)
    raise InputError(
        "a failure cannot come at 0; for no failures leave the argument out, or select several "
        "blank cells",
        "отказ не может наступить в момент 0; если отказов нет, пропустите аргумент или выделите "
        "несколько пустых ячеек",
        "failed_at",
        int(zeros[0]),
    )


def _standing(plan: AnyPlan, log: Floats, decision: Decision) -> Iterator[Step]:
    if isinstance(plan, NormalPlan):
        yield lectures("(4.32)–(4.34)")
        yield step("total life", "суммарная наработка", log[: decision.failures].sum())
    else:
        yield shared.standard_for(plan.law, "9.2, 9.5", "пп. 9.2, 9.5")
    yield step("verdict", "решение", _VERDICTS[decision.verdict])
    if later := len(log) - decision.failures:
        # They only confirm a rejection. After an acceptance, the log or the test is in doubt.
        at = figure(decision.at)
        yield (warning if decision.verdict == "accept" else note)(
            f"failures after the decision do not count: {later} in the log, after {at}",
            f"отказы после принятия решения не учитываются; в журнале их {later} (после {at})",
        )
    yield from shared.plan_steps(plan)
    yield step("failures in the log", "отказов в журнале", len(log))
    yield from _boundary_steps(plan, log, decision.failures)


def _boundary_steps(plan: AnyPlan, log: Floats, failures: int) -> Iterator[Step]:
    """The two limits for so many failures, as TEST_LIMITS lists them."""
    if isinstance(plan, NormalPlan):
        accept, reject = (h + plan.slope * failures for h in (plan.h_accept, plan.h_reject))
    else:
        rows = plan.boundaries_for(len(log))
        accept = np.append(rows.accept_from, math.inf)[failures]
        reject = np.append(rows.reject_until, rows.longest)[failures]
        if failures:
            yield step(
                "last counted failure at", "момент последнего учтённого отказа", log[failures - 1]
            )
    if math.isfinite(accept):
        yield step("so many failures accept from", "приёмка при этом числе отказов с", accept)
    if reject > 0:
        yield step("so many failures reject until", "браковка при этом числе отказов до", reject)


def _log_doubts(entered: Mapping[str, Entered]) -> Iterator[Step]:
    plan, log, so_far = (entered[name] for name in ("plan", "failed_at", "so_far"))
    if isinstance(plan.value, NormalPlan):
        return
    if so_far.value is not None:
        yield step("length so far", "объём испытаний на данный момент", so_far.value)
    if log.cells != 1:
        return
    only = float(log.value[0])
    if only.is_integer() and 0 < only <= _COUNT_REACH * plan.value.boundaries.reject_at:
        yield warning(
            f"{only:.0f} is read as one failure, which came at {only:.0f}. If it is the number of "
            "failures, list when each came; if not, select it with a blank cell below",
            f"{only:.0f} читается как один отказ в момент {only:.0f}. Если это число отказов, "
            "перечислите момент каждого; если нет — выделите ячейку вместе с пустой под ней",
        )


@worksheet_function(
    "TEST_DECISION",
    Text(
        "Where a running test stands: accept, reject or continue, at which point, and how much "
        "more without a failure would accept (GOST R 27.403-2009, 9.5).",
        "Решение по ходу испытаний: приёмка (accept), браковка (reject) или продолжение "
        "(continue), его момент и сколько осталось до приёмки без отказов "
        "(ГОСТ Р 27.403-2009, п. 9.5).",
    ),
    (
        PLAN,
        Arg("failed_at", _LOG, _LOG_HELP, may_be_blank=True),
        Arg(
            "so_far",
            _LENGTH,
            Text(
                "Observations or total time so far. A normal plan does not use it.",
                "Число наблюдений или суммарная наработка на данный момент. Для нормального плана "
                "не используется.",
            ),
            may_be_blank=True,
        ),
    ),
    example=_EXAMPLE,
    returns="record",
    doubts=_log_doubts,
)
def running_decision(plan: AnyPlan, failed_at: Floats | None, so_far: float | None) -> Answer:
    if so_far is None and not isinstance(plan, NormalPlan):
        error = wrong_value("a value is needed, but it is blank", "значение не задано")
        error.argument = "so_far"
        raise error
    log = _read_log(plan, failed_at)
    decision = decide(plan, log, so_far or 0.0)

    def working() -> Iterator[Step]:
        yield method(
            "the first crossing of a boundary decides",
            "решение принимают при первом пересечении границы",
        )
        yield from _standing(plan, log, decision)

    entries: dict[str, Cell] = {
        "decision": decision.verdict,
        "at": decision.at,
        "failures": decision.failures,
        "to_accept": decision.to_accept if math.isfinite(decision.to_accept) else "",
    }
    return Answer(record(entries), working)


@worksheet_function(
    "TEST_CHART",
    Text(
        "Table of XY series for a plan's chart: both boundaries with their truncation, the test's "
        "path, the decision point and places for the names of the zones.",
        "Таблица рядов для точечной диаграммы плана: границы приёмки и браковки с усечением, линия "
        "реализации, точка решения и места для подписей областей.",
    ),
    (
        PLAN,
        Arg("failed_at", _LOG, _LOG_HELP, default=None),
        Arg(
            "so_far",
            _LENGTH,
            Text(
                "Observations or total time so far; the last failure if omitted.",
                "Число наблюдений или суммарная наработка на данный момент; если не задано — "
                "момент последнего отказа.",
            ),
            default=None,
        ),
    ),
    example=_EXAMPLE,
    returns="table",
    doubts=_log_doubts,
)
def chart_table(plan: AnyPlan, failed_at: Floats | None, so_far: float | None) -> Answer:
    log = _read_log(plan, failed_at)
    drawn = chart(plan, log, so_far or float(log.max(initial=0)))
    series = [s.tolist() for s in (drawn.accept, drawn.reject, drawn.path, drawn.decision)]
    series.append(drawn.labels.tolist())

    def working() -> Iterator[Step]:
        yield method(
            "the plan's boundaries, and the stepped line of the failures up to the decision",
            "границы плана и ступенчатая линия реализации процесса отказов до принятия решения",
        )
        yield from _standing(plan, log, drawn.standing)

    rows: list[list[Cell]] = [[f"{name}_{axis}" for name in _SERIES for axis in "xy"]]
    gap = [NOT_AVAILABLE, NOT_AVAILABLE]
    rows += ([*chain(*points)] for points in zip_longest(*series, fillvalue=gap))
    return Answer(rows, working)
