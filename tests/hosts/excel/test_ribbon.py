"""The ribbon's macros, run against a recording stand-in for Excel's chart objects."""

from pathlib import Path
from types import SimpleNamespace

import pytest
from pyopenvba.apps.excel._io import save_workbook
from pyopenvba.apps.excel._model import Application, Workbook, Worksheet
from pyopenvba.interpreter._objects import MemberSpec

from tests.hosts.excel.recorder import Recorder
from tests.hosts.excel.spreadsheet import Excel
from xlreliab import call
from xlreliab.formulas.syntax import column_index
from xlreliab.hosts import actions

PLAN = call("SEQUENTIAL_PLAN", 0.99, 0.97, 0.1, 0.1)
PLAN_CELLS = f"A1:B{len(PLAN)}"
YES, NO, XLSX, XLS, MACROS_OFF = 6, 7, 51, 56, 3


@pytest.fixture
def charts(monkeypatch):
    objects = Recorder("ChartObjects")
    spec = MemberSpec("ChartObjects", "method", getter=lambda sheet: objects)
    monkeypatch.setitem(Worksheet._vba_members, "chartobjects", spec)
    return objects.added


@pytest.fixture(autouse=True)
def unmodelled(monkeypatch):
    """What pyOpenVBA's Excel lacks: the offers of Undo, the page's settings, and saving a copy."""
    seen = SimpleNamespace(undo=[], page=Recorder("PageSetup"), copies=[])

    def save_copy(book, name):
        seen.copies.append(Path(name))
        save_workbook(book, Path(name))

    members = (
        (Application, "OnUndo", lambda _, *offer: seen.undo.append(offer), ("Text", "Procedure")),
        (Worksheet, "PageSetup", lambda _: seen.page, ()),
        (Workbook, "FileFormat", lambda _: XLSX, ()),
        (Workbook, "SaveCopyAs", save_copy, ("Filename",)),
    )
    for owner, name, getter, parameters in members:
        spec = MemberSpec(name, "method", getter, parameters=parameters)
        monkeypatch.setitem(owner._vba_members, name.lower(), spec)
    return seen


def press(excel, selection, command):
    excel.macro(f'Worksheets(1).Activate\nRange("{selection}").Select\nRunCommand "{command}"')


def address(link):
    assert link.startswith("='")
    return link.rpartition("!")[2].replace("$", "")


def series_of(chart_object):
    return chart_object["Chart"]["SeriesCollection"].added


def formula(excel, cell, sheet=2):
    return excel.macro(f'Result = Worksheets({sheet}).Range("{cell}").Formula')


def defined(excel, name):
    return excel.macro(f'Result = Worksheets(2).Names("{name}").RefersTo')


def column_of(link):
    return column_index(link.split("$")[1])


def with_plan(language="en"):
    excel = Excel(language)
    excel.macro('Worksheets(1).Name = "Bob\'s test"')
    excel.put(1, PLAN)
    excel.put(4, [[30], [100], [None], [None], ["a note"]])
    return excel


def test_sequential_chart_is_drawn_on_a_new_sheet_from_live_cells(charts):
    excel = with_plan()
    before = excel.app.sheet(1).rows()
    press(excel, f"{PLAN_CELLS},D1:D2", "sequential")

    assert excel.app.dialogs == []
    assert excel.app.sheet(1).rows() == before
    assert excel.app.sheet(2).name == "Sequential chart"
    assert defined(excel, "failed_at_room") == "='Bob''s test'!$D$1:$D$5"
    [chart] = charts
    accept, reject, path, decision, *zones = series_of(chart)
    table = formula(excel, address(accept["XValues"]).partition("2:")[0] + "1")
    assert table.startswith(f"=TEST_CHART('Bob''s test'!$A$1:$B${len(PLAN)},failed_at,")
    first = column_of(accept["XValues"])
    ends = [column_of(s[axis]) for s in (accept, reject, path) for axis in ("XValues", "Values")]
    assert ends == list(range(first, first + 6))
    assert reject["Format"]["Line"]["ForeColor"]["RGB"] == 0x2828C6
    assert decision["MarkerSize"] == 9
    names = [formula(excel, address(zone["Name"])) for zone in zones]
    assert names == ['="ACCEPT"', '="CONTINUE"', '="REJECT"']
    assert all(zone["DataLabels"]["ShowSeriesName"] for zone in zones)
    assert chart["Chart"]["ChartTitle"]["Formula"] == "='Sequential chart'!$A$1"
    assert all(chart["Chart"]["Axes", n]["AxisTitle"]["Text"] for n in (1, 2))


