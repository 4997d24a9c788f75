"""The five laws that are cases of the three-parameter Weibull law (3.55)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.laws.aliases import (
    ALPHA,
    BETA,
    MEAN,
    SHIFT,
    THETA,
    ambiguous,
    joined,
    reciprocal,
    same,
)
from xlreliab.core.laws.base import LARGEST, SMALLEST, Law, LifeModel
from xlreliab.core.laws.frame import Placement
from xlreliab.core.laws.location_scale import LocationScale, LocationScaleFrame
from xlreliab.core.laws.moments import Moments, matching_root
from xlreliab.core.laws.paper import LineFreedom, Paper, PaperLine
from xlreliab.core.laws.terms import (
    MAX_NESTED_ROWS,
    MAX_ROWS,
    MAX_SHIFTED_BOUND_ROWS,
    Cost,
    Data,
    Exact,
    WeibullForm,
)
from xlreliab.core.numerics import tails
from xlreliab.core.text import Text

_LARGEST_Z = 600.0  # the likelihood stays finite, so that a search can find its way back
# Spans of ln(shape) in which the skewness and the coefficient of variation keep their digits.
_SKEWNESS_SPAN, _VARIATION_SPAN = (-3.0, 5.0), (-4.0, 34.0)
_GAP_SPAN = (-25.0, 0.0)  # of ln(1 − shift/first failure)


class WeibullCase(LocationScale):
    """ln(t − shift) follows the extreme-value law. A case tells its form by its parameters."""

    logarithmic = has_pivots = True
    level = "scale"
    spread: ClassVar[str | None] = None
    with_known_spread = Text("weibull(shape=2)", "Вейбулла(форма=2)")
    fixable = ("shape", "shift")

    @classmethod
    def form_of(cls, values: Mapping[str, float]) -> WeibullForm:
        """As far as these parameters settle it."""
        shift = values.get("shift") if "shift" in cls.parameter_names() else 0.0
        return WeibullForm(values.get("scale"), values.get("shape") if cls.spread else 1.0, shift)

    @property
    def form(self) -> tuple[float, float, float]:
        """Scale, shape and shift."""
        scale, shape, shift = self.form_of(vars(self))
        assert scale is not None and shape is not None and shift is not None
        return scale, shape, shift

    @staticmethod
    def standard_log_p(z: Floats) -> Floats:
        return -np.exp(np.minimum(z, _LARGEST_Z))

    @staticmethod
    def standard_log_hazard(z: Floats) -> Floats:
        return z

    @staticmethod
    def standard_z(p: Numbers) -> Floats:
        return np.asarray(np.log(-np.log(p)))

    @classmethod
    def standard_quantile(cls, q: Floats) -> Floats:
        return np.log(_exponential_quantile(q))

    @classmethod
    def mean_offset(cls, spread: Numbers) -> Numbers:
        return np.asarray(special.gammaln(1 + spread))

    @classmethod
    def known_line(cls, values: Mapping[str, float]) -> tuple[float | None, float | None]:
        scale, shape, _ = cls.form_of(values)
        return scale and math.log(scale), shape and 1 / shape

    @classmethod
    def parameter_scores(cls, location: float, log_spread: float) -> dict[str, float]:
        sigma = location - math.log(2) / 2
        return {"scale": location, "shape": -log_spread, "rate": -location, "sigma": sigma}

    def _log_ratio(self, time: Floats) -> Floats:
        scale, _, shift = self.form
        age = np.maximum(time - shift, 0)
        ratio = age / scale
        plain = (ratio > SMALLEST) & (ratio < LARGEST)
        return np.log(ratio) if plain.all() else np.log(age) - math.log(scale)

    def _log_p(self, time: Floats) -> Floats:
        scale, shape, shift = self.form
        if shape >= 1:
            return -((np.maximum(time - shift, 0) / scale) ** shape)
        return -np.exp(shape * self._log_ratio(time))

    def _log_hazard(self, time: Floats) -> Floats:
        scale, shape, shift = self.form
        ageing = 0.0 if shape == 1 else (shape - 1) * self._log_ratio(time)
        return np.where(time < shift, -np.inf, math.log(shape) - math.log(scale) + ageing)

    def _time(self, p: Floats) -> Floats:
        scale, shape, shift = self.form
        return shift + scale * (0.0 - np.log(p)) ** (1 / shape)

    def _moments(self) -> tuple[float, float]:
        scale, shape, shift = self.form
        mean = scale * special.gamma(1 + 1 / shape)
        return shift + mean, mean * tails.weibull_cv(shape)

    def paper_line(self) -> PaperLine:
        paper = Paper(self.standard_quantile, True, self.form[2])
        return PaperLine(paper, *self.location_and_spread())

    @classmethod
    def weibull_form(cls, law: Law) -> WeibullForm:
        return cls.form_of(law.fixed)

    @classmethod
    def placement(cls, law: Law, data: Data, shift: float | None) -> Placement:
        form = cls.weibull_form(law)
        shift = form.shift if shift is None else shift
        assert shift is not None
        frame = LocationScaleFrame(cls, form.scale or data.middle(shift), shift)
        return Placement(frame, form.shape and math.log(form.shape), form.scale and 0.0)

    @classmethod
    def line_freedom(cls, law: Law) -> LineFreedom:
        return LineFreedom(*cls.known_line(law.fixed), _GAP_SPAN if law.has_free_shift else None)

    @classmethod
    def blank_paper(cls, law: Law, place: float, first_failure: float) -> Paper:
        shift = cls.weibull_form(law).shift
        shift = -first_failure * math.expm1(place) if shift is None else shift
        return Paper(cls.standard_quantile, True, shift)

    @classmethod
    def match_moments(cls, law: Law, moments: Moments) -> LifeModel:
        _, shape, shift = cls.weibull_form(law)
        if shape is None and shift is None:
            shape = math.exp(
                matching_root(
                    cls.title(), lambda u: _skewness(math.exp(u)) - moments.skewness, _SKEWNESS_SPAN
                )
            )
        elif shape is None:
            cv = moments.sd / (moments.mean - (shift or 0))
            shape = math.exp(
                matching_root(
                    cls.title(), lambda u: tails.weibull_cv(math.exp(u)) - cv, _VARIATION_SPAN
                )
            )
        if shift is None:
            shift = _checked_shift(moments.mean - moments.sd / tails.weibull_cv(shape))
        return weibull_model(
            law, (moments.mean - shift) / special.gamma(1 + 1 / shape), shape, shift
        )

    @classmethod
    def exact_method(cls, law: Law, data: Data, of: str) -> Exact | None:
        form = cls.weibull_form(law)
        if form.shift is None:
            return Exact.SHIFTED_EXPONENTIAL if form.shape == 1 else None
        if form.shape is not None:
            return Exact.CHI_SQUARE if data.stopped_at_failures else Exact.CHI_SQUARE_TIMED
        has_pivot = form.scale is None and of != "mean" and data.failures > 1
        return Exact.CONDITIONAL_WEIBULL if has_pivot and data.stopped_at_failures else None


class _KnownShape(WeibullCase):
    """With the shape known, the paper's time axis is linear."""

    @classmethod
    def line_freedom(cls, law: Law) -> LineFreedom:
        return LineFreedom(cls.weibull_form(law).shift, None)

    @classmethod
    def blank_paper(cls, law: Law, place: float, first_failure: float) -> Paper:
        return Paper(_exponential_quantile)


