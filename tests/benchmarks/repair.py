"""Repaired fleets and spares: work orders to a fit, beside SurPyval, and at ten times the size."""

import datetime as dt
import warnings
from functools import partial

import numpy as np

from tests.benchmarks.memory import MOST_GROWTH, peak_bytes
from tests.benchmarks.timing import Figure, best_time, ratio_figure
from xlreliab import InputError, call
from xlreliab.core.field.renewal import failures_of_position

START, DAYS = 44_927, 730  # from 1 January 2023
WEARING = "weibull(scale=1000; shape=2.5)"


def work_orders(count, typed=False):
    """Columns of cells, as a host passes them: twenty orders to a unit, in no order."""
    rng = np.random.default_rng(1)
    exposure = (DAYS - np.arange(count // 20) % 365) ** 1.2
    unit = rng.choice(count // 20, count, p=exposure / exposure.sum())
    start = START + unit % 365
    dates = start + np.ceil((START + DAYS - start) * rng.random(count) ** (1 / 1.2))
    names, days = [f"P-{number}" for number in unit.tolist()], dates.tolist()
    if typed:
        days = [f"{dt.date(1899, 12, 30) + dt.timedelta(day):%d.%m.%Y}" for day in days]
    columns = (names, days, start.astype(float).tolist())
    return [*([[cell] for cell in column] for column in columns), float(START + DAYS)]


def lives_of(orders):
    table = call("LOG_LIVES", *orders)
    return [[row[column] for row in table] for column in (3, 2, 0)]


def to_a_fit(orders):
    return call("REPAIR_FIT", *lives_of(orders))


def spares(units, time=20_000):
    failures_of_position.cache_clear()
    return call("SPARES_N", WEARING, time, 0.95, units)


def refused(job):
    try:
        job()
    except InputError:
        return
    raise AssertionError("it was not refused")


def within(job, run, seconds):
    taken = best_time(run, 0, 2)
    return Figure(job, taken, "the target", seconds, f"{seconds} s", taken < seconds)


def beside_surpyval(orders):
    try:
        from surpyval.recurrent import CrowAMSAA, NonParametricCounting
    except ImportError:
        return
    age, status, unit = lives_of(orders)
    arrays = np.array(age[1:]), np.array(unit[1:]), 1 - np.array(status[1:])

    def their_fit():
        fit = CrowAMSAA.fit(*arrays)
        return fit.mtbf_cb(DAYS, bound="lower"), fit.trend_test("mil_hdbk_189c")

    def their_mean():
        return NonParametricCounting.fit(*arrays).mcf_cb(np.arange(1.0, DAYS))

    for name, theirs in (("REPAIR_FIT", their_fit), ("REPAIR_MEAN", their_mean)):
        ours = partial(call, name, age, status, unit)
        yield ratio_figure(f"{name} with bounds, 20,000 failures", ours, "SurPyval", theirs, 1)


def measure():
    usual, large = (partial(to_a_fit, work_orders(count)) for count in (100_000, 1_000_000))
    yield within("100,000 work orders of 5,000 units to a fit", usual, 2)
    yield within("the same with typed dates", partial(to_a_fit, work_orders(100_000, True)), 2)
    small, big = best_time(usual, 0, 2), best_time(large, 0, 1)
    yield Figure("1,000,000 work orders", big, "100,000", small, "ratio ≤ 15", big <= 15 * small)
    small, big = peak_bytes(usual), peak_bytes(large)
    target, met = f"ratio ≤ {MOST_GROWTH}", big <= MOST_GROWTH * small
    yield Figure("1,000,000 work orders, memory", big, "100,000", small, target, met, "B")
    with warnings.catch_warnings(action="ignore"):
        yield from beside_surpyval(work_orders(20_000))
    yield within("spares for 1,000 positions", partial(spares, 1000), 0.5)
    yield ratio_figure(
        "spares for 10,000 positions", partial(spares, 10_000), "1,000", partial(spares, 1000), 10
    )
    yield within("spares for 1,000 mean lives", partial(spares, 1000, 880_000), 0.5)
    yield within("refusing 10,000 mean lives", partial(refused, partial(spares, 1000, 1e7)), 1)
