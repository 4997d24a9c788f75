"""Sample moments (1.6–1.17), which the method of moments matches."""

import math
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.numerics.roots import Curve, root
from xlreliab.core.text import Text

_TOLERANCE = 1e-15


@dataclass(frozen=True)
class Moments:
    """`sd` divides by n − 1; skewness and excess use central moments over n. NaN: undefined."""

    n: float
    mean: float
    sd: float
    skewness: float
    excess: float


def sample_moments(times: Floats, counts: Floats | None = None) -> Moments:
    """The moments of values, each of which stands for a count (default 1)."""
    counts = np.ones(len(times)) if counts is None else counts
    n = float(counts.sum())
    if times.min() == times.max():
        return Moments(n, float(times[0]), 0.0 if n > 1 else math.nan, math.nan, math.nan)
    mean = float(weighted_sum(times, counts)) / n
    deviations = times - mean
    deviations -= weighted_sum(deviations, counts) / n  # what rounding the mean has left
    unit = float(np.abs(deviations).max())
    z = deviations / unit
    m2, m3, m4 = (float(weighted_sum(power, counts)) / n for power in (z * z, z * z * z, z**4))
    return Moments(n, mean, unit * math.sqrt(m2 * n / (n - 1)), m3 / m2**1.5, m4 / m2**2 - 3)


def matching_root(law: Text, miss: Curve, span: tuple[float, float]) -> float:
    """Where the falling `miss` of a moment is 0. A sample beyond the law's reach is refused."""
    if not miss(span[0]) > 0 > miss(span[1]):
        raise InputError(
            f"no {law.en} law has the moments of this sample; use another law",
            f"закон {law.ru} не может иметь моменты этой выборки; выберите другой закон",
        )
    return root(miss, *span, _TOLERANCE)
