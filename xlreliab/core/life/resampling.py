"""Samples simulated from a fitted model and censored as the data were, and their own fits.

Survivors are never expanded: each simulated sample has a count for each censoring time.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints
from xlreliab.core.errors import InputError
from xlreliab.core.life.fit import Fit
from xlreliab.core.life.laws import LifeModel
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.sample import Sample, weighted_sum
from xlreliab.core.life.weibull_forms import weibull_form
from xlreliab.core.numerics.newton import maximise

MAX_CELLS = 3000  # failures plus different survivor times in one simulated sample
SEED = 17510
_MOST_SAMPLES, _FEWEST_SAMPLES, _BUDGET = 4999, 199, 100_000


@dataclass(frozen=True)
class Refitted:
    """Q of each sample's own fit at its failures and at its longest time. Rows are samples."""

    at_failures: Floats
    at_end: Floats
    found: Bools


def check_simulated_size(sample: Sample, share: float = 1.0) -> None:
    cells = round(sample.failures * share) + len(sample.merged.survived)
    if cells > MAX_CELLS:
        raise InputError(
            f"{cells} failures and survivor times are more than the limit of {MAX_CELLS} "
            "for this test with survivors",
            f"отказов и различных наработок без отказа: {cells}, а предел для этого критерия "
            f"при цензурировании — {MAX_CELLS}",
        )


def simulate(fit: Fit, share: float = 1.0) -> Iterator[Sample]:
    """Batches with a sample in each row: sorted failures, padded with counts of 0.

    `share` scales a singly censored sample down.
    """
    sample, model, rng = fit.sample.merged, fit.model, np.random.default_rng(SEED)
    units, failures = round(sample.units * share), round(sample.failures * share)
    # A fitted scale follows the number of failures, which then says nothing about the fit.
    keep_count = bool({"scale", "rate", "mu"} & set(fit.law.free)) or (
        fit.law.name == "rayleigh" and bool(fit.law.free)
    )
    while True:
        if sample.singly_censored and sample.stopped_at_failures:
            yield _to_a_failure(model, units, failures, rng)
        elif sample.singly_censored and keep_count:
            yield _to_one_time(model, sample.longest_life, units, failures, rng)
        else:
            yield _to_times(model, sample, units, rng)


def _batch_size(cells: float) -> int:
    return min(max(int(_BUDGET / cells) - 1, _FEWEST_SAMPLES), _MOST_SAMPLES)


def _to_a_failure(model: LifeModel, units: int, failures: int, rng: np.random.Generator) -> Sample:
    size = _batch_size(failures + (units > failures))
    spacings = rng.standard_exponential((size, failures)) / (units - np.arange(failures))
    times = model.time(np.exp(-np.cumsum(spacings, axis=1)))
    last = times[:, -1:] if units > failures else times[:, :0]
    return Sample(times, np.ones(times.shape), last, np.full(last.shape, float(units - failures)))


def _to_one_time(
    model: LifeModel, end: float, units: int, failures: int, rng: np.random.Generator
) -> Sample:
    shares = np.sort(rng.random((_batch_size(failures + 1), failures)), axis=1)
    times, ones = model.time(1 - model.q(end) * shares), np.ones((len(shares), 1))
    return Sample(times, np.ones(times.shape), end * ones, (units - failures) * ones)


def _to_times(model: LifeModel, sample: Sample, units: int, rng: np.random.Generator) -> Sample:
    """Each unit's planned end is drawn from the Kaplan–Meier estimate of the censoring."""
    ends, taken_off = sample.survived_to, sample.survived
    failed_by = np.concatenate([[0], np.cumsum(sample.failed)])
    failed_by = failed_by[np.searchsorted(sample.failed_at, ends, "right")]
    present = sample.units - failed_by - (np.cumsum(taken_off) - taken_off)
    staying = np.concatenate([[1], np.cumprod(1 - taken_off / present), [0]])
    # The units that outlast every censoring time were watched up to the last failure.
    ends, shares = np.append(ends, sample.longest_life), -np.diff(staying)
    q = model.q(ends)
    expected = units * float(weighted_sum(q, shares))
    if expected > 2 * MAX_CELLS:
        raise InputError(
            "the model expects far more failures than there were, so it does not fit",
            "модель предсказывает намного больше отказов, чем было, и данным не соответствует",
        )
    size = _batch_size(expected + len(ends))
    planned = rng.multinomial(units, shares, size)
    failed = rng.binomial(planned, q)
    counts = failed.sum(axis=1)
    used = np.arange(max(counts.max(), 1)) < counts[:, None]
    times = np.full(used.shape, np.inf)
    limits = np.repeat(np.tile(q, size), failed.ravel())
    times[used] = model.time(1 - limits * rng.random(len(limits)))
    times = np.where(used, np.sort(times, axis=1), sample.longest_life)
    survived = (planned - failed).astype(float)
    return Sample(times, used.astype(float), np.broadcast_to(ends, survived.shape), survived)