def test_second_chart_takes_another_sheet(charts):
    excel = with_plan("ru")
    press(excel, PLAN_CELLS, "characteristic")
    press(excel, PLAN_CELLS, "characteristic")
    names = [sheet.name for sheet in excel.app.sheets()[1:]]
    assert names == ["Оперативная характеристика", "Оперативная характеристика 2"]
    assert [address(series_of(chart)[0]["Values"]) for chart in charts[:2]] == ["N2:N42", "O2:O42"]
    assert charts[0]["Chart"]["Axes", 2]["MaximumScale"] == 1


def test_probability_plot_marks_its_axis_in_probabilities(charts):
    excel = Excel()
    excel.put(1, [["hours", "status"], [54, "F"], [187, "F"], [216, "S"], [240, "F"]])
    press(excel, "A1:B5", "paper")
    assert excel.app.dialogs == []
    assert defined(excel, "times_room") == "='Sheet1'!$A$1:$A$506"
    assert defined(excel, "status_room") == "='Sheet1'!$B$1:$B$506"
    table = formula(excel, address(series_of(charts[0])[3]["XValues"]).partition("2:")[0] + "1")
    assert table.startswith('=LIFE_PAPER(times,$B$2,status,"","","en","","",')
    labels = [s for s in series_of(charts[0]) if "DataLabels" in s.children]
    assert len(labels) == 15 + 12 + 1
    assert charts[0]["Chart"]["Axes", 2]["HasMajorGridlines"] is False


def test_accelerated_test_gets_two_charts_from_one_table(charts):
    excel = Excel()
    rows = [[900, 85, 5], [700, 85, 9], [410, 125, 5], [160, 125, 9], [290, 125, 9]]
    excel.put(1, [["hours", "T, °C", "volts"], *rows])
    press(excel, "A1:C6", "accelerated")
    assert (excel.app.dialogs, len(charts)) == ([], 2)
    assert defined(excel, "stresses") == "=stress_1:stress_2"
    first = series_of(charts[0])[2]["XValues"]
    table = formula(excel, address(first).partition("2:")[0] + "1")
    assert table == '=ALT_PAPER(times,stresses,$B$3:$C$3,$B$2,$B$4:$D$4,"","","","en")'


@pytest.mark.parametrize(("answer", "workbooks"), [(NO, 1), (YES, 2)])
def test_unsuitable_selection_offers_the_template(charts, monkeypatch, answer, workbooks):
    excel = with_plan()
    books = excel.app.application.workbooks_
    add = MemberSpec("Add", "method", getter=lambda b, path: b.Open(path), parameters=("Template",))
    monkeypatch.setitem(type(books)._vba_members, "add", add)
    mending = []  # its first question ends the mending, which has tests of its own
    asked = MemberSpec("IsAddin", "method", lambda book: mending.append(book) or True)
    monkeypatch.setitem(Workbook._vba_members, "isaddin", asked)
    excel.app.answer_dialogs(answer)
    press(excel, "D1:D2", "sequential")
    [dialog] = excel.app.dialogs
    assert "Select a whole plan" in dialog[1]
    assert len(excel.app.workbooks()) == workbooks == len(mending) + 1
    assert charts == []


def test_explain_cell_writes_a_live_explanation():
    excel = Excel()
    excel.macro('Range("C1").Formula = "=ROUND(LOWER_P(A1,SUM(B1:B2),0.9),3)"')
    press(excel, "C1", "explain")
    assert excel.app.dialogs == []
    assert formula(excel, "D4") == '=RELIAB_EXPLAIN("LOWER_P",Sheet1!A1,SUM(Sheet1!B1:B2),0.9)'


def test_chart_is_one_page_without_helpers_and_can_be_undone(charts, unmodelled):
    excel = with_plan()
    press(excel, PLAN_CELLS, "characteristic")
    page = unmodelled.page
    assert (page["Zoom"], page["FitToPagesWide"], page["FitToPagesTall"]) == (False, 1, 1)
    assert page["PrintArea"] == "$A$1:$I$52"
    assert excel.macro('Result = Worksheets(2).Range("N1").ColumnWidth') == 0
    assert charts[0]["Chart"]["PlotVisibleOnly"] is False
    [(_, procedure)] = unmodelled.undo
    excel.macro(procedure.rpartition("!")[2])
    assert [sheet.name for sheet in excel.app.sheets()] == ["Bob's test"]


def test_failed_command_leaves_an_earlier_chart_and_no_sheet_of_its_own(
    charts, monkeypatch, in_process
):
    excel = with_plan()
    press(excel, PLAN_CELLS, "characteristic")
    for steps in ([("no such step",)], [("sheet", "Half", "Undo"), ("no such step",)]):
        monkeypatch.setattr(actions, "run_command", lambda *_, steps=steps: steps)
        press(excel, PLAN_CELLS, "characteristic")
        assert [sheet.name for sheet in excel.app.sheets()[1:]] == ["Operating characteristic"]
    assert len(excel.app.dialogs) == 2


