"""Tests on a power-law process: is there a trend, does the law fit, and are the units alike?"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.field.histories import Histories
from xlreliab.core.field.power_law import ProcessFit
from xlreliab.core.life.goodness.verdict import chance_of_more

FEWEST_FOR_FIT = 3
_LARGE = 100  # failures, past which the law of Cramér–von Mises' statistic hardly changes
_SAMPLES, _SEED = 9_999, 61164


class Outcome(NamedTuple):
    statistic: float
    p_value: float


def trend_test(fit: ProcessFit) -> Outcome:
    """The two-sided χ² test that the shape is 1. It agrees with the shape's limits."""
    half = fit.degrees / 2
    tail = min(special.gammainc(half, fit.own_depth), special.gammaincc(half, fit.own_depth))
    return Outcome(2 * fit.own_depth, min(1.0, 2 * float(tail)))


def fit_test(seen: Histories) -> Outcome | None:
    """Cramér–von Mises' test: under the law, ln(end/age) is exponential. None with few failures."""
    ends = seen.ends[seen.unit]
    depths = np.sort((np.log(ends) - np.log(_unrounded(seen.ages, ends)))[seen.within])
    if len(depths) < FEWEST_FOR_FIT or not depths[-1]:
        return None
    statistic = float(_cramer_von_mises(depths))
    return Outcome(statistic, chance_of_more(_simulated(min(len(depths), _LARGE)), statistic))


def likeness_p_value(fit: ProcessFit) -> float:
    """The chance that like units' counts scatter as widely, by the score for overdispersion."""
    seen = fit.seen
    if len(seen.ends) == 1:
        return 1.0
    expected = (seen.ends / seen.greatest_age) ** fit.model.shape
    expected *= seen.failures / expected.sum()
    counts = np.bincount(seen.unit, minlength=len(expected))
    score = float(((counts - expected) ** 2 - counts).sum()) - 1  # it moves in steps of 2
    # A gamma law with the score's own variance and skewness, which is large for rare failures.
    variance, third = 2 * (expected**2).sum(), (4 * expected**2 + 8 * expected**3).sum()
    scale = third / (2 * variance)
    shape = variance / scale**2
    return float(special.gammaincc(shape, max(0.0, shape + score / scale)))


def _unrounded(ages: Floats, ends: Floats) -> Floats:
    """Ties spread over the step that the ages were rounded to, which alone would fail the test."""
    distinct, first, which, counts = np.unique(
        ages, return_index=True, return_inverse=True, return_counts=True
    )
    if len(distinct) in (1, len(ages)):
        return ages
    gaps = np.diff(distinct)
    step = gaps[1:].min() if len(gaps) > 1 else gaps[0]  # the first age may be half a step
    middles = distinct[1:] - gaps / 2
    low = np.maximum(distinct - step / 2, np.append(0, middles))
    high = np.minimum(distinct + step / 2, np.append(middles, np.inf))
    share = (np.arange(len(ages)) - first[which] + 0.5) / counts[which]
    return np.asarray(np.minimum(low[which] + share * (high - low)[which], ends))


def _cramer_von_mises(depths: Floats) -> Floats:
    """Of sorted depths, along the last axis, with the unbiased estimate of the shape."""
    count = depths.shape[-1]
    shares = -np.expm1(-depths * (count - 1) / depths.sum(axis=-1, keepdims=True))
    even = (np.arange(count) + 0.5) / count
    return np.asarray(1 / (12 * count) + ((shares - even) ** 2).sum(axis=-1))


@lru_cache(maxsize=_LARGE)
def _simulated(count: int) -> Floats:
    # The spacings of an exponential sample are exponential, so it needs no sorting.
    spacings = np.random.default_rng(_SEED).standard_exponential((_SAMPLES, count))
    return _cramer_von_mises(np.cumsum(spacings / np.arange(count, 0, -1), axis=1))
