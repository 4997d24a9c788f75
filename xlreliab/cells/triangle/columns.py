"""Which of a triangle's columns are periods, and which hold totals, shares or remarks."""

import re

import numpy as np

from xlreliab.cells.triangle.block import Block
from xlreliab.cells.triangle.layout import Layout, ends_in_sums
from xlreliab.cells.triangle.periods import are_stored_dates, is_dated, is_period
from xlreliab.cells.values import quoted
from xlreliab.cells.vocabulary.summaries import summary_label
from xlreliab.cells.vocabulary.units import plain_spelling
from xlreliab.cells.working import warning
from xlreliab.core.arrays import Bools, Floats

_BESIDE_THE_RETURNS = (
    r"%|total|\bsum|\brate|share|remain|surviv|in (?:service|the field)|ship|sold|sales|\bnote|"
    r"comment|\bcost|итог|всего|сумма|доля|процент|остат|остал|в эксплуатации|отгру|прода|выпу|"
    r"примеч|коммент|стоимост|затрат"
)


def find_columns(layout: Layout) -> None:
    block = layout.block
    rows = [row for row in layout.rows if row < len(block.rows)]
    numbers = block.numbers[rows]
    every = range(layout.left, numbers.shape[1])
    if layout.heading is None:
        layout.columns = [column for column in every if not _is_beside(layout, column, numbers)]
        _drop_bare_sums(layout, np.nan_to_num(numbers))
        return
    by_date = sum(is_dated(layout.heading_of(column)) for column in every) > 1
    layout.columns = [
        column
        for column in every
        if is_period(heading := layout.heading_of(column))
        if not by_date or is_dated(heading) or _is_stored_date(block, layout.heading, column)
        if not _is_beside(layout, column, numbers)
    ]
    totals = np.nansum(numbers[:, layout.columns], axis=1)
    for column in sorted(set(every) - set(layout.columns)):
        held = np.nan_to_num(numbers[:, column])
        if held.any() and not (np.array_equal(held, totals) or _is_beside(layout, column, numbers)):
            heading = quoted(layout.heading_of(column) or "")
            layout.remarks.append(
                warning(
                    f"returns, column {column + 1}: its heading {heading} names no period, so its "
                    "numbers were left out; correct the heading, or leave the column out",
                    f"returns, столбец {column + 1}: заголовок {heading} не называет период, и его "
                    "числа не учтены; исправьте заголовок или исключите столбец",
                )
            )


def _is_stored_date(block: Block, row: int, column: int) -> bool:
    return are_stored_dates([float(np.nan_to_num(block.numbers[row, column]))])


def _is_beside(layout: Layout, column: int, numbers: Floats) -> bool:
    """Whether its heading shows a column to be a total, a share or a remark."""
    rows = range(layout.top) if layout.heading is None else range(layout.heading + 1)
    titles = [cell for row in rows if isinstance(cell := layout.block.rows[row][column], str)]
    if not titles or is_dated(titles[-1]) or (len(titles) > 1 and is_period(titles[-1])):
        return False
    heading = layout.heading_of(column)
    if not isinstance(heading, str) and is_period(heading):
        return False
    title = plain_spelling(titles[-1])
    if column == layout.left and layout.heading is None:  # a title over the whole table
        return False
    has_words: Bools = layout.block.words[layout.top :, column]
    is_remark = np.isnan(numbers[:, column]).all() and has_words.any()
    return bool(summary_label(title) or re.search(_BESIDE_THE_RETURNS, title) or is_remark)


def _drop_bare_sums(layout: Layout, numbers: Floats) -> None:
    if len(layout.columns) < 3 or not ends_in_sums(numbers[:, layout.columns].T):
        return
    column = layout.columns[-1]
    # One lot's returns may add up by chance; and a square triangle has no column to spare.
    is_sure = np.count_nonzero(numbers[:, column]) > 1 and len(layout.columns) != len(numbers)
    if is_sure or len(layout.columns) > len(numbers) > 1:
        layout.columns.pop()
        return
    layout.remarks.append(
        warning(
            f"returns, column {column + 1}: it equals the sum of the others, and was counted as a "
            "period; if it holds totals, leave it out of the range",
            f"returns, столбец {column + 1}: он равен сумме остальных и учтён как период; если это "
            "итоги, исключите его из диапазона",
        )
    )
