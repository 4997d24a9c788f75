"""Installing, removing and checking the Calc extension."""

import json
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from xlreliab.hosts.calc import oxt
from xlreliab.hosts.calc.extension.client import Client, WorkerError
from xlreliab.hosts.calc.office import GET_CALC, OLDEST, Office
from xlreliab.hosts.faults import Finding, HostError

_REINSTALL = "close LibreOffice and run `xlreliab install`"


def install(office: Office, python: str = sys.executable) -> str:
    office.require_recent()
    add_extension(office, python)
    said = f"Calc: installed {oxt.FILE_NAME} for {python}. Restart LibreOffice to load it."
    return "\n".join([said, *_cautions()])


def _cautions() -> Iterator[str]:
    """LibreOffice's own Python takes its library from the first python3 on PATH."""
    if sys.platform == "linux" and {"VIRTUAL_ENV", "CONDA_PREFIX"} & os.environ.keys():
        yield (
            "Calc: start it from the desktop. From a terminal with an active Python environment, "
            "like this one, it may load no extension and show #NAME?."
        )


def add_extension(office: Office, python: str = sys.executable) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, oxt.FILE_NAME)
        path.write_bytes(oxt.build_oxt(python))
        _check(*office.unopkg("add", "--force", str(path)))


def uninstall(office: Office) -> str:
    if _listing(office) is None:
        return "Calc: the extension was not installed."
    _check(*office.unopkg("remove", oxt.IDENTIFIER))
    return "Calc: removed the extension."


def diagnose(office: Office) -> Iterator[Finding]:
    version = office.version()
    found = f"Calc: LibreOffice {version[0]}.{version[1]} in {office.folder}"
    if version < OLDEST:
        yield Finding(f"{found} is too old", GET_CALC)
        return
    yield Finding(found)
    yield from map(Finding, _cautions())
    listing = _listing(office)
    if listing is None:
        yield Finding("Calc: the extension is not installed", _REINSTALL)
    elif "is registered: no" in listing:
        yield Finding("Calc: the extension is disabled, or failed to load", _REINSTALL)
    else:
        yield from _diagnose_files(office, listing)


def _diagnose_files(office: Office, listing: str) -> Iterator[Finding]:
    folder = _unpacked_folder(office, listing)
    if folder is None:
        yield Finding("Calc: the extension is installed, in a profile that could not be inspected")
        return
    command = json.loads((folder / oxt.CONFIG_PART).read_text(encoding="utf-8"))["worker"]
    client = Client(command)
    try:
        client.ask(b'["LOWER_P",[20,2,0.9]]')
    except WorkerError as failure:
        yield Finding(f"Calc: {failure.args[0].partition(' Close Libre')[0]}", _REINSTALL)
        return
    finally:
        client.close()
    for name, text in oxt.oxt_parts(sys.executable).items():
        path = folder / name
        if not path.is_file() or path.read_bytes() != text.encode():
            yield Finding("Calc: the extension is of another version or Python", _REINSTALL)
            return
    yield Finding(f"Calc: the extension is current, and its worker answers from {command[0]}")


def _listing(office: Office) -> str | None:
    code, output = office.unopkg("list", oxt.IDENTIFIER)
    if code and "lock" in output.lower():
        _check(code, output)
    return None if code else output


def _unpacked_folder(office: Office, listing: str) -> Path | None:
    found = re.search(rf"uno_packages/([^/\s]+/{re.escape(oxt.FILE_NAME)})", listing)
    if found is None:
        return None
    home = Path.home()
    profiles = (
        Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config", "libreoffice/4"),
        Path(os.environ.get("APPDATA") or home / "AppData/Roaming", "LibreOffice/4"),
        home / "Library/Application Support/LibreOffice/4",
    )
    caches = [profile / "user/uno_packages" for profile in profiles]
    caches += [
        office.folder.parent / "share/uno_packages",
        Path("/var/spool/libreoffice/uno_packages"),
    ]
    if office.profile:
        caches = [office.profile / "user/uno_packages", office.profile / "shared"]
    folders = (cache / "cache/uno_packages" / found[1] for cache in caches)
    return next((folder for folder in folders if (folder / oxt.CONFIG_PART).is_file()), None)


def _check(code: int, output: str) -> None:
    if code:
        # On macOS unopkg may be unable to start the helper that registers a Python component.
        cure = (
            "run `xlreliab build DIR`, and add its xlreliab.oxt in Tools > Extensions"
            if "connect to pipe" in output
            else f"close every LibreOffice window and try again, or else {GET_CALC}"
        )
        raise HostError(f"LibreOffice's unopkg failed: {output[-400:]}; {cure}")
