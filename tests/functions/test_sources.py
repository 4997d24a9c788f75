"""A working cites the place that holds its method, with the name of the document."""

import re

import pytest

from tests.support import explained
from xlreliab import call
from xlreliab.functions import all_functions, example_arguments

DOCUMENT = re.compile(r"GOST (R )?\d|RD 50-476-84|Reliability of Technical Systems")
CLEAN = [["name", "tested", "failed"], *([name, 20, 0] for name in "ABCDE")]
BRIDGE = (
    "parallel(series(A#1, B#1), series(C#1, D#1), series(A#1, E#1, D#1), series(C#1, E#1, B#1))"
)
NEED = (0.99, 0.98, 0.1, 0.1)


@pytest.mark.parametrize(
    "function", [f for f in all_functions() if f.name != "RELIAB_EXPLAIN"], ids=lambda f: f.name
)
def test_no_clause_stands_without_its_document(function):
    rows = call("RELIAB_EXPLAIN", function.name, *example_arguments(function.example))
    texts = [text for label, text in rows if label in ("source", "note", "why this method")]
    for text in texts:
        assert DOCUMENT.search(text) or not re.search(r"clause|§|Table \d|lectures", text), text


@pytest.mark.parametrize(
    ("case", "cited", "not_cited"),
    [
        (("LOWER_P_SYSTEM", BRIDGE, CLEAN, 0.9), "§2, carried over", "Table 5"),
        (("SYSTEM_TEST_N", BRIDGE, 0.9, 0.9), "§2, carried over", "Table 5"),
        (("SYSTEM_TEST_N", "parallel(A, series(B, parallel(C, D)))", 0.9, 0.9), "§2.1", "Table 5"),
        (("SYSTEM_TEST_N", "parallel(A, B)", 0.9, 0.9), "Table 5", "carried"),
        (("RATE_TREND", [1, 2, 3], 4), "GOST R IEC 60605-6", "§4"),
        (("SEQUENTIAL_PLAN", *NEED, None, None, "heuristic"), "Б.2.3", "Table A.2"),
        (("SEQUENTIAL_PLAN", *NEED, None, None, "wald"), "Б.2.2", "Table A.2"),
        (("SEQUENTIAL_PLAN_MTTF", 2, 1, 0.1, 0.1, None, None, "heuristic"), "Б.2.3", "(4.20)"),
        (("SINGLE_PLAN", *NEED, "hypergeometric", 1000), "exact hypergeometric", "(4.1)"),
        (("SINGLE_PLAN", *NEED, "small_lot", 1000), "(4.1)–(4.2)", "hypergeometric"),
        (("UPPER_P", 20, 2, 0.9), "(19)", "App. 11"),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)
def test_source_holds_the_method(case, cited, not_cited):
    source = explained(*case)["source"]
    assert cited in source
    assert not_cited not in source


def test_scheme_code_is_reported_as_given_though_a_type_repeats():
    table = [
        ["name", "subsystem", "tested", "failed"],
        *(["A", 1, 30, 1], ["B", 1, 30, 0], ["A", 2, None, None], ["C", 2, 30, 0]),
    ]
    rows = explained("LOWER_P_SYSTEM", 10, table, 0.9)
    assert rows["scheme"] == "10"
    assert "15" not in rows["why this method"]


@pytest.mark.parametrize(
    ("structure", "ground"),
    [
        ("series(A, B)", "Table 3"),
        ("parallel(2*series(A, B))", "Table 3"),
        ("parallel(A, B)", "§5.2"),
        ("parallel(2*A, B)", "§5.2"),
        ("parallel(2*series(2*A, B))", "§6.1"),
    ],
)
def test_table_3_is_named_only_where_it_advises_the_method(structure, ground):
    table = [["name", "tested", "failed"], ["A", 30, 1], ["B", 30, 0]]
    reason = explained("LOWER_P_SYSTEM", structure, table, 0.9)["why this method"]
    assert re.findall(r"Table 3|§\d\.\d", reason) == [ground]
