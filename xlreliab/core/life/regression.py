"""Fits on probability paper: least squares (3.1), and the method of quantiles."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.laws import LifeModel
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.paper import blank_paper
from xlreliab.core.life.ranks import adjusted_ranks, position
from xlreliab.core.life.sample import SAME_TIME, Sample, weighted_sum
from xlreliab.core.numerics.maxima import maximum_over
from xlreliab.core.text import Text

MAX_SEARCHED_POINTS = 20_000  # where the paper itself depends on a free parameter
_MOST_POINTS = 200_000
_LEVELS = {1: [0.5], 2: [0.25, 0.75], 3: [0.1, 0.5, 0.9]}


@dataclass(frozen=True)
class Points:
    """Times with their empirical probabilities of failure."""

    time: Floats
    q: Floats
    weight: Floats


@dataclass(frozen=True)
class Line:
    """y = (x − location)/spread. `unexplained` is 1 − R²."""

    location: float
    spread: float
    unexplained: float


def least_squares(sample: Sample, law: Law, x_on_y: bool) -> tuple[LifeModel, Line]:
    if _searched(law):
        sample.check_rows(MAX_SEARCHED_POINTS, Text("this regression", "для этой регрессии"))
    ranks = adjusted_ranks(sample.merged)
    time, rank, weight = ranks.points(MAX_SEARCHED_POINTS if _searched(law) else _MOST_POINTS)
    return _fit(Points(time, position(rank, sample.units), weight), law, x_on_y)


def quantiles(sample: Sample, law: Law) -> tuple[LifeModel, Points]:
    """As many quantiles as free parameters; with survivors, within the range that has failed."""
    time, rank, _ = adjusted_ranks(sample.merged).points(_MOST_POINTS)
    q = position(rank, sample.units)
    levels = np.array(_LEVELS[len(law.free)]) * (q[-1] if sample.censored else 1)
    levels = np.clip(levels, q[0], q[-1])
    points = Points(np.interp(levels, q, time), levels, np.ones(len(levels)))
    model, line = _fit(points, law, x_on_y=True)
    if len(law.free) > 1 and line.unexplained > 1e-12:
        raise _no_line(law)
    return model, points


def _searched(law: Law) -> bool:
    free = {"gamma": "shape", "truncated_normal": "mu", "weibull3": "shift"}
    return free.get(law.name) in law.free


def _fit(points: Points, law: Law, x_on_y: bool) -> tuple[LifeModel, Line]:
    distinct = 1 + np.count_nonzero(np.diff(points.time) > SAME_TIME * points.time[1:])
    if distinct < len(law.free):
        count = len(law.free)
        raise InputError(
            f"this method needs {count} different times to fit {law.name}; fix the shape",
            f"этому методу для закона {law.name} нужно различных наработок: {count}; задайте форму",
        )
    fixed, name = law.fixed, law.name
    shape, shift = fixed.get("shape", 1.0), fixed.get("shift", 0.0)
    location: float | None = shift
    spread = None
    if name in ("weibull", "weibull3"):
        location, spread = None, 1 / shape if "shape" in fixed else None
    elif name in ("normal", "lognormal") or "shift" in law.free:
        location, spread = None, fixed.get("sigma")

    def line_at(shape: float, shift: float) -> Line:
        paper = blank_paper(name, shape, shift)
        return _line(
            paper.x(points.time), paper.y(points.q), points.weight, location, spread, x_on_y
        )

    first = float(points.time[0])
    if name == "weibull3" and _searched(law):
        gap = _straightest(law, lambda g: line_at(1, -first * math.expm1(g)), -25, 0)
        shift = -first * math.expm1(gap)
    elif name == "gamma" and _searched(law):
        shape = math.exp(_straightest(law, lambda g: line_at(math.exp(g), 0), -4, math.log(1e6)))
    elif name == "truncated_normal":
        shape = math.sinh(_straightest(law, lambda g: line_at(math.sinh(g), 0), -4, 21))
    line = line_at(shape, shift)
    return _model(law, line, shape, shift), line


def _straightest(law: Law, line_at: Callable[[float], Line], low: float, high: float) -> float:
    def straightness(place: float) -> float:
        unexplained = line_at(place).unexplained
        return -unexplained if math.isfinite(unexplained) else -math.inf

    place, _ = maximum_over(straightness, np.linspace(low, high, 26).tolist(), 1e-10)
    if not low + 1e-3 < place < high - 1e-6:
        raise _no_line(law)
    return place


def _line(
    x: Floats, y: Floats, weight: Floats, location: float | None, spread: float | None, x_on_y: bool
) -> Line:
    """Through the centre of the points, or through (`location`, 0) if that is given."""
    share = weight / weight.sum()
    x0, y0 = location or 0.0, 0.0
    if location is None:
        x0, y0 = float(weighted_sum(x, share)), float(weighted_sum(y, share))
    x, y = x - x0, y - y0
    xx, xy, yy = (weighted_sum(a * b, share)[()] for a, b in ((x, x), (x, y), (y, y)))
    residual = y - x * (1 / spread if spread else xy / xx)
    spread = spread or float(xy / yy if x_on_y else xx / xy)
    return Line(x0 - spread * y0, spread, float(weighted_sum(residual**2, share) / yy))


def _model(law: Law, line: Line, shape: float, shift: float) -> LifeModel:
    location, spread = line.location, line.spread
    if not 0 < spread < math.inf:
        raise _no_line(law)
    if law.name in ("weibull", "weibull3"):
        return law.model(scale=np.exp(location), shape=1 / spread, shift=shift)
    if law.name == "exponential2" and location < 0:
        raise negative_shift()
    mu = shape * spread if law.name == "truncated_normal" else location
    return law.model(
        mu=mu, sigma=spread, rate=1 / spread, scale=spread, shape=shape, shift=location
    )


def negative_shift() -> InputError:
    return InputError(
        "this method gives a negative shift; use a law without a shift",
        "этот метод даёт отрицательный сдвиг; выберите закон без сдвига",
    )


def _no_line(law: Law) -> InputError:
    return InputError(
        f"no {law.name} law within its range of parameters fits best by this method; "
        "use mle, or another law",
        f"этот метод не находит допустимых параметров закона {law.name}; "
        "выберите mle или другой закон",
    )
