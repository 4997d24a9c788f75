"""Calc's values on their way to the worker and back."""

import json
from pathlib import Path
from typing import Any

from .client import Client
from .packing import error_code, error_value, packed, unpacked

CONFIG = json.loads(Path(__file__).with_name("config.json").read_text(encoding="utf-8"))

_LONG_RANGE = 4096
_CLIENT = Client(CONFIG["worker"])


def error_cell(number: int) -> dict[str, str]:
    return {"error": error_code(number)}


def compute(name: str, args: tuple[Any, ...]) -> Any:
    """A worksheet function's result, as the rows that Calc takes."""
    request = packed((name, args))
    if len(request) > _LONG_RANGE:
        request = packed((name, _trimmed(args)))
    return unpacked(_CLIENT.ask(request))


def ask(name: str, args: Any) -> Any:
    """A command's steps. Calc shows a large int as an error, so every number comes as a float."""
    reply = _CLIENT.ask(json.dumps((name, args)).encode() + b"\n")
    return json.loads(reply, parse_int=float, object_hook=lambda cell: error_value(cell["error"]))


def _trimmed(args: tuple[Any, ...]) -> tuple[Any, ...]:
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
