"""The normal and lognormal laws."""

import math
from abc import abstractmethod
from typing import ClassVar

import numpy as np
from scipy import special

from xlreliab.core.errors import InputError
from xlreliab.core.planning import accuracy, spread
from xlreliab.core.planning.accuracy import normal_quantile, relative_error, tolerance_margin
from xlreliab.core.planning.laws.base import Figures, Law
from xlreliab.core.planning.spread import Accuracy, Spread
from xlreliab.core.text import Text, figure

_COMPLETE = accuracy.Covariance(1.0, 0.0, 0.5)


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

    @abstractmethod
    def _complete_spread(self, units: float, confidence: float) -> Spread:
        """Of the estimated mean, on the scale that `_as_logarithms` takes."""

    @abstractmethod
    def _as_logarithms(self, found: Spread) -> Spread: ...

    def censored_variance(self, duration_ratio: float) -> float:
        """N times the relative variance of the estimated mean: V²·f₂."""
        covariance = accuracy.censored_covariance(self.normal_score(duration_ratio))
        return math.inf if covariance is None else self._variance(covariance)

    def _failed_by(self, duration_ratio: float) -> float:
        return float(special.ndtr(self.normal_score(duration_ratio)))

    def mean_accuracy(
        self, units: float, confidence: float, duration_ratio: float | None
    ) -> Accuracy:
        complete = self._complete_spread(units, confidence)
        if duration_ratio is None:
            return Accuracy(self._complete_error(units, confidence), self._as_logarithms(complete))
        variance, share = self.censored_variance(duration_ratio), self._failed_by(duration_ratio)
        deviations = math.sqrt(self._variance(_COMPLETE) / units), math.sqrt(variance / units)
        real = spread.of_censored_normal(complete, deviations, units, share, confidence)
        by_formula = accuracy.large_sample_error(variance, units, confidence)
        return Accuracy(by_formula, self._as_logarithms(real))

    def _life_spread(self, units: float, confidence: float, z: float) -> Spread:
        """Of x̄ − z·s, in units of σ."""
        return spread.of_normal_sample(units, confidence, lambda x: -z * np.expm1(x), abs(z))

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

    def _complete_spread(self, units: float, confidence: float) -> Spread:
        return Spread(-1.0, 1.0).times(normal_quantile(confidence) * self.cv / math.sqrt(units))

    def _as_logarithms(self, found: Spread) -> Spread:
        return found.logarithms()

    def gamma_life_accuracy(self, units: float, confidence: float, gamma: float) -> Accuracy:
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
        real = self._life_spread(units, confidence, z).times(self.cv / life).logarithms()
        return Accuracy(tolerance_margin(units, confidence, abs(z)) * self.cv / life, real)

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

    def _complete_spread(self, units: float, confidence: float) -> Spread:
        sigma, bias = self.sigma, (units - 1) / units  # maximum likelihood divides by N
        found = spread.of_normal_sample(
            units, confidence, lambda x: sigma / 2 * (bias * np.exp(2 * x) - 1), sigma
        )
        return found.times(sigma)

    def _as_logarithms(self, found: Spread) -> Spread:
        return found

    def gamma_life_accuracy(self, units: float, confidence: float, gamma: float) -> Accuracy:
        z = normal_quantile(gamma)
        below = -math.expm1(-tolerance_margin(units, confidence, z) * self.sigma)
        above = relative_error(tolerance_margin(units, confidence, -z) * self.sigma)
        return Accuracy(
            max(below, above), self._life_spread(units, confidence, z).times(self.sigma)
        )

    def mean_is_asymptotic(self, censored: bool) -> bool:
        return True

    def parameters(self) -> Figures:
        yield Text("σ of ln t", "σ величины ln t"), self.sigma

    def mean_quantiles(self, failures: float, confidence: float, censored: bool) -> Figures:
        return iter(())
