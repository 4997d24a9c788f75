"""The sequential plan for normal lives of known sigma (lectures, 4.32-4.35)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.laws import Outcome
from xlreliab.core.compliance.plan import Performance
from xlreliab.core.compliance.requirement import Requirement
from xlreliab.core.numerics.quadrature import gauss_legendre


def normal_sample_size(need: Requirement, sigma: float) -> int:
    """The lives that a single plan needs."""
    quantiles = -float(special.ndtri(need.alpha) + special.ndtri(need.beta))
    return max(math.ceil((quantiles * sigma / (need.accept - need.reject)) ** 2), 1)


@dataclass(frozen=True)
class NormalPlan:
    """After m lives, accept if they sum to h_accept + slope·m or more, and reject if they sum to
    h_reject + slope·m or less.
    """

    accept_level: float
    reject_level: float
    sigma: float
    h_accept: float
    h_reject: float

    @classmethod
    def wald(cls, need: Requirement, sigma: float) -> "NormalPlan":
        """Wald's lines, (4.35)."""
        to_accept, to_reject = need.log_thresholds()
        scale = sigma * sigma / (need.accept - need.reject)
        plan = cls(need.accept, need.reject, sigma, scale * to_accept, -scale * to_reject)
        if plan.gap > limits.MAX_GAP:
            raise limits.too_large(limits.MAX_GAP, "sigmas between its lines", "σ между границами")
        return plan

    @property
    def slope(self) -> float:
        """The mean of the two levels."""
        return (self.accept_level + self.reject_level) / 2

    @property
    def gap(self) -> float:
        """The sigmas between the lines."""
        return (self.h_accept - self.h_reject) / self.sigma

    def lives_to_end(self, running: float) -> int:
        """Lives after which, at any level, only about the share `running` of tests go on."""
        return math.ceil(-math.log(running) * 2 * ((self.gap + 1.2) / math.pi) ** 2) + 1

    def outcome(self, levels: Floats) -> Outcome:
        """The integral equations of the walk's exit, solved on Gauss-Legendre nodes."""
        top, bottom = self.h_accept / self.sigma, self.h_reject / self.sigma
        nodes, weights = gauss_legendre(20 + math.ceil(2.2 * self.gap))
        nodes = bottom + nodes * self.gap
        weights = weights * self.gap / math.sqrt(2 * math.pi)
        results = np.empty((3, len(levels)))
        for column, level in enumerate(levels.tolist()):
            means = np.append(nodes, 0.0) + min(max((level - self.slope) / self.sigma, -1e9), 1e9)
            stay = weights * np.exp(-0.5 * (nodes - means[:, None]) ** 2)
            at_once = np.column_stack(
                [special.ndtr(means - top), special.ndtr(bottom - means), np.ones_like(means)]
            )
            later = np.linalg.solve(np.eye(len(nodes)) - stay[:-1], at_once[:-1])
            results[:, column] = at_once[-1] + stay[-1] @ later
        return Outcome(results[0].clip(0, 1), results[1].clip(0, 1), results[2])

    @cached_property
    def performance(self) -> Performance:
        """The true risks and the expected numbers of lives."""
        return Performance.of(self.outcome(np.array([self.accept_level, self.reject_level])))
