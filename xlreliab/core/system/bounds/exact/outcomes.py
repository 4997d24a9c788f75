"""The outcomes of the tests that rank at least as well as the one seen, and their probability.

An outcome ranks by the system's P when each type has the hazard of its class of failures. That
falls with every failure, and knows nothing of names or of the order of types.

The types are split in two parts, and each part's outcomes are listed as a tree with a level for
each type. An outcome of the first part counts along with so many of the best of the second.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.system.bounds.exact.curve import Curve
from xlreliab.core.system.bounds.exact.trials import Classes
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.structure.blocks import Block, type_names

TIE = 1e-9  # ranks this close, as ln(Q/P), are equal: rounding cannot then tell them apart
_CELLS_AT_ONCE = 100_000
_CELL_OPERATIONS, _TYPE_OPERATIONS = 20, 60_000


class TooManyOutcomesError(Exception):
    """The trees would have more branches than were allowed."""


class _Level(NamedTuple):
    row: int  # of its type
    parents: Ints
    classes: Ints
    starts: Ints  # of each parent's run of branches


class _Tree(NamedTuple):
    levels: list[_Level]
    leaves: Ints  # their classes, a row for each type; 0 for the types of the other part


@dataclass(frozen=True)
class Ranking:
    """`time` is when P is taken, in mission times."""

    curve: Curve
    types: Sequence[Classes]
    time: float = 1.0

    def classes(self, failed: Floats) -> Ints:
        """The class of each number of failures; a row for each type."""
        return np.array([t.of(d) for t, d in zip(self.types, failed, strict=True)])

    def failures(self, classes: Ints) -> Floats:
        """The most failures in each of these classes."""
        return np.array([t.tops[c] for t, c in zip(self.types, classes, strict=True)])

    def hazards(self, classes: Ints) -> Floats:
        """The hazards by which these classes rank."""
        return np.array([t.hazards[c] for t, c in zip(self.types, classes, strict=True)])

    def of(self, classes: Ints) -> Chance:
        """The P that ranks each outcome, given as a column of classes."""
        return self.curve.chance(self.hazards(classes) * self.time)


class Outcomes:
    """All that rank no worse than `seen`. With no failures it stands alone, whatever ties."""

    def __init__(self, ranking: Ranking, seen: Ints, most_branches: int) -> None:
        self._ranking, self._room, count = ranking, most_branches, len(seen)
        self.rank = ranking.of(seen[:, None])
        self._worst = self.rank.log_odds + TIE if seen.any() else np.array([-np.inf])
        self.widths = np.array([len(t.tops) for t in ranking.types])
        self.widths = self._run_lengths(np.zeros((count, count), int), np.arange(count))
        first, second = _parts(ranking.curve, self.widths)
        self._first, self._second = self._tree(first), self._tree(second)
        self._order, self._partners = self._pairing(second)
        self._by_partners = np.argsort(-self._partners, kind="stable")
        places = np.arange(len(self._order))
        self._takers = np.searchsorted(-self._partners[self._by_partners], -places)
        self.branches = most_branches - self._room

    def chance(self, hazards: Floats) -> tuple[Floats, Floats]:
        """The probability of these outcomes at each point, and its slopes by each hazard."""
        points, cells = hazards.shape[1], self.branches + 3 * int(self.widths.sum())
        batches = np.array_split(hazards, min(points, points * cells // _CELLS_AT_ONCE + 1), axis=1)
        work = _CELL_OPERATIONS * cells * points + _TYPE_OPERATIONS * len(hazards) * len(batches)
        self._ranking.curve.budget.spend(work)
        chances, slopes = zip(*map(self._chance, batches), strict=True)
        return np.concatenate(chances), np.hstack(slopes)

    def count(self) -> float:
        """How many there are; infinite if a test by time may have any number of failures."""
        sizes = [np.diff(t.tops, prepend=-1)[None] for t in self._ranking.types]
        first, second = (_down(tree, sizes)[-1][0] for tree in (self._first, self._second))
        return float(first @ second[self._order].cumsum()[self._partners - 1])

    def last_counted(self) -> Ints:
        """For each outcome of the first part, the worst whole outcome that begins with it."""
        return self._first.leaves + self._second.leaves[:, self._order[self._partners - 1]]

    def edge(self) -> Ints:
        """Outcomes that could hardly be worse and still count."""
        last_takers = self._by_partners[np.maximum(self._takers - 1, 0)]
        others = self._second.leaves[:, self._order] + self._first.leaves[:, last_takers]
        return np.hstack([self.last_counted(), others])

    def listed(self) -> Ints:
        """Each of them, as a column of classes, the best first."""
        owners, places, _ = _runs(self._partners)
        classes = self._first.leaves[:, owners] + self._second.leaves[:, self._order[places]]
        return classes[:, np.argsort(self._ranking.of(classes).log_odds.round(10), kind="stable")]

    def _chance(self, hazards: Floats) -> tuple[Floats, Floats]:
        types = zip(self._ranking.types, hazards, self.widths.tolist(), strict=True)
        chances, rises = zip(*(t.chances(x, width) for t, x, width in types), strict=True)
        first, second = _down(self._first, chances), _down(self._second, chances)
        with_first = second[-1].take(self._order, 1).cumsum(axis=1).take(self._partners - 1, 1)
        taken = first[-1].take(self._by_partners, 1).cumsum(axis=1)
        with_second = np.empty_like(second[-1])
        with_second[:, self._order] = taken.take(self._takers - 1, 1) * (self._takers > 0)
        slopes = np.empty(hazards.shape)
        for tree, above, below in (
            (self._second, second, with_second),
            (self._first, first, with_first),
        ):
            for level, reach in zip(tree.levels[::-1], above[-2::-1], strict=True):
                gains = rises[level.row].take(level.classes, 1) * below
                slopes[level.row] = np.einsum("ij,ij->i", reach.take(level.parents, 1), gains)
                below *= chances[level.row].take(level.classes, 1)
                below = np.add.reduceat(below, level.starts, axis=1)
        return below[:, 0], slopes

    def _run_lengths(self, outcomes: Ints, rows: Ints) -> Ints:
        """How many classes of the type in `rows` keep each of these outcomes counted."""
        good, bad = np.zeros(len(rows), int), self.widths[rows]
        while len(on := np.flatnonzero(bad - good > 1)):
            # Most runs are short, so the trials double before they halve.
            middle = np.minimum((good[on] + bad[on]) // 2, 2 * good[on] + 1)
            trials = outcomes[:, on]
            trials[rows[on], np.arange(len(on))] = middle
            counted = self._ranking.of(trials).log_odds <= self._worst
            good[on[counted]], bad[on[~counted]] = middle[counted], middle[~counted]
        return good + 1

    def _tree(self, rows: Sequence[int]) -> _Tree:
        levels, leaves = [], np.zeros((len(self.widths), 1), np.int16)
        for row in rows:
            lengths = self._run_lengths(leaves, np.full(leaves.shape[1], row))
            self._room -= int(lengths.sum())
            if self._room < 0:
                raise TooManyOutcomesError
            levels.append(_Level(row, *_runs(lengths)))
            leaves = leaves[:, levels[-1].parents]
            leaves[row] = levels[-1].classes
        return _Tree(levels, leaves)

    def _pairing(self, second: Sequence[int]) -> tuple[Ints, Ints]:
        """The second part's outcomes from the best, and how many go with each of the first's."""
        leaves, node = self._first.leaves, self._ranking.curve.node
        if len(second) == 1:
            lengths = self._run_lengths(leaves, np.full(leaves.shape[1], second[0]))
            return np.arange(self.widths[second[0]]), lengths

        def risk(system: Chance) -> Floats:
            """It is a sum over the parts."""
            in_series = isinstance(node, Block) and node.kind == "series"
            return -system.log_p if in_series else system.log_q

        own, others = (risk(self._ranking.of(tree.leaves)) for tree in (self._first, self._second))
        order = np.argsort(others, kind="stable")
        left = risk(Chance.of_log_odds(self._worst)) - own + others[0]
        return order, np.searchsorted(others[order], left, side="right").clip(1)


def _runs(lengths: Ints) -> tuple[Ints, Ints, Ints]:
    """For runs laid end to end: each member's run, its place in it, and where each run starts."""
    starts = lengths.cumsum() - lengths
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) - starts[owners], starts


