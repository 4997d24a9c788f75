"""The Weibull and exponential laws."""

import math
from functools import lru_cache
from typing import ClassVar

from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import positive_root
from xlreliab.core.numerics.tails import weibull_cv
from xlreliab.core.planning import accuracy, spread
from xlreliab.core.planning.accuracy import normal_quantile, relative_error
from xlreliab.core.planning.laws.base import Figures, Law
from xlreliab.core.planning.spread import Accuracy
from xlreliab.core.text import Text


class Weibull(Law):
    name = Text("weibull", "Вейбулла")
    complete_table, censored_table = 2, 7
    gamma_method = Text(
        "N ≥ (U/(b·ln(1 + δ)))²·A, with A from the Fisher information of both parameters",
        "N ≥ (U/(b·ln(1 + δ)))²·A, где A — по информации Фишера для обоих параметров",
    )
    assumes_shape = True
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

    def mean_accuracy(
        self, units: float, confidence: float, duration_ratio: float | None
    ) -> Accuracy:
        share = self.failed_share(duration_ratio)
        return Accuracy(
            accuracy.chi2_error(units * share, confidence, self.shape),
            spread.of_exponential_mean(units, share, confidence).times(1 / self.shape),
        )

    def gamma_life_accuracy(self, units: float, confidence: float, gamma: float) -> Accuracy:
        deviation = math.sqrt(accuracy.weibull_variance(gamma) / units) / self.shape
        return Accuracy(
            relative_error(normal_quantile(confidence) * deviation),
            spread.of_weibull_life(units, confidence, gamma).times(1 / self.shape),
        )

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
        yield (
            Text("normal quantile U", "квантиль нормального закона U"),
            normal_quantile(confidence),
        )


class Exponential(Weibull):
    """Weibull's law with shape 1. Each of its quantiles is a known multiple of the mean."""

    name = Text("exponential", "экспоненциальный")
    gamma_method = Text("2N/χ²(2N) ≤ 1 + δ", "2N/χ²(2N) ≤ 1 + δ")
    least_for_gamma = 1
    assumes_shape = False
    _power = "1 + δ"

    def gamma_life_accuracy(self, units: float, confidence: float, gamma: float) -> Accuracy:
        return self.mean_accuracy(units, confidence, None)

    def parameters(self) -> Figures:
        return iter(())

    def gamma_factors(self, units: float, confidence: float, gamma: float) -> Figures:
        return iter(())

    def gamma_quantiles(self, units: float, confidence: float, gamma: float) -> Figures:
        return self.mean_quantiles(units, confidence, censored=False)


@lru_cache(maxsize=256)
def _weibull_shape(cv: float) -> float:
    if cv == 1:
        return 1.0
    return positive_root(lambda shape: math.log(weibull_cv(shape) / cv), 1 / cv, rising=False)
