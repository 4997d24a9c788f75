"""Samples simulated from a fitted model and censored as the data were.

Survivors are never expanded: each simulated sample has a count for each censoring time.
"""

from collections.abc import Iterator

import numpy as np

from xlreliab.core.arrays import weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.laws import LifeModel
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.sample import Sample

MAX_CELLS = 3000  # failures plus different survivor times in one simulated sample
SEED = 17510
_MOST_SAMPLES, _FEWEST_SAMPLES, _BUDGET = 4999, 199, 100_000
# With one end for all units, samples of a size share their simulation, and so its error.
_FEWEST_ALIKE = 999


def check_simulated_size(sample: Sample, share: float = 1.0) -> None:
    """Refuse a sample whose simulation would take too long."""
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
    keep_count = fit.law.kind.level in fit.law.free
    while True:
        if sample.singly_censored and sample.stopped_at_failures:
            yield _to_a_failure(model, units, failures, rng)
        elif sample.singly_censored and keep_count:
            yield _to_one_time(model, sample.longest_life, units, failures, rng)
        else:
            yield _to_times(model, sample, units, rng)


def _batch_size(cells: float, fewest: int = _FEWEST_ALIKE) -> int:
    return min(max(int(_BUDGET / cells) - 1, fewest), _MOST_SAMPLES)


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
    size = _batch_size(expected + len(ends), _FEWEST_SAMPLES)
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
