"""Every law in the same two coordinates, free of the unit of time.

Time becomes x, measured from a centre among the failures. `u` is the logarithm of the law's
steepness in x, and `v` is the standard score of the centre, so life shortens as `v` grows.
In (u, v) the likelihood is a round hill even when scale and shape lie on a long thin ridge.

A score is a quantity on the scale where its estimate is nearest to normal; it rises with it.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.life.laws import LifeModel, TruncatedNormal, WeibullForm
from xlreliab.core.numerics import tails


@dataclass(frozen=True)
class Frame(ABC):
    """x is ln((t − shift)/centre), or (t − centre)/unit if there is a `unit`."""

    centre: float
    shift: float = 0.0
    unit: float | None = None

    def x(self, time: Numbers) -> Floats:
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
    def log_p(self, u: Numbers, v: Numbers, x: Floats) -> Floats: ...

    @abstractmethod
    def place(self, model: LifeModel) -> tuple[float, float]:
        """The model's (u, v)."""

    @abstractmethod
    def parameter_scores(self, u: float, v: float) -> dict[str, float]:
        """`mu` itself, and the logarithms of the other parameters."""

    @abstractmethod
    def time_score(self, u: float, v: float, p: float) -> float: ...

    @abstractmethod
    def mean_score(self, u: float, v: float) -> float: ...

    def time_of(self, score: float) -> float:
        return self.shift + float(np.exp(score))

    def p_score(self, u: float, v: float, time: float) -> float:
        return -float(np.log(-self.log_p(u, v, self.x(time))))

    def p_of(self, score: float) -> float:
        return float(np.exp(-np.exp(-score)))

    def parameters(self, u: float, v: float) -> dict[str, float]:
        scores = self.parameter_scores(u, v)
        return {name: parameter_of(name, score) for name, score in scores.items()}


def parameter_of(name: str, score: float) -> float:
    return float(score if name == "mu" else np.exp(score))


class LocationScale(Frame):
    """z = v + x·e^u follows one standard law."""

    @abstractmethod
    def z_at(self, p: float) -> float: ...

    def score_at(self, x: float) -> float:
        """The score of the time at x."""
        return float(
            math.log(self.centre) + x if self.unit is None else self.centre + self.unit * x
        )

    def time_score(self, u: float, v: float, p: float) -> float:
        return self.score_at((self.z_at(p) - v) * np.exp(-u))

    def p_score(self, u: float, v: float, time: float) -> float:
        return -float(v + np.exp(u) * self.x(time))


