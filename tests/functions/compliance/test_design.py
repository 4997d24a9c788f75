"""That each function finds the plan it promises, and names the cause when it cannot."""

import math
from itertools import count

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.functions.compliance.oracles import PLANS, TYPED_BY_TIME, levels_of, limits_of
from tests.support import explained, record, refusal
from xlreliab import call

RISKS = st.sampled_from([0.01, 0.05, 0.1, 0.2, 0.3, 0.45])
MODELS = {
    "binomial": lambda c, n, q: stats.binom.cdf(c, n, q),
    "poisson": lambda c, n, q: stats.poisson.cdf(c, n * q),
    "normal": lambda c, n, q: stats.norm.cdf((c + 0.5 - n * q) / math.sqrt(n * q * (1 - q))),
    "hypergeometric": lambda c, n, q: stats.hypergeom.cdf(c, 400, round(400 * q), n),
    "small_lot": lambda c, n, q: stats.binom.cdf(c, round(400 * q), n / 400),
}


def keeps_both(plan):
    return plan["true_alpha"] <= plan["alpha"] and plan["true_beta"] <= plan["beta"]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("need", [(0.02, 0.08, 0.05, 0.1), (0.1, 0.25, 0.2, 0.05)])
def test_single_plan_is_the_first_that_a_full_search_finds(model, need):
    good, bad, alpha, beta = need
    for n in count(1):
        c = np.arange(n)
        keeps = (1 - MODELS[model](c, n, good) <= alpha) & (MODELS[model](c, n, bad) <= beta)
        if keeps.any():
            break
    from_lot = model in ("hypergeometric", "small_lot")
    plan = record("SINGLE_PLAN", 1 - good, 1 - bad, alpha, beta, model, 400 if from_lot else None)
    c, truth = keeps.argmax(), MODELS["hypergeometric" if from_lot else "binomial"]
    assert (plan["n"], plan["accept_at_most"]) == (n, c)
    assert plan["true_alpha"] == pytest.approx(1 - truth(c, n, good), rel=1e-9)
    assert plan["true_beta"] == pytest.approx(truth(c, n, bad), rel=1e-9)


def test_a_risk_that_is_met_exactly_counts_as_met():
    assert record("SINGLE_PLAN", 0.999, 0.1, 0.01, 0.01)["n"] == 2
    plan = record("SINGLE_PLAN", 0.999, 0.99, 0.1, 0.1, "hypergeometric", 100)
    assert (plan["n"], plan["true_alpha"], plan["true_beta"]) == (90, 0, 0.1)


def test_a_lot_with_a_fraction_of_a_defect_takes_the_worst_lots_on_each_side():
    steps = explained("SINGLE_PLAN", 0.99, 0.95, 0.1, 0.1, "hypergeometric", 150)
    assert (steps["defects in an acceptable lot"], steps["defects in a rejectable lot"]) == (1, 8)


def test_a_point_on_a_line_has_reached_it():
    # One observation makes the likelihood ratio exactly 4 = A, or 1/4 = B.
    plan = call("SEQUENTIAL_PLAN", 0.8, 0.2, 0.2, 0.2, None, None, "wald")
    assert call("TEST_LIMITS", plan)[1:] == [[0, 1, ""], [1, "", 1]]


def test_single_plan_by_time_follows_chi_squared():
    plan = record("SINGLE_PLAN_MTTF", 2000, 1000, 0.1, 0.1)
    times = 1000 * stats.chi2.isf(0.1, 2 * np.arange(1, 30)) / 2
    c = (stats.poisson.sf(np.arange(29), times / 2000) <= 0.1).argmax()
    assert (plan["accept_at_most"], plan["total_time"]) == (c, pytest.approx(times[c], rel=1e-12))


@given(st.floats(1e-6, 0.2), st.floats(1.5, 4.5), RISKS, RISKS)
def test_the_default_plans_keep_both_risks(q, ratio, alpha, beta):
    for name in ("SINGLE_PLAN", "SEQUENTIAL_PLAN", "COMBINED_PLAN"):
        assert keeps_both(record(name, 1 - q, 1 - ratio * q, alpha, beta))


