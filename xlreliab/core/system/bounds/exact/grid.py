"""Outcomes that are too many to list whole, in a series or a parallel of several subsystems.

The rank is then a sum over the subsystems. What each adds to it is rounded down to a grid, and the
sum's distribution is a convolution. That counts every outcome that ranks as well as the one seen,
and a few more, so the bound stays safe. Each grid is a part of the finer ones, so a worse outcome
never counts fewer. The constants define released results, and must never change.
"""

import math
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.system.bounds.exact.outcomes import Outcomes
from xlreliab.core.system.bounds.exact.ranking import Lister
from xlreliab.core.system.chance import Chance

Complexes = NDArray[np.complex128]

FEWEST_SUBSYSTEMS = 3
MOST_LISTED_WHOLE = 5_000  # outcomes, counted by classes
FEWEST_STEPS = 128
LEAST_RISK = 1e-9  # 1 − confidence, under which the transform's rounding would show
_UNIT = math.pi / 4  # steps are this times a power of 2, so that no round rank lies on the grid
_NOISE, _LEAST_ROOM = 1e-14, 1e-300
_EDGE_POINTS, _EDGE_POWERS, _EDGE_DEPTH = 600, (1, 3, 9, 27), 0.2


class GriddedOutcomes(Outcomes):
    """Each subsystem's outcomes are a tree, and each leaf takes so many steps of the grid."""

    def __init__(self, lister: Lister) -> None:
        super().__init__(lister)
        ranking = lister.ranking
        self._trees = [lister.tree(rows) for rows in ranking.subsystems()]
        risks = [ranking.additive(ranking.of(tree.leaves)) for tree in self._trees]
        room = float(ranking.additive(Chance.of_log_odds(lister.worst))[0] - risks[0][0])
        room = max(room, _LEAST_ROOM)
        self.step = _UNIT * 2.0 ** math.floor(math.log2(room / _UNIT / FEWEST_STEPS))
        self._last = int(room / self.step)
        self._steps = [((r - r[0]) / self.step).clip(0, self._last).astype(int) for r in risks]
        self._length = 384 if self._last < 192 else 512  # of a transform that does not wrap round

    @property
    def branches(self) -> int:
        """A subsystem's transforms cost as much as so many branches."""
        return self._lister.branches + 2 * self._length * len(self._trees)

    def are_few(self) -> bool:
        """Whether to list them whole instead."""
        return self._total([np.ones((1, width)) for width in self.widths]) <= MOST_LISTED_WHOLE

    def edge(self) -> Ints:
        """The room shared out among the subsystems in many ways, from evenly to all for one."""
        turns = np.arange(1, _EDGE_POINTS + 1)
        irrationals = np.exp(1 + np.arange(2 * len(self._trees)) / 7)
        weights, depths = np.split(np.outer(irrationals, turns) % 1, 2)
        weights = weights ** np.resize(_EDGE_POWERS, _EDGE_POINTS)
        shares = self._last * weights / weights.sum(axis=0)
        outcomes = np.zeros((len(self.widths), _EDGE_POINTS), np.int64)
        for tree, steps, share, depth in zip(self._trees, self._steps, shares, depths, strict=True):
            order = np.argsort(steps, kind="stable")
            fitting = np.searchsorted(steps[order], np.ceil(share), side="right") - 1
            outcomes += tree.leaves[
                :, order[np.rint(fitting * (1 - _EDGE_DEPTH * depth)).astype(int)]
            ]
        return outcomes

    def _total(self, by_class: Sequence[Floats]) -> float:
        total = np.ones(1)
        for tree, steps in zip(self._trees, self._steps, strict=True):
            own = np.bincount(steps, tree.down(by_class)[-1][0])
            total = np.convolve(total, own)[: self._last + 1]
        return float(total.sum())

    def _chance(self, chances: Sequence[Floats], rises: Sequence[Floats]) -> tuple[Floats, Floats]:
        above = [tree.down(chances) for tree in self._trees]
        own = [
            self._spectrum(self._by_step(*pair)) for pair in zip(above, self._steps, strict=True)
        ]
        points, slopes = len(chances[0]), np.empty((len(chances), len(chances[0])))
        nothing, any_room = (
            np.ones((points, 1), complex),
            self._spectrum(np.ones((1, self._last + 1))),
        )
        before = accumulate(own[:-1], self._added, initial=nothing)
        after = list(accumulate(own[:0:-1], self._added, initial=any_room))[::-1]
        for tree, reach, steps, *others in zip(
            self._trees, above, self._steps, before, after, strict=True
        ):
            others_fit = np.fft.irfft(others[0] * others[1], self._length)
            total = tree.up(reach, others_fit.take(self._last - steps, 1), (chances, rises), slopes)
        return np.where(total > _NOISE, total, 0.0), slopes

    def _by_step(self, above: Sequence[Floats], steps: Ints) -> Floats:
        """The chance that a subsystem takes each number of steps."""
        points, width = len(above[-1]), self._last + 1
        places = (steps + width * np.arange(points)[:, None]).ravel()
        chances = np.bincount(places, above[-1].ravel(), points * width)
        return np.asarray(chances, float).reshape(points, width)

    def _spectrum(self, by_step: Floats) -> Complexes:
        return np.fft.rfft(by_step, self._length)

    def _added(self, first: Complexes, second: Complexes) -> Complexes:
        """The spectrum of the sum, without what is past the room."""
        return self._spectrum(np.fft.irfft(first * second, self._length)[:, : self._last + 1])
