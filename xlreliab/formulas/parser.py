"""Reading the text of a formula in one dialect."""

import math
import re

from xlreliab.cells.values import CellError, quoted
from xlreliab.core.errors import InputError
from xlreliab.formulas.native import RUSSIAN_NAMES
from xlreliab.formulas.syntax import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    ArrayConstant,
    Call,
    Columns,
    Constant,
    Node,
    Operation,
    column_index,
)
from xlreliab.formulas.values import Scalar

MAX_DEPTH = 64  # as in Excel

_LEVELS = (("<=", ">=", "<>", "=", "<", ">"), ("&",), ("+", "-"), ("*", "/"), ("^",))
_LEVEL = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs}
_ERRORS = {
    "#N/A": "#Н/Д",
    "#NUM!": "#ЧИСЛО!",
    "#VALUE!": "#ЗНАЧ!",
    "#DIV/0!": "#ДЕЛ/0!",
    "#REF!": "#ССЫЛКА!",
    "#NAME?": "#ИМЯ?",
    "#NULL!": "#ПУСТО!",
}
_WORDS: dict[str, Scalar] = {"TRUE": True, "FALSE": False, "ИСТИНА": True, "ЛОЖЬ": False}
_WORDS |= {word: CellError(code) for code, ru in _ERRORS.items() for word in (code, ru)}

_NAME = r"[^\W\d][\w.]*"
_HEADER = rf"(?:\[([^\[\]]+)\]|({_NAME}))"
_END = r"(?![\w.(\[])"
_LETTERS, _DIGITS = r"\$?([A-Za-z]{1,3})", r"\$?([1-9][0-9]{0,6})"
_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"
_OPERATOR = re.compile("|".join(map(re.escape, _LEVEL)))
_POINT_NUMBER = re.compile(rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}")
_COMMA_NUMBER = re.compile(rf"[0-9]+,[0-9]+{_EXPONENT}")
_TEXT = re.compile(r'"((?:[^"]|"")*+)"|[“«]([^”»]*)[”»]')
_WORD = re.compile(rf"(?i:{'|'.join(map(re.escape, _WORDS))}){_END}")
_CALL = re.compile(rf"({_NAME})\s*\(")
_SHEET = re.compile(r"'((?:[^']|'')++)'!|([\w.]+)!")
_CELLS = re.compile(rf"{_LETTERS}{_DIGITS}(?::{_LETTERS}{_DIGITS})?{_END}")
_WHOLE_COLUMNS = re.compile(rf"{_LETTERS}:{_LETTERS}{_END}")
_HEADERS = re.compile(rf"{_HEADER}(?::{_HEADER})?")


class FormulaError(InputError):
    """A fault in the text of a formula, `position` characters into it."""

    def __init__(self, en: str, ru: str, position: int) -> None:
        super().__init__(
            f"formula, character {position + 1}: {en}",
            f"формула, символ {position + 1}: {ru}",
            code="#VALUE!",
        )
        self.position = position


