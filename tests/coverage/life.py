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


def case(law, plan, failures, units, runs, method="auto", quick=0):
    promise = WITH_TEN if failures >= 10 else WITH_FIVE
    if method != "auto" or failures < 5 or parse_law(law).has_free_shift:
        promise = NO_PROMISE
    name = f"{method}, {law}, {plan}, {failures} of {units}"
    return Case(
        name, partial(trial, law, plan, units, failures / units, method), promise, runs, quick
    )


CENSORED = [
    *(("stopped by time", failures, 2 * failures) for failures in (3, 5, 10, 20)),
    *(("stopped by time", failures, 1000) for failures in (3, 5, 10)),
    *(("staggered", failures, 2 * failures) for failures in (3, 5, 10, 20)),
    ("staggered", 10, 50),
]
CASES = [
    *(case("weibull", *setting, 6000) for setting in CENSORED),
    *(case("lognormal", *setting, 3000) for setting in CENSORED),
    *(
        case("normal", plan, n, 2 * n, 3000)
        for plan in ("stopped by time", "staggered")
        for n in (5, 10)
    ),
    *(case("weibull", "complete", n, n, 4000) for n in (3, 5, 10)),
    case("lognormal", "stopped at a failure", 5, 10, 2000),
    *(
        case("gamma", plan, n, n if plan == "complete" else 2 * n, 2500)
        for plan in ("complete", "stopped at a failure", "stopped by time", "staggered")
        for n in (5, 10)
    ),
    *(
        case("weibull", plan, n, 2 * n, 3000)
        for plan in ("3 inspections", "6 inspections", "inspected apart", "late entry")
        for n in (5, 10, 20)
    ),
    *(case("lognormal", plan, 10, 20, 2000) for plan in ("6 inspections", "late entry")),
    *(
        case("exponential", plan, n, 2 * n, 3000)
        for plan in ("6 inspections", "late entry")
        for n in (5, 10)
    ),
    *(
        case("truncated_normal", plan, n, 20, 1500)
        for plan, n in (("complete", 20), ("stopped by time", 10))
    ),
    case("weibull3", "complete", 30, 30, 500),
    *(
        case("weibull", "stopped by time", n, 2 * n, 2000, method)
        for method in ("lr", "fisher")
        for n in (5, 10)
    ),
]
