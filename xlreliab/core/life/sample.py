"""Life data: failures, survivors and intervals, each row with a count."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Bools, Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure

MAX_UNITS = 1e10  # a log-likelihood of more terms no longer keeps the digits that bounds need
SHORTEST_TIME, LONGEST_TIME = 1e-100, 1e100
SAME_TIME = 1e-9  # times closer than this share of themselves show no scatter
_NO_ROWS = np.empty(0)


def _nothing() -> Floats:
    return _NO_ROWS


class NoFailuresError(InputError):
    """There is no estimate, though a confidence bound may exist."""


class Stresses(NamedTuple):
    """For each kind of row of a sample, a matrix with a column for each stress."""

    failed: Floats
    survived: Floats
    within: Floats
    entered: Floats


class Entries(NamedTuple):
    """For each kind of row of a sample, the age at which its observation began."""

    failed: Floats
    survived: Floats
    within: Floats


@dataclass(frozen=True)
class Sample:
    """Times with their counts, in any order. `within` units failed between `start` and `end`.

    An interval that starts at 0 means a failure at any time before its end. `entered` units,
    which are among the others, came under observation only at the age `entered_at`; `entries` then
    says which they are.
    """

    failed_at: Floats
    failed: Floats
    survived_to: Floats
    survived: Floats
    start: Floats = field(default_factory=_nothing)
    end: Floats = field(default_factory=_nothing)
    within: Floats = field(default_factory=_nothing)
    entered_at: Floats = field(default_factory=_nothing)
    entered: Floats = field(default_factory=_nothing)
    stresses: Stresses | None = None
    entries: Entries | None = None

    @cached_property
    def failures(self) -> float:
        """At known times and within intervals."""
        return sum((float(part.sum()) for part in (self.failed, self.within) if part.size), 0.0)

    @cached_property
    def censored(self) -> float:
        """The number of survivors."""
        return float(self.survived.sum())

    @property
    def units(self) -> float:
        """Failures and survivors."""
        return self.failures + self.censored

    @property
    def rows(self) -> int:
        """Of failures, survivors and intervals."""
        return len(self.failed) + len(self.survived) + len(self.within)

    @property
    def is_right_censored(self) -> bool:
        """Whether it holds only failure times and survivors, watched from new at one stress."""
        return not len(self.within) and not len(self.entered) and self.stresses is None

    @cached_property
    def first_failure(self) -> float:
        """The earliest time by which a unit is known to have failed."""
        return min((float(t.min()) for t in (self.failed_at, self.end) if t.size), default=np.inf)

    @cached_property
    def longest_life(self) -> float:
        """The latest time that a unit is known to have reached."""
        parts = self.failed_at, self.survived_to, self.start
        return max((float(part.max()) for part in parts if part.size), default=0.0)

    @property
    def longest_time(self) -> float:
        """The latest time in the data."""
        return max(self.longest_life, float(self.end.max())) if self.end.size else self.longest_life

    @property
    def total_time(self) -> float:
        """Of the rows that are not intervals."""
        failures = weighted_sum(self.failed_at, self.failed)
        return float(failures + weighted_sum(self.survived_to, self.survived))

    @cached_property
    def merged(self) -> "Sample":
        """The same data with one row for each time or interval, in rising order.

        It has no `entries`. Stressed rows stay apart.
        """
        if self.stresses is not None:
            return self
        failures = _merge(self.failed_at, self.failed)
        survivors = _merge(self.survived_to, self.survived)
        intervals = _merge_intervals(self.start, self.end, self.within)
        merged = Sample(*failures, *survivors, *intervals, self.entered_at, self.entered)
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

    def middle(self, shift: float | None) -> float:
        """The failures' mean time; with a shift, the geometric mean of the times past it."""
        if not self.failures:
            return max(self.longest_time - (shift or 0), 0) or 1.0
        middles = (np.maximum(self.start, shift or 0) + self.end) / 2
        times = np.concatenate([self.failed_at, middles])
        shares = np.concatenate([self.failed, self.within]) / self.failures
        if shift is None:
            return float(weighted_sum(times, shares))
        return float(np.exp(weighted_sum(np.log(times - shift), shares)))

    def exposure_after(self, ages: Floats) -> Floats:
        """The total time under observation past each age, of the rows that are not intervals."""
        times = np.concatenate([self.failed_at, self.survived_to, self.entered_at])
        order = np.argsort(-times)
        times, counts = times[order], np.concatenate([self.failed, self.survived, -self.entered])
        at_risk = np.cumsum(counts[order])  # just before each time; summing these loses no digits
        totals = np.cumsum(np.append(0.0, at_risk * -np.diff(times, append=0.0)))
        return np.asarray(np.interp(-ages, -np.append(times, 0.0), totals))

    def check_rows(self, limit: int, job: Text) -> None:
        """Refuse more different times than a job can take."""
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
    if counts is not None:
        counts = np.asarray(counts, float)
        _check_counts(counts)
    check_times(times, "times")
    rows = [failed, ~failed] if counts is None else [failed & (counts > 0), ~failed & (counts > 0)]
    failures, survivors = (each.nonzero()[0] for each in rows)
    failed_at = times.take(failures)
    if np.count_nonzero(failed_at) < len(failed_at):
        raise _failure_at_zero("times", int(failures[failed_at.argmin()]))
    if counts is None:
        ones = np.ones(max(len(failures), len(survivors)))
        return Sample(
            failed_at, ones[: len(failures)], times.take(survivors), ones[: len(survivors)]
        )
    return Sample(failed_at, counts.take(failures), times.take(survivors), counts.take(survivors))


