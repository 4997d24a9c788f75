"""Fits on probability paper: least squares (3.1), and the method of quantiles."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.laws.paper import LineFreedom, Paper, PaperLine
from xlreliab.core.life.ranks import adjusted_ranks, position
from xlreliab.core.life.sample import SAME_TIME, Sample
from xlreliab.core.numerics.maxima import maximum_over
from xlreliab.core.text import Text

MAX_SEARCHED_POINTS = 20_000  # where the paper itself depends on a free parameter
_MOST_POINTS = 200_000
_SEARCH_PLACES, _SEARCH_TOLERANCE = 26, 1e-10
_END_MARGINS = 1e-3, 1e-6  # a best place this near the low or the high end lies beyond it
_THROUGH_ALL = 1e-12  # 1 − R² of a line that meets every point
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
    """The line through Benard's ranks: probability on time, or with `x_on_y` the reverse."""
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
    if len(law.free) > 1 and line.unexplained > _THROUGH_ALL:
        raise _no_line(law)
    return model, points


def _searched(law: Law) -> bool:
    return law.kind.line_freedom(law).search is not None


def _fit(points: Points, law: Law, x_on_y: bool) -> tuple[LifeModel, Line]:
    distinct = 1 + np.count_nonzero(np.diff(points.time) > SAME_TIME * points.time[1:])
    if distinct < len(law.free):
        count = len(law.free)
        raise InputError(
            f"this method needs {count} different times to fit {law.name}; fix the shape",
            f"этому методу для закона {law.russian} нужно различных наработок: {count}; "
            "задайте форму",
        )
    freedom, first = law.kind.line_freedom(law), float(points.time[0])
    line_on = partial(_line, points, freedom, x_on_y)
    paper_at = partial(law.kind.blank_paper, law, first_failure=first)
    place = 0.0
    if freedom.search is not None:
        place = _straightest(law, lambda trial: line_on(paper_at(trial)), *freedom.search)
    paper = paper_at(place)
    line = line_on(paper)
    if not 0 < line.spread < math.inf:
        raise _no_line(law)
    return law.kind.of_line(law, PaperLine(paper, line.location, line.spread)), line


def _straightest(law: Law, line_at: Callable[[float], Line], low: float, high: float) -> float:
    places = np.linspace(low, high, _SEARCH_PLACES).tolist()
    place, _ = maximum_over(lambda trial: _straightness(line_at(trial)), places, _SEARCH_TOLERANCE)
    if not low + _END_MARGINS[0] < place < high - _END_MARGINS[1]:
        raise _no_line(law)
    return place


def _straightness(line: Line) -> float:
    return -line.unexplained if math.isfinite(line.unexplained) else -math.inf


def _line(points: Points, freedom: LineFreedom, x_on_y: bool, paper: Paper) -> Line:
    """Through the centre of the points, or through (location, 0) if that is known."""
    x, y, (location, spread, _) = paper.x(points.time), paper.y(points.q), freedom
    share = points.weight / points.weight.sum()
    x0, y0 = location or 0.0, 0.0
    if location is None:
        x0, y0 = float(weighted_sum(x, share)), float(weighted_sum(y, share))
    x, y = x - x0, y - y0
    xx, xy, yy = (weighted_sum(a * b, share)[()] for a, b in ((x, x), (x, y), (y, y)))
    residual = y - x * (1 / spread if spread else xy / xx)
    spread = spread or float(xy / yy if x_on_y else xx / xy)
    return Line(x0 - spread * y0, spread, float(weighted_sum(residual**2, share) / yy))


def _no_line(law: Law) -> InputError:
    return InputError(
        f"no {law.name} law within its range of parameters fits best by this method; "
        "use mle, or another law",
        f"этот метод не находит допустимых параметров закона {law.russian}; "
        "выберите ММП или другой закон",
    )
