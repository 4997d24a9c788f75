"""WARRANTY_LIVES."""

import math
from collections.abc import Iterator
from typing import Any

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.triangle import Triangle, read_triangle
from xlreliab.cells.triangle.block import Block, is_dash
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, note, source, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.field.returns import Returns
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import POSITIVE_COUNT

EXAMPLE_SHIPPED = [1000, 1200, 900, 1100]
EXAMPLE_RETURNS = [[2, 5, 4, 7], [0, 3, 4, 6], [0, 0, 1, 4], [0, 0, 0, 2]]


class _Units(Number):
    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        return 0 if is_dash(cell) else super().read_cell(cell, comma)


UNITS_SHIPPED = _Units(at_least=0, whole=True)


def _table(lives: Returns) -> list[list[Cell]]:
    """Rows without units stay, so that the size depends only on the triangle's shape."""
    rows: list[list[Cell]] = [["time", "status", "count", "last_good"]]
    failures = lives.by_age.sum(axis=0).tolist()
    rows += [[age, 1, int(units), age - 1] for age, units in enumerate(failures, 1)]
    survivors = zip(*lives.survivors_by_age(), strict=True)
    return rows + [[int(age), 0, int(units), ""] for age, units in survivors]


def _cautions(lives: Returns, warranty: int | None) -> Iterator[Step]:
    if lives.look_cumulative():
        yield warning(
            "returns: no lot's numbers ever fall, so they look like running totals, but were read "
            "as each period's own; if they are totals, take from each cell the one before it",
            "returns: числа ни в одной партии не убывают и похожи на нарастающий итог, а прочитаны "
            "как возвраты за период; если это итог, вычтите из каждой ячейки предыдущую",
        )
    if lives.is_cut_short and warranty != lives.watched_to.max():
        last = int(lives.watched_to.max())
        yield warning(
            f"returns: older lots are known only to age {last}, and a forecast would take them to "
            "be that young; if the warranty ends there, give that age as the warranty",
            f"returns: старшие партии известны только до возраста {last}, и прогноз сочтёт его их "
            "нынешним; если на этом кончается гарантия, задайте гарантийный срок",
        )
    if age := lives.age_at_which_they_stop():
        yield warning(
            f"returns: none come after age {age}, though older lots were watched; if the warranty "
            "ends there, give that age as the warranty",
            f"returns: после возраста {age} возвратов нет, хотя наблюдались и более старые партии; "
            "если на этом кончается гарантия, задайте гарантийный срок",
        )
    elif periods := lives.thin_last_periods():
        yield warning(
            f"returns: the latest periods ({periods}) have far fewer than the earlier ones "
            "foretell; if they are not over, or not fully reported, leave their columns out",
            f"returns: в последних периодах ({periods}) возвратов намного меньше, чем следует из "
            "прежних; если они не закончились или учтены не полностью, исключите их столбцы",
        )


@worksheet_function(
    "WARRANTY_LIVES",
    Text(
        "Turns shipments and a triangle of returns into the table time, status, count, last_good "
        "for LIFE_FIT and the forecasts. Times are ages in periods.",
        "Превращает отгрузки и треугольник возвратов в таблицу time, status, count, last_good для "
        "LIFE_FIT и прогнозов. Наработки — это возраст в периодах.",
    ),
    (
        Arg(
            "shipped",
            Column(UNITS_SHIPPED, blank=math.nan, by_place=True, holds="counts"),
            Text(
                "The units shipped in each period: one lot for each row of returns.",
                "Число изделий, отгруженных в каждом периоде: по партии на строку возвратов.",
            ),
        ),
        Arg(
            "returns",
            Triangle(),
            Text(
                "A row for each lot and a column for each period, from the one after the first "
                "shipment: that period's returns, not running totals. Headings, labels and totals "
                "may be included.",
                "Строка — партия, столбец — период, начиная со следующего за первой отгрузкой: "
                "возвраты за период, без нарастающего итога. Можно включить заголовки, подписи и "
                "итоги.",
            ),
        ),
        Arg(
            "warranty",
            POSITIVE_COUNT,
            Text(
                "The periods for which returns are recorded: older lots count as watched only to "
                "that age. Default: no limit.",
                "Сколько периодов учитываются возвраты: более старые партии считаются "
                "наблюдавшимися только до этого возраста. По умолчанию срок не ограничен.",
            ),
            default=None,
        ),
    ),
    example=(EXAMPLE_SHIPPED, EXAMPLE_RETURNS),
    returns="table",
)
def warranty_lives(shipped: Floats, returns: Block, warranty: int | None) -> Answer:
    whole, remarks = read_triangle(shipped, returns)
    lives = whole if warranty is None else whole.within(warranty)

    def working() -> Iterator[Step]:
        yield method(
            "a return at age k failed between k − 1 and k; the rest of a lot survives to its age",
            "возврат в возрасте k — отказ между k − 1 и k; остаток партии дожил до её возраста",
        )
        yield source(
            "the usual reading of a table of returns (Nevada chart); no standard",
            "обычное прочтение треугольника возвратов; стандарта нет",
        )
        yield step("lots", "число партий", len(whole.shipped))
        yield step("units shipped", "отгружено изделий", whole.shipped.sum())
        yield step("units returned", "возвращено изделий", lives.by_age.sum())
        yield step("age of the oldest lot", "возраст старшей партии", int(whole.ages.max()))
        yield step("age of the youngest lot", "возраст младшей партии", int(whole.ages.min()))
        if warranty is not None:
            yield step("warranty", "гарантийный срок", warranty)
        if late := whole.by_age.sum() - lives.by_age.sum():
            yield note(
                f"returns after the warranty ({figure(late)}) count as units that outlasted it",
                f"возвраты после гарантии ({figure(late)}) учтены как изделия, пережившие её",
            )
        yield from remarks
        yield from _cautions(lives, warranty)

    return Answer(_table(lives), working)
