"""Numbers as people type them: "0,9", "90%", "1 500", "0,32·10⁻⁶"."""

import datetime
import math
import re
import struct
from collections.abc import Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, Literal

import numpy as np

from xlreliab.cells.values import CellError, as_python_times, passed_on, quoted, wrong_value
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError

Comma = Literal["decimal", "thousands"] | None

_LONGEST = 64
DAY_ZERO = datetime.datetime(1899, 12, 30)
_DAY = datetime.timedelta(days=1)
_INVISIBLE = {0x2212: "-", 0x2013: "-", 0x200B: None, 0xFEFF: None}
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+")
_PLAIN_POWERS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹\u2212", "+-0123456789-")
# A power needs its sign or its caret: 0,32·106 has lost a superscript, or is a product.
_POWER_OF_TEN = re.compile(
    r"(?:(?<=[0-9]) ?[·∙⋅•×xXхХ*] ?10 ?(?:\^ ?\(?|(?=[+-]))|^10\^\(?)([+-]?) ?([0-9]{1,3})\)?$"
)
_PARTS = re.compile(r"([+-]?) ?([0-9., ]*[0-9][.,]?)(?:[eEеЕ]([+-]?[0-9]{1,4}))? ?(%?)")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_PLAIN = re.compile(r"[0-9]*\.?[0-9]*")
_GROUPS = r"[1-9][0-9]{0,2}(?:%s[0-9]{3})+"
# Each form: its pattern, its thousands mark, and what it tells about commas.
_FORMS: tuple[tuple[re.Pattern[str], str, Comma], ...] = (
    (re.compile(r"[0-9]*,[0-9]*"), " ", "decimal"),
    (re.compile(_GROUPS % " " + r",[0-9]*"), " ", "decimal"),
    (re.compile(_GROUPS % " " + r"(?:\.[0-9]*)?"), " ", None),
    (re.compile(_GROUPS % "," + r"(?:\.[0-9]*)?"), ",", "thousands"),
    (re.compile(_GROUPS % r"\." + r",[0-9]*"), ".", "decimal"),
)


def read_number(cell: object, comma: Comma = None) -> float:
    """The finite number in a cell. `comma` is what the cell's neighbours say a comma means."""
    number = cell if type(cell) is float else _convert(cell, comma)
    if not math.isfinite(number):
        raise InputError(
            f"{quoted(cell)} is not a finite number", f"{quoted(cell)} — не конечное число"
        )
    return number


def plain_numbers(cells: Sequence[Any], flags: bool = False) -> Floats | None:
    """All the cells at once, if each is a plain number; with `flags`, TRUE and FALSE count too."""
    if cells and type(cells[0]) not in ((float, int, bool) if flags else (float, int)):
        return None
    try:
        # Packing is three times as quick as looking at each cell's type, and takes no text.
        numbers = np.frombuffer(bytearray(struct.pack(f"{len(cells)}d", *cells)))
    except (struct.error, OverflowError):
        return None
    if not flags:
        truths = np.flatnonzero((numbers == 0) | (numbers == 1)).tolist()
        if not set(map(type, map(cells.__getitem__, truths))) <= {float, int}:
            return None
    return numbers


def number_or_none(cell: object) -> float | None:
    """For telling numbers from words. A comma is taken as decimal, so the value may be wrong."""
    try:
        return None if cell is None else read_number(cell, "decimal")
    except InputError:
        return None


def with_plain_powers(text: str) -> str:
    """10⁻⁶ as 10^-6, and every minus as a hyphen."""
    return _SUPERSCRIPTS.sub(r"^\g<0>", text).translate(_PLAIN_POWERS)


def comma_meaning(cells: Iterable[object]) -> Comma:
    """What the texts of a range show a comma to be, if they agree."""
    meanings: set[Comma] = set()
    for text in {cell for cell in cells if isinstance(cell, str)}:
        parts = _split(text)
        if parts is None or _is_ambiguous(parts):
            continue
        digits = parts[2]
        if not _PLAIN.fullmatch(digits):
            meanings.add(next((says for form, _, says in _FORMS if form.fullmatch(digits)), None))
    meanings.discard(None)
    return meanings.pop() if len(meanings) == 1 else None


def days(moment: datetime.date | datetime.time | datetime.timedelta) -> float:
    """A date or a duration as the number that a spreadsheet stores for it."""
    if isinstance(moment, datetime.timedelta):
        return moment / _DAY
    if isinstance(moment, datetime.time):
        moment = datetime.datetime.combine(DAY_ZERO, moment)
    elif not isinstance(moment, datetime.datetime):
        moment = datetime.datetime.combine(moment, datetime.time())
    return (moment.replace(tzinfo=None) - DAY_ZERO) / _DAY


def _convert(cell: object, comma: Comma) -> float:
    if isinstance(cell, str):
        return _parse(cell, comma)
    if isinstance(cell, np.timedelta64 | np.datetime64):
        return _convert(as_python_times(cell), comma)
    if isinstance(cell, int | Real | Decimal) and not isinstance(cell, bool):
        try:
            return float(cell)
        except OverflowError:
            return math.inf
    if isinstance(cell, CellError):
        raise passed_on(cell)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return days(cell)
    raise _not_a_number(cell)


def _split(text: str) -> re.Match[str] | None:
    tidy = " ".join(text.translate(_INVISIBLE).split())
    if len(tidy) > _LONGEST:
        return None
    return _PARTS.fullmatch(tidy) or _PARTS.fullmatch(
        _POWER_OF_TEN.sub(_as_exponent, with_plain_powers(tidy))
    )


def _as_exponent(power: re.Match[str]) -> str:
    return f"{'' if power.start() else 1}e{power[1]}{power[2]}"


def _is_ambiguous(parts: re.Match[str]) -> bool:
    # Nobody groups thousands in a percentage or before an exponent.
    return bool(_AMBIGUOUS.fullmatch(parts[2])) and not parts[3] and not parts[4]


def _parse(text: str, comma: Comma) -> float:
    parts = _split(text)
    if parts is None:
        raise _not_a_number(text)
    sign, digits, exponent, percent = parts.groups()
    if _is_ambiguous(parts) and comma != "decimal":
        whole, fraction = digits.split(",")
        if comma is None:
            raise wrong_value(
                f"{quoted(text)} is ambiguous: write {whole}{fraction} or {whole}.{fraction}",
                f"{quoted(text)} неоднозначно: введите {whole}{fraction} или {whole}.{fraction}",
            )
        digits = whole + fraction
    elif not _PLAIN.fullmatch(digits):
        mark = next((mark for form, mark, _ in _FORMS if form.fullmatch(digits)), None)
        if mark is None:
            raise _not_a_number(text)
        digits = digits.replace(mark, "").replace(",", ".")
    return float(f"{sign}{digits}e{int(exponent or 0) - (2 if percent else 0)}")


def _not_a_number(cell: object) -> InputError:
    en, ru = f"{quoted(cell)} is not a number", f"{quoted(cell)} — не число"
    if isinstance(cell, str) and re.fullmatch(r"\s*\d+:\d\d(:\d\d)?\s*", cell):
        en += "; write a time as a plain number, such as 1.5 for 1:30"
        ru += "; запишите время обычным числом, например 1,5 вместо 1:30"
    return wrong_value(en, ru)
