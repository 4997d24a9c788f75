"""The models that a sample leaves plausible, each weighted by its likelihood.

They stand on a fixed lattice in the law's own coordinates (u, v), so no result depends on chance.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.errors import InputError
from xlreliab.core.laws.frame import Frame, out_of_scale
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.likelihood import CELLS_AT_ONCE, Likelihood, likelihood
from xlreliab.core.numerics.newton import derivatives, maximise

_POINTS, _STRIDE = 987, 610  # Fibonacci numbers: the lattice is even in every direction
_WIDTH = 0.8  # of the logistic law that spreads the points, in standard errors
_KNOTS = 17
_LEAST_WEIGHT = 1e-7


@dataclass(frozen=True)
class Plausible:
    """The `weights` add up to 1."""

    frame: Frame
    u: Floats
    v: Floats
    weights: Floats

    def log_p(self, times: Floats) -> Floats:
        """ln P, with a row for each model and a column for each time."""
        return self.frame.log_p(self.u[:, None], self.v[:, None], self.frame.x(times))


def plausible_models(fit: Fit) -> Plausible:
    """`fit` is by maximum likelihood, and its law has no free shift."""
    surface = likelihood(fit.sample, fit.law)
    best = surface.free(*surface.frame.place(fit.model))
    if not len(best):
        u, v, _ = surface.whole(best[None])
        return Plausible(surface.frame, u, v, np.ones(1))
    points, log_cells = _lattice(surface, best)
    u, v, _ = surface.whole(points)
    pieces = -(-_POINTS * surface.data.rows // CELLS_AT_ONCE)
    parts = np.array_split(np.arange(_POINTS), min(pieces, _POINTS))
    logs = np.concatenate([surface(u[part], v[part]) for part in parts]) + log_cells
    if not np.isfinite(logs.max()):
        raise out_of_scale()
    weights = special.softmax(logs)
    kept = weights > _LEAST_WEIGHT
    return Plausible(surface.frame, u[kept], v[kept], weights[kept] / weights[kept].sum())


def _lattice(surface: Likelihood, best: Floats) -> tuple[Floats, Floats]:
    """Points of the free parameters, and the logarithm of the area that each stands for."""
    information = surface.information(best)
    if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
        raise InputError(
            "these data do not pin the law down well enough for a forecast; fix its shape",
            "для прогноза эти данные определяют закон слишком грубо; задайте параметр формы",
        )
    covariance = np.linalg.inv(information)
    shares = (np.arange(_POINTS)[:, None] * [1, _STRIDE][: len(best)] % _POINTS + 0.5) / _POINTS
    scores, log_cells = _WIDTH * special.logit(shares), -np.log(shares * (1 - shares)).sum(axis=1)
    first = best[0] + np.sqrt(covariance[0, 0]) * scores[:, 0]
    if len(best) == 1:
        return first[:, None], log_cells
    # With few failures the likelihood's ridge bends, so the lattice follows it.
    knots = np.linspace(first[0], first[-1], _KNOTS)
    straight = best[1] + covariance[0, 1] / covariance[0, 0] * (knots - best[0])
    ridge, curvature = _ridge(surface, knots, straight)
    curvature = np.where(curvature > 0, curvature, information[1, 1])
    width = np.interp(first, knots, curvature**-0.5)
    second = np.interp(first, knots, ridge) + width * scores[:, 1]
    return np.column_stack([first, second]), log_cells + np.log(width)


def _ridge(surface: Likelihood, u: Floats, start: Floats) -> tuple[Floats, Floats]:
    """At each u, the best v and the curvature along v; that is 0 where there is no maximum."""

    def objective(points: Floats, problems: Ints) -> Floats:
        return surface(u[problems], points[..., 0])

    points, found = maximise(objective, start[:, None], rough=True)
    hessian = derivatives(objective, points, np.arange(len(u)), rough=True)[2]
    return points[:, 0], np.where(found, -hessian[:, 0, 0], 0.0)
