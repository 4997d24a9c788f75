"""A plan as a pair of boundaries, and the one walk that follows every test between them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Floats

# move(alive, low, top, start, end): the chances of `low`, `low + 1`, ... failures at `start`, one
# row for each level, become those at `end`. The last column is for `top` failures or more.
Move = Callable[[Floats, int, int, float, float], Floats]


@dataclass(frozen=True, eq=False)
class Boundaries:
    """Row r accepts once `accept_from[r]` is reached, and rejects a failure r that comes at or
    before `reject_until[r]`. Never is infinity in the first and 0 in the second; neither falls.
    The failure after the last row always rejects.
    """

    accept_from: Floats
    reject_until: Floats

    @classmethod
    def closed(cls, accept_from: Floats, reject_until: Floats | None = None) -> "Boundaries":
        """The boundaries without the rows that no test can reach."""
        if reject_until is None:
            return cls(accept_from, np.zeros_like(accept_from))
        reject_until = np.maximum.accumulate(reject_until)
        always = np.append(reject_until[1:] >= accept_from[:-1], True)
        rows = int(always.argmax()) + 1
        return cls(accept_from[:rows], reject_until[:rows])

    @property
    def reject_at(self) -> int:
        """The number of failures that always rejects."""
        return len(self.accept_from)

    @property
    def longest(self) -> float:
        """The length by which every test has ended."""
        return float(self.accept_from[-1])

    def sections(self) -> Iterator[tuple[float, int, int]]:
        """Each place where a boundary changes, the rejection number up to it, and the fewest
        failures with which a test goes on after it.
        """
        ends = np.union1d(self.accept_from, self.reject_until)
        ends = ends[(ends > 0) & np.isfinite(ends)]
        tops = np.searchsorted(self.reject_until, ends, "left")
        lows = np.searchsorted(self.accept_from, ends, "right")
        return zip(ends.tolist(), tops.tolist(), lows.tolist(), strict=True)

    @property
    def widest(self) -> int:
        """The most counts of failures with which a test can be running at one moment."""
        return max(top - low for _, top, low in self.sections())


class Section(NamedTuple):
    """A stretch with no change of boundary. The first `accepted` columns of `after` end there."""

    start: float
    end: float
    low: int
    top: int
    accepted: int
    before: Floats
    after: Floats


def walk(
    boundaries: Boundaries, move: Move, levels: int, walked: Sequence[Section] = ()
) -> Iterator[Section]:
    """The recursion of GOST R 27.403-2009 (Б.7) and (Б.8), for any boundaries.

    `walked` is an earlier walk at the same levels. It serves until the boundaries part.
    """
    alive, start, low = np.ones((levels, 1)), 0.0, 0
    earlier = iter(walked)
    for end, top, next_low in boundaries.sections():
        stretch = start, end, low, top, next_low - low
        section = next(earlier, None)
        if section is None or section[:5] != stretch:
            earlier = iter(())
            section = Section(*stretch, alive, move(alive, low, top, start, end))
        yield section
        alive, start, low = section.after[:, next_low - low : -1], end, next_low


class Stops(NamedTuple):
    """For each level: the chances of the two decisions, and the mean failures at the decision."""

    acceptance: Floats
    rejection: Floats
    failures: Floats


def stops(boundaries: Boundaries, move: Move, levels: int, walked: Sequence[Section] = ()) -> Stops:
    """How the tests of a walk end."""
    accepted, rejected = np.zeros((2, levels, boundaries.reject_at + 1))
    tops, crossed = [], []
    for _, _, low, top, count, _, after in walk(boundaries, move, levels, walked):
        if count:
            accepted[:, low : low + count] = after[:, :count]
        tops.append(top)
        crossed.append(after[:, -1].copy())
    np.add.at(rejected.T, tops, crossed)
    # Tests that have outlived every accept boundary run on until they are rejected.
    rejected[:, -1] += after[:, count:-1].sum(axis=1)
    failures = (accepted + rejected) @ np.arange(boundaries.reject_at + 1.0)
    return Stops(accepted.sum(axis=1).clip(0, 1), rejected.sum(axis=1).clip(0, 1), failures)
