"""The spreadsheet's own functions that formulas and templates use around ours."""

import datetime
import math
import re
from collections.abc import Callable, Iterator
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import NamedTuple

from xlreliab.cells.numbers import days
from xlreliab.cells.values import NOT_AVAILABLE, CellError, is_blank, wrong_value
from xlreliab.formulas import lookup
from xlreliab.formulas.values import (
    Cells,
    Scalar,
    Value,
    as_array,
    as_input_error,
    as_logical,
    as_number,
    as_text,
    each,
    is_array,
    is_number,
    single,
)

_MANY = 255
_FIRST_YEAR, _DAYS_TO_1904 = 1904, 1462

Later = Callable[[], Value]


class Native(NamedTuple):
    """A lazy function gets each argument as a callable, and works out only those that it needs."""

    russian: str
    fewest: int
    most: int
    compute: Callable[..., Value]
    lazy: bool = False


def _if(condition: Later, then: Later, otherwise: Later = lambda: False) -> Value:
    holds = each(as_logical, condition())
    if is_array(holds):
        return each(lambda c, a, b: a if as_logical(c) else b, holds, then(), otherwise())
    return holds if isinstance(holds, CellError) else then() if holds else otherwise()


def _if_error(value: Later, fallback: Later) -> Value:
    first = single(value())
    if is_array(first):
        return each(lambda a, b: b if isinstance(a, CellError) else a, first, fallback())
    return fallback() if isinstance(first, CellError) else first


def _choose(number: Later, *options: Later) -> Value:
    chosen = int(as_number(single(number())))
    if not 1 <= chosen <= len(options):
        raise wrong_value(f"there is no option {chosen}", f"варианта {chosen} нет")
    return options[chosen - 1]()


def _cells(*args: Value) -> Iterator[Scalar]:
    return (cell for arg in args for row in as_array(arg) for cell in row)


def _numbers(*args: Value) -> list[float]:
    return [number for arg in args for number in _numbers_of(arg)]


def _numbers_of(value: Value) -> list[float]:
    """A range's blanks and header are skipped.

    A spreadsheet skips every other text too, and so hides a mistyped number. We refuse it.
    """
    if not is_array(value):
        return [as_number(value)]
    rows = [row for row in value if not all(map(is_blank, row))]
    by_name = isinstance(value, Cells) and value.lines is not None
    if rows and not by_name and all(isinstance(cell, str | None) for cell in rows[0]):
        rows = rows[1:]
    return [as_number(c) for c in _cells(rows) if not is_blank(c) and not isinstance(c, bool)]


def _logicals(*args: Value) -> list[bool]:
    values = [as_logical(c) for c in _cells(*args) if c is not None and not isinstance(c, str)]
    if not values:
        raise wrong_value("there is no TRUE or FALSE to test", "нет значений ИСТИНА или ЛОЖЬ")
    return values


def _average(*args: Value) -> float:
    numbers = _numbers(*args)
    return math.fsum(numbers) / len(numbers)


def _small(values: Value, ranks: Value) -> Value:
    numbers = dict(enumerate(sorted(_numbers(values)), 1))
    return each(lambda rank: numbers.get(math.ceil(as_number(rank)), math.nan), ranks)


def _sum_product(*args: Value) -> float:
    if len({(len(rows), len(rows[0])) for rows in map(as_array, args)}) > 1:
        raise wrong_value("the ranges differ in size", "диапазоны разного размера")
    factors = ([sum(_numbers([[cell]])) for cell in _cells(arg)] for arg in args)
    return math.fsum(map(math.prod, zip(*factors, strict=True)))


def _round(rounding: str, number: Scalar, digits: Scalar) -> float:
    places = max(-400, min(400, int(as_number(digits))))
    shifted = Decimal(f"{as_number(number):.15g}").scaleb(places)
    return float(shifted.to_integral_value(rounding).scaleb(-places))


def _left(text: Scalar, count: Scalar = 1.0) -> str:
    if as_number(count) < 0:
        raise wrong_value("a length cannot be negative", "длина не может быть отрицательной")
    return as_text(text)[: int(as_number(count))]


def _date(shift: int, year: Scalar, month: Scalar, day: Scalar) -> float:
    """Months and days run over, as in a spreadsheet. Excel and Calc differ on a year such as 24."""
    if as_number(year) < _FIRST_YEAR:
        raise wrong_value("write the year in full, as 2024", "укажите год полностью, например 2024")
    years, months = divmod(int(as_number(month)) - 1, 12)
    first = datetime.date(int(as_number(year)) + years, months + 1, 1)
    return days(first) + int(as_number(day)) - 1 - shift


