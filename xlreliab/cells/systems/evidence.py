"""The test results that rows of components hold (RD 50-476-84, §1.6, App. 5)."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from xlreliab.cells.systems.components import COLUMN_NAMES, Component
from xlreliab.cells.values import quoted
from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds.coverage import MAX_EXPECTED_FAILURES, PlannedTest
from xlreliab.core.system.bounds.evidence import (
    OUT_OF_SCALE,
    STOPPED_AT_A_FAILURE,
    TOO_CLOSE,
    Evidence,
    evidence_of_tests,
    needs_a_failure,
    not_below,
    tests_for,
)
from xlreliab.core.system.limits import LARGEST_TEST, SMALLEST_TEST
from xlreliab.core.text import Text, figure

Form = Literal["pass_fail", "exponential", "estimate_and_size", "estimate_and_bound", "bound"]

_BOUND_COLUMNS = ("p_lower", "rate_upper", "mttf_lower")
_BLANK = {
    "failed": Text(
        "is blank; write 0 if there were no failures", "не задано; если отказов не было, введите 0"
    ),
    "tested": Text(
        "is blank, and so is total_time; failed needs one of them",
        "не задано, как и суммарная наработка; к числу отказов нужно одно из двух",
    ),
}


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
            f"{quoted(row.name)} has no test results: fill tested and failed, total_time and "
            "failed, p with tested or p_lower, or a bound (p_lower, rate_upper, mttf_lower)",
            f"для {quoted(row.name)} нет результатов испытаний: задайте число отказов с числом "
            "испытаний или суммарной наработкой; ВБР с числом испытаний или нижней границей; "
            "либо границу ВБР, интенсивности или средней наработки",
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
        size[paired, 0] = tests_for(p, p_lower, confidence)
        failed[paired, 0] = size[paired, 0] * (1 - p)
    timed, untested = forms == "exponential", forms == "bound"
    stopped = timed & np.array([row.plan in STOPPED_AT_A_FAILURE for row in rows])
    evidence = evidence_of_tests(
        size, failed, timed | (untested & timed.any()), stopped, confidence
    )
    for position in np.flatnonzero(np.isnan(evidence.size[:, 0])).tolist():
        raise rows[position].error(*TOO_CLOSE)
    return replace(
        evidence, given=given if untested.any() else None, stopped_at_a_failure=bool(stopped.any())
    )


def in_missions(row: Component, mission_time: float | None) -> float:
    """The size of an exponential test."""
    assert row.total_time is not None
    if row.plan in STOPPED_AT_A_FAILURE and (row.failed or 0) < 1:
        raise row.error(*needs_a_failure(row.plan), "failed")
    missions = row.total_time / _mission_time(row, "total_time", mission_time)
    if not SMALLEST_TEST <= missions <= LARGEST_TEST:
        raise row.error(*OUT_OF_SCALE, "total_time")
    return missions


def _numbers(row: Component, form: Form, mission_time: float | None) -> tuple[float, float, float]:
    """Size, failures, and ln p of a bound that is given alone."""
    tested, failed, p = row.tested or 0.0, row.failed or 0.0, row.p or 0.0
    if (
        row.failed == 0
        and 0 in (row.tested, row.total_time)
        and row.plan not in STOPPED_AT_A_FAILURE
    ):
        return SMALLEST_TEST, 0.0, math.nan  # a plan may leave a redundant type untested
    if form == "exponential":
        return in_missions(row, mission_time), failed, math.nan
    if form == "bound":
        return 1.0, 0.0, _given_bound(row, mission_time)
    if form == "estimate_and_bound":
        if (row.p_lower or 0.0) >= p:
            raise row.error(*not_below(p, row.p_lower or 0.0), "p_lower")
        return math.nan, math.nan, math.nan
    if failed > tested:
        raise row.error(
            f"{figure(failed)} is more than the {figure(tested)} tested",
            f"{figure(failed)} больше числа испытаний ({figure(tested)})",
            "failed",
        )
    _check_tested(row)
    return tested, failed if form == "pass_fail" else tested * (1 - p), math.nan


def _check_tested(row: Component) -> None:
    if (row.tested or 0.0) < SMALLEST_TEST:
        least, given = figure(SMALLEST_TEST), figure(row.tested or 0.0)
        raise row.error(
            f"must be at least {least}, not {given}",
            f"должно быть не меньше {least}, а задано {given}",
            "tested",
        )


def _given_bound(row: Component, mission_time: float | None) -> float:
    if row.rate_upper is not None:
        return -row.rate_upper * _mission_time(row, "rate_upper", mission_time)
    if row.mttf_lower is not None:
        return -_mission_time(row, "mttf_lower", mission_time) / row.mttf_lower
    return math.log(row.p_lower) if row.p_lower else -math.inf


def _mission_time(row: Component, column: str, mission_time: float | None) -> float:
    if not mission_time:
        raise InputError(
            f"a time above 0 is needed, because {quoted(row.name)} is given by {column}",
            f"нужна наработка больше 0, так как для {quoted(row.name)} задана "
            f"{COLUMN_NAMES[column]}",
            "mission_time",
            code="#VALUE!",
        )
    return mission_time


def _need(row: Component, column: str) -> None:
    if getattr(row, column) is None:
        raise row.error(*_BLANK[column], column)


def _refuse_both(row: Component, columns: list[str]) -> None:
    if len(columns) > 1:
        raise row.two_kinds(columns)


def tests_made(row: Component, mission_time: float | None) -> float:
    """The failure-free tests so far; with `mission_time`, as a total time."""
    if row.tested and row.total_time:
        raise row.two_kinds(["tested", "total_time"])
    implied = row.failed is None and bool(row.tested) and row.p is not None and row.p < 1
    if row.failed or implied:
        raise row.error(
            f"{quoted(row.name)} has had failures, and this plan is for tests without any; try "
            "further tests in LOWER_P_SYSTEM, or count only those of a corrected design",
            f"у элемента {quoted(row.name)} были отказы, а этот план — для безотказных испытаний; "
            "подберите объём функцией LOWER_P_SYSTEM или учтите только испытания после доработки",
            "failed" if row.failed else "p",
        )
    if row.total_time:
        in_missions(replace(row, failed=0), mission_time)
        return row.total_time
    return (row.tested or 0.0) * (mission_time or 1.0)


def planned_columns(row: Component) -> list[str]:
    """The columns that `planned_test` reads."""
    if row.total_time is None:
        return ["tested", "true_p"]
    stopped = row.plan in STOPPED_AT_A_FAILURE
    return ["failed" if stopped else "total_time", "plan", "true_p"]


def planned_test(row: Component, mission_time: float | None) -> PlannedTest:
    """A test that is yet to be run, with the true reliability of its units."""
    if row.true_p is None:
        raise row.error(
            f"the true reliability of {quoted(row.name)} is needed",
            f"нужна истинная ВБР элемента {quoted(row.name)}",
            "true_p",
        )
    if row.tested is not None and row.total_time is not None:
        raise row.two_kinds(["tested", "total_time"])
    if row.total_time is not None:
        stops_at = (row.failed or 0.0) if row.plan in STOPPED_AT_A_FAILURE else 0.0
        test = PlannedTest(in_missions(row, mission_time), row.true_p, True, stops_at)
        if row.true_p == 0 or (stops_at and row.true_p == 1):
            raise row.error(
                "this test needs a value between 0 and 1",
                "для таких испытаний нужно значение между 0 и 1",
                "true_p",
            )
    elif row.tested is not None and float(row.tested).is_integer():
        _check_tested(row)
        test = PlannedTest(row.tested, row.true_p, False, 0.0)
    else:
        raise row.error(
            "coverage needs a whole number tested, or a total_time",
            "нужно целое число испытаний или суммарная наработка",
            "tested",
        )
    if (test.stops_at or test.mean) > MAX_EXPECTED_FAILURES:
        raise row.error(
            f"more than the limit of {MAX_EXPECTED_FAILURES:g} failures are expected",
            f"ожидаемое число отказов больше предела {MAX_EXPECTED_FAILURES:g}",
        )
    return test
