import csv
import math
from importlib import resources

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import explained, refusal
from xlreliab import call
from xlreliab.core.planning.duration import nearest_r10

# Each table's question, with the names of its columns in place of their values.
QUESTIONS = {
    2: ("PLAN_N", "error", "confidence", "weibull", "cv", None),
    3: ("PLAN_N", "error", "confidence", "normal", "cv", None),
    4: ("PLAN_N", "error", "confidence", "lognormal", "cv", None),
    5: ("PLAN_N_GAMMA", "error", "confidence", "gamma", "normal", "cv"),
    6: ("PLAN_N_P", "p", "confidence", "failures"),
    7: ("PLAN_N", "error", "confidence", "weibull", "cv", "duration_ratio"),
    8: ("PLAN_N", "error", "confidence", "normal", "cv", "duration_ratio"),
    9: ("PLAN_R", "error", "confidence"),
    10: ("PLAN_R_AVAILABILITY", "error", "confidence", "cv", "cv_repair"),
}
# The count of cells and the sum of the numbers in the standard's text.
TOTALS = {
    2: (208, 48511),
    3: (80, 1480),
    4: (112, 14855),
    5: (288, 33001),
    6: (240, 13009),
    7: (576, 78503),
    8: (192, 26893),
    9: (16, 6700),
    10: (784, 114713),
    11: (16, 7191),
}


def cells(table):
    """(arguments, printed number or None, damaged) for each cell."""
    file = resources.files("xlreliab.core.planning") / "tables" / f"table-{table}.csv"
    for row in csv.DictReader(file.read_text(encoding="utf-8").splitlines()):
        damaged = row.pop("damaged", "0") == "1"
        _, value = row.popitem()
        yield {name: float(x) for name, x in row.items()}, int(value) if value else None, damaged


def question(table, at):
    return [at.get(part, part) for part in QUESTIONS[table]]


@pytest.mark.parametrize("table", TOTALS)
def test_the_data_are_the_standards(table):
    values = [value or 0 for _, value, _ in cells(table)]
    assert (len(values), sum(values)) == TOTALS[table]


@pytest.mark.parametrize("table", QUESTIONS)
def test_every_printed_cell_is_served_and_every_other_refused(table):
    for at, value, damaged in cells(table):
        asked = (*question(table, at), "table")
        if value and not damaged:
            assert call(*asked) == value
        else:
            assert f"Table {table} has {'a misprint' if damaged else 'a dash'}" in refusal(*asked)


def test_table_11_is_served_and_follows_its_formula():
    for at, kappa, _ in cells(11):
        asked = ("PLAN_T", at["error"], at["confidence"], 10, 100, None, None, None, "table")
        assert explained(*asked)["printed κ"] == kappa
        assert call(*asked) == nearest_r10(10 * kappa)
        assert call(*asked[:5]) == pytest.approx(10 * kappa, rel=0.2)


@pytest.mark.parametrize(
    ("table", "share"), [(2, 0.9), (3, 0.9), (4, 0.9), (8, 0.9), (9, 1), (10, 0.95)]
)
def test_the_print_is_the_formula_s_size_within_a_step_of_its_series(table, share):
    def by_formula(at):
        rows = explained(*question(table, at))
        return next((rows[key] for key in rows if key.endswith("formula alone")), rows["result"])

    pairs = [(n, by_formula(at)) for at, n, damaged in cells(table) if n and not damaged]
    assert np.mean([abs(math.log(n / exact)) <= math.log(4 / 3) for n, exact in pairs]) >= share


