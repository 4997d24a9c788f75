"""The four laws of GOST 17510-79, each known by its coefficient of variation (App. 1.1).

`duration_ratio` is κ of plan NUT, the length of the observation in mean lives; None is plan NUN.
The standard has no formula for a γ-percent life, so its error follows §3.8.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

from scipy import special

from xlreliab.core.errors import InputError
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import positive_root
from xlreliab.core.numerics.tails import weibull_cv
from xlreliab.core.planning import accuracy
from xlreliab.core.planning.accuracy import normal_quantile, relative_error, tolerance_margin
from xlreliab.core.text import Text, figure

MIN_CV, MAX_CV = 0.001, 100.0

Figures = Iterator[tuple[Text, float]]  # for the working, each with its label

_U = Text("normal quantile U", "квантиль нормального закона U")


@dataclass(frozen=True)
class Law(ABC):
    """Errors are relative, and infinite where the units give no bound."""

    cv: float

    name: ClassVar[Text]
    complete_table: ClassVar[int]  # for a mean under plan NUN
    censored_table: ClassVar[int | None]  # under plan NUT
    gamma_table: ClassVar[int | None] = None  # for a γ-percent life; without one, §3.2.3
    gamma_method: ClassVar[Text]
    least_for_gamma: ClassVar[int] = 2
    assumes_shape: ClassVar[bool] = False  # the error of the mean leaves out that of the shape
    gamma_is_asymptotic: ClassVar[bool] = False

    @property
    def has_constant_rate(self) -> bool:
        """Whether failures with replacement come as a Poisson flow."""
        return False

    @property
    def negative_share(self) -> float:
        """The lives that the law puts below zero."""
        return 0.0

    def failed_share(self, duration_ratio: float | None) -> float:
        """F(T)."""
        return 1.0 if duration_ratio is None else self._failed_by(duration_ratio)

    @abstractmethod
    def _failed_by(self, duration_ratio: float) -> float: ...

    @abstractmethod
    def mean_error(
        self, units: float, confidence: float, duration_ratio: float | None = None
    ) -> float:
        """The error of the mean that `units` achieve."""

    @abstractmethod
    def censored_error(self, units: float, confidence: float, duration_ratio: float) -> float:
        """The part of `mean_error` that falls as the observation grows longer."""

    @abstractmethod
    def gamma_life_error(self, units: float, confidence: float, gamma: float) -> float:
        """The error of a γ-percent life from a complete sample."""

    @abstractmethod
    def mean_method(self, censored: bool) -> Text:
        """The requirement that `mean_error` solves for δ."""

    @abstractmethod
    def mean_is_asymptotic(self, censored: bool) -> bool:
        """Whether that requirement rests on the normal quantile U, and so on many failures."""

    def parameters(self) -> Figures:
        """What follows from V."""
        return iter(())

    @abstractmethod
    def mean_quantiles(self, failures: float, confidence: float, censored: bool) -> Figures:
        """Those of `mean_method` but U, for the expected `failures`."""

    @abstractmethod
    def gamma_factors(self, units: float, confidence: float, gamma: float) -> Figures:
        """The factor that `gamma_method` names."""

    @abstractmethod
    def gamma_quantiles(self, units: float, confidence: float, gamma: float) -> Figures:
        """The other figures that lead to `gamma_life_error`."""


class Weibull(Law):
    name = Text("weibull", "Вейбулла")
    complete_table, censored_table = 2, 7
    gamma_method = Text(
        "N ≥ (U/(b·ln(1 + δ)))²·A, with A from the Fisher information of both parameters",
        "N ≥ (U/(b·ln(1 + δ)))²·A, где A — по информации Фишера для обоих параметров",
    )
    assumes_shape = gamma_is_asymptotic = True
    _power: ClassVar[str] = "(1 + δ)^b"

    @property
    def shape(self) -> float:
        """The standard's b."""
        return _weibull_shape(self.cv)

    @property
    def has_constant_rate(self) -> bool:
        return self.cv == 1

    def _failed_by(self, duration_ratio: float) -> float:
        exponent = self.shape * (math.log(duration_ratio) + math.lgamma(1 + 1 / self.shape))
        return -math.expm1(-math.exp(min(exponent, accuracy.LARGEST_EXPONENT)))

    def mean_error(
        self, units: float, confidence: float, duration_ratio: float | None = None
    ) -> float:
        failures = units * self.failed_share(duration_ratio)
        return accuracy.chi2_error(failures, confidence, self.shape)

    def censored_error(self, units: float, confidence: float, duration_ratio: float) -> float:
        return self.mean_error(units, confidence, duration_ratio)

    def gamma_life_error(self, units: float, confidence: float, gamma: float) -> float:
        deviation = math.sqrt(accuracy.weibull_variance(gamma) / units) / self.shape
        return relative_error(normal_quantile(confidence) * deviation)

    def mean_method(self, censored: bool) -> Text:
        if not censored:
            return Text(f"2N/χ²(2N) ≤ {self._power}", f"2N/χ²(2N) ≤ {self._power}")
        return Text(
            f"2r/χ²(2r) ≤ {self._power} for the expected failures r = N·F(T)",
            f"2r/χ²(2r) ≤ {self._power} для ожидаемого числа отказов r = N·F(T)",
        )

    def mean_is_asymptotic(self, censored: bool) -> bool:
        return False

    def parameters(self) -> Figures:
        yield Text("shape b", "параметр формы b"), self.shape

    def mean_quantiles(self, failures: float, confidence: float, censored: bool) -> Figures:
        yield Text("degrees of freedom", "число степеней свободы"), 2 * failures
        yield Text("level of the quantile", "уровень квантиля"), 1 - confidence
        yield (
            Text("χ² quantile", "квантиль χ²"),
            2 * gamma_quantile(failures, 1 - confidence, False),
        )

    def gamma_factors(self, units: float, confidence: float, gamma: float) -> Figures:
        yield Text("variance factor A", "множитель дисперсии A"), accuracy.weibull_variance(gamma)

    def gamma_quantiles(self, units: float, confidence: float, gamma: float) -> Figures:
        yield _U, normal_quantile(confidence)


