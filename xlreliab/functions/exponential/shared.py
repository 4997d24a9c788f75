"""Arguments, sides and working that the functions of this family share."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Step, no_value, note, source, step, warning
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.exponential.intervals import MAX_FAILURES, RateBound, poisson_confidence
from xlreliab.core.exponential.log import Trend
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import PLAN_CODE, POSITIVE

FAILURE_COUNT = Number(at_least=0, at_most=MAX_FAILURES, whole=True)
FAILURES = Arg(
    "failures",
    FAILURE_COUNT,
    Text("Number of failures r; may be 0.", "Число отказов r; может быть равно 0."),
)
TOTAL_TIME = Arg(
    "total_time",
    POSITIVE,
    Text(
        "Operating time summed over all units, T*. TOTAL_TEST_TIME finds it from a log.",
        "Суммарная наработка всех объектов T*. По журналу отказов её находит TOTAL_TEST_TIME.",
    ),
)
PLAN = Arg(
    "plan",
    PLAN_CODE,
    Text(
        "NRT (default) or NUT: stopped at a set time, with or without replacement. "
        "NRr, NUr or NUN: stopped at a failure.",
        "NRT (по умолчанию) или NUT: с ограниченной наработкой, с заменой или без замены. "
        "NRr, NUr или NUN: с ограниченным количеством отказов.",
    ),
    default="NRT",
)
NO_UPPER_MTTF = no_value(
    "with no failures the MTTF has no upper bound",
    "без отказов верхней границы средней наработки не существует",
)

# For each cell of a result, whether it is an upper bound.
ENDS = {"lower": (False,), "upper": (True,), "two-sided": (False, True)}
_END_NAMES = {
    False: Text("lower bound", "нижняя граница"),
    True: Text("upper bound", "верхняя граница"),
}
_TOLERATED_RISK = 1.1  # times the stated risk; an approximation that close gets only a note
_SIGNIFICANCE = 0.05
_CLAUSES = {"NRT": "5.1.2.1", "NUT": "5.1.2.2"}


def as_value(cells: Sequence[Cell]) -> Cell | list[Sequence[Cell]]:
    return cells[0] if len(cells) == 1 else [cells]


def as_vector(side: str, confidence: Numbers, bound: Callable[[Numbers, bool], Floats]) -> Floats:
    """`bound(risk, upper)` for each end of `side`, along a last axis."""
    ends = ENDS[side]
    cells = [bound((1 - confidence) / len(ends), upper) for upper in ends]
    return cells[0] if len(cells) == 1 else np.stack(np.broadcast_arrays(*cells), axis=-1)


def of_end(upper: bool) -> Text:
    """The end of a label that belongs to one bound."""
    end = _END_NAMES[upper]
    return Text(f", {end.en}", f", {end.ru}")


def end_step(upper: bool, en: str, ru: str, value: float) -> Step:
    end = of_end(upper)
    return step(en + end.en, ru + end.ru, value)


def standard(clauses: str) -> Step:
    sign = "пп." if "," in clauses else "п."
    return source(f"GOST R 50779.26-2007, §{clauses}", f"ГОСТ Р 50779.26-2007, {sign} {clauses}")


def bound_clause(plan: str) -> str:
    return _CLAUSES.get(plan, "5.2.2")


def evidence_steps(failures: float, total_time: float, plan: str) -> Iterator[Step]:
    yield step("plan", "план испытаний", plan)
    yield step("failures r", "количество отказов r", failures)
    yield step("total time T*", "суммарная наработка T*", total_time)
    if failures:
        yield step("point estimate of MTTF", "точечная оценка MTTF", total_time / failures)
        yield step(
            "point estimate of the rate", "точечная оценка интенсивности", failures / total_time
        )
    else:
        yield note(
            "with no failures there is no point estimate and no upper bound on the MTTF",
            "без отказов нет ни точечной оценки, ни верхней границы средней наработки",
        )


def chi2_steps(
    failures: float, plan: str, bounds: Mapping[bool, RateBound], opposite: bool
) -> Iterator[Step]:
    """The quantile behind each end. With `opposite`, the result falls as the rate grows."""
    for upper, bound in bounds.items():
        if not bound.degrees:
            continue
        yield end_step(upper, "degrees of freedom", "число степеней свободы", bound.degrees)
        yield end_step(upper, "level of the quantile", "уровень квантиля", bound.level)
        yield end_step(upper, "χ² quantile", "квантиль χ²", 2 * bound.expected_failures)
        if plan == "NUT":
            yield nut_shortfall(failures, bound, upper, upper != opposite)


def nut_shortfall(failures: float, bound: RateBound, upper: bool, upper_rate: bool) -> Step:
    exact, end = poisson_confidence(failures, bound, upper_rate), _END_NAMES[upper]
    risk = 1 - bound.level if upper_rate else bound.level
    least = figure(math.floor(1000 * exact) / 1000)
    return (warning if 1 - exact > _TOLERATED_RISK * risk else note)(
        f"2r + 1 degrees of freedom are approximate: where few of the units fail, the {end.en} "
        f"has an exact one-sided confidence of only {least}; plan NRT gives the safe bound",
        f"2r + 1 степеней свободы — приближение: если отказала малая доля объектов, {end.ru} имеет "
        f"фактическую одностороннюю доверительную вероятность лишь {least}; для границы с "
        "гарантией укажите план NRT",
    )


def trend_verdict(trend: Trend) -> Step:
    if trend.p_value >= _SIGNIFICANCE:
        return note(
            "at the 5% level the data show no trend in the rate",
            "на уровне значимости 5 % тренд интенсивности отказов не обнаружен",
        )
    en, ru = ("rises", "растёт") if trend.statistic > 0 else ("falls", "убывает")
    return warning(
        f"at the 5% level the rate {en}, so bounds that assume a constant rate do not apply",
        f"на уровне значимости 5 % интенсивность {ru}: границы для постоянной интенсивности "
        "неприменимы",
    )
