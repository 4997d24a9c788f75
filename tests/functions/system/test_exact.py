"""Buehler's bound: its properties, its coverage, its search, and the ranking that is released."""

import itertools
import math
import re

import numpy as np
import pytest
from scipy import stats

from tests.functions.system import exact_oracle, study
from tests.functions.system.oracles import BRIDGE, beta_bound, table
from tests.support import explained, refusal
from xlreliab import call
from xlreliab.cells.values import CellError
from xlreliab.core.system.bounds.exact.bound import exact_bound
from xlreliab.core.system.bounds.exact.trials import Classes

PUMP = "series(A, parallel(2*B), kofn(2, 3*C))"
PAIRS = "series(parallel(A, B), parallel(C, D), E)"
ON_A_GRID = (PAIRS, [13, 12, 15, 14, 11], [3, 2, 0, 2, 2])


def rows(tested, failed):
    return table(name=list("ABCDEFGHIJKLMNOPQRSTU"[: len(tested)]), tested=tested, failed=failed)


def exact(structure, tested, failed, confidence=0.9):
    return call("LOWER_P_SYSTEM", structure, rows(tested, failed), confidence, "exact")


def working_of(structure, tested, failed):
    return explained("LOWER_P_SYSTEM", structure, rows(tested, failed), 0.9, "exact")


def pairs_q(hazards):
    a, b, c, d, e = np.moveaxis(-np.expm1(-hazards), -1, 0)
    return 1 - (1 - a * b) * (1 - c * d) * (1 - e)


@pytest.mark.parametrize(
    ("structure", "tested", "failed", "released", "by_beta_quantiles"),
    [
        ("series(A, B)", [20, 30], [1, 1], 0.8038393457, 0.8038),
        ("parallel(A, B)", [20, 30], [1, 1], 0.9889874430, 0.9890),
        ("parallel(A, B, C)", [20, 30, 25], [1, 0, 0], 0.9998630596, 0.99986),
        ("kofn(2, A, B, C)", [30, 30, 30], [1, 1, 1], 0.9849032292, 0.9847),
        (
            "series(parallel(A,B), parallel(C,D))",
            [20, 30, 25, 40],
            [1, 0, 0, 1],
            0.99406349,
            0.9941,
        ),
        (PUMP, [120, 40, 60], [1, 2, 1], 0.9562577065, 0.9563),
    ],
)
def test_released_bounds_are_as_tight_as_with_another_ranking(
    structure, tested, failed, released, by_beta_quantiles
):
    q = 1 - exact(structure, tested, failed)
    assert q == pytest.approx(1 - released, rel=1e-6)
    assert q <= 1.02 * (1 - by_beta_quantiles)


def test_ranking_is_the_released_one():
    """A change of any of these changes signed results."""
    tests, by_time = Classes(100.0, False), Classes(100.0, True)
    assert tests.tops.tolist() == [*range(33), *range(34, 65, 2), *range(68, 101, 4)]
    assert np.exp(-tests.hazards) == pytest.approx((100 - tests.tops) / 101.5)
    assert by_time.hazards == pytest.approx((by_time.tops + 1.5) / 100)
    assert (
        working_of("parallel(A, B)", [20, 30], [1, 1])["outcomes 1–6"]
        == "(0 0) (0 1) (1 0) (0 2) (2 0) (1 1)"
    )
    assert exact("series(A, B)", [2000, 900], [41, 70]) == pytest.approx(0.8878764063, rel=1e-8)
    gridded = working_of(*ON_A_GRID)
    assert gridded["step of the grid"] == math.pi / 2048
    assert gridded["outcomes counted"] == 11825
    assert gridded["result"] == pytest.approx(0.5784419388, rel=1e-8)


@pytest.mark.parametrize("failed", [0, 1, 7, 45, 50])
def test_one_element_has_its_own_bound(failed):
    assert exact("A", [50], [failed]) == pytest.approx(beta_bound(50, failed, 0.9), rel=1e-12)
    rate = stats.chi2.ppf(0.9, 2 * failed + 2) / 2e5
    by_time = call("LOWER_P_SERIES_EXP", 1e5, failed, 100, 0.9, None, None, "exact")
    assert by_time == pytest.approx(math.exp(-100 * rate), rel=1e-12)


