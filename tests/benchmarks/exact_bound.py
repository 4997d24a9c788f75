"""The exact bound on a system: its time and memory, and the time to refuse what is too large."""

import contextlib
from functools import partial

from tests.benchmarks.memory import peak_bytes
from tests.benchmarks.systems import cold, cpu_times
from tests.benchmarks.timing import Figure
from tests.functions.prediction.test_systems import ring
from tests.functions.system.oracles import table
from tests.functions.system.test_bad_input import names
from xlreliab import InputError
from xlreliab.core.system.bounds.exact.bound import exact_bound

TESTED = [40, 60, 25, 80, 50, 30, 100, 45, 70, 35]
THREE_FAILURES, SIX_FAILURES = [1, 0, 0, 1, 0, 0, 1, 0, 0, 0], [1, 0, 2, 1, 0, 0, 1, 1, 0, 0]
TEN = ", ".join(names(10))
BRANCHES = (
    "parallel(series(e0, parallel(e1, e2), e3), series(kofn(2, e4, e5, e6), e7, parallel(e8, e9)))"
)
SUBSYSTEMS = "series(parallel(e0, e1), parallel(e2, e3), kofn(2, e4, e5, e6), e7, parallel(e8, e9))"
THREE_TYPES = [
    (text, [1, 2, 1])
    for text in (
        "series(e0, e1, e2)",
        "parallel(e0, e1, e2)",
        "kofn(2, e0, e1, e2)",
        "series(e0, parallel(2*e1), kofn(2, 3*e2))",
    )
]
TEN_TYPES = [
    *((text, SIX_FAILURES) for text in (f"series({TEN})", f"kofn(8, {TEN})", SUBSYSTEMS, ring(10))),
    (BRANCHES, THREE_FAILURES),
]
TOO_LARGE = [(BRANCHES, SIX_FAILURES), (f"kofn(5, {TEN})", [9] * 10), (ring(10), [5] * 10)]


def bound(text, failed, method="exact"):
    tests = table(name=names(len(failed)), tested=TESTED[: len(failed)], failed=failed)
    exact_bound.cache_clear()
    cold("LOWER_P_SYSTEM", text, tests, 0.9, method)


def refused(text, failed):
    with contextlib.suppress(InputError):
        bound(text, failed)
        raise AssertionError(f"{text} was not refused")


def measure():
    bound(*THREE_TYPES[0])  # so that no import is counted
    for job, run, cases, limit in (
        ("three types", bound, THREE_TYPES, 0.3),
        ("ten types", bound, TEN_TYPES, 5),
        ("three refusals", refused, TOO_LARGE, 1),
    ):
        times = cpu_times(*(partial(run, *case) for case in cases), rounds=1 if limit > 1 else 3)
        slowest = cases[times.argmax()]
        (peer,) = cpu_times(partial(bound, *slowest, "auto"))
        seconds = float(times.max())
        yield Figure(
            f"exact, slowest of {job}", seconds, "auto", peer, f"{limit} s", seconds <= limit
        )
    peak, peer = (peak_bytes(partial(bound, *TEN_TYPES[-1], way)) for way in ("exact", "auto"))
    yield Figure("exact, ten types", peak, "auto", peer, "300 MB", peak <= 300e6, "B")
