"""Bounds for a location-scale law, by Lawless's conditional method.

Given the shape of a sample tested to a failure, the pivots have the density L(u, v)·e^−u, and the
bounds are exact. For a complete normal sample they are the Student, chi-square and noncentral t
bounds (lectures, Tables 8–9). For other samples, and for a mean, the level is shifted.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.laws.location_scale import LocationScaleFrame
from xlreliab.core.laws.normal import Normal
from xlreliab.core.life.bounds.gauge import Gauge
from xlreliab.core.life.bounds.level_shift import LevelShift
from xlreliab.core.life.bounds.sections import (
    Sections,
    normal_sections,
    two_points,
    weibull_sections,
)
from xlreliab.core.life.bounds.target import Bound, OneSided, Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.numerics.quadrature import weights_of

MOST_TABLE_ROWS = 200  # of survivors under a normal law, each of which enters every cell of a table
# Nodes of u, and steps of a normal table. The coarse ones leave about four digits.
_FINE, _COARSE = (600, 160), (160, 64)
_DEPTH, _DEVIATIONS = 34.0, 9.0  # how far the density of u is followed down
_EVEN = 2.0  # the nodes are evenly spaced over so many deviations, and thin out beyond
_TOLERANCE, _NUDGE = 1e-7, 1e-6


class Pivots:
    """`best` is the estimate (u, v). Without a `shift` the level stands as it is."""

    def __init__(
        self,
        surface: Likelihood,
        best: tuple[float, float],
        sections: Callable[[Floats], Sections],
        nodes: int,
        shift: LevelShift | None = None,
    ) -> None:
        assert isinstance(surface.frame, LocationScaleFrame)
        self.frame, self._shift, (self._u, self._v) = surface.frame, shift, best
        r = surface.data.failures
        self._step = step = 1 / math.sqrt(r)
        # The density falls at least as fast as that of the logarithm of a gamma(r − 1) variable.
        reach = -_DEVIATIONS * step - _DEPTH / (r - 1), math.log1p(_DEVIATIONS * step + _DEPTH / r)
        first, last = (math.asinh(end / (_EVEN * step)) for end in reach)
        self._places = np.linspace(first, last, nodes)
        self._nodes = self._u + _EVEN * step * np.sinh(self._places)
        log_density, self._below = sections(self._nodes)
        self._weights = weights_of(log_density + np.log(np.cosh(self._places)))

    @classmethod
    def of(cls, fit: Fit, shifted: bool) -> "Pivots":
        """Of a law that has pivots, with two failures or more."""
        surface = likelihood(fit.sample, fit.law)
        data = surface.data
        at_risk = np.isfinite(data.survived_to)  # one that left before it could fail tells nothing
        data = replace(data, survived_to=data.survived_to[at_risk], survived=data.survived[at_risk])
        surface = replace(surface, data=data)
        frame, best = surface.frame, surface.frame.place(fit.model)
        assert isinstance(frame, LocationScaleFrame)
        shift = LevelShift(frame.kind, surface.data, *best) if shifted else None
        is_costly = fit.law.weibull_form is None and len(data.survived) > 1
        nodes, steps = _COARSE if shifted or is_costly else _FINE
        if fit.law.weibull_form is not None:
            return cls(surface, best, partial(weibull_sections, surface.data), nodes, shift)
        return cls(surface, best, partial(normal_sections, surface, steps=steps), nodes, shift)

    def bounds(self, target: Target) -> OneSided:
        """On either side."""
        return partial(self._bound, self.gauge([target]), target)

    def gauge(self, targets: Sequence[Target]) -> Gauge:
        """Of targets of one kind."""
        u, v = self._u, self._v
        middle, along_u, along_v = (
            np.array([target.score(self.frame, *place) for target in targets])
            for place in ((u, v), (u + _NUDGE, v), (u, v + _NUDGE))
        )
        error = np.hypot(along_u - middle, along_v - middle) / _NUDGE * self._step
        of, at = targets[0].of, np.array([target.at for target in targets])
        return Gauge(middle, error, partial(self._deviate, of, at), _TOLERANCE)

    def _bound(self, gauge: Gauge, target: Target, side: int, risk: float) -> Bound:
        scores = gauge.scores(side, risk)
        value = target.value(self.frame, float(scores[0]))
        if self._shift is None:
            return Bound(value)
        return Bound(
            value, correction=float(self._delta(target.of, np.array([target.at]), scores)[0])
        )

    def _deviate(self, of: str, at: Floats, scores: Floats, which: Ints) -> Floats:
        with_u, with_v = self.frame.slopes(of)
        if with_u:
            under = self._chance_under(self.frame.u_at_spread(scores))
        else:
            edge = self.frame.v_at(self._nodes, of, at[which, None], scores[:, None])
            under = self._below(edge) @ self._weights
        plain = (with_u or with_v) * special.ndtri(np.clip(under, 0, 1))
        return np.asarray(plain + self._delta(of, at[which], scores))

    def _chance_under(self, u: Floats) -> Floats:
        """The integral of the sinc series through the nodes, as exact as their trapezoid sum."""
        places, pitch = self._places, self._places[1] - self._places[0]
        place = np.arcsinh((u - self._u) / (_EVEN * self._step))
        sines = special.sici(math.pi * (place[:, None] - places) / pitch)[0]
        inside = (places[0] < place) & (place < places[-1])
        return np.where(inside, (0.5 + sines / math.pi) @ self._weights, place > 0)

    def _delta(self, of: str, at: Floats, scores: Floats) -> Floats:
        frame, shift = self.frame, self._shift
        if shift is None:
            return np.zeros(len(scores))
        if with_u := frame.slopes(of)[0]:
            return np.full(len(scores), with_u * shift.of_steepness())
        if of == "mean" and frame.kind.logarithmic:
            return np.full(len(scores), shift.of_mean())
        x = frame.x(at) if of == "p" else (scores - frame.score_at(0)) / (frame.unit or 1)
        return shift.of_curve(np.nan_to_num(self._v + math.exp(self._u) * x))


def normal_summary_bounds(n: float, target: Target) -> OneSided:
    """For a complete normal sample of `n` with mean 0 and a deviation, by n − 1, of 1."""
    sigma, (nodes, steps) = math.sqrt((n - 1) / n), _FINE
    data = Sample(*two_points(n, sigma), np.empty(0), np.empty(0))
    surface = Likelihood(LocationScaleFrame(Normal, 0.0, unit=1.0), data, None, None)
    sections = partial(normal_sections, surface, steps=steps)
    return Pivots(surface, (-math.log(sigma), 0.0), sections, nodes).bounds(target)
