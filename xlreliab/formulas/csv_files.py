"""CSV as people and spreadsheets save it: any usual encoding, separator and decimal mark."""

import codecs
import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from xlreliab.cells.values import MAX_CELLS, quoted, wrong_value
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.core.errors import InputError
from xlreliab.formulas.data import DataFile, Sheet, error_cell
from xlreliab.formulas.typed_numbers import is_typed_number, with_numbers
from xlreliab.formulas.values import Array

_SEPARATORS = "\t;,"  # in order of preference
_NO_SEPARATOR = "\x1f"
_SAMPLE_LINES = 200
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_DECLARED = re.compile(r'(?i)"?sep=([^\w\n"])"?\n')
_COMMA_NUMBER = re.compile(r"[+-]?[0-9][0-9 \xa0\u202f]*,[0-9]+(?:[eE][+-]?[0-9]+)?%?")
_ERROR = re.compile(r"#(N/A|Н/Д|[A-ZА-Я/0]+[!?])")


def read_csv(content: bytes, path: Path) -> DataFile:
    text, doubt = _decode(content), None
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        lines = [line.strip(" ") for line in text.split("\n") if line.strip()]
        separator = min(_SEPARATORS, key=lambda mark: _misfit(lines[:_SAMPLE_LINES], mark))
        if separator == ",":
            separator, doubt = _comma_or_one_column(lines)
    rows = _split(text, separator)
    if separator == ",":
        _refuse_split_numbers(text)
    _mark_errors(rows)
    with_numbers(rows, "decimal" if separator == ";" else None)
    return DataFile({path.stem: lambda: Sheet(rows)}, doubt)


def _decode(content: bytes) -> str:
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not marked and content.count(0) > content.count(b"\n"):
        marked = ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    for encoding in marked or ("utf-8", "cp1251"):
        try:
            text = content.decode(encoding).rstrip("\x1a")  # the end mark of DOS
        except UnicodeDecodeError:
            continue
        if not _CONTROL.search(text):
            return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    raise wrong_value(
        "is neither .xlsx nor text in UTF-8, UTF-16 or Windows-1251",
        "это не .xlsx и не текст в кодировке UTF-8, UTF-16 или Windows-1251",
    )


def _misfit(lines: list[str], separator: str) -> tuple[bool, int]:
    """The right separator splits some line, and leaves the fewest lines with another one."""
    others = set(_SEPARATORS) - {separator}
    rows = _fields(lines, separator)
    unsplit = sum(any(others & set(c) and not is_typed_number(c) for c in row) for row in rows)
    return all(len(row) < 2 for row in rows), unsplit


def _comma_or_one_column(lines: list[str]) -> tuple[str, InputError | None]:
    """A line such as 12,5 is two columns, or one number with a decimal comma."""
    start = next((at for at, line in enumerate(lines) if is_typed_number(line)), len(lines))
    header, data = lines[start - 1] if start else "", lines[start:]
    with_comma = [line for line in data if "," in line]
    if not data or not all(map(_COMMA_NUMBER.fullmatch, with_comma)):
        return ",", None
    if not with_comma or (header and "," not in header) or _ends_in_a_unit(header):
        return _NO_SEPARATOR, None
    if re.search(r",\S", header):
        return ",", None
    if len(with_comma) < len(data) and not header:
        return _NO_SEPARATOR, None
    return ",", wrong_value(
        f"the line {quoted(with_comma[0])} may be one number or two; "
        'put a header above it, such as "time" or "time,status"',
        f"строка {quoted(with_comma[0])} — одно число или два? "
        "Поставьте над ней заголовок, например «наработка» или «наработка,статус»",
    )


def _ends_in_a_unit(header: str) -> bool:
    """ "time, h" is one header; "time,s" and "hours,cycles" may well be two."""
    name, _, last = header.rpartition(",")
    unit = read_header(last)
    is_a_name = last.strip().lower() in ("s", "units", "unit", "items", "item", "year", "month")
    return unit.is_unit and not is_a_name and not read_header(name).is_unit


def _split(text: str, separator: str) -> Array:
    import pandas as pd

    lines = text.split("\n")
    width = max(line.count(separator) for line in lines) + 1
    if width * len(lines) > MAX_CELLS:
        raise InputError(f"has more than {MAX_CELLS} cells", f"больше {MAX_CELLS} ячеек")
    try:
        frame = pd.read_csv(
            # A full first line makes pandas take the shorter ones, such as a title, as they are.
            io.StringIO(separator.join("x" * width) + "\n" + text),
            sep=separator,
            header=None,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        reason = str(error).rpartition("error: ")[2].strip()
        raise wrong_value(
            f"a quotation mark is not closed, or is out of place ({reason})",
            f"кавычка не закрыта или стоит не на месте ({reason})",
        ) from None
    rows: Array = frame.to_numpy().tolist()
    return rows[1:]


def _refuse_split_numbers(text: str) -> None:
    """An unquoted 12,5 or 1,200 would shift the rest of its row to the wrong columns."""
    rows = _fields(io.StringIO(text), ",")
    start = next((at for at, row in enumerate(rows) if any(map(is_typed_number, row))), 0)
    header = max(map(len, rows[:start]), default=0)
    data = {line: row for line, row in enumerate(rows) if line >= start and any(row)}
    # A comma at the end of every row shifts nothing.
    even = len(set(map(len, data.values()))) == 1
    for line, row in data.items():
        if len(row) > header > 1 and (not even or any(map(str.strip, row[header:]))):
            raise wrong_value(
                f"{len(row)} values stand under {header} headers; "
                "name every column, and put a value that has a comma in quotes",
                f"значений: {len(row)}, а заголовков: {header}; "
                "назовите все столбцы, а значения с запятой заключите в кавычки",
                line,
            )


def _fields(lines: Iterable[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error:  # a field of over 128 KB, as after a quotation mark that is never closed
        return []


def _mark_errors(rows: Array) -> None:
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell[:1] == "#" and _ERROR.fullmatch(code := cell.strip()):
                row[column] = error_cell(code, line, column)
