"""Wald's two lines (GOST R 27.403-2009, Б.2.2; lectures, 4.15-4.27)."""

import math
from dataclasses import dataclass

import numpy as np

from xlreliab.core.compliance.boundaries import Boundaries
from xlreliab.core.compliance.laws import Memoryless, whole_above
from xlreliab.core.compliance.requirement import Requirement


@dataclass(frozen=True)
class Lines:
    """Reject on or above r = slope·n + r0; accept on or below r = slope·(n − n0)."""

    slope: float
    r0: float
    n0: float
    whole: bool

    @classmethod
    def wald(cls, law: Memoryless, need: Requirement, risk_factor: float = 1.0) -> "Lines":
        """(Б.6), with both risks multiplied by Б.2.3's K."""
        rise, fall = law.log_ratio(need.accept, need.reject)
        to_accept, to_reject = need.log_thresholds(risk_factor)
        return cls(fall / rise, to_reject / rise, to_accept / fall, law.whole)

    @property
    def gap(self) -> float:
        """The failures between the lines."""
        return self.r0 + self.slope * self.n0

    def failures_to_end(self, running: float) -> int:
        """Failures after which, at any level, only about the share `running` of tests go on."""
        # A random walk of this variance a failure leaves a strip at the rate π²σ²/2w².
        variance = max(1 - self.slope, 1e-12) if self.whole else 1.0
        rate = math.pi**2 * variance / (2 * (self.gap + 0.5) ** 2)
        return math.ceil(self.gap - math.log(running) / rate) + 1

    def boundaries(self, reject_at: int, longest: float = math.inf) -> Boundaries:
        """The lines, truncated at this rejection number and this length."""
        failures = np.arange(float(reject_at))
        accept_from = self.n0 + failures / self.slope
        reject_until = (failures - self.r0) / self.slope
        if self.whole:
            accept_from = np.maximum(whole_above(accept_from), failures + 1)
            reject_until = -whole_above(-reject_until)
        return Boundaries.closed(accept_from.clip(0, longest), reject_until.clip(0))
