"""What is bounded: P over the mission, the time at which P falls to γ, or the mean life.

Each gives the search a risk that rises with every hazard, and says at what time to rank by P.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.system.bounds.exact.curve import Curve
from xlreliab.core.system.bounds.exact.scaling import scale_to_zero
from xlreliab.core.system.structure.blocks import Node, Unit

_LARGEST_RISK = 1e30
_CLOSELY, _ROUGHLY = 1e-12, 0.05
_FIRST_NODE, _LAST_NODE = -3.2, 3.7


class Target(Hashable, Protocol):
    def ranking_time(self, curve: Curve, hazards: Floats) -> float:
        """In mission times, for the outcome that was seen."""

    def risk(self, curve: Curve, hazards: Floats) -> tuple[Floats, Floats]:
        """Its values, and its slopes by each hazard."""


@dataclass(frozen=True)
class Reliability:
    """P over the mission."""

    def ranking_time(self, curve: Curve, hazards: Floats) -> float:
        """The mission itself."""
        return 1.0

    def risk(self, curve: Curve, hazards: Floats) -> tuple[Floats, Floats]:
        """ln(Q/P)."""
        system, slopes = curve.slopes(hazards)
        return system.log_odds.clip(-_LARGEST_RISK, _LARGEST_RISK), slopes


@dataclass(frozen=True)
class GammaLife:
    """The time at which P falls to `gamma`.

    An outcome has at least the life t of another just when its P at t is at least γ.
    """

    gamma: float

    def ranking_time(self, curve: Curve, hazards: Floats) -> float:
        """The life itself."""
        return float(self.times(curve, hazards, _CLOSELY)[0][0])

    def risk(self, curve: Curve, hazards: Floats) -> tuple[Floats, Floats]:
        """−ln of the life."""
        times, slopes = self.times(curve, hazards, _CLOSELY)
        return -np.log(times), slopes / (slopes * hazards).sum(axis=0)

    def times(self, curve: Curve, hazards: Floats, tolerance: float) -> tuple[Floats, Floats]:
        """The life at each point, and slopes in proportion to those of P at that time."""
        wanted = math.log(-math.log(self.gamma))

        def miss(scaled: Floats) -> tuple[Floats, Floats]:
            system, slopes = curve.slopes(scaled)
            return np.log(-system.log_p) - wanted, np.nan_to_num(slopes * system.q / -system.log_p)

        start = hazards / np.exp(np.log(hazards).mean(axis=0))
        scaled, _, slopes = scale_to_zero(miss, start, tolerance)
        return scaled[0] / hazards[0], slopes


_CHARACTERISTIC = GammaLife(math.exp(-1))


@dataclass(frozen=True)
class MeanLife:
    """The mean time to failure."""

    def ranking_time(self, curve: Curve, hazards: Floats) -> float:
        """The time at which P falls to 1/e, which is near the mean and far quicker to find."""
        return _CHARACTERISTIC.ranking_time(curve, hazards)

    def risk(self, curve: Curve, hazards: Floats) -> tuple[Floats, Floats]:
        """−ln of the mean, by the trapezoid rule on times that crowd towards 0.

        Such a system's failure rate rises on average: if P(t) = 1/e, then P(40·t) ≤ exp(−40).
        """
        spacing = min(0.25, 0.45 / math.sqrt(_most_failures(curve.node)))
        u = np.arange(_FIRST_NODE, _LAST_NODE + spacing, spacing)
        times = np.outer(_CHARACTERISTIC.times(curve, hazards, _ROUGHLY)[0], np.exp(u - np.exp(-u)))
        system, slopes = curve.slopes((hazards[..., None] * times).reshape(len(hazards), -1))
        areas = system.p.reshape(times.shape) * times * (spacing * (1 + np.exp(-u)))
        losses = (slopes * system.q).reshape(-1, *times.shape) * (areas * times)
        mean = areas.sum(axis=1)
        return -np.log(mean), losses.sum(axis=2) / mean


def _most_failures(node: Node) -> int:
    """At least the size of the largest cut. The larger it is, the more steeply P can fall."""
    if isinstance(node, Unit):
        return 1
    if node.kind == "series":
        return max(_most_failures(part) for part, _ in node.parts)
    return sum(copies * _most_failures(part) for part, copies in node.parts)
