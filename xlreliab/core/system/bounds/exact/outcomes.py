"""The outcomes that count towards the exact bound, and their probability."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.system.bounds.exact.ranking import Lister, runs
from xlreliab.core.system.chance import Chance

_CELLS_AT_ONCE = 100_000
_CELL_OPERATIONS, _TYPE_OPERATIONS = 20, 60_000


class Outcomes(ABC):
    """All that rank no worse than the one seen. `widths` is how many classes of each type occur."""

    def __init__(self, lister: Lister) -> None:
        self._lister, self._ranking = lister, lister.ranking
        self.rank, self.widths = lister.rank, lister.widths

    @property
    def branches(self) -> int:
        """The size of the listing, which the time of the search follows."""
        return self._lister.branches

    def chance(self, hazards: Floats) -> tuple[Floats, Floats]:
        """The probability of these outcomes at each point, and its slopes by each hazard."""
        points, cells = hazards.shape[1], self.branches + 3 * int(self.widths.sum())
        batches = np.array_split(hazards, min(points, points * cells // _CELLS_AT_ONCE + 1), axis=1)
        work = _CELL_OPERATIONS * cells * points + _TYPE_OPERATIONS * len(hazards) * len(batches)
        self._ranking.curve.budget.spend(work)
        chances, slopes = zip(*map(self._of_batch, batches), strict=True)
        return np.concatenate(chances), np.hstack(slopes)

    def count(self) -> float:
        """How many there are; infinite if a test by time may have any number of failures."""
        sizes = [np.diff(t.tops, prepend=-1)[None] for t in self._ranking.types]
        by_class = [size[:, :width] for size, width in zip(sizes, self.widths, strict=True)]
        return self._total(by_class) if all(np.isfinite(s).all() for s in by_class) else np.inf

    @abstractmethod
    def edge(self) -> Ints:
        """Outcomes that could hardly be worse and still count, as columns of classes."""

    @abstractmethod
    def _total(self, by_class: Sequence[Floats]) -> float:
        """The sum over the outcomes of the product of their classes' numbers."""

    @abstractmethod
    def _chance(self, chances: Sequence[Floats], rises: Sequence[Floats]) -> tuple[Floats, Floats]:
        """As `chance`, from the chance of each class and its slope."""

    def _of_batch(self, hazards: Floats) -> tuple[Floats, Floats]:
        types = zip(self._ranking.types, hazards, self.widths.tolist(), strict=True)
        return self._chance(*zip(*(t.chances(x, width) for t, x, width in types), strict=True))


class ListedOutcomes(Outcomes):
    """The types are split in two parts, and each part's outcomes are listed as a tree.

    An outcome of the first part counts along with so many of the best of the second.
    """

    def __init__(self, lister: Lister) -> None:
        super().__init__(lister)
        first, second = _parts(lister)
        self._first, self._second = lister.tree(first), lister.tree(second)
        self._order, self._partners = self._pairing(second)
        self._by_partners = np.argsort(-self._partners, kind="stable")
        places = np.arange(len(self._order))
        self._takers = np.searchsorted(-self._partners[self._by_partners], -places)

    def edge(self) -> Ints:
        """For each outcome of either part, the worst whole outcome that holds it."""
        first, second = self._first.leaves, self._second.leaves[:, self._order]
        last_takers = self._by_partners[np.maximum(self._takers - 1, 0)]
        return np.hstack([first + second[:, self._partners - 1], second + first[:, last_takers]])

    def listed(self) -> Ints:
        """Each of them, as a column of classes, the best first."""
        owners, places, _ = runs(self._partners)
        classes = self._first.leaves[:, owners] + self._second.leaves[:, self._order[places]]
        return classes[:, np.argsort(self._ranking.of(classes).log_odds.round(10), kind="stable")]

    def _total(self, by_class: Sequence[Floats]) -> float:
        first, second = (tree.down(by_class)[-1][0] for tree in (self._first, self._second))
        return float(first @ second[self._order].cumsum()[self._partners - 1])

    def _chance(self, chances: Sequence[Floats], rises: Sequence[Floats]) -> tuple[Floats, Floats]:
        first, second = self._first.down(chances), self._second.down(chances)
        with_first = second[-1].take(self._order, 1).cumsum(axis=1).take(self._partners - 1, 1)
        taken = first[-1].take(self._by_partners, 1).cumsum(axis=1)
        with_second = np.empty_like(second[-1])
        with_second[:, self._order] = taken.take(self._takers - 1, 1) * (self._takers > 0)
        slopes = np.empty((len(chances), len(taken)))
        self._second.up(second, with_second, (chances, rises), slopes)
        return self._first.up(first, with_first, (chances, rises), slopes), slopes

    def _pairing(self, second: set[int]) -> tuple[Ints, Ints]:
        """The second part's outcomes from the best, and how many go with each of the first's."""
        leaves, ranking = self._first.leaves, self._ranking
        if len(second) == 1:
            (row,) = second
            lengths = self._lister.run_lengths(leaves, np.full(leaves.shape[1], row))
            return np.arange(self.widths[row]), lengths
        own, others = (ranking.additive(ranking.of(t.leaves)) for t in (self._first, self._second))
        order = np.argsort(others, kind="stable")
        left = ranking.additive(Chance.of_log_odds(self._lister.worst)) - own + others[0]
        return order, np.searchsorted(others[order], left, side="right").clip(1)


def _parts(lister: Lister) -> tuple[set[int], set[int]]:
    """Two halves of the subsystems; or, if that is no better, the widest type and all the rest."""

    def bulk(rows: set[int]) -> float:
        return float(np.log(np.sort(lister.widths[list(rows)])).sum())

    first, second = set[int](), set[int]()
    for group in sorted(lister.ranking.subsystems(), key=lambda rows: -bulk(rows)):
        min(first, second, key=bulk).update(group)
    *others, widest = lister.narrow_first(set(range(len(lister.widths))))
    if not (first and second) or max(bulk(first), bulk(second)) >= bulk(set(others)):
        return set(others), {widest}
    return first, second
