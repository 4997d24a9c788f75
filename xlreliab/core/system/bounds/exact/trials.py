"""One type's test: the numbers of failures that the ranking tells apart, and their chances.

The constants here define the ranking, and so every released result: they must never change.
A hazard is −ln p over the mission.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.system.limits import SMALLEST_TEST

ADDED_FAILURES = 1.5  # p ranks as (N − d)/(N + 1.5), and a hazard by time as (d + 1.5)/S
COUNTED_SINGLY = 32
MOST_FAILURES = 2**20  # any more rank as if the type never worked
# Past 32, sixteen classes to each doubling: 34, 36, … 64, 68, … That keeps every listing finite.
_TOPS = np.concatenate(
    [np.arange(COUNTED_SINGLY + 1.0), *(np.arange(17.0, 33.0) * 2**k for k in range(1, 16))]
)
_NEGLIGIBLE_LOG = 40.0


class Trial(NamedTuple):
    """`size` is the number tested or, if `timed`, the total time in mission times."""

    size: float
    failed: float
    timed: bool


class Classes:
    """A test's possible numbers of failures. Each class is ranked as its greatest, its top."""

    def __init__(self, size: float, timed: bool) -> None:
        untested = size <= SMALLEST_TEST  # it has one outcome, which ranks as a failure
        self.size, self.timed = size, timed and not untested
        last = np.inf if self.timed else float(np.floor(size))
        self.tops = np.append(_TOPS[last > _TOPS], last)
        counts, added = self.tops[:-1], self.tops + ADDED_FAILURES
        if self.timed:
            self.hazards = added / size
            self._log_ways = counts * np.log(size) - special.gammaln(counts + 1)
        else:
            self.hazards = np.append(np.log1p(added[:-1] / (size - counts)), np.inf)
            self._log_ways = -special.betaln(counts + 1, size - counts + 1) - np.log1p(size)
            # The library's logarithm of the beta function loses digits for a large test.
            first = counts[:COUNTED_SINGLY][: len(counts) - 1]
            self._log_ways[: len(first) + 1] = np.cumsum([0, *np.log((size - first) / (first + 1))])

    def of(self, failed: Floats) -> Ints:
        """The class of each number of failures."""
        return np.searchsorted(self.tops, failed)

    def chances(self, hazards: Floats, classes: int) -> tuple[Floats, Floats]:
        """The chance of each of the first classes, and its slope: a row for each hazard."""
        x, counts = hazards[:, None], self.tops[:-1][:classes]
        q = x if self.timed else -np.expm1(-x)
        left = self.size if self.timed else self.size - counts
        at_top = np.exp(self._log_ways[: len(counts)] + counts * np.log(q) - left * x)
        at_most, slopes = np.zeros((2, len(x), classes + 1))
        at_most[:, 1 : len(counts) + 1] = at_top.cumsum(axis=1)
        if len(counts) > COUNTED_SINGLY + 1:
            grouped = slice(COUNTED_SINGLY + 2, len(counts) + 1)
            at_most[:, grouped] = self._at_most(counts[COUNTED_SINGLY + 1 :], q)
        at_most[:, len(counts) + 1 :] = 1.0
        slopes[:, 1 : len(counts) + 1] = -left * at_top
        return at_most[:, 1:] - at_most[:, :-1], slopes[:, 1:] - slopes[:, :-1]

    def _at_most(self, counts: Floats, q: Floats) -> Floats:
        """The library is asked only where Bernstein's inequality leaves the answer in doubt."""
        mean = self.size * q
        gap = np.abs(counts - mean)
        chances = (counts > mean).astype(float)
        row, column = np.nonzero(gap**2 < 2 * _NEGLIGIBLE_LOG * (mean + gap / 3))
        d = counts[column]
        if self.timed:
            chances[row, column] = special.gammaincc(d + 1, mean[row, 0])
        else:
            chances[row, column] = special.betaincc(d + 1, self.size - d, q[row, 0])
        return chances
