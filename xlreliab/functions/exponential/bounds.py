"""CHI2_BOUND and EXP_P_BOUND: confidence bounds from failures and total time."""

import math
from collections.abc import Iterator

import numpy as np

from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, step, warning
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.exponential.intervals import expected_failures, rate_bound
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE, POSITIVE, SIDE
from xlreliab.functions.exponential.shared import (
    ENDS,
    FAILURES,
    NO_UPPER_MTTF,
    PLAN,
    TOTAL_TIME,
    as_value,
    as_vector,
    bound_clause,
    chi2_steps,
    end_step,
    evidence_steps,
    standard,
)

_OF = Choice(
    {
        "mttf": (
            "средняя наработка",
            "наработка",
            "средняя наработка до отказа",
            "средняя наработка на отказ",
            "наработка на отказ",
            "mtbf",
            "mean",
        ),
        "rate": ("интенсивность отказов", "интенсивность", "failure rate", "lambda", "λ"),
    }
)


def _chi2_vector(
    failures: Numbers, total_time: Numbers, confidence: Numbers, side: str, plan: str, of: str
) -> Floats:
    def bound(risk: Numbers, upper: bool) -> Floats:
        if of == "rate":
            return expected_failures(failures, risk, plan, upper) / total_time
        return total_time / expected_failures(failures, risk, plan, not upper)

    return as_vector(side, confidence, bound)


@worksheet_function(
    "CHI2_BOUND",
    Text(
        "Confidence bound on the MTTF or on a constant failure rate, from the number of failures "
        "and the total operating time (GOST R 50779.26, §5).",
        "Доверительная граница средней наработки до отказа или постоянной интенсивности отказов "
        "по числу отказов и суммарной наработке (ГОСТ Р 50779.26, разд. 5).",
    ),
    (
        FAILURES,
        TOTAL_TIME,
        CONFIDENCE,
        SIDE,
        PLAN,
        Arg(
            "of",
            _OF,
            Text(
                "mttf (default) or rate. The cautious bound on a rate is the upper one.",
                "средняя наработка (по умолчанию) или интенсивность отказов. "
                "Для интенсивности осторожная граница — верхняя.",
            ),
            default="mttf",
        ),
    ),
    example=(11, 3308, 0.9),
    vector=_chi2_vector,
)
def chi2_bound(
    failures: float, total_time: float, confidence: float, side: str, plan: str, of: str
) -> Answer:
    ends, of_mttf = ENDS[side], of == "mttf"
    risk = (1 - confidence) / len(ends)
    bounds, cells = {}, []
    for end in ends:  # comprehensions would cost a tenth of this much-used call
        bounds[end] = bound = rate_bound(failures, total_time, risk, plan, end != of_mttf)
        cells.append((bound.mttf if bound.degrees else NO_UPPER_MTTF) if of_mttf else bound.rate)

    def working() -> "Iterator[Step]":  # unquoted, it would be evaluated at each call
        if of_mttf:
            yield method("χ² bound on the MTTF, 2T*/χ²", "χ²-граница средней наработки, 2T*/χ²")
        else:
            yield method("χ² bound on the rate, χ²/(2T*)", "χ²-граница интенсивности, χ²/(2T*)")
        yield standard(bound_clause(plan))
        yield step("confidence", "доверительная вероятность", confidence)
        yield from evidence_steps(failures, total_time, plan)
        yield from chi2_steps(failures, plan, bounds, of_mttf)
        if not of_mttf and side == "lower":
            yield warning(
                "this is the optimistic end; a requirement on the rate needs the upper bound",
                "это оптимистичная граница; требование к интенсивности проверяют по верхней",
            )

    return Answer(as_value(cells), working)


def _p_vector(
    failures: Numbers,
    total_time: Numbers,
    mission_time: Numbers,
    confidence: Numbers,
    side: str,
    plan: str,
) -> Floats:
    def bound(risk: Numbers, upper: bool) -> Floats:
        expected = expected_failures(failures, risk, plan, not upper)
        return np.exp(-expected * (mission_time / total_time))

    return as_vector(side, confidence, bound)


@worksheet_function(
    "EXP_P_BOUND",
    Text(
        "Confidence bound on the reliability over a mission, for a constant failure rate "
        "(GOST R 50779.26, §5 and A.2).",
        "Доверительная граница вероятности безотказной работы за заданную наработку при "
        "постоянной интенсивности отказов (ГОСТ Р 50779.26, разд. 5 и А.2).",
    ),
    (
        FAILURES,
        TOTAL_TIME,
        Arg(
            "mission_time",
            POSITIVE,
            Text(
                "Operating time that one unit must survive, in the units of total_time.",
                "Заданная наработка одного объекта, в тех же единицах, что и total_time.",
            ),
        ),
        CONFIDENCE,
        SIDE,
        PLAN,
    ),
    example=(11, 3308, 10, 0.9),
    vector=_p_vector,
)
def exp_p_bound(
    failures: float, total_time: float, mission_time: float, confidence: float, side: str, plan: str
) -> Answer:
    ends = ENDS[side]
    risk = (1 - confidence) / len(ends)
    bounds = {end: rate_bound(failures, total_time, risk, plan, not end) for end in ends}

    def working() -> Iterator[Step]:
        yield method(
            "P = exp(−t/m), with the χ² bound on the MTTF for m",
            "P = exp(−t/m), где m — χ²-граница средней наработки",
        )
        yield standard(f"{bound_clause(plan)}, A.2")
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("mission time t", "заданная наработка t", mission_time)
        yield from evidence_steps(failures, total_time, plan)
        if failures:
            estimate = math.exp(-failures * (mission_time / total_time))
            yield step("point estimate of P", "точечная оценка ВБР", estimate)
        for end, bound in bounds.items():
            yield end_step(end, "MTTF", "средняя наработка", bound.mttf)
        yield from chi2_steps(failures, plan, bounds, opposite=True)

    return Answer(as_value([bound.p(mission_time) for bound in bounds.values()]), working)
