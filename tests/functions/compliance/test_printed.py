"""Every plan of GOST R 27.403-2009, Tables A.1 and A.2."""

from functools import cache

import numpy as np
import pytest
from scipy import stats

from tests.functions.compliance.oracles import (
    assert_near_simulation,
    limits_of,
    run_tests,
    wald_by_observation,
    wald_truncated,
)
from tests.support import printed_table, record
from xlreliab import call

SINGLE = printed_table("gost-r-27.403-a1-single.csv")
SEQUENTIAL = printed_table("gost-r-27.403-a2-sequential.csv")
# The right N where the print is one short, or has two digits swapped.
SINGLE_MISPRINTS = {
    108002: 108003,
    51726: 51727,
    32207: 32208,
    31410: 31411,
    32922: 32923,
    10476: 10467,
    5186: 5168,
}
R0_MISPRINTS = {3.291: 3.9210, 3.3709: 3.3769, 1.4121: 1.4124, 1.086: 1.0806, 1.806: 1.8068}


def name_of(row):
    return f"{row['p_accept']}-{row['ratio']}-{row['risk']}"


def inputs(row):
    return row["p_accept"], 1 - row["ratio"] * (1 - row["p_accept"]), row["risk"], row["risk"]


def worst_risk(plan):
    return max(plan["true_alpha"], plan["true_beta"])


@cache
def designed(*args):
    return record("SEQUENTIAL_PLAN", *args)


def as_printed(row):
    return designed(*inputs(row), row["max_n"], row["c"])


def test_the_tables_are_whole():
    assert (len(SINGLE), len(SEQUENTIAL)) == (240, 224)


@pytest.mark.parametrize("row", SINGLE, ids=name_of)
def test_single_plan_is_the_printed_one_with_c_as_the_acceptance_number(row):
    p_accept, p_reject, risk, _ = inputs(row)
    plan, n, c = (
        record("SINGLE_PLAN", *inputs(row)),
        SINGLE_MISPRINTS.get(row["n"], row["n"]),
        row["c"],
    )
    assert (plan["n"], plan["accept_at_most"], plan["reject_at"]) == (n, c, c + 1)
    assert plan["true_alpha"] == pytest.approx(stats.binom.sf(c, n, 1 - p_accept), rel=1e-9)
    assert plan["true_beta"] == pytest.approx(stats.binom.cdf(c, n, 1 - p_reject), rel=1e-9)
    assert worst_risk(plan) <= risk < stats.binom.cdf(c, n - 1, 1 - p_reject)


@pytest.mark.parametrize("row", SEQUENTIAL, ids=name_of)
def test_sequential_plan_keeps_both_risks_and_is_no_longer_than_a_sound_printed_one(row):
    ours, printed = designed(*inputs(row)), as_printed(row)
    assert printed["r0"] == pytest.approx(R0_MISPRINTS.get(row["r0"], row["r0"]), abs=2e-4)
    assert worst_risk(ours) <= row["risk"]
    if worst_risk(printed) <= row["risk"]:
        assert ours["risk_factor"] == 1
        assert ours["max_n"] <= row["max_n"]


def test_the_counts_that_the_docs_quote():
    excess = np.array([worst_risk(as_printed(row)) / row["risk"] - 1 for row in SEQUENTIAL])
    ours = [designed(*inputs(row)) for row in SEQUENTIAL]
    sizes = [(o["max_n"], o["reject_at"]) for o in ours]
    same = [size == (row["max_n"], row["c"]) for size, row in zip(sizes, SEQUENTIAL, strict=True)]
    heuristic = [designed(*inputs(row), None, None, "heuristic") for row in SEQUENTIAL]
    assert ((excess > 0).sum(), (excess > 0.01).sum(), round(excess.max(), 2)) == (58, 31, 0.58)
    assert sum(same) == 157
    assert sum(o["risk_factor"] < 1 for o in ours) == 28
    over = np.array([worst_risk(plan) / plan["alpha"] - 1 for plan in heuristic])
    assert ((over > 0).sum(), round(over.max(), 2)) == (159, 0.37)
    assert {o["risk_factor"] for o in ours} == {0.9, 1}
    singles = [record("SINGLE_PLAN", *inputs(row))["n"] for row in SEQUENTIAL]
    savings = [100 * (1 - o["asn_accept"] / n) for o, n in zip(ours, singles, strict=True)]
    assert np.percentile(savings, [0, 50, 100]).round().tolist() == [19, 40, 51]


@pytest.mark.parametrize("row", [r for r in SEQUENTIAL if r["max_n"] <= 1000], ids=name_of)
def test_no_shorter_truncation_keeps_both_risks(row):
    p_accept, p_reject, risk, _ = inputs(row)
    ours = designed(*inputs(row))
    n, c, factor = int(ours["max_n"]), int(ours["reject_at"]), ours["risk_factor"]

    def search(factor, longest, most):
        lines = (p_accept, p_reject, factor * risk, factor * risk)
        good, bad = (wald_by_observation(*lines, p, longest, most)[0] for p in lines[:2])
        return 1 - good, bad, (1 - good <= risk + 1e-12) & (bad <= risk + 1e-12)

    alphas, betas, keeps = search(factor, n, c + 10)
    assert np.argwhere(keeps)[0].tolist() == [n - 1, c - 1]
    assert ours["true_alpha"] == pytest.approx(alphas[-1, c - 1], rel=1e-9)
    assert ours["true_beta"] == pytest.approx(betas[-1, c - 1], rel=1e-9)
    if factor < 1:
        assert not search(1, 6 * n, 6 * c)[2].any()


@pytest.mark.parametrize("row", SEQUENTIAL, ids=name_of)
def test_true_figures_agree_with_the_likelihood_ratio_at_each_observation(row):
    p_accept, p_reject, risk, _ = inputs(row)
    for plan in (designed(*inputs(row)), as_printed(row)):
        risks = [plan["risk_factor"] * risk] * 2
        size = int(plan["max_n"]), int(plan["reject_at"])
        acceptance, lengths = wald_truncated(p_accept, p_reject, *risks, *size)
        quoted = [plan[key] for key in ("true_alpha", "true_beta", "asn_accept", "asn_reject")]
        assert quoted == pytest.approx([1 - acceptance[0], acceptance[1], *lengths], rel=1e-9)


@pytest.mark.parametrize("row", SEQUENTIAL, ids=name_of)
def test_sequential_plan_agrees_with_simulation(row):
    plan, random = call("SEQUENTIAL_PLAN", *inputs(row)), np.random.default_rng(403)
    accept, reject = limits_of(plan)
    for p in inputs(row)[:2]:
        failed_at = random.geometric(1 - p, (8000, len(accept) - 1)).cumsum(axis=1)
        assert_near_simulation(plan, p, *run_tests(accept, reject, failed_at))
