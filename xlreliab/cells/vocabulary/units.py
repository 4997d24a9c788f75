"""The unit that a header states: h, тыс. км, 1/h, FIT, ×10⁻⁶, %."""

import math
import re
from typing import NamedTuple

from xlreliab.cells.numbers import with_plain_powers
from xlreliab.core.text import Text


class Base(NamedTuple):
    """What a life is measured in. `hours` is its length, if it is a time."""

    name: Text
    pattern: str
    hours: float | None = None


HOUR = Base(
    Text("hours", "часы"),
    r"h|hrs?|hours?|ч|час(?:а|ы|ов|ах)?|мото-?ч(?:ас(?:а|ы|ов|ах)?)?|м/ч",
    1,
)
CYCLE = Base(
    Text("cycles", "циклы"),
    r"cycles?|cyc|revs?|revolutions?|operations?|demands?|starts|цикл\w*|об|оборот\w*|"
    r"срабатыван\w+|включени\w+",
)
BASES = (
    HOUR,
    CYCLE,
    Base(Text("seconds", "секунды"), r"s|secs?|seconds?|с|сек|секунд\w*", 1 / 3600),
    Base(Text("minutes", "минуты"), r"mins?|minutes?|мин|минут\w*", 1 / 60),
    Base(Text("days", "сутки"), r"days?|сут|сутки|суток|сутках|дн|день|дни|дней|днях", 24),
    Base(Text("weeks", "недели"), r"wks?|weeks?|нед|недел\w+", 168),
    Base(Text("months", "месяцы"), r"months?|мес|месяц\w*", 730),
    Base(Text("years", "годы"), r"yrs?|years?|год(?:а|ы|ах)?|лет", 8760),
    Base(Text("kilometres", "километры"), r"km|kilomet(?:re|er)s?|км|километр\w*"),
    Base(Text("miles", "мили"), r"mi|miles?|мил[ьия]"),
)
_MULTIPLES = {
    r"thousands?|тыс|тысяч\w*|k(?=h|cyc)": 1e3,
    r"millions?|mln|млн|миллион\w*": 1e6,
    r"billions?|млрд|миллиард\w*": 1e9,
}
_RATES = {r"fits?|фит": 1e-9, r"fpmh|fpm": 1e-6}
_PIECES = r"pcs?|pieces?|units?|items?|ea|шт|штук\w*|ед|единиц\w*"
_WIDE = str.maketrans("（）［］，％", "()[],%")
_WORD_END = r"(?![^\W\d_])"
# The name of the group that matched says what the token is.
_TOKEN = "|".join(
    (
        r"(?:[x×х*·∙⋅]\s*)?(?:10\s*(?:\^\s*\(?|(?=[+-]))|1e|e(?=-))(?P<power>[+-]?\d\d?)(?!\d)",
        r"(?:[x×х*·∙⋅]\s*)?(?P<round>1(?:00|(?:[ ,]?000)+))(?!\d)",
        rf"(?P<multiple>(?:{'|'.join(_MULTIPLES)})(?:{_WORD_END}|(?<=k)))",
        rf"(?P<rate>{'|'.join(_RATES)}){_WORD_END}",
        rf"(?P<base>{'|'.join(base.pattern for base in BASES)}){_WORD_END}",
        rf"(?P<pieces>{_PIECES}){_WORD_END}",
        rf"(?P<percent>%|(?:per ?cent|процент\w*){_WORD_END})",
        rf"(?P<per>(?:(?:1|f|fail\w*|отк\w*)\.?\s*)?(?:/|(?:per|за|на){_WORD_END})|\^?-1(?!\d))",
        rf"(?:in|of|в){_WORD_END}|[\s,.;:()\[\]_]+",
    )
)


class Unit(NamedTuple):
    """`factors` are its multipliers as written; `per` says that it is a rate."""

    base: Base | None = None
    per: bool = False
    factors: tuple[float, ...] = ()
    percent: bool = False
    pieces: bool = False

    @property
    def is_scaled(self) -> bool:
        return bool(self.factors) or self.percent

    @property
    def scale(self) -> float:
        return math.prod(self.factors) * (0.01 if self.percent else 1)

    @property
    def rate_scale(self) -> float:
        """Tables write both λ·10⁶ and λ, 10⁻⁶ for one thing; no rate is a million an hour."""
        return math.prod(min(f, 1 / f) for f in self.factors) * (0.01 if self.percent else 1)


NO_UNIT = Unit()


def plain_spelling(text: str) -> str:
    """Lower case, with single spaces, and with superscripts written as ^-6."""
    return " ".join(with_plain_powers(text).casefold().replace("ё", "е").translate(_WIDE).split())


def read_unit(text: str) -> Unit | None:
    """The unit, if the whole text is one."""
    text, unit, at = plain_spelling(text), NO_UNIT, 0
    tokens = re.compile(_TOKEN)
    while at < len(text):
        token = tokens.match(text, at)
        grown = None if token is None else _with_token(unit, token)
        if token is None or grown is None:
            return None
        unit, at = grown, token.end()
    return unit if unit._replace(per=False) != NO_UNIT else None


def _with_token(unit: Unit, token: re.Match[str]) -> Unit | None:
    sort = token.lastgroup
    if sort is None:
        return unit
    word = token[sort]
    if sort in ("base", "rate") and unit.base is not None:
        return None
    if sort == "base":
        return unit._replace(base=next(b for b in BASES if re.fullmatch(b.pattern, word)))
    if sort == "rate":
        return unit._replace(base=HOUR, per=True, factors=(*unit.factors, _look_up(_RATES, token)))
    if sort == "multiple":
        return unit._replace(factors=(*unit.factors, _look_up(_MULTIPLES, token)))
    if sort in ("power", "round"):
        factor = float(f"1e{word}" if sort == "power" else re.sub("[ ,]", "", word))
        return unit._replace(factors=(*unit.factors, factor))
    return unit._replace(
        per=unit.per or sort == "per",
        percent=unit.percent or sort == "percent",
        pieces=unit.pieces or sort == "pieces",
    )


def _look_up(factors: dict[str, float], token: re.Match[str]) -> float:
    rest = token.string[token.start() :]
    return next(factor for pattern, factor in factors.items() if re.match(pattern, rest))
