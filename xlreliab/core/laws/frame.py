"""Every law's likelihood in the same two coordinates, free of the unit of time.

Time becomes x, measured from a centre among the failures. `u` is the logarithm of the law's
steepness in x, and `v` is the standard score of the centre, so life shortens as `v` grows.
In (u, v) the log-likelihood is close to a round paraboloid, however correlated the parameters are.

A score is a quantity on the scale where its estimate is nearest to normal; it rises with it.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.laws.base import Law, LifeModel
from xlreliab.core.laws.terms import Data

U_REACH = 50.0  # a steepness further than this from the estimate counts as 0 or infinite


@dataclass(frozen=True)
class Frame(ABC):
    """x is ln((t − shift)/centre), or (t − centre)/unit if there is a `unit`."""

    kind: type[LifeModel]
    centre: float
    shift: float = 0.0
    unit: float | None = None

    def x(self, time: Numbers) -> Floats:
        """A time in this frame."""
        if self.unit is None:
            return np.asarray(np.log(np.maximum(time - self.shift, 0) / self.centre))
        return np.asarray((time - self.centre) / self.unit)

    @property
    def origin(self) -> float:
        """The x at which P is 1."""
        return -math.inf

    @abstractmethod
    def log_density(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        """Of x, not of time."""

    @abstractmethod
    def log_p(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        """ln P at x."""

    @abstractmethod
    def place(self, model: LifeModel) -> tuple[float, float]:
        """The model's (u, v)."""

    @abstractmethod
    def parameter_scores(self, u: float, v: float) -> dict[str, float]:
        """A parameter that may be negative itself, and the logarithms of the others."""

    @abstractmethod
    def time_score(self, u: float, v: float, p: float) -> float:
        """Of the time at which P falls to `p`."""

    @abstractmethod
    def mean_score(self, u: float, v: float) -> float:
        """Of the mean life."""

    @abstractmethod
    def v_at(self, u: Floats, of: str, at: Numbers, score: Numbers) -> Floats:
        """The v that gives this score to p, time, the mean or the level. Arguments broadcast."""

    def u_at_spread(self, score: Floats) -> Floats:
        """The u that gives this score to the spread."""
        name = str(self.kind.spread)
        return self.slopes(name)[0] * (score - self.parameter_scores(0.0, 0.0)[name])

    def time_of(self, score: float) -> float:
        """The time with this score."""
        return self.shift + float(np.exp(score))

    def p_score(self, u: float, v: float, time: float) -> float:
        """Of P at a time."""
        return -float(np.log(-self.log_p(u, v, self.x(time))))

    def p_of(self, score: float) -> float:
        """The P with this score."""
        return float(np.exp(-np.exp(-score)))

    def is_signed(self, name: str) -> bool:
        """Whether it is a parameter that may be negative."""
        return name in self.kind.ranges and self.kind.ranges[name][0] < 0

    def parameter_of(self, name: str, score: float) -> float:
        """The parameter's value with this score."""
        return float(score if self.is_signed(name) else np.exp(score))

    def parameters(self, u: float, v: float) -> dict[str, float]:
        """The parameters at (u, v), apart from a shift."""
        scores = self.parameter_scores(u, v)
        return {name: self.parameter_of(name, score) for name, score in scores.items()}

    def slopes(self, of: str) -> tuple[int, int]:
        """Whether a quantity rises (+1) or falls (−1) with u alone, or else with v."""
        if of == self.kind.spread:
            return (1 if of == "shape" else -1), 0
        return 0, 1 if of == "rate" else -1

    def start(self, u: float, z: float, last: float) -> tuple[float, float]:
        """A search's first (u, v), from a broad u, the centre's normal score and the last x."""
        return u, z

    def u_limits(self, model: LifeModel, time_per_failure: float) -> tuple[float, float]:
        """How far from a fitted model the steepness can be followed."""
        u = self.place(model)[0]
        return u - U_REACH, u + U_REACH


def out_of_scale() -> InputError:
    """For input so extreme that the likelihood has no digits left to work with."""
    return InputError(
        "the times, or the law's fixed parameters, are too far apart to compute with; check them",
        "наработки или заданные параметры закона несоизмеримы, расчёт невозможен; проверьте их",
    )


class Placement(NamedTuple):
    """A frame, and the coordinates that fixed parameters pin; None is free."""

    frame: Frame
    u: float | None
    v: float | None


def linear_placement(
    frame: type[Frame], law: Law, data: Data, location: float | None, spread: float | None
) -> Placement:
    """For a law whose x is linear in time, with what is known of its location and spread."""
    centre = data.middle(None) if location is None else location
    width = max(abs(data.longest_time - centre), abs(centre - min(data.first_failure, centre)))
    placed = frame(law.kind, centre, unit=spread or width or 1.0)
    return Placement(placed, None if spread is None else 0.0, None if location is None else 0.0)
