"""The plan for a whole system, checked by the very bound that will judge its tests."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.system import limits
from xlreliab.core.system.allocation.search import Search
from xlreliab.core.system.allocation.threats import Threats
from xlreliab.core.system.bounds.zero_failure import ZeroFailureBound, zero_failure_bound
from xlreliab.core.system.structure.blocks import (
    Node,
    independent_groups,
    join,
    numbered,
    series_parts,
    type_names,
)

MAX_TIED_TYPES = 40
_ALLOWANCE, _LEAST_ALLOWANCE = 1.4e9, 5e7  # operations to look for a cheaper plan
_ROUNDS_WITH_SEARCH = 2  # after so many, a plan that the bound rejects is only enlarged
_TIME_DIGITS, _LEAST_CUT_OF_TIME = 5, 0.02
_ROUNDING = 1e-12
_SURE_FAILURE = 50.0  # the hazard of a type that is not tested


@dataclass(frozen=True)
class Allocation:
    more: dict[str, float]  # tests, or time
    bound: ZeroFailureBound  # after them
    gap: float  # no plan is cheaper by more than this share


@np.errstate(all="ignore")
def cheapest_tests(
    node: Node,
    made: Mapping[str, float],
    costs: Mapping[str, float],
    p: float,
    confidence: float,
    mission_time: float | None = None,
) -> Allocation:
    """With `mission_time`, `made` and the answer are times, and `costs` are for a unit of time.

    Parts in series with no type in common must each show `p` alone, so each is planned by itself.
    """
    total_hazard, budget, mission = -math.log1p(-confidence), limits.Budget(), mission_time or 1.0
    groups = [join("series", group) for group in independent_groups(series_parts(node))]
    members = [type_names(group) for group in groups]
    _check_size(max(map(len, members)))
    tied = sum(len(names) for names in members if len(names) > 1)
    shapes: dict[Node, Threats] = {}
    searches, exponents, least_cut = [], [], _LEAST_CUT_OF_TIME if mission_time else 0.0
    for group, names in zip(groups, members, strict=True):
        shape = numbered(group, names)
        if shape not in shapes:
            shapes[shape] = Threats(shape, p, budget)
        even = total_hazard / shapes[shape].even
        _check_tests(even)
        exponent = math.floor(math.log10(even * mission)) + 1 - _TIME_DIGITS if mission_time else 0
        own = np.array([(made[name] / mission, costs[name]) for name in names]).T
        search = Search(
            shapes[shape], total_hazard, own[0], 10.0**exponent / mission, own[1], budget
        )
        search.run(max(_LEAST_ALLOWANCE, _ALLOWANCE * len(names) / max(tied, 1)), least_cut)
        searches.append(search)
        exponents.append(exponent)

    for round_number in count():
        more = {
            name: float(f"{int(steps)}e{exponent}")
            for names, search, exponent in zip(members, searches, exponents, strict=True)
            for name, steps in zip(names, search.best, strict=True)
        }
        tests = {name: (made[name] + more[name]) / mission for name in more}
        _check_tests(max(tests.values()))
        budget.spend(2e7)
        bound = zero_failure_bound(node, tests, confidence, budget)
        if bound.log_odds <= math.log1p(-p) - math.log(p) + _ROUNDING:
            break
        for names, search in zip(members, searches, strict=True):
            if not bound.worst_case.keys().isdisjoint(names):
                hazards = [bound.worst_case.get(n, 0) if tests[n] else math.inf for n in names]
                search.reject(np.minimum(hazards, _SURE_FAILURE))
                if round_number < _ROUNDS_WITH_SEARCH:
                    search.run(_LEAST_ALLOWANCE, least_cut)
    spent = [sum(costs[name] * more[name] for name in names) for names in members]
    saving = sum(cost * search.gap for cost, search in zip(spent, searches, strict=True))
    return Allocation(more, bound, saving / sum(spent) if saving else 0.0)


def _check_size(types: int) -> None:
    if types > MAX_TIED_TYPES:
        raise limits.too_large(
            f"{types} types are tied by redundancy, which is more than the limit of "
            f"{MAX_TIED_TYPES}; join the types of a branch into one, or plan equal tests",
            f"число типов, связанных резервированием ({types}), больше предела {MAX_TIED_TYPES}; "
            "объедините типы одной ветви в один или планируйте равные объёмы испытаний",
        )


def _check_tests(tests: float) -> None:
    if not tests <= limits.LARGEST_TEST:
        raise InputError(
            f"more than {limits.LARGEST_TEST:g} tests would be needed",
            f"потребуется больше {limits.LARGEST_TEST:g} испытаний",
            "p",
        )
