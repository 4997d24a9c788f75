"""The methods for tests with failures, the appendices, and the working that a report quotes."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.functions.system.oracles import BRIDGE, Structure, beta_bound, table
from tests.support import explained, record, refusal
from xlreliab import CellError, call

ELEMENTS = st.lists(
    st.tuples(st.integers(5, 500), st.integers(0, 4), st.integers(1, 5)), min_size=1, max_size=6
)
EXAMPLE_1 = ([30, 16, 25, 18, 24], [1, 0, 1, 0, 0], 0.8)
EXAMPLE_3 = (
    "parallel(series(2*a1, a2, a3), series(a4, a5, 1*a1))",
    table(name=[f"a{i}" for i in "12345"], tested=[600, 100, 50, 300, 200], failed=[2, 0, 0, 1, 0]),
    0.9,
)
PAIR = table(name=["A", "B"], tested=[20, 30], failed=[1, 2])


def section_3(elements, confidence):
    size = min(tested / n for tested, _, n in elements)
    failed = size * (1 - math.prod((1 - d / tested) ** n for tested, d, n in elements))
    return beta_bound(size, failed, confidence)


def appendix_9(elements, mission, confidence):
    size = min(time / n for time, _, n in elements)
    failed = size * sum(d * n / time for time, d, n in elements)
    return math.exp(-mission * stats.chi2.ppf(confidence, 2 * failed + 2) / 2 / size)


@given(ELEMENTS, st.floats(0.5, 0.999))
def test_series_follows_section_3(elements, confidence):
    tested, failed, counts = map(list, zip(*elements, strict=True))
    expected = pytest.approx(section_3(elements, confidence), rel=1e-9, abs=1e-300)
    assert call("LOWER_P_SERIES", tested, failed, confidence, counts) == expected
    tests = table(tested=tested, failed=failed, count=counts)
    assert call("LOWER_P_SYSTEM", 2, tests, confidence) == expected


@given(ELEMENTS, st.sampled_from(["NRT", "NUT", "NRr", "NUr", "NUN"]))
def test_exponential_series_follows_appendix_9(elements, plan):
    times, failed, counts = map(list, zip(*elements, strict=True))
    failed = [d + (plan[2] != "T") for d in failed]
    expected = pytest.approx(appendix_9(elements, 2, 0.9), rel=1e-10)
    assert call("LOWER_P_SERIES_EXP", times, failed, 2, 0.9, counts, plan) == expected
    tests = table(total_time=times, failed=failed, count=counts, plan=plan)
    assert call("LOWER_P_SYSTEM", 2, tests, 0.9, None, 2) == expected


@given(ELEMENTS, ELEMENTS)
def test_combined_follows_section_5_and_appendix_10(first, second):
    size, failed, count = map(list, zip(*first, *second, strict=True))
    layout = {"failed": failed, "count": count, "subsystem": [1] * len(first) + [2] * len(second)}
    for column, bound in (
        ("tested", lambda chain: section_3(chain, 0.9)),
        ("total_time", lambda chain: appendix_9(chain, 1, 0.9)),
    ):
        ours = call("LOWER_P_SYSTEM", 11, table(**{column: size}, **layout), 0.9, "combined", 1)
        assert ours == pytest.approx(1 - (1 - bound(first)) * (1 - bound(second)), abs=1e-12)


def test_combined_keeps_a_shared_unit_and_a_bare_bound_out_of_the_chains():
    tests = table(
        name=list("ABCD"),
        tested=[20, 30, 40, None],
        failed=[1, 0, 2, None],
        p_lower=[None, None, None, 0.8],
    )
    a, chain = beta_bound(20, 1, 0.9), section_3([(30, 0, 1), (40, 2, 1)], 0.9)
    ours = call("LOWER_P_SYSTEM", "parallel(series(A#1, B, C), series(A#1, D))", tests, 0.9)
    assert ours == pytest.approx(a * (1 - (1 - chain) * 0.2), rel=1e-12)


def test_series_root_follows_appendix_7_and_stays_under_table_5():
    elements = [(20, 1, 2), (30, 2, 1)]
    expected = 1 - (1 - section_3(elements, 0.9) ** (1 / 3)) ** 3
    ours = call("LOWER_P_PARALLEL", [20, 30], [1, 2], 0.9, [2, 1], "series_root")
    assert ours == pytest.approx(expected, rel=1e-12)
    clean = ([20, 30], [0, 0], 0.9, [2, 1])
    assert call("LOWER_P_PARALLEL", *clean, "series_root") < call("LOWER_P_PARALLEL", *clean)


@pytest.mark.parametrize("seed", range(40))
def test_bound_is_under_the_estimate_and_falls_with_failures_and_confidence(seed):
    random = np.random.default_rng(seed)
    structure = Structure(random)
    tested, failed = (random.integers(*span, len(structure.names)) for span in ((8, 60), (1, 4)))

    def bound(failed, confidence):
        tests = table(name=structure.names, tested=tested.tolist(), failed=failed.tolist())
        return call("LOWER_P_SYSTEM", structure.text, tests, confidence)

    usual = bound(failed, 0.9)
    assert (
        bound(failed + 1, 0.9) < usual < bound(failed, 0.8) < 1 - structure.q(1 - failed / tested)
    )
    assert usual < bound(0 * failed, 0.9)


@given(st.floats(0.5, 1e6), st.floats(0, 0.6), st.floats(0.6, 0.999))
def test_equivalent_test_undoes_the_bound(tested, share, confidence):
    lower = beta_bound(tested, tested * share, confidence)
    found = record("EQUIVALENT_TEST", 1 - share, lower, confidence)
    assert found == pytest.approx({"tested": tested, "failed": tested * share}, 1e-6, 1e-9)


def test_appendix_5_reduces_every_form_to_the_same_test():
    def bound(**first):
        columns = {"tested": None, "failed": None, **first}
        other = {"tested": 30, "failed": 1}
        rows = [["name", *columns], ["A", *columns.values()], ["B", *map(other.get, columns)]]
        return call("LOWER_P_SYSTEM", "series(A, B)", rows, 0.9, None, 200)

    p, lower = math.exp(-200 / 8000), appendix_9([(8000, 1, 1)], 200, 0.9)
    test = record("EQUIVALENT_TEST", p, lower, 0.9)
    assert beta_bound(test["tested"], test["failed"], 0.9) == pytest.approx(lower, rel=1e-12)
    expected = pytest.approx(section_3([(*test.values(), 1), (30, 1, 1)], 0.9), rel=1e-10)
    assert bound(total_time=8000, failed=1) == expected
    assert bound(total_time=8000, failed=2, plan="NUr") == expected
    assert bound(p=p, tested=test["tested"]) == expected
    assert bound(p=p, p_lower=lower) == expected


def test_appendix_8_returns_the_exponential_law():
    life = stats.expon(scale=4000)
    p = life.sf(100)
    assert call("INDICATOR", p, 100, "mttf") == pytest.approx(4000)
    assert call("INDICATOR", p, 100, "rate") == pytest.approx(1 / 4000)
    assert call("INDICATOR", p, 100, "availability", 20) == pytest.approx(4000 / 4020)
    lives = call("INDICATOR", p, 100, "gamma_life", [[90], [0.95]])
    assert np.ravel(lives) == pytest.approx(life.isf([0.9, 0.95]))
    assert "needs a value" in refusal("INDICATOR", p, 100, "availability")
    assert "infinite" in refusal("INDICATOR", 1, 100, "mttf")


def test_working_of_example_1():
    working = explained("LOWER_P_SERIES", *EXAMPLE_1)
    assert working["equivalent tests N"] == 16
    assert working["equivalent failures D"] == pytest.approx(1.152)
    assert working["limiting element"] == 2
    assert working["bound of element 3"] == pytest.approx(beta_bound(25, 1, 0.8))


def test_working_of_example_3():
    working = explained("LOWER_P_SYSTEM", *EXAMPLE_3)
    printed = {
        "equivalent tests N1": 50,
        "equivalent failures D1": 0.333,
        "bound of structural element 1": 0.944,
        "equivalent tests N2": 200,
        "equivalent failures D2": 1.331,
        "bound of structural element 2": 0.978,
    }
    assert {label: working[label] for label in printed} == pytest.approx(printed, abs=6e-4)
    assert working["method"] == "combined method"
    assert "there were failures" in working["why this method"]


def test_working_of_example_4():
    tests = table(count=2, total_time=[30000, 15000, 30000, 15000], failed=[2, 0, 0, 0])
    working = explained("LOWER_P_SYSTEM", 6, tests, 0.8, None, 1500)
    for label, printed in (
        ("equivalent failures D of", [2, 1, 2, 1]),
        ("equivalent bound of", [0.807, 0.741, 0.807, 0.741]),
        ("system bound by", [0.963, 0.933, 0.963, 0.933]),
    ):
        assert [working[f"{label} e{i}"] for i in "1234"] == pytest.approx(printed, abs=5e-4)
    assert working["limiting element"] == "e2"


@pytest.mark.parametrize("tested", [[20, 30, 50], [30, 20, 50], [50, 31, 17]])
def test_limiting_element_of_a_parallel_is_the_least_reliable(tested):
    tests = table(name=list("ABC"), tested=tested, failed=1)
    working = explained("LOWER_P_SYSTEM", "parallel(A, B, C)", tests, 0.9)
    assert working["limiting element"] == "ABC"[tested.index(min(tested))]


def test_working_names_what_was_not_read():
    tests = table(name=list("ABC"), tested=20, failed=1, rate=0.1, count=1, supplier="x")
    working = explained("LOWER_P_SYSTEM", "series(A, B)", tests, 0.9)
    assert working["ignored columns"] == "rate, count, supplier"
    assert "rows of the table: C" in working["warning"]
    twice = table(name=list("AB"), tested=20, failed=1, count=2)
    assert "write 2*A there" in explained("LOWER_P_SYSTEM", "series(A, B)", twice, 0.9)["error"]
    bounds = table(name=["A"], p_lower=0.9)
    assert "same confidence" in explained("LOWER_P_SYSTEM", "A", bounds, 0.9)["note"]


def test_weakest_link_warns_for_unlike_elements_of_low_reliability():
    def working(structure, tested):
        tests = table(name=["A", "B"], tested=tested, failed=[1, 2])
        return explained("LOWER_P_SYSTEM", structure, tests, 0.9, "weakest_link")

    assert "only for high reliability" in working("parallel(A, B)", 20)["warning"]
    assert "warning" not in working("parallel(A, B)", 200)
    assert "warning" not in working("series(parallel(2*A), parallel(2*B))", 20)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_bounds_table_lists_every_method_and_auto_is_not_the_highest(language):
    header, *rows = call("SYSTEM_BOUNDS", "parallel(A, B)", PAIR, 0.9, None, language)
    bounds = {name: bound for name, bound, _ in rows}
    assert header == ["method", "bound", "note"]
    assert " ".join(bounds) == (
        "zero_failure equivalent_binomial substitution combined weakest_link series_root auto exact"
    )
    assert bounds["zero_failure"] == bounds["equivalent_binomial"] == CellError("#N/A")
    for name in list(bounds)[2:]:
        assert bounds[name] == call("LOWER_P_SYSTEM", "parallel(A, B)", PAIR, 0.9, name)
    assert bounds["auto"] == bounds["combined"] < bounds["weakest_link"]
    assert ("без" in rows[0][2]) == (language == "ru")


def test_bounds_table_says_why_the_recommended_method_gives_nothing():
    _, bound, note = call("SYSTEM_BOUNDS", "parallel(A, B)", PAIR, 0.7)[-2]
    assert (bound, note) == (CellError("#NUM!"), "combined: needs a confidence of at least 0.777")


@pytest.mark.parametrize(
    "structure", ["series(A, B)", "series(A, parallel(2*B))", "series(A, parallel(B, C))"]
)
def test_a_risk_of_1e_minus_12_keeps_its_digits(structure):
    tests = table(name=list("ABC"), tested=[4e12, 1e15, 1e15], failed=[1, 0, 0])
    ours = explained("LOWER_P_SYSTEM", structure, tests, 0.9)["upper bound on 1 − P"]
    assert ours == pytest.approx(stats.gamma.ppf(0.9, 2) / 4e12, rel=1e-9, abs=0)


@pytest.mark.parametrize("method", ["auto", "substitution", "combined", "weakest_link"])
def test_series_with_a_type_that_always_failed_has_the_bound_0(method):
    tests = table(name=["A", "B"], tested=[5, 9], failed=[5, 0])
    assert call("LOWER_P_SYSTEM", "series(A, B)", tests, 0.9, method) == 0


def test_bridge_by_substitution():
    p = beta_bound(20, 1, 0.9)
    ours = call("LOWER_P_SYSTEM", BRIDGE, table(name=list("ABCDE"), tested=20, failed=1), 0.9)
    assert ours == pytest.approx(2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5, rel=1e-12)


def test_russian_table_gives_the_same_bound():
    tests = [["Элемент", "Испытано", "Отказов"], ["насос", "20", 1], [None] * 3, ["клапан", 30, 2]]
    ours = call("LOWER_P_SYSTEM", "kизn(2; Насос; клапан)", tests, "90 %", "авто")
    assert ours == call("LOWER_P_SYSTEM", "series(A, B)", PAIR, 0.9)


@pytest.mark.parametrize("plan", ["NRr", "NRT"])
def test_the_working_says_why_a_failure_is_missing_from_the_estimate(plan):
    tests = table(total_time=[1000, 2000], failed=[1, 1], plan=[plan, plan])
    for formula in (
        ("LOWER_P_SERIES_EXP", [1000, 2000], [1, 1], 10, 0.9, None, plan),
        ("LOWER_P_SYSTEM", 1, tests, 0.9, "auto", 10),
    ):
        rows = call("RELIAB_EXPLAIN", *formula)
        assert any("one failure fewer" in str(value) for _, value in rows) == (plan == "NRr")