class Exponential(Weibull):
    """Weibull's law with shape 1. Each of its quantiles is a known multiple of the mean."""

    name = Text("exponential", "экспоненциальный")
    gamma_method = Text("2N/χ²(2N) ≤ 1 + δ", "2N/χ²(2N) ≤ 1 + δ")
    least_for_gamma = 1
    assumes_shape = gamma_is_asymptotic = False
    _power = "1 + δ"

    def gamma_life_error(self, units: float, confidence: float, gamma: float) -> float:
        return self.mean_error(units, confidence)

    def parameters(self) -> Figures:
        return iter(())

    def gamma_factors(self, units: float, confidence: float, gamma: float) -> Figures:
        return iter(())

    def gamma_quantiles(self, units: float, confidence: float, gamma: float) -> Figures:
        return self.mean_quantiles(units, confidence, censored=False)


class NormalOnSomeScale(Law):
    """A law under which the life, or its logarithm, is normal."""

    gamma_method = Text(
        "the exact bounds on the life, by the normal tolerance factor k, lie within δ of its "
        "estimate",
        "точные границы ресурса по толерантному множителю k отстоят от его оценки не более чем "
        "на δ",
    )
    _complete_method: ClassVar[Text]

    @abstractmethod
    def normal_score(self, duration_ratio: float) -> float:
        """Where the observation ends on that scale."""

    @abstractmethod
    def _complete_error(self, units: float, confidence: float) -> float: ...

    @abstractmethod
    def _variance(self, covariance: accuracy.Covariance) -> float: ...

    def censored_variance(self, duration_ratio: float) -> float:
        """N times the relative variance of the estimated mean: V²·f₂."""
        covariance = accuracy.censored_covariance(self.normal_score(duration_ratio))
        return math.inf if covariance is None else self._variance(covariance)

    def _failed_by(self, duration_ratio: float) -> float:
        return float(special.ndtr(self.normal_score(duration_ratio)))

    def mean_error(
        self, units: float, confidence: float, duration_ratio: float | None = None
    ) -> float:
        complete = self._complete_error(units, confidence)
        if duration_ratio is None:
            return complete
        return max(complete, self.censored_error(units, confidence, duration_ratio))

    def censored_error(self, units: float, confidence: float, duration_ratio: float) -> float:
        return accuracy.large_sample_error(
            self.censored_variance(duration_ratio), units, confidence
        )

    def mean_method(self, censored: bool) -> Text:
        if not censored:
            return self._complete_method
        return Text(
            "N ≥ (U·V/δ)²·f₂, with f₂ from the censored sample's Fisher information; "
            "never fewer than for plan NUN",
            "N ≥ (U·V/δ)²·f₂, где f₂ — по информации Фишера цензурированной выборки; "
            "не меньше, чем для плана NUN",
        )

    def gamma_factors(self, units: float, confidence: float, gamma: float) -> Figures:
        z = normal_quantile(gamma)
        label = Text("tolerance factor k", "толерантный множитель k")
        yield label, z + tolerance_margin(units, confidence, z)

    def gamma_quantiles(self, units: float, confidence: float, gamma: float) -> Figures:
        z = normal_quantile(gamma)
        yield Text("degrees of freedom", "число степеней свободы"), units - 1
        yield Text("normal quantile of γ", "квантиль нормального закона для γ"), z
        label = Text("factor k of the upper bound", "множитель k для верхней границы")
        yield label, z - tolerance_margin(units, confidence, -z)


