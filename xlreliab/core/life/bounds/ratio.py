"""Likelihood-ratio bounds: a quantity's extremes over the models that the data do not reject."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.laws.frame import U_REACH
from xlreliab.core.laws.weibull import weibull_model
from xlreliab.core.life.bounds.profile import U_FOLLOWED
from xlreliab.core.life.bounds.target import Bound, OneSided, Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.fitting.weibull import scale_and_shape, shift_at
from xlreliab.core.life.likelihood import Likelihood, likelihood, log_likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.weibull_profile import WeibullProfile
from xlreliab.core.life.weibull_ridge import WeibullRidge
from xlreliab.core.numerics.maxima import maximum_near, maximum_over
from xlreliab.core.numerics.roots import Curve, root_towards

_ANGLES, _ANGLE_TOLERANCE = np.linspace(-math.pi / 2, math.pi / 2, 7).tolist(), 1e-5
_OUTLINE = np.linspace(-math.pi / 2, math.pi / 2, 13).tolist()
_RIDGE_TOLERANCE = 1e-4  # in standard errors
_LEAST_RADIUS, _LEAST_DROP, _OUTSIDE_DROP = 1e-6, 1e-9, -1e-6
# Of the logarithm of the gap between a free shift and the first failure.
_GAP_STEP, _GAP_REACH, _LEAST_GAP, _GAP_TOLERANCE = 0.25, 12.0, -30.0, 1e-4
_LATER_SHIFTS, _EARLIER_SHIFTS = 7, 5


def ratio_bounds(fit: Fit, target: Target) -> OneSided:
    """The deviance of the profile likelihood is taken as χ² with one degree of freedom."""
    if fit.law.has_free_shift:
        region = cache(partial(_ShiftedRegion, fit))
        return lambda side, risk: region(_drop(risk)).extreme(target, side)
    return lambda side, risk: _plain_region(fit, _drop(risk)).extreme(target, side)


def ratio_band(fit: Fit, times: Floats, risk: float) -> Floats:
    """The least and greatest P at each time, over a net of models on the region's edge."""
    if fit.law.has_free_shift:
        regions = _ShiftedRegion(fit, _drop(risk)).slices()
    else:
        regions = [_plain_region(fit, _drop(risk))]
    curves = np.concatenate([fit.model.p(times)[None], *(each.outline(times) for each in regions)])
    return np.array([curves.min(axis=0), curves.max(axis=0)])


def _plain_region(fit: Fit, drop: float) -> "Region":
    surface = likelihood(fit.sample, fit.law)
    u, v = surface.frame.place(fit.model)
    least, most = surface.frame.u_limits(
        fit.model, fit.sample.total_time / fit.sample.failures or fit.model.mean()
    )
    return Region(fit.law, surface, u, v, drop, (_broadest(fit.sample, u, least), most))


def _broadest(sample: Sample, u: float, least: float) -> float:
    """The least u to follow. With late entry, ln P(t) − ln P(entry) soon has no digits left."""
    return max(least, u - U_FOLLOWED) if len(sample.entered) else least


def too_little_scatter() -> InputError:
    """For a bound that lies past the steepest model of its law."""
    return InputError(
        "the data allow a scatter too small to compute with; use another law",
        "данные допускают слишком малое для расчёта рассеяние; выберите другой закон",
    )


def _drop(risk: float) -> float:
    return float(special.ndtri(risk)) ** 2 / 2


def _radius(top: float, value: float) -> float:
    """The root of the deviance, which is nearly linear and so quick to solve for."""
    return math.sqrt(2 * max(top - value, 0))


