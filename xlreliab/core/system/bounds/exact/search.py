"""The worst case: the greatest risk among hazards at which the counted outcomes are likely enough.

It lies on the edge where their probability is 1 − confidence. The risk has many local maxima
there, so the search climbs from every type, pair of types and cut, and from outcomes on the rim
of those counted. Nothing in it is random.
"""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.system.bounds.exact.outcomes import Outcomes
from xlreliab.core.system.bounds.exact.ranking import Ranking
from xlreliab.core.system.bounds.exact.scaling import Sloped, scale_to_zero
from xlreliab.core.system.bounds.exact.trials import MOST_FAILURES
from xlreliab.core.system.structure.blocks import numbered
from xlreliab.core.system.structure.cuts import CutFinder

_MOST_CUTS = 100
_RIM_STARTS_FOR_A_TYPE = 12
_ROUNDS = ((5, 0.6), (8, 0.3), (14, 0.1))  # steps, and the share of the starts that take them
_LATER_ROUNDS = ((4, 0.5), (8, 0.1))
_LEVELS = (1e-4, 0.03, 0.1, 0.25, 0.5, 1.0)  # shares of the most failures that count
_MOST_MOVES, _GAIN, _NEAR = 5, 1e-9, 2e-3
_ROOMY_BRANCHES = 8_000  # with more, fewer starts go on
_FEWEST_CLIMBERS, _MOST_POLISHED, _RIVAL = 8, 5, 0.02
_FIRST_STRIDE, _LONGEST_STRIDE, _FASTER, _SLOWER = 0.4, 2.5, 1.4, 0.45
_ROUGHLY, _CLOSELY = 0.02, 1e-12
# In expected failures: where a type starts when it is left out, how low it climbs, and nothing.
_LEFT_OUT, _FEW, _NONE = 3e-3, 1e-5, 1e-12
_ENDLESS, _LEAST_CHANCE = 1e12, 1e-17
_GOLDEN = (math.sqrt(5) - 1) / 2


