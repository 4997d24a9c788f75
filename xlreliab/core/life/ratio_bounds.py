"""Likelihood-ratio bounds: a quantity's extremes over the models that the data do not reject."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from xlreliab.core.errors import InputError
from xlreliab.core.life.fit import Fit
from xlreliab.core.life.frames import GammaFrame, TruncatedFrame, WeibullFrame
from xlreliab.core.life.laws import LARGEST_GAMMA_SHAPE
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.sample import Sample, weighted_sum
from xlreliab.core.life.target import Target
from xlreliab.core.life.weibull_forms import weibull_form, weibull_model
from xlreliab.core.life.weibull_mle import scale_and_shape
from xlreliab.core.numerics.maxima import maximum_near, maximum_over
from xlreliab.core.numerics.roots import Curve, root_towards
from xlreliab.core.text import Text

# Different times. Gamma and truncated normal terms cost some ten times more than the others.
MAX_ROWS, MAX_SLOW_ROWS, MAX_SHIFTED_ROWS = 200_000, 50_000, 20_000
_ANGLES = np.linspace(-math.pi / 2, math.pi / 2, 7).tolist()


@dataclass(frozen=True)
class Region:
    """The (u, v) whose log-likelihood is within `drop` of that at the summit."""

    hill: Likelihood
    u: float
    v: float
    drop: float
    u_limits: tuple[float, float]

    @cached_property
    def _step(self) -> float:
        return 1 / math.sqrt(self.hill.data.failures)

    @cached_property
    def _top(self) -> float:
        return float(self.hill(self.u, self.v))

    def extreme(self, target: Target, side: int) -> float:
        """The lowest (side −1) or highest (+1) value of the target."""
        frame = self.hill.frame
        with_u, with_v = target.slopes(frame)
        if with_u:
            u = self._u_end(side * with_u)
            return target.value(frame, self._parameter_score(target, side, u))
        low, high = self._u_end(-1), self._u_end(1)
        if target.of == "mu" and side < 0 and low == self.u_limits[0]:
            return -math.inf

        def score(angle: float) -> float:
            # The sine takes the square-root corners out of the region's two ends.
            u = (low + high) / 2 + (high - low) / 2 * math.sin(angle)
            return side * target.score(frame, u, self._v_end(u, side * with_v))

        best = score(0.0) if low == high else maximum_over(score, _ANGLES, 1e-5)[1]
        return target.value(frame, side * best)

    def _parameter_score(self, target: Target, side: int, u: float) -> float:
        return side * math.inf if u in self.u_limits else target.score(self.hill.frame, u, self.v)

    def _section(self, u: float) -> tuple[Curve, float, float]:
        """The log-likelihood along v, with the place and height of its crest."""
        hill, data = self.hill, self.hill.data
        if hill.v is not None:
            return lambda v: float(hill(u, v)), hill.v, float(hill(u, hill.v))
        if not isinstance(hill.frame, WeibullFrame):
            along = lambda v: float(hill(u, v))  # noqa: E731
            return along, *maximum_near(along, self.v, self._step, 1e-4 * self._step)
        r, crest = data.failures, math.log(data.failures) - float(hill.log_exposure(u))
        top = r * (u + crest - 1) + math.exp(u) * float(weighted_sum(data.failed_at, data.failed))
        return lambda v: top + r * (v - crest - math.expm1(min(v - crest, 600))), crest, top

    def _u_end(self, way: int) -> float:
        if self.hill.u is not None or self.drop <= 0:
            return self.u
        radius = math.sqrt(2 * self.drop)

        def miss(u: float) -> float:
            return -radius if u == self.u else _radius(self._top, self._section(u)[2]) - radius

        end = root_towards(miss, self.u, way * radius * self._step, self.u_limits[way > 0])
        if end == self.u_limits[1]:
            raise InputError(
                "the data allow a scatter too small to compute with; use another law",
                "данные допускают слишком малое для расчёта рассеяние; выберите другой закон",
            )
        return end

    def _v_end(self, u: float, way: int) -> float:
        along, crest, height = self._section(u)
        radius = _radius(height, self._top - self.drop)
        if self.hill.v is not None or radius < 1e-6:
            return crest

        def miss(v: float) -> float:
            return -radius if v == crest else _radius(height, along(v)) - radius

        return root_towards(miss, crest, way * radius * self._step, way * math.inf)


def _radius(top: float, height: float) -> float:
    """The root of the deviance, which is nearly linear and so quick to solve for."""
    return math.sqrt(2 * max(top - height, 0))


def check_ratio_size(sample: Sample, law: Law) -> None:
    name = law.name
    if "shift" in law.free:
        limit = MAX_SHIFTED_ROWS // 10 if "scale" in law.fixed else MAX_SHIFTED_ROWS
    else:
        limit = MAX_SLOW_ROWS if name in ("gamma", "truncated_normal") else MAX_ROWS
    sample.check_rows(limit, Text(f"this bound on {name}", f"для этой границы ({name})"))


def ratio_bound(fit: Fit, target: Target, side: int, risk: float) -> float:
    drop = float(special.ndtri(risk)) ** 2 / 2
    if "shift" in fit.law.free:
        return _shifted_bound(fit, target, side, drop)
    hill = likelihood(fit.sample, fit.law)
    u, v = hill.frame.place(fit.model)
    low, high = u - 50, u + 50
    if isinstance(hill.frame, GammaFrame):
        high = GammaFrame.u_at(LARGEST_GAMMA_SHAPE)
    if isinstance(hill.frame, TruncatedFrame) and hill.v is None:
        # So wide a sigma is the exponential limit to eight digits.
        widest = 1e4 * fit.sample.total_time / fit.sample.failures
        low = min(u - 1, u + math.log(fit.model.parameters["sigma"] / widest))
    return Region(hill, u, v, drop, (low, high)).extreme(target, side)


def _shifted_bound(fit: Fit, target: Target, side: int, drop: float) -> float:
    """For weibull3, among shapes of at least 1: below that the likelihood has no upper limit."""
    sample, law, form = fit.sample.merged, fit.law, weibull_form(fit.law)
    assert form is not None
    first, floor = sample.first_failure, fit.loglik - drop

    def region(shift: float) -> Region:
        best = scale_and_shape(sample, law, form, shift)
        if best is not None and best[1] < 1:
            best = scale_and_shape(sample, law, form._replace(shape=1.0), shift)
        if best is None:
            raise ArithmeticError("no maximum at this shift")
        model, hill = weibull_model(law, *best, shift), likelihood(sample, law, shift)
        u, v = hill.frame.place(model)
        return Region(hill, u, v, sample.loglik(model) - floor, (0.0, u + 50))

    # The coordinate is the logarithm of the gap to the first failure, from 0 at shift 0.
    def shift_at(log_gap: float) -> float:
        return -first * math.expm1(log_gap) + 0.0

    def miss(log_gap: float) -> float:
        return -region(shift_at(log_gap)).drop

    best = math.log1p(-fit.model.parameters["shift"] / first)
    nearest = max(best - 12, -30.0)
    if drop < 1e-9:
        return target.estimate(fit.model)
    late = nearest if miss(nearest) < 0 else root_towards(miss, best, -0.25, nearest)
    early = 0.0 if miss(0.0) < 0 else root_towards(miss, best, 0.25, 0.0)
    if target.of == "shift":
        return shift_at(early) if side < 0 else first if late == nearest else shift_at(late)

    def value(log_gap: float) -> float:
        here = region(shift_at(log_gap))
        if here.drop < -1e-6:
            return -math.inf
        bound = replace(here, drop=max(here.drop, 0)).extreme(target, side)
        return side * bound

    places = sorted({*np.linspace(late, best, 7).tolist(), *np.linspace(best, early, 5).tolist()})
    return side * maximum_over(value, places, 1e-4 * (early - late))[1]
