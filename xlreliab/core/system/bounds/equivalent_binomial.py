"""The equivalent plan of a series chain (RD 50-476-84, §3; for exponential tests App. 9)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.system.bounds.evidence import Evidence
from xlreliab.core.system.chance import Chance, series_of
from xlreliab.core.system.structure.shapes import Chain


@dataclass(frozen=True)
class Chains:
    """Series chains laid end to end: each place has a type and a count."""

    types: Ints
    counts: Floats  # a column
    starts: Ints

    @classmethod
    def of(cls, chains: Sequence[Chain], row_of: Mapping[str, int]) -> "Chains":
        """From chains of names; `row_of` gives each name's row in the evidence."""
        return cls(
            np.array([row_of[name] for chain in chains for name, _ in chain]),
            np.array([[count] for chain in chains for _, count in chain], dtype=float),
            np.cumsum([0, *map(len, chains[:-1])]),
        )

    @classmethod
    def single(cls, counts: Floats) -> "Chains":
        """One chain of all the types."""
        return cls(np.arange(len(counts)), counts[:, None], np.array([0]))

    @property
    def owner(self) -> Ints:
        """The chain of each place."""
        return np.repeat(np.arange(len(self.starts)), np.diff(self.starts, append=len(self.types)))

    def weakest(self, size: Floats) -> Ints:
        """The place in each chain with the fewest tests for each unit."""
        return np.lexsort((size[self.types] / self.counts[:, 0], self.owner))[self.starts]


@dataclass(frozen=True)
class EquivalentPlans:
    """One row for each chain."""

    lower: Chance
    estimate: Chance
    size: Floats  # N of §3.3, or S/τ of App. 9
    failed: Floats  # D
    limiting: Ints  # the type that sets the size


def equivalent_plans(evidence: Evidence, chains: Chains, confidence: float) -> EquivalentPlans:
    """N, D and the bound of each chain (§3.3, §3.4)."""
    size = np.minimum.reduceat(evidence.size[chains.types] / chains.counts, chains.starts)
    estimate = series_of(evidence.estimates().at(chains.types), chains.counts, chains.starts)
    return EquivalentPlans(
        lower=evidence.bound_for(size, estimate, confidence),
        estimate=estimate,
        size=size,
        failed=evidence.failures_for(size, estimate),
        limiting=chains.types[chains.weakest(evidence.size[:, 0])],
    )
