import math
import subprocess
import sys

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import explained, printed_table, refusal
from xlreliab import CellError, InputError, call
from xlreliab.core.numerics.quantiles import gamma_quantile

NUM = CellError("#NUM!")
ADDED_DEGREES = {"NRT": (2, 0), "NUT": (1, 1), "NRr": (0, 0), "NUr": (0, 0), "NUN": (0, 0)}
PLANS = st.sampled_from(list(ADDED_DEGREES))
CONFIDENCES = st.floats(0.5, 0.9999)
TIMES = st.floats(1e-3, 1e9)
RUNS = 20_000
NOISE = 0.007  # over three standard errors of a share near 0.9


def column(result):
    return np.array([math.inf if cell == NUM else cell for (cell,) in result])


@given(st.integers(1, 10**6), TIMES, CONFIDENCES, PLANS)
def test_bounds_match_scipy_chi2(failures, time, confidence, plan):
    more, fewer = (2 * failures + added for added in ADDED_DEGREES[plan])

    def rates(risk):
        return np.array([stats.chi2.ppf(risk, fewer), stats.chi2.isf(risk, more)]) / (2 * time)

    for of, turn in (("rate", lambda x: x), ("mttf", lambda x: 1 / x[::-1])):
        lower, upper, [both] = (
            call("CHI2_BOUND", failures, time, confidence, side, plan, of)
            for side in ("lower", "upper", "two-sided")
        )
        np.testing.assert_allclose([lower, upper], turn(rates(1 - confidence)), rtol=1e-9)
        np.testing.assert_allclose(both, turn(rates((1 - confidence) / 2)), rtol=1e-9)


def test_table_d1_is_reproduced():
    for row in printed_table("gost-r-50779.26-chi2.csv"):
        failures = row.pop("degrees") / 2
        for level, printed in row.items():
            side, level = ("upper", float(level)) if level > "0.5" else ("lower", 1 - float(level))
            quantile = call("CHI2_BOUND", failures, 0.5, level, side, "NRr", "rate")
            assert quantile == pytest.approx(printed, abs=0.0051)


def test_table_f1_gives_formulas_20_and_22():
    for row in printed_table("gost-r-50779.26-f95.csv"):
        survived = row.pop("v2") / 2
        for v1, quantile in row.items():
            failed = int(v1) / 2 - 1
            mttf = call("MTTF_BOUND_PASSFAIL", survived + failed, failed, 7, 0.95)
            assert math.expm1(7 / mttf) * survived / (failed + 1) == pytest.approx(
                quantile, abs=0.006
            )


@pytest.mark.parametrize("shape", [100_001, 10**7])
@pytest.mark.parametrize("tail", [0.1, 1e-7, 1e-15])
def test_far_lower_tail_of_a_large_shape_matches_mpmath(shape, tail):
    x = mpmath.mpf(gamma_quantile(shape, tail, upper=False))
    with mpmath.workdps(30):
        lead = mpmath.exp(shape * mpmath.log(x) - x - mpmath.loggamma(shape + 1))
        below = lead * mpmath.hyp1f1(1, shape + 1, x, maxterms=10**6)
    assert float(below) == pytest.approx(tail, rel=1e-9, abs=0)


@pytest.mark.parametrize("plan", ["NRT", "NUT"])
def test_no_failures_give_only_the_cautious_bound(plan):
    assert "no upper bound" in refusal("CHI2_BOUND", 0, 1000, 0.9, "upper", plan)
    [[lower, upper]] = call("CHI2_BOUND", 0, 1000, 0.9, "two-sided", plan)
    assert (lower, upper) == (pytest.approx(call("CHI2_BOUND", 0, 1000, 0.95, None, plan)), NUM)
    assert "no upper bound" in explained("CHI2_BOUND", 0, 1000, 0.9, "two-sided", plan)["note"]
    assert call("CHI2_BOUND", 0, 1000, 0.9, "lower", plan, "rate") == 0
    assert call("EXP_P_BOUND", 0, 1000, 10, 0.9, "upper", plan) == 1
    assert "CHI2_BOUND" in refusal("MTTF_ESTIMATE", 0, 1000, plan, True)


def test_no_failures_have_closed_forms():
    assert call("CHI2_BOUND", 0, 1000, 0.9) == pytest.approx(1000 / math.log(10))
    assert call("EXP_P_BOUND", 0, 1000, 10, 0.9) == pytest.approx(0.1**0.01)
    for tested in (5, 10**9):
        bound = call("MTTF_BOUND_PASSFAIL", tested, 0, 3, 0.9)
        assert bound == pytest.approx(3 * tested / math.log(10), rel=1e-12)
    assert "no upper bound" in refusal("MTTF_BOUND_PASSFAIL", 5, 0, 3, 0.9, "upper")


@pytest.mark.parametrize("plan", ["NRr", "NUr", "NUN"])
def test_a_test_that_ends_at_a_failure_cannot_have_none(plan):
    assert "ends at a failure" in refusal("CHI2_BOUND", 0, 1000, 0.9, None, plan)


@given(st.integers(1, 50), TIMES, st.floats(1e-3, 10), CONFIDENCES, PLANS)
def test_p_bound_follows_the_mttf_bound(failures, time, share, confidence, plan):
    [mttf] = call("CHI2_BOUND", failures, time, confidence, "two-sided", plan)
    [p] = call("EXP_P_BOUND", failures, time, share * time, confidence, "two-sided", plan)
    np.testing.assert_allclose(p, np.exp(-share * time / np.array(mttf)), rtol=1e-9, atol=1e-300)


