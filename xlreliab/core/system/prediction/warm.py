"""Spares that fail while they wait, or whose switching can fail (lectures, 2.31 and 2.44).

Spares are taken in turn. One that has failed in waiting is passed over, and a switching that fails
stops the block.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.numerics import panels
from xlreliab.core.redundancy import MAX_SPARES, standby_p
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.prediction import markov, standby
from xlreliab.core.system.prediction.standby import Life

_MOST_STATES = 64
_LEVELS = np.sinh(np.linspace(-4.7, 4.7, 61))  # log-odds of a life at the edges of its panels
_WAITS = np.append(2.0 ** np.arange(-40, 0, 1.5), np.arange(1, 46, 1.5))  # in mean lives in waiting

_State = tuple[float, tuple[int, ...]]  # the rate at work, and the sound spares of each stage
Odds = Callable[[Floats], Floats]  # the chance of a condition after each time of waiting


class Stage(NamedTuple):
    """Like spares with a constant rate at work."""

    rate: float
    standby_rate: float
    switch_p: float
    copies: int


class Spare(NamedTuple):
    """What a spare may have become by the time it is needed, each with its chance.

    A life of None is that of a spare that has failed. `rates` are its units' rates in waiting.
    """

    conditions: list[tuple[Odds, Life | None]]
    rates: list[float]
    switch_p: float


def exponential_spares(rate: float, stages: Sequence[Stage], budget: Budget) -> Life | None:
    """The life of a unit with this rate and its spares; None if it has too many states."""
    failed: _State = (0.0, ())

    def moves(state: _State) -> Iterator[tuple[_State, float]]:
        working, waiting = state
        switch_p = 0.0
        for at, stage in enumerate(stages):
            if waiting and waiting[at]:
                fewer = (*waiting[:at], waiting[at] - 1, *waiting[at + 1 :])
                yield (working, fewer), waiting[at] * stage.standby_rate
                if not switch_p:
                    switch_p = stage.switch_p
                    yield (stage.rate, fewer), working * switch_p
        yield failed, working * (1 - switch_p)

    found = markov.explore((rate, tuple(s.copies for s in stages)), moves, _MOST_STATES)
    if found is None:
        alike = len(stages) == 1 and stages[0].rate == rate and stages[0].copies <= MAX_SPARES
        return partial(_many_alike, stages[0], budget) if alike else None
    down = np.array([state == failed for state in found[0]])
    return standby.life_of_chain(found[1], down, budget)


def _many_alike(stage: Stage, budget: Budget, times: Floats) -> Chance:
    budget.spend(100_000 + 60 * stage.copies * len(times))
    batches = np.array_split(times, len(times) * stage.copies // 1_000_000 + 1)
    rate, standby_rate, switch_p, spares = stage
    p = np.hstack([standby_p(rate, t, spares, 1, standby_rate, switch_p) for t in batches])
    return Chance.of(p, 1 - p)


def general_spares(first: Life, spares: Sequence[Spare], budget: Budget) -> Life:
    """Follows the time at which the parts so far are used up, given that no switching failed."""
    used_up, reached = first, 1.0
    stops: list[tuple[float, Life]] = []
    for number, spare in enumerate(spares):
        if number:
            used_up = standby.tabulated(used_up, budget)
        courses: list[tuple[float, Life]] = []
        for odds, life in spare.conditions:
            share, called = _given(used_up, odds, spare.rates, budget)
            if life is None:
                courses.append((share, called))
                continue
            stops.append((reached * share * (1 - spare.switch_p), called))
            both = standby.general_sum([(called, 1), (life, 1)], budget)
            courses.append((share * spare.switch_p, both))
        used_up, reached = _mixture(courses), reached * sum(share for share, _ in courses)
    return _mixture([*stops, (reached, used_up)])


def surviving_sets(rates: Sequence[float]) -> Iterator[tuple[tuple[bool, ...], Odds]]:
    """Which of the waiting units are still sound, with the chance of that."""

    def odds(sound: tuple[bool, ...], waits: Floats) -> Floats:
        chance = np.ones_like(waits)
        for rate, is_sound in zip(rates, sound, strict=True):
            chance *= np.exp(-rate * waits) if is_sound else -np.expm1(-rate * waits)
        return chance

    return ((sound, partial(odds, sound)) for sound in product((True, False), repeat=len(rates)))


def _mixture(parts: Sequence[tuple[float, Life]]) -> Life:
    parts = [(share, life) for share, life in parts if share > 0]
    total = sum(share for share, _ in parts)

    def mixed(times: Floats) -> Chance:
        tails = sum(share / total * np.exp(life(times)) for share, life in parts)
        return Chance.of(*np.clip(tails, 0, 1))

    return parts[0][1] if len(parts) == 1 else mixed


def _given(life: Life, odds: Odds, rates: Sequence[float], budget: Budget) -> tuple[float, Life]:
    """The chance that a condition holds when `life` ends, and that life given that it does."""
    if not rates:
        return 1.0, life
    marks = np.exp(standby.log_times_at(life, _LEVELS))
    marks[0] /= 2  # a life that never ends has all its marks in one place
    edges = np.unique(np.hstack([marks, np.outer(1 / np.array(rates), _WAITS).ravel()]))
    edges = edges[(edges >= marks[0]) & (edges <= marks[-1])]
    steps = np.geomspace(edges[0], edges[-1], int(np.log(edges[-1]) - np.log(edges[0])) + 2)
    edges = np.unique(np.append(edges, steps))

    def mass(left: Floats, right: Floats) -> Floats:
        x = panels.nodes_of(left, right)
        budget.spend(100_000 + 80 * x.size)
        return np.asarray((standby.steps_of(life(x.ravel()), x.shape) * odds(x)).sum(1).clip(0))

    ends = life(edges[[0, -1]])
    outer = np.array([ends.q[0], ends.p[1]]) * odds(edges[[0, -1]])
    pieces = np.hstack([outer[0], mass(edges[:-1], edges[1:]), outer[1]])
    before, after = np.cumsum(pieces), np.cumsum(pieces[::-1])[::-1]
    total = float(before[-1])
    if not total > 0:
        return 0.0, life

    def called(times: Floats) -> Chance:
        inside = times.clip(edges[0], edges[-1])
        at = (np.searchsorted(edges, inside) - 1).clip(0)
        beyond = np.minimum(1, np.exp(life(times)) / np.exp(life(inside)).clip(1e-300))
        part = np.minimum(mass(edges[at], inside), pieces[at + 1])
        q = (before[at] + part) * beyond[1]
        p = (after[at + 2] + mass(inside, edges[at + 1])) * beyond[0]
        return Chance.of(p / total, q / total)

    return total, standby.tabulated(called, budget)
