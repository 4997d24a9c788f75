"""The tuned path for Weibull data with intervals, late entry or a known scale.

At one shape the rows come down to an exposure and a width for each interval, so the likelihood
along v is cheap, and its derivatives are exact. Where the numbers are doubtful there is no answer,
and the general search decides.
"""

import math
from functools import partial

import numpy as np

from xlreliab.core.arrays import UNTHREADED, Floats, weighted_sum
from xlreliab.core.life.likelihood import Likelihood
from xlreliab.core.numerics.roots import Curve, halley_root
from xlreliab.core.numerics.tails import LOG_UNDERFLOW

# Of the shape times the farthest x. Below, late entries cancel the digits; above, powers overflow.
_LEAST_POWER, _MOST_POWER = 1e-2, 300.0
_LEAST_EXPOSURE = 1e-6  # as a share of that from new
# On u. With less, the peak may be a flat ridge; or, where there may be two, the lower of them.
_LEAST_INFORMATION, _LEAST_AMONG_PEAKS = 1e-2, 4.0


class _DoubtfulError(ArithmeticError):
    pass


class WeibullRidge:
    """Of a likelihood without stresses. `rate` is e^v, the cumulative hazard at the centre."""

    def __init__(self, surface: Likelihood) -> None:
        data = surface.data
        self._u, self._v, self._within = surface.u, surface.v, data.within
        self._exact, self._failures = float(data.failed.sum()), data.failures
        self._sum_of_x = float(weighted_sum(data.failed_at, data.failed))
        # The last of the rows that bring exposure are the intervals' starts; their ends follow.
        self._counts = np.concatenate([-data.entered, data.failed, data.survived, data.within])
        self._x = np.concatenate(
            [data.entered_at, data.failed_at, data.survived_to, data.start, data.end]
        )
        self._finite_x = np.where(self._x > -np.inf, self._x, 0.0)
        self._farthest, self._entries = float(np.abs(self._finite_x).max()), len(data.entered)
        # The checks in `weighted_sum` would add an eighth to a bound with a free shift.
        self._sum = np.ndarray.dot if len(self._x) < UNTHREADED else weighted_sum
        self._information = 0.0  # on u, at the last shape tried
        is_concave = not self._entries or (self._v is None and not len(self._within))
        self._least_information = _LEAST_INFORMATION if is_concave else _LEAST_AMONG_PEAKS

    def maximum(self, shape_guess: float | None = None) -> tuple[float, float] | None:
        """The (u, v) at the peak."""
        try:
            if self._u is None:
                guess = shape_guess or 2 / (float(self._finite_x.max()) or 1.0)
                shape = halley_root(self._score, guess if guess > 0 else 1.0)
                if not self._information > self._least_information:
                    return None
            else:
                shape = math.exp(self._u)
            return math.log(shape), self._at_shape(shape)[2]
        except ArithmeticError:
            return None

    def section(self, u: float) -> tuple[Curve, float, float] | None:
        """The log-likelihood along v, with the best v that the law allows, and its value there."""
        try:
            shape = math.exp(u)
            exposure, widths, best = self._at_shape(shape)
        except ArithmeticError:
            return None
        level = self._exact * u + shape * self._sum_of_x
        along = partial(self._along, level, exposure, widths)
        return along, best, along(best)

    def _at_shape(self, shape: float) -> tuple[float, Floats, float]:
        """The exposure, the intervals' widths and the best v."""
        exposure, widths = self._reduced(self._powers(shape))
        return float(exposure), widths, math.log(self._best_rate(float(exposure), widths))

    def _powers(self, shape: float) -> Floats:
        if not _LEAST_POWER < shape * self._farthest < _MOST_POWER:
            raise _DoubtfulError
        powers, late = np.exp(shape * self._x), self._entries
        if late:
            terms = powers[: len(self._counts)] * self._counts
            if not terms.sum() > -_LEAST_EXPOSURE * terms[:late].sum():
                raise _DoubtfulError
        return powers

    def _reduced(self, terms: Floats) -> tuple[Floats, Floats]:
        """Their sum over all that the units survived, and their rise across each interval."""
        ends = len(self._counts)
        rises = terms[..., ends:] - terms[..., ends - len(self._within) : ends]
        return self._sum(terms[..., :ends], self._counts), rises

    def _along(self, level: float, exposure: float, widths: Floats, v: float) -> float:
        rate = math.exp(min(v, -LOG_UNDERFLOW))
        total = level + self._exact * v - rate * exposure
        if len(widths):
            total += float(self._sum(np.log(-np.expm1(widths * -rate)), self._within))
        return total

    def _best_rate(self, exposure: float, widths: Floats) -> float:
        if self._v is not None:
            return math.exp(self._v)
        if not exposure > 0:
            raise _DoubtfulError
        if not len(widths):
            return self._failures / exposure
        by_middles = self._failures / (exposure + float(self._sum(widths, self._within)) / 2)
        rate = halley_root(partial(self._excess, exposure, widths), by_middles)
        if not 0 < rate < math.inf:
            raise _DoubtfulError
        return rate

    def _excess(self, exposure: float, widths: Floats, rate: float) -> tuple[float, float, float]:
        """Minus the slope along v, and its own slope by the rate."""
        hazards = rate * widths
        shares = hazards / np.expm1(hazards)
        total = float(self._sum(shares, self._within))
        bend = float(self._sum(shares * (shares + hazards), self._within))
        return rate * exposure - self._exact - total, exposure + (bend - total) / rate, 0.0

    def _score(self, shape: float) -> tuple[float, float, float]:
        """Minus the slope by the shape along the ridge, and its own slope."""
        powers = self._powers(shape)
        weighted = powers * self._finite_x
        exposures, rises = self._reduced(np.array([powers, weighted, weighted * self._finite_x]))
        rate = self._best_rate(float(exposures[0]), rises[0])
        slopes, bends = -rate * exposures, np.zeros(3)
        if len(self._within):
            rises *= rate
            odds = 1 / np.expm1(rises[0])
            slopes += self._sum(rises, odds * self._within)
            products = rises[[0, 0, 1]] * rises[[0, 1, 1]]
            bends = self._sum(products, odds * (1 + odds) * self._within)
        along_v, across, along_shape = (bends - slopes).tolist()
        if self._v is None:
            along_shape -= across * across / along_v
        slope = self._exact / shape + self._sum_of_x + float(slopes[1])
        if math.isnan(slope):
            raise _DoubtfulError
        self._information = along_shape * shape**2 + self._exact
        return -slope, self._information / shape**2, 0.0
