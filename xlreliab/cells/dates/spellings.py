"""Dates as people type them: 2024-03-15, 15.03.24, 3/15/2024, 15-Mar-24, «15» марта 2024 г."""

import datetime
import re
from collections.abc import Iterable
from typing import Literal

from xlreliab.cells.values import quoted, wrong_value
from xlreliab.core.errors import InputError

Order = Literal["day first", "month first"] | None

MONTHS_IN_A_YEAR = 12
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
_CLOCK = (
    r"(?:,? (?:at |в )?|t)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?(?: ?(?:z|utc|gmt|msk|мск|[+-]\d\d:?\d\d))?"
)
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|-?го|-?е)?"
_MONTH, _YEAR, _GAP = r"(?P<month>[a-zа-я]{3,9})\.?", r"(?P<year>\d{4}|\d\d)", r"(?:[-/.,] ?| )"
_FORMS = tuple(
    re.compile(rf"(?:{_WEEKDAY})?{form}(?: ?г(?:ода?)?)?\.?(?:{_CLOCK})?", re.ASCII)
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


def typed_date(text: str, order: Order = None) -> datetime.datetime:
    """With points the day comes first. With slashes or hyphens, `order` settles a doubt."""
    parts = _parts(text)
    if parts is None:
        raise not_a_date(text)
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
    day, month = _day_and_month(text, parts, year, order)
    hour = int(parts["hour"] or 0)
    if parts["half"] and hour <= 12:
        hour = hour % 12 + 12 * (parts["half"] == "p")
    try:
        moment = datetime.datetime(year, month, day, hour, int(parts["minute"] or 0))
    except ValueError:
        raise not_a_date(text) from None
    return moment + datetime.timedelta(seconds=float(parts["second"] or 0))


def order_among(texts: Iterable[str]) -> Order:
    """Which of day and month these dates show to come first, if they agree."""
    orders = {order_of(text) for text in texts} - {None}
    return orders.pop() if len(orders) == 1 else None


def order_of(text: str) -> Order:
    """The order that one date shows by a number over 12."""
    parts = _parts(text) if "/" in text or "-" in text else None
    if parts is None or "first" not in parts:
        return None
    first, other = (int(parts[name]) > MONTHS_IN_A_YEAR for name in ("first", "other"))
    return None if first == other else "day first" if first else "month first"


def resembles_a_date(text: str) -> bool:
    """Whether it has two numbers, or a month and a number, as a mistyped date has."""
    plain = _plain(text)
    numbers, words = re.findall(r"\d+", plain), re.findall(r"[a-zа-я]+", plain)
    return len(numbers) > 1 or bool(numbers and words and _month(words[0]))


def not_a_date(cell: object) -> InputError:
    return wrong_value(
        f"{quoted(cell)} is not a date; write it like 2024-03-15 or 15 March 2024",
        f"{quoted(cell)} — не дата; образцы: 2024-03-15, 15 марта 2024",
    )


def _plain(text: str) -> str:
    return " ".join(text[:_LONGEST].casefold().translate(_PLAIN).split())


def _parts(text: str) -> dict[str, str] | None:
    plain = _plain(text) if len(text) <= _LONGEST else ""
    for form in _FORMS:
        if found := form.fullmatch(plain):
            return found.groupdict("")
    return None


def _month(word: str) -> int:
    """0 for a word that names none."""
    return next((at for at, names in enumerate(_MONTHS, 1) if re.fullmatch(names, word)), 0)


def _day_and_month(text: str, parts: dict[str, str], year: int, order: Order) -> tuple[int, int]:
    if "first" not in parts:
        month = parts["month"]
        return int(parts["day"]), int(month) if month.isdigit() else _month(month)
    first, other = int(parts["first"]), int(parts["other"])
    order = order_of(text) or order
    if order is None and first != other and 0 < min(first, other) <= MONTHS_IN_A_YEAR:
        one, two = f"{year}-{other:02}-{first:02}", f"{year}-{first:02}-{other:02}"
        raise wrong_value(
            f"{quoted(text)} is ambiguous, and the other dates do not settle which is the day: "
            f"write {one} or {two}",
            f"{quoted(text)} неоднозначно, и по другим датам не видно, где день, а где месяц: "
            f"введите {one} или {two}",
        )
    return (other, first) if order == "month first" else (first, other)
