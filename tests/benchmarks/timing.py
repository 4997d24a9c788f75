"""Timing for the benchmark. Each topic's module has a `measure()` that yields Figures."""

import time
from typing import NamedTuple


class Figure(NamedTuple):
    """Our time beside a peer's in the same run. `met` says whether `target` holds."""

    job: str
    seconds: float
    peer: str
    peer_seconds: float
    target: str
    met: bool


def best_time(job, budget=1.0, least_runs=3):
    """The shortest of repeated runs, which is the one least disturbed by other work."""
    best, runs, end = float("inf"), 0, time.perf_counter() + budget
    while runs < least_runs or time.perf_counter() < end:
        start = time.perf_counter()
        job()
        best = min(best, time.perf_counter() - start)
        runs += 1
    return best


def ratio_figure(job, ours, peer, theirs, most, budget=1.0):
    seconds, peer_seconds = best_time(ours, budget), best_time(theirs, budget)
    return Figure(
        job, seconds, peer, peer_seconds, f"ratio ≤ {most}", seconds <= most * peer_seconds
    )
