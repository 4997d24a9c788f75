"""The exact bound over all likely outcomes of planned tests, from a few of them.

The bound falls with the rank, so a bisection finds the outcomes at which it is too high.
"""

from bisect import bisect_left

import numpy as np
from scipy import special

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.system.bounds.exact.bound import check_size, exact_bound
from xlreliab.core.system.bounds.exact.curve import Curve
from xlreliab.core.system.bounds.exact.ranking import Ranking
from xlreliab.core.system.bounds.exact.trials import Classes, Trial
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.structure.blocks import Node, type_names

# Of each bound's listing: the coverage takes a dozen bounds, and the mean twice as many.
_COVERAGE_BRANCHES, _MEAN_BRANCHES = 12_000, 4_000
_MEAN_LEVELS = (np.arange(24) + 0.5) / 24


class RankedBounds:
    """`failed` has a column for each outcome, and `weights` their probabilities."""

    def __init__(
        self,
        node: Node,
        sizes: Floats,
        timed: Bools,
        failed: Floats,
        weights: Floats,
        confidence: float,
    ) -> None:
        self._node, self._confidence = node, confidence
        self._tests = list(zip(sizes.tolist(), timed.tolist(), strict=True))
        check_size(self._trials(failed.max(axis=1)))
        curve = Curve(node, type_names(node), Budget())
        ranking = Ranking(curve, [Classes(*test) for test in self._tests])
        ranks = np.where(failed.any(axis=0), ranking.of(ranking.classes(failed)).log_odds, -np.inf)
        self._ranks, first, alike = np.unique(ranks.round(11), True, True)
        self._failed, self._weights = failed[:, first], np.bincount(alike, weights)
        self._above = np.append(0.0, self._weights.cumsum())  # the chance of a better rank

    def chance_under(self, log_odds: float) -> float:
        """The chance that the bound's ln(Q/P) comes out under this."""

        def reaches(place: int) -> bool:
            return self._log_odds(place, _COVERAGE_BRANCHES) >= log_odds

        places = range(len(self._ranks))
        # The method promises this place; it is tried first, since later ones cost the most.
        promised = min(int(np.searchsorted(self._above, 1 - self._confidence)), places[-1])
        low, high = (0, promised) if reaches(promised) else (promised + 1, len(places))
        return min(1.0, float(self._above[bisect_left(places, True, low, high, key=reaches)]))

    @np.errstate(all="ignore")
    def mean(self) -> float:
        """The mean bound on P, interpolated by rank between outcomes spread by probability."""
        places = np.unique(np.searchsorted(self._above, _MEAN_LEVELS) - 1)
        if len(self._ranks) <= len(_MEAN_LEVELS):
            places = np.arange(len(self._ranks))
        bounds = special.expit([-self._log_odds(at, _MEAN_BRANCHES) for at in places.tolist()])
        ranks = special.expit(self._ranks)
        last = [(1.0, 0.0)] * bool(ranks[places[-1]] < 1)  # a rank of P = 0 has the bound 0
        known = np.array([*zip(ranks[places], bounds, strict=True), *last])
        return float(self._weights @ np.interp(ranks, *known.T))

    def _trials(self, failed: Floats) -> tuple[Trial, ...]:
        counts = zip(self._tests, failed.tolist(), strict=True)
        return tuple(Trial(size, d, timed) for (size, timed), d in counts)

    def _log_odds(self, place: int, most_branches: int) -> float:
        trials = self._trials(self._failed[:, place])
        bound = exact_bound(self._node, trials, self._confidence, most_branches=most_branches)
        return float(bound.lower.log_odds[0])
