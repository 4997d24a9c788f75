"""Classes of age for a chi-square test, and Pearson's own sum over them (3.8–3.10)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.life.fitting.mle import maximum_likelihood
from xlreliab.core.life.sample import Sample, grouped_sample
from xlreliab.core.numerics.tails import log_between

LEAST_EXPECTED = 5
_MOST_CLASSES = 50
_CLASS_POWER = 0.4  # Moore's rule: 2·r^0.4 classes


@dataclass(frozen=True)
class Classes:
    """`edges` part the classes. `model` is fitted to the classes if `regrouped`.

    `terms` are those of the likelihood-ratio form: the gains of free rates and of the law's own
    parameters, and the divisor. Pearson's own sum has none.
    """

    model: LifeModel
    edges: Floats
    observed: Floats
    expected: Floats
    statistic: float
    freedom: int
    regrouped: bool = False
    terms: tuple[float, ...] = ()

    @property
    def p_value(self) -> float:
        """1 where no degree of freedom is left, unless the data are impossible."""
        if self.freedom < 1:
            return float(math.isfinite(self.statistic))
        return float(special.chdtrc(self.freedom, self.statistic))


def class_count(failures: float) -> int:
    """As many as so many failures can fill."""
    by_rule = math.ceil(2 * failures**_CLASS_POWER)
    return min(by_rule, int(failures // LEAST_EXPECTED), _MOST_CLASSES)


def counted_classes(sample: Sample, law: Law, model: LifeModel, as_given: bool) -> Classes | None:
    """None unless every unit falls into one class, and the classes are enough.

    k − l − 1 degrees of freedom hold only for parameters that are fitted to the classes. Where that
    fit does not exist, k − 1 gives a p-value that errs on the high side.
    """
    free, apart = len(law.free), sample.censored >= LEAST_EXPECTED
    if sample.failures < LEAST_EXPECTED * (free + 2 - apart) or not _is_one_table(sample):
        return None
    edges = _edges(sample, model, as_given)
    if len(edges) <= free:
        return None
    places = np.searchsorted(edges, np.append(sample.failed_at, sample.end))
    counts = np.append(sample.failed, sample.within)
    observed = np.bincount(places, counts, len(edges) + 1).astype(float)
    observed[-1] += sample.censored
    grouped = grouped_sample(np.append(0, edges), np.append(edges, np.inf), observed)
    try:
        model, regrouped = maximum_likelihood(grouped, law), True
    except InputError:
        regrouped = False
    log_p = np.concatenate([[0], model.log_p(edges), [-np.inf]])
    expected = sample.units * np.exp(log_between(log_p[:-1], log_p[1:]))
    statistic = float(np.nansum((observed - expected) ** 2 / expected))
    freedom = len(edges) - free * regrouped
    return Classes(model, edges, observed, expected, statistic, freedom, regrouped)


def off_intervals(edges: Floats, sample: Sample) -> Floats:
    """Each edge that lies inside an interval, moved to the nearest end of any."""
    if not len(sample.within):
        return edges
    starts, ends = np.sort(sample.start), np.sort(sample.end)
    inside = np.searchsorted(starts, edges) > np.searchsorted(ends, edges, "right")
    marks = np.union1d(starts, ends)
    nearest = marks[np.searchsorted((marks[:-1] + marks[1:]) / 2, edges)]
    return np.where(inside, nearest, edges)


def without_thin_classes(
    edges: Floats, expected_before: Floats, total: float, least: float
) -> Floats:
    """The edges that leave at least `least` expected in every class."""
    kept, last = [], 0.0
    for edge, before in zip(edges, expected_before, strict=True):
        if min(before - last, total - before) >= least:
            kept.append(edge)
            last = before
    return np.array(kept)


def _is_one_table(sample: Sample) -> bool:
    """All units were watched from new to one end, and only equal intervals overlap."""
    if len(sample.entered) or (sample.survived_to != sample.longest_time).any():
        return False
    start, end = np.unique([sample.start, sample.end], axis=1)
    return bool((start[1:] >= end[:-1]).all())


def _edges(sample: Sample, model: LifeModel, as_given: bool) -> Floats:
    """Classes that are equally likely under the model, or the user's own; one for the survivors."""
    end, apart = sample.longest_time, sample.censored >= LEAST_EXPECTED
    edges = np.union1d(sample.start, sample.end)
    if not as_given or len(edges) > _MOST_CLASSES + 1:
        count, covered = class_count(sample.failures), float(model.q(end)) if apart else 1.0
        edges = off_intervals(model.time(1 - covered * np.arange(1, count) / count), sample)
    edges = np.unique(edges[(edges > 0) & (edges < (end if sample.censored else np.inf))])
    edges = np.append(edges, end) if apart else edges
    before = sample.units * model.q(edges)
    return without_thin_classes(edges, before, sample.units, LEAST_EXPECTED / 2)
