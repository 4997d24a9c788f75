"""Levels that span a plan's operating characteristic."""

import math
from collections.abc import Callable

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.laws import ConstantRate, Lot, LotShare
from xlreliab.core.compliance.normal import NormalPlan
from xlreliab.core.compliance.plan import Plan

POINTS = 41
_TAIL = 0.01  # the curve runs until a decision is this rare
# How far to look beyond each level, in multiples of the distance between the two.
_REACHES = ((0.25, 0.5, 1.0, 1.5), (2, 3, 4, 6), (10, 30, 100, 1e3), (1e4, 1e6, 1e9, 1e15))


def curve_levels(plan: Plan | NormalPlan) -> Floats:
    """Rising levels that include the plan's own two. Only a lot can have fewer than POINTS."""
    law = plan.law if isinstance(plan, Plan) else None
    own = np.array([plan.accept_level, plan.reject_level])
    if isinstance(law, LotShare):
        defects = _whole_levels(
            plan, law.size, law.defects(own).astype(float), lambda d: 1 - d / law.size
        )
        return 1 - defects[::-1] / law.size
    if isinstance(law, Lot):
        return _whole_levels(plan, law.size, own, lambda defects: defects)
    if isinstance(law, ConstantRate):  # the curve has a long tail, so go by ratios
        bounds = math.log(limits.SMALLEST_TIME), math.log(limits.LARGEST_TIME)
        levels = np.exp(np.linspace(*_ends(plan, np.log(own), np.exp, *bounds), POINTS))
    else:
        most = math.inf if law is None else 1.0
        levels = np.linspace(*_ends(plan, own, lambda level: level, 0.0, most), POINTS)
    return _through(_tidy(levels), own)


def _ends(
    plan: Plan | NormalPlan,
    own: Floats,
    to_level: Callable[[Floats], Floats],
    least: float,
    most: float,
) -> tuple[float, float]:
    """The ends of the curve, on the scale in which the plan's levels are `own`."""
    outward = (own - own[::-1])[:, None]
    ends: dict[int, float] = {}
    for reaches in _REACHES:
        tried = (own[:, None] + outward * reaches).clip(least, most)
        outcome = plan.outcome(to_level(tried.ravel()))
        wrong = outcome.rejection[: len(reaches)], outcome.acceptance[len(reaches) :]
        for side in (0, 1):
            far = (wrong[side] <= _TAIL) | np.isin(tried[side], (least, most))
            if far.any():
                ends.setdefault(side, float(tried[side, far.argmax()]))
        if len(ends) == 2:
            break
    low, high = sorted(ends.get(side, float(tried[side, -1])) for side in (0, 1))
    return low, high


def _whole_levels(
    plan: Plan | NormalPlan, size: int, own: Floats, to_level: Callable[[Floats], Floats]
) -> Floats:
    low, high = np.rint(_ends(plan, own, lambda defects: to_level(np.rint(defects)), 0, size))
    if high - low < POINTS:
        return np.arange(float(low), float(high) + 1)
    return _through(np.rint(np.linspace(low, high, POINTS)), own)


def _tidy(levels: Floats) -> Floats:
    """The levels without the digits that lie far below their steps."""
    steps = np.gradient(levels).clip(1e-300)
    digits = 1 - np.floor(np.log10(steps))
    return np.array([round(x, int(d)) for x, d in zip(levels.tolist(), digits, strict=True)])


def _through(levels: Floats, own: Floats) -> Floats:
    """The levels with the nearest inner ones moved to the plan's own."""
    for level in own:
        if level not in levels:
            distances = np.where(np.isin(levels, own), np.inf, np.abs(levels - level))
            levels[1 + distances[1:-1].argmin()] = level
    return np.sort(levels)
