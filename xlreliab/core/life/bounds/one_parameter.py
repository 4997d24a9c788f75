"""Exact bounds for a law with one free parameter."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import weighted_sum
from xlreliab.core.laws import Law
from xlreliab.core.laws.frame import Frame
from xlreliab.core.life.bounds.target import Bound, OneSided, Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.weibull_profile import WeibullProfile
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import rising_root
from xlreliab.core.numerics.tails import log_between

# The (u, v) at the lower (−1) or upper (+1) bound on the one free coordinate, for a risk.
_End = Callable[[int, float], tuple[float, float]]


def chi_square_bounds(fit: Fit, target: Target, spare_failures: int = 0) -> OneSided:
    """With a known shape, t^shape is exponential (3.68–3.71)."""
    surface = likelihood(fit.sample, fit.law)
    assert surface.u is not None
    exposure = _log_exposure(surface.data, surface.u)
    end = partial(_exposure_end, surface.u, exposure, fit.sample.failures, spare_failures)
    return partial(_at_an_end, surface.frame, target, end)


def timed_chi_square_bounds(fit: Fit, target: Target) -> OneSided:
    """A test stopped by time may have been just short of one more failure."""
    return chi_square_bounds(fit, target, spare_failures=1)


def gamma_bounds(fit: Fit, target: Target) -> OneSided:
    """With a known shape, the sum of the times has the gamma law (3.88)."""
    frame = likelihood(fit.sample, fit.law).frame
    shape = fit.model.parameters["shape"] * fit.sample.units
    return partial(_at_an_end, frame, target, partial(_gamma_end, *frame.place(fit.model), shape))


def normal_known_bounds(fit: Fit, target: Target) -> OneSided:
    """For a complete normal sample with a known mean or a known deviation."""
    surface = likelihood(fit.sample, fit.law)
    return partial(_at_an_end, surface.frame, target, partial(_normal_end, surface))


class NoFailureBounds:
    """Life is at least that which makes a test without failures as likely as the risk."""

    def __init__(self, sample: Sample, law: Law, target: Target) -> None:
        self._surface, self._target = likelihood(sample, law), target
        self._is_tuned = law.weibull_form is not None

    def __call__(self, side: int, risk: float) -> Bound:
        surface, target = self._surface, self._target
        frame, u, floor = surface.frame, surface.u, math.log(risk)
        assert u is not None
        if side != frame.slopes(target.of)[1]:
            return Bound(target.value(frame, side * math.inf))
        if self._is_tuned:
            v = math.log(-floor) - _log_exposure(surface.data, u)
        else:
            v = rising_root(lambda v: floor - float(surface(u, v)), 0.0, 1.0)
        return Bound(target.value(frame, target.score(frame, u, v)))


def _log_exposure(data: Sample, u: float) -> float:
    """ln Σ exp(x·e^u) over the ages at which units were watched. No row is an interval."""
    if data.entries is None:
        return float(WeibullProfile.of(data).log_exposure(u))
    last = math.exp(u) * np.concatenate([data.failed_at, data.survived_to])
    each = log_between(last, math.exp(u) * np.concatenate(data.entries))
    return float(special.logsumexp(each, b=np.concatenate([data.failed, data.survived])))


def _at_an_end(frame: Frame, target: Target, end: _End, side: int, risk: float) -> Bound:
    """The target is monotone in the one free parameter, so its bound is at one of the ends."""
    score = max(side * target.score(frame, *end(way, risk)) for way in (-1, 1))
    return Bound(target.value(frame, side * score))


def _exposure_end(
    u: float, log_exposure: float, failures: float, spare: int, way: int, risk: float
) -> tuple[float, float]:
    expected = gamma_quantile(failures + (spare if way > 0 else 0), risk, way > 0)
    return u, math.log(expected) - log_exposure


def _gamma_end(u: float, v: float, shape: float, way: int, risk: float) -> tuple[float, float]:
    return u, v + math.exp(u) * np.log(gamma_quantile(shape, risk, way > 0) / shape)


def _normal_end(surface: Likelihood, way: int, risk: float) -> tuple[float, float]:
    x, counts, n = surface.data.failed_at, surface.data.failed, surface.data.failures
    if surface.u is None:
        squares = float(weighted_sum(x * x, counts))
        return math.log(2 * gamma_quantile(n / 2, risk, way > 0) / squares) / 2, 0.0
    centre = -math.exp(surface.u) * float(weighted_sum(x, counts)) / n
    return surface.u, centre - way * float(special.ndtri(risk)) / math.sqrt(n)
