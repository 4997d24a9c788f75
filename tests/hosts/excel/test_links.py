"""Mending a workbook as it opens."""

import pytest
from pyopenvba.apps.excel._model import Range, Workbook
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import EMPTY, VBAArray

from tests.hosts.excel.spreadsheet import Excel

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
