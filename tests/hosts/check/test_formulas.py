"""The check finds the calls that a workbook makes, however its formulas are written."""

import re
from dataclasses import replace

import openpyxl
import pytest

from tests.hosts.calc.linked import write_linked_workbook
from tests.hosts.check.books import TIMES, found, write_book
from tests.support import DATA, warnings_of
from xlreliab.cells.registry import FUNCTIONS
from xlreliab.cli import main
from xlreliab.functions import find
from xlreliab.hosts import resources
from xlreliab.hosts.check import check_workbook
from xlreliab.hosts.links import function_names
from xlreliab.hosts.packages import read_parts, zipped

TOO_MANY = "error: LOWER_P: failed: 31 is more than the 20 tested"
BAD, GOOD = "LOWER_P(A1,A2,0.9)", "LOWER_P(A2,A1,0.9)"
COUNTS = {"A1": [20, 31]}


def edit_sheet(path, old, new):
    parts = read_parts(path)
    assert old.encode() in parts["xl/worksheets/sheet1.xml"]
    sheet = parts["xl/worksheets/sheet1.xml"].replace(old.encode(), new.encode())
    path.write_bytes(zipped({**parts, "xl/worksheets/sheet1.xml": sheet}))


@pytest.mark.parametrize(
    "formula",
    [
        BAD,
        f"1-ROUND({BAD},3)",
        f'TEXT({BAD},"0.0")&" %"',
        f"IF(A1>9,{BAD},{GOOD})",
        f"IF({BAD}>0.9,{GOOD},{BAD})",
        f"IFERROR({BAD},0.95)",
        f"IFERROR(1/0,{BAD})",
        f"CHOOSE(2,{GOOD},{BAD})",
        f"IFS(A1>99,{GOOD},TRUE,{BAD})",
        f"SWITCH(A1,5,{GOOD},20,{BAD},{GOOD})",
        f'INDICATOR({BAD},100,"mttf")',
        "_xludf.lower_p(A1,A2,0.9)",
        "ORG.XLRELIAB.FUNCTIONS.LOWER_P(A1,A2,0.9)",
        r"'C:\Add-ins\xlreliab.xlam'!LOWER_P(A1,A2,0.9)",
        "LET(_xlpm.n,A1,_xlpm.r,_xlpm.n+11,LOWER_P(_xlpm.n,_xlpm.r,0.9))",
        "LOWER_P(_xlfn.SINGLE(A:A),INDEX(A:A,2),0.9)",
        "LOWER_P(SUM(A1:INDEX(A:A,1)),OFFSET(S!$A$1,1,0),0.9)",
        "LOWER_P(INDEX(1:1,1),VLOOKUP(31,A1:A2,1,0),0.9)",
    ],
)
def test_error_is_found_once_wherever_the_call_stands(check, formula):
    assert check({**COUNTS, "C1": f"={formula}"}) == [f"S!C1: {TOO_MANY}"]


@pytest.mark.parametrize(
    "formula",
    [
        f"IF(A1>99,{BAD},{GOOD})",
        f"IF(A1>9,1,IF(A2>9,{BAD}))",
        f"CHOOSE(1,{GOOD},{BAD})",
        f"IFERROR({GOOD},{BAD})",
        f"IFS(A1>9,{GOOD},TRUE,{BAD})",
        f"SWITCH(A1,5,{BAD},{GOOD})",
        f'IF(COUNTIF(A:A,">0"),{GOOD},0)',
        'IFERROR(LOWER_P(B1,B2,0.9),"")',
        f'"{BAD}"',
        'RELIAB_EXPLAIN("LOWER_P",A1,A2,0.9)',
    ],
)
def test_call_that_is_not_made_is_no_finding(check, formula):
    assert check({**COUNTS, "C1": f"={formula}"}) == []


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ('LOWER_P(A1,COUNTIF(B:B,"F"),0.9)', "COUNTIF cannot be worked out"),
        ("LOWER_P(A1,[2]Other!A1,0.9)", "[2]Other!A1 cannot be worked out"),
        ("LOWER_P(A1,SUM(S:Z!A1),0.9)", "S:Z!A1 cannot be worked out"),
        ("LOWER_P(A1,no_such_name,0.9)", "no_such_name cannot be worked out"),
        ("LOWER_P(A1,Gone!A1,0.9)", 'there is no sheet "Gone"'),
        ('LOWER_P(A1,MATCH("F*",B1:B9,0),0.9)', "MATCH cannot be worked out"),
        ("MAP(A1:A2,LAMBDA(_xlpm.n,LOWER_P(_xlpm.n,0,0.9)))", "n cannot be worked out"),
        ("LOWER_P(A1 A1:A2,0,0.9)", "formula, character"),
        (f'IF(COUNTIF(A:A,">0"),{BAD},0)', "If this call is made: failed: 31 is more"),
    ],
)
def test_what_cannot_be_worked_out_is_said_to_be_unchecked(check, formula, cause):
    [line] = check({**COUNTS, "C1": f"={formula}"})
    assert line.startswith("S!C1: not checked: ")
    assert cause in line


