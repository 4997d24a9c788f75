"""TEST_OC, TEST_ASN, TEST_CURVE and TEST_LIMITS: what any plan does before a test is run."""

import math
from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, Entered, worksheet_function
from xlreliab.cells.values import NOT_AVAILABLE, Cell
from xlreliab.cells.working import Answer, Step, method, note, step
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.curve import POINTS, curve_levels
from xlreliab.core.compliance.laws import ConstantRate, Lot, LotShare
from xlreliab.core.compliance.normal import NormalPlan
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.functions.common import NON_NEGATIVE, PROBABILITY
from xlreliab.functions.compliance import working as shared
from xlreliab.functions.compliance.arguments import EXAMPLE_PLAN, TIME, read_as
from xlreliab.functions.compliance.records import PLAN, AnyPlan
from xlreliab.functions.compliance.titles import titles_of
from xlreliab.functions.steps import LOW_RELIABILITY, doubt_p, lectures

_STILL_RUNNING = 1e-3  # an untruncated plan is listed until so few tests go on, at the worst level
_MOST_LISTED = 2_000
_LEVEL = Arg(
    "level",
    NON_NEGATIVE,
    Text(
        "The true level, in the plan's own terms: reliability, mean life, or for "
        "SEQUENTIAL_PLAN_LOT the defective units in the lot.",
        "Истинный уровень в тех же величинах, что и уровни плана: ВБР, средняя наработка, а для "
        "SEQUENTIAL_PLAN_LOT — число дефектных изделий в партии.",
    ),
)


def _level_kind(plan: AnyPlan) -> Number:
    if isinstance(plan, NormalPlan):
        return NON_NEGATIVE
    if isinstance(plan.law, Lot) and not isinstance(plan.law, LotShare):
        return Number(at_least=0, at_most=plan.law.size, whole=True)
    return TIME if isinstance(plan.law, ConstantRate) else PROBABILITY


def _method(plan: AnyPlan) -> Iterator[Step]:
    if isinstance(plan, NormalPlan):
        yield method(
            "the integral equation of the walk between the lines, solved numerically",
            "численное решение интегрального уравнения для блуждания между границами",
        )
        yield lectures("(4.32)–(4.35)")
    else:
        yield method(
            "exact sum over all the paths that a test can take",
            "точное суммирование по всем возможным линиям реализации",
        )
        yield shared.standard_for(plan.law, "5.2, (Б.1), (Б.7)–(Б.8)", "п. 5.2, (Б.1), (Б.7)–(Б.8)")


def _vector(figure: str, plan: AnyPlan, level: Numbers) -> Floats:
    levels = np.asarray(level, dtype=float)
    plain = _level_kind(plan).read_plain(levels.ravel().tolist())
    assert plain is not None
    good = plain[1].reshape(levels.shape)
    distinct, places = np.unique(levels[good], return_inverse=True)
    if len(distinct) > limits.MAX_LEVELS:  # the cell layer then names the limit
        raise InputError("too many levels", "слишком много уровней", "level")
    results = np.full(levels.shape, np.nan)
    if len(distinct):
        results[good] = getattr(plan.outcome(distinct), figure)[places]
    return results


def _answer(figure: str, plan: AnyPlan, level: float) -> Answer:
    levels = np.array([read_as(_level_kind(plan), level, "level")], dtype=float)
    outcome = plan.outcome(levels)

    def working() -> Iterator[Step]:
        titles = titles_of(plan)
        yield from _method(plan)
        yield Step(titles.level, level)
        if not isinstance(plan, NormalPlan) and isinstance(plan.law, LotShare):
            yield step("defects in the lot", "дефектных в партии", plan.law.defects(levels)[0])
        yield step("chance of acceptance", "вероятность приёмки", outcome.acceptance[0])
        yield step("chance of rejection", "вероятность браковки", outcome.rejection[0])
        yield Step(titles.length, outcome.length[0])
        yield from shared.plan_steps(plan)

    return Answer(getattr(outcome, figure)[0], working)


def _level_doubts(entered: Mapping[str, Entered]) -> Iterator[Step]:
    """A range may well run down to 0, for a curve."""
    plan, level = entered["plan"].value, entered["level"]
    if level.cells == 1 and _level_kind(plan) is PROBABILITY:
        yield from doubt_p("level", level.value, min(plan.reject_level / 2, LOW_RELIABILITY))


