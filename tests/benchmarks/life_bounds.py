"""LIFE_BOUND by `auto`: each law and kind of data on 100 rows, and the growth with the rows."""

from functools import partial
from itertools import product

import numpy as np

from tests.benchmarks.life import censored, ranges
from tests.benchmarks.timing import Figure, best_times, ratio_figure
from tests.functions.life.oracles import TRUE
from xlreliab import InputError, call

TARGETS = {"B10": ("time", 0.9), "P": ("p", 700), "mean": ("mean", None)}
PLANS = {"complete": "complete", "stopped by time": "time", "staggered": "random"}
LOGS = "by intervals", "late entry", "by intervals, with late entry"


def bound(law, rows, kind, target="B10", method=None):
    data = censored(law, rows, PLANS.get(kind, "random"))
    times, status, counts = ranges(data)
    last_good = entry = None
    if "by intervals" in kind:
        last_good = [[0.9 * t if failed else None] for t, failed, _ in zip(*data, strict=True)]
    if "late entry" in kind:
        entry = np.minimum(data.times, np.quantile(data.times, 0.1))[:, None] / 2
        entry = entry.tolist()
    of, at = TARGETS[target]
    rest = status, counts, method, last_good, entry
    return partial(call, "LIFE_BOUND", times, law, of, 0.9, at, "lower", *rest)


def slowest(job, laws, kinds, milliseconds):
    jobs = {}
    for name in product(laws, kinds, TARGETS):
        law, kind, target = name
        try:
            (ours := bound(law, 100, kind, target))()
            jobs[name] = ours
        except InputError:  # a free shift may have no maximum on intervals
            assert "shift" in TRUE[law]
    seconds, name = max(zip(best_times(*jobs.values(), budget=0, turns=20), jobs, strict=True))
    limit, job = milliseconds / 1000, f"{job}, 100 rows, slowest: {', '.join(name)}"
    return Figure(job, seconds, "the limit", limit, f"{milliseconds} ms", seconds < limit)


def measure():
    shifted = [law for law in TRUE if "shift" in TRUE[law]]
    others = [law for law in TRUE if law != "weibull" and law not in shifted]
    yield slowest("Weibull bound", ["weibull"], PLANS, 10)
    yield slowest("Weibull bound from a log", ["weibull"], LOGS, 10)
    yield slowest("bound, other laws", others, [*PLANS, *LOGS], 100)
    yield slowest("bound, free shift", shifted, PLANS, 100)
    yield slowest("bound, free shift, from a log", shifted, LOGS, 100)
    ours, plain = (bound("weibull", 100, "staggered", method=name) for name in (None, "lr"))
    yield ratio_figure("Weibull bound, 100 rows", ours, "the same by lr", plain, 2)
    for law, kind in [("weibull", "staggered"), ("lognormal", "staggered"), ("weibull", LOGS[0])]:
        large, small = bound(law, 20_000, kind), bound(law, 2000, kind)
        yield ratio_figure(f"{law} bound, {kind}, 20,000 rows", large, "2000 rows", small, 12, 0.5)
