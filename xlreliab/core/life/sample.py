"""Life data: failures, survivors and intervals, each row with a count."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.laws import LifeModel
from xlreliab.core.numerics.tails import log_between
from xlreliab.core.text import Text, figure

MAX_UNITS = 1e10  # a log-likelihood of more terms no longer keeps the digits that bounds need
SHORTEST_TIME, LONGEST_TIME = 1e-100, 1e100
SAME_TIME = 1e-9  # times closer than this share of themselves show no scatter


def _nothing() -> Floats:
    return np.empty(0)


def weighted_sum(values: Floats, counts: Floats) -> Floats:
    """Along the last axis. einsum, unlike `@`, starts no threads for a long column."""
    return np.asarray(np.einsum("...i,...i->...", values, counts))


@dataclass(frozen=True)
class Sample:
    """Times with their counts, in any order. `within` units failed between `start` and `end`.

    An interval that starts at 0 means a failure at any time before its end.
    """

    failed_at: Floats
    failed: Floats
    survived_to: Floats
    survived: Floats
    start: Floats = field(default_factory=_nothing)
    end: Floats = field(default_factory=_nothing)
    within: Floats = field(default_factory=_nothing)

    @cached_property
    def failures(self) -> float:
        return float(self.failed.sum() + self.within.sum())

    @cached_property
    def censored(self) -> float:
        return float(self.survived.sum())

    @property
    def units(self) -> float:
        return self.failures + self.censored

    @property
    def rows(self) -> int:
        return len(self.failed) + len(self.survived) + len(self.within)

    @cached_property
    def first_failure(self) -> float:
        """The earliest time by which a unit is known to have failed."""
        return float(min(self.failed_at.min(initial=np.inf), self.end.min(initial=np.inf)))

    @cached_property
    def longest_life(self) -> float:
        """The latest time that a unit is known to have reached."""
        parts = self.failed_at, self.survived_to, self.start
        return float(max(part.max(initial=0) for part in parts))

    @property
    def longest_time(self) -> float:
        return max(self.longest_life, float(self.end.max(initial=0)))

    @property
    def total_time(self) -> float:
        """Of the rows that are not intervals."""
        failures = weighted_sum(self.failed_at, self.failed)
        return float(failures + weighted_sum(self.survived_to, self.survived))

    @cached_property
    def merged(self) -> "Sample":
        """The same data with one row for each time, in rising order."""
        failures = _merge(self.failed_at, self.failed)
        survivors = _merge(self.survived_to, self.survived)
        merged = Sample(*failures, *survivors, self.start, self.end, self.within)
        vars(merged)["merged"] = merged
        return merged

    @property
    def stopped_at_failures(self) -> bool:
        """Whether every survivor was taken off at a failure, as in plans NUN and NUr."""
        return self.failures > 0 and bool(np.isin(self.merged.survived_to, self.failed_at).all())

    @property
    def singly_censored(self) -> bool:
        """Whether all survivors, if any, were taken off together and no unit failed later."""
        return bool((self.survived_to == self.longest_life).all())

    @property
    def rounding(self) -> float:
        """The step that failure times were rounded to, as far as ties show it; else 0."""
        times = self.merged.failed_at
        return float(np.diff(times).min()) if 1 < len(times) < self.failures else 0.0

    def loglik(self, model: LifeModel) -> float:
        total = weighted_sum(model.log_density(self.failed_at), self.failed)
        total = total + weighted_sum(model.log_p(self.survived_to), self.survived)
        if len(self.within):
            at_start = np.where(self.start > 0, model.log_p(self.start), 0.0)
            total = total + weighted_sum(log_between(at_start, model.log_p(self.end)), self.within)
        return float(total)

    def check_rows(self, limit: int, job: Text) -> None:
        if self.rows > limit and self.merged.rows > limit:
            raise InputError(
                f"{self.merged.rows} different times are more than the limit of {limit} "
                f"for {job.en}",
                f"различных наработок: {self.merged.rows}, а предел {job.ru} — {limit}",
            )


def life_sample(times: Floats, failed: Bools | None = None, counts: Floats | None = None) -> Sample:
    """Rows of a time, whether it ended in a failure (default), and a count (default 1)."""
    times = np.asarray(times, float)
    failed = np.ones(len(times), bool) if failed is None else np.asarray(failed, bool)
    counts = np.ones(len(times)) if counts is None else np.asarray(counts, float)
    _check_counts(counts)
    check_times(times, "times")
    used = counts > 0
    failures, survivors = np.flatnonzero(used & failed), np.flatnonzero(used & ~failed)
    failed_at = times[failures]
    if not failed_at.all():
        raise _failure_at_zero("times", int(failures[failed_at.argmin()]))
    return Sample(failed_at, counts[failures], times[survivors], counts[survivors])


def grouped_sample(start: Floats, end: Floats, counts: Floats) -> Sample:
    """An infinite `end` marks survivors, and an `end` equal to `start` a known failure time."""
    start, end, counts = (np.asarray(part, float) for part in (start, end, counts))
    _check_counts(counts)
    check_times(start, "start")
    closed = end != np.inf
    check_times(np.where(closed, end, 0), "end")
    if (end < start).any():
        row = int((end < start).argmax())
        ends = figure(end[row]), figure(start[row])
        raise InputError(
            f"{ends[0]} is before the start, {ends[1]}; leave it blank for survivors",
            f"{ends[0]} меньше начала интервала {ends[1]}; для неотказавших оставьте пустым",
            "end",
            row,
        )
    used = counts > 0
    if (used & (end == 0)).any():
        raise _failure_at_zero("end", int((used & (end == 0)).argmax()))
    exact, alive = used & (end == start), used & ~closed
    between = used & closed & ~exact
    return Sample(
        start[exact],
        counts[exact],
        start[alive],
        counts[alive],
        start[between],
        end[between],
        counts[between],
    )


def _merge(times: Floats, counts: Floats) -> tuple[Floats, Floats]:
    distinct, places = np.unique(times, return_inverse=True)
    return distinct, np.bincount(places, counts, len(distinct)).astype(float)


def check_times(times: Floats, argument: str) -> None:
    """Refuse a negative time, and one whose powers would overflow."""
    bad = ~((times >= SHORTEST_TIME) & (times <= LONGEST_TIME) | (times == 0))
    if not bad.any():
        return
    row = int(bad.argmax())
    shown = figure(times[row])
    if times[row] < 0:
        raise InputError(
            f"a time cannot be negative, but it is {shown}",
            f"наработка не может быть отрицательной, а задано {shown}",
            argument,
            row,
        )
    raise InputError(
        f"a time must be from {SHORTEST_TIME:g} to {LONGEST_TIME:g}, not {shown}",
        f"наработка должна быть от {SHORTEST_TIME:g} до {LONGEST_TIME:g}, а задано {shown}",
        argument,
        row,
    )


def _check_counts(counts: Floats) -> None:
    bad = ~(counts >= 0)
    if bad.any():
        raise InputError(
            "a count must be at least 0",
            "число изделий должно быть не меньше 0",
            "counts",
            int(bad.argmax()),
        )
    total = counts.sum()
    if total == 0:
        raise InputError("there are no units", "нет ни одного изделия", "counts")
    if total > MAX_UNITS:
        raise InputError(
            f"{figure(total)} units are more than the limit of {MAX_UNITS:g}",
            f"число изделий {figure(total)} больше предела {MAX_UNITS:g}",
            "counts",
        )


def _failure_at_zero(argument: str, row: int) -> InputError:
    return InputError(
        "a failure at time 0 is not a life; give its true time, or leave out a unit "
        "that never worked",
        "отказ при нулевой наработке; укажите настоящую наработку или исключите изделие, "
        "которое не работало вовсе",
        argument,
        row,
    )
