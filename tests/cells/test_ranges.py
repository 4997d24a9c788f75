"""Columns, tables, records and options, as people select and type them."""

import numpy as np
import pandas as pd
import pytest

from tests.support import record, refusal
from xlreliab import CellError, InputError, call
from xlreliab.functions.common import PLAN_CODE

BOUND = call("LOWER_P_SERIES", [30, 16, 25], [1, 0, 1], 0.8)
PARTS = [["name", "tested", "failed"], ["a", 30, 1], ["b", 16, 0]]
PLAN = call("SINGLE_PLAN", 0.99, 0.98, 0.1, 0.1)


@pytest.mark.parametrize(
    ("tested", "failed"),
    [
        ([[30, 16, 25]], [[1], [0], [1]]),
        (["tested", 30, 16, 25], ["Отказы, шт.", 1, 0, 1]),
        (["tested", 30, 16, 25], [1, 0, 1]),
        (["tested", 30, 16, 25], [None, 1, 0, 1]),
        ([None, "N", 30, "", 16, 25, None], [None, "d", 1, " ", 0, 1, None, None]),
        (np.array([30, 16, 25]), pd.Series([1, 0, 1])),
        ((30, "16", 25.0), ("1", 0, "1,0")),
    ],
)
def test_selections_that_mean_the_same(tested, failed):
    assert call("LOWER_P_SERIES", tested, failed, 0.8) == BOUND


@pytest.mark.parametrize(
    ("tested", "failed", "cause"),
    [
        ([30, 16, 30], [1, 0, 31], "failed, row 3: 31 is more than the 30 tested"),
        (["n", None, 30], ["d", None, 31], "failed, row 3: 31 is more than the 30 tested"),
        ([30, 16], [1, None], "failed, row 2: the cell is blank, but the rest"),
        ([30, 16, 25], [1, 0], "failed: has 2 cells, but tested has 3"),
        ([30, 16], 0, "failed: has 1 cells, but tested has 2"),
        (["thirty", 16], [1, 0], 'tested, row 1: "thirty" is not a number'),
        (["3O", 16], ["l", 0], 'tested, row 1: "3O" is not a number'),
        (["n/a", 16], ["n/a", 0], 'tested, row 1: "n/a" is not a number'),
        ([30, True], [1, 0], "tested, row 2: TRUE is not a number"),
        ([30, CellError("#REF!")], [1, 0], "tested, row 2: the cell holds the error #REF!"),
        ([[30, 1], [16, 0]], [1, 0], "tested: one row or one column is expected"),
        ([[30], [16, 1]], [1, 0], "tested: the rows differ in length"),
        (["tested", None], ["failed", None], "tested: a value is needed"),
        ([], [], "tested: a value is needed"),
    ],
)
def test_bad_selection_gets_its_cause(tested, failed, cause):
    assert refusal("LOWER_P_SERIES", tested, failed, 0.8).startswith(cause)


@pytest.mark.parametrize("header", ["Failed", "Отказ", "status"])
def test_header_may_be_a_word_that_is_also_a_value(header):
    clean = call("LIFE_FIT", [5, 8, 9], "weibull", [1, 1, 0])
    assert call("LIFE_FIT", ["Time", 5, 8, 9], "weibull", [header, 1, 1, 0]) == clean


def test_bad_value_beside_a_status_is_no_header():
    times, status = ["unknown", 5, 8, 9], ["survived", "failed", "failed", "failed"]
    assert "is not a number" in refusal("LIFE_FIT", times, "weibull", status)


@pytest.mark.parametrize(
    "status",
    [
        ["failed", "F", "F", "S"],
        ["Censored", "F", "F", "S"],
        ["Отказ", "отказ", "отказ", "без отказа"],
        ["Неисправен", 1, 1, 0],
        ["uncensored", 1, 1, 0],
        ["status (1=failed, 0=censored)", 1, 1, 0],
        ["Состояние (отказ - 1; без отказа - 0)", 1, 1, 0],
        ["1 - отказ, 0 - приостановка", 1, 1, 0],
    ],
)
def test_status_under_a_header_that_agrees_with_it(status):
    clean = call("LIFE_FIT", [5, 8, 9], "weibull", [1, 1, 0])
    assert call("LIFE_FIT", ["Time", 5, 8, 9], "weibull", status) == clean


def test_unknown_marks_are_blamed_and_not_the_header_beside_them():
    cause = refusal("LIFE_FIT", ["Наработка", 5, 8], "weibull", ["Отказ", "вчера", "нет"])
    assert cause.startswith('status, row 2: "вчера" is not understood')


@pytest.mark.parametrize("marks", [[0, 0, 1], [0, 0, 0], ["FALSE", "FALSE", "TRUE"]])
@pytest.mark.parametrize(
    "header",
    [
        *("Censored", "is_censored", "Цензурирование", "cens", "Снят", "Running", "Не отказал"),
        *("censored (1=yes)", "status (0=failed, 1=good)", "Исправен (1 - да, 0 - нет)"),
    ],
)
def test_header_that_reverses_the_status_is_refused(header, marks):
    times = ["Time", 5, 8, 9]
    assert "mark a survivor" in refusal("LIFE_FIT", times, "weibull", [header, *marks])
    named = pd.Series(marks, name=header)
    assert "mark a survivor" in refusal("LIFE_FIT", times[1:], "weibull", named)


