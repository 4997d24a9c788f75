"""The bundle for Windows, from small wheels of our own. `.ci/wine-bundle` installs the real one."""

import json
import zipfile

import pytest

from xlreliab.cli import main
from xlreliab.hosts.bundle import installer

WHEELS = {
    "xlreliab-9.9-py3-none-any": [
        "fast",
        "absent; sys_platform == 'darwin'",
        "absent; extra == 'test'",
    ],
    "pip-1-py3-none-any": [],
    "fast-1-cp311-cp311-win_amd64": ["com; sys_platform == 'win32'"],
    "fast-2-cp313-cp313-win_amd64": ["com; sys_platform == 'win32'"],
    "com-1-py3-none-win_amd64": ["late; python_version == '3.13' and os_name == 'nt'"],
    "late-1-py3-none-any": [],
}
FOR_LINUX = "fast-3-cp313-cp313-manylinux2014_x86_64"


@pytest.fixture
def bundle(tmp_path, monkeypatch):
    for name, needs in {**WHEELS, FOR_LINUX: []}.items():
        project, version, tag = name.split("-", 2)
        with zipfile.ZipFile(tmp_path / f"{name}.whl", "w") as wheel:
            lines = ["Metadata-Version: 2.1", f"Name: {project}", f"Version: {version}"]
            lines += [f"Requires-Dist: {need}" for need in needs]
            wheel.writestr(f"{project}-{version}.dist-info/METADATA", "\n".join(lines))
            wheel.writestr(
                f"{project}-{version}.dist-info/WHEEL", f"Wheel-Version: 1.0\nTag: {tag}"
            )
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    monkeypatch.chdir(tmp_path)
    return lambda *args: main(
        ["bundle", "b.zip", "--source", "xlreliab-9.9-py3-none-any.whl", *args]
    )


def test_bundle_holds_what_windows_needs_under_each_python(bundle):
    assert bundle("--python", "3.13", "--python", "3.11") == 0
    with zipfile.ZipFile("b.zip") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert {name for name in parts if ".whl" in name} == {f"files/{name}.whl" for name in WHEELS}
    assert json.loads(parts["files/bundle.json"]) == {"version": "9.9", "pythons": ["3.11", "3.13"]}
    for action in ("install", "doctor", "uninstall"):
        script = parts[f"{action}.cmd"]
        assert f'%" {action}\r\n'.encode() in script
        assert script.count(b"\n") == script.count(b"\r\n")  # or cmd may miss a label
        assert script.partition(b"chcp 866")[0].isascii()
    assert parts["README.txt"].decode("utf-8-sig").count("3.11, 3.13") == 2


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (("--python", "3.9"), "does not run on Python 3.9"),
        (("--python", "3.12"), "No matching distribution found for fast"),
        (("--source", "."), "is not xlreliab's folder"),
    ],
)
def test_bundle_that_would_not_install_is_not_written(bundle, tmp_path, capsys, args, cause):
    assert bundle(*args) == 1
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "b.zip").exists()


def test_installer_takes_the_newest_python_that_it_has_wheels_for(monkeypatch):
    pythons = {
        "too new": "3.15 win-amd64 0 False",
        "32-bit": "3.14 win32 0 False",
        "for ARM": "3.14 win-arm64 0 False",
        "free-threaded": "3.14 win-amd64 1 False",
        "the Store's": "3.14 win-amd64 0 True",
        "removed": "",
        "newer": "3.12 win-amd64 0 False",
        "older": "3.11 win-amd64 0 False",
    }
    monkeypatch.setattr(installer, "_pythons", lambda: pythons)
    monkeypatch.setattr(installer, "_description", pythons.get)
    assert installer.suitable_python(["3.11", "3.12", "3.14"]) == "newer"
    with pytest.raises(installer.Failure, match=r"64-bit Python 3\.14.*python\.org"):
        installer.suitable_python(["3.14"])


def test_failed_install_leaves_the_earlier_one_whole(tmp_path):
    home = tmp_path / "xlreliab"
    home.mkdir()
    (home / "pyvenv.cfg").write_text("earlier")
    with pytest.raises(KeyboardInterrupt), installer.replacing(home):
        home.mkdir()
        (home / "half").touch()
        raise KeyboardInterrupt
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["pyvenv.cfg", "xlreliab"]


def test_installer_keeps_off_a_folder_of_the_users(tmp_path):
    (tmp_path / "report.xlsx").touch()
    with pytest.raises(installer.Failure, match="not xlreliab's"), installer.replacing(tmp_path):
        pytest.fail("it went on")
    assert (tmp_path / "report.xlsx").exists()
