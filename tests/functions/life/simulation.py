"""How often bounds hold and tests reject, on samples from a known law.

`python -m tests.functions.life.simulation bounds|tests [RUNS]` prints the figures of the docs.
"""

import sys
from typing import NamedTuple

import numpy as np

from tests.functions.life.oracles import Data, draw, scipy_law
from xlreliab import CellError, InputError


class Setting(NamedTuple):
    """`law` may fix parameters at their true values. Times are rounded to `step`, if given."""

    law: str
    plan: str
    units: int
    share: float = 0.5
    step: float = 0

    @property
    def truth(self):
        return scipy_law(self.law.partition("(")[0])

    def samples(self, runs):
        random, truth, share = np.random.default_rng(2008), self.truth, self.share
        if self.step:  # a test's planned end is a round number itself
            share = truth.cdf(round(truth.ppf(share) / self.step) * self.step)
        for _ in range(runs):
            data = draw(truth, self.units, self.plan, random, share)
            if self.step:
                data = Data(np.maximum(np.round(data.times / self.step), 1) * self.step, *data[1:])
            yield data


def coverage(setting, of, method, runs):
    """The shares of 90 % lower and upper bounds that hold, and of samples that got an answer.

    `of` is mean, time (B10) or p (at the true B10).
    """
    life = setting.truth.isf(0.9)
    at, true = {"mean": (None, setting.truth.mean()), "time": (0.9, life), "p": (life, 0.9)}[of]
    held = []
    for data in setting.samples(runs):
        try:
            low, high = data.bound(setting.law, of, at, method=method)
        except InputError:
            continue
        held.append(
            (isinstance(low, CellError) or low <= true, isinstance(high, CellError) or true <= high)
        )
    return *np.mean(held, axis=0), len(held) / runs


def size(setting, test, runs):
    """The share of p-values under 0.1, and of samples that got an answer."""
    rejected = []
    for data in setting.samples(runs):
        try:
            rejected.append(data.test(setting.law, test)["p_value"] < 0.1)
        except InputError:
            continue
    return np.mean(rejected or np.nan), len(rejected) / runs


# Each setting with the quantity and the method.
EXACT_BOUNDS = [
    (Setting("weibull", "complete", 5), "time", "auto"),
    (Setting("weibull", "failure", 20, 0.25), "p", "auto"),
    (Setting("normal", "complete", 5), "p", "auto"),
    (Setting("lognormal", "failure", 10), "time", "auto"),
    (Setting("lognormal", "complete", 5), "mean", "auto"),
    (Setting("exponential", "failure", 10, 0.3), "mean", "auto"),
    (Setting("exponential2", "failure", 10), "time", "auto"),
    (Setting("gamma(shape=2.5)", "complete", 5), "time", "auto"),
]
CAUTIOUS_BOUNDS = [
    (Setting("weibull(shape=1.8)", "time", 10, 0.2), "time", "auto"),
    (Setting("rayleigh", "random", 20), "p", "auto"),
    (Setting("exponential2", "time", 20), "mean", "auto"),
]
APPROXIMATE_BOUNDS = [
    (Setting("weibull", "time", 10), "time", "lr"),
    (Setting("weibull", "time", 20), "time", "lr"),
    (Setting("weibull", "time", 20), "time", "fisher"),
    (Setting("weibull", "time", 100), "time", "lr"),
    (Setting("weibull", "time", 1000, 0.005), "time", "lr"),
    (Setting("weibull", "complete", 10), "mean", "lr"),
    (Setting("lognormal", "random", 40), "p", "lr"),
    (Setting("gamma", "complete", 20), "time", "lr"),
    (Setting("truncated_normal", "complete", 20), "time", "lr"),
    (Setting("weibull3", "complete", 30), "time", "lr"),
]
TESTS = [
    (Setting("weibull", "complete", 20), "kolmogorov"),
    (Setting("weibull", "complete", 2000, step=8), "kolmogorov"),
    (Setting("weibull", "time", 1000, 0.008), "kolmogorov"),
    (Setting("lognormal", "random", 40), "kolmogorov"),
    (Setting("exponential2", "failure", 30), "kolmogorov"),
    (Setting("gamma", "complete", 30), "kolmogorov"),
    (Setting("weibull", "complete", 100), "pearson"),
    (Setting("lognormal", "time", 100), "pearson"),
    (Setting("weibull", "failure", 500, step=100), "pearson"),
    (Setting("exponential", "complete", 10), "bartlett"),
    (Setting("exponential", "complete", 2000, step=5), "bartlett"),
    (Setting("exponential", "random", 30), "bartlett"),
    (Setting("weibull", "failure", 20), "mann"),
    (Setting("weibull", "time", 1000, 0.01), "mann"),
    (Setting("weibull", "complete", 400), "mann"),
]


def main(what, runs=2000):
    if what == "bounds":
        cases, measure = EXACT_BOUNDS + CAUTIOUS_BOUNDS + APPROXIMATE_BOUNDS, coverage
    else:
        cases, measure = TESTS, size
    for setting, *rest in cases:
        shares = (f"{share:.3f}" for share in measure(setting, *rest, int(runs)))
        print(*setting, *rest, *shares, sep=" | ", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
