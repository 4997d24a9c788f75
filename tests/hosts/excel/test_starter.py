import ast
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


@pytest.mark.parametrize("user_packages", [True, False])
def test_command_line_starts_the_server_in_the_mended_environment(tmp_path, user_packages):
    """With the server changed for one line, since COM is Windows' alone.

    A second Python is started only if the first has looked in a garbled place for packages.
    """
    report = "import os, sys; print(ascii([os.environ['TEMP'], sys.argv])); sys.exit(3)"
    runtime = installed_runtime()
    script = tmp_path / "Иван Петров.py"
    source = Path(runtime.starter).read_text(encoding="utf-8").replace(starter._SERVE, report)
    source = source.replace("    serve(clsid)\n", "    exec(_SERVE)\n")
    script.write_text(f"import site; site.ENABLE_USER_SITE = {user_packages}\n{source}", "utf-8")
    command = replace(runtime, starter=str(script), profile=PROFILE).command
    line = command.replace("$(CLSID)", CLSID)
    run = subprocess.run(
        line if ON_WINDOWS else shlex.split(line),
        env={**os.environ, "USERPROFILE": r"C:\Users\????", "TEMP": r"C:\Users\????\Temp"},
        capture_output=True,
        text=True,
    )
    folder, [program, *_, clsid] = ast.literal_eval(run.stdout)
    assert (run.returncode, folder, clsid) == (3, rf"{PROFILE}\Temp", CLSID)
    assert (program == "-c") == (user_packages or Path(sys.prefix, "conda-meta").is_dir())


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
