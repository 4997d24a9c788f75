"""Confidence bounds on life in use, and on the slopes."""

import math
from dataclasses import replace

import numpy as np

from xlreliab.core.accelerated.fit import StressFit
from xlreliab.core.accelerated.relations import x_of
from xlreliab.core.arrays import Floats
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.life.bounds.methods import R_STAR, SIDES, Bounds, check_confidence, check_target
from xlreliab.core.life.bounds.scalar import scalar_bounds
from xlreliab.core.life.bounds.target import Bound, Slope, Target


@np.errstate(all="ignore")
def stress_bounds(
    fit: StressFit, target: Target | Slope, use: Floats, confidence: float, side: str, method: str
) -> Bounds:
    """`method` auto is r*, or the likelihood ratio where the rows are too few for r*."""
    check_confidence(confidence)
    if isinstance(target, Target):
        check_target(fit.law, target)
    x, name = x_of(fit.log.relations, use, "use"), R_STAR if method == "auto" else method
    shift = _shift(fit, target, x)
    if isinstance(target, Target) and target.of == "p":
        target, shift = replace(target, at=float(target.at * np.exp(-shift))), 0.0
    bound = scalar_bounds(fit.surface, fit.best, target, name, x)
    is_signed = isinstance(target, Slope) or fit.surface.frame.is_signed(target.of)
    risk = (1 - confidence) / len(SIDES[side])
    ends = {way: _restored(bound(way, risk), shift, is_signed) for way in SIDES[side]}
    if any(math.isnan(end.value) for end in ends.values()):
        raise out_of_scale()
    if name == R_STAR and any(end.correction is None for end in ends.values()):
        name = "lr"
    return Bounds(ends, risk, name, None)


def _shift(fit: StressFit, target: Target | Slope, x: Floats) -> float:
    """What the fit's moving of the times took from the score; for P, from ln of its time."""
    if isinstance(target, Slope):
        return float(fit.trend[target.column])
    return -fit.surface.frame.slopes(target.of)[1] * float(fit.trend @ (x - fit.centre))


def _restored(end: Bound, shift: float, is_signed: bool) -> Bound:
    value = end.value + shift if is_signed else float(end.value * np.exp(shift))
    score = end.score and (end.score[0] + shift, end.score[1])
    return Bound(value, score=score, correction=end.correction)
