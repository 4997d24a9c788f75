"""Two groups of units compared: the ratio of their lives at a common shape, and three tests."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.life.bounds.fisher import Peak
from xlreliab.core.life.bounds.profile import Profile
from xlreliab.core.life.bounds.rstar import Corrected, canonical
from xlreliab.core.life.bounds.target import Slope
from xlreliab.core.life.fitting.fit import Fit, fit_law
from xlreliab.core.life.likelihood import likelihood, log_likelihood
from xlreliab.core.life.sample import Sample, grouped_sample
from xlreliab.core.life.turnbull import turnbull

_ONLY = np.zeros(1, np.int64)
# Bartlett's correction for normal samples: of a fit with one location, and with two.
_ONE_LOCATION, _TWO_LOCATIONS = 11 / 6, 13 / 3


@dataclass(frozen=True)
class Difference:
    """`models` have a common shape. `root` is the signed root of the likelihood ratio at equal
    lives, positive if the second group lives longer; r* is `correction` more, if there is one.
    """

    models: tuple[LifeModel, LifeModel]
    ratio: float
    lower: float
    upper: float
    loglik: float
    pooled_loglik: float
    root: float
    correction: float | None

    @property
    def p_value(self) -> float:
        """Two-sided, of equal lives."""
        return float(2 * special.ndtr(-abs(self.root + (self.correction or 0))))


class ShapeTest(NamedTuple):
    """Separate shapes against a common one; the statistic is already divided by `divisor`."""

    loglik: float
    divisor: float
    statistic: float
    p_value: float


class LogRank(NamedTuple):
    """The failures of the second group, and their mean and variance if the groups are alike."""

    observed: float
    expected: float
    variance: float

    @property
    def p_value(self) -> float:
        """Two-sided."""
        return float(special.chdtrc(1, (self.observed - self.expected) ** 2 / self.variance))


@np.errstate(all="ignore")
def life_difference(first: Sample, second: Sample, law: Law, confidence: float) -> Difference:
    """The interval is two-sided. It and the p-value are by r*, so they agree."""
    _check_law(first, law)
    pooled = fit_law(_joined(first, second, apart=False), law)
    # In a unit of its own, the second group is near the first, however far apart their lives are.
    rough = second.middle(0.0) / first.middle(0.0)
    surface = likelihood(_joined(first, second, 1 / rough), law)
    if (best := surface.maximum()) is None:
        raise InputError(
            "the likelihood has no maximum: the groups' times show no scatter of their own, or a "
            "group's failures were all found at the first inspection; fix the shape, or add data",
            "у правдоподобия нет максимума: внутри групп нет рассеяния, либо все отказы группы "
            "найдены при первом осмотре; задайте форму или добавьте данных",
        )
    peak, frame = Peak(surface, best), surface.frame
    models = tuple(
        law.model(**own.parameters(*surface.place(best, np.array([level]))))
        for own, level in ((frame, 0.0), (replace(frame, centre=frame.centre * rough), 1.0))
    )
    loglik = log_likelihood(first, models[0]) + log_likelihood(second, models[1])
    profile, phi = Profile(peak, [Slope(0)]), canonical(peak)
    corrected = None if phi is None else Corrected(profile, phi)
    ends = [(corrected or profile).gauge.scores(side, (1 - confidence) / 2)[0] for side in (-1, 1)]
    ratio, lower, upper = (rough * np.exp([profile.middle[0], *ends])).tolist()
    root = math.copysign(math.sqrt(max(2 * (loglik - pooled.loglik), 0)), ratio - 1)
    correction, equal = None, np.array([-math.log(rough)])
    if corrected:
        found = corrected.correction(profile.hold(equal, _ONLY), equal, _ONLY)
        correction = -float(np.nan_to_num(found[0]))
    pair = models[0], models[1]
    return Difference(pair, ratio, lower, upper, loglik, pooled.loglik, root, correction)


def shape_test(first: Fit, second: Fit, common_loglik: float) -> ShapeTest:
    """By the likelihood ratio, with Bartlett's correction for the numbers of failures."""
    loglik = first.loglik + second.loglik
    one, other = first.sample.failures, second.sample.failures
    divisor = 1 + _ONE_LOCATION * (1 / one + 1 / other) - _TWO_LOCATIONS / (one + other)
    statistic = max(2 * (loglik - common_loglik), 0) / divisor
    return ShapeTest(loglik, divisor, statistic, float(special.chdtrc(1, statistic)))


