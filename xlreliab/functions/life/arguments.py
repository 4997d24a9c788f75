"""The arguments that the life-data functions share: the columns of a sample, and the law."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.flags import Status
from xlreliab.cells.kinds import Choice
from xlreliab.cells.models import LAW_SYNONYMS, parse_law
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg, Entered
from xlreliab.cells.working import Step, warning
from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.inspections import logged_sample
from xlreliab.core.life.sample import Sample
from xlreliab.core.text import Text
from xlreliab.functions.common import ANY_NUMBER, CONFIDENCE, COUNT
from xlreliab.functions.life.raw_records import doubts_of_dates, doubts_of_grouping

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
LAST_GOOD = Arg(
    "last_good",
    Column(ANY_NUMBER, blank=math.nan),
    Text(
        "For a failure found at an inspection: the age at which the unit was last seen good, or 0 "
        "if never. Blank for an exact time or a survivor.",
        "Для отказа, найденного при осмотре: наработка, при которой изделие ещё было исправно "
        "(0 при первом осмотре). Пусто — наработка точная или отказа нет.",
    ),
    default=None,
)
ENTRY = Arg(
    "entry",
    Column(ANY_NUMBER, blank=0.0, repeat=True),
    Text(
        "The age at which each unit came under observation, if earlier failures went unrecorded. "
        "Blank or 0: from new. One cell serves all rows.",
        "Наработка к началу наблюдения, если более ранние отказы не учитывались. Пусто или 0 — "
        "с начала работы. Одна ячейка относится ко всем строкам.",
    ),
    default=None,
)
INTERVAL_CONFIDENCE = replace(
    CONFIDENCE,
    help=Text(
        "Confidence level of the two-sided interval. Default 0.9.",
        "Доверительная вероятность двустороннего интервала. По умолчанию 0,9.",
    ),
    default=0.9,
)


def doubts_of_rows(entered: Mapping[str, Entered]) -> Iterator[Step]:
    """For the `doubts` of a declaration that takes a sample's columns."""
    yield from doubts_of_dates(entered["times"])
    yield from doubts_of_grouping(entered)
    yield from _doubts_of_zeros(entered)


def _doubts_of_zeros(entered: Mapping[str, Entered]) -> Iterator[Step]:
    """A 0 in last_good may stand for an empty cell."""
    last_good, status = entered["last_good"].value, entered["status"].value
    if last_good is None:
        return
    zero = last_good == 0
    failed = np.ones(len(zero), bool) if status is None else status != 0
    no_blanks = not np.isnan(last_good).any()
    if (zero & failed).any() and no_blanks and (len(zero) == 1 or (zero & ~failed).any()):
        yield warning(
            "last_good: 0 means a failure at any time before the first inspection, but here it "
            "may stand for an empty cell; for an exact time repeat that time, and leave "
            "survivors blank",
            "last_good: 0 означает отказ в любой момент до первого осмотра, но здесь он может "
            "заменять пустую ячейку; для точной наработки повторите её, а у неотказавших "
            "оставьте пусто",
        )


def read_sample(
    times: Floats,
    status: Floats | None,
    counts: Floats | None,
    last_good: Floats | None = None,
    entry: Floats | None = None,
    stresses: Floats | None = None,
) -> Sample:
    return logged_sample(times, marked_failures(status), counts, last_good, entry, stresses)


def marked_failures(status: Floats | None) -> Bools | None:
    """A blank status is a failure only where survivors alone are marked."""
    if status is not None and np.isnan(status).any() and (status == 1).any():
        raise InputError(
            "the cell is blank, though other rows are marked as failures; mark this one too",
            "ячейка пуста, хотя в других строках отказы отмечены; отметьте и эту",
            "status",
            int(np.isnan(status).argmax()),
            code="#VALUE!",
        )
    return None if status is None else status != 0
