"""PARAMETER_P and NORMAL_BOUND: what a complete normal sample guarantees."""

import math
from collections.abc import Iterator
from dataclasses import replace

from scipy import special

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Number
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.laws.terms import Exact
from xlreliab.core.life.bounds.summary import NORMAL, summary_bounds
from xlreliab.core.life.bounds.tolerance import within_limits
from xlreliab.core.life.sample import LONGEST_TIME, MAX_UNITS
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import ANY_NUMBER, CONFIDENCE, SIDE
from xlreliab.functions.life import bounds as life
from xlreliab.functions.life.bound_working import METHODS, student_clauses
from xlreliab.functions.life.bound_working.case import Ends
from xlreliab.functions.life.bound_working.pivots import student_steps
from xlreliab.functions.life.cautions import early_extrapolation, negative_lives
from xlreliab.functions.steps import formula, lectures


@worksheet_function(
    "PARAMETER_P",
    Text(
        "Chance that a normally distributed output stays within its limits, with a lower "
        "confidence bound.",
        "Вероятность того, что нормально распределённая выходная характеристика не выйдет "
        "за допустимые пределы, и её нижняя доверительная граница.",
    ),
    (
        Arg(
            "values",
            Column(ANY_NUMBER),
            Text("Measured values of the output.", "Измеренные значения характеристики."),
        ),
        Arg(
            "lower",
            ANY_NUMBER,
            Text(
                "Lower limit; omit it if there is none.", "Нижний предел; пропустите, если его нет."
            ),
            may_be_blank=True,
        ),
        Arg(
            "upper",
            ANY_NUMBER,
            Text(
                "Upper limit; omit it if there is none.",
                "Верхний предел; пропустите, если его нет.",
            ),
            may_be_blank=True,
        ),
        replace(
            CONFIDENCE,
            help=Text(
                "Confidence level of the lower bound. Default 0.9.",
                "Доверительная вероятность нижней границы. По умолчанию 0,9.",
            ),
            default=0.9,
        ),
    ),
    example=([9.8, 10.1, 10.0, 9.9, 10.3, 10.2, 9.7, 10.0, 10.1, 9.9], 9.5, 10.5),
    returns="record",
)
def parameter_p(
    values: Floats, lower: float | None, upper: float | None, confidence: float
) -> Answer:
    limits = -math.inf if lower is None else lower, math.inf if upper is None else upper
    within = within_limits(values, *limits, confidence)

    def working() -> Iterator[Step]:
        yield method(
            "normal law; the bound takes off the exact (noncentral t) bound on each tail, "
            "so with two limits it errs on the safe side",
            "нормальный закон; из единицы вычитаются точные (нецентральное t) границы каждого "
            "хвоста, поэтому при двух пределах граница идёт в запас",
        )
        yield lectures(
            "(3.47) for p; (3.44) and (3.48) for lower_approximate",
            "(3.47) для p; (3.44) и (3.48) для lower_approximate",
        )
        yield step("values N", "число значений N", len(values))
        yield step("mean", "среднее", within.moments.mean)
        yield step("deviation, by N − 1", "СКО, по N − 1", within.moments.sd)
        yield step("z₁", "z₁", within.scores[0])
        yield step("z₂", "z₂", within.scores[1])
        yield step("confidence", "доверительная вероятность", confidence)
        yield note(
            "lower_approximate is formula (3.44), which holds less often than stated",
            "lower_approximate — формула (3.44); она выполняется реже заявленного",
        )
        if 0 in limits:
            yield warning(
                "a limit is 0; if none is meant, omit the argument: an empty cell may count as 0",
                "предел равен 0; если его нет, пропустите аргумент: пустая ячейка может дать 0",
            )
        yield formula(
            "p = Φ(z₂) − Φ(z₁); lower = 1 − both tails' bounds; lower_approximate = p − u·σₚ",
            "p = Φ(z₂) − Φ(z₁); lower = 1 − границы обоих хвостов; lower_approximate = p − u·σₚ",
        )
        yield step("lower limit", "нижний предел", limits[0])
        yield step("upper limit", "верхний предел", limits[1])
        yield step("degrees of freedom", "число степеней свободы", len(values) - 1)
        yield step("bound on the share below", "граница доли ниже предела", within.tails[0])
        yield step("bound on the share above", "граница доли выше предела", within.tails[1])
        yield step("normal quantile u", "нормальная квантиль u", float(special.ndtri(confidence)))
        yield step("deviation σₚ of p", "СКО σₚ оценки p", within.deviation_of_p)

    entries = {"p": within.p, "lower": within.lower, "lower_approximate": within.approximate}
    return Answer(record(entries), working)


