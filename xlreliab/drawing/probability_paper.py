"""A probability plot of one or more groups: failures, fitted lines, bands, and the axes' marks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import LifeModel
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.laws.paper import Paper
from xlreliab.core.life.empirical import check_table_rows
from xlreliab.core.life.positions import plotting_points
from xlreliab.core.life.sample import NoFailuresError, Sample
from xlreliab.core.text import Text
from xlreliab.drawing.ticks import probability_ticks, time_ticks

CURVE_POINTS = 25  # of a band's edge, and of a line that this paper bends
_NOTHING = np.empty(0)
_FAR = 1e3  # in heights of the plot: stands for an infinite end of a curve

Band = Callable[[Floats], tuple[Floats, Floats]]  # times, to the lower and upper bounds on P


class Group(NamedTuple):
    """Without a sample, or without failures in it, only the model's line is drawn."""

    model: LifeModel
    sample: Sample | None = None
    band: Band | None = None


class Points(NamedTuple):
    """In the paper's own coordinates."""

    x: Floats
    y: Floats


@dataclass(frozen=True)
class Axis:
    """Marks by value (a time or a probability), and where they stand on the paper."""

    values: Floats
    places: Floats

    def share(self, places: Floats) -> Floats:
        """From 0 at the first mark to 1 at the last."""
        return np.asarray((places - self.places[0]) / (self.places[-1] - self.places[0]))


@dataclass(frozen=True)
class Trace:
    """One group. `q_bounds` are at the plot's `band_times`; `edges` are their visible parts."""

    time: Floats
    q: Floats
    points: Points
    line: Points
    q_bounds: tuple[Floats, Floats]
    edges: tuple[Points, Points]


@dataclass(frozen=True)
class Plot:
    across: Axis
    up: Axis
    band_times: Floats
    traces: list[Trace]


def check_points(samples: Iterable[Sample]) -> None:
    rows = sum(len(sample.failed) for sample in samples)
    check_table_rows(rows, Text("failure rows", "строк с отказами"))


@np.errstate(all="ignore")
def probability_plot(groups: Sequence[Group], positions: str = "benard") -> Plot:
    """All the models are of one law. Where its paper depends on the fit, one of them sets it."""
    check_points(group.sample for group in groups if group.sample)
    paper = min((group.model.paper_line().paper for group in groups), key=lambda one: one.shift)
    seen = [
        plotting_points(sample, model, positions) if sample else (_NOTHING, _NOTHING)
        for model, sample, _ in groups
    ]
    across, up = _axes(paper, groups, seen)
    x = np.linspace(across.places[0], across.places[-1], CURVE_POINTS)
    times = paper.shift + np.exp(x) if paper.logarithmic else x
    traces = []
    for (model, _, band), (time, q) in zip(groups, seen, strict=True):
        low, high = (1 - p for p in band(times)[::-1]) if band else (_NOTHING, _NOTHING)
        lower, upper = (_visible(x[: len(edge)], paper.y(edge), up) for edge in (low, high))
        line = _straight_line(model, paper, across, up) or _visible(x, paper.y(model.q(times)), up)
        points = Points(paper.x(time), paper.y(q))
        traces.append(Trace(time, q, points, line, (low, high), (lower, upper)))
    return Plot(across, up, times, traces)


def _axes(
    paper: Paper, groups: Sequence[Group], seen: Sequence[tuple[Floats, Floats]]
) -> tuple[Axis, Axis]:
    time, q = (np.concatenate(parts) for parts in zip(*seen, strict=True))
    if not any(group.sample and group.sample.failures for group in groups):
        raise NoFailuresError(
            "there are no failures to plot, though there may be a bound",
            "отказов нет, и точек для графика нет, но может быть доверительная граница",
        )
    if not len(q):
        raise InputError(
            "all units failed within one interval, which gives no point to plot",
            "все изделия отказали в одном интервале, и точек для графика нет",
            "last_good",
        )
    if paper.logarithmic and time.min() <= paper.shift:
        raise InputError(
            "the shift is fitted at the first failure, which this paper cannot show; "
            "use exponential2",
            "сдвиг совпал с первым отказом, и на этой бумаге его не показать; "
            "выберите экспоненциальный закон со сдвигом",
            "law",
        )
    reached = [time]
    for group, (own, _) in zip(groups, seen, strict=True):
        if not len(own):  # a bare line must cross the plot too
            reached.append(group.model.time(1 - np.array([q.min(), np.median(q)])))
        if paper.starts_late:
            reached.append(np.array([group.model.paper_line().location]))
    time = np.concatenate(reached)
    if not np.isfinite(paper.x(time)).all():
        raise out_of_scale()
    from_zero = bool(np.isfinite(paper.y(np.zeros(1))[0]))
    first, last = max(float(time.min()), 0.0), float(time.max())
    times = time_ticks(paper, first, last, from_zero and not paper.starts_late)
    chances = probability_ticks(paper, float(q.min()), float(q.max()), from_zero)
    across, up = Axis(times, paper.x(times)), Axis(chances, paper.y(chances))
    if not all(np.ptp(axis.places) > 0 and np.isfinite(axis.places).all() for axis in (across, up)):
        raise out_of_scale()
    return across, up


def _straight_line(model: LifeModel, paper: Paper, across: Axis, up: Axis) -> Points | None:
    """From edge to edge, and empty if it misses the plot; None on another model's paper."""
    own, location, spread = model.paper_line()
    if (own.shift, own.shape) != (paper.shift, paper.shape):
        return None
    low = max(across.places[0], location + spread * up.places[0])
    high = min(across.places[-1], location + spread * up.places[-1])
    x = np.array([low, high] if low < high else [])
    return Points(x, np.clip((x - location) / spread, up.places[0], up.places[-1]))


def _visible(x: Floats, y: Floats, up: Axis) -> Points:
    """The part of a curve between the bottom and the top, with its ends moved onto those edges."""
    x, y = x[~np.isnan(y)], y[~np.isnan(y)]
    height = np.clip(up.share(y), -_FAR, _FAR)
    shown = (np.maximum(height[:-1], height[1:]) > 0) & (np.minimum(height[:-1], height[1:]) < 1)
    if not shown.any():
        return Points(_NOTHING, _NOTHING)
    first, last = np.flatnonzero(shown)[[0, -1]]
    x, height = x[first : last + 2].copy(), height[first : last + 2]
    inside = np.clip(height, 0, 1)
    for end, inner in ((0, 1), (-1, -2)):
        if inside[end] != height[end]:
            way = (inside[end] - height[end]) / (height[inner] - height[end])
            x[end] += way * (x[inner] - x[end])
            height[end] = inside[end]
    return Points(x, up.places[0] + inside * (up.places[-1] - up.places[0]))
