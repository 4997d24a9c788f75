"""A date as an argument. Its value is the number of days that a spreadsheet stores for it."""

import datetime
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from xlreliab.cells.dates import spellings
from xlreliab.cells.dates.spellings import MONTHS_IN_A_YEAR, Order
from xlreliab.cells.kinds import Scalar
from xlreliab.cells.numbers import DAY_ZERO, Comma, days, plain_numbers, read_number
from xlreliab.cells.values import CellError, is_blank, passed_on
from xlreliab.cells.working import Step, note, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.text import Text, figure

# Days from 1900 to 1927, and to 2200. A smaller number is a duration, or the number of a day.
EARLIEST_DATE, _LATEST_DATE = 10_000, 109_575
_COMPACT = (19_000_101, 21_991_231)  # 20240315, as a number


class Date(Scalar):
    """A real date, a typed one, or the number that stands for one."""

    def __init__(self, order: Order = None) -> None:
        self._order = order

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        if isinstance(cell, CellError):
            raise passed_on(cell)
        number = self._days(cell)
        if not 0 <= number < _LATEST_DATE:
            raise spellings.not_a_date(cell)
        return number

    def read_clean(self, cells: Sequence[Any]) -> Floats | None:
        numbers = plain_numbers(cells)
        is_clean = numbers is not None and ((numbers >= 0) & (numbers < _LATEST_DATE)).all()
        return numbers if is_clean else None

    def among(self, cells: Sequence[Any]) -> "Date":
        return _DateAmongOthers(spellings.order_among(_texts(cells)))

    def resembles(self, text: str) -> bool:
        return spellings.resembles_a_date(text)

    def remarks(self, name: str, cells: Sequence[Any]) -> Iterator[Step]:
        texts = _texts(cells)
        if order := spellings.order_among(texts):
            first = Text("day", "день") if order == "day first" else Text("month", "месяц")
            yield note(
                f"{name}: in typed dates the {first.en} comes first, as those past the 12th show",
                f"{name}: в датах, записанных текстом, первым стоит {first.ru}: это видно по "
                "числам больше 12",
            )
        if _may_be_swapped(texts, cells):
            yield warning(
                f"{name}: the dates past the 12th are text and the others are real dates, so the "
                "spreadsheet may have swapped day and month in the others; import the column "
                "again as text",
                f"{name}: даты после 12-го числа остались текстом, а остальные стали датами, и в "
                "них таблица могла переставить день и месяц; загрузите столбец заново как текст",
            )

    def _days(self, cell: Any) -> float:
        if isinstance(cell, datetime.date) and cell == cell:  # NaT differs from itself
            return days(cell)
        if isinstance(cell, str) and not (cell.isascii() and len(cell) == 5 and cell.isdigit()):
            return spellings.typed_date(cell, self._order)
        if isinstance(cell, bool) or not isinstance(cell, str | int | float | np.number):
            raise spellings.not_a_date(cell)
        number = read_number(cell)
        if _COMPACT[0] <= number <= _COMPACT[1] and number.is_integer():
            return spellings.typed_date(str(int(number)))
        return number


class _DateAmongOthers(Date):
    """A log has few different dates, so each is read once."""

    def __init__(self, order: Order) -> None:
        super().__init__(order)
        self._known: dict[Any, float] = {}

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        if type(cell) not in (str, float, datetime.datetime):
            return super().read_cell(cell)
        if cell not in self._known:
            self._known[cell] = super().read_cell(cell)
        return self._known[cell]


def shown_date(number: float) -> str:
    """For a message to quote, in the one spelling that cannot be misread."""
    if number < EARLIEST_DATE:
        return figure(number)
    return format(_moment(number), "%Y-%m-%d %H:%M" if number % 1 else "%Y-%m-%d")


def _moment(number: float) -> datetime.datetime:
    return DAY_ZERO + datetime.timedelta(seconds=round(number * 86_400))


def _texts(cells: Sequence[Any]) -> set[str]:
    return {cell for cell in cells if isinstance(cell, str) and not is_blank(cell)}


def _may_be_swapped(texts: set[str], cells: Sequence[Any]) -> bool:
    """A spreadsheet that expects the other order converts 03/04 wrongly, and leaves 25/04 alone."""
    if not texts or not all(map(spellings.order_of, texts)):
        return False
    real = {Date().read_cell(c) for c in cells if c is not None and not isinstance(c, str)}
    moments = [_moment(number) for number in real]
    swappable = sum(moment.day != moment.month for moment in moments)
    return swappable > 0 and all(moment.day <= MONTHS_IN_A_YEAR for moment in moments)
