"""From dated work orders to each unit's times between failures, and its ages at them."""

from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints
from xlreliab.core.errors import InputError

MAX_ROWS = 1_048_575  # under a header, on one sheet
_FIRST_DAY = 0.5  # the age given to a failure on the day of the start: no law takes an age of 0
_DIGITS = 9  # of a day: the difference of two dates with times of day has no more


@dataclass(frozen=True)
class Lives:
    """Unit by unit: its failures in order, and then the end of its observation.

    `repeated` and `at_start` are places among the orders given.
    """

    unit: Ints
    time: Floats
    failed: Bools
    age: Floats
    repeated: Ints  # the same unit and date as another order; left out
    at_start: Ints


def outside_period(dates: Floats, start: Floats, end: Floats) -> tuple[Bools, Bools]:
    """Which are before the start, and which after the end. A bare date covers its whole day."""
    early = np.where(dates % 1 == 0, dates + 1 <= start, dates < start)
    return early, np.where(end % 1 == 0, dates >= end + 1, dates > end)


def logged_lives(unit: Ints, dates: Floats, start: Floats, end: Floats) -> Lives:
    """`start` and `end` are by unit, and hold the dates. A date of NaN is no failure."""
    places = np.flatnonzero(~np.isnan(dates))
    ages = np.maximum(dates[places] - start[unit[places]], 0).round(_DIGITS)
    # One whole number for a unit and an age sorts several times as fast as the pair.
    different, rank = np.unique(ages, return_inverse=True)
    keys = unit[places] * len(different) + rank
    order = np.argsort(keys)
    again = np.diff(keys[order], prepend=-1) == 0
    _check_rows(int((~again).sum()) + len(start))
    repeated, kept = np.sort(places[order[again]]), order[~again]
    places, ages = places[kept], ages[kept]
    owners, ends = unit[places], (end - start).round(_DIGITS)
    at_start = ages == 0
    following = np.where(np.diff(owners, append=-1) == 0, np.roll(ages, -1), ends[owners])
    room = np.where(following > 0, following / 2, _FIRST_DAY)
    ages = np.where(at_start, np.minimum(room, _FIRST_DAY), ages)
    np.maximum.at(ends, owners, ages)
    every = np.append(owners, np.arange(len(ends)))
    rows = np.argsort(every, kind="stable")
    every, age = every[rows], np.append(ages, ends)[rows]
    time = np.where(np.diff(every, prepend=-1) == 0, np.diff(age, prepend=0).round(_DIGITS), age)
    return Lives(every, time, rows < len(ages), age, repeated, np.sort(places[at_start]))


def _check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"the table would have {rows} rows, more than the limit of {MAX_ROWS}",
            f"в таблице было бы {rows} строк — больше предела {MAX_ROWS}",
            "dates",
        )