@given(st.floats(1.3, 10), RISKS, RISKS, st.sampled_from([1e-9, 3600, 1e12]))
def test_a_plan_by_time_keeps_both_risks_at_the_least_time_in_any_unit(ratio, alpha, beta, unit):
    plan = record("SEQUENTIAL_PLAN_MTTF", ratio, 1, alpha, beta)
    scaled = record("SEQUENTIAL_PLAN_MTTF", ratio * unit, unit, alpha, beta)
    assert keeps_both(plan)
    assert keeps_both(scaled)
    assert scaled["max_time"] == pytest.approx(plan["max_time"] * unit, rel=1e-7)
    lines = (ratio, 1, alpha * plan["risk_factor"], beta * plan["risk_factor"])
    for c in range(max(int(plan["reject_at"]) - 3, 1), int(plan["reject_at"]) + 2):
        shorter = record("SEQUENTIAL_PLAN_MTTF", *lines, plan["max_time"] * 0.9999, c)
        assert shorter["true_alpha"] > alpha or shorter["true_beta"] > beta


def test_the_lines_by_time_are_those_of_the_lectures():
    accept, reject = limits_of(
        call("SEQUENTIAL_PLAN_MTTF", 500, 200, 0.05, 0.1, None, None, "wald")
    )
    gap, d = 1 / 200 - 1 / 500, np.arange(4, 9)
    assert accept[d] == pytest.approx((-math.log(0.1 / 0.95) + d * math.log(2.5)) / gap)
    assert reject[d] == pytest.approx((-math.log(0.9 / 0.05) + d * math.log(2.5)) / gap)


