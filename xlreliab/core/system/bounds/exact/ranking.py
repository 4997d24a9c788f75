"""The order of the tests' outcomes, and listing those that rank at least as well as the one seen.

An outcome ranks by the system's P when each type has the hazard of its class of failures. That
falls with every failure, and knows nothing of names or of the order of types.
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


class TooManyOutcomesError(Exception):
    """The trees would have more branches than were allowed."""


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

    def subsystems(self) -> list[set[int]]:
        """The types of each part that shares none, if the system is a series or a parallel."""
        node, groups = self.curve.node, list[set[int]]()
        if isinstance(node, Block) and node.kind in ("series", "parallel"):
            for part, _ in node.parts:
                rows = {self.curve.names.index(name) for name in type_names(part)}
                linked = [group for group in groups if group & rows]
                groups = [group for group in groups if not group & rows] + [rows.union(*linked)]
        return sorted(groups, key=min)

    def additive(self, system: Chance) -> Floats:
        """−ln P of a series, or ln Q of a parallel: a sum over the subsystems."""
        node = self.curve.node
        return -system.log_p if isinstance(node, Block) and node.kind == "series" else system.log_q


class _Level(NamedTuple):
    row: int  # of its type
    parents: Ints
    classes: Ints
    starts: Ints  # of each parent's run of branches


class Tree(NamedTuple):
    """The outcomes of some of the types, with a level for each. Points run down the rows."""

    levels: list[_Level]
    leaves: Ints  # their classes, a row for each type; 0 for the other types

    def down(self, by_class: Sequence[Floats]) -> list[Floats]:
        """The product along the way to each branch, level by level from the root."""
        products = [np.ones((len(by_class[0]), 1))]
        for level in self.levels:
            own = by_class[level.row].take(level.classes, 1)
            products.append(products[-1].take(level.parents, 1) * own)
        return products

    def up(
        self,
        above: Sequence[Floats],
        below: Floats,
        by_class: tuple[Sequence[Floats], Sequence[Floats]],
        slopes: Floats,
    ) -> Floats:
        """The mean of `below` over the leaves; its slopes go into these types' rows of `slopes`.

        `by_class` has the classes' chances and their slopes, and `above` is `down` of the chances.
        """
        chances, rises = by_class
        for level, reach in zip(self.levels[::-1], above[-2::-1], strict=True):
            gains = rises[level.row].take(level.classes, 1) * below
            slopes[level.row] = np.einsum("ij,ij->i", reach.take(level.parents, 1), gains)
            below = below * chances[level.row].take(level.classes, 1)
            below = np.add.reduceat(below, level.starts, axis=1)
        return below[:, 0]


class Lister:
    """Lists what ranks no worse than `seen`. With no failures that stands alone, whatever ties."""

    def __init__(self, ranking: Ranking, seen: Ints, most_branches: int) -> None:
        self.ranking, self.branches, self._most = ranking, 0, most_branches
        self.rank, count = ranking.of(seen[:, None]), len(seen)
        self.worst = self.rank.log_odds + TIE if seen.any() else np.array([-np.inf])
        self.widths = np.array([len(t.tops) for t in ranking.types])
        self.widths = self.run_lengths(np.zeros((count, count), int), np.arange(count))

    def run_lengths(self, outcomes: Ints, rows: Ints) -> Ints:
        """How many classes of the type in `rows` keep each of these outcomes counted."""
        good, bad = np.zeros(len(rows), int), self.widths[rows]
        while len(on := np.flatnonzero(bad - good > 1)):
            # Most runs are short, so the trials double before they halve.
            middle = np.minimum((good[on] + bad[on]) // 2, 2 * good[on] + 1)
            trials = outcomes[:, on]
            trials[rows[on], np.arange(len(on))] = middle
            counted = self.ranking.of(trials).log_odds <= self.worst
            good[on[counted]], bad[on[~counted]] = middle[counted], middle[~counted]
        return good + 1

    def tree(self, rows: set[int]) -> Tree:
        """The counted outcomes in which only these types fail."""
        levels, leaves = [], np.zeros((len(self.widths), 1), np.int64)
        for row in self.narrow_first(rows):
            lengths = self.run_lengths(leaves, np.full(leaves.shape[1], row))
            self.spend(int(lengths.sum()))
            levels.append(_Level(row, *runs(lengths)))
            leaves = leaves[:, levels[-1].parents]
            leaves[row] = levels[-1].classes
        return Tree(levels, leaves)

    def narrow_first(self, rows: set[int]) -> list[int]:
        """The order of the types that gives a tree the fewest branches."""
        return sorted(rows, key=lambda row: (self.widths[row], row))

    def spend(self, branches: int) -> None:
        """Give up once there are too many."""
        self.branches += branches
        if self.branches > self._most:
            raise TooManyOutcomesError


def runs(lengths: Ints) -> tuple[Ints, Ints, Ints]:
    """For runs laid end to end: each member's run, its place in it, and where each run starts."""
    starts = lengths.cumsum() - lengths
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) - starts[owners], starts
