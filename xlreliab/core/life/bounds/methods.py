"""Confidence bounds on a parameter, the mean life, P(t) or a gamma-percent life."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.laws.aliases import in_russian
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.laws.terms import Exact
from xlreliab.core.life.bounds.fisher import Peak, fisher_bounds
from xlreliab.core.life.bounds.gauge import Gauge
from xlreliab.core.life.bounds.land import land_bounds
from xlreliab.core.life.bounds.one_parameter import (
    NoFailureBounds,
    chi_square_bounds,
    gamma_bounds,
    normal_known_bounds,
    timed_chi_square_bounds,
)
from xlreliab.core.life.bounds.pivots import MOST_TABLE_ROWS, Pivots
from xlreliab.core.life.bounds.profile import Profile
from xlreliab.core.life.bounds.ratio import ratio_bounds
from xlreliab.core.life.bounds.rstar import Corrected, canonical
from xlreliab.core.life.bounds.scalar import profile_bounds
from xlreliab.core.life.bounds.shifted_exponential import shifted_exponential_bounds
from xlreliab.core.life.bounds.target import Bound, OneSided, Target
from xlreliab.core.life.fitting.fit import Fit, fit_law
from xlreliab.core.life.sample import Sample
from xlreliab.core.text import Text, figure

HIGHEST_CONFIDENCE = 0.999999
SIDES = {"lower": (-1,), "upper": (1,), "two-sided": (-1, 1)}
SHIFTED, R_STAR = "shifted", "rstar"
_BEST = "auto", "conditional"
# Late entry only shortens the exposure.
_BY_EXPOSURE = Exact.CHI_SQUARE, Exact.CHI_SQUARE_TIMED, Exact.SHIFTED_EXPONENTIAL
_BY_PIVOTS = Exact.STUDENT, Exact.CONDITIONAL_WEIBULL, Exact.CONDITIONAL_NORMAL, SHIFTED
_METHODS: Mapping[str, Callable[[Fit, Target], OneSided]] = {
    Exact.CHI_SQUARE: chi_square_bounds,
    Exact.CHI_SQUARE_TIMED: timed_chi_square_bounds,
    Exact.NORMAL_KNOWN: normal_known_bounds,
    Exact.LAND: land_bounds,
    Exact.GAMMA_CHI_SQUARE: gamma_bounds,
    Exact.SHIFTED_EXPONENTIAL: shifted_exponential_bounds,
    "lr": ratio_bounds,
    "fisher": fisher_bounds,
}


@dataclass(frozen=True)
class Bounds:
    """`ends` has the bound on each side asked for: −1 is lower and +1 upper.

    `risk` is that of each side. Without failures there is no `fit`.
    """

    ends: Mapping[int, Bound]
    risk: float
    method: str
    fit: Fit | None

    @property
    def values(self) -> tuple[float, ...]:
        """One value, or lower and upper."""
        return tuple(end.value for end in self.ends.values())


class Method:
    """A method at work on a fit. Where the rows are too few for r*, its `name` becomes lr."""

    def __init__(self, name: str, fit: Fit) -> None:
        self.fit = fit
        self._phi = canonical(self._peak) if name == R_STAR else None
        self.name = "lr" if name == R_STAR and self._phi is None else name

    @property
    def has_gauge(self) -> bool:
        """Whether it can test any target's value without finding a bound."""
        return self.name in _BY_PIVOTS or (self.name == R_STAR and self._peak.surface.v is None)

    def bounds(self, target: Target) -> OneSided:
        """On either side."""
        if self.name in _BY_PIVOTS:
            return self._pivots.bounds(target)
        if self.name == R_STAR:
            return profile_bounds(self._peak, self._phi, target)
        return _METHODS[self.name](self.fit, target)

    def gauge(self, targets: Sequence[Target]) -> Gauge:
        """Of targets of one kind."""
        if self._phi is None:
            return self._pivots.gauge(targets)
        return Corrected(Profile(self._peak, targets), self._phi).gauge

    @cached_property
    def _peak(self) -> Peak:
        return Peak.of(self.fit)

    @cached_property
    def _pivots(self) -> Pivots:
        return Pivots.of(self.fit, self.name == SHIFTED)


