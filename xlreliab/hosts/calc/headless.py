"""Calc without a window, in a throwaway profile that holds our extension."""

import contextlib
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree import ElementTree

from xlreliab.hosts.calc.installer import add_extension
from xlreliab.hosts.calc.office import GET_CALC, Office, find_office
from xlreliab.hosts.faults import HostError
from xlreliab.hosts.links import unlinked_workbook
from xlreliab.hosts.packages import replace_file

_SECONDS_FOR_A_WORKBOOK = 600
_FILTERS = {"xlsx": "xlsx:Calc MS Excel 2007 XML", "pdf": "pdf"}


@contextlib.contextmanager
def throwaway_office(language: str = "en") -> Iterator[Office]:
    installed = find_office()
    if installed is None:
        raise HostError(f"LibreOffice was not found; {GET_CALC}")
    installed.require_recent()
    with tempfile.TemporaryDirectory(prefix="xlreliab-", ignore_cleanup_errors=True) as folder:
        office = Office(installed.folder, Path(folder))
        settings = Path(folder, "user", "registrymodifications.xcu")
        replace_file(settings, _settings(language).encode())
        add_extension(office)
        yield office


def convert(
    sources: Sequence[Path], folder: Path, to: str = "xlsx", language: str = "en"
) -> list[Path]:
    """Recalculate workbooks, and write each to `folder` under its own name, as xlsx or pdf."""
    targets = [folder / f"{source.stem}.{to}" for source in sources]
    if len(set(targets)) < len(targets):
        raise HostError("two of the workbooks have the same name")
    for target, data in zip(targets, recalculated(sources, to, language), strict=True):
        replace_file(target, data)
    return targets


def recalculated(sources: Sequence[Path], to: str = "xlsx", language: str = "en") -> list[bytes]:
    """Calc opens only copies, so neither a lock file nor a crash can touch the sources."""
    with tempfile.TemporaryDirectory(prefix="xlreliab-") as folder:
        copies = [_copy(source, Path(folder, str(n))) for n, source in enumerate(sources)]
        out = Path(folder, "out")
        with throwaway_office(language) as office:
            _, output = office.run(
                "soffice",
                *("--headless", "--norestore", "--convert-to", _FILTERS[to], "--outdir", str(out)),
                *map(str, copies),
                seconds=_SECONDS_FOR_A_WORKBOOK * len(copies),
            )
        results = [out / f"{copy.stem}.{to}" for copy in copies]
        # soffice exits with 0 even when it fails.
        for source, result in zip(sources, results, strict=True):
            if not result.is_file():
                raise HostError(f"LibreOffice could not recalculate {source}: {output[-300:]}")
        return [result.read_bytes() for result in results]


def _copy(source: Path, stem: Path) -> Path:
    try:
        data = unlinked_workbook(source)
    except (zipfile.BadZipFile, KeyError, UnicodeError, ElementTree.ParseError) as error:
        raise HostError(
            f"{source} is not an .xlsx workbook, or has a password; save it as a plain .xlsx"
        ) from error
    copy = stem.with_suffix(".xlsx")
    copy.write_bytes(data)
    return copy


def _settings(language: str) -> str:
    settings = [("Office.Calc/Formula/Load", "OOXMLRecalcMode", "0")]  # always recalculate
    if language == "ru":
        settings += [
            ("Setup/L10N", "ooLocale", "ru"),
            ("Setup/L10N", "ooSetupSystemLocale", "ru-RU"),
            ("Office.Linguistic/General", "UILocale", "ru"),
        ]
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>'
        for path, name, value in settings
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    )
