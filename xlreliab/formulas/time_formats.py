"""Numbers that a workbook shows as dates or as hours and minutes.

They stay numbers, and keep their mark through IF and the lookups. Arithmetic drops it, as it
should: the difference of two dates is a duration, and `[h]:mm` times 24 is plain hours.
"""

import re
from functools import lru_cache
from itertools import chain

from xlreliab.cells.dates import EARLIEST_DATE
from xlreliab.formulas.values import Value, as_array

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm')


class Formatted(float):
    __slots__ = ("address",)
    address: str


class Date(Formatted):
    __slots__ = ()


class Date1904(Date):
    """Of a workbook that counts its days from 1904, as old ones for the Mac do."""

    __slots__ = ()


class Clock(Formatted):
    """A duration shown as h:mm, which is stored in days."""

    __slots__ = ()


def has_marks(value: Value) -> bool:
    return not {Date, Date1904, Clock}.isdisjoint(map(type, chain.from_iterable(as_array(value))))


def unmarked(value: Value) -> Value:
    if not has_marks(value):
        return value
    return [[float(c) if isinstance(c, Formatted) else c for c in row] for row in as_array(value)]


def sort_of(number: float, number_format: str, from_1904: bool = False) -> type[Formatted] | None:
    has_date, has_clock = _parts(number_format)
    if has_date and number >= EARLIEST_DATE:  # else a duration that inherited the format
        return Date1904 if from_1904 else Date
    return Clock if has_clock else None


@lru_cache(maxsize=256)
def _parts(number_format: str) -> tuple[bool, bool]:
    letters = set(_LITERALS.sub("", number_format.lower()).partition(";")[0])
    has_clock = bool(letters & set("hs")) or {"[", "m"} <= letters
    return bool(letters & set("dy")) or ("m" in letters and not has_clock), has_clock
