"""Cold standby: a life that is the sum of its parts' lives (lectures, 2.29 and 2.32)."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy import special

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.numerics import panels
from xlreliab.core.numerics.roots import bisect
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.prediction import markov

Life = Callable[[Floats], Chance]  # reliability at each of the times

MOST_STAGES = 24  # of unlike exponential lives that are summed by a matrix
_LOG_TIMES = (-700.0, 700.0)
_LEVELS = np.sinh(np.linspace(-4.1, 4.1, 25))  # log-odds that mark where a life's curve bends
_FRACTIONS = np.append(0.0, 0.5 * 4.0 ** -np.arange(22))
_TIMES_AT_ONCE = 100


def exponential_sum(rates: Mapping[float, int], budget: Budget) -> Life:
    """`rates` holds the number of stages with each rate."""
    if 0 in rates:
        return lambda times: Chance.of_log_p(np.zeros(len(times)))
    groups: list[dict[float, int]] = []
    for rate, stages in sorted(rates.items(), key=lambda pair: pair[::-1]):
        if not groups or sum(groups[-1].values()) + stages > MOST_STAGES:
            groups.append({})
        groups[-1][rate] = stages

    def life_of(group: dict[float, int]) -> Life:
        if len(group) == 1:
            return _like_stages(*group.popitem(), budget)
        stages = np.repeat(list(group), list(group.values()))
        life = life_of_chain(np.diag(stages, 1), np.arange(len(stages) + 1) == len(stages), budget)
        return tabulated(life, budget) if len(groups) > 1 else life

    return general_sum([(life_of(group), 1) for group in groups], budget)


def general_sum(parts: Sequence[tuple[Life, int]], budget: Budget) -> Life:
    """Each life comes with its number of copies, which are summed by doubling."""
    terms = []
    for life, copies in parts:
        while copies > 3:
            terms += [life] * (copies % 2)
            life, copies = tabulated(_Sum(life, life, budget), budget), copies // 2
        terms += [life] * copies
    while len(terms) > 2:
        terms = [*terms[2:], tabulated(_Sum(terms[0], terms[1], budget), budget)]
    return terms[0] if len(terms) == 1 else _Sum(terms[0], terms[1], budget)


def tabulated(life: Life, budget: Budget) -> Life:
    """The same life as a table, for sums that ask for it at very many times."""

    def log_odds(log_times: Floats) -> Floats:
        return life(np.exp(log_times)).log_odds.clip(-700, 700)

    def is_close(error: Floats, values: Floats, width: Floats) -> Bools:
        smaller = special.expit(-np.abs(values.clip(values[:, :1], 0).max(axis=1)))
        smaller = np.where(values[:, 0] > 0, special.expit(-values[:, 0]), smaller)
        return (error < 1e-8) | (error * smaller < 1e-14 * np.sqrt(smaller))

    low, high = log_times_at(life, np.array([-55.0, 50.0]), halvings=14)
    table = panels.fit_panels(log_odds, np.linspace(low - 0.1, high + 0.1, 7), is_close)
    start, last = table.left[0], table.right[-1] if high < _LOG_TIMES[1] else np.inf
    slope = max(0.0, float(table.values[0] @ panels.SLOPES[:, 0]) * 2 / (table.right[0] - start))

    def from_table(times: Floats) -> Chance:
        budget.spend(100_000 + 150 * len(times))
        log_times = np.log(times).clip(min=-745)
        early = slope * np.minimum(log_times - start, 0)  # there Q is a power of the time
        return Chance.of_log_odds(np.where(log_times > last, np.inf, table.at(log_times) + early))

    return from_table


def log_times_at(life: Life, log_odds: Floats, halvings: int = 42) -> Floats:
    """ln of the times at which a life has these log-odds of failure."""
    low, high = (np.full(len(log_odds), end) for end in _LOG_TIMES)
    return bisect(lambda x: life(np.exp(x)).log_odds < log_odds, low, high, halvings)[1]


class _Sum:
    """P(A + B > t) = P(both > t/2) + Σ over the two of ∫ P(other > t − x) dF(x), x up to t/2."""

    def __init__(self, first: Life, second: Life, budget: Budget) -> None:
        self._lives, self._budget = (first, second), budget
        self._marks = [np.exp(log_times_at(life, _LEVELS)) for life in self._lives]

    def __call__(self, times: Floats) -> Chance:
        batches = np.array_split(times, len(times) // _TIMES_AT_ONCE + 1)
        return Chance.of(*np.hstack([self._both_tails(batch) for batch in batches]))

    def _both_tails(self, times: Floats) -> Floats:
        first, second = (life(times / 2) for life in self._lives)
        tails = np.array([first.p * second.p, -first.q * second.q])
        return (tails + self._half(0, times[:, None]) + self._half(1, times[:, None])).clip(0, 1)

    def _half(self, which: int, times: Floats) -> Floats:
        marks = np.broadcast_to(self._marks[which], (len(times), len(_LEVELS)))
        edges = np.hstack([times * _FRACTIONS, marks, times - self._marks[1 - which]])
        edges = np.sort(edges.clip(0, times / 2))
        row, column = np.nonzero(np.diff(edges))
        x = panels.nodes_of(edges[row, column], edges[row, column + 1])
        self._budget.spend(200_000 + 60 * x.size)
        own = self._lives[which](np.append(x, 0.0))
        other = self._lives[1 - which](np.append(times[row] - x, times))
        weights = steps_of(own.at(slice(-1)), x.shape)
        at_zero = own.q[-1]  # a normal law has some lives below 0: they count as 0
        return np.array(
            [
                np.bincount(row, (weights * tail[: x.size].reshape(x.shape)).sum(1), len(times))
                + at_zero * tail[x.size :]
                for tail in (other.p, other.q)
            ]
        )


def _like_stages(rate: float, stages: int, budget: Budget) -> Life:
    def life(times: Floats) -> Chance:
        budget.spend(30_000 + 400 * len(times))
        load = rate * times
        return Chance.of(special.gammaincc(stages, load), special.gammainc(stages, load))

    return life


def life_of_chain(rates: Floats, failed: Bools, budget: Budget) -> Life:
    """The time to reach a failed state, in a chain that never returns to a state.

    The textbook's partial fractions would lose every digit when two rates are close.
    """
    leaving = rates.sum(axis=1)
    settled = (1000 + 10 * len(rates)) / leaving[leaving > 0].min(initial=np.inf)

    def life(times: Floats) -> Chance:
        times, back = np.unique(np.minimum(times, settled), return_inverse=True)
        states = markov.occupancy(rates, times, budget)[back]
        return Chance.of(states[:, ~failed].sum(axis=1), states[:, failed].sum(axis=1))

    return life


def steps_of(life: Chance, shape: tuple[int, ...]) -> Floats:
    """dF at the nodes of panels, as weights. It is taken from the smaller of Q and P."""
    p, q = life.p.reshape(shape), life.q.reshape(shape)
    share = np.where(q[:, :1] < 0.5, q - q[:, :1], p[:, :1] - p)
    return np.asarray(share @ panels.SLOPES * panels.WEIGHTS)
