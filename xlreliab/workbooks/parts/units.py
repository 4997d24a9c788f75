"""The unit of time, which the user names once and every label then carries."""

from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula, Words

HOURS, YEARS = Text("h", "ч"), Text("years", "год")
UNITS = (HOURS, Text("days", "сут"), YEARS, Text("cycles", "цикл"), Text("km", "км"))

# For each unit, what its cell may say, and the endings and stems that name it in a header.
_SPELLINGS = (
    (("h", "hr", "hours", "ч", "час", "часы"), ("hour", "hrs", ", h", "(h)", "час", ", ч", "(ч)")),
    (("min", "minutes", "мин"), ("minute", ", min", "(min)", "минут", ", мин", "(мин)")),
    (("d", "days", "сут", "дни"), ("day", "сут", "дни", "дней")),
    (("years", "year", "год", "годы", "лет"), ("year", ", год", "(год", ", лет", "(лет")),
    (("cycles", "цикл", "циклы"), ("cycle", "цикл")),
    (("km", "км"), ("km", "км")),
)


class Measured(NamedTuple):
    """The label of a time, or with `is_rate`, of a number per unit of time."""

    text: Text
    is_rate: bool = False

    def sample(self, book: Book) -> str:
        return f"{book.say(self.text)}, 1/h"


Label = Words | Measured


def label_formula(book: Book, label: Measured) -> Formula:
    lead = ", 1/" if label.is_rate else ", "
    return Formula(f'{book.quote(label.text)}&IF(time_unit_arg="","","{lead}"&time_unit_arg)')


def plain(label: Label) -> Words:
    return label.text if isinstance(label, Measured) else label


def names_another_unit(book: Book, header: str) -> str:
    """An array formula: whether a pasted header names a unit, and the page names another."""
    on_page = [f"SUM(1*(time_unit_arg={book.listed(cell)}))" for cell, _ in _SPELLINGS]
    named = [f"SUM(1*ISNUMBER(SEARCH({book.listed(stems)},{header})))" for _, stems in _SPELLINGS]
    agree = "+".join(f"{a}*{b}" for a, b in zip(on_page, named, strict=True))
    return f"AND({'+'.join(on_page)}>0,{'+'.join(named)}>0,{agree}=0)"