def test_the_heuristic_rule_follows_its_clause():
    plan = record("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1, None, None, "heuristic")
    single = record("SINGLE_PLAN", 0.99, 0.98, 0.09, 0.09)
    assert plan["n0"] == pytest.approx(math.log(0.91 / 0.09) / math.log(0.99 / 0.98))
    assert plan["max_n"] == round(1.06 * single["n"])
    assert plan["reject_at"] == round(1.06 * single["reject_at"])


@pytest.mark.parametrize(("max_n", "reject_at"), [(5000, 0), (1200, 0), (950, 0), (0, 15)])
def test_one_limit_alone_is_a_ceiling(max_n, reject_at):
    plan = record("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1, max_n, reject_at)
    assert keeps_both(plan)
    assert plan["max_n"] <= (max_n or math.inf)
    assert plan["reject_at"] <= (reject_at or math.inf)


def test_a_ceiling_under_the_single_plan_can_be_met():
    need = (0.91, 0.406, 0.01, 0.3)
    single = record("SINGLE_PLAN", *need)
    assert (single["n"], single["reject_at"]) == (8, 4)
    for ceiling in ((6, None), (None, 3)):
        plan = record("SEQUENTIAL_PLAN", *need, *ceiling)
        assert (plan["max_n"], plan["reject_at"], keeps_both(plan)) == (6, 3, True)


@given(st.floats(0.01, 0.2), st.floats(2, 4.9), RISKS, RISKS)
def test_a_plans_own_size_as_a_ceiling_gives_the_same_plan(q, ratio, alpha, beta):
    need = (1 - q, 1 - ratio * q, alpha, beta)
    plan = record("SEQUENTIAL_PLAN", *need)
    assert record("SEQUENTIAL_PLAN", *need, plan["max_n"]) == plan
    assert record("SEQUENTIAL_PLAN", *need, None, plan["reject_at"]) == plan


def test_an_empty_cell_that_arrives_as_zero_is_an_omitted_argument():
    need = (0.99, 0.97, 0.1, 0.1)
    assert call("SEQUENTIAL_PLAN", *need, 0.0, 0.0) == call("SEQUENTIAL_PLAN", *need)
    assert call("SINGLE_PLAN", *need, None, 0.0) == call("SINGLE_PLAN", *need)
    assert call("COMBINED_PLAN", *need, 0.0) == call("COMBINED_PLAN", *need)


def test_a_lot_has_the_limits_of_the_lectures():
    accept, reject = limits_of(call("SEQUENTIAL_PLAN_LOT", 100, 5, 10, 0.1, 0.1))
    shares = [math.comb(10 - d, 5 - d) / math.comb(10, 5) for d in range(6)]
    assert accept[:6].tolist() == [math.ceil(100 * (1 - (s / 9) ** 0.2)) for s in shares]
    assert reject[3:6].tolist() == [math.floor(100 * (1 - (s * 9) ** 0.2)) for s in shares[3:]]
    assert len(accept) == 7


def test_a_lot_plan_that_exceeds_a_risk_says_so_and_can_be_widened():
    lots = [(n, d, d + more, 0.1, 0.1) for n in (30, 200) for d in (0, 2, 10) for more in (2, 10)]
    loose = [lot for lot in lots if not keeps_both(record("SEQUENTIAL_PLAN_LOT", *lot))]
    assert loose
    for lot in loose:
        assert "above the nominal" in explained("SEQUENTIAL_PLAN_LOT", *lot)["warning"]
        assert keeps_both(record("SEQUENTIAL_PLAN_LOT", *lot, "exact"))


@pytest.mark.parametrize(
    ("quotas", "parts"),
    [(None, [0.1 / 3] * 3), ([5, 3, 2], [0.05, 0.03, 0.02]), ([0.04, 0.01, 0.02],) * 2],
)
def test_a_combined_plan_spends_beta_by_its_quotas(quotas, parts):
    accept, _ = limits_of(call("COMBINED_PLAN", 0.9999, 0.999, 0.1, 0.1, 3, quotas))
    a, b, c = accept[:3]
    law = stats.binom(np.array([a, b - a, c - b]), 0.001)
    none, one, two = law.pmf(0), law.pmf(1), law.pmf(2)
    spent = none[0], one[0] * none[1], (two[0] * none[1] + one[0] * one[1]) * none[2]
    assert spent == pytest.approx(parts, rel=3e-3)
    assert sum(spent) <= sum(parts)


@given(st.floats(0.001, 0.25), st.floats(1.6, 3), RISKS, RISKS)
def test_a_combined_plan_takes_the_least_rejection_number(q, ratio, alpha, beta):
    need = (1 - q, 1 - ratio * q, alpha, beta)
    found, least = (int(record(f, *need)["reject_at"]) for f in ("COMBINED_PLAN", "SINGLE_PLAN"))
    for smaller in range(max(least - 2, 1), found):
        assert not keeps_both(record("COMBINED_PLAN", *need, smaller))


@pytest.mark.parametrize(
    "name", ["single", "sequential", "sequential by time", "combined", "never accepting late"]
)
def test_the_limits_of_a_plan_typed_back_in_give_the_same_plan(name):
    plan = call(*PLANS[name])
    _, accept_from, reject_until = zip(*call("TEST_LIMITS", plan), strict=True)
    kind = "units" if "p_accept" in dict(plan) else "time"
    typed = record("CUSTOM_PLAN", kind, accept_from, reject_until, *levels_of(plan))
    for key in ("true_alpha", "true_beta", "asn_accept"):
        assert typed[key] == pytest.approx(dict(plan)[key], rel=1e-9)


def test_a_typed_plan_may_have_headers_dashes_and_spare_rows():
    _, accept, reject, *levels = TYPED_BY_TIME
    accept = ["Приёмка", *accept[:-1], "N/A", "", "—"]
    reject = ["Браковка", "—", "-", *(str(x).replace(".", ",") for x in reject[2:]), "", "—"]
    assert call("CUSTOM_PLAN", "наработка", accept, reject, *levels) == call(
        *PLANS["typed by time"]
    )


def test_a_blank_row_inside_a_typed_plan_keeps_its_place():
    assert record("CUSTOM_PLAN", "units", [20, "", ""], ["", "", 99], 0.99, 0.9)["reject_at"] == 2


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (("SINGLE_PLAN", 0.98, 0.99, 0.1, 0.1), "p_reject: the levels are in the wrong order"),
        (("SEQUENTIAL_PLAN_MTTF", 5, 5, 0.1, 0.1), "mttf_reject: the levels are in the wrong"),
        (("SEQUENTIAL_PLAN_LOT", 99, 5, 2, 0.1, 0.1), "defects_accept: the levels are in the"),
        (("SEQUENTIAL_PLAN_LOT", 8, 5, 9, 0.1, 0.1), "9 is more than the lot of 8"),
        (("SEQUENTIAL_PLAN", 0.99, 0.98, 0.9, 0.1), "the risks sum to 1,"),
        (("SINGLE_PLAN", 0.9999999999999999, 0.9, 0.1, 0.1), "p_accept: must be less than 1"),
        (("SINGLE_PLAN", 0.99, 0.9, 0.1, 0.1, "small_lot"), "lot_size: the small_lot model needs"),
        (("SINGLE_PLAN", 0.99, 0.98, 0.1, 0.1, None, 500), "larger than the lot of 500"),
        (("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1, 900), "the single plan has the length 945"),
        (("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1, 900, None, "wald"), "give both max_n and"),
        (("COMBINED_PLAN", 0.99, 0.9, 0.1, 0.1, 3, [1, 1]), "quotas: 2 are given"),
        (("SINGLE_PLAN", 0.99, 0.98999, 0.05, 0.05), "limit of 5000 failures"),
        (("SINGLE_PLAN", 1 - 1e-13, 1 - 2e-13, 0.1, 0.1), "limit of 1000000000000 observations"),
        (("SEQUENTIAL_PLAN", 0.999, 0.99894, 0.05, 0.05), "limit of 2000 failures"),
        (("SEQUENTIAL_PLAN_MTTF", 1.1, 1, 0.05, 0.05, 0, 0, "wald"), "limit of 8000 failures"),
        (("SEQUENTIAL_PLAN_MTTF", 1.01, 1, 0.05, 0.05, 9, 9), "100 failures between"),
        (("SEQUENTIAL_PLAN_NORMAL", 1001, 1000, 100, 0.1, 0.1), "limit of 100 sigmas"),
        (("COMBINED_PLAN", 0.999, 0.9988, 0.05, 0.05), "limit of 300 failures"),
    ],
)
def test_a_bad_requirement_is_refused_with_its_cause(args, cause):
    assert cause in refusal(*args)


@pytest.mark.parametrize(
    ("accept_from", "reject_until", "cause"),
    [
        (["h", 9, 8, ""], ["h", "", "", 9], "accept_from, row 3: 8 is less than the 9 above"),
        ([9, 9, 9, ""], ["", 5, 4, 9], "reject_until, row 3: 4 is less than the 5 above"),
        ([5, 9, ""], ["", 9, 9], "reject_until, row 2: 9 must be less than the row's"),
        ([5, 9], ["", 2], "accept_from, row 2: the last row always rejects"),
        ([5, 9, ""], [2, 4, 9], "reject_until, row 1: the first row is for no failures"),
        (["", 9, ""], [0, 4, 9], "accept_from, row 1: the first row is for no failures"),
        ([5, "", 9, ""], ["", 1, 2, 9], "accept_from, row 2: is blank, though"),
        ([5.5, ""], ["", 6], "accept_from, row 1: 5.5 is not a whole number"),
        ([5, 9, 9, ""], ["", 9], "reject_until: has 2 cells"),
        (5, 0.0, "a plan needs a row for no failures"),
        ([5] + [""] * 400, [""] * 400 + [9], "401 rows are more than the limit of 300"),
    ],
)
def test_a_bad_typed_plan_is_refused_with_its_cause(accept_from, reject_until, cause):
    assert cause in refusal("CUSTOM_PLAN", "units", accept_from, reject_until, 0.9, 0.8)


def test_the_working_gives_the_saving_and_the_standards_advice():
    usual = explained("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1)
    assert usual["saving against the single plan, %"] == pytest.approx(100 * (1 - 575.2659 / 945))
    assert "clause 7.1" in usual["note"]
    assert "6.4" not in usual["note"]
    assert "warning" not in usual
    assert "clause 6.4" in explained("SEQUENTIAL_PLAN", 0.99, 0.97, 0.05, 0.05)["note"]
    assert "widened" in explained("SEQUENTIAL_PLAN", 0.99, 0.97, 0.3, 0.3)["note"]
    printed = explained("SEQUENTIAL_PLAN", 0.99, 0.985, 0.1, 0.1, 5012, 70)
    assert "consumer's risk, 0.129" in printed["warning"]
    assert "flatters" in printed["note"]
    assert "flatters" not in usual["note"]


def test_the_working_says_when_there_is_no_saving_to_give():
    assert "saves nothing" in explained("SEQUENTIAL_PLAN_LOT", 10, 0, 10, 0.1, 0.1)["note"]
    close = explained("COMBINED_PLAN", 0.99, 0.9899, 0.1, 0.1, 3)
    assert "no saving is given" in close["note"]
    assert "limit" not in close["warning"]
