"""Designing and using test plans, beside SurPyval and at ten times the usual size."""

from functools import partial

from surpyval import test_planning

from tests.benchmarks.timing import Figure, best_time
from xlreliab import call

LARGEST_PRINTED = (0.999, 0.9985, 0.05, 0.05)


def beside_surpyval(job, ours, peer, factor):
    seconds = best_time(partial(call, *ours))
    theirs = partial(peer, ours[2], ours[1], alpha_ci=ours[4], producer_risk=ours[3])
    peer_seconds = best_time(theirs, least_runs=1)
    target, met = f"at most {1 / factor:g}", seconds * factor <= peer_seconds
    return Figure(job, seconds, f"SurPyval {peer.__name__}", peer_seconds, target, met)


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
        10,
    )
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
