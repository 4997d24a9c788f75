"""Arguments that are a row or a column of values, read side by side."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.kinds import Kind, Number, Scalar
from xlreliab.cells.numbers import comma_meaning
from xlreliab.cells.values import Grid, is_blank, used_length, wrong_value
from xlreliab.core.errors import InputError

MAX_ROWS = 1_048_576
# A header starts with a letter. "12o0", ">500" and "n/a" are bad values, and must not be skipped.
_HEADER = re.compile(r"[\s\[(\"«]*(?:[^\W\d_]|№|#(?![A-ZА-Я]))")
_BAD_VALUE = re.compile(
    r"(?i)\s*(n/?a|nan|inf|none|null|true|false|unknown|no data|not failed|истина|ложь|н/?д|нет|"
    r"нет данных|неизвестно|не отказал[ао]?|[oоlз][\d.,]+|i0[\d.,]*|"
    r"(about|around|over|under|approx\.?|ca\.?|(more|less) than|at least|up to|около|ок\.?|"
    r"примерно|прибл\.?|свыше|до|(не )?(более|менее|больше|меньше))\s*\d.*)\s*"
)


@dataclass(frozen=True)
class Column(Kind):
    """Values of one kind, as a numpy array. Columns of one `group` line up row by row.

    `blank` is what a blank cell means in a row that is otherwise filled; without it such a row is
    an error. With `repeat`, a single cell stands for every row. With `by_place`, a row's place
    has a meaning, so blank rows before the last value are read as `blank`, not skipped.
    """

    kind: Scalar
    group: str = "rows"
    blank: Any = None
    repeat: bool = False
    by_place: bool = False
    max_rows: int = MAX_ROWS


@dataclass
class _Strip:
    """One argument's cells. Its data start `start` cells into the user's range."""

    name: str
    column: Column
    cells: list[Any]
    all_data: bool
    start: int = 0


def read_columns(
    given: Mapping[str, tuple[Column, Grid]],
) -> tuple[dict[str, NDArray[Any]], dict[str, range | list[int]]]:
    """The columns of one group, and for each the user's row number of every value."""
    strips = [_strip(name, column, grid) for name, (column, grid) in given.items()]
    repeated = [s for s in strips if s.column.repeat and len(s.cells) == 1 and len(strips) > 1]
    strips = [s for s in strips if not any(s is other for other in repeated)]
    _drop_headers(strips)
    empty = [strip.name for strip in strips if not used_length(strip.cells)]
    strips = [strip for strip in strips if strip.name not in empty]
    length = _common_length(strips) if strips else 0
    values, kept = _read_rows(strips, length)
    values.update(dict.fromkeys(empty, np.empty(0)))
    rows: dict[str, range | list[int]] = {
        s.name: range(s.start + 1, s.start + 1 + length)
        if kept is None
        else [s.start + 1 + i for i in kept]
        for s in strips
    }
    count = length if kept is None else len(kept)
    for strip in repeated:
        values[strip.name] = _read_cells(strip, [0]).repeat(count)
    for strip in strips:
        if count > strip.column.max_rows:
            raise InputError(
                f"{count} rows are more than the limit of {strip.column.max_rows}",
                f"{count} строк — больше предела {strip.column.max_rows}",
                strip.name,
            )
    return values, rows


def _strip(name: str, column: Column, grid: Grid) -> _Strip:
    if grid.height > 1 and grid.width > 1:
        raise InputError(
            f"one row or one column is expected, not {grid.height} × {grid.width} cells",
            f"нужна одна строка или один столбец, а не {grid.height} × {grid.width} ячеек",
            name,
            code="#VALUE!",
        )
    return _Strip(name, column, grid.cells, grid.all_data)


def _header_end(strip: _Strip) -> int:
    """How many cells the header and the blanks above it take; 0 without a header."""
    if strip.all_data:
        return 0
    index, first = next(((i, c) for i, c in enumerate(strip.cells) if not is_blank(c)), (0, None))
    if not isinstance(first, str) or not _HEADER.match(first) or _BAD_VALUE.fullmatch(first):
        return 0
    return index + 1 if len(strip.cells) > 1 and _meaning(strip, first) is None else 0


