"""The age of a lot in each column of a triangle: by its headings, or else by place."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from xlreliab.cells.triangle.age_units import age_titles, age_unit
from xlreliab.cells.triangle.block import MAX_SIDE, Block, refusal_at, too_large
from xlreliab.cells.triangle.layout import Layout
from xlreliab.cells.triangle.margins import find_layout
from xlreliab.cells.triangle.periods import Axis, are_stored_dates, is_dated, is_period, read_axes
from xlreliab.cells.values import quoted
from xlreliab.cells.working import Step, note, step, warning
from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.errors import InputError
from xlreliab.core.field.returns import Returns
from xlreliab.core.life.sample import MAX_UNITS
from xlreliab.core.text import figure

_CUMULATIVE = r"\bcum(?:ulative)?\b|нарастающ|накопл"
_FEWEST_CELLS = 6  # fewer do not show whether their keeper writes zeros


def read_triangle(shipped: Floats, block: Block) -> tuple[Returns, list[Step]]:
    """The returns by age, and the notes and warnings on how they were read."""
    _check_shipped(shipped)
    layout = find_layout(block, shipped)
    if not layout.columns:
        raise _refusal("there is no column of returns", "нет ни одного столбца с возвратами")
    if (side := max(len(layout.rows), len(layout.columns))) > MAX_SIDE:
        raise too_large(side)
    _refuse_cumulative(layout)
    counts = block.counts(layout.rows, layout.columns)
    lots, periods = read_axes(_labels(layout), [layout.heading_of(c) for c in layout.columns])
    if _is_by_age(layout, counts, periods):
        pace = _pace_of_ages(layout, periods)
        ages, watched = _ages_by_column(layout, counts, _born_by_age(layout, lots, pace), periods)
        periods = pace
    else:
        ages, watched = _ages_by_calendar(layout, counts, lots, periods)
    if watched.max() > MAX_SIDE:
        raise too_large(int(watched.max()))
    counts = np.nan_to_num(counts)
    _check_counts(layout, counts, ages)
    by_age = np.zeros((len(watched), max(min(watched.max(), ages.max()), 1)))
    lot, column = counts.nonzero()
    by_age[lot, ages[lot, column] - 1] = counts[lot, column]
    return Returns(layout.shipped, by_age, watched), _period_length(periods, lots) + layout.remarks


def _period_length(*axes: Axis | None) -> list[Step]:
    """The unit of every age, as the first axis with dates tells it."""
    for axis in axes:
        if axis and axis.unit != "number" and len(axis.values) > 1:
            if len(set(axis.values)) < len(axis.values):  # as weeks headed "8 Jan" and "15 Jan"
                return []
            length = _places(axis, len(axis.values), False)[1]
            if axis.unit == "day":
                return [step("days in a period", "суток в периоде", length)]
            return [step("months in a period", "месяцев в периоде", length)]
    return []


def _refusal(en: str, ru: str, argument: str = "returns") -> InputError:
    return InputError(en, ru, argument, code="#VALUE!")


def _check_shipped(shipped: Floats) -> None:
    numbers = shipped[~np.isnan(shipped)]
    if not 0 < numbers.sum() <= MAX_UNITS:
        total = figure(numbers.sum())
        raise InputError(
            f"from 1 to {MAX_UNITS:g} units are needed in all, not {total}",
            f"всего изделий должно быть от 1 до {MAX_UNITS:g}, а задано {total}",
            "shipped",
        )
    steps = np.diff(numbers)
    if len(steps) > 1 and (steps > 0).all() and steps.max() < 100 and are_stored_dates([*numbers]):
        raise _refusal(
            "these numbers are dates; select the units shipped",
            "эти числа — даты; выделите число отгруженных изделий",
            "shipped",
        )


def _refuse_cumulative(layout: Layout) -> None:
    for title in layout.titles:
        if re.search(_CUMULATIVE, title.casefold()):
            raise _refusal(
                f"under {quoted(title)} stand running totals, but each period's own returns are "
                "needed; take from each cell the one before it",
                f"под заголовком {quoted(title)} стоят накопленные суммы, а нужны возвраты каждого "
                "периода; вычтите из каждой ячейки предыдущую",
            )


def _labels(layout: Layout) -> list[Any]:
    """The lots' periods, from the column of labels that tells them best."""
    columns = [[layout.block.cell(row, at) for row in layout.rows] for at in range(layout.left)]
    shipped = layout.shipped.tolist()
    named = [cells for cells in columns if all(map(is_period, cells)) and cells != shipped]
    dated = (cells for cells in named if (a := read_axes(cells, [])[0]) and a.unit != "number")
    if labels := next(dated, None):
        return labels
    for cells in (cells for cells in columns if any(map(is_dated, cells))):
        odd = next((at for at, cell in enumerate(cells) if not is_dated(cell)), 0)
        row, label = layout.rows[odd] + 1, quoted(cells[odd] or "")
        layout.remarks.append(
            warning(
                f"returns, row {row}: the label {label} names no period, so the lots were taken to "
                "follow one another, a period apart; correct the label",
                f"returns, строка {row}: подпись {label} не называет период, и принято, что партии "
                "идут подряд, по одной за период; исправьте подпись",
            )
        )
    return named[0] if named else []


