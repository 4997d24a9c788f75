"""Zip packages such as workbooks, and writing files so that a failure leaves the old one whole."""

import html
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from xml.etree import ElementTree

NOT_A_WORKBOOK = (zipfile.BadZipFile, zlib.error, KeyError, UnicodeError, ElementTree.ParseError)

_WITH_FORMULAS = re.compile(r"xl/(workbook|worksheets/[^/]+|tables/[^/]+)\.xml")
_FORMULA = re.compile(
    r"(<((?:\w+:)?(?:f|formula[12]?|definedName|calculatedColumnFormula))(?:\s[^<>]*)?(?<!/)>)"
    r"([^<]*)(?=</\2>)"
)


def read_parts(package: Path | io.BytesIO) -> dict[str, bytes]:
    with zipfile.ZipFile(package) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts: Mapping[str, str | bytes]) -> bytes:
    """The same parts always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in parts.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o644 << 16  # Unix, on every system
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def with_formulas(workbook: bytes, change: Callable[[str], str]) -> bytes:
    """An .xlsx with every formula passed through `change`, and all else as it was."""

    def changed(match: re.Match[str]) -> str:
        return match[1] + html.escape(change(html.unescape(match[3])), quote=False)

    parts = read_parts(io.BytesIO(workbook))
    ElementTree.fromstring(parts["xl/workbook.xml"])  # raises for any other kind of zip
    for name in filter(_WITH_FORMULAS.fullmatch, parts):
        parts[name] = _FORMULA.sub(changed, parts[name].decode()).encode()
    return zipped(parts)


def replace_file(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
