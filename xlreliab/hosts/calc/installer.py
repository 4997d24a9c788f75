"""Installing, removing and checking the Calc extension."""

import contextlib
import filecmp
import json
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from xlreliab.core.text import Text
from xlreliab.hosts.calc import environment, oxt
from xlreliab.hosts.calc.extension.client import Client, WorkerError
from xlreliab.hosts.calc.extension.packing import packed
from xlreliab.hosts.calc.office import GET_CALC, Office
from xlreliab.hosts.faults import Finding, HostError

_REINSTALL = Text(
    "close LibreOffice and run `xlreliab install`",
    "закройте LibreOffice и выполните `xlreliab install`",
)


def install(office: Office, python: str = sys.executable) -> Text:
    office.require_recent()
    add_extension(office, python)
    with contextlib.suppress(PermissionError):  # an environment that an administrator made
        environment.admit_calc(office, Path(sys.prefix))
    return _about_calc(
        f"installed {oxt.FILE_NAME} for {python}. Restart LibreOffice to load it.",
        f"расширение {oxt.FILE_NAME} установлено для {python}. Перезапустите LibreOffice.",
    )


def _about_calc(en: str, ru: str) -> Text:
    return Text(f"Calc: {en}", f"Calc: {ru}")


def _fault(en: str, ru: str) -> Finding:
    return Finding(_about_calc(en, ru), _REINSTALL)


def add_extension(office: Office, python: str = sys.executable) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, oxt.FILE_NAME)
        path.write_bytes(oxt.build_oxt(python))
        _check(*office.unopkg("add", "--force", str(path)))


def uninstall(office: Office) -> Text:
    with contextlib.suppress(PermissionError):
        environment.forget_calc(Path(sys.prefix))
    if _listing(office) is None:
        return _about_calc("the extension was not installed.", "расширение не было установлено.")
    _check(*office.unopkg("remove", oxt.IDENTIFIER))
    return _about_calc("removed the extension.", "расширение удалено.")


def diagnose(office: Office) -> Iterator[Finding]:
    name = office.require_recent()
    yield Finding(_about_calc(f"{name} in {office.folder}", f"{name} в {office.folder}"))
    listing = _listing(office)
    if listing is None:
        yield _fault("the extension is not installed", "расширение не установлено")
    elif "is registered: no" in listing:
        yield _fault(
            "the extension is disabled, or failed to load",
            "расширение отключено или не загрузилось",
        )
    else:
        yield from _diagnose_files(office, listing)


def _diagnose_files(office: Office, listing: str) -> Iterator[Finding]:
    folder = _unpacked_folder(office, listing)
    if folder is None:
        yield Finding(
            _about_calc(
                "the extension is installed, in a profile that could not be inspected",
                "расширение установлено, но проверить его профиль не удалось",
            )
        )
        return
    command = json.loads((folder / oxt.CONFIG_PART).read_text(encoding="utf-8"))["worker"]
    client = Client(command)
    try:
        client.call(packed(("LOWER_P", (20.0, 2.0, 0.9))))
    except WorkerError as failure:
        yield _fault(*failure.cause)
        return
    finally:
        client.close()
    python = command[0]
    if not _is_this_python(python):
        yield _fault(
            f"the extension runs another Python, {python}",
            f"расширение запускает другой Python: {python}",
        )
    elif not _holds(folder, oxt.oxt_parts(python)):
        yield _fault("the extension is of another version", "установлена другая версия расширения")
    else:
        current = _about_calc(
            f"the extension is current, and its worker answers from {python}",
            f"расширение не требует обновления, вычисления выполняет {python}",
        )
        yield Finding(current)


def _is_this_python(python: str) -> bool:
    """One environment's folder holds it under several names: python, python3, python3.11."""
    theirs, ours = Path(python), Path(sys.executable)
    # They are links, or else copies; the folder tells two environments of one Python apart.
    return theirs.parent.samefile(ours.parent) and filecmp.cmp(theirs, ours, shallow=False)


def _holds(folder: Path, parts: dict[str, str]) -> bool:
    return all(
        (folder / name).is_file() and (folder / name).read_bytes() == text.encode()
        for name, text in parts.items()
    )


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
        if "connect to pipe" in output:
            cure = Text(
                "run `xlreliab build DIR`, and add its xlreliab.oxt in Tools > Extensions",
                "выполните `xlreliab build ПАПКА` и добавьте xlreliab.oxt: Сервис > Расширения",
            )
        else:
            cure = Text(
                f"close every LibreOffice window and try again, or else {GET_CALC.en}",
                f"закройте все окна LibreOffice и повторите; если не поможет, {GET_CALC.ru}",
            )
        said = output[-400:]
        raise HostError(
            Text(f"LibreOffice's unopkg failed: {said}", f"сбой unopkg из LibreOffice: {said}"),
            cure,
        )
