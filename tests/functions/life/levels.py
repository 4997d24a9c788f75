"""How often the tests reject a true law at the level 0.1, on data as they come.

`python -m tests.functions.life.levels TEST [RUNS]` prints the figures of the validation page.
TEST is a test of fit, `difference` or `curve`.
"""

import sys
from contextlib import suppress
from unittest.mock import patch

import numpy as np

from tests.functions.life.logs import draw_log
from tests.functions.life.oracles import scipy_law
from xlreliab import InputError
from xlreliab.cells.models import parse_law
from xlreliab.core.life import difference
from xlreliab.core.life.empirical import empirical_curve
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.life.goodness import mann, resampling
from xlreliab.core.life.goodness.choice import judge_fit

# The law, the units, and the arguments of `draw_log`.
SETTINGS = {
    "pearson": [
        ("weibull", 100, {}),
        ("lognormal", 100, {"ends": "time"}),
        ("weibull", 1000, {"rounding": "two digits"}),
        ("exponential", 1000, {"rounding": "two digits", "ends": "random"}),
        ("weibull", 100, {"rounding": "to 20"}),
        ("weibull", 100, {"rounding": "to 250", "exact": 0.02}),
        ("weibull", 300, {"rounding": "to 250", "exact": 0.3}),
        ("weibull", 500, {"rounding": "to 100", "ends": "failure"}),
        ("weibull", 300, {"rounding": "to 250", "ends": "random"}),
        ("lognormal", 300, {"rounding": "up to 250", "ends": "time"}),
        ("weibull", 300, {"rounding": "up to 250", "ends": "random"}),
        ("weibull", 10, {}),
        ("weibull", 30, {"ends": "random"}),
        ("normal", 200, {"ends": "random"}),
        ("exponential2", 100, {"ends": "random"}),
        ("weibull", 100, {"late": 0.7, "ends": "random"}),
        ("weibull", 20, {"visits": "shared"}),
        ("exponential", 200, {"visits": "shared"}),
        ("weibull", 200, {"visits": "shared", "ends": "random"}),
        ("weibull", 100, {"visits": "own"}),
        ("lognormal", 500, {"visits": "own"}),
        ("weibull", 200, {"visits": "one"}),
        ("weibull", 100, {"visits": "own", "exact": 0.3, "late": 0.5}),
        ("lognormal", 2000, {"rounding": "up to 100", "ends": "random"}),
        ("weibull", 5, {}),
        ("weibull", 12, {"visits": "own"}),
        ("exponential", 8, {"late": 0.7, "ends": "random"}),
        ("weibull", 200, {"rounding": "two digits"}),
        ("exponential", 200, {"rounding": "up to 20", "ends": "random"}),
    ],
    "kolmogorov": [
        ("weibull", 30, {}),
        ("weibull", 800, {"ends": "early"}),
        ("exponential2", 30, {"ends": "failure"}),
        ("weibull", 2000, {"rounding": "up to 5"}),
        ("weibull", 200, {"rounding": "two digits"}),
        ("weibull", 40, {"rounding": "to 50", "exact": 0.05}),
        ("exponential", 40, {"rounding": "up to 50"}),
        ("lognormal", 60, {"rounding": "to 20", "ends": "random"}),
    ],
    "bartlett": [
        ("exponential", 10, {}),
        ("exponential", 30, {"ends": "random"}),
        ("exponential", 100, {"rounding": "two digits"}),
        ("exponential", 100, {"rounding": "to 20"}),
        ("exponential", 100, {"rounding": "up to 20"}),
        ("exponential", 20, {"rounding": "up to 50"}),
        ("exponential", 30, {"rounding": "to 20", "ends": "random"}),
        ("exponential", 2000, {"rounding": "up to 5"}),
    ],
    "mann": [
        ("weibull", 20, {"ends": "failure"}),
        ("weibull", 1000, {"ends": "early"}),
        ("weibull", 2000, {"rounding": "up to 5"}),
        ("weibull", 100, {"rounding": "two digits"}),
        ("weibull", 40, {"rounding": "to 50", "ends": "time"}),
        ("weibull", 40, {"rounding": "up to 50"}),
    ],
    "difference": [
        ("weibull", 5, {}),
        ("weibull", 10, {"ends": "time"}),
        ("lognormal", 15, {"ends": "random"}),
        ("gamma", 10, {}),
        ("weibull", 20, {"visits": "shared"}),
        ("weibull", 15, {"late": 0.7, "ends": "random"}),
    ],
    "curve": [
        ("weibull", 50, {"late": 0.5, "ends": "random"}),
        ("weibull", 50, {"visits": "shared", "ends": "random"}),
        ("weibull", 100, {"visits": "own", "exact": 0.3}),
        ("weibull", 100, {"visits": "own"}),
        ("weibull", 500, {"visits": "own"}),
        ("weibull", 200, {"visits": "one"}),
    ],
}


def _rejections(test, law, truth, new_sample):
    """For `curve`: whether the first row past the median has each 80 % bound on the wrong side."""
    if test == "curve":
        curve = empirical_curve(new_sample(), 0.8)
        row = min(np.searchsorted(curve.steps.end, truth.median()), len(curve.p) - 1)
        true = truth.sf(curve.steps.end[row])
        return [curve.lower[row] > true, curve.upper[row] < true]
    if test != "difference":
        return [judge_fit(fit_law(new_sample(), law), test)[1].p_value <= 0.1]
    pair = new_sample(), new_sample()
    found = difference.life_difference(*pair, law, 0.9)
    shapes = difference.shape_test(*(fit_law(one, law) for one in pair), found.loglik)
    return [each.p_value < 0.1 for each in (found, shapes, difference.log_rank(*pair))]


def rejected(test, name, units, how, runs):
    """The shares of rejections, and last the share of samples that got an answer."""
    random, truth, law, seen = np.random.default_rng(2008), scipy_law(name), parse_law(name), []
    for run in range(runs):
        # With a seed for each run, few inner samples give an exact level too.
        with (
            patch.multiple(resampling, SEED=run, _MOST_SAMPLES=199),
            patch.multiple(mann, SEED=run, _SIMULATED=199),
            suppress(InputError),
        ):
            seen.append(
                _rejections(test, law, truth, lambda: draw_log(truth, units, random, **how).sample)
            )
    return [*np.mean(seen or [[np.nan]], axis=0), len(seen) / runs]


def main(test, runs=2000, *rows):
    for at, setting in enumerate(SETTINGS[test]):
        if not rows or str(at) in rows:
            shares = (f"{share:.3f}" for share in rejected(test, *setting, int(runs)))
            print(at, *setting, *shares, sep=" | ", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
