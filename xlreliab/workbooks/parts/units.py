"""The unit of time, which the user names once and every label then carries."""

from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula, Words

HOURS, YEARS = Text("h", "ч"), Text("years", "год")
UNITS = (HOURS, Text("days", "сут"), YEARS, Text("cycles", "цикл"), Text("km", "км"))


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
