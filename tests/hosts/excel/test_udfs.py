"""The stock route: xlwings writes the wrappers, and calls `xlreliab.udfs`."""

import importlib
import io
from importlib import metadata
from types import SimpleNamespace

import pytest
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
)

from tests.hosts.examples import assert_same, cases
from tests.hosts.excel import com
from tests.hosts.excel.spreadsheet import as_cells
from xlreliab import CellError, call
from xlreliab.cells.com import ERROR_NUMBERS
from xlreliab.functions import all_functions, find


@pytest.fixture(scope="module")
def udfs():
    com.xlwings_server()
    return importlib.import_module("xlreliab.udfs")


def as_vba(value):
    if isinstance(value, list):
        items = [as_vba(cell) for column in zip(*value, strict=True) for cell in column]
        return VBAArray([(1, len(value)), (1, len(value[0]))], items=items)
    if isinstance(value, CellError):
        return VBAErrorValue(ERROR_NUMBERS[value.code])
    return EMPTY if value is None else value


def call_udf(name, *args):
    given = [MISSING if arg is None else as_vba(arg) for arg in args]
    result = com.call_udf("xlreliab.udfs", name, VBAArray([(0, len(args) - 1)], items=given))
    return as_cells(result) if not isinstance(result, VBAArray) or result.size else []


def test_import_functions_writes_valid_vba_for_every_function(udfs):
    from xlwings.udfs import generate_vba_wrapper

    source = io.StringIO()
    generate_vba_wrapper("xlreliab.udfs", udfs, source, SimpleNamespace(Name="book.xlsm"))
    module = ExcelApplication().add_module(source.getvalue(), name="xlwings_udfs")
    assert all(module.procedure(function.name.lower()) for function in all_functions())
    arguments = "tested, failed, confidence, Optional counts, Optional method"
    assert f"Function LOWER_P_SERIES({arguments})" in source.getvalue()


@pytest.mark.parametrize("function", all_functions(), ids=lambda function: function.name)
def test_example_in_every_form(udfs, function):
    for case in cases(function):
        expected, actual = case.expected(), call_udf(case.function, *case.args)
        errors = {cell for row in expected for cell in row if isinstance(cell, CellError)}
        if errors and (function.returns != "table" or len(expected) == 1):
            assert actual == [], "an empty array is the one way to an error value"
        else:
            assert_same(actual, [["" if c in errors else c for c in row] for row in expected])


def test_missing_input_among_several_is_not_a_blank_text(udfs):
    assert call_udf("LOWER_P", [[20], [CellError("#N/A")]], 2, 0.9) == []


def test_dates_and_money_are_the_stored_numbers(udfs):
    assert call_udf("CHI2_BOUND", VBACurrency(2), VBADate(1.5), 0.9) == [
        [call("CHI2_BOUND", 2, 1.5, 0.9)]
    ]


def test_array_of_one_dimension_is_a_row(udfs):
    grid = call_udf("LOWER_P", [[10], [20]], VBAArray([(1, 2)], items=[0.0, 1.0]), 0.9)
    assert grid == [[call("LOWER_P", n, d, 0.9) for d in (0, 1)] for n in (10, 20)]


def test_lite_passes_error_values_as_their_texts(udfs):
    function = find("LOWER_P")
    good = call("LOWER_P", 20, 2, 0.9)
    assert udfs._for_lite(function, ([[20], ["#N/A"]], [[2]], [[0.9]])) == [[good], ["#N/A"]]
    assert udfs._for_lite(function, ([[20]], [[21]], [[0.9]])) == [["#NUM!"]]


def test_lite_entry_point_names_the_module(udfs):
    [entry] = metadata.entry_points(group="xlwings_lite", name="xlreliab")
    assert entry.load() is udfs
