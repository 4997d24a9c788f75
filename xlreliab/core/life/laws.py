"""The nine laws of time to failure (lectures, Table 5 and topic 3.3)."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.life.aliases import (
    ALPHA,
    BETA,
    DEVIATION,
    MEAN,
    SHIFT,
    THETA,
    Aliases,
    ambiguous,
    exponent,
    joined,
    reciprocal,
    same,
)
from xlreliab.core.numerics import tails
from xlreliab.core.text import figure

LARGEST_GAMMA_SHAPE = 1e6  # the incomplete gamma function loses digits beyond it
_SMALLEST, _LARGEST = 1e-300, 1e300


@dataclass(frozen=True)
class LifeModel(ABC):
    """A law with its parameters. Every method takes a number or an array."""

    law: ClassVar[str]
    p_formula: ClassVar[str]
    mean_formula: ClassVar[str]
    aliases: ClassVar[Aliases] = {}

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            check_parameter(self.law, name, value)

    @property
    def parameters(self) -> dict[str, float]:
        return dict(vars(self))

    @np.errstate(all="ignore")
    def log_p(self, time: Numbers) -> Floats:
        return np.asarray(self._log_p(np.asarray(time, float)))

    @np.errstate(all="ignore")
    def log_density(self, time: Numbers) -> Floats:
        time = np.asarray(time, float)
        log_p = self._log_p(time)
        return np.where(log_p == -np.inf, -np.inf, self._log_hazard(time) + log_p)

    @np.errstate(all="ignore")
    def hazard(self, time: Numbers) -> Floats:
        return np.asarray(np.exp(self._log_hazard(np.asarray(time, float))))

    @np.errstate(all="ignore")
    def time(self, p: Numbers) -> Floats:
        """The time at which reliability has fallen to `p`."""
        return np.asarray(self._time(np.asarray(p, float)))

    def p(self, time: Numbers) -> Floats:
        return np.asarray(np.exp(self.log_p(time)))

    def q(self, time: Numbers) -> Floats:
        """1 − p, with all its digits where it is small."""
        return np.asarray(0.0 - np.expm1(self.log_p(time)))

    @np.errstate(all="ignore")
    def density(self, time: Numbers) -> Floats:
        return np.asarray(np.exp(self.log_density(time)))

    @np.errstate(all="ignore")
    def mean(self) -> float:
        return float(self._moments()[0])

    @np.errstate(all="ignore")
    def sd(self) -> float:
        return float(self._moments()[1])

    @abstractmethod
    def _log_p(self, time: Floats) -> Floats: ...

    @abstractmethod
    def _log_hazard(self, time: Floats) -> Floats: ...

    @abstractmethod
    def _time(self, p: Floats) -> Floats: ...

    @abstractmethod
    def _moments(self) -> tuple[float, float]:
        """Mean and standard deviation."""


class WeibullForm(LifeModel):
    """A law that is a case of the three-parameter Weibull law (3.55)."""

    @property
    @abstractmethod
    def form(self) -> tuple[float, float, float]:
        """Scale, shape and shift."""

    def _log_ratio(self, time: Floats) -> Floats:
        scale, _, shift = self.form
        age = np.maximum(time - shift, 0)
        ratio = age / scale
        plain = (ratio > _SMALLEST) & (ratio < _LARGEST)
        return np.log(ratio) if plain.all() else np.log(age) - math.log(scale)

    def _log_p(self, time: Floats) -> Floats:
        scale, shape, shift = self.form
        if shape >= 1:
            return -((np.maximum(time - shift, 0) / scale) ** shape)
        return -np.exp(shape * self._log_ratio(time))

    def _log_hazard(self, time: Floats) -> Floats:
        scale, shape, shift = self.form
        ageing = 0.0 if shape == 1 else (shape - 1) * self._log_ratio(time)
        return np.where(time < shift, -np.inf, math.log(shape) - math.log(scale) + ageing)

    def _time(self, p: Floats) -> Floats:
        scale, shape, shift = self.form
        return shift + scale * (0.0 - np.log(p)) ** (1 / shape)

    def _moments(self) -> tuple[float, float]:
        scale, shape, shift = self.form
        mean = scale * special.gamma(1 + 1 / shape)
        return shift + mean, mean * tails.weibull_cv(shape)


@dataclass(frozen=True)
class Exponential(WeibullForm):
    law = "exponential"
    p_formula, mean_formula = "exp(−rate·t)", "1/rate"
    aliases = reciprocal("rate", *MEAN, *THETA, "scale", "масштаб", "eta", "η")
    rate: float

    @property
    def form(self) -> tuple[float, float, float]:
        return 1 / self.rate, 1.0, 0.0

    def hazard(self, time: Numbers) -> Floats:
        return np.where(np.asarray(time) < 0, 0.0, self.rate)


@dataclass(frozen=True)
class Exponential2(WeibullForm):
    law = "exponential2"
    p_formula, mean_formula = "exp(−(t − shift)/scale)", "shift + scale"
    aliases = joined(
        same("scale", *THETA),
        reciprocal("scale", "rate", "lambda", "λ", "интенсивность"),
        same("shift", *SHIFT, "δ"),
        ambiguous(*MEAN),
    )
    scale: float
    shift: float

    @property
    def form(self) -> tuple[float, float, float]:
        return self.scale, 1.0, self.shift


@dataclass(frozen=True)
class Weibull(WeibullForm):
    law = "weibull"
    p_formula, mean_formula = "exp(−(t/scale)^shape)", "scale·Γ(1 + 1/shape)"
    aliases = joined(
        same("shape", *BETA, "b", "k", "slope"),
        same("scale", *THETA, "a", "эта"),
        ambiguous(*ALPHA, "lambda", "λ", "c"),
    )
    scale: float
    shape: float

    @property
    def form(self) -> tuple[float, float, float]:
        return self.scale, self.shape, 0.0


@dataclass(frozen=True)
class Weibull3(WeibullForm):
    law = "weibull3"
    p_formula, mean_formula = "exp(−((t − shift)/scale)^shape)", "shift + scale·Γ(1 + 1/shape)"
    aliases = joined(Weibull.aliases, same("shift", *SHIFT))
    scale: float
    shape: float
    shift: float

    @property
    def form(self) -> tuple[float, float, float]:
        return self.scale, self.shape, self.shift


@dataclass(frozen=True)
class Rayleigh(WeibullForm):
    law = "rayleigh"
    p_formula, mean_formula = "exp(−t²/(2·sigma²))", "sigma·√(π/2)"
    aliases = ambiguous("scale", "масштаб")
    sigma: float

    @property
    def form(self) -> tuple[float, float, float]:
        return self.sigma * math.sqrt(2), 2.0, 0.0


@dataclass(frozen=True)
class Normal(LifeModel):
    """Not truncated, so P(0) is under 1."""

    law = "normal"
    p_formula, mean_formula = "Φ((mu − t)/sigma)", "mu"
    aliases = joined(same("mu", *MEAN), same("sigma", *DEVIATION))
    mu: float
    sigma: float

    def _log_p(self, time: Floats) -> Floats:
        return special.log_ndtr((self.mu - time) / self.sigma)

    def _log_hazard(self, time: Floats) -> Floats:
        return tails.log_normal_hazard((time - self.mu) / self.sigma) - math.log(self.sigma)

    def _time(self, p: Floats) -> Floats:
        return self.mu - self.sigma * special.ndtri(p)

    def _moments(self) -> tuple[float, float]:
        return self.mu, self.sigma


@dataclass(frozen=True)
class TruncatedNormal(LifeModel):
    """`mu` and `sigma` belong to the normal law before it is cut at time zero (3.29)."""

    law = "truncated_normal"
    p_formula, mean_formula = "Φ((mu − t)/sigma)/Φ(mu/sigma)", "mu + sigma·φ(mu/sigma)/Φ(mu/sigma)"
    aliases = ambiguous(*MEAN, *DEVIATION)
    mu: float
    sigma: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if not -1e6 <= self.mu / self.sigma <= 1e15:
            raise InputError(
                "mu/sigma must be from -1e6 to 1e15", "mu/sigma должно быть от -1e6 до 1e15"
            )

    def _log_p(self, time: Floats) -> Floats:
        return -tails.normal_hazard_sum(-self.mu / self.sigma, np.maximum(time, 0) / self.sigma)

    def _log_hazard(self, time: Floats) -> Floats:
        log_hazard = tails.log_normal_hazard((time - self.mu) / self.sigma) - math.log(self.sigma)
        return np.where(time < 0, -np.inf, log_hazard)

    def _time(self, p: Floats) -> Floats:
        start, target = -self.mu / self.sigma, 0.0 - np.log(p)
        width = np.maximum(-special.ndtri_exp(special.log_ndtr(-start) - target) - start, 0)
        for _ in range(3):  # Newton's steps restore the digits that the subtraction lost
            miss = tails.normal_hazard_sum(start, width) - target
            step = miss / tails.normal_hazard(start + width)
            width = np.where(np.isfinite(step), np.maximum(width - step, 0), width)
        return np.where(p == 1, 0.0, self.sigma * width)

    def _moments(self) -> tuple[float, float]:
        mean, variance = tails.normal_excess(-self.mu / self.sigma)
        return self.sigma * mean, self.sigma * math.sqrt(variance)


@dataclass(frozen=True)
class Lognormal(LifeModel):
    """`mu` and `sigma` belong to the natural logarithm of time (3.72)."""

    law = "lognormal"
    p_formula, mean_formula = "Φ((mu − ln t)/sigma)", "exp(mu + sigma²/2)"
    aliases = joined(
        same("mu", "meanlog", "log mean"),
        same("sigma", "sdlog", "log sd", "log std"),
        exponent("mu", "median", "медиана", "t50"),
        ambiguous(*MEAN, *DEVIATION, "scale", "масштаб"),
    )
    mu: float
    sigma: float

    def _log_p(self, time: Floats) -> Floats:
        return special.log_ndtr((self.mu - np.log(np.maximum(time, 0))) / self.sigma)

    def _log_hazard(self, time: Floats) -> Floats:
        logs = np.log(time)
        hazard = (
            tails.log_normal_hazard((logs - self.mu) / self.sigma) - math.log(self.sigma) - logs
        )
        return np.where((time > 0) & (time < np.inf), hazard, -np.inf)

    def _time(self, p: Floats) -> Floats:
        return np.exp(self.mu - self.sigma * special.ndtri(p))

    def _moments(self) -> tuple[float, float]:
        variance = self.sigma * self.sigma
        mean = np.exp(self.mu + variance / 2)
        return mean, mean * self.sigma * np.sqrt(special.exprel(variance))


@dataclass(frozen=True)
class Gamma(LifeModel):
    law = "gamma"
    p_formula, mean_formula = "Γ(shape, rate·t)/Γ(shape)", "shape/rate"
    aliases = joined(
        same("shape", *ALPHA, "k", "m"),
        reciprocal("rate", *THETA, "scale", "масштаб"),
        ambiguous(*BETA),
    )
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
        x = np.minimum(self.rate * time, _LARGEST)
        far = (log_p < -600) & (x > self.shape + 1)
        logs[far] = np.log(self.rate * (tails.gamma_fraction(self.shape, x[far]) / x[far]))
        return logs

    def _time(self, p: Floats) -> Floats:
        return np.asarray(special.gammainccinv(self.shape, p) / self.rate, float)

    def _moments(self) -> tuple[float, float]:
        return self.shape / self.rate, math.sqrt(self.shape) / self.rate


LAWS: Mapping[str, type[LifeModel]] = {
    kind.law: kind
    for kind in (
        Exponential,
        Exponential2,
        Normal,
        TruncatedNormal,
        Lognormal,
        Weibull,
        Weibull3,
        Gamma,
        Rayleigh,
    )
}
PARAMETERS = {law: tuple(field.name for field in fields(kind)) for law, kind in LAWS.items()}


def check_parameter(law: str, name: str, value: float) -> None:
    low, high = {"mu": -_LARGEST, "shift": 0.0}.get(name, _SMALLEST), _LARGEST
    if name == "shape":
        low, high = 1e-6, LARGEST_GAMMA_SHAPE if law == "gamma" else 1e15
    if low <= value <= high:
        return
    shown = figure(value)
    if value <= 0 < low:
        raise InputError(
            f"{name} must be more than 0, not {shown}",
            f"{name} должно быть больше 0, а задано {shown}",
        )
    raise InputError(
        f"{name} must be from {figure(low)} to {figure(high)}, not {shown}",
        f"{name} должно быть от {figure(low)} до {figure(high)}, а не {shown}",
    )
