"""The rows of an accelerated test, and its levels of stress."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlreliab.core.accelerated.relations import Relation, x_of
from xlreliab.core.arrays import Bools, Floats, Ints
from xlreliab.core.life.inspections import logged_sample
from xlreliab.core.life.sample import Sample

_SAME_STRESS = 1e-12  # of the largest: a formula such as 358.15 − 273.15 misses its 85


class Levels(NamedTuple):
    """The different stresses in rising order, a row for each. `rows` are the log's, by level."""

    stresses: Floats
    x: Floats
    units: Floats
    failures: Floats
    order: Ints
    starts: Ints

    def rows(self, level: int) -> Ints:
        """The log's rows at one level."""
        return self.order[self.starts[level] : self.starts[level + 1]]


@dataclass(frozen=True)
class StressLog:
    """Rows as `logged_sample` takes them, each with its stresses and their x."""

    relations: tuple[Relation, ...]
    stresses: Floats
    x: Floats
    times: Floats
    failed: Bools
    counts: Floats
    last_good: Floats | None
    entry: Floats | None

    def sample(self, x: Floats | None = None) -> Sample:
        """Without `x`, the rows are taken as tested at one stress."""
        return logged_sample(self.times, self.failed, self.counts, self.last_good, self.entry, x)

    def subset(self, rows: Ints | Bools) -> "StressLog":
        """Some of the rows."""
        stresses, x, times = (part[rows] for part in (self.stresses, self.x, self.times))
        failed, counts = self.failed[rows], self.counts[rows]
        ages = (None if age is None else age[rows] for age in (self.last_good, self.entry))
        return StressLog(self.relations, stresses, x, times, failed, counts, *ages)

    def moved(self, slopes: Floats, x: Floats) -> "StressLog":
        """With each time as it would have been at `x`, were these the slopes."""
        factors = np.exp(np.einsum("ij,j->i", x - self.x, slopes))
        last_good, entry = (
            None if a is None else a * factors for a in (self.last_good, self.entry)
        )
        return replace(self, times=self.times * factors, last_good=last_good, entry=entry)

    @cached_property
    def levels(self) -> Levels:
        """Stresses that differ only by rounding are one level."""
        step = _SAME_STRESS * np.abs(self.stresses).max(axis=0)
        keys = np.column_stack(
            [_ranks(column, gap) for column, gap in zip(self.stresses.T, step, strict=True)]
        )
        order = np.lexsort(keys.T[::-1])
        starts = np.flatnonzero(np.append(True, np.diff(keys[order], axis=0).any(axis=1)))
        units, failures = (
            np.add.reduceat(counts[order], starts)
            for counts in (self.counts, self.counts * self.failed)
        )
        first = order[starts]
        edges = np.append(starts, len(order))
        return Levels(self.stresses[first], self.x[first], units, failures, order, edges)

    def at_level(self, level: int) -> Sample:
        """The life data of one level."""
        return self.subset(self.levels.rows(level)).sample()


def stress_log(
    relations: tuple[Relation, ...],
    stresses: Floats,
    times: Floats,
    failed: Bools,
    counts: Floats | None = None,
    last_good: Floats | None = None,
    entry: Floats | None = None,
) -> StressLog:
    """Of rows that `logged_sample` has accepted; without those that have no unit."""
    counts = np.ones(len(times)) if counts is None else counts
    x = x_of(relations, stresses, "stresses")
    log = StressLog(relations, stresses, x, times, failed, counts, last_good, entry)
    return log if counts.all() else log.subset(counts > 0)


def _ranks(column: Floats, gap: float) -> Ints:
    values, places = np.unique(column, return_inverse=True)
    return np.asarray(np.append(0, np.cumsum(np.diff(values) > gap))[places])
