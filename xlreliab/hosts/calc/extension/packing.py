"""A cell's call and its result as one line of bytes. Both Calc's end and the worker use it.

JSON would take five times as long, most of it in printing and reading numbers.
"""

import marshal
import struct
from binascii import a2b_base64, b2a_base64
from typing import Any

# The two ends may be different Pythons, and every one reads this version alike.
_MARSHAL_VERSION = 2

# Calc carries an error in an array as a NaN with the error's number in its low bits.
_NUMBERS = {"#NULL!": 521, "#DIV/0!": 532, "#VALUE!": 519, "#REF!": 524, "#NAME?": 525}
_NUMBERS |= {"#NUM!": 503, "#N/A": 32767}
_CODES = {number: code for code, number in _NUMBERS.items()}


def packed(value: Any) -> bytes:
    """Takes tuples of plain floats, texts and None."""
    return b2a_base64(marshal.dumps(value, _MARSHAL_VERSION))


def unpacked(line: bytes) -> Any:
    return marshal.loads(a2b_base64(line))


def error_value(code: str) -> float:
    bits = 0x7FF8000000000000 | _NUMBERS.get(code, _NUMBERS["#VALUE!"])
    value: float = struct.unpack("<d", struct.pack("<Q", bits))[0]
    return value


def error_number(value: float) -> int:
    number: int = struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF
    return number


def error_code(number: int) -> str:
    return _CODES.get(number, "#VALUE!")
