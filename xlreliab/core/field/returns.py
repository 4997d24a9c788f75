"""Warranty returns by lot and period, as lives; and the patterns that cast doubt on them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from xlreliab.core.arrays import Bools, Floats, Ints

_RARE = 1e-4  # a shortfall of returns that chance gives less often than this is told
_FEWEST_PAIRS = 5  # in a smaller triangle rows often rise by chance
_CLEAR_EVIDENCE = 3.0  # in log-likelihood


@dataclass(frozen=True)
class Returns:
    """`by_age[i, k]` units of lot i came back at age k + 1. The lot is now of age `ages[i]`.

    No lot was watched past the age of the last column.
    """

    shipped: Floats
    by_age: Floats
    ages: Ints

    @cached_property
    def survivors(self) -> Floats:
        """Of each lot."""
        return np.asarray(self.shipped - self.by_age.sum(axis=1))

    @cached_property
    def watched_to(self) -> Ints:
        """The age to which each lot's returns are known."""
        return np.minimum(self.ages, self.by_age.shape[1])

    @property
    def is_cut_short(self) -> bool:
        """Whether some lot is older than the last column."""
        return bool((self.watched_to < self.ages).any())

    @cached_property
    def _watched(self) -> Bools:
        return np.asarray(np.arange(self.by_age.shape[1]) < self.ages[:, None])

    @cached_property
    def _at_risk(self) -> Floats:
        before = np.cumsum(self.by_age, axis=1) - self.by_age
        return np.asarray((self.shipped[:, None] - before) * self._watched)

    def within(self, last_age: int) -> "Returns":
        """As if no lot had been watched past this age."""
        return Returns(self.shipped, self.by_age[:, :last_age], self.ages)

    def survivors_by_age(self) -> tuple[Ints, Floats]:
        """The lots' different ages, rising, and the survivors at each."""
        ages, places = np.unique(self.watched_to, return_inverse=True)
        return ages, np.bincount(places, self.survivors).astype(float)

    def look_cumulative(self) -> bool:
        """No lot's returns ever fall, and they are not clearly likelier as counts by period.

        Wear also makes them rise, but then their steps scatter more than counts do.
        """
        steps = np.diff(self.by_age, axis=1, prepend=0) * self._watched
        pairs = (self.by_age[:, :-1] > 0) & self._watched[:, 1:]
        if (steps < 0).any() or pairs.sum() < _FEWEST_PAIRS:
            return False
        return self._log_likelihood(steps) > self._log_likelihood(self.by_age) - _CLEAR_EVIDENCE

    def _log_likelihood(self, counts: Floats) -> float:
        """Poisson's, with a free rate for each age."""
        exposed = self.shipped[:, None] * self._watched
        means = exposed * counts.sum(axis=0) / np.maximum(exposed.sum(axis=0), 1)
        return float((special.xlogy(counts, means) - means - special.gammaln(counts + 1)).sum())

    def age_at_which_they_stop(self) -> int | None:
        """The last age with returns, if at the rate of the ages just before more were due."""
        counts, exposed = self.by_age.sum(axis=0), self._at_risk.sum(axis=0)
        if not counts.any():
            return None
        last = int(counts.nonzero()[0][-1]) + 1
        recent = slice(last // 2, last)
        due = counts[recent].sum() / exposed[recent].sum() * exposed[last:].sum()
        return last if _too_few(0, due) else None

    def thin_last_periods(self) -> int:
        """How many of the latest periods have far fewer returns than the earlier ones foretell."""
        ago = self.ages[:, None] - np.arange(self.by_age.shape[1])
        periods = max(int(ago[self.by_age > 0].min(initial=ago.max(initial=0) + 1)) - 1, 1)
        late = (ago <= periods) & self._watched
        exposed = (self._at_risk * ~late).sum(axis=0)
        rates = (self.by_age * ~late).sum(axis=0) / np.maximum(exposed, 1)
        due = float((self._at_risk * late).sum(axis=0) @ rates)
        return periods if _too_few(float(self.by_age[late].sum()), due) else 0


def _too_few(count: float, due: float) -> bool:
    return count < due / 2 and bool(special.pdtr(count, due) < _RARE)
