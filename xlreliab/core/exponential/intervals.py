"""Point estimates and confidence bounds (GOST R 50779.26-2007, §5).

`risk` is the chance that one bound misses: 1 − confidence, or half of that in an interval.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.binomial import check_failures
from xlreliab.core.errors import InputError
from xlreliab.core.numerics.quantiles import beta_quantile, gamma_quantile, gamma_quantiles

MAX_FAILURES = 10**9
TIME_TERMINATED = ("NRT", "NUT")


@dataclass(slots=True)
class RateBound:
    """One bound on the rate, as the failures that it would give over the test's total time."""

    expected_failures: float
    total_time: float
    degrees: float
    level: float  # of the χ² quantile

    @property
    def rate(self) -> float:
        """The bound itself."""
        return self.expected_failures / self.total_time

    @property
    def mttf(self) -> float:
        """The opposite bound on the MTTF."""
        return self.total_time / self.expected_failures if self.expected_failures else math.inf

    def failures_in(self, time: float) -> float:
        """The mean failures in a total time, at this rate."""
        return self.expected_failures * (time / self.total_time) if self.expected_failures else 0.0

    def p(self, mission_time: float) -> float:
        """The reliability over a mission, at this rate."""
        return math.exp(-self.failures_in(mission_time))


def rate_bound(
    failures: float, total_time: float, risk: float, plan: str, upper: bool
) -> RateBound:
    """The upper or lower bound on the rate, formulas (3)–(18) and (26)–(33)."""
    if not failures:
        check_plan(failures, plan)
        if not upper:  # §5.1.1; (13) would give a number that nothing supports
            return RateBound(0.0, total_time, 0, risk)
    shape = failures + _added_failures(plan, upper)
    expected = gamma_quantile(shape, risk, upper)
    return RateBound(expected, total_time, 2 * shape, 1 - risk if upper else risk)


def expected_failures(failures: Numbers, risk: Numbers, plan: str, upper: bool) -> Floats:
    """`RateBound.expected_failures` for arrays; NaN where `rate_bound` refuses."""
    expected = gamma_quantiles(failures + _added_failures(plan, upper), risk, upper)
    if plan not in TIME_TERMINATED:
        return np.where(failures == 0, np.nan, expected)
    return expected if upper else np.where(failures == 0, 0.0, expected)


def poisson_confidence(failures: float, bound: RateBound, upper: bool) -> float:
    """The exact one-sided confidence of a bound when a small share of the units fails."""
    if upper:
        return float(special.gammainc(failures + 1, bound.expected_failures))
    return float(special.gammaincc(failures, bound.expected_failures)) if failures else 1.0


def confidence_in_mttf(failures: Numbers, expected: Numbers, plan: str) -> Floats:
    """The confidence at which the bound on the rate gives `expected` failures in the total time.

    It is NaN where `check_plan` refuses.
    """
    shape = degrees_of_lower_mttf(failures, plan) / 2
    return np.asarray(special.gammainc(np.where(shape > 0, shape, np.nan), expected))


def degrees_of_lower_mttf(failures: Numbers, plan: str) -> Numbers:
    """Of the χ² law behind the cautious bounds."""
    return 2 * (failures + _added_failures(plan, upper=True))


def check_plan(failures: float, plan: str) -> None:
    """Refuse a test that was stopped at a failure, yet has none."""
    if failures == 0 and plan not in TIME_TERMINATED:
        raise InputError(
            f"plan {plan} ends at a failure, so it cannot have none; "
            "for a test stopped at a set time use NRT or NUT",
            f"план {plan} заканчивается отказом, поэтому отказов не может быть 0; "
            "для испытаний с ограниченной наработкой укажите NRT или NUT",
            "failures",
        )


def estimate_divisor(failures: float, plan: str, corrected: bool) -> float:
    """The total time over this estimates the MTTF, if there are failures: (2), (25) and notes."""
    divisor = failures + correction(plan) if corrected else failures
    if divisor == 0:
        raise InputError(
            f"the correction for plan {plan} divides by r − 1, so it needs at least 2 failures",
            f"поправка для плана {plan} делит на r − 1, поэтому нужно не меньше 2 отказов",
            "failures",
        )
    return divisor


def correction(plan: str) -> int:
    """What the small-sample estimate adds to the failures."""
    return 1 if plan in TIME_TERMINATED else -1


def passfail_hazard(tested: float, failed: float, risk: float, upper: bool) -> float:
    """A bound on −ln P from a pass/fail test, (19) and (20)."""
    check_failures(tested, failed)
    return float(passfail_hazards(tested, failed, risk, upper))


def passfail_hazards(tested: Numbers, failed: Numbers, risk: Numbers, upper: bool) -> Floats:
    """`passfail_hazard` for arrays. Of P and 1 − P the smaller is used, as it has the digits."""
    survived = tested - failed
    if upper:
        q = beta_quantile(failed + 1, survived, risk, upper=True)
        p = beta_quantile(np.where(q > 0.5, survived, np.nan), failed + 1, risk)
    else:
        q = beta_quantile(failed, survived + 1, risk)
        p = beta_quantile(np.where(q > 0.5, survived + 1, np.nan), failed, risk, upper=True)
    with np.errstate(divide="ignore"):
        hazard = np.where(q > 0.5, -np.log(p), -np.log1p(-q))
    edge, at_edge = (survived == 0, np.inf) if upper else (failed == 0, 0.0)
    return np.where(survived < 0, np.nan, np.where(edge, at_edge, hazard))


def _added_failures(plan: str, upper: bool) -> float:
    return 0.5 if plan == "NUT" else 1.0 if plan == "NRT" and upper else 0.0
