"""Pearson's chi-square test (3.8–3.10)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.life.fitting.mle import maximum_likelihood
from xlreliab.core.life.goodness.verdict import Verdict, check_failures, check_single_censoring
from xlreliab.core.life.sample import Sample, grouped_sample
from xlreliab.core.numerics.tails import log_between

_LEAST_EXPECTED, _MOST_CLASSES = 5, 50
_CLASS_POWER = 0.4  # Moore's rule: 2·r^0.4 classes


@dataclass(frozen=True)
class PearsonVerdict:
    """`edges` part the classes. `model` is fitted to the classes if `regrouped`."""

    verdict: Verdict
    model: LifeModel
    edges: Floats
    observed: Floats
    expected: Floats
    freedom: int
    regrouped: bool


@np.errstate(all="ignore")
def pearson_test(sample: Sample, law: Law) -> PearsonVerdict:
    """k − l − 1 degrees of freedom hold only for parameters that are fitted to the classes.

    Where that fit does not exist, k − 1 gives a p-value that errs on the high side.
    """
    sample, free = sample.merged, len(law.free)
    check_single_censoring(sample)
    check_failures(sample, _LEAST_EXPECTED * (free + 2 - (sample.censored >= _LEAST_EXPECTED)))
    fit = fit_law(sample, law)
    edges = _edges(sample, fit.model)
    if len(edges) <= free:
        raise InputError(
            f"the times make only {len(edges) + 1} classes, and this test needs {free + 2}",
            f"интервалов по этим наработкам: {len(edges) + 1}, а критерию нужно {free + 2}",
            "times",
        )
    classes = np.searchsorted(edges, sample.failed_at)
    observed = np.bincount(classes, sample.failed, len(edges) + 1).astype(float)
    observed[-1] += sample.censored
    grouped = grouped_sample(np.append(0, edges), np.append(edges, np.inf), observed)
    try:
        model, regrouped = maximum_likelihood(grouped, law), True
    except InputError:
        model, regrouped = fit.model, False
    log_p = np.concatenate([[0], model.log_p(edges), [-np.inf]])
    expected = sample.units * np.exp(log_between(log_p[:-1], log_p[1:]))
    statistic = float(np.nansum((observed - expected) ** 2 / expected))
    freedom = len(edges) - free * regrouped
    verdict = Verdict(fit, statistic, float(special.chdtrc(freedom, statistic)))
    return PearsonVerdict(verdict, model, edges, observed, expected, freedom, regrouped)


def _edges(sample: Sample, model: LifeModel) -> Floats:
    """Classes that are equally likely under the model, and one for the survivors."""
    r, end = sample.failures, sample.longest_life
    apart = sample.censored >= _LEAST_EXPECTED
    count = min(math.ceil(2 * r**_CLASS_POWER), int(r // _LEAST_EXPECTED), _MOST_CLASSES)
    covered = float(model.q(end)) if apart else 1.0
    edges = model.time(1 - covered * np.arange(1, count) / count)
    times = sample.failed_at
    if step := sample.rounding:
        # An edge must run between two steps of the rounding. The test may have stopped anywhere
        # within the last step, so the failures there join the survivors.
        end -= step / 2 if times[-1] == end else 0
        below = times[np.maximum(np.searchsorted(times, edges) - 1, 0)]
        edges = below + (np.floor((edges - below) / step) + 0.5) * step
    edges = np.unique(edges[(edges > 0) & (edges < (end if sample.censored else np.inf))])
    edges = np.append(edges, end) if apart else edges
    return _without_thin_classes(edges, sample.units * model.q(edges), sample.units)


def _without_thin_classes(edges: Floats, expected_before: Floats, units: float) -> Floats:
    kept, last = [], 0.0
    for edge, before in zip(edges, expected_before, strict=True):
        if min(before - last, units - before) >= _LEAST_EXPECTED / 2:
            kept.append(edge)
            last = before
    return np.array(kept)
