"""PARAMETER_P."""

import math
from collections.abc import Iterator
from dataclasses import replace

from scipy import special

from xlreliab.cells.columns import Column
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.life.bounds.tolerance import within_limits
from xlreliab.core.text import Text
from xlreliab.functions.common import ANY_NUMBER, CONFIDENCE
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
