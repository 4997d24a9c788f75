"""The arguments that the life-data functions share: times, status, counts and the law."""

import math
from typing import Any

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.flags import Status
from xlreliab.cells.kinds import Choice
from xlreliab.cells.models import LAW_SYNONYMS, parse_law
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.sample import Sample, life_sample
from xlreliab.core.text import Text
from xlreliab.functions.common import ANY_NUMBER, COUNT

# The lectures' Table 2, and a censored test (NIST/SEMATECH e-Handbook, 8.4.1.3).
EXAMPLE_TIMES = [2200, 5200, 8600, 8900, 9500, 19500, 21000, 27800, 35200, 59900]
EXAMPLE_TEST = [54, 187, 216, 240, 244, 335, 361, 373, 375, 386, 500]
EXAMPLE_STATUS = ["F"] * 10 + ["S"]
EXAMPLE_COUNTS = [1] * 10 + [10]


class _LawText(Choice):
    """A law's name, perhaps with fixed parameters. It stays a text for `parse_law`."""

    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        if not isinstance(cell, str):
            return super().read_cell(cell)
        parse_law(cell)
        return cell


TIMES = Arg(
    "times",
    Column(ANY_NUMBER),
    Text(
        "Each unit's time to failure, or the time that a survivor has run; in any order.",
        "Наработки до отказа или, для неотказавших изделий, до конца наблюдения; в любом порядке.",
    ),
)
LAW = Arg(
    "law",
    _LawText(LAW_SYNONYMS),
    Text(
        "exponential, exponential2, normal, truncated_normal, lognormal, weibull, weibull3, "
        'gamma or rayleigh. "weibull(shape=2)" fixes a parameter.',
        "Закон: экспоненциальный (и со сдвигом), нормальный, усечённый нормальный, логнормальный, "
        'Вейбулла (и со сдвигом), гамма, Рэлея. "Вейбулла(форма=2)" задаёт параметр.',
    ),
)
STATUS = Arg(
    "status",
    Column(Status(), blank=math.nan),
    Text(
        "For each time: 1 or F for a failure, 0, S or C for a survivor. Default: all failures.",
        "Для каждой наработки: 1, F или «отказ»; 0, S, C или «без отказа». "
        "По умолчанию все — отказы.",
    ),
    default=None,
)
COUNTS = Arg(
    "counts",
    Column(COUNT, blank=1.0, holds="units_in_row"),
    Text(
        "How many units each row stands for; a blank is 1.",
        "Число изделий в каждой строке; пустая ячейка означает 1.",
    ),
    default=None,
)


def read_sample(times: Floats, status: Floats | None, counts: Floats | None) -> Sample:
    """A blank status is a failure only where survivors alone are marked."""
    if status is not None and np.isnan(status).any() and (status == 1).any():
        raise InputError(
            "the cell is blank, though other rows are marked as failures; mark this one too",
            "ячейка пуста, хотя в других строках отказы отмечены; отметьте и эту",
            "status",
            int(np.isnan(status).argmax()),
            code="#VALUE!",
        )
    return life_sample(times, None if status is None else status != 0, counts)
