"""Kolmogorov's test (3.11), with a p-value that allows for fitting and for survivors."""

import math

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.goodness.refitting import refit
from xlreliab.core.life.goodness.resampling import check_simulated_size, simulate
from xlreliab.core.life.goodness.rounding import local_steps
from xlreliab.core.life.goodness.verdict import (
    Verdict,
    chance_of_more,
    check_exact_times,
    check_failures,
    gather,
)
from xlreliab.core.life.ranks import at_risk
from xlreliab.core.life.sample import Sample

_LARGE = 250  # failures, past which √n·D no longer depends on n


@np.errstate(all="ignore")
def kolmogorov_test(fit: Fit) -> Verdict:
    """D is the largest gap between the law and the Kaplan–Meier estimate, up to the last time.

    The terms are the time of that gap, and Q there by the law and by the estimate.
    """
    sample, least = fit.sample.merged, len(fit.law.free) + 1
    check_failures(sample, least + 1)
    check_exact_times(sample)
    share = min(_LARGE / sample.failures, 1.0) if sample.singly_censored else 1.0
    check_simulated_size(sample, share)
    times, counts, model = sample.failed_at, sample.failed, fit.model
    q, at_end, risk = model.q(times), model.q(sample.longest_life), at_risk(times, counts, sample)
    seen = float(_distance(q, q, at_end, counts, risk))
    # Rounding alone widens D, so the p-value spreads each tie over its step of the rounding.
    half = local_steps(sample) / 2 * (counts - 1) / (counts + 1)
    unrounded = _distance(model.q(times - half), model.q(times + half), at_end, counts, risk)
    simulated = gather(_distances(fit, batch, least) for batch in simulate(fit, share))
    p_value = chance_of_more(
        _standardised(simulated, round(sample.units * share)),
        float(_standardised(unrounded, sample.units)),
    )
    return Verdict(fit, seen, p_value, len(simulated), _widest_gap(sample, q, float(at_end), risk))


def _distances(fit: Fit, batch: Sample, least: int) -> tuple[Floats, int]:
    own = refit(fit, batch)
    q = own.at_failures
    found = _distance(q, q, own.at_end, batch.failed, _at_risk(batch, fit.sample))
    return found[own.found & (batch.failed.sum(axis=1) > least)], len(found)


def _widest_gap(sample: Sample, q: Floats, at_end: float, risk: Floats) -> tuple[float, ...]:
    after = 1 - np.cumprod(1 - sample.failed / risk)
    times = np.concatenate([sample.failed_at, sample.failed_at, [sample.longest_life]])
    of_law, seen = np.concatenate([q, q, [at_end]]), np.concatenate([after, [0], after])
    at = np.abs(of_law - seen).argmax()
    return float(times[at]), float(of_law[at]), float(seen[at])


def _standardised(distance: Floats, units: float) -> Floats:
    """With Bol'shev's correction for the size of the sample."""
    return (6 * units * distance + 1) / (6 * math.sqrt(units))


def _distance(first: Floats, last: Floats, at_end: Floats, counts: Floats, risk: Floats) -> Floats:
    """`first` and `last` are the law's Q at the first and last failure of each row."""
    after = -np.expm1(np.cumsum(np.log1p(-counts / np.maximum(risk, 1)), axis=-1))
    before = np.concatenate([np.zeros((*after.shape[:-1], 1)), after[..., :-1]], axis=-1)
    gaps = np.where(counts > 0, np.maximum(after - last, first - before), 0)
    return np.asarray(np.maximum(gaps.max(axis=-1), at_end - after[..., -1]))


def _at_risk(batch: Sample, sample: Sample) -> Floats:
    risk = (batch.failed.sum(axis=1) + batch.survived.sum(axis=1))[:, None] - np.arange(
        batch.failed.shape[1]
    )
    if sample.singly_censored:
        return np.asarray(risk)
    gone = np.cumsum(batch.survived, axis=1) - batch.survived
    places = np.minimum(np.searchsorted(batch.survived_to[0], batch.failed_at), gone.shape[1] - 1)
    return np.asarray(risk - np.take_along_axis(gone, places, axis=1))
