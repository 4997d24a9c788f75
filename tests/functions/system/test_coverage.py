"""How often each method's bound holds, by listing every outcome of small tests."""

import itertools
import math
from functools import cache

import numpy as np
import pytest
from scipy import stats

from tests.functions.system import study
from tests.functions.system.oracles import table
from tests.support import ROOT, explained, refusal
from xlreliab import InputError, call
from xlreliab.core.system.bounds.methods import METHODS

SYSTEMS = {
    "series(A, B)": lambda a, b: a * b,
    "parallel(A, B)": lambda a, b: 1 - (1 - a) * (1 - b),
    "series(parallel(2*A), parallel(2*B))": lambda a, b: (2 * a - a * a) * (2 * b - b * b),
    "parallel(2*series(A, B))": lambda a, b: 1 - (1 - a * b) ** 2,
    "series(A, kofn(2, 3*B))": lambda a, b: a * (3 * b**2 - 2 * b**3),
    "parallel(series(A#1, 1*B), series(A#1, 1*A))": lambda a, b: a * (1 - (1 - a) * (1 - b)),
}
SERIES, PARALLEL, DOUBLED, CHAINS, VOTING, SHARED = SYSTEMS
SOUND = [
    *itertools.product(SYSTEMS, ["auto", "zero_failure", "substitution", "combined"]),
    *itertools.product([SERIES, DOUBLED, CHAINS, VOTING], ["weakest_link"]),
    *itertools.product([PARALLEL, CHAINS], ["series_root"]),
    (SERIES, "equivalent_binomial"),
]
SMALL = (5, 8)
GRID = np.linspace(0.02, 1, 197)


@cache
def every_bound(structure, method, tested):
    """LOWER_P_SYSTEM for each outcome; where it gives no bound, nothing false is claimed."""
    bounds = np.zeros([n + 1 for n in tested])
    for failed in np.ndindex(bounds.shape):
        tests = table(name=["A", "B"], tested=tested, failed=failed)
        try:
            bounds[failed] = call("LOWER_P_SYSTEM", structure, tests, 0.9, method)
        except InputError as error:
            assert "does not apply" in str(error)
    return bounds


def listed_coverage(structure, method, tested, a, b):
    a, b = (np.asarray(p)[..., None, None] for p in (a, b))
    first = stats.binom.pmf(np.arange(tested[0] + 1)[:, None], tested[0], 1 - a)
    second = stats.binom.pmf(np.arange(tested[1] + 1), tested[1], 1 - b)
    holds = every_bound(structure, method, tested) <= SYSTEMS[structure](a, b) + 1e-12
    return (first * second * holds).sum(axis=(-2, -1))


def coverage(structure, method, tested, true_p):
    tests = table(name=["A", "B"], tested=tested, true_p=true_p)
    return call("SYSTEM_COVERAGE", structure, tests, 0.9, method)


@pytest.mark.parametrize(("structure", "method"), SOUND)
def test_bound_holds_as_often_as_stated_at_every_true_reliability(structure, method):
    assert listed_coverage(structure, method, SMALL, GRID[:, None], GRID).min() >= 0.9 - 1e-9


@pytest.mark.parametrize("structure", SYSTEMS)
def test_zero_failure_bound_could_not_be_higher(structure):
    assert listed_coverage(structure, "zero_failure", SMALL, GRID[:, None], GRID).min() < 0.902


@pytest.mark.parametrize(("structure", "method"), [*SOUND, (PARALLEL, "weakest_link")])
def test_system_coverage_is_the_sum_over_outcomes(structure, method):
    for true_p in ((0.6, 0.7), (0.62, 1.0), (0.3, 0.5), (0.0, 0.5)):
        expected = listed_coverage(structure, method, SMALL, *true_p)
        assert coverage(structure, method, SMALL, true_p) == pytest.approx(expected, abs=1e-10)


def documented_row(method):
    lines = (ROOT / "docs" / "systems.md").read_text(encoding="utf-8").splitlines()
    [row] = [line for line in lines if line.startswith(f"| `{method}` |")]
    return row.strip("| ").split(" | ")[2:]


@pytest.mark.parametrize("method", ["auto", *METHODS[:-1]])
def test_docs_show_the_measured_coverage(method):
    assert documented_row(method) == [study.table_cell(text, method) for text in study.TABLED]


def test_docs_show_the_exact_bound_where_the_study_finds_its_least_coverage():
    assert documented_row("exact")[1] == study.table_cell(study.TABLED[1], "exact", [(0.5, 0.7)])


def test_weakest_link_falls_short_for_unlike_elements_of_low_reliability():
    tests = table(name=["A", "B"], tested=[20, 30], true_p=0.5)
    working = explained("SYSTEM_COVERAGE", PARALLEL, tests, 0.9, "weakest_link")
    assert working["result"] == pytest.approx(0.523, abs=5e-4)
    assert "less often" in working["warning"]
    assert coverage(PARALLEL, "weakest_link", [200, 300], 0.98) > 0.9


def test_exponential_coverage_is_the_sum_over_poisson_outcomes():
    times, p, expected = [3000, 5000], [0.93, 0.97], 0.0
    means = [-time / 100 * math.log(x) for time, x in zip(times, p, strict=True)]
    for failed in np.ndindex(18, 18):
        holds = call("LOWER_P_SERIES_EXP", times, list(failed), 100, 0.9) <= p[0] * p[1]
        expected += holds * stats.poisson.pmf(failed, means).prod()
    tests = table(name=["A", "B"], total_time=times, true_p=p)
    assert 0.9 < expected < 1
    assert call("SYSTEM_COVERAGE", SERIES, tests, 0.9, None, 100) == pytest.approx(expected)


def test_simulation_finds_the_exact_confidence_of_a_test_stopped_at_a_failure():
    tests = table(name=["A"], total_time=1000, failed=3, plan="NRr", true_p=0.9)
    working = explained("SYSTEM_COVERAGE", "A", tests, 0.8, None, 10)
    assert working["standard error"] == pytest.approx(math.sqrt(0.16 / 100_000), rel=0.02)
    assert working["result"] == pytest.approx(0.8, abs=4 * working["standard error"])
    assert working["result"] == call("SYSTEM_COVERAGE", "A", tests, 0.8, None, 10)


def test_simulation_of_many_types_agrees_with_an_independent_one():
    tested, p = np.arange(40, 52), 0.95
    failed = np.random.default_rng(1).binomial(tested, 1 - p, (40_000, 12))
    survived = 40 * (1 - failed / tested).prod(axis=1)
    expected = np.mean(stats.beta.ppf(0.2, survived, 41 - survived) <= p**12)
    working = explained("SYSTEM_COVERAGE", 1, table(tested=tested.tolist(), true_p=p), 0.8)
    assert "simulation" in working["method"]
    assert working["result"] == pytest.approx(expected, abs=0.008)


def test_coverage_names_what_it_lacks():
    assert "true_p" in refusal("SYSTEM_COVERAGE", 1, table(tested=[5, 6]), 0.9)
    assert "whole number" in refusal("SYSTEM_COVERAGE", 1, table(tested=[5.5], true_p=0.9), 0.9)
    tests = table(tested=[5, 6], true_p=0.9)
    assert "series system" in refusal("SYSTEM_COVERAGE", 4, tests, 0.9, "equivalent_binomial")
