"""The ribbon's macros, run against a recording stand-in for Excel's chart objects."""

import pytest
from pyopenvba.apps.excel._model import Workbook, Worksheet
from pyopenvba.interpreter._objects import MemberSpec

from tests.hosts.excel.recorder import Recorder
from tests.hosts.excel.spreadsheet import Excel
from xlreliab import call
from xlreliab.hosts import actions

PLAN = call("SEQUENTIAL_PLAN", 0.99, 0.97, 0.1, 0.1)
PLAN_CELLS = f"A1:B{len(PLAN)}"
YES, NO = 6, 7


@pytest.fixture
def charts(monkeypatch):
    objects = Recorder("ChartObjects")
    spec = MemberSpec("ChartObjects", "method", getter=lambda sheet: objects)
    monkeypatch.setitem(Worksheet._vba_members, "chartobjects", spec)
    return objects.added


def press(excel, selection, command):
    excel.macro(f'Worksheets(1).Activate\nRange("{selection}").Select\nRunCommand "{command}"')


def address(link):
    assert link.startswith("='")
    return link.rpartition("!")[2].replace("$", "")


def series_of(chart_object):
    return chart_object["Chart"]["SeriesCollection"].added


def formula(excel, cell, sheet=2):
    return excel.macro(f'Result = Worksheets({sheet}).Range("{cell}").Formula')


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
    plan, log = f"'Bob''s test'!$A$1:$B${len(PLAN)}", "'Bob''s test'!$D$1:$D$4"
    assert formula(excel, "M1") == f"=TEST_CHART({plan},{log},$X$6)"
    [chart] = charts
    accept, reject, path, decision, *zones = series_of(chart)
    assert [address(s["XValues"]) for s in (accept, reject, path)] == [
        f"{column}2:{column}1100" for column in "MOQ"
    ]
    assert address(accept["Values"]) == "N2:N1100"
    assert reject["Format"]["Line"]["ForeColor"]["RGB"] == 0x0000C0
    assert decision["MarkerSize"] == 10
    assert [zone["Name"] for zone in zones] == [f"='Sequential chart'!$W${n}" for n in (2, 3, 4)]
    assert all(zone["DataLabels"]["ShowSeriesName"] for zone in zones)
    assert chart["Chart"]["ChartTitle"]["Formula"] == "='Sequential chart'!$A$1"
    assert all(chart["Chart"]["Axes", n]["AxisTitle"]["Text"] for n in (1, 2))


def test_second_chart_takes_another_sheet(charts):
    excel = with_plan("ru")
    press(excel, PLAN_CELLS, "characteristic")
    press(excel, PLAN_CELLS, "characteristic")
    names = [sheet.name for sheet in excel.app.sheets()[1:]]
    assert names == ["Оперативная характеристика", "Оперативная характеристика 2"]
    assert [address(series_of(chart)[0]["Values"]) for chart in charts[:2]] == ["L3:L43", "M3:M43"]
    assert charts[0]["Chart"]["Axes", 2]["MaximumScale"] == 1


def test_probability_plot_marks_its_axis_in_probabilities(charts):
    excel = Excel()
    excel.put(1, [["hours", "status"], [54, "F"], [187, "F"], [216, "S"], [240, "F"]])
    press(excel, "A1:B5", "paper")
    assert excel.app.dialogs == []
    assert formula(excel, "P1") == "=LIFE_PAPER(Sheet1!$A$1:$A$505,$B$2,Sheet1!$B$1:$B$505)"
    labels = [s for s in series_of(charts[0]) if "DataLabels" in s.children]
    assert len(labels) == 27
    assert charts[0]["Chart"]["Axes", 2]["HasMajorGridlines"] is False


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
