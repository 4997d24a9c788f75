"""Telling a formula of English Excel from one of Russian Excel, where 1,5 is one number."""

import re

from xlreliab.cells.values import wrong_value
from xlreliab.core.errors import InputError
from xlreliab.formulas.native import NATIVE, RUSSIAN_NAMES
from xlreliab.formulas.parser import FormulaError, Parser
from xlreliab.formulas.syntax import Call, Node
from xlreliab.functions import find

MAX_LENGTH = 100_000

_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


def parse(text: str) -> Node:
    """The formula in the one dialect in which it makes sense. Two meanings are refused."""
    if len(text) > MAX_LENGTH:
        raise wrong_value(
            f"the formula is longer than the limit of {MAX_LENGTH} characters",
            f"формула длиннее предела {MAX_LENGTH} символов",
        )
    english, russian = Parser(text, ","), Parser(text, ";")
    as_english, as_russian = _attempt(english), _attempt(russian)
    if isinstance(as_russian, FormulaError):
        if isinstance(as_english, FormulaError):
            raise max(as_english, as_russian, key=lambda error: error.position)
        return as_english
    if not isinstance(as_english, FormulaError) and not russian.has_russian_name:
        # Without a decimal comma, the readings differ only in which way the arrays run.
        if not russian.comma_numbers or russian.has_point or not all(map(_fits, russian.calls)):
            return as_english
        if all(map(_fits, english.calls)):
            raise _ambiguous(russian.comma_numbers[0], ", ")
    for number in russian.comma_numbers:
        if russian.has_point:
            raise FormulaError(
                f"{number[0]} has a decimal comma, but another number has a decimal point",
                f"в {number[0]} десятичная запятая, а в другом числе — точка",
                number.start(),
            )
        if ";" not in text and _MAYBE_THOUSANDS.fullmatch(number[0]):
            raise _ambiguous(number, "")
    return as_russian


def _attempt(parser: Parser) -> Node | FormulaError:
    try:
        return parser.formula()
    except FormulaError as error:
        return error


def _fits(call: Call) -> bool:
    """Whether the function can take this many arguments."""
    if native := NATIVE.get(RUSSIAN_NAMES.get(call.name, call.name)):
        return native.fewest <= len(call.args) <= native.most
    try:
        args = find(call.name).args
    except InputError:
        return False
    needed = [at for at, arg in enumerate(args, 1) if not (arg.optional or arg.may_be_blank)]
    return max(needed, default=0) <= len(call.args) <= len(args)


def _ambiguous(number: re.Match[str], otherwise: str) -> FormulaError:
    decimal, other = number[0].replace(",", "."), number[0].replace(",", otherwise)
    return FormulaError(
        f'{number[0]} is ambiguous: write "{decimal}" or "{other}"',
        f"{number[0]} неоднозначно: напишите «{decimal}» или «{other}»",
        number.start(),
    )
