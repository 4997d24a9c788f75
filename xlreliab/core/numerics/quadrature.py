"""Fixed rules for integrals of smooth functions."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.numerics.roots import Curve, root_towards

_PANELS, _ORDER = 24, 8
_DEPTH = 34.0  # how far a log-density is followed down
_FIRST_DEVIATIONS, _ROUGHLY = 8, 0.01


@lru_cache(maxsize=64)
def gauss_legendre(order: int, panels: int = 1) -> tuple[Floats, Floats]:
    """Nodes and weights on 0 to 1, with `order` nodes in each of the equal panels. Read-only."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    nodes = ((np.arange(panels)[:, None] + (nodes + 1) / 2) / panels).ravel()
    weights = np.tile(weights, panels) / (2 * panels)
    nodes.flags.writeable = weights.flags.writeable = False
    return nodes, weights


def integral(f: Callable[[Floats], Floats], low: float, high: float) -> float:
    """By Gauss–Legendre panels; 0 if the ends are out of order."""
    if not low < high:
        return 0.0
    nodes, weights = gauss_legendre(_ORDER, _PANELS)
    return (high - low) * float(f(low + (high - low) * nodes) @ weights)


def weights_of(log_density: Floats) -> Floats:
    """Trapezoid weights that sum to 1, for a density on an even grid that reaches both tails.

    For such a density the rule converges faster than any power of the step.
    """
    weights = np.exp(log_density - log_density.max())
    return np.asarray(weights / weights.sum())


def bulk(
    log_density: Curve, mode: float, deviation: float, low: float, high: float
) -> tuple[float, float]:
    """The span about `mode`, within `low` and `high`, that holds all of a density's digits."""
    floor, step = log_density(mode) - _DEPTH, _FIRST_DEVIATIONS * deviation
    left, right = (
        root_towards(lambda x: floor - log_density(x), mode, way * step, limit, _ROUGHLY)
        for way, limit in ((-1, low), (1, high))
    )
    return left, right
