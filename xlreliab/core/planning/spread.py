"""How far an estimate really strays from the truth, in samples of any size.

An error δ holds if the true value is at most 1 + δ times the estimate with the stated confidence,
and likewise at least 1 − δ times. The formulas of GOST 17510-79 reach that only in the limit.
A test that gives no estimate misses on both sides.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.numerics.quantiles import f_quantile, gamma_quantile
from xlreliab.core.numerics.roots import rising_root, root
from xlreliab.core.planning import accuracy
from xlreliab.core.planning.accuracy import normal_quantile, relative_error

# N times the bias of the extreme-value law's location and scale, by maximum likelihood.
_LOCATION_BIAS, _SCALE_BIAS = -0.3698, -0.7716
# Cornish–Fisher coefficients, a sixth of the skewness times √failures, set to cover what was
# simulated: the range over all γ for a Weibull life, and the most for a censored normal mean.
_LIFE_SKEWS = (-0.22, -0.05)
_CENSORED_SKEW = 0.8
_MEDIAN_SHIFTS = (0.2, 0.75)  # the range of how low that mean's median is, over its coefficient


class Spread(NamedTuple):
    """The estimate's deviation is under `low` at the stated risk, and over `high` at the same."""

    low: float
    high: float

    def times(self, factor: float) -> "Spread":
        """The same on another scale."""
        return Spread(self.low * factor, self.high * factor)

    def logarithms(self) -> "Spread":
        """From shares of the true value to logarithms of the ratio to it."""
        return Spread(*(math.log1p(end) if end > -1 else -math.inf for end in self))

    @property
    def error(self) -> float:
        """δ, where the deviations are logarithms of the estimate over the true value."""
        if self.high == math.inf:
            return math.inf
        return max(relative_error(-self.low), -relative_error(-self.high), 0.0)


UNBOUNDED = Spread(-math.inf, math.inf)


class Accuracy(NamedTuple):
    """δ by the standard's formula, and the real spread of ln(estimate/true value)."""

    by_formula: float
    spread: Spread

    def error(self, real: bool = True) -> float:
        """The δ that meets both; without `real`, the formula's alone."""
        return max(self.by_formula, self.spread.error) if real else self.by_formula


def at_most(failures: float, units: float, share: float) -> float:
    """The binomial chance of at most so many failures, for any real counts."""
    if failures >= units:
        return 1.0
    return float(special.betaincc(failures + 1, units - failures, share))


def of_normal_sample(
    units: float, confidence: float, of_s: Callable[[Floats], Floats], steepness: float
) -> Spread:
    """Of x̄ + of_s(ln s) in a standard normal sample; `steepness` is about the slope of `of_s`."""
    root_n, wanted = math.sqrt(units), normal_quantile(confidence)
    if units < 2:
        centre = float(of_s(np.array(-np.inf)))
        return Spread(centre - wanted, centre + wanted)
    log_s, weights = accuracy.spread_grid(units, steepness * root_n)
    shifts, width = of_s(log_s) * root_n, math.sqrt(1 + steepness**2 / 2)

    def end(side: int) -> float:
        def miss(x: float) -> float:
            risk = float(weights @ special.ndtr(side * shifts - x))
            return -float(special.ndtri(min(risk, 1.0))) - wanted

        return side * rising_root(miss, wanted * width, width / 4) / root_n

    return Spread(end(-1), end(1))


def of_censored_normal(
    complete: Spread, deviations: tuple[float, float], units: float, share: float, confidence: float
) -> Spread:
    """The complete sample's spread, widened for a test in which only `share` of the units fail.

    `deviations` are the large-sample ones, complete and censored. Under two failures give no
    estimate. With few, the estimate is mostly a little low, and sometimes far too high.
    """
    if share == 1:
        return complete
    risk = 1 - confidence - at_most(1, units, share)
    if risk <= 0 or math.isinf(deviations[1]):
        return UNBOUNDED
    nominal, u = normal_quantile(confidence), -float(special.ndtri(risk))
    size = min(_CENSORED_SKEW, math.sqrt(1 - share))
    skew = size / math.sqrt(units * share)
    below = u * float(special.exprel(-size * skew * u)) + _MEDIAN_SHIFTS[1] * skew
    above = u + skew * (u * u - 1) * (math.exp(skew * u) if u > 1 else _MEDIAN_SHIFTS[0])
    low, high = complete.times(deviations[1] / deviations[0])
    return Spread(low - (below - nominal) * deviations[1], high + (above - nominal) * deviations[1])


def of_exponential_mean(units: float, share: float, confidence: float) -> Spread:
    """Of ln(total time/failures), in a test that stops when `share` are expected to have failed.

    The low end is by the χ² law, at the risk that a test with no failure leaves. The high end is
    the estimate at the binomial quantile of the failures, with the scatter of their times.
    """
    risk, none = 1 - confidence, at_most(0, units, share)
    if none >= risk:
        return UNBOUNDED
    expected = units * share
    least = gamma_quantile(expected, risk - none, upper=False)
    if share == 1:
        most = gamma_quantile(units, risk, upper=True)
        return Spread((least - units) / units, (most - units) / units).logarithms()
    few = root(lambda failures: at_most(failures, units, share) - risk, 0, units)
    if not (least > 0 and few > 0):
        return UNBOUNDED
    end = -math.log1p(-share)
    by_count = end * (expected - few) / (share * few)
    time_variance = max(1 - (1 - share) * (end / share) ** 2, 0)
    by_times = normal_quantile(confidence) * math.sqrt(time_variance / few)
    high = math.log1p(math.hypot(by_count, by_times))
    return Spread(math.log1p((least - expected) / expected), high)


def of_weibull_life(units: float, confidence: float, gamma: float) -> Spread:
    """Of b·ln t_γ by maximum likelihood: the widest Cornish–Fisher ends of the order 1/N."""
    w, u = math.log(-math.log(gamma)), normal_quantile(confidence)
    deviation = math.sqrt(accuracy.weibull_variance(gamma))
    shifts = [
        (_LOCATION_BIAS + _SCALE_BIAS * w + skew * deviation * (u * u - 1)) / size
        for skew in _LIFE_SKEWS
        for size in (units, units - 1)
    ]
    margin = u * deviation / math.sqrt(units)
    return Spread(min(shifts) - margin, max(shifts) + margin)


def of_ratio_of_means(failures: float, confidence: float, cv: float, cv_repair: float) -> Spread:
    """Of ln(mean repair time / mean up time), by the F law: exact for gamma times."""
    repair, up = 2 * failures / cv_repair**2, 2 * failures / cv**2
    low, high = np.log([f_quantile(up, repair, confidence), f_quantile(repair, up, confidence)])
    return UNBOUNDED if math.isnan(low + high) else Spread(-float(low), float(high))
