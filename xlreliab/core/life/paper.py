"""Probability paper: the axes on which a law is a straight line (lectures, topic 3.3)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.life.laws import LifeModel, TruncatedNormal


@dataclass(frozen=True)
class Paper:
    """`y` takes the probability of failure. x is the time, or ln(time − shift) if `logarithmic`."""

    y: Callable[[Floats], Floats]
    logarithmic: bool = False
    shift: float = 0.0

    def x(self, time: Numbers) -> Floats:
        return np.asarray(np.log(time - self.shift) if self.logarithmic else time, float)


def _exponential(q: Floats) -> Floats:
    return 0.0 - np.log1p(-q)


def blank_paper(law: str, shape: float = 1.0, shift: float = 0.0) -> Paper:
    """Gamma paper depends on the shape, and truncated normal paper on mu/sigma as its `shape`."""
    match law:
        case "exponential" | "exponential2":
            return Paper(_exponential)
        case "rayleigh":
            return Paper(lambda q: np.sqrt(2 * _exponential(q)))
        case "weibull" | "weibull3":
            return Paper(lambda q: np.log(_exponential(q)), True, shift)
        case "normal" | "lognormal":
            return Paper(special.ndtri, law == "lognormal")
        case "gamma":
            return Paper(lambda q: np.asarray(special.gammaincinv(shape, q), float))
    return Paper(lambda q: TruncatedNormal(shape, 1.0).time(1 - q))


def paper_line(model: LifeModel) -> tuple[Paper, float, float]:
    """The model's paper, and its line y = (x − location)/spread there."""
    values = model.parameters
    shape, shift = values.get("shape", 1.0), values.get("shift", 0.0)
    match model.law:
        case "weibull" | "weibull3":
            line = math.log(values["scale"]), 1 / shape
        case "normal" | "lognormal":
            line = values["mu"], values["sigma"]
        case "exponential" | "gamma":
            line = 0.0, 1 / values["rate"]
        case "exponential2":
            line = shift, values["scale"]
        case "rayleigh":
            line = 0.0, values["sigma"]
        case _:
            shape, line = values["mu"] / values["sigma"], (0.0, values["sigma"])
    return blank_paper(model.law, shape, shift), *line
