"""Calls of our functions, as a template's formulas write them."""

from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.functions import find
from xlreliab.workbooks.parts.book import Book, Range

DASH = '"—"'

_START = "¦"  # put before a cause, so that SUBSTITUTE can tell its first word from the others
NO_ANSWER = Text(
    "An input holds an error value, or the add-in is not running: try xlreliab doctor.",
    "В исходных данных значение ошибки, либо надстройка не работает: выполните xlreliab doctor.",
)


class Call(NamedTuple):
    """Formulas for a call's result, its working, its warnings, and the cause of its error."""

    text: str
    explanation: str
    english_explanation: str
    findings: str
    cause: str

    def __str__(self) -> str:
        return self.text


def call(book: Book, function: str, *args: str | float | Range) -> Call:
    """Arguments are pieces of a formula."""
    pieces = [str(arg) for arg in args]
    written = ",".join(book.inputs.get(piece, piece) for piece in pieces)
    language = "" if book.language == "en" else f":{book.language}"

    def explained(suffix: str) -> str:
        return f'RELIAB_EXPLAIN("{function}{suffix}",{written})'

    cause = _in_own_words(book, function, pieces, f"INDEX({explained(language)},1,2)")
    whole = Call(
        f"{function}({written})",
        explained(language),
        explained(""),
        explained(f"{language}:warnings"),
        f"IFERROR({cause},{book.quote(NO_ANSWER)})",
    )
    # A result from only a part of what was entered would look as good as any.
    for fault in dict.fromkeys(book.faults[piece] for piece in pieces if piece in book.faults):
        whole = either(f'{fault}<>""', Call("NA()", "NA()", "NA()", '""', fault), whole)
    return whole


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


def either(condition: str, first: Call, second: Call) -> Call:
    return Call(*(f"IF({condition},{a},{b})" for a, b in zip(first, second, strict=True)))
