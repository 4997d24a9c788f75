"""A fixed rule for integrals of smooth functions."""

from collections.abc import Callable
from functools import cache

import numpy as np

from xlreliab.core.arrays import Floats

_PANELS, _ORDER = 24, 8


@cache
def _rule() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(_ORDER)
    nodes = (np.arange(_PANELS)[:, None] + (nodes + 1) / 2) / _PANELS
    return nodes.ravel(), np.tile(weights, _PANELS) / (2 * _PANELS)


def integral(f: Callable[[Floats], Floats], low: float, high: float) -> float:
    """By Gauss–Legendre panels; 0 if the ends are out of order."""
    if not low < high:
        return 0.0
    nodes, weights = _rule()
    return (high - low) * float(f(low + (high - low) * nodes) @ weights)
