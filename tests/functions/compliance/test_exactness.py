"""True risks and expected lengths against every path, closed forms and simulation."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from tests.functions.compliance.oracles import (
    DOUBLE_SAMPLING,
    PLANS,
    assert_near_simulation,
    every_path,
    levels_of,
    limits_of,
    run_tests,
    table_verdict,
    wald_by_observation,
)
from xlreliab import call

RUNS = 100_000


def figures(plan, level):
    return call("TEST_OC", plan, level), call("TEST_ASN", plan, level)


@pytest.mark.parametrize(
    "design",
    [
        ("SINGLE_PLAN", 0.8, 0.4, 0.1, 0.1),
        ("SEQUENTIAL_PLAN", 0.8, 0.4, 0.05, 0.05),
        ("SEQUENTIAL_PLAN", 0.8, 0.4, 0.3, 0.3),
        ("SEQUENTIAL_PLAN", 0.3, 0.05, 0.2, 0.2),
        ("SEQUENTIAL_PLAN", 0.9, 0.7, 0.2, 0.1, 14, 9),
        ("SEQUENTIAL_PLAN", 0.9, 0.6, 0.1, 0.2, None, None, "heuristic"),
        ("COMBINED_PLAN", 0.8, 0.4, 0.1, 0.1),
    ],
)
@pytest.mark.parametrize("p", [0, 0.2, 0.65, 0.9, 1 - 1e-12, 1])
def test_a_small_plan_agrees_with_the_sum_over_every_path(design, p):
    plan = call(*design)
    expected = every_path(table_verdict(plan), lambda n, r: 1 - p)
    assert figures(plan, p) == pytest.approx(expected, rel=1e-11, abs=1e-20)


@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(1, 12)), min_size=1, max_size=4),
    st.floats(0.01, 0.99),
)
def test_any_typed_plan_agrees_with_the_sum_over_every_path(rows, p):
    accept = (1 + np.cumsum([rise for rise, _ in rows])).tolist()
    reject = np.maximum.accumulate(
        [max(a - gap, 0) for a, (_, gap) in zip(accept, rows, strict=True)]
    )
    reject = [0, *reject.tolist()[1:], accept[-1]]

    def verdict(n, r):
        return "reject" if r and n <= reject[r] else "accept" if n >= accept[r] else None

    plan = call("CUSTOM_PLAN", "units", [*accept, ""], reject, 0.9, 0.5)
    assert figures(plan, p) == pytest.approx(every_path(verdict, lambda n, r: 1 - p), rel=1e-11)


@pytest.mark.parametrize("lot", [(14, 2, 6, 0.1, 0.1), (12, 0, 3, 0.1, 0.2), (9, 3, 9, 0.05, 0.05)])
def test_a_lot_agrees_with_the_sum_over_every_path(lot):
    plan, size = call("SEQUENTIAL_PLAN_LOT", *lot), lot[0]
    for defects in range(size + 1):
        expected = every_path(table_verdict(plan), lambda n, r, d=defects: (d - r) / (size - n))
        assert figures(plan, defects) == pytest.approx(expected, rel=1e-11, abs=1e-13)


def test_a_huge_lot_keeps_its_digits():
    plan = call("SINGLE_PLAN", 0.5, 0.01, 0.5, 0.1, "hypergeometric", 1e6)
    assert dict(plan)["n"] == 1
    assert figures(plan, 1) == pytest.approx((1, 1), rel=1e-12)


@pytest.mark.parametrize(
    "design",
    [(0.98, 0.9, 0.1, 0.1, 200), (0.999, 0.99, 1e-6, 0.1, 10**6), (0.9, 0.88, 1e-6, 0.01, 10**5)],
)
def test_a_single_plan_for_a_lot_agrees_with_whole_number_arithmetic(design):
    *need, size = design
    plan = call("SINGLE_PLAN", *need, "hypergeometric", size)
    n, c = int(dict(plan)["n"]), int(dict(plan)["accept_at_most"])

    def more_than_c(size, defects):
        term, at_most = math.comb(size - n, defects), 0
        for r in range(min(c, defects) + 1):
            at_most += term
            term = term * (n - r) * (defects - r) // ((r + 1) * (size - n - defects + r + 1))
        return 1 - Fraction(at_most, math.comb(size, defects))

    good, bad = (round(size * (1 - p)) for p in need[:2])
    assert dict(plan)["true_alpha"] == pytest.approx(more_than_c(size, good), rel=1e-10, abs=0)
    assert dict(plan)["true_beta"] == pytest.approx(1 - more_than_c(size, bad), rel=1e-10, abs=0)
    # With no defects the test runs to its end.
    assert n * (1 - 1e-12) <= call("TEST_ASN", plan, 1) <= n


@pytest.mark.parametrize("p", [0.85, 0.9, 0.95])
def test_an_untruncated_plan_agrees_with_the_likelihood_ratio_at_each_observation(p):
    acceptance, length = wald_by_observation(0.95, 0.85, 0.05, 0.1, p, 3000, 330)
    assert figures(call(*PLANS["untruncated"]), p) == pytest.approx(
        (acceptance[-1, -1], length), rel=1e-11
    )


def test_double_sampling_has_its_textbook_operating_characteristic():
    first = stats.binom(50, 0.05)
    expected = first.pmf(0) + first.pmf(1) * first.cdf(2) + first.pmf(2) * first.cdf(1)
    assert call("TEST_OC", call("CUSTOM_PLAN", *DOUBLE_SAMPLING), 0.95) == pytest.approx(expected)


@pytest.mark.parametrize("mean", [1e-3, 300, 1500, 1e5, 1e25])
def test_a_single_plan_by_time_agrees_with_the_poisson_law(mean):
    plan = call(*PLANS["single by time"])
    time, c = dict(plan)["total_time"], dict(plan)["accept_at_most"]
    end = min(time, 100 * mean)
    length = integrate.quad(lambda t: stats.poisson.cdf(c, t / mean), 0, end, epsabs=0)[0]
    assert figures(plan, mean) == pytest.approx(
        (stats.poisson.cdf(c, time / mean), length), rel=1e-8
    )


def test_a_plan_by_time_is_the_limit_of_plans_by_observations():
    by_time = dict(call("SEQUENTIAL_PLAN_MTTF", 1e7, 5e6, 0.1, 0.1, 1.5e8, 20))
    by_count = dict(call("SEQUENTIAL_PLAN", 1 - 1e-7, 1 - 2e-7, 0.1, 0.1, 1.5e8, 20))
    for key in ("true_alpha", "true_beta", "asn_accept", "asn_reject", "slope", "r0", "n0"):
        assert by_time[key] == pytest.approx(by_count[key], rel=1e-5)


@pytest.mark.parametrize("name", [name for name in PLANS if "time" in name or "late" in name])
def test_a_plan_by_time_agrees_with_simulation(name):
    plan, random = call(*PLANS[name]), np.random.default_rng(1)
    accept, reject = limits_of(plan)
    for mean in levels_of(plan):
        failed_at = random.exponential(mean, (RUNS, len(accept) - 1)).cumsum(axis=1)
        assert_near_simulation(plan, mean, *run_tests(accept, reject, failed_at))


@pytest.mark.parametrize("p", [0.97, 0.98, 0.99])
def test_a_combined_plan_agrees_with_simulation(p):
    plan = call(*PLANS["combined"])
    accept, reject = limits_of(plan)
    failed_at = np.random.default_rng(2).geometric(1 - p, (RUNS, len(accept) - 1)).cumsum(axis=1)
    assert_near_simulation(plan, p, *run_tests(accept, reject, failed_at))


@pytest.mark.parametrize(
    ("name", "size", "defects", "level"),
    [("lot", 100, 5, 5), ("lot", 100, 8, 8), ("single for a lot", 200, 12, 0.94)],
)
def test_a_plan_for_a_lot_agrees_with_simulation(name, size, defects, level):
    plan = call(*PLANS[name])
    accept, reject = limits_of(plan)
    places = np.random.default_rng(3).random((RUNS // 4, size)).argsort(axis=1)[:, :defects] + 1.0
    failed_at = np.pad(np.sort(places), ((0, 0), (0, 9)), constant_values=np.inf)
    assert_near_simulation(plan, level, *run_tests(accept, reject, failed_at[:, : len(accept) - 1]))


@pytest.mark.parametrize("mean", [900, 1000, 1100, 1200])
def test_the_normal_plan_agrees_with_simulation(mean):
    plan = call(*PLANS["normal"])
    lives = np.random.default_rng(4).normal(mean, 250, (RUNS // 2, 200))
    log_ratio = (((lives - 1200) ** 2 - (lives - 1000) ** 2) / (2 * 250**2)).cumsum(axis=1)
    crossed = (log_ratio <= math.log(0.1 / 0.95)) | (log_ratio >= math.log(0.9 / 0.05))
    first = crossed.argmax(axis=1)
    assert crossed.any(axis=1).all()
    assert_near_simulation(plan, mean, log_ratio[np.arange(len(first)), first] < 0, first + 1)


def test_a_wide_normal_plan_agrees_with_siegmunds_corrected_diffusion():
    plan = dict(call("SEQUENTIAL_PLAN_NORMAL", 1007, 1000, 100, 0.05, 0.05))
    drift, edge = 0.035, plan["h_accept"] / 100 + 0.5825971579
    assert plan["true_alpha"] == pytest.approx(1 / (1 + math.exp(2 * drift * edge)), rel=1e-5)
    # The overshoot is drift/4 more at the line ahead, and as much less at the line behind.
    length = edge * math.tanh(drift * edge) / drift + 1 / 4
    assert plan["asn_accept"] == pytest.approx(length, rel=2e-6)


@pytest.mark.parametrize("name", PLANS)
def test_a_record_quotes_the_figures_at_its_own_levels(name):
    plan = call(*PLANS[name])
    (good, bad), quoted = levels_of(plan), dict(plan)
    assert figures(plan, good) == pytest.approx((1 - quoted["true_alpha"], quoted["asn_accept"]))
    assert figures(plan, bad) == pytest.approx((quoted["true_beta"], quoted["asn_reject"]))