def _size(axis: int, value: Value) -> float:
    if isinstance(value, CellError):
        raise as_input_error(value)
    return float(len(as_array(value)[0] if axis else as_array(value)))


def _of_cell(russian: str, compute: Callable[..., Value], fewest: int = 1, most: int = 1) -> Native:
    return Native(russian, fewest, most, partial(each, compute))


def _of_number(russian: str, compute: Callable[[float], float]) -> Native:
    return _of_cell(russian, lambda cell: float(compute(as_number(cell))))


def _of_all(russian: str, compute: Callable[..., Value]) -> Native:
    return Native(russian, 1, _MANY, compute)


NATIVE: dict[str, Native] = {
    "IF": Native("ЕСЛИ", 2, 3, _if, lazy=True),
    "IFERROR": Native("ЕСЛИОШИБКА", 2, 2, _if_error, lazy=True),
    "CHOOSE": Native("ВЫБОР", 2, _MANY, _choose, lazy=True),
    "AND": _of_all("И", lambda *args: all(_logicals(*args))),
    "OR": _of_all("ИЛИ", lambda *args: any(_logicals(*args))),
    "NOT": _of_cell("НЕ", lambda cell: not as_logical(cell)),
    "NA": Native("НД", 0, 0, lambda: NOT_AVAILABLE),
    "ISERROR": _of_cell("ЕОШИБКА", lambda cell: isinstance(cell, CellError)),
    "ISNA": _of_cell("ЕНД", lambda cell: cell == NOT_AVAILABLE),
    "ISNUMBER": _of_cell("ЕЧИСЛО", is_number),
    "ISTEXT": _of_cell("ЕТЕКСТ", lambda cell: isinstance(cell, str)),
    "ISBLANK": _of_cell("ЕПУСТО", lambda cell: cell is None),
    "INDEX": Native("ИНДЕКС", 2, 3, lookup.index),
    "MATCH": Native("ПОИСКПОЗ", 2, 3, lookup.match),
    "VLOOKUP": Native("ВПР", 3, 4, lookup.vlookup),
    "ROWS": Native("ЧСТРОК", 1, 1, partial(_size, 0)),
    "COLUMNS": Native("ЧИСЛСТОЛБ", 1, 1, partial(_size, 1)),
    "TRANSPOSE": Native("ТРАНСП", 1, 1, lambda v: list(map(list, zip(*as_array(v), strict=True)))),
    "COUNT": _of_all("СЧЁТ", lambda *args: float(sum(map(is_number, _cells(*args))))),
    "COUNTA": _of_all("СЧЁТЗ", lambda *args: float(sum(c is not None for c in _cells(*args)))),
    "SUM": _of_all("СУММ", lambda *args: math.fsum(_numbers(*args))),
    "SUMPRODUCT": _of_all("СУММПРОИЗВ", _sum_product),
    "AVERAGE": _of_all("СРЗНАЧ", _average),
    "MIN": _of_all("МИН", lambda *args: min(_numbers(*args), default=0.0)),
    "MAX": _of_all("МАКС", lambda *args: max(_numbers(*args), default=0.0)),
    "SMALL": Native("НАИМЕНЬШИЙ", 2, 2, _small),
    "ABS": _of_number("ABS", abs),
    "EXP": _of_number("EXP", math.exp),
    "LN": _of_number("LN", math.log),
    "LOG10": _of_number("LOG10", math.log10),
    "SQRT": _of_number("КОРЕНЬ", math.sqrt),
    "INT": _of_number("ЦЕЛОЕ", math.floor),
    "ROUND": _of_cell("ОКРУГЛ", partial(_round, ROUND_HALF_UP), 2, 2),
    "ROUNDUP": _of_cell("ОКРУГЛВВЕРХ", partial(_round, ROUND_UP), 2, 2),
    "ROUNDDOWN": _of_cell("ОКРУГЛВНИЗ", partial(_round, ROUND_DOWN), 2, 2),
    "DATE": _of_cell("ДАТА", partial(_date, 0), 3, 3),
    "LEN": _of_cell("ДЛСТР", lambda cell: float(len(as_text(cell)))),
    "TRIM": _of_cell("СЖПРОБЕЛЫ", lambda cell: re.sub(" +", " ", as_text(cell)).strip(" ")),
    "CHAR": _of_cell("СИМВОЛ", lambda cell: bytes([int(as_number(cell))]).decode("cp1252")),
    "LEFT": _of_cell("ЛЕВСИМВ", _left, 1, 2),
}
DATE_FROM_1904 = _of_cell("ДАТА", partial(_date, _DAYS_TO_1904), 3, 3)
RUSSIAN_NAMES = {
    native.russian.replace("Ё", "Е"): name
    for name, native in NATIVE.items()
    if native.russian != name
}
