"""The bound of one element, and the pass/fail test that is equivalent to a bound (App. 5)."""

import numpy as np
from scipy import special

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.numerics.quantiles import beta_quantile
from xlreliab.core.numerics.roots import bisect
from xlreliab.core.system.chance import Chance, choose
from xlreliab.core.system.limits import LARGEST_TEST, SMALLEST_TEST

MAX_EQUIVALENT_FAILURES = 1e7
_LOG_HALVINGS, _HALVINGS = 6, 51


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

    def is_enough(tested: Floats) -> Bools:
        a, b = p * tested, q * tested + 1
        tail = special.betainc(np.where(reliable, b, a), np.where(reliable, a, b), x)
        return np.where(reliable, tail >= confidence, tail <= 1 - confidence)

    low = np.full(p.shape, SMALLEST_TEST)
    high = np.minimum(LARGEST_TEST, MAX_EQUIVALENT_FAILURES / np.minimum(p, q))
    found = is_enough(high) & ~is_enough(low) & (x > 0)
    # The logarithm finds the order of N, and N itself then its last digits.
    ends = bisect(lambda x: ~is_enough(np.exp(x)), np.log(low), np.log(high), _LOG_HALVINGS)
    tested = bisect(lambda n: ~is_enough(n), np.exp(ends[0]), np.exp(ends[1]), _HALVINGS)[1]
    return np.where(found, tested, np.nan)
