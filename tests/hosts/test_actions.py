"""The steps that a command gives to either host."""

import pytest

from xlreliab import CellError, call
from xlreliab.functions import example_arguments, family_functions
from xlreliab.hosts import resources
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


def accelerated_steps(rows, language="en"):
    return run_command(EXCEL, "accelerated", language, [["x" * 31, 1, 1, rows, 9, ""]])


LIVES = [[900, 1, 85, 2], [1500, 0, 85, 3], [410, 1, 125, 2], [160, 1, 125, 3], [700, 1, 85, 3]]


@pytest.mark.parametrize(
    ("headers", "relations", "marks"),
    [
        (["Hours", "Failed", "Oven", "Qty"], ["arrhenius_c"], "status,counts"),
        (["Часы", "Отказ", "Напряжение, В", "Количество"], ["power"], "status,counts"),
        (["Hours", "Failed", "Temperature", "Load"], ["arrhenius_c", "power"], 'status,""'),
        (None, ["arrhenius_c", "power"], 'status,""'),
    ],
)
def test_columns_of_an_accelerated_test_are_told_apart(headers, relations, marks):
    steps = accelerated_steps([headers] * bool(headers) + LIVES)
    assert [s[2] for s in steps if s[0] == "text" and s[1] in ("B3", "C3", "D3")] == relations
    arrays = [step[2] for step in steps if step[0] == "array"]
    assert any(a.startswith("=ALT_PAPER(") and f"$D$4,{marks}," in a for a in arrays)
    assert max(map(len, arrays)) <= 220


@pytest.mark.parametrize(
    ("columns", "said"),
    [((0, 1), "columns of stresses"), ((0, 2, 1, 3), "adjacent"), ((0, 4), "one level only")],
)
def test_selection_that_is_no_accelerated_test_is_told_why(monkeypatch, columns, said):
    monkeypatch.setattr(resources, "template_path", lambda name, _: name)
    [(_, text, template)] = accelerated_steps([[[*row, 85][at] for at in columns] for row in LIVES])
    assert (said in text, template) == (True, "accelerated-test")


def test_axis_of_reliability_ends_at_1():
    selected = ["Sheet1", 1, 1, call("SINGLE_PLAN", 0.99, 0.97, 0.1, 0.1), 0, ""]
    steps = run_command(EXCEL, "characteristic", "en", [selected])
    assert [step[4] for step in steps if step[:2] == ("axis", "x")] == [1, 1]
