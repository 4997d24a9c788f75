"""What a header says about its column, and what only looks like a header."""

import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support import explained, record, refusal, warnings_of
from xlreliab import InputError, call
from xlreliab.cells.columns import Column
from xlreliab.functions import all_functions, example_arguments

T = [120, 340, 410, 560, 800, 950, 1000, 1000]
FAILED = [1, 1, 1, 0, 1, 1, 0, 0]
PLAN = call("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1)

DATA = [
    *("#120", "T=120", "t = 120 h", "I20", "l20", "О", "O", "n.a.", "N/A", "DOA", "TBD", "№120"),
    *("T120", "failed at 120", "at 120", "отказ 120", "через 120 ч", "missing", "not tested"),
    *("thirty", "twenty five", "ноль", "б/о", "survived", "still running", "З20", "t>120"),
    *("q120", "S560", "after 120 h"),
]
HEADERS = [
    *("Pump hours", "Hours", "t", "T1", "B10", "Sample 2", "Партия 7", "Наработка, тыс. км"),
    *("Life at 85 °C", "T=85°C", "Lives (n=20)", "Test 2024", "Time to failure (h)", "Failures"),
    *("Cycles", "N", "Repair time", "Time between failures", "Number of cycles", "Ресурс"),
    *("Hours to date", "Cumulative hours", "Отказы, ч", "Cycle count", "Bearing A", "x"),
    *("Before 2020", "At 85C", "Time in state", "P101", "A320", "Hours in service"),
]


def fit(status, header="Time"):
    found = record("LIFE_FIT", [header, *T], "weibull", status)
    return approx((found["scale"], found["shape"]), rel=1e-4)


def marks(header, failure, survivor):
    return [header, *(failure if failed else survivor for failed in FAILED)]


@pytest.mark.parametrize("first", DATA)
def test_a_first_cell_that_may_be_a_datum_is_refused(first):
    cause = refusal("TEST_DECISION", PLAN, [first, 260], 300)
    assert cause.startswith("failed_at, row 1")
    assert "if it is a header" in cause
    assert "row 1" in refusal("LIFE_SUMMARY", pd.Series([first, 260, 300], name="time"))
    assert "row 2" in refusal("LIFE_SUMMARY", ["time", first, 260, 300])


@pytest.mark.parametrize("header", HEADERS)
def test_a_sound_header_is_taken_and_named(header):
    assert call("LIFE_SUMMARY", [header, *T]) == call("LIFE_SUMMARY", T)
    assert (
        f'times: "{header}" was taken as a header'
        in explained("LIFE_SUMMARY", [header, *T])["note"]
    )
    assert warnings_of("LIFE_SUMMARY", [header, *T]) == warnings_of("LIFE_SUMMARY", T)


def test_a_typed_plan_names_its_skipped_headers():
    args = ("units", ["accept", 100, 200, None], ["reject", None, 50, 200], 0.98, 0.92)
    assert '"accept" was taken as a header' in explained("CUSTOM_PLAN", *args)["note"]


def test_a_doubtful_text_is_a_header_beside_one_that_is_known():
    assert fit(marks("Status", 1, 0), "T120") == (939.19, 1.5172)


@pytest.mark.parametrize(
    ("times", "status"),
    [
        (["Time", "h"], ["Status", None]),
        (["Наработка", "тыс. ч"], ["Отказ", "—"]),
        (["Time", "Hours to failure"], ["Status", "Failed"]),
        (["Наработка", "Время, ч"], ["Состояние", "Статус"]),
    ],
)
def test_a_header_may_have_a_second_line(times, status):
    found = record("LIFE_FIT", [*times, *T], "weibull", [*status, *FAILED])
    assert found["scale"] == approx(939.19, rel=1e-5)


def test_an_unknown_word_under_a_header_is_no_second_line():
    assert "row 2" in refusal("LIFE_SUMMARY", ["Time", "seized", *T])
    assert "row 2" in refusal("LIFE_SUMMARY", ["Time", "1000 h", *T])
    assert "mark a survivor" in refusal(
        "LIFE_FIT", ["Time", "Hours", *T], "weibull", ["Status", "Censored", *FAILED]
    )


@pytest.mark.parametrize(
    "status",
    [
        marks("Failed", "Yes", "No"),
        marks("Failed?", "y", "n"),
        marks("Отказ", "Да", "Нет"),
        marks("Отказал", "+", "-"),
        marks("Censored", "No", "Yes"),
        marks("Исправен", "нет", "да"),
        marks("Result", "Fail", "Pass"),
        marks("Pass/Fail", "FAIL", "PASS"),
        marks("Failed", 1, None),
        marks("Отказ", "x", ""),
        marks("Отказ", "отказ", None),
        marks("Suspended", None, 1),
        marks("runout", None, "x"),
        marks("отказ", "отказ", "без отказа"),
        marks("failed", "failed", "survived"),
        *(marks(h, 1, 0) for h in ("event", "F", "δ", "Pump status", "F/S", "1=F, 0=S", "Broke")),
    ],
    ids=str,
)
def test_marks_under_a_header_that_settles_them(status):
    assert fit(status) == (939.19, 1.5172)
    named = record("LIFE_FIT", T, "weibull", pd.Series(status[1:], name=status[0], dtype=object))
    assert named["shape"] == approx(1.5172, rel=1e-4)


def test_blanks_under_the_data_are_no_survivors():
    spare = [None] * 5
    found = record("LIFE_FIT", ["Time", *T, *spare], "weibull", [*marks("Failed", 1, None), *spare])
    assert (found["failures"], found["censored"]) == (5, 3)


@pytest.mark.parametrize(
    "header",
    ["c", "susp", "runout", "Pass", "в работе", "0=F, 1=S", "1=S 0=F", "Result", "Flag", "Код"],
)
def test_ones_and_zeros_need_a_header_that_makes_one_a_failure(header):
    cause = refusal("LIFE_FIT", ["Time", *T], "weibull", marks(header, 0, 1))
    assert cause.startswith("status: ")
    assert "write F and S" in cause


@pytest.mark.parametrize(
    ("status", "cause"),
    [
        (marks("Status", "Yes", "No"), "a header that says what it answers"),
        (marks("Status", 1, None), "the cell is blank"),
        (marks("Failed (1/0)", 1, None), "the cell is blank"),
        (marks("Failed", None, "No"), "the cell is blank"),
    ],
)
def test_marks_that_nothing_settles_are_refused(status, cause):
    assert cause in refusal("LIFE_FIT", ["Time", *T], "weibull", status)


def test_marks_selected_a_row_too_low_are_not_shifted():
    assert refusal("LIFE_FIT", ["Time", 5, 8, 9], "weibull", ["failed"] * 3 + [None])
    assert refusal("LIFE_FIT", ["Time", 5, 8, 9], "weibull", ["F", "F", "S", "F"])


UP, DOWN = [410, 980, 220], [6, 12, 3]
GAPS = [400, 300, 150, 80, 40, 20]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (("RATE_TREND", ["time between failures", *GAPS], 1000), "add them up"),
        (("RATE_TREND", ["Наработка между отказами, ч", *GAPS], 1000), "add them up"),
        (("TOTAL_TEST_TIME", "NRT", 1, ["TBF (h)", *GAPS], 1000), "add them up"),
        (("TEST_DECISION", PLAN, ["Interval", 100, 120], 300), "add them up"),
        (("TEST_DECISION", PLAN, ["№ п/п", 1, 2], 300), "serial numbers"),
        (("TEST_DECISION", PLAN, ["No.", 1, 2, 3, 4], 300), "the rows' numbers"),
        (("LIFE_FIT", ["Time", *T], "weibull", None, ["Status", *FAILED]), "names a status"),
        (("LIFE_FIT", ["Time", *T], "weibull", None, ["Censored", *FAILED]), "counts: the header"),
        (("LIFE_FIT", ["t", *T], "weibull", None, ["Unit no.", *range(101, 109)]), "own numbers"),
        (("LIFE_SUMMARY", ["Дата отказа", 45300, 45340, 45400]), "subtract the date"),
        (("LIFE_SUMMARY", ["Число отказов", 4, 11, 14]), "numbers of failures"),
        (("AVAILABILITY_ESTIMATE", ["downtime", *DOWN], ["uptime", *UP]), "up_times: the header"),
        (("AVAILABILITY_ESTIMATE", ["t", *DOWN], ["Наработка, ч", *UP]), "down_times: the header"),
        (("AVAILABILITY_ESTIMATE", ["Cumulative hours", *UP], ["r", *DOWN]), "the one before it"),
        (("LOWER_P_SERIES", ["tested", 30], ["passed", 29], 0.9), "did not fail"),
        (("LOWER_P_SERIES", ["Total time", 3000], ["failed", 1], 0.9), "tested: the header"),
        (("LOWER_P_SERIES", ["n", 30], ["Failed, %", 3], 0.9), "scaled"),
        (("LOWER_P_SERIES", ["n", 30], ["d", 1], 0.9, ["tested", 30]), "counts: the header"),
        (("LIFE_TABLE", [0, 1, 2], ["Cumulative failures", 4, 15], 50), "the one before it"),
    ],
)
def test_a_column_headed_as_another_argument_is_refused(formula, cause):
    assert cause in refusal(*formula)
    assert call("RELIAB_EXPLAIN", f"{formula[0]}:ru", *formula[1:])[0][0] == "ошибка"


