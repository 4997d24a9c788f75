"""What every host relies on, for every registered function."""

import inspect
import math
import re

import pytest

from tests.support import explained
from xlreliab import CellError, call
from xlreliab.functions import all_functions, example_arguments

FUNCTIONS = all_functions()
EXPLAINABLE = [f for f in FUNCTIONS if f.name != "RELIAB_EXPLAIN"]
CYRILLIC = re.compile("[А-Яа-я]")


def name_of(function):
    return function.name


@pytest.mark.parametrize("function", FUNCTIONS, ids=name_of)
def test_help_is_in_both_languages_and_fits_the_wizard(function):
    for text in (function.help, *(arg.help for arg in function.args)):
        assert 0 < len(text.en) <= 255
        assert 0 < len(text.ru) <= 255
        assert CYRILLIC.search(text.ru)


@pytest.mark.parametrize("function", EXPLAINABLE, ids=name_of)
def test_parameters_follow_the_declaration(function):
    assert list(inspect.signature(function.compute).parameters) == [a.name for a in function.args]
    optional = [arg.optional for arg in function.args]
    assert optional == sorted(optional)


@pytest.mark.parametrize("function", FUNCTIONS, ids=name_of)
def test_example_gives_a_result_of_the_declared_shape(function):
    result = call(function.name, *example_arguments(function.example))
    rows = result if isinstance(result, list) else [[result]]
    assert len({len(row) for row in rows}) == 1
    if function.returns == "value":
        assert len(rows) == 1
    if function.returns == "record":
        assert len(rows[0]) == 2
    for cell in (cell for row in rows for cell in row):
        assert isinstance(cell, str) or cell == CellError("#N/A") or math.isfinite(cell)
        assert not isinstance(cell, str) or len(cell) <= 255


@pytest.mark.parametrize("function", EXPLAINABLE, ids=name_of)
def test_example_is_explained_in_both_languages(function):
    args = example_arguments(function.example)
    assert {"result", "method", "source"} <= explained(function.name, *args).keys()
    assert {"результат", "метод", "источник"} <= explained(f"{function.name}:ru", *args).keys()
