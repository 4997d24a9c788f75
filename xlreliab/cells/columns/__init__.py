"""Arguments that are a row or a column of values, read side by side."""

from xlreliab.cells.columns.column import MAX_ROWS, Column, Strip
from xlreliab.cells.columns.headings import in_one_unit
from xlreliab.cells.columns.remarks import remarks_on
from xlreliab.cells.columns.rows import read_columns

__all__ = ["MAX_ROWS", "Column", "Strip", "in_one_unit", "read_columns", "remarks_on"]