@pytest.mark.parametrize(
    ("tested", "failed"),
    [
        ("No. tested", "No. failed"),
        ("Quantity", "Failures in 1000 h"),
        ("Число испытаний N", "Отказов за время испытаний"),
        ("Cycles", "Times failed"),
        ("Units tested for 1000 hours", "Кол-во отказов, шт."),
        ("No.", "Отказы"),
        ("Units #", "Failures #"),
        ("Ni, шт", "mi, шт"),
    ],
)
def test_headers_that_only_resemble_another_argument_are_taken(tested, failed):
    headed = call("LOWER_P_SERIES", [tested, 30, 16, 25], [failed, 1, 0, 1], 0.8)
    assert headed == call("LOWER_P_SERIES", [30, 16, 25], [1, 0, 1], 0.8)


def test_the_layout_of_other_programs():
    counts, states = ["Number in State", 2, 1, 5], ["State F or S", "F", "F", "S"]
    headed = call("LIFE_FIT", ["State End Time", 5, 8, 9], "weibull", states, counts)
    assert headed == call("LIFE_FIT", [5, 8, 9], "weibull", states[1:], counts[1:])


def test_lives_of_a_normal_plan_may_be_times_between_failures():
    plan, lives = call("SEQUENTIAL_PLAN_NORMAL", 100, 80, 20, 0.1, 0.1), [95, 110]
    assert call("TEST_DECISION", plan, ["TBF", *lives]) == call("TEST_DECISION", plan, lives)


