"""The optimal bound after tests without failures (RD 50-476-84, §2).

It is the least P over all element reliabilities that would pass the tests with a chance of at
least β: Σ Nᵢ·xᵢ ≤ −ln β, where xᵢ = −ln pᵢ. So −ln β is a cumulative hazard to be shared among the
types.

For any monotone structure −ln P(α·x) ≤ α·(−ln P(x)) when α ≤ 1. Hence among parts in series that
have no type in common, the whole hazard goes to one part, and each can be solved by itself.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError
from xlreliab.core.numerics.roots import bisect
from xlreliab.core.system import limits
from xlreliab.core.system.bounds.equivalent_binomial import Chains
from xlreliab.core.system.bounds.zero_failure_pruning import without_dominated_parts
from xlreliab.core.system.bounds.zero_failure_search import search
from xlreliab.core.system.chance import Chance, choose, series_of
from xlreliab.core.system.structure.blocks import (
    Node,
    Part,
    independent_groups,
    join,
    numbered,
    series_parts,
    simplify,
    type_names,
    without_failed,
)
from xlreliab.core.system.structure.network import network_of
from xlreliab.core.system.structure.shapes import Subsystem, as_subsystem, repeats_a_type

_ROUNDING = 1e-12
_HALVINGS = 62
_SURE_FAILURE = 800.0  # a hazard at which p is 0 to the last digit

Way = Literal["closed_form", "every_cut", "some_cuts"]


@dataclass(frozen=True)
class ZeroFailureBound:
    log_odds: float
    worst_case: dict[str, float]  # −ln p of the types that are imperfect at the minimum
    way: Way

    @property
    def lower(self) -> Chance:
        """The bound on P."""
        return Chance.of_log_odds(np.array([self.log_odds]))


@np.errstate(all="ignore")
def zero_failure_bound(
    node: Node, tests: Mapping[str, float], confidence: float, budget: limits.Budget | None = None
) -> ZeroFailureBound:
    """`node` is in its plainest form. A type without tests counts as failed."""
    untested = {name: _SURE_FAILURE for name, size in tests.items() if size <= limits.SMALLEST_TEST}
    if untested:
        left = without_failed(node, lambda unit: unit.name in untested)
        if left is None:
            return ZeroFailureBound(math.inf, untested, "closed_form")
        tested = {name: tests[name] for name in type_names(left)}
        return zero_failure_bound(simplify(left), tested, confidence, budget)
    total_hazard, budget = -math.log1p(-confidence), budget or limits.Budget()
    tabled, others = _sort_groups(series_parts(node))
    if others:
        rest = join("series", [(group, 1) for group in others])
        more, others = _sort_groups(
            series_parts(without_dominated_parts(rest, tests, total_hazard, budget))
        )
        tabled += more
    best = ZeroFailureBound(-math.inf, {}, "closed_form")
    if tabled:
        best = _closed_form(tabled, tests, total_hazard)
    return _search_groups(others, tests, total_hazard, best, budget) if others else best


@np.errstate(all="ignore")
def fewest_tests(node: Node, p: float, confidence: float) -> tuple[int, ZeroFailureBound]:
    """The least N, the same for every type, whose bound reaches `p`.

    The worst case at one N, scaled, tells an N that is surely needed; that N is then tried.
    """
    network, budget = network_of(node), limits.Budget()
    target = math.log1p(-p) - math.log(p) + _ROUNDING
    tests = 1
    while True:
        budget.spend(20_000 * network.cells)
        bound = zero_failure_bound(node, dict.fromkeys(network.names, tests), confidence, budget)
        if bound.log_odds <= target:
            return tests, bound
        worst = np.array([[bound.worst_case.get(name, 0.0) * tests] for name in network.names])
        low, high = tests, int(limits.LARGEST_TEST) + 1
        while high - low > 1:
            trials = np.unique(np.rint(np.geomspace(low, high, 18)).clip(low + 1, high - 1))
            budget.spend(network.operations(len(trials)))
            enough = network.chance(Chance.of_log_p(-worst / trials)).log_odds <= target
            high = int(trials[enough].min(initial=high))
            low = int(trials[~enough & (trials < high)].max(initial=low))
        if high > limits.LARGEST_TEST:
            raise InputError(
                f"more than {limits.LARGEST_TEST:g} tests would be needed",
                f"потребуется больше {limits.LARGEST_TEST:g} испытаний",
                "p",
            )
        tests = high


def _sort_groups(parts: Sequence[Part]) -> tuple[list[Subsystem], list[Node]]:
    """Parts in series, grouped by common types: those of Table 5, and the others."""
    tabled, others = [], []
    for group in independent_groups(parts):
        subsystem = as_subsystem(*group[0]) if len(group) == 1 else None
        if subsystem and not repeats_a_type(group[0][0]):
            tabled.append(subsystem)
        else:
            others.append(join("series", group))
    return tabled, others


def _closed_form(
    subsystems: Sequence[Subsystem], tests: Mapping[str, float], total_hazard: float
) -> ZeroFailureBound:
    """Table 5, all of whose rows are cases of row 11 or row 12, with the least over subsystems."""
    branches = [branch for s in subsystems for branch in s.branches]
    names = [name for chain, _ in branches for name, _ in chain]
    chains = Chains.of([chain for chain, _ in branches], {name: i for i, name in enumerate(names)})
    sizes = np.array([tests[name] for name in names], dtype=float)
    weakest = chains.weakest(sizes)
    units = chains.counts[weakest, 0]
    z, n = sizes[weakest] / units, np.array([count for _, count in branches], dtype=float)
    kinds = [len(s.branches) for s in subsystems]
    first, owner = np.cumsum([0, *kinds[:-1]]), np.repeat(np.arange(len(kinds)), kinds)

    # The root is sought as ln x, which cannot overflow.
    log_ratio = np.log(n / z)
    low = np.log(total_hazard / np.add.reduceat(n, first))
    high = np.maximum(np.minimum.reduceat(total_hazard / z - log_ratio, first), low)

    def is_below(x: Floats) -> Bools:
        spent = np.add.reduceat(z * np.logaddexp(0, np.sinh(x)[owner] + log_ratio), first)
        return np.asarray(spent < total_hazard)

    halvings = _HALVINGS if len(branches) > len(subsystems) else 0
    high = bisect(is_below, np.arcsinh(low), np.arcsinh(high), halvings)[1]
    hazard = np.logaddexp(0, np.sinh(high)[owner] + log_ratio)
    hazard *= (total_hazard / np.add.reduceat(z * hazard, first))[owner]

    branch = Chance.of_log_p(-hazard)
    need, copies = np.array([(s.need, s.copies) for s in subsystems], dtype=float).T
    blocks = series_of(branch.opposite(), n, first).opposite()
    if need.max() > 1:
        blocks = choose(need > 1, branch.at(first).k_of_n(need, n[first]), blocks)
    log_odds = blocks.in_series(copies).log_odds
    worst = int(log_odds.argmax())
    own = np.flatnonzero(owner == worst)
    worst_case = {names[weakest[i]]: float(hazard[i] / units[i]) for i in own}
    return ZeroFailureBound(float(log_odds[worst]), worst_case, "closed_form")


def _search_groups(
    groups: Sequence[Node],
    tests: Mapping[str, float],
    total_hazard: float,
    best: ZeroFailureBound,
    budget: limits.Budget,
) -> ZeroFailureBound:
    """Groups of one shape are searched together, since they differ only in their tests."""
    shapes: dict[Node, dict[tuple[float, ...], list[str]]] = defaultdict(dict)
    for group in groups:
        names = type_names(group)
        shapes[numbered(group, names)].setdefault(tuple(tests[name] for name in names), names)
    way: Way = "every_cut"
    for shape, members in shapes.items():
        found = search(
            shape, np.array(list(members), dtype=float).T, total_hazard, best.log_odds, budget
        )
        if found is None:
            continue
        way = way if found.every_cut else "some_cuts"
        if found.log_odds > best.log_odds:
            pairs = zip(list(members.values())[found.member], found.hazards.tolist(), strict=True)
            best = ZeroFailureBound(found.log_odds, {name: x for name, x in pairs if x > 0}, way)
    return replace(best, way=way)
