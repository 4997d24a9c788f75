"""Slow, plain ways to the figures of a plan, which share no code with the product."""

import math
from functools import cache

import numpy as np

from xlreliab import call

DOUBLE_SAMPLING = ("units", [50, 100, 100, 100, ""], ["", "", "", 50, 100], 0.98, 0.92)
TYPED_BY_TIME = (
    "time",
    [2.8, 4.18, 5.58, 6.96, 8.34, 9.74, 9.74, 9.74, ""],
    ["", "", 0.7, 2.08, 3.46, 4.86, 6.24, 7.62, 9.74],
    2,
    1,
)
PLANS = {
    "single": ("SINGLE_PLAN", 0.95, 0.85, 0.1, 0.1),
    "single for a lot": ("SINGLE_PLAN", 0.98, 0.9, 0.1, 0.1, "hypergeometric", 200),
    "single by time": ("SINGLE_PLAN_MTTF", 2000, 1000, 0.1, 0.1),
    "sequential": ("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1),
    "untruncated": ("SEQUENTIAL_PLAN", 0.95, 0.85, 0.05, 0.1, None, None, "wald"),
    "sequential by time": ("SEQUENTIAL_PLAN_MTTF", 2000 / 3, 1000 / 3, 0.1, 0.1),
    "untruncated by time": ("SEQUENTIAL_PLAN_MTTF", 3, 1, 0.1, 0.1, None, None, "wald"),
    "normal": ("SEQUENTIAL_PLAN_NORMAL", 1200, 1000, 250, 0.05, 0.1),
    "lot": ("SEQUENTIAL_PLAN_LOT", 100, 5, 10, 0.1, 0.1),
    "combined": ("COMBINED_PLAN", 0.99, 0.97, 0.1, 0.1),
    "double sampling": ("CUSTOM_PLAN", *DOUBLE_SAMPLING),
    "typed by time": ("CUSTOM_PLAN", *TYPED_BY_TIME),
    "never accepting late": ("CUSTOM_PLAN", "time", [2, 3, "", ""], ["", "", 1, 5], 4, 1),
}


def levels_of(plan):
    """The acceptable and the rejectable level of a record."""
    ends, figures = ("_accept", "_reject", "_level"), ("asn_", "h_")
    return [v for key, v in plan if key.endswith(ends) and not key.startswith(figures)]


def limits_of(plan):
    """TEST_LIMITS as two arrays, with infinities for never and always."""
    _, *rows = call("TEST_LIMITS", plan)
    accept = [math.inf if row[1] == "" else row[1] for row in rows]
    reject = [{"": -math.inf, "always": math.inf}.get(row[2], row[2]) for row in rows]
    return np.array(accept, dtype=float), np.array(reject, dtype=float)


def every_path(verdict, chance_of_failure, n=0, r=0):
    """(acceptance, mean length) by following each sequence of outcomes on its own."""
    decided = verdict(n, r)
    if decided:
        return float(decided == "accept"), float(n)
    q, total = chance_of_failure(n, r), np.zeros(2)
    for failed, chance in ((0, 1 - q), (1, q)):
        if chance > 0:
            total += chance * np.array(every_path(verdict, chance_of_failure, n + 1, r + failed))
    return tuple(total)


def table_verdict(plan):
    accept, reject = limits_of(plan)
    return lambda n, r: "reject" if n <= reject[r] else "accept" if n >= accept[r] else None


def wald_by_observation(p_accept, p_reject, alpha, beta, p, max_n, reject_at):
    """(acceptance, mean length) of Wald's test, from the likelihood ratio at each observation.

    Acceptance is an array: element [N - 1, c - 1] is for the truncation (N, c).
    """
    r = np.arange(reject_at)
    alive, accepted, length = (r == 0) * 1.0, np.zeros(reject_at), 0.0
    acceptance = np.empty((max_n, reject_at))
    for n in range(1, max_n + 1):
        length += alive.sum()
        alive = alive * p + np.append(0, alive[:-1]) * (1 - p)
        ratio = r * math.log((1 - p_reject) / (1 - p_accept))
        ratio += (n - r) * math.log(p_reject / p_accept)
        alive[ratio >= math.log((1 - beta) / alpha) - 1e-11] = 0
        ends = ratio <= math.log(beta / (1 - alpha)) + 1e-11
        accepted[ends] += alive[ends]
        alive[ends] = 0
        acceptance[n - 1] = (accepted + alive).cumsum()
    return acceptance, length


@cache
def wald_truncated(p_accept, p_reject, alpha, beta, max_n, reject_at):
    """The same for one truncation and both levels, quick enough for 100,000 observations."""
    p = np.array([p_accept, p_reject])
    per_failure = math.log((1 - p_reject) / (1 - p_accept) * p_accept / p_reject)
    per_observation = math.log(p_reject / p_accept)
    upper, lower = math.log((1 - beta) / alpha) - 1e-11, math.log(beta / (1 - alpha)) + 1e-11
    alive, q = np.zeros((reject_at + 1, 2)), 1 - p
    alive[0], low, high, accepted, length = 1, 0, 0, np.zeros(2), np.zeros(2)
    for n in range(1, max_n + 1):
        failed = alive[low : high + 1] * q
        alive[low : high + 1] *= p
        alive[low + 1 : high + 2] += failed
        high += 1
        if high == reject_at or high * per_failure + n * per_observation >= upper:
            length += n * alive[high]
            alive[high], high = 0, high - 1
        if low <= high and low * per_failure + n * per_observation <= lower:
            accepted += alive[low]
            length += n * alive[low]
            alive[low], low = 0, low + 1
        if low > high:
            break
    return accepted + alive.sum(axis=0), length + max_n * alive.sum(axis=0)


def run_tests(accept, reject, failed_at):
    """(accepted, length) for each row of failure moments; a row has one for each limit."""
    runs = np.arange(len(failed_at))
    accepts = np.where(accept[:-1] < failed_at, accept[:-1], np.inf)
    rejects = np.where(failed_at <= reject[1:], failed_at, np.inf)
    rejects[:, -1] = failed_at[:, -1]
    events = np.stack([accepts, rejects], axis=2).reshape(len(runs), -1)
    first = np.isfinite(events).argmax(axis=1)
    return first % 2 == 0, events[runs, first]


def assert_near_simulation(plan, level, accepted, lengths):
    chance, runs = call("TEST_OC", plan, level), len(accepted)
    assert abs(accepted.mean() - chance) <= 4.5 * math.sqrt(chance * (1 - chance) / runs) + 1 / runs
    assert abs(lengths.mean() - call("TEST_ASN", plan, level)) <= (
        4.5 * lengths.std() / math.sqrt(runs) + 1e-9 * lengths.mean()
    )
