"""Reliability statistics for spreadsheets. `call` runs any worksheet function from Python."""

from xlreliab.cells.values import CellError
from xlreliab.core.errors import InputError
from xlreliab.functions import call

__all__ = ["CellError", "InputError", "call"]
__version__ = "0.1.0"
