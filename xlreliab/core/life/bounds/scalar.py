"""Bounds on one quantity of a likelihood with any number of parameters, as with stresses."""

import math
from functools import partial

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.laws.base import LARGEST, SMALLEST
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.life.bounds.fisher import Peak, normal_bounds
from xlreliab.core.life.bounds.profile import U_FOLLOWED, Profile
from xlreliab.core.life.bounds.rstar import Canonical, Corrected, canonical
from xlreliab.core.life.bounds.target import Bound, OneSided, Slope, Target
from xlreliab.core.life.likelihood import Likelihood
from xlreliab.core.numerics.maxima import maximum_over

_ONLY = np.zeros(1, np.int64)
_PLACES, _U_TOLERANCE = 9, 1e-7


@np.errstate(all="ignore")
def scalar_bounds(
    surface: Likelihood,
    best: Floats,
    target: Target | Slope,
    method: str,
    stress: Floats | None = None,
) -> OneSided:
    """`method` is lr, fisher or rstar. A `Target` is that of the model at `stress`.

    Where the rows are too few for r*, the bound is lr's, and has no `correction`.
    """
    peak = Peak(surface, best)
    if method == "fisher":
        return normal_bounds(peak, target, stress)
    return profile_bounds(peak, canonical(peak) if method == "rstar" else None, target, stress)


def profile_bounds(
    peak: Peak, phi: Canonical | None, target: Target | Slope, stress: Floats | None = None
) -> OneSided:
    """By r*, or without φ by the likelihood ratio."""
    frame = peak.surface.frame
    if peak.surface.v is not None and isinstance(target, Target) and not frame.slopes(target.of)[0]:
        of_spread = profile_bounds(peak, phi, Target(str(frame.kind.spread)))
        return partial(_through_spread, peak, of_spread, target)
    profile = Profile(peak, [target], stress)
    return partial(_bound, profile, phi and Corrected(profile, phi), target, stress)


@np.errstate(all="ignore")
def _bound(
    profile: Profile,
    corrected: Corrected | None,
    target: Target | Slope,
    stress: Floats | None,
    side: int,
    risk: float,
) -> Bound:
    surface, scores = profile.peak.surface, (corrected or profile).gauge.scores(side, risk)
    if math.isnan(scores[0]):
        raise out_of_scale()
    value = target.value(surface.frame, float(scores[0]))
    if math.isinf(scores[0]):
        return Bound(value, correction=None if corrected is None else 0.0)
    held, more = corrected.at_bound(scores) if corrected else (profile.hold(scores, _ONLY), None)
    parameters = None
    if surface.data.stresses is None or stress is not None:
        free = profile.parameters(held.others, scores, _ONLY)[0]
        parameters = surface.frame.parameters(*surface.place(free, stress))
    return Bound(value, parameters, correction=None if more is None else float(more[0]))


def _through_spread(
    peak: Peak, of_spread: OneSided, target: Target, side: int, risk: float
) -> Bound:
    """With the level known, a target's bound is its extreme between the bounds on the spread."""
    frame, v, middle = peak.surface.frame, peak.surface.v, float(peak.best[0])
    assert v is not None
    assert peak.surface.data.stresses is None
    bounds = [of_spread(way, risk) for way in (-1, 1)]
    ends = frame.u_at_spread(np.log(np.clip([end.value for end in bounds], SMALLEST, LARGEST)))
    ends = np.clip(ends, middle - U_FOLLOWED, middle + U_FOLLOWED)
    places = np.linspace(ends.min(), ends.max(), _PLACES).tolist()
    u, score = maximum_over(lambda u: side * target.score(frame, u, v), places, _U_TOLERANCE)
    is_open = abs(u - middle) > U_FOLLOWED - 1
    if is_open and score - side * target.score(frame, (u + middle) / 2, v) > 1:  # still on its way
        return Bound(target.value(frame, side * math.inf))
    nearest = bounds[int(np.abs(ends - u).argmin())]
    # A correction goes with the sign of the root, which is the target's here.
    sense = side if nearest is bounds[1] else -side
    correction = nearest.correction and sense * nearest.correction
    return Bound(target.value(frame, side * score), frame.parameters(u, v), correction=correction)