@worksheet_function(
    "NORMAL_BOUND",
    Text(
        "Exact confidence bound on P(t), gamma-percent life, the mean or sigma, from the size, "
        "mean and deviation of a complete normal sample.",
        "Точная доверительная граница ВБР, гамма-процентной или средней наработки либо сигмы по "
        "объёму, среднему и СКО полной нормальной выборки.",
    ),
    (
        Arg(
            "n",
            Number(at_least=2, at_most=MAX_UNITS, whole=True),
            Text(
                "Number of units, all tested until they failed; at least 2.",
                "Число изделий, не меньше 2; все испытаны до отказа.",
            ),
        ),
        Arg(
            "mean",
            Number(above=0, at_most=LONGEST_TIME),
            Text("The sample's mean life.", "Выборочная средняя наработка."),
        ),
        Arg(
            "sd",
            Number(above=0, at_most=LONGEST_TIME),
            Text(
                "The sample's standard deviation, by n − 1, as STDEV gives it; not the variance.",
                "Выборочное СКО по n − 1, как у СТАНДОТКЛОН; не дисперсия.",
            ),
        ),
        replace(
            life.OF,
            help=Text(
                "What to bound: mean, p (at a time), time (at a p) or sigma.",
                "Что оценивать: средняя наработка, ВБР (за наработку at), наработка (при ВБР at) "
                "или сигма.",
            ),
        ),
        CONFIDENCE,
        life.AT,
        SIDE,
    ),
    example=(6, 321, 52.6, "p", 0.9, 200),
    max_broadcast=500,
)
def normal_bound(
    n: float, mean: float, sd: float, of: str, confidence: float, at: float | None, side: str
) -> Answer:
    life.check_of(NORMAL, of)
    target = life.read_target(of, at)
    bounds = summary_bounds(n, mean, sd, target, confidence, side)

    def working() -> Iterator[Step]:
        model = NORMAL.model(mu=mean, sigma=sd)
        yield method(*METHODS[Exact.STUDENT].name)
        yield lectures(*student_clauses(of, bounds))
        yield from life.question_steps(target, confidence, side)
        yield step("units N", "число изделий N", n)
        yield step("variable x", "величина x", "t")
        yield step("mean of x", "среднее x", mean)
        yield step("deviation s of x, by N − 1", "СКО s величины x, по N − 1", sd)
        yield step("point estimate", "точечная оценка", estimate := target.estimate(model))
        yield from negative_lives(model)
        yield from _doubts_of_summary(n, mean, sd)
        yield from life.doubts_of_at(target, mean)
        if of in ("p", "time"):
            yield from early_extrapolation(model, target.at if of == "p" else estimate, n)
        yield from life.negative_bound(target, bounds)
        yield note(
            "a summary cannot show whether the law is normal; with the times themselves, use "
            "LIFE_BOUND",
            "по среднему и СКО нельзя проверить нормальность; если известны сами наработки, "
            "используйте LIFE_BOUND",
        )
        yield step("risk of each side", "риск с каждой стороны", bounds.risk)
        yield from student_steps(Ends(bounds), target, model.paper_line()[0], n, mean, sd)

    return Answer(life.bound_cells(bounds, NORMAL, of), working)


def _doubts_of_summary(n: float, mean: float, sd: float) -> Iterator[Step]:
    if sd > mean * math.sqrt(n):
        shown = figure(sd)
        yield warning(
            f"no positive lives with this mean have a deviation of {shown}; if it is the "
            "variance, give its square root, and check the order of mean and sd",
            f"у положительных наработок с таким средним не может быть СКО {shown}; если это "
            "дисперсия, введите корень из неё, и проверьте порядок mean и sd",
        )