def test_argument_without_a_saved_value_is_unchecked(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["=10+10", "=LOWER_P(A1,2,0.9)"])
    book.save(tmp_path / "book.xlsx")
    [line] = found(tmp_path / "book.xlsx")
    assert "not checked: LOWER_P: the formula in cell A1 has no saved value" in line


def test_array_formula_gives_the_errors_that_its_condition_lets_through(check):
    cells = {"A1": [20, 20, None], "B1": [31, 1, None]}
    guarded = '{=IF(A1:A3="","",LOWER_P(A1:A3,B1:B3,0.9))}'
    assert check({**cells, "D1:D3": guarded}) == [f"S!D1: {TOO_MANY}"]


def test_shared_formula_is_checked_in_each_cell_and_equal_findings_merge(tmp_path):
    cells = {"A1": [40, 20, 20, 40], "C1": ["=LOWER_P(A1,31,0.9)", "=1", "=1", "=1"]}
    path = write_book(tmp_path / "book.xlsx", {"S": cells})
    edit_sheet(path, "<f>LOWER_P", '<f t="shared" ref="C1:C4" si="0">[1]!LOWER_P')
    edit_sheet(path, "<f>1</f>", '<f t="shared" si="0"/>')
    assert check_workbook(path).lines("en") == [
        f"S!C2:C3: {TOO_MANY}",
        "xlreliab formulas: 4. Errors: 2; warnings: 0; not checked: 0.",
    ]


def test_name_of_a_sheet_hides_the_workbooks(check):
    def names(book):
        book.define_name("failed", "='It''s'!$A$2")
        book.define_name("S!failed", "=2")
        book.define_name("bound", "=LOWER_P(20,failed,0.9)")
        book.define_name("round_bound", "=ROUND(bound,2)")
        book.define_name("loop", "=loop+1")

    own = {"C1": ["=LOWER_P(20,failed,0.9)", "=LOWER_P(20,loop,0.9)"]}
    other = {**COUNTS, "C1": "=LOWER_P(20,S!failed,0.9)", "D1": "=round_bound"}
    looped, line = check(own, names, **{"It's": other})
    assert looped.startswith("S!C2: not checked")
    assert line == f"It's!D1: {TOO_MANY}"


def test_table_references_mean_their_rows_and_columns(check):
    def table(book):
        columns = [
            {"header": "tested"},
            {"header": "failed #"},
            {"header": "p", "formula": "=LOWER_P([@tested],Tests[[#This Row],[failed '#]],0.9)"},
        ]
        data = [[30, 1], [20, 31], [25, 0]]
        options = {"name": "Tests", "data": data, "columns": columns, "total_row": True}
        book.worksheets()[0].add_table("B2:D6", options)

    series = "=LOWER_P_SERIES(Tests[[#Headers],[#Data],[tested]],Tests[[#All],[failed '#]],0.9)"
    assert check({}, table, T={"A1": [series, "=LOWER_P(SUM(Tests[tested]),76,0.9)"]}) == [
        f"S!D4: {TOO_MANY}",
        "T!A1: error: LOWER_P_SERIES: failed, row 3: 31 is more than the 20 tested",
        "T!A2: error: LOWER_P: failed: 76 is more than the 75 tested",
    ]


