"""The maximum-likelihood fit of life against stress. It is a true maximum, or is refused."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlreliab.core.accelerated.design import check_design
from xlreliab.core.accelerated.log import StressLog
from xlreliab.core.accelerated.model import StressModel
from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.laws.location_scale import LocationScale
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.sample import SAME_TIME, Sample


@dataclass(frozen=True)
class StressFit:
    """`surface` is the likelihood of the times moved to the x `centre` by the rough slopes `trend`.

    Its own slopes are what `trend` lacks. They stay small however steep the law, so differences
    of the likelihood keep their digits. `best` is its maximum.
    """

    log: StressLog
    law: Law
    trend: Floats
    centre: Floats
    surface: Likelihood
    best: Floats

    @cached_property
    def model(self) -> StressModel:
        """In the user's units."""
        kind, frame = self.law.kind, self.surface.frame
        assert issubclass(kind, LocationScale)
        u, v = self.surface.place(self.best, self.centre)
        slopes = self.trend + self._own_slopes
        intercept = math.log(frame.centre) - v * math.exp(-u) - float(self.centre @ slopes)
        values = {**frame.parameters(u, v), **self.law.fixed}
        shape = {kind.spread: values[kind.spread]} if kind.spread else {}
        return StressModel(kind, self.log.relations, intercept, slopes, shape)

    @cached_property
    def loglik(self) -> float:
        """In the user's unit of time."""
        log = self.log
        is_exact = log.failed
        if log.last_good is not None:
            is_exact = is_exact & ~(log.last_good < log.times)
        logs = weighted_sum(np.log(log.times[is_exact]), log.counts[is_exact])
        return self.height - float(logs)

    @cached_property
    def height(self) -> float:
        """The log-likelihood of the times' logarithms, which moving the times leaves as it is."""
        return float(self.surface(*self.surface.whole(self.best)))

    @cached_property
    def covariance(self) -> Floats:
        """Of the intercept, the slopes and, if it is free, ln σ; from the observed information."""
        surface, count = self.surface, len(self.trend)
        u, v = surface.place(self.best, self.centre)
        spread, free = math.exp(-u), surface.u is None
        # Derivatives with respect to (u, v, the surface's slopes).
        slopes = np.column_stack(
            [-self._own_slopes, np.zeros(count), np.diag(-spread / np.asarray(surface.stress_unit))]
        )
        lever = (self.centre - surface.stress_centre) / surface.stress_unit
        intercept = spread * np.array([v, -1, *-lever]) - self.centre @ slopes
        rows = np.vstack([intercept, slopes, *[-np.eye(count + 2)[0]] * free])[:, int(not free) :]
        return np.asarray(rows @ np.linalg.solve(surface.information(self.best), rows.T))

    @cached_property
    def errors(self) -> Floats:
        """The standard errors, in the order of `covariance`."""
        return np.sqrt(np.diag(self.covariance))

    @cached_property
    def pooled(self) -> Sample:
        """Every unit's time as it would have been at `centre`, by the fitted slopes."""
        return self.log.moved(self.model.slopes, self.centre).sample()

    @property
    def _own_slopes(self) -> Floats:
        u, _, slopes = self.surface.whole(self.best)
        return np.asarray(-slopes * np.exp(-u) / self.surface.stress_unit)


@np.errstate(all="ignore")
def fit_stresses(log: StressLog, law: Law) -> StressFit:
    """The law must be one that `can_accelerate`, with at most its shape fixed."""
    check_design(log.levels)
    trend, centre = _rough_line(log)
    try:
        sample = log.moved(trend, centre).sample(log.x)
    except InputError as error:  # the rows themselves are sound
        raise out_of_scale() from error
    if law.has_free_spread and not shows_scatter(sample):
        raise _no_maximum(law)
    surface = likelihood(sample, law)
    best = surface.maximum()
    if best is None:
        raise _no_maximum(law)
    return StressFit(log, law, trend, centre, surface, best)


def shows_scatter(sample: Sample) -> bool:
    """Whether some unit outlived another's failure."""
    return sample.longest_life > sample.first_failure * (1 + SAME_TIME)


def _rough_line(log: StressLog) -> tuple[Floats, Floats]:
    """The least-squares slopes of the failures' ln(time), and the failures' mean x."""
    times, x, counts = (part[log.failed] for part in (log.times, log.x, log.counts))
    if log.last_good is not None:
        times = (np.fmin(log.last_good[log.failed], times) + times) / 2
    centre, span = weighted_sum(x.T, counts / counts.sum()), np.ptp(x, axis=0)
    scaled = (x - centre) / span
    weighted = scaled.T * counts
    moments = np.einsum("ij,jk->ik", weighted, scaled)
    sums = weighted_sum(weighted, np.log(times / times[0]))
    return np.linalg.lstsq(moments, sums, rcond=None)[0] / span, centre


def _no_maximum(law: Law) -> InputError:
    if not law.has_free_spread:
        return InputError(
            "the likelihood has no maximum that these data pin down",
            "по этим данным максимум правдоподобия не определяется",
        )
    advice = law.kind.with_known_spread
    return InputError(
        "the likelihood has no maximum: the data show no scatter about the relation, or do not "
        f'pin it down; test more units, or fix the shape, as in "{advice.en}"',
        "у правдоподобия нет максимума: данные не дают рассеяния вокруг зависимости или не "
        f'определяют её; испытайте больше изделий или задайте форму, например "{advice.ru}"',
    )
