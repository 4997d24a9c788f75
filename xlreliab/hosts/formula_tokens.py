"""Splits a formula just far enough to find its calls and its references, in either host."""

import re
from collections.abc import Iterator

Token = re.Match[str]

_CELLS = r"(?:\$?[A-Z]{1,3}\$?\d+|\$?[A-Z]{1,3}(?=:)|\$?\d+(?=:))"
_RANGE = rf"{_CELLS}(?::(?:\$?[A-Z]{{1,3}}\$?\d+|\$?[A-Z]{{1,3}}|\$?\d+))?(?![\w(!])"
_SHEET = r"(?:\$?'(?:[^']|'')*'[!.]|[\w.]+!|\$?[^\W\d]\w*\.(?=\$?[A-Z]{1,3}\$?[\d:]|\$?\d+:))"
_TOKEN = re.compile(
    r'"(?:[^"]|"")*"'
    r"|(?:(?:'(?P<quoted_book>(?:[^']|'')*)'|(?P<book>\[\d+\]|[\w.]+))!)?"
    r"(?P<prefix>(?:\w+\.)*)(?P<call>\w+)\("
    r"|(?P<table>[^\W\d][\w.]*)?\[(?P<part>(?:'.|[^\[\]']|\[(?:'.|[^\]'])*\])*)\]"
    rf"|{_SHEET}(?:{_RANGE}|[\w.]+)"
    rf"|(?P<bare>{_RANGE})"
    r"|[\w.]+|.",
    re.DOTALL,
)


def tokens(formula: str) -> Iterator[Token]:
    """A token's `call` is a function's name, and its `bare` a reference that names no sheet.

    A structured reference has a `part` between its brackets, and perhaps a `table` before them.
    """
    return _TOKEN.finditer(formula)


def called(token: Token) -> str:
    return (token["call"] or "").upper()


def to_closing_bracket(rest: Iterator[Token]) -> list[Token]:
    """The arguments of the call that was just read from `rest`, which is left after its end."""
    depth, inside = 0, []
    for token in rest:
        depth += token[0].endswith("(") - (token[0] == ")")
        if depth < 0:
            break
        inside.append(token)
    return inside


def arguments(inside: list[Token], separator: str) -> list[list[Token]]:
    """What stands between a call's brackets, split into its arguments."""
    depth = 0
    found: list[list[Token]] = [[]]
    for token in inside:
        depth += (token[0].endswith("(") or token[0] == "{") - (token[0] in (")", "}"))
        if depth == 0 and token[0] == separator:
            found.append([])
        else:
            found[-1].append(token)
    return found
