"""Branch and cut: the cheapest whole numbers of further tests for types that are tied together."""

import heapq
import math
from itertools import count

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.numerics.simplex import cheapest_point
from xlreliab.core.system.allocation.threats import Threats
from xlreliab.core.system.limits import Budget

_GAP = 1e-3  # a plan within this share of the least possible cost ends the search
_ROUNDING = 1e-9
_KNOWN_LOOKED_AT, _KNOWN_STARTS, _NEW_ROWS = 400, 24, 40
_CONFIRMATIONS = 5
_MOST_ROUNDS = 60
_SURE_FAILURE = 15.0


class Search:
    """A plan counts steps of `step` tests, on top of those `made`; `costs` are of one step."""

    def __init__(
        self,
        threats: Threats,
        total_hazard: float,
        made: Floats,
        step: float,
        costs: Floats,
        budget: Budget,
    ) -> None:
        self._threats, self._total_hazard, self._budget = threats, total_hazard, budget
        self._made, self._step, self._costs = made, step, costs / costs.max()
        types = len(made)
        self._unit = (
            total_hazard / threats.even / step
        )  # the programme's variables are near 1 in it
        self._known = np.zeros((types, 0))
        # The first rows are the lower and the upper limits of each variable.
        self._rows = np.vstack([np.eye(types), -np.eye(types)])
        self._least = np.zeros(2 * types)
        # Every threat has some type at the even hazard or worse, so this first plan is sound.
        self._even = np.ceil(np.maximum(self._unit * (1 - 1e-13) - made / step, 0))
        self.best, self._floor = self._even, math.inf if types == 1 else 0.0
        self._offered: list[Floats] = []

    @property
    def gap(self) -> float:
        """No plan is cheaper than `best` by more than this share."""
        return max(0.0, 1 - self._floor / self._cost(self.best)) if self.best.any() else 0.0

    def tests(self, plan: Floats) -> Floats:
        """All the tests of each type, once a plan is carried out."""
        return self._made + self._step * plan

    def run(self, allowance: float, least_cut: float) -> None:
        """Finds `best` with about so many operations.

        Needless tests of a type are dropped, if they are at least `least_cut` of its planned ones.
        """
        if self.gap <= _GAP:
            return
        stop = self._budget.left - allowance
        basis = self._relax(stop + allowance / 2)
        self._floor = max(self._floor, self._branch(basis, stop + allowance / 5))
        self._confirm()
        self._exchange(stop)
        self._trim(least_cut)

    def reject(self, hazards: Floats) -> None:
        """`best` proved too little against these hazards, so it is mended and never tried again."""
        threat, failed = self._threats.scaled(hazards[:, None]), self.best
        strength = float(self.tests(failed) @ threat[:, 0]) / self._total_hazard
        if strength > 1 - 2 * _ROUNDING:
            threat *= (1 - 2 * _ROUNDING) / strength
        self._add(threat)
        if (self.best == failed).all():
            self.best = np.maximum(self._even, failed + 1)
        self._confirm()

    def _cost(self, plan: Floats) -> float:
        return float(self._costs @ plan)

    def _scaled_up(self, tests: Floats, strength: float) -> Floats:
        plan = (tests / strength - self._made) / self._step
        return np.asarray(np.ceil(np.maximum(plan * (1 - 1e-13), 0)))

    def _strength(self, plan: Floats) -> float:
        """The share of the needed tests that a plan has, against the threats known so far."""
        return float((self.tests(plan) @ self._known).min(initial=math.inf)) / self._total_hazard

    def _try(self, plan: Floats, spread: float = 0.0, hasty: bool = False) -> float:
        """A plan's strength, after a search for new threats that leaves their rows.

        With `spread`, the plans that differ by so much in one type leave their rows too. A `hasty`
        search only tells whether the strength is under 1.
        """
        tests, types = self.tests(plan), len(plan)
        known = self._known_starts(tests)
        starts = np.hstack([self._threats.cuts, known])
        columns = np.repeat(tests[:, None], starts.shape[1], axis=1)
        if spread and known.size:
            moves = np.diag(np.maximum(spread * tests, self._step))
            beside = np.maximum(tests[:, None] + np.hstack([moves, -moves]), 0)
            columns = np.hstack([columns, beside])
            starts = np.hstack([starts, np.repeat(known[:, :1], 2 * types, axis=1)])
        expected = 1.0 if hasty or not known.size else self._strength(plan) or 1.0
        found = self._threats.nearest(columns, starts, expected * self._total_hazard, hasty)
        found = found[:, np.isfinite(found).all(axis=0)]
        self._add(found[:, np.argsort(tests @ found)[: _NEW_ROWS + 2 * types]])
        strength = self._strength(plan)
        if strength > 1 - _ROUNDING:
            self._offer(np.ceil(plan))
        if 1e-6 < strength < math.inf and not hasty:
            self._offer(self._scaled_up(tests, strength))
        return strength

    def _known_starts(self, tests: Floats) -> Floats:
        """The worst known threat to these tests for each set of types that fail in it."""
        known = self._known[:, np.argsort(tests @ self._known)[:_KNOWN_LOOKED_AT]]
        shares = tests[:, None] * np.expm1(known.clip(max=_SURE_FAILURE)) + 1e-300
        _, first = np.unique(known > 1e-3 * known.max(axis=0), axis=1, return_index=True)
        return np.asarray(shares[:, np.sort(first)[:_KNOWN_STARTS]])

    def _offer(self, plan: Floats) -> None:
        self._offered.append(plan)
        if self._cost(plan) < self._cost(self.best):
            self.best = plan

    def _mend(self) -> None:
        """If a new threat defeats `best`, the cheapest mended earlier offer takes its place."""
        if self._strength(self.best) > 1 - _ROUNDING:
            return
        plans = [self._even]
        for plan in (self.best, *self._offered):
            if (strength := self._strength(plan)) > 1 - _ROUNDING:
                plans.append(plan)
            elif strength > 1e-6:
                plans.append(self._scaled_up(self.tests(plan), strength))
        self.best = min(plans, key=self._cost)

    def _confirm(self) -> None:
        """`best` may have been made by scaling, and so not yet have been tried itself."""
        for _ in range(_CONFIRMATIONS):
            tried = self.best
            self._try(tried)
            if (self.best == tried).all():
                break

    def _add(self, threats: Floats) -> None:
        _, first = np.unique(np.log(threats + 1e-300).clip(-60).round(9), axis=1, return_index=True)
        threats = threats[:, first]
        self._known = np.hstack([self._known, threats])
        left = 1 - self._made @ threats / self._total_hazard
        # One step cannot do more than meet the row, which tightens it for fractions of a step.
        rows = np.minimum(threats.T * self._step / self._total_hazard, left[:, None])[
            left > _ROUNDING
        ]
        self._rows = np.vstack([self._rows, rows * self._unit])
        self._least = np.append(self._least, left[left > _ROUNDING])
        self._mend()

    def _solve(self, low: Floats, high: Floats, basis: Ints) -> tuple[Floats | None, Ints]:
        self._least[: 2 * len(low)] = np.append(low, -high) / self._unit
        point, basis, pivots = cheapest_point(self._costs, self._rows, self._least, basis)
        self._budget.spend(40_000 + pivots * (40_000 + self._rows.size + 50 * len(low) ** 2))
        return None if point is None else (point * self._unit).clip(low, high), basis

    def _limits(self) -> tuple[Floats, Floats]:
        return np.zeros(len(self._made)), np.full(len(self._made), math.inf)

    def _relax(self, stop: float) -> Ints:
        """Gathers the rows around the cheapest plan in fractions of a step."""
        basis, centre, centre_cost = np.arange(len(self._made)), self._even, math.inf
        plan, spread = centre, 0.5
        for _ in range(_MOST_ROUNDS):
            strength = self._try(plan, spread)
            enough = np.maximum(self.tests(plan) / strength - self._made, 0) / self._step
            if self._cost(enough) < centre_cost:
                centre, centre_cost = enough, self._cost(enough)
            point, found = self._solve(*self._limits(), basis)
            if point is None:
                break
            basis, gap = found, 1 - self._cost(point) / max(centre_cost, 1e-300)
            if gap < _GAP / 4 or not centre_cost or self._budget.left < stop:
                break
            # The programme's own answer leaps about; half-way to a sound plan is steadier.
            plan, spread = (point + centre) / 2, min(0.5, 2 * math.sqrt(gap))
        return basis

    def _branch(self, basis: Ints, stop: float) -> float:
        """Dives from the cheapest open branch, again and again. Gives a floor under every plan."""
        order = count()
        waiting = [(0.0, next(order), *self._limits(), basis)]
        closed = math.inf
        while waiting and self._budget.left > stop:
            floor, _, low, high, basis = heapq.heappop(waiting)
            while floor < self._cost(self.best) * (1 - _GAP) and self._budget.left > stop:
                point, basis = self._solve(low, high, basis)
                floor = math.inf if point is None else self._cost(point)
                if point is None or floor >= self._cost(self.best) * (1 - _GAP):
                    break
                whole = np.ceil(point - 1e-6 - _ROUNDING / 10 * point)
                if self._cost(whole) <= floor * (1 + _GAP / 4):
                    if self._try(whole, 0.02, hasty=True) > 1 - _ROUNDING:
                        break
                    continue
                at = int((self._costs * (whole - point)).argmax())
                below, above = high.copy(), low.copy()
                below[at], above[at] = whole[at] - 1, whole[at]
                near, far = (above, high), (low, below)
                if whole[at] - point[at] > 0.5:
                    near, far = far, near
                heapq.heappush(waiting, (floor, next(order), *far, basis))
                low, high = near
            closed = min(closed, floor)
        return min([closed, *(branch[0] for branch in waiting[:1])])

    def _slack(self) -> tuple[Floats, Floats]:
        """The threats' rows for one step of each type, and what `best` has to spare in each."""
        limits = 2 * len(self._made)
        rows = self._rows[limits:] / self._unit
        return rows, rows @ self.best - self._least[limits:] + _ROUNDING / 2

    def _exchange(self, stop: float) -> None:
        """Where branching was cut short, swaps a few tests of one type for those of another."""
        while self.gap > _GAP and self._budget.left > stop:
            (rows, slack), plans = self._slack(), []
            for at in np.flatnonzero(self.best):
                for fewer in np.unique(np.minimum([1, 2, 3, math.inf], self.best[at])):
                    lacking = fewer * rows[:, at] - slack
                    short = lacking > 0
                    more = np.ceil((lacking[short, None] / rows[short]).max(axis=0, initial=0))
                    more[at] = math.inf
                    plan, other = self.best.copy(), (more * self._costs).argmin()
                    plan[[at, other]] += -fewer, more[other]
                    plans.append(plan)
            self._budget.spend(len(plans) * (30_000 + rows.size))
            plan = min(plans, key=self._cost)
            if not self._cost(plan) < self._cost(self.best) * (1 - _GAP / 10):
                break
            self._try(plan, hasty=True)

    def _trim(self, least_cut: float) -> None:
        """Drops the tests that prove nothing, however little they cost."""
        for at in np.argsort(-self._costs, kind="stable"):
            for _ in range(_MOST_ROUNDS // 4):
                (rows, slack), plan = self._slack(), self.best.copy()
                spare = (slack / rows[:, at])[rows[:, at] > 0].min(initial=plan[at])
                if not spare >= max(1, least_cut * plan[at]):
                    break
                plan[at] -= math.floor(spare)
                if self._try(plan, hasty=True) > 1 - _ROUNDING:
                    self.best = plan
                    break
