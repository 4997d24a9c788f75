"""Tables of components as engineers head them, with units, totals and columns of their own."""

import pandas as pd
import pytest
from pytest import approx

from tests.support import explained, refusal, warnings_of
from xlreliab import CellError, call

NAMES, RATES, COUNTS = ["res", "cap", "ic"], [1e-7, 2e-7, 1e-6], [120, 40, 6]
MTTF = 1 / 26e-6  # 38,461.5
TESTS = {"name": ["a", "b", "c"], "tested": [30, 16, 25], "failed": [1, 0, 1]}


def table(columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def parts(count="count", rate="rate", rates=RATES, name="name", counts=COUNTS):
    return table({name: NAMES, rate: rates, count: counts})


@pytest.mark.parametrize("header", ["Кол-во, шт", "Количество (шт.)", "шт", "pcs", "Qty, n"])
def test_counts_under_their_usual_headers(header):
    assert call("SYSTEM_MTTF", 1, parts(header)) == approx(MTTF)


@pytest.mark.parametrize("header", ["N", "Number", "Число", "Anzahl", "per board", None])
def test_whole_numbers_under_an_unknown_header_are_not_passed_over(header):
    assert "needs count" in refusal("SYSTEM_MTTF", 1, parts(header))


def test_copies_under_an_unknown_header_beside_the_counts():
    columns = {**TESTS, "subsystem": [1, 2, 3], "count": [2, 2, 2], "groups": [3, 1, 2]}
    assert "needs copies" in refusal("LOWER_P_SYSTEM", 8, table(columns), 0.9)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        *((h, [12, 40, 6]) for h in ("Cost", "Масса, г", "Поз.", "Part no.", "T, °C", "Voltage")),
        ("№", [1, 2, 3]),
        ("Made", [2019, 2021, 2020]),
        ("k", [0.5, 0.7, 0.2]),
        ("N", [1, 1, 1]),
        ("Remark", ["total loss", "", "new"]),
        ("Reliability", [0.97, 1, 0.96]),
        ("Reliability", ["high", "low", "low"]),
        ("MTBF", [30, CellError("#DIV/0!"), 25]),
        ("Component", ["pump", "pump", None]),
        ("Total hours", [300, 160, 250]),
    ],
)
def test_columns_of_the_users_own_change_nothing(header, cells):
    clean = call("LOWER_P_SYSTEM", 1, table(TESTS), 0.8)
    assert call("LOWER_P_SYSTEM", 1, table({**TESTS, header: cells}), 0.8) == clean


def test_a_loose_header_over_repeated_words_names_no_rows():
    rows = table({"Type": ["R", "R", "C"], "rate": RATES})
    assert call("SYSTEM_MTTF", 1, rows) == approx(1 / 1.3e-6)


@pytest.mark.parametrize("header", ["count", "шт", "N"])
@pytest.mark.parametrize("name", ["SYSTEM_MTTF", "SYSTEM_DIAGRAM"])
def test_a_count_that_the_text_contradicts_is_refused(name, header):
    cause = refusal(name, "series(res,cap,ic)", parts(header))
    assert cause.startswith("components, row 2, ")
    assert 'the table has 120 of "res", but the structure has 1' in cause
    assert "120*res" in cause


def test_a_count_that_the_text_agrees_with_is_taken():
    text = "series(120*res, 40*cap, 6*ic)"
    assert call("SYSTEM_MTTF", text, parts()) == approx(MTTF)
    assert not warnings_of("SYSTEM_MTTF", text, parts())
    assert call("SYSTEM_MTTF", f"parallel(2*{text})", parts()) == approx(1.5 * MTTF)
    assert "were not used" in warnings_of("SYSTEM_MTTF", "series(res,cap,ic)", parts("Anzahl"))[0]


@pytest.mark.parametrize("code", [2, 5, 6, 8, 9, 11, 13, 14])
def test_a_schemes_table_serves_its_own_text(code):
    layout = {"count": [2, 1, 3], "subsystem": [1, 2, 3 if code == 6 else 2]}
    layout |= {"branches": [2, 2, 2]} if code in (9, 13, 14) else {}
    layout |= {"copies": [3, 2, 2]} if code in (8, 11, 14) else {}
    rows = table({"name": NAMES, "rate": RATES, **layout})
    text = call("SCHEME_TEXT", code, rows)
    assert call("SYSTEM_P", text, rows, 1e5) == approx(call("SYSTEM_P", code, rows, 1e5))


