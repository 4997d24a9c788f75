"""Warnings that raw field records were given as lives: dates, or returns by period."""

from collections.abc import Iterator, Mapping

import numpy as np

from xlreliab.cells.registry import Entered
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.cells.working import Step, warning
from xlreliab.core.text import figure

_RECENT_DATES = (40_179, 49_310)  # 2010 to 2035, as a spreadsheet counts days
_CLOSE_TOGETHER, _FEWEST_DATES = 0.92, 4
_FEWEST_PERIODS = 3
_MOST_PERIODS = 60  # beyond, half a period no longer matters
_FEWEST_TIED = 2  # failures in one row


def doubts_of_dates(times: Entered) -> Iterator[Step]:
    """Calc passes a date as a number. Lives so close together are rounded, or state their unit."""
    values = times.value
    least, most = float(values.min()), float(values.max())
    if not _RECENT_DATES[0] <= least < most <= _RECENT_DATES[1] or least < _CLOSE_TOGETHER * most:
        return
    has_unit = any(read_header(header).unit.base for header in times.headers)
    if len(values) >= _FEWEST_DATES and (values % 10).any() and not has_unit:
        first, last = figure(least), figure(most)
        yield warning(
            f"times from {first} to {last} look like dates, but were taken as lives; LOG_LIVES "
            "turns dates into lives. If they are lives, put their unit in the header",
            f"значения от {first} до {last} похожи на даты, а приняты за наработки; перевести даты "
            "в наработки поможет LOG_LIVES. Если это наработки, укажите единицу в заголовке",
        )


def doubts_of_grouping(entered: Mapping[str, Entered]) -> Iterator[Step]:
    """WARRANTY_LIVES has a row of failures for each of the ages 1, 2, 3 …, and then survivors."""
    times, status, counts, last_good = (
        entered[name].value for name in ("times", "status", "counts", "last_good")
    )
    if status is None or (failed := status != 0).all():
        return
    ages = times[failed]
    if len(ages) < _FEWEST_PERIODS or not np.array_equal(ages, np.arange(len(ages)) + 1):
        return
    if (times % 1).any() or times.max() > len(ages):
        return
    if counts is None:
        yield warning(
            "counts: there is one row of failures for each period, and each row was taken as one "
            "unit; if this is a table of returns, give its column count",
            "counts: на каждый период приходится одна строка отказов, и каждая строка принята за "
            "одно изделие; если это таблица возвратов, передайте её столбец count",
        )
    elif last_good is None and len(ages) <= _MOST_PERIODS and counts[failed].max() >= _FEWEST_TIED:
        yield warning(
            "last_good: failures counted by period were taken to come at each period's very end, "
            "which overstates wear; give the ages at which the periods begin, or, if the times are "
            "exact, the times again",
            "last_good: отказы, подсчитанные по периодам, отнесены к самому концу периода, и износ "
            "завышен; передайте наработки к началу периодов, а если наработки точные — их же",
        )
