"""The process, in the user's Python, that answers Calc: one line in and one out.

It ends when its input closes, so it never outlives Calc. A cell's call is packed, in base 64.
A menu command is a line of JSON, in which an error value is `{"error": code}`; so is a cell's call
from an extension of version 0.1.0.
"""

import json
import os
import select
import sys
import traceback
from binascii import a2b_base64, b2a_base64
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from marshal import dumps, loads
from typing import IO, Any

import numpy as np

from xlreliab import CellError, InputError
from xlreliab.cells.arguments import read_plain_cells
from xlreliab.cells.evaluate import evaluate
from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import FUNCTIONS, Function
from xlreliab.cells.results import as_result
from xlreliab.cells.values import Result
from xlreliab.functions import find
from xlreliab.hosts.cache import Cache
from xlreliab.hosts.calc.extension import mailbox, packing
from xlreliab.hosts.calc.extension.packing import MARSHAL_VERSION

_JSON_START = ord("[")


def answer_call(request: bytes) -> bytes:
    """Single cells go straight to the function, since a sheet may hold thousands of such calls."""
    name, given = loads(request)
    result: Result | CellError
    try:
        function = FUNCTIONS.get(name) or find(name)
        if values := read_plain_cells(function, given, True):
            result = as_result(function.compute(*values))
        else:
            result = _result(function, list(map(_from_calc, given)))
    except Exception as error:
        result = _as_refusal(error)
    if type(result) is float:
        return dumps(((result,),), MARSHAL_VERSION)
    rows = result if isinstance(result, list) else [[result]]
    return packing.packed(tuple(tuple(map(_for_calc, row)) for row in rows))


def answer_json(line: bytes) -> bytes:
    name, args = json.loads(
        line, object_hook=lambda d: CellError(d["error"]) if "error" in d else d
    )
    try:
        result = _run_command(args) if name == "command" else _result(find(name), args)
    except Exception as error:
        result = _as_refusal(error)
    return json.dumps(result, default=lambda e: {"error": e.code}).encode() + b"\n"


def _from_calc(arg: Any) -> Any:
    if type(arg) is tuple:
        # A required argument comes as a table even when it is one value.
        arg = arg[0][0] if len(arg) == 1 == len(arg[0]) else _with_errors(arg)
    return _as_error(arg) if type(arg) is float and arg - arg else arg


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


def _result(function: Function, args: list[Any]) -> Result:
    if 0.0 in args:
        _restore_blank_options(function, args)
    return evaluate(function, args)


def _as_refusal(error: Exception) -> CellError:
    if isinstance(error, InputError):
        return CellError(error.code)
    traceback.print_exception(error)  # a fault of ours must cost one cell, not the worker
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
    """`answer` takes a cell's packed call. `shared` is the descriptor of a mailbox, if any."""
    box = None if shared is None else mailbox.Mailbox(shared)
    if box:
        watched = select.poll()
        watched.register(requests, select.POLLIN)
        pipe_has_one = partial(watched.poll, 0)
    for line in requests:
        if line[0] == _JSON_START:
            reply = answer_json(line)
        elif box and line == mailbox.REMINDER:
            reply = b2a_base64(box.late_reply(answer))
        else:
            reply = b2a_base64(answer(a2b_base64(line)))
        if box:
            box.wake()  # before Calc has the reply, and chooses the way for its next call
        replies.write(reply)
        replies.flush()
        if box:
            box.serve(answer, pipe_has_one)


def main() -> None:
    # Replies get their own descriptor, so that a stray print cannot corrupt them.
    descriptor = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    np.seterr(all="ignore")  # once, as `compute` does for each call
    answer, shared = partial(Cache().reply, answer_call), os.environ.get(mailbox.VARIABLE)
    with os.fdopen(descriptor, "wb") as replies:
        serve(sys.stdin.buffer, replies, answer, int(shared) if shared else None)


if __name__ == "__main__":
    main()