def longest_times(batch: Sample) -> Floats:
    parts = (batch.failed_at, batch.failed), (batch.survived_to, batch.survived)
    last = [np.where(counts > 0, t, -np.inf).max(axis=1, initial=-np.inf) for t, counts in parts]
    return np.asarray(np.maximum(*last))


def refit(fit: Fit, batch: Sample) -> Refitted:
    times = np.column_stack([batch.failed_at, longest_times(batch)])
    found = np.ones(len(times), bool)
    if not fit.law.free:
        log_p = fit.model.log_p(times)
    elif "shift" in fit.law.free:
        log_p, found = _refit_shifted(fit, batch, times)
    else:
        known = likelihood(fit.sample, fit.law)
        frame, x = known.frame, known.frame.x(times)
        data = Sample(x[:, :-1], batch.failed, frame.x(batch.survived_to), batch.survived)
        hill = Likelihood(frame, data, known.u, known.v)
        start = np.tile(hill.free(*frame.place(fit.model)), (len(times), 1))
        points, found = maximise(hill.hills, start, rough=True)
        u, v = hill.whole(points)
        log_p = frame.log_p(u[:, None], v[:, None], x)
    q = -np.expm1(log_p)
    return Refitted(q[:, :-1], q[:, -1], found & np.isfinite(q).all(axis=1))


def _refit_shifted(fit: Fit, batch: Sample, times: Floats) -> tuple[Floats, Bools]:
    """The scale is solved for; the coordinates are ln(first failure − shift) and ln(shape)."""
    form = weibull_form(fit.law)
    assert form is not None
    first, failures = batch.failed_at[:, :1], batch.failed.sum(axis=1)
    later = np.column_stack([batch.failed_at, batch.survived_to]) - first
    counts = np.column_stack([batch.failed, batch.survived])
    if form.shape == 1:
        scale = form.scale or (weighted_sum(np.maximum(later, 0), counts) / failures)[:, None]
        return (first - times) / scale, failures > 0
    if form.scale:
        raise InputError(
            "this test cannot take a fixed scale with a free shift",
            "этот критерий неприменим при заданном масштабе и неизвестном сдвиге",
            "law",
        )
    model, span = fit.model.parameters, times[:, -1:] - first

    def logs(point: Floats, rows: Ints, after: Floats) -> Floats:
        gap = np.exp(point[:, :1])
        return np.asarray(np.log(np.clip((after + gap) / (span[rows] + gap), 1e-300, 1)))

    def shape_and_exposure(point: Floats, rows: Ints, x: Floats) -> tuple[Floats, Floats]:
        shape = np.exp(point[:, 1]) if form.shape is None else np.full(len(rows), form.shape)
        return shape, weighted_sum(np.exp(shape[:, None] * x), counts[rows])

    def height(point: Floats, rows: Ints) -> Floats:
        x = logs(point, rows, later[rows])
        shape, exposure = shape_and_exposure(point, rows, x)
        total = weighted_sum(x[:, : batch.failed.shape[1]], batch.failed[rows])
        oldest = span[rows, 0] + np.exp(point[:, 0])
        return np.asarray(
            failures[rows] * np.log(shape / exposure / oldest * model["scale"])
            + (shape - 1) * total
        )

    start = np.log(np.maximum(first - model["shift"], 1e-9 * model["scale"]))
    if form.shape is None:
        start = np.column_stack([start, np.full(len(start), math.log(model["shape"]))])
    points, found = maximise(
        lambda trials, rows: np.array([height(t, rows) for t in trials]), start, True
    )
    rows = np.arange(len(points))
    shape, exposure = shape_and_exposure(points, rows, logs(points, rows, later))
    hazard = np.exp(shape[:, None] * logs(points, rows, times - first))
    return -hazard * (failures / exposure)[:, None], found & (np.exp(points[:, 0]) < first[:, 0])
