"""A quick look at whether the data clearly reject a fitted law. It simulates nothing."""

import math

import numpy as np
from scipy import special

from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.sample import Sample

LEVEL = 0.005  # sound data are rejected at most about this often
# Kolmogorov's point at that level, and Lilliefors's for one fitted parameter beside the scale.
_PLAIN_GAP, _FITTED_GAP = 1.73, 1.38
_LEAST_GAP = 0.03  # a large sample rejects any law; a smaller gap changes no decision
_LEAST_FAILURES = 5


@np.errstate(all="ignore")
def is_clearly_rejected(fit: Fit) -> bool:
    """Whether the failures stray from the law by more than chance and rounding explain."""
    sample = fit.sample.merged
    if sample.failures < _LEAST_FAILURES or len(sample.entered):
        return False
    if len(sample.within):
        return _is_life_table(sample) and _intervals_reject(fit)
    shape_fitted = len(fit.law.free) > 1 and fit.basis is None and not fit.law.has_free_shift
    critical = (_FITTED_GAP if shape_fitted else _PLAIN_GAP) / math.sqrt(sample.failures)
    return _exposure_gap(fit) > max(critical, _LEAST_GAP)


def _exposure_gap(fit: Fit) -> float:
    """Under a true law, failures fall evenly along the hazard that all units have accumulated."""
    sample = fit.sample.merged
    times = np.concatenate([sample.failed_at, sample.survived_to])
    order = np.argsort(times, kind="stable")
    counts = np.concatenate([sample.failed, sample.survived])[order]
    hazard = -fit.model.log_p(times[order])
    exposure = np.cumsum(counts * hazard) + (sample.units - np.cumsum(counts)) * hazard
    expected = exposure[order < len(sample.failed)] / exposure[-1]
    after = np.cumsum(sample.failed) / sample.failures
    before = after - sample.failed / sample.failures
    # Equal times may be rounded ones, so the law may pass anywhere through their step.
    return float(np.maximum(before - expected, expected - after).max()) + 0.5 / sample.failures


def _is_life_table(sample: Sample) -> bool:
    """Intervals that follow one another, with no survivor lost inside one."""
    start, end = np.sort(sample.start), np.sort(sample.end)
    if len(sample.failed) or not np.array_equal(start[1:], end[:-1]):
        return False
    return bool((np.isin(sample.survived_to, end) | (sample.survived_to > end[-1])).all())


def _intervals_reject(fit: Fit) -> bool:
    """The binomial deviance of each interval's failures among the units that began it."""
    sample, model = fit.sample.merged, fit.model
    order = np.argsort(sample.start)
    start, end, failed = sample.start[order], sample.end[order], sample.within[order]
    gone = np.append(0, np.cumsum(sample.survived))[np.searchsorted(sample.survived_to, end)]
    risk = sample.units - gone - (np.cumsum(failed) - failed)
    log_p = model.log_p(end) - np.where(start > 0, model.log_p(start), 0.0)
    expected, spared = -risk * np.expm1(log_p), risk * np.exp(log_p)
    deviance = 2 * (special.rel_entr(failed, expected) + special.rel_entr(risk - failed, spared))
    freedom = len(failed) - len(fit.law.free)
    gap = np.abs(np.cumsum(failed - expected)).max() / sample.failures
    return bool(
        freedom > 0 and gap > _LEAST_GAP and special.chdtrc(freedom, deviance.sum()) < LEVEL
    )
