"""Columns that are ages: whether a title says so, and in what unit."""

import re
from collections.abc import Iterable

_BY_AGE = (
    r"\bages?\b|\b[mw]is\b|(?:month|week|quarter|year|period)s? (?:in|of) "
    r"(?:service|use|the field)|(?:after|since) (?:ship|sale|deliver)|возраст|"
    r"(?:месяц|недел|квартал|год|срок|период)\w* (?:эксплуатации|службы)|"
    r"(?:после|с момента) (?:отгрузки|продажи|поставки)"
)
_LENGTHS = {
    r"\bweeks?\b|\bwis\b|\bнед": ("day", 7),
    r"\bmonths?\b|\bmis\b|\bмес": ("month", 1),
    r"\bquarters?\b|\bкварт": ("month", 3),
    r"\byears?\b|\bгод|\bлет\b": ("month", 12),
}


def age_titles(titles: Iterable[str]) -> list[str]:
    return [title for title in titles if re.search(_BY_AGE, title.casefold())]


def age_unit(titles: Iterable[str]) -> tuple[str, int] | None:
    """In days or in months, if the titles of ages name one unit."""
    text = " ".join(age_titles(titles)).casefold()
    found = [length for pattern, length in _LENGTHS.items() if re.search(pattern, text)]
    return found[0] if len(found) == 1 else None
