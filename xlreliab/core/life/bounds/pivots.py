"""Exact bounds for a location-scale law tested to a failure, by Lawless's conditional method.

Given the shape of the sample, the pivots have the density L(u, v)·e^−u. For a complete normal
sample this gives the Student, chi-square and noncentral t bounds (lectures, Tables 8–9).
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints, weighted_sum
from xlreliab.core.laws.location_scale import LocationScaleFrame
from xlreliab.core.laws.normal import Normal
from xlreliab.core.life.bounds.target import Bound, OneSided, Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.weibull_profile import WeibullProfile
from xlreliab.core.numerics import tails
from xlreliab.core.numerics.quadrature import bulk, integral, weights_of
from xlreliab.core.numerics.roots import rising_root, root

_NODES = 1200
_U_REACH, _U_TOLERANCE = 60.0, 1e-12
# Past so many terms the exposure is interpolated: the range of u is narrow, and it is smooth.
_MOST_TERMS, _DEGREE, _LEAST_INTERPOLATED = 300_000, 32, 40
_TABLE_STEPS = 160
_TABLE_DEVIATIONS, _SKEWED_DEVIATIONS = 8, 24  # on each side; further to the left, over √r
_MODE_STEPS, _MODE_TOLERANCE = 60, 0.01


class _Sections(NamedTuple):
    """For each u: the logarithm of its density, and the distribution function of v given it."""

    log_density: Floats
    below: Callable[[Floats], Floats]


def weibull_pivot_bounds(fit: Fit, target: Target) -> OneSided:
    """The target is a parameter, p or time."""
    surface = likelihood(fit.sample, fit.law)
    sections = partial(_weibull_sections, WeibullProfile.of(surface.data), surface.data.rows)
    return _Pivots(surface, surface.frame.place(fit.model), sections, target)


def normal_pivot_bounds(fit: Fit, target: Target) -> OneSided:
    """The target may also be the mean of x. Any survivors were taken off together."""
    surface = likelihood(fit.sample, fit.law)
    return _Pivots(surface, surface.frame.place(fit.model), _NormalSections(surface), target)


def normal_summary_bounds(n: float, target: Target) -> OneSided:
    """For a complete normal sample of `n` with mean 0 and a deviation, by n − 1, of 1."""
    sigma = math.sqrt((n - 1) / n)
    data = Sample(*_two_points(n, sigma), np.empty(0), np.empty(0))
    surface = Likelihood(LocationScaleFrame(Normal, 0.0, unit=1.0), data, None, None)
    return _Pivots(surface, (-math.log(sigma), 0.0), _NormalSections(surface), target)


class _Pivots:
    def __init__(
        self,
        surface: Likelihood,
        best: tuple[float, float],
        sections: Callable[[Floats], _Sections],
        target: Target,
    ) -> None:
        assert isinstance(surface.frame, LocationScaleFrame)
        self._frame, self._sections, self._target = surface.frame, sections, target
        self._u, self._v = u, _ = best
        self._step = 1 / math.sqrt(surface.data.failures)
        self._top = self._log_density(u)
        self._low, self._high = bulk(self._log_density, u, self._step, u - _U_REACH, u + _U_REACH)

    def __call__(self, side: int, risk: float) -> Bound:
        frame, target, step = self._frame, self._target, self._step
        if with_u := frame.slopes(target.of)[0]:
            u = self._u_with_tail(side * with_u, risk)
            return Bound(target.value(frame, target.score(frame, u, self._v)))
        level, steepness = risk if side > 0 else 1 - risk, math.exp(self._u)
        if target.of == "p":
            x = float(frame.x(target.at))
            z = rising_root(
                lambda z: self._chance_under(z, x) - level, self._v + steepness * x, step
            )
            return Bound(frame.p_of(-z))
        z = frame.z_at(target.at) if target.of == "time" else 0.0
        start = (z - self._v) / steepness
        x = rising_root(lambda x: level - self._chance_under(z, x), start, step / steepness)
        return Bound(target.value(frame, frame.score_at(x)))

    def _log_density(self, u: float) -> float:
        return float(self._sections(np.array([u])).log_density[0])

    def _mass(self, low: float, high: float) -> float:
        return integral(lambda u: np.exp(self._sections(u).log_density - self._top), low, high)

    def _u_with_tail(self, way: int, risk: float) -> float:
        low, high = self._low, self._high
        total = self._mass(low, high)
        return root(
            lambda u: (self._mass(u, high) if way > 0 else self._mass(low, u)) / total - risk,
            low,
            high,
            _U_TOLERANCE * self._step,
        )

    @cached_property
    def _grid(self) -> tuple[Floats, Floats, Callable[[Floats], Floats]]:
        nodes = np.linspace(self._low, self._high, _NODES)
        log_density, below = self._sections(nodes)
        return weights_of(log_density), np.exp(nodes), below

    def _chance_under(self, z: float, x: float) -> float:
        """That the standard score at x is under z."""
        weights, steepness, below = self._grid
        return float(weights @ below(z - steepness * x))


def _weibull_sections(profile: WeibullProfile, rows: int, u: Floats) -> _Sections:
    """Given u, e^v times the exposure has the gamma law, whose integral is a constant."""
    if len(u) * rows > _MOST_TERMS and len(u) > _LEAST_INTERPOLATED:
        span = [u.min(), u.max()]
        exposure = np.polynomial.Chebyshev.interpolate(profile.log_exposure, _DEGREE, span)(u)
    else:
        exposure = profile.log_exposure(u)
    return _Sections(
        profile.at(u, profile.best_v(exposure)) - u,
        lambda v: special.gammainc(profile.failures, np.exp(v + exposure)),
    )


def _two_points(n: float, deviation: float) -> tuple[Floats, Floats]:
    """Only the number, mean and deviation of normal failures matter, so two stand for all."""
    return np.array([-deviation, deviation]), np.full(2, n / 2)


class _NormalSections:
    """It measures x from the mean of the failures."""

    def __init__(self, surface: Likelihood) -> None:
        data, r = surface.data, surface.data.failures
        self._mean = float(weighted_sum(data.failed_at, data.failed)) / r
        deviation = math.sqrt(weighted_sum((data.failed_at - self._mean) ** 2, data.failed) / r)
        summary = Sample(*_two_points(r, deviation), data.survived_to - self._mean, data.survived)
        self._surface = replace(surface, data=summary)

    def __call__(self, u: Floats) -> _Sections:
        data, offset = self._surface.data, np.exp(u) * self._mean
        if data.censored:
            table = _CensoredNormalTable(self._surface, u)
            return _Sections(table.log_integral - u, lambda v: table.below(v + offset))
        root_r = math.sqrt(data.failures)
        return _Sections(self._surface(u, 0.0) - u, lambda v: special.ndtr(root_r * (v + offset)))


class _CensoredNormalTable:
    """The likelihood along v, for each u, with its integral up to any v."""

    def __init__(self, surface: Likelihood, u: Floats) -> None:
        self._r, self._survivors = surface.data.failures, surface.data.censored
        self._ahead = np.exp(u) * surface.data.survived_to[0]
        mode, deviation = self._mode()
        left = _TABLE_DEVIATIONS + _SKEWED_DEVIATIONS / math.sqrt(self._r)
        self._first = mode - left * deviation
        self._pitch = (left + _TABLE_DEVIATIONS) / _TABLE_STEPS * deviation
        logs = surface(
            u[:, None], self._first[:, None] + np.outer(self._pitch, range(_TABLE_STEPS + 1))
        )
        top = logs.max(axis=1)
        self._density = np.exp(logs - top[:, None])
        self._sums = np.cumsum(self._density, axis=1) - self._density / 2
        self.log_integral = top + np.log(self._sums[:, -1] * self._pitch)

    def below(self, v: Floats) -> Floats:
        """The share of the integral under v, by Hermite's cubic between the table's steps."""
        place = np.clip((v - self._first) / self._pitch, 0, _TABLE_STEPS)
        at = np.minimum(place.astype(np.int64), _TABLE_STEPS - 1)
        (start, first_slope), (end, last_slope) = self._integral_to(at), self._integral_to(at + 1)
        s, rise = place - at, end - start
        bulge = (1 - s) * (first_slope - rise) - s * (last_slope - rise)
        return np.asarray((start + s * rise + s * (1 - s) * bulge) / self._sums[:, -1])

    def _integral_to(self, at: Ints) -> tuple[Floats, Floats]:
        """The trapezoid sum with its Euler–Maclaurin end term, and the density there."""
        rows, v = np.arange(len(at)), self._first + self._pitch * at
        slope = -self._r * v - self._survivors * tails.normal_hazard(v + self._ahead)
        density = self._density[rows, at]
        return self._sums[rows, at] - density * slope * self._pitch / 12, density

    def _mode(self) -> tuple[Floats, Floats]:
        """Roughly, with the deviation that the curvature there implies."""
        v = np.zeros(len(self._ahead))
        for _ in range(_MODE_STEPS):
            hazard = tails.normal_hazard(v + self._ahead)
            curvature = self._r + self._survivors * hazard * np.clip(
                hazard - v - self._ahead, 0, None
            )
            move = (self._r * v + self._survivors * hazard) / curvature
            v -= move
            if (np.abs(move) * np.sqrt(curvature) < _MODE_TOLERANCE).all():
                break
        return v, 1 / np.sqrt(curvature)
