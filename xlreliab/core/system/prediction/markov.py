"""Markov chains by sums of positive terms alone, so that a rare state keeps its digits.

`rates[i, j]` is the rate from state i to state j, and the diagonal is 0. A chain starts in state 0.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.system.limits import Budget

_State = TypeVar("_State", bound=Hashable)
_CELLS_AT_ONCE = 2_000_000


def explore(
    start: _State, moves: Callable[[_State], Iterable[tuple[_State, float]]], most: int
) -> tuple[list[_State], Floats] | None:
    """The states that can be reached, and their rates; None if they are more than `most`."""
    states, number, rates = [start], {start: 0}, np.zeros((most, most))
    for state in states:
        for target, rate in moves(state):
            if rate > 0:
                if target not in number:
                    if len(states) == most:
                        return None
                    number[target] = len(states)
                    states.append(target)
                rates[number[state], number[target]] += rate
    return states, rates[: len(states), : len(states)]


def occupancy(rates: Floats, times: Floats, budget: Budget) -> Floats:
    """The chance of each state (columns) at each time (rows): a short step, squared many times."""
    size, leaving = len(rates), rates.sum(axis=1)
    fastest, rounds = leaving.max() or 1.0, size + 14
    if len(times) > 1 and len(times) * size**2 > _CELLS_AT_ONCE:
        return np.vstack([occupancy(rates, half, budget) for half in np.array_split(times, 2)])
    squarings = np.ceil(np.log2(times) + np.log2(fastest) + 1).clip(0).astype(int)
    budget.spend(squarings.sum() * (100 + size**2 * (8 + size / 20)))
    budget.spend(20_000 * (squarings.max() + rounds) + rounds * size**2 * (len(times) + size / 10))
    step = np.ldexp(times, -squarings)[:, None] * fastest
    jump, powers = np.diag(1 - leaving / fastest) + rates / fastest, [np.eye(size)]
    for _ in range(1, rounds):
        powers.append(powers[-1] @ jump)
    weights = np.cumprod(step / np.arange(1, rounds), axis=1)
    chain = (powers[0] + np.tensordot(weights, powers[1:], 1)) * np.exp(-step)[:, None]
    for done in range(1, squarings.max() + 1):
        on = np.flatnonzero(squarings >= done)
        squared = chain[on] @ chain[on]
        # Else the rounding of a chance near 1 would double with each squaring.
        chain[on] = squared / squared.sum(axis=2, keepdims=True)
    return np.asarray(chain[:, 0])


def steady_state(rates: Floats) -> Floats:
    """By Grassmann, Taksar and Heyman's elimination. Every state must lead to the last one."""
    rates = rates[::-1, ::-1].copy()
    for k in range(len(rates) - 1, 0, -1):
        rates[:k, k] /= rates[k, :k].sum()
        rates[:k, :k] += np.outer(rates[:k, k], rates[k, :k])
    shares = np.ones(len(rates))
    for k in range(1, len(rates)):
        shares[k] = shares[:k] @ rates[:k, k]
        shares[: k + 1] /= shares[: k + 1].sum()
    return shares[::-1]
