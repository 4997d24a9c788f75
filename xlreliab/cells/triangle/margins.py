"""Telling a triangle's returns from the headings, labels and totals around them."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from xlreliab.cells.triangle.block import Block
from xlreliab.cells.triangle.periods import are_stored_dates, is_dated, is_period
from xlreliab.cells.values import CellError, is_blank, quoted, wrong_value
from xlreliab.cells.vocabulary.first_cell import looks_like_words
from xlreliab.cells.vocabulary.summaries import summary_label
from xlreliab.cells.vocabulary.units import plain_spelling
from xlreliab.cells.working import Step, note, warning
from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError

_MOST_HEADINGS = 8
_BESIDE_THE_RETURNS = (
    r"%|total|\bsum|\brate|share|remain|surviv|in (?:service|the field)|ship|sold|sales|\bnote|"
    r"comment|\bcost|итог|всего|сумма|доля|процент|остат|остал|в эксплуатации|отгру|прода|выпу|"
    r"примеч|коммент|стоимост|затрат"
)


@dataclass
class Layout:
    """Where the returns stand in their range. `rows` are lots, and `columns` periods."""

    block: Block
    shipped: Floats
    top: int = 0
    heading: int | None = None  # the row that names the periods
    left: int = 0  # the columns before it hold labels
    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    remarks: list[Step] = field(default_factory=list)

    @property
    def titles(self) -> list[str]:
        """The texts above the returns and their labels; not those of the columns beside them."""
        cells = (c for row in self.block.rows[: self.top] for c in row[: self.columns[-1] + 1])
        return [cell for cell in cells if isinstance(cell, str)]

    def heading_of(self, column: int) -> Any:
        return None if self.heading is None else self.block.rows[self.heading][column]


def find_layout(block: Block, shipped: Floats) -> Layout:
    """`shipped` has NaN for a blank."""
    lead = int(np.isnan(shipped).argmin())
    layout = Layout(block, shipped[lead:])
    _find_headings(layout)
    while layout.top < min(lead, len(block.rows)) and _is_empty(block, layout.top):
        layout.top += 1
    _find_labels(layout)
    _pair_lots(layout)
    _find_columns(layout)
    if layout.top or layout.left:
        layout.remarks.append(
            note(
                f"returns: rows taken as headings: {layout.top}; columns as labels: {layout.left}",
                f"returns: строк с заголовками: {layout.top}; столбцов с подписями: {layout.left}",
            )
        )
    return layout


def _is_empty(block: Block, row: int) -> bool:
    return row >= len(block.rows) or all(map(is_blank, block.rows[row]))


def _filled(numbers: Floats) -> Floats:
    return numbers[~np.isnan(numbers)]


def _find_headings(layout: Layout) -> None:
    block = layout.block
    first_rows = block.rows[:_MOST_HEADINGS]
    for at in range(len(first_rows)):
        if _names_dates(block, at):
            layout.top, layout.heading = at + 1, at
            return
    for at, cells in enumerate(first_rows):
        if len(_filled(block.numbers[at])):
            if _numbers_periods(layout, at):
                layout.top, layout.heading = at + 1, at
            return
        words = [cells[column] for column in block.words[at].nonzero()[0]]
        if len(words) > 1 and sum(map(is_period, words)) > 1:
            layout.top, layout.heading = at + 1, at
            return
        if any(map(is_period, words)) and not is_blank(cells[0]) and len(words) == 1:
            continue  # a title with a year, or a lot without returns
        if words and all(isinstance(word, str) and looks_like_words(word) for word in words):
            layout.top = at + 1


def _names_dates(block: Block, row: int) -> bool:
    """A lot's row may begin with dates too, but they go on down their columns."""
    cells, numbers = block.rows[row], block.numbers[row]
    dated = [at for at, cell in enumerate(cells) if is_dated(cell)]
    stored = [at for at, n in enumerate(numbers.tolist()) if n == n and at not in dated]
    if stored and are_stored_dates(numbers[stored].tolist()):
        dated = sorted([*dated, *stored])
    if not dated or (len(dated) == 1 and (dated[0] == 0 or row + 1 == len(block.rows))):
        return False
    if (
        (block.words[row + 1 :, dated[-1]]).any()
        or (block.numbers[row + 1 :, dated[-1]] > 18e3).any()
    ):
        return len(dated) > 2
    if len(dated) > 1:
        return True
    return not len(_filled(numbers[dated[0] + 1 :])) and dated[0] >= block.numbers.shape[1] - 2