def test_a_type_beside_one_that_is_all_but_perfect_has_its_own_bound():
    assert exact("series(A, B)", [30, 10**12], [3, 0]) == pytest.approx(beta_bound(30, 3, 0.9))


@pytest.mark.parametrize("structure", [PAIRS, BRIDGE])
def test_without_failures_it_is_the_zero_failure_bound(structure):
    tests = rows([20, 30, 25, 40, 10], 0)
    optimal = call("LOWER_P_SYSTEM", structure, tests, 0.9, "zero_failure")
    assert call("LOWER_P_SYSTEM", structure, tests, 0.9, "exact") == optimal


@pytest.mark.parametrize(
    ("function", "tested", "failed"),
    [
        ("LOWER_P_SERIES", [20, 20, 40], [1, 0, 2]),
        ("LOWER_P_PARALLEL", [10, 10, 10], [2, 0, 1]),
        ("LOWER_P_SERIES", [128, 128, 256], [9, 12, 16]),
    ],
)
def test_order_of_rows_does_not_matter_even_among_ties(function, tested, failed):
    bounds = [
        call(function, [tested[i] for i in at], [failed[i] for i in at], 0.9, None, "exact")
        for at in ((0, 1, 2), (2, 1, 0), (1, 2, 0))
    ]
    assert 1 - np.array(bounds) == pytest.approx(1 - bounds[0], rel=1e-9)


def test_nothing_in_it_is_random_or_depends_on_how_the_system_is_written(monkeypatch):
    first = exact(PUMP, [120, 40, 60], [1, 2, 1])
    exact_bound.cache_clear()
    monkeypatch.setattr(np, "random", None)
    assert exact(PUMP, [120, 40, 60], [1, 2, 1]) == first
    turned = exact("series(kofn(2, 3*A), C, parallel(2*B))", [60, 40, 120], [1, 2, 1])
    assert turned == pytest.approx(first, rel=1e-11)


@pytest.mark.parametrize(
    ("structure", "tested", "true_p"),
    [
        ("series(A, B)", (2, 5), lambda a, b: a * b),
        ("parallel(A, B)", (3, 4), lambda a, b: a + b - a * b),
        ("series(A, kofn(2, 3*B))", (3, 3), lambda a, b: a * (3 * b**2 - 2 * b**3)),
        ("kofn(2, A, B, C)", (1, 2, 2), lambda a, b, c: a * b + b * c + a * c - 2 * a * b * c),
    ],
)
def test_over_all_outcomes_it_falls_with_each_failure_and_holds_with_nothing_to_spare(
    structure, tested, true_p
):
    bounds = np.zeros([n + 1 for n in tested])
    for failed in np.ndindex(bounds.shape):
        bounds[failed] = exact(structure, tested, failed)
    for axis in range(len(tested)):
        assert np.diff(bounds, axis=axis).max() <= 1e-9
    grid = np.linspace(0, 1, 201 if len(tested) == 2 else 41)
    points = np.array(list(itertools.product(grid, repeat=len(tested))))
    chances = np.ones((len(points), 1))
    for n, p in zip(tested, points.T, strict=True):
        own = stats.binom.pmf(np.arange(n + 1), n, 1 - p[:, None])
        chances = (chances[:, :, None] * own[:, None]).reshape(len(points), -1)
    coverage = (chances * (bounds.ravel() <= true_p(*points.T)[:, None] + 1e-12)).sum(axis=1)
    assert 0.9 - 1e-9 <= coverage.min() < 0.902
    at = coverage.argmin()
    planned = table(name=list("ABC"[: len(tested)]), tested=tested, true_p=points[at].tolist())
    assert call("SYSTEM_COVERAGE", structure, planned, 0.9, "exact") == pytest.approx(coverage[at])


def test_it_holds_in_simulated_tests_of_a_larger_system():
    random, tested = np.random.default_rng(5), [12, 15, 10, 14, 25]
    q = np.array([0.1, 0.05, 0.08, 0.1, 0.07])
    failed = random.binomial(tested, q, (4000, 5))
    true_p = 1 - pairs_q(-np.log1p(-q))
    by_rank = failed[np.argsort(pairs_q(exact_oracle.ranking_hazards(np.array(tested), failed, 0)))]
    # The bound falls with the rank, so it holds in all that follow the first tenth.
    assert exact(PAIRS, tested, by_rank[400].tolist()) <= true_p


