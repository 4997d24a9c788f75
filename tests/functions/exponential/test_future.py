import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import refusal
from xlreliab import call

FAILURES = st.integers(1, 60) | st.integers(1, 10**6)
RATIOS = st.floats(0.01, 50)
LEVELS = st.floats(0.51, 0.999)


@given(FAILURES, RATIOS, LEVELS)
def test_prediction_limits_are_the_smallest_that_meet_34_and_35(r, future, confidence):
    [[lower, upper]] = call("PREDICT_FAILURES", r, 1, future, confidence, "two-sided")
    level = (1 + confidence) / 2

    def meets_34(y):
        return y >= 0 and future / (y + 1) <= stats.f.ppf(level, 2 * y + 2, 2 * r) / r

    def meets_35(y):
        return y > 0 and y / future >= (r + 1) * stats.f.ppf(level, 2 * r + 2, 2 * y)

    assert meets_34(lower) and not meets_34(lower - 1)
    assert meets_35(upper) and not meets_35(upper - 1)
    assert call("PREDICT_FAILURES", r, 8, 8 * future, level, "upper") == upper


def test_prediction_with_no_failures():
    # With equal periods, y failures all fall into the future with a chance of 2^-y.
    assert call("PREDICT_FAILURES", 0, 1, 1, 0.9, "two-sided") == [[0, 5]]
    assert call("PREDICT_FAILURES", 0, 1, 1, 0.875, "upper") == 3


@pytest.mark.parametrize(("mean", "future"), [(0.5, 4), (3, 1), (20, 0.3), (200, 2)])
def test_simulated_predictions_hold(mean, future):
    random = np.random.default_rng(4)
    past, coming = random.poisson(mean, 20_000), random.poisson(mean * future, 20_000)
    lower, upper = np.transpose(call("PREDICT_FAILURES", past, 1, future, 0.9, "two-sided"))
    assert np.mean(coming >= lower) > 0.945
    assert np.mean(coming <= upper) > 0.945


@given(FAILURES, RATIOS, LEVELS, LEVELS, st.sampled_from(["NRT", "NUT", "NRr"]))
def test_tolerance_limits_match_scipy_poisson(r, future, proportion, confidence, plan):
    def limit_and_law(side):
        rate = call("CHI2_BOUND", r, 1, confidence, side, plan, "rate")
        limit = call("TOLERANCE_FAILURES", r, 1, future, proportion, confidence, side, plan)
        return limit, stats.poisson(rate * future)

    upper, law = limit_and_law("upper")
    assert law.cdf(upper - 1) < proportion <= law.cdf(upper)
    lower, law = limit_and_law("lower")
    assert law.sf(lower) < proportion <= law.sf(lower - 1)


def test_tolerance_with_no_failures():
    upper = stats.poisson.ppf(0.95, 2 * np.log(20))
    assert call("TOLERANCE_FAILURES", 0, 100, 200, 90, 90, "two-sided") == [[0, upper]]


@pytest.mark.parametrize("side", ["lower", "upper", "two-sided"])
@pytest.mark.parametrize("mean", [2.5, 11, 150])
def test_simulated_tolerance_limits_hold_their_proportion(mean, side):
    past = np.random.default_rng(5).poisson(mean, 20_000)
    limits = np.array(call("TOLERANCE_FAILURES", past, 1, 3, 0.9, 0.95, side))
    lower = 0 if side == "upper" else limits[:, 0]
    upper = np.inf if side == "lower" else limits[:, -1]
    inside = stats.poisson.cdf(upper, 3 * mean) - stats.poisson.cdf(lower - 1, 3 * mean)
    assert np.mean(inside >= 0.9) > 0.945


def test_too_long_a_future_is_refused():
    assert "limit" in refusal("PREDICT_FAILURES", 5, 1e-300, 1e300, 0.9, "upper")
    assert refusal("TOLERANCE_FAILURES", 5, 1, 1e12, 0.9, 0.9).startswith("future_time:")
