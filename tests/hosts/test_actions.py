"""The steps that a command gives to either host."""

import pytest

from xlreliab import call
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
