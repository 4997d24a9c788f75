"""Test results of every kind, brought to one form (RD 50-476-84, §1.6, App. 5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.binomial import check_failures
from xlreliab.core.errors import InputError
from xlreliab.core.system import element_bounds
from xlreliab.core.system.chance import Chance, choose
from xlreliab.core.system.components import Component
from xlreliab.core.system.limits import LARGEST_TEST, SMALLEST_TEST
from xlreliab.core.system.parser import shown
from xlreliab.core.text import Text, figure

Form = Literal["pass_fail", "exponential", "estimate_and_size", "estimate_and_bound", "bound"]

STOPPED_AT_A_FAILURE = ("NUr", "NRr", "NUN")
_BOUND_COLUMNS = ("p_lower", "rate_upper", "mttf_lower")
_BLANK = {
    "failed": Text(
        "is blank; write 0 if there were no failures", "не задано; если отказов не было, введите 0"
    ),
    "tested": Text(
        "is blank, and so is total_time; failed needs one of them",
        "не задано, как и total_time; к числу отказов нужно одно из двух",
    ),
}
_OUT_OF_SCALE = Text(
    f"must be from {SMALLEST_TEST:g} to {LARGEST_TEST:g} mission times",
    f"отношение к заданной наработке должно быть от {SMALLEST_TEST:g} до {LARGEST_TEST:g}",
)
_TOO_CLOSE = Text(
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

    @property
    def untested(self) -> Bools:
        return np.zeros(len(self.size), bool) if self.given is None else ~np.isnan(self.given[:, 0])

    @np.errstate(all="ignore")
    def estimates(self) -> Chance:
        share = self.failed / self.size
        if self.exponential:
            return Chance.of_log_p(-share)
        return Chance.of((self.size - self.failed) / self.size, share)

    def failures_for(self, size: Floats, estimate: Chance) -> Floats:
        """The failures that give this estimate in a test of this size."""
        return size * (-estimate.log_p if self.exponential else estimate.q)

    def bound_for(self, size: Floats, estimate: Chance, confidence: float) -> Chance:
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


def pass_fail_evidence(tested: Floats, failed: Floats) -> Evidence:
    check_failures(tested, failed)
    return Evidence(tested[:, None], failed[:, None], False, np.array([not failed.any()]))


def exponential_evidence(missions: Floats, failures: Floats, plans: Sequence[str]) -> Evidence:
    stopped = np.isin(plans, STOPPED_AT_A_FAILURE)
    for index in np.flatnonzero(stopped & (failures < 1)).tolist():
        raise InputError(*_needs_a_failure(plans[index]), "failures", index)
    for index in np.flatnonzero((missions < SMALLEST_TEST) | (missions > LARGEST_TEST)).tolist():
        raise InputError(*_OUT_OF_SCALE, "total_time", index)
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
    size = np.array(np.broadcast_to(size, failed.shape))
    # Coverage asks for the same few tests many times over.
    tests, back = np.unique(size[timed] + 1j * failed[timed], return_inverse=True)
    estimate = Chance.of_log_p(-tests.imag / tests.real)
    lower = element_bounds.exponential_bound(tests.real, tests.imag, confidence)
    tested = element_bounds.equivalent_tests(estimate, lower, confidence)
    tested = np.where(tests.imag == 0, tests.real, tested)
    shape = (-1, failed.shape[1])
    size[timed], failed[timed] = (x[back].reshape(shape) for x in (tested, tested * estimate.q))
    return Evidence(size, failed, False, failure_free)


def equivalent_test(p: float, p_lower: float, confidence: float) -> tuple[float, float]:
    """Tests and failures with this estimate and this bound (App. 5, §3.2–3.3)."""
    if p_lower >= p:
        raise InputError(*_not_below(p, p_lower), "p_lower")
    tested = float(_tests_for(np.array([p]), np.array([p_lower]), confidence)[0])
    if math.isnan(tested):
        raise InputError(*_TOO_CLOSE, "p_lower")
    return tested, tested * (1 - p)


def form_of(row: Component) -> tuple[Form, list[str]]:
    """What kind of evidence a row holds, and the columns that it is read from."""
    bounds = row.filled(_BOUND_COLUMNS)
    if row.total_time is not None:
        _refuse_both(row, row.filled(("tested", "total_time")))
        _need(row, "failed")
        return "exponential", ["total_time", "failed", "plan"]
    if row.failed is not None:
        _need(row, "tested")
        return "pass_fail", ["tested", "failed"]
    if row.tested is not None:
        if row.p is None:
            _need(row, "failed")
        _refuse_both(row, ["tested", *bounds])
        return "estimate_and_size", ["p", "tested"]
    if not bounds:
        raise row.error(
            f"{shown(row.name)} has no test results: fill tested and failed, total_time and "
            "failed, p with tested or p_lower, or a bound (p_lower, rate_upper, mttf_lower)",
            f"для {shown(row.name)} нет результатов испытаний: задайте tested и failed, "
            "total_time и failed, p с tested или p_lower либо границу (p_lower, rate_upper, "
            "mttf_lower)",
        )
    _refuse_both(row, bounds)
    if row.p is not None and bounds == ["p_lower"]:
        return "estimate_and_bound", ["p", "p_lower"]
    return "bound", bounds


def read_evidence(
    rows: Sequence[Component], confidence: float, mission_time: float | None
) -> Evidence:
    forms = np.array([form_of(row)[0] for row in rows])
    numbers = [_numbers(row, form, mission_time) for row, form in zip(rows, forms, strict=True)]
    size, failed, given = np.array(numbers).T[:, :, None]
    paired = np.flatnonzero(forms == "estimate_and_bound")
    if len(paired):
        p, p_lower = np.array([(rows[i].p, rows[i].p_lower) for i in paired.tolist()]).T
        size[paired, 0] = _tests_for(p, p_lower, confidence)
        failed[paired, 0] = size[paired, 0] * (1 - p)
    timed, untested = forms == "exponential", forms == "bound"
    stopped = timed & np.array([row.plan in STOPPED_AT_A_FAILURE for row in rows])
    evidence = evidence_of_tests(
        size, failed, timed | (untested & timed.any()), stopped, confidence
    )
    for position in np.flatnonzero(np.isnan(evidence.size[:, 0])).tolist():
        raise rows[position].error(*_TOO_CLOSE)
    return replace(
        evidence, given=given if untested.any() else None, stopped_at_a_failure=bool(stopped.any())
    )


def in_missions(row: Component, mission_time: float | None) -> float:
    """The size of an exponential test."""
    assert row.total_time is not None
    if row.plan in STOPPED_AT_A_FAILURE and (row.failed or 0) < 1:
        raise row.error(*_needs_a_failure(row.plan), "failed")
    missions = row.total_time / _mission_time(row, "total_time", mission_time)
    if not SMALLEST_TEST <= missions <= LARGEST_TEST:
        raise row.error(*_OUT_OF_SCALE, "total_time")
    return missions


def _needs_a_failure(plan: str) -> Text:
    return Text(
        f"plan {plan} stops at a failure, so it has at least one",
        f"план {plan} заканчивается отказом, поэтому отказов не меньше одного",
    )


def _numbers(row: Component, form: Form, mission_time: float | None) -> tuple[float, float, float]:
    """Size, failures, and ln p of a bound that is given alone."""
    tested, failed, p = row.tested or 0.0, row.failed or 0.0, row.p or 0.0
    if form == "exponential":
        return in_missions(row, mission_time), failed, math.nan
    if form == "bound":
        return 1.0, 0.0, _given_bound(row, mission_time)
    if form == "estimate_and_bound":
        if (row.p_lower or 0.0) >= p:
            raise row.error(*_not_below(p, row.p_lower or 0.0), "p_lower")
        return math.nan, math.nan, math.nan
    if failed > tested:
        raise row.error(
            f"{figure(failed)} is more than the {figure(tested)} tested",
            f"{figure(failed)} больше числа испытаний ({figure(tested)})",
            "failed",
        )
    return tested, failed if form == "pass_fail" else tested * (1 - p), math.nan


def _given_bound(row: Component, mission_time: float | None) -> float:
    if row.rate_upper is not None:
        return -row.rate_upper * _mission_time(row, "rate_upper", mission_time)
    if row.mttf_lower is not None:
        return -_mission_time(row, "mttf_lower", mission_time) / row.mttf_lower
    return math.log(row.p_lower) if row.p_lower else -math.inf


def _tests_for(p: Floats, p_lower: Floats, confidence: float) -> Floats:
    estimate, lower = Chance.of(p, 1 - p), Chance.of(p_lower, 1 - p_lower)
    return element_bounds.equivalent_tests(estimate, lower, confidence)


def _not_below(p: float, p_lower: float) -> Text:
    return Text(
        f"the bound {figure(p_lower)} must be below the estimate p = {figure(p)}",
        f"граница {figure(p_lower)} должна быть меньше оценки p = {figure(p)}",
    )


def _mission_time(row: Component, column: str, mission_time: float | None) -> float:
    if not mission_time:
        raise InputError(
            f"a time above 0 is needed, because {shown(row.name)} is given by {column}",
            f"нужна наработка больше 0, так как {shown(row.name)} задан через {column}",
            "mission_time",
            code="#VALUE!",
        )
    return mission_time


def _need(row: Component, column: str) -> None:
    if getattr(row, column) is None:
        raise row.error(*_BLANK[column], column)


def _refuse_both(row: Component, columns: list[str]) -> None:
    if len(columns) > 1:
        raise row.error(*two_kinds(columns))


def two_kinds(columns: list[str]) -> Text:
    return Text(
        f"both {columns[0]} and {columns[1]} are filled; leave the one that is meant",
        f"заполнены и {columns[0]}, и {columns[1]}; оставьте что-то одно",
    )
