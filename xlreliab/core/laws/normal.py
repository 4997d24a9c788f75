"""The normal and lognormal laws."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers, weighted_sum
from xlreliab.core.laws.aliases import (
    DEVIATION,
    MEAN,
    ambiguous,
    exponent,
    joined,
    same,
)
from xlreliab.core.laws.base import Law, LifeModel
from xlreliab.core.laws.location_scale import LocationScale
from xlreliab.core.laws.moments import Moments
from xlreliab.core.laws.terms import (
    Data,
    Exact,
)
from xlreliab.core.numerics import tails
from xlreliab.core.text import Text

_NO_SCATTER = 1e-14  # a deviation under this share of the mean is rounding


class _NormalCase(LocationScale):
    """x follows the normal law."""

    has_pivots = True

    @staticmethod
    def standard_log_p(z: Floats) -> Floats:
        return special.log_ndtr(-z)

    @staticmethod
    def standard_log_hazard(z: Floats) -> Floats:
        return tails.log_normal_hazard(z)

    @staticmethod
    def standard_z(p: Numbers) -> Floats:
        return np.asarray(-special.ndtri(p))

    @classmethod
    def standard_log_density(cls, z: Floats) -> Floats:
        return -tails.LOG_ROOT_2PI - 0.5 * z * z

    @classmethod
    def standard_quantile(cls, q: Floats) -> Floats:
        return special.ndtri(q)

    @classmethod
    def complete_estimates(cls, law: Law, times: Floats, counts: Floats) -> dict[str, float]:
        x, n = np.log(times) if cls.logarithmic else times, float(counts.sum())
        mu = law.fixed.get("mu", float(weighted_sum(x, counts)) / n)
        sigma = math.sqrt(weighted_sum((x - mu) ** 2, counts) / n)
        return {"mu": mu, "sigma": sigma if sigma > _NO_SCATTER * abs(mu) else 0.0}

    @classmethod
    def unbiased_spread(cls, model: LifeModel, units: float) -> float:
        return model.parameters["sigma"] * math.sqrt(units / (units - 1))

    @classmethod
    def exact_method(cls, law: Law, data: Data, of: str) -> Exact | None:
        complete = not data.censored
        if len(law.free) == 1:
            return Exact.NORMAL_KNOWN if complete else None
        if data.failures < 2 or not data.stopped_at_failures:
            return None
        if of == "mean" and cls.logarithmic:
            return Exact.LAND if complete else None
        return Exact.STUDENT if complete else Exact.CONDITIONAL_NORMAL


@dataclass(frozen=True)
class Normal(_NormalCase):
    """Not truncated, so P(0) is under 1."""

    law = "normal"
    spellings = ("нормальный", "нормальное", "НР", "Гаусса", "gauss", "gaussian")
    p_formula, mean_formula = "Φ((mu − t)/sigma)", "mu"
    aliases = joined(same("mu", *MEAN), same("sigma", *DEVIATION))
    with_known_spread = Text("normal(sigma=…)", "нормальный(сигма=…)")
    logarithmic = False

    mu: float
    sigma: float

    def _moments(self) -> tuple[float, float]:
        return self.mu, self.sigma

    @classmethod
    def mean_offset(cls, spread: Numbers) -> Numbers:
        return 0.0

    @classmethod
    def match_moments(cls, law: Law, moments: Moments) -> LifeModel:
        return law.model(mu=moments.mean, sigma=moments.sd)


@dataclass(frozen=True)
class Lognormal(_NormalCase):
    """`mu` and `sigma` belong to the natural logarithm of time (3.72)."""

    law = "lognormal"
    spellings = (
        "логнормальный",
        "логнормальное",
        "логарифмически нормальный",
        "логарифмически нормальное",
        "ЛНР",
    )
    p_formula, mean_formula = "Φ((mu − ln t)/sigma)", "exp(mu + sigma²/2)"
    aliases = joined(
        same("mu", "meanlog", "log mean"),
        same("sigma", "sdlog", "log sd", "log std"),
        exponent("mu", "median", "медиана", "t50"),
        ambiguous(*MEAN, *DEVIATION, "scale", "масштаб"),
    )
    with_known_spread = Text("lognormal(sigma=…)", "логнормальный(сигма=…)")
    logarithmic = True

    mu: float
    sigma: float

    def _moments(self) -> tuple[float, float]:
        variance = self.sigma * self.sigma
        mean = np.exp(self.mu + variance / 2)
        return mean, mean * self.sigma * np.sqrt(special.exprel(variance))

    @classmethod
    def mean_offset(cls, spread: Numbers) -> Numbers:
        return spread * spread / 2

    @classmethod
    def match_moments(cls, law: Law, moments: Moments) -> LifeModel:
        sigma = law.fixed.get("sigma") or math.sqrt(math.log1p((moments.sd / moments.mean) ** 2))
        return law.model(mu=math.log(moments.mean) - sigma * sigma / 2, sigma=sigma)
