"""Dates: as a spreadsheet stores them, as Python holds them, and as people type them."""

from xlreliab.cells.dates.kind import EARLIEST_DATE, Date, shown_date

__all__ = ["EARLIEST_DATE", "Date", "shown_date"]
