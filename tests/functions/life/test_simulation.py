"""Short seeded runs of `levels`. The margins are three standard errors."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.functions.life import levels
from tests.functions.life.oracles import draw, scipy_law
from tests.support import record
from xlreliab import call


def margin(runs):
    return 3 * math.sqrt(0.1 * 0.9 / runs)


@pytest.mark.parametrize(
    ("test", "row", "runs"),
    [
        *(("pearson", row, 60) for row in (0, 2, 5, 9, 18, 22)),
        *(("kolmogorov", row, 60) for row in (0, 1, 2, 7)),
        *(("bartlett", row, 150) for row in (0, 1, 7)),
        *(("mann", row, 100) for row in (0, 1, 2)),
    ],
)
def test_a_true_law_is_rejected_no_more_often_than_the_level(test, row, runs):
    rejected, answered = levels.rejected(test, *levels.SETTINGS[test][row], runs)
    assert 0 < rejected < 0.1 + margin(runs)
    assert answered == 1 if test == "pearson" else answered > 0.8


@pytest.mark.parametrize(("low", "high"), [(None, 1.5), (-2, 2), (-1.5, 3)])
def test_bound_on_staying_within_limits_holds(low, high):
    true = stats.norm.cdf(high) - (stats.norm.cdf(low) if low else 0)
    samples = np.random.default_rng(31).normal(size=(250, 8)).tolist()
    found = [record("PARAMETER_P", row, low, high) for row in samples]
    assert 0.9 - margin(250) < np.mean([each["lower"] <= true for each in found]) < 0.99
    assert np.mean([each["lower_approximate"] <= true for each in found]) < 0.9 - margin(250)


def test_kaplan_meier_lower_bound_holds_under_random_censoring():
    truth, random, held = scipy_law("weibull"), np.random.default_rng(2008), []
    median = truth.median()
    for data in (draw(truth, 30, "random", random, 0.6) for _ in range(400)):
        rows = [row for row in call("LIFE_EMPIRICAL", *data.cells)[1:] if row[0] <= median]
        held.append(rows[-1][4] <= 0.5)
    assert np.mean(held) > 0.92
