"""One real call through xlwings' DLL and the COM server, for `xlreliab doctor`.

It is made by a process of its own, since neither the DLL nor COM can be given a time limit.
"""

import importlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from xlreliab.core.text import Text
from xlreliab.hosts.excel.library import SERVER, Library, StartError
from xlreliab.hosts.excel.runtime import Runtime, library_name
from xlreliab.hosts.faults import Finding

SECONDS_ALLOWED = 60.0
REINSTALL = Text(
    "close Excel and run `xlreliab install`", "закройте Excel и выполните `xlreliab install`"
)

_PYTHON = (sys.executable, "-E", "-P", "-X", "utf8")
_IMPORT_SERVER = f"import xlwings, {SERVER}; from xlwings import com_server"
# Windows' numbers for: access denied, a virus, a policy, a bad signature, Device Guard.
_FORBIDDEN = (5, 225, 577, 1260, 4551)


class Outcome(NamedTuple):
    """`stage` is the one that failed, or "done" with the result in `detail`."""

    stage: str
    detail: Any = ""
    windows_error: int | None = None


def try_call(runtime: Runtime) -> Finding:
    bits = 64 if sys.maxsize > 2**32 else 32
    library = str(Path(runtime.library_folder, library_name(bits)))
    status, last_line = _run("-m", __name__, library, runtime.command)
    if status is None:
        outcome = Outcome("late")
    elif status:
        outcome = Outcome("crash", last_line or f"{status & 0xFFFFFFFF:#x}")
    else:
        outcome = Outcome(*json.loads(last_line))
    if outcome.stage == "exit":  # the server has no output, so its imports are tried in the open
        outcome = Outcome("exit", _run("-c", _IMPORT_SERVER)[1] or outcome.detail)
    return judged(outcome, library, runtime.python)


def judged(outcome: Outcome, library: str, python: str) -> Finding:
    stage, detail, windows_error = outcome
    if stage == "done" and isinstance(detail, float) and abs(detail**10 - 0.1) < 1e-12:
        return Finding(
            Text(
                "Excel: a call through xlwings' DLL and COM gave the right result",
                "Excel: вызов через DLL xlwings и COM дал верный результат",
            )
        )
    if stage == "late":
        late = Text(
            f"Excel: Python did not answer through COM within {SECONDS_ALLOWED:.0f} s",
            f"Excel: Python не ответил через COM за {SECONDS_ALLOWED:.0f} с",
        )
        cure = _allow(python)
        return Finding(
            late,
            Text(
                f"try again, since an antivirus slows the first start; if it recurs, {cure.en}",
                f"повторите: антивирус замедляет первый запуск; если не поможет, {cure.ru}",
            ),
        )
    if stage == "load":
        cause = Text(f"{library} does not load", f"не загружается {library}")
        cure = _allow(library) if windows_error in _FORBIDDEN else reinstall("--no-deps xlwings")
    elif stage == "create":
        cause = Text("Windows did not start Python", "Windows не запустила Python")
        cure = _allow(python) if Path(python).is_file() else REINSTALL
    elif stage == "connect":
        cause = Text("COM did not connect to Python", "COM не соединился с Python")
        cure = Text(
            "restart Windows; if it recurs, ask your administrator to allow local COM servers",
            "перезагрузите Windows; если не поможет, попросите администратора разрешить "
            "локальные серверы COM",
        )
    elif stage in ("exit", "crash"):
        cause = Text("the server cannot start", "сервер не запускается")
        cure = reinstall("pywin32 xlwings")
    else:
        cause = Text("LOWER_P(10, 0, 0.9) gave", "LOWER_P(10; 0; 0,9) возвращает")
        cure = reinstall("numpy scipy")
    return Finding(Text(*(f"Excel: {words}: {detail}" for words in cause)), cure)


def _allow(path: str) -> Text:
    return Text(
        f"ask your administrator to allow {path} in the antivirus and the security policy",
        f"попросите администратора разрешить {path} в антивирусе и в политике безопасности",
    )


def reinstall(packages: str) -> Text:
    command = f"`pip install --force-reinstall {packages}`"
    return Text(f"run {command}, then {REINSTALL.en}", f"выполните {command}, затем {REINSTALL.ru}")


def _run(*args: str) -> tuple[int | None, str]:
    """Python's exit status, None if it was late, and its last line."""
    # A file, since the server would inherit a pipe and keep it open.
    with tempfile.TemporaryFile() as output:
        try:
            status = subprocess.call(
                [*_PYTHON, *args],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                timeout=SECONDS_ALLOWED,
            )
        except subprocess.TimeoutExpired:
            return None, ""
        output.seek(0)
        return status, output.read().decode(errors="replace").strip().rpartition("\n")[2]


def _attempt(path: str, command: str) -> Outcome:
    pythoncom, client = map(importlib.import_module, ("pythoncom", "win32com.client.dynamic"))
    try:
        library = Library(path, command)
    except OSError as error:
        return Outcome("load", error.strerror, getattr(error, "winerror", None))
    try:
        address = library.connect()
        server = client.DumbDispatch(pythoncom.ObjectFromAddress(address, pythoncom.IID_IDispatch))
        server._FlagAsMethod("CallUDF")
        return Outcome("done", server.CallUDF(SERVER, "compute", ("LOWER_P", (10.0, 0.0, 0.9))))
    except StartError as error:
        said = " ".join(str(error).partition("Command:")[0].split())
        if "exited before" in said:
            return Outcome("exit", said)
        return Outcome("connect" if "COM server" in said else "create", said)
    except pythoncom.com_error as error:
        said = (error.excepinfo and error.excepinfo[2]) or str(error.strerror)
        return Outcome("call", said.strip().partition("\n")[0])  # the DLL reverses a traceback
    finally:
        library.stop()


if __name__ == "__main__":
    print(f"\n{json.dumps(_attempt(*sys.argv[1:]))}")
