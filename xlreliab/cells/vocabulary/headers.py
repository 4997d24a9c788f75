"""Reading a header: the terms that it names, and its unit."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from xlreliab.cells.vocabulary.terms import TERMS
from xlreliab.cells.vocabulary.units import NO_UNIT, Unit, plain_spelling, read_unit
from xlreliab.cells.words import DASHES, fold, spellings

_LONGEST = 200
_UNIT_MAY_START = r"(?<=\S)(?=[\s,;(\[_×*·∙⋅/%])"
# A formula's symbol beside the words, as in "Число отказов d" or "λ, интенсивность отказов".
_SYMBOL = r"([a-zλτθтр])(?:[0-9ijᵢ₀эо]|ср|\(t\))?"
_WITH_SYMBOL = rf"(.{{3,}}?)[\s,]+\(?{_SYMBOL}\)?|{_SYMBOL}[\s,–—-]+(.{{3,}})"
_AFTER_THE_NAME = r"\s*[,;(\[]"


class Header(NamedTuple):
    """`spelled` is the term that its words are a synonym of; `terms` has all that it hints at."""

    text: str
    words: str
    unit: Unit
    spelled: str | None
    terms: frozenset[str]

    @property
    def is_unit(self) -> bool:
        """As in a row of units. "1000 h" is rather a datum."""
        is_quantity = self.text.lstrip()[:1].isdigit() and not self.unit.per
        return not self.words and self.unit != NO_UNIT and not is_quantity

    @property
    def is_known(self) -> bool:
        return bool(self.terms - {"description", "stress"}) or self.unit != NO_UNIT

    @property
    def is_loose(self) -> bool:
        """Whether it is spelled by a term's `also`, or by its unit alone."""
        return not any(fold(words) in firm_spellings() for words in _readings(self.words))


@cache
def firm_spellings() -> dict[str, str]:
    return spellings({name: term.synonyms for name, term in TERMS.items() if term.synonyms})


@cache
def _all_spellings() -> dict[str, str]:
    return spellings({n: (*t.synonyms, *t.also) for n, t in TERMS.items() if t.synonyms})


@lru_cache(maxsize=1024)
def read_header(text: str) -> Header:
    whole = plain_spelling(text[:_LONGEST])
    words, unit = (whole, NO_UNIT) if fold(whole) in _all_spellings() else _split_unit(whole)
    readings = _readings(words)
    spelled = next(filter(None, (_all_spellings().get(fold(r)) for r in readings)), None)
    # Failures per hour are a rate, and so is a bare unit; but "Fit" is as often a fitted value.
    if unit.per and unit.base and (spelled == "failed" or not words) and text not in ("fit", "Fit"):
        spelled = "rate"
    elif not words and unit == Unit(pieces=True) and "unit" not in whole:
        spelled = "count"
    # What follows a comma or stands in brackets qualifies the name, and seldom changes it.
    readings.append(re.split(_AFTER_THE_NAME, words)[0])
    terms = {_all_spellings().get(fold(reading)) for reading in readings} | {spelled}
    terms |= {
        name
        for name, term in TERMS.items()
        if term.pattern and any(re.search(term.pattern, r) for r in (whole, *readings))
    }
    return Header(text, words, unit, spelled, frozenset(filter(None, terms)))


def stacked(upper: str | None, lower: object) -> str | None:
    """Two lines of a header as one. A unit adds to the line above it; words replace it."""
    if not isinstance(lower, str) or lower.strip() in ("", *DASHES):
        return upper
    return f"{upper}, {lower}" if upper and read_header(lower).is_unit else lower


def _split_unit(whole: str) -> tuple[str, Unit]:
    """The words, and the longest ending that is a unit."""
    for at in (0, *(place.start() for place in re.finditer(_UNIT_MAY_START, whole))):
        unit = read_unit(whole[at:])
        if unit is not None:
            return whole[:at].replace("_", " "), unit
    return whole.replace("_", " "), NO_UNIT


def _readings(words: str) -> list[str]:
    """The words, and the words without a symbol that suits them: "p failed" is no count."""
    found = re.fullmatch(_WITH_SYMBOL, words)
    if found is None:
        return [words]
    name, symbol = found[1] or found[4], found[2] or found[3]
    term = _all_spellings().get(fold(name))
    return [words, name] if term is None or symbol in TERMS[term].symbols else [words]
