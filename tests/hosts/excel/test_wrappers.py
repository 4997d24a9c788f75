"""From a wrapper in the built add-in, through xlwings' CallUDF, to the mathematics and back."""

import pytest
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._values import VBAErrorValue

from tests.hosts.examples import DIV0, assert_same, cases
from tests.hosts.excel.spreadsheet import RUNTIME, Excel, as_cells
from xlreliab import CellError, call
from xlreliab.functions import all_functions

VALUE = [[CellError("#VALUE!")]]


@pytest.fixture(scope="module")
def excel():
    return Excel()


@pytest.mark.parametrize("function", all_functions(), ids=lambda function: function.name)
def test_example_in_every_form(excel, function):
    for case in cases(function):
        assert_same(excel.call(case.function, *case.args), case.expected())


def test_bad_input_is_a_real_error_value(excel):
    assert excel.call("LOWER_P", 20, 21, 0.9) == [[CellError("#NUM!")]]
    assert excel.call("LOWER_P", "twenty", 2, 0.9) == VALUE


def test_blank_cell_is_not_zero(excel):
    assert excel.call("LOWER_P", 20, [[None]], 0.9) == VALUE


def test_errors_are_passed_on(excel):
    assert excel.call("LOWER_P_SERIES", [[30], [16]], [[1], [DIV0]], 0.8) == [[DIV0]]
    assert excel.call("LOWER_P", VBAErrorValue(2045), 2, 0.9) == [[CellError("#SPILL!")]]
    good = call("LOWER_P", 20, 2, 0.9)
    assert excel.call("LOWER_P", [[20, DIV0]], 2, 0.9) == [[good, DIV0]]


def test_explanation_names_an_error_cell(excel):
    [[_, cause]] = excel.call("RELIAB_EXPLAIN", "LOWER_P_SERIES", [[30], [16]], [[1], [DIV0]], 0.8)
    assert cause == "failed, row 2: the cell holds the error #DIV/0!"


def test_whole_columns_are_read_to_their_last_row(excel):
    excel.call("LOWER_P_SERIES", [["tested"], [30], [16]], [["failed"], [1], [0]], 0.8)
    excel.put(1, [[25, 1]], top=5000)
    result = excel.macro('Result = LOWER_P_SERIES(Range("A:A"), Range("B:B"), 0.8)')
    assert result == call("LOWER_P_SERIES", [30, 16, 25], [1, 0, 1], 0.8)


def test_union_of_ranges_is_refused_and_not_cut_short(excel):
    excel.put(1, [[30, 1], [16, 0], [25, 1]])
    result = excel.macro('Result = LOWER_P_SERIES(Range("A1,A3"), Range("B1,B3"), 0.8)')
    assert as_cells(result) == [[CellError("#REF!")]]


def test_one_python_serves_every_workbook():
    excel = Excel()
    excel.call("LOWER_P", 20, 2, 0.9)
    excel.macro(
        'Workbooks.Add\nActiveSheet.Name = "xlwings.conf"\n'
        'Range("A1").Value = "INTERPRETER_WIN"\nRange("B1").Value = "other.exe"'
    )
    excel.macro("Result = LOWER_P(20, 2, 0.9)")
    assert excel.macro("Result = starts") == 2
    assert excel.macro("Result = commandLines") == RUNTIME.command
    assert excel.macro("Result = loaded") == RUNTIME.library_folder + "\\xlwings64.dll"


@pytest.mark.parametrize(("fault", "stops"), [(0x80010108, 1), (0x800706BE, 1), (0x80004005, 0)])
def test_python_that_has_ended_is_forgotten_so_that_another_starts(
    in_process, monkeypatch, fault, stops
):
    def fail(*_):
        raise VBARuntimeError(fault - 2**32, "Automation error")

    excel = Excel()
    with monkeypatch.context() as patch:
        patch.setattr(in_process, "CallUDF", fail)
        assert excel.call("LOWER_P", 20, 2, 0.9) == VALUE
    assert excel.macro("Result = stops") == stops
    assert excel.call("LOWER_P", 20, 2, 0.9) == [[call("LOWER_P", 20, 2, 0.9)]]


@pytest.mark.parametrize(
    ("language", "faults", "words"),
    [
        ("en", (True, False), "xlwings has another version"),
        ("en", (False, True), "Python process exited"),
        ("ru", (False, True), "не может запустить Python"),
    ],
)
def test_user_learns_once_why_python_cannot_start(language, faults, words):
    excel = Excel(language)
    excel.app.run("Fail", *faults)
    assert excel.call("LOWER_P", 20, 2, 0.9) == VALUE
    assert excel.call("LOWER_P", 20, 3, 0.9) == VALUE
    [dialog] = excel.app.dialogs
    assert words in dialog[1]
    assert "xlreliab install" in dialog[1]
    assert "xlreliab doctor" in excel.call("RELIAB_EXPLAIN", "LOWER_P", 20, 2, 0.9)[0][1]
    assert excel.macro("Result = starts") <= 1

    excel.app.run("Fail", False, False)
    excel.app.run("RunCommand", "explain")
    assert excel.call("LOWER_P", 20, 2, 0.9) == [[call("LOWER_P", 20, 2, 0.9)]]
