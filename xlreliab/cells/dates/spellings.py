"""Dates as people type them: 2024-03-15, 15.03.24, 3/15/2024, 15-Mar-24, «15» марта 2024 г."""

import datetime
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Literal

from xlreliab.cells.numbers import DAY_ZERO
from xlreliab.cells.values import quoted, wrong_value
from xlreliab.core.errors import InputError

Order = Literal["day first", "month first"] | None

MONTHS_IN_A_YEAR = 12
_DAY_ZERO = DAY_ZERO.toordinal()
_LONGEST = 80
_FIRST_SHORT_YEAR = 50  # 49 is 2049, and 50 is 1950
_MONTHS = (
    r"jan(?:uary)?|янв(?:ар[ья])?",
    r"feb(?:ruary)?|фев(?:р|рал[ья])?",
    r"mar(?:ch)?|мар(?:та?)?",
    r"apr(?:il)?|апр(?:ел[ья])?",
    r"may|ма[йя]",
    r"june?|июн[ья]?",
    r"july?|июл[ья]?",
    r"aug(?:ust)?|авг(?:уста?)?",
    r"sep(?:t|tember)?|сен(?:т|тябр[ья])?",
    r"oct(?:ober)?|окт(?:ябр[ья])?",
    r"nov(?:ember)?|ноя(?:б|бр[ья])?",
    r"dec(?:ember)?|дек(?:абр[ья])?",
)
_PLAIN = str.maketrans("–—−", "---", "«»\"“”'’\u200b\u200e\u200f\ufeff")
_WEEKDAY = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|пн|вт|ср|чт|пт|сб|вс|понедельник|вторник|среда|"
    r"четверг|пятница|суббота|воскресенье)\.?,? "
)
_CLOCK = re.compile(
    r"(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?(?: ?(?P<half>[ap])\.?m\.?)?"
    r"(?: ?(?:z|utc|gmt|msk|мск|[+-]\d\d:?\d\d))?",
    re.ASCII,
)
_HOUR = re.compile(r"(.+?)(?:,? (?:at |в )?|t)(\d\d?)", re.ASCII)
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|-?го|-?е)?"
_MONTH, _YEAR, _GAP = r"(?P<month>[a-zа-я]{3,9})\.?", r"(?P<year>\d{4}|\d\d)", r"(?:[-/.,] ?| )"
_FORMS = tuple(
    re.compile(rf"(?:{_WEEKDAY})?{form}(?: ?г(?:ода?)?)?\.?", re.ASCII)
    for form in (
        r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        rf"(?P<day>\d\d?)[.,] ?(?P<month>\d\d?)[.,] ?{_YEAR}",
        r"(?P<first>\d\d?)/(?P<other>\d\d?)/" + _YEAR,
        r"(?P<first>\d\d?)-(?P<other>\d\d?)-(?P<year>\d{4})",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_DAY}(?: of |{_GAP})?{_MONTH}{_GAP}?{_YEAR}",
        rf"{_MONTH}{_GAP}?{_DAY}{_GAP}{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}{_DAY}",
    )
)


def typed_date(text: str, order: Order = None) -> float:
    """As days. With points the day comes first; with slashes or hyphens `order` settles a doubt.

    A log repeats what stands on either side of the colon, so the two are read, and kept, apart.
    """
    head, colon, tail = text.partition(":")
    date, hour = _date_and_hour(head, bool(colon))
    parts, clock = _parts(date), _clock(tail) if colon else (0.0, "")
    if parts is None or clock is None or hour > 23:
        raise not_a_date(text)
    minutes, half = clock
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half == "p")
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
    day, month = _day_and_month(text, parts, year, _order(date) or order)
    try:
        return datetime.date(year, month, day).toordinal() - _DAY_ZERO + (hour + minutes / 60) / 24
    except ValueError:
        raise not_a_date(text) from None


def order_among(texts: Iterable[str]) -> Order:
    """Which of day and month these dates show to come first, if they agree."""
    orders = {order_of(text) for text in texts} - {None}
    return orders.pop() if len(orders) == 1 else None


def order_of(text: str) -> Order:
    """The order that one date shows by a number over 12."""
    head, colon, _ = text.partition(":")
    return _order(_date_and_hour(head, bool(colon))[0])


def resembles_a_date(text: str) -> bool:
    """Whether it has two numbers, or a month and a number, as a mistyped date has."""
    plain = _plain(text)
    numbers, words = re.findall(r"\d+", plain), re.findall(r"[a-zа-я]+", plain)
    return len(numbers) > 1 or bool(numbers and words and month_number(words[0]))


def not_a_date(cell: object) -> InputError:
    return wrong_value(
        f"{quoted(cell)} is not a date; write it like 2024-03-15 or 15 March 2024",
        f"{quoted(cell)} — не дата; образцы: 2024-03-15, 15 марта 2024",
    )


def _plain(text: str) -> str:
    return " ".join(text[:_LONGEST].casefold().translate(_PLAIN).split())


@lru_cache(maxsize=2**15)
def _date_and_hour(head: str, has_hour: bool) -> tuple[str, int]:
    """An empty date if it cannot be one."""
    plain = _plain(head) if len(head) <= _LONGEST else ""
    found = _HOUR.fullmatch(plain) if has_hour else None
    return (found[1], int(found[2])) if found else ("" if has_hour else plain, 0)


@lru_cache(maxsize=2**13)
def _clock(tail: str) -> tuple[float, str] | None:
    """The minutes, and "a" or "p" for the half of the day."""
    found = _CLOCK.fullmatch(_plain(tail)) if len(tail) <= _LONGEST else None
    return found and (int(found["minute"]) + float(found["second"] or 0) / 60, found["half"])


@lru_cache(maxsize=2**13)
def _parts(date: str) -> Mapping[str, str] | None:
    return next((found.groupdict() for form in _FORMS if (found := form.fullmatch(date))), None)


@lru_cache(maxsize=2**13)
def _order(date: str) -> Order:
    parts = _parts(date)
    if parts is None or "first" not in parts:
        return None
    first, other = (int(parts[name]) > MONTHS_IN_A_YEAR for name in ("first", "other"))
    return None if first == other else "day first" if first else "month first"


@lru_cache(maxsize=256)
def month_number(word: str) -> int:
    """Of a month's name or abbreviation in lower case; 0 for any other word."""
    return next((at for at, names in enumerate(_MONTHS, 1) if re.fullmatch(names, word)), 0)


def _day_and_month(text: str, parts: Mapping[str, str], year: int, order: Order) -> tuple[int, int]:
    if "first" not in parts:
        month = parts["month"]
        return int(parts["day"]), int(month) if month.isdigit() else month_number(month)
    first, other = int(parts["first"]), int(parts["other"])
    if order is None and first != other and 0 < min(first, other) <= MONTHS_IN_A_YEAR:
        one, two = f"{year}-{other:02}-{first:02}", f"{year}-{first:02}-{other:02}"
        raise wrong_value(
            f"{quoted(text)} is ambiguous, and the other dates do not settle which is the day: "
            f"write {one} or {two}",
            f"{quoted(text)} неоднозначно, и по другим датам не видно, где день, а где месяц: "
            f"введите {one} или {two}",
        )
    return (other, first) if order == "month first" else (first, other)
