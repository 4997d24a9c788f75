"""Calc without a window, in a throwaway profile that holds our extension."""

import contextlib
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from xlreliab.core.text import Text
from xlreliab.hosts.calc.installer import add_extension
from xlreliab.hosts.calc.lookups import Pooling
from xlreliab.hosts.calc.office import GET_CALC, Office, find_office
from xlreliab.hosts.faults import HostError
from xlreliab.hosts.links import Unlinker
from xlreliab.hosts.packages import NOT_A_WORKBOOK, replace_file, with_formulas

_SECONDS_FOR_A_WORKBOOK = 600
_FILTERS = {"xlsx": "xlsx:Calc MS Excel 2007 XML", "pdf": "pdf"}


@contextlib.contextmanager
def throwaway_office(language: str = "en") -> Iterator[Office]:
    installed = find_office()
    if installed is None:
        raise HostError(Text("LibreOffice was not found", "LibreOffice не найден"), GET_CALC)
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
    """Recalculate workbooks just as Calc's user would, into `folder` as xlsx or pdf."""
    targets = [folder / f"{source.stem}.{to}" for source in sources]
    if len(set(targets)) < len(targets):
        raise HostError(Text("two of the workbooks have the same name", "у двух книг одно имя"))
    results = _run_calc({source: source.read_bytes() for source in sources}, to, language)
    for target, data in zip(targets, results, strict=True):
        replace_file(target, data)
    return targets


def recalculated(source: Path) -> bytes:
    """A workbook with new values. It may have been saved by Excel, with links to the add-in."""
    unlinker, pooling = Unlinker.for_file(source), Pooling()
    try:
        prepared = with_formulas(source.read_bytes(), lambda f: pooling.added(unlinker.unlinked(f)))
    except NOT_A_WORKBOOK as error:
        raise HostError(
            Text(
                f"{source} is not an .xlsx workbook, or has a password",
                f"{source} — не книга .xlsx или защищена паролем",
            ),
            Text("save it as a plain .xlsx", "сохраните её как обычную книгу .xlsx"),
        ) from error
    return with_formulas(_run_calc({source: prepared}, "xlsx", "en")[0], pooling.removed)


def _run_calc(workbooks: dict[Path, bytes], to: str, language: str) -> list[bytes]:
    """Calc opens only copies, so neither a lock file nor a crash can touch the sources."""
    with throwaway_office(language) as office, tempfile.TemporaryDirectory() as folder:
        copies = [Path(folder, f"{number}.xlsx") for number in range(len(workbooks))]
        for copy, data in zip(copies, workbooks.values(), strict=True):
            copy.write_bytes(data)
        out = Path(folder, "out")
        _, output = office.run(
            "soffice",
            *("--headless", "--norestore", "--convert-to", _FILTERS[to], "--outdir", str(out)),
            *map(str, copies),
            seconds=_SECONDS_FOR_A_WORKBOOK * len(copies),
        )
        results = [out / f"{copy.stem}.{to}" for copy in copies]
        # soffice exits with 0 even when it fails.
        for source, result in zip(workbooks, results, strict=True):
            if not result.is_file():
                raise HostError(
                    Text(
                        f"LibreOffice could not recalculate {source}: {output[-300:]}",
                        f"LibreOffice не смог пересчитать {source}: {output[-300:]}",
                    )
                )
        return [result.read_bytes() for result in results]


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
