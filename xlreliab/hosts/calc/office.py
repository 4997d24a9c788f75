"""Finding LibreOffice and running its programs."""

import contextlib
import locale
import os
import re
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from xlreliab.core.text import Text
from xlreliab.hosts.faults import HostError

OLDEST = (25, 2)  # older versions do not open plain add-in names from .xlsx
GET_CALC = Text(
    "install LibreOffice Calc 25.2 or later, with its Python scripting (python3-uno)",
    "установите LibreOffice Calc 25.2 или новее с поддержкой Python (python3-uno)",
)


@dataclass(frozen=True)
class Office:
    """An installed LibreOffice, with the user's own profile or with the one in `profile`."""

    folder: Path
    profile: Path | None = None

    def command(self, program: str, *args: str) -> list[str]:
        # On Windows only the .com programs wait and write to the console.
        path = self.folder / (f"{program}.com" if sys.platform == "win32" else program)
        return [str(path), *args, *self._profile_switches()]

    def run(self, program: str, *args: str, seconds: float = 120) -> tuple[int, str]:
        """The exit code and all that the program wrote."""
        with subprocess.Popen(
            self.command(program, *args),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=clean_environment(),
            start_new_session=True,
        ) as process:
            try:
                output = process.communicate(timeout=seconds)[0]
            except subprocess.TimeoutExpired:
                late = Text(
                    f"LibreOffice did not finish in {seconds:g} s",
                    f"LibreOffice не закончил работу за {seconds:g} с",
                )
                raise HostError(late) from None
            finally:
                if process.poll() is None:
                    _end_with_children(process.pid)
        return process.returncode, output.decode(locale.getencoding(), "replace").strip()

    def unopkg(self, action: str, *args: str) -> tuple[int, str]:
        # unopkg refuses to install for root alone.
        is_root = sys.platform != "win32" and os.geteuid() == 0
        return self.run("unopkg", action, *(["--shared"] if is_root else []), *args)

    def version(self) -> tuple[int, int]:
        found = re.search(r"(\d+)\.(\d+)\.\d+", self.run("soffice", "--version")[1])
        return (int(found[1]), int(found[2])) if found else (0, 0)

    def require_recent(self) -> str:
        """Its name with its version, such as `LibreOffice 25.2`."""
        version = self.version()
        name = f"LibreOffice {version[0]}.{version[1]}"
        if version < OLDEST:
            raise HostError(Text(f"{name} is too old", f"{name} устарел"), GET_CALC)
        return name

    def _profile_switches(self) -> list[str]:
        if self.profile is None:
            return []
        url = self.profile.resolve().as_uri()
        return [
            f"-env:UserInstallation={url}",
            f"-env:UNO_SHARED_PACKAGES={url}/shared",
            f"-env:UNO_SHARED_PACKAGES_CACHE={url}/shared/cache",
        ]


def find_office() -> Office | None:
    on_path = (shutil.which(name) for name in ("soffice", "libreoffice"))
    folders = [Path(found).resolve().parent for found in on_path if found]
    folders.extend(_registered_folders())
    for root in (Path("/"), Path.home()):
        folders.append(root / "Applications/LibreOffice.app/Contents/MacOS")
    folders.extend(sorted(Path("/opt").glob("libreoffice*/program"), reverse=True))
    return next((Office(folder) for folder in folders if any(folder.glob("unopkg*"))), None)


def _registered_folders() -> list[Path]:
    """On Windows it may be on any drive, and of another bitness than this Python."""
    folders: list[Path] = []
    if sys.platform == "win32":
        import winreg

        name = r"SOFTWARE\LibreOffice\UNO\InstallPath"
        for hive in (winreg.HKEY_LOCAL_MACHINE, winreg.HKEY_CURRENT_USER):
            for view in (winreg.KEY_WOW64_64KEY, winreg.KEY_WOW64_32KEY):
                with (
                    contextlib.suppress(OSError),
                    winreg.OpenKey(hive, name, 0, winreg.KEY_READ | view) as key,
                ):
                    folders.append(Path(winreg.QueryValueEx(key, "")[0]))
        if programs := os.environ.get("PROGRAMFILES"):
            folders.append(Path(programs, "LibreOffice", "program"))
    return folders


def clean_environment() -> dict[str, str]:
    """Calc's own Python breaks if it finds another Python's library first."""
    ours = ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV")
    environment = {key: value for key, value in os.environ.items() if key not in ours}
    if sys.platform != "win32":
        environment["PATH"] = f"/usr/bin:/bin:{environment.get('PATH', '')}"
    return environment


def _end_with_children(process_id: int) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process_id)], check=False)
    else:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process_id, signal.SIGKILL)
