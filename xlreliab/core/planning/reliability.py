"""Observations that show a reliability, under any law (GOST 17510-79, §3.3 and App. 1.2)."""

import math
import sys

from scipy import special

from xlreliab.core import binomial
from xlreliab.core.errors import InputError
from xlreliab.core.exponential.intervals import passfail_hazard
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import first_whole, last_whole
from xlreliab.core.planning.accuracy import LARGEST_EXPONENT, normal_quantile
from xlreliab.core.planning.sizes import MAX_SIZE, found, within
from xlreliab.core.text import figure

_TIE = 1e-12  # 1 − 0.9 is not quite 0.1, and that must not cost a unit


def units_for_p(p: float, confidence: float, failures: int) -> int:
    """App. 1.2, with its F quantile turned into a binomial probability."""
    guess = failures / 2 - gamma_quantile(failures + 1, 1 - confidence, True) / math.log(p)
    return found(
        first_whole(lambda n: shows_p(p, confidence, n, failures), failures + 1, MAX_SIZE, guess)
    )


def failures_for_p(p: float, confidence: float, units: int) -> int:
    """The most failures with which `units` still show `p`."""
    guess = units * (1 - p) - normal_quantile(confidence) * math.sqrt(units * p * (1 - p))
    failures = last_whole(lambda r: shows_p(p, confidence, units, r), 0, units - 1, guess)
    if failures is None:
        needed = figure(math.ceil(math.log1p(-confidence) / math.log(p)))
        raise InputError(
            f"{units} cannot show {figure(p)} even with no failures; at least {needed} are needed",
            f"{units} не подтверждают {figure(p)} даже без отказов; нужно не меньше {needed}",
            "units",
        )
    return failures


def shows_p(p: float, confidence: float, units: float, failures: float) -> bool:
    """Whether `failures` among `units` show a reliability of at least `p`."""
    return _risk(p, units, failures) <= (1 - confidence) * (1 + _TIE)


def confidence_in_p(p: float, units: float, failures: float) -> float:
    """The confidence with which `failures` among `units` show a reliability of at least `p`."""
    return float(binomial.confidence_in_p(units, min(failures, units), p))


def demonstration_hazard(confidence: float, units: float, failures: float) -> float:
    """−ln of the reliability over the test that `failures` among `units` show."""
    if failures >= units:
        raise InputError(
            f"must be fewer than the {figure(units)} units, not {figure(failures)}",
            f"должно быть меньше числа объектов ({figure(units)}), а задано {figure(failures)}",
            "failures",
        )
    return passfail_hazard(units, failures, 1 - confidence, upper=True)


def demonstration_time(p: float, mission_time: float, hazard: float, shape: float) -> float:
    """When a Weibull law that has `p` at `mission_time` reaches the cumulative `hazard`."""
    log_time = math.log(mission_time) + math.log(hazard / -math.log(p)) / shape
    if log_time > math.log(sys.float_info.max):
        raise InputError(
            "the test would be too long for any number to hold; check p, mission_time and shape",
            "испытания длиннее наибольшего из чисел; проверьте p, mission_time и shape",
        )
    return math.exp(log_time)


def hazard_over_test(p: float, mission_time: float, test_time: float, shape: float) -> float:
    """The cumulative hazard at `test_time` of a Weibull law that has `p` at `mission_time`."""
    exponent = math.log(-math.log(p)) + shape * (math.log(test_time) - math.log(mission_time))
    return math.exp(min(max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT))


def demonstration_units(hazard: float, confidence: float, failures: int) -> int:
    """The fewest units with which `failures` show a cumulative hazard of at most `hazard`."""

    def shows(units: int) -> bool:
        return within(demonstration_hazard(confidence, units, failures), hazard)

    guess = failures / 2 + gamma_quantile(failures + 1, 1 - confidence, True) / hazard
    return found(first_whole(shows, failures + 1, MAX_SIZE, guess))


def _risk(p: float, units: float, failures: float) -> float:
    return float(special.betainc(units - failures, failures + 1, p)) if failures < units else 1.0
