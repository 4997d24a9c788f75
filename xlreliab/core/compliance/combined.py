"""The combined plan: a flat reject boundary, and an accept boundary by quotas of β.

GOST R 27.403-2009, Б.4.
"""

import math
from functools import cache

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.boundaries import Boundaries
from xlreliab.core.compliance.laws import PassFail
from xlreliab.core.compliance.plan import Plan
from xlreliab.core.compliance.requirement import SLACK, Requirement
from xlreliab.core.compliance.single import sample_size
from xlreliab.core.numerics.roots import first_whole

_LOOK_BACK = 6  # rounding makes α uneven in the rejection number, over fewer steps than this


def combined_plan(need: Requirement, accept_from: Floats) -> Plan:
    """The plan that accepts at these points, and rejects at the failure after the last."""
    return Plan(PassFail(), Boundaries.closed(accept_from), need.accept, need.reject)


def beta_quotas(beta: float, given: Floats) -> Floats:
    """Quotas that fit in β stand as they are; larger ones are shares of it."""
    if given.max() <= beta * SLACK and given.sum() <= beta * SLACK:
        return given
    shares = given / float(given.max())
    return shares * (beta / float(shares.sum()))


def accept_points(p_reject: float, quotas: Floats) -> Floats:
    """N_k by (Б.10), rounded as Б.4.3 advises, but so that the sum stays within the quotas."""
    move, rows = PassFail().mover(np.array([p_reject])), len(quotas)
    alive, n, unspent, points = np.ones((1, 1)), 0, 0.0, []
    for k, (quota, next_quota) in enumerate(zip(quotas, [*quotas[1:], 0.0], strict=True)):
        unspent += quota
        more = _observations(float(alive[0, 0]), p_reject, unspent, next_quota / 2)
        more = max(more, 1 - n)
        if n + more > limits.MAX_UNITS:
            raise limits.too_many_units()
        after = move(alive, k, rows, n, n + more)
        alive, n, unspent = after[:, 1:-1], n + more, unspent - after[0, 0]
        points.append(float(n))
    return np.array(points)


def _observations(chance: float, p: float, quota: float, may_borrow: float) -> int:
    """The ΔN for which chance · p^ΔN is nearest to the quota, and at most `may_borrow` over it."""
    if chance <= quota:
        return 0
    quota = max(quota, 1e-300)
    more = math.ceil((math.log(quota * SLACK) - math.log(chance)) / math.log(p))
    if more < 1:
        return 0
    under, over = quota - chance * p**more, chance * p ** (more - 1) - quota
    return more - 1 if over < min(under, may_borrow) else more


def equal_quota_points(need: Requirement, reject_at: int | None = None) -> Floats:
    """The accept boundary for equal quotas; by default for the least `reject_at` that keeps α."""

    @cache
    def points(rows: int) -> Floats:
        return accept_points(need.reject, np.full(rows, need.beta / rows))

    def keeps_alpha(rows: int) -> bool:
        return combined_plan(need, points(rows)).performance.alpha <= need.alpha * SLACK

    if reject_at is not None:
        return points(reject_at)
    least, most = sample_size(need).accept_at_most + 1, limits.MAX_COMBINED_FAILURES
    rows = first_whole(keeps_alpha, least, most, 1.3 * least)
    if rows is None:
        raise limits.too_many_failures(most)
    return points(next(filter(keeps_alpha, range(max(rows - _LOOK_BACK, 1), rows)), rows))
