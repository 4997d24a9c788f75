"""The fewest units or failures for a relative error (GOST 17510-79, App. 1.1 and 1.3).

Without `real`, a size meets the formula alone, and may miss its confidence.
"""

import math

from xlreliab.core.planning.accuracy import normal_quantile
from xlreliab.core.planning.laws import EXPONENTIAL, Law
from xlreliab.core.planning.sizes import smallest_size
from xlreliab.core.planning.spread import Accuracy, of_ratio_of_means


def units_for_mean(
    error: float,
    confidence: float,
    law: Law,
    duration_ratio: float | None = None,
    real: bool = True,
) -> int:
    """Units for a mean under plan NUN, or under NUT with its κ."""
    return smallest_size(
        lambda units: law.mean_error(units, confidence, duration_ratio, real), error
    )


def units_for_gamma_life(
    error: float, confidence: float, gamma: float, law: Law, real: bool = True
) -> int:
    """Units for a γ-percent life under plan NUN."""
    return smallest_size(
        lambda units: law.gamma_life_accuracy(units, confidence, gamma).error(real),
        error,
        law.least_for_gamma,
    )


def failures_for_mean(error: float, confidence: float) -> int:
    """Failures for plan NRr."""
    return units_for_mean(error, confidence, EXPONENTIAL)


def failures_for_availability(
    error: float, confidence: float, cv: float, cv_repair: float, real: bool = True
) -> int:
    """Failures for an availability under plan NRr."""
    return smallest_size(
        lambda r: availability_accuracy(r, confidence, cv, cv_repair).error(real), error
    )


def availability_accuracy(
    failures: float, confidence: float, cv: float, cv_repair: float
) -> Accuracy:
    """Of repair time over up time. The formula is r = (U/δ)²·((1 + δ)²·V² + V_В²)."""
    scale = normal_quantile(confidence) ** 2 / failures
    up, repair = scale * cv**2, scale * cv_repair**2
    by_formula = (up + math.sqrt(up + repair * (1 - up))) / (1 - up) if up < 1 else math.inf
    return Accuracy(by_formula, of_ratio_of_means(failures, confidence, cv, cv_repair))
