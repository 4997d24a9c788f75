"""Bounds by the normal approximation, with the observed Fisher information."""

import math
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.laws.frame import Frame, out_of_scale
from xlreliab.core.life.bounds.target import Bound, OneSided, Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.likelihood import Likelihood, likelihood

_STEP = 1e-5


def fisher_bounds(fit: Fit, target: Target) -> OneSided:
    """The target's score is taken as normal."""
    surface = likelihood(fit.sample, fit.law)
    best, score = surface.free(*surface.frame.place(fit.model)), partial(_score, surface, target)
    middle, error = score(best), 0.0
    if not math.isinf(middle):
        information = surface.information(best)
        if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
            raise out_of_scale()
        steps = _STEP * np.eye(len(best))
        slope = np.array([score(best + step) - score(best - step) for step in steps]) / (2 * _STEP)
        error = float(np.sqrt(slope @ np.linalg.solve(information, slope)))
    return partial(_bound, surface.frame, target, middle, error)


def _score(surface: Likelihood, target: Target, free: Floats) -> float:
    return target.score(surface.frame, *surface.place(free))


def _bound(
    frame: Frame, target: Target, score: float, error: float, side: int, risk: float
) -> Bound:
    value = target.value(frame, score - side * special.ndtri(risk) * error)
    return Bound(value, score=(score, error))
