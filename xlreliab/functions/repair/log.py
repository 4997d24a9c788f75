"""LOG_LIVES: lives and ages from dated work orders."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.columns import Column
from xlreliab.cells.dates import EARLIEST_DATE, Date, shown_date
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import Cell, quoted
from xlreliab.cells.working import Answer, ReadyTable, Step, method, note, source, step, warning
from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.errors import InputError
from xlreliab.core.field.work_orders import Lives, logged_lives, outside_period
from xlreliab.core.text import Text
from xlreliab.functions.repair.arguments import UNIT_COLUMN, doubts_of_names, units_of

_HEADER: list[Cell] = ["unit", "time", "status", "age"]
_YEAR, _UNLIKELY = 365, 0.005
_PERIOD = Column(Date(), blank=math.nan, repeat=True, holds="dates")


@worksheet_function(
    "LOG_LIVES",
    Text(
        "Turns dated work orders into a table of unit, time, status and age, in days. time, "
        "between failures, is for LIFE_FIT; age, from the start, is for REPAIR_FIT.",
        "Переводит журнал отказов с датами в таблицу unit, time, status, age в сутках. time, между "
        "отказами, нужно для LIFE_FIT; age, от начала наблюдения, — для REPAIR_FIT.",
    ),
    (
        Arg(
            "unit_ids",
            UNIT_COLUMN,
            Text(
                "The name or number of the unit on each work order, in any order.",
                "Название или номер изделия в каждой записи, в любом порядке.",
            ),
        ),
        Arg(
            "dates",
            Column(Date(), blank=math.nan),
            Text(
                "The date of each failure, real or typed. List a unit with no failure once, with a "
                "blank date.",
                "Дата каждого отказа: датой или текстом. Изделие без отказов вносят один раз, с "
                "пустой датой.",
            ),
            may_be_blank=True,
        ),
        Arg(
            "start",
            _PERIOD,
            Text(
                "The date when the units entered service: one for all, or one for each row.",
                "Дата начала эксплуатации: одна для всех или своя в каждой строке.",
            ),
        ),
        Arg(
            "end",
            _PERIOD,
            Text(
                "The date when observation ended: one for all, or one for each row.",
                "Дата конца наблюдения: одна для всех или своя в каждой строке.",
            ),
        ),
    ),
    example=(
        ["A", "B", "A", "C"],
        ["2024-09-20", "2024-05-02", "2024-03-15", ""],
        "2024-01-01",
        "2024-12-31",
    ),
    returns="table",
)
def log_lives(unit_ids: NDArray[Any], dates: Floats | None, start: Floats, end: Floats) -> Answer:
    unit, names = units_of(unit_ids)
    days = np.full(len(unit), np.nan) if dates is None else dates
    first, last = _of_units("start", start, unit, names), _of_units("end", end, unit, names)
    _check_period(days, first[unit], last[unit], start, end)
    lives = logged_lives(unit, days, first, last)
    labels = np.array(names, object)[lives.unit].tolist()
    columns = (lives.time.tolist(), lives.failed.astype(int).tolist(), lives.age.tolist())

    def working() -> Iterator[Step]:
        yield method(
            "age is the date less start; time is the age less the unit's previous one. Each unit's "
            "last row, with status 0, runs to end",
            "age — дата минус start; time — разность с предыдущим age того же изделия. Последняя "
            "строка изделия, со status 0, доходит до end",
        )
        yield source("the given work orders", "заданный журнал")
        yield step("units", "число изделий", len(names))
        yield step("failures", "число отказов", int(lives.failed.sum()))
        began, ended = shown_date(float(first.min())), shown_date(float(last.max()))
        yield step("period", "период", Text(f"{began} to {ended}", f"с {began} по {ended}"))
        yield step("days observed, in all", "всего суток наблюдения", float(lives.time.sum()))
        yield note(
            "days are calendar days, repairs included. A unit that is not listed is not counted, "
            "so list those that never failed",
            "сутки календарные, вместе с простоями. Изделие, которого нет в журнале, не "
            "учитывается, поэтому внесите и неотказавшие",
        )
        if last.max() < EARLIEST_DATE:
            yield warning(
                "these numbers are too small for dates, and were taken as the numbers of days",
                "эти числа слишком малы для дат и приняты за номера суток",
            )
        yield from _doubts_of_end(days, float(first.min()), float(last.max()))
        yield from doubts_of_names(names)
        yield from _doubts_of_orders(lives, days, unit, names)

    return Answer(ReadyTable([[*_HEADER], *map(list, zip(labels, *columns, strict=True))]), working)


def _of_units(argument: str, dates: Floats, unit: Ints, names: Sequence[str]) -> Floats:
    """One date for each unit. It may stand in any or all of the unit's rows."""
    rows = np.flatnonzero(~np.isnan(dates))
    firsts = np.full(len(names), len(dates))
    np.minimum.at(firsts, unit[rows], rows)
    own: Floats = np.append(dates, np.nan)[firsts]
    if (missing := np.isnan(own[unit])).any():
        at = int(missing.argmax())
        name = quoted(names[unit[at]])
        raise InputError(
            f"unit {name} has no date here in any of its rows",
            f"у изделия {name} эта дата не указана ни в одной строке",
            argument,
            at,
            code="#VALUE!",
        )
    if (differs := dates[rows] != own[unit[rows]]).any():
        at = int(rows[differs.argmax()])
        name, here = quoted(names[unit[at]]), shown_date(float(dates[at]))
        above = shown_date(float(own[unit[at]]))
        raise InputError(
            f"unit {name} has {here} here, but {above} above; a unit has one period observed",
            f"у изделия {name} здесь {here}, а выше {above}; период наблюдения один",
            argument,
            at,
        )
    return own


