"""How often a forecast's limits hold, and how wide they are.

`python -m tests.functions.warranty.simulation [RUNS]` prints the table of docs/validation.md.
"""

import sys
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from xlreliab import InputError, call

LAWS = {
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda sigma, scale: stats.lognorm(sigma, scale=scale),
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "exponential": lambda _, scale: stats.expon(scale=scale),
}


class Case(NamedTuple):
    """`lots` of `size` units, one a period; a single lot is watched for 12, with exact times."""

    law: str
    shape: float
    failures: float
    lots: int = 12
    size: int = 500
    horizon: int = 6
    shipping: int = 0

    @property
    def ages(self):
        return np.arange(12, 12 - self.lots, -1)

    def truth(self):
        def excess(log_scale):
            law = LAWS[self.law](self.shape, np.exp(log_scale))
            return self.size * law.cdf(self.ages).sum() - self.failures

        return LAWS[self.law](self.shape, np.exp(optimize.brentq(excess, -5, 40)))


class Outcome(NamedTuple):
    """Shares of the runs. `spare` is the share of the width that could go with 90 % still held."""

    held: float
    held_from_10: float  # of the runs in which ten or more failures were seen
    under: float
    over: float
    spare: float
    plug_in: float
    refused: float


def _sample(case, truth, rng):
    """The columns of a sample, and each lot's survivors."""
    if case.lots == 1:
        seen = truth.cdf(12)
        times = truth.ppf(seen * rng.random(rng.binomial(case.size, seen))).tolist()
        left = case.size - len(times)
        return ([*times, 12], [1] * len(times) + [0], [1] * len(times) + [left], None), [left]
    chances = np.diff(truth.cdf(np.arange(13)))
    returns, left = np.zeros(12), []
    for age in case.ages:
        *back, alive = rng.multinomial(case.size, [*chances[:age], 1 - chances[:age].sum()])
        returns[:age] += back
        left.append(alive)
    times, counts = [*range(1, 13), *case.ages.tolist()], [*returns.tolist(), *map(int, left)]
    status = [1] * 12 + [0] * case.lots
    return (times, status, counts, [*range(12)] + [None] * case.lots), left


def _forecast(case, times, rest):
    if not case.shipping:
        return [v for _, v in call("FORECAST_FAILURES", times, case.law, case.horizon, 0.9, *rest)]
    shipped = [case.shipping] * case.horizon
    return call("FORECAST_TABLE", times, case.law, 1, case.horizon, 0.9, *rest, shipped)[-1][2:]


def simulate(case, runs, seed=1):
    rng, truth = np.random.default_rng(seed), case.truth()
    old = 1 - truth.sf(case.ages + case.horizon) / truth.sf(case.ages)
    chances = np.append(old, truth.cdf(np.arange(1, case.horizon + 1)))
    shipped, rows, futures, seen = [case.shipping] * case.horizon, [], [], []
    for _ in range(runs):
        (times, *rest), left = _sample(case, truth, rng)
        try:
            rows.append(_forecast(case, times, rest))
        except InputError:
            continue
        seen.append(case.lots * case.size - sum(left))
        futures.append(rng.binomial([*left, *shipped], chances, (200, len(chances))).sum(axis=1))
    (expected, lower, upper), future = np.array(rows).T[:, :, None], np.array(futures)
    under, over = (future < lower).mean(), (future > upper).mean()
    # How far each future count lies towards its limit. A whole number stands for its unit of room.
    blurred = future + rng.uniform(-0.5, 0.5, future.shape)
    reach = np.where(blurred > expected, upper + 0.5, lower - 0.5) - expected
    spare = 1 - np.quantile((blurred - expected) / reach, 0.9)
    plain = stats.poisson.ppf(0.05, expected), stats.poisson.ppf(0.95, expected)
    plug_in = ((future >= plain[0]) & (future <= plain[1])).mean()
    held = (future >= lower) & (future <= upper)
    from_10 = held[np.array(seen) >= 10].mean()
    return Outcome(held.mean(), from_10, under, over, spare, plug_in, 1 - len(rows) / runs)


CASES = [
    Case("weibull", 0.7, 10),
    Case("weibull", 3, 10),
    Case("weibull", 3, 30),
    Case("weibull", 1.5, 300),
    Case("weibull", 1.5, 10, horizon=1),
    Case("weibull", 1.5, 10, horizon=24),
    Case("weibull", 2, 10, lots=1),
    Case("lognormal", 1, 10),
    Case("exponential", 1, 10, shipping=500),
]

if __name__ == "__main__":
    for one in CASES:
        outcome = simulate(one, int(sys.argv[1]) if sys.argv[1:] else 1500)
        print(*one, *(f"{k} {100 * v:.1f}" for k, v in outcome._asdict().items()), flush=True)
