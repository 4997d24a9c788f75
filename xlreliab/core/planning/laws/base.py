"""What planning needs of a law.

`duration_ratio` is κ of plan NUT, the length of the observation in mean lives; None is plan NUN.
The standard has no formula for a γ-percent life, so its error follows §3.8.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from xlreliab.core.planning.spread import Accuracy
from xlreliab.core.text import Text

Figures = Iterator[tuple[Text, float]]  # for the working, each with its label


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

    def mean_error(
        self,
        units: float,
        confidence: float,
        duration_ratio: float | None = None,
        real: bool = True,
    ) -> float:
        """The error of the mean that `units` achieve. Stopping early never makes it smaller."""
        complete = self.mean_accuracy(units, confidence, None).error(real)
        if duration_ratio is None:
            return complete
        return max(complete, self.mean_accuracy(units, confidence, duration_ratio).error(real))

    @abstractmethod
    def mean_accuracy(
        self, units: float, confidence: float, duration_ratio: float | None
    ) -> Accuracy:
        """Of the estimated mean."""

    @abstractmethod
    def gamma_life_accuracy(self, units: float, confidence: float, gamma: float) -> Accuracy:
        """Of a γ-percent life, estimated from a complete sample."""

    @abstractmethod
    def mean_method(self, censored: bool) -> Text:
        """The requirement that gives δ by the formula."""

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
        """The other figures that lead to δ by that formula."""
