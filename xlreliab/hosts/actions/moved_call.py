"""A cell's call of ours, rewritten so that it means the same on another sheet."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from xlreliab.core.errors import InputError
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.dialects import Dialect
from xlreliab.hosts.formula_tokens import Token, arguments, called, to_closing_bracket, tokens
from xlreliab.hosts.links import function_names

_THIS_ROW = re.compile(r"(?i)^@|^#This Row$|\[#This Row\]\s*[,;]?\s*")
# Their meaning depends on the cell in a way that no rewriting keeps.
_TIED_TO_THE_CELL = ("INDIRECT",)

# What each name of a LET stands for. A LAMBDA's parameter has no one value, and so is None.
_Scope = Mapping[str, "_Bound | None"]


class MovedCall(NamedTuple):
    name: str
    arguments: list[str]


def our_call(cell: Area, dialect: Dialect) -> MovedCall | None:
    """The outermost call. InputError says why a call cannot be moved."""
    return _Mover(cell, dialect).first_call(list(tokens(cell.formula)), {})


class _Bound(NamedTuple):
    """The expression that a name of a LET stands for, with the names that it may use."""

    expression: list[Token]
    scope: "_Scope"


class _Mover:
    def __init__(self, cell: Area, dialect: Dialect) -> None:
        self._cell, self._dialect = cell, dialect
        self._names = function_names() - {"RELIAB_EXPLAIN", "RECORD_VALUE"}

    def first_call(self, formula: list[Token], scope: _Scope) -> MovedCall | None:
        rest = iter(formula)
        for token in rest:
            if called(token) in self._names:
                moved = [self._moved(part, scope).strip() for part in self._arguments(rest)]
                return MovedCall(called(token), moved)
            if called(token) in ("LET", "LAMBDA"):
                for part in self._parts(called(token), self._arguments(rest), scope):
                    if found := self.first_call(*part):
                        return found
        return None

    def _arguments(self, rest: Iterator[Token]) -> list[list[Token]]:
        return arguments(to_closing_bracket(rest), self._dialect.separator)

    def _parts(self, function: str, args: list[list[Token]], scope: _Scope) -> list[_Bound]:
        """The body, and then the values of a LET from the last to the first."""
        *head, body = args
        if function == "LAMBDA":
            return [_Bound(body, {**scope, **dict.fromkeys(map(_key, head))})]
        values = []
        for name, expression in zip(head[::2], head[1::2], strict=False):
            values.append(_Bound(expression, scope))
            scope = {**scope, _key(name): values[-1]}
        return [_Bound(body, scope), *reversed(values)]

    def _moved(self, expression: list[Token], scope: _Scope) -> str:
        rest, texts = iter(expression), []
        for token in rest:
            name = called(token)
            if name == "LET":
                texts.append(self._inlined(self._parts(name, self._arguments(rest), scope)[0]))
            elif name in ("ROW", "COLUMN"):
                inside = self._moved(to_closing_bracket(rest), scope).strip()
                texts.append(f"{name}({inside or self._cell.reference(self._dialect)})")
            elif name in _TIED_TO_THE_CELL:
                raise _cannot(name, name)
            elif _key([token]) in scope:
                if (bound := scope[_key([token])]) is None:
                    raise _cannot(
                        f"{token[0]}, a LAMBDA's parameter,", f"параметр LAMBDA {token[0]}"
                    )
                texts.append(self._inlined(bound))
            elif token["part"] is not None:
                texts.append(self._in_table(token))
            elif token["bare"] or token[0].casefold() in self._cell.local_names:
                texts.append(self._dialect.on_sheet(self._cell.sheet, token[0]))
            else:
                texts.append(token[0])
        return "".join(texts)

    def _inlined(self, bound: _Bound) -> str:
        text = self._moved(*bound).strip()
        return (
            text if sum(not token[0].isspace() for token in bound.expression) == 1 else f"({text})"
        )

    def _in_table(self, token: Token) -> str:
        """A table's own row becomes the place where its column crosses the cell's row."""
        if re.match(r"[^!(),;]*!", token.string[token.end() :]) and not token["table"]:
            return token[0]  # [Book]Sheet!A1
        table, part = token["table"] or self._cell.table, _THIS_ROW.sub("", token["part"])
        if not table:
            raise _cannot(token[0], token[0])
        if part == token["part"]:
            return f"{table}[{part}]"
        row = self._dialect.on_sheet(self._cell.sheet, f"${self._cell.row}:${self._cell.row}")
        return f"({table}[{part or '#Data'}]{self._dialect.intersection}{row})"


def _key(name: list[Token]) -> str:
    return "".join(token[0] for token in name).strip().casefold().removeprefix("_xlpm.")


def _cannot(en: str, ru: str) -> InputError:
    return InputError(
        f"This call cannot be explained on another sheet, because {en} has its meaning only in "
        "this cell. Put the arguments in cells of their own, and refer to those.",
        f"Этот вызов нельзя пояснить на другом листе: {ru} имеет смысл только в этой ячейке. "
        "Вынесите аргументы в отдельные ячейки и сошлитесь на них.",
    )
