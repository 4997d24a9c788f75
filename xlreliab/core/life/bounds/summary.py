"""Exact bounds from the size, mean and deviation of a complete normal sample."""

import math

import numpy as np

from xlreliab.core.laws import Law
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.laws.normal import Normal
from xlreliab.core.laws.terms import Exact
from xlreliab.core.life.bounds.methods import SIDES, Bounds, check_confidence, check_target
from xlreliab.core.life.bounds.pivots import normal_summary_bounds
from xlreliab.core.life.bounds.target import Bound, Target

NORMAL = Law(Normal)


@np.errstate(all="ignore")
def summary_bounds(
    n: float, mean: float, sd: float, target: Target, confidence: float, side: str
) -> Bounds:
    """`sd` is by n − 1."""
    check_target(NORMAL, target)
    check_confidence(confidence)
    standard = Target("p", (target.at - mean) / sd) if target.of == "p" else target
    origin, unit = {"p": (0.0, 1.0), "sigma": (0.0, sd)}.get(target.of, (mean, sd))
    bound, risk = normal_summary_bounds(n, standard), (1 - confidence) / len(SIDES[side])
    ends = {way: Bound(origin + unit * bound(way, risk).value) for way in SIDES[side]}
    if any(math.isnan(end.value) for end in ends.values()):
        raise out_of_scale()
    return Bounds(ends, risk, Exact.STUDENT, None)
