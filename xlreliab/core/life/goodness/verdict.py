"""What the goodness-of-fit tests share."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.goodness.rounding import companions
from xlreliab.core.life.sample import Sample

_MOST_BATCHES = 3
_FEWEST_USABLE = 99
_TIE_TOLERANCE = 0.25  # mean companions of a failure, over √r


@dataclass(frozen=True)
class Verdict:
    """`simulated` is the number of samples behind the p-value, or 0 if it is from a formula.

    `terms` are the figures that the statistic is made of; each test says which.
    """

    fit: Fit
    statistic: float
    p_value: float
    simulated: int = 0
    terms: tuple[float, ...] = ()


def gather(batches: Iterable[tuple[Floats, int]]) -> Floats:
    """Statistics of simulated samples, from batches of the usable ones and the number drawn."""
    values = np.empty(0)
    for usable, drawn in islice(batches, _MOST_BATCHES):
        values = np.concatenate([values, usable])
        if 2 * len(values) >= drawn:
            break
    if len(values) < _FEWEST_USABLE:
        raise InputError(
            "too few simulated samples like this one can be fitted, so there is no valid p-value",
            "лишь немногие смоделированные выборки поддаются оценке, верного p-значения нет",
        )
    return values


def chance_of_more(simulated: Floats, seen: float) -> float:
    """Counting the data among the samples makes a simulated p-value exact."""
    return (1 + int(np.count_nonzero(simulated >= seen))) / (1 + len(simulated))


def check_failures(sample: Sample, least: int) -> None:
    """Refuse too few failures."""
    if sample.failures < least:
        raise InputError(
            f"this test needs at least {least} failures, not {sample.failures:.0f}",
            f"для этого критерия нужно отказов не меньше {least}, а их {sample.failures:.0f}",
            "times",
        )


def is_coarse(sample: Sample, tolerance: float = _TIE_TOLERANCE) -> bool:
    """Whether the rounding alone would make a test for continuous times reject."""
    return companions(sample) > max(tolerance * math.sqrt(sample.failures), 0.5)


def check_exact_times(sample: Sample, tolerance: float = _TIE_TOLERANCE) -> None:
    """Refuse intervals, late entry and coarse rounding."""
    if len(sample.within):
        raise InputError(
            "this test needs the exact time of every failure",
            "для этого критерия нужна точная наработка до каждого отказа",
            "last_good",
        )
    if len(sample.entered):
        raise InputError(
            "this test needs all units observed from new",
            "для этого критерия все изделия должны наблюдаться с начала работы",
            "entry",
        )
    if is_coarse(sample, tolerance):
        raise InputError(
            "too many failure times are equal for this test to be valid",
            "слишком много одинаковых наработок до отказа для этого критерия",
            "times",
        )


def check_single_censoring(sample: Sample) -> None:
    """Refuse survivors that left before the end."""
    if not sample.singly_censored:
        raise InputError(
            "this test needs all survivors taken off together, after the last failure",
            "для этого критерия все неотказавшие должны быть сняты вместе, после последнего отказа",
            "status",
        )
