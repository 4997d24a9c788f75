"""Logs as users keep them, drawn from a known law: rounded, inspected, or entered late."""

from typing import NamedTuple

import numpy as np

from xlreliab.core.life.inspections import logged_sample


class Log(NamedTuple):
    """A row for each unit. `last_good` is NaN for an exact time."""

    times: np.ndarray
    failed: np.ndarray
    last_good: np.ndarray
    entry: np.ndarray

    @property
    def sample(self):
        return logged_sample(self.times, self.failed, None, self.last_good, self.entry)

    @property
    def cells(self):
        """The keyword arguments of a Python function."""
        status = self.failed.astype(float)
        return {
            "times": self.times,
            "status": status,
            "last_good": self.last_good,
            "entry": self.entry,
        }


def _two_digits(times):
    step = 10 ** (np.floor(np.log10(times)) - 1)
    return np.round(times / step) * step


def _grid(way, step):
    return lambda times: np.maximum(way(times / step), 1) * step


ROUNDINGS = {
    "exact": lambda times: times,
    "two digits": _two_digits,
    **{f"to {step}": _grid(np.round, step) for step in (5, 20, 50, 100, 250)},
    **{f"up to {step}": _grid(np.ceil, step) for step in (5, 20, 50, 100, 250)},
}


def draw_log(truth, units, random, ends="none", rounding="exact", visits=None, exact=0.0, late=0.0):
    """`ends` is none, time, early (at 1 %), failure or random; `visits` is shared, own or one.

    A share `exact` of the failures is neither rounded nor found at a visit; a share `late` of the
    units came under observation at a random age, which they had reached.
    """
    median = truth.median()
    entry = np.where(random.random(units) < late, random.uniform(0, median, units), 0.0)
    lives = truth.isf(truth.sf(entry) * random.random(units))
    stop = {
        "none": np.inf,
        "time": 500.0 * max(round(truth.ppf(0.7) / 500), 2),
        "early": truth.ppf(0.01),
        "failure": np.quantile(lives, 0.7, method="lower"),
        "random": entry + random.uniform(0, 3 * median, units),
    }[ends]
    is_exact = random.random(units) < exact
    if visits is None:
        failed, times = lives <= stop, np.minimum(lives, stop)
        times = np.where(is_exact, times, ROUNDINGS[rounding](times))
        return Log(times, failed, np.full(units, np.nan), entry)
    gaps = {
        "shared": np.full((units, 7), 250.0),
        "own": random.uniform(0.15, 0.65, (units, 5)) * median,
        "one": random.uniform(0.1, 2, (units, 1)) * median,
    }[visits]
    looks = entry[:, None] + np.cumsum(np.column_stack([np.zeros(units), gaps]), axis=1)
    rows, made = np.arange(units), (looks <= np.reshape(stop, (-1, 1))).sum(axis=1) - 1
    failed = lives <= looks[rows, made]
    found = np.minimum((looks < lives[:, None]).sum(axis=1), made)
    times = np.where(failed & is_exact, lives, looks[rows, found])
    return Log(times, failed, np.where(failed & ~is_exact, looks[rows, found - 1], np.nan), entry)
