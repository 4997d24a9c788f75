"""The rows above a triangle's returns: titles, and the one that names the periods."""

import math

import numpy as np

from xlreliab.cells.triangle.block import Block
from xlreliab.cells.triangle.layout import Layout, ends_in_sums, filled, is_summary
from xlreliab.cells.triangle.periods import are_stored_dates, is_dated, is_period
from xlreliab.cells.vocabulary.first_cell import looks_like_words
from xlreliab.cells.working import warning

_MOST_HEADINGS = 8
_LEAST_STORED_DATE = 18_000


def find_headings(layout: Layout) -> None:
    block = layout.block
    first_rows = block.rows[:_MOST_HEADINGS]
    for at in range(len(first_rows)):
        if _names_dates(block, at):
            layout.top, layout.heading = at + 1, at
            return
    for at, cells in enumerate(first_rows):
        if len(filled(block.numbers[at])):
            if _numbers_periods(layout, at):
                layout.top, layout.heading = at + 1, at
            return
        words = [cells[column] for column in block.words[at].nonzero()[0]]
        if len(words) > 1 and sum(map(is_period, words)) > 1:
            layout.top, layout.heading = at + 1, at
            return
        is_lone = len(words) == 1 and block.words[at, 0] and is_period(words[0])
        if is_lone and (block.words[at + 1 :, 0].any() or not looks_like_words(str(words[0]))):
            continue  # a lot without returns, or a title above the headings
        if words and all(isinstance(word, str) and looks_like_words(word) for word in words):
            layout.top = at + 1


def _names_dates(block: Block, row: int) -> bool:
    """A lot's row may begin with dates too, but they go on down their columns."""
    cells, numbers = block.rows[row], block.numbers[row]
    dated = [at for at, cell in enumerate(cells) if is_dated(cell)]
    stored = [at for at, n in enumerate(numbers.tolist()) if not math.isnan(n) and at not in dated]
    if stored and are_stored_dates(numbers[stored].tolist()):
        dated = sorted([*dated, *stored])
    if not dated or (len(dated) == 1 and (dated[0] == 0 or row + 1 == len(block.rows))):
        return False
    if (
        (block.words[row + 1 :, dated[-1]]).any()
        or (block.numbers[row + 1 :, dated[-1]] > _LEAST_STORED_DATE).any()
    ):
        return len(dated) > 2
    if len(dated) > 1:
        return True
    return not len(filled(numbers[dated[0] + 1 :])) and dated[0] >= block.numbers.shape[1] - 2


def _numbers_periods(layout: Layout, row: int) -> bool:
    """1, 2, 3 may be a lot's returns too. The number of rows tells."""
    block, lots = layout.block, len(layout.shipped)
    numbers = filled(block.numbers[row])
    steps = np.diff(numbers)
    is_run = (steps > 0).all() or (steps == -1).all() or np.isin(steps, (1, -11, -51, -52)).all()
    if not is_run or (numbers % 1).any() or block.height - row <= lots:
        return False
    used = [
        at
        for at in range(row, len(block.rows))
        if len(filled(block.numbers[at])) or is_period(block.rows[at][0])
    ]
    summaries = sum(is_summary(block, at) for at in used)
    below = np.nan_to_num(block.numbers[row:])
    summaries += not summaries and ends_in_sums(below[:, ~np.isnan(block.numbers[row])])
    if used[-1] - row + 1 - summaries > lots - (summaries and ends_in_sums(layout.shipped)):
        return True
    first = int(np.isnan(block.numbers[row]).argmin())
    if len(numbers) < 2 or not (steps == 1).all():
        return False
    is_heading = len(below) > 1 and below[1, first] > 0
    if not is_heading and len(used) < lots:
        layout.remarks.append(
            warning(
                f"returns, row {row + 1}: these numbers were taken as the first lot's returns; if "
                "they number the periods, leave that row out of the range",
                f"returns, строка {row + 1}: эти числа приняты за возвраты первой партии; если это "
                "номера периодов, исключите строку из диапазона",
            )
        )
    return bool(is_heading)
