"""The worst case of a structure that has no closed form.

P has a local minimum near each way in which the system can fail, so the search climbs from every
cut (a set of types whose failure stops the system), and from points spread between them.
"""

import math
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.network import Network, network_of
from xlreliab.core.system.structure import Node, Unit

MAX_CUTS = 2048
_FEWEST_CUTS = 16
_CELLS_FOR_CUTS = 400_000
_SPREAD_STARTS = 48
_ROUNDS = ((12, 96), (40, 8), (200, 3))  # steps, then how many points go on
_MOST_POLISHED_TYPES = 60
_SEED = 50476


@dataclass(frozen=True)
class Found:
    log_odds: float
    member: int
    hazards: Floats
    every_cut: bool


def search(node: Node, tests: Floats, stock: float, to_beat: float, budget: Budget) -> Found | None:
    """The types of `node` are named 0, 1, …; `tests` has a column for each member of this shape.

    None if no member can be worse than `to_beat`.
    """
    network = network_of(node)
    reach = stock / tests  # −ln p of a type that takes the whole stock
    budget.spend(network.operations(reach.shape[1]) + 20_000 * network.cells)
    members = np.flatnonzero(network.chance(Chance.of_log_p(-reach)).log_odds > to_beat)
    if not len(members):
        return None
    shares, every_cut = _starts(node, network, reach[:, members], budget)
    member = np.repeat(members, shares.shape[1])
    shares = np.tile(shares, len(members))
    for steps, going_on in _ROUNDS:
        shares, log_odds = _climb(network, shares, reach[:, member], steps, budget)
        best = _best_distinct(log_odds, going_on)
        shares, member, log_odds = shares[:, best], member[best], log_odds[best]
    for i in np.flatnonzero(log_odds > max(to_beat, log_odds[0]) - 0.1):
        polished, value = _polish(network, shares[:, i], reach[:, member[i]], budget)
        if value > log_odds[i]:
            shares[:, i], log_odds[i] = polished, value
    top = int(log_odds.argmax())
    hazards = shares[:, top] * reach[:, member[top]]
    return Found(float(log_odds[top]), int(member[top]), hazards, every_cut)