@dataclass(frozen=True)
class Region:
    """The (u, v) whose log-likelihood is within `drop` of its maximum, which is at `u` and `v`."""

    law: Law
    surface: Likelihood
    u: float
    v: float
    drop: float
    u_limits: tuple[float, float]

    def extreme(self, target: Target, side: int) -> Bound:
        """The lowest (side −1) or highest (+1) value of the target."""
        frame = self.surface.frame
        with_u, with_v = frame.slopes(target.of)
        if with_u:
            u = self._u_end(side * with_u)
            if u in self.u_limits:
                return Bound(target.value(frame, side * math.inf))
            return self._bound(target, u, self._section(u)[1])
        low, high = self._u_end(-1), self._u_end(1)
        if frame.is_signed(target.of) and side < 0 and low == self.u_limits[0]:
            return Bound(-math.inf)
        edge, angle = cache(partial(self._edge, low, high, side * with_v)), 0.0
        if low != high:
            angle, _ = maximum_over(
                lambda a: side * target.score(frame, *edge(a)), _ANGLES, _ANGLE_TOLERANCE
            )
        return self._bound(target, *edge(angle))

    def outline(self, times: Floats) -> Floats:
        """P at the times, in a row for each of some models all round the edge."""
        frame, low, high = self.surface.frame, self._u_end(-1), self._u_end(1)
        angles = _OUTLINE if low != high else [0.0]
        u, v = np.array([self._edge(low, high, way, a) for way in (-1, 1) for a in angles]).T
        x = frame.x(times)
        return np.where(x > frame.origin, np.exp(frame.log_p(u[:, None], v[:, None], x)), 1.0)

    def _bound(self, target: Target, u: float, v: float) -> Bound:
        frame = self.surface.frame
        found = {**frame.parameters(u, v), "shift": frame.shift}
        parameters = {name: found[name] for name in self.law.free}
        return Bound(target.value(frame, target.score(frame, u, v)), parameters)

    def _edge(self, low: float, high: float, way: int, angle: float) -> tuple[float, float]:
        """The sine takes the square-root corners out of the region's two ends."""
        u = (low + high) / 2 + (high - low) / 2 * math.sin(angle)
        return u, self._v_end(u, way)

    @cached_property
    def _step(self) -> float:
        return 1 / math.sqrt(self.surface.data.failures)

    @cached_property
    def _top(self) -> float:
        return self._at(self.u, self.v)

    @cached_property
    def _profile(self) -> WeibullProfile | None:
        is_tuned = self.law.weibull_form is not None and self.surface.data.is_right_censored
        return WeibullProfile.of(self.surface.data) if is_tuned else None

    @cached_property
    def _ridge(self) -> WeibullRidge | None:
        return None if self.law.weibull_form is None else WeibullRidge(self.surface)

    def _at(self, u: float, v: float) -> float:
        return float(self.surface(u, v))

    def _section(self, u: float) -> tuple[Curve, float, float]:
        """The log-likelihood along v, with the place and value of its maximum."""
        along, pinned, profile = partial(self._at, u), self.surface.v, self._profile
        if pinned is not None:
            return along, pinned, along(pinned)
        if profile is None:
            if self._ridge and (section := self._ridge.section(u)):
                return section
            return along, *maximum_near(along, self.v, self._step, _RIDGE_TOLERANCE * self._step)
        best = float(profile.best_v(profile.log_exposure(u)))
        top = float(profile.at(u, best))
        return lambda v: top - profile.loss(v - best), best, top

    def _u_end(self, way: int) -> float:
        if self.surface.u is not None or self.drop <= 0:
            return self.u
        end = self._descend(
            lambda u: self._section(u)[2],
            self.u,
            self._top,
            way * math.sqrt(2 * self.drop),
            self.u_limits[way > 0],
        )
        if end == self.u_limits[1]:
            raise too_little_scatter()
        return end

    def _v_end(self, u: float, way: int) -> float:
        along, best, top = self._section(u)
        radius = _radius(top, self._top - self.drop)
        if self.surface.v is not None or radius < _LEAST_RADIUS:
            return best
        return self._descend(along, best, top, way * radius, way * math.inf)

    def _descend(
        self, curve: Curve, start: float, top: float, radius: float, limit: float
    ) -> float:
        """From a curve's maximum to where the signed root of its deviance is `radius`."""
        return root_towards(
            lambda x: (0.0 if x == start else _radius(top, curve(x))) - abs(radius),
            start,
            radius * self._step,
            limit,
        )


