from pathlib import Path

import pytest

from xlreliab.hosts.excel import installer, runtime, xlam
from xlreliab.hosts.faults import HostError


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "Иван Петров" / "XLSTART"


def add_in_faults(folder):
    finding = installer.diagnose_add_in(folder / "xlreliab.xlam")
    return [finding.say("en")] if finding.cure else []


def test_install_is_safe_to_repeat_and_uninstall_removes_only_ours(folder):
    assert "not installed" in add_in_faults(folder)[0]
    installer.install(folder, "en")
    (folder / "PERSONAL.XLSB").write_text("the user's")
    installer.install(folder, "ru")
    assert add_in_faults(folder) == []
    assert "removed" in installer.uninstall(folder).en
    assert "was not installed" in installer.uninstall(folder).en
    assert [path.name for path in folder.iterdir()] == ["PERSONAL.XLSB"]


def test_store_python_whose_files_excel_cannot_see_is_refused(folder, tmp_path, monkeypatch):
    private = tmp_path / "Packages" / "PythonSoftwareFoundation" / "LocalCache" / "Roaming"
    resolve = Path.resolve  # Windows shows the private copy only when a path is resolved
    monkeypatch.setattr(
        Path,
        "resolve",
        lambda path: private / path.name if folder in path.parents else resolve(path),
    )
    with pytest.raises(HostError, match=r"Microsoft Store.*; install Python from python\.org"):
        installer.install(folder, "en")
    assert list(folder.iterdir()) == []


def test_doctor_sees_a_moved_python(folder, monkeypatch):
    installer.install(folder, "en")
    monkeypatch.setattr(xlam, "installed_runtime", lambda: runtime.Runtime(*["moved"] * 4))
    [fault] = add_in_faults(folder)
    assert "another Python" in fault
    assert "xlreliab install" in fault


def test_doctor_sees_an_upgraded_xlwings(folder, monkeypatch):
    installer.install(folder, "en")
    upgraded = runtime.stock_vba().replace("xlwings64-0.", "xlwings64-9.")
    monkeypatch.setattr(runtime, "stock_vba", lambda: upgraded)
    assert "another version of xlwings" in add_in_faults(folder)[0]


def test_add_in_that_excel_holds_open_is_left_whole(folder, monkeypatch):
    installer.install(folder, "en")
    before = (folder / "xlreliab.xlam").read_bytes()

    def locked(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(HostError, match="close Excel"):
        installer.install(folder, "ru")
    assert [path.read_bytes() for path in folder.iterdir()] == [before]
