"""A chi-square test for any sample: is the failure rate in each class of age the law's own?

The law's hazard gets a free factor in each class. The likelihood ratio sets those factors against
the ones that a change of the law's own parameters could give. Only what was observed of a unit
enters, so survivors, inspections and late entry need no model.
"""

import math
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.life.goodness.classes import (
    LEAST_EXPECTED,
    Classes,
    class_count,
    off_intervals,
    without_thin_classes,
)
from xlreliab.core.life.sample import Sample

_MOST_CLASSES, _FINE_CLASSES = 20, 200
_CLASSES_IN_AN_INTERVAL = 1.25  # at most, on average: finer classes could not be told apart
_NUDGE, _NUDGE_ROUNDS = 1e-5, 3  # of a class's hazard, when a parameter is moved
_LARGEST_LOG = 30.0  # of a factor
_LEAST_HAZARD = 1e-300


@dataclass(frozen=True)
class _Rates:
    """The log-likelihood in the logarithms of the classes' factors.

    `passed` is the hazard that the units are known to have outlived in each class, and `spans`
    that within each interval.
    """

    exact: Floats
    passed: Floats
    spans: Floats
    within: Floats

    def gain(self, logs: Floats) -> tuple[float, Floats]:
        """Over the law itself, with its gradient."""
        rise, own = np.expm1(logs), self.spans.sum(axis=1)
        more = self.spans @ rise
        by_intervals = np.log(np.expm1(-own - more) / np.expm1(-own)) @ self.within
        value = self.exact @ logs - self.passed @ rise + by_intervals
        shared = (self.within / np.expm1(own + more)) @ self.spans
        return float(value), self.exact + (shared - self.passed) * (1 + rise)

    @property
    def observed(self) -> Floats:
        """An interval's failures are shared among its classes by the law."""
        before = np.cumsum(self.spans, axis=1) - self.spans
        chances = np.exp(-before) * -np.expm1(-self.spans)
        return np.asarray(self.exact + (self.within / chances.sum(axis=1)) @ chances)

    @property
    def expected(self) -> Floats:
        """The hazard that the units accumulated; a failure in an interval ends it early."""
        return self.observed - self.gain(np.zeros(len(self.exact)))[1]

    def best_gain(self, directions: Floats) -> float:
        """Along these columns, each scaled so that a unit step is about a standard error."""
        from scipy.optimize import minimize

        def loss(steps: Floats) -> tuple[float, Floats]:
            value, slope = self.gain(np.clip(directions @ steps, -_LARGEST_LOG, _LARGEST_LOG))
            return -value, -(slope @ directions)

        if not directions.size:
            return 0.0
        return -float(
            minimize(loss, np.zeros(directions.shape[1]), jac=True, method="L-BFGS-B").fun
        )


@np.errstate(all="ignore")
def exposure_classes(sample: Sample, law: Law, model: LifeModel) -> Classes:
    """`model` is the law fitted to about these data."""
    edges = _edges(sample, model, len(law.free) + 1)
    rates = _rates(sample, model, edges)
    observed, expected = rates.observed, rates.expected
    if not np.isfinite(expected).all() or (model.log_density(sample.failed_at) == -np.inf).any():
        return Classes(model, np.empty(0), np.empty(0), np.empty(0), math.inf, 0)
    weights = np.sqrt(np.maximum(np.maximum(expected, observed), 1))[:, None]
    own = np.linalg.qr(weights * _directions(law, model, edges, sample))[0] / weights
    freedom = len(edges) + 1 - len(law.free)
    if freedom < 1:
        return Classes(model, edges, observed, expected, 0.0, 0)
    gains = rates.best_gain(np.eye(len(weights)) / weights), rates.best_gain(own)
    # The mean of a Poisson deviance exceeds 1 by this much; the fitted parameters take their share.
    counts, total = np.maximum(expected, 1.5), max(expected.sum(), 1.5)
    excess = np.sum((1 + 1 / counts) / (6 * counts)) - len(law.free) / (6 * total)
    divisor = 1 + max(float(excess), 0) / freedom
    statistic = max(2 * (gains[0] - gains[1]), 0) / divisor
    return Classes(model, edges, observed, expected, statistic, freedom, terms=(*gains, divisor))


def _hazard(model: LifeModel, times: Floats) -> Floats:
    """Accumulated by these times; an age of 0 stands for the very beginning."""
    return np.where(times > 0, -model.log_p(times), 0.0)


