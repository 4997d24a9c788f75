"""Every registered function, on arbitrary cell values and on every typed form of its example."""

import math
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import refusal
from xlreliab import CellError, InputError, call
from xlreliab.cells.kinds import Choice, Number
from xlreliab.core import binomial
from xlreliab.functions import all_functions, example_arguments

every_function = pytest.mark.parametrize("function", all_functions(), ids=lambda f: f.name)

EXAMPLES = int(os.environ.get("EXAMPLES", "60"))  # for each function; raise it for a long search
EDGES = [0, 1, -1, 2, 0.5, 0.9, 1e-9, 1e-300, 5e-324, 1 - 1e-16, 99.99, 1e6, 1e15, 1e300, 1.7e308]
CELLS = st.one_of(
    st.sampled_from(EDGES),
    st.sampled_from([None, "", " ", True, False, "1,500", "90%", "=1", CellError("#N/A")]),
    st.floats(),
    st.floats(0, 1),
    st.integers(-2, 200),
    st.text(max_size=8),
)
VALUES = st.one_of(
    CELLS,
    st.lists(CELLS, max_size=4),
    st.lists(st.lists(CELLS, min_size=2, max_size=2), max_size=3),
)


def options(arg):
    kind = arg.cell_kind
    return list(kind.options) if isinstance(kind, Choice) else []


@st.composite
def spoiled_arguments(draw, function):
    """The example with a few arguments, or a few cells of its ranges, replaced by anything."""
    args = example_arguments(function.example)
    args += [None] * (len(function.args) - len(args))
    for at in draw(st.lists(st.integers(0, len(args) - 1), min_size=1, max_size=3)):
        old, names = args[at], options(function.args[at])
        if isinstance(old, list | tuple) and old and draw(st.integers(0, 3)):
            rows = [list(row) if isinstance(row, list | tuple) else [row] for row in old]
            row = draw(st.sampled_from(rows))
            row[draw(st.integers(0, len(row) - 1))] = draw(CELLS)
            args[at] = rows
        else:
            args[at] = draw(st.sampled_from(names) | VALUES if names else VALUES)
    return args


def cells_of(result):
    return [cell for row in result for cell in row] if isinstance(result, list) else [result]


@every_function
@settings(max_examples=EXAMPLES)
@given(data=st.data())
def test_outcome_is_a_finite_result_or_an_input_error(function, data):
    args = data.draw(spoiled_arguments(function))
    try:
        result = call(function.name, *args)
    except InputError as error:
        assert all(error.cause)
    else:
        for cell in cells_of(result):
            assert isinstance(cell, str | CellError) or math.isfinite(cell)
    for cell in cells_of(call("RELIAB_EXPLAIN", function.name, *args[:12])):
        assert isinstance(cell, str) or math.isfinite(cell)
        # An infinity with no cause of its own, from ordinary numbers, is a division by zero.
        assert "the result is infinite" not in str(cell) or has_an_extreme(args)


def has_an_extreme(value):
    if isinstance(value, list | tuple):
        return any(map(has_an_extreme, value))
    return isinstance(value, float) and value != 0 and not 1e-30 < abs(value) < 1e30


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(lambda *_: 1 / 0, ZeroDivisionError), (lambda *_: math.nan, FloatingPointError)],
)
def test_a_fault_of_ours_does_not_pass_as_bad_input(monkeypatch, fault, raised):
    monkeypatch.setattr(binomial, "lower_p", fault)
    with pytest.raises(raised):
        call("LOWER_P", 20, 2, 0.9)


def test_real_overflow_is_refused_by_its_cause():
    assert "too long for any number" in refusal("PLAN_DEMO_TIME", 1 - 1e-9, 100, 0.9, 10, 0.01)
    assert "beyond the range of numbers" in refusal("CHI2_BOUND", 0, 1.7e308, 0.5)


def typed(value, kind):
    """A value as a Russian engineer might type it."""
    if isinstance(value, list | tuple):
        return [typed(part, kind) for part in value]
    if isinstance(kind, Choice) and isinstance(value, str):
        return f" {kind.options[kind.read(value)][0].upper()} "
    if isinstance(kind, Number) and isinstance(value, int | float):
        if kind.percent:
            return f"{value * 100:.10g} %".replace(".", ",")
        text = f"{value:,}" if "e" not in repr(value) else repr(value)
        text = text.replace(",", "\u00a0").replace(".", ",")
        return text + "0" if "," in text and "e" not in text else text
    return value


@every_function
def test_typed_forms_give_the_clean_result(function):
    clean = example_arguments(function.example)
    kinds = [arg.cell_kind for arg in function.args]
    messy = [typed(value, kind) for value, kind in zip(clean, kinds, strict=False)]
    assert call(function.name, *messy) == call(function.name, *clean)
