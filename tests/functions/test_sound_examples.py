"""A warning withholds a verdict, so sound input must raise none."""

import json

import pytest

from tests.support import DATA, warnings_of
from xlreliab.functions import all_functions, example_arguments

FUNCTIONS = [f for f in all_functions() if f.name != "RELIAB_EXPLAIN"]
CASES = json.loads((DATA / "worked-examples.json").read_text(encoding="utf-8"))
# The sources' own examples whose printed size or method misses the stated confidence.
UNSOUND = {
    "17510 example 1": "falls short",
    "17510 example 3": "falls short",
    "17510 example 5": "falls short",
    "17510 example 6": "falls short",
    "17510 Table 7": "holds only for V = 1",
    "17510 Table 7, exact": "shape is taken as known",
}


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
def test_help_example_raises_no_warning(function):
    assert warnings_of(function.name, *example_arguments(function.example)) == []


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['function']}-{case['source']}")
def test_worked_example_warns_only_where_its_method_falls_short(case):
    found = warnings_of(case["function"], *case["args"])
    expected = "only for high" if "weakest_link" in case["args"] else UNSOUND.get(case["source"])
    if expected:
        assert any(expected in text for text in found)
    else:
        assert found == []
