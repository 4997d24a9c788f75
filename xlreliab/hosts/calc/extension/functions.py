"""The add-in service: the worksheet functions."""

from collections.abc import Callable
from typing import Any

import uno
import unohelper

from .client import WorkerError
from .packing import error_value
from .wire import CONFIG, cell_function

SERVICE = "org.xlreliab.Functions"


def _as_error(*_: Any) -> Any:
    return ((error_value("#VALUE!"),),)


def _as_explanation(failure: WorkerError, asked: Any, *_: Any) -> Any:
    russian = "ru" in str(asked[0][0]).lower().replace(" ", "").split(":")[1:]
    return (("ошибка" if russian else "error", failure.args[russian]),)


def _method(name: str, is_table: bool) -> Callable[..., Any]:
    rows = cell_function(name, _as_explanation if name == "RELIAB_EXPLAIN" else _as_error)
    return staticmethod(rows if is_table else lambda *args: rows(*args)[0][0])


def create(context: Any) -> Any:
    # The interface is looked up here, since it is not yet known when unopkg imports this module.
    bases = (unohelper.Base, uno.getClass("org.xlreliab.XFunctions"))
    methods = {name: _method(name, table) for name, table in CONFIG["gives_table"].items()}
    return type("AddIn", bases, methods)()
