"""The README's way in. `.ci/run` runs its lines for real; here is what they may meet."""

import re
import subprocess
import sys
import venv

import pytest

from tests.support import ROOT
from xlreliab import prepare
from xlreliab.cli import main

WINDOWS_LINES = [
    line
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
    for block in re.findall(r"(?ms)^```bat\n(.*?)^```", page.read_text(encoding="utf-8"))
    for line in block.splitlines()
]


def test_windows_lines_mean_the_same_in_cmd_and_powershell_5():
    """Only plain words, and double quotes with no quote or variable inside them."""
    word, quoted = r"[\w.\\-]+", r'"[^"$`%!\\]+"'
    program = r"py|\.\\\.venv\\Scripts\\(python|xlreliab)"  # never a script that a policy forbids
    assert len(WINDOWS_LINES) >= 6
    for line in WINDOWS_LINES:
        assert re.fullmatch(rf"({program})( ({word}|{quoted}))*", line), line


def test_old_python_is_told_what_to_get(tmp_path, monkeypatch):
    monkeypatch.setattr(prepare, "OLDEST", (99, 0))
    with pytest.raises(prepare.Failure, match=r"python\.org"):
        prepare.prepare(tmp_path, [])
    assert not list(tmp_path.iterdir())


def test_folder_that_is_no_environment_is_left_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("a day's work")
    with pytest.raises(prepare.Failure, match="Rename it"):
        prepare.environment_with_pip(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


@pytest.mark.parametrize("runs", [True, False])
def test_environment_is_made_anew_only_if_its_python_is_gone(tmp_path, monkeypatch, runs):
    venv.create(tmp_path, symlinks=sys.platform != "win32")
    (tmp_path / "package").touch()
    if not runs:
        for python in tmp_path.glob("*/python*"):
            if python.is_file():
                python.unlink()
    monkeypatch.setattr(prepare.importlib.util, "find_spec", lambda _: None)
    monkeypatch.setattr(prepare, "_take_debians_pip", lambda _: True)
    python = prepare.environment_with_pip(tmp_path)
    assert subprocess.run([python, "-c", ""], check=False).returncode == 0
    assert (tmp_path / "package").exists() == runs


def test_python_without_pip_or_apt_is_told_the_package(tmp_path, monkeypatch):
    monkeypatch.setattr(prepare.importlib.util, "find_spec", lambda _: None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(prepare.Failure, match="apt install python3-venv"):
        prepare.environment_with_pip(tmp_path / ".venv")


def test_advice_names_the_command_as_the_readme_does(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", [".venv/bin/xlreliab"])
    main(["new", "absent"])
    assert "`.venv/bin/xlreliab new` lists them" in capsys.readouterr().err.replace("\\", "/")
