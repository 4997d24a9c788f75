"""The bounds whose working is shown."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from scipy import special

from xlreliab.cells.working import Step, step
from xlreliab.core.laws import Law
from xlreliab.core.life.bounds.methods import Bounds
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.sample import Sample
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.text import Text

_ENDS = {-1: Text("lower bound", "нижняя граница"), 1: Text("upper bound", "верхняя граница")}


@dataclass(frozen=True)
class Ends:
    """Bounds from any likelihood."""

    bounds: Bounds

    def ends(self) -> Iterator[tuple[int, float]]:
        """The side and value of each bound that is a finite number."""
        ends = self.bounds.ends.items()
        return ((side, end.value) for side, end in ends if math.isfinite(end.value))

    def of_end(self, side: int, en: str, ru: str, value: float | Text) -> Step:
        """An interval has a figure for each end, and the label says for which."""
        if len(self.bounds.ends) > 1:
            en, ru = f"{en} ({_ENDS[side].en})", f"{ru} ({_ENDS[side].ru})"
        return step(en, ru, value)

    def chi_square(self, side: int, freedom: float, upper: bool) -> Iterator[Step]:
        risk = self.bounds.risk
        quantile = 2 * gamma_quantile(freedom / 2, risk, upper)
        yield self.of_end(side, "degrees of freedom", "число степеней свободы", freedom)
        yield self.of_end(side, "level of χ²", "уровень χ²", 1 - risk if upper else risk)
        yield self.of_end(side, "quantile χ²", "квантиль χ²", quantile)

    def normal_quantile(self) -> Step:
        return step("normal quantile u", "нормальная квантиль u", -special.ndtri(self.bounds.risk))


@dataclass(frozen=True)
class Case(Ends):
    """One call of LIFE_BOUND."""

    sample: Sample
    law: Law
    target: Target

    @property
    def fit(self) -> Fit:
        assert self.bounds.fit is not None
        return self.bounds.fit

    def shortens_life(self, side: int) -> bool:
        return (side > 0) == (self.target.of == "rate")
