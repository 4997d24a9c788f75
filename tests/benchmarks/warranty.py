"""From a triangle of returns to a forecast."""

import numpy as np

from tests.benchmarks.timing import Figure, best_times
from xlreliab import call


def triangle(lots):
    rng = np.random.default_rng(1)
    chances = -np.diff(np.exp(-((np.arange(lots + 1) / (8 * lots)) ** 1.5)))
    rows = [
        [None] * lot + rng.poisson(9000 * chances[: lots - lot]).tolist() for lot in range(lots)
    ]
    return [9000] * lots, rows


def forecast(shipped, returns):
    times, *marks = map(list, zip(*call("WARRANTY_LIVES", shipped, returns), strict=True))
    return call("FORECAST_TABLE", times, "weibull", 1, 24, 0.9, *marks)


def measure():
    small, large = triangle(60), triangle(190)
    ours, tenfold = best_times(lambda: forecast(*small), lambda: forecast(*large))
    job = "a 60 × 60 triangle to a forecast of 24 periods"
    yield Figure(job, ours, "the target", 2.0, "2 s", ours <= 2)
    job = "the same from ten times the cells"
    yield Figure(job, tenfold, "60 × 60", ours, "ratio ≤ 10", tenfold <= 10 * ours)
