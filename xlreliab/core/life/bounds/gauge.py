"""A method of bounds, seen as a test of each value that a target might have."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.numerics.secant import Curves, rising_roots


@dataclass(frozen=True)
class Gauge:
    """For several targets of one kind: their estimated scores, with rough standard errors.

    `deviate` takes trial scores and the targets' numbers. It rises with the score, and at the true
    score it follows the standard normal law, as nearly as the method holds.
    """

    middle: Floats
    error: Floats
    deviate: Curves
    tolerance: float
    reach: Numbers = 1e300
    lead: Callable[[float], Numbers] | None = None  # a first guess from a deviate, in errors

    def scores(self, side: int, risk: float) -> Floats:
        """Of the bounds on one side; infinite where there is none."""
        level = -side * float(special.ndtri(risk))
        ahead = (level if self.lead is None else self.lead(level)) * self.error
        start = self.middle + np.clip(np.nan_to_num(ahead), -self.reach, self.reach)
        return rising_roots(
            lambda scores, which: self.deviate(scores, which) - level,
            start,
            self.error,
            self.tolerance,
            self.reach,
        )
