"""Mending a workbook as it opens."""

import pytest
from pyopenvba.apps.excel._model import Range, Workbook
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import EMPTY, VBAArray

from tests.hosts.excel.spreadsheet import Excel, modules, runnable

ELSEWHERE = r"C:\Users\other\XLSTART\XLRELIAB.xlam"


@pytest.fixture
def links(monkeypatch):
    """The workbook's links, which pyOpenVBA does not model."""
    sources = []

    def listed(book, kind):
        return VBAArray([(1, len(sources))], items=list(sources)) if sources else EMPTY

    def change(book, old, new, kind):
        sources[sources.index(old)] = new

    for name, getter, parameters in (
        ("LinkSources", listed, "T"),
        ("ChangeLink", change, "ONT"),
        ("IsAddin", lambda book: False, ""),
    ):
        spec = MemberSpec(name, "method", getter, parameters=tuple(parameters))
        monkeypatch.setitem(Workbook._vba_members, name.lower(), spec)
    return sources


@pytest.fixture
def entered(monkeypatch):
    """Each formula that a macro enters, with its address."""
    log, original = [], Range.vba_set

    def vba_set(cells, name, value, *args, **kwargs):
        original(cells, name, value, *args, **kwargs)
        if name.lower().startswith("formula"):
            log.append((cells.vba_get("Address"), name.lower(), value))

    monkeypatch.setattr(Range, "vba_set", vba_set)
    return log


def test_link_to_another_computer_is_changed_and_others_are_left(links):
    links += [r"C:\data\not-xlreliab.xlam", ELSEWHERE]
    excel = Excel()
    excel.macro("MendOnOpening ActiveWorkbook")
    assert links == [r"C:\data\not-xlreliab.xlam", excel.macro("Result = ThisWorkbook.FullName")]


def test_bare_names_are_entered_again_once_each(links, entered):
    excel = Excel()
    excel.macro(
        'Range("A1").Formula = "=1+LOWER_P(20,2,0.9)"\n'
        'Range("A2").Formula = "=MY_LOWER_P(1)+SUM(A1)"\n'
        'Range("B1:B3").FormulaArray = "=LOWER_P(C1:C3,2,0.9)"\n'
        "ActiveWorkbook.Saved = True"
    )
    entered.clear()
    excel.macro("MendOnOpening ActiveWorkbook")
    assert sorted(entered) == [
        ("$A$1", "formula2", "=1+@LOWER_P(20,2,0.9)"),  # as Formula2 spells it
        ("$B$1:$B$3", "formulaarray", "=LOWER_P(C1:C3,2,0.9)"),
    ]
    assert excel.macro("Result = ActiveWorkbook.Saved") is True
    assert excel.macro("Result = (Application.Calculation = xlCalculationAutomatic)") is True


def test_repair_button_says_what_it_could_not_mend(links):
    excel = Excel()
    excel.macro('Range("A1").Formula = "=LOWER_P(20,2,0.9)"\nActiveSheet.Protect')
    excel.app.run("RunCommand", "repair")
    [dialog] = excel.app.dialogs
    assert "Not mended: 1. Unprotect" in dialog[1]


STATE = (
    'Result = Application.Calculation & " " & Application.ReferenceStyle & " " & '
    'Application.EnableEvents & " " & Application.AutoCorrect.AutoFillFormulasInLists'
)


def with_call(formula="=LOWER_P(20,2,0.9)"):
    excel = Excel()
    excel.macro('Range("A1").Formula = a0', formula)
    return excel


def refuse(monkeypatch, member, number):
    """Make a member of Range raise a run-time error, whether it is read or set."""

    def fail(*_):
        raise VBARuntimeError(number, "refused")

    monkeypatch.setitem(
        Range._vba_members, member.lower(), MemberSpec(member, "property", fail, fail)
    )


def test_settings_that_would_alter_an_entry_are_off_meanwhile(links, monkeypatch):
    excel, seen = with_call(), []
    excel.settings["ReferenceStyle"] = -4150
    spec = MemberSpec(
        "Formula2", "property", lambda _: "=1", lambda *_: seen.append(excel.macro(STATE))
    )
    monkeypatch.setitem(Range._vba_members, "formula2", spec)
    excel.macro("MendOnOpening ActiveWorkbook")
    assert seen == ["-4135 1 False False"]
    assert excel.macro(STATE) == "-4105 -4150 True True"


@pytest.mark.parametrize("macro", ["MendOnOpening ActiveWorkbook", 'RunCommand "repair"'])
def test_fault_half_way_does_not_leave_calculation_manual(links, entered, monkeypatch, macro):
    excel = with_call()
    excel.macro('Range("B1:B3").FormulaArray = "=LOWER_P(C1:C3,2,0.9)"')
    entered.clear()
    refuse(monkeypatch, "CurrentArray", 1004)
    excel.macro(macro)
    assert [address for address, *_ in entered] == ["$A$1"]
    assert excel.macro(STATE) == "-4105 1 True True"


