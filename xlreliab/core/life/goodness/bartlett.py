"""Bartlett's test of the exponential law (3.16)."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.goodness.resampling import check_simulated_size, simulate
from xlreliab.core.life.goodness.rounding import has_ties, local_steps
from xlreliab.core.life.goodness.verdict import (
    Verdict,
    chance_of_more,
    check_exact_times,
    check_failures,
    gather,
)
from xlreliab.core.life.sample import Sample

_LEAST_FAILURES = 3
_TIE_TOLERANCE = 0.125  # the logarithms of the shortest times feel rounding most
_ODDS_OF_NEAREST = 2  # rounding up or down must give a p-value this many times as large


@np.errstate(all="ignore")
def bartlett_test(fit: Fit) -> Verdict:
    """Two-sided. A Weibull law of known shape is exponential in t^shape, so it is taken too.

    The terms are the sums of t^shape and of its logarithm over the failures.
    """
    sample, form = fit.sample.merged, fit.law.weibull_form
    if form is None or form.shape is None or form.shift is None or form.scale is not None:
        raise InputError(
            "bartlett tests exponential, rayleigh, or weibull with a fixed shape, "
            "and needs the scale free",
            "критерий Бартлетта проверяет законы экспоненциальный, Рэлея и Вейбулла "
            "с заданной формой при неизвестном масштабе",
            "law",
        )
    check_failures(sample, _LEAST_FAILURES)
    check_exact_times(sample, _TIE_TOLERANCE)
    if sample.censored:
        check_simulated_size(sample)
    shape, shift, r = form.shape, form.shift, sample.failures
    statistic = partial(_statistic, shape, shift, sample.longest_life)
    seen = float(statistic(sample))
    logs = shape * np.log(sample.failed_at - shift)
    terms = tuple(float(weighted_sum(part, sample.failed)) for part in (np.exp(logs), logs))
    simulated = np.empty(0)
    if sample.censored:
        simulated = gather(_per_degree(statistic(batch), batch) for batch in simulate(fit))
    p_value = _p_value(seen, r, simulated)
    if has_ties(sample):  # rounding up or down moves the logarithms of the shortest times most
        half = np.minimum(local_steps(sample), sample.failed_at - shift) / 2
        moved = (replace(sample, failed_at=sample.failed_at + way * half) for way in (-1, 1))
        other = max(_p_value(float(statistic(one)), r, simulated) for one in moved)
        p_value = other if other > _ODDS_OF_NEAREST * p_value else p_value
    return Verdict(fit, seen, p_value, len(simulated), terms)


def _p_value(statistic: float, r: float, simulated: Floats) -> float:
    if not len(simulated):
        return _complete_p_value(statistic * float(_divisor(r)) / 2, r)
    own = statistic / (r - 1)
    return min(2 * min(chance_of_more(simulated, own), chance_of_more(-simulated, -own)), 1.0)


def _statistic(shape: float, shift: float, longest: float, data: Sample) -> Floats:
    logs = shape * np.log((data.failed_at - shift) / (longest - shift))
    logs -= np.where(data.failed > 0, logs, -np.inf).max(axis=-1, keepdims=True)
    r = data.failed.sum(axis=-1)
    mean = weighted_sum(np.exp(np.minimum(logs, 0)), data.failed) / r
    return np.asarray(2 * (r * np.log(mean) - weighted_sum(logs, data.failed)) / _divisor(r))


def _per_degree(statistics: Floats, batch: Sample) -> tuple[Floats, int]:
    failures = batch.failed.sum(axis=1)
    values = statistics / (failures - 1)
    return values[(failures >= _LEAST_FAILURES) & np.isfinite(values)], len(values)


def _divisor(r: Floats | float) -> Floats | float:
    return 1 + (r + 1) / (6 * r)


def _complete_p_value(spread: float, r: float) -> float:
    """By the gamma law with the exact mean and variance; the printed χ²(r − 1) drifts with r."""
    mean = r * (special.digamma(r) - math.log(r) + np.euler_gamma)
    variance = r * math.pi**2 / 6 - r * r * special.zeta(2, r)
    shape, x = mean * mean / variance, max(spread, 0) * mean / variance
    return 2 * float(min(special.gammainc(shape, x), special.gammaincc(shape, x)))
