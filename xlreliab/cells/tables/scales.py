"""The units of a table's columns: FIT, ×10⁻⁶, thousands of hours, per cent."""

from collections.abc import Iterator, Sequence
from typing import Any

from xlreliab.cells.numbers import Comma, number_or_none, read_number
from xlreliab.cells.tables.heading import Placed
from xlreliab.cells.values import quoted, wrong_value
from xlreliab.cells.vocabulary.headers import Header
from xlreliab.cells.working import Step, note, warning
from xlreliab.core.text import figure

# Under a header of ×10⁻⁶ or FIT, a whole column below this already has the factor in it.
_SMALLEST_SCALED_RATE = 1e-4


def scale_of(header: Header, measure: str, cells: Sequence[Any]) -> float:
    """What the header multiplies the column by."""
    scale = header.unit.rate_scale if measure == "rate" else header.unit.scale
    if scale == 1:
        return scale
    largest = max((number_or_none(cell) or 0 for cell in cells), default=0)
    if measure == "share" and largest <= 1:
        return 1  # cells formatted as per cent hold shares
    if measure == "rate" and 0 < largest < _SMALLEST_SCALED_RATE:
        text = quoted(header.text)
        raise wrong_value(
            f"the values under {text} seem to hold its factor already; take it out of the "
            "header, or out of the values",
            f"значения под заголовком {text}, видимо, уже содержат его множитель; уберите "
            "множитель из заголовка или из значений",
        )
    return scale


def scaled(cell: Any, scale: float, comma: Comma = None) -> float:
    """Rounded, so that 100 FIT is 1e-7 to the last digit."""
    return float(f"{read_number(cell, comma) * scale:.15g}")


def check_one_unit(placed: Sequence[Placed]) -> None:
    """The time in the formula can be in only one of them."""
    timed = [p for p in placed if p.field.measure in ("time", "rate") and p.header.unit.base]
    for place in timed:
        if place.header.unit.base is not timed[0].header.unit.base:
            first, second = quoted(timed[0].header.text), quoted(place.header.text)
            raise wrong_value(
                f"{first} and {second} are in different units of time; convert one of them",
                f"в столбцах {first} и {second} разные единицы времени; приведите их к одной",
            )


def unit_remarks(placed: Sequence[Placed]) -> Iterator[Step]:
    for place in placed:
        name, header, base = place.field.name, quoted(place.header.text), place.header.unit.base
        en, ru = f"{header} is read as {name}", f"столбец {header} прочитан как {name}"
        scale = scale_of(place.header, place.field.measure, ())
        if scale != 1:
            factor = figure(scale)
            en, ru = f"{en}, times {factor}", f"{ru} с множителем {factor}"
        if base is not None and place.field.measure in ("time", "rate"):
            en += f"; every other time, and the result, is in {base.name.en}"
            ru += f"; единица остальных времён и результата — {base.name.ru}"
        if scale != 1 and place.field.measure == "time":
            # Whoever heads a column "thousand hours" may give the mission in them too.
            yield warning(f"{en}, not in that multiple", f"{ru}, без этого множителя")
        elif place.header.is_loose or place.header.unit.is_scaled or base is not None:
            yield note(en, ru)
