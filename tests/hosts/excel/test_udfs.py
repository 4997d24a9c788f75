"""The stock route: xlwings writes the wrappers, and calls `xlreliab.udfs`."""

import datetime
import decimal
import importlib
import io
from importlib import metadata
from types import SimpleNamespace

import pytest
from pyopenvba.apps.excel import ExcelApplication

from tests.hosts.examples import assert_same, cases
from tests.hosts.excel.com import ERROR_BASE, NOT_GIVEN, xlwings_server
from xlreliab import CellError, call
from xlreliab.cells.com import ERROR_NUMBERS
from xlreliab.functions import all_functions, find


@pytest.fixture(scope="module")
def udfs():
    xlwings_server()
    return importlib.import_module("xlreliab.udfs")


def as_com(value):
    if isinstance(value, list):
        return tuple(map(as_com, value))
    return ERROR_BASE + ERROR_NUMBERS[value.code] if isinstance(value, CellError) else value


def call_udf(name, *args):
    given = [NOT_GIVEN if arg is None else as_com(arg) for arg in args]
    result = xlwings_server().CallUDF("xlreliab.udfs", name, given)
    rows = result if isinstance(result, list) else [result]
    return rows if not rows or isinstance(rows[0], list) else [rows]


def test_import_functions_writes_valid_vba_for_every_function(udfs):
    from xlwings.udfs import generate_vba_wrapper

    source = io.StringIO()
    generate_vba_wrapper("xlreliab.udfs", udfs, source, SimpleNamespace(Name="book.xlsm"))
    module = ExcelApplication().add_module(source.getvalue(), name="xlwings_udfs")
    assert all(module.procedure(function.name.lower()) for function in all_functions())
    assert (
        "Function LOWER_P_SERIES(tested, failed, confidence, Optional counts)" in source.getvalue()
    )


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
    day_and_a_half = datetime.datetime(1899, 12, 31, 12, tzinfo=datetime.UTC)
    assert call_udf("CHI2_BOUND", decimal.Decimal(2), day_and_a_half, 0.9) == [
        [call("CHI2_BOUND", 2, 1.5, 0.9)]
    ]


def test_lite_passes_error_values_as_their_texts(udfs):
    function = find("LOWER_P")
    good = call("LOWER_P", 20, 2, 0.9)
    assert udfs._for_lite(function, ([[20], ["#N/A"]], [[2]], [[0.9]])) == [[good], ["#N/A"]]
    assert udfs._for_lite(function, ([[20]], [[21]], [[0.9]])) == [["#NUM!"]]


def test_lite_entry_point_names_the_module(udfs):
    [entry] = metadata.entry_points(group="xlwings_lite", name="xlreliab")
    assert entry.load() is udfs
