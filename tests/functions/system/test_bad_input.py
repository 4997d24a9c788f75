"""Bad input gets its cause, and every limit is refused by name."""

import pytest

from tests.functions.system.oracles import BRIDGE, table
from tests.support import refusal
from xlreliab import call
from xlreliab.core.system import limits

AB = ["A", "B"]
PAIR = table(name=AB, tested=[20, 30], failed=[1, 2])
SERIES = "series(A, B)"


def names(count):
    return [f"e{i}" for i in range(count)]


def nested(depth):
    return "series(" * depth + "A" + ")" * depth


def tangle():
    paths = (
        ", ".join(f"e{(i * j * j + j + i // 7) % 59}#1" for j in range(1, 7)) for i in range(300)
    )
    return "parallel(" + ", ".join(f"series({path})" for path in paths) + ")"


# The benchmark times these refusals.
PAST_A_LIMIT = {
    "limit of 400000 characters": ("SYSTEM_P", "A" + " " * limits.MAX_TEXT_LENGTH, PAIR),
    "limit of 50000 names": ("SYSTEM_P", f"series({'1*A,' * limits.MAX_PARTS}B)", PAIR),
    "deeper than the limit of 100": ("SYSTEM_P", nested(limits.MAX_DEPTH + 1), PAIR),
    "from 1 to 1000000": ("SYSTEM_P", "series(1000001*A)", PAIR),
    "limit of 1e+12 units": ("SYSTEM_P", "series(2*series(1000000*series(1000000*A)))", PAIR),
    "limit of 20000": ("SYSTEM_P", 1, table(name=names(limits.MAX_TYPES + 1), p=0.9)),
    "limit of 5000 places": ("SYSTEM_P", "kofn(2, 5000*A, B)", table(name=AB, p=0.9)),
    "too entangled": ("SYSTEM_P", tangle(), table(name=names(59), p=0.9)),
    "1000 simulated tests": ("SYSTEM_COVERAGE", 1, table(tested=[20] * 500, true_p=0.99), 0.9),
    "limit of 1e+06 failures": ("SYSTEM_COVERAGE", 1, table(tested=[1e9], true_p=0.5), 0.9),
    "that a cell holds": ("SCHEME_TEXT", 1, table(name=names(6000))),
}


@pytest.mark.parametrize("cause", PAST_A_LIMIT)
def test_past_a_limit(cause):
    assert cause in refusal(*PAST_A_LIMIT[cause])


def test_at_a_limit():
    known = table(name=["A"], p=1 - 2**-40)
    assert call("SYSTEM_P", nested(limits.MAX_DEPTH), known) == pytest.approx(1 - 2**-40, abs=1e-15)
    most = call("SYSTEM_P", "series(1000000*series(1000000*A))", known)
    assert most == pytest.approx((1 - 2**-40) ** 1e12)


def test_work_past_the_budget_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_OPERATIONS", 1e5)
    tests = table(name=list("ABCDE"), tested=20, failed=0)
    assert "too intricate" in refusal("LOWER_P_SYSTEM", BRIDGE, tests, 0.9)


@pytest.mark.parametrize(
    ("structure", "confidence", "method", "cause"),
    [
        ("parallel(A, B)", 0.9, "equivalent_binomial", "only for a series system"),
        (SERIES, 0.9, "zero_failure", "only for tests without failures"),
        (SERIES, 0.9, "series_root", "in parallel"),
        ("series(1*A, parallel(1*A, B))", 0.9, "weakest_link", "each type in one place"),
        (SERIES, 0.776, "substitution", "at least 0.777"),
        ("parallel(A, B)", 0.7, None, "combined, which needs a confidence"),
        ("standby(A, B)", 0.9, None, "no bound for standby"),
        (SERIES, 0.1, None, "looks like a risk"),
        (15, 0.9, None, "written as a text"),
        (3, 0.9, None, "scheme 03 has one type"),
        (7, 0.9, None, "needs the subsystem"),
    ],
)
def test_method_or_scheme_that_does_not_fit(structure, confidence, method, cause):
    assert cause in refusal("LOWER_P_SYSTEM", structure, PAIR, confidence, method)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"tested": 30, "failed": [1, 31]}, "row 3, failed: 31 is more than the 30 tested"),
        ({"tested": 30, "failed": [1, None]}, "row 3, failed: is blank; write 0"),
        ({"tested": [30, None], "failed": 0}, "row 3, tested: is blank"),
        ({"total_time": 900, "failed": 1}, 'mission_time: a time above 0 is needed, because "A"'),
        ({"rate_upper": 0.01}, "mission_time"),
        ({"total_time": 900, "failed": 0, "plan": "NRr"}, "stops at a failure"),
        ({"total_time": 900, "tested": 9, "failed": 0}, "both tested and total_time"),
        ({"p": 0.9}, "has no test results"),
        ({"p": 0.9, "p_lower": 0.95}, "must be below the estimate"),
        ({"p_lower": 0.9, "mttf_lower": 100}, "both p_lower and mttf_lower"),
        ({"name": ["A", "A"], "p_lower": 0.9}, "in the table twice"),
        ({"name": ["A", "a"], "p_lower": 0.9}, "differ only in case"),
        ({"name": ["A", None], "p_lower": 0.9}, "row 3, name: is blank"),
        ({"p_lower": 0.9, "branches": 2}, "scheme 01 has no branches"),
        ({"p_lower": 0.9, "cuont": 2}, "write count if that is meant"),
    ],
)
def test_bad_components(columns, cause):
    assert cause in refusal("LOWER_P_SYSTEM", 1, table(**{"name": AB, **columns}), 0.9)


