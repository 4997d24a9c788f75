"""The plots of an accelerated test: each level on probability paper, and life against stress."""

from dataclasses import dataclass, replace

import numpy as np

from xlreliab.core.accelerated.fit import StressFit
from xlreliab.core.accelerated.log import StressLog
from xlreliab.core.accelerated.relations import x_of
from xlreliab.core.arrays import Floats, Ints, evenly_spread
from xlreliab.core.laws import LifeModel
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.laws.location_scale import LocationScale
from xlreliab.core.laws.paper import Paper
from xlreliab.core.laws.weibull import Weibull
from xlreliab.drawing.probability_paper import Axis, Group, Plot, Points, Trace, probability_plot
from xlreliab.drawing.ticks import time_ticks

MOST_LEVELS, MOST_POINTS, STRESS_TICKS = 9, 50, 10
SHARES = (0.9, 0.5, 0.1)  # that survive, along the lines of life against stress

_MARGIN = 0.06  # of the stress axis, on either side
_LOG_PAPER = Paper(np.log, logarithmic=True)


@dataclass(frozen=True)
class StressPlot:
    """Against the first stress, with the others as in use.

    x runs from 0 to 1, and y is ln(time). The first of `groups` is the lines' points in use.
    """

    marks: Floats
    mark_x: Floats
    up: Axis
    lines: list[Points]
    groups: list[Points]


def is_pooled(fit: StressFit) -> bool:
    """With too many levels to tell apart, all failures are shown as they would be in use."""
    return len(fit.log.levels.units) > MOST_LEVELS


@np.errstate(all="ignore")
def level_plot(fit: StressFit, use: Floats, positions: str) -> Plot:
    """The first group is the line in use."""
    log, in_use = fit.log, _on_log_paper(fit.model.at(use))
    if is_pooled(fit):
        moved = log.moved(fit.model.slopes, x_of(log.relations, use, "use"))
        levels = [Group(in_use, moved.sample())]
    else:
        models = (_on_log_paper(fit.model.at_x(x)) for x in log.levels.x)
        levels = [Group(model, log.at_level(at)) for at, model in enumerate(models)]
    plot = probability_plot([Group(in_use), *levels], positions)
    return replace(plot, traces=[_thinned_trace(trace) for trace in plot.traces])


@np.errstate(all="ignore")
def stress_plot(fit: StressFit, use: Floats) -> StressPlot:
    """The stress axis is even in the relation's x, so the lines are straight."""
    log, model, relation = fit.log, fit.model, fit.log.relations[0]
    values = np.append(use[0], np.unique(log.levels.stresses[:, 0]))
    ends = np.array([values.min(), values.max()])
    first, last = relation.x(ends)

    def share(x: Floats) -> Floats:
        return np.asarray(_MARGIN + (1 - 2 * _MARGIN) * (x - first) / (last - first))

    times = model.times(np.array([[end, *use[1:]] for end in ends]), np.array(SHARES))
    lines = [Points(share(np.array([first, last])), np.log(column)) for column in times.T]
    others = np.append(0, model.slopes[1:])
    moved = log.moved(others, x_of(log.relations, use, "use"))
    parts = [np.arange(len(log.times))] if is_pooled(fit) else _rows_by_level(log)
    shown = (_failures_shown(moved, rows) for rows in parts)
    failures = [Points(share(log.x[rows, 0]), np.log(moved.times[rows])) for rows in shown]
    reached = np.exp(np.concatenate([points.y for points in (*lines, *failures)]))
    if not 1e-300 < reached.min() <= reached.max() < 1e300:
        raise out_of_scale()
    ticks = time_ticks(_LOG_PAPER, float(reached.min()), float(reached.max()), from_zero=False)
    places = share(relation.x(values))
    kept = _spaced(places)
    use_y = np.log(model.times(use[None], np.array(SHARES))[0])
    groups = [Points(np.full(len(SHARES), places[0]), use_y), *failures]
    return StressPlot(values[kept], places[kept], Axis(ticks, np.log(ticks)), lines, groups)


def _thinned_trace(trace: Trace) -> Trace:
    kept, (x, y) = evenly_spread(len(trace.time), MOST_POINTS), trace.points
    return replace(trace, time=trace.time[kept], q=trace.q[kept], points=Points(x[kept], y[kept]))


def _on_log_paper(model: LocationScale) -> LifeModel:
    """The exponential law's own paper is linear in time, and would crush the harsher levels."""
    if model.paper_line().paper.logarithmic:
        return model
    location, spread = model.location_and_spread()
    return Weibull(float(np.exp(location)), 1 / spread)


def _rows_by_level(log: StressLog) -> list[Ints]:
    return [log.levels.rows(at) for at in range(len(log.levels.units))]


def _failures_shown(log: StressLog, rows: Ints) -> Ints:
    rows = rows[log.failed[rows]]
    return np.asarray(rows[np.argsort(log.times[rows])][evenly_spread(len(rows), MOST_POINTS)])


def _spaced(places: Floats) -> Ints:
    """The use level, the two ends, and each other level that leaves room for its label."""
    kept = [0]
    for at in (len(places) - 1, *range(1, len(places) - 1)):
        if np.abs(places[kept] - places[at]).min() > 1 / (STRESS_TICKS - 2):
            kept.append(at)
    return np.array(kept)[np.argsort(places[kept])]