@pytest.mark.parametrize(
    ("table", "documented"),
    [(2, 97), (3, 44), (4, 108), (5, 91), (6, 164), (7, 308), (8, 112), (9, 6), (10, 527)],
)
def test_the_working_warns_exactly_where_the_print_is_below_the_exact_size(table, documented):
    short = 0
    for at, value, damaged in cells(table):
        if value and not damaged:
            working = explained(*question(table, at), "table")
            exact = working.get("exact N") or working["exact r"]
            assert ("falls short" in working.get("warning", "")) == (value < exact)
            short += value < exact
    assert short == documented


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        (("PLAN_N", 0.12, 0.85, "weibull", 0.55, None), 65),
        (("PLAN_N", 0.3 - 0.2, 90, None, None, None), 200),
        (("PLAN_N", 0.12, 0.8, "normal", 0.12, None), 3),  # past dashes that mean under 3
        (("PLAN_N", 0.1, 0.9, "weibull", 1.7, 0.6), 65),  # Table 7 grows as V falls
        (("PLAN_N", 0.2, 0.9, "weibull", 2.5, 0.5), 13),
        (("PLAN_N", 0.1, 0.9, "normal", 0.25, 0.9), 40),
        (("PLAN_N", 0.1, 0.9, "normal", 0.15, 0.8), 315),
        (("PLAN_N_GAMMA", 0.1, 0.9, 0.75, "normal", 0.15), 25),
        (("PLAN_N_GAMMA", 0.05, 0.93, 0.9, "normal", 0.3), 500),  # the stricter cell prints 400
        (("PLAN_N_GAMMA", 0.2, 0.9, 0.8, "lognormal", 0.5), 40),
        (("PLAN_N_GAMMA", 0.2, 0.9, 0.99, "weibull", 0.5), 200),  # by V' = 0.2
        (("PLAN_N_P", 0.85, 0.9, 7), 100),
        (("PLAN_R_AVAILABILITY", 0.1, 0.8, 0.35, 0.5), 40),
        (("PLAN_R_P", 0.9, 0.8, 65), 5),
        (("PLAN_R_P", 0.9, 0.8, 79), 5),
        (("PLAN_R_P", 0.9, 0.8, 200), 15),  # 15, 20 and 25 all print 200
        (("PLAN_T", 0.15, 0.95, 40, 1000, "NUT", "normal", 0.2), 800),
        (("PLAN_T", 0.15, 0.95, 900, 900, "NUT", "normal", 0.2), 630),
        (("PLAN_T", 0.2, 0.9, 130, 1000, "NUT", None, None), 500),
    ],
)
def test_between_printed_values_the_safer_neighbour_is_taken(arguments, size):
    assert call(*arguments, "table") == size


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("PLAN_N", 0.25, 0.9, None, None, None), "error: δ = 0.25 is outside Table 2"),
        (("PLAN_N", 0.1, 0.995, None, None, None), "confidence: β = 0.995 is outside"),
        (("PLAN_N", 0.07, 0.99, "weibull", 1, None), "a dash at δ = 0.05, β = 0.99, V = 1"),
        (("PLAN_N", 0.1, 0.9, "weibull", 0.95, 0.3), "a dash at κ = 0.3, V = 0.9"),
        (("PLAN_N", 0.15, 0.8, "weibull", 0.95, 0.3), "a misprint"),
        (("PLAN_N", 0.1, 0.9, "lognormal", 0.5, 0.7), "no table"),
        (("PLAN_N_GAMMA", 0.05, 0.9, 0.8, "weibull", 0.5), "δ = 0.025 is outside Table 2"),
        (("PLAN_N_GAMMA", 0.2, 0.8, 0.99, "weibull", 0.5), "§3.2.3 cannot be followed"),
        (("PLAN_R_P", 0.9, 0.8, 14), "units: N = 14 is outside Table 6"),
        (("PLAN_R_P", 0.9, 0.8, 201), "units: N = 201 is outside Table 6"),
        (("PLAN_R_P", 0.99, 0.8, 100), "p: P = 0.99 is outside Table 6"),
        (("PLAN_T", 0.2, 0.9, 501, 100, "NUT", None, None), "runs from 100 to 500"),
        (("PLAN_T", 0.05, 0.99, 500, 100, "NUT", None, None), "Table 7 has a dash"),
    ],
)
def test_what_is_not_printed_is_refused(arguments, cause):
    assert cause in refusal(*arguments, "table")


@pytest.mark.parametrize("rule", ["exact", "table"])
def test_the_working_shows_both_sizes_with_what_they_achieve(rule):
    working = explained("PLAN_N", 0.1, 0.9, "weibull", 2, 0.5, rule)
    assert (working["exact N"], working["printed N"]) == (1056, 32)
    assert working["error with the exact N"] == call("PLAN_ERROR", 1056, 0.9, "weibull", 2, 0.5)
    assert working["error with the printed N"] == call("PLAN_ERROR", 32, 0.9, "weibull", 2, 0.5)
    told = "warning" if rule == "table" else "note"  # the print's faults are not the exact plan's
    assert "holds only for V = 1" in working[told]
    working = explained("PLAN_N_P", 0.9, 0.8, 5, rule)
    at_most_5 = sum(math.comb(65, r) * 0.1**r * 0.9 ** (65 - r) for r in range(6))
    assert working["confidence with the printed N"] == pytest.approx(1 - at_most_5)
    assert "falls short" in explained("PLAN_R_P", 0.9, 0.8, 65, rule)[told]
    assert "falls short" in explained("PLAN_T", 0.2, 0.9, 10, 93, *[None] * 3, rule)[told]


def test_the_working_says_why_one_of_the_sizes_is_missing():
    assert "outside Table 9" in explained("PLAN_R", 0.01, 0.9)["printed r"]
    working = explained("PLAN_T", 0.1, 0.9, 32, 100, "NUT", "weibull", 2, "table")
    assert (working["result"], working["exact T"][:5]) == (50, "none:")
    assert "times what is needed" in explained("PLAN_N", 0.2, 0.9, "weibull", 0.7, 0.7)["note"]


@given(st.floats(1e-6, 1e9))
def test_rounding_finds_the_nearest_preferred_number(value):
    series = np.outer([1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8], 10.0 ** np.arange(-7, 11)).ravel()
    rounded = nearest_r10(value)
    assert np.isclose(series, rounded, rtol=1e-12, atol=0).any()
    assert abs(rounded - value) <= abs(series - value).min() + 1e-9 * value


def test_rounding_goes_up_from_a_midpoint():
    assert [nearest_r10(x) for x in (450, 0.18, 900)] == [500, 0.2, 1000]
