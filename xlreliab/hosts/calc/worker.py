"""The process, in the user's Python, that answers Calc: one line in and one out.

It ends when its input closes, so it never outlives Calc. A cell's call is a packed line. A menu
command is a line of JSON, in which an error value is `{"error": code}`; so is a cell's call from
an extension of version 0.1.0.
"""

import json
import os
import select
import sys
import traceback
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import IO, Any

from xlreliab import CellError, InputError
from xlreliab.cells.evaluate import evaluate
from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import FUNCTIONS, Function
from xlreliab.functions import find
from xlreliab.hosts.cache import Cache
from xlreliab.hosts.calc.extension import mailbox, packing

_JSON_START = ord("[")


def answer_call(line: bytes) -> bytes:
    name, given = packing.unpacked(line)
    args = []
    for arg in given:  # a loop, since every cell of a sheet pays for a function call here
        if type(arg) is tuple:
            # A required argument comes as a table even when it is one value.
            arg = arg[0][0] if len(arg) == 1 == len(arg[0]) else _with_errors(arg)
        args.append(_as_error(arg) if type(arg) is float and arg - arg else arg)
    result = _result(name, args)
    if type(result) is float:
        return packing.packed(((result,),))
    rows = result if isinstance(result, list) else [[result]]
    return packing.packed(tuple(tuple(map(_for_calc, row)) for row in rows))


def answer_json(line: bytes) -> bytes:
    name, args = json.loads(
        line, object_hook=lambda d: CellError(d["error"]) if "error" in d else d
    )
    return json.dumps(_result(name, args), default=lambda e: {"error": e.code}).encode() + b"\n"


def _as_error(value: float) -> CellError:
    return CellError(packing.error_code(packing.error_number(value)))


def _with_errors(rows: Sequence[Sequence[Any]]) -> Sequence[Sequence[Any]]:
    """Only an error is a number that does not vanish when taken from itself."""
    if not any(cell - cell for cell in chain.from_iterable(rows) if type(cell) is float):
        return rows
    return [[_as_error(c) if type(c) is float and c - c else c for c in row] for row in rows]


def _for_calc(cell: Any) -> float | str:
    if isinstance(cell, CellError):
        return packing.error_value(cell.code)
    return str(cell) if isinstance(cell, str) else float(cell)


def _result(name: str, args: list[Any]) -> Any:
    try:
        if name == "command":
            return _run_command(args)
        function = FUNCTIONS.get(name) or find(name)
        if 0.0 in args:
            _restore_blank_options(function, args)
        return evaluate(function, args)
    except InputError as error:
        return CellError(error.code)
    except Exception:  # a fault of ours must cost one cell, not the worker
        traceback.print_exc()
        return CellError("#VALUE!")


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


def serve(
    requests: IO[bytes], replies: IO[bytes], answer: Callable[[bytes], bytes], shared: int | None
) -> None:
    """`shared` is the descriptor of the mailbox, if Calc has made one."""
    box, reply = None if shared is None else mailbox.Mailbox(shared), b""
    if box:
        watched = select.poll()
        watched.register(requests, select.POLLIN)
        pipe_has_one = partial(watched.poll, 0)
    for line in requests:
        request = box.missed_request() if box and line == mailbox.REMINDER else line
        if request:
            reply = answer(request)
        if box:
            box.wake()  # before Calc has the reply, and chooses the way for its next call
        replies.write(reply)
        replies.flush()
        while box and (request := box.next_request(pipe_has_one)):
            reply = answer(request)
            box.reply(reply)


def main() -> None:
    # Replies get their own descriptor, so that a stray print cannot corrupt them.
    descriptor = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    cache, shared = Cache(), os.environ.get(mailbox.VARIABLE)

    def answer(line: bytes) -> bytes:
        return answer_json(line) if line[0] == _JSON_START else cache.reply(line, answer_call)

    with os.fdopen(descriptor, "wb") as replies:
        serve(sys.stdin.buffer, replies, answer, int(shared) if shared else None)


if __name__ == "__main__":
    main()
