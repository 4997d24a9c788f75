"""The functions for xlwings itself: Import Functions on Windows, and xlwings Lite.

The add-in does not come this way; it has wrappers of its own, which can return error values.
"""

import inspect
import sys
from collections.abc import Callable
from typing import Any

from xlwings import arg, func, ret

from xlreliab import CellError, InputError, call
from xlreliab.cells.com import ERROR_NUMBERS, arguments_from_com, first_optional, vba_name
from xlreliab.cells.registry import Function
from xlreliab.cells.values import NOT_AVAILABLE, Result
from xlreliab.functions import all_functions

_IN_BROWSER = sys.platform == "emscripten"


def _for_vba(function: Function, args: tuple[Any, ...]) -> list[list[Any]]:
    """xlwings' wrappers show an exception as text, and text passes a test such as `>= 0.9`.

    An array with no cells is the one result that Excel turns into an error value, #VALUE!.
    """
    try:
        rows = _rows(call(function.name, *arguments_from_com(args)))
    except Exception:
        return []
    errors = {cell for row in rows for cell in row if isinstance(cell, CellError)}
    if function.returns == "record":
        errors -= {NOT_AVAILABLE}  # a key that has no value
    if errors and function.returns != "table":
        return []
    return [["" if isinstance(cell, CellError) else cell for cell in row] for row in rows]


def _for_lite(function: Function, args: tuple[Any, ...]) -> list[list[Any]]:
    """xlwings Lite passes an error value as its text, both ways."""
    try:
        rows = _rows(call(function.name, *map(_from_lite, args)))
    except InputError as error:
        return [[error.code]]
    return [[cell.code if isinstance(cell, CellError) else cell for cell in row] for row in rows]


def _from_lite(value: Any) -> Any:
    if isinstance(value, list):
        return [_from_lite(part) for part in value]
    return CellError(value) if isinstance(value, str) and value in ERROR_NUMBERS else value


def _rows(result: Result) -> list[list[Any]]:
    return result if isinstance(result, list) else [[result]]


def _udf(function: Function) -> Callable[..., Any]:
    def udf(*args: Any) -> Any:
        return (_for_lite if _IN_BROWSER else _for_vba)(function, args)

    optional = first_optional(function)
    parameters = [
        inspect.Parameter(
            vba_name(argument.name),
            inspect.Parameter.POSITIONAL_OR_KEYWORD,
            default=None if position >= optional else inspect.Parameter.empty,
        )
        for position, argument in enumerate(function.args)
    ]
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__, udf.__annotations__ = function.help.en, {}
    udf.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    # By default xlwings would turn an error cell into a blank.
    reading = {"err_to_str": True, "ndim": 2} if _IN_BROWSER else {"convert": "raw"}
    declared: Callable[..., Any] = udf
    for argument in function.args:
        declared = arg(vba_name(argument.name), doc=argument.help.en, **reading)(declared)
    if _IN_BROWSER:
        return func(declared)  # type: ignore[no-any-return]
    return func(category="Reliability")(ret("raw")(declared))  # type: ignore[no-any-return]


globals().update({function.name: _udf(function) for function in all_functions()})