@np.errstate(all="ignore")
def life_bounds(
    sample: Sample,
    law: Law,
    target: Target,
    confidence: float,
    side: str = "lower",
    method: str = "auto",
) -> Bounds:
    """`method` is auto (the best there is), conditional (the same, but never lr), lr or fisher."""
    check_target(law, target)
    check_confidence(confidence)
    bound: OneSided
    name: str
    if not sample.failures and _can_bound_without_failures(sample, law):
        _check_auto(method, "without failures", "при отсутствии отказов")
        fit, name, bound = None, Exact.NO_FAILURES, NoFailureBounds(sample, law, target)
    else:
        chosen = Method(choose_method(sample, law, target, method), fit_law(sample, law))
        if method == "conditional" and chosen.name == "lr":
            raise _no_conditional(law)
        fit, name, bound = chosen.fit, chosen.name, chosen.bounds(target)
    risk = (1 - confidence) / len(SIDES[side])
    bounds = Bounds({way: bound(way, risk) for way in SIDES[side]}, risk, name, fit)
    if any(map(math.isnan, bounds.values)):
        raise out_of_scale()
    return bounds


def check_confidence(confidence: float) -> None:
    """Refuse one so high that the tails have no digits left."""
    if confidence > HIGHEST_CONFIDENCE:
        raise InputError(
            f"must be at most {figure(HIGHEST_CONFIDENCE)} here, not {figure(confidence)}",
            f"здесь должно быть не больше {figure(HIGHEST_CONFIDENCE)}, "
            f"а задано {figure(confidence)}",
            "confidence",
        )


def choose_method(sample: Sample, law: Law, target: Target, method: str) -> str:
    """It needs no fit, so that a refusal is quick."""
    if law.shifts_to_first_failure:
        _check_auto(method, "for an exponential law with a free shift", "при неизвестном сдвиге")
    if method in _BEST:
        method = _best_method(sample, law, target)
    if method == "fisher" and law.has_free_shift:
        raise InputError(
            "Fisher's bounds do not hold with a free shift; use lr, or fix the shift",
            "границы по Фишеру неверны при неизвестном сдвиге; "
            "выберите отношение правдоподобия или задайте сдвиг",
            "method",
        )
    if method in ("lr", R_STAR):
        job = Text(f"this bound on {law.name}", f"для этой границы по закону {law.russian}")
        sample.check_rows(law.cost.bound_rows, job)
    return method


def _best_method(sample: Sample, law: Law, target: Target) -> str:
    exact = None if len(sample.within) else law.kind.exact_method(law, sample, target.of)
    if exact == Exact.CONDITIONAL_NORMAL and not _fits_a_table(sample):
        return R_STAR
    if exact and (exact in _BY_EXPOSURE or not len(sample.entered)):
        return exact
    if law.has_free_shift or (len(law.free) > 1 and sample.failures < 2):
        return "lr"
    if not (law.kind.has_pivots and sample.is_right_censored and len(law.free) == 2):
        return R_STAR
    return SHIFTED if law.weibull_form is not None or _fits_a_table(sample) else R_STAR


def _fits_a_table(sample: Sample) -> bool:
    return len(sample.merged.survived) <= MOST_TABLE_ROWS


def _no_conditional(law: Law) -> InputError:
    en, ru = (
        "with so few failures or different times",
        "при столь малом числе отказов или наработок",
    )
    if law.has_free_shift:
        en, ru = "with a free shift", "при неизвестном сдвиге"
    return InputError(
        f"there is no conditional bound {en}; auto gives the likelihood-ratio bound",
        f"условной границы {ru} нет; метод «авто» строит границу по отношению правдоподобия",
        "method",
    )


def _can_bound_without_failures(sample: Sample, law: Law) -> bool:
    if law.free != (law.kind.level,):
        return False
    began = np.maximum(sample.entries.survived if sample.entries else 0, law.fixed.get("shift", 0))
    if (sample.survived_to <= began).all():
        raise InputError(
            "no unit has run long enough to be able to fail",
            "ни одно изделие не проработало столько, чтобы могло отказать",
            "times",
        )
    return True


def check_target(law: Law, target: Target) -> None:
    """Refuse a target that the law fixes, or whose `at` makes no sense."""
    of = target.of
    if not law.free or of in law.fixed:
        name = of if of in law.fixed else ", ".join(law.fixed)
        raise InputError(
            f"the law fixes {name}, so there is nothing to bound",
            f"оценивать нечего: в законе задано значение ({in_russian(name)})",
            "law",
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
    if method not in _BEST:
        raise InputError(
            f"{method} does not hold {en}; auto gives the exact bound",
            f"этот метод неприменим {ru}; точную границу находит метод «авто»",
            "method",
        )
