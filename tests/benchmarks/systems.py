"""Systems: large structures, shared units, and the time to refuse what is past a limit."""

import contextlib
import time
import timeit
from functools import partial

import numpy as np

from tests.benchmarks.timing import Figure
from tests.functions.prediction.test_systems import ring
from tests.functions.system.oracles import table
from tests.functions.system.test_bad_input import PAST_A_LIMIT, names
from xlreliab import InputError, call
from xlreliab.core.system.structure import network

MOST_GROWTH = 15
# A subsystem over the types {0}–{3}; {4} is the first type of the next one.
SUBSYSTEMS = {
    "scheme 07": "parallel({0}, {1}), parallel({2}, {3})",
    "scheme 13": "parallel(2*series({0}, {1}, {2}, {3}))",
    "nested": "parallel({0}, series({1}, parallel({2}, {3})))",
    "types shared by subsystems": "parallel(1*{0}, {1}), parallel(series({2}, {3}), 1*{4})",
}


def cold(*args):
    """A call with nothing left from the last one."""
    network._compiled.cache_clear()
    call(*args)


def jobs(text, count):
    random, types = np.random.default_rng(1), names(count)
    tested, failed = random.integers(200, 2000, count).tolist(), random.integers(0, 2, count)
    known = table(name=types, p=random.uniform(0.99, 0.9999, count).tolist())
    yield "SYSTEM_P", 0.2, partial(cold, "SYSTEM_P", text, known)
    for job, failures in (("bound, no failures", 0), ("bound with failures", failed.tolist())):
        tests = table(name=types, tested=tested, failed=failures)
        yield job, 1, partial(cold, "LOWER_P_SYSTEM", text, tests, 0.9)


def chain_of(subsystem, count):
    types = [*names(count), "e0"]
    return f"series({', '.join(subsystem.format(*types[i : i + 5]) for i in range(0, count, 4))})"


def cpu_times(*runs, rounds=5):
    """The least CPU time of each, taken in turns so that other work disturbs them alike."""
    times = [
        [timeit.timeit(run, "gc.enable()", time.process_time, 1) for run in runs]
        for _ in range(rounds)
    ]
    return np.min(times, axis=0)


def repeat(run, times):
    for _ in range(times):
        run()


def scale():
    for shape, subsystem in SUBSYSTEMS.items():
        sizes = (jobs(chain_of(subsystem, count), count) for count in (100, 1000, 10_000))
        for runs in zip(*sizes, strict=True):
            job, limit = f"{runs[0][0]}, {shape}", runs[0][1]
            # Equal work in each, so that the short runs bear their share of garbage collection.
            repeats = np.array([100, 10, 1])
            batches = (partial(repeat, run, n) for (*_, run), n in zip(runs, repeats, strict=True))
            small, usual, large = (cpu_times(*batches, rounds=3) / repeats).tolist()
            yield Figure(
                f"{job}, 1,000 types", usual, "100 types", small, f"{limit} s", usual <= limit
            )
            target, met = f"ratio ≤ {MOST_GROWTH}", large <= MOST_GROWTH * usual
            yield Figure(f"{job}, 10,000 types", large, "1,000 types", usual, target, met)


def list_ring_states(count, p=0.9):
    up = (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(bool)
    works = (up | np.roll(up, 1, axis=1) | np.roll(up, 2, axis=1)).all(axis=1)
    working = up[works].sum(axis=1)
    return (p**working * (1 - p) ** (count - working)).sum()


def shared_units():
    assert np.isclose(
        list_ring_states(20), call("SYSTEM_P", ring(20), table(name=names(20), p=0.9))
    )
    for job, limit, run in jobs(ring(30), 30):
        seconds, listed = cpu_times(run, partial(list_ring_states, 20))
        peer = "listing the states of 20 units"
        yield Figure(
            f"{job}, 30 shared units", seconds, peer, listed, f"{limit} s", seconds <= limit
        )


def refusals():
    def refused(args):
        with contextlib.suppress(InputError):
            cold(*args)

    *_, run = next(jobs(chain_of(SUBSYSTEMS["scheme 07"], 1000), 1000))
    usual, *times = cpu_times(run, *(partial(refused, args) for args in PAST_A_LIMIT.values()))
    slowest = max(times)
    job = "slowest refusal past a limit"
    yield Figure(job, slowest, "SYSTEM_P, 1,000 types", usual, "1 s", slowest <= 1)


def cheapest_tests():
    """The slowest of these structures of ten types, by count and by time."""
    ten = ", ".join(names(10))
    texts = (
        f"parallel({ten})",
        f"kofn(5, {ten})",
        f"kofn(8, {ten})",
        "series(parallel(e0, e1), parallel(e2, e3), kofn(2, e4, e5, e6), e7, parallel(e8, e9))",
        "parallel(series(e0, parallel(e1, e2), e3), "
        "series(kofn(2, e4, e5, e6), e7, parallel(e8, e9)))",
        ring(10),
    )
    known = table(name=names(10), cost=[7, 3, 20, 1, 5, 9, 2, 14, 4, 6])
    runs = [
        partial(cold, "SYSTEM_TEST_PLAN", text, known, p, 0.9, mission)
        for text in texts
        for p, mission in ((0.99999, None), (0.999, 100))
    ]
    equal = partial(cold, "SYSTEM_TEST_N", texts[2], 0.99999, 0.9)
    peer, *times = cpu_times(equal, *runs, rounds=1)
    slowest = max(times)
    yield Figure("SYSTEM_TEST_PLAN, ten types", slowest, "SYSTEM_TEST_N", peer, "2 s", slowest <= 2)


def predictions():
    text = chain_of(SUBSYSTEMS["nested"], 1000)
    known = table(name=names(1000), rate=1e-5, mttr=8)
    usual = partial(cold, "SYSTEM_P", text, known, 100)
    for name, last in (("SYSTEM_TIME", 0.9), ("SYSTEM_AVAILABILITY", 100)):
        seconds, peer = cpu_times(partial(cold, name, text, known, last), usual)
        yield Figure(
            f"{name}, 1,000 types", seconds, "SYSTEM_P", peer, "ratio ≤ 3", seconds <= 3 * peer
        )


def measure():
    yield from cheapest_tests()
    yield from predictions()
    yield from scale()
    yield from shared_units()
    yield from refusals()
