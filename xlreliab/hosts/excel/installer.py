"""Installing, removing and checking the Excel add-in."""

import io
import os
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from xlreliab.core.text import LANGUAGES, Text
from xlreliab.hosts.excel import policies, runtime
from xlreliab.hosts.excel.generated_vba import FILE_NAME
from xlreliab.hosts.excel.trial import REINSTALL, reinstall, try_call
from xlreliab.hosts.excel.xlam import build_xlam
from xlreliab.hosts.faults import Finding, HostError
from xlreliab.hosts.packages import read_parts, replace_file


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


def install(folder: Path, language: str) -> Text:
    path = folder / FILE_NAME
    try:
        replace_file(path, build_xlam(language))
    except PermissionError as error:
        raise HostError(_in_use(path), REINSTALL) from error
    # Windows keeps what the Store's Python writes under AppData in a private copy of that folder.
    if "LocalCache" in path.resolve().parts:
        path.unlink()
        raise HostError(
            Text(
                "this Python is from the Microsoft Store, and Excel cannot see the files that it "
                "writes",
                "этот Python установлен из Microsoft Store, и Excel не видит записанных им файлов",
            ),
            Text(
                "install Python from python.org, and xlreliab in that",
                "установите Python с python.org, а в нём — xlreliab",
            ),
        )
    return Text(
        f"Excel: installed {path} for {sys.executable}. Restart Excel to load it.",
        f"Excel: надстройка {path} установлена для {sys.executable}. Перезапустите Excel.",
    )


def uninstall(folder: Path) -> Text:
    path = folder / FILE_NAME
    try:
        path.unlink()
    except FileNotFoundError:
        return Text(
            "Excel: the add-in was not installed.", "Excel: надстройка не была установлена."
        )
    except PermissionError as error:
        cure = Text("close Excel and try again", "закройте Excel и повторите")
        raise HostError(_in_use(path), cure) from error
    return Text(f"Excel: removed {path}.", f"Excel: надстройка {path} удалена.")


def diagnose(folder: Path) -> Iterator[Finding]:
    yield diagnose_add_in(folder / FILE_NAME)
    found = runtime.installed_runtime()
    faults = list(_diagnose_files(found))
    yield from faults or [try_call(found)]
    yield from policies.obstacles(found.python, str(folder / FILE_NAME))


def diagnose_add_in(path: Path) -> Finding:
    def about(en: str, ru: str) -> Text:
        return Text(f"Excel: {path} {en}", f"Excel: надстройка {path} {ru}")

    if not path.is_file():
        return Finding(about("is not installed", "не установлена"), REINSTALL)
    try:
        parts = read_parts(path)
    except zipfile.BadZipFile:
        return Finding(about("is damaged", "повреждена"), REINSTALL)
    if any(parts == read_parts(io.BytesIO(build_xlam(language))) for language in LANGUAGES):
        return Finding(about("is current", "в порядке"))
    stale = about(
        "was built for another Python, or another version of xlwings or xlreliab",
        "собрана для другого Python либо другой версии xlwings или xlreliab",
    )
    return Finding(stale, REINSTALL)


def _diagnose_files(found: runtime.Runtime) -> Iterator[Finding]:
    # Excel may be of either width, whatever Python's is.
    for bits in (32, 64):
        library = Path(found.library_folder, runtime.library_name(bits))
        if not library.is_file():
            lacks = Text(f"Excel: xlwings lacks {library}", f"Excel: в xlwings нет {library}")
            yield Finding(lacks, reinstall("--no-deps xlwings"))
    paths = (found.python, found.library_folder, found.starter)
    if foreign := next((path for path in paths if not runtime.is_ansi(path)), None):
        yield Finding(
            Text(
                f"Excel: the path {foreign} has letters outside Windows' code page",
                f"Excel: в пути {foreign} есть буквы, которых нет в кодовой странице Windows",
            ),
            Text(
                "install Python in a folder with a Latin name, such as C:\\Python",
                "установите Python в папку с латинским именем, например C:\\Python",
            ),
        )


def _in_use(path: Path) -> Text:
    return Text(f"{path} is in use", f"файл {path} занят")
