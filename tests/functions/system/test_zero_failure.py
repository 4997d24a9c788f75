"""The optimal bound against a search that knows only a truth table."""

import math

import numpy as np
import pytest
from scipy import optimize

from tests.functions.system.oracles import BRIDGE, Structure, table, worst_q
from tests.support import explained, refusal
from xlreliab import call

FAILURE_BOUND = "upper bound on 1 − P"


def clean_tests(structure, names, tested, confidence=0.9):
    tests = table(name=list(names), tested=tested, failed=0)
    return explained("LOWER_P_SYSTEM", structure, tests, confidence)


@pytest.mark.parametrize("seed", range(40))
def test_no_point_is_worse_and_the_worst_case_is_real(seed):
    random = np.random.default_rng(seed)
    confidence, working = float(random.choice([0.5, 0.8, 0.9, 0.99, 0.9999])), {}
    while "search" not in working.get("found by", ""):
        structure = Structure(random, repeats=0.3 * (seed % 3), shared=0.35 * (seed % 2))
        tested = np.ceil(np.exp(random.uniform(0, 2 + seed % 4, len(structure.names))))
        working = clean_tests(structure.text, structure.names, tested.tolist(), confidence)
    ours = working[FAILURE_BOUND]
    assert ours >= worst_q(structure.q, tested, confidence, polished=2) * (1 - 1e-7)
    worst = np.array([working.get(f"worst-case p of {name}", 1.0) for name in structure.names])
    assert np.prod(worst**tested) == pytest.approx(1 - confidence, rel=1e-4)
    assert structure.q(worst) == pytest.approx(ours, rel=1e-4)


def test_bridge():
    def q(p):
        a, b, c, d, e = np.moveaxis(p, -1, 0)
        joined = (1 - (1 - a) * (1 - b)) * (1 - (1 - c) * (1 - d))
        return 1 - e * joined - (1 - e) * (1 - (1 - a * c) * (1 - b * d))

    tested = [20, 30, 25, 40, 3]
    ours = clean_tests(BRIDGE, "ABCDE", tested)[FAILURE_BOUND]
    assert ours == pytest.approx(worst_q(q, tested, 0.9), rel=1e-7)


def test_type_in_two_subsystems_is_worse_than_table_5_says():
    shared = clean_tests("series(parallel(1*A, B), parallel(1*A, C))", "ABC", [10, 10, 10])
    apart = clean_tests("series(parallel(A, B), parallel(D, C))", "ABCD", 4 * [10])
    assert shared[FAILURE_BOUND] >= apart[FAILURE_BOUND]
    shared = clean_tests("series(parallel(2*A), parallel(2*A))", "A", [10])
    assert shared["result"] == pytest.approx((1 - (1 - 0.1**0.1) ** 2) ** 2)


@pytest.mark.parametrize(
    "weak", ["1000*parallel(1*e0, x, y)", "parallel(1*e0, series(400*x), series(300*y))"]
)
def test_weak_cut_is_found_among_more_cuts_than_are_tried(weak):
    decoys = ", ".join(f"parallel(1*e{i}, 1*e{i + 1})" for i in range(600))
    names = [*(f"e{i}" for i in range(601)), "x", "y"]
    whole = clean_tests(f"series({decoys}, {weak})", names, 50)
    alone = clean_tests(f"series({weak})", ["e0", "x", "y"], 50)
    assert whole[FAILURE_BOUND] >= alone[FAILURE_BOUND] * (1 - 1e-9)
    assert "too many cuts" in whole["warning"]


def test_pruning_keeps_the_worst_of_many_nested_subsystems():
    tested = np.random.default_rng(1).integers(20, 24, (30, 4)).tolist()
    block = "parallel(a{0}, series(b{0}, parallel(c{0}, d{0})))".format
    names = [[f"{letter}{i}" for letter in "abcd"] for i in range(30)]
    each = [clean_tests(block(i), names[i], tested[i])[FAILURE_BOUND] for i in range(30)]
    text = f"series({', '.join(map(block, range(30)))})"
    whole = clean_tests(text, np.ravel(names).tolist(), np.ravel(tested).tolist())
    assert whole[FAILURE_BOUND] == pytest.approx(max(each), rel=1e-9)


def test_large_unlike_k_of_n_spreads_the_risk_over_the_best_number_of_types():
    def q(spread):
        p = 0.1 ** (1 / 40 / spread)
        return sum(math.comb(spread, j) * (1 - p) ** j * p ** (spread - j) for j in range(3, 41))

    names = [f"e{i}" for i in range(40)]
    ours = clean_tests(f"kofn(38, {', '.join(names)})", names, 40)[FAILURE_BOUND]
    assert ours == pytest.approx(max(map(q, range(3, 41))), rel=1e-6)


@pytest.mark.parametrize(
    ("structure", "names", "tested", "risk"),
    [
        ("series(A, B)", "AB", [1e12, 3e12], math.log(10) / 1e12),
        ("parallel(A, B)", "AB", [1e9, 1e9], (math.log(10) / 2e9) ** 2),
        (BRIDGE, "ABCDE", [1e9] * 5, (math.log(10) / 2e9) ** 2),
    ],
)
def test_tiny_risks_keep_their_digits(structure, names, tested, risk):
    assert clean_tests(structure, names, tested)[FAILURE_BOUND] == pytest.approx(risk, 1e-7, 0)


def test_parallel_columns_solve_row_04():
    x = optimize.brentq(lambda x: 10 * np.log1p(x / 10) + 30 * np.log1p(x / 30) + np.log(0.1), 0, 9)
    expected = 1 - x / (x + 10) * x / (x + 30)
    assert call("LOWER_P_PARALLEL", [10, 30], [0, 0], 0.9) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("seed", range(15))
def test_fewest_tests_are_enough_and_one_fewer_is_not(seed):
    structure, p = Structure(np.random.default_rng(seed)), (0.9, 0.999, 0.999999)[seed % 3]
    tests = call("SYSTEM_TEST_N", structure.text, p, 0.9)
    assert clean_tests(structure.text, structure.names, tests)["result"] >= p - 1e-12
    assert tests == 1 or clean_tests(structure.text, structure.names, tests - 1)["result"] < p


def test_fewest_tests_in_known_cases():
    assert call("SYSTEM_TEST_N", "series(A, B, C)", 0.9, 0.9) == 22
    assert call("SYSTEM_TEST_N", "A", 0.5, 0.75) == 2  # the bound equals p
    assert call("SYSTEM_TEST_N", 3, 0.99, 0.9, table(name=["A"], count=2)) == 22
    assert "needs the table" in refusal("SYSTEM_TEST_N", 3, 0.99, 0.9)
    assert "1e+15 tests" in refusal("SYSTEM_TEST_N", "series(1000000*A)", 1 - 1e-12, 0.9)


def test_a_type_with_next_to_no_tests_stays_in_the_worst_case():
    """P is 0.98634 at hazards that pass these tests with a chance of 0.1; B's is 6.4."""
    structure = (
        "kofn(2, kofn(2, 3*A, kofn(2, 3*B, kofn(2, 3*C, D), E)), "
        "kofn(2, parallel(F, G), parallel(H, I)), J)"
    )
    tested = [2.28, 0.001, 0.345, 0.252, 1.154, 2.406, 0.507, 1.258, 1.086, 17.861]
    tests = table(name=list("ABCDEFGHIJ"), tested=tested, failed=0)
    assert call("LOWER_P_SYSTEM", structure, tests, 0.9) == pytest.approx(0.986188, abs=1e-6)
