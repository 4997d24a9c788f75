"""Past a stated limit a formula is refused before any fit, and so at once."""

import numpy as np
import pytest

from tests.functions.life.oracles import TABLE_2
from tests.support import refusal
from xlreliab.core.laws import terms
from xlreliab.core.life import likelihood
from xlreliab.core.life.empirical import MAX_TABLE_ROWS
from xlreliab.core.life.fitting import regression, weibull
from xlreliab.core.life.goodness import resampling


@pytest.fixture(autouse=True)
def no_fitting(monkeypatch):
    def fail(*args):
        pytest.fail("a fit was started")

    monkeypatch.setattr(likelihood.Likelihood, "maximum", fail)
    monkeypatch.setattr(weibull, "scale_and_shape", fail)
    monkeypatch.setattr(regression, "_fit", fail)


def over(limit):
    return np.arange(1.0, limit + 2).tolist()


LR = ("mean", 0.9, None, None, None, None, "lr")


@pytest.mark.parametrize(
    ("limit", "name", "rest"),
    [
        (terms.MAX_ROWS, "LIFE_FIT", ["gamma"]),
        (terms.MAX_ROWS, "LIFE_FIT", ["weibull3"]),
        (terms.MAX_ROWS, "LIFE_COMPARE", []),
        (terms.MAX_NESTED_ROWS, "LIFE_FIT", ["weibull3(scale=100)"]),
        (regression.MAX_SEARCHED_POINTS, "LIFE_FIT", ["gamma", None, None, "least_squares"]),
        (terms.MAX_ROWS, "LIFE_BOUND", ["weibull", *LR]),
        (terms.MAX_SLOW_BOUND_ROWS, "LIFE_BOUND", ["gamma", *LR]),
        (terms.MAX_SHIFTED_BOUND_ROWS, "LIFE_BOUND", ["weibull3", *LR]),
        (MAX_TABLE_ROWS, "LIFE_PAPER", ["gamma"]),
        (MAX_TABLE_ROWS, "LIFE_EMPIRICAL", []),
    ],
)
def test_too_many_times(limit, name, rest):
    assert f"limit of {limit}" in refusal(name, over(limit), *rest)


@pytest.mark.parametrize(
    ("limit", "law"), [(terms.MAX_INTERVALS, "weibull"), (terms.MAX_NESTED_ROWS, "weibull3")]
)
def test_too_many_intervals(limit, law):
    ends, ones = over(limit), [1] * (limit + 1)
    assert f"limit of {limit}" in refusal("LIFE_FIT_GROUPED", [0, *ends[:-1]], ends, ones, law)


@pytest.mark.parametrize("test", ["kolmogorov", "bartlett"])
def test_too_much_to_simulate(test, monkeypatch):
    monkeypatch.undo()  # only a sample that can be fitted is sent to another test
    times = over(resampling.MAX_CELLS)
    status = [row % 2 for row in range(len(times))]
    assert "limit of 3000" in refusal("LIFE_TEST", times, "exponential", test, status)


def test_too_many_failures_for_manns_test(monkeypatch):
    monkeypatch.undo()
    cause = refusal("LIFE_TEST", over(20_000), "weibull", "mann", None, [53] * 20_001)
    assert "limit of 1048576" in cause


def test_too_many_units_too_long_a_time_too_high_a_confidence_and_too_wide_a_band():
    assert "limit of 1e+10" in refusal("LIFE_FIT", [1, 2], "weibull", None, [10**10, 1])
    assert "row 2: a time must be from" in refusal("LIFE_FIT", [1, 1e101], "weibull")
    assert "at most 0.999999" in refusal("LIFE_BOUND", TABLE_2, "weibull", "mean", 0.9999999)
    assert "limit of 500" in refusal("LIFE_BOUND", TABLE_2, "weibull", "p", 0.9, over(500))