def _is_by_age(layout: Layout, counts: Floats, periods: Axis | None) -> bool:
    """Every lot begins in the first column: a title says so, or the rows grow shorter."""
    if periods is not None and periods.unit != "number":
        return False
    filled = ~np.isnan(counts)
    lengths = filled.sum(axis=1)
    is_flush = (filled == (np.arange(filled.shape[1]) < lengths[:, None])).all()
    shrink = -np.diff(lengths)
    steady = (shrink == 1) | ((shrink == 0) & (lengths[1:] == lengths[0]))
    if is_flush and steady.all() and shrink.any() and lengths[1] > 0:
        return True
    return bool(age_titles(layout.titles))


def _places(axis: Axis | None, count: int, of_lots: bool) -> tuple[Ints, int]:
    """Each one's period counted from the first, and the length of a period on the axis."""
    steps = np.diff(axis.values) if axis else np.zeros(0, int)
    if (
        axis is None
        or not steps.any()
        or (of_lots and axis.unit == "month of any year" and not steps.all())
    ):
        return np.arange(count), 1
    if axis.unit == "number":  # lots may have any numbers, and months or weeks start again
        is_orderly = (steps > 0).all() or (steps < 0).all()
        if not is_orderly or (of_lots and (np.abs(steps) != 1).any()):
            return np.arange(count), 1
    step = math.gcd(*steps.tolist())
    return (np.array(axis.values) - min(axis.values)) // step, step


def _pace_of_ages(layout: Layout, periods: Axis | None) -> Axis | None:
    """The start and the end of the first column, where a title gives the ages' unit."""
    unit = age_unit(layout.titles)
    return unit and Axis(unit[0], [0, unit[1] * _places(periods, 1, False)[1]])


def _born_by_age(layout: Layout, lots: Axis | None, pace: Axis | None) -> Ints:
    """In columns from the first lot. Quarterly lots may be followed month by month."""
    born = _places(lots, len(layout.rows), True)[0]
    if lots is None or pace is None or lots.unit == "number" or len(set(lots.values)) < len(born):
        return born
    columns, left = np.divmod(np.array(lots.values) - min(lots.values), pace.values[1])
    if lots.unit.startswith(pace.unit) and not left.any():
        return np.asarray(columns)
    layout.remarks.append(
        warning(
            "returns: the lots are not a whole number of columns apart, and were taken to be one "
            "column apart; group the lots and the ages by the same period",
            "returns: между партиями не целое число столбцов, а принято по одному столбцу; "
            "сгруппируйте партии и возрасты по одинаковым периодам",
        )
    )
    return born


