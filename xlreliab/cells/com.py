"""Excel's values and names as they pass through VBA and COM."""

from typing import Any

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


def from_com(value: Any) -> Any:
    """Error values made plain. A cell's number is always a float, so the ints cannot be numbers."""
    if isinstance(value, tuple):
        return [part if type(part) is float else from_com(part) for part in value]
    if type(value) is int and 2000 <= value - _ERROR_BASE < 2100:
        return CellError(_CODES.get(value - _ERROR_BASE, "#VALUE!"))
    return value
