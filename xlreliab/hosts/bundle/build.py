"""Builds the bundle's zip file."""

import io
import json
import re
import tempfile
import zipfile
from collections.abc import Sequence
from pathlib import Path

from xlreliab.core.text import Text
from xlreliab.hosts.bundle import wheels
from xlreliab.hosts.faults import HostError

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
ACTIONS = ("install", "doctor", "uninstall")

# The scripts choose code page 866 before they speak Russian; a mark tells Notepad the encoding.
_ENCODINGS = {".cmd": "cp866", ".txt": "utf-8-sig"}
_HERE = Path(__file__).parent


def build_bundle(source: Path, pythons: Sequence[str] = PYTHONS) -> bytes:
    for python in pythons:
        if not re.fullmatch(r"3\.(1[1-9]|[2-9]\d)", python):
            raise HostError(
                Text(
                    f"xlreliab does not run on Python {python}",
                    f"xlreliab не работает в Python {python}",
                ),
                Text("name 3.11 or later, such as 3.13", "укажите 3.11 или новее, например 3.13"),
            )
    buffer = io.BytesIO()
    with tempfile.TemporaryDirectory() as name, zipfile.ZipFile(buffer, "w") as archive:
        folder = Path(name)
        wheel = wheels.own_wheel(source, folder)
        for python in pythons:
            wheels.download(wheel, python, folder)
        for part, text in text_parts(wheel.name.split("-")[1], pythons).items():
            encoding = _ENCODINGS.get(Path(part).suffix, "utf-8")
            archive.writestr(part, text.replace("\n", "\r\n").encode(encoding))
        for path in sorted(folder.glob("*.whl")):
            archive.write(path, f"files/{path.name}")
    return buffer.getvalue()


def text_parts(version: str, pythons: Sequence[str]) -> dict[str, str]:
    ordered = sorted(set(pythons), key=lambda python: int(python[2:]))

    def filled(name: str) -> str:
        text = (_HERE / name).read_text(encoding="utf-8")
        text = text.replace("@FOLDERS@", " ".join(f"Python3{python[2:]}" for python in ordered))
        return text.replace("@PYTHONS@", ", ".join(ordered)).replace("@VERSION@", version)

    return {
        **{f"{action}.cmd": filled("start.cmd").replace("@ACTION@", action) for action in ACTIONS},
        "README.txt": filled("README.txt"),
        "files/installer.py": (_HERE / "installer.py").read_text(encoding="utf-8"),
        "files/bundle.json": json.dumps({"version": version, "pythons": ordered}),
    }