def _meaning(strip: _Strip, text: str) -> Any:
    """The value that a text has in this column, or None."""
    try:
        return strip.column.kind.read_cell(text)
    except InputError:
        return None


def _drop_headers(strips: list[_Strip]) -> None:
    ends = [_header_end(strip) for strip in strips]
    end = max(ends)
    if not end:
        return
    if len({len(strip.cells) for strip in strips}) == 1:
        ends = [end if _heads_marks(s, end) else e for s, e in zip(strips, ends, strict=True)]
    lengths = {len(s.cells) - e for s, e in zip(strips, ends, strict=True)}
    if len(lengths) > 1:
        # The ranges start level, so a "header" beside a value is a bad value.
        if not all(
            e == end or all(map(is_blank, s.cells[:end])) for s, e in zip(strips, ends, strict=True)
        ):
            return
        ends = [end] * len(strips)
    for strip, start in zip(strips, ends, strict=True):
        header = strip.cells[start - 1] if start else None
        strip.cells, strip.start = strip.cells[start:], start
        if isinstance(header, str):
            try:
                strip.column.kind.check_header(header, strip.cells)
            except InputError as error:
                error.argument = strip.name
                raise


def _heads_marks(strip: _Strip, end: int) -> bool:
    """Whether a text beside another column's header is a header, though it could be a value.

    "Failed" is one over 1s and 0s, or where the rows below say the same in another way, as "F".
    """
    *above, word = strip.cells[:end]
    if (
        strip.all_data
        or isinstance(strip.column.kind, Number)
        or not isinstance(word, str)
        or sum(map(str.isalpha, word)) < 2
        or not all(map(is_blank, above))
    ):
        return False
    below = {cell for cell in strip.cells[end:] if isinstance(cell, str) and not is_blank(cell)}
    meaning = _meaning(strip, word)
    if meaning is None or not below:
        return True
    return word not in below and any(_meaning(strip, text) in (meaning, None) for text in below)


def _common_length(strips: list[_Strip]) -> int:
    longest = max(strips, key=lambda strip: used_length(strip.cells))
    length = used_length(longest.cells)
    for strip in strips:
        if len(strip.cells) < length:
            raise InputError(
                f"has {len(strip.cells)} cells, but {longest.name} has {length}",
                f"ячеек: {len(strip.cells)}, а в {longest.name}: {length}",
                strip.name,
                code="#VALUE!",
            )
        if len(strip.cells) > length:
            strip.cells = strip.cells[:length]
    return length


def _read_rows(
    strips: list[_Strip], length: int
) -> tuple[dict[str, NDArray[Any]], list[int] | None]:
    clean = {strip.name: strip.column.kind.read_clean(strip.cells) for strip in strips}
    kept = None
    if all(clean[strip.name] is None and not strip.column.by_place for strip in strips):
        lines = zip(*(strip.cells for strip in strips), strict=True)
        kept = [i for i, line in enumerate(lines) if not all(map(is_blank, line))]
    values = {}
    for strip in strips:
        ready = clean[strip.name]
        rows = range(length) if kept is None else kept
        values[strip.name] = _read_cells(strip, rows) if ready is None else ready
    return values, kept


def _read_cells(strip: _Strip, rows: range | list[int]) -> NDArray[Any]:
    kind, comma = strip.column.kind, comma_meaning(strip.cells)
    values = []
    for row in rows:
        cell = strip.cells[row]
        try:
            values.append(_blank(strip.column) if is_blank(cell) else kind.read_cell(cell, comma))
        except InputError as error:
            error.argument, error.row = strip.name, strip.start + row + 1
            raise
    return np.array(values, dtype=float if isinstance(kind, Number) else None)


def _blank(column: Column) -> Any:
    if column.blank is None:
        raise wrong_value(
            "the cell is blank, but the rest of its row is filled",
            "ячейка пуста, хотя остальная строка заполнена",
        )
    return column.blank
