"""The number of failures among units whose chances differ, over a weighted set of models."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.numerics.roots import first_whole

_NORMAL_FROM = 100.0  # of the variance, from which the normal law with a term for skewness will do
_CERTAIN = 1e-12


def power_terms(q: Floats) -> Floats:
    """What a unit that fails with chance q adds to a Count's `sums`, along a new first axis."""
    variance = q * (1 - q)
    return np.array([q, variance, variance * q])


@dataclass(frozen=True)
class Count:
    """`sums` has a row for each of `power_terms`, and a column for each model.

    Under one model the count is taken as a shifted binomial one with its first three moments.
    That is exact where all units have one chance.
    """

    sums: Floats
    weights: Floats

    @property
    def model_variance(self) -> float:
        """The part of the variance that comes from not knowing the model."""
        mean = self.sums[0]
        return float(weighted_sum((mean - weighted_sum(mean, self.weights)) ** 2, self.weights))

    @property
    def chance_variance(self) -> float:
        """The part that would remain if the model were known."""
        return float(weighted_sum(self.sums[1], self.weights))

    def at_most(self, count: int) -> float:
        """The probability of no more failures than this."""
        mean, variance, _ = self.sums
        p, deviation = self._p, np.sqrt(np.maximum(variance, _CERTAIN))
        z = (count + 0.5 - mean) / deviation
        skew = (1 - 2 * p) / deviation
        chances = special.ndtr(z) + skew * (1 - z * z) * np.exp(-z * z / 2) / np.sqrt(72 * np.pi)
        few = (variance < _NORMAL_FROM) & (variance > _CERTAIN)
        p, scaled = p[few], variance[few] / (1 - p[few])
        trials, shifted = scaled / p, count - mean[few] + scaled
        more = special.betainc(shifted + 1, trials - shifted, p)
        chances[few] = np.where(shifted >= trials, 1.0, np.where(shifted <= -1, 0.0, 1 - more))
        return float(weighted_sum(chances, self.weights))

    def quantile(self, level: float, units: int) -> int:
        """The least count, of `units` at the most, that is not exceeded with this probability."""
        order = np.argsort(self.sums[0])
        at = np.searchsorted(np.cumsum(self.weights[order])[:-1], level)
        found = first_whole(lambda k: self.at_most(k) >= level, 0, units, self.sums[0, order[at]])
        return units if found is None else found

    @cached_property
    def _p(self) -> Floats:
        _, variance, third = self.sums
        return np.asarray(np.clip(third / np.maximum(variance, _CERTAIN), _CERTAIN, 1 - _CERTAIN))
