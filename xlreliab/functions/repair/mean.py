"""REPAIR_MEAN: the mean cumulative failures of repaired units."""

import math
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from xlreliab.cells.registry import worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, note, source, step
from xlreliab.core.arrays import Floats
from xlreliab.core.field.mean_failures import mean_failures
from xlreliab.core.text import Text
from xlreliab.functions.repair.arguments import HISTORY, read_rows
from xlreliab.functions.steps import formula

_HEADER: list[Cell] = ["time", "at_risk", "mean", "lower", "upper"]
_FEW_UNITS = 5


@worksheet_function(
    "REPAIR_MEAN",
    Text(
        "Nelson's mean cumulative failures of one unit by each age, with two-sided limits and no "
        "law assumed. A table of time, at_risk, mean, lower and upper.",
        "Среднее накопленное число отказов одного изделия (оценка Нельсона) с двусторонними "
        "границами, без выбора закона. Таблица time, at_risk, mean, lower, upper.",
    ),
    HISTORY,
    example=([150, 420, 600, 310, 500, 450], ["F", "F", "S", "F", "S", "S"], list("AAABBC")),
    returns="table",
)
def repair_mean(
    times: Floats, status: Floats | None, unit_ids: NDArray[Any] | None, confidence: float
) -> Answer:
    rows = read_rows(times, status, unit_ids)
    found = mean_failures(rows.seen)
    columns = (found.ages, found.at_risk, found.mean, *found.limits(confidence))

    def working() -> Iterator[Step]:
        yield method(
            "each failure adds 1/(units at risk); each limit is the wider of Poisson's and that "
            "from the scatter between units",
            "каждый отказ добавляет 1/(число наблюдаемых изделий); каждая граница — более широкая "
            "из пуассоновской и найденной по разбросу между изделиями",
        )
        yield source(
            "Nelson's estimate, Lawless and Nadeau's variance, Fay and Feuer's Poisson limits",
            "оценка Нельсона, дисперсия Лоулесса — Надо, пуассоновские границы Фэя — Фойера",
        )
        yield step("confidence", "доверительная вероятность", confidence)
        yield from rows.steps()
        yield step("last mean M", "последнее среднее M", float(found.mean[-1]))
        yield step("its last step w", "его последний шаг w", 1 / float(found.at_risk[-1]))
        yield step(
            "its Poisson variance V", "его пуассоновская дисперсия V", found.poisson_variance[-1]
        )
        yield step(
            "its standard error s", "его стандартная ошибка s", math.sqrt(found.variance[-1])
        )
        yield step("degrees of freedom ν", "число степеней свободы ν", found.degrees[-1])
        yield formula(
            "Poisson: χ²(2M²/V)·V/(2M), with M + w and V + w² for the upper limit; scatter: "
            "M·exp(±min(t(ν)·√(1 + 1/ν)·s/M, u)), where ν = M/V − 1 and u is the normal quantile",
            "по Пуассону: χ²(2M²/V)·V/(2M), для верхней границы с M + w и V + w²; по разбросу: "
            "M·exp(±min(t(ν)·√(1 + 1/ν)·s/M; u)), где ν = M/V − 1, u — нормальный квантиль",
        )
        yield note(
            "the limits hold at each age, not for the whole curve at once",
            "границы относятся к каждой наработке по отдельности, а не ко всей кривой сразу",
        )
        if found.at_risk[-1] < _FEW_UNITS:
            yield note(
                "where few units are at risk, the limits can hardly allow for their differences",
                "где наблюдаемых изделий мало, границы почти не учитывают различий между ними",
            )

    return Answer([_HEADER, *zip(*(column.tolist() for column in columns), strict=True)], working)
