"""The five laws that are cases of the three-parameter Weibull law."""

import math
from typing import NamedTuple

from xlreliab.core.life.laws import LifeModel
from xlreliab.core.life.model_text import Law

_SHAPES = {"exponential": 1.0, "exponential2": 1.0, "rayleigh": 2.0}


class Form(NamedTuple):
    """What the law or the user has fixed; None is free."""

    scale: float | None
    shape: float | None
    shift: float | None


def weibull_form(law: Law) -> Form | None:
    if law.name not in (*_SHAPES, "weibull", "weibull3"):
        return None
    fixed = law.fixed
    scale = fixed.get("scale")
    if "rate" in fixed:
        scale = 1 / fixed["rate"]
    if "sigma" in fixed:
        scale = fixed["sigma"] * math.sqrt(2)
    shift = None if "shift" in law.free else fixed.get("shift", 0.0)
    return Form(scale, _SHAPES.get(law.name, fixed.get("shape")), shift)


def weibull_model(law: Law, scale: float, shape: float, shift: float) -> LifeModel:
    rate = 1 / scale if scale else math.inf
    return law.model(scale=scale, shape=shape, shift=shift, rate=rate, sigma=scale / math.sqrt(2))
