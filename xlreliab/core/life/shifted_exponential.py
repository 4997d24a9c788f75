"""Bounds for the exponential law with an unknown shift, where the likelihood ratio fails.

With n units at risk at the first failure t₁ and a total time T after it, the shift is t₁ − θ·E/n
and the scale θ is T/G, for a standard exponential E and an independent gamma G.
"""

import math

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.fit import Fit
from xlreliab.core.life.target import Target
from xlreliab.core.numerics import tails
from xlreliab.core.numerics.quadrature import integral
from xlreliab.core.numerics.roots import root_towards


def shifted_exponential_bound(fit: Fit, target: Target, side: int, risk: float) -> float:
    sample, first = fit.sample, fit.sample.first_failure
    n = sample.failures + float(sample.survived[sample.survived_to >= first].sum())
    scale = fit.model.parameters["scale"]
    level = 1 - risk if side > 0 else risk
    if "scale" in fit.law.fixed:
        shift = max(first + scale * math.log(level) / n, 0.0)
        return target.estimate(fit.law.model(shift=shift))
    r = sample.failures
    if r < 2:
        raise InputError(
            "bounds with an unknown shift need at least 2 failures",
            "для границ при неизвестном сдвиге нужно не меньше 2 отказов",
        )
    # A test stopped by time may have been just short of one more failure; take the safer count.
    shapes = (r - 1,) if sample.stopped_at_failures else (r - 1, r)
    bounds = (_bound(target, level, first, scale * r, n, shape) for shape in shapes)
    return side * max(side * bound for bound in bounds)


def _bound(
    target: Target, level: float, first: float, total: float, n: float, shape: float
) -> float:
    if target.of == "scale":
        return total / float(special.gammainccinv(shape, level))
    if target.of == "p":
        k = (target.at - first) / total
        if _chance(k, 0.0, n, shape) <= level:
            return 1.0
        return math.exp(-root_towards(lambda y: level - _chance(k, y, n, shape), 0.0, 1 / n, 800.0))
    y = -math.log(target.at) if target.of == "time" else float(target.of == "mean")
    way = 1 if _chance(0.0, y, n, shape) < level else -1
    step = way * (y + 1 / n) / shape
    k = root_towards(lambda k: way * (_chance(k, y, n, shape) - level), 0.0, step, way * math.inf)
    return max(first + total * k, 0.0)


def _chance(k: float, y: float, n: float, shape: float) -> float:
    """That (y − E/n)/G is at most k. The integral runs over whichever of E and G is smoother."""
    if k <= 0:
        return math.exp(-n * y - shape * math.log1p(-n * k))
    if n * k * math.sqrt(shape) > 1:
        over_e = integral(
            lambda e: np.exp(-e) * special.gammaincc(shape, (y - e / n) / k), 0, min(n * y, 36)
        )
        return math.exp(-n * y) + over_e

    def over_g(g: Floats) -> Floats:
        return np.exp(tails.log_gamma_kernel(shape, g) - n * (y - k * g)) / g

    low, high = max(shape - 9 * math.sqrt(shape), 0), shape + 9 * math.sqrt(shape) + 30
    return float(special.gammaincc(shape, y / k)) + integral(over_g, low, min(y / k, high))
