"""Every shape and type that Excel, or a user's macro, can pass to a wrapper."""

import pytest
from pyopenvba.interpreter._values import VBAArray

from tests.hosts.examples import as_rows, assert_same, cases
from tests.hosts.excel import com
from tests.hosts.excel.spreadsheet import Excel, as_cells
from xlreliab import CellError, call
from xlreliab.cells.com import ERROR_NUMBERS
from xlreliab.functions import all_functions

GOOD = call("LOWER_P", 20, 2, 0.9)
VALUE = CellError("#VALUE!")


@pytest.fixture(scope="module")
def excel():
    return Excel()


def constant(rows):
    """An array constant or a computed array: from 1, and of one dimension if it is one row."""
    bounds = [(1, len(rows)), (1, len(rows[0]))]
    cells = (cell for column in zip(*rows, strict=True) for cell in column)
    items = [float(cell) if type(cell) is int else "" if cell is None else cell for cell in cells]
    return VBAArray(bounds[len(rows) == 1 :], items=items)


def test_row_beside_a_column_gives_a_grid(excel):
    grid = excel.call("LOWER_P", constant([[10], [20]]), constant([[0, 1]]), 0.9)
    assert grid == [[call("LOWER_P", n, d, 0.9) for d in (0, 1)] for n in (10, 20)]
    assert grid[0][0] == pytest.approx(0.1 ** (1 / 10))


@pytest.mark.parametrize("rows", [[[2]], [[0, 1, 2]], [[0], [1], [2]], [[0, 1, 2], [3, 4, 5]]])
@pytest.mark.parametrize("form", [constant, as_rows], ids=["array", "range"])
def test_result_has_the_shape_of_its_argument(excel, rows, form):
    wanted = [[call("LOWER_P", 20, failed, 0.9) for failed in row] for row in rows]
    assert excel.call("LOWER_P", 20, form(rows), 0.9) == wanted


@pytest.mark.parametrize("function", all_functions(), ids=lambda function: function.name)
def test_example_as_arrays_gives_what_ranges_do(excel, function):
    typed = next(cases(function))
    rows = [[list(c) for c in zip(*a, strict=True)] if _is_column(a) else a for a in typed.args]
    for case in (typed, typed._replace(args=rows)):
        if not any(isinstance(c, CellError) for a in case.args for c in _cells(a)):
            given = [constant(a) if isinstance(a, list) else a for a in case.args]
            assert_same(excel.call(case.function, *given), case.expected())


def _is_column(arg):
    return isinstance(arg, list) and len(arg[0]) == 1


def _cells(arg):
    return [cell for row in arg for cell in row] if isinstance(arg, list) else [arg]


@pytest.mark.parametrize(
    ("tested", "wanted"),
    [
        *((f"{kind}(20)", GOOD) for kind in ("CInt", "CLng", "CSng", "CDbl", "CCur", "CDate")),
        ('"20"', GOOD),
        ("Array(20)", GOOD),
        ("True", VALUE),
        ("Empty", VALUE),
        ("Null", VALUE),
        ('""', VALUE),
        ("Array()", VALUE),
        *((f"CVErr({number})", CellError(code)) for code, number in ERROR_NUMBERS.items()),
        *((f"CVErr({number})", VALUE) for number in (2043, 2046, 2047, 2048, 2049, 2051)),
    ],
    ids=str,
)
def test_type_alone_and_inside_an_array(excel, tested, wanted):
    assert as_cells(excel.macro(f"Result = LOWER_P({tested}, 2, 0.9)")) == [[wanted]]
    if not tested.startswith("Array"):
        in_row = excel.macro(f"Result = LOWER_P(Array(20, {tested}, 20), 2, 0.9)")
        assert as_cells(in_row) == call("LOWER_P", [[20, _as_cell(tested, wanted), 20]], 2, 0.9)


def _as_cell(tested, wanted):
    others = {"True": True, "Empty": None, "Null": None, '""': ""}
    return others.get(tested, 20 if wanted == GOOD else wanted)


@pytest.mark.parametrize("style", ["yyyy-mm-dd", "[h]:mm", "$#,##0.00", "0%"])
def test_format_does_not_change_the_stored_number(excel, style):
    excel.put(1, [[1.123456]], top=900)
    excel.macro('Range("A900").NumberFormat = a0', style)
    result = excel.macro('Result = CHI2_BOUND(0, Range("A900"), 0.9)\nRange("A900").Clear')
    assert result == call("CHI2_BOUND", 0, 1.123456, 0.9)


def test_argument_left_out_in_the_middle_takes_its_default(excel):
    result = excel.macro('Result = LIFE_FIT(Array(54, 187, 216), "weibull", , Array(1, 2, 1))')
    assert_same(as_cells(result), call("LIFE_FIT", [54, 187, 216], "weibull", None, [1, 2, 1]))


def test_text_of_any_alphabet_goes_there_and_back(excel):
    [[_, cause]] = excel.call("RELIAB_EXPLAIN", "LOWER_P", "двадцать λ😀", 2, 0.9)
    assert "двадцать λ😀" in cause


@pytest.fixture
def carried(monkeypatch):
    """The functions whose calls left VBA."""
    names, original = [], com.call_udf

    def counted(module, entry, args):
        names.append(args.items[0])
        return original(module, entry, args)

    monkeypatch.setattr(com, "call_udf", counted)
    return names


def test_table_asked_for_again_does_not_leave_vba(carried):
    excel = Excel()
    for _ in range(3):
        limits = excel.macro("Result = TEST_LIMITS(SINGLE_PLAN(0.99, 0.9, 0.1, 0.1))")
        assert_same(as_cells(limits), call("TEST_LIMITS", call("SINGLE_PLAN", 0.99, 0.9, 0.1, 0.1)))
    assert carried == ["SINGLE_PLAN", "TEST_LIMITS"]


def test_values_that_vba_or_python_takes_as_equal_are_not_one_call(excel):
    def failed(*forms):
        return [
            as_cells(excel.macro(f"Result = LOWER_P(20, Array(2#, {form}, 2#), 0.9)"))[0][1]
            for form in forms
        ]

    zero, one = (call("LOWER_P", 20, failures, 0.9) for failures in (0, 1))
    blank, true = (call("LOWER_P", 20, [[2, cell, 2]], 0.9)[0][1] for cell in (None, True))
    assert failed("0#", "Empty", "1#", "True", "0#") == [zero, blank, one, true, zero]
    assert failed("CVErr(2007)", "CVErr(2042)") == [CellError("#DIV/0!"), CellError("#N/A")]
    assert zero != blank
    assert one != true


def test_same_numbers_in_another_shape_are_another_call(excel):
    for rows in ([[0, 1]], [[0], [1]], [[0, 1], [2, 3]], [[0, 1], [2, 4]], [[0, 1, 2]]):
        for form in (constant, as_rows):
            assert excel.call("LOWER_P", 20, form(rows), 0.9) == call("LOWER_P", 20, rows, 0.9)
