"""Timing for the benchmark. Each topic's module has a `measure()` that yields Figures."""

import time
from typing import NamedTuple


class Figure(NamedTuple):
    """Our figure beside a peer's in the same run. `met` says whether `target` holds."""

    job: str
    ours: float
    peer: str
    theirs: float
    target: str
    met: bool
    unit: str = "s"  # or "B", for memory


def best_time(job, budget=1.0, least_runs=3):
    """The shortest of repeated runs, which is the one least disturbed by other work."""
    best, runs, end = float("inf"), 0, time.perf_counter() + budget
    while runs < least_runs or time.perf_counter() < end:
        start = time.perf_counter()
        job()
        best = min(best, time.perf_counter() - start)
        runs += 1
    return best


def best_times(*jobs, budget=1.0, turns=5):
    """The best time of each job. They take turns, so that a slow spell hits them alike."""
    rounds = [[best_time(job, budget / turns, 1) for job in jobs] for _ in range(turns)]
    return [min(times) for times in zip(*rounds, strict=True)]


def ratio_figure(job, ours, peer, theirs, most, budget=1.0):
    seconds, peer_seconds = best_times(ours, theirs, budget=budget)
    return Figure(
        job, seconds, peer, peer_seconds, f"ratio ≤ {most}", seconds <= most * peer_seconds
    )