def _numbers_periods(layout: Layout, row: int) -> bool:
    """1, 2, 3 may be a lot's returns too. The number of rows tells."""
    block, lots = layout.block, len(layout.shipped)
    numbers = _filled(block.numbers[row])
    steps = np.diff(numbers)
    is_run = (steps > 0).all() or (steps == -1).all() or np.isin(steps, (1, -11, -51, -52)).all()
    if not is_run or (numbers % 1).any() or block.height - row <= lots:
        return False
    used = [
        at
        for at in range(row, len(block.rows))
        if len(_filled(block.numbers[at])) or is_period(block.rows[at][0])
    ]
    summaries = sum(_is_summary(block, at) for at in used)
    below = np.nan_to_num(block.numbers[row:])
    summaries += not summaries and _ends_in_sums(below[:, ~np.isnan(block.numbers[row])])
    if used[-1] - row + 1 - summaries > lots - (summaries and _ends_in_sums(layout.shipped)):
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


def _ends_in_sums(numbers: Floats) -> bool:
    """Whether the last row is the sum of two or more others."""
    *others, last = np.nan_to_num(numbers)
    return len(others) > 1 and bool(np.any(last)) and np.array_equal(np.sum(others, axis=0), last)


def _is_summary(block: Block, row: int) -> bool:
    if row >= len(block.rows):
        return False
    before = np.cumsum(~np.isnan(block.numbers[row])) == 0
    words = (block.rows[row][at] for at in (block.words[row] & before).nonzero()[0])
    return any(
        isinstance(word, str)
        and (summary_label(word) or re.match(r"(?:total|итог|всего)", plain_spelling(word)))
        for word in words
    )


def _find_labels(layout: Layout) -> None:
    block = layout.block
    for column in range(block.numbers.shape[1]):
        if is_period(layout.heading_of(column)) and not _is_text_column(layout, column):
            return
        if _is_label_column(layout, column):
            layout.left = column + 1
        elif layout.heading is None and len(_filled(block.numbers[layout.top :, column])):
            return


def _body(layout: Layout) -> list[int]:
    rows = range(layout.top, min(len(layout.block.rows), layout.top + len(layout.shipped)))
    return [
        row for row in rows if not (_is_summary(layout.block, row) or _is_empty(layout.block, row))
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
    waiting, lots, since = layout.shipped.tolist()[::-1], [], 0
    row = layout.top
    while waiting and row < block.height:
        units = waiting.pop()
        if _is_summary(block, row):
            sums = sum(lots), sum(lots[since:]), np.nansum(waiting)
            waiting += [units] * (units == units and units not in sums)
            since = len(lots)
        elif left and _is_empty(block, row):
            waiting += [units] * (units == units)
        elif units != units:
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
    extra = [r for r in range(row, len(returns)) if returns[r].any() and not _is_summary(block, r)]
    if extra and _sums_up(returns, layout.rows, extra[0]):
        extra = []
    if extra or (waiting and _filled(np.array(waiting)).tolist() != [sum(lots)]) or not lots:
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
    if is_labelled or not _ends_in_sums(layout.shipped):
        return
    if _sums_up(returns, others, last):
        layout.rows, layout.shipped = others, layout.shipped[:-1]
    elif _is_empty(block, last):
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


def _find_columns(layout: Layout) -> None:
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
    if len(layout.columns) < 3 or not _ends_in_sums(numbers[:, layout.columns].T):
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
