"""Designing and using test plans, beside SurPyval and at ten times the usual size."""

import time
from functools import partial
from itertools import starmap
from operator import itemgetter

from surpyval import test_planning

from tests.benchmarks.timing import Figure, best_time
from tests.support import printed_table
from xlreliab import call

LARGEST_PRINTED = (0.999, 0.9985, 0.05, 0.05)


def beside_surpyval(job, ours, peer, factor):
    seconds = best_time(partial(call, *ours))
    theirs = partial(peer, ours[2], ours[1], alpha_ci=ours[4], producer_risk=ours[3])
    peer_seconds = best_time(theirs, least_runs=1)
    target, met = f"at most {1 / factor:g}", seconds * factor <= peer_seconds
    return Figure(job, seconds, f"SurPyval {peer.__name__}", peer_seconds, target, met)


def risks_beside_surpyval():
    """The 199 shortest inputs of Table A.2; SurPyval takes seconds for each of the rest."""
    rows = sorted(printed_table("gost-r-27.403-a2-sequential.csv"), key=itemgetter("max_n"))[:199]
    needs = [(r["p_accept"], 1 - r["ratio"] * (1 - r["p_accept"]), r["risk"]) for r in rows]

    def ours(good, bad, risk):
        plan = dict(call("SEQUENTIAL_PLAN", good, bad, risk, risk))
        return max(plan["true_alpha"], plan["true_beta"]) / risk - 1

    def theirs(good, bad, risk):
        design = test_planning.sequential_demonstration_test
        plan = design(bad, good, alpha_ci=risk, producer_risk=risk)
        return max(plan.producer_risk, plan.consumer_risk) / risk - 1

    def run(excess_of):
        start = time.perf_counter()
        return [x for x in starmap(excess_of, needs) if x > 1e-9], time.perf_counter() - start

    (over, seconds), (peer_over, peer_seconds) = run(ours), run(theirs)
    job = f"SEQUENTIAL_PLAN, {len(needs)} printed inputs: {len(over)} exceed a risk"
    peer = f"SurPyval: {len(peer_over)} exceed one, by up to {max(peer_over, default=0):.0%}"
    return Figure(job, seconds, peer, peer_seconds, "none exceeds", not over)


def growth(job, large, usual, usual_job, most):
    seconds, usual_seconds = (best_time(partial(call, *args)) for args in (large, usual))
    met = seconds <= most * usual_seconds
    return Figure(job, seconds, usual_job, usual_seconds, f"at most {most}", met)


def measure():
    largest = ("SEQUENTIAL_PLAN", *LARGEST_PRINTED)
    yield beside_surpyval(
        "SEQUENTIAL_PLAN, the largest printed case",
        largest,
        test_planning.sequential_demonstration_test,
        1000,
    )
    yield risks_beside_surpyval()
    yield beside_surpyval(
        "SINGLE_PLAN, the same case",
        ("SINGLE_PLAN", *LARGEST_PRINTED),
        test_planning.demonstration_plan,
        1,
    )
    yield growth(
        "SEQUENTIAL_PLAN, ten times the observations",
        ("SEQUENTIAL_PLAN", 0.9999, 0.99985, 0.05, 0.05),
        largest,
        "the largest printed case",
        2,
    )
    many_failures = ("SEQUENTIAL_PLAN", 0.999, 0.998855, 0.05, 0.05)
    yield growth(
        "SEQUENTIAL_PLAN, ten times the failures",
        many_failures,
        largest,
        "the largest printed case",
        20,
    )
    plan = call("SEQUENTIAL_PLAN_MTTF", 2, 1, 0.1, 0.1, None, None, "wald")
    log = [failure / dict(plan)["slope"] for failure in range(1, 5001)]
    yield growth(
        "TEST_CHART, a log of 5,000 failures",
        ("TEST_CHART", plan, log),
        ("TEST_CHART", plan, log[:500]),
        "a log of 500",
        10,
    )
