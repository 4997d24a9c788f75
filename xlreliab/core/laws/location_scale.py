"""Laws under which z = (x − location)/spread follows one standard law, with x = t or ln t.

Such a law gives its standard law, and gets P(t), its likelihood and its paper from it.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.laws.base import Law, LifeModel
from xlreliab.core.laws.frame import Frame, Placement, linear_placement, out_of_scale
from xlreliab.core.laws.paper import LineFreedom, Paper, PaperLine
from xlreliab.core.laws.terms import Data


class LocationScale(LifeModel):
    """The parameters are `mu` and `sigma`, unless `known_line` and `parameter_scores` say else."""

    logarithmic: ClassVar[bool]
    level = "mu"
    spread: ClassVar[str | None] = "sigma"
    fixable: ClassVar[tuple[str, ...]] = ("sigma",)

    @staticmethod
    @abstractmethod
    def standard_log_p(z: Floats) -> Floats:
        """ln Pr(Z > z)."""

    @staticmethod
    @abstractmethod
    def standard_log_hazard(z: Floats) -> Floats:
        """The logarithm of the standard law's hazard."""

    @staticmethod
    @abstractmethod
    def standard_z(p: Numbers) -> Floats:
        """The z with Pr(Z > z) = p."""

    @classmethod
    @abstractmethod
    def mean_offset(cls, spread: Numbers) -> Numbers:
        """The x of the mean life, less the location."""

    @classmethod
    def standard_log_density(cls, z: Floats) -> Floats:
        """The logarithm of the standard law's density."""
        return cls.standard_log_hazard(z) + cls.standard_log_p(z)

    @classmethod
    def standard_quantile(cls, q: Floats) -> Floats:
        """The z with Pr(Z ≤ z) = q."""
        return cls.standard_z(1 - q)

    @classmethod
    def known_line(cls, values: Mapping[str, float]) -> tuple[float | None, float | None]:
        """The location and the spread, as far as these parameters settle them."""
        return values.get("mu"), values.get("sigma")

    @classmethod
    def parameter_scores(cls, location: float, log_spread: float) -> dict[str, float]:
        """A parameter that may be negative itself, and the logarithms of the others."""
        return {"mu": location, "sigma": log_spread}

    def location_and_spread(self) -> tuple[float, float]:
        """Of x."""
        location, spread = self.known_line(self.parameters)
        assert location is not None
        assert spread is not None
        return location, spread

    def _z(self, time: Floats) -> Floats:
        location, spread = self.location_and_spread()
        return ((np.log(np.maximum(time, 0)) if self.logarithmic else time) - location) / spread

    def _log_p(self, time: Floats) -> Floats:
        return self.standard_log_p(self._z(time))

    def _log_hazard(self, time: Floats) -> Floats:
        logs = self.standard_log_hazard(self._z(time)) - math.log(self.location_and_spread()[1])
        if self.logarithmic:
            return np.where((time > 0) & (time < np.inf), logs - np.log(time), -np.inf)
        return logs

    def _time(self, p: Floats) -> Floats:
        location, spread = self.location_and_spread()
        x = location + spread * self.standard_z(p)
        return np.exp(x) if self.logarithmic else x

    def paper_line(self) -> PaperLine:
        return PaperLine(
            Paper(self.standard_quantile, self.logarithmic), *self.location_and_spread()
        )

    @classmethod
    def placement(cls, law: Law, data: Data, shift: float | None) -> Placement:
        location, spread = cls.known_line(law.fixed)
        if not cls.logarithmic:
            return linear_placement(LocationScaleFrame, law, data, location, spread)
        centre = data.middle(0.0) if location is None else float(np.exp(location))
        if not 0 < centre < math.inf:
            raise out_of_scale()
        u = None if spread is None else -math.log(spread)
        return Placement(LocationScaleFrame(cls, centre), u, None if location is None else 0.0)

    @classmethod
    def line_freedom(cls, law: Law) -> LineFreedom:
        return LineFreedom(*cls.known_line(law.fixed))

    @classmethod
    def blank_paper(cls, law: Law, place: float, first_failure: float) -> Paper:
        return Paper(cls.standard_quantile, cls.logarithmic)

    @classmethod
    def of_line(cls, law: Law, line: PaperLine) -> LifeModel:
        scores = cls.parameter_scores(line.location, math.log(line.spread))
        frame = LocationScaleFrame(cls, 1.0)
        values = {name: frame.parameter_of(name, score) for name, score in scores.items()}
        return law.model(**values, shift=line.paper.shift)


@dataclass(frozen=True)
class LocationScaleFrame(Frame):
    """z = v + x·e^u follows the standard law."""

    kind: type[LocationScale]

    def log_density(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        return np.asarray(u + self.kind.standard_log_density(v + np.exp(u) * x))

    def log_p(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        return np.asarray(self.kind.standard_log_p(v + np.exp(u) * x))

    def z_at(self, p: float) -> float:
        """The standard score at which P is `p`."""
        return float(self.kind.standard_z(p))

    def score_at(self, x: float) -> float:
        """The score of the time at x."""
        return float(
            math.log(self.centre) + x if self.unit is None else self.centre + self.unit * x
        )

    def place(self, model: LifeModel) -> tuple[float, float]:
        assert isinstance(model, LocationScale)
        location, spread = model.location_and_spread()
        return math.log(self.unit or 1) - math.log(spread), (self.score_at(0) - location) / spread

    def parameter_scores(self, u: float, v: float) -> dict[str, float]:
        location = self.score_at(-v * np.exp(-u))
        return self.kind.parameter_scores(location, math.log(self.unit or 1) - u)

    def time_score(self, u: float, v: float, p: float) -> float:
        return self.score_at((self.z_at(p) - v) * np.exp(-u))

    def mean_score(self, u: float, v: float) -> float:
        spread = np.exp(-u)
        return self.score_at(float(self.kind.mean_offset(spread) - v * spread))

    def v_at(self, u: Floats, of: str, at: Numbers, score: Numbers) -> Floats:
        steepness = np.exp(u)
        if of == "p":
            return np.asarray(-score - steepness * self.x(at))
        z: Numbers = 0.0
        if of == "time":
            z = self.kind.standard_z(at)
        elif of == "mean":
            z = steepness * self.kind.mean_offset(1 / steepness)
        else:
            score = -self.slopes(of)[1] * (score - self.kind.parameter_scores(0.0, 0.0)[of])
        return np.asarray(z - steepness * (score - self.score_at(0)) / (self.unit or 1))

    def time_of(self, score: float) -> float:
        return score if self.unit else super().time_of(score)

    def p_score(self, u: float, v: float, time: float) -> float:
        return -float(v + np.exp(u) * self.x(time))

    def p_of(self, score: float) -> float:
        return float(np.exp(self.kind.standard_log_p(np.asarray(-score))))
