"""The periods that head a triangle's rows and columns: dates, months, quarters or numbers."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from xlreliab.cells.dates.spellings import month_number
from xlreliab.cells.numbers import DAY_ZERO, days, number_or_none
from xlreliab.cells.vocabulary.summaries import summary_label
from xlreliab.cells.vocabulary.units import plain_spelling

_QUARTER = r"(?<![a-z])q ?([1-4])(?!\d)|(?<![\da-z])([1-4]|iv|i{1,3}) ?(?:-?й )?(?:кв|q(?![a-z]))"
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_YEARS = range(1950, 2100)
_SERIALS = range(18_264, 73_051)  # the same years, as a spreadsheet counts days
_CALENDAR_STEPS = frozenset((1, 7, 14, 28, 29, 30, 31, 89, 90, 91, 92, 365, 366))
_EPOCH = DAY_ZERO.date()
_SHORTEST_MONTH = 28


class Period(NamedTuple):
    """`value` counts days from 1900, months from year 0, months from January, or anything."""

    unit: Literal["day", "month", "month of any year", "number"]
    value: int


class Axis(NamedTuple):
    """Places on one scale. Months of no stated year are counted on through each December."""

    unit: str
    values: list[int]


def is_dated(cell: Any) -> bool:
    """Whether a cell that is not a number names a day, a month or a quarter."""
    period = None if isinstance(cell, float | int) else _either_way(cell)
    return period is not None and period.unit != "number"


def is_period(cell: Any) -> bool:
    return _either_way(cell) is not None


def _either_way(cell: Any) -> Period | None:
    return _period(cell, True) or _period(cell, False)


def are_stored_dates(numbers: Sequence[float]) -> bool:
    """Calc passes a date as a number of days. 202401 is a month too."""
    periods = [_of_number(number) for number in numbers]
    if not periods or any(period is None or period.unit == "number" for period in periods):
        return False
    steps = [abs(b.value - a.value) for a, b in pairwise(filter(None, periods))]
    return 2 * sum(step in _CALENDAR_STEPS for step in steps) >= len(steps)


def read_axes(lots: Sequence[Any], columns: Sequence[Any]) -> tuple[Axis | None, Axis | None]:
    """An axis is None unless all its cells name periods of one kind.

    01/02/2024 is read with the day first, or the month, whichever puts the dates on a calendar.
    """
    readings = [(_axis(lots, first), _axis(columns, first)) for first in (True, False)]
    return _on_one_scale(*min(readings, key=_untidiness))


def _untidiness(axes: tuple[Axis | None, Axis | None]) -> tuple[int, int]:
    steps = (
        abs(b - a) for axis in axes if axis and axis.unit == "day" for a, b in pairwise(axis.values)
    )
    odd = [step for step in steps if step not in _CALENDAR_STEPS]
    return axes.count(None), len(odd)


def _axis(cells: Sequence[Any], day_first: bool) -> Axis | None:
    periods = [period for cell in cells if (period := _period(cell, day_first))]
    if not periods or len(periods) < len(cells):
        return None
    units = {period.unit for period in periods}
    if units in ({"day"}, {"month"}, {"number"}):
        return Axis(periods[0].unit, [period.value for period in periods])
    if "number" in units:
        return None
    months = [_month_of(p.value) if p.unit == "day" else p.value for p in periods]
    return _yearless(months) if "month of any year" in units else Axis("month", months)


def _yearless(months: list[int]) -> Axis:
    values = [months[0] % 12]
    for earlier, later in pairwise(months):
        values.append(values[-1] + _nearest_step(later - earlier))
    return Axis("month of any year", values)


def _nearest_step(months: int) -> int:
    return (months + 5) % 12 - 5


def _on_one_scale(lots: Axis | None, columns: Axis | None) -> tuple[Axis | None, Axis | None]:
    pace = columns if columns and len(columns.values) > 1 else lots
    if pace and pace.unit == "number" and lots and _go_by_days_or_weeks(lots):
        pace = lots
    if pace is None or pace.unit != "day" or _is_monthly(pace.values):
        lots, columns = _in_months(lots), _in_months(columns)
    if lots and columns and {lots.unit, columns.unit} <= {"month", "month of any year"}:
        gap = min(columns.values) - min(lots.values)
        years = 0 if lots.unit == columns.unit == "month" else gap - _nearest_step(gap)
        return Axis("month", [value + years for value in lots.values]), Axis(
            "month", columns.values
        )
    return lots, columns


def _go_by_days_or_weeks(lots: Axis) -> bool:
    """Under numbered columns, lots on odd days count by their months."""
    steps = [b - a for a, b in pairwise(sorted(set(lots.values)))]
    return all(step % 7 == 0 for step in steps) or 2 * steps.count(1) > len(steps)


def _is_monthly(values: list[int]) -> bool:
    """Periods of four weeks are not months."""
    steps = {b - a for a, b in pairwise(sorted(set(values)))}
    on_one_day = len({_date(value).day for value in values}) == 1
    return on_one_day or (min(steps) >= _SHORTEST_MONTH and steps != {_SHORTEST_MONTH})


def _in_months(axis: Axis | None) -> Axis | None:
    return Axis("month", [*map(_month_of, axis.values)]) if axis and axis.unit == "day" else axis


def _date(serial: int) -> datetime.date:
    return _EPOCH + datetime.timedelta(serial)


def _month_of(serial: int) -> int:
    return 12 * _date(serial).year + _date(serial).month - 1


def _period(cell: Any, day_first: bool) -> Period | None:
    if isinstance(cell, datetime.date):
        return Period("day", int(days(cell)))
    if cell is None or isinstance(cell, bool):
        return None
    if isinstance(cell, float | int):
        number = number_or_none(cell)
        return None if number is None else _of_number(number)
    return _of_text(plain_spelling(str(cell)[:80]), day_first)


def _of_number(number: float) -> Period | None:
    if number % 1 or not 0 <= number < 1e9:
        return None
    year, month = divmod(int(number), 100)
    if year in _YEARS and 1 <= month <= 12:
        return Period("month", 12 * year + month - 1)
    return Period("day" if int(number) in _SERIALS else "number", int(number))


@lru_cache(maxsize=4096)
def _of_text(text: str, day_first: bool) -> Period | None:
    if summary_label(text) or "%" in text:
        return None
    text = re.sub(r"[ t]\d?\d:\d\d(:\d\d)?$", "", text)
    if quarter := re.search(_QUARTER, text):
        named = quarter[1] or quarter[2]
        rest = re.findall(r"\d+", text.replace(quarter[0], " "))
        return _of_month(3 * (_ROMAN.get(named) or int(named)) - 2, rest)
    words, numbers = re.findall(r"[^\W\d_]+", text), re.findall(r"[0-9]+", text)
    months = [*filter(None, map(month_number, words))]
    if len(months) == 1:
        return _of_month(months[0], numbers)
    if len(numbers) == 1 and not months:
        return _of_number(float(numbers[0]))
    if not set(words) <= {"г", "m", "м"}:
        return None
    if len(numbers) == 2:
        month, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _of_month(int(month), [year]) if len(year) == 4 or "/" in text else None
    if len(numbers) != 3:
        return None
    if len(numbers[0]) == 4:
        return _of_month(int(numbers[1]), [numbers[2], numbers[0]])
    day, month = numbers[:2] if day_first or "." in text else numbers[1::-1]
    return _of_month(int(month), [day, numbers[2]])


def _of_month(month: int, numbers: Sequence[str]) -> Period | None:
    """`numbers` are nothing, a year, or a day and a year. A lone 24 may be either, and is left."""
    if not 1 <= month <= 12 or len(numbers) > 2:
        return None
    if not numbers or (len(numbers) == 1 and len(numbers[0]) < 4):
        return Period("month of any year", month - 1)
    *day, written = sorted(numbers, key=lambda number: len(number) == 4)
    year = int(written) + 2000 * (len(written) == 2)
    if year not in _YEARS:
        return None
    if not day:
        return Period("month", 12 * year + month - 1)
    try:
        return Period("day", (datetime.date(year, month, int(day[0])) - _EPOCH).days)
    except (ValueError, OverflowError):
        return None
