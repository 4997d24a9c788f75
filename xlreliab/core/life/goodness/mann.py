"""The Mann–Scheuer–Fertig test of the two-parameter Weibull law (3.64)."""

import math

import numpy as np
from scipy import special

from xlreliab.core.arrays import Bools, Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.goodness.resampling import SEED
from xlreliab.core.life.goodness.verdict import (
    Verdict,
    chance_of_more,
    check_exact_times,
    check_failures,
    check_single_censoring,
)

MAX_FAILURES = 1_048_576
_SIMULATED, _MOST_SIMULATED_FAILURES, _INTEGRATED = 9999, 300, 500
_LEAST_FAILURES = 3
_DEVIATIONS = np.linspace(-36, 12, 161)  # an even grid for the logarithm of an order statistic


@np.errstate(all="ignore")
def mann_test(fit: Fit) -> Verdict:
    """One-sided, as published: a large S points to a shift or to a lognormal law.

    The terms are the numerator and the denominator of S.
    """
    sample, form = fit.sample.merged, fit.law.weibull_form
    if form is None or form.shape is not None or form.scale is not None or form.shift is None:
        raise InputError(
            "mann tests weibull with a free scale and shape",
            "критерий Манна проверяет закон Вейбулла при неизвестных масштабе и форме",
            "law",
        )
    check_exact_times(sample)
    check_single_censoring(sample)
    check_failures(sample, _LEAST_FAILURES)
    r, n = int(sample.failures), sample.units
    if r > MAX_FAILURES:
        raise InputError(
            f"{r} failures are more than the limit of {MAX_FAILURES} for this test",
            f"отказов: {r}, а предел для этого критерия — {MAX_FAILURES}",
        )
    expected = expected_spacings(r, n)
    upper = np.arange(1, r) > r // 2
    ranks = np.cumsum(sample.failed[:-1]).astype(np.int64) - 1  # ties leave no gap
    leaps = np.diff(np.log(sample.failed_at - form.shift)) / expected[ranks]
    terms = float(leaps[upper[ranks]].sum()), float(leaps.sum())
    seen = terms[0] / terms[1]
    left = n - np.arange(r, dtype=np.float64)
    if r > _MOST_SIMULATED_FAILURES:
        return Verdict(fit, seen, _large_sample_p_value(seen, upper, left), 0, terms)
    spacings = np.random.default_rng(SEED).standard_exponential((_SIMULATED, r)) / left
    leaps = np.diff(np.log(np.cumsum(spacings, axis=1)), axis=1) / expected
    simulated = leaps[:, upper].sum(axis=1) / leaps.sum(axis=1)
    return Verdict(fit, seen, chance_of_more(simulated, seen), _SIMULATED, terms)


def expected_spacings(r: int, n: float) -> Floats:
    """M₁ … M(r−1), the mean gaps between ordered extreme-value variables.

    M(i) is E[1/Y]/(n − i), where Y is exponential order statistic i + 1.
    """
    left = n - np.arange(r)
    mean, variance, third = (np.cumsum(left**-power)[1:] for power in (1.0, 2.0, 3.0))
    inverse = (1 + variance / mean**2 - 2 * third / mean**3 + 3 * (variance / mean**2) ** 2) / mean
    i = np.arange(1, min(r, _INTEGRATED))[:, None]
    spread = (np.sqrt(variance) / mean)[: len(i), None]
    y = mean[: len(i), None] * np.exp(spread * _DEVIATIONS)
    logs = i * np.log(-np.expm1(-y)) - (n - i) * y
    density = np.exp(logs - logs.max(axis=1, keepdims=True))
    inverse[: len(i)] = density.sum(axis=1) / weighted_sum(density, y)
    return np.asarray(inverse / left[1:])


def _large_sample_p_value(seen: float, upper: Bools, left: Floats) -> float:
    """S is close to linear in the exponential spacings; a beta law takes its two moments."""
    mean = float(upper.mean())
    signs = upper - mean
    later = np.cumsum((signs / np.cumsum(1 / left)[1:])[::-1])[::-1]
    slopes = np.append(0, signs) - np.append(later[0], later) / left
    size = mean * (1 - mean) * len(upper) ** 2 / math.fsum(slopes**2) - 1
    return float(special.betainc((1 - mean) * size, mean * size, 1 - seen))
