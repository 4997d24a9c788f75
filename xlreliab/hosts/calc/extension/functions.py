"""The add-in service: the worksheet functions and their help in the Function Wizard."""

from collections.abc import Callable
from typing import Any

import uno
import unohelper
from com.sun.star.lang import Locale, XServiceInfo, XServiceName
from com.sun.star.sheet import LocalizedName, XAddIn, XCompatibilityNames

from .client import WorkerError
from .wire import CONFIG, ask, error_value, trimmed

SERVICE = "org.xlreliab.Functions"
SERVICES = (SERVICE, "com.sun.star.sheet.AddIn")
_FUNCTIONS = CONFIG["functions"]


class _AddIn(unohelper.Base, XAddIn, XCompatibilityNames, XServiceName, XServiceInfo):
    def __init__(self) -> None:
        self._locale = Locale("en", "US", "")

    def _say(self, both: list[str]) -> str:
        return both[1 if self._locale.Language == "ru" else 0]

    def getServiceName(self) -> str:
        return SERVICE

    def getImplementationName(self) -> str:
        return SERVICE

    def getSupportedServiceNames(self) -> tuple[str, ...]:
        return SERVICES

    def supportsService(self, name: str) -> bool:
        return name in SERVICES

    def setLocale(self, locale: Any) -> None:
        self._locale = locale

    def getLocale(self) -> Any:
        return self._locale

    def getProgrammaticFuntionName(self, name: str) -> str:  # UNO's own spelling
        return name

    def getDisplayFunctionName(self, name: str) -> str:
        return name if name in _FUNCTIONS else ""

    def getFunctionDescription(self, name: str) -> str:
        return self._say(_FUNCTIONS[name]["help"]) if name in _FUNCTIONS else ""

    def getDisplayArgumentName(self, name: str, index: int) -> str:
        return _FUNCTIONS[name]["args"][index][0] if name in _FUNCTIONS else ""

    def getArgumentDescription(self, name: str, index: int) -> str:
        return self._say(_FUNCTIONS[name]["args"][index][1]) if name in _FUNCTIONS else ""

    def getProgrammaticCategoryName(self, name: str) -> str:
        return "Add-In"

    def getDisplayCategoryName(self, name: str) -> str:
        return "Add-In"

    def getCompatibilityNames(self, name: str) -> tuple[Any, ...]:
        """The names under which .xlsx files hold the functions."""
        return (LocalizedName(Locale("en", "US", ""), name),) if name in _FUNCTIONS else ()


def _cell_function(name: str) -> Callable[..., Any]:
    is_table = _FUNCTIONS[name]["table"]

    def compute(_: object, *args: Any) -> Any:
        try:
            result = ask(name, trimmed(args) if tuple in map(type, args) else args)
        except WorkerError as failure:
            result = error_value("#VALUE!")
            if name == "RELIAB_EXPLAIN":
                russian = str(args[0]).lower().endswith("ru")
                result = [["ошибка" if russian else "error", failure.args[russian]]]
        if type(result) is not list:
            return ((result,),) if is_table else result
        return tuple(map(tuple, result)) if is_table else result[0][0]

    return compute


def create(context: Any) -> Any:
    # The interface is looked up here, since it is not yet known when unopkg imports this module.
    bases = (_AddIn, uno.getClass("org.xlreliab.XFunctions"))
    return type("AddIn", bases, {name: _cell_function(name) for name in _FUNCTIONS})()
