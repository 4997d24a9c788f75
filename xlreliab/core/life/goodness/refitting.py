"""A batch of simulated samples, each fitted as the data were."""

import math
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.weibull_profile import WeibullProfile
from xlreliab.core.numerics.newton import maximise

_LEAST_AGE = 1e-300  # as a share of the longest: keeps a unit before the shift finite
_LEAST_GAP = 1e-9  # between the shift and the first failure at the start, in scales


@dataclass(frozen=True)
class Refitted:
    """Q of each sample's own fit at its failures and at its longest time. Rows are samples."""

    at_failures: Floats
    at_end: Floats
    found: Bools


def refit(fit: Fit, batch: Sample) -> Refitted:
    """By maximum likelihood, to about four digits, starting from the fit to the data."""
    times = np.column_stack([batch.failed_at, _longest_times(batch)])
    found = np.ones(len(times), bool)
    if not fit.law.free:
        log_p = fit.model.log_p(times)
    elif fit.law.has_free_shift:
        log_p, found = _refit_shifted(fit, batch, times)
    else:
        known = likelihood(fit.sample, fit.law)
        frame, x = known.frame, known.frame.x(times)
        data = Sample(x[:, :-1], batch.failed, frame.x(batch.survived_to), batch.survived)
        surface = Likelihood(frame, data, known.u, known.v)
        start = np.tile(surface.free(*frame.place(fit.model)), (len(times), 1))
        points, found = maximise(surface.objective, start, rough=True)
        u, v, _ = surface.whole(points)
        log_p = frame.log_p(u[:, None], v[:, None], x)
    q = -np.expm1(log_p)
    return Refitted(q[:, :-1], q[:, -1], found & np.isfinite(q).all(axis=1))


def _longest_times(batch: Sample) -> Floats:
    parts = (batch.failed_at, batch.failed), (batch.survived_to, batch.survived)
    last = [np.where(counts > 0, t, -np.inf).max(axis=1, initial=-np.inf) for t, counts in parts]
    return np.asarray(np.maximum(*last))


def _refit_shifted(fit: Fit, batch: Sample, times: Floats) -> tuple[Floats, Bools]:
    form, model = fit.law.weibull_form, fit.model.parameters
    assert form is not None
    shifted = _ShiftedSamples(batch, times[:, -1:], form.shape, model["scale"])
    first, failures = shifted.first, batch.failed.sum(axis=1)
    if fit.law.shifts_to_first_failure:
        total = weighted_sum(np.maximum(shifted.after_first, 0), shifted.counts)
        return (first - times) / (form.scale or (total / failures)[:, None]), failures > 0
    if form.scale:
        raise InputError(
            "this test cannot take a fixed scale with a free shift",
            "этот критерий неприменим при заданном масштабе и неизвестном сдвиге",
            "law",
        )
    start = np.log(np.maximum(first - model["shift"], _LEAST_GAP * model["scale"]))
    if form.shape is None:
        start = np.column_stack([start, np.full(len(start), math.log(model["shape"]))])
    points, found = maximise(shifted.objective, start, rough=True)
    return shifted.log_p(points, times), found & (np.exp(points[:, 0]) < first[:, 0])


class _ShiftedSamples:
    """Weibull's profile likelihood over ln(first failure − shift) and, unless known, ln(shape)."""

    def __init__(self, batch: Sample, longest: Floats, shape: float | None, unit: float) -> None:
        self.first = batch.failed_at[:, :1]
        self.after_first = np.column_stack([batch.failed_at, batch.survived_to]) - self.first
        self.counts = np.column_stack([batch.failed, batch.survived])
        self._span, self._failure_rows = longest - self.first, batch.failed.shape[1]
        self._shape, self._unit = shape, unit

    def objective(self, trials: Floats, rows: Ints) -> Floats:
        """The form that Newton's method takes."""
        return np.array([self._loglik(points, rows) for points in trials])

    def log_p(self, points: Floats, times: Floats) -> Floats:
        """Of each sample's times, under its own point."""
        rows = np.arange(len(points))
        _, u, v = self._profile(points, rows)
        x = self._x(points, rows, times - self.first)
        return np.asarray(-np.exp(v[:, None] + np.exp(u)[:, None] * x))

    def _x(self, points: Floats, rows: Ints, after_first: Floats) -> Floats:
        gap = np.exp(points[:, :1])
        ages = (after_first + gap) / (self._span[rows] + gap)
        return np.asarray(np.log(np.clip(ages, _LEAST_AGE, 1)))

    def _profile(self, points: Floats, rows: Ints) -> tuple[WeibullProfile, Floats, Floats]:
        x = self._x(points, rows, self.after_first[rows])
        profile = WeibullProfile(x, self.counts[rows], self._failure_rows)
        u = points[:, 1] if self._shape is None else np.full(len(rows), math.log(self._shape))
        return profile, u, profile.best_v(profile.log_exposure(u))

    def _loglik(self, points: Floats, rows: Ints) -> Floats:
        """Of time, not of x: x itself moves with the shift."""
        profile, u, v = self._profile(points, rows)
        oldest = (self._span[rows, 0] + np.exp(points[:, 0])) / self._unit
        return np.asarray(profile.at(u, v) - profile.sum_of_x - profile.failures * np.log(oldest))
