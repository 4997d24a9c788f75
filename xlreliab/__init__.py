"""Reliability statistics for spreadsheets and notebooks.

Every worksheet function is here in lower case, as `xlreliab.lower_p_series`. `call` runs one by
its name, on what cells hold.
"""

from typing import Any

from xlreliab.cells.values import CellError
from xlreliab.core.errors import InputError, ReliabilityWarning
from xlreliab.functions import call

__all__ = ["CellError", "InputError", "ReliabilityWarning", "call"]
__version__ = "0.1.0"

_PACKAGES = ("api", "cli", "drawing", "formulas", "hosts", "udfs", "workbooks")


def __getattr__(name: str) -> Any:
    """The functions are made when first asked for, so that a cell's call does not wait for them."""
    # `from xlreliab import cli` asks here before it imports.
    if name.islower() and not name.startswith("_") and name not in _PACKAGES:
        from xlreliab.api.functions import python_function

        if (function := python_function(name)) is not None:
            globals()[name] = function
            return function
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    from xlreliab.functions import all_functions

    return sorted({*globals(), *(function.name.lower() for function in all_functions())})