def _ages_by_column(
    layout: Layout, counts: Floats, born: Ints, periods: Axis | None
) -> tuple[Ints, Ints]:
    columns = _places(periods, counts.shape[1], False)[0]
    _check_periods(layout, columns)
    ages = np.tile(columns + 1, (len(counts), 1))
    reached = born + np.where(counts > 0, ages, 0).max(axis=1)
    written = born + np.where(np.isnan(counts), 0, ages).max(axis=1)
    now = max(written.max(), born.max() + 1)
    if not np.isnan(counts).any():  # zeros may stand for the ages that are yet to come
        now = max(reached.max(), born.max() + 1)
        if now < written.max():
            layout.remarks.append(
                warning(
                    f"returns: the last lot was taken to be of age {now - born.max()}, and later "
                    "zeros to be yet to come; leave the ages that a lot has not reached blank",
                    f"returns: принято, что возраст последней партии — {now - born.max()}, а нули "
                    "после него относятся к будущему; недостигнутые возрасты оставьте пустыми",
                )
            )
    elif written[written > born].max(initial=0) == born.max() and len(counts) > 1:
        now = born.max()
    layout.remarks.append(
        note(
            "returns: the columns were read as ages, so every lot begins in the first",
            "returns: столбцы прочитаны как возрасты: каждая партия начинается с первого столбца",
        )
    )
    return ages, now - born


def _ages_by_calendar(
    layout: Layout, counts: Floats, lots: Axis | None, periods: Axis | None
) -> tuple[Ints, Ints]:
    repeats = periods and len(set(periods.values)) < len(periods.values)
    if repeats and _differ_by_day([layout.heading_of(column) for column in layout.columns]):
        lots = periods = None
    columns, step = _places(periods, counts.shape[1], False)
    by_dates = lots and periods and lots.unit == periods.unit != "number"
    if lots and periods and by_dates:
        born = _born(lots, periods, step if len(columns) > 1 else _places(lots, 1, True)[1])
    else:
        born = _places(lots, len(counts), True)[0] - 1
    ages = columns - born[:, None]
    is_seen = ~np.isnan(counts).all(axis=0)
    now = columns[is_seen].max() if is_seen.any() else columns.max()
    _check_periods(layout, columns[columns <= now])
    if by_dates and ages[born.argmin()].min() <= 0 and (counts[ages == 0] > 0).any():
        born, ages = born - 1, ages + 1
        layout.remarks.append(
            note(
                "returns: some come in the period of shipment, so that period counts as age 1",
                "returns: возвраты есть и в периоде отгрузки, поэтому он считается возрастом 1",
            )
        )
    layout.remarks += _on_calendar(layout, counts, ages, now - born, bool(by_dates))
    if by_dates and born.min() < -1:
        layout.remarks.append(_no_column_for(-1 - int(born.min())))
    if (born > now).any() and layout.shipped[born > now].any():
        row = layout.rows[int(((born > now) & (layout.shipped > 0)).argmax())]
        raise InputError(
            "this lot is shipped after the last period with any entry; write 0 in the periods "
            "that had no returns, and give lots yet to come as FORECAST_TABLE's future_shipped",
            "эта партия отгружена позже последнего заполненного периода; введите 0 в периодах без "
            "возвратов, а будущие партии задайте в аргументе future_shipped функции FORECAST_TABLE",
            "returns",
            row,
        )
    return ages, np.maximum(now - born, 0)


def _differ_by_day(headings: list[Any]) -> bool:
    """As weeks do that are headed "8 Jan" and "15 Jan"."""
    have_days = all(isinstance(h, str) and re.search(r"(?<!\d)\d\d?(?!\d)", h) for h in headings)
    return have_days and len(set(headings)) == len(headings)


