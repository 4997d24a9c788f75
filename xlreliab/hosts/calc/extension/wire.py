"""Calc's values on their way to the worker and back."""

import json
from collections.abc import Callable
from marshal import dumps, loads
from pathlib import Path
from typing import Any

from .client import Client, WorkerError
from .packing import MARSHAL_VERSION, error_code, error_value, packed

CONFIG = json.loads(Path(__file__).with_name("config.json").read_text(encoding="utf-8"))

_LONG_RANGE = 4096
_CLIENT = Client(CONFIG["worker"])


def error_cell(number: int) -> dict[str, str]:
    return {"error": error_code(number)}


def cell_function(name: str, on_failure: Callable[..., Any]) -> Callable[..., Any]:
    """A worksheet function, which gives the rows that Calc takes.

    If the worker fails, they come from `on_failure`, with the error and the arguments.
    """
    call = _CLIENT.call

    def compute(*args: Any) -> Any:
        request = dumps((name, args), MARSHAL_VERSION)
        if len(request) > _LONG_RANGE:
            request = packed((name, _trimmed(args)))
        try:
            return loads(call(request))
        except WorkerError as failure:
            return on_failure(failure, *args)

    return compute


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
