"""A cell's call and its result as bytes. Both Calc's end and the worker use it.

JSON would take five times as long, most of it in printing and reading numbers.
"""

import marshal
import struct
from typing import Any

# The two ends may be different Pythons, and every one reads this version alike.
MARSHAL_VERSION = 2

# Calc carries an error in an array as a NaN with the error's number in its low bits.
_NUMBERS = {"#NULL!": 521, "#DIV/0!": 532, "#VALUE!": 519, "#REF!": 524, "#NAME?": 525}
_NUMBERS |= {"#NUM!": 503, "#N/A": 32767}
_CODES = {number: code for code, number in _NUMBERS.items()}


def packed(value: Any) -> bytes:
    """Takes tuples of plain floats, texts and None."""
    return marshal.dumps(value, MARSHAL_VERSION)


def error_value(code: str) -> float:
    bits = 0x7FF8000000000000 | _NUMBERS.get(code, _NUMBERS["#VALUE!"])
    value: float = struct.unpack("<d", struct.pack("<Q", bits))[0]
    return value


def error_number(value: float) -> int:
    number: int = struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF
    return number


def error_code(number: int) -> str:
    return _CODES.get(number, "#VALUE!")
