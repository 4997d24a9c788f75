"""Reading the columns of one group row by row."""

import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.columns.column import Column, Strip
from xlreliab.cells.columns.headings import drop_headers, hold_to_header
from xlreliab.cells.columns.tidying import may_be_untidy, tidy
from xlreliab.cells.dates import refuse_date
from xlreliab.cells.kinds import Number
from xlreliab.cells.numbers import comma_meaning
from xlreliab.cells.values import Grid, is_blank, used_length, wrong_value
from xlreliab.cells.vocabulary.counts import refuse_grouped_count
from xlreliab.cells.vocabulary.first_cell import looks_like_words
from xlreliab.cells.words import DASHES
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text

_IF_NONE = Text("; write 0 if there were none", "; если их не было, введите 0")


def read_columns(
    given: Mapping[str, tuple[Column, Grid]], others: Mapping[str, Any] | None = None
) -> list[Strip]:
    """The columns of one group, with their values. `others` are the call's other arguments."""
    every = [_strip(name, column, grid, others or {}) for name, (column, grid) in given.items()]
    repeated = [s for s in every if s.column.repeat and len(s.cells) == 1 and len(every) > 1]
    strips = [s for s in every if not any(s is other for other in repeated)]
    drop_headers(strips)
    for strip in strips:
        hold_to_header(strip)
    strips = [strip for strip in strips if used_length(strip.cells)]
    length = _common_length(strips) if strips else 0
    for strip in strips:  # before the cost of reading them
        if length > strip.column.max_rows and not _has_blanks(strips[0]):
            raise _too_long(strip, length)
    kept = _read_rows(strips, length)
    count = length if kept is None else len(kept)
    for strip in repeated:
        strip.values = _read_cells(strip, [0]).repeat(count)
    for strip in strips:
        first = strip.start + 1
        strip.rows = range(first, first + length) if kept is None else [first + i for i in kept]
        if count > strip.column.max_rows:
            raise _too_long(strip, count)
    return every


def _has_blanks(strip: Strip) -> bool:
    return any(map(is_blank, strip.cells))


def _too_long(strip: Strip, count: int) -> InputError:
    return InputError(
        f"{count} rows are more than the limit of {strip.column.max_rows}",
        f"{count} строк — больше предела {strip.column.max_rows}",
        strip.name,
    )


def _strip(name: str, column: Column, grid: Grid, others: Mapping[str, Any]) -> Strip:
    if grid.height > 1 and grid.width > 1:
        raise InputError(
            f"one row or one column is expected, not {grid.height} × {grid.width} cells",
            f"нужна одна строка или один столбец, а не {grid.height} × {grid.width} ячеек",
            name,
            code="#VALUE!",
        )
    role = column.role(name, others)
    return Strip(name, column, role, grid.cells, column.blank, grid.header, grid.all_data)


def _common_length(strips: list[Strip]) -> int:
    longest = max(strips, key=lambda strip: used_length(strip.cells))
    length = used_length(longest.cells)
    for strip in strips:
        if strip.column.may_end_early and len(strip.cells) == length - 1:
            strip.cells = [*strip.cells, None]
        if len(strip.cells) == 1 < length and strip.column.if_single:
            raise InputError(*strip.column.if_single, strip.name, code="#VALUE!")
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


def _read_rows(strips: list[Strip], length: int) -> list[int] | None:
    """Fill in the values, and give the rows that are kept unless all are."""
    clean = [strip.column.kind.read_clean(strip.cells) for strip in strips]
    if any(r is None and may_be_untidy(s) for s, r in zip(strips, clean, strict=True)):
        before = [strip.cells for strip in strips]
        tidy(strips)
        clean = [
            ready if strip.cells is cells else strip.column.kind.read_clean(strip.cells)
            for strip, cells, ready in zip(strips, before, clean, strict=True)
        ]
    kept = None
    if all(ready is None for ready in clean) and not any(s.column.by_place for s in strips):
        lines = zip(*(strip.cells for strip in strips), strict=True)
        kept = [i for i, line in enumerate(lines) if not all(map(is_blank, line))]
    for strip, ready in zip(strips, clean, strict=True):
        rows = range(length) if kept is None else kept
        strip.values = _read_cells(strip, rows) if ready is None else ready
    return kept


def _read_cells(strip: Strip, rows: range | list[int]) -> NDArray[Any]:
    kind, comma = strip.column.kind.among(strip.cells), comma_meaning(strip.cells)
    values = []
    for row in rows:
        cell = strip.cells[row]
        try:
            if isinstance(cell, datetime.date) and "date" in strip.role.foreign:
                refuse_date(cell)
            elif strip.role.measure == "count":
                refuse_grouped_count(cell)
            values.append(_blank(strip) if is_blank(cell) else kind.read_cell(cell, comma))
        except InputError as error:
            if strip.role.measure == "count" and isinstance(cell, str) and cell.strip() in DASHES:
                error.args = error.args[0] + _IF_NONE.en, error.args[1] + _IF_NONE.ru
            refusal = error if values or strip.header else _if_a_header(error, strip, cell)
            refusal.argument, refusal.row = strip.name, strip.start + row + 1
            raise refusal from None
    return np.array(values, dtype=float if isinstance(kind, Number) else None)


def _blank(strip: Strip) -> Any:
    if strip.blank is None:
        raise wrong_value(
            "the cell is blank, but the rest of its row is filled",
            "ячейка пуста, хотя остальная строка заполнена",
        )
    return strip.blank


def _if_a_header(error: InputError, strip: Strip, cell: Any) -> InputError:
    """The cure for a first cell that was not taken as a header, since it may be a datum."""
    if not isinstance(cell, str) or not looks_like_words(cell) or len(strip.cells) < 2:
        return error
    en, ru = error.args
    return wrong_value(
        f"{en}; correct it, or if it is a header, start the range under it",
        f"{ru}; исправьте ячейку или, если это заголовок, начните диапазон под ней",
    )
