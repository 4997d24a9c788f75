"""The chance that a normal output stays within its limits (lectures, 3.44–3.48)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws.moments import Moments, sample_moments
from xlreliab.core.life.bounds.pivots import normal_summary_bounds
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.sample import LONGEST_TIME
from xlreliab.core.text import figure

_NO_SCATTER = 1e-13  # a deviation under this share of the mean is rounding
_FARTHEST_Z = 40  # the normal density is 0 beyond it


@dataclass(frozen=True)
class WithinLimits:
    """`lower` takes an exact bound on each tail; `approximate` is the lectures' (3.44).

    `tails` are the upper bounds on the shares below and above the limits.
    """

    moments: Moments
    scores: tuple[float, float]
    p: float
    lower: float
    approximate: float
    tails: tuple[float, float]
    deviation_of_p: float


@np.errstate(all="ignore")
def within_limits(values: Floats, low: float, high: float, confidence: float) -> WithinLimits:
    """A limit that does not exist is infinite."""
    _check(values, low, high)
    n = len(values)
    moments = sample_moments(values)
    if not moments.sd > max(_NO_SCATTER * abs(moments.mean), 1 / LONGEST_TIME):
        raise InputError(
            "at least two different values are needed to estimate the scatter",
            "для оценки рассеяния нужны хотя бы два различных значения",
            "values",
        )
    z1, z2 = ((limit - moments.mean) / moments.sd for limit in (low, high))
    # Mirrored, so that small chances keep their digits.
    near, far = (z1, z2) if z1 + z2 > 0 else (-z2, -z1)
    p = float(special.ndtr(-near) - special.ndtr(-far))
    inside, outside = (
        normal_summary_bounds(n, Target("p", z))(side, 1 - confidence).value
        for z, side in ((near, -1), (far, 1))
    )
    shares = (1 - inside, outside) if z1 + z2 > 0 else (outside, 1 - inside)
    deviation = _deviation_of_p(z1, z2, n)
    approximate = max(p - float(special.ndtri(confidence)) * deviation, 0.0)
    lower = max(min(inside - outside, p), 0.0)
    return WithinLimits(moments, (z1, z2), p, lower, approximate, shares, deviation)


def _deviation_of_p(z1: float, z2: float, n: int) -> float:
    z1, z2 = (min(max(z, -_FARTHEST_Z), _FARTHEST_Z) for z in (z1, z2))
    k1, k2 = (math.exp(-z * z / 2) / math.sqrt(2 * math.pi) for z in (z1, z2))
    return math.sqrt(((k1 - k2) ** 2 + (k1 * z1 - k2 * z2) ** 2 / 2) / n)


def _check(values: Floats, low: float, high: float) -> None:
    if np.abs(values).max() > LONGEST_TIME:
        raise InputError(
            f"a value must be within ±{LONGEST_TIME:g}",
            f"значение должно быть в пределах ±{LONGEST_TIME:g}",
            "values",
            int(np.abs(values).argmax()),
        )
    if math.isinf(low) and math.isinf(high):
        raise InputError(
            "give a lower limit, an upper limit or both",
            "задайте нижний предел, верхний или оба",
            "lower",
        )
    if not low < high:
        raise InputError(
            f"{figure(high)} must be more than the lower limit, {figure(low)}",
            f"{figure(high)} должно быть больше нижнего предела {figure(low)}",
            "upper",
        )
