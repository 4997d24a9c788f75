"""LOWER_P and UPPER_P against scipy.stats, mpmath and RD 50-476-84, App. 11."""

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import printed_table, refusal
from xlreliab import CellError, call

CONFIDENCES = st.floats(0.5, 0.9999)


@given(st.integers(1, 5000), st.floats(0, 1), CONFIDENCES)
def test_bounds_are_those_of_scipys_binomial_test(tested, share, confidence):
    failed = round(tested * share)
    lower, upper = (
        stats.binomtest(tested - failed, tested, alternative=side).proportion_ci(confidence)
        for side in ("greater", "less")
    )
    assert call("LOWER_P", tested, failed, confidence) == pytest.approx(lower.low, abs=1e-10)
    assert call("UPPER_P", tested, failed, confidence) == pytest.approx(upper.high, abs=1e-10)


@pytest.mark.parametrize(
    ("tested", "failed"), [(16, 1.152), (0.7, 0.2), (41.3, 40.9), (2.5, 0.001), (1e6, 3.5)]
)
def test_fractional_counts_leave_the_stated_risk_in_the_tail(tested, failed):
    lower, upper = (call(name, tested, failed, 0.9) for name in ("LOWER_P", "UPPER_P"))
    above = mpmath.betainc(failed + 1, tested - failed, 0, 1 - lower, regularized=True)
    assert float(above) == pytest.approx(0.9, rel=1e-8)
    assert upper == pytest.approx(stats.beta.isf(0.1, tested - failed + 1, failed), rel=1e-12)


def test_appendix_11_is_reproduced_but_for_its_damaged_cells():
    rows = printed_table("rd-50-476-lower-p.csv")
    confidence, n, q, printed, damaged = np.array([list(row.values()) for row in rows]).T
    ours = np.ravel(call("LOWER_P", *(x[:, None].tolist() for x in (n, n * q, confidence))))
    agrees = np.abs(ours - printed) <= 1.5e-4
    assert (len(rows), agrees.sum()) == (4464, 4351)
    assert np.array_equal(agrees, damaged == 0)


def test_series_of_one_element_follows_appendix_11():
    for row in printed_table("rd-50-476-lower-p.csv")[::15]:
        ours = call("LOWER_P_SERIES", [row["n"]], [row["n"] * row["q"]], row["confidence"])
        assert row["damaged"] or ours == pytest.approx(row["lower_p"], abs=1.5e-4)


@pytest.mark.parametrize("tested", [1, 7, 40])
def test_each_bound_holds_at_least_as_often_as_stated(tested):
    failed, p = np.arange(tested + 1), np.linspace(0.001, 0.999, 999)[:, None]
    lower, upper = (np.ravel(call(f, tested, failed.tolist(), 0.9)) for f in ("LOWER_P", "UPPER_P"))
    chances = stats.binom.pmf(failed, tested, 1 - p)
    for holds in (lower <= p, upper >= p):
        assert 0.9 - 1e-12 <= (chances * holds).sum(axis=1).min() < 0.905


@pytest.mark.parametrize("tested", [1e9, 1e12, 1e15])
@pytest.mark.parametrize("share", [0.01, 0.5])
def test_huge_tests_approach_the_normal_bound(tested, share):
    margin = stats.norm.ppf(0.9) * (share * (1 - share) / tested) ** 0.5
    for name, sign in (("LOWER_P", -1), ("UPPER_P", 1)):
        ours = call(name, tested, tested * share, 0.9)
        assert ours - (1 - share) == pytest.approx(sign * margin, rel=1e-3, abs=1e-10)


def test_no_failures_and_no_survivors():
    assert call("LOWER_P", 22, 0, 0.9) == pytest.approx(0.1 ** (1 / 22), rel=1e-14)
    assert call("UPPER_P", 22, 22, 0.9) == pytest.approx(1 - 0.1 ** (1 / 22), rel=1e-13)
    assert (call("LOWER_P", 5, 5, 0.9), call("UPPER_P", 5, 0, 0.9)) == (0, 1)


@pytest.mark.parametrize("name", ["LOWER_P", "UPPER_P"])
def test_more_failures_than_tests_spoil_only_their_own_cell(name):
    assert refusal(name, 30, 31, 0.9) == "failed: 31 is more than the 30 tested"
    assert call(name, 30, [[1], [31]], 0.9) == [[call(name, 30, 1, 0.9)], [CellError("#NUM!")]]


def chance_of_at_most(failed, tested, q):
    with mpmath.workdps(40):
        q = mpmath.mpf(q)
        terms = (
            mpmath.binomial(tested, d) * q**d * (1 - q) ** (tested - d) for d in range(failed + 1)
        )
        return float(mpmath.fsum(terms))


@pytest.mark.parametrize("tested", [10**7, 2 * 10**8, 10**9])
@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.99])
def test_a_thousand_failures_where_scipys_beta_quantile_goes_wrong(tested, confidence):
    def hazard(failed, side):
        return 1 / call("MTTF_BOUND_PASSFAIL", tested, failed, 1, confidence, side)

    high = [
        1 - call("LOWER_P", tested, 999, confidence),
        1 - call("LOWER_P_SERIES", tested, 999, confidence),
        1 - call("LOWER_P_PARALLEL", tested, 999, confidence),
        call("UPPER_P", tested, tested - 999, confidence),
        -np.expm1(-hazard(999, "lower")),
    ]
    low = [
        1 - call("UPPER_P", tested, 1000, confidence),
        call("LOWER_P", tested, tested - 1000, confidence),
        -np.expm1(-hazard(1000, "upper")),
    ]
    for bounds, chance in ((high, 1 - confidence), (low, confidence)):
        assert bounds == pytest.approx([bounds[0]] * len(bounds), rel=1e-9, abs=0)
        assert chance_of_at_most(999, tested, bounds[0]) == pytest.approx(chance, rel=1e-7)


def test_the_largest_tests_keep_the_width_of_their_interval():
    tested, failed = 1e15, 1e14
    margin = stats.norm.ppf(0.9) * np.sqrt(0.9 * 0.1 / tested)
    assert 0.9 - call("LOWER_P", tested, failed, 0.9) == pytest.approx(margin, rel=1e-5)
    assert call("UPPER_P", tested, failed, 0.9) - 0.9 == pytest.approx(margin, rel=1e-5)
