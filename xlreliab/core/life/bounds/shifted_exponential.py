"""Bounds for the exponential law with an unknown shift, where the likelihood ratio fails.

With n units at risk at the first failure t₁ and a total time T after it, the shift is t₁ − θ·E/n
and the scale θ is T/G, for a standard exponential E and an independent gamma G.
"""

import math

import numpy as np
from scipy import special

from xlreliab.core.errors import InputError
from xlreliab.core.life.bounds.target import Bound, OneSided, Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.sample import Sample
from xlreliab.core.numerics import tails
from xlreliab.core.numerics.quadrature import integral
from xlreliab.core.numerics.roots import rising_root, root_towards

_LARGEST_HAZARD = 800.0  # P underflows beyond it
_LARGEST_E = 36.0
_G_DEVIATIONS, _G_TAIL = 9, 30


def shifted_exponential_bounds(fit: Fit, target: Target) -> OneSided:
    """Exact for a test stopped at a failure, and cautious otherwise."""
    return lambda side, risk: Bound(_safer_bound(fit, target, side, risk))


def units_at_first_failure(sample: Sample) -> float:
    """Those not taken off before it."""
    return sample.failures + float(
        sample.survived[sample.survived_to >= sample.first_failure].sum()
    )


def _safer_bound(fit: Fit, target: Target, side: int, risk: float) -> float:
    sample, first, n = fit.sample, fit.sample.first_failure, units_at_first_failure(fit.sample)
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
        return math.exp(
            -root_towards(lambda y: level - _chance(k, y, n, shape), 0.0, 1 / n, _LARGEST_HAZARD)
        )
    y = -math.log(target.at) if target.of == "time" else float(target.of == "mean")
    k = rising_root(lambda k: _chance(k, y, n, shape) - level, 0.0, (y + 1 / n) / shape)
    return max(first + total * k, 0.0)


def _chance(k: float, y: float, n: float, shape: float) -> float:
    """That (y − E/n)/G is at most k. The integral runs over whichever of E and G is smoother."""
    if k <= 0:
        return math.exp(-n * y - shape * math.log1p(-n * k))
    if n * k * math.sqrt(shape) > 1:
        over_e = integral(
            lambda e: np.exp(-e) * special.gammaincc(shape, (y - e / n) / k),
            0,
            min(n * y, _LARGEST_E),
        )
        return math.exp(-n * y) + over_e
    width = _G_DEVIATIONS * math.sqrt(shape)
    over_g = integral(
        lambda g: np.exp(tails.log_gamma_kernel(shape, g) - n * (y - k * g)) / g,
        max(shape - width, 0),
        min(y / k, shape + width + _G_TAIL),
    )
    return float(special.gammaincc(shape, y / k)) + over_g
