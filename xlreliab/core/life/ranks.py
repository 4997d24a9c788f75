"""Ranks of failures, adjusted for survivors by Johnson's rule, and their plotting positions."""

from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.life.sample import Sample
from xlreliab.core.numerics.quantiles import beta_quantile


@dataclass(frozen=True)
class Ranks:
    """Failure rows in order of time. Each failure of a row adds `stride` to the rank `before`."""

    times: Floats
    counts: Floats
    before: Floats
    stride: Floats
    units: float

    def middles(self) -> Floats:
        """The middle rank of each row."""
        return self.before + self.stride * (self.counts + 1) / 2

    def points(self, most: int) -> tuple[Floats, Floats, Floats]:
        """Time, rank and weight of every failure; past `most` of them, of equal blocks of ranks."""
        block_limit = most if self.counts.sum() <= most else max(most // len(self.counts), 2)
        pieces = np.minimum(self.counts, block_limit).astype(np.int64)
        row = np.repeat(np.arange(len(pieces)), pieces)
        piece = np.arange(len(row)) - (np.cumsum(pieces) - pieces)[row]
        weight = (self.counts / pieces)[row]
        rank = self.before[row] + self.stride[row] * ((piece + 0.5) * weight + 0.5)
        return self.times[row], rank, weight


def at_risk(times: Floats, counts: Floats, sample: Sample) -> Floats:
    """Units still on test before each row of sorted failures. At a tie, failures come first."""
    survivors = sample.merged
    taken_off = np.concatenate([[0], np.cumsum(survivors.survived)])
    gone = taken_off[np.searchsorted(survivors.survived_to, times)]
    return np.asarray(sample.units - gone - (np.cumsum(counts) - counts))


def adjusted_ranks(sample: Sample) -> Ranks:
    """Johnson's ranks: a survivor shares its own among the later failures."""
    order = np.lexsort((sample.failed, sample.failed_at))
    times, counts = sample.failed_at[order], sample.failed[order]
    risk = at_risk(times, counts, sample)
    # The stride grows only when survivors leave; a product of ones keeps whole ranks whole.
    growth = (np.concatenate([[sample.units], (risk - counts)[:-1]]) + 1) / (risk + 1)
    stride = np.cumprod(growth)
    before = np.concatenate([[0], np.cumsum(stride * counts)[:-1]])
    return Ranks(times, counts, before, stride, sample.units)


def position(rank: Floats, units: float, rule: str = "benard") -> Floats:
    """The estimate of Q at a rank (lectures, topic 3.1)."""
    if rule == "exact":
        return beta_quantile(rank, units - rank + 1, 0.5)
    offset = {"benard": 0.3, "mean": 0.0, "hazen": 0.5}[rule]
    return (rank - offset) / (units + 1 - 2 * offset)
