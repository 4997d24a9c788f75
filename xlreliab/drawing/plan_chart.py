"""The geometry of a plan's chart (GOST R 27.403-2009, 4.4 and 9.2). A series is rows of (x, y)."""

import math
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats, evenly_spread
from xlreliab.core.compliance.boundaries import Boundaries
from xlreliab.core.compliance.decision import Decision, decide, excess_life
from xlreliab.core.compliance.lines import Lines
from xlreliab.core.compliance.normal import NormalPlan
from xlreliab.core.compliance.plan import Plan
from xlreliab.drawing.zone_labels import zone_labels

MAX_POINTS = 1_090
_STILL_RUNNING = 0.2  # an untruncated plan is drawn until so few tests go on, at the worst level
_ROOM = 1.15  # and beyond the end of its path


@dataclass(frozen=True)
class Chart:
    """`labels` lie in the accept, continue and reject zones. `decision` has one point or none."""

    accept: Floats
    reject: Floats
    path: Floats
    decision: Floats
    labels: Floats
    standing: Decision


def chart(plan: Plan | NormalPlan, failed_at: Floats, so_far: float) -> Chart:
    standing = decide(plan, failed_at, so_far)
    failed_at = failed_at[: standing.failures]
    if isinstance(plan, NormalPlan):
        accept, reject, path, labels = _by_lives(plan, failed_at)
    else:
        path = _path(failed_at, standing.at, plan.law.whole)
        accept, reject = _boundaries(plan, standing)
        labels = zone_labels(accept, reject, path, closed=_is_closed(plan))
    decision = path[:0] if standing.verdict == "continue" else path[-1:]
    return Chart(accept, reject, path, decision, labels, standing)


def _is_closed(plan: Plan) -> bool:
    return not plan.endless and math.isfinite(plan.boundaries.longest)


def _boundaries(plan: Plan, standing: Decision) -> tuple[Floats, Floats]:
    boundaries, lines = plan.boundaries, plan.lines
    if lines is None:
        return _stairs(boundaries, standing.at)
    if not plan.endless:
        return _truncated(lines, boundaries.longest, boundaries.reject_at)
    usual = lines.n0 + lines.failures_to_end(_STILL_RUNNING) / lines.slope
    end = max(usual, _ROOM * standing.at)
    accept = [(lines.n0, 0), (end, lines.slope * (end - lines.n0))]
    return np.array(accept), np.array([(0, lines.r0), (end, lines.r0 + lines.slope * end)])


def _truncated(lines: Lines, end: float, top: int) -> tuple[Floats, Floats]:
    def accept_x(failures: float) -> float:
        return min(lines.n0 + failures / lines.slope, end)

    def reject_y(length: float) -> float:
        return min(lines.r0 + lines.slope * length, top)

    # Past the last row that accepts, only the truncation is left.
    knee = min(max(lines.slope * (end - lines.n0), 0), top - 1)
    accept = [(accept_x(0), 0), (accept_x(knee), knee), (end, knee), (end, top)]
    corner = min(max((top - lines.r0) / lines.slope, 0), end)
    reject = [(0, reject_y(0)), (corner, reject_y(corner)), (end, reject_y(end)), (end, top)]
    return _corners(np.array(accept, dtype=float)), _corners(np.array(reject, dtype=float))


def _stairs(boundaries: Boundaries, reached: float) -> tuple[Floats, Floats]:
    """Stairs whose every point decides, so that a path ends where it first touches them."""
    starts = boundaries.accept_from[np.isfinite(boundaries.accept_from)]
    top, end = boundaries.reject_at, boundaries.longest
    if math.isinf(end):  # the last rows never accept
        end = _ROOM * max(starts[-1], boundaries.reject_until[-1], reached)
    rows = np.arange(len(starts))
    accept = np.column_stack([starts.repeat(2), rows.repeat(2)])
    accept[::2, 1] -= 1
    last = (end, top if len(starts) == top else rows[-1])
    until = np.append(boundaries.reject_until, end)
    rows = np.flatnonzero(until)
    reject = np.column_stack([np.append(0, until[rows].repeat(2)[:-1]), rows.repeat(2)])
    return _corners(np.vstack([accept[1:], last])), _corners(reject)


def _path(failed_at: Floats, end: float, whole: bool) -> Floats:
    """A failed observation is a diagonal step, as in 9.2; a failure in time is an upright one."""
    counts = np.arange(1.0, len(failed_at) + 1)
    shown = evenly_spread(len(failed_at), MAX_POINTS // 2 - 1)
    counts, failed_at = counts[shown], failed_at[shown]
    x = np.column_stack([failed_at - whole, failed_at]).ravel()
    y = np.column_stack([counts - 1, counts]).ravel()
    points = np.column_stack([[0, *x, end], [0, *y, len(counts) and counts[-1]]])
    return _without_repeats(points)


def _by_lives(plan: NormalPlan, lives: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Lives against their excess over the slope: the sum itself would hide the zone between."""
    excess = excess_life(plan, lives)
    shown = evenly_spread(len(excess), MAX_POINTS // 2)
    path = np.column_stack([shown.repeat(2)[1:], excess[shown].repeat(2)[:-1]])
    end = max(plan.lives_to_end(_STILL_RUNNING), math.ceil(_ROOM * len(lives)))
    top, bottom = plan.h_accept, plan.h_reject
    beyond = max((top - bottom) / 5, np.abs(excess).max() / 8)
    # Keep the middle label in the half where the path is not.
    near = excess[round(0.6 * end) :]
    middle = (top + bottom) / 2
    if len(near):
        middle += (top - bottom) * (-0.35 if near.mean() > middle else 0.35)
    labels = [(end / 2, top + beyond), (0.8 * end, middle), (end / 2, bottom - beyond)]
    accept, reject = (np.array([(0, y), (end, y)]) for y in (top, bottom))
    return accept, reject, path, np.array(labels)


def _without_repeats(points: Floats) -> Floats:
    moved = np.diff(points, axis=0).any(axis=1)
    return np.vstack([points[:1], points[1:][moved]])


def _corners(points: Floats) -> Floats:
    """A line without the points inside its level and upright runs."""
    points = _without_repeats(points)
    inside = (points[:-2] == points[2:]).any(axis=1)
    return points[np.r_[True, ~inside, True]] if len(points) > 2 else points