class _ShiftedRegion:
    """For a free shift.

    Towards an exact first failure, shapes under 1 make the likelihood unbounded. They are left out
    then, unless the fit itself has one.
    """

    def __init__(self, fit: Fit, drop: float) -> None:
        is_unbounded = fit.sample.first_failure in fit.sample.failed_at
        self._from_one = is_unbounded and fit.model.parameters.get("shape", 1) >= 1
        self._fit, self._sample, self._drop = fit, fit.sample.merged, drop
        self._region = cache(self._region_at)
        self._last_shape: float | None = None

    def extreme(self, target: Target, side: int) -> Bound:
        """The lowest (side −1) or highest (+1) value of the target."""
        first = self._sample.first_failure
        if self._drop < _LEAST_DROP:
            return Bound(target.estimate(self._fit.model))
        nearest, late, best, early = self._gaps()
        if target.of == "shift":
            reaches_first = side > 0 and late == nearest
            return Bound(first if reaches_first else shift_at(early if side < 0 else late, first))
        bound_at = cache(partial(self._extreme_at, target, side))
        later, earlier = (
            np.linspace(late, best, _LATER_SHIFTS),
            np.linspace(best, early, _EARLIER_SHIFTS),
        )
        places, tolerance = (
            sorted({*later.tolist(), *earlier.tolist()}),
            _GAP_TOLERANCE * (early - late),
        )
        return bound_at(maximum_over(lambda gap: side * bound_at(gap).value, places, tolerance)[0])

    def slices(self) -> list[Region]:
        """The regions at some shifts, over all that the data allow."""
        if self._drop < _LEAST_DROP:
            return []
        _, late, _, early = self._gaps()
        shares = (1 + np.sin(_OUTLINE)) / 2
        gaps = np.log(np.exp(late) + shares * (np.exp(early) - np.exp(late))).clip(max=0).tolist()
        regions = map(self._region, {*gaps, *np.linspace(late, early, _LATER_SHIFTS).tolist()})
        return [replace(one, drop=max(one.drop, 0)) for one in regions if one.drop >= _OUTSIDE_DROP]

    def _gaps(self) -> tuple[float, float, float, float]:
        """The least one followed, then the least that the data allow, the best and the widest."""
        best = math.log1p(-self._fit.model.parameters["shift"] / self._sample.first_failure)
        nearest = max(best - _GAP_REACH, _LEAST_GAP)
        late, early = self._gap_end(best, -_GAP_STEP, nearest), self._gap_end(best, _GAP_STEP, 0.0)
        return nearest, late, best, early

    def _gap_end(self, best: float, step: float, limit: float) -> float:
        if self._region(limit).drop > 0:
            return limit
        return root_towards(lambda gap: -self._region(gap).drop, best, step, limit)

    def _extreme_at(self, target: Target, side: int, log_gap: float) -> Bound:
        region = self._region(log_gap)
        if region.drop < _OUTSIDE_DROP:
            return Bound(-side * math.inf)
        return replace(region, drop=max(region.drop, 0)).extreme(target, side)

    def _region_at(self, log_gap: float) -> Region:
        sample, law, form = self._sample, self._fit.law, self._fit.law.weibull_form
        assert form is not None
        shift = shift_at(log_gap, sample.first_failure)
        best = scale_and_shape(sample, law, form, shift, self._last_shape)
        if best is not None and best[1] < 1 and self._from_one:
            best = scale_and_shape(sample, law, form._replace(shape=1.0), shift)
        if best is None:
            raise InputError(
                "the likelihood has no maximum at some shifts that the data allow; fix the shift",
                "при некоторых допустимых сдвигах у правдоподобия нет максимума; задайте сдвиг",
            )
        self._last_shape = best[1]
        model, surface = weibull_model(law, *best, shift), likelihood(sample, law, shift)
        u, v = surface.frame.place(model)
        drop = log_likelihood(sample, model) - (self._fit.loglik - self._drop)
        least = 0.0 if self._from_one else _broadest(sample, u, u - U_REACH)
        return Region(law, surface, u, v, drop, (least, u + U_REACH))