class Parser:
    """With `separator` ";", a comma is a decimal mark, and arrays are as in Russian Excel."""

    def __init__(self, text: str, separator: str) -> None:
        self._text, self._separator = text, separator
        self._at = self._depth = 0
        self.calls: list[Call] = []
        self.comma_numbers: list[re.Match[str]] = []
        self.has_point = False
        self.has_russian_name = False

    def formula(self) -> Node:
        self._take("=")
        node = self._expression()
        if self._next():
            raise self._expected("an operator or the end", "оператор или конец формулы")
        return node

    def _expression(self, lowest: int = 0) -> Node:
        first, rest = self._operand(), []
        while self._next() and (found := _OPERATOR.match(self._text, self._at)):
            if _LEVEL[found[0]] < lowest:
                break
            self._at = found.end()
            rest.append((found[0], self._expression(_LEVEL[found[0]] + 1)))
        return Operation(first, tuple(rest)) if rest else first

    def _operand(self) -> Node:
        """As in a spreadsheet, a sign binds tighter than a power: -2^2 is 4."""
        steps: list[tuple[str, Node]] = []
        while sign := self._take("+-"):
            steps += [("*", Constant(-1.0))] * (sign == "-")
        node = self._atom()
        while self._take("%"):
            steps.append(("/", Constant(100.0)))
        return Operation(node, tuple(steps)) if steps else node

    def _atom(self) -> Node:
        if self._take("("):
            self._enter()
            node = self._expression()
            self._leave('")"')
            return node
        if self._take("{"):
            return self._array()
        if found := self._match(_CALL):
            return self._call(found[1].upper())
        if found := self._match(_SHEET):
            return self._reference(found[2] or found[1].replace("''", "'"))
        literal = self._literal()
        return self._reference(None) if literal is None else Constant(literal)

    def _call(self, name: str) -> Node:
        if self._separator == ";" and (english := RUSSIAN_NAMES.get(name.replace("Ё", "Е"))):
            name, self.has_russian_name = english, True
        self._enter()
        args: list[Node] = []
        while self._next() != ")" or args:
            omitted = self._next() in (self._separator, ")")
            args.append(Constant(None) if omitted else self._expression())
            if not self._take(self._separator):
                break
        self._leave(f'"{self._separator}" / ")"')
        if name in ("TRUE", "FALSE") and not args:
            return Constant(_WORDS[name])
        self.calls.append(Call(name, tuple(args)))
        return self.calls[-1]

    def _reference(self, sheet: str | None) -> Node:
        start = self._at
        if found := self._match(_CELLS):
            left, right = sorted(map(column_index, (found[1], found[3] or found[1])))
            top, bottom = sorted(map(int, (found[2], found[4] or found[2])))
            if right < LAST_COLUMN and bottom <= LAST_ROW:
                return Area(sheet, (left, right), (top - 1, bottom - 1), found[0])
        elif found := self._match(_WHOLE_COLUMNS):
            left, right = sorted(map(column_index, found.groups()))
            if right < LAST_COLUMN:
                return Area(sheet, (left, right), None, found[0])
        self._at = start
        if found := self._match(_HEADERS):
            return Columns(sheet, found[1] or found[2], found[3] or found[4])
        raise self._expected("a value", "значение")

    def _literal(self) -> Scalar:
        if found := self._match(_TEXT):
            return found[2] if found[1] is None else found[1].replace('""', '"')
        if self._next() == '"':
            raise FormulaError("the text has no closing quote", "нет закрывающей кавычки", self._at)
        if found := self._match(_WORD):
            return _WORDS.get(found[0].upper())
        if self._separator == ";" and (found := self._match(_COMMA_NUMBER)):
            self.comma_numbers.append(found)
        elif found := self._match(_POINT_NUMBER):
            self.has_point |= "." in found[0]
        else:
            return None
        number = float(found[0].replace(",", "."))
        if not math.isfinite(number):
            raise FormulaError("the number is too large", "слишком большое число", found.start())
        return number

    def _array(self) -> ArrayConstant:
        allowed = ",;" if self._separator == "," else ";:|\\"
        items, marks = [self._array_item(allowed)], []
        while mark := self._take(allowed):
            marks.append(mark)
            items.append(self._array_item(allowed))
        if not self._take("}"):
            raise self._expected(f'"{self._separator}" / "}}"')
        between_columns = "\\" if "\\" in marks else self._separator
        rows = [[items[0]]]
        for mark, item in zip(marks, items[1:], strict=True):
            if mark != between_columns:
                rows.append([])
            rows[-1].append(item)
        if len(set(map(len, rows))) > 1:
            raise FormulaError(
                "the array's rows differ in length", "строки массива разной длины", self._at - 1
            )
        return ArrayConstant(tuple(map(tuple, rows)))

    def _array_item(self, marks: str) -> Scalar:
        """Nothing between two marks is a blank cell."""
        if self._next() and self._next() in marks + "}":
            return None
        sign = self._take("+-")
        item = self._literal()
        if isinstance(item, float):
            return (0.0 - item if sign == "-" else item) / (100 if self._take("%") else 1)
        if item is None or sign:
            raise self._expected("a number or a text in quotes", "число или текст в кавычках")
        return item

    def _enter(self) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise FormulaError(
                f"brackets nest deeper than the limit of {MAX_DEPTH}",
                f"вложенность скобок больше предела {MAX_DEPTH}",
                self._at - 1,
            )

    def _leave(self, expected: str) -> None:
        if not self._take(")"):
            raise self._expected(expected)
        self._depth -= 1

    def _next(self) -> str:
        """The next character after any spaces; "" at the end."""
        while (character := self._text[self._at : self._at + 1]).isspace():
            self._at += 1
        return character

    def _take(self, characters: str) -> str:
        character = self._next()
        if not character or character not in characters:
            return ""
        self._at += 1
        return character

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self._text, self._at) if self._next() else None
        self._at = found.end() if found else self._at
        return found

    def _expected(self, en: str, ru: str | None = None) -> FormulaError:
        en, ru = en.replace(" / ", " or "), ru or en.replace(" / ", " или ")
        rest = self._text[self._at :].strip()
        return FormulaError(
            f"{en} is expected " + (f"at {quoted(rest)}" if rest else "at the end"),
            f"ожидается {ru} " + (f"перед {quoted(rest)}" if rest else "в конце формулы"),
            self._at,
        )