def test_no_marks_under_failed_do_not_mean_that_all_failed():
    times, blanks = ["Time", 5, 8, 9], [None] * 3
    assert "nothing is marked" in refusal("LIFE_FIT", times, "weibull", ["Отказ", *blanks])
    clean = call("LIFE_FIT", times, "weibull")
    assert call("LIFE_FIT", times, "weibull", ["Censored", *blanks]) == clean


@pytest.mark.parametrize("first", ["ок. 54", "свыше 540", "не менее 500", "I00", "нет данных"])
def test_bad_first_value_is_no_header(first):
    assert "row 1" in refusal("LIFE_SUMMARY", [first, 187, 216])


@pytest.mark.parametrize("header", [[], ["limit"]])
def test_blank_first_rows_do_not_shift_a_typed_plan(header):
    accept, reject = [*header, None, None, 100, 100, None], [*header, None, None, None, 50, 100]
    cause = refusal("CUSTOM_PLAN", "units", accept, reject, 0.98, 0.92)
    assert cause.startswith(f"accept_from, row {len(header) + 1}: the first row is for no failures")


def test_typed_plan_with_nothing_under_a_header_is_refused():
    assert "last row" in refusal("CUSTOM_PLAN", "units", ["a", 5, 9], ["b", "", ""], 0.98, 0.92)
    assert "no failures" in refusal("CUSTOM_PLAN", "units", ["a", "", ""], ["b", "", 9], 0.9, 0.8)


def test_blank_count_does_not_shift_the_intervals():
    cause = refusal("LIFE_TABLE", ["t", 0, 100, 200, 300], ["n", 4, None, 11, 5], 50)
    assert cause.startswith("failures, row 3: the cell is blank")
    clean = call("LIFE_TABLE", [0, 100, 200], [4, 11], 50)
    assert call("LIFE_TABLE", [0, 100, None, 200], [None, 4, None, 11], 50) == clean
    assert "row 4" in refusal("LIFE_TABLE", [0, 100, None, 50], [4, 11], 50)


def test_blank_optional_column_is_omitted():
    assert call("LOWER_P_SERIES", [30, 16, 25], [1, 0, 1], 0.8, [None, "", None]) == BOUND
    headed = (["n", 30, 16, 25], ["d", 1, 0, 1], 0.8, ["count", None, None, None])
    assert call("LOWER_P_SERIES", *headed) == BOUND


def test_table_may_have_a_title_blank_rows_and_headers_in_any_order():
    messy = [["Pumps", None, None, None], [None] * 4, [" FAILED ", "note", "Name", "[tested]"]]
    messy += [[1, "old", "a", "30"], [None] * 4, [0, None, "b", 16]]
    clean = call("LOWER_P_SYSTEM", "series(a,b)", PARTS, 0.8)
    assert call("LOWER_P_SYSTEM", "series(a,b)", messy, 0.8) == clean


@pytest.mark.parametrize(
    ("header", "cause"),
    [("cuont", "write count"), ("count, boxes", "head it count"), ("Tested", "two columns mean")],
)
def test_doubtful_header_is_not_ignored(header, cause):
    table = [[*PARTS[0], header], *([*row, 2] for row in PARTS[1:])]
    assert cause in refusal("LOWER_P_SYSTEM", 2, table, 0.8)


def test_table_needs_its_header():
    assert "header row" in refusal("LOWER_P_SYSTEM", 1, PARTS[1:], 0.8)


def test_record_value_skips_padding_and_names_the_keys():
    padded = [*PLAN, [CellError("#N/A")] * 2, ["", ""]]
    assert call("RECORD_VALUE", padded, " N ") == 945
    assert "there are values under kind, n" in refusal("RECORD_VALUE", PLAN, "size")
    assert "comes twice" in refusal("RECORD_VALUE", [*PLAN, ["n", 1]], "n")


def test_failed_record_passes_its_error_on():
    with pytest.raises(InputError) as caught:
        call("RECORD_VALUE", [[CellError("#NUM!")] * 2] * 3, "n")
    assert caught.value.code == "#NUM!"


@pytest.mark.parametrize(
    ("typed", "plan"),
    [
        ("[НБН]", "NUN"),
        ("[H Б H]", "NUN"),
        ("нбr", "NUr"),
        ("[NUТ]", "NUT"),
        ("HBT", "NRT"),
        ("[НВR]", "NRr"),
        ("nrr", "NRr"),
        ("[N, U, T]", "NUT"),
        ("[Н; В; r]", "NRr"),
    ],
)
def test_plan_code_in_any_mix_of_letters(typed, plan):
    assert PLAN_CODE.read(typed) == plan


def test_unknown_option_lists_the_known():
    assert refusal("CHI2_BOUND", 1, 10, 0.9, "left").endswith("lower, upper, two-sided")


def test_unknown_function_and_extra_argument_are_refused():
    assert "did you mean LOWER_P?" in refusal("LOWERP", 1)
    assert "at most 3 arguments" in refusal("LOWER_P", 20, 2, 0.9, 1)


@pytest.mark.parametrize("headers", [([], []), (["up"], ["down"])])
def test_a_log_that_ends_running_may_have_a_shorter_range_of_repairs(headers):
    up, down = [*headers[0], 410, 980, 220, 500], [*headers[1], 6, 12, 3]
    assert record("AVAILABILITY_ESTIMATE", up, down)["availability"] == pytest.approx(2110 / 2131)
    assert refusal("AVAILABILITY_ESTIMATE", up, down[:-1])
