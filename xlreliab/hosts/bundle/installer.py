"""What the bundle's .cmd files run: `installer.py install`, `doctor` or `uninstall`.

It stands beside the wheels, and runs in whichever Python was found first. So it imports only the
standard library, and an old Python must be able to read it.
"""

from __future__ import annotations

import contextlib
import io
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

FILES = Path(__file__).resolve().parent

_LISTING = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\xlreliab"
_DESCRIBE = (
    "import sys, sysconfig as s; print('%d.%d' % sys.version_info[:2], s.get_platform(), "
    "s.get_config_var('Py_GIL_DISABLED') or 0, 'WindowsApps' in sys.base_prefix)"
)


class Failure(Exception):
    """Its arguments are the cause and the cure, in English and in Russian."""


def install(home: Path) -> None:
    bundle = json.loads((FILES / "bundle.json").read_text(encoding="utf-8"))
    base = suitable_python(bundle["pythons"])
    _say(f"Installing in {home}. Please wait.", f"Идёт установка в {home}. Подождите.")
    with replacing(home):
        pip = max(FILES.glob("pip-*.whl")) / "pip"
        wheel = next(FILES.glob(f"xlreliab-{bundle['version']}-*.whl"))
        offline = ("--isolated", "install", "--quiet", "--no-index", "--find-links", FILES.as_uri())
        briefly = ("--no-compile", "--no-warn-script-location", "--disable-pip-version-check")
        if _run(base, "-m", "venv", "--without-pip", home) or _run(
            _python_in(home), pip, *offline, *briefly, wheel
        ):
            raise Failure(
                "Installing failed, for the reason above. Nothing was changed.",
                "Установка не удалась, причина указана выше. Ничего не изменено.",
            )
        shutil.copyfile(FILES / "installer.py", home / "installer.py")
    _list_among_apps(home, base, bundle["version"])
    if _run(_python_in(home), "-m", "xlreliab", "install"):
        raise Failure(
            "Mend the fault above, and double-click install.cmd again.",
            "Устраните указанную выше ошибку и снова запустите install.cmd.",
        )
    _say(
        "Done. In Excel or Calc choose Reliability, Templates, and open the self-test.",
        "Готово. В Excel или Calc выберите «Надёжность», «Шаблоны» и откройте самопроверку.",
    )


def doctor(home: Path) -> None:
    if _run(_working_python(home), "-m", "xlreliab", "doctor"):
        raise Failure(
            "Where a cure names `xlreliab install` or `pip`, double-click install.cmd instead.",
            "Вместо команд `xlreliab install` и `pip` запустите install.cmd.",
        )


def uninstall(home: Path) -> None:
    if home.exists():
        if _run(_working_python(home), "-m", "xlreliab", "uninstall"):
            raise Failure(
                "Mend the fault above, and try again.",
                "Устраните указанную выше ошибку и повторите.",
            )
        os.chdir(home.parent)  # Windows does not remove the current folder
        shutil.rmtree(_set_aside(home), ignore_errors=True)
    if sys.platform == "win32":
        import winreg

        with contextlib.suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _LISTING)
    _say("xlreliab is removed.", "Программа xlreliab удалена.")


def suitable_python(versions: list[str]) -> str:
    """The newest for which there are wheels. Excel cannot see the files of the Store's."""
    found = {_description(python): python for python in _pythons()}
    for version in reversed(versions):
        python = found.get(f"{version} win-amd64 0 False")
        if python:
            return python
    listed, where = ", ".join(versions), "https://www.python.org/downloads/windows/"
    raise Failure(
        f"xlreliab needs 64-bit Python {listed}, and not the Microsoft Store's. "
        f"Take the Windows installer (64-bit) from {where}, and try again.",
        f"Нужен 64-разрядный Python {listed}, причём не из Microsoft Store. "
        f"Возьмите Windows installer (64-bit) на {where} и повторите.",
    )


@contextlib.contextmanager
def replacing(home: Path) -> Iterator[None]:
    """An earlier installation comes back if the new one fails."""
    earlier = _set_aside(home) if home.exists() else None
    try:
        yield
    except BaseException:
        shutil.rmtree(home, ignore_errors=True)
        if earlier:
            earlier.rename(home)
        raise
    if earlier:
        shutil.rmtree(earlier, ignore_errors=True)


def _set_aside(home: Path) -> Path:
    """All at once or not at all: Windows refuses while a program uses a file in the folder."""
    if any(home.iterdir()) and not (home / "pyvenv.cfg").is_file():
        raise Failure(
            f"{home} holds files that are not xlreliab's. Move them, and try again.",
            f"В папке {home} лежат посторонние файлы. Перенесите их и повторите.",
        )
    aside = home.with_name(f"{home.name}-old-{os.getpid()}")
    try:
        home.rename(aside)
    except OSError:
        raise Failure(
            "xlreliab is in use. Close Excel and LibreOffice, and try again.",
            "Программа xlreliab сейчас работает. Закройте Excel и LibreOffice и повторите.",
        ) from None
    return aside


def _pythons() -> set[str]:
    found = {getattr(sys, "_base_executable", sys.executable)}
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
            with contextlib.suppress(OSError):
                core = winreg.OpenKey(hive, r"Software\Python\PythonCore", 0, access)
                for index in range(winreg.QueryInfoKey(core)[0]):
                    with contextlib.suppress(OSError):
                        folder = winreg.QueryValue(
                            core, winreg.EnumKey(core, index) + r"\InstallPath"
                        )
                        found.add(str(Path(folder, "python.exe")))
    return found


def _description(python: str | Path) -> str:
    """Blank if it does not run."""
    try:
        done = subprocess.run(
            [str(python), "-I", "-c", _DESCRIBE], capture_output=True, check=False
        )
    except OSError:
        return ""
    return done.stdout.decode(errors="replace").strip() if done.returncode == 0 else ""


def _python_in(home: Path) -> Path:
    return home / "Scripts" / "python.exe"


def _working_python(home: Path) -> Path:
    if not _description(_python_in(home)):
        raise Failure(
            "xlreliab is not installed, or its Python was removed. Run install.cmd first.",
            "Программа xlreliab не установлена, или её Python удалён. Запустите install.cmd.",
        )
    return _python_in(home)


def _list_among_apps(home: Path, base: str, version: str) -> None:
    if sys.platform == "win32":
        import winreg

        values = {
            "DisplayName": "xlreliab",
            "DisplayVersion": version,
            "InstallLocation": str(home),
            "UninstallString": f'"{base}" -I "{home / "installer.py"}" uninstall',
        }
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _LISTING) as key:
            for name, value in values.items():
                winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)


def _run(python: str | Path, *args: str | Path) -> int:
    return subprocess.call([str(python), "-I", *map(str, args)])


def _say(*texts: str) -> None:
    print(*texts, sep="\n", flush=True)


def main(action: str) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    home = Path(os.environ["LOCALAPPDATA"], "Programs", "xlreliab")
    try:
        {"install": install, "doctor": doctor, "uninstall": uninstall}[action](home)
    except Failure as failure:
        _say(*failure.args)
    except OSError as error:
        _say(str(error))
    else:
        return 0
    return 1


if __name__ == "__main__":
    code = main(sys.argv[1])
    if sys.stdin.isatty():  # a window opened by a double-click would close unread
        with contextlib.suppress(EOFError):
            input("\nPress Enter. / Нажмите Enter. ")
    sys.exit(code)