def test_times_in_two_units_are_brought_to_one():
    args = (["Up, h", *UP], ["Repair time (min)", *(60 * hours for hours in DOWN)])
    assert record("AVAILABILITY_ESTIMATE", *args)["availability"] == approx(1610 / 1631)
    assert "converted" in explained("AVAILABILITY_ESTIMATE", *args)["note"]
    log = (["Time, h", 100], 1000, ["Простой, мин", 120])
    assert call("TOTAL_TEST_TIME", "NRT", 2, *log) == 1998
    assert "one unit" in refusal("AVAILABILITY_ESTIMATE", ["Up, km", *UP], ["Down, h", *DOWN])


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        (("LIFE_FIT", [340, 410, 560, 800, 950, 3060], "weibull"), "row 6: 3060 is the sum"),
        (("LIFE_SUMMARY", ["t", 3060, 340, 410, 560, 800, 950]), "row 2: 3060 is the sum"),
        (("LIFE_SUMMARY", [340, 410, 560, 800, 950, 612]), "612 is the mean"),
        (("LOWER_P_SERIES", [30, 16, 25, 71], [1, 0, 1, 2], 0.8), "71 is the sum"),
        (("AVAILABILITY_ESTIMATE", [*UP, 1610], [*DOWN, 21]), "1610 is the sum"),
        (("LIFE_FIT", T, "weibull", None, FAILED), "look like a status"),
        (("LIFE_FIT", T, "weibull", FAILED, list(range(101, 109))), "101 to 108 in steps of 1"),
        (("TEST_DECISION", PLAN, [1, 2, 3, 4, 5], 300), "1 to 5 in steps of 1"),
    ],
)
def test_values_that_look_like_something_else_warn(formula, said):
    assert any(said in text for text in warnings_of(*formula))
    assert len(warnings_of(f"{formula[0]}:ru", *formula[1:])) == len(warnings_of(*formula))


def test_chance_sums_do_not_warn():
    assert not warnings_of("LIFE_SUMMARY", [100, 200, 300])
    assert not warnings_of("LOWER_P_SERIES", [10, 10, 10, 30], [0, 1, 0, 0], 0.8)


@pytest.mark.parametrize("unit", ["h", "s", "ms", "ns"])
def test_durations_are_days_in_every_container(unit):
    spans = np.array([36, 48, 72, 108], "timedelta64[h]").astype(f"timedelta64[{unit}]")
    for given_as in (spans, pd.Series(spans), list(spans), spans.reshape(-1, 1)):
        assert record("LIFE_SUMMARY", given_as)["mean"] == 2.75
    assert call("CHI2_BOUND", 1, spans[0], 0.9) == call("CHI2_BOUND", 1, 1.5, 0.9)


def test_dates_are_no_lives():
    dates = [datetime.date(2024, 1, day) for day in (2, 9, 30)]
    for given_as in (dates, np.array(dates, "datetime64[ns]"), pd.Series(pd.to_datetime(dates))):
        assert "is a date" in refusal("LIFE_SUMMARY", given_as)


@pytest.mark.parametrize("function", all_functions(), ids=lambda f: f.name)
def test_every_column_takes_its_own_name_as_a_header(function):
    clean = example_arguments(function.example)
    headed = [
        [arg.name, *value] if isinstance(arg.kind, Column) and isinstance(value, list) else value
        for arg, value in zip(function.args, clean, strict=False)
    ]
    assert call(function.name, *headed) == call(function.name, *clean)
    others = dict.fromkeys(arg.name for arg in function.args)
    assert all(a.kind.role(a.name, others) for a in function.args if isinstance(a.kind, Column))


@settings(max_examples=300)
@given(st.text("TtNnOo0125 ,.=#/()%×^-⁻⁶чhλ", max_size=12) | st.text(max_size=12))
def test_any_first_cell_is_counted_skipped_by_name_or_refused(first):
    try:
        found = explained("LIFE_SUMMARY", [first, *T])
        count = record("LIFE_SUMMARY", [first, *T])["n"]
    except InputError:
        return
    assert count == len(T) + 1 or not first.strip() or "as a header" in found["note"]
