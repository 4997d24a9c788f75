"""The tuned path for right-censored Weibull data: the likelihood with v solved in closed form."""

import math

import numpy as np

from xlreliab.core.arrays import Floats, Numbers, weighted_sum
from xlreliab.core.life.likelihood import CELLS_AT_ONCE
from xlreliab.core.life.sample import Sample
from xlreliab.core.numerics.tails import LOG_UNDERFLOW


class WeibullProfile:
    """Of x and counts with the failures first; with two axes, of a sample in each row."""

    def __init__(self, x: Floats, counts: Floats, failure_rows: int) -> None:
        failed = counts[..., :failure_rows]
        self.failures = failed.sum(axis=-1)
        self.sum_of_x = weighted_sum(x[..., :failure_rows], failed)
        self._oldest = x.max(axis=-1)
        self._x, self._counts = x - self._oldest[..., None], counts

    @classmethod
    def of(cls, data: Sample) -> "WeibullProfile":
        """Of a likelihood's data."""
        assert data.is_right_censored
        x = np.concatenate([data.failed_at, data.survived_to])
        return cls(x, np.concatenate([data.failed, data.survived]), len(data.failed))

    def log_exposure(self, u: Numbers) -> Floats:
        """ln Σ exp(x·e^u) over all units: the whole of the data that the scale needs."""
        steepness = np.asarray(np.exp(u))
        if self._x.ndim > 1 or steepness.size * self._x.size <= CELLS_AT_ONCE:
            sums = weighted_sum(np.exp(steepness[..., None] * self._x), self._counts)
        else:
            each = [weighted_sum(np.exp(b * self._x), self._counts) for b in steepness.ravel()]
            sums = np.reshape(each, steepness.shape)
        return np.asarray(steepness * self._oldest + np.log(sums))

    def best_v(self, log_exposure: Numbers) -> Floats:
        """The v at which as many failures are expected as were seen."""
        return np.asarray(np.log(self.failures) - log_exposure)

    def at(self, u: Numbers, best_v: Numbers) -> Floats:
        """The log-likelihood at u and its best v."""
        return np.asarray(self.failures * (u + best_v - 1) + np.exp(u) * self.sum_of_x)

    def loss(self, v_error: float) -> float:
        """How far the log-likelihood falls when v is this much past its best."""
        return float(self.failures) * (math.expm1(min(v_error, -LOG_UNDERFLOW)) - v_error)
