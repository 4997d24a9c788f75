"""LIFE_BOUND. A bound on P at the true B10 holds just when that on B10 does, so B10 is both."""

from functools import cache, partial

import numpy as np

from tests.coverage.study import (
    CONFIDENCE,
    NO_PROMISE,
    WITH_FIVE,
    WITH_TEN,
    Case,
    held_by_deviate,
)
from tests.functions.life.oracles import TRUE, draw, scipy_law
from xlreliab.cells.models import parse_law
from xlreliab.core.life.bounds.fisher import Peak
from xlreliab.core.life.bounds.methods import Method, choose_method
from xlreliab.core.life.bounds.profile import Profile
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.life.likelihood import likelihood
from xlreliab.core.life.sample import grouped_sample, life_sample

LIVES = {"B1": Target("time", 0.99), "B10": Target("time", 0.9), "B50": Target("time", 0.5)}
truth_of = cache(scipy_law)


def watched(plan, truth, units, share, random):
    return life_sample(*draw(truth, units, plan, random, share))


def inspected(looks, truth, units, share, random):
    """All units together, at even steps until `share` of them are expected to have failed."""
    edges = np.append(np.linspace(0, truth.ppf(share), looks + 1), np.inf)
    counts = random.multinomial(units, np.diff(truth.cdf(edges)))
    return grouped_sample(edges[:-1], edges[1:], counts)


def inspected_apart(truth, units, share, random):
    """Each unit on its own calendar, about four times."""
    lives, stop = truth.ppf(random.random(units)), truth.ppf(share)
    step = stop / 4
    found = lives + random.random(units) * step
    start, end = np.maximum(found - step, 0), np.minimum(found, stop)
    alive = lives > stop
    return grouped_sample(
        np.where(alive, stop, start), np.where(alive, np.inf, end), np.ones(units)
    )


def entering_late(truth, units, share, random):
    """At any age up to the median, each until it has had the chance `share` to fail."""
    p = 1 - random.random(units) / 2
    entry, lives, stop = truth.isf([p, p * random.random(units), p * (1 - share)])
    ends = np.where(lives > stop, np.inf, lives)
    return grouped_sample(np.minimum(lives, stop), ends, np.ones(units), entry)


PLANS = {
    "complete": partial(watched, "complete"),
    "stopped at a failure": partial(watched, "failure"),
    "stopped by time": partial(watched, "time"),
    "staggered": partial(watched, "random"),
    "3 inspections": partial(inspected, 3),
    "6 inspections": partial(inspected, 6),
    "inspected apart": inspected_apart,
    "late entry": entering_late,
}
WARNED = "weibull3", "truncated_normal"
ONE_END = "stopped by time", "3 inspections", "6 inspections", "inspected apart"


def outcome(sample, law_name, method):
    """For each target, whether its lower and upper bounds hold."""
    law = parse_law(law_name)
    fit, true = fit_law(sample, law), law.model(**TRUE[law.name])
    groups = [LIVES, {"mean": Target("mean")}]
    if law.kind.spread in law.free:
        groups.append({"shape": Target(law.kind.spread)})
    if len(law.free) != 2:  # one curve, or too slow for more
        groups = [{"B10": LIVES["B10"]}]
    held, methods = {}, cache(lambda name: Method(name, fit))
    for group in groups:
        targets = list(group.values())
        used = methods(choose_method(sample, law, targets[0], method))
        held |= zip(group, _held(used, targets, true), strict=True)
    return held


def _held(used, targets, true):
    fit = used.fit
    if used.has_gauge:
        gauge = used.gauge(targets)
    elif used.name == "lr" and not fit.law.has_free_shift:
        gauge = Profile(Peak.of(fit), targets).gauge
    else:
        return [_held_by_bounds(used.bounds(each), each.estimate(true)) for each in targets]
    frame = likelihood(fit.sample, fit.law).frame
    scores = np.array([target.score(frame, *frame.place(true)) for target in targets])
    return map(held_by_deviate, gauge.deviate(scores, np.arange(len(targets))))


def _held_by_bounds(bound, true):
    return tuple(side * bound(side, 1 - CONFIDENCE).value >= side * true for side in (-1, 1))


def trial(law, plan, units, share, method, random):
    sample = PLANS[plan](truth_of(law), units, share, random)
    return outcome(sample, law, method) if sample.failures >= 2 else None


def cases(law, plan, sizes, runs, method="auto", quick=0):
    """`sizes` are the failures expected, with the units. The last size has the `quick` runs."""
    for failures, units in sizes:
        promise = WITH_TEN if failures >= 10 else WITH_FIVE
        if plan == "late entry":  # it may err further on the safe side
            promise = promise[0], 1.0
        if method != "auto" or failures < 5 or law in WARNED:
            promise = NO_PROMISE
        name = f"{method}, {law}, {plan}, {failures} of {units}"
        one = partial(trial, law, plan, units, failures / units, method)
        at_the_end = [
            key for key, life in LIVES.items() if round(life.at * units) == units - failures
        ]
        warned = tuple(at_the_end) if plan in ONE_END else ()
        yield Case(name, one, promise, runs, quick * ((failures, units) == sizes[-1]), warned)


def half(*failures):
    return [(each, 2 * each) for each in failures]


def whole(*failures):
    return [(each, each) for each in failures]


CASES = [
    *cases("weibull", "stopped by time", [(3, 1000), (5, 1000), (10, 1000)], 4000),
    *cases("weibull", "late entry", half(5, 10), 1500),
    *cases("weibull", "stopped by time", half(3, 20, 10, 5), 2500, quick=600),
    *cases("weibull", "staggered", half(5, 10), 2500, quick=300),
    *cases("lognormal", "stopped by time", half(10, 5), 2500, quick=300),
    *cases("lognormal", "staggered", half(5, 10), 2500),
    *cases("gamma", "stopped by time", half(5, 10), 1500),
    *cases("weibull", "6 inspections", half(5, 10), 1500, quick=150),
    *cases("gamma", "complete", whole(10, 5), 1500, quick=150),
    *cases("truncated_normal", "stopped by time", half(10), 800),
    *cases("weibull", "stopped by time", half(10), 2500, "lr"),
    *cases("weibull", "stopped by time", half(10), 2500, "fisher"),
    *cases("normal", "stopped by time", half(5, 10), 2500),
    *cases("normal", "staggered", half(5, 10), 2500),
    *cases("weibull3", "complete", whole(30), 400),
    *cases("weibull", "3 inspections", half(5, 10), 1500),
    *cases("gamma", "staggered", half(5, 10), 1500),
    *cases("exponential", "6 inspections", half(5), 1500),
    *cases("weibull", "complete", whole(5), 2500),
    *cases("weibull", "late entry", half(20), 1500),
    *cases("weibull", "inspected apart", half(10), 1500),
    *cases("lognormal", "stopped by time", [(5, 1000), (10, 1000)], 2500),
    *cases("lognormal", "late entry", half(10), 1500),
    *cases("gamma", "stopped at a failure", half(5), 1500),
]