def _down(tree: _Tree, by_class: Sequence[Floats]) -> list[Floats]:
    """The product along the way to each branch, level by level from the root."""
    products = [np.ones((len(by_class[0]), 1))]
    for level in tree.levels:
        own = by_class[level.row].take(level.classes, 1)
        products.append(products[-1].take(level.parents, 1) * own)
    return products


def _parts(curve: Curve, widths: Ints) -> tuple[list[int], list[int]]:
    """Two halves that share no type, where the system is a series or a parallel of such.

    Otherwise the second part is the one type with the most classes.
    """
    node, groups = curve.node, list[set[int]]()
    if isinstance(node, Block) and node.kind in ("series", "parallel"):
        for part, _ in node.parts:
            rows = {curve.names.index(name) for name in type_names(part)}
            linked = [group for group in groups if group & rows]
            groups = [group for group in groups if not group & rows] + [rows.union(*linked)]

    def bulk(rows: set[int]) -> float:
        return float(np.log(np.sort(widths[list(rows)])).sum())

    def narrow_first(rows: set[int]) -> list[int]:
        return sorted(rows, key=lambda row: (widths[row], row))

    halves: list[set[int]] = [set(), set()]
    for group in sorted(groups, key=lambda rows: (-bulk(rows), min(rows))):
        min(halves, key=bulk).update(group)
    *others, widest = narrow_first(set(range(len(widths))))
    if not all(halves) or max(map(bulk, halves)) >= bulk(set(others)):
        return others, [widest]
    return narrow_first(halves[0]), narrow_first(halves[1])
