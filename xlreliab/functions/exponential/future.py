"""PREDICT_FAILURES and TOLERANCE_FAILURES: how many failures a future period may bring."""

from collections.abc import Iterator, Mapping

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, Entered, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.exponential.future import poisson_limit, poisson_within, prediction_limit
from xlreliab.core.exponential.intervals import rate_bound
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import CONFIDENCE, POSITIVE, SIDE
from xlreliab.functions.exponential.shared import (
    ENDS,
    FAILURES,
    PLAN,
    TOTAL_TIME,
    as_value,
    bound_clause,
    chi2_steps,
    end_step,
    evidence_steps,
    of_end,
    standard,
)
from xlreliab.functions.steps import LOW_REQUIREMENT, f_steps, formula


def _inequality_steps(failures: float, limit: int, level: float, upper: bool) -> Iterator[Step]:
    if not upper and not failures:
        return
    first, second = (2 * failures + 2, 2 * limit) if upper else (2 * limit + 2, 2 * failures)
    yield from f_steps(first, second, level, of_end(upper))
    if upper:
        yield formula(
            "(35): upper limit / future period ≥ F·(r + 1) / past period",
            "(35): верхняя граница / будущий период ≥ F·(r + 1) / прошедший период",
        )
    else:
        yield formula(
            "(34): future period / (lower limit + 1) ≤ F·past period / r",
            "(34): будущий период / (нижняя граница + 1) ≤ F·прошедший период / r",
        )


def _side_doubts(entered: Mapping[str, Entered]) -> Iterator[Step]:
    """The default side is the optimistic one here. Whoever asks for it by name means it."""
    side = entered["side"]
    if side.value == "lower":
        yield (note if side.cells else warning)(
            "this is the fewest failures to expect; for spares or warranty ask for the upper limit",
            "это наименьшее ожидаемое число отказов; для ЗИП и гарантии нужна верхняя граница",
        )


@worksheet_function(
    "PREDICT_FAILURES",
    Text(
        "Prediction limit on the number of failures in one future period, from those in a past "
        "one (GOST R 50779.26, §6).",
        "Граница предикционного интервала для числа отказов за будущий период по отказам "
        "за прошедший (ГОСТ Р 50779.26, разд. 6).",
    ),
    (
        FAILURES,
        Arg(
            "past",
            POSITIVE,
            Text(
                "Length of the past period; for a fleet that changes, its total operating time.",
                "Продолжительность прошедшего периода. Если парк меняется — суммарная наработка.",
            ),
        ),
        Arg(
            "future",
            POSITIVE,
            Text(
                "Length of the future period, measured as the past one is.",
                "Продолжительность будущего периода в тех же единицах.",
            ),
        ),
        CONFIDENCE,
        SIDE,
    ),
    example=(11, 1, 1, 0.9, "upper"),
    doubts=_side_doubts,
)
def predict_failures(
    failures: float, past: float, future: float, confidence: float, side: str
) -> Answer:
    ends = ENDS[side]
    risk = (1 - confidence) / len(ends)
    limits = [prediction_limit(failures, past, future, risk, end) for end in ends]

    def working() -> Iterator[Step]:
        yield method(
            "the smallest whole number that meets inequality (34), lower, or (35), upper",
            "наименьшее целое число, удовлетворяющее неравенству (34) для нижней границы "
            "или (35) для верхней",
        )
        yield standard("6.1" if side == "two-sided" else "6.2")
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("level of the F quantile", "уровень квантиля F", 1 - risk)
        yield step("failures r", "количество отказов r", failures)
        yield step("past period", "прошедший период", past)
        yield step("future period", "будущий период", future)
        yield step("point forecast", "точечный прогноз", failures * (future / past))
        for end, limit in zip(ends, limits, strict=True):
            yield from _inequality_steps(failures, limit, 1 - risk, end)

    return Answer(as_value(limits), working)


@worksheet_function(
    "TOLERANCE_FAILURES",
    Text(
        "Tolerance limit on the number of failures: a stated share of all future periods, or of "
        "systems, stays within it (GOST R 50779.26, §7).",
        "Толерантная граница Пуассона: число отказов, за которое не выйдет заданная доля "
        "будущих периодов или систем (ГОСТ Р 50779.26, разд. 7).",
    ),
    (
        FAILURES,
        TOTAL_TIME,
        Arg(
            "future_time",
            POSITIVE,
            Text(
                "Operating time in one future period, summed over its units.",
                "Суммарная наработка всех объектов за один будущий период.",
            ),
        ),
        Arg(
            "proportion",
            Number(at_least=0.001, below=1, percent=True),
            Text(
                "Share P of the periods or systems that stay within the limit: 0.9, 90% or 90.",
                "Доля P периодов или систем, не выходящих за границу: 0,9, 90% или 90.",
            ),
        ),
        CONFIDENCE,
        SIDE,
        PLAN,
    ),
    example=(11, 3308, 3308, 0.9, 0.95, "upper"),
    doubts=_side_doubts,
)
def tolerance_failures(
    failures: float,
    total_time: float,
    future_time: float,
    proportion: float,
    confidence: float,
    side: str,
    plan: str,
) -> Answer:
    ends = ENDS[side]
    risk = (1 - confidence) / len(ends)
    outside = (1 - proportion) / len(ends)
    bounds = {end: rate_bound(failures, total_time, risk, plan, end) for end in ends}
    means = {end: bound.failures_in(future_time) for end, bound in bounds.items()}
    limits = [poisson_limit(mean, outside, end) for end, mean in means.items()]

    def working() -> Iterator[Step]:
        yield method(
            "Poisson quantile at the χ² bound on the rate, (36) and (37)",
            "квантиль распределения Пуассона при χ²-границе интенсивности, (36) и (37)",
        )
        clauses = ", ".join("7.1" if end else "7.2" for end in reversed(ends))
        yield standard(f"{bound_clause(plan)}, {clauses}")
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("proportion P", "доля P", proportion)
        yield step("future time", "наработка за будущий период", future_time)
        yield from evidence_steps(failures, total_time, plan)
        for end, bound in bounds.items():
            yield end_step(end, "rate", "интенсивность отказов", bound.rate)
            yield end_step(end, "expected failures", "ожидаемое количество отказов", means[end])
        yield from chi2_steps(failures, plan, bounds, opposite=False)
        if side == "two-sided":
            yield note(
                "the standard gives one-sided limits; here each end takes half of 1 − P and half "
                "of the risk",
                "в стандарте границы односторонние; здесь на каждую приходится половина 1 − P "
                "и половина риска",
            )
        for (end, mean), limit in zip(means.items(), limits, strict=True):
            inside = poisson_within(mean, limit, end)
            yield end_step(end, "share within the limit", "доля в пределах границы", inside)
        if proportion < LOW_REQUIREMENT:
            given, meant = figure(proportion), figure(1 - proportion)
            yield warning(
                f"proportion = {given} is read as the share within the limit, not beyond it; "
                f"is {meant} meant?",
                f"proportion = {given} читается как доля в пределах границы, а не за ней; "
                f"не имелось ли в виду {meant}?",
            )

    return Answer(as_value(limits), working)
