"""The add-in service: the worksheet functions."""

from collections.abc import Callable
from typing import Any

import uno
import unohelper

from .client import WorkerError
from .packing import error_value
from .wire import CONFIG, compute

SERVICE = "org.xlreliab.Functions"


def _cell_function(name: str, is_table: bool) -> Callable[..., Any]:
    def method(_: object, *args: Any) -> Any:
        try:
            rows = compute(name, args)
        except WorkerError as failure:
            rows = ((error_value("#VALUE!"),),)
            if name == "RELIAB_EXPLAIN":
                russian = "ru" in str(args[0][0][0]).lower().replace(" ", "").split(":")[1:]
                rows = (("ошибка" if russian else "error", failure.args[russian]),)
        return rows if is_table else rows[0][0]

    return method


def create(context: Any) -> Any:
    # The interface is looked up here, since it is not yet known when unopkg imports this module.
    bases = (unohelper.Base, uno.getClass("org.xlreliab.XFunctions"))
    methods = {name: _cell_function(name, table) for name, table in CONFIG["gives_table"].items()}
    return type("AddIn", bases, methods)()
