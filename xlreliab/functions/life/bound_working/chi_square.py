"""The figures of the bounds that rest on a total time on test."""

from collections.abc import Iterator

import numpy as np

from xlreliab.cells.working import Step, note, step, warning
from xlreliab.core.arrays import weighted_sum
from xlreliab.core.life.bounds.shifted_exponential import units_at_first_failure
from xlreliab.functions.life.bound_working.case import Case
from xlreliab.functions.life.working import exposure_steps, law_formula
from xlreliab.functions.steps import formula


def exposure_figures(case: Case, spare: int = 0) -> Iterator[Step]:
    yield formula(
        "a = (2S/χ²)^(1/b) bounds the scale; P(t) = exp(−((t − c)/a)^b), the mean is "
        "c + a·Γ(1 + 1/b), a rate is 1/a, and Rayleigh's sigma is a/√2",
        "граница масштаба a = (2S/χ²)^(1/b); P(t) = exp(−((t − c)/a)^b), средняя наработка "
        "c + a·Γ(1 + 1/b), интенсивность 1/a, сигма закона Рэлея a/√2",
    )
    form = case.law.weibull_form
    assert form is not None
    yield from exposure_steps(case.sample, form.shape or 1.0, form.shift or 0.0)
    if len(case.sample.entered):
        ages = np.maximum(case.sample.entered_at - (form.shift or 0.0), 0)
        yield step(
            "S₀ = Σ(entry − c)^b, which is taken off S",
            "S₀ = Σ(начало наблюдения − c)^b, вычитается из S",
            float(weighted_sum(ages ** (form.shape or 1.0), case.sample.entered)),
        )
    for side in case.bounds.ends:
        shorter = case.shortens_life(side)
        if freedom := 2 * (case.sample.failures + spare * shorter):
            yield from case.chi_square(side, freedom, shorter)


def timed_exposure_figures(case: Case) -> Iterator[Step]:
    return exposure_figures(case, spare=1)


def no_failures_figures(case: Case) -> Iterator[Step]:
    if case.law.weibull_form is not None:
        yield from timed_exposure_figures(case)
        return
    yield formula(
        "the free parameter is such that the product of P(t) over all units equals the risk",
        "неизвестный параметр таков, что произведение P(t) по всем изделиям равно риску",
    )
    if len(case.sample.entered):
        yield note(
            "the P(t) of a unit that entered late is divided by P at its entry",
            "P(t) изделия, наблюдавшегося не с начала, делится на ВБР к началу наблюдения",
        )
    yield law_formula(case.law.kind)


def gamma_figures(case: Case) -> Iterator[Step]:
    yield formula("rate = χ²/(2·Σt)", "интенсивность = χ²/(2·Σt)")
    yield law_formula(case.law.kind)
    yield step("total time Σt", "суммарная наработка Σt", case.sample.total_time)
    freedom = 2 * case.law.fixed["shape"] * case.sample.units
    for side in case.bounds.ends:
        yield from case.chi_square(side, freedom, case.shortens_life(side))


def shifted_exponential_figures(case: Case) -> Iterator[Step]:
    sample, first, of = case.sample, case.sample.first_failure, case.target.of
    at_risk = units_at_first_failure(sample)
    yield step("first failure t₁", "первый отказ t₁", first)
    yield step("units n at the first failure", "число изделий n при первом отказе", at_risk)
    yield law_formula(case.law.kind)
    if len(sample.entered) and of != "scale":
        yield note(
            "with late entry n varies: the total time under observation from the shift to t₁ "
            "takes the place of n·(t₁ − shift)",
            "при наблюдении не с начала n меняется: вместо n·(t₁ − сдвиг) берётся суммарная "
            "наработка под наблюдением от сдвига до t₁",
        )
    if len(sample.entered) and len(case.law.free) > 1 and of not in case.law.free:
        yield warning(
            "with late entry and a free shift this bound is approximate: if few units were "
            "observed from the shift on, a 90 % bound may hold in only 70 %",
            "при наблюдении не с начала и неизвестном сдвиге граница приближённая: если с момента "
            "сдвига наблюдалось мало изделий, 90 %-я граница может выполняться лишь в 70 % случаев",
        )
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