@given(st.integers(2, 500), st.floats(0, 1), CONFIDENCES)
def test_passfail_interval_matches_scipy_binomtest(tested, share, confidence):
    failed = 1 + round(share * (tested - 2))
    p = stats.binomtest(tested - failed, tested).proportion_ci(confidence)
    [bounds] = call("MTTF_BOUND_PASSFAIL", tested, failed, 40, confidence, "two-sided")
    np.testing.assert_allclose(bounds, -40 / np.log([p.low, p.high]), rtol=1e-5)


def test_passfail_edges():
    [[lower, upper]] = call("MTTF_BOUND_PASSFAIL", 4, 4, 10, 0.9, "two-sided")
    assert (lower, upper) == (0, pytest.approx(-10 / math.log(1 - 0.05**0.25)))
    assert refusal("MTTF_BOUND_PASSFAIL", 4, 5, 10, 0.9) == "failed: 5 is more than the 4 tested"


def test_point_estimate_and_its_corrections():
    assert call("MTTF_ESTIMATE", 4, 1200) == call("MTTF_ESTIMATE", 4, 1200, "NRr", 0.0) == 300
    for yes in (True, 1.0, "да", "TRUE"):
        assert call("MTTF_ESTIMATE", 4, 1200, "NUT", yes) == 240
    assert call("MTTF_ESTIMATE", 4, 1200, "NUr", True) == 400
    assert "overstates" in explained("MTTF_ESTIMATE", 4, 1200, "NUr", True)["warning"]
    assert "at least 2" in refusal("MTTF_ESTIMATE", 1, 1200, "NUr", True)
    assert refusal("MTTF_ESTIMATE", 4, 1200, None, 2).startswith("corrected:")


def test_options_in_russian():
    russian = call("CHI2_BOUND", "3", "1 500", "90%", "верхняя", "[НБТ]", "интенсивность")
    assert russian == call("CHI2_BOUND", 3, 1500, 0.9, "upper", "NUT", "rate")


@pytest.mark.parametrize("side", ["lower", "upper", "two-sided"])
@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("CHI2_BOUND", lambda r, side: (r, 900, 0.9, side)),
        ("CHI2_BOUND", lambda r, side: (r, 900, 0.9, side, "NUT", "rate")),
        ("CHI2_BOUND", lambda r, side: (r, 900, 0.9, side, "NUr", "rate")),
        ("EXP_P_BOUND", lambda r, side: (r, 900, 10, 0.9, side, "NUT")),
        ("EXP_P_BOUND", lambda r, side: (r, 900, 10, 0.9, side, "NRr")),
        ("MTTF_BOUND_PASSFAIL", lambda r, side: (7, r, 900, 0.9, side)),
        ("MTTF_ESTIMATE", lambda r, side: (r, 900, "NRr", side == "upper")),
        ("MTTF_ESTIMATE", lambda r, side: (r, 900, "NRT", side == "upper")),
    ],
)
def test_a_range_gives_what_its_cells_give(name, arguments, side):
    counts = [0, 1, 6, 7, 8, 10**6, -1, 2.5]
    for count, row in zip(counts, call(name, *arguments(counts, side)), strict=True):
        try:
            alone = call(name, *arguments(count, side))
        except InputError:
            alone = [[NUM] * len(row)]
        cells = alone[0] if isinstance(alone, list) else [alone]
        assert row == [cell if cell == NUM else pytest.approx(cell, rel=1e-12) for cell in cells]


def coverage(failures, total_time, plan):
    """How often each one-sided 90% bound holds for a true MTTF of 1."""
    lower = column(call("CHI2_BOUND", failures, total_time, 0.9, "lower", plan))
    upper = column(call("CHI2_BOUND", failures, total_time, 0.9, "upper", plan))
    return np.mean(lower <= 1), np.mean(upper >= 1)


def test_simulated_tests_stopped_at_a_failure_have_the_stated_confidence():
    lives = np.sort(np.random.default_rng(1).exponential(size=(RUNS, 10)))
    total = lives[:, :4].sum(axis=1) + 6 * lives[:, 3]
    assert coverage(4, total, "NUr") == pytest.approx((0.9, 0.9), abs=NOISE)


@pytest.mark.parametrize("total_time", [1.4, 2.4, 5.4, 30])
def test_simulated_tests_with_replacement_have_at_least_the_stated_confidence(total_time):
    failures = np.random.default_rng(2).poisson(total_time, RUNS)
    assert min(coverage(failures, total_time, "NRT")) > 0.9 - NOISE


@pytest.mark.parametrize(("units", "end", "nut"), [(100, 0.0136, 0.74), (20, 0.7, 0.90)])
def test_simulated_tests_without_replacement_fall_short_as_documented(units, end, nut):
    lives = np.random.default_rng(3).exponential(size=(RUNS, units))
    failures, total = (lives < end).sum(axis=1), np.minimum(lives, end).sum(axis=1)
    assert coverage(failures, total, "NUT")[0] == pytest.approx(nut, abs=0.015)
    assert min(coverage(failures, total, "NRT")) > 0.9 - NOISE
    assert (
        np.mean(column(call("MTTF_BOUND_PASSFAIL", units, failures, end, 0.9)) <= 1) > 0.9 - NOISE
    )


def test_plan_nut_warns_with_its_exact_confidence():
    assert "only 0.741" in explained("CHI2_BOUND", 0, 1000, 0.9, None, "NUT")["warning"]
    assert "warning" not in explained("CHI2_BOUND", 0, 1000, 0.9)


def test_a_first_result_loads_no_other_part_of_scipy():
    script = (
        "import sys, xlreliab; xlreliab.call('CHI2_BOUND', 1, 1, 0.9); "
        "xlreliab.call('PLAN_N', 0.1, 0.9, 'weibull', 2); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "scipy.special" in loaded.split()
    assert not {"scipy.stats", "scipy.optimize", "scipy.integrate"} & set(loaded.split())
