"""The figures of the bounds on a law with a location and a spread."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from xlreliab.cells.working import Step, step
from xlreliab.core.laws.paper import Paper
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.text import Text
from xlreliab.functions.life.bound_working.case import Case, Ends
from xlreliab.functions.life.working import law_formula
from xlreliab.functions.steps import formula


def _variable(case: Case) -> Step:
    x = "ln t" if case.fit.model.paper_line()[0].logarithmic else "t"
    x = "ln(t − c)" if case.law.fixed.get("shift") else x
    return step("variable x", "величина x", x)


def _normal_summary(case: Case) -> tuple[float, float, float]:
    """N, and the mean and the deviation by N − 1 of x."""
    (mean, sigma), n = case.fit.model.parameters.values(), case.sample.units
    return n, mean, sigma * math.sqrt(n / (n - 1))


def _summary_steps(case: Case) -> Iterator[Step]:
    _, mean, s = _normal_summary(case)
    yield _variable(case)
    yield step("mean of x", "среднее x", mean)
    yield step("deviation s of x, by N − 1", "СКО s величины x, по N − 1", s)


def student_figures(case: Case) -> Iterator[Step]:
    yield from _summary_steps(case)
    paper = case.fit.model.paper_line()[0]
    yield from student_steps(case, case.target, paper, *_normal_summary(case))


def student_steps(
    case: Ends, target: Target, paper: Paper, n: float, mean: float, s: float
) -> Iterator[Step]:
    """For a complete sample whose x, on this paper, is normal."""
    of, at = target.of, target.at
    if of == "sigma":
        yield formula("s·√((N − 1)/χ²)", "s·√((N − 1)/χ²)")
        for side in case.bounds.ends:
            yield from case.chi_square(side, n - 1, side < 0)
        return
    yield step("degrees of freedom", "число степеней свободы", n - 1)
    noncentrality, quantile = (
        Text("noncentrality δ", "параметр нецентральности δ"),
        Text("noncentral quantile t′", "нецентральная квантиль t′"),
    )
    if of == "p":
        yield formula(
            "P = Φ(δ/√N), for the δ at which t′ = √N·(mean − x)/s is the noncentral t quantile "
            "that cuts off the risk",
            "P = Φ(δ/√N) при таком δ, что t′ = √N·(среднее − x)/s — квантиль нецентрального t, "
            "отсекающая риск",
        )
        yield Step(quantile, math.sqrt(n) * (mean - float(paper.x(at))) / s)
        for side, p in case.ends():
            yield case.of_end(side, *noncentrality, math.sqrt(n) * special.ndtri(p))
    elif of == "time":
        yield formula(
            "x = mean − t′·s/√N, with δ = √N·Φ⁻¹(p)", "x = среднее − t′·s/√N, где δ = √N·Φ⁻¹(p)"
        )
        yield Step(noncentrality, math.sqrt(n) * special.ndtri(at))
        for side, time in case.ends():
            yield case.of_end(side, *quantile, math.sqrt(n) * (mean - float(paper.x(time))) / s)
    else:
        yield formula("mean ∓ t·s/√N", "среднее ∓ t·s/√N")
        t = -float(special.stdtrit(n - 1, case.bounds.risk))
        yield step("Student's quantile t", "квантиль Стьюдента t", t)


def normal_known_figures(case: Case) -> Iterator[Step]:
    (mu, sigma), n = case.fit.model.parameters.values(), case.sample.units
    yield _variable(case)
    yield law_formula(case.law.kind)
    if "sigma" in case.law.fixed:
        yield formula("mu = mean ∓ u·sigma/√N", "мю = среднее ∓ u·сигма/√N")
        yield step("mean of x", "среднее x", mu)
        yield case.normal_quantile()
        return
    yield formula("sigma = √(Σ(x − mu)²/χ²)", "сигма = √(Σ(x − мю)²/χ²)")
    yield step("Σ(x − mu)²", "Σ(x − мю)²", n * sigma * sigma)
    wider = case.target.estimate(case.law.model(sigma=1.01 * sigma))
    rises = wider > case.target.estimate(case.fit.model)
    for side in case.bounds.ends:
        yield from case.chi_square(side, n, rises == (side < 0))


def land_figures(case: Case) -> Iterator[Step]:
    n, mean, s = _normal_summary(case)
    yield from _summary_steps(case)
    yield formula("exp(mean + s²/2 + s·H/√(N − 1))", "exp(среднее + s²/2 + s·H/√(N − 1))")
    yield step("degrees of freedom", "число степеней свободы", n - 1)
    for side, value in case.ends():
        factor = (np.log(value) - mean - s * s / 2) * math.sqrt(n - 1) / s
        yield case.of_end(side, "Land's factor H", "коэффициент Лэнда H", factor)


def conditional_figures(case: Case) -> Iterator[Step]:
    """The pivot's quantile is in no table: it depends on the sample's own pattern."""
    (paper, location, spread), of = case.fit.model.paper_line(), case.target.of
    of_mean = of == "mean" and paper.logarithmic
    yield _variable(case)
    yield step("fitted location m of x", "оценка положения m величины x", location)
    yield step("fitted spread d of x", "оценка рассеяния d величины x", spread)
    if of in ("shape", "sigma") or of_mean:
        yield formula("estimate·w", "оценка·w")
    elif of == "p":
        yield formula(
            "P = exp(−exp(w)) for Weibull, and Φ(−w) for the normal laws",
            "P = exp(−exp(w)) для закона Вейбулла и Φ(−w) для нормальных законов",
        )
    else:
        yield formula("x = m + w·d", "x = m + w·d")
    for side, value in case.ends():
        if of in ("shape", "sigma") or of_mean:
            pivot = value / case.target.estimate(case.fit.model)
        elif of == "p":
            pivot = float(paper.y(np.array(1 - value)))
        else:
            x = value if of == "mu" else np.log(value) if of == "scale" else paper.x(value)
            pivot = (float(x) - location) / spread
        yield case.of_end(
            side, "quantile w, given this sample", "квантиль w при данной выборке", pivot
        )


def shifted_figures(case: Case) -> Iterator[Step]:
    yield from conditional_figures(case)
    yield step(
        "level of w",
        "уровень квантиля w",
        Text(
            "H = Φ(∓u − δ) is the share of the density L(m, d)·dm·dd/d on values under the bound",
            "H = Φ(∓u − δ) — доля плотности L(m, d)·dm·dd/d на значениях меньше границы",
        ),
    )
    yield case.normal_quantile()
    for side, _ in case.ends():
        delta = case.bounds.ends[side].correction or 0.0
        level = special.ndtr(-side * special.ndtri(case.bounds.risk) - delta)
        yield case.of_end(side, "shift δ of the level", "поправка уровня δ", delta)
        yield case.of_end(side, "level H", "уровень H", float(level))
