"""Calls of our functions, as a template's formulas write them."""

from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.functions import find
from xlreliab.workbooks.parts.book import Book, Range

DASH = '"—"'

_START = "¦"  # put before a cause, so that SUBSTITUTE can tell its first word from the others
_NO_ANSWER = Text(
    "An input holds an error value, or the add-in is not running: try xlreliab doctor.",
    "В исходных данных значение ошибки, либо надстройка не работает: выполните xlreliab doctor.",
)
_OVERFLOW = Text(
    "The log has entries below its last yellow row. Insert rows above that row, and put them "
    "there.",
    "В журнале есть записи ниже последней жёлтой строки. Вставьте строки выше неё и внесите их "
    "туда.",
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
    pieces = [str(arg) for arg in args]
    written = ",".join(guarded(book, piece) for piece in pieces)
    suffix = "" if book.language == "en" else f":{book.language}"
    explanation = f'RELIAB_EXPLAIN("{function}{suffix}",{written})'
    cause = _in_own_words(book, function, pieces, f"INDEX({explanation},1,2)")
    plain = Call(
        f"{function}({written})",
        explanation,
        f'RELIAB_EXPLAIN("{function}",{written})',
        f"IFERROR({cause},{book.quote(_NO_ANSWER)})",
    )
    if book.log_columns.isdisjoint(pieces):
        return plain
    # A result from only the first rows of a pasted log would look as good as any.
    return either("log_overflows", Call("NA()", "NA()", "NA()", book.quote(_OVERFLOW)), plain)


def _in_own_words(book: Book, function: str, pieces: list[str], cause: str) -> str:
    """A cause names the function's arguments, but the user sees only the template's labels."""
    words = {}
    for arg, piece in zip(find(function).args, pieces, strict=False):
        if piece in book.labels:
            end = ":" if piece in book.inputs else ""
            name = arg.name if "_" in arg.name else _START + arg.name + end
            words[name] = book.labels[piece] + ("" if "_" in arg.name else end)
            words |= {f", {key}:": f", {label}:" for key, label in book.headers.get(piece, ())}
    cause = f'"{_START}"&{cause}'
    for name in sorted(words, key=len, reverse=True):
        cause = f"SUBSTITUTE({cause},{book.quote(name)},{book.quote(words[name])})"
    return f'SUBSTITUTE({cause},"{_START}","")'


def guarded(book: Book, name: str) -> str:
    """An input as an argument. Calc would pass its empty cell as 0."""
    return book.inputs.get(name, name)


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
