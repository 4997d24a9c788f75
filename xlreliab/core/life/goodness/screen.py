"""A quick look at whether the data clearly reject a fitted law. It simulates nothing."""

import math

import numpy as np

from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.goodness.pearson import pearson_test

LEVEL = 0.005  # sound data are rejected at most about this often
# Kolmogorov's point at that level, and Lilliefors's for one fitted parameter beside the scale.
_PLAIN_GAP, _FITTED_GAP = 1.73, 1.38
_LEAST_GAP = 0.03  # a large sample rejects any law; a smaller gap changes no decision
_LEAST_FAILURES = 5


@np.errstate(all="ignore")
def is_clearly_rejected(fit: Fit) -> bool:
    """Whether the failures stray from the law by more than chance and rounding explain."""
    sample = fit.sample.merged
    if sample.failures < _LEAST_FAILURES:
        return False
    if not sample.is_right_censored:
        return _classes_reject(fit)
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


def _classes_reject(fit: Fit) -> bool:
    verdict = pearson_test(fit)
    gaps = np.abs(np.cumsum(verdict.classes.observed - verdict.classes.expected))
    is_wide = not len(gaps) or gaps.max() > _LEAST_GAP * fit.sample.failures
    return bool(verdict.p_value < LEVEL and is_wide)
