"""The failures of repaired units by age, and how long each unit was observed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints
from xlreliab.core.errors import InputError
from xlreliab.core.text import figure

_SAME_AGE = 1e-12  # ages that formulas give may differ by this share and still be one moment


@dataclass(frozen=True)
class Histories:
    """`ages` and `unit` are by failure, in order of age. `ends` and `has_end` are by unit."""

    ages: Floats
    unit: Ints
    ends: Floats
    has_end: Bools  # whether a row says so; otherwise the last failure is the end

    @property
    def failures(self) -> int:
        """Of all units."""
        return len(self.ages)

    @property
    def greatest_age(self) -> float:
        """The age of the oldest unit at the end of its observation."""
        return float(self.ends.max())

    @cached_property
    def within(self) -> Bools:
        """The failures whose ages are free to vary: all but those that end an observation."""
        closing = np.flatnonzero(self.ages == self.ends[self.unit])
        within = np.ones(self.failures, bool)
        within[closing[np.unique(self.unit[closing], return_index=True)[1]]] = False
        return within


def histories(times: Floats, failed: Bools, unit: Ints) -> Histories:
    """From rows in any order. Units are numbered from 0, and a survivor's row ends its unit."""
    if (at_zero := failed & (times == 0)).any():
        raise InputError(
            "a failure's age must be more than 0; leave out a unit that failed before it ran",
            "наработка к моменту отказа должна быть больше 0; отказ до начала работы исключите",
            "times",
            int(at_zero.argmax()),
        )
    survivors = np.flatnonzero(~failed)
    _check_one_end(survivors, unit)
    last = np.zeros(int(unit.max()) + 1)
    np.maximum.at(last, unit[failed], times[failed])
    ends, has_end = last.copy(), np.zeros(len(last), bool)
    ends[unit[survivors]], has_end[unit[survivors]] = times[survivors], True
    if (late := times > ends[unit] * (1 + _SAME_AGE)).any():
        at = int(late.argmax())
        time, end = figure(times[at]), figure(ends[unit[at]])
        raise InputError(
            f"the failure at {time} is after the end of its unit's observation, {end}; give ages "
            "from the start, not times between failures",
            f"отказ при наработке {time} позже конца наблюдения за изделием ({end}); нужны "
            "наработки от начала, а не между отказами",
            "times",
            at,
        )
    order = np.flatnonzero(failed)[np.lexsort((ends[unit[failed]], times[failed]))]
    ends = np.where(ends <= last * (1 + _SAME_AGE), last, ends)
    return Histories(times[order], unit[order], ends, has_end)


def look_like_gaps(times: Floats, failed: Bools, unit: Ints, seen: Histories) -> bool:
    """Whether units' rows go up and down, and would fit their observation if they were added up."""
    order = np.flatnonzero(failed)[np.argsort(unit[failed], kind="stable")]
    steps = np.diff(times[order])[np.diff(unit[order]) == 0]
    if not ((steps < 0).any() and (steps > 0).any()):  # a log may be sorted either way
        return False
    sums = np.bincount(seen.unit, seen.ages, len(seen.ends))
    return bool((sums <= seen.ends * (1 + _SAME_AGE))[seen.has_end].all())


def _check_one_end(survivors: Ints, unit: Ints) -> None:
    firsts = np.unique(unit[survivors], return_index=True)[1]
    if len(firsts) < len(survivors):
        raise InputError(
            "a second end row for one unit, whose observation ends only once; name each "
            "row's unit, and keep one such row for it",
            "вторая строка «конец» у одного изделия, а наблюдение кончается один раз; "
            "укажите изделие в каждой строке и оставьте для него одну такую строку",
            "status",
            int(np.delete(survivors, firsts)[0]),
        )
