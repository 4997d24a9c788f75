"""The quantity that a confidence bound is about."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from xlreliab.core.laws import LifeModel
from xlreliab.core.laws.frame import Frame


class Bound(NamedTuple):
    """Infinite if there is none.

    A likelihood-ratio bound has the `parameters` of the model that reaches it. Fisher's has the
    `score` that it takes as normal, with its standard error. `correction` is what a corrected
    method adds to a normal deviate there: the δ of Lawless's level, or r* − r.
    """

    value: float
    parameters: Mapping[str, float] | None = None
    score: tuple[float, float] | None = None
    correction: float | None = None


# A one-sided bound from its side (−1 lower, +1 upper) and the risk that it misses.
OneSided = Callable[[int, float], Bound]


@dataclass(frozen=True)
class Target:
    """`of` is a parameter's name, mean, p (`at` a time) or time (`at` a p)."""

    of: str
    at: float = 0.0

    def estimate(self, model: LifeModel) -> float:
        """Its value under a model."""
        if self.of in ("p", "time"):
            return float(model.p(self.at) if self.of == "p" else model.time(self.at))
        return model.mean() if self.of == "mean" else model.parameters[self.of]

    def score(self, frame: Frame, u: float, v: float) -> float:
        """Its score at a place in a frame."""
        if self.of == "p":
            return frame.p_score(u, v, self.at)
        if self.of == "time":
            return frame.time_score(u, v, self.at)
        if self.of == "mean":
            return frame.mean_score(u, v)
        return float(frame.parameter_scores(u, v)[self.of])

    def value(self, frame: Frame, score: float) -> float:
        """Its value from its score."""
        if self.of == "p":
            return frame.p_of(score)
        if self.of in ("time", "mean"):
            return frame.time_of(score)
        return frame.parameter_of(self.of, score)


@dataclass(frozen=True)
class Slope:
    """The rise of ln(life) for a unit of the stress in this column, counted from 0."""

    column: int

    def value(self, frame: Frame, score: float) -> float:
        """It is its own score."""
        return score