@worksheet_function(
    "TEST_OC",
    Text(
        "Operating characteristic of a test plan: the exact chance of acceptance at a true level.",
        "Оперативная характеристика плана испытаний: точная вероятность приёмки при данном "
        "истинном уровне.",
    ),
    (PLAN, _LEVEL),
    example=(EXAMPLE_PLAN, 0.985),
    vector=partial(_vector, "acceptance"),
    max_broadcast=limits.MAX_LEVELS,
    doubts=_level_doubts,
)
def operating_characteristic(plan: AnyPlan, level: float) -> Answer:
    return _answer("acceptance", plan, level)


@worksheet_function(
    "TEST_ASN",
    Text(
        "Expected length of a test at a true level: observations or total time until a decision.",
        "Средний (ожидаемый) объём испытаний при истинном уровне: число наблюдений или суммарная "
        "наработка до принятия решения.",
    ),
    (PLAN, _LEVEL),
    example=(EXAMPLE_PLAN, 0.985),
    vector=partial(_vector, "length"),
    max_broadcast=limits.MAX_LEVELS,
    doubts=_level_doubts,
)
def expected_length(plan: AnyPlan, level: float) -> Answer:
    return _answer("length", plan, level)


@worksheet_function(
    "TEST_CURVE",
    Text(
        "Table of a plan's chance of acceptance and expected length at 41 levels that span its "
        "operating characteristic, for a chart.",
        "Таблица для графика: вероятность приёмки и ожидаемый объём испытаний при 41 уровне по "
        "всей оперативной характеристике плана.",
    ),
    (PLAN,),
    example=(EXAMPLE_PLAN,),
    returns="table",
)
def curve(plan: AnyPlan) -> Answer:
    levels = curve_levels(plan)
    outcome = plan.outcome(levels)
    rows: list[list[Cell]] = [["level", "acceptance", "expected_length"]]
    rows += np.column_stack([levels, outcome.acceptance, outcome.length]).tolist()
    rows += [[NOT_AVAILABLE] * 3] * (POINTS - len(levels))
    return Answer(rows, partial(_method, plan))


@worksheet_function(
    "TEST_LIMITS",
    Text(
        "Table of a plan's limits for each number of failures: accept from which length, and "
        "reject until which. Blank is never.",
        "Таблица границ плана для каждого числа отказов: с какого объёма испытаний — приёмка и до "
        "какого — браковка. Пусто — никогда.",
    ),
    (PLAN,),
    example=(EXAMPLE_PLAN,),
    returns="table",
)
def limits_table(plan: AnyPlan) -> Answer:
    if isinstance(plan, NormalPlan):
        failures = np.arange(1, min(plan.lives_to_end(_STILL_RUNNING), _MOST_LISTED) + 1)
        accept_from, reject_until = (
            h + plan.slope * failures for h in (plan.h_accept, plan.h_reject)
        )
    else:
        boundaries = plan.boundaries
        if plan.endless and plan.lines is not None:
            last = min(plan.lines.failures_to_end(_STILL_RUNNING), _MOST_LISTED)
            boundaries = plan.boundaries_for(last)
        accept_from, reject_until = boundaries.accept_from, boundaries.reject_until
        if not plan.endless:
            accept_from = np.append(accept_from, math.inf)
            reject_until = np.append(reject_until, boundaries.longest)
        failures = np.arange(len(accept_from))
        if plan.law.whole:  # failure r cannot come before observation r
            reject_until = np.where(
                (reject_until < failures) & np.isfinite(accept_from), 0, reject_until
            )

    def working() -> Iterator[Step]:
        yield method(
            "accept with so many failures once accept_from is reached; reject if that failure "
            "comes at or before reject_until",
            "приёмка при данном числе отказов по достижении accept_from; браковка, если этот по "
            "счёту отказ наступил не позже reject_until",
        )
        if isinstance(plan, NormalPlan):
            yield lectures("(4.32)–(4.34)")
        else:
            yield shared.standard_for(plan.law, "4.4, 8.2", "пп. 4.4, 8.2")
        if isinstance(plan, NormalPlan) or plan.endless:
            yield note(
                "the plan is not truncated: its limits go on along the same lines",
                "план не усечён: его границы продолжаются по тем же прямым",
            )
        else:
            yield note("the last row always rejects", "последняя строка всегда бракует")

    rows: list[list[Cell]] = [["failures", "accept_from", "reject_until"]]
    for count, *lengths in np.column_stack([failures, accept_from, reject_until]).tolist():
        rows.append([int(count), *(x if 0 < x < math.inf else "" for x in lengths)])
    if rows[-1][1:] == ["", ""]:  # no length bounds this plan, and a blank would read as never
        rows[-1][2] = "always"
    return Answer(rows, working)