def _check_period(dates: Floats, first: Floats, last: Floats, start: Floats, end: Floats) -> None:
    """`first` and `last` are each row's own unit's; `start` and `end` are as they were given."""
    if (not_dates := (first < EARLIEST_DATE) & (last >= EARLIEST_DATE)).any():
        at = int(not_dates.argmax())
        shown = shown_date(float(first[at]))
        raise InputError(
            f"{shown} is not a date; give the date when the unit entered service",
            f"{shown} — не дата; укажите дату начала эксплуатации",
            "start",
            at if np.ptp(start) else None,
        )
    if (backwards := last < first).any():
        at = int(backwards.argmax())
        began, ended = shown_date(float(first[at])), shown_date(float(last[at]))
        raise InputError(
            f"{ended} is before the start, {began}",
            f"{ended} — раньше начала ({began})",
            "end",
            at if np.ptp(end) else None,
        )
    if (outside := np.logical_or(*outside_period(dates, first, last))).any():
        at = int(outside.argmax())
        day, began, ended = (shown_date(float(column[at])) for column in (dates, first, last))
        raise InputError(
            f"{day} is outside the period observed, {began} to {ended}",
            f"{day} — вне периода наблюдения, с {began} по {ended}",
            "dates",
            at,
        )


def _doubts_of_end(dates: Floats, start: float, end: float) -> Iterator[Step]:
    """A mistyped year adds years without a failure, as does a workbook that counts from 1904."""
    failures = dates[~np.isnan(dates)]
    if not len(failures) or end - (latest := float(failures.max())) < _YEAR:
        return
    if (max(latest - start, 0) / (end - start)) ** len(failures) < _UNLIKELY:
        day, ended = shown_date(latest), shown_date(end)
        yield warning(
            f"end: the failures stop on {day}, long before {ended}, and all that time counts as "
            "running without one; check the year, and give it as a real date if the others are",
            f"end: отказы кончаются {day}, задолго до {ended}, и всё это время учтено как "
            "безотказное; проверьте год и задайте его датой, а не текстом, если так заданы прочие",
        )


def _doubts_of_orders(
    lives: Lives, dates: Floats, unit: Ints, names: Sequence[str]
) -> Iterator[Step]:
    def first_of(places: Ints) -> tuple[str, str, int]:
        return quoted(names[unit[places[0]]]), shown_date(float(dates[places[0]])), len(places)

    if len(lives.repeated):
        name, day, count = first_of(lives.repeated)
        yield warning(
            f"dates: unit {name} is listed twice on {day}, and that counts as one failure "
            f"(duplicates left out: {count}); if they are two, add the time of day",
            f"dates: изделие {name} записано дважды с датой {day}, и учтён один отказ "
            f"(отброшено повторов: {count}); если отказов два, добавьте время суток",
        )
    if len(lives.at_start):
        name, day, count = first_of(lives.at_start)
        yield warning(
            f"dates: unit {name} fails on the day of its start, {day}, which counts as an age "
            f"of half a day (such rows: {count}); if that is its installation, clear the date",
            f"dates: изделие {name} отказало в день начала, {day}, и его наработка принята за "
            f"полсуток (таких строк: {count}); если это запись о вводе, удалите дату",
        )
    undated = np.isnan(dates)
    if len(both := np.intersect1d(unit[undated], unit[~undated])):
        name = quoted(names[both[0]])
        yield note(
            f"unit {name} has failures, and a row with a blank date too, which adds none",
            f"у изделия {name} есть отказы и ещё строка с пустой датой; она отказом не считается",
        )
