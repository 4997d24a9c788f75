"""Calc's values on their way to the worker and back."""

import json
import struct
from pathlib import Path
from typing import Any

from .client import Client

CONFIG = json.loads(Path(__file__).with_name("config.json").read_text(encoding="utf-8"))

# Calc carries an error in an array as a NaN with the error's number in its low bits.
_NUMBERS = {"#NULL!": 521, "#DIV/0!": 532, "#VALUE!": 519, "#REF!": 524, "#NAME?": 525}
_NUMBERS |= {"#NUM!": 503, "#N/A": 32767}
_CODES = {number: code for code, number in _NUMBERS.items()}
_LONG_RANGE = 4096


def error_value(code: str) -> float:
    bits = 0x7FF8000000000000 | _NUMBERS.get(code, _NUMBERS["#VALUE!"])
    value: float = struct.unpack("<d", struct.pack("<Q", bits))[0]
    return value


def error_cell(number: int) -> dict[str, str]:
    return {"error": _CODES.get(number, "#VALUE!")}


_CLIENT = Client(CONFIG["worker"])
_ENCODER = json.JSONEncoder(separators=(",", ":"), allow_nan=False, check_circular=False)
# Calc shows a large int as an error, so every number comes back as a float.
_DECODER = json.JSONDecoder(parse_int=float, object_hook=lambda cell: error_value(cell["error"]))


def ask(name: str, args: Any) -> Any:
    try:
        request = _ENCODER.encode((name, args))
    except ValueError:
        request = _ENCODER.encode((name, _with_errors(args)))
    return _DECODER.raw_decode(_CLIENT.ask(request.encode()).decode())[0]


def trimmed(args: tuple[Any, ...]) -> tuple[Any, ...]:
    """Whole columns, cut together below the last row that any of them fills."""
    long = [arg for arg in args if isinstance(arg, tuple) and len(arg) > _LONG_RANGE]
    if not long:
        return args
    height = max(_LONG_RANGE, *map(_used_height, long))
    return tuple(arg[:height] if isinstance(arg, tuple) else arg for arg in args)


def _used_height(rows: tuple[Any, ...]) -> int:
    blank, height = ("",) * len(rows[0]), len(rows)
    while height and rows[height - 1] == blank:
        height -= 1
    return height


def _with_errors(value: Any) -> Any:
    if isinstance(value, (tuple, list)):
        return [_with_errors(part) for part in value]
    if isinstance(value, float) and value - value != 0:
        return error_cell(struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF)
    return value
