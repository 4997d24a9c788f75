import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import refusal
from xlreliab import InputError, call
from xlreliab.cells.numbers import comma_meaning, read_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("0,9", 0.9),
        ("0,900", 0.9),
        (",5", 0.5),
        ("90%", 0.9),
        ("99,9 %", 0.999),
        ("99,999%", 0.99999),
        ("1 500", 1500),
        ("1\u00a0500\u202f000,25", 1500000.25),
        ("1.500", 1.5),
        ("1,500.5", 1500.5),
        ("1.500,5", 1500.5),
        ("1,234,567", 1234567),
        ("1234,567", 1234.567),
        ("1,5E+03", 1500),
        ("1,500e3", 1500),
        ("\u22122", -2),
        (" +3. ", 3),
    ],
)
def test_typed_form(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize(
    "cell",
    [
        "1 5",
        "1,50,0",
        "1.2.3",
        "12o0",
        "nan",
        "inf",
        "1_000",
        "٣",
        "1e999",
        "--1",
        "5 h",
        ">5",
        ".",
        True,
    ],
)
def test_anything_else_is_refused(cell):
    with pytest.raises(InputError):
        read_number(cell)


@pytest.mark.parametrize("number", [float("nan"), float("inf"), 10**400])
def test_number_must_be_finite(number):
    assert "not a finite number" in refusal("LOWER_P", number, 0, 0.9)


def test_ambiguous_comma_is_refused_with_both_readings():
    assert (
        refusal("LOWER_P", "1,500", 0, 0.9) == 'tested: "1,500" is ambiguous: write 1500 or 1.500'
    )


@pytest.mark.parametrize(("neighbour", "meant"), [("20,5", 1.5), ("2,000.5", 1500)])
def test_neighbours_settle_a_comma(neighbour, meant):
    other = read_number(neighbour)
    for name, failed in (("LOWER_P_SERIES", [0, 0]), ("LOWER_P", 0)):
        typed = call(name, ["1,500", neighbour], failed, 0.9)
        assert typed == call(name, [meant, other], failed, 0.9)


@pytest.mark.parametrize("cells", [["1,500", "2,500"], ["1,500", 2.5], ["0,5", "1,000.5"]])
def test_neighbours_that_prove_nothing_settle_nothing(cells):
    assert comma_meaning(cells) is None


@pytest.mark.parametrize("confidence", [90, "90", "90%", "0,9"])
def test_confidence_may_be_a_percentage(confidence):
    assert call("LOWER_P", 20, 2, confidence) == call("LOWER_P", 20, 2, 0.9)


@pytest.mark.parametrize("confidence", [0, 1, 10, 100, "9000%"])
def test_confidence_out_of_range_is_refused(confidence):
    assert "from 0.5 to under 1" in refusal("LOWER_P", 20, 2, confidence)


def test_risk_in_place_of_confidence_is_refused_with_what_was_meant():
    assert "for that risk write 0.9" in refusal("LOWER_P", 20, 2, 0.1)


def test_times_are_the_days_that_a_spreadsheet_stores():
    assert read_number(datetime.timedelta(hours=36)) == 1.5
    assert read_number(datetime.time(6)) == 0.25
    assert read_number(datetime.date(2000, 1, 1)) == 36526
    assert "plain number" in refusal("CHI2_BOUND", 1, "36:00", 0.9)


def test_count_allows_for_rounding_but_not_for_a_fraction():
    assert call("CHI2_BOUND", 0.07 * 100, 100, 0.9) == call("CHI2_BOUND", 7, 100, 0.9)
    assert "7.001 is not a whole number" in refusal("CHI2_BOUND", 7.001, 100, 0.9)


@given(st.floats(-1e12, 1e12), st.sampled_from([" ", "\u00a0", "\u2009"]))
def test_russian_spelling_of_any_number_reads_back(number, space):
    text = f"{number:,.4f}".replace(",", space).replace(".", ",")
    assert read_number(text) == float(f"{number:.4f}")


def test_small_percentage_is_told_both_forms():
    cause = refusal("PLAN_N_GAMMA", 0.1, 0.9, 10, "weibull", 0.5)
    assert cause == "gamma: must be a share under 1, or from 50 to under 100 per cent, not 10"
