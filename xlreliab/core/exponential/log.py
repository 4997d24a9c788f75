"""What a log of failure times gives: the total test time, and a check that the rate is constant."""

import math
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.exponential.intervals import TIME_TERMINATED
from xlreliab.core.text import figure

_SAME_TIME = 1e-12  # times that formulas give may differ by this share and still be one moment


@dataclass(frozen=True)
class TotalTime:
    end_time: float
    of_failed: float  # units that failed and were not replaced
    running_units: float
    downtime: float

    @property
    def of_running(self) -> float:
        """The time of the units that were on test to the end."""
        return self.running_units * self.end_time

    @property
    def total(self) -> float:
        """The standard's T*."""
        return self.of_failed + self.of_running - self.downtime


@dataclass(frozen=True)
class Trend:
    """Laplace's statistic is positive when failures crowd towards the end."""

    statistic: float
    p_value: float
    failures_used: int
    mean_position: float  # of the failures, as a share of the whole observation


def total_test_time(
    plan: str, units: float, failure_times: Floats, end_time: float | None, downtime: float
) -> TotalTime:
    """The operating time summed over all units (GOST R 50779.26-2007, App. C)."""
    end = _end_of_test(plan, failure_times, end_time)
    failures = len(failure_times)
    if plan in ("NRT", "NRr"):
        time = TotalTime(end, 0.0, units, downtime)
    else:
        _check_units(units, failures)
        if plan == "NUN" and failures < units:
            raise InputError(
                f"plan NUN runs until all {figure(units)} units fail, but {failures} are listed; "
                "use NUr or NUT",
                f"по плану NUN отказывают все объекты ({figure(units)}), а отказов указано "
                f"{failures}; выберите NUr или NUT",
                "failure_times",
            )
        time = TotalTime(end, float(failure_times.sum()), units - failures, downtime)
    if time.total <= 0:
        idle, gross = figure(downtime), figure(time.of_failed + time.of_running)
        raise InputError(
            f"{idle} leaves nothing of the {gross} that the units spent on test",
            f"простой {idle} не меньше всего времени объектов на испытаниях ({gross})",
            "downtime",
        )
    return time


def laplace_trend(failure_times: Floats, end_time: float | None, units: float | None) -> Trend:
    """Under a constant rate, failures fall evenly over the total operating time.

    `units` are on test without replacement, so that the total grows ever more slowly.
    """
    _check_within(failure_times, end_time)
    times = np.sort(failure_times)
    used = len(times) if end_time is not None else len(times) - 1
    if units is not None:
        _check_units(units, len(times))
        used = min(used, int(units) - 1)  # the last unit's failure ends the observation too
    if used < 1:
        raise InputError(
            "a trend needs at least one failure before the end of the observation",
            "для проверки тренда нужен хотя бы один отказ до конца наблюдений",
            "failure_times",
        )
    moments = np.append(times, times[-1] if end_time is None else end_time)
    moments /= moments[-1]
    if units is not None:
        moments = np.cumsum(np.diff(moments, prepend=0) * (units - np.arange(len(moments))))
    position = float(moments[:used].mean() / moments[-1])
    statistic = (position - 0.5) * math.sqrt(12 * used)
    return Trend(statistic, math.erfc(abs(statistic) / math.sqrt(2)), used, position)


def _end_of_test(plan: str, failure_times: Floats, end_time: float | None) -> float:
    _check_within(failure_times, end_time)
    if plan in TIME_TERMINATED:
        if end_time is None:
            raise InputError(
                f"plan {plan} ends at a set time, so that time is needed",
                f"план {plan} заканчивается в заданный момент, поэтому его нужно указать",
                "end_time",
            )
        return end_time
    if not len(failure_times):
        raise InputError(
            f"plan {plan} ends at a failure, but none is listed; use NRT or NUT",
            f"план {plan} заканчивается отказом, а отказов нет; выберите NRT или NUT",
            "failure_times",
        )
    last = float(failure_times.max())
    if plan != "NUN" and end_time is not None and end_time > last * (1 + _SAME_TIME):
        raise InputError(
            f"plan {plan} ends at the last failure, {figure(last)}, not at {figure(end_time)}; "
            f"omit end_time, or use plan {plan[:2]}T",
            f"план {plan} заканчивается последним отказом ({figure(last)}), а не в момент "
            f"{figure(end_time)}; не указывайте end_time или выберите план {plan[:2]}T",
            "end_time",
        )
    return last


def _check_within(failure_times: Floats, end_time: float | None) -> None:
    if end_time is None:
        return
    late = failure_times > end_time * (1 + _SAME_TIME)
    if late.any():
        first = int(late.argmax())
        time, end = figure(failure_times[first]), figure(end_time)
        raise InputError(
            f"{time} is after the end of the test, {end}",
            f"момент {time} позже окончания испытаний ({end})",
            "failure_times",
            first,
        )


def _check_units(units: float, failures: int) -> None:
    if failures > units:
        raise InputError(
            f"{failures} failures are more than the {figure(units)} units, which are not replaced",
            f"отказов ({failures}) больше, чем объектов ({figure(units)}), а замен нет",
            "failure_times",
        )
