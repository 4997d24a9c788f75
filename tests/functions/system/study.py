"""The measurements that the docs quote for systems; too slow for the test suite.

python -m tests.functions.system.study [table] [search] [large] [grid] [coverage] [life]
"""

import itertools
import math
import re
import sys

import numpy as np
from scipy import stats

from tests.functions.system import exact_oracle
from tests.functions.system.oracles import Structure, table
from tests.support import explained
from xlreliab import InputError, call
from xlreliab.cells.systems.system import written_structure
from xlreliab.core.system.bounds.exact import bound as exact
from xlreliab.core.system.bounds.exact.curve import Curve
from xlreliab.core.system.bounds.exact.ranking import Ranking, TooManyOutcomesError
from xlreliab.core.system.bounds.exact.search import Search
from xlreliab.core.system.bounds.exact.trials import Classes
from xlreliab.core.system.bounds.methods import METHODS
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.structure.blocks import simplify

TABLED = ("series(A,B)", "parallel(A,B)", "series(A,kofn(2,3*B))")
TRUE_P = list(itertools.product((0.5, 0.7, 0.8, 0.89, 0.95, 1), repeat=2))
# The mean life, from the types' rates.
LIVES = {
    "parallel(A, B)": lambda a, b: 1 / a + 1 / b - 1 / (a + b),
    "series(A, parallel(2*B))": lambda a, b: 2 / (a + b) - 1 / (a + 2 * b),
    "parallel(2*series(A, B))": lambda a, b: 1.5 / (a + b),
    "standby(A, B)": lambda a, b: 1 / a + 1 / b,
}


def table_cell(structure, method, grid=TRUE_P):
    """The least coverage over the grid, and the mean bound at p = 0.9."""

    def planned(true_p):
        return structure, table(name=["A", "B"], tested=[20, 30], true_p=true_p), 0.9, method

    working = explained("SYSTEM_COVERAGE", *planned(0.9))
    if "error" in working:
        return "—"
    least = min(call("SYSTEM_COVERAGE", *planned(p)) for p in grid)
    return f"{least:.3f}/{working['mean bound']:.3f}"


def exact_q(structure, names, size, failed, timed, confidence):
    """The product's bound on 1 − P. Tests by time are in mission times."""
    rows = [
        [name, None if by_time else int(n), float(n) if by_time else None, int(d)]
        for name, n, d, by_time in zip(names, size, failed, timed, strict=True)
    ]
    tests = [["name", "tested", "total_time", "failed"], *rows]
    working = explained("LOWER_P_SYSTEM", structure, tests, confidence, "exact", 1)
    return working["upper bound on 1 − P"]


def search_shortfall(random, most_types=4):
    """By what share the independent search finds 1 − P higher, in a random case."""
    while True:
        system = Structure(random, most_units=7)
        count = len(system.names)
        size, timed = random.integers(3, 33, count), random.random(count) < 0.3
        failed = random.poisson(0.8, count).clip(0, size - 1)
        if not (2 <= count <= most_types and failed.any()):
            continue

        def risk(hazards, system=system):
            return system.q(np.exp(-hazards))

        try:
            counted = exact_oracle.counted_outcomes(risk, size, failed, timed)
        except AssertionError:
            continue
        if counted.size <= 3000:
            break
    confidence = float(random.choice([0.7, 0.8, 0.9, 0.95, 0.99]))
    theirs = exact_oracle.greatest_risk(risk, counted, size, confidence, timed, 600, 2)
    return theirs / exact_q(system.text, system.names, size, failed, timed, confidence) - 1


def listing(text, names, size, failed, may_round=True, most_branches=exact.MOST_BRANCHES):
    """The product's ranking and counted outcomes for pass/fail tests."""
    budget = Budget()
    budget.left = math.inf
    curve = Curve(simplify(written_structure(text, None)), names, budget)
    ranking = Ranking(curve, [Classes(float(n), False) for n in size])
    seen = ranking.classes(np.array(failed))
    return ranking, exact.counted_outcomes(ranking, seen, most_branches, may_round)


def subsystems_in_series(random, count):
    parts, names = [], [f"t{i}" for i in range(count)]
    for group in np.split(names, np.flatnonzero(random.random(count - 1) < 0.55) + 1):
        kind = "parallel(" if len(group) < 3 else random.choice(["kofn(2, ", "parallel("])
        parts.append(f"{kind}{random.integers(1, 3)}*{', '.join(group)})")
    return f"series({', '.join(parts)})", names


