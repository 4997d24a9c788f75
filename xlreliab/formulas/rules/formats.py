"""Rules about cells that are shown as dates, or as hours and minutes."""

import re
from collections.abc import Iterator

from xlreliab.cells import dates
from xlreliab.cells.kinds import Number
from xlreliab.cells.values import as_cell_or_grid
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure
from xlreliab.formulas.rules.use import Given, Use
from xlreliab.formulas.syntax import ArrayConstant, Constant
from xlreliab.formulas.time_formats import Clock, Date, Date1904, Formatted, unmarked
from xlreliab.formulas.values import Cells, as_array, is_number

# The arguments and the columns of a table that hold an operating time.
_TIME = re.compile(
    r"\w*times?|mt[tb][fr]\w*|mean_life|duration|past|future|start|end|edges|at|failed_at|so_far|"
    r"last_good|entry|horizon|period"
)


def dates_as_times(use: Use) -> Iterator[Text]:
    for name, date in _dates(use):
        if _TIME.fullmatch(name):
            yield Text(
                f"{name}: cell {date.address} is a date, which counts as {figure(date)} days from "
                "1900, not as an operating time; subtract the date of the start, or use LOG_LIVES",
                f"{name}: в ячейке {date.address} дата, то есть {figure(date)} сут. с 1900 года, "
                "а не наработка; вычтите из неё дату начала или примените LOG_LIVES",
            )


def dates_as_other_numbers(use: Use) -> Iterator[Text]:
    for name, date in _dates(use):
        if not _TIME.fullmatch(name):
            yield Text(
                f"{name}: cell {date.address} is a date, which counts as the number "
                f"{figure(date)}; a spreadsheet may make a date of an entry such as 1.5 or 1/5",
                f"{name}: в ячейке {date.address} дата, она считается числом {figure(date)}; "
                "таблица могла принять за дату запись вида 1.5 или 1/5",
            )


def typed_date_beside_1904(use: Use) -> Iterator[Text]:
    """A function gets a real date as a bare number, and takes it to count from 1900."""
    dated = (given for given in use.arguments if isinstance(given.arg.cell_kind, dates.Date))
    cells = [cell for given in dated for row in as_array(given.value) for cell in row]
    real = next((cell for cell in cells if isinstance(cell, Date1904)), None)
    if real and any(isinstance(cell, str) and dates.Date().resembles(cell) for cell in cells):
        yield Text(
            f"the workbook counts days from 1904, so the date in {real.address} is read four years "
            "earlier than the dates typed as text; give all as real dates, or all as text",
            f"книга считает дни с 1904 года, поэтому дата в {real.address} читается на четыре года "
            "раньше дат, записанных текстом; задайте все даты одним способом",
        )


def mixed_time_formats(use: Use) -> Iterator[Text]:
    return _beside_clock(use, [given for given in use.arguments if isinstance(given.value, Cells)])


def typed_time_beside_clock(use: Use) -> Iterator[Text]:
    """Only a warning, since the formula's author may have typed the time in days."""
    typed = [given for given in use.arguments if isinstance(given.node, Constant | ArrayConstant)]
    return _beside_clock(use, typed)


def _beside_clock(use: Use, others: list[Given]) -> Iterator[Text]:
    if not use.marked:
        return
    clocks = (
        (name, number)
        for given in use.marked
        for name, number in _numbers(given)
        if isinstance(number, Clock) and number and _TIME.fullmatch(name)
    )
    plain = (
        (name, number)
        for given in others
        for name, number in _numbers(given)
        if not isinstance(number, Formatted) and number and _TIME.fullmatch(name)
    )
    if (first := next(clocks, None)) and (second := next(plain, None)):
        (name, clock), (other, number) = first, second
        hours, days = figure(clock * 24, ".6g"), figure(clock, ".6g")
        yield Text(
            f"{name}: cell {clock.address} is shown as h:mm, so its {hours} h count as {days} "
            f"(days), but {other} has the plain number {figure(number)}; "
            "multiply the h:mm cells by 24 to get hours",
            f"{name}: ячейка {clock.address} в формате ч:мм, поэтому её {hours} ч считаются как "
            f"{days} (сут.), а в {other} стоит обычное число {figure(number)}; "
            "умножьте ячейки ч:мм на 24, чтобы получить часы",
        )


def _dates(use: Use) -> Iterator[tuple[str, Date]]:
    """The first date of each argument or column that takes numbers, not dates."""
    for given in use.marked:
        first: dict[str, Date] = {}
        for name, number in _numbers(given):
            if isinstance(number, Date):
                first.setdefault(name, number)
        yield from first.items()


def _numbers(given: Given) -> Iterator[tuple[str, float]]:
    """The numbers that the function takes from an argument, each with its name or its column's."""
    cells = (cell for row in as_array(given.value) for cell in row)
    if isinstance(given.arg.cell_kind, Number):
        yield from ((given.arg.name, cell) for cell in cells if is_number(cell))
    elif given.table:
        try:
            rows = given.table.read(as_cell_or_grid(unmarked(given.value))).rows
        except InputError:
            return
        marked: dict[float, float] = {cell: cell for cell in cells if isinstance(cell, Formatted)}
        for name, cell in (item for row in rows for item in row.items()):
            if is_number(cell):
                yield name, marked.get(cell, cell)
