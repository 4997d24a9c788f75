"""Whether a text at the top of a column of numbers is a header, or a datum that went wrong."""

import re
from functools import lru_cache

from xlreliab.cells.vocabulary.units import BASES, plain_spelling

_STARTS_AS_A_HEADER = r"[\s\[(\"«]*(?:[^\W\d_]|№|#(?![A-ZА-Я]))"
_NO_VALUE = (
    r"n[./]? ?[ad]\.?|nan|nat|inf(?:inity)?|none|null|nil|true|false|yes|unk(?:nown)?\.?|doa|"
    r"dead on arrival|tb[acd]|missing|lost|blank|empty|void|invalid|error|skip(?:ped)?|pending|"
    r"same|ditto|see (?:note|below|above).*|no (?:data|value|record|fail\w*)|"
    r"(?:not|never|did ?n.t|did not) \w+|still \w+|ok|"
    r"survived|censored|suspended|run-? ?out|running|removed|withdrawn|"
    r"истина|ложь|да|нет|н[./]? ?[да]\.?|б[./] ?[од]\.?|нет (?:данных|отказ\w+)|отказ\w* нет|"
    r"без отказа|неизв\w*\.?|отсутств\w+|пропус\w+|утерян\w*|потерян\w*|пусто|ошибка|то же|"
    r"см\. .*|не (?:отказ|испыт|измер|опред|указ|работ)\w*|снят[ао]?|исправен|работает"
)
_NUMBER_WORD = (
    r"zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|"
    r"(?:thir|four?|fif|six|seven|eigh|nine)(?:teen|ty)|twenty|hundred|"
    r"н[оу]ль|один|одна|дв[ае]|три|четыре|(?:пят|шест|сем|восем|девят|десят)ь(?:десят|сот)?|"
    r"\w+дцать|сорок|девяносто|сто|двести|триста|четыреста"
)
_INEXACT = (
    r"about|around|over|under|approx\w*|ca|circa|(?:more|less) than|at least|up to|около|ок|"
    r"примерно|прибл\w*|свыше|до|(?:не )?(?:более|менее|больше|меньше)"
)
_WHEN = r"at|after|before|by|above|below|от|после|через|на"
_EVENT = (
    r"fail(?:ed|ure)?|broke\w*|survived|censored|suspended|removed|running|runout|time|hours?|"
    r"отказ(?:ал[ао]?)?|снят[ао]?|наработка|время"
)
_NUMBER = r"\d[\d., ]*"
_NO_YEAR = r"(?!(?:19|20)\d\d$)"
_UNIT = "|".join(base.pattern for base in BASES)
_TAIL = rf"(?:(?:{_UNIT})\.?)? ?[?*+)]?"
_DATUM = "|".join(
    (
        _NO_VALUE,
        rf"(?:(?:{_NUMBER_WORD})[ -]?)+",
        # Letters that pass for digits: I20, 3O, a lone О.
        r"[oоilз|б][oоilз|б\d.,]*\d[oоilз|б\d.,]*|[oо]+|[lз]",
        rf"(?:(?:{_EVENT}) )?(?:{_INEXACT})\.? ?\d.*",
        rf"(?:#|№|no\.?) ?{_NUMBER}",
        rf"\w+ ?[=:≈~<>≤≥]+ ?{_NUMBER}{_TAIL}",
        rf"(?:(?:{_EVENT}) )?(?:{_WHEN}) {_NO_YEAR}{_NUMBER}{_TAIL}",
        # T120, S560 and "failed 120"; but T1, B10, P101 and "Time 2024" name columns.
        rf"(?:[cfhnstxнсптцч]|(?:{_EVENT}) )[ .-]?{_NO_YEAR}\d[\d.,]+ ?{_TAIL}",
    )
)


@lru_cache(maxsize=1024)
def looks_like_words(text: str) -> bool:
    """A header starts with a letter. "12o0" and ">500" are bad values."""
    return bool(re.match(_STARTS_AS_A_HEADER, text))


@lru_cache(maxsize=1024)
def may_be_a_datum(text: str) -> bool:
    """Whether it reads as a missing, inexact, labelled or mistyped value."""
    if re.fullmatch(r"\s*[a-zа-я]\d\d+\s*", text):  # a stray key before the number
        return True
    return len(text) < 100 and bool(re.fullmatch(_DATUM, plain_spelling(text).strip('[("«»)]')))