def test_whole_column_and_spilled_range_give_the_functions_warning(check):
    times = [340, 410, 560, 800, 950, 3060]
    [warning] = warnings_of("LIFE_SUMMARY", times)

    def spilled(book):
        book.get_worksheet_by_name("Data").write_array_formula("C1:C6", "=A1:A6", None, times[0])
        book.get_worksheet_by_name("Data").write_column("C2", times[1:])

    for reference in ("Data!A:A", "_xlfn.ANCHORARRAY(Data!C1)"):
        lines = check({"A1:B20": f"{{=LIFE_SUMMARY({reference})}}"}, spilled, Data={"A1": times})
        assert lines == [f"S!A1: warning: LIFE_SUMMARY: {warning}"]


def test_function_of_another_add_in_is_left_alone(tmp_path):
    report = check_workbook(write_linked_workbook(tmp_path / "linked.xlsx"))
    assert report.formulas >= 3
    assert "A3" not in [finding.address for finding in report.findings]


def test_fault_of_ours_costs_one_formula(check, monkeypatch):
    function_names()  # it is cached, and finds a function by the module of its own `compute`
    monkeypatch.setitem(FUNCTIONS, "UPPER_P", replace(find("UPPER_P"), compute=lambda *_: 1 / 0))
    fault, error = check({**COUNTS, "C1": ["=UPPER_P(20,1,0.9)", f"={BAD}"]})
    assert fault.startswith("S!C1: not checked: a fault in xlreliab: ZeroDivisionError")
    assert error == f"S!C2: {TOO_MANY}"


def test_formulas_that_time_does_not_reach_are_unchecked(tmp_path):
    path = write_book(tmp_path / "book.xlsx", {"S": {"C1": [f"={GOOD}"] * 3}})
    [line, _] = check_workbook(path, seconds=-1).lines("en")
    assert line.startswith("S!C1:C3: not checked: the time for the check ran out")


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("name", resources.template_names())
def test_shipped_template_has_no_findings(name, language):
    report = check_workbook(resources.template_path(name, language))
    assert report.formulas
    assert report.lines("en")[:-1] == []


@pytest.mark.parametrize(
    "path",
    sorted((DATA / "templates-format-1").glob("*/*.xlsx")),
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)
def test_stored_template_is_checked_whole(path):
    """The example of `observation-plan` has printed plans that do fall short, and few failures."""
    lines = found(path)
    if path.stem == "observation-plan":
        lines = [
            line for line in lines if not re.search("warning: .*(falls short|many fail)", line)
        ]
    if re.fullmatch(r"scheme-(?!01|02)\d+", path.stem):
        assert "use SYSTEM_INDICATOR" in lines[0]
        lines = [line for line in lines if "warning: INDICATOR: p comes from" not in line]
    assert lines == []


def test_command_exits_with_1_only_on_a_finding(tmp_path, capsys):
    sound = write_book(tmp_path / "a.xlsx", {"S": {"A1": TIMES, "C1": "=LOWER_P(A1,2,0.9)"}})
    faulty = write_book(tmp_path / "b.xlsx", {"Лист": {**COUNTS, "C1": f"={BAD}"}})
    before = faulty.read_bytes()
    assert main(["check", str(sound)]) == 0
    assert main(["check", str(faulty), "--language", "ru"]) == 1
    assert capsys.readouterr().out.splitlines() == [
        "xlreliab formulas: 1. No errors or warnings.",
        "Лист!C1: ошибка: LOWER_P: failed: 31 больше числа испытаний (20)",
        "Формул xlreliab: 1. Ошибок: 1; предупреждений: 0; не проверено: 0.",
    ]
    assert faulty.read_bytes() == before


@pytest.mark.parametrize("content", [b"", b"a,b\n1,2", b"PK\x03\x04junk", zipped({"a": "b"})])
def test_other_files_are_refused(tmp_path, capsys, content):
    (tmp_path / "book.xlsx").write_bytes(content)
    assert main(["check", str(tmp_path / "book.xlsx")]) == 1
    assert ".xlsx workbook" in capsys.readouterr().err
