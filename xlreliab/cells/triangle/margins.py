"""Telling a triangle's returns from the headings, labels and totals around them."""

import math

import numpy as np

from xlreliab.cells.triangle.block import Block
from xlreliab.cells.triangle.columns import find_columns
from xlreliab.cells.triangle.headings import find_headings
from xlreliab.cells.triangle.layout import Layout, ends_in_sums, filled, is_empty, is_summary
from xlreliab.cells.triangle.periods import are_stored_dates, is_period
from xlreliab.cells.values import CellError, is_blank, wrong_value
from xlreliab.cells.vocabulary.first_cell import looks_like_words
from xlreliab.cells.working import note, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError


def find_layout(block: Block, shipped: Floats) -> Layout:
    """`shipped` has NaN for a blank."""
    lead = int(np.isnan(shipped).argmin())
    layout = Layout(block, shipped[lead:])
    find_headings(layout)
    while layout.top < min(lead, len(block.rows)) and is_empty(block, layout.top):
        layout.top += 1
    _find_labels(layout)
    _pair_lots(layout)
    find_columns(layout)
    if layout.top or layout.left:
        layout.remarks.append(
            note(
                f"returns: rows taken as headings: {layout.top}; columns as labels: {layout.left}",
                f"returns: строк с заголовками: {layout.top}; столбцов с подписями: {layout.left}",
            )
        )
    return layout


def _find_labels(layout: Layout) -> None:
    block = layout.block
    for column in range(block.numbers.shape[1]):
        if is_period(layout.heading_of(column)) and not _is_text_column(layout, column):
            return
        if _is_label_column(layout, column):
            layout.left = column + 1
        elif layout.heading is None and len(filled(block.numbers[layout.top :, column])):
            return


def _body(layout: Layout) -> list[int]:
    rows = range(layout.top, min(len(layout.block.rows), layout.top + len(layout.shipped)))
    return [
        row for row in rows if not (is_summary(layout.block, row) or is_empty(layout.block, row))
    ]


def _is_text_column(layout: Layout, column: int) -> bool:
    rows = _body(layout)
    cells = [layout.block.rows[row][column] for row in rows if layout.block.words[row, column]]
    worded = [c for c in cells if is_period(c) or (isinstance(c, str) and looks_like_words(c))]
    return 2 * sum(not isinstance(cell, CellError) for cell in worded) > len(rows)


def _is_label_column(layout: Layout, column: int) -> bool:
    """Names, dates, the lots' numbers, or the shipments once more."""
    rows = _body(layout)
    numbers = layout.block.numbers[rows, column]
    if _is_text_column(layout, column):
        return True
    if layout.heading is not None:
        return not is_blank(layout.heading_of(column)) or not np.isnan(numbers).all()
    if not rows or np.isnan(numbers).any():
        return False
    numbered = len(rows) > 1 and bool((np.diff(numbers) == 1).all()) and not layout.left
    repeats = np.isin(numbers, layout.shipped).all()
    return numbered or bool(repeats) or are_stored_dates(numbers.tolist())


def _pair_lots(layout: Layout) -> None:
    """Rows go with the shipments by place. Totals and empty lines fall out of both."""
    block, left = layout.block, layout.left
    waiting, since = layout.shipped.tolist()[::-1], 0
    lots: list[float] = []
    row = layout.top
    while waiting and row < block.height:
        units = waiting.pop()
        if is_summary(block, row):
            sums = sum(lots), sum(lots[since:]), np.nansum(waiting)
            waiting += [units] * (not math.isnan(units) and units not in sums)
            since = len(lots)
        elif left and is_empty(block, row):
            waiting += [units] * (not math.isnan(units))
        elif math.isnan(units):
            raise InputError(
                f"the lot in row {row + 1} of returns has none; write 0 if nothing was shipped",
                f"для партии в строке {row + 1} возвратов нет числа; если отгрузки не было, "
                "введите 0",
                "shipped",
                code="#VALUE!",
            )
        else:
            layout.rows.append(row)
            lots.append(units)
        row += 1
    layout.shipped = np.array(lots)
    returns = np.nan_to_num(block.numbers[:, left:])
    extra = [r for r in range(row, len(returns)) if returns[r].any() and not is_summary(block, r)]
    if extra and _sums_up(returns, layout.rows, extra[0]):
        extra = []
    if extra or (waiting and filled(np.array(waiting)).tolist() != [sum(lots)]) or not lots:
        given, found = len(lots) + len(waiting), len(lots) + len(extra)
        raise _of_returns(
            f"there are rows for {found} lots, but shipped has {given}; select the same lots",
            f"строк с партиями: {found}, а отгрузок: {given}; выделите те же партии",
        )
    _drop_bare_total(layout, returns)


def _sums_up(returns: Floats, rows: list[int], row: int) -> bool:
    """In most of its columns: a share at the end of a row has no sum."""
    if row >= len(returns):
        return False
    sums = returns[[at for at in rows if at < len(returns)]].sum(axis=0)
    whole = (returns % 1 == 0).all(axis=0)
    return bool(sums[whole].any()) and np.array_equal(sums[whole], returns[row, whole])


def _drop_bare_total(layout: Layout, returns: Floats) -> None:
    """A last lot as large as all the others together, whose row has no label of its own."""
    *others, last = layout.rows
    block = layout.block
    is_labelled = any(not is_blank(block.cell(last, column)) for column in range(layout.left))
    if is_labelled or not ends_in_sums(layout.shipped):
        return
    if _sums_up(returns, others, last):
        layout.rows, layout.shipped = others, layout.shipped[:-1]
    elif is_empty(block, last):
        layout.remarks.append(
            warning(
                "shipped: the last number is the sum of the others, and was counted as a lot; if "
                "it is a total, leave it out of the range",
                "shipped: последнее число равно сумме остальных и учтено как партия; если это "
                "итог, исключите его из диапазона",
            )
        )


def _of_returns(en: str, ru: str) -> InputError:
    error = wrong_value(en, ru)
    error.argument = "returns"
    return error