@dataclass(frozen=True)
class Exponential(_KnownShape):
    """A constant failure rate (3.12)."""

    law = "exponential"
    spellings = ("экспоненциальный", "экспоненциальное", "показательный", "эксп", "ЭР", "exp")
    p_formula, mean_formula = "exp(−rate·t)", "1/rate"
    aliases = reciprocal("rate", *MEAN, *THETA, "scale", "масштаб", "eta", "η")
    level = "rate"

    rate: float

    @classmethod
    def form_of(cls, values: Mapping[str, float]) -> WeibullForm:
        return WeibullForm(1 / values["rate"] if "rate" in values else None, 1.0, 0.0)

    def hazard(self, time: Numbers) -> Floats:
        return np.where(np.asarray(time) < 0, 0.0, self.rate)

    def paper_line(self) -> PaperLine:
        return PaperLine(Paper(_exponential_quantile), 0.0, 1 / self.rate)

    @classmethod
    def of_line(cls, law: Law, line: PaperLine) -> LifeModel:
        return law.model(rate=1 / line.spread)


@dataclass(frozen=True)
class Exponential2(_KnownShape):
    """A constant failure rate after a time in which nothing fails (3.23)."""

    law = "exponential2"
    spellings = ("экспоненциальный со сдвигом", "экспоненциальный2", "экспоненциальное2")
    p_formula, mean_formula = "exp(−(t − shift)/scale)", "shift + scale"
    aliases = joined(
        same("scale", *THETA),
        reciprocal("scale", "rate", "lambda", "λ", "интенсивность"),
        same("shift", *SHIFT, "δ"),
        ambiguous(*MEAN),
    )

    scale: float
    shift: float

    def paper_line(self) -> PaperLine:
        return PaperLine(Paper(_exponential_quantile, starts_late=True), self.shift, self.scale)

    @classmethod
    def of_line(cls, law: Law, line: PaperLine) -> LifeModel:
        return law.model(scale=line.spread, shift=_checked_shift(line.location))

    @classmethod
    def cost(cls, law: Law) -> Cost:
        return Cost(interval_rows=MAX_NESTED_ROWS) if law.has_free_shift else Cost()


