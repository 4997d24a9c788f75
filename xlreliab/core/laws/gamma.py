"""The gamma law."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.laws.aliases import (
    ALPHA,
    BETA,
    THETA,
    ambiguous,
    joined,
    reciprocal,
    same,
)
from xlreliab.core.laws.base import LARGEST, RANGES, Law, LifeModel
from xlreliab.core.laws.frame import Frame, Placement
from xlreliab.core.laws.moments import Moments
from xlreliab.core.laws.paper import LineFreedom, Paper, PaperLine
from xlreliab.core.laws.terms import (
    MAX_ROWS,
    MAX_SLOW_BOUND_ROWS,
    Cost,
    Data,
    Exact,
)
from xlreliab.core.numerics import tails
from xlreliab.core.text import Text

LARGEST_SHAPE = 1e6  # the incomplete gamma function loses digits beyond it
_PAPER_SPAN = (-4.0, math.log(LARGEST_SHAPE))  # of ln(shape)
_LARGEST_FIRST_X = 14.0  # keeps a search's first shape near the largest at most
_EVALUATION = 400  # the incomplete gamma function is slow


@dataclass(frozen=True)
class Gamma(LifeModel):
    """The sum of `shape` exponential lives, where `shape` need not be whole (3.79)."""

    law = "gamma"
    spellings = ("гамма", "гамма-распределение")
    p_formula, mean_formula = "Γ(shape, rate·t)/Γ(shape)", "shape/rate"
    aliases = joined(
        same("shape", *ALPHA, "k", "m"),
        reciprocal("rate", *THETA, "scale", "масштаб"),
        ambiguous(*BETA),
    )
    level, spread = "rate", "shape"
    with_known_spread = Text("gamma(shape=2)", "гамма(форма=2)")
    fixable = ("shape",)
    ranges: ClassVar = {"shape": (RANGES["shape"][0], LARGEST_SHAPE)}

    shape: float
    rate: float

    def _log_p(self, time: Floats) -> Floats:
        return tails.log_gamma_p(self.shape, self.rate * np.maximum(time, 0))

    @np.errstate(all="ignore")
    def log_density(self, time: Numbers) -> Floats:
        time = np.asarray(time, float)
        x = self.rate * time
        at_zero = special.xlogy(self.shape - 1, x) - special.gammaln(self.shape)
        logs = np.where(x == 0, at_zero, tails.log_gamma_kernel(self.shape, x) - np.log(x))
        return np.where((x < 0) | (x == np.inf), -np.inf, logs + math.log(self.rate))

    def _log_hazard(self, time: Floats) -> Floats:
        log_p = self._log_p(time)
        logs = np.array(self.log_density(time) - log_p)
        x = np.minimum(self.rate * time, LARGEST)
        far = (log_p < tails.LOG_UNDERFLOW) & (x > self.shape + 1)
        logs[far] = np.log(self.rate * (tails.gamma_fraction(self.shape, x[far]) / x[far]))
        return logs

    def _time(self, p: Floats) -> Floats:
        return np.asarray(special.gammainccinv(self.shape, p) / self.rate, float)

    def _moments(self) -> tuple[float, float]:
        return self.shape / self.rate, math.sqrt(self.shape) / self.rate

    def paper_line(self) -> PaperLine:
        return PaperLine(_paper(self.shape), 0.0, 1 / self.rate)

    @classmethod
    def placement(cls, law: Law, data: Data, shift: float | None) -> Placement:
        u = _Frame.u_at(law.fixed["shape"]) if "shape" in law.fixed else None
        if "rate" in law.fixed:
            return Placement(_Frame(cls, 1 / law.fixed["rate"], rate_known=True), u, 0.0)
        return Placement(_Frame(cls, data.middle(0.0)), u, None)

    @classmethod
    def line_freedom(cls, law: Law) -> LineFreedom:
        return LineFreedom(0.0, None, None if "shape" in law.fixed else _PAPER_SPAN)

    @classmethod
    def blank_paper(cls, law: Law, place: float, first_failure: float) -> Paper:
        return _paper(law.fixed.get("shape", math.exp(place)))

    @classmethod
    def of_line(cls, law: Law, line: PaperLine) -> LifeModel:
        return law.model(shape=line.paper.shape, rate=1 / line.spread)

    @classmethod
    def match_moments(cls, law: Law, moments: Moments) -> LifeModel:
        shape = law.fixed.get("shape") or (moments.mean / moments.sd) ** 2
        return law.model(shape=shape, rate=shape / moments.mean)

    @classmethod
    def exact_method(cls, law: Law, data: Data, of: str) -> Exact | None:
        return Exact.GAMMA_CHI_SQUARE if "shape" in law.fixed and not data.censored else None

    @classmethod
    def cost(cls, law: Law) -> Cost:
        return Cost(MAX_ROWS, bound_rows=MAX_SLOW_BOUND_ROWS, evaluation=_EVALUATION)


def _paper(shape: float) -> Paper:
    return Paper(lambda q: np.asarray(special.gammaincinv(shape, q), float), shape=shape)


def _log_quantile(shape: Floats, hazard: Numbers) -> Floats:
    """ln(t/mean) where −ln P has come to `hazard`."""
    q = -np.expm1(-hazard)
    early, late = special.gammaincinv(shape, q), special.gammainccinv(shape, np.exp(-hazard))
    logs = np.log(np.where(q < 0.5, early, late))
    tiny = (np.log(q) + special.gammaln(shape + 1)) / shape
    return np.asarray(np.where(logs < tails.LOG_UNDERFLOW, tiny, logs) - np.log(shape))


@dataclass(frozen=True)
class _Frame(Frame):
    """e^−u is close to the deviation of ln t. With `rate_known`, the centre is 1/rate."""

    rate_known: bool = False

    @staticmethod
    def shape(u: Numbers) -> Floats:
        """The shape at u."""
        steepness = np.exp(u)
        return np.asarray(steepness * (steepness + np.hypot(steepness, 2)) / 2)

    @staticmethod
    def u_at(shape: float) -> float:
        """The u of a shape."""
        return math.log(shape) - math.log1p(shape) / 2

    def _offset(self, u: Numbers, v: Numbers) -> Floats:
        """ln(centre/mean)."""
        return np.asarray(-np.log(self.shape(u)) if self.rate_known else v * np.exp(-u))

    def log_density(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        shape, logs = self.shape(u), self._offset(u, v) + x
        return shape * (logs - np.expm1(logs)) + tails.log_gamma_top(shape)

    def log_p(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        shape = self.shape(u)
        logs = np.log(shape) + self._offset(u, v) + x
        log_p = tails.log_gamma_p(shape, np.exp(logs))
        if (logs < tails.LOG_UNDERFLOW).any():  # a small shape keeps Q far from 0 even there
            tiny = np.log1p(-np.exp(shape * logs - special.gammaln(shape + 1)))
            log_p = np.where(logs < tails.LOG_UNDERFLOW, tiny, log_p)
        return log_p

    def place(self, model: LifeModel) -> tuple[float, float]:
        u = self.u_at(model.parameters["shape"])
        return u, 0.0 if self.rate_known else math.log(self.centre / model.mean()) * math.exp(u)

    def parameter_scores(self, u: float, v: float) -> dict[str, float]:
        log_shape = float(np.log(self.shape(u)))
        return {"shape": log_shape, "rate": log_shape - self.mean_score(u, v)}

    def time_score(self, u: float, v: float, p: float) -> float:
        shape = self.shape(u)
        logs = np.log(special.gammainccinv(shape, p))
        if logs < tails.LOG_UNDERFLOW:
            logs = (math.log1p(-p) + special.gammaln(shape + 1)) / shape
        return float(logs) - self.parameter_scores(u, v)["rate"]

    def mean_score(self, u: float, v: float) -> float:
        return math.log(self.centre) - float(self._offset(u, v))

    def v_at(self, u: Floats, of: str, at: Numbers, score: Numbers) -> Floats:
        shape = self.shape(u)
        log_mean: Numbers
        if of == "p":
            log_mean = np.log(at) - _log_quantile(shape, np.exp(-score))
        elif of == "time":
            log_mean = score - _log_quantile(shape, -np.log(at))
        else:
            log_mean = score if of == "mean" else np.log(shape) - score
        return np.asarray((math.log(self.centre) - log_mean) * np.exp(u))

    def u_at_spread(self, score: Floats) -> Floats:
        return np.asarray(score - np.logaddexp(0, score) / 2)

    def start(self, u: float, z: float, last: float) -> tuple[float, float]:
        if self.rate_known:
            u = self.u_at(1 + float(np.exp(min(last, _LARGEST_FIRST_X))))
        return u, z

    def u_limits(self, model: LifeModel, time_per_failure: float) -> tuple[float, float]:
        return super().u_limits(model, time_per_failure)[0], self.u_at(LARGEST_SHAPE)
