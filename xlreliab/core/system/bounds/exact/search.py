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
from xlreliab.core.system.bounds.exact.outcomes import Outcomes, Ranking
from xlreliab.core.system.bounds.exact.scaling import Sloped, scale_to_zero
from xlreliab.core.system.bounds.exact.trials import MOST_FAILURES
from xlreliab.core.system.structure.blocks import Unit, map_units
from xlreliab.core.system.structure.cuts import CutFinder

_MOST_CUTS = 100
_RIM_STARTS_FOR_A_TYPE = 12
_ROUNDS = ((5, 0.6), (8, 0.3), (14, 0.1))  # steps, and the share of the starts that take them
_ROOMY_BRANCHES = 8_000  # with more, fewer starts go on
_FEWEST_CLIMBERS, _MOST_POLISHED, _RIVAL = 8, 5, 0.02
_FIRST_STRIDE, _LONGEST_STRIDE, _FASTER, _SLOWER = 0.4, 2.5, 1.4, 0.45
_ROUGHLY, _CLOSELY = 0.02, 1e-12
# In expected failures: where a type starts when it is left out, how low it climbs, and nothing.
_LEFT_OUT, _FEW, _NONE = 3e-3, 1e-5, 1e-12
_ENDLESS = 1e12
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
        starts = self._starts()
        hazards, risks, ascent = self._on_edge(starts)
        strides = np.full(hazards.shape, _FIRST_STRIDE)
        crowding = min(1.0, math.sqrt(_ROOMY_BRANCHES / self._outcomes.branches))
        for steps, share in _ROUNDS:
            count = max(_FEWEST_CLIMBERS, round(share * crowding * starts.shape[1]))
            on = self._best_distinct(hazards, risks, count, apart=0.02)
            hazards, risks, ascent, strides = self._climb(
                hazards[:, on], risks[on], ascent[:, on], strides[:, on], steps
            )
        on = self._best_distinct(hazards, risks, _MOST_POLISHED, apart=0.05)
        rivals = hazards[:, on[risks[on] > risks.max() - _RIVAL]]
        ends = np.column_stack([*map(self._polished, rivals.T), rivals])
        ends = scale_to_zero(self._miss, ends, _CLOSELY)[0]
        worst = ends[:, np.nan_to_num(self._risk(ends)[0], nan=-np.inf).argmax()]
        return np.where(worst > 100 * _NONE * self._one_failure[:, 0], worst, 0.0)

    def _miss(self, hazards: Floats) -> tuple[Floats, Floats]:
        """It is 0 on the edge, and nearly straight in the logarithm of the hazards' scale."""
        chance, slopes = self._outcomes.chance(hazards)
        chance = chance.clip(1e-300, 1 - 1e-16)
        surprise = -np.log(chance)
        return np.log(surprise) - self._wanted, np.maximum(-slopes, 0) / (chance * surprise)

    def _on_edge(self, hazards: Floats) -> tuple[Floats, Floats, Floats]:
        """The points near the edge, the risk on it, and how each hazard's logarithm raises it."""
        hazards, misses, costs = scale_to_zero(self._miss, hazards, _ROUGHLY)
        risks, gains = self._risk(hazards)
        price = (gains * hazards).sum(axis=0) / (costs * hazards).sum(axis=0)
        ascent = np.nan_to_num((gains - price * costs) * hazards)
        return hazards, np.nan_to_num(risks - price * misses, nan=-np.inf, posinf=-np.inf), ascent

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

        highest = np.log1p(self._highest[:, 0] / unit)
        found = optimize.minimize(
            lambda y: negated(self._risk, y),
            np.minimum(np.log1p(start / unit), highest),
            jac=True,
            method="SLSQP",
            bounds=[(0.0, top) for top in highest],
            constraints={
                "type": "ineq",
                "fun": lambda y: negated(self._miss, y)[0],
                "jac": lambda y: negated(self._miss, y)[1],
            },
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
        node = map_units(curve.node, lambda unit: Unit(str(curve.names.index(unit.name)), unit.tag))
        cuts = CutFinder(self._one_failure[:, 0].tolist(), _MOST_CUTS, curve.budget).of(node)
        return [[cut.failed.get(row, 0) for row in range(len(curve.names))] for cut in cuts]

    def _rim(self, count: int) -> Floats:
        """Evenly spread outcomes, as many with failures of few types as of many."""
        edge = self._outcomes.edge()
        spread = np.count_nonzero(edge, axis=0)
        kinds = np.unique(spread)
        marks = np.arange(count // len(kinds)) * _GOLDEN % 1
        picked = [
            alike[(marks * len(alike)).astype(int)]
            for alike in (np.flatnonzero(spread == kind) for kind in kinds)
        ]
        classes = np.unique(edge[:, np.concatenate(picked)], axis=1)
        failures = np.minimum(self._ranking.failures(classes), MOST_FAILURES)
        return np.where(classes > 0, failures + 1, 0.0)
