"""How often a bound holds: the chance that it comes out at or under the true reliability."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds import evidence
from xlreliab.core.system.bounds.exact.ranked import RankedBounds
from xlreliab.core.system.bounds.methods import Assessment, Method, not_applicable
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import MAX_OPERATIONS
from xlreliab.core.system.structure.blocks import Node
from xlreliab.core.system.structure.network import network_of

MOST_OUTCOMES = 100_000
FEWEST_RUNS = 1_000
MAX_EXPECTED_FAILURES = 1e6
_BOUND_OPERATIONS = 5_000  # of one element's bound
_TAIL_LOG = 30.0  # outcomes rarer than exp(−30) are not listed
_ROUNDING = 1e-9
_SEED = 50476


@dataclass(frozen=True)
class Coverage:
    coverage: float
    true_p: float
    exact: bool
    outcomes: int
    no_bound: float  # the chance that the method refuses; it then claims nothing false
    mean_bound: Callable[[], float]  # the exact method pays for it only when it is asked for

    @property
    def standard_error(self) -> float:
        """Of a simulated coverage; 0 for an exact one."""
        return 0.0 if self.exact else math.sqrt(self.coverage * (1 - self.coverage) / self.outcomes)


@dataclass(frozen=True)
class PlannedTest:
    size: float
    p: float
    timed: bool
    stops_at: float  # the failure that ends the test; 0 if time or a count ends it

    @property
    def mean(self) -> float:
        """The expected failures."""
        return self.size * (-math.log(self.p) if self.timed else 1 - self.p)

    def counts(self) -> range:
        """The numbers of failures worth listing, by Bernstein's inequality."""
        variance = self.mean * (1 if self.timed else self.p)
        reach = math.sqrt(2 * _TAIL_LOG * variance) + _TAIL_LOG * (variance > 0)
        last = self.mean + reach if self.timed else min(self.mean + reach, self.size)
        return range(max(0, math.floor(self.mean - reach)), math.ceil(last) + 1)

    def outcomes(self) -> tuple[Floats, Floats]:
        """The likely numbers of failures, and their chances."""
        d = np.array(self.counts(), dtype=float)
        if self.timed:
            log_chances = special.xlogy(d, self.mean) - self.mean - special.gammaln(d + 1)
        else:
            log_chances = special.xlog1py(d, -self.p) + special.xlogy(self.size - d, self.p)
            log_chances -= special.betaln(d + 1, self.size - d + 1) + math.log1p(self.size)
        chances = np.exp(log_chances - log_chances.max())
        likely = chances > math.exp(-_TAIL_LOG)
        return d[likely], chances[likely] / chances[likely].sum()

    def draw(self, random: np.random.Generator, runs: int) -> tuple[Floats, Floats]:
        """Sizes and failures."""
        if self.stops_at:
            sizes = random.gamma(self.stops_at, size=runs) / -math.log(self.p)
            return sizes, np.full(runs, self.stops_at)
        if self.timed:
            return np.full(runs, self.size), random.poisson(self.mean, runs).astype(float)
        failed = random.binomial(int(self.size), 1 - self.p, runs)
        return np.full(runs, self.size), failed.astype(float)


@np.errstate(all="ignore")
def coverage(
    node: Node, tests: Sequence[PlannedTest], confidence: float, method: Method | Literal["auto"]
) -> Coverage:
    """By an exact sum over the outcomes of `tests`, one for each type, or else by simulation."""
    timed, stopped = np.array([(t.timed, t.stops_at > 0) for t in tests]).T
    planned = np.array([[test.size] for test in tests])
    clean = evidence.Evidence(planned, 0 * planned, bool(timed.all()), np.array([True]))
    case = Assessment(node, clean, confidence)
    with_failures = replace(case, evidence=replace(clean, failure_free=np.array([False])))
    usual = with_failures.chosen(method)
    if usual == "exact" and stopped.any():
        ended = replace(with_failures.evidence, stopped_at_a_failure=True)
        case = replace(case, evidence=ended)
    if obstacle := case.obstacle(usual):
        raise not_applicable(usual, obstacle)

    network = network_of(node)
    p = np.array([[test.p] for test in tests])
    truth = network.chance(Chance.of(p, 1 - p))
    converted = 0 if timed.all() else timed.sum() + 10 * stopped.sum()
    cost = _BOUND_OPERATIONS * (len(tests) + converted) + 100 * network.cells
    size, failed, weights, exact = _outcomes(tests, _affordable(cost))
    if usual == "exact" and len(tests) > 1:
        ranked = RankedBounds(node, planned[:, 0], timed, failed, weights, confidence)
        held = 1 - ranked.chance_under(truth.log_odds[0] - _ROUNDING)
        return Coverage(held, float(truth.p[0]), exact, len(weights), 0.0, ranked.mean)
    if usual == "exact":
        usual = "substitution"  # which is exact for one type
    seen = evidence.evidence_of_tests(size, failed, timed, stopped, confidence)
    log_odds = np.full(len(weights), np.nan)
    if usual != "zero_failure":
        log_odds = replace(case, evidence=seen).unchecked_bound(usual).lower.log_odds
    if method in ("auto", "zero_failure") and seen.failure_free.any():
        log_odds[seen.failure_free] = case.unchecked_bound("zero_failure").lower.log_odds[0]
    refused: Bools = np.isnan(log_odds) | np.isnan(seen.size).any(axis=0)
    too_high = ~refused & (log_odds < truth.log_odds[0] - _ROUNDING)
    given = weights[~refused]
    return Coverage(
        coverage=max(0.0, 1 - float(weights[too_high].sum())),
        true_p=float(truth.p[0]),
        exact=exact,
        outcomes=len(weights),
        no_bound=float(weights[refused].sum()),
        mean_bound=lambda: float(given @ special.expit(-log_odds[~refused]) / given.sum()),
    )


def _affordable(cost: float) -> int:
    outcomes = min(MOST_OUTCOMES, int(MAX_OPERATIONS / 2 / cost))
    if outcomes < FEWEST_RUNS:
        raise InputError(
            f"the system is too large for even {FEWEST_RUNS} simulated tests in one formula",
            f"система слишком велика даже для {FEWEST_RUNS} испытаний модели в одной формуле",
            "components",
        )
    return outcomes


def _outcomes(tests: Sequence[PlannedTest], most: int) -> tuple[Floats, Floats, Floats, bool]:
    """Sizes and failures of every likely outcome if they are few enough, else of random ones."""
    failed, weights = np.empty((0, 1)), np.ones(1)
    for test in tests:
        if test.stops_at:
            break
        counts, chances = test.outcomes()
        if len(weights) * len(counts) > 30 * most:
            break
        joint = np.outer(weights, chances)
        old, new = np.nonzero(joint > math.exp(-_TAIL_LOG) * joint.max())
        if len(old) > most:
            break
        failed, weights = np.vstack([failed[:, old], counts[new]]), joint[old, new]
    else:
        return np.array([[test.size] for test in tests]), failed, weights / weights.sum(), True
    random = np.random.default_rng(_SEED)
    size, failed = np.array([test.draw(random, most) for test in tests]).transpose(1, 0, 2)
    return size, failed, np.full(most, 1 / most), False
