"""Lets Calc start from a terminal in which our Python environment is active.

A Linux distribution's LibreOffice embeds the system's Python, which adopts the environment of the
first python3 on PATH, and finds no `uno` there. So we leave a .pth file in our environment. It
gives that Python its own library back, and does nothing in any other process.
"""

import json
import subprocess
from pathlib import Path

from xlreliab.hosts.calc.office import Office, clean_environment
from xlreliab.hosts.packages import replace_file

_FILE_NAME = "xlreliab-calc.pth"
_SYSTEM_PYTHON = Path("/usr/bin/python3")
_DESCRIBE = (
    "import json, site, sys, uno; "
    "print(json.dumps([sys.version_info[:2], sys.path, site.getsitepackages(sys.argv[1:])]))"
)


def admit_calc(office: Office, prefix: Path) -> None:
    is_venv, is_conda = (prefix / "pyvenv.cfg").is_file(), (prefix / "conda-meta").is_dir()
    has_own_python = any(office.folder.glob("python-core-*"))
    if not (is_venv or is_conda) or has_own_python or not _SYSTEM_PYTHON.is_file():
        return
    command = [str(_SYSTEM_PYTHON), "-I", "-c", _DESCRIBE, str(prefix)]
    described = subprocess.run(command, capture_output=True, env=clean_environment(), check=False)
    if described.returncode:
        return
    (major, minor), library, site_folders = json.loads(described.stdout)
    # It looks under its own version's name, whatever the environment's version is.
    folder = prefix / f"lib/python{major}.{minor}/site-packages" if is_venv else site_folders[-1]
    line = f"import sys; sys.path[:0] = {library!a} if 'pyuno' in sys.builtin_module_names else []"
    replace_file(Path(folder, _FILE_NAME), f"{line}\n".encode())


def forget_calc(prefix: Path) -> None:
    for path in prefix.glob(f"lib*/python3*/*-packages/{_FILE_NAME}"):
        path.unlink(missing_ok=True)
