"""Sample moments (1.6–1.17) and the method of moments (3.82)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.laws import LifeModel, TruncatedNormal
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.regression import negative_shift
from xlreliab.core.life.sample import Sample, weighted_sum
from xlreliab.core.life.weibull_forms import Form, weibull_form, weibull_model
from xlreliab.core.numerics import tails
from xlreliab.core.numerics.roots import root


@dataclass(frozen=True)
class Moments:
    """`sd` divides by n − 1; skewness and excess use central moments over n. NaN: undefined."""

    n: float
    mean: float
    sd: float
    skewness: float
    excess: float


def sample_moments(times: Floats, counts: Floats | None = None) -> Moments:
    """The moments of values, each of which stands for a count (default 1)."""
    counts = np.ones(len(times)) if counts is None else counts
    n = float(counts.sum())
    if times.min() == times.max():
        return Moments(n, float(times[0]), 0.0 if n > 1 else math.nan, math.nan, math.nan)
    mean = float(weighted_sum(times, counts)) / n
    deviations = times - mean
    deviations -= weighted_sum(deviations, counts) / n  # what rounding the mean has left
    unit = float(np.abs(deviations).max())
    z = deviations / unit
    m2, m3, m4 = (float(weighted_sum(power, counts)) / n for power in (z * z, z * z * z, z**4))
    return Moments(n, mean, unit * math.sqrt(m2 * n / (n - 1)), m3 / m2**1.5, m4 / m2**2 - 3)


def match_moments(sample: Sample, law: Law) -> tuple[LifeModel, Moments]:
    """As many of mean, deviation and skewness as there are free parameters."""
    if sample.censored:
        raise InputError(
            "the method of moments cannot use survivors; use mle",
            "метод моментов не учитывает неотказавшие изделия; выберите mle",
            "method",
        )
    moments = sample_moments(sample.failed_at, sample.failed)
    mean, sd, fixed = moments.mean, moments.sd, law.fixed
    if (form := weibull_form(law)) is not None:
        return _weibull(law, form, moments), moments
    if law.name == "gamma":
        shape = fixed.get("shape") or (mean / sd) ** 2
        return law.model(shape=shape, rate=shape / mean), moments
    if law.name == "normal":
        return law.model(mu=mean, sigma=sd), moments
    if law.name == "lognormal":
        sigma = fixed.get("sigma") or math.sqrt(math.log1p((sd / mean) ** 2))
        return law.model(mu=math.log(mean) - sigma * sigma / 2, sigma=sigma), moments

    def cv_miss(place: float) -> float:
        standard = TruncatedNormal(math.sinh(place), 1.0)
        return standard.sd() / standard.mean() - sd / mean

    ratio = math.sinh(_solve(law, cv_miss, -6, 34))
    sigma = mean / TruncatedNormal(ratio, 1.0).mean()
    return law.model(mu=ratio * sigma, sigma=sigma), moments


def _weibull(law: Law, form: Form, moments: Moments) -> LifeModel:
    shape, shift = form.shape, form.shift
    if shape is None and shift is None:
        shape = math.exp(_solve(law, lambda u: _skewness(math.exp(u)) - moments.skewness, -3, 5))
    elif shape is None:
        cv = moments.sd / (moments.mean - (shift or 0))
        shape = math.exp(_solve(law, lambda u: tails.weibull_cv(math.exp(u)) - cv, -4, 34))
    if shift is None:
        shift = moments.mean - moments.sd / tails.weibull_cv(shape)
        if shift < 0:
            raise negative_shift()
    return weibull_model(law, (moments.mean - shift) / special.gamma(1 + 1 / shape), shape, shift)


def _skewness(shape: float) -> float:
    first = special.gammaln(1 + 1 / shape)
    second, third = (math.expm1(special.gammaln(1 + k / shape) - k * first) for k in (2, 3))
    return float((third - 3 * second) / second**1.5)


def _solve(law: Law, miss: Callable[[float], float], low: float, high: float) -> float:
    if not miss(low) > 0 > miss(high):
        raise InputError(
            f"no {law.name} law has the moments of this sample; use another law",
            f"закон {law.name} не может иметь моменты этой выборки; выберите другой закон",
        )
    return root(miss, low, high, 1e-15)