def test_check_lists_findings_from_a_copy_which_it_then_removes(unmodelled):
    excel = Excel()
    excel.macro("""Worksheets(1).Name = "=Bob's"
        Range("A1").Value = 20
        Range("C2").Formula = "=LOWER_P(A1,31,0.9)" """)
    press(excel, "A1", "check")
    assert excel.app.dialogs == []
    row = [formula(excel, f"{column}5") for column in "ABCD"]
    assert row == ["=Bob's", """=HYPERLINK("#'=Bob''s'!C2","C2")""", "error", "LOWER_P"]
    assert excel.macro('Result = Worksheets(2).Range("A5").HasFormula') is False
    assert "31 is more than the 20 tested" in formula(excel, "E5")
    assert unmodelled.copies
    assert not any(map(Path.exists, unmodelled.copies))


def test_check_converts_a_copy_of_an_older_format_and_closes_it(monkeypatch):
    excel, seen = Excel(), []
    books, security = excel.app.application.workbooks_, excel.settings

    def open_copy(books, name, update_links, read_only):
        seen.append((security["AutomationSecurity"], update_links, read_only))
        as_xlsx = Path(name).with_name("first.xlsx")  # the stand-in reads no other format
        return books.Open(str(Path(name).rename(as_xlsx)))

    def save_copy(book, name):
        save_workbook(book, Path(name).with_name("draft.xlsx"))
        Path(name).with_name("draft.xlsx").rename(name)

    def setting(_, value):
        security["AutomationSecurity"] = value

    setting(None, 1)
    for owner, spec in (
        (Workbook, MemberSpec("FileFormat", "property", lambda _: XLS)),
        (Workbook, MemberSpec("SaveCopyAs", "method", save_copy, parameters=("A",))),
        (
            Workbook,
            MemberSpec("SaveAs", "method", lambda b, n, *_: b.SaveAs(n), parameters=tuple("ABC")),
        ),
        (type(books), MemberSpec("Open", "method", open_copy, parameters=tuple("ABC"))),
        (
            Application,
            MemberSpec(
                "AutomationSecurity", "property", lambda _: security["AutomationSecurity"], setting
            ),
        ),
    ):
        monkeypatch.setitem(owner._vba_members, spec.name.lower(), spec)
    excel.macro('Range("C2").Formula = "=LOWER_P(20,31,0.9)"')
    press(excel, "A1", "check")
    assert excel.app.dialogs == []
    assert "31 is more than the 20 tested" in formula(excel, "E5")
    assert (seen, security["AutomationSecurity"]) == ([(MACROS_OFF, 0, True)], 1)
    assert len(excel.app.workbooks()) == 1


def test_check_of_a_sound_workbook_only_says_so():
    excel = Excel()
    excel.macro('Range("C2").Formula = "=1-LOWER_P(20,2,0.9)"')
    press(excel, "A1", "check")
    assert excel.app.dialogs[0][1] == "xlreliab formulas: 1. No errors or warnings."
    assert len(excel.app.sheets()) == 1


def test_explain_cell_ties_a_table_row_and_a_name_to_their_sheet():
    excel = Excel()
    excel.put(1, [["tested", "bound"], [20, None], [30, None]])
    excel.macro("""Worksheets(1).ListObjects.Add(xlSrcRange, Range("A1:B3"), , xlYes).Name = "T"
        Worksheets(1).Names.Add "level", "=0.8"
        Range("B3").Formula = "=LOWER_P([@tested],0,level)" """)
    press(excel, "B3", "explain")
    assert excel.app.dialogs == []
    explained = '=RELIAB_EXPLAIN("LOWER_P",(T[tested] Sheet1!$3:$3),0,Sheet1!level)'
    assert formula(excel, "D4") == explained


def test_settings_come_back_after_a_command_that_fails():
    excel = Excel()
    excel.macro('Range("C1").Formula = "=LOWER_P(A1,2,0.9)"\nActiveWorkbook.Protect , True')
    press(excel, "C1", "explain")
    assert "could not finish" in excel.app.dialogs[0][1]
    assert excel.macro("Result = (Application.Calculation = xlCalculationAutomatic)") is True
    assert excel.macro("Result = Application.EnableEvents") is True


def test_help_opens_a_local_page(in_process, monkeypatch, tmp_path):
    opened = []
    follow = MemberSpec(
        "FollowHyperlink", "method", lambda _, a: opened.append(a), parameters=("A",)
    )
    monkeypatch.setitem(Workbook._vba_members, "followhyperlink", follow)
    monkeypatch.setattr(actions, "user_cache_path", lambda *_, **__: tmp_path)
    Excel("ru").app.run("RunCommand", "help")
    assert opened == [str(tmp_path / "help-ru.html")]
    assert "Доверительная вероятность" in (tmp_path / "help-ru.html").read_text(encoding="utf-8")
