"""Short seeded runs of `simulation`. The margins are three standard errors."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.functions.life import simulation
from tests.functions.life.simulation import Setting, size
from tests.support import record
from xlreliab import call
from xlreliab.core.life.goodness import mann, resampling


def margin(runs):
    return 3 * math.sqrt(0.1 * 0.9 / runs)


def cases(rows):
    return [pytest.param(*row, id="-".join(map(str, (*row[0][:3], *row[1:])))) for row in rows]


@pytest.fixture(autouse=True)
def coarse_inner_work(monkeypatch):
    """Fewer inner samples, so that the time goes to more runs."""
    monkeypatch.setattr(resampling, "_MOST_SAMPLES", 199)
    monkeypatch.setattr(mann, "_SIMULATED", 999)


@pytest.mark.parametrize(("setting", "test"), cases(simulation.TESTS))
def test_a_true_law_is_rejected_no_more_often_than_the_level(setting, test):
    runs = 100 if test == "kolmogorov" else 200
    rejected, answered = size(setting, test, runs)
    assert 0 < rejected < 0.1 + margin(runs)
    assert answered > 0.9


@pytest.mark.parametrize(("low", "high"), [(None, 1.5), (-2, 2), (-1.5, 3)])
def test_bound_on_staying_within_limits_holds(low, high):
    true = stats.norm.cdf(high) - (stats.norm.cdf(low) if low else 0)
    samples = np.random.default_rng(31).normal(size=(250, 8)).tolist()
    found = [record("PARAMETER_P", row, low, high) for row in samples]
    assert 0.9 - margin(250) < np.mean([each["lower"] <= true for each in found]) < 0.99
    assert np.mean([each["lower_approximate"] <= true for each in found]) < 0.9 - margin(250)


def test_kaplan_meier_lower_bound_holds_under_random_censoring():
    setting, held = Setting("weibull", "random", 30, 0.6), []
    median = setting.truth.median()
    for data in setting.samples(400):
        rows = [row for row in call("LIFE_EMPIRICAL", *data.cells)[1:] if row[0] <= median]
        held.append(rows[-1][4] <= 0.5)
    assert np.mean(held) > 0.92