@np.errstate(all="ignore")
def log_rank(first: Sample, second: Sample) -> LogRank:
    """Mantel's test over the times of failure, or over inspections that both groups share."""
    steps = turnbull(_joined(first, second, apart=False))
    if steps.spans is not None:
        raise InputError(
            "the log-rank test needs exact times, or inspections at the same ages for all units",
            "логранговому критерию нужны точные наработки или общие для всех моменты осмотров",
        )
    # A unit is at risk in a step if it failed there or later, or was seen good at its end.
    ends = steps.end
    watched = (
        _count_from(second.failed_at, second.failed, ends)
        + _count_from(second.end, second.within, ends)
        + _count_from(second.survived_to, second.survived, ends)
        - _count_from(second.entered_at, second.entered, ends)
    )
    share, risk, failed = watched / steps.at_risk, steps.at_risk, steps.failures
    spread = share * (1 - share) * (risk - failed) / np.maximum(risk - 1, 1)
    variance = float(weighted_sum(spread, failed))
    if not variance > 0:
        raise InputError(
            "no failure came while both groups were observed, so ranks cannot compare them",
            "пока наблюдались обе группы, отказов не было, и по рангам их не сравнить",
        )
    return LogRank(second.failures, float(weighted_sum(share, failed)), variance)


def _count_from(times: Floats, counts: Floats, ages: Floats) -> Floats:
    order = np.argsort(times)
    before = np.append(0, np.cumsum(counts[order]))
    return np.asarray(before[-1] - before[np.searchsorted(times[order], ages)])


def _check_law(sample: Sample, law: Law) -> None:
    shifted = law.has_free_shift or law.fixed.get("shift")
    if shifted or law.kind.placement(law, sample, None).frame.unit is not None:
        raise InputError(
            f"under {law.name} two lives have no single ratio; use weibull, lognormal, gamma, "
            "exponential or rayleigh",
            f"при законе {law.russian} у наработок нет единого отношения; выберите закон Вейбулла, "
            "логнормальный, гамма, экспоненциальный или Рэлея",
            "law",
        )
    if law.kind.level not in law.free:
        raise InputError(
            "only the shape may be fixed, since the groups are compared by their scales",
            "задать можно только форму: группы сравниваются по масштабу",
            "law",
        )


def _joined(first: Sample, second: Sample, factor: float = 1.0, apart: bool = True) -> Sample:
    """With the second group's times multiplied by `factor`; if `apart`, it has the stress 1."""
    rows = [_rows(first), _rows(second) * np.array([[factor], [factor], [1], [factor]])]
    start, end, counts, entry = np.concatenate(rows, axis=1)
    stresses = np.repeat([[0.0], [1.0]], [first.rows, second.rows], axis=0)
    return grouped_sample(start, end, counts, entry, stresses if apart else None)


def _rows(sample: Sample) -> Floats:
    """The arguments of `grouped_sample`."""
    never = np.full(len(sample.survived), np.inf)
    entry = np.zeros(sample.rows) if sample.entries is None else np.concatenate(sample.entries)
    parts = (
        (sample.failed_at, sample.survived_to, sample.start),
        (sample.failed_at, never, sample.end),
        (sample.failed, sample.survived, sample.within),
    )
    return np.array([*map(np.concatenate, parts), entry])
