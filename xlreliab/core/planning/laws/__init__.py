"""The four laws of GOST 17510-79, each known by its coefficient of variation (App. 1.1)."""

import math

from xlreliab.core.errors import InputError
from xlreliab.core.planning.laws.base import Figures, Law
from xlreliab.core.planning.laws.normal import Lognormal, Normal, NormalOnSomeScale
from xlreliab.core.planning.laws.weibull import Exponential, Weibull
from xlreliab.core.text import figure

__all__ = [
    "EXPONENTIAL",
    "LAWS",
    "MAX_CV",
    "MIN_CV",
    "Figures",
    "Law",
    "Normal",
    "NormalOnSomeScale",
    "law_of",
]

MIN_CV, MAX_CV = 0.001, 100.0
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
