"""The power-law process (Crow–AMSAA): a unit expects (t/scale)^shape failures by the age t."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Floats, Numbers, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.field.histories import Histories
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import positive_root

_LOG_RANGE = 690.0


class PowerLaw(NamedTuple):
    shape: float
    scale: float

    def failures(self, start: float, end: float) -> float:
        """One unit's expected failures between two ages."""
        share = -np.expm1(self.shape * np.log(start / end)) if start else 1.0
        return float(np.exp(self.shape * (math.log(end) - math.log(self.scale))) * share)

    def mtbf(self, age: float) -> float:
        """The inverse of the rate of failures at this age."""
        log_failures = self.shape * (math.log(age) - math.log(self.scale))
        return float(np.exp(math.log(age) - math.log(self.shape) - log_failures))


class Exposure(NamedTuple):
    """The different ends of observation, as their `depths` ln(greatest age/end)."""

    depths: Floats
    units: Floats

    def moments(self, shape: Numbers) -> Floats:
        """Σ(end/greatest age)^shape; and the mean and variance of a failure's depth."""
        weights = self.units * np.exp(-np.multiply.outer(shape, self.depths))
        total = weights.sum(axis=-1)
        mean = weighted_sum(weights, self.depths) / total
        scatter = np.maximum(weighted_sum(weights, self.depths**2) / total - mean**2, 0)
        return np.array([total, mean + 1 / shape, scatter + (1 / shape) ** 2])

    def shape_at(self, mean_depth: float) -> float:
        """The estimate of the shape, for failures of this mean depth."""
        if len(self.depths) == 1:
            return 1 / mean_depth
        return positive_root(lambda b: self.moments(b)[1] - mean_depth, 1 / mean_depth, False)


@dataclass(frozen=True)
class ProcessFit:
    seen: Histories
    exposure: Exposure
    model: PowerLaw
    depth: float  # Σ ln(greatest age/age) over the failures
    own_depth: float  # Σ ln(its unit's end/age)

    @property
    def degrees(self) -> int:
        """Given each unit's count, 2·shape·own_depth is χ² with so many degrees of freedom."""
        return 2 * int(self.seen.within.sum())

    def chi2_limits(self, confidence: float) -> tuple[float, float]:
        """Its quantiles, with equal tails."""
        half, tail = self.degrees / 2, (1 - confidence) / 2
        return 2 * gamma_quantile(half, tail, False), 2 * gamma_quantile(half, tail, True)

    def shape_limits(self, confidence: float) -> tuple[float, float]:
        """Exact for any ends of observation, even where the units differ in scale."""
        low, high = self.chi2_limits(confidence)
        return low / (2 * self.own_depth), high / (2 * self.own_depth)


def fit_power_law(seen: Histories) -> ProcessFit:
    """By maximum likelihood."""
    own_depth = float((np.log(seen.ends[seen.unit]) - np.log(seen.ages)).sum())
    if not own_depth > 0:
        raise InputError(
            "a trend needs a failure before the end of its unit's observation; add an end row, "
            "of status S, for the age that each unit has reached",
            "для оценки тренда нужен отказ до конца наблюдения за изделием; добавьте для каждого "
            "изделия строку «конец» с достигнутой наработкой",
            "times",
        )
    top = math.log(seen.greatest_age)
    logs, units = np.unique(np.log(seen.ends[seen.ends > 0]), return_counts=True)
    exposure = Exposure(logs[-1] - logs, units.astype(float))
    depth = float((logs[-1] - np.log(seen.ages)).sum())
    shape = exposure.shape_at(depth / seen.failures)
    log_scale = top + math.log(exposure.moments(shape)[0] / seen.failures) / shape
    if abs(log_scale) > _LOG_RANGE:
        raise InputError(
            "the ages are so extreme that the scale is beyond the range of numbers",
            "наработки таковы, что параметр масштаба выходит за диапазон чисел",
            "times",
        )
    return ProcessFit(seen, exposure, PowerLaw(shape, math.exp(log_scale)), depth, own_depth)
