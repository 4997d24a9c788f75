"""A series system from columns of test results."""

from collections.abc import Iterator

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, source, step
from xlreliab.core.arrays import Floats
from xlreliab.core.system.equivalent_binomial import series_bound
from xlreliab.core.text import Text
from xlreliab.functions.binomial import TESTED
from xlreliab.functions.common import CONFIDENCE, NON_NEGATIVE, POSITIVE_COUNT

_LISTED_ELEMENTS = 100


@worksheet_function(
    "LOWER_P_SERIES",
    Text(
        "Lower confidence bound on the reliability of a series system, from pass/fail tests of "
        "its elements (RD 50-476-84, §3).",
        "Нижняя доверительная граница ВБР последовательной системы по результатам испытаний "
        "элементов (РД 50-476-84, разд. 3).",
    ),
    (
        Arg(
            "tested",
            Column(TESTED),
            Text("Number of tests of each element type.", "Число испытаний элементов по типам."),
        ),
        Arg(
            "failed",
            Column(NON_NEGATIVE),
            Text("Number of failures of each element type.", "Число отказов элементов по типам."),
        ),
        CONFIDENCE,
        Arg(
            "counts",
            Column(POSITIVE_COUNT),
            Text(
                "Units of each type in the system; 1 each if omitted.",
                "Количество элементов каждого типа в системе; если не задано, по одному.",
            ),
            default=None,
        ),
    ),
    example=([30, 16, 25, 18, 24], [1, 0, 1, 0, 0], 0.8),
)
def lower_p_series(
    tested: Floats, failed: Floats, confidence: float, counts: Floats | None
) -> Answer:
    units = np.ones_like(tested) if counts is None else counts
    bound = series_bound(tested, failed, units, confidence)

    def working() -> Iterator[Step]:
        yield method("equivalent binomial plan", "метод эквивалентного биномиального плана")
        yield source("RD 50-476-84, §3.3–3.4, App. 11", "РД 50-476-84, пп. 3.3–3.4, прил. 11")
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("equivalent tests N", "эквивалентное число испытаний N", bound.tested)
        yield step("equivalent failures D", "эквивалентное число отказов D", bound.failed)
        yield step("point estimate of P", "точечная оценка ВБР", bound.estimate)
        yield step("limiting element", "лимитирующий элемент", bound.limiting + 1)
        for number, lower in enumerate(bound.element_bounds[:_LISTED_ELEMENTS], 1):
            yield step(f"bound of element {number}", f"граница элемента {number}", lower)

    return Answer(bound.lower, working)
