"""Every function's example, in every form, in a real workbook that Calc recalculates."""

import openpyxl
import pytest
import xlsxwriter
from xlsxwriter.utility import xl_range

from tests.hosts.calc.linked import write_linked_workbook
from tests.hosts.calc.needs import needs_calc
from tests.hosts.examples import Case, assert_same, every_case
from xlreliab import CellError, call
from xlreliab.cli import main
from xlreliab.hosts.calc.headless import convert
from xlreliab.hosts.reference import formula_text

pytestmark = needs_calc

CASES = [
    *every_case(),
    Case("LOWER_P", "out of range", [20, 21, 0.9]),
    Case("LOWER_P", "not a number", ["twenty", 2, 0.9]),
    Case("LOWER_P", "typed forms", [[["1 500"]], [["2,5"]], [["90%"]]]),
    Case("CHI2_BOUND", "blank option cell", [11, 3308, 0.9, [[None]], [[None]], "rate"]),
    Case("CHI2_BOUND", "infinite bound", [0, 3308, 0.9, "two-sided"]),
    Case("RELIAB_EXPLAIN", "in Russian", ["LOWER_P:ru", 20, 21, 0.9]),
    Case("RELIAB_EXPLAIN", "blank option cell", ["CHI2_BOUND", 11, 3308, 0.9, [[None]]]),
]
FORMULAS = {
    "=LOWER_P_SERIES(A:A,B:B,0.8)": call("LOWER_P_SERIES", [30, 16, 25], [1, 0, 1], 0.8),
    "=LOWER_P_SERIES({30;16},{1;0},0.8)": call("LOWER_P_SERIES", [30, 16], [1, 0], 0.8),
    "=TEST_OC(SINGLE_PLAN(0.99,0.98,0.1,0.1),0.98)": dict(
        call("SINGLE_PLAN", 0.99, 0.98, 0.1, 0.1)
    )["true_beta"],
    '=IF(RECORD_VALUE(SINGLE_PLAN(0.99,0.98,0.1,0.1),"kind")="single",1,0)': 1,
    "=CHI2_BOUND(0,C1,0.9)": call("CHI2_BOUND", 0, 1.5, 0.9),
    "=LOWER_P(20,21,0.9)>=0.9": "#NUM!",
    "=LOWER_P(LOWER_P(20,21,0.9),0,0.9)": "#NUM!",
}


def write_case(sheet, case):
    """Arguments start in row 1, side by side; the result is an array formula to their right."""
    column, arguments = 0, []
    for arg in case.args:
        if not isinstance(arg, list):
            arguments.append(
                formula_text("", (arg,))[1:-1] if type(arg) is not float else repr(arg)
            )
            continue
        for r, row in enumerate(arg):
            for c, value in enumerate(row, column):
                if isinstance(value, CellError):
                    sheet.write_formula(r, c, "=1/0" if value.code == "#DIV/0!" else "=NA()")
                elif isinstance(value, str):
                    sheet.write_string(r, c, value)
                elif value is not None:
                    sheet.write_number(r, c, value)
        arguments.append(xl_range(0, column, len(arg) - 1, column + len(arg[0]) - 1))
        column += len(arg[0])
    expected = case.expected()
    place = xl_range(0, column, len(expected) - 1, column + len(expected[0]) - 1)
    first, _, last = place.partition(":")
    place = f"{first}:{last or first}"
    sheet.write_array_formula(place, f"{{={case.function}({','.join(arguments)})}}")
    return place


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("Иван Петров")
    with xlsxwriter.Workbook(folder / "cases.xlsx") as workbook:
        places = [write_case(workbook.add_worksheet(), case) for case in CASES]
        sheet = workbook.add_worksheet("formulas")
        sheet.write_column("A1", ["tested", 30, 16, None, 25])
        sheet.write_column("B1", ["failed", 1, 0, None, 1])
        sheet.write("C1", 1.5, workbook.add_format({"num_format": "[h]:mm"}))
        for row, formula in enumerate(FORMULAS):
            sheet.write_formula(row, 4, formula)
    [path] = convert([folder / "cases.xlsx"], folder / "out")
    return openpyxl.load_workbook(path, data_only=True), places


@pytest.mark.parametrize("number", range(len(CASES)), ids=[f"{c.function}-{c.form}" for c in CASES])
def test_case(recalculated, number):
    workbook, places = recalculated
    case = CASES[number]
    cells = workbook.worksheets[number][places[number]]
    actual = [[CellError(c.value) if c.data_type == "e" else c.value for c in row] for row in cells]
    if case.form == "error cell":  # Calc passes the error on without calling the function
        assert actual[0][0] == CellError("#DIV/0!")
    else:
        assert_same(actual, case.expected())


@pytest.mark.parametrize(("row", "formula"), list(enumerate(FORMULAS, 1)))
def test_formula(recalculated, row, formula):
    assert recalculated[0]["formulas"].cell(row, 5).value == pytest.approx(FORMULAS[formula])


def test_recalc_takes_a_workbook_saved_by_excel_and_leaves_it_untouched(tmp_path):
    source = write_linked_workbook(tmp_path / "от Excel.xlsx")
    before = source.read_bytes()
    assert main(["recalc", str(source), str(tmp_path / "out.xlsx")]) == 0

    assert source.read_bytes() == before
    assert {path.name for path in tmp_path.iterdir()} == {source.name, "out.xlsx"}
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True).active
    bound = pytest.approx(call("LOWER_P", 20, 2, 0.9))
    assert [cell.value for cell in sheet["A"]] == [bound, "[2]!LOWER_P(0.97", "#NAME?", bound]
    assert [round(sheet[cell].value) for cell in ("B1", "C1")] == [182, 536]
    assert (sheet["D1"].value, sheet["D2"].value) == (945, 945)
    formulas = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert formulas["A1"].value == "=LOWER_P(20,2,0.9)"
    assert formulas["D1"].value == '=VLOOKUP("n",SINGLE_PLAN(0.99,0.98,0.1,0.1),2,0)'
    assert formulas["E1"].value.text == "=SINGLE_PLAN(0.99,0.98,0.1,0.1)"
