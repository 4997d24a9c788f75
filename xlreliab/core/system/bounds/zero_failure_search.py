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
from xlreliab.core.system.structure.blocks import Node
from xlreliab.core.system.structure.cuts import CutFinder
from xlreliab.core.system.structure.network import Network, network_of

MAX_CUTS = 2048
_FEWEST_CUTS = 16
_FEWEST_POINTS = 3
_CELLS_AT_A_STEP = 400_000
_SPREAD_STARTS = 48
_ROUNDS = ((12, 96), (40, 8), (200, 3))  # steps, then how many points go on
_FEW_TYPES = 60
_LARGEST_LOG = 700.0
_SEED = 50476


@dataclass(frozen=True)
class Found:
    log_odds: float
    member: int
    hazards: Floats
    every_cut: bool


def search(
    node: Node, tests: Floats, total_hazard: float, to_beat: float, budget: Budget
) -> Found | None:
    """The types of `node` are named 0, 1, …; `tests` has a column for each member of this shape.

    None if no member can be worse than `to_beat`.
    """
    network = network_of(node)
    reach = total_hazard / tests  # −ln p of a type that takes the whole hazard
    budget.spend(network.operations(reach.shape[1]) + 20_000 * network.cells)
    members = np.flatnonzero(network.chance(Chance.of_log_p(-reach)).log_odds > to_beat)
    if not len(members):
        return None
    affordable = _CELLS_AT_A_STEP // network.cells
    room = max(_FEWEST_CUTS, affordable // len(members))
    shares, every_cut = _starts(node, reach[:, members], room, budget)
    member = np.repeat(members, shares.shape[1])
    shares = np.tile(shares, len(members))
    for steps, going_on in _ROUNDS:
        shares, log_odds = _climb(network, shares, reach[:, member], steps, budget)
        best = _best_distinct(log_odds, min(going_on, max(_FEWEST_POINTS, affordable // 16)))
        shares, member, log_odds = shares[:, best], member[best], log_odds[best]
    for i in np.flatnonzero(log_odds > max(to_beat, log_odds[0]) - 0.1):
        polished, value = _polish(network, shares[:, i], reach[:, member[i]], budget)
        if value > log_odds[i]:
            shares[:, i], log_odds[i] = polished, value
    top = int(log_odds.argmax())
    hazards = shares[:, top] * reach[:, member[top]]
    return Found(float(log_odds[top]), int(member[top]), hazards, every_cut)


def _starts(node: Node, reach: Floats, room: int, budget: Budget) -> tuple[Floats, bool]:
    types = len(reach)
    finder = CutFinder(np.exp(np.log(reach).mean(axis=1)).tolist(), min(MAX_CUTS, room), budget)
    cuts = finder.of(node)
    on_cuts = np.zeros((types, len(cuts)))
    for column, cut in enumerate(cuts):
        on_cuts[list(cut.failed), column] = list(cut.failed.values())
    # Among many types, random points all lie near the centre.
    count = min(_SPREAD_STARTS, room // 2) if types <= _FEW_TYPES else 1
    spread = np.random.default_rng(_SEED).exponential(size=(types, count))
    shares = np.hstack([on_cuts, np.ones((types, 1)), spread ** np.linspace(1, 4, count)])
    return shares / shares.sum(axis=0), finder.complete


def _gains(
    network: Network, shares: Floats, reach: Floats, budget: Budget
) -> tuple[Floats, Floats]:
    """The log-odds of failure, and the logarithm of their slope by each share."""
    budget.spend(3 * network.operations(shares.shape[1]))
    hazards = shares * reach
    system, log_slopes = network.slopes(Chance.of_log_p(-hazards))
    log_gains = log_slopes - hazards + np.log(reach) - system.log_p - system.log_q
    return system.log_odds, np.nan_to_num(log_gains, nan=-_LARGEST_LOG).clip(
        -_LARGEST_LOG, _LARGEST_LOG
    )


def _climb(
    network: Network, shares: Floats, reach: Floats, steps: int, budget: Budget
) -> tuple[Floats, Floats]:
    """Moves each share by a power of its slope; the power 1 solves a single cut in one step.

    The slope of a type that is all but sure to fail falls as exp(−hazard). Its step is shortened
    to match, or it would lose its whole share at once, and the worst case with it.
    """
    log_odds, log_gains = _gains(network, shares, reach, budget)
    shares, power, on = shares.copy(), np.ones(len(log_odds)), np.arange(len(log_odds))
    for _ in range(steps):
        here, gains = shares[:, on], log_gains[:, on]
        lead = gains - np.log((here * np.exp(gains)).sum(axis=0))
        log_shares = np.log(here) + power[on] * lead / (here * reach[:, on]).clip(1, _LARGEST_LOG)
        trial = np.exp(log_shares - log_shares.max(axis=0))
        trial /= trial.sum(axis=0)
        moving = np.abs(trial - here).max(axis=0) >= 1e-7
        on, trial = on[moving], trial[:, moving]
        if not len(on):
            break
        trial_odds, trial_gains = _gains(network, trial, reach[:, on], budget)
        better = trial_odds > log_odds[on]
        up = on[better]
        shares[:, up], log_gains[:, up] = trial[:, better], trial_gains[:, better]
        log_odds[up] = trial_odds[better]
        power[on] *= np.where(better, 1.6, 0.25)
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

    free = np.lexsort((-gains, start < 1e-6))[:_FEW_TYPES]
    total = start[free].sum()

    def whole(part: Floats) -> Floats:
        shares = start.copy()
        shares[free] = part.clip(0, 1)
        return shares / float(shares.sum())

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
