"""Spares and availability against Markov chains, the lectures' formulas and simulation."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

from tests.support import explained, record, refusal
from xlreliab import call


def generator(rate, spares, active, standby_rate, switch_p):
    """The state is the number of spares left."""
    left, load = np.arange(spares + 1), rate * active
    down = switch_p * load + left[1:] * standby_rate
    return np.diag(-load - left * standby_rate) + np.diag(down, -1)


@given(
    st.floats(0.01, 3),
    st.floats(0, 5),
    st.integers(0, 8),
    st.integers(1, 4),
    st.just(0.0) | st.floats(1e-3, 3),
    st.just(1.0) | st.floats(0.1, 1),
)
def test_spares_agree_with_their_markov_chain(rate, time, spares, active, standby_rate, switch_p):
    reserve = (spares, active, standby_rate, switch_p)
    chain = generator(rate, *reserve)
    p, mean = linalg.expm(chain * time)[-1].sum(), linalg.inv(-chain)[-1].sum()
    assert call("STANDBY_P", rate, time, *reserve) == pytest.approx(p, rel=1e-7)
    assert call("STANDBY_MTTF", rate, *reserve) == pytest.approx(mean, rel=1e-9)


def test_formulas_of_the_lectures():
    p = math.exp(-0.1)
    assert call("STANDBY_P", 0.01, 10, 1, 1, 0, 0.9) == pytest.approx(p + 0.9 * p * 0.1)  # (2.31)
    assert call("STANDBY_P", 0.01, 10, 1, 1, 0.01) == pytest.approx(0.990945, abs=2e-6)
    assert call("STANDBY_P", 0.01, 10, 2, 3, 0.01) == pytest.approx(
        10 * p**3 - 15 * p**4 + 6 * p**5  # Table 1
    )
    assert call("STANDBY_P", 0.01, 10, 2, 5) == pytest.approx(stats.poisson.cdf(2, 0.5))  # (2.48)
    assert call("STANDBY_MTTF", 0.01, 2, 5) == pytest.approx(60)  # (2.49)


def test_ten_thousand_spares_and_a_range_of_them():
    spares = [0, 9900, 10_000]
    ours = np.ravel(call("STANDBY_P", 1, 9950, spares))
    assert ours == pytest.approx(stats.poisson.cdf(spares, 9950), rel=1e-8)
    assert "spares" in refusal("STANDBY_P", 1, 1, 10_001)


def test_swapped_rates_get_a_warning():
    assert "swapped" in explained("STANDBY_P", 0.001, 10, 1, 1, 0.01)["warning"]


@given(st.floats(1, 1e4), st.floats(0.1, 100), st.floats(0, 500))
def test_availability_agrees_with_its_markov_chain(mtbf, mttr, time):
    chain = np.array([[-1 / mtbf, 1 / mtbf], [1 / mttr, -1 / mttr]])
    assert call("AVAILABILITY", mtbf, mttr, time) == pytest.approx(linalg.expm(chain * time)[0, 0])
    assert call("AVAILABILITY", mtbf, mttr) == pytest.approx(mtbf / (mtbf + mttr))


def test_availability_estimate_of_a_log():
    found = record("AVAILABILITY_ESTIMATE", [400, 900, 200], [5, 15, 10], 0.95)
    lower = 1 / (1 + 0.02 * stats.f.ppf(0.95, 6, 6))
    assert found == pytest.approx(
        {"mtbf": 500, "mttr": 10, "availability": 50 / 51, "lower": lower, "confidence": 0.95}
    )
    assert "down_times" in refusal("AVAILABILITY_ESTIMATE", [400, 900, 700], [5])
    assert "every time is 0" in refusal("AVAILABILITY_ESTIMATE", [400, 900], [0, 0])


def test_availability_bound_holds_as_often_as_stated():
    logs = np.random.default_rng(1).exponential([[100], [5]], (3000, 2, 4)).tolist()
    held = [record("AVAILABILITY_ESTIMATE", *log)["lower"] <= 100 / 105 for log in logs]
    assert np.mean(held) == pytest.approx(0.9, abs=0.017)
