"""How often tests of fit reject, on samples from a known law.

`python -m tests.functions.life.simulation [RUNS]` prints the figures of the docs.
"""

import sys
from typing import NamedTuple

import numpy as np

from tests.functions.life.oracles import Data, draw, scipy_law
from xlreliab import InputError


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


def size(setting, test, runs):
    """The share of p-values under 0.1, and of samples that got an answer."""
    rejected = []
    for data in setting.samples(runs):
        try:
            rejected.append(data.test(setting.law, test)["p_value"] < 0.1)
        except InputError:
            continue
    return np.mean(rejected or np.nan), len(rejected) / runs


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


def main(runs=2000):
    for setting, test in TESTS:
        shares = (f"{share:.3f}" for share in size(setting, test, int(runs)))
        print(*setting, test, *shares, sep=" | ", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
