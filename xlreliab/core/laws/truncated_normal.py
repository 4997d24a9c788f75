"""The normal law cut at time zero."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.laws.aliases import (
    DEVIATION,
    MEAN,
    ambiguous,
)
from xlreliab.core.laws.base import Law, LifeModel
from xlreliab.core.laws.frame import U_REACH, Frame, Placement, linear_placement
from xlreliab.core.laws.moments import Moments, matching_root
from xlreliab.core.laws.paper import LineFreedom, Paper, PaperLine
from xlreliab.core.laws.terms import (
    MAX_ROWS,
    MAX_SLOW_BOUND_ROWS,
    Cost,
    Data,
)
from xlreliab.core.laws.weibull import Exponential
from xlreliab.core.numerics import tails
from xlreliab.core.numerics.secant import rising_roots
from xlreliab.core.text import Text

_LEAST_RATIO, _LARGEST_RATIO = -1e6, 1e15  # of mu/sigma
_PAPER_SPAN, _MOMENT_SPAN = (-4.0, 21.0), (-6.0, 34.0)  # of asinh(mu/sigma)
_POLISHING_STEPS, _SOLVED = 3, 1e-9
_EXPONENTIAL_SIGMA = 1e4  # in mean lives: so wide a sigma is the exponential limit to eight digits


@dataclass(frozen=True)
class TruncatedNormal(LifeModel):
    """`mu` and `sigma` belong to the normal law before it is cut at time zero (3.29)."""

    law = "truncated_normal"
    spellings = ("усечённый нормальный", "усечённое нормальное", "УНР")
    p_formula, mean_formula = "Φ((mu − t)/sigma)/Φ(mu/sigma)", "mu + sigma·φ(mu/sigma)/Φ(mu/sigma)"
    aliases = ambiguous(*MEAN, *DEVIATION)
    level, spread = "mu", "sigma"
    with_known_spread = Text("truncated_normal(sigma=…)", "усечённый нормальный(сигма=…)")

    mu: float
    sigma: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if not _LEAST_RATIO <= self.mu / self.sigma <= _LARGEST_RATIO:
            raise InputError(
                "mu/sigma must be from -1e6 to 1e15", "мю/сигма должно быть от -1e6 до 1e15"
            )

    def _log_p(self, time: Floats) -> Floats:
        return -tails.normal_hazard_sum(-self.mu / self.sigma, np.maximum(time, 0) / self.sigma)

    def _log_hazard(self, time: Floats) -> Floats:
        log_hazard = tails.log_normal_hazard((time - self.mu) / self.sigma) - math.log(self.sigma)
        return np.where(time < 0, -np.inf, log_hazard)

    def _time(self, p: Floats) -> Floats:
        start, target = -self.mu / self.sigma, 0.0 - np.log(p)
        width = np.maximum(-special.ndtri_exp(special.log_ndtr(-start) - target) - start, 0)
        for _ in range(_POLISHING_STEPS):  # Newton restores the digits that the subtraction lost
            miss = tails.normal_hazard_sum(start, width) - target
            step = miss / tails.normal_hazard(start + width)
            width = np.where(np.isfinite(step), np.maximum(width - step, 0), width)
        return np.where(p == 1, 0.0, self.sigma * width)

    def _moments(self) -> tuple[float, float]:
        mean, variance = tails.normal_excess(-self.mu / self.sigma)
        return self.sigma * mean, self.sigma * math.sqrt(variance)

    def paper_line(self) -> PaperLine:
        return PaperLine(_paper(self.mu / self.sigma), 0.0, self.sigma)

    @classmethod
    def placement(cls, law: Law, data: Data, shift: float | None) -> Placement:
        return linear_placement(_Frame, law, data, law.fixed.get("mu"), law.fixed.get("sigma"))

    @classmethod
    def line_freedom(cls, law: Law) -> LineFreedom:
        return LineFreedom(0.0, None, _PAPER_SPAN)

    @classmethod
    def blank_paper(cls, law: Law, place: float, first_failure: float) -> Paper:
        return _paper(math.sinh(place))

    @classmethod
    def of_line(cls, law: Law, line: PaperLine) -> LifeModel:
        return law.model(mu=line.paper.shape * line.spread, sigma=line.spread)

    @classmethod
    def match_moments(cls, law: Law, moments: Moments) -> LifeModel:
        cv = moments.sd / moments.mean
        ratio = math.sinh(matching_root(cls.title(), lambda place: _cv(place) - cv, _MOMENT_SPAN))
        sigma = moments.mean / cls(ratio, 1.0).mean()
        return law.model(mu=ratio * sigma, sigma=sigma)

    @classmethod
    def limiting_law(cls) -> tuple[Law, InputError]:
        return Law(Exponential), InputError(
            "the likelihood has no maximum: the times scatter about as widely as exponential "
            "ones or more, and the truncated normal law cannot; use exponential or weibull",
            "у правдоподобия нет максимума: рассеяние не меньше экспоненциального, а у усечённого "
            "нормального закона оно меньше; выберите экспоненциальный закон или закон Вейбулла",
        )

    @classmethod
    def cost(cls, law: Law) -> Cost:
        return Cost(MAX_ROWS, bound_rows=MAX_SLOW_BOUND_ROWS)


def _paper(ratio: float) -> Paper:
    return Paper(lambda q: TruncatedNormal(ratio, 1.0).time(1 - q), shape=ratio)


def _cv(place: float) -> float:
    mean, sd = TruncatedNormal(math.sinh(place), 1.0).moments()
    return sd / mean


def _start_with_mean(mean: Floats) -> Floats:
    """The z at time zero that gives this mean, in sigmas."""
    means = mean.ravel()

    def miss(start: Floats, which: Ints) -> Floats:
        return np.log(means[which] / [tails.normal_excess(z)[0] for z in start.tolist()])

    guess = 1 / means - means
    return rising_roots(miss, guess, np.hypot(guess, 1.5), _SOLVED).reshape(mean.shape)


def _start_with_hazard(width: Floats, hazard: Numbers) -> Floats:
    """The z at time zero from which −ln P comes to `hazard` over `width` sigmas."""
    width, hazard = np.broadcast_arrays(width, hazard)
    widths, hazards = width.ravel(), hazard.ravel()

    def miss(start: Floats, which: Ints) -> Floats:
        return np.log(tails.normal_hazard_sum(start, widths[which]) / hazards[which])

    # One guess ignores the cut, and the other takes the hazard as constant.
    rate = hazards / widths
    at_end = np.where(rate > 0.3, rate - 1 / rate - 0.5, -np.sqrt(-2 * np.log(2.5 * rate)))
    guess = np.maximum(-special.ndtri_exp(-hazards), np.minimum(at_end, rate)) - widths
    step = 1 / np.maximum(tails.normal_hazard(guess + widths) - guess - widths, 1 / (1 + rate))
    return rising_roots(miss, guess, step, _SOLVED).reshape(width.shape)


class _Frame(Frame):
    """The centre's score is 2·sinh(v), which straightens the ridge to the exponential limit."""

    @property
    def origin(self) -> float:
        return float(self.x(0.0))

    def _scores(self, u: Numbers, v: Numbers, x: Numbers) -> tuple[Floats, Floats, Floats]:
        """z at time zero, the way from there to x, and z at x."""
        steepness, middle, origin = np.exp(u), 2 * np.sinh(v), self.origin
        parts = middle + steepness * origin, steepness * (x - origin), middle + steepness * x
        return np.asarray(parts[0]), np.asarray(parts[1]), np.asarray(parts[2])

    def log_density(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        start, width, z = self._scores(u, v, x)
        logs = u - tails.LOG_ROOT_2PI - special.log_ndtr(-start) - 0.5 * z * z
        if (start > 1).any():
            far = u + np.log(tails.normal_hazard(start)) - width * (start + width / 2)
            logs = np.where(start > 1, far, logs)
        return np.asarray(logs)

    def log_p(self, u: Numbers, v: Numbers, x: Floats) -> Floats:
        return -tails.normal_hazard_sum(*self._scores(u, v, x))

    def place(self, model: LifeModel) -> tuple[float, float]:
        mu, sigma = model.parameters["mu"], model.parameters["sigma"]
        return math.log(self.unit or 1) - math.log(sigma), math.asinh(
            (self.centre - mu) / sigma / 2
        )

    def parameter_scores(self, u: float, v: float) -> dict[str, float]:
        log_sigma = math.log(self.unit or 1) - u
        return {"mu": float(self.centre - 2 * np.sinh(v) * np.exp(log_sigma)), "sigma": log_sigma}

    def _standard(self, u: float, v: float) -> LifeModel:
        return TruncatedNormal(-float(self._scores(u, v, 0.0)[0]), 1.0)

    def time_score(self, u: float, v: float, p: float) -> float:
        return math.log(self.unit or 1) - u + float(np.log(self._standard(u, v).time(p)))

    def mean_score(self, u: float, v: float) -> float:
        return math.log(self.unit or 1) - u + math.log(self._standard(u, v).mean())

    def v_at(self, u: Floats, of: str, at: Numbers, score: Numbers) -> Floats:
        sigma = (self.unit or 1) * np.exp(-u)
        if of == "mu":
            return np.asarray(np.arcsinh((self.centre - score) / sigma / 2))
        if of == "mean":
            start = _start_with_mean(np.exp(score) / sigma)
        elif of == "p":
            start = _start_with_hazard(at / sigma, np.exp(-score))
        else:
            start = _start_with_hazard(np.exp(score) / sigma, -np.log(at))
        return np.asarray(np.arcsinh((start + self.centre / sigma) / 2))

    def start(self, u: float, z: float, last: float) -> tuple[float, float]:
        return u, math.asinh(z / 2)

    def u_limits(self, model: LifeModel, time_per_failure: float) -> tuple[float, float]:
        u, widest = self.place(model)[0], _EXPONENTIAL_SIGMA * time_per_failure
        low = min(u - 1, u + math.log(model.parameters["sigma"] / widest))
        return low, u + U_REACH
