"""The pivots' density L(u, v)·e^−u, cut along v at each of many u."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints, weighted_sum
from xlreliab.core.life.likelihood import Likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.weibull_profile import WeibullProfile
from xlreliab.core.numerics import tails

# With so many failures the range of u is narrow, and the exposure is smooth enough to interpolate.
_MANY_FAILURES, _DEGREE = 250, 32
_TABLE_DEVIATIONS, _SKEWED_DEVIATIONS = 8, 24  # on each side; further to the left, over √r
_MODE_STEPS, _MODE_TOLERANCE = 60, 0.01


class Sections(NamedTuple):
    """For each u: the logarithm of its density, and the distribution function of v given it."""

    log_density: Floats
    below: Callable[[Floats], Floats]


def weibull_sections(data: Sample, u: Floats) -> Sections:
    """Given u, e^v times the exposure has the gamma law, whose integral is a constant."""
    profile = WeibullProfile.of(data)
    if len(data.failed) > _MANY_FAILURES:
        span = [u.min(), u.max()]
        exposure = np.polynomial.Chebyshev.interpolate(profile.log_exposure, _DEGREE, span)(u)
    else:
        exposure = profile.log_exposure(u)
    return Sections(
        profile.at(u, profile.best_v(exposure)) - u,
        lambda v: special.gammainc(profile.failures, np.exp(v + exposure)),
    )


def two_points(n: float, deviation: float) -> tuple[Floats, Floats]:
    """Only the number, mean and deviation of normal failures matter, so two stand for all."""
    return np.array([-deviation, deviation]), np.full(2, n / 2)


def normal_sections(surface: Likelihood, u: Floats, steps: int) -> Sections:
    """With survivors, each section is a table of so many `steps`."""
    data, r = surface.data, surface.data.failures
    mean = float(weighted_sum(data.failed_at, data.failed)) / r
    deviation = math.sqrt(weighted_sum((data.failed_at - mean) ** 2, data.failed) / r)
    summary = Sample(*two_points(r, deviation), data.survived_to - mean, data.survived)
    centred, offset = replace(surface, data=summary), np.exp(u) * mean
    if data.censored:
        table = _CensoredNormalTable(centred, u, steps)
        return Sections(table.log_integral - u, lambda v: table.below(v + offset))
    return Sections(centred(u, 0.0) - u, lambda v: special.ndtr(math.sqrt(r) * (v + offset)))


class _CensoredNormalTable:
    """The likelihood along v, for each u, with its integral up to any v."""

    def __init__(self, surface: Likelihood, u: Floats, steps: int) -> None:
        mode, deviation = _mode(surface.data, u)
        left = _TABLE_DEVIATIONS + _SKEWED_DEVIATIONS / math.sqrt(surface.data.failures)
        self._first, self._steps = mode - left * deviation, steps
        self._pitch = (left + _TABLE_DEVIATIONS) / steps * deviation
        logs = surface(u[:, None], self._first[:, None] + np.outer(self._pitch, range(steps + 1)))
        top = logs.max(axis=1)
        self._density = np.exp(logs - top[:, None])
        # The trapezoid sums, with their Euler–Maclaurin end term.
        ends = self._density * (1 / 2 + np.gradient(logs, axis=1) / 12)
        self._sums = np.cumsum(self._density, axis=1) - ends
        self.log_integral = top + np.log(self._sums[:, -1] * self._pitch)

    def below(self, v: Floats) -> Floats:
        """The share of the integral under v, by Hermite's cubic between the table's steps."""
        place = np.clip((v - self._first) / self._pitch, 0, self._steps)
        at = np.clip(place.astype(np.int64), 0, self._steps - 1)
        (start, first_slope), (end, last_slope) = self._integral_to(at), self._integral_to(at + 1)
        s, rise = place - at, end - start
        bulge = (1 - s) * (first_slope - rise) - s * (last_slope - rise)
        return np.asarray((start + s * rise + s * (1 - s) * bulge) / self._sums[:, -1])

    def _integral_to(self, at: Ints) -> tuple[Floats, Floats]:
        rows = np.arange(at.shape[-1])
        return self._sums[rows, at], self._density[rows, at]


def _mode(data: Sample, u: Floats) -> tuple[Floats, Floats]:
    """Roughly, with the deviation that the curvature there implies."""
    v, ahead = np.zeros(len(u)), np.outer(np.exp(u), data.survived_to)
    for _ in range(_MODE_STEPS):
        z = v[:, None] + ahead
        hazard = tails.normal_hazard(z)
        bend = np.clip(hazard * (hazard - z), 0, 1)
        curvature = data.failures + weighted_sum(bend, data.survived)
        move = (data.failures * v + weighted_sum(hazard, data.survived)) / curvature
        v -= move
        if (np.abs(move) * np.sqrt(curvature) < _MODE_TOLERANCE).all():
            break
    return v, 1 / np.sqrt(curvature)
