"""Excel's values and names as they pass through VBA and COM."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import Any

from xlreliab.cells.numbers import days
from xlreliab.cells.registry import Function
from xlreliab.cells.values import CellError

ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#SPILL!": 2045,
    "#CALC!": 2050,
}
_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
_ERROR_BASE = -0x7FF60000  # COM shows an error value as the int 0x800A0000 plus its number
_NOT_GIVEN = -0x7FFDFFFC  # DISP_E_PARAMNOTFOUND

# Words of VBA that an argument of ours might be named after.
_RESERVED = frozenset(
    """abs and any array as call case const date dim do double each else empty end error event exit
    fix for function get in input int is len let like long loop mod new next not null on open option
    or print put rate return scale seek select set single static step stop string sub then time to
    type until wend while with write""".split()  # noqa: SIM905
)


def vba_name(name: str) -> str:
    return f"{name}_" if name in _RESERVED else name


def first_optional(function: Function) -> int:
    """VBA lets an argument be left out only if all after it may be."""
    skippable = (i for i, arg in enumerate(function.args) if arg.optional or arg.may_be_blank)
    return next(skippable, len(function.args))


def arguments_from_com(args: Iterable[Any]) -> list[Any]:
    """Excel gives a range two dimensions, but an array of one row, such as {0,1}, only one."""
    return [from_com((arg,) if _is_flat(arg) else arg) for arg in args]


def from_com(value: Any) -> Any:
    """What cells would hold. A cell's number is always a float, so these ints are not numbers."""
    if isinstance(value, tuple):
        return [part if type(part) is float else from_com(part) for part in value]
    if type(value) is int:
        if 2000 <= value - _ERROR_BASE < 2100:
            return CellError(_CODES.get(value - _ERROR_BASE, "#VALUE!"))
        return None if value == _NOT_GIVEN else value
    if isinstance(value, datetime):  # pywin32 marks every date as UTC, and shifts none
        return days(value)
    return float(value) if isinstance(value, Decimal) else value


def _is_flat(value: Any) -> bool:
    return isinstance(value, tuple) and bool(value) and not isinstance(value[0], tuple)