def _starts(node: Node, network: Network, reach: Floats, budget: Budget) -> tuple[Floats, bool]:
    types, members = reach.shape
    room = max(_FEWEST_CUTS, _CELLS_FOR_CUTS // (network.cells * members))
    cuts = _Cuts(np.log(reach).mean(axis=1).tolist(), min(MAX_CUTS, room), budget)
    found = cuts.of(node)
    on_cuts = np.zeros((types, len(found)))
    for column, cut in enumerate(found):
        on_cuts[list(cut), column] = 1.0
    count = min(_SPREAD_STARTS, room // 2)
    spread = np.random.default_rng(_SEED).exponential(size=(types, count))
    shares = np.hstack([on_cuts, np.ones((types, 1)), spread ** np.linspace(1, 4, count)])
    return shares / shares.sum(axis=0), cuts.complete


class _Cuts:
    """Past `most` cuts, those that fail most easily are kept."""

    def __init__(self, log_reach: list[float], most: int, budget: Budget) -> None:
        self._log_reach, self._most, self._budget = log_reach, most, budget
        self._unions_left = 400_000
        self.complete = True

    def of(self, node: Node) -> list[frozenset[int]]:
        if isinstance(node, Unit):
            return [frozenset([int(node.name)])]
        parts = [(self.of(part), copies) for part, copies in node.parts]
        if node.kind == "series":
            return self._trim({cut for cuts, _ in parts for cut in cuts})
        # The cuts that stop so many of the parts seen so far; copies fail by the same cut.
        stops, left = node.size - (node.need or 1) + 1, node.size
        stopping: dict[int, list[frozenset[int]]] = {0: [frozenset()]}
        for done, (cuts, copies) in enumerate(parts):
            left -= copies
            grown = {k: set(old) for k, old in stopping.items() if k + left >= stops}
            room = self._unions_left // (4 * (len(parts) - done) * len(stopping) * len(cuts))
            for k, old in stopping.items():
                if k < stops:
                    unions = self._unions(old, cuts, max(room, 2))
                    grown.setdefault(min(stops, k + copies), set()).update(unions)
            stopping = {k: self._trim(found) for k, found in grown.items()}
        return stopping[stops]

    def _unions(
        self, old: list[frozenset[int]], new: list[frozenset[int]], room: int
    ) -> list[frozenset[int]]:
        old = self._trim(set(old), room)
        self._unions_left -= len(old) * len(new)
        self._budget.spend(len(old) * len(new) * (1000 + 100 * (len(old[0]) + len(new[0]))))
        return [a | b for a in old for b in new]

    def _trim(self, cuts: set[frozenset[int]], most: int = MAX_CUTS) -> list[frozenset[int]]:
        most = min(most, self._most)
        if len(cuts) <= most:
            return list(cuts)
        self.complete = False
        return sorted(cuts, key=self._ease, reverse=True)[:most]

    def _ease(self, cut: frozenset[int]) -> float:
        """About ln Q when the cut's types share the stock equally."""
        return sum(map(self._log_reach.__getitem__, cut)) - len(cut) * math.log(len(cut))


def _gains(
    network: Network, shares: Floats, reach: Floats, budget: Budget
) -> tuple[Floats, Floats]:
    """The log-odds of failure, and the logarithm of their slope by each share."""
    budget.spend(3 * network.operations(shares.shape[1]))
    hazards = shares * reach
    system, log_slopes = network.slopes(Chance.of_log_p(-hazards))
    log_gains = log_slopes - hazards + np.log(reach) - system.log_p - system.log_q
    return system.log_odds, np.nan_to_num(log_gains, nan=-700.0).clip(-700, 700)


def _climb(
    network: Network, shares: Floats, reach: Floats, steps: int, budget: Budget
) -> tuple[Floats, Floats]:
    """Moves each share by a power of its slope; the power 1 solves a single cut in one step."""
    log_odds, log_gains = _gains(network, shares, reach, budget)
    power = np.ones(len(log_odds))
    for _ in range(steps):
        log_shares = np.log(shares) + power * log_gains
        trial = np.exp(log_shares - log_shares.max(axis=0))
        trial /= trial.sum(axis=0)
        if np.abs(trial - shares).max() < 1e-7:
            break
        trial_odds, trial_gains = _gains(network, trial, reach, budget)
        better = trial_odds > log_odds
        shares, log_gains = (
            np.where(better, trial, shares),
            np.where(better, trial_gains, log_gains),
        )
        log_odds = np.where(better, trial_odds, log_odds)
        power *= np.where(better, 1.6, 0.25)
    return shares, log_odds


def _best_distinct(log_odds: Floats, count: int) -> Ints:
    order = np.argsort(-log_odds, kind="stable")
    _, first = np.unique(-log_odds[order].round(7), return_index=True)
    return order[first[:count]]


def _polish(network: Network, start: Floats, reach: Floats, budget: Budget) -> tuple[Floats, float]:
    """A quasi-Newton finish, which may also bring in a type that the start left out."""
    _, log_gains = _gains(network, start[:, None], reach[:, None], budget)
    gains = np.exp(log_gains[:, 0])
    if gains.max() <= gains @ start * (1 + 1e-9):
        return start, -math.inf  # no direction leads up
    from scipy import optimize

    free = np.lexsort((-gains, start < 1e-6))[:_MOST_POLISHED_TYPES]
    total = start[free].sum()

    def whole(part: Floats) -> Floats:
        shares = start.copy()
        shares[free] = part.clip(0, 1)
        return shares / shares.sum()

    def loss(part: Floats) -> tuple[float, Floats]:
        log_odds, log_gains = _gains(network, whole(part)[:, None], reach[:, None], budget)
        return min(-float(log_odds[0]), 1e30), -np.exp(log_gains[free, 0].clip(max=60))

    result = optimize.minimize(
        loss,
        start[free],
        jac=True,
        method="SLSQP",
        bounds=[(0, 1)] * len(free),
        constraints=optimize.LinearConstraint(np.ones((1, len(free))), total, total),
        options={"ftol": 1e-13, "maxiter": 60},
    )
    return whole(result.x), -loss(result.x)[0]
