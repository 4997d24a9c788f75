"""What the add-in's VBA calls, through xlwings' COM server."""

import faulthandler
import marshal
import os
import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xlwings

from xlreliab import CellError, InputError, call
from xlreliab.cells.com import ERROR_NUMBERS, arguments_from_com, from_com
from xlreliab.hosts.cache import Cache

SECONDS_ALLOWED = 60.0
_ERROR_MARK = "\x01"
_STEP_WIDTH = 6

_watchdog_log: int | None = None
_cache = Cache()


def serve(clsid: str) -> None:
    global _watchdog_log
    _watchdog_log = os.open(os.devnull, os.O_WRONLY)
    xlwings.serve(clsid)


def compute(name: str, args: tuple[Any, ...]) -> list[list[Any]]:
    given = arguments_from_com(args)
    # As bytes, since the values themselves would not tell TRUE from 1.
    request = pickle.dumps((name, given))
    with _time_limit():
        reply = _cache.reply(lambda _: marshal.dumps(_result(name, given)), request)
    rows: list[list[Any]] = marshal.loads(reply)
    return rows


def _result(name: str, args: list[Any]) -> list[list[float | str]]:
    try:
        result = call(name, *args)
    except InputError as error:
        result = [[CellError(error.code)]]
    rows = result if isinstance(result, list) else [[result]]
    return [[cell if type(cell) is float else _to_com(cell) for cell in row] for row in rows]


def command(name: str, language: str, subject: Any) -> list[list[Any]]:
    from xlreliab.hosts.actions import run_command
    from xlreliab.hosts.actions.dialects import EXCEL

    with _time_limit():
        steps = run_command(EXCEL, name, language, from_com(subject))
    # VBA wants a table of even rows, and xlwings would flatten a table of one.
    return [[*step, *[""] * (_STEP_WIDTH - len(step))] for step in (*steps, ("done",))]


def _to_com(cell: Any) -> float | str:
    if isinstance(cell, CellError):
        return f"{_ERROR_MARK}{ERROR_NUMBERS.get(cell.code, ERROR_NUMBERS['#VALUE!'])}"
    return str(cell).lstrip(_ERROR_MARK) if isinstance(cell, str) else float(cell)


@contextmanager
def _time_limit() -> Iterator[None]:
    """A call through COM cannot time out, so a late server ends itself; xlwings starts another."""
    if _watchdog_log is not None:
        faulthandler.dump_traceback_later(SECONDS_ALLOWED, file=_watchdog_log, exit=True)
    try:
        yield
    finally:
        if _watchdog_log is not None:
            faulthandler.cancel_dump_traceback_later()


# Raw, since xlwings would otherwise turn an error cell into a blank.
for _entry, _names in ((compute, ("name", "args")), (command, ("name", "language", "subject"))):
    _entry.__annotations__ = {}  # xlwings reads hints as converters
    for _name in _names:
        xlwings.arg(_name, "raw")(_entry)
    xlwings.ret("raw")(_entry)
