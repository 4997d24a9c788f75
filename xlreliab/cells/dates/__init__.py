"""Dates: as a spreadsheet stores them, as Python holds them, and as people type them."""

from xlreliab.cells.dates.kind import EARLIEST_DATE, Date, shown_date
from xlreliab.cells.dates.lengths import Length, refuse_date

__all__ = ["EARLIEST_DATE", "Date", "Length", "refuse_date", "shown_date"]
