"""For each method of LIFE_BOUND: its name, its source, and the figures that redo the sum."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.cells.models import model_text
from xlreliab.cells.working import Step, step
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.laws.terms import Exact
from xlreliab.core.life.bounds.methods import Bounds
from xlreliab.core.life.bounds.shifted_exponential import units_at_first_failure
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.sample import Sample
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.text import Text
from xlreliab.functions.life.working import exposure_steps, law_formula
from xlreliab.functions.steps import formula

_ENDS = {-1: Text("lower bound", "нижняя граница"), 1: Text("upper bound", "верхняя граница")}


@dataclass(frozen=True)
class Case:
    """One call of LIFE_BOUND."""

    sample: Sample
    law: Law
    target: Target
    bounds: Bounds

    @property
    def fit(self) -> Fit:
        assert self.bounds.fit is not None
        return self.bounds.fit

    def ends(self) -> Iterator[tuple[int, float]]:
        """The side and value of each bound that is a finite number."""
        ends = self.bounds.ends.items()
        return ((side, end.value) for side, end in ends if math.isfinite(end.value))

    def of_end(self, side: int, en: str, ru: str, value: float | Text) -> Step:
        """An interval has a figure for each end, and the label says for which."""
        if len(self.bounds.ends) > 1:
            en, ru = f"{en} ({_ENDS[side].en})", f"{ru} ({_ENDS[side].ru})"
        return step(en, ru, value)

    def shortens_life(self, side: int) -> bool:
        return (side > 0) == (self.target.of == "rate")

    def chi_square(self, side: int, freedom: float, upper: bool) -> Iterator[Step]:
        risk = self.bounds.risk
        quantile = 2 * gamma_quantile(freedom / 2, risk, upper)
        yield self.of_end(side, "degrees of freedom", "число степеней свободы", freedom)
        yield self.of_end(side, "level of χ²", "уровень χ²", 1 - risk if upper else risk)
        yield self.of_end(side, "quantile χ²", "квантиль χ²", quantile)

    def normal_quantile(self) -> Step:
        return step("normal quantile u", "нормальная квантиль u", -special.ndtri(self.bounds.risk))


def _exposure(case: Case, spare: int = 0) -> Iterator[Step]:
    yield formula(
        "a = (2S/χ²)^(1/b) bounds the scale; P(t) = exp(−((t − c)/a)^b), the mean is "
        "c + a·Γ(1 + 1/b), a rate is 1/a, and Rayleigh's sigma is a/√2",
        "граница масштаба a = (2S/χ²)^(1/b); P(t) = exp(−((t − c)/a)^b), средняя наработка "
        "c + a·Γ(1 + 1/b), интенсивность 1/a, сигма закона Рэлея a/√2",
    )
    form = case.law.weibull_form
    assert form is not None
    yield from exposure_steps(case.sample, form.shape or 1.0, form.shift or 0.0)
    for side in case.bounds.ends:
        shorter = case.shortens_life(side)
        if freedom := 2 * (case.sample.failures + spare * shorter):
            yield from case.chi_square(side, freedom, shorter)


def _timed_exposure(case: Case) -> Iterator[Step]:
    return _exposure(case, spare=1)


def _no_failures(case: Case) -> Iterator[Step]:
    if case.law.weibull_form is not None:
        yield from _timed_exposure(case)
        return
    yield formula(
        "the free parameter is such that the product of P(t) over all units equals the risk",
        "неизвестный параметр таков, что произведение P(t) по всем изделиям равно риску",
    )
    yield law_formula(case.law.kind)


def _gamma(case: Case) -> Iterator[Step]:
    yield formula("rate = χ²/(2·Σt)", "интенсивность = χ²/(2·Σt)")
    yield law_formula(case.law.kind)
    yield step("total time Σt", "суммарная наработка Σt", case.sample.total_time)
    freedom = 2 * case.law.fixed["shape"] * case.sample.units
    for side in case.bounds.ends:
        yield from case.chi_square(side, freedom, case.shortens_life(side))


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


def _student(case: Case) -> Iterator[Step]:
    (n, mean, s), (of, at) = _normal_summary(case), (case.target.of, case.target.at)
    paper = case.fit.model.paper_line()[0]
    yield from _summary_steps(case)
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


def _normal_known(case: Case) -> Iterator[Step]:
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


def _land(case: Case) -> Iterator[Step]:
    n, mean, s = _normal_summary(case)
    yield from _summary_steps(case)
    yield formula("exp(mean + s²/2 + s·H/√(N − 1))", "exp(среднее + s²/2 + s·H/√(N − 1))")
    yield step("degrees of freedom", "число степеней свободы", n - 1)
    for side, value in case.ends():
        factor = (np.log(value) - mean - s * s / 2) * math.sqrt(n - 1) / s
        yield case.of_end(side, "Land's factor H", "коэффициент Лэнда H", factor)


def _conditional(case: Case) -> Iterator[Step]:
    """The pivot's quantile is in no table: it depends on the sample's own pattern."""
    (paper, location, spread), of = case.fit.model.paper_line(), case.target.of
    yield _variable(case)
    yield step("fitted location m of x", "оценка положения m величины x", location)
    yield step("fitted spread d of x", "оценка рассеяния d величины x", spread)
    if of in ("shape", "sigma"):
        yield formula("estimate·w", "оценка·w")
    elif of == "p":
        yield formula(
            "P = exp(−exp(w)) for Weibull, and Φ(−w) for the normal laws",
            "P = exp(−exp(w)) для закона Вейбулла и Φ(−w) для нормальных законов",
        )
    else:
        yield formula("x = m + w·d", "x = m + w·d")
    for side, value in case.ends():
        if of in ("shape", "sigma"):
            pivot = value / case.target.estimate(case.fit.model)
        elif of == "p":
            pivot = float(paper.y(np.array(1 - value)))
        else:
            x = value if of == "mu" else np.log(value) if of == "scale" else paper.x(value)
            pivot = (float(x) - location) / spread
        yield case.of_end(
            side, "quantile w, given this sample", "квантиль w при данной выборке", pivot
        )


def _shifted_exponential(case: Case) -> Iterator[Step]:
    sample, first, of = case.sample, case.sample.first_failure, case.target.of
    at_risk = units_at_first_failure(sample)
    yield step("first failure t₁", "первый отказ t₁", first)
    yield step("units n at the first failure", "число изделий n при первом отказе", at_risk)
    yield law_formula(case.law.kind)
    if "scale" in case.law.fixed:
        yield formula(
            "shift = t₁ + scale·ln(risk)/n for the lower bound; 1 − risk for the upper",
            "сдвиг = t₁ + масштаб·ln(риск)/n для нижней границы; 1 − риск для верхней",
        )
        return
    total = case.fit.model.parameters["scale"] * sample.failures
    yield step("total time T after t₁", "суммарная наработка T после t₁", total)
    if of == "scale":
        yield formula("2T/χ²", "2T/χ²")
        for side in case.bounds.ends:
            spare = side < 0 and not sample.stopped_at_failures
            yield from case.chi_square(side, 2 * (sample.failures - 1 + spare), side < 0)
        return
    yield formula(
        "t = t₁ + k·T, where k is a quantile of (y − E/n)/G; E is exponential, G is gamma with "
        "r − 1 (or r, if safer, in a test stopped by time), and y is −ln P, 1 for the mean or 0 "
        "for the shift",
        "t = t₁ + k·T, где k — квантиль (y − E/n)/G; E — экспоненциальная величина, G — гамма с "
        "r − 1 (или r, если так осторожнее при ограниченной наработке); y = −ln P, для средней 1, "
        "для сдвига 0",
    )
    for side, value in case.ends():
        time = case.target.at if of == "p" else value
        yield case.of_end(side, "quantile k", "квантиль k", (time - first) / total)


def _likelihood_ratio(case: Case) -> Iterator[Step]:
    quantile = float(special.ndtri(case.bounds.risk)) ** 2
    yield formula(
        "the extreme value among all models whose log-likelihood is at least the maximum − χ²/2",
        "крайнее значение по всем моделям с логарифмом правдоподобия не ниже максимума − χ²/2",
    )
    yield law_formula(case.law.kind)
    yield step("maximum log-likelihood", "максимум логарифма правдоподобия", case.fit.loglik)
    yield step("degrees of freedom", "число степеней свободы", 1)
    yield step("level of χ²", "уровень χ²", 1 - 2 * case.bounds.risk)
    yield step("quantile χ²", "квантиль χ²", quantile)
    floor = case.fit.loglik - quantile / 2
    yield step("log-likelihood at the bound", "логарифм правдоподобия на границе", floor)
    for side, end in case.bounds.ends.items():
        if end.parameters is not None:
            with suppress(InputError):  # it may lie outside the range of a model's parameters
                model = model_text(case.law.model(**end.parameters))
                yield case.of_end(side, "model at the bound", "модель на границе", model)


def _fisher(case: Case) -> Iterator[Step]:
    score = next(iter(case.bounds.ends.values())).score
    assert score is not None
    yield formula(
        "g ∓ u·SE, where g is mu itself, a time of the normal law itself, Φ⁻¹(P) for the normal "
        "and lognormal laws, −ln(−ln P) for the others, or else the logarithm (of a time, past "
        "the shift)",
        "g ∓ u·SE, где g — само мю, сама наработка нормального закона, Φ⁻¹(P) для нормального и "
        "логнормального законов, −ln(−ln P) для прочих, иначе логарифм (наработки — за вычетом "
        "сдвига)",
    )
    yield step("estimate g", "оценка g", score[0])
    yield step("standard error SE", "стандартная ошибка SE", score[1])
    yield case.normal_quantile()


class Method(NamedTuple):
    name: Text
    clauses: Callable[[Case], Text]
    figures: Callable[[Case], Iterator[Step]]


def _own_clauses(case: Case) -> Text:
    return Text(
        "(3.4)–(3.7) define the bound; the method is not in them",
        "(3.4)–(3.7) определяют границу; самого метода там нет",
    )


def _exposure_clauses(case: Case) -> Text:
    form = case.law.weibull_form
    if form is not None and form.shape == 1:
        return Text("Table 6, (3.25)–(3.26)", "табл. 6, (3.25)–(3.26)")
    return Text("(3.68)–(3.71) with Table 6", "(3.68)–(3.71) и табл. 6")


def _timed_clauses(case: Case) -> Text:
    if case.law.weibull_form is None:
        return _own_clauses(case)
    en, ru = _exposure_clauses(case)
    return Text(f"{en}, with 2r + 2 for 2r", f"{ru}, с заменой 2r на 2r + 2")


def _student_clauses(case: Case) -> Text:
    if case.target.of in ("p", "time"):
        return Text(
            "(3.41)–(3.42), with the noncentral t in place of the approximate (3.44)",
            "(3.41)–(3.42), с нецентральным t вместо приближённой формулы (3.44)",
        )
    if len(case.bounds.ends) > 1:
        return Text("Table 8", "табл. 8")
    return Text("Table 9", "табл. 9")


_CONDITIONAL = Method(
    Text(
        "exact: Lawless's conditional method, for a test stopped at a failure",
        "точный: условный метод Лоулесса для испытаний с ограниченным количеством отказов",
    ),
    _own_clauses,
    _conditional,
)
METHODS: dict[str, Method] = {
    Exact.CHI_SQUARE: Method(
        Text(
            "exact: chi-square with 2r degrees of freedom, for a test stopped at a failure",
            "точный: хи-квадрат с 2r степенями свободы для испытаний с ограниченным "
            "количеством отказов",
        ),
        _exposure_clauses,
        _exposure,
    ),
    Exact.CHI_SQUARE_TIMED: Method(
        Text(
            "chi-square for a test stopped by time: 2r + 2 degrees of freedom for the shorter "
            "life, 2r for the longer; it errs on the safe side",
            "хи-квадрат для испытаний с ограниченной наработкой: 2r + 2 степеней свободы для "
            "меньшего ресурса, 2r для большего; погрешность идёт в запас",
        ),
        _timed_clauses,
        _timed_exposure,
    ),
    Exact.NO_FAILURES: Method(
        Text(
            "exact: the life at which a test without failures is as likely as the risk",
            "точный: ресурс, при котором вероятность безотказных испытаний равна риску",
        ),
        _timed_clauses,
        _no_failures,
    ),
    Exact.STUDENT: Method(
        Text(
            "exact: Student's, chi-square or noncentral t distribution of a complete normal sample",
            "точный: распределения Стьюдента, хи-квадрат или нецентральное t для полной выборки",
        ),
        _student_clauses,
        _student,
    ),
    Exact.NORMAL_KNOWN: Method(
        Text(
            "exact: normal or chi-square distribution, with the other parameter known",
            "точный: нормальное распределение или хи-квадрат при известном втором параметре",
        ),
        _own_clauses,
        _normal_known,
    ),
    Exact.CONDITIONAL_WEIBULL: _CONDITIONAL,
    Exact.CONDITIONAL_NORMAL: _CONDITIONAL,
    Exact.LAND: Method(
        Text(
            "exact: Land's method for a lognormal mean",
            "точный: метод Лэнда для среднего логнормального закона",
        ),
        _own_clauses,
        _land,
    ),
    Exact.GAMMA_CHI_SQUARE: Method(
        Text(
            "exact: chi-square with 2mN degrees of freedom",
            "точный: хи-квадрат с 2mN степенями свободы",
        ),
        lambda case: Text("(3.88)", "(3.88)"),
        _gamma,
    ),
    Exact.SHIFTED_EXPONENTIAL: Method(
        Text(
            "from the first failure and the total time after it: exact for a test stopped at a "
            "failure, otherwise with one spare failure",
            "по первому отказу и суммарной наработке после него: точный для испытаний с "
            "ограниченным количеством отказов, иначе с запасом в один отказ",
        ),
        _own_clauses,
        _shifted_exponential,
    ),
    "lr": Method(
        Text(
            "likelihood ratio (profile likelihood), approximate",
            "отношение правдоподобия (профиль правдоподобия), приближённый",
        ),
        _own_clauses,
        _likelihood_ratio,
    ),
    "fisher": Method(
        Text(
            "normal approximation with the observed Fisher information",
            "нормальное приближение по наблюдаемой информации Фишера",
        ),
        _own_clauses,
        _fisher,
    ),
}
