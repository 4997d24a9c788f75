"""What a plan has to show: two levels and two risks (GOST R 27.403-2009, 4.6)."""

import math
from dataclasses import dataclass

from xlreliab.core.errors import InputError
from xlreliab.core.text import figure

# A risk that equals its nominal value, such as 0.5**2 for 0.25, must not fail by rounding.
SLACK = 1 + 1e-10


@dataclass(frozen=True)
class Requirement:
    """The producer's risk `alpha` holds at the level `accept`, the consumer's at `reject`."""

    accept: float
    reject: float
    alpha: float
    beta: float

    def __post_init__(self) -> None:
        if self.alpha + self.beta >= 1:
            total = figure(self.alpha + self.beta)
            raise InputError(
                f"the risks sum to {total}, but must sum to less than 1; "
                "a confidence of 0.9 is a risk of 0.1",
                f"сумма рисков равна {total}, а должна быть меньше 1; "
                "доверительной вероятности 0,9 соответствует риск 0,1",
                "beta",
            )

    def log_thresholds(self, risk_factor: float = 1.0) -> tuple[float, float]:
        """Wald's ln(1/B) for acceptance and ln A for rejection (lectures, 4.9 and 4.10)."""
        alpha, beta = self.alpha * risk_factor, self.beta * risk_factor
        spare = 1 - (alpha + beta)
        return math.log1p(spare / beta), math.log1p(spare / alpha)

    def is_met(self, alpha: float, beta: float) -> bool:
        """Whether these true risks are both within the nominal ones."""
        return alpha <= self.alpha * SLACK and beta <= self.beta * SLACK


def check_order(higher: float, lower: float, higher_name: str, lower_name: str) -> None:
    """Refuse two levels that are equal or in the wrong order."""
    if lower >= higher:
        low, high = figure(lower), figure(higher)
        raise InputError(
            f"the levels are in the wrong order: {low} must be less than {higher_name} = {high}",
            f"неверный порядок уровней: {low} должно быть меньше, чем {higher_name} = {high}",
            lower_name,
        )