class WeibullFrame(LocationScale):
    """Also the exponential and Rayleigh laws."""

    def log_density(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        z = v + np.exp(u) * x
        return np.asarray(u + z - np.exp(np.minimum(z, 600)))

    def log_p(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        return np.asarray(-np.exp(np.minimum(v + np.exp(u) * x, 600)))

    def z_at(self, p: float) -> float:
        return math.log(-math.log(p))

    def place(self, model: LifeModel) -> tuple[float, float]:
        assert isinstance(model, WeibullForm)
        scale, shape, _ = model.form
        return math.log(shape), shape * (math.log(self.centre) - math.log(scale))

    def parameter_scores(self, u: float, v: float) -> dict[str, float]:
        scale = self.score_at(-v * np.exp(-u))
        return {"scale": scale, "shape": u, "rate": -scale, "sigma": scale - math.log(2) / 2}

    def mean_score(self, u: float, v: float) -> float:
        return self.score_at(special.gammaln(1 + np.exp(-u)) - v * np.exp(-u))


class NormalFrame(LocationScale):
    """Normal with a `unit`, lognormal without."""

    def log_density(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        z = v + np.exp(u) * x
        return np.asarray(u - tails.LOG_ROOT_2PI - 0.5 * z * z)

    def log_p(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        return np.asarray(special.log_ndtr(-v - np.exp(u) * x))

    def z_at(self, p: float) -> float:
        return -float(special.ndtri(p))

    def place(self, model: LifeModel) -> tuple[float, float]:
        mu, sigma = model.parameters["mu"], model.parameters["sigma"]
        return math.log(self.unit or 1) - math.log(sigma), (self.score_at(0) - mu) / sigma

    def parameter_scores(self, u: float, v: float) -> dict[str, float]:
        return {"mu": self.score_at(-v * np.exp(-u)), "sigma": math.log(self.unit or 1) - u}

    def mean_score(self, u: float, v: float) -> float:
        return self.score_at((0 if self.unit else np.exp(-2 * u) / 2) - v * np.exp(-u))

    def time_of(self, score: float) -> float:
        return score if self.unit else super().time_of(score)

    def p_of(self, score: float) -> float:
        return float(special.ndtr(score))


class TruncatedFrame(Frame):
    """The centre's score is 2·sinh(v), which straightens the ridge to the exponential limit."""

    @property
    def origin(self) -> float:
        return float(self.x(0.0))

    def _scores(self, u: Numbers, v: Numbers, x: Numbers) -> tuple[Floats, Floats, Floats]:
        """z at time zero, the way from there to x, and z at x."""
        steepness, middle, origin = np.exp(u), 2 * np.sinh(v), self.origin
        parts = middle + steepness * origin, steepness * (x - origin), middle + steepness * x
        return np.asarray(parts[0]), np.asarray(parts[1]), np.asarray(parts[2])

    def log_density(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        start, width, z = self._scores(u, v, x)
        logs = u - tails.LOG_ROOT_2PI - special.log_ndtr(-start) - 0.5 * z * z
        if (start > 1).any():
            far = u + np.log(tails.normal_hazard(start)) - width * (start + width / 2)
            logs = np.where(start > 1, far, logs)
        return np.asarray(logs)

    def log_p(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        return -tails.normal_hazard_sum(*self._scores(u, v, x))

    def place(self, model: LifeModel) -> tuple[float, float]:
        mu, sigma = model.parameters["mu"], model.parameters["sigma"]
        return math.log(self.unit or 1) - math.log(sigma), math.asinh(
            (self.centre - mu) / sigma / 2
        )

    def parameter_scores(self, u: float, v: float) -> dict[str, float]:
        log_sigma = math.log(self.unit or 1) - u
        return {"mu": float(self.centre - 2 * np.sinh(v) * np.exp(log_sigma)), "sigma": log_sigma}

    def _standard(self, u: float, v: float) -> LifeModel:
        return TruncatedNormal(-float(self._scores(u, v, 0.0)[0]), 1.0)

    def time_score(self, u: float, v: float, p: float) -> float:
        return math.log(self.unit or 1) - u + float(np.log(self._standard(u, v).time(p)))

    def mean_score(self, u: float, v: float) -> float:
        return math.log(self.unit or 1) - u + math.log(self._standard(u, v).mean())


@dataclass(frozen=True)
class GammaFrame(Frame):
    """e^−u is close to the deviation of ln t. With `rate_known`, the centre is 1/rate."""

    rate_known: bool = False

    @staticmethod
    def shape(u: Numbers) -> Floats:
        steepness = np.exp(u)
        return np.asarray(steepness * (steepness + np.hypot(steepness, 2)) / 2)

    @staticmethod
    def u_at(shape: float) -> float:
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
        if (logs < -600).any():  # a small shape keeps Q far from 0 where e^logs underflows
            tiny = np.log1p(-np.exp(shape * logs - special.gammaln(shape + 1)))
            log_p = np.where(logs < -600, tiny, log_p)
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
        if logs < -600:
            logs = (math.log1p(-p) + special.gammaln(shape + 1)) / shape
        return float(logs) - self.parameter_scores(u, v)["rate"]

    def mean_score(self, u: float, v: float) -> float:
        return math.log(self.centre) - float(self._offset(u, v))
