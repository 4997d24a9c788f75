import gc

import pytest

from tests.support import explained, refusal
from xlreliab import CellError, call
from xlreliab.cells import broadcast
from xlreliab.cells.kinds import Number
from xlreliab.functions import all_functions, example_arguments

NUM, VALUE = CellError("#NUM!"), CellError("#VALUE!")


def test_row_against_column_gives_a_grid():
    grid = call("LOWER_P", [10, 20], [[0, 1, 2]], 0.9)
    assert grid == [[call("LOWER_P", n, d, 0.9) for d in range(3)] for n in (10, 20)]


def test_bad_element_spoils_only_its_own_cell():
    good = call("LOWER_P", 20, 2, 0.9)
    cells = [20, 1, "x", None, CellError("#N/A"), True, "20"]
    expected = [good, NUM, VALUE, VALUE, CellError("#N/A"), VALUE, good]
    assert call("LOWER_P", cells, 2, 0.9) == [[cell] for cell in expected]


def test_intervals_stack_in_rows():
    rows = call("CHI2_BOUND", [0, 11, -1], 3308, 0.9, "two-sided")
    assert rows[0] == [pytest.approx(call("CHI2_BOUND", 0, 3308, 0.95)), NUM]
    assert rows[1:] == [call("CHI2_BOUND", 11, 3308, 0.9, "two-sided")[0], [NUM, NUM]]
    assert "in a column" in refusal("CHI2_BOUND", [[1, 2]], 3308, 0.9, "two-sided")


def test_shapes_must_match():
    assert "does not match" in refusal("LOWER_P", [10, 20, 30], [0, 1], 0.9)


def test_record_takes_no_range_for_a_number():
    assert "one cell is expected" in refusal("SINGLE_PLAN", [0.99, 0.995], 0.98, 0.1, 0.1)


def test_size_and_time_are_limited(monkeypatch):
    assert "more than the limit" in refusal("LOWER_P", [1] * 2000, [[0] * 2000], 0.9)
    monkeypatch.setattr(broadcast, "SECONDS_ALLOWED", -1)
    assert "split it" in refusal("PLAN_N", [0.1, 0.2], 0.9)


def test_explanation_names_the_bad_rows_and_works_the_first_good_one():
    rows = explained("LOWER_P", [1, 20], 2, 0.9)
    assert rows["error"] == "row 1: failed: 2 is more than the 1 tested"
    assert rows["result"] == call("LOWER_P", 20, 2, 0.9)


@pytest.mark.parametrize(
    "function", [f for f in all_functions() if f.vector], ids=lambda function: function.name
)
def test_fast_way_agrees_with_one_cell_at_a_time(function):
    args = example_arguments(function.example)
    values = [-1, 0, 1e-9, 0.3, 0.5, 0.95, 1, 2, 2.5, 60, 1e6, 1e300]
    for at, arg in enumerate(function.args):
        if not isinstance(arg.kind, Number):
            continue
        padded = [*args, *[None] * (at + 1 - len(args))]
        given = [[*padded[:at], value, *padded[at + 1 :]] for value in (values, *values)]
        for row, alone in zip(call(function.name, *given[0]), given[1:], strict=True):
            if "error" in explained(function.name, *alone):
                assert all(isinstance(cell, CellError) for cell in row), alone
            else:
                result = call(function.name, *alone)
                expected = result[0] if isinstance(result, list) else [result]
                close = [c if isinstance(c, CellError) else pytest.approx(c) for c in expected]
                assert row == close, alone


@pytest.mark.parametrize("collecting", [False, True])
def test_call_leaves_the_collector_as_it_was(collecting):
    (gc.enable if collecting else gc.disable)()
    call("LOWER_P", [10, 20], 0, 0.9)
    refusal("LOWER_P", 1, 2, 0.9)
    left = gc.isenabled()
    gc.enable()
    assert left == collecting
