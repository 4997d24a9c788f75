"""Lengths of time, for which a date is a likely slip."""

import datetime
from typing import Any

from xlreliab.cells.kinds import Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.values import wrong_value

_FIRST_REAL_YEAR = 1950  # xlwings passes a long [h]:mm as a date of 1900


class Length(Number):
    """How long, where a user may be thinking of "until when"."""

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        if isinstance(cell, datetime.date):
            refuse_date(cell)
        return super().read_cell(cell, comma)


def refuse_date(cell: datetime.date) -> None:
    if cell.year >= _FIRST_REAL_YEAR:
        raise wrong_value(
            f"{cell:%Y-%m-%d} is a date, not a length; subtract the date of the start, or use "
            "LOG_LIVES",
            f"{cell:%d.%m.%Y} — дата, а не длительность; вычтите из неё дату начала или "
            "примените LOG_LIVES",
        )
