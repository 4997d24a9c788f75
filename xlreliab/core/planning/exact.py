"""The fewest units or failures for a relative error (GOST 17510-79, App. 1.1 and 1.3)."""

import math

from xlreliab.core.planning.accuracy import normal_quantile
from xlreliab.core.planning.laws import EXPONENTIAL, Law
from xlreliab.core.planning.sizes import smallest_size


def units_for_mean(
    error: float, confidence: float, law: Law, duration_ratio: float | None = None
) -> int:
    """Units for a mean under plan NUN, or under NUT with its κ."""
    return smallest_size(lambda units: law.mean_error(units, confidence, duration_ratio), error)


def units_for_gamma_life(error: float, confidence: float, gamma: float, law: Law) -> int:
    """Units for a γ-percent life under plan NUN."""
    return smallest_size(
        lambda units: law.gamma_life_error(units, confidence, gamma), error, law.least_for_gamma
    )


def failures_for_mean(error: float, confidence: float) -> int:
    """Failures for plan NRr."""
    return units_for_mean(error, confidence, EXPONENTIAL)


def failures_for_availability(error: float, confidence: float, cv: float, cv_repair: float) -> int:
    """Failures for an availability under plan NRr."""
    return smallest_size(lambda r: availability_error(r, confidence, cv, cv_repair), error)


def availability_error(failures: float, confidence: float, cv: float, cv_repair: float) -> float:
    """The root δ of r = (U/δ)²·((1 + δ)²·V² + V_В²): the error of repair time over up time."""
    scale = normal_quantile(confidence) ** 2 / failures
    up, repair = scale * cv**2, scale * cv_repair**2
    if up >= 1:
        return math.inf
    return (up + math.sqrt(up + repair * (1 - up))) / (1 - up)
