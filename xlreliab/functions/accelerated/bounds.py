"""ALT_BOUND."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, note, step, warning
from xlreliab.cells.working import method as method_step
from xlreliab.core.accelerated.bounds import stress_bounds
from xlreliab.core.accelerated.fit import StressFit
from xlreliab.core.accelerated.level_tests import level_tests
from xlreliab.core.accelerated.relations import MOST_STRESSES
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.bounds.methods import R_STAR, Bounds
from xlreliab.core.life.bounds.target import Slope, Target
from xlreliab.core.text import Text
from xlreliab.functions.accelerated import arguments as shared
from xlreliab.functions.accelerated.arguments import LAW, RELATION, STRESSES, TIMES, USE, read_fit
from xlreliab.functions.accelerated.cautions import doubts_of_fit
from xlreliab.functions.accelerated.levels import read_level
from xlreliab.functions.accelerated.scales import doubts_of_entries
from xlreliab.functions.accelerated.working import SOURCE, fit_steps
from xlreliab.functions.common import CONFIDENCE, SIDE
from xlreliab.functions.life import bounds as life
from xlreliab.functions.life.arguments import COUNTS, ENTRY, LAST_GOOD, STATUS
from xlreliab.functions.life.bound_working import METHODS
from xlreliab.functions.life.bound_working.case import Ends
from xlreliab.functions.life.bound_working.likelihood import (
    corrected_steps,
    fisher_figures,
    ratio_steps,
)
from xlreliab.functions.life.cautions import (
    early_extrapolation,
    late_extrapolation,
)
from xlreliab.functions.life.working import model_step
from xlreliab.functions.steps import formula

# With one, two and three stresses. From 6 and 12 failures, r* at 90 % held in about 87 % with one
# and three.
_ENOUGH_FAILURES = {R_STAR: (9, 10, 15), "lr": (50,) * 3, "fisher": (100,) * 3}
_SLOPES = {f"slope_{n}": (f"наклон {n}",) for n in range(1, MOST_STRESSES + 1)}
_QUANTITIES = {
    **{of: names for of, names in life.OF.kind.vocabulary().items() if of != "shift"},
    **_SLOPES,
}

_OF = Arg(
    "of",
    Choice(_QUANTITIES),
    Text(
        "What to bound: in use, mean, p (at a time), time (at a p) or a parameter such as shape; "
        "or slope_1, slope_2, slope_3.",
        "Что оценивать: в эксплуатации — средняя наработка, ВБР (за наработку at), наработка (при "
        "ВБР at) или параметр, например форма; либо наклон 1, наклон 2, наклон 3.",
    ),
)
_METHOD = Arg(
    "method",
    Choice({name: life.METHOD.kind.vocabulary()[name] for name in ("auto", "lr", "fisher")}),
    Text(
        "auto (default: holds on small samples), or, as in other programs, lr (likelihood ratio) "
        "or fisher.",
        "авто (по умолчанию: пригоден для малых выборок) или, как в других программах, отношение "
        "правдоподобия (ОП) либо Фишера.",
    ),
    default="auto",
)


@worksheet_function(
    "ALT_BOUND",
    Text(
        "Confidence bound from an accelerated test: on P(t), gamma-percent life or mean life in "
        "use, or on a slope such as the activation energy.",
        "Доверительная граница по ускоренным испытаниям: ВБР, гамма-процентной или средней "
        "наработки в эксплуатации либо наклона, например энергии активации.",
    ),
    (
        *(TIMES, STRESSES, RELATION, LAW, USE, _OF, CONFIDENCE, life.AT, SIDE),
        *(STATUS, COUNTS, _METHOD, LAST_GOOD, ENTRY),
    ),
    example=(*shared.EXAMPLE_TEST, 55, "time", 0.9, 0.9, "lower", *shared.EXAMPLE_MARKS),
    max_broadcast=200,
    doubts=doubts_of_entries,
)
def alt_bound(
    times: Floats,
    stresses: Floats,
    relation: str,
    law: str,
    use: Sequence[float],
    of: str,
    confidence: float,
    at: float | None,
    side: str,
    status: Floats | None,
    counts: Floats | None,
    method: str,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    fit = read_fit(times, stresses, relation, law, status, counts, last_good, entry)
    level, target = read_level(use, fit.model.relations, "use"), _target(fit, of, at)
    model = fit.model.at(level)
    bounds = stress_bounds(fit, target, level, confidence, side, method)

    def working() -> Iterator[Step]:
        tests, is_in_use = level_tests(fit), of not in (*_SLOPES, fit.law.kind.spread)
        yield method_step(*METHODS[bounds.method].name)
        yield SOURCE
        yield from doubts_of_fit(fit, tests, level if is_in_use else None)
        yield from _doubts_of_method(fit, bounds.method)
        if isinstance(target, Target):
            yield from life.question_steps(target, confidence, side)
            yield step("point estimate", "точечная оценка", target.estimate(model))
            yield from _doubts_of_target(fit, target, level)
        else:
            yield step("confidence", "доверительная вероятность", confidence)
            yield step("bound on", "показатель", Text(of, _SLOPES[of][0]))
            yield step("point estimate", "точечная оценка", fit.model.slopes[target.column])
        yield model_step(model)
        yield step("risk of each side", "риск с каждой стороны", bounds.risk)
        yield from _method_steps(fit, target, bounds)
        yield from fit_steps(fit, tests, level)

    return Answer(life.bound_cells(bounds, fit.law, of), working)


def _target(fit: StressFit, of: str, at: float | None) -> Target | Slope:
    slopes = list(_SLOPES)[: len(fit.trend)]
    if of not in ("mean", "p", "time", *fit.law.kind.parameter_names(), *slopes):
        names = (*fit.law.free, *slopes, "mean", "p", "time")
        russian = ", ".join(_QUANTITIES[name][0] for name in names)
        raise InputError(
            f"this model has no {of}; choose one of: {', '.join(names)}",
            f"у этой модели нет параметра «{_QUANTITIES[of][0]}»; допустимы: {russian}",
            "of",
            code="#VALUE!",
        )
    return Slope(slopes.index(of)) if of in slopes else life.read_target(of, at)


def _doubts_of_target(fit: StressFit, target: Target, use: Floats) -> Iterator[Step]:
    """Beyond what the units would have shown in use, the result rests on the law alone."""
    if target.of not in ("p", "time", "mean"):
        return
    model, pooled = fit.model.at(use), fit.pooled
    gain = np.exp(fit.model.location(use) - fit.model.at_x(fit.centre).location_and_spread()[0])
    longest = float(f"{pooled.longest_time * gain:.4g}")
    yield step("longest time, as in use", "наибольшая приведённая наработка", longest)
    yield from life.doubts_of_at(target, longest)
    time = target.at if target.of == "p" else target.estimate(model)
    say = warning if fit.law.has_free_spread else note
    if math.isfinite(time):
        yield from late_extrapolation(time, longest, warning if target.of == "p" else say)
        yield from early_extrapolation(model, time, pooled.units, say)


def _doubts_of_method(fit: StressFit, method: str) -> Iterator[Step]:
    enough = _ENOUGH_FAILURES[method][len(fit.trend) - 1]
    if fit.log.levels.failures.sum() < enough:
        yield warning(
            f"with fewer than {enough} failures this approximate bound may hold less often than "
            "stated",
            f"при числе отказов меньше {enough} эта приближённая граница может выполняться реже "
            "заявленного",
        )
    if fit.law.fixed:
        yield note(
            "the bound takes the fixed shape as exactly known",
            "заданная форма считается известной точно",
        )


def _method_steps(fit: StressFit, target: Target | Slope, bounds: Bounds) -> Iterator[Step]:
    if bounds.method != "fisher":
        steps = corrected_steps if bounds.method == R_STAR else ratio_steps
        yield from steps(Ends(bounds), fit.law, fit.loglik)
        return
    yield from fisher_figures(Ends(bounds))
    if isinstance(target, Slope):
        yield formula("for a slope, g is the slope itself", "для наклона g — сам наклон")
