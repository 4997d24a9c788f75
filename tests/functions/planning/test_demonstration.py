"""The demonstration planners against scipy.stats, and against the bounds that they invert."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import xlreliab
from tests.support import explained, refusal, warnings_of
from xlreliab import CellError, call

PS, CONFIDENCES = st.floats(0.5, 0.9999), st.floats(0.5, 0.999)
SHAPES, FAILURES = st.floats(0.5, 5), st.integers(0, 40)
PLANS = st.sampled_from(["NRT", "NUT", "NRr", "NUr"])


def test_worked_examples():
    assert call("PLAN_DEMO_N", 0.9, 100, 0.9, 200, 2) == 6
    assert call("PLAN_DEMO_MTTF", 1000, 0.9, 2) == approx(5322.32, abs=0.01)
    assert xlreliab.confidence_p(tested=22, failed=0, p=0.9) == approx(1 - 0.9**22)
    assert xlreliab.confidence_mttf(0, total_time=3000, mttf=1000) == approx(1 - math.exp(-3))


@given(PS, CONFIDENCES, st.floats(200, 2000), SHAPES, FAILURES)
def test_units_are_the_fewest_that_a_product_at_the_limit_fails(p, confidence, time, shape, r):
    units = call("PLAN_DEMO_N", p, 500, confidence, time, shape, r)
    failing = stats.weibull_min.cdf(time, shape, scale=500 / (-math.log(p)) ** (1 / shape))
    passes, with_one_fewer = stats.binom.cdf(r, [units, units - 1], failing)
    assert passes <= (1 - confidence) * (1 + 1e-9)
    assert with_one_fewer > 1 - confidence


@given(PS, CONFIDENCES, st.integers(41, 300) | st.integers(41, 10**8), SHAPES, FAILURES)
def test_units_and_time_are_each_other_s_inverse(p, confidence, units, shape, r):
    time = call("PLAN_DEMO_TIME", p, 500, confidence, units, shape, r)
    assert call("PLAN_DEMO_N", p, 500, confidence, time, shape, r) == units


@given(PS, CONFIDENCES, SHAPES, FAILURES)
def test_a_test_as_long_as_the_mission_needs_no_shape(p, confidence, shape, r):
    assert call("PLAN_DEMO_N", p, 7, confidence, 7, shape, r) == call("PLAN_N_P", p, confidence, r)


@given(st.floats(1, 1e9), CONFIDENCES, st.integers(1, 10**4), PLANS)
def test_total_time_and_confidence_invert_the_chi2_bound(mttf, confidence, r, plan):
    time = call("PLAN_DEMO_MTTF", mttf, confidence, r, plan)
    assert call("CHI2_BOUND", r, time, confidence, "lower", plan) == approx(mttf)
    assert call("CONFIDENCE_MTTF", r, time, mttf, plan) == approx(confidence)


@given(FAILURES, st.floats(0.01, 80))
def test_confidence_in_a_mean_life_is_the_chance_of_more_failures(r, time):
    assert call("CONFIDENCE_MTTF", r, time, 1) == approx(stats.poisson.sf(r, time), rel=1e-9, abs=0)


@given(st.integers(40, 5000), FAILURES, PS)
def test_confidence_in_p_is_the_chance_of_more_failures(n, r, p):
    confidence = call("CONFIDENCE_P", n, r, p)
    assert confidence == approx(stats.binom.sf(r, n, 1 - p), rel=1e-8, abs=0)
    if 0.5 <= confidence < 0.9999:
        assert call("LOWER_P", n, r, confidence) == approx(p)


@pytest.mark.parametrize(
    "case",
    [
        ("CONFIDENCE_P", 5.5, [0, 1.5, 5.5, 6], 0.8),
        ("CONFIDENCE_MTTF", [0, 1, 9], 5000, 800, "NRr"),
        ("CONFIDENCE_MTTF", [0, 1, 9], 5000, 800, "NUT"),
        ("PLAN_DEMO_MTTF", 800, 0.9, [0, 1, 9], "NRr"),
        ("PLAN_DEMO_MTTF", 800, 0.9, [0, 1, 9], "NRT"),
    ],
)
def test_a_range_gives_what_its_cells_give(case):
    at = next(i for i, value in enumerate(case) if isinstance(value, list))
    for value, cell in zip(case[at], np.ravel(np.array(call(*case), object)), strict=True):
        single = *case[:at], value, *case[at + 1 :]
        assert refusal(*single) if isinstance(cell, CellError) else cell == approx(call(*single))


def test_the_workings_can_be_redone():
    rows = explained("PLAN_DEMO_N", 0.9, 100, 0.9, 200, 2, 1)
    assert rows["P_T shown over the test"] >= rows["P^((T/t)^b)"] == approx(0.9**4)
    assert rows["shortest test for these units"] <= 200
    rows = explained("PLAN_DEMO_MTTF", 1000, 0.9, 2)
    assert rows["result"] == approx(rows["required MTTF m"] * rows["χ² quantile, lower bound"] / 2)
    rows = explained("CONFIDENCE_MTTF", 2, 6000, 1000, "NUT")
    assert rows["result"] == approx(stats.chi2.cdf(rows["2T*/m"], rows["degrees of freedom"]))


@pytest.mark.parametrize(
    ("case", "said"),
    [
        (("PLAN_DEMO_N", 0.01, 100, 0.9, 200), "is 0.99 meant"),
        (("CONFIDENCE_P", 22, 0, 0.1), "is 0.9 meant"),
        (("PLAN_DEMO_MTTF", 1e-4, 0.9), "is 10000 meant"),
        (("CONFIDENCE_MTTF", 2, 6000, 0.001), "is 1000 meant"),
        (("PLAN_DEMO_MTTF", 1000, 0.9, 0, "NUT"), "only 0.741"),
        (("CONFIDENCE_MTTF", 0, 1353, 1000, "NUT"), "only 0.741"),
    ],
)
def test_a_doubtful_input_or_method_warns(case, said):
    assert said in " ".join(warnings_of(*case))


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (("CONFIDENCE_P", 0.5, 22, 0.9), "failed: 22 is more than the 0.5 tested"),
        (("CONFIDENCE_MTTF", 0, 100, 50, "NRr"), "ends at a failure"),
        (("PLAN_DEMO_MTTF", 100, 0.9, None, "NUr"), "ends at a failure"),
        (("PLAN_DEMO_N", 0.99, 1000, 0.9, 1, 4), "limit of 1000000000"),
    ],
)
def test_bad_input_gets_its_cause(case, cause):
    assert cause in refusal(*case)
