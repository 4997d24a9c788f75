"""The bound of one element, and the pass/fail test that is equivalent to a bound (App. 5)."""

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.numerics.quantiles import beta_quantile
from xlreliab.core.system.chance import Chance, choose
from xlreliab.core.system.limits import LARGEST_TEST, SMALLEST_TEST

MAX_EQUIVALENT_FAILURES = 1e7
_HALVINGS = 56


@np.errstate(all="ignore")
def pass_fail_bound(survived: Floats, failed: Floats, confidence: float) -> Chance:
    """The exact lower bound, with q worked out apart from p so that it keeps its digits."""
    survived, failed = np.broadcast_arrays(survived, failed)
    q = beta_quantile(failed + 1, survived, confidence)
    p = 1 - q
    low = ~(q < 0.5)
    p[low] = beta_quantile(survived[low], failed[low] + 1, 1 - confidence)
    bound = Chance.of(np.where(survived > 0, p, 0.0), np.where(low, 1.0, q))
    return choose(failed == 0, Chance.of_log_p(np.log1p(-confidence) / survived), bound)


@np.errstate(all="ignore")
def exponential_bound(missions: Floats, failed: Floats, confidence: float) -> Chance:
    """exp(−χ²(2D+2)·τ/2S), where `missions` is S/τ (App. 9)."""
    expected = np.where(np.isinf(failed), np.inf, special.gammaincinv(failed + 1, confidence))
    return Chance.of_log_p(-expected / missions)


@np.errstate(all="ignore")
def equivalent_tests(estimate: Chance, lower: Chance, confidence: float) -> Floats:
    """The N at which this estimate has this bound (App. 5, §3.2); NaN outside the limits."""
    p, q = estimate.p, estimate.q
    reliable = lower.log_q < lower.log_p
    x = np.where(reliable, lower.q, lower.p)

    def is_enough(tested: Floats) -> Floats:
        a, b = p * tested, q * tested + 1
        tail = special.betainc(np.where(reliable, b, a), np.where(reliable, a, b), x)
        return np.where(reliable, tail >= confidence, tail <= 1 - confidence)

    low = np.full(p.shape, SMALLEST_TEST)
    high = np.minimum(LARGEST_TEST, MAX_EQUIVALENT_FAILURES / np.minimum(p, q))
    found = np.logical_and(is_enough(high), np.logical_not(is_enough(low))) & (x > 0)
    for _ in range(_HALVINGS):
        middle = np.sqrt(low * high)
        enough = is_enough(middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.where(found, high, np.nan)
