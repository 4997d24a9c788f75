"""Planning tests: the cheapest plan for intricate systems, and demonstration tests."""

import math
from functools import partial

from surpyval import test_planning

from tests.benchmarks.systems import cold, cpu_times
from tests.benchmarks.timing import Figure, ratio_figure
from tests.functions.system.oracles import table
from tests.functions.system.test_cheapest import INTRICATE
from xlreliab import call


def cheapest_tests():
    names, runs = list("ABCDEFGHIJ"), []
    for text, costs, p, mission in INTRICATE:
        known = table(name=names, cost=costs)
        runs.append(partial(cold, "SYSTEM_TEST_PLAN", text, known, p, 0.9, mission))
    equal = partial(cold, "SYSTEM_TEST_N", text, p, 0.9)
    peer, *times = cpu_times(equal, *runs, rounds=1)
    job = "SYSTEM_TEST_PLAN, ten types in nested k-of-n blocks"
    return Figure(job, max(times), "SYSTEM_TEST_N", peer, "2 s", max(times) <= 2)


def demonstrations():
    units = partial(test_planning.demonstration_sample_size, test_multiple=2, shape=2)
    for asked, theirs in (
        (("PLAN_DEMO_N", 0.999, 100, 0.95, 200, 2, 3), partial(units, 0.999, 3)),
        (("PLAN_DEMO_MTTF", 1000, 0.95, 2), partial(test_planning.mtbf_test_time, 1000, 2)),
    ):
        ours = partial(call, *asked)
        assert math.isclose(ours(), theirs())
        yield ratio_figure(asked[0], ours, "SurPyval", theirs, 1)


def measure():
    yield cheapest_tests()
    yield from demonstrations()
