"""The steps that a command gives to either host."""

import pytest

from xlreliab import CellError, call
from xlreliab.functions import example_arguments, family_functions
from xlreliab.hosts.actions import run_command
from xlreliab.hosts.actions.dialects import EXCEL

PLANS = [f for f in family_functions("compliance") if "_PLAN" in f.name]


@pytest.mark.parametrize("function", PLANS, ids=lambda function: function.name)
def test_no_axis_cuts_off_a_part_of_the_plan(function):
    plan = call(function.name, *example_arguments(function.example))
    steps = run_command(EXCEL, "sequential", "en", [["Sheet1", 1, 1, plan, 0, ""]])
    least = {step[1]: step[3] for step in steps if step[0] == "axis"}
    for axis, first in (("x", 0), ("y", 1)):
        cells = [cell for row in call("TEST_CHART", plan)[1:] for cell in row[first::2]]
        numbers = [cell for cell in cells if isinstance(cell, int | float)]
        assert least[axis] == "" or least[axis] <= min(numbers)


@pytest.mark.parametrize("command", ["sequential", "characteristic"])
def test_plan_entered_with_enter_alone_is_told_the_cure(command):
    selected = ["Sheet1", 1, 1, "kind", 0, "=SEQUENTIAL_PLAN(0.99,0.97,0.1,0.1)"]
    [(_, said, _)] = run_command(EXCEL, command, "en", [selected])
    assert "entered with Enter alone" in said
    assert "Ctrl+Shift+Enter" in said


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=ROUND(LOWERP(20,2,0.9),2)", 'There is no function "LOWERP"; did you mean LOWER_P?'),
        ("=LOWER(nothing)", "Select a cell whose formula calls an xlreliab function"),
    ],
)
def test_explain_cell_offers_the_nearest_name(formula, expected):
    selected = ["Sheet1", 1, 1, CellError("#NAME?"), 0, formula]
    [(step, said)] = run_command(EXCEL, "explain", "en", [selected])
    assert (step, said[: len(expected)]) == ("message", expected)


@pytest.mark.parametrize("command", ["sequential", "characteristic", "paper"])
def test_formulas_fit_excel_2016_whatever_the_sheets_name(command):
    sheet, formula = "x" * 31, "=SEQUENTIAL_PLAN(C1,C2,C3,C4,C5,C6,C7)"
    plan = [sheet, 1, 1, call("SEQUENTIAL_PLAN", 0.99, 0.97, 0.1, 0.1), 0, formula]
    log, lives = [sheet, 1, 4, [[30], [90]], 9, ""], [sheet, 1, 4, [[30, 1, 2], [90, 1, 5]], 9, ""]
    steps = run_command(EXCEL, command, "ru", [lives] if command == "paper" else [plan, log])
    assert max(len(step[2]) for step in steps if step[0] == "array") <= 220
    texts = [t for step in steps if step[0] == "formula" for t in step[2].split('"')[1::2]]
    assert max(map(len, texts)) <= 255


def test_axis_of_reliability_ends_at_1():
    selected = ["Sheet1", 1, 1, call("SINGLE_PLAN", 0.99, 0.97, 0.1, 0.1), 0, ""]
    steps = run_command(EXCEL, "characteristic", "en", [selected])
    assert [step[4] for step in steps if step[:2] == ("axis", "x")] == [1, 1]