class Search:
    """`risk` rises with every hazard."""

    def __init__(
        self, ranking: Ranking, outcomes: Outcomes, risk: Sloped, confidence: float
    ) -> None:
        self._ranking, self._outcomes, self._risk = ranking, outcomes, risk
        stock = -math.log1p(-confidence)
        self._wanted = math.log(stock)
        sizes = np.array([[t.size] for t in ranking.types])
        self._one_failure = min(1.0, stock) / sizes
        self._highest = _ENDLESS * np.maximum(1.0, 1 / sizes)

    def worst_case(self) -> Floats:
        """The hazard of each type: 0 for one that is perfect."""
        worst, risk = self._best_from(self._starts(), _ROUNDS, -math.inf)
        for _ in range(_MOST_MOVES):
            moved, higher = self._best_from(self._around(worst), _LATER_ROUNDS, risk + _GAIN)
            if higher <= risk + _GAIN:
                break
            worst, risk = moved, higher
        return np.where(worst > 100 * _NONE * self._one_failure[:, 0], worst, 0.0)

    def _best_from(
        self, starts: Floats, rounds: Sequence[tuple[int, float]], to_beat: float
    ) -> tuple[Floats, float]:
        """The highest point that these starts lead to, and its risk."""
        hazards, risks, ascent = self._on_edge(starts)
        strides = np.full(hazards.shape, _FIRST_STRIDE)
        crowding = min(1.0, math.sqrt(_ROOMY_BRANCHES / self._outcomes.branches))
        for steps, share in rounds:
            count = max(_FEWEST_CLIMBERS, round(share * crowding * starts.shape[1]))
            on = self._best_distinct(hazards, risks, count, apart=0.02)
            hazards, risks, ascent, strides = self._climb(
                hazards[:, on], risks[on], ascent[:, on], strides[:, on], steps
            )
        on = self._best_distinct(hazards, risks, _MOST_POLISHED, apart=0.05)
        rivals = hazards[:, on[risks[on] >= max(risks.max() - _RIVAL, to_beat - _NEAR)]]
        if not rivals.size:
            return hazards[:, 0], -math.inf
        ends = np.column_stack([*map(self._polished, rivals.T), rivals])
        ends, misses, _ = scale_to_zero(self._miss, ends, _CLOSELY)
        risks = np.where(np.abs(misses) < _ROUGHLY, self._risk(ends)[0], -np.inf)
        return ends[:, np.nanargmax(risks)], float(np.nanmax(risks))

    def _around(self, hazards: Floats) -> Floats:
        """Each type in turn moved across its range. One of little weight has its own maxima."""
        most = np.minimum(self._ranking.failures(self._outcomes.widths - 1), MOST_FAILURES)
        levels = np.outer(most + 1, _LEVELS) * self._one_failure
        count = len(hazards)
        moved = np.repeat(hazards[:, None] + _FEW * self._one_failure, levels.size, axis=1)
        moved[np.repeat(np.arange(count), len(_LEVELS)), np.arange(levels.size)] = levels.ravel()
        return moved

    def _miss(self, hazards: Floats) -> tuple[Floats, Floats]:
        """It is 0 on the edge, and nearly straight in the logarithm of the hazards' scale."""
        chance, slopes = self._outcomes.chance(hazards)
        slopes *= (chance > _LEAST_CHANCE) & (chance < 1 - 1e-15)
        chance = chance.clip(_LEAST_CHANCE, 1 - 1e-16)
        surprise = -np.log(chance)
        return np.log(surprise) - self._wanted, np.maximum(-slopes, 0) / (chance * surprise)

    def _on_edge(self, hazards: Floats) -> tuple[Floats, Floats, Floats]:
        """The points near the edge, the risk on it, and how each hazard's logarithm raises it."""
        hazards, misses, costs = scale_to_zero(self._miss, hazards, _ROUGHLY)
        risks, gains = self._risk(hazards)
        price = (gains * hazards).sum(axis=0) / (costs * hazards).sum(axis=0)
        ascent = np.nan_to_num((gains - price * costs) * hazards)
        risks = np.where(np.abs(misses) <= _ROUGHLY, risks - price * misses, -np.inf)
        return hazards, np.nan_to_num(risks, nan=-np.inf, posinf=-np.inf), ascent

    def _climb(
        self, hazards: Floats, risks: Floats, ascent: Floats, strides: Floats, steps: int
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Each hazard has its own stride, which grows until the way up turns round (Rprop).

        That crosses the long flat ridges of the edge, where a step by the slope would crawl.
        """
        here, way = hazards, np.sign(ascent)
        for _ in range(steps):
            moved = (here * np.exp(way * strides)).clip(_FEW * self._one_failure, self._highest)
            here, reached, rise = self._on_edge(moved)
            turned, way = np.sign(rise) != way, np.sign(rise)
            strides = np.minimum(strides * np.where(turned, _SLOWER, _FASTER), _LONGEST_STRIDE)
            better = reached > risks
            hazards, ascent = np.where(better, here, hazards), np.where(better, rise, ascent)
            risks = np.maximum(reached, risks)
        return hazards, risks, ascent, strides

    def _best_distinct(self, hazards: Floats, risks: Floats, count: int, apart: float) -> Ints:
        places = np.log1p(np.minimum(hazards / self._one_failure, _ENDLESS / 1e4))
        left, kept = np.argsort(-risks, kind="stable"), list[int]()
        while len(left) and len(kept) < count:
            kept.append(left[0])
            left = left[np.abs(places[:, left] - places[:, left[:1]]).max(axis=0) > apart]
        return np.array(kept)

    def _polished(self, start: Floats) -> Floats:
        """A quasi-Newton finish, in variables that are straight near 0 and logarithmic far out."""
        from scipy import optimize

        unit = self._one_failure[:, 0]
        known: dict[tuple[Sloped, bytes], tuple[float, Floats]] = {}

        def negated(function: Sloped, y: Floats) -> tuple[float, Floats]:
            if (key := (function, y.tobytes())) not in known:
                hazards = unit * np.expm1(np.maximum(y, _NONE))
                values, slopes = function(hazards[:, None])
                known[key] = -float(values[0]), -slopes[:, 0] * (hazards + unit)
            return known[key]

        def loss(y: Floats) -> tuple[float, Floats]:
            return negated(self._risk, y)

        highest = np.log1p(self._highest[:, 0] / unit)
        found = optimize.minimize(
            loss,
            np.minimum(np.log1p(start / unit), highest),
            jac=True,
            method="SLSQP",
            bounds=[(0.0, top) for top in highest],
            constraints=optimize.NonlinearConstraint(
                lambda y: [negated(self._miss, y)[0]],
                0.0,
                np.inf,
                lambda y: negated(self._miss, y)[1][None],
            ),
            options={"ftol": 1e-12, "maxiter": 80},
        )
        end: Floats = unit * np.expm1(np.maximum(found.x, _NONE))
        return end if np.isfinite(end).all() else start

    def _starts(self) -> Floats:
        count = len(self._one_failure)
        sets = [*combinations(range(count), 1), *combinations(range(count), 2), range(count)]
        shares = [np.isin(range(count), rows) for rows in sets] + self._cuts()
        failures = np.unique(np.array(shares, float), axis=0).T
        failures *= (1 + np.median(self._outcomes.widths)) / failures.sum(axis=0)
        failures = np.hstack([failures, self._rim(_RIM_STARTS_FOR_A_TYPE * count)])
        return np.asarray((failures + _LEFT_OUT) * self._one_failure)

    def _cuts(self) -> list[Sequence[int]]:
        curve = self._ranking.curve
        node = numbered(curve.node, curve.names)
        cuts = CutFinder(self._one_failure[:, 0].tolist(), _MOST_CUTS, curve.budget).of(node)
        return [[cut.failed.get(row, 0) for row in range(len(curve.names))] for cut in cuts]

    def _rim(self, count: int) -> Floats:
        """Evenly spread outcomes, as many with failures of few types as of many.

        Where an outcome counts though a type failed every test, the worst case may have its p = 0.
        """
        edge = self._outcomes.edge()
        failures = np.minimum(self._ranking.failures(edge), MOST_FAILURES) + (edge > 0)
        spread = _spread(np.count_nonzero(edge, axis=0), count)
        dead = np.isinf(self._ranking.hazards(edge))
        with_dead = np.flatnonzero(dead.any(axis=0))
        kinds = 2 ** np.arange(len(edge)) @ dead[:, with_dead]
        picked = with_dead[_spread(kinds, count)]
        endless = np.where(
            dead[:, picked], self._highest / 1e3 / self._one_failure, failures[:, picked]
        )
        return np.unique(np.hstack([failures[:, spread], endless]), axis=1)


def _spread(kinds: Ints, count: int) -> Ints:
    """About `count` places, shared equally among the kinds and spread evenly within each."""
    order = np.argsort(kinds, kind="stable")
    _, first, sizes = np.unique(kinds[order], return_index=True, return_counts=True)
    if not len(first):
        return order
    turns = np.arange(count)
    kind = turns % len(first) if count >= len(first) else turns * len(first) // count
    return np.unique(order[first[kind] + (turns * _GOLDEN % 1 * sizes[kind]).astype(int)])