@dataclass(frozen=True)
class Weibull(WeibullCase):
    """The two-parameter law (3.57)."""

    law = "weibull"
    spellings = ("Вейбулла", "Вейбулл", "Вейбулла — Гнеденко", "РВ", "weibull2")
    p_formula, mean_formula = "exp(−(t/scale)^shape)", "scale·Γ(1 + 1/shape)"
    aliases = joined(
        same("shape", *BETA, "b", "k", "slope"),
        same("scale", *THETA, "a", "эта"),
        ambiguous(*ALPHA, "lambda", "λ", "c"),
    )
    spread = "shape"

    scale: float
    shape: float


@dataclass(frozen=True)
class Weibull3(WeibullCase):
    """The three-parameter law (3.55)."""

    law = "weibull3"
    spellings = ("Вейбулла со сдвигом", "Вейбулла3", "Вейбулл3")
    p_formula, mean_formula = "exp(−((t − shift)/scale)^shape)", "shift + scale·Γ(1 + 1/shape)"
    aliases = joined(Weibull.aliases, same("shift", *SHIFT))
    spread = "shape"

    scale: float
    shape: float
    shift: float

    @classmethod
    def cost(cls, law: Law) -> Cost:
        if not law.has_free_shift:
            return Cost()
        if "scale" in law.fixed:
            return Cost(MAX_NESTED_ROWS, MAX_NESTED_ROWS, MAX_NESTED_ROWS)
        return Cost(MAX_ROWS, MAX_NESTED_ROWS, MAX_SHIFTED_BOUND_ROWS)


@dataclass(frozen=True)
class Rayleigh(_KnownShape):
    """A failure rate in proportion to age."""

    law = "rayleigh"
    spellings = ("Рэлея", "Релея", "Рэлей", "Релей")
    p_formula, mean_formula = "exp(−t²/(2·sigma²))", "sigma·√(π/2)"
    aliases = ambiguous("scale", "масштаб")
    level = "sigma"

    sigma: float

    @classmethod
    def form_of(cls, values: Mapping[str, float]) -> WeibullForm:
        return WeibullForm(values["sigma"] * math.sqrt(2) if "sigma" in values else None, 2.0, 0.0)

    def paper_line(self) -> PaperLine:
        return PaperLine(Paper(_rayleigh_quantile), 0.0, self.sigma)

    @classmethod
    def blank_paper(cls, law: Law, place: float, first_failure: float) -> Paper:
        return Paper(_rayleigh_quantile)

    @classmethod
    def of_line(cls, law: Law, line: PaperLine) -> LifeModel:
        return law.model(sigma=line.spread)


def weibull_model(law: Law, scale: float, shape: float, shift: float) -> LifeModel:
    """The model of any of these laws, from its Weibull form."""
    rate = 1 / scale if scale else math.inf
    return law.model(scale=scale, shape=shape, shift=shift, rate=rate, sigma=scale / math.sqrt(2))


def without_shift(law: Law) -> Text:
    """The name of what is left of a shifted law at shift 0."""
    return Weibull.title() if law.kind.spread else Exponential.title()


def _exponential_quantile(q: Floats) -> Floats:
    return 0.0 - np.log1p(-q)


def _rayleigh_quantile(q: Floats) -> Floats:
    return np.sqrt(2 * _exponential_quantile(q))


def _skewness(shape: float) -> float:
    first = special.gammaln(1 + 1 / shape)
    second, third = (math.expm1(special.gammaln(1 + k / shape) - k * first) for k in (2, 3))
    return float((third - 3 * second) / second**1.5)


def _checked_shift(shift: float) -> float:
    if shift < 0:
        raise InputError(
            "this method gives a negative shift; use a law without a shift",
            "по этому методу сдвиг отрицателен; выберите закон без сдвига",
        )
    return shift
