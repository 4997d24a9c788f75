import os
import shlex
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tests.hosts.excel.com import ON_WINDOWS, xlwings_server
from xlreliab.hosts.excel import starter
from xlreliab.hosts.excel.runtime import installed_runtime

PROFILE = r"C:\Users\Иван Петров"
CLSID = "{506e67c3-55b5-48c3-a035-eed5deea7d6d}"


@pytest.mark.parametrize(("oem", "ansi"), [("cp866", "cp1251"), ("cp437", "cp1252")])
def test_profile_that_the_dll_garbles_is_restored(tmp_path, oem, ansi):
    true = {"USERPROFILE": PROFILE, "APPDATA": rf"{PROFILE}\AppData\Roaming", "OS": "Windows_NT"}
    given = {name: value.encode(oem, "replace").decode(ansi) for name, value in true.items()}
    assert given != true
    assert starter.mended(given, PROFILE, tmp_path) == true


def test_conda_libraries_come_first_on_the_path(tmp_path):
    libraries = tmp_path / "Library" / "bin"
    libraries.mkdir(parents=True)
    path = starter.mended({"PATH": "system"}, PROFILE, tmp_path)["PATH"]
    assert path.split(os.pathsep) == [str(libraries), "system"]


def test_command_line_starts_the_server_in_the_mended_environment(tmp_path):
    """With the server's one line changed, since COM is Windows' alone."""
    report = "import os, sys; print(ascii([os.environ['TEMP'], sys.argv[1]])); sys.exit(3)"
    runtime = installed_runtime()
    script = tmp_path / "Иван Петров.py"
    source = Path(runtime.starter).read_text(encoding="utf-8")
    script.write_text(source.replace(starter._SERVE, report), encoding="utf-8")
    command = replace(runtime, starter=str(script), profile=PROFILE).command
    line = command.replace("$(CLSID)", CLSID)
    run = subprocess.run(
        line if ON_WINDOWS else shlex.split(line),
        env={**os.environ, "USERPROFILE": r"C:\Users\????", "TEMP": r"C:\Users\????\Temp"},
        capture_output=True,
        text=True,
    )
    assert (run.returncode, run.stdout.strip()) == (3, ascii([rf"{PROFILE}\Temp", CLSID]))


def test_server_is_given_the_class_id(monkeypatch):
    xlwings_server()  # before the server is imported, or its functions would stay undeclared
    served = []
    monkeypatch.setattr("xlreliab.hosts.excel.server.serve", served.append)
    monkeypatch.setattr("sys.argv", ["-c", CLSID])
    exec(starter._SERVE, {})
    assert served == [CLSID]


def test_server_starts_without_pandas_and_leaves_it_importable():
    script = """
import sys
from xlreliab.hosts.excel import starter

def stop_at_serve(frame, event, _):
    if event == "call" and frame.f_code.co_name == "serve" and "xlwings" in sys.modules:
        print("pandas" in sys.modules)
        import pandas
        sys.exit()

sys.setprofile(stop_at_serve)
starter.serve("")
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.returncode, run.stdout.strip()) == (0, "False"), run.stderr
