"""An argument that is a table with a header row, its columns in any order."""

from xlreliab.cells.tables.heading import Field
from xlreliab.cells.tables.table import Table, TableData, Unread

__all__ = ["Field", "Table", "TableData", "Unread"]
