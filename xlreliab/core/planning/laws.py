"""The four laws of GOST 17510-79, each known by its coefficient of variation."""

import math
from dataclasses import dataclass
from functools import lru_cache

from scipy import special

from xlreliab.core.errors import InputError
from xlreliab.core.numerics.roots import positive_root
from xlreliab.core.text import figure

MIN_CV, MAX_CV = 0.001, 100.0
_LARGEST_EXPONENT = 700.0


@dataclass(frozen=True)
class Law:
    name: str  # exponential, weibull, normal or lognormal
    cv: float

    @property
    def is_weibull(self) -> bool:
        """The exponential law is Weibull's with shape 1."""
        return self.name in ("exponential", "weibull")

    @property
    def shape(self) -> float:
        """Weibull's b."""
        return _weibull_shape(self.cv)

    @property
    def sigma(self) -> float:
        """The lognormal law's standard deviation of ln t."""
        return math.sqrt(math.log1p(self.cv * self.cv))

    def normal_score(self, duration_ratio: float) -> float:
        """Where the observation ends on the scale of a normal or lognormal law."""
        if self.name == "normal":
            return (duration_ratio - 1) / self.cv
        return math.log(duration_ratio) / self.sigma + self.sigma / 2

    def failed_share(self, duration_ratio: float | None) -> float:
        """F(T), for T given in mean lives; None is to wait for every failure."""
        if duration_ratio is None:
            return 1.0
        if not self.is_weibull:
            return float(special.ndtr(self.normal_score(duration_ratio)))
        exponent = self.shape * (math.log(duration_ratio) + math.lgamma(1 + 1 / self.shape))
        return -math.expm1(-math.exp(min(exponent, _LARGEST_EXPONENT)))


EXPONENTIAL = Law("exponential", 1.0)


def law_of(name: str, cv: float | None) -> Law:
    if name != "exponential":
        if cv is None:
            raise InputError(
                f"the {name} law needs a coefficient of variation",
                f"для закона {name} нужен коэффициент вариации",
                "cv",
            )
        return Law(name, cv)
    if cv is not None and not math.isclose(cv, 1):
        raise InputError(
            f"the exponential law has a coefficient of variation of 1, not {figure(cv)}; "
            "omit cv or choose another law",
            f"у экспоненциального закона коэффициент вариации равен 1, а задан {figure(cv)}; "
            "не указывайте cv или выберите другой закон",
            "cv",
        )
    return EXPONENTIAL


def relative_error(log_ratio: float) -> float:
    """How far a bound is above the estimate, from the logarithm of their ratio."""
    return math.expm1(log_ratio) if log_ratio < _LARGEST_EXPONENT else math.inf


def normal_quantile(confidence: float) -> float:
    """The standard's U."""
    return float(special.ndtri(confidence))


@lru_cache(maxsize=256)
def _weibull_shape(cv: float) -> float:
    if cv == 1:
        return 1.0
    wanted = math.log1p(cv * cv)

    def miss(shape: float) -> float:
        return float(special.gammaln(1 + 2 / shape) - 2 * special.gammaln(1 + 1 / shape)) - wanted

    return positive_root(miss, 1 / cv, rising=False)
