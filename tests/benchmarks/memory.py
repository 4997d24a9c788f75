"""The peak memory of a call, at a usual size and at ten times that."""

import tracemalloc
from functools import partial

import numpy as np

from tests.benchmarks import intervals, systems
from tests.benchmarks.timing import Figure
from xlreliab import call

MOST_GROWTH = 12


def life_fit(rows):
    lives = np.random.default_rng(1).weibull(1.5, rows)
    times, status = np.minimum(lives, 1).tolist(), (lives < 1).astype(float).tolist()
    return partial(call, "LIFE_FIT", times, "weibull", status)


def system_bound(types):
    *_, (_, _, run) = systems.jobs(systems.chain_of(systems.SUBSYSTEMS["nested"], types), types)
    return run


def sequential_plan(observations):
    q = 100 / observations
    return partial(call, "SEQUENTIAL_PLAN", 1 - q, 1 - 1.5 * q, 0.05, 0.05)


JOBS = (
    ("CHI2_BOUND", "rows", 100_000, lambda rows: intervals.broadcast(rows)[0]),
    ("LIFE_FIT", "rows", 100_000, life_fit),
    ("LOWER_P_SYSTEM", "types", 1000, system_bound),
    ("SEQUENTIAL_PLAN", "observations", 100_000, sequential_plan),
)


def peak_bytes(run):
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure():
    for name, what, size, job in JOBS:
        job(size // 10)()  # so that no import is counted
        usual, large = peak_bytes(job(size)), peak_bytes(job(10 * size))
        target, met = f"ratio ≤ {MOST_GROWTH}", large <= MOST_GROWTH * usual
        yield Figure(
            f"{name}, {10 * size:,} {what}", large, f"{size:,} {what}", usual, target, met, "B"
        )
