"""Gathering the wheels that xlreliab needs on Windows, from any system."""

import email
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from xlreliab.core.text import Text
from xlreliab.hosts.faults import HostError

_WINDOWS = {
    "sys_platform": "win32",
    "os_name": "nt",
    "platform_system": "Windows",
    "platform_machine": "AMD64",
    "extra": "",
}


def own_wheel(source: Path, folder: Path) -> Path:
    """From the project's folder, or a wheel as it is."""
    if source.suffix != ".whl" and not (source / "xlreliab" / "__init__.py").is_file():
        raise HostError(
            Text(
                f"{source.resolve()} is not xlreliab's folder",
                f"{source.resolve()} — не папка xlreliab",
            ),
            Text("name that or a wheel with --source", "укажите её или файл .whl в --source"),
        )
    _pip("wheel", "--no-deps", "--wheel-dir", str(folder), str(source.resolve()))
    return next(folder.glob("*.whl"))


def download(wheel: Path, python: str, folder: Path) -> None:
    """All that `wheel` needs under that version of 64-bit Python, and pip to install it with.

    pip reads each requirement's condition as on this system, so we add what it leaves out.
    """
    target = ("--platform", "win_amd64", "--python-version", python, "--only-binary=:all:")
    wanted = {"pip", *map(str, needs([wheel], python))}
    while True:
        with tempfile.TemporaryDirectory() as draft:
            _pip("download", *target, "--dest", draft, *sorted(wanted))
            wheels = list(Path(draft).glob("*.whl"))
            missing = set(map(str, unmet(wheels, python))) - wanted
            if not missing:
                for path in wheels:
                    (folder / path.name).write_bytes(path.read_bytes())
                return
        wanted |= missing


def needs(wheels: Iterable[Path], python: str) -> Iterator[Requirement]:
    """What they require on Windows, without the conditions."""
    system = {**_WINDOWS, "python_version": python, "python_full_version": f"{python}.0"}
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as archive:
            [name] = (
                n
                for n in archive.namelist()
                if n.partition(".dist-info/")[2] == "METADATA" and n.count("/") == 1
            )
            lines = email.message_from_bytes(archive.read(name)).get_all("Requires-Dist", [])
        for requirement in map(Requirement, lines):
            if requirement.marker is None or requirement.marker.evaluate(system):
                requirement.marker = None
                yield requirement


def unmet(wheels: list[Path], python: str) -> Iterator[Requirement]:
    named = (wheel.name.split("-") for wheel in wheels)
    versions = {canonicalize_name(name): version for name, version, *_ in named}
    for requirement in needs(wheels, python):
        version = versions.get(canonicalize_name(requirement.name))
        if version is None or version not in requirement.specifier:
            yield requirement


def _pip(*args: str) -> None:
    command = [sys.executable, "-m", "pip", "--disable-pip-version-check", *args]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise HostError(
            Text(f"pip failed: {said}", f"сбой pip: {said}"),
            Text(
                "check the internet connection, or name other versions with --python",
                "проверьте доступ в интернет или укажите другие версии в --python",
            ),
        )
