"""Where a sample's failures stand on probability paper."""

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.laws import LifeModel
from xlreliab.core.life.ranks import adjusted_ranks, position
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.turnbull import Steps, turnbull, unwatched

FEW_AT_RISK = 5
_NEARLY_ALL = 1 - 1e-12


@np.errstate(all="ignore")
def plotting_points(
    sample: Sample, model: LifeModel, rule: str = "benard"
) -> tuple[Floats, Floats]:
    """Times and probabilities of failure. Equal failures stand at the middle of their ranks.

    A step of intervals stands at its end, where Q is known; Q = 1 has no place on the paper.
    The model serves only for the ages before enough units had entered.
    """
    if not sample.failures:
        return np.empty(0), np.empty(0)
    if sample.is_right_censored:
        ranks = adjusted_ranks(sample)
        return ranks.times, position(ranks.middles(), ranks.units, rule)
    steps, units = turnbull(sample), sample.units
    fall = np.log1p(-steps.failures / steps.at_risk)
    thin = _is_too_early(steps)
    start, end = unwatched(sample)
    missed = np.append(0, np.cumsum(model.log_p(end) - np.where(start > 0, model.log_p(start), 0)))
    missed = np.diff(missed[np.searchsorted(end, steps.end, "right")], prepend=0)
    log_p = np.cumsum(np.where(thin, np.diff(model.log_p(steps.end), prepend=0), fall + missed))
    after, before = -np.expm1(log_p), -np.expm1(np.append(0, log_p[:-1]) + missed)
    rank = np.clip(units * (before + after) / 2 + 0.5, 1, units)
    q = np.where(steps.start == steps.end, position(rank, units, rule), after)
    shown = ~thin & (q < _NEARLY_ALL)
    return steps.end[shown], q[shown]


def _is_too_early(steps: Steps) -> Bools:
    """One failure among the first few units to enter would lift all the later points."""
    most_later = np.maximum.accumulate(steps.at_risk[::-1])[::-1]
    few = steps.at_risk < np.minimum(FEW_AT_RISK, most_later / 2)
    all_fail = np.append((steps.failures >= steps.at_risk)[:-1], False)
    return np.asarray(few | all_fail)
