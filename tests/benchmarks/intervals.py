"""Exponential intervals and observation plans."""

import itertools
from functools import partial

import numpy as np
from scipy import special, stats

from tests.benchmarks.timing import Figure, best_time, ratio_figure
from xlreliab import call

SEARCH_SECONDS = 0.010
# Each search at a usual size, and at a million failures or an error of 0.001.
SEARCHES = {
    "PREDICT_FAILURES": [(r, 1, 1, 0.9, "two-sided") for r in (11, 10**6)],
    "TOLERANCE_FAILURES": [(r, 1, 1, 0.9, 0.95, "two-sided") for r in (11, 10**6)],
    "PLAN_N": [(error, 0.99, "weibull", 2, 0.5) for error in (0.1, 0.001)],
    "PLAN_N_GAMMA": [(error, 0.99, 0.9, "lognormal", 0.7) for error in (0.1, 0.001)],
    "PLAN_N_P": [(0.99, 0.9, r) for r in (5, 10**6)],
    "PLAN_R_P": [(0.99, 0.9, units) for units in (1000, 10**8)],
    "PLAN_R": [(error, 0.99) for error in (0.1, 0.001)],
    "PLAN_R_AVAILABILITY": [(error, 0.99, 1, 1) for error in (0.1, 0.001)],
    "PLAN_T": [(error, 0.99, 10**8, 100, "NUT", "weibull", 2) for error in (0.1, 0.001)],
}


def broadcast(count):
    random = np.random.default_rng(1)
    failures, times = random.integers(0, 50, count).astype(float), random.uniform(1e3, 1e6, count)
    ranges = failures[:, None].tolist(), times[:, None].tolist()
    return partial(call, "CHI2_BOUND", *ranges, 0.9), partial(special.chdtri, 2 * failures + 2, 0.1)


def broadcast_without_repeats(count):
    confidences = np.linspace(0.8, 0.99, count)
    ours = partial(call, "CHI2_BOUND", 11, 3308, confidences[:, None].tolist())
    return ours, partial(special.chdtri, 24, 1 - confidences)


def log_job(name, rows):
    times = np.sort(np.random.default_rng(2).uniform(1, 1000, rows))[:, None].tolist()
    arguments = (times, 1000) if name == "RATE_TREND" else ("NUT", 10**6, times, 1000)
    return partial(call, name, *arguments)


def beside_reliability():
    try:
        from reliability.Reliability_testing import reliability_test_planner
    except ImportError:
        return

    planner = partial(
        reliability_test_planner,
        test_duration=3308,
        number_of_failures=11,
        CI=0.9,
        print_results=False,
    )
    ours = partial(call, "CHI2_BOUND", 11, 3308, 0.9)
    assert np.isclose(planner().MTBF, ours())
    yield ratio_figure("one CHI2_BOUND cell", ours, "reliability's test planner", planner, 1)


def measure():
    fresh = itertools.count(0.9, 1e-9)  # a quantile that repeats is remembered
    yield ratio_figure(
        "one CHI2_BOUND cell",
        lambda: call("CHI2_BOUND", 11.0, 3308.0, next(fresh)),
        "scipy.stats.chi2.ppf",
        lambda: stats.chi2.ppf(next(fresh), 24),
        0.1,
    )
    yield from beside_reliability()
    usual, bare = broadcast(100_000)
    yield ratio_figure("CHI2_BOUND, 100,000 rows", usual, "scipy.special.chdtri", bare, 3)
    ours, bare = broadcast_without_repeats(100_000)
    yield ratio_figure("CHI2_BOUND, 100,000 confidences", ours, "scipy.special.chdtri", bare, 3)
    # Equal work on equally much data, so that neither fits a cache that the other does not.
    parts = [broadcast(100_000)[0] for _ in range(10)]
    in_parts = "ten ranges of 100,000", lambda: [part() for part in parts]
    yield ratio_figure("CHI2_BOUND, 1,000,000 rows", broadcast(10**6)[0], *in_parts, 1.5)
    for name in ("TOTAL_TEST_TIME", "RATE_TREND"):
        large, small = log_job(name, 100_000), log_job(name, 10_000)
        yield ratio_figure(f"{name}, 100,000 failures", large, "10,000 failures", small, 15)
    for name, sizes in SEARCHES.items():
        small, large = (best_time(partial(call, name, *size), budget=0.3) for size in sizes)
        job = f"{name}, a million failures or an error of 0.001"
        yield Figure(job, large, "a usual size", small, "10 ms", large <= SEARCH_SECONDS)