def test_bad_layouts():
    def cause(code, **columns):
        return refusal("SCHEME_TEXT", code, table(name=AB, **columns))

    assert "3 failures cannot happen among 2" in cause(12, count=2, fails_at=3)
    assert "has one type" in cause(6, subsystem=1)
    assert "3 differs from the 2" in cause(13, subsystem=1, branches=[2, 3])


def test_weakest_link_without_a_root():
    tests = table(name=AB, tested=10, failed=[7, 8])
    assert "reliability is too low" in refusal("LOWER_P_SYSTEM", 4, tests, 0.9, "weakest_link")


def test_bad_columns():
    for name in ("LOWER_P_SERIES", "LOWER_P_PARALLEL"):
        cause = refusal(name, [9, 9, 30], [0, 0, 31], 0.9)
        assert cause == "failed, row 3: 31 is more than the 30 tested"
        assert "failed" in refusal(name, [9, 9, 30], [0, 0], 0.9)
    assert "row 2" in refusal("LOWER_P_SERIES_EXP", [90, 90], [1, 0], 1, 0.9, None, "NUr")
    assert "must be below" in refusal("EQUIVALENT_TEST", 0.9, 0.9, 0.9)


@pytest.mark.parametrize(
    ("code", "column", "others"),
    [
        (2, "count", {}),
        (6, "count", {}),
        (8, "count", {"subsystem": [1, 1]}),
        (9, "branches", {}),
        (12, "fails_at", {"count": [3, 3]}),
        (14, "copies", {"subsystem": [1, 2], "branches": [2, 2]}),
    ],
)
def test_a_schemes_numbers_under_an_unknown_header_are_not_taken_as_1(code, column, others):
    data = {"name": AB, "tested": [20, 30], "failed": [1, 2], **others}
    unknown = table(**data, n=[2, 2])
    for formula in (
        ("LOWER_P_SYSTEM", code, unknown, 0.9),
        ("SYSTEM_TEST_N", code, 0.9, 0.9, unknown),
        ("SYSTEM_DIAGRAM", code, unknown),
        ("SCHEME_TEXT", code, unknown),
    ):
        cause = refusal(*formula)
        assert column in cause
        assert '"n"' in cause
    with_ones = table(**{"count": [1, 1], **data, "n": [2, 2], column: [1, 1]})
    assert call("SCHEME_TEXT", code, with_ones) == call("SCHEME_TEXT", code, table(**data))


def test_names_under_an_unknown_header_are_not_met_with_a_made_up_name():
    cause = refusal("SYSTEM_P", SERIES, table(thing=AB, p=[0.9, 0.8]))
    assert "has no names" in cause


def test_auto_blames_a_low_confidence_and_not_the_omitted_method():
    for formula in (
        ("LOWER_P_PARALLEL", [10, 30], [1, 0], 0.7),
        ("LOWER_P_SYSTEM", 4, PAIR, 0.7),
        ("SYSTEM_COVERAGE", 4, table(tested=[20, 30], true_p=0.9), 0.7),
    ):
        cause = refusal(*formula)
        assert cause.startswith("confidence: ")
        assert "0.777" in cause
