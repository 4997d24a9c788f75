"""How long to observe a given number of units (GOST 17510-79, §3.4.2 and §3.7).

Durations here are in mean lives.
"""

import math

from xlreliab.core.errors import InputError
from xlreliab.core.exponential.future import poisson_limit
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import positive_root
from xlreliab.core.planning.exact import units_for_mean
from xlreliab.core.planning.laws import EXPONENTIAL, Law
from xlreliab.core.planning.sizes import within

_R10 = (100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000)
_TIE = 1e-12


def flow_total_time(failures: float, confidence: float) -> float:
    """κ of plan NRT: the total time that brings `failures` with a chance of `confidence`."""
    return gamma_quantile(failures, 1 - confidence, upper=True)


def flow_failures(total_time: float, confidence: float) -> int:
    """The failures that `total_time` brings with a chance of `confidence`."""
    return poisson_limit(total_time * (1 + _TIE), 1 - confidence, upper=False)


def flow_error(total_time: float, confidence: float) -> float:
    """The error of the mean that plan NRT achieves in `total_time`."""
    return EXPONENTIAL.mean_error(flow_failures(total_time, confidence), confidence)


def duration_ratio(
    error: float, confidence: float, units: float, law: Law, real: bool = True
) -> float:
    """κ of plan NUT: the shortest observation with which `units` achieve `error`."""
    if not within(law.mean_error(units, confidence, None, real), error):
        needed = units_for_mean(error, confidence, law)
        raise InputError(
            f"{units} cannot reach this error even if all fail; at least {needed} are needed",
            f"при N = {units} такая точность не достигается, даже если откажут все; нужно не "
            f"меньше {needed}",
            "units",
        )
    if confidence == 0.5 and law.mean_is_asymptotic(censored=True):
        raise InputError(
            "at 0.5 the bound is the estimate itself, so it sets no duration; ask for more",
            "при 0,5 граница совпадает с оценкой и не задаёт продолжительность; возьмите больше",
            "confidence",
        )
    ratio = positive_root(
        lambda k: law.mean_accuracy(units, confidence, k).error(real) - error, 1.0, rising=False
    )
    if ratio == 0:
        raise InputError(
            "the law has enough failures at time zero, so it sets no duration; check law and cv",
            "по такому закону отказов достаточно уже в момент 0; проверьте law и cv",
            "cv",
        )
    if math.isinf(ratio):
        raise InputError(
            f"{units} reach this error only if all fail, which is plan NUN; add a unit",
            f"при N = {units} такая точность достигается, только если откажут все (план NUN); "
            "добавьте объект",
            "units",
        )
    return ratio


def nearest_r10(value: float) -> float:
    """The nearest preferred number of the series R10; the larger of two equally near."""
    digits, exponent = f"{value:.12e}".split("e")
    nearest = min(reversed(_R10), key=lambda number: round(abs(number - 100 * float(digits)), 9))
    return float(f"{nearest}e{int(exponent) - 2}")