@pytest.mark.parametrize("seed", range(3))
def test_independent_search_finds_the_same_worst_case(seed):
    assert study.search_shortfall(np.random.default_rng(seed), 3) == pytest.approx(0, abs=1e-6)


def test_grid_counts_all_that_rank_as_well_and_few_more():
    _, tested, failed = ON_A_GRID
    counted = exact_oracle.counted_outcomes(pairs_q, tested, failed)
    working = working_of(*ON_A_GRID)
    assert counted.sum() <= working["outcomes counted"] <= 1.05 * counted.sum()
    with np.errstate(all="ignore"):
        _, outcomes = study.listing(PAIRS, list("ABCDE"), tested, failed)
    hazards = np.random.default_rng(1).uniform(0.05, 0.5, (5, 3))
    chances, slopes = outcomes.chance(hazards)
    listed = exact_oracle.chance_of(counted, tested, hazards.T)
    assert (listed <= chances + 1e-14).all()
    assert chances == pytest.approx(listed, abs=0.01)
    for row, nudge in enumerate(1e-7 * np.eye(5)[..., None]):
        rise = (outcomes.chance(hazards + nudge)[0] - chances) / 1e-7
        assert slopes[row] == pytest.approx(rise, abs=1e-4)


def test_working_lets_a_reviewer_check_the_bound():
    tested = [120, 40, 60]
    working = working_of(PUMP, tested, [1, 1, 0])
    listed = " ".join(text for label, text in working.items() if re.match(r"outcomes \d", label))
    outcomes = np.array([text.split() for text in re.findall(r"\((.*?)\)", listed)], int)
    a, b, c = p = np.array([working[f"worst-case p of {name}"] for name in "ABC"])
    assert len(outcomes) == working["outcomes counted"]
    assert [1, 1, 0] in outcomes.tolist()
    assert stats.binom.pmf(outcomes, tested, 1 - p).prod(axis=1).sum() == pytest.approx(0.1)
    assert working["their probability in the worst case"] == pytest.approx(0.1)
    assert a * (2 * b - b * b) * (3 * c**2 - 2 * c**3) == pytest.approx(working["result"])
    assert "not in RD 50-476-84" in working["source"]
    assert "chosen before" in working["note"]


def test_every_function_gives_the_same_bound():
    bound = exact("series(A, 2*B)", [20, 60], [1, 2])
    assert call("LOWER_P_SERIES", [20, 60], [1, 2], 0.9, [1, 2], "точный") == bound
    last = call("SYSTEM_BOUNDS", "series(A, 2*B)", rows([20, 60], [1, 2]), 0.9)[-1]
    assert last[:2] == ["exact", bound]
    assert "never as the highest" in last[2]
    by_time = table(name=["A", "B"], total_time=[3000, 8000], failed=[1, 2])
    assert call("LOWER_P_SERIES_EXP", [3000, 8000], [1, 2], 100, 0.9, None, None, "exact") == call(
        "LOWER_P_SYSTEM", "series(A, B)", by_time, 0.9, "exact", 100
    )


def test_equal_times_in_series_give_the_bound_of_the_pooled_failures():
    bound = call("LOWER_P_SERIES_EXP", [5000] * 3, [2, 0, 3], 100, 0.9, None, None, "exact")
    assert bound == pytest.approx(math.exp(-stats.chi2.ppf(0.9, 12) / 100))


@pytest.mark.parametrize(
    ("structure", "tests", "cause"),
    [
        (1, rows([50] * 21, 1), "more than 20 types; use auto"),
        ("kofn(4, A, B, C, D, E, F, G, H)", rows([90] * 8, 6), "too many outcomes.*use auto"),
        (1, rows([20, 30.5], 1), 'whole numbers.*"B"'),
        (1, rows([20, 30], [0.5, 1]), 'whole numbers.*"A"'),
        (1, table(total_time=[900, 800], failed=1, plan=["NRT", "NRr"]), "stopped at a failure"),
        (1, table(tested=[9, None], failed=[1, None], p_lower=[None, 0.9]), "has only a bound"),
    ],
)
def test_what_it_cannot_do_is_refused(structure, tests, cause):
    assert re.search(cause, refusal("LOWER_P_SYSTEM", structure, tests, 0.9, "exact", 10))
    *others, last = call("SYSTEM_BOUNDS", structure, tests, 0.9, 10)
    assert last[1] == CellError("#N/A")
    assert isinstance(others[-1][1], float)
