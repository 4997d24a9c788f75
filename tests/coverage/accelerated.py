"""ALT_BOUND. A bound on P at the true B10 holds just when that on B10 does, so B10 is both."""

from functools import partial
from typing import NamedTuple

import numpy as np

from tests.coverage.study import NO_PROMISE, Case, held_by_deviate
from tests.functions.accelerated.oracles import SLOPES, X, standard
from xlreliab.cells.models import parse_law
from xlreliab.core.accelerated.fit import fit_stresses
from xlreliab.core.accelerated.log import stress_log
from xlreliab.core.life.bounds.fisher import Peak
from xlreliab.core.life.bounds.profile import Profile
from xlreliab.core.life.bounds.rstar import Corrected, canonical
from xlreliab.core.life.bounds.target import Slope, Target
from xlreliab.functions.accelerated.arguments import relations_of

PROMISE = 0.88, 0.93
SIGMAS = {"weibull": 0.5, "lognormal": 0.6, "exponential": 1.0}


class Design(NamedTuple):
    """`levels` has a row for each level, and `shares` says how the units are split."""

    relation: str
    levels: list
    use: list
    shares: tuple = (1,)

    def x(self, levels):
        columns = zip(self.relation.split(", "), np.transpose(levels), strict=True)
        return np.column_stack([X[name](column) for name, column in columns])


DESIGNS = {
    "one stress": Design("arrhenius_c", [[85.0], [105.0], [125.0]], [55.0]),
    "one stress, 4:2:1": Design("arrhenius_c", [[85.0], [105.0], [125.0]], [55.0], (4, 2, 1)),
    "two stresses": Design(
        "arrhenius_c, power", [[t, v] for t in (105.0, 125.0) for v in (14.0, 20.0)], [70.0, 10.0]
    ),
    "three stresses": Design(
        "arrhenius_c, power, linear",
        [[t, v, s] for t in (110.0, 125.0) for v in (15.0, 20.0) for s in (0.0, 0.8)],
        [85.0, 10.0, 0.0],
    ),
}


def prepared(design, law, plan, failures, units):
    """Each unit's stresses, the location of its ln(life), and the ln(time) of its test's end."""
    shares = np.resize(design.shares, len(design.levels))
    ends = np.round(np.cumsum(shares) / shares.sum() * units).astype(int)
    stresses = np.repeat(design.levels, np.diff(ends, prepend=0), axis=0)
    slopes = np.array([SLOPES[name] for name in design.relation.split(", ")])
    location = (design.x(stresses) - design.x([design.use])) @ slopes
    if plan == "own end":  # each level runs until the same share is expected to have failed
        return (
            stresses,
            slopes,
            location,
            location + SIGMAS[law] * standard(law).ppf(failures / units),
        )
    trials = np.linspace(location.min() - 5, location.max() + 5, 4001)
    expected = standard(law).cdf((trials[:, None] - location) / SIGMAS[law]).sum(axis=1)
    return stresses, slopes, location, np.full(units, np.interp(failures, expected, trials))


def observed(plan, stresses, lives, end):
    """Times, whether they are failures, and the last good inspections."""
    if plan == "complete":
        return lives, lives > 0, None
    if plan == "stopped at a failure":  # each level, when half of its units have failed
        same = (stresses[:, None] == stresses).all(axis=2)
        end = np.array([np.sort(lives[row])[(row.sum() - 1) // 2] for row in same])
    failed, times = lives <= end, np.minimum(lives, end)
    if plan != "8 inspections":
        return times, failed, None
    looks = end[0] * np.append(0, 2 ** np.linspace(-3.5, 0, 8))
    look = np.searchsorted(looks, times)
    return looks[look], failed, np.where(failed, looks[look - 1], np.nan)


def trial(design, law, plan, truth, method, random):
    stresses, slopes, location, end = truth
    noise = np.log(random.exponential(size=len(end)))
    noise = random.normal(size=len(end)) if law == "lognormal" else noise
    times, failed, last_good = observed(
        plan, stresses, np.exp(location + SIGMAS[law] * noise), np.exp(end)
    )
    log = stress_log(relations_of(design.relation), stresses, times, failed, None, last_good)
    fit, use = fit_stresses(log, parse_law(law)), design.x([design.use])[0]
    peak = Peak(fit.surface, fit.best)
    phi = canonical(peak) if method == "auto" else None
    b10 = SIGMAS[law] * fit.law.kind.standard_z(0.9) - fit.trend @ (use - fit.centre)
    scores = {"B10": (Target("time", 0.9), b10)}
    scores |= {f"slope {n + 1}": (Slope(n), b) for n, b in enumerate(slopes - fit.trend)}
    held = {}
    for name, (target, score) in scores.items():
        profile = Profile(peak, [target], use)
        gauge = (Corrected(profile, phi) if phi else profile).gauge
        held[name] = held_by_deviate(gauge.deviate(np.array([score]), np.array([0]))[0])
    return held


def case(law, design, plan, failures, units, runs=1000, method="auto", quick=0):
    promise = PROMISE if method == "auto" and failures >= 12 and units >= 24 else NO_PROMISE
    truth = prepared(DESIGNS[design], law, plan, failures, units)
    name = f"{method}, {law}, {design}, {plan}, {failures} of {units}"
    run = partial(trial, DESIGNS[design], law, plan, truth, method)
    return Case(name, run, promise, runs, quick)


CASES = [
    case("weibull", "one stress", "one end", 12, 24, 1500, quick=120),
    case("weibull", "two stresses", "one end", 12, 24, 4000),
    case("weibull", "two stresses", "own end", 12, 24, 2000),
    case("weibull", "three stresses", "one end", 12, 24, 3000),
    case("lognormal", "one stress", "one end", 12, 24, 1500),
    case("lognormal", "two stresses", "one end", 12, 24, 1500),
    case("exponential", "two stresses", "one end", 12, 24),
    case("weibull", "one stress", "stopped at a failure", 12, 24),
    case("weibull", "one stress", "8 inspections", 16, 24),
    case("weibull", "one stress, 4:2:1", "one end", 20, 70),
    case("weibull", "two stresses", "complete", 24, 24),
    case("weibull", "one stress", "own end", 6, 12),
    case("weibull", "two stresses", "one end", 12, 24, method="lr"),
]
