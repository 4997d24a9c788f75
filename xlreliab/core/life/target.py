"""The quantity that a confidence bound is about."""

from collections.abc import Callable
from dataclasses import dataclass

from xlreliab.core.life.frames import Frame, WeibullFrame, parameter_of
from xlreliab.core.life.laws import LifeModel

# A one-sided bound from its side (−1 lower, +1 upper) and the risk that it misses.
OneSided = Callable[[int, float], float]


@dataclass(frozen=True)
class Target:
    """`of` is a parameter's name, mean, p (`at` a time) or time (`at` a p)."""

    of: str
    at: float = 0.0

    def estimate(self, model: LifeModel) -> float:
        if self.of in ("p", "time"):
            return float(model.p(self.at) if self.of == "p" else model.time(self.at))
        return model.mean() if self.of == "mean" else model.parameters[self.of]

    def score(self, frame: Frame, u: float, v: float) -> float:
        if self.of == "p":
            return frame.p_score(u, v, self.at)
        if self.of == "time":
            return frame.time_score(u, v, self.at)
        if self.of == "mean":
            return frame.mean_score(u, v)
        return float(frame.parameter_scores(u, v)[self.of])

    def value(self, frame: Frame, score: float) -> float:
        if self.of == "p":
            return frame.p_of(score)
        return frame.time_of(score) if self.of in ("time", "mean") else parameter_of(self.of, score)

    def slopes(self, frame: Frame) -> tuple[int, int]:
        """Whether it rises (+1) or falls (−1) with u alone, or else with v."""
        if self.of == "shape":
            return 1, 0
        if self.of == "sigma" and not isinstance(frame, WeibullFrame):
            return -1, 0
        return 0, 1 if self.of == "rate" else -1
