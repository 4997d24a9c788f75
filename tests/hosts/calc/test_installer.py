import io
import sys
import zipfile
from pathlib import Path
from unittest import mock

import pytest

from tests.hosts.calc.linked import write_linked_workbook
from tests.hosts.calc.live import live_calc
from tests.hosts.calc.needs import needs_calc
from xlreliab.cli import main
from xlreliab.hosts import installation
from xlreliab.hosts.calc import installer, oxt
from xlreliab.hosts.calc.office import Office, find_office

pytestmark = needs_calc


@pytest.fixture
def office(tmp_path, monkeypatch):
    office = Office(find_office().folder, tmp_path / "Профиль Ивана")
    monkeypatch.setattr(installation, "find_office", lambda: office)
    monkeypatch.setattr(installation.excel, "startup_folder", lambda: None)
    monkeypatch.setattr(installer, "environment", mock.Mock())  # the tests' own stays as it is
    return office


def test_life_of_an_installation(office, tmp_path, capsys):
    def run(command):
        return main([command, "--language", "en"]), capsys.readouterr().out

    code, said = run("doctor")
    assert code == 1
    assert "not installed\n      Cure: close LibreOffice and run `xlreliab install`." in said

    installer.add_extension(office, str(tmp_path / "moved" / "python"))
    code, said = run("doctor")
    assert code == 1
    assert "FAULT Calc: Python cannot start" in said

    code, said = run("install")
    assert code == 0
    assert f"installed xlreliab.oxt for {sys.executable}" in said
    code, said = run("doctor")
    assert code == 0, said
    assert "the extension is current" in said

    installer.environment.admit_calc.assert_called_once_with(office, Path(sys.prefix))

    assert "removed the extension" in run("uninstall")[1]
    assert "was not installed" in run("uninstall")[1]


@pytest.mark.skipif(sys.platform == "win32", reason="its environments have one python.exe")
def test_doctor_knows_its_python_under_another_name_and_speaks_russian(office, tmp_path, capsys):
    def run(command):
        main([command, "--language", "ru"])
        return capsys.readouterr().out

    assert "ОШИБКА Calc: расширение не установлено\n       Что делать: закройте" in run("doctor")
    ours = Path(sys.executable)
    installer.add_extension(
        office, str(ours.with_name("python3" if ours.name == "python" else "python"))
    )
    assert "расширение не требует обновления" in run("doctor")

    other = tmp_path / "python"
    other.write_text(f'#!/bin/sh\nexec "{ours}" "$@"\n')
    other.chmod(0o755)
    installer.add_extension(office, str(other))
    assert "ОШИБКА Calc: расширение запускает другой Python" in run("doctor")
    assert "расширение удалено" in run("uninstall")


@pytest.mark.parametrize(
    ("output", "cure"),
    [
        ("Connector : couldn't connect to pipe", "run `xlreliab build DIR`"),
        ("ERROR: delete the lock file; it is old", "close every LibreOffice window"),
    ],
)
def test_failure_of_unopkg_names_its_cure(office, monkeypatch, capsys, output, cure):
    monkeypatch.setattr(Office, "unopkg", lambda *_: (1, output))
    assert main(["install", "--language", "en"]) == 1
    assert f"{output}\n      Cure: {cure}" in capsys.readouterr().out


def test_windows_office_is_found_where_the_registry_says(tmp_path, monkeypatch):
    (tmp_path / "unopkg.com").touch()
    registry = mock.MagicMock()
    registry.QueryValueEx.side_effect = [OSError, (str(tmp_path), 1), OSError, OSError]
    monkeypatch.setitem(sys.modules, "winreg", registry)
    monkeypatch.setattr("shutil.which", lambda _: None)
    monkeypatch.setattr("xlreliab.hosts.calc.office.sys", mock.Mock(platform="win32"))
    assert find_office().command("unopkg") == [str(tmp_path / "unopkg.com")]


def test_old_calc_is_refused_with_a_cure(office, monkeypatch, capsys):
    monkeypatch.setattr(Office, "version", lambda _: (7, 4))
    assert main(["install", "--language", "en"]) == 1
    assert "7.4 is too old\n      Cure: install LibreOffice Calc 25.2" in capsys.readouterr().out


def test_repair_counts_the_arrays_that_protection_kept_unmended(tmp_path):
    """A second copy of the extension's package lets the test read its messages."""
    zipfile.ZipFile(io.BytesIO(oxt.build_oxt())).extractall(tmp_path)
    with live_calc("en") as run:
        said = run(
            """
            import sys
            sys.path.insert(0, folder)
            from xlreliab_calc.menu import Menu
            document, menu, result = load(path), Menu(context), []
            document.CurrentController.Frame.activate()
            menu.message = result.append
            for change in (document.Sheets[0].protect, document.Sheets[0].unprotect):
                change("")
                menu.trigger("repair")
            document.close(True)
            """,
            path=str(write_linked_workbook(tmp_path / "linked.xlsx")),
            folder=str(tmp_path / "pythonpath"),
        )
    assert "mended: 4. Not mended: 2." in said[0]
    assert said[1] == "Links and formulas mended: 2."
