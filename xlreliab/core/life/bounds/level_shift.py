"""The shift δ that makes Lawless's method hold when survivors left at times, not at failures.

It is the first-order defect (Welch and Peers) of the pivots' probability, taken as a confidence.
The coordinates are (α, β), in which each standard score z becomes z + α + β·z.
"""

from collections.abc import Callable

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Numbers
from xlreliab.core.laws.location_scale import LocationScale
from xlreliab.core.life.sample import Sample

_STEP = 1e-3


def left_at_times(data: Sample) -> Bools:
    """Which rows of survivors were not taken off at a failure."""
    if data.stopped_at_failures:
        return np.zeros(len(data.survived), bool)
    ends_at_a_failure = data.failed_at.max() >= data.survived_to.max()
    return np.asarray((data.survived_to != data.failed_at.max()) | ~ends_at_a_failure)


class LevelShift:
    """Of a likelihood's data, at their estimate (u, v)."""

    def __init__(self, kind: type[LocationScale], data: Sample, u: float, v: float) -> None:
        self._kind, self._spread = kind, float(np.exp(-u))
        failures, survivors = (v + np.exp(u) * x for x in (data.failed_at, data.survived_to))
        hazards = data.survived * np.exp(kind.standard_log_hazard(survivors))
        ageing = _derivatives(kind.standard_log_hazard, survivors)[0]
        bends = -data.failed * _derivatives(kind.standard_log_density, failures)[1]
        rows = _pairs(1.0, np.concatenate([failures, survivors]))
        information = np.einsum(
            "r,ri,rj->ij", np.concatenate([bends, hazards * ageing]), rows, rows
        )
        self._variance = np.linalg.inv(information + np.diag([0, data.failures]))
        timed = left_at_times(data)
        z, hazards, ageing = survivors[timed], hazards[timed], ageing[timed]
        e, s = _pairs(1.0, z), _pairs(ageing, 1 + z * ageing)
        self._moments = np.einsum("r,ri,rj,rk->ijk", hazards, e, s, s)
        self._linear = np.einsum("ijk,ij->k", self._moments, self._variance)

    def of_curve(self, z: Floats) -> Floats:
        """For a time, or P at it, where the fitted standard score of that time is z."""
        return self._along(_pairs(1.0, z))

    def of_steepness(self) -> float:
        """For u."""
        return -float(self._along(_pairs(0.0, 1.0)))

    def of_mean(self) -> float:
        """The mean's offset bends with the spread, which adds a term even without survivors."""
        spread, variance = self._spread, self._variance
        slope, bend = _derivatives(lambda w: self._kind.mean_offset(spread * w), 1.0)
        gradient = _pairs(1.0, slope / spread)
        size = gradient @ variance @ gradient
        unexplained = variance[1, 1] - (variance[1] @ gradient) ** 2 / size
        return float(self._along(gradient) + bend / spread * unexplained / np.sqrt(size))

    def _along(self, gradient: Floats) -> Floats:
        way = gradient / np.abs(gradient).max(axis=-1, keepdims=True)
        eta = way @ self._variance
        eta /= np.sqrt((eta * way).sum(axis=-1, keepdims=True))
        cubic = np.einsum("ijk,...i,...j,...k->...", self._moments, eta, eta, eta)
        return np.asarray(eta @ self._linear - cubic / 2)


def _pairs(first: Numbers, second: Numbers) -> Floats:
    return np.stack(np.broadcast_arrays(first, second), axis=-1)


def _derivatives(f: Callable[[Floats], Numbers], at: Numbers) -> tuple[Floats, Floats]:
    before, here, after = (np.asarray(f(np.asarray(at + way * _STEP))) for way in (-1, 0, 1))
    return (after - before) / (2 * _STEP), (after - 2 * here + before) / _STEP**2
