"""Calc started from a terminal in which a Python environment is active."""

import subprocess
import sys
import venv

import openpyxl
import pytest
import xlsxwriter

from tests.hosts.calc.needs import needs_calc
from xlreliab import call
from xlreliab.hosts.calc import environment, installer, oxt
from xlreliab.hosts.calc.headless import throwaway_office
from xlreliab.hosts.calc.office import clean_environment

pytestmark = [
    needs_calc,
    pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Calc brings its own Python"),
]

OURS, BOUND = "=LOWER_P(20,2,0.9)", pytest.approx(call("LOWER_P", 20, 2, 0.9))


@pytest.fixture
def prefix(tmp_path):
    folder = tmp_path / "среда Ивана"
    venv.create(folder, symlinks=True)
    return folder


@pytest.fixture
def compute(tmp_path):
    def compute(office, formula, active=None):
        source, result = tmp_path / "book.xlsx", tmp_path / "out" / "book.xlsx"
        result.unlink(missing_ok=True)
        with xlsxwriter.Workbook(source) as workbook:
            workbook.add_worksheet().write_formula("A1", formula)
        variables = clean_environment()
        if active:
            variables |= {"VIRTUAL_ENV": str(active), "PATH": f"{active}/bin:{variables['PATH']}"}
        switches = ("--headless", "--convert-to", "xlsx", "--outdir", str(result.parent))
        command = office.command("soffice", *switches, str(source))
        subprocess.run(command, env=variables, capture_output=True, timeout=120, check=False)
        return result.exists() and openpyxl.load_workbook(result, data_only=True).active["A1"].value

    return compute


def test_calc_works_from_our_environment_and_survives_any_other(prefix, compute):
    with throwaway_office() as office:
        assert compute(office, "=SUM(1,2)", active=prefix) == 3
        compute(office, OURS, active=prefix)  # a distribution's Calc cannot start its Python here
        assert compute(office, OURS) == BOUND
        environment.admit_calc(office, prefix)
        assert compute(office, OURS, active=prefix) == BOUND


def test_admitting_calc_changes_nothing_for_the_environments_own_python(prefix):
    def search_path():
        return subprocess.check_output([prefix / "bin/python", "-c", "import sys; print(sys.path)"])

    before = search_path()
    with throwaway_office() as office:
        environment.admit_calc(office, prefix)
    assert search_path() == before
    environment.forget_calc(prefix)
    assert not list(prefix.rglob("*.pth"))


def test_installing_revives_a_profile_that_the_first_release_left_dead(
    prefix, compute, monkeypatch
):
    with monkeypatch.context() as first_release:
        # It had Calc run Python to register the functions.
        first_release.delitem(oxt._MEDIA_TYPES, "services.xml")
        first_release.setitem(oxt._MEDIA_TYPES, "component.py", "uno-component;type=Python")
        with throwaway_office() as office:
            first_release.undo()
            compute(office, OURS, active=prefix)
            installer.add_extension(office)
            assert compute(office, OURS) == BOUND
