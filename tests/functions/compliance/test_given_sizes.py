"""Single plans for a given sample, and typed plans for a given lot."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from tests.functions.compliance.oracles import DOUBLE_SAMPLING, every_path, table_verdict
from tests.support import explained, record, refusal, warnings_of
from xlreliab import call

NEED = (0.95, 0.85, 0.1, 0.1)
RISKS = st.floats(0.03, 0.3)
THREE_STAGES = ("units", [4, 8, 11, 11, ""], ["", "", 4, 8, 11], 0.9, 0.6)


@given(st.integers(30, 400), RISKS, RISKS, st.sampled_from(["binomial", "hypergeometric"]))
def test_a_given_sample_gets_the_largest_number_that_keeps_beta(n, alpha, beta, model):
    lot, counts = 400 if model == "hypergeometric" else None, np.arange(n + 1)
    good, bad = (
        stats.hypergeom.cdf(counts, lot, d, n) if lot else stats.binom.cdf(counts, n, d / 400)
        for d in (20, 60)
    )
    rows = explained("SINGLE_PLAN", 0.95, 0.85, alpha, beta, model, lot, n)
    c = counts[bad <= beta].max()
    assert (rows["n"], rows["accept_at_most"]) == (n, c)
    assert (rows["true_alpha"], rows["true_beta"]) == approx((1 - good[c], bad[c]), abs=1e-11)
    assert rows["smallest acceptance number that keeps α"] == counts[1 - good <= alpha].min()
    assert ("warning" in rows) == (1 - good[c] > alpha)


@pytest.mark.parametrize("model", ["binomial", "hypergeometric", "poisson", "normal", "small_lot"])
def test_the_smallest_sample_given_back_is_the_same_plan(model):
    plan = call("SINGLE_PLAN", *NEED, model, 300)
    assert call("SINGLE_PLAN", *NEED, model, 300, dict(plan)["n"]) == plan


def test_a_sample_too_small_for_both_risks_says_what_is_enough():
    (said,) = warnings_of("SINGLE_PLAN", 0.99, 0.98, 0.1, 0.1, None, None, 500)
    assert "producer's risk" in said
    assert "a sample of 945 keeps both" in said


@pytest.mark.parametrize("lot", [11, 12, 20, 200])
def test_a_typed_plan_for_a_lot_follows_every_path(lot):
    plan = call("CUSTOM_PLAN", *THREE_STAGES, lot)

    def outcome(defects):
        return every_path(table_verdict(plan), lambda n, r: (defects - r) / (lot - n))

    for defects in (0, 1, 3, 5, lot):
        found = (call(name, plan, 1 - defects / lot) for name in ("TEST_OC", "TEST_ASN"))
        assert tuple(found) == approx(outcome(defects))
    assert dict(plan)["true_alpha"] == approx(1 - outcome(lot // 10)[0], abs=1e-12)
    assert dict(plan)["true_beta"] == approx(outcome(-(-lot * 4 // 10))[0], abs=1e-12)


def test_a_typed_plan_for_a_large_lot_has_the_binomial_risks():
    large, plain = (record("CUSTOM_PLAN", *DOUBLE_SAMPLING, lot) for lot in (10**6, None))
    for key in ("true_alpha", "true_beta", "asn_accept", "asn_reject"):
        assert large[key] == approx(plain[key], rel=1e-3)


def test_a_typed_plan_for_a_lot_can_be_run_and_drawn():
    plan = call("CUSTOM_PLAN", *DOUBLE_SAMPLING, 200)
    assert record("TEST_DECISION", plan, [10, 20, 30], 40)["decision"] == "reject"
    assert record("TEST_DECISION", plan, [10, 20], 100)["decision"] == "accept"
    _, *curve = call("TEST_CURVE", plan)
    chances = [row[1] for row in curve if isinstance(row[1], float)]
    assert chances == sorted(chances)
    assert chances[0] < 0.01 < 0.99 < chances[-1]


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (("SINGLE_PLAN", *NEED, None, None, 14), "no failures allowed; at least 15 are needed"),
        (("SINGLE_PLAN", *NEED, None, 50, 60), "n: 60 is more than the lot of 50"),
        (("SINGLE_PLAN", *NEED, None, None, 10**6), "limit of 5000 failures"),
        (("CUSTOM_PLAN", *DOUBLE_SAMPLING, 80), "row 2: 100 is more than the lot of 80"),
        (("CUSTOM_PLAN", "units", [5, "", ""], ["", "", 9], 0.9, 0.6, 80), "row 2: is blank"),
        (("CUSTOM_PLAN", "time", [5, ""], ["", 5], 9, 2, 80), "omit lot_size"),
        (("CUSTOM_PLAN", "units", [*range(9, 79), ""], [""] * 70 + [78], 0.9, 0.2, 99), "most 60"),
    ],
)
def test_bad_input_gets_its_cause(case, cause):
    assert cause in refusal(*case)
