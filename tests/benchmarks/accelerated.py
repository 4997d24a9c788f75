"""Accelerated tests: a fit with two stresses beside SurPyval's, its growth, and one bound."""

import warnings
from functools import partial

import numpy as np

from tests.benchmarks.memory import MOST_GROWTH, peak_bytes
from tests.benchmarks.timing import Figure, best_time, ratio_figure
from tests.functions.accelerated.oracles import drawn
from xlreliab import call

LAWS = {"weibull": "WeibullAFT", "lognormal": "LogNormalAFT"}


def trial_of(law, units, kind="time"):
    """Three temperatures by two voltages."""
    rng = np.random.default_rng(7)
    trial = drawn(rng, "arrhenius_c, power", law, units // 6 + 1, kind=kind)
    return trial.rows(rng.permutation(len(trial.times))[:units])


def fit_of(trial):
    """From columns of cells, as a host passes them."""
    times, stresses, *names = trial.test
    status = [[mark] for mark in trial.marks[0]]
    return partial(call, "ALT_FIT", [[time] for time in times], stresses, *names, status)


def beside_surpyval():
    try:
        import surpyval
    except ImportError:
        return
    for law, name in LAWS.items():
        trial = trial_of(law, 200)
        ours = fit_of(trial)
        theirs = partial(getattr(surpyval, name).fit, trial.times, trial.x, 1 - trial.failed)
        slopes = [dict(ours())[key] for key in ("slope_1", "slope_2")]
        assert np.allclose(-theirs().params[2:], slopes, rtol=1e-3), law
        job = f"ALT_FIT with its two tests, {law}, 200 units, two stresses"
        yield ratio_figure(job, ours, f"SurPyval's {name}", theirs, 0.2)


def growth():
    for law in LAWS:
        large = fit_of(trial_of(law, 100_000))
        seconds = best_time(large, 0, 2)
        yield Figure(f"ALT_FIT, {law}, 100,000 rows", seconds, "2 s", 2, "2 s", seconds < 2)
    usual, job = fit_of(trial_of(law, 10_000)), f"ALT_FIT, {law}, 100,000 rows"
    yield ratio_figure(job, large, "10,000 rows", usual, MOST_GROWTH, budget=0)
    most, least = peak_bytes(large), peak_bytes(usual)
    met = most <= MOST_GROWTH * least
    yield Figure(job, most, "10,000 rows", least, f"ratio ≤ {MOST_GROWTH}", met, "B")


def slowest_bound():
    timed = []
    for law in LAWS:
        for units, kind in ((24, "time"), (200, "time"), (200, "inspected"), (200, "late")):
            trial = trial_of(law, units, kind)
            for of, at in (("time", 0.9), ("p", 20_000), ("slope_1", None)):
                asked = [[55, 8]], of, 0.9, at, "lower"
                bound = partial(call, "ALT_BOUND", *trial.test, *asked, *trial.marks)
                timed.append((best_time(bound, 0, 2), f"{law}, {of}, {units} units, {kind}"))
    seconds, name = max(timed)
    return Figure(f"ALT_BOUND, slowest: {name}", seconds, "0.3 s", 0.3, "0.3 s", seconds < 0.3)


def measure():
    with warnings.catch_warnings(action="ignore"):
        yield from beside_surpyval()
    yield from growth()
    yield slowest_bound()
