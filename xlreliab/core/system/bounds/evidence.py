"""Test results of every kind, brought to one form (RD 50-476-84, §1.6, App. 5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.binomial import check_failures
from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds import element_bounds
from xlreliab.core.system.bounds.exact.trials import Trial
from xlreliab.core.system.chance import Chance, choose
from xlreliab.core.system.limits import LARGEST_TEST, SMALLEST_TEST
from xlreliab.core.text import Text, figure

_NEARLY_WHOLE = 1e-7  # as N·(1 − p) is, for a rounded p
STOPPED_AT_A_FAILURE = ("NUr", "NRr", "NUN")
OUT_OF_SCALE = Text(
    f"must be from {SMALLEST_TEST:g} to {LARGEST_TEST:g} mission times",
    f"отношение к заданной наработке должно быть от {SMALLEST_TEST:g} до {LARGEST_TEST:g}",
)
TOO_CLOSE = Text(
    "no pass/fail test within the limits has this estimate and this bound",
    "нет биномиальных испытаний допустимого объёма с такой оценкой и такой границей",
)


@dataclass(frozen=True)
class Evidence:
    """One row for each type, and one column for each outcome of the tests.

    With `exponential`, `size` is the total time in mission times and `failed` is App. 9's d*.
    A type known by its bound alone has that bound in `given`, and a size of 1.
    """

    size: Floats
    failed: Floats
    exponential: bool
    failure_free: Bools  # of each outcome
    given: Floats | None = None  # ln p; NaN for a type that was tested
    stopped_at_a_failure: bool = False  # some test was, and so counts one failure fewer
    unconverted: tuple[Floats, Floats, Bools] | None = None  # size, failed, timed: before App. 5

    def trials(self) -> tuple[Trial, ...]:
        """The tests of the first outcome as they were run. A nearly whole count is made whole."""
        kinds = np.full(len(self.size), self.exponential)
        size, failed, timed = self.unconverted or (self.size, self.failed, kinds)
        size, failed = np.where(timed, size[:, 0], _snapped(size[:, 0])), _snapped(failed[:, 0])
        return tuple(map(Trial, size.tolist(), failed.tolist(), timed.tolist()))

    @property
    def untested(self) -> Bools:
        """Which types are known by a bound alone."""
        return np.zeros(len(self.size), bool) if self.given is None else ~np.isnan(self.given[:, 0])

    @np.errstate(all="ignore")
    def estimates(self) -> Chance:
        """The point estimate of each type."""
        share = self.failed / self.size
        if self.exponential:
            return Chance.of_log_p(-share)
        return Chance.of((self.size - self.failed) / self.size, share)

    def failures_for(self, size: Floats, estimate: Chance) -> Floats:
        """The failures that give this estimate in a test of this size."""
        return size * (-estimate.log_p if self.exponential else estimate.q)

    def bound_for(self, size: Floats, estimate: Chance, confidence: float) -> Chance:
        """The lower bound from a test of this size with this estimate."""
        failed = self.failures_for(size, estimate)
        if self.exponential:
            return element_bounds.exponential_bound(size, failed, confidence)
        return element_bounds.pass_fail_bound(size * estimate.p, failed, confidence)

    def bounds(self, confidence: float) -> Chance:
        """The lower bound of each type."""
        tested = self.bound_for(self.size, self.estimates(), confidence)
        if self.given is None:
            return tested
        return choose(self.untested[:, None], Chance.of_log_p(self.given), tested)


def _snapped(counts: Floats) -> Floats:
    whole = np.rint(counts)
    return np.where((np.abs(counts - whole) < _NEARLY_WHOLE) & (whole > 0), whole, counts)


def pass_fail_evidence(tested: Floats, failed: Floats) -> Evidence:
    """One pass/fail test of each type."""
    check_failures(tested, failed)
    return Evidence(tested[:, None], failed[:, None], False, np.array([not failed.any()]))


def exponential_evidence(missions: Floats, failures: Floats, plans: Sequence[str]) -> Evidence:
    """One timed test of each type; `missions` is its total time in mission times."""
    stopped = np.isin(plans, STOPPED_AT_A_FAILURE)
    for index in np.flatnonzero(stopped & (failures < 1)).tolist():
        raise InputError(*needs_a_failure(plans[index]), "failures", index)
    for index in np.flatnonzero((missions < SMALLEST_TEST) | (missions > LARGEST_TEST)).tolist():
        raise InputError(*OUT_OF_SCALE, "total_time", index)
    failed = (failures - stopped)[:, None]
    failure_free = np.array([not failures.any()])
    return Evidence(missions[:, None], failed, True, failure_free, None, bool(stopped.any()))


def evidence_of_tests(
    size: Floats, failed: Floats, timed: Bools, stopped: Bools, confidence: float
) -> Evidence:
    """Rows that are `timed` are exponential tests; beside pass/fail rows App. 5 converts them."""
    failure_free = ~np.any(failed > 0, axis=0)
    failed = failed - stopped[:, None]
    if timed.all() or not timed.any():
        return Evidence(size, failed, bool(timed.all()), failure_free)
    unconverted = size, failed.copy(), timed
    size = np.array(np.broadcast_to(size, failed.shape))
    # Coverage asks for the same few tests many times over.
    tests, back = np.unique(size[timed] + 1j * failed[timed], return_inverse=True)
    estimate = Chance.of_log_p(-tests.imag / tests.real)
    lower = element_bounds.exponential_bound(tests.real, tests.imag, confidence)
    tested = element_bounds.equivalent_tests(estimate, lower, confidence)
    tested = np.where(tests.imag == 0, tests.real, tested)
    shape = (-1, failed.shape[1])
    size[timed], failed[timed] = (x[back].reshape(shape) for x in (tested, tested * estimate.q))
    return Evidence(size, failed, False, failure_free, unconverted=unconverted)


def equivalent_test(p: float, p_lower: float, confidence: float) -> tuple[float, float]:
    """Tests and failures with this estimate and this bound (App. 5, §3.2–3.3)."""
    if p_lower >= p:
        raise InputError(*not_below(p, p_lower), "p_lower")
    tested = float(tests_for(np.array([p]), np.array([p_lower]), confidence)[0])
    if math.isnan(tested):
        raise InputError(*TOO_CLOSE, "p_lower")
    return tested, tested * (1 - p)


def needs_a_failure(plan: str) -> Text:
    """Why a test of this plan cannot be free of failures."""
    return Text(
        f"plan {plan} stops at a failure, so it has at least one",
        f"план {plan} заканчивается отказом, поэтому отказов не меньше одного",
    )


def tests_for(p: Floats, p_lower: Floats, confidence: float) -> Floats:
    """The N of each estimate and bound; NaN where no test has both."""
    estimate, lower = Chance.of(p, 1 - p), Chance.of(p_lower, 1 - p_lower)
    return element_bounds.equivalent_tests(estimate, lower, confidence)


def not_below(p: float, p_lower: float) -> Text:
    """Why this bound cannot go with this estimate."""
    return Text(
        f"the bound {figure(p_lower)} must be below the estimate p = {figure(p)}",
        f"граница {figure(p_lower)} должна быть меньше оценки p = {figure(p)}",
    )
