"""The process, in the user's Python, that answers Calc: one line of JSON in and one out.

It ends when its input closes, so it never outlives Calc. An error value travels as
`{"error": code}`.
"""

import json
import os
import sys
import time
import traceback
from typing import Any

from xlreliab import CellError, InputError
from xlreliab.cells.evaluate import evaluate
from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import Function
from xlreliab.functions import find
from xlreliab.hosts.calc.extension.waiting import short_wait_on

_SLOW_SECONDS, _MOST_REMEMBERED, _LARGEST_REMEMBERED = 0.002, 128, 200_000
_DECODER = json.JSONDecoder(object_hook=lambda d: CellError(d["error"]) if "error" in d else d)
_ENCODER = json.JSONEncoder(default=lambda error: {"error": error.code}, separators=(",", ":"))


def answer(line: str) -> str:
    name, args = _DECODER.raw_decode(line)[0]
    try:
        reply = _run_command(args) if name == "command" else _call(find(name), args)
    except InputError as error:
        reply = CellError(error.code)
    except Exception:  # a fault of ours must cost one cell, not the worker
        traceback.print_exc()
        reply = CellError("#VALUE!")
    return repr(reply) if type(reply) is float else _ENCODER.encode(reply)


def _call(function: Function, args: list[Any]) -> Any:
    if 0 in args:
        _restore_blank_options(function, args)
    return evaluate(function, args)


def _restore_blank_options(function: Function, args: list[Any]) -> None:
    """Calc passes one empty cell as 0, which is never the name of an option."""
    start = 0
    if function.name == "RELIAB_EXPLAIN":
        try:
            function, start = find(str(args[0]).partition(":")[0]), 1
        except InputError:
            return
    for position, arg in zip(range(start, len(args)), function.args, strict=False):
        if args[position] == 0 and isinstance(arg.cell_kind, Choice):
            args[position] = None


def _run_command(args: list[Any]) -> Any:
    from xlreliab.hosts.actions import run_command
    from xlreliab.hosts.actions.dialects import CALC

    return run_command(CALC, *args)


def main() -> None:
    # Replies get their own descriptor, so that a stray print cannot corrupt them.
    replies = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    remembered: dict[bytes, bytes] = {}
    short_wait = short_wait_on(sys.stdin.buffer)
    with os.fdopen(replies, "wb") as out:
        for line in sys.stdin.buffer:
            out.write(remembered.get(line) or _answer_and_remember(line, remembered))
            out.flush()
            short_wait()


def _answer_and_remember(line: bytes, remembered: dict[bytes, bytes]) -> bytes:
    """Sheets repeat slow calls, such as a plan nested in several formulas; functions are pure."""
    start = time.perf_counter()
    reply = answer(line.decode()).encode() + b"\n"
    is_slow = time.perf_counter() - start > _SLOW_SECONDS
    if (
        is_slow
        and len(line) + len(reply) < _LARGEST_REMEMBERED
        and not line.startswith(b'["command"')
    ):
        if len(remembered) == _MOST_REMEMBERED:
            del remembered[next(iter(remembered))]
        remembered[line] = reply
    return reply


if __name__ == "__main__":
    main()
