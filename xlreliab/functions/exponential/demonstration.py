"""PLAN_DEMO_MTTF and CONFIDENCE_MTTF: tests that demonstrate a mean life."""

from collections.abc import Iterator

from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.exponential import intervals
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import CONFIDENCE, POSITIVE
from xlreliab.functions.exponential import shared
from xlreliab.functions.steps import weak_evidence

_MTTF = Arg(
    "mttf",
    POSITIVE,
    Text(
        "Required mean time to failure, or between failures; not a failure rate.",
        "Заданная средняя наработка до отказа или на отказ (не интенсивность отказов).",
    ),
)
_LIKELY_RATE = 0.01  # a mean life under it is rare in any unit of time
_AMPLE = 100  # times the total time that would bring one more failure


def _required(mttf: float) -> Step:
    return step("required MTTF m", "заданная средняя наработка m", mttf)


def _looks_like_rate(mttf: float) -> Step:
    given, meant = figure(mttf), figure(1 / mttf, ".6g")
    return warning(
        f"mttf = {given} looks like a failure rate, but it is read as a mean life; is {meant} "
        "meant?",
        f"mttf = {given} похоже на интенсивность отказов, а читается как средняя наработка; не "
        f"имелось ли в виду {meant}?",
    )


def _time_vector(mttf: Numbers, confidence: Numbers, failures: Numbers, plan: str) -> Floats:
    return mttf * intervals.expected_failures(failures, 1 - confidence, plan, upper=True)


@worksheet_function(
    "PLAN_DEMO_MTTF",
    Text(
        "Total operating time, summed over all units, that demonstrates an MTTF or MTBF with so "
        "many failures, at a constant failure rate: the inverse of CHI2_BOUND.",
        "Суммарная наработка всех объектов, подтверждающая среднюю наработку при заданном числе "
        "отказов и постоянной интенсивности отказов; функция, обратная CHI2_BOUND.",
    ),
    (
        _MTTF,
        CONFIDENCE,
        Arg(
            "failures",
            shared.FAILURE_COUNT,
            Text(
                "Failures allowed, r; 0 by default.", "Допустимое число отказов r; по умолчанию 0."
            ),
            default=0,
        ),
        shared.PLAN,
    ),
    example=(1000, 0.9, 2),
    vector=_time_vector,
)
def plan_demo_mttf(mttf: float, confidence: float, failures: int, plan: str) -> Answer:
    bound = intervals.rate_bound(failures, 1.0, 1 - confidence, plan, upper=True)

    def working() -> Iterator[Step]:
        yield method(
            "T* = m·χ²/2, the total time at which the χ² lower bound on the MTTF equals m",
            "T* = m·χ²/2 — суммарная наработка, при которой нижняя χ²-граница средней наработки "
            "равна m",
        )
        yield shared.standard(shared.bound_clause(plan))
        yield _required(mttf)
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("plan", "план испытаний", plan)
        yield step("failures r", "число отказов r", failures)
        yield from shared.chi2_steps(failures, plan, {False: bound}, opposite=True)
        if plan not in intervals.TIME_TERMINATED:
            yield note(
                "the test passes if failure r comes no sooner than T*, so only r − 1 failures may "
                "come before it",
                "требование подтверждено, если r-й отказ наступил не раньше T*, то есть до T* "
                "допускается лишь r − 1 отказов",
            )
        if mttf < _LIKELY_RATE:
            yield _looks_like_rate(mttf)

    return Answer(mttf * bound.expected_failures, working)


def _confidence_vector(failures: Numbers, total_time: Numbers, mttf: Numbers, plan: str) -> Floats:
    return intervals.confidence_in_mttf(failures, total_time / mttf, plan)


@worksheet_function(
    "CONFIDENCE_MTTF",
    Text(
        "Confidence with which a finished test shows a required MTTF or MTBF, at a constant "
        "failure rate: the level at which CHI2_BOUND equals mttf.",
        "Доверительная вероятность, с которой проведённые испытания подтверждают заданную среднюю "
        "наработку при постоянной интенсивности отказов: та, при которой CHI2_BOUND равна mttf.",
    ),
    (shared.FAILURES, shared.TOTAL_TIME, _MTTF, shared.PLAN),
    example=(2, 6000, 1000),
    vector=_confidence_vector,
)
def confidence_mttf(failures: int, total_time: float, mttf: float, plan: str) -> Answer:
    intervals.check_plan(failures, plan)
    expected = total_time / mttf
    confidence = float(intervals.confidence_in_mttf(failures, expected, plan))

    def working() -> Iterator[Step]:
        degrees = float(intervals.degrees_of_lower_mttf(failures, plan))
        yield method(
            "the χ² distribution function at 2T*/m", "функция χ²-распределения в точке 2T*/m"
        )
        yield shared.standard(shared.bound_clause(plan))
        yield _required(mttf)
        yield from shared.evidence_steps(failures, total_time, plan)
        yield step("degrees of freedom", "число степеней свободы", degrees)
        yield step("2T*/m", "2T*/m", 2 * expected)
        if plan == "NUT":
            bound = intervals.RateBound(expected, total_time, degrees, confidence)
            yield shared.nut_shortfall(failures, bound, upper=False, upper_rate=True)
        yield from weak_evidence(confidence)
        if mttf < 1 and expected > _AMPLE * (failures + 1):
            yield _looks_like_rate(mttf)

    return Answer(confidence, working)