@pytest.mark.parametrize(("fault", "members"), [(438, ["formula"]), (1004, [])])
def test_only_an_excel_that_cannot_spill_gets_formula(links, entered, monkeypatch, fault, members):
    excel = with_call()
    entered.clear()
    refuse(monkeypatch, "Formula2", fault)
    excel.macro("MendOnOpening ActiveWorkbook")
    assert [member for _, member, _ in entered] == members


def test_array_that_formula_array_refuses_is_entered_by_replacing(links, monkeypatch):
    excel, replaced = Excel(), []
    excel.macro('Range("B1:B3").FormulaArray = "=LOWER_P(C1:C3,2,0.9)"')
    refuse(monkeypatch, "FormulaArray", 1004)
    options = ("What", "Replacement", "LookAt", "MatchCase", "SearchFormat", "ReplaceFormat")
    spec = MemberSpec("Replace", "method", lambda _, *a: replaced.append(a), parameters=options)
    monkeypatch.setitem(Range._vba_members, "replace", spec)
    excel.macro("MendOnOpening ActiveWorkbook")
    assert replaced == [("LOWER_P(", "LOWER_P(", 2, True, False, False)]


def test_function_of_the_same_name_in_another_file_is_left(links, entered, monkeypatch):
    excel = with_call()
    entered.clear()
    spec = MemberSpec("Formula", "property", lambda _: r"='C:\other.xlam'!AVAILABILITY(1,2)")
    monkeypatch.setitem(Range._vba_members, "formula", spec)
    excel.macro("MendOnOpening ActiveWorkbook")
    assert entered == []


def test_protected_sheet_is_reported_though_special_cells_is_refused(links, monkeypatch):
    excel = with_call()
    excel.macro('Range("A2").Value = "LOWER_P(n) is the bound"\nActiveSheet.Protect')
    refuse(monkeypatch, "SpecialCells", 1004)
    excel.app.run("RunCommand", "repair")
    assert "Not mended: 1." in excel.app.dialogs[0][1]


def test_workbook_leaving_protected_view_is_mended_once_it_is_active(links):
    links.append(ELSEWHERE)
    excel = Excel()
    events = runnable(modules()["ThisWorkbook"]).replace("WithEvents ", "")
    excel.app.add_module(events.replace("Private Sub", "Public Sub"), name="Events")
    excel.settings["ProtectedViewWindows"].added.append("a window")
    excel.macro("host_WorkbookOpen ActiveWorkbook")
    assert links == [ELSEWHERE]
    excel.macro("host_WorkbookActivate ActiveWorkbook")
    assert links == [excel.macro("Result = ThisWorkbook.FullName")]


@pytest.fixture
def asked(monkeypatch):
    """Each member of a Range that a macro reads."""
    log, original = [], Range.vba_get

    def vba_get(cells, name, *args, **kwargs):
        log.append(name.lower())
        return original(cells, name, *args, **kwargs)

    monkeypatch.setattr(Range, "vba_get", vba_get)
    return log


def with_small_limits(formulas, error_search):
    """A workbook that counts as large."""
    source = runnable(modules()["Links"])
    source = source.replace("QUICK_SEARCH As Long = 50000", "QUICK_SEARCH As Long = 10")
    source = source.replace("SEARCH As Long = 1000000", f"SEARCH As Long = {error_search}")
    excel = Excel(replaced={"Links": source})
    for place, formula in formulas.items():
        excel.macro("Range(a0).Formula = a1", place, formula)
    return excel


def test_errors_are_read_a_block_at_a_time(links, asked):
    excel = with_small_limits({"A1:C300": "=NA()"}, 10**6)
    asked.clear()
    excel.macro("MendOnOpening ActiveWorkbook")
    assert asked.count("value2") == 1
    assert "formula" not in asked


@pytest.mark.parametrize(
    "errors",
    [{"A1:A300": "=NO_SUCH(1)"}, {f"A{row}": "=1/0" for row in range(1, 200, 2)}],
    ids=["another add-in's", "scattered"],
)
def test_search_among_errors_is_capped(links, asked, errors):
    excel = with_small_limits(errors, 2000)
    asked.clear()
    excel.macro("MendOnOpening ActiveWorkbook")
    assert 9 <= asked.count("value2") + asked.count("formula") <= 11


@pytest.mark.parametrize("place", ["A301", "C5"], ids=["in a block", "alone"])
def test_large_sheet_is_mended_whole_if_a_call_of_ours_shows_name(links, entered, place):
    formulas = {"A1:A300": "=NA()", "E1": "=IFERROR(LOWER_P(9,1,0.9),0)"}
    excel = with_small_limits({**formulas, place: "=NO_SUCH(1)+LOWER_P(20,2,0.9)"}, 10**6)
    entered.clear()
    excel.macro("MendOnOpening ActiveWorkbook")
    assert {address.replace("$", "") for address, *_ in entered} == {place, "E1"}