@np.errstate(all="ignore")
def large_shortfall(random, gridded):
    """The same for 5 to 10 types. The two searches share the outcomes' probability."""
    while True:
        if gridded:
            text, names = subsystems_in_series(random, random.integers(6, 11))
        else:
            system = Structure(random, repeats=0.1)
            text, names = system.text, system.names
        size = random.integers(10, 120, len(names))
        failed = random.poisson(1.0 if gridded else 0.5, len(names))
        if not (5 <= len(names) <= 10 and failed.any()):
            continue
        try:
            ranking, outcomes = listing(
                text, names, size, failed, True, 12_000 if gridded else 2500
            )
        except (TooManyOutcomesError, ValueError):
            continue
        if hasattr(outcomes, "step") == gridded:
            break
    theirs = exact_oracle.evolved_risk(
        lambda hazards: ranking.curve.chance(hazards.T).q,
        lambda hazards: outcomes.chance(hazards.T)[0],
        size,
        0.9,
        random,
        *((60, 15) if gridded else (120, 25)),
    )
    return theirs / exact_q(text, names, size, failed, [False] * len(names), 0.9) - 1


@np.errstate(all="ignore")
def grid_loss(random):
    """By what share the grid raises 1 − P, in a random case that can be listed whole too."""
    while True:
        text, names = subsystems_in_series(random, random.integers(4, 9))
        size, failed = random.integers(20, 200, len(names)), random.poisson(1.5, len(names))
        try:
            both = [listing(text, names, size, failed, way, 10_000) for way in (True, False)]
        except TooManyOutcomesError:
            continue
        if hasattr(both[0][1], "step"):
            break
    curve = both[0][0].curve
    worst = [Search(*pair, lambda x: exact.RELIABILITY.risk(curve, x), 0.9) for pair in both]
    rounded, whole = (curve.chance(search.worst_case()[:, None]).q[0] for search in worst)
    return rounded / whole - 1


def mttf_bounds(structure, method, times, confidence, most):
    bounds = np.zeros((most + 1, most + 1))
    for failed in np.ndindex(bounds.shape):
        tests = table(name=["A", "B"], total_time=times, failed=failed)
        bounds[failed] = call(
            "SYSTEM_INDICATOR", structure, tests, confidence, "mttf", None, method
        )
    return bounds


def least_mttf_coverage(structure, bounds, times):
    """Over a grid of expected failures. Counts past the table get its last bound, a higher one."""
    counts = np.arange(len(bounds))
    means = np.geomspace(1e-3, counts[-1] / 2, 150)
    chances = -np.diff(stats.poisson.sf(counts - 1, means[:, None]), append=0)
    truth = LIVES[structure](means[:, None] / times[0], means / times[1])
    holds = bounds <= truth[..., None, None] * (1 + 1e-9)
    return np.einsum("ai,bj,abij->ab", chances, chances, holds).min()


def _spread(title, shares):
    print(f"{title}: {len(shares)} cases, from {min(shares):.2g} to {max(shares):.2g}", end="")
    print(f", median {np.median(shares):.2g}", flush=True)


def _coverage():
    """Simulated tests of larger systems, with the true p spread between the types at random."""
    random = np.random.default_rng(4)
    for text in (
        "series(parallel(a, b), parallel(c, d), e, f)",
        "kofn(4, a, b, c, d, e, f)",
        "parallel(series(a, b, c), series(d, e, f))",
        "series(a, b, c, d, e, f, g, h)",
    ):
        names, found = re.findall(r"\b[a-h]\b", text), []
        for _ in range(4):
            size = random.integers(20, 80, len(names))
            true_p = 1 - random.dirichlet([0.4] * len(names)) * random.uniform(3, 8) / size
            tests = table(name=names, tested=size.tolist(), true_p=true_p.tolist())
            try:
                found.append(f"{call('SYSTEM_COVERAGE', text, tests, 0.9, 'exact'):.3f}")
            except InputError:
                found.append("too large")
        print(text, *found, flush=True)


def main(parts):
    if "table" in parts:
        for method in ("auto", *METHODS):
            print(method, *(table_cell(text, method) for text in TABLED), sep=" | ", flush=True)
    if "search" in parts:
        random = np.random.default_rng(1)
        _spread("2 to 4 types", [search_shortfall(random) for _ in range(150)])
    if "large" in parts:
        random = np.random.default_rng(2)
        _spread("5 to 10 types, listed", [large_shortfall(random, False) for _ in range(50)])
        _spread("6 to 10 types, on a grid", [large_shortfall(random, True) for _ in range(8)])
    if "grid" in parts:
        random = np.random.default_rng(3)
        _spread("the grid's loss", [grid_loss(random) for _ in range(20)])
    if "coverage" in parts:
        _coverage()
    if "life" in parts:
        times = [1000, 3000]
        for structure, method in itertools.product(LIVES, ("auto", "exact")):
            bounds = mttf_bounds(structure, method, times, 0.8, 9)
            least = least_mttf_coverage(structure, bounds, times)
            print(structure, method, f"{least:.4f}, with a failure each {bounds[1, 1]:.0f}")


if __name__ == "__main__":
    main(sys.argv[1:] or ["table", "search", "large", "grid", "coverage", "life"])
