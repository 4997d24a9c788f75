"""Installing, removing and checking the Excel add-in."""

import io
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from xlreliab.core.text import LANGUAGES
from xlreliab.hosts.excel import runtime
from xlreliab.hosts.excel.generated_vba import FILE_NAME
from xlreliab.hosts.excel.xlam import build_xlam
from xlreliab.hosts.faults import Finding, HostError
from xlreliab.hosts.packages import read_parts, replace_file

_REINSTALL = "close Excel and run `xlreliab install`"
_IMPORT_SERVER = "import xlwings, xlreliab.hosts.excel.server; xlwings.serve"


def startup_folder() -> Path | None:
    """XLSTART, whose add-ins Excel loads and trusts; None where there is no Excel for Windows."""
    if sys.platform == "win32":
        import winreg

        key = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
        folder = Path(os.environ["APPDATA"], "Microsoft", "Excel")
        try:
            winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key).Close()
        except OSError:
            if not folder.is_dir():
                return None
        return folder / "XLSTART"
    return None


def install(folder: Path, language: str) -> str:
    path = folder / FILE_NAME
    try:
        replace_file(path, build_xlam(language))
    except PermissionError as error:
        raise HostError(f"{path} is in use; {_REINSTALL}") from error
    # Windows keeps what the Store's Python writes under AppData in a private copy of that folder.
    if "LocalCache" in path.resolve().parts:
        path.unlink()
        raise HostError(
            "this Python is from the Microsoft Store, and Excel cannot see the files that it "
            "writes; install Python from python.org, and xlreliab in that"
        )
    return f"Excel: installed {path} for {sys.executable}. Restart Excel to load it."


def uninstall(folder: Path) -> str:
    path = folder / FILE_NAME
    try:
        path.unlink()
    except FileNotFoundError:
        return "Excel: the add-in was not installed."
    except PermissionError as error:
        raise HostError(f"{path} is in use; close Excel and try again") from error
    return f"Excel: removed {path}."


def diagnose(folder: Path) -> Iterator[Finding]:
    yield _diagnose_add_in(folder / FILE_NAME)
    found = runtime.installed_runtime()
    libraries = [Path(found.library_folder, runtime.library_name(bits)) for bits in (32, 64)]
    if missing := [str(path) for path in libraries if not path.is_file()]:
        yield Finding(
            f"Excel: xlwings lacks {' and '.join(missing)}",
            f"run `pip install --force-reinstall --no-deps xlwings`, then {_REINSTALL}",
        )
    paths = (found.python, found.library_folder, found.starter)
    if foreign := next((path for path in paths if not runtime.is_ansi(path)), None):
        yield Finding(
            f"Excel: the path {foreign} has letters outside Windows' code page",
            "install Python in a folder with a Latin name, such as C:\\Python",
        )
    trial = subprocess.run(
        [sys.executable, "-E", "-P", "-c", _IMPORT_SERVER], capture_output=True, check=False
    )
    if trial.returncode:
        cause = trial.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        yield Finding(
            f"Excel: the server cannot start: {cause}",
            "run `pip install --force-reinstall pywin32 xlwings`",
        )


def _diagnose_add_in(path: Path) -> Finding:
    if not path.is_file():
        return Finding(f"Excel: {path} is not installed", _REINSTALL)
    try:
        parts = read_parts(path)
    except zipfile.BadZipFile:
        return Finding(f"Excel: {path} is damaged", _REINSTALL)
    if any(parts == read_parts(io.BytesIO(build_xlam(language))) for language in LANGUAGES):
        return Finding(f"Excel: {path} is current")
    return Finding(
        "Excel: the add-in was built for another Python, or another version of xlwings or xlreliab",
        _REINSTALL,
    )