@pytest.mark.parametrize(
    ("header", "rates"),
    [
        *((h, RATES) for h in ("Интенсивность отказов, 1/ч", "λ, 1/ч", "λ, ч⁻¹", "Lambda")),
        *((h, RATES) for h in ("Failure rate (per hour)", "Интенсивность отказов λ, отк./ч")),
        *((h, [100, 200, 1000]) for h in ("rate (FIT)", "FIT", "λ [FIT]", "rate, 1e-9/h")),
        *(
            (h, [0.1, 0.2, 1])
            for h in (
                *("λ ×10⁻⁶", "λ·10⁶, 1/ч", "rate, x10^-6 1/h", "λ, 10-6 1/ч", "rate (FPMH)"),
                *("Failures per million hours", "rate per 10^6 h", "λ, 1/млн ч"),
            )
        ),
        ("rate, %/1000 h", [0.01, 0.02, 0.1]),
        ("rate", ["0,1·10-6", "0.2×10⁻⁶", "10^-6"]),
        *((h, [1e7, 5e6, 1e6]) for h in ("MTBF", "MTTF (hours)", "Наработка на отказ, ч")),
        ("MTBF, тыс. ч", [1e4, 5e3, 1e3]),
    ],
)
def test_rates_in_the_unit_of_their_header(header, rates):
    rows = parts(rate=header, rates=rates, name="Component")
    assert call("SYSTEM_MTTF", 1, rows) == approx(MTTF)
    assert bool(warnings_of("SYSTEM_MTTF", 1, rows)) == ("тыс" in header)


def test_the_working_shows_the_factor():
    note = explained("SYSTEM_MTTF", 1, parts(rate="rate (FIT)", rates=[100, 200, 1000]))["note"]
    assert "times 1e-09" in note
    assert "in hours" in note


def test_a_named_column_of_fit_is_read_as_rates():
    in_fit = call("STANDBY_MTTF", pd.Series([100, 500], name="rate (FIT)"), 1)
    assert in_fit == call("STANDBY_MTTF", [1e-7, 5e-7], 1)


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Reliability", [0.9, 0.8]),
        ("ВБР, %", [90, 80]),
        ("p (%)", [0.9, 0.8]),
        ("P(t)", [0.9, 0.8]),
    ],
)
def test_reliabilities(header, values):
    assert call("SYSTEM_P", 1, table({"Component": ["a", "b"], header: values})) == approx(0.72)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"rate (per fortnight)": [1, 2]}, "first convert its values"),
        ({"rate, %": ["x", 2]}, "is not a number"),
        ({"mttf, 1/h": [1, 2]}, "first convert its values"),
        ({"λ ×10⁻⁶": [1e-7, 3e-7]}, "hold its factor already"),
        ({"rate (FIT)": [5, None], "MTBF, years": [None, 9]}, "different units of time"),
        ({"rate": ["0,32·106", 1]}, "is not a number"),
        ({"rate": [1, 2], "p failed": [0.1, 0.2]}, "unknown header"),
    ],
)
def test_a_unit_that_is_not_sure_is_refused(columns, cause):
    assert cause in refusal("SYSTEM_MTTF", 1, table({"name": ["a", "b"], **columns}))


@pytest.mark.parametrize(
    "below",
    [
        [[None, "10⁻⁶ 1/ч", "шт."]],
        [["—", "×10⁻⁶", "—"], [1, 2, 3]],
        [["Component", "rate, FPMH", "Qty"]],
    ],
)
def test_further_lines_of_the_header(below):
    header, *rows = parts(rates=[0.1, 0.2, 1])
    assert call("SYSTEM_MTTF", 1, [header, *below, *rows]) == approx(MTTF)


@pytest.mark.parametrize(
    "label", ["Total", "Итого", "ИТОГО:", "Grand Total", "Всего по блоку", "Σ", "Average"]
)
@pytest.mark.parametrize("header", ["name", "Component", "Remark"])
def test_a_row_of_totals_is_no_element(header, label):
    rows = [[header, "tested", "failed"], ["a", 30, 1], ["b", 16, 0], [label, 46, 1]]
    cause = refusal("LOWER_P_SYSTEM", 1, rows, 0.8)
    assert cause.startswith("components, row 4: ")
    assert "sum up the other rows" in cause


def test_totals_that_a_text_leaves_out_or_that_have_another_name():
    rows = [*table(TESTS), ["Total", 71, 2]]
    clean = call("LOWER_P_SYSTEM", 1, table(TESTS), 0.8)
    assert call("LOWER_P_SYSTEM", "series(a,b,c)", rows, 0.8) == clean
    rows[-1][0] = "Unit as a whole"
    assert "sum of the rows above" in warnings_of("LOWER_P_SYSTEM", 1, rows, 0.8)[0]
    assert not warnings_of("LOWER_P_SYSTEM", 1, table({**TESTS, "name": ["SD", "Max", "n"]}), 0.8)