def grouped_sample(
    start: Floats,
    end: Floats,
    counts: Floats,
    entry: Floats | None = None,
    stresses: Floats | None = None,
) -> Sample:
    """An infinite `end` marks survivors, and an `end` equal to `start` a known failure time.

    `entry` is each row's age when its observation began. `stresses` has a column for each stress.
    """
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
    entry = np.zeros(len(start)) if entry is None else np.asarray(entry, float)
    _check_entry(np.where(used, entry, 0), np.where(closed, end, start), between)
    late = used & (entry > 0)
    kinds = exact, alive, between, late
    failures, survivors = (start[exact], counts[exact]), (start[alive], counts[alive])
    intervals = np.maximum(start, entry)[between], end[between], counts[between]
    return Sample(
        *failures,
        *survivors,
        *intervals,
        entry[late],
        counts[late],
        None if stresses is None else Stresses(*(stresses[rows] for rows in kinds)),
        Entries(entry[exact], entry[alive], entry[between]) if late.any() else None,
    )


def _check_entry(entry: Floats, last: Floats, is_interval: Bools) -> None:
    check_times(entry, "entry")
    too_late = (entry > last) | (is_interval & (entry == last))
    if too_late.any():
        row = int(too_late.argmax())
        ages = figure(entry[row]), figure(last[row])
        raise InputError(
            f"observation cannot begin at {ages[0]}, as it ends at {ages[1]}",
            f"наблюдение не может начаться при {ages[0]}: оно заканчивается при {ages[1]}",
            "entry",
            row,
        )


def _merge(times: Floats, counts: Floats) -> tuple[Floats, Floats]:
    distinct, places = np.unique(times, return_inverse=True)
    return distinct, np.bincount(places, counts, len(distinct)).astype(float)


def _merge_intervals(start: Floats, end: Floats, counts: Floats) -> tuple[Floats, Floats, Floats]:
    if not len(counts):
        return start, end, counts
    order = np.lexsort((end, start))
    start, end = start[order], end[order]
    first = np.flatnonzero(np.append(True, (start[1:] != start[:-1]) | (end[1:] != end[:-1])))
    return start[first], end[first], np.add.reduceat(counts[order], first)


def check_times(times: Floats, argument: str) -> None:
    """Refuse a negative time, and one whose powers would overflow."""
    if len(times) and times.min() >= SHORTEST_TIME and times.max() <= LONGEST_TIME:
        return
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