def _born(lots: Axis, periods: Axis, step: int) -> Ints:
    """The period in which each lot was shipped, counted from the first column's."""
    offsets = np.array(lots.values) - min(periods.values)
    if len(set((offsets % step).tolist())) > 1:
        raise _refusal(
            "the lots and the returns are not counted in periods of one length",
            "партии и возвраты учтены по периодам разной длины",
        )
    return np.asarray(offsets // step)


def _check_periods(layout: Layout, columns: Ints) -> None:
    if columns.max() > MAX_SIDE:
        raise too_large(int(columns.max()))
    places, repeats = np.unique(columns, return_counts=True)
    if (repeats > 1).any():
        column = layout.columns[int((columns == places[repeats.argmax()]).nonzero()[0][1])]
        heading = quoted(layout.heading_of(column))
        raise _refusal(
            f"column {column + 1}, {heading}, is of the same period as an earlier one",
            f"столбец {column + 1}, {heading}, относится к тому же периоду, что и один из прежних",
        )
    if missing := int(np.ptp(places)) + 1 - len(places):
        layout.remarks.append(_no_column_for(missing))


def _no_column_for(periods: int) -> Step:
    return warning(
        f"returns: the headings skip periods ({periods}), which were taken to have had no returns; "
        "give each period a column, with 0 if nothing came back",
        f"returns: в заголовках пропущены периоды ({periods}), и принято, что возвратов в них не "
        "было; отведите каждому периоду столбец, с нулём, если возвратов нет",
    )


def _on_calendar(
    layout: Layout, counts: Floats, ages: Ints, now: Ints, by_dates: bool
) -> Iterator[Step]:
    """`now` is each lot's present age."""
    blank = np.isnan(counts)
    past = (ages > 0) & (ages <= now[:, None])
    blank_is_zero = (blank & past).any() or past.sum() < _FEWEST_CELLS
    spare = layout.block.width > layout.block.numbers.shape[1] and layout.heading is None
    if (ages > now[:, None]).any() or (spare and blank_is_zero):
        yield (warning if blank_is_zero else note)(
            "returns: the last columns are blank, and were taken as periods yet to come; if they "
            "have passed without returns, write 0 in them",
            "returns: последние столбцы пусты и приняты за будущие периоды; если они прошли без "
            "возвратов, введите в них 0",
        )
    # Blanks only before each lot's first entry draw a diagonal other than the one that is read.
    waits = (np.cumsum(~blank & past, axis=1) == 0) & past
    lags = waits.sum(axis=1)[past.any(axis=1)]
    is_drawn = lags.any() and (np.diff(lags) >= 0).all() and (waits == (blank & past)).all()
    if not by_dates and is_drawn and now.min() > 1:
        row = layout.rows[int(lags.nonzero()[0][0])] + 1
        yield warning(
            f"returns, row {row}: from here on the lots begin with blanks, read as no returns; if "
            "that is the period of shipment, leave its column out; if a period had no lot, give "
            "it a row with 0 shipped; else write 0",
            f"returns, строка {row}: с неё партии начинаются с пустых ячеек, прочитанных как нули; "
            "столбец периода отгрузки исключите; для периода без партии добавьте строку с нулевой "
            "отгрузкой; иначе введите 0",
        )


def _check_counts(layout: Layout, counts: Floats, ages: Ints) -> None:
    for lot, column in np.argwhere((counts > 0) & (ages < 1))[:1].tolist():
        units = figure(counts[lot, column])
        raise refusal_at(
            layout.rows[lot],
            layout.columns[column],
            f"returns ({units}) come before the lot was in service; each lot is a row, and begins "
            'one column later than the one above; if columns are ages, head them "age 1", "age 2"',
            f"возвраты ({units}) раньше начала работы партии; партия — строка, и она начинается "
            "на столбец правее предыдущей; возрасты озаглавьте «возраст 1», «возраст 2»",
        )
    for lot in (counts.sum(axis=1) > layout.shipped).nonzero()[0][:1].tolist():
        back, sent = figure(counts[lot].sum()), figure(layout.shipped[lot])
        raise InputError(
            f"{back} returns are more than the {sent} shipped; give each period's own returns, "
            "without running totals",
            f"возвратов ({back}) больше, чем отгружено ({sent}); нужны возвраты каждого периода, "
            "без нарастающего итога",
            "returns",
            layout.rows[lot],
        )
