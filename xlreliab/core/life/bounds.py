"""Confidence bounds on a parameter, the mean life, P(t) or a gamma-percent life."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.exact_bounds import exact_bounds, exact_method, no_failure_bounds
from xlreliab.core.life.fit import Fit, fit_law
from xlreliab.core.life.frames import Frame
from xlreliab.core.life.laws import PARAMETERS
from xlreliab.core.life.likelihood import likelihood
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.ratio_bounds import check_ratio_size, ratio_bound
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.shifted_exponential import shifted_exponential_bound
from xlreliab.core.life.target import OneSided, Target
from xlreliab.core.life.weibull_forms import weibull_form
from xlreliab.core.numerics.newton import derivatives
from xlreliab.core.text import figure

HIGHEST_CONFIDENCE = 0.999999
_SIDES = {"lower": (-1,), "upper": (1,), "two-sided": (-1, 1)}


@dataclass(frozen=True)
class Bounds:
    """One value, or lower and upper. One that does not exist is infinite.

    `risk` is that of each side. Without failures there is no `fit`. `score` is the estimate
    that Fisher's bounds take as normal, with its standard error.
    """

    values: tuple[float, ...]
    risk: float
    method: str
    fit: Fit | None
    sides: tuple[int, ...]
    score: tuple[float, float] | None = None


@np.errstate(all="ignore")
def life_bounds(
    sample: Sample,
    law: Law,
    target: Target,
    confidence: float,
    side: str = "lower",
    method: str = "auto",
) -> Bounds:
    """`method` is auto (exact where possible, else lr), lr or fisher."""
    _check_target(law, target)
    if confidence > HIGHEST_CONFIDENCE:
        raise InputError(
            f"must be at most {figure(HIGHEST_CONFIDENCE)} here, not {figure(confidence)}",
            f"здесь должно быть не больше {figure(HIGHEST_CONFIDENCE)}, "
            f"а задано {figure(confidence)}",
            "confidence",
        )
    fit = None
    if not sample.failures and _can_bound_without_failures(sample, law):
        _check_auto(method, "without failures", "при отсутствии отказов")
        name, bound = "no_failures", no_failure_bounds(likelihood(sample, law), target)
    else:
        name = _choose(sample, law, target, method)
        fit = fit_law(sample, law)
        bound = _bounds_by(name, fit, target)
    risk = (1 - confidence) / len(_SIDES[side])
    values = tuple(bound(way, risk) for way in _SIDES[side])
    if any(map(math.isnan, values)):
        raise ArithmeticError("the bound is beyond the range of numbers")
    score = (bound.score, bound.error) if isinstance(bound, _FisherBounds) else None
    return Bounds(values, risk, name, fit, _SIDES[side], score)


def _choose(sample: Sample, law: Law, target: Target, method: str) -> str:
    """It needs no fit, so that a refusal is quick."""
    form = weibull_form(law)
    if form is not None and form.shift is None and form.shape == 1:
        _check_auto(method, "for an exponential law with a free shift", "при неизвестном сдвиге")
        return "shifted_exponential"
    if method == "fisher":
        if "shift" in law.free:
            raise InputError(
                "Fisher's bounds do not hold with a free shift; use lr, or fix the shift",
                "границы по Фишеру неверны при неизвестном сдвиге; выберите lr или задайте сдвиг",
                "method",
            )
        return method
    if method == "auto" and (exact := exact_method(sample, law, target)):
        return exact
    check_ratio_size(sample, law)
    return "lr"


def _bounds_by(method: str, fit: Fit, target: Target) -> OneSided:
    match method:
        case "shifted_exponential":
            return partial(shifted_exponential_bound, fit, target)
        case "lr":
            return partial(ratio_bound, fit, target)
        case "fisher":
            return _fisher_bounds(fit, target)
    return exact_bounds(fit, target, method)


@dataclass(frozen=True)
class _FisherBounds:
    frame: Frame
    target: Target
    score: float
    error: float

    def __call__(self, side: int, risk: float) -> float:
        return self.target.value(self.frame, self.score - side * special.ndtri(risk) * self.error)


def _fisher_bounds(fit: Fit, target: Target) -> OneSided:
    """The score is taken as normal, with its variance from the observed information."""
    hill = likelihood(fit.sample, fit.law)
    summit = hill.free(*hill.frame.place(fit.model))

    def score(point: Floats) -> float:
        return target.score(hill.frame, *map(float, hill.whole(point)))

    middle = score(summit)
    if math.isinf(middle):
        return _FisherBounds(hill.frame, target, middle, 0.0)
    information = -derivatives(hill.hills, summit[None], np.zeros(1, np.int64))[2][0]
    if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
        raise ArithmeticError("the information is beyond the range of numbers")
    steps = 1e-5 * np.eye(len(summit))
    slope = np.array([score(summit + step) - score(summit - step) for step in steps]) / 2e-5
    error = float(np.sqrt(slope @ np.linalg.solve(information, slope)))
    return _FisherBounds(hill.frame, target, middle, error)


def _can_bound_without_failures(sample: Sample, law: Law) -> bool:
    if len(law.free) != 1 or law.free[0] in ("shape", "shift"):
        return False
    if sample.longest_time <= law.fixed.get("shift", 0.0):
        raise InputError(
            "no unit has run long enough to be able to fail",
            "ни одно изделие не проработало столько, чтобы могло отказать",
            "times",
        )
    return law.free != ("sigma",) or law.name == "rayleigh"


def _check_target(law: Law, target: Target) -> None:
    of = target.of
    if not law.free or of in law.fixed:
        name = of if of in law.fixed else ", ".join(law.fixed)
        raise InputError(
            f"the law fixes {name}, so there is nothing to bound",
            f"в законе задано {name}, поэтому оценивать нечего",
            "law",
        )
    if of not in ("mean", "p", "time", *PARAMETERS[law.name]):
        known = ", ".join((*law.free, "mean", "p", "time"))
        raise InputError(
            f"{law.name} has no {of}; choose one of: {known}",
            f"у закона {law.name} нет {of}; допустимы: {known}",
            "of",
            code="#VALUE!",
        )
    shown = figure(target.at)
    if of == "p" and not target.at > 0:
        raise InputError(
            f"a bound on p needs a time of more than 0, not {shown}",
            f"для границы ВБР нужна наработка больше 0, а задано {shown}",
            "at",
        )
    if of == "time" and not 0 < target.at < 1:
        raise InputError(
            f"a bound on time needs a p between 0 and 1, such as 0.9, not {shown}",
            f"для границы наработки нужна ВБР между 0 и 1, например 0,9, а задано {shown}",
            "at",
        )


def _check_auto(method: str, en: str, ru: str) -> None:
    if method != "auto":
        raise InputError(
            f"{method} does not hold {en}; auto gives the exact bound",
            f"метод {method} неприменим {ru}; точную границу находит метод «авто»",
            "method",
        )