def _outlived(ages: Floats, counts: Floats, levels: Floats) -> Floats:
    """Σ counts·min(ages, level) for each level."""
    order = np.argsort(ages)
    below = np.searchsorted(ages[order], levels)
    sums, units = (np.append(0, np.cumsum(part[order])) for part in (ages * counts, counts))
    return np.asarray(sums[below] + levels * (units[-1] - units[below]))


def _ages(sample: Sample, model: LifeModel, in_intervals: Floats) -> tuple[Floats, Floats]:
    """In hazard, with counts; an entry counts against the others."""
    exact, alive, late = (
        _hazard(model, times) for times in (sample.failed_at, sample.survived_to, sample.entered_at)
    )
    counts = sample.failed, sample.survived, sample.within, -sample.entered
    return np.concatenate([exact, alive, in_intervals, late]), np.concatenate(counts)


def _rates(sample: Sample, model: LifeModel, edges: Floats) -> _Rates:
    levels = np.concatenate([[0], _hazard(model, np.append(edges, sample.longest_time))])
    rows, places = np.unique([sample.start, sample.end], axis=1, return_inverse=True)
    start, end = (_hazard(model, times)[:, None] for times in rows)
    spans = np.maximum(np.minimum(end, levels[1:]) - np.maximum(start, levels[:-1]), 0)
    passed = np.diff(_outlived(*_ages(sample, model, _hazard(model, sample.start)), levels))
    exact = np.bincount(np.searchsorted(edges, sample.failed_at), sample.failed, len(edges) + 1)
    within = np.bincount(places.ravel(), sample.within, len(spans)).astype(float)
    return _Rates(exact.astype(float), np.maximum(passed, 0), spans, within)


def _edges(sample: Sample, model: LifeModel, fewest: int) -> Floats:
    """Classes in which the law expects equal numbers of failures, as far as the intervals allow."""
    if sample.failures < fewest:
        return np.empty(0)
    start, end = _hazard(model, sample.start), _hazard(model, sample.end)
    middles = start - np.log1p(np.expm1(start - end) / 2)
    ages, counts = _ages(sample, model, middles)
    levels = np.unique(np.append(0, ages))
    accumulated = np.maximum.accumulate(_outlived(ages, counts, levels))
    total = float(accumulated[-1])
    widths = np.interp(end, levels, accumulated) - np.interp(start, levels, accumulated)
    width = float(weighted_sum(widths, sample.within)) / sample.failures / total if total else 0.0
    count = min(class_count(sample.failures), _MOST_CLASSES)
    count = max(int(min(count, _CLASSES_IN_AN_INTERVAL / width)) if width > 0 else count, fewest)
    least = min(LEAST_EXPECTED, total / fewest) / 2
    edges = np.empty(0)
    # Edges that coincide at a few inspections leave too few classes; then take every one there is.
    for tried, thinnest in ((count, least), (_FINE_CLASSES, least), (_FINE_CLASSES, least / 10)):
        wanted = np.interp(total * np.arange(1, tried) / tried, accumulated, levels)
        edges = np.unique(off_intervals(model.time(np.exp(-wanted)), sample))
        edges = edges[(edges > 0) & (edges < sample.longest_time)]
        before = np.interp(_hazard(model, edges), levels, accumulated)
        edges = without_thin_classes(edges, before, total, thinnest)
        if len(edges) + 1 >= fewest:
            kept = np.linspace(-1, len(edges), min(count, len(edges) + 1) + 1).round()[1:-1]
            return edges[kept.astype(np.int64)]
    return edges


def _directions(law: Law, model: LifeModel, edges: Floats, sample: Sample) -> Floats:
    """A column for each free parameter: how it changes the logarithm of each class's hazard."""

    def logs(one: LifeModel) -> Floats:
        rates = _rates(sample, one, edges)
        return np.log(rates.passed + rates.within @ rates.spans / 2 + _LEAST_HAZARD)

    here, columns = logs(model), np.zeros((len(edges) + 1, len(law.free)))
    for at, name in enumerate(law.free):
        value = model.parameters[name]
        step = -_NUDGE * (abs(value) or 1.0)
        for _ in range(_NUDGE_ROUNDS):
            try:
                moved = law.model(**{**model.parameters, name: value + step})
            except InputError:  # at the end of its range
                step = -step
                continue
            columns[:, at] = np.nan_to_num(logs(moved) - here)
            step *= _NUDGE / max(float(np.abs(columns[:, at]).max()), _NUDGE**3)
    return columns
