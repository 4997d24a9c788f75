"""The installed wheel, as a user of Windows meets it.

These tests change the profile and the registry, so they run only in the prefix of `.ci/wine`.
"""

import contextlib
import os
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._values import VBAArray

from tests.hosts.excel.spreadsheet import runnable
from tests.hosts.excel.variants import Dispatch
from xlreliab.hosts import resources
from xlreliab.hosts.excel import policies, trial
from xlreliab.hosts.excel.library import SERVER, Library
from xlreliab.hosts.excel.runtime import installed_runtime, library_name

pytestmark = pytest.mark.skipif("XLRELIAB_WINE" not in os.environ, reason="run by .ci/wine")

ZERO_FAILURES = pytest.approx(0.1 ** (1 / 10))


def xlreliab(*args):
    """The exit status and the output, which is redirected as `> file` would."""
    program = Path(sys.prefix, "Scripts", "xlreliab.exe")
    done = subprocess.run([program, *args], capture_output=True, timeout=200)
    output = done.stdout + done.stderr
    try:
        return done.returncode, output.decode("utf-8-sig")
    except UnicodeError:
        return done.returncode, output.decode("mbcs")


@pytest.fixture(scope="module")
def add_in():
    path = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "xlreliab.xlam")
    status, said = xlreliab("install")
    assert (status, str(path) in said, "Перезапустите Excel" in said) == (0, True, True), said
    yield path
    status, said = xlreliab("uninstall", "--language", "en")
    assert (status, path.exists()) == (0, False), said


@pytest.fixture(scope="module")
def library(add_in):
    """The DLL and the command line that the installed add-in's own VBA names."""
    with contextlib.closing(VBA_Parser("xlreliab.xlam", data=add_in.read_bytes())) as parser:
        modules = {name: source for _, _, name, source in parser.extract_macros()}
    excel = ExcelApplication()
    for name in ("Bridge", "Installation"):
        excel.add_module(runnable(modules[f"{name}.bas"]), name=name)
    assert library_name(64) in modules["xlwings.bas"]
    started = Library(
        f"{excel.run('LibraryFolder')}\\{library_name(64)}", excel.run("PythonCommand")
    )
    yield started
    started.stop()


def lower_p(library):
    args = VBAArray([(0, 1)], items=["LOWER_P", VBAArray([(0, 2)], items=[10.0, 0.0, 0.9])])
    return Dispatch(library.connect()).call("CallUDF", SERVER, "compute", args)


def in_server(library, expression):
    server = Dispatch(library.connect())
    return server.call("Var", server.call("Eval", expression))


def test_this_is_a_virtual_environment_in_a_russian_profile():
    assert sys.prefix != sys.base_prefix
    assert "Иван Петров" in sys.prefix


def test_eval_reads_a_russian_file_and_loses_no_letter(tmp_path):
    data = tmp_path / "журнал испытаний.csv"
    data.write_text("испытано;отказы\n30;1\n16;0\n25;1\n18;0\n24;0\n", "cp1251")
    status, said = xlreliab("eval", "=LOWER_P_SERIES(A:A,B:B,0.8)", "--data", data)
    assert (status, said[:7]) == (0, "0.81273"), said
    status, said = xlreliab("eval", '=RELIAB_EXPLAIN("CHI2_BOUND:ru",11,3308,0.9)')
    assert (status, "χ²" in said, "отказ" in said) == (0, True, True), said


def test_check_passes_a_template(tmp_path):
    book = shutil.copy(resources.template_path("scheme-01", "ru"), tmp_path / "протокол.xlsx")
    status, said = xlreliab("check", book)
    assert status == 0, said


def test_doctor_makes_a_real_call(add_in):
    status, said = xlreliab("doctor", "--language", "en")
    assert status == 0, said
    assert "DLL and COM gave the right result" in said


def test_server_has_the_true_profile_and_no_pandas(library):
    assert lower_p(library) == ZERO_FAILURES
    for name in ("USERPROFILE", "APPDATA", "TEMP"):
        assert in_server(library, f"os.environ[{name!r}]") == os.environ[name]
    assert in_server(library, "'pandas' in sys.modules") is False
    assert in_server(library, "sys.modules['xlreliab'].__file__").startswith(sys.prefix)


def test_doctor_reads_defenders_rule_from_the_registry():
    import winreg

    key = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
    rule = policies.CHILD_PROCESSES.lower()
    with winreg.CreateKey(winreg.HKEY_LOCAL_MACHINE, key) as rules:
        winreg.SetValueEx(rules, rule, 0, winreg.REG_SZ, "1")
        try:
            [finding] = policies.obstacles(sys.executable, "xlreliab.xlam")
        finally:
            winreg.DeleteValue(rules, rule)
    assert f"exclude {sys.executable}" in finding.cure.en


def test_doctor_names_a_damaged_library(tmp_path):
    (tmp_path / library_name(64)).write_text("not a program")
    said = trial.try_call(replace(installed_runtime(), library_folder=str(tmp_path))).say("en")
    assert "does not load" in said
    assert "--no-deps xlwings" in said


def test_doctor_names_a_python_that_has_moved():
    said = trial.try_call(replace(installed_runtime(), python=r"C:\gone\pythonw.exe")).say("en")
    assert "did not start Python" in said
    assert "xlreliab install" in said


def with_starter(folder, source):
    (folder / "starter.py").write_text(source, encoding="utf-8")
    return replace(installed_runtime(), starter=str(folder / "starter.py"))


def test_server_starts_by_a_second_python_as_outside_a_virtual_environment(tmp_path):
    source = Path(installed_runtime().starter).read_text(encoding="utf-8")
    outside = with_starter(tmp_path, f"import site; site.ENABLE_USER_SITE = True\n{source}")
    assert trial.try_call(outside).cure is None


def test_doctor_names_a_server_that_ends_at_once(tmp_path):
    said = trial.try_call(with_starter(tmp_path, "raise SystemExit(1)")).say("en")
    assert "the server cannot start" in said


def test_doctor_names_the_fault_inside_a_call(tmp_path):
    broken = """
import sys
sys.modules["scipy"] = None
from xlreliab.hosts.excel.starter import serve
serve(sys.argv[2])
"""
    said = trial.try_call(with_starter(tmp_path, broken)).say("en")
    assert "ModuleNotFoundError" in said
    assert "numpy scipy" in said


def test_doctor_ends_a_server_that_hangs(tmp_path, monkeypatch):
    monkeypatch.setattr(trial, "SECONDS_ALLOWED", 10)
    held = tmp_path / "held"
    hanging = with_starter(tmp_path, f"import time\nf = open({str(held)!r}, 'w')\ntime.sleep(600)")
    assert "did not answer" in trial.try_call(hanging).say("en")
    for _ in range(100):  # Windows cannot delete a file that a live process holds
        with contextlib.suppress(PermissionError):
            return held.unlink()
        time.sleep(0.1)
    pytest.fail("the server outlived the trial")


def test_next_call_starts_another_server_after_one_has_ended(library):
    first = in_server(library, "os.getpid()")
    with pytest.raises(VBARuntimeError):
        in_server(library, "os._exit(1)")
    library.stop()  # as ForgetIfEnded does
    for verb in ("stop", "start"):  # Wine, unlike Windows, would keep the ended server's class
        subprocess.run(["net", verb, "rpcss"], stdout=subprocess.DEVNULL, check=True)
    assert lower_p(library) == ZERO_FAILURES
    assert in_server(library, "os.getpid()") != first
