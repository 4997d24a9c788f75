"""Calls of our functions, as a template's formulas write them."""

from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Range

DASH = '"—"'

_NO_ANSWER = Text(
    "An input holds an error value, or the add-in is not running: try xlreliab doctor.",
    "В исходных данных значение ошибки, либо надстройка не работает: выполните xlreliab doctor.",
)


class Call(NamedTuple):
    text: str
    explanation: str
    english_explanation: str
    cause: str

    def __str__(self) -> str:
        return self.text


def call(book: Book, function: str, *args: str | float | Range) -> Call:
    """Arguments are pieces of a formula."""
    written = ",".join(guarded(book, str(arg)) for arg in args)
    suffix = "" if book.language == "en" else f":{book.language}"
    explanation = f'RELIAB_EXPLAIN("{function}{suffix}",{written})'
    cause = f"IFERROR(INDEX({explanation},1,2),{book.quote(_NO_ANSWER)})"
    return Call(
        f"{function}({written})", explanation, f'RELIAB_EXPLAIN("{function}",{written})', cause
    )


def guarded(book: Book, name: str) -> str:
    """An input as an argument. Calc would pass its empty cell as 0."""
    return f'IF({name}="",{book.inputs[name]},{name})' if name in book.inputs else name


def either(condition: str, first: Call, second: Call) -> Call:
    return Call(*(f"IF({condition},{a},{b})" for a, b in zip(first, second, strict=True)))


def keep(book: Book, name: str, source: Call | str, rows: int, columns: int = 2) -> Range:
    """Compute a record or a table once, and give `name` to a copy that is fit for use.

    The copy has blanks for the #N/A of the padding, since Calc calls no function on a range with
    an error. Its texts are made anew: Calc finds those in an add-in's array equal to one another,
    and to no other text.
    """
    raw = f"{name}_padded"
    book.compute(raw, str(source), rows, columns)
    return book.compute(name, f'IFERROR(IF(ISTEXT({raw}),{raw}&"",{raw}),"")', rows, columns)


def entry(record: str, key: str) -> str:
    """A value of a kept record, or the record's own error."""
    return f'IF({is_kept(record)},VLOOKUP("{key}",{record},2,0),INDEX({record}_padded,1,1))'


def is_kept(record: str) -> str:
    return f"ISTEXT(INDEX({record}_padded,1,1))"


def filled(cells: str | Range) -> str:
    """How many cells are not blank. COUNT would miss a number typed as text, which we accept."""
    return f"SUMPRODUCT(1*(LEN(TRIM({cells}))>0))"
