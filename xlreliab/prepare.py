"""`python3 xlreliab/prepare.py [EXTRA ...]` installs the project in its own folder's .venv.

It needs nothing but Python, and leaves that Python as it is. With extras, such as `test`, the
installation is editable. It runs before any installing, so it imports only the standard library,
and an old Python must be able to read it.
"""

import importlib.util
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

OLDEST = (3, 11)
PROJECT = Path(__file__).resolve().parent.parent


class Failure(Exception):
    """Its arguments are the cause and the cure, in English and in Russian."""


def prepare(project: Path, extras: "list[str]") -> None:
    if sys.version_info < OLDEST:
        raise Failure(
            "xlreliab needs Python 3.11 or later: https://www.python.org/downloads/",
            "Для xlreliab нужен Python 3.11 или новее: https://www.python.org/downloads/",
        )
    python = environment_with_pip(project / ".venv")
    print("Installing takes a few minutes. / Установка займёт несколько минут.", file=sys.stderr)
    wanted = ["--editable", f".[{','.join(extras)}]"] if extras else ["."]
    install = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*install, "--no-warn-script-location", *wanted], cwd=project):
        raise Failure(
            "Installing failed, as pip says above. It needs the internet.",
            "Установка не удалась, причина указана выше. Для неё нужен доступ в интернет.",
        )


def environment_with_pip(folder: Path) -> str:
    """The Python of the environment in `folder`, which is made anew only if it does not work."""
    python = str(folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    if _succeeds(python, "-c", "import pip"):
        return python
    if folder.exists() and any(folder.iterdir()) and not (folder / "pyvenv.cfg").is_file():
        raise Failure(
            f"{folder} is not a Python environment. Rename it, and try again.",
            f"{folder} — не среда Python. Переименуйте эту папку и повторите.",
        )
    # One that runs may hold the user's packages, and lacks only pip.
    if not _succeeds(python, "-c", ""):
        venv.create(folder, clear=True, symlinks=os.name != "nt")
    has_own_pip = importlib.util.find_spec("ensurepip") and _succeeds(python, "-m", "ensurepip")
    if not has_own_pip and not _take_debians_pip(python):
        raise Failure(
            "This Python has no pip. On Debian or Ubuntu, run `sudo apt update`, then "
            "`sudo apt install python3-venv`, and try again.",
            "В этом Python нет pip. В Debian или Ubuntu выполните `sudo apt update`, затем "
            "`sudo apt install python3-venv` и повторите.",
        )
    return python


def _take_debians_pip(python: str) -> bool:
    """Debian ships it apart from Python. Any user may download and unpack a package."""
    with tempfile.TemporaryDirectory() as folder:
        if _succeeds("apt-get", "download", "python3-pip-whl", cwd=folder):
            for package in Path(folder).glob("*.deb"):
                _succeeds("dpkg-deb", "--extract", str(package), folder)
        return any(
            _succeeds(python, str(wheel / "pip"), "install", "--no-index", str(wheel))
            for wheel in Path(folder).rglob("pip-*.whl")
        )


def _succeeds(*command: str, cwd: "str | None" = None) -> bool:
    try:
        return subprocess.run(command, cwd=cwd, capture_output=True, check=False).returncode == 0
    except OSError:
        return False


if __name__ == "__main__":
    try:
        prepare(PROJECT, sys.argv[1:])
    except Failure as failure:
        sys.exit("\n".join(failure.args))
