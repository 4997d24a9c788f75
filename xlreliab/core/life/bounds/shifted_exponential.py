"""Bounds for the exponential law with an unknown shift, where the likelihood ratio fails.

With n units at risk at the first failure t₁ and a total time T after it, the shift is t₁ − θ·E/n
and the scale θ is T/G, for a standard exponential E and an independent gamma G. With late
entry n varies, and it is the total time from the shift to t₁ that equals θ·E.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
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
_CROWDING = 3  # this power crowds the nodes at the ends, where the integrand may be steep


def shifted_exponential_bounds(fit: Fit, target: Target) -> OneSided:
    """Exact for a test stopped at a failure, and cautious otherwise."""
    return lambda side, risk: Bound(_safer_bound(fit, target, side, risk))


def units_at_first_failure(sample: Sample) -> float:
    """Those that had entered, and were not taken off before it."""
    first = sample.first_failure
    absent = sample.survived[sample.survived_to < first], sample.entered[sample.entered_at > first]
    return sample.units - sum(float(part.sum()) for part in absent)


class _Approach:
    """The total time under observation from an age up to the first failure."""

    def __init__(self, sample: Sample) -> None:
        self.first = sample.first_failure
        ages = np.concatenate([[0.0, self.first], sample.survived_to, sample.entered_at])
        self._ages = np.unique(ages[ages <= self.first])
        after = sample.exposure_after(self._ages)
        self._totals = after - after[-1]

    def start(self, total: float) -> float:
        """The age from which it is this long; 0 if it never is."""
        return float(np.interp(-total, -self._totals, self._ages))

    def chance(self, total: float, shape: float, k: float, y: float) -> float:
        """That the shift plus y scales is at most k times `total` past the first failure."""
        time = (k + self.first / total) * total
        if time < 0 or (y and not time):
            return 0.0
        surely = y / k if k > 0 else math.inf  # from this G on, a shift of t₁ would do
        low, high = _likely_g(shape, y and y * total / time, surely)
        span = high - low

        def density(place: Floats) -> Floats:
            near, far = place**_CROWDING, (1 - place) ** _CROWDING
            g = high - span * near / (near + far)
            before = np.interp(time - y * total / g, self._ages, self._totals)
            chances = np.exp(tails.log_gamma_kernel(shape, g) - before * g / total) / g
            stretch = _CROWDING * near * far / (place * (1 - place) * (near + far) ** 2)
            return np.asarray(chances * span * stretch)

        return float(special.gammaincc(shape, surely)) + integral(density, 0, float(span > 0))


def _safer_bound(fit: Fit, target: Target, side: int, risk: float) -> float:
    sample, first, n = fit.sample, fit.sample.first_failure, units_at_first_failure(fit.sample)
    scale = fit.model.parameters["scale"]
    level = 1 - risk if side > 0 else risk
    late = _Approach(sample) if len(sample.entered) else None
    if "scale" in fit.law.fixed:
        before = -scale * math.log(level)
        shift = late.start(before) if late else max(first - before / n, 0.0)
        return target.estimate(fit.law.model(shift=shift))
    r = sample.failures
    if r < 2:
        raise InputError(
            "bounds with an unknown shift need at least 2 failures",
            "для границ при неизвестном сдвиге нужно не меньше 2 отказов",
        )
    # A test stopped by time may have been just short of one more failure; take the safer count.
    shapes = (r - 1,) if sample.stopped_at_failures else (r - 1, r)
    bounds = (_bound(target, level, first, scale * r, n, shape, late) for shape in shapes)
    return side * max(side * bound for bound in bounds)


def _bound(
    target: Target,
    level: float,
    first: float,
    total: float,
    n: float,
    shape: float,
    late: _Approach | None,
) -> float:
    chance: Callable[[float, float], float]
    chance = partial(late.chance, total, shape) if late else partial(_chance, n, shape)
    if target.of == "scale":
        return total / float(special.gammainccinv(shape, level))
    if target.of == "p":
        k = (target.at - first) / total
        if chance(k, 0.0) <= level:
            return 1.0
        return math.exp(-root_towards(lambda y: level - chance(k, y), 0.0, 1 / n, _LARGEST_HAZARD))
    y = -math.log(target.at) if target.of == "time" else float(target.of == "mean")
    if chance(-first / total, y) >= level:
        return 0.0
    k = rising_root(lambda k: chance(k, y) - level, 0.0, (y + 1 / n) / shape)
    return max(first + total * k, 0.0)


def _chance(n: float, shape: float, k: float, y: float) -> float:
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
    over_g = integral(
        lambda g: np.exp(tails.log_gamma_kernel(shape, g) - n * (y - k * g)) / g,
        *_likely_g(shape, 0.0, y / k),
    )
    return float(special.gammaincc(shape, y / k)) + over_g


def _likely_g(shape: float, low: float, high: float) -> tuple[float, float]:
    """The part of a span of G that holds its digits."""
    width = _G_DEVIATIONS * math.sqrt(shape)
    return max(low, shape - width), min(high, shape + width + _G_TAIL)
