"""The cases in which a confidence bound needs no large sample."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from xlreliab.core.life.fit import Fit
from xlreliab.core.life.frames import WeibullFrame
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.pivots import land_bounds, pivot_bounds
from xlreliab.core.life.sample import Sample, weighted_sum
from xlreliab.core.life.target import OneSided, Target
from xlreliab.core.life.weibull_forms import weibull_form
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import root_towards

# The (u, v) at the lower (−1) or upper (+1) bound on the one free coordinate, for a risk.
_End = Callable[[int, float], tuple[float, float]]


def exact_method(sample: Sample, law: Law, target: Target) -> str | None:
    """The name of the method that needs no large sample, if there is one."""
    form, complete = weibull_form(law), not sample.censored
    normal = law.name in ("normal", "lognormal")
    if "shift" in law.free:
        return None
    if form is not None and form.shape is not None:
        return "chi_square" if sample.stopped_at_failures else "chi_square_timed"
    if len(law.free) == 1:
        if complete and law.name == "gamma" and "shape" in law.fixed:
            return "gamma_chi_square"
        return "normal_known" if complete and normal else None
    if sample.failures < 2 or not sample.stopped_at_failures:
        return None
    if target.of == "mean" and law.name != "normal":
        return "land" if complete and law.name == "lognormal" else None
    if complete and normal:
        return "student"
    return "conditional" if form is not None or (normal and sample.singly_censored) else None


def exact_bounds(fit: Fit, target: Target, method: str) -> OneSided:
    """`method` is what `exact_method` has named."""
    hill, units = likelihood(fit.sample, fit.law), fit.sample.units
    match method:
        case "chi_square" | "chi_square_timed":
            return _along(hill, target, _exposure_end(hill, int(method == "chi_square_timed")))
        case "normal_known":
            return _along(hill, target, _normal_end(hill))
        case "gamma_chi_square":
            return _along(hill, target, _gamma_end(hill, fit))
        case "land":
            mu, sigma = fit.model.parameters.values()
            return land_bounds(units, mu, units * sigma**2)
    return pivot_bounds(hill, *hill.frame.place(fit.model), target)


def no_failure_bounds(hill: Likelihood, target: Target) -> OneSided:
    """Life is at least that which makes a test without failures as likely as the risk."""
    u, frame = hill.u, hill.frame
    assert u is not None

    def bound(side: int, risk: float) -> float:
        if side != target.slopes(frame)[1]:
            return target.value(frame, side * math.inf)
        if isinstance(frame, WeibullFrame):
            v = math.log(-math.log(risk)) - float(hill.log_exposure(u))
        else:
            way = 1 if hill(u, 0.0) > math.log(risk) else -1
            v = root_towards(
                lambda v: way * (math.log(risk) - float(hill(u, v))), 0, way, way * math.inf
            )
        return target.value(frame, target.score(frame, u, v))

    return bound


def _along(hill: Likelihood, target: Target, end: _End) -> OneSided:
    """With one free parameter the target is monotone in it, so its bound is at one of the ends."""

    def bound(side: int, risk: float) -> float:
        score = max(side * target.score(hill.frame, *end(way, risk)) for way in (-1, 1))
        return target.value(hill.frame, side * score)

    return bound


def _exposure_end(hill: Likelihood, spare: int) -> _End:
    """t^shape is exponential (3.68–3.71). A test stopped by time counts a `spare` failure."""
    u = hill.u
    assert u is not None
    exposure = float(hill.log_exposure(u))

    def end(way: int, risk: float) -> tuple[float, float]:
        failures = hill.data.failures + (spare if way > 0 else 0)
        return u, math.log(gamma_quantile(failures, risk, way > 0)) - exposure

    return end


def _gamma_end(hill: Likelihood, fit: Fit) -> _End:
    """The sum of the times has the gamma law (3.88)."""
    u, v = hill.frame.place(fit.model)
    shape = fit.model.parameters["shape"] * fit.sample.units
    return lambda way, risk: (
        u,
        v + math.exp(u) * np.log(gamma_quantile(shape, risk, way > 0) / shape),
    )


def _normal_end(hill: Likelihood) -> _End:
    x, counts, n = hill.data.failed_at, hill.data.failed, hill.data.failures

    def end(way: int, risk: float) -> tuple[float, float]:
        if hill.u is None:
            squares = float(weighted_sum(x * x, counts))
            return math.log(2 * gamma_quantile(n / 2, risk, way > 0) / squares) / 2, 0.0
        centre = -math.exp(hill.u) * float(weighted_sum(x, counts)) / n
        return hill.u, centre - way * float(special.ndtri(risk)) / math.sqrt(n)

    return end
