"""A plan that counts failures, whatever its kind."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.compliance.boundaries import Boundaries, Section
from xlreliab.core.compliance.laws import Law, Outcome
from xlreliab.core.compliance.lines import Lines


class Performance(NamedTuple):
    """The true risks, and the expected lengths at the two levels."""

    alpha: float
    beta: float
    length_accept: float
    length_reject: float

    @classmethod
    def of(cls, at_both_levels: Outcome) -> "Performance":
        """From the outcome at the acceptable and then the rejectable level."""
        acceptance, rejection, length = (column.tolist() for column in at_both_levels)
        return cls(rejection[0], acceptance[1], length[0], length[1])


@dataclass(frozen=True)
class Plan:
    """A sequential plan also has its `lines`. Where it is `endless`, the boundaries follow them
    only as far as any test has a chance to get.
    """

    law: Law
    boundaries: Boundaries
    accept_level: float
    reject_level: float
    lines: Lines | None = None
    endless: bool = False
    walked: Sequence[Section] = field(default=(), compare=False)  # by its design, at both levels

    def outcome(self, levels: Floats) -> Outcome:
        """The operating characteristic and the expected length at each level."""
        return self.law.outcome(self.boundaries, levels)

    @cached_property
    def performance(self) -> Performance:
        """The true risks and the expected lengths."""
        levels = np.array([self.accept_level, self.reject_level])
        return Performance.of(self.law.outcome(self.boundaries, levels, self.walked))

    def boundaries_for(self, failures: int) -> Boundaries:
        """Boundaries that hold for a test of up to so many failures."""
        if self.endless and self.lines is not None:
            return self.lines.boundaries(failures + 1)
        return self.boundaries
