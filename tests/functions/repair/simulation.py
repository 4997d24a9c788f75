"""How often the bounds on repaired units hold: `python -m tests.functions.repair.simulation`."""

import sys
from typing import NamedTuple

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.field.histories import histories
from xlreliab.core.field.mean_failures import mean_failures
from xlreliab.core.field.power_law import fit_power_law
from xlreliab.core.field.present_mtbf import mtbf_bound
from xlreliab.core.field.process_tests import fit_test, likeness_p_value, trend_test


class Fleet(NamedTuple):
    """`failures` are expected of all its units together, or with `at_failure`, run to.

    Ages are shares of the greatest end. With `spread`, the units' rates differ with that
    coefficient of variation.
    """

    ends: tuple
    failures: float
    shape: float = 0.6
    at_failure: bool = False
    spread: float = 0.0

    @property
    def level(self):
        """One unit's expected failures by the age 1."""
        return self.failures / (np.array(self.ends) ** self.shape).sum()

    def mtbf(self, age):
        return 1 / (self.level * self.shape * age ** (self.shape - 1))

    def rows(self, rng):
        ends = np.array(self.ends)
        units = np.arange(len(ends))
        if self.at_failure:
            loads = rng.standard_exponential((len(ends), int(self.failures) // len(ends)))
            times = (loads.cumsum(axis=1) / self.level) ** (1 / self.shape)
            return times.ravel(), np.ones(times.size, bool), units.repeat(times.shape[1])
        means = self.level * ends**self.shape
        if self.spread:
            means = means * rng.gamma(self.spread**-2, self.spread**2, len(ends))
        unit = units.repeat(rng.poisson(means))
        times = ends[unit] * rng.random(len(unit)) ** (1 / self.shape)
        failed = np.arange(len(unit) + len(ends)) < len(unit)
        return np.append(times, ends), failed, np.append(unit, units)

    def cells(self, rng, age=1000.0):
        times, failed, unit = self.rows(rng)
        return (age * times).tolist(), failed.astype(float).tolist(), unit.tolist()


def staggered(units):
    return tuple(np.linspace(1, 0.1, units))


def fit_coverage(fleet, runs, seed=1):
    """Of the tests that give a result: how often 90 % bounds hold, and 10 % tests reject."""
    rng, held = np.random.default_rng(seed), []
    for _ in range(runs):
        seen = histories(*fleet.rows(rng))
        try:
            fit = fit_power_law(seen)
        except InputError:
            continue
        low, high = fit.shape_limits(0.9)
        goodness = fit_test(seen)
        held.append(
            (
                mtbf_bound(fit, 0.9).lower <= fleet.mtbf(seen.greatest_age),
                low <= fleet.shape <= high,
                trend_test(fit).p_value <= 0.1,
                np.nan if goodness is None else goodness.p_value <= 0.1,
                likeness_p_value(fit) <= 0.005,
            )
        )
    shares = np.ma.masked_invalid(held).mean(axis=0).filled(np.nan)
    return dict(zip(("mtbf", "shape", "trend", "fit", "unlike"), shares, strict=True))


def mean_coverage(fleet, runs, age=0.7, seed=1):
    """Of the tests with a failure by `age`: how often the 90 % limits hold there."""
    rng, held = np.random.default_rng(seed), []
    for _ in range(runs):
        seen = histories(*fleet.rows(rng))
        if at := np.searchsorted(np.unique(seen.ages), age):
            lower, upper = mean_failures(seen).limits(0.9)
            held.append(lower[at - 1] <= fleet.level * age**fleet.shape <= upper[at - 1])
    return float(np.mean(held))


FLEETS = {
    "one unit, stopped by time": [Fleet((1,), n) for n in (5, 10, 30, 100)],
    "one unit, stopped at a failure": [Fleet((1,), n, at_failure=True) for n in (3, 10, 30)],
    "20 units of different ages": [
        Fleet(staggered(20), n, shape) for n in (5, 10, 30, 100) for shape in (0.6, 2)
    ],
    "one old unit and 200 young": [Fleet((1, *[0.05] * 200), n, 1) for n in (10, 100)],
    "10 units, each stopped at a failure": [
        Fleet((1,) * 10, n, 1.5, at_failure=True) for n in (20, 100)
    ],
    "20 units whose rates differ by 50 %": [Fleet(staggered(20), 100, spread=0.5)],
}
OF_MEAN = [
    Fleet(staggered(units), units * each, spread=spread)
    for spread in (0, 0.5, 1)
    for units in (1, 3, 10, 30, 200)
    for each in (1, 10)
    if units > 1 or not spread
]


def main(runs):
    for name, fleets in FLEETS.items():
        for fleet in fleets:
            found = {key: round(float(x), 3) for key, x in fit_coverage(fleet, runs).items()}
            print(f"{name}, {fleet.failures} failures, shape {fleet.shape}:", found, flush=True)
    for fleet in OF_MEAN:
        case = f"{len(fleet.ends)} units, {fleet.failures} failures, spread {fleet.spread}"
        print(f"mean, {case}: {mean_coverage(fleet, runs):.3f}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 4000)
