"""Bounds by the normal approximation, with the observed Fisher information."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.laws.frame import Frame, out_of_scale
from xlreliab.core.life.bounds.target import Bound, OneSided, Slope, Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.likelihood import Likelihood, likelihood

_STEP = 1e-5


class Spread(NamedTuple):
    """A score with its standard error, and how the parameters drift as it rises by that much."""

    middle: float
    error: float
    drift: Floats


@dataclass(frozen=True)
class Peak:
    """A likelihood, and the free parameters at its maximum."""

    surface: Likelihood
    best: Floats

    @classmethod
    def of(cls, fit: Fit) -> "Peak":
        """Of a law without a free shift."""
        surface = likelihood(fit.sample, fit.law)
        return cls(surface, surface.free(*surface.frame.place(fit.model)))

    @cached_property
    def top(self) -> float:
        """The log-likelihood there."""
        return float(self.surface(*self.surface.whole(self.best)))

    @cached_property
    def information(self) -> Floats:
        """Observed."""
        information = self.surface.information(self.best)
        if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
            raise out_of_scale()
        return information

    def score(self, target: Target | Slope, stress: Floats | None, free: Floats) -> float:
        """The target's score under any parameters."""
        surface = self.surface
        if isinstance(target, Target):
            return target.score(surface.frame, *surface.place(free, stress))
        u, _, slopes = surface.whole(free)
        return float((-slopes * np.exp(-u) / surface.stress_unit)[target.column])

    def spread_of(self, target: Target | Slope, stress: Floats | None = None) -> Spread:
        """By the delta method."""
        best, score = self.best, partial(self.score, target, stress)
        if math.isinf(middle := score(best)):
            return Spread(middle, 0.0, np.zeros(len(best)))
        steps = _STEP * np.eye(len(best))
        slope = np.array([score(best + step) - score(best - step) for step in steps]) / (2 * _STEP)
        drift = np.linalg.solve(self.information, slope)
        error = float(np.sqrt(slope @ drift))
        return Spread(middle, error, drift / error)


def fisher_bounds(fit: Fit, target: Target) -> OneSided:
    """The target's score is taken as normal."""
    return normal_bounds(Peak.of(fit), target)


def normal_bounds(peak: Peak, target: Target | Slope, stress: Floats | None = None) -> OneSided:
    """`fisher_bounds` for any likelihood."""
    middle, error, _ = peak.spread_of(target, stress)
    return partial(_bound, peak.surface.frame, target, middle, error)


def _bound(
    frame: Frame, target: Target | Slope, score: float, error: float, side: int, risk: float
) -> Bound:
    value = target.value(frame, score - side * special.ndtri(risk) * error)
    return Bound(value, score=(score, error))