class Normal(NormalOnSomeScale):
    name = Text("normal", "нормальный")
    complete_table, censored_table, gamma_table = 3, 8, 5
    _complete_method = Text("Student's t(N − 1)/√N ≤ δ/V", "по Стьюденту: t(N − 1)/√N ≤ δ/V")

    @property
    def negative_share(self) -> float:
        return self._failed_by(0.0)

    def normal_score(self, duration_ratio: float) -> float:
        return (duration_ratio - 1) / self.cv

    def _complete_error(self, units: float, confidence: float) -> float:
        if units < 2:
            return math.inf
        return accuracy.student_quantile(units - 1, confidence) * self.cv / math.sqrt(units)

    def _variance(self, covariance: accuracy.Covariance) -> float:
        return self.cv**2 * covariance.mu

    def gamma_life_error(self, units: float, confidence: float, gamma: float) -> float:
        z = normal_quantile(gamma)
        life = 1 - z * self.cv
        if life <= 0:
            cv, percent = figure(self.cv), figure(100 * gamma)
            raise InputError(
                f"a normal law with {cv} puts the {percent}% life below zero; "
                "use weibull or lognormal",
                f"при нормальном законе с V = {cv} {percent}%-й ресурс отрицателен; выберите "
                "закон Вейбулла или логнормальный",
                "cv",
            )
        return tolerance_margin(units, confidence, abs(z)) * self.cv / life

    def mean_is_asymptotic(self, censored: bool) -> bool:
        return censored

    def mean_quantiles(self, failures: float, confidence: float, censored: bool) -> Figures:
        if not censored:
            yield Text("degrees of freedom", "число степеней свободы"), failures - 1
            label = Text("Student's quantile t", "квантиль Стьюдента t")
            yield label, accuracy.student_quantile(failures - 1, confidence)


class Lognormal(NormalOnSomeScale):
    name = Text("lognormal", "логнормальный")
    complete_table, censored_table = 4, None
    _complete_method = Text(*["N ≥ (U/δ)²·ln(V² + 1)·(1 + ln(V² + 1)/2)"] * 2)

    @property
    def sigma(self) -> float:
        """The standard deviation of ln t."""
        return math.sqrt(math.log1p(self.cv * self.cv))

    def normal_score(self, duration_ratio: float) -> float:
        return math.log(duration_ratio) / self.sigma + self.sigma / 2

    def _complete_error(self, units: float, confidence: float) -> float:
        variance = self.sigma**2 * (1 + self.sigma**2 / 2)
        return accuracy.large_sample_error(variance, units, confidence)

    def _variance(self, covariance: accuracy.Covariance) -> float:
        sigma = self.sigma  # the mean is exp(μ + σ²/2)
        return sigma**2 * (
            covariance.mu + 2 * sigma * covariance.both + sigma**2 * covariance.sigma
        )

    def gamma_life_error(self, units: float, confidence: float, gamma: float) -> float:
        z = normal_quantile(gamma)
        below = -math.expm1(-tolerance_margin(units, confidence, z) * self.sigma)
        return max(below, relative_error(tolerance_margin(units, confidence, -z) * self.sigma))

    def mean_is_asymptotic(self, censored: bool) -> bool:
        return True

    def parameters(self) -> Figures:
        yield Text("σ of ln t", "σ величины ln t"), self.sigma

    def mean_quantiles(self, failures: float, confidence: float, censored: bool) -> Figures:
        return iter(())


EXPONENTIAL = Exponential(1.0)
LAWS: dict[str, type[Law]] = {law.name.en: law for law in (Exponential, Weibull, Normal, Lognormal)}


def law_of(name: str, cv: float | None) -> Law:
    """The law of this name. Only the exponential one can do without `cv`."""
    law = LAWS[name]
    if law is not Exponential:
        if cv is None:
            raise InputError(
                f"the {name} law needs a coefficient of variation",
                f"для закона «{law.name.ru}» нужен коэффициент вариации",
                "cv",
            )
        return law(cv)
    if cv is not None and not math.isclose(cv, 1):
        raise InputError(
            f"the exponential law has a coefficient of variation of 1, not {figure(cv)}; "
            "omit cv or choose another law",
            f"у экспоненциального закона коэффициент вариации равен 1, а задан {figure(cv)}; "
            "не указывайте cv или выберите другой закон",
            "cv",
        )
    return EXPONENTIAL


@lru_cache(maxsize=256)
def _weibull_shape(cv: float) -> float:
    if cv == 1:
        return 1.0
    return positive_root(lambda shape: math.log(weibull_cv(shape) / cv), 1 / cv, rising=False)
