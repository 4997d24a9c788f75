"""Each row of RD 50-476-84's Tables 4, 5 and 6 and of App. 6, typed from the print."""

import math
from math import prod
from typing import NamedTuple

import numpy as np
import pytest
from scipy import optimize, stats

from tests.functions.system.oracles import beta_bound, table
from tests.support import explained
from xlreliab import call
from xlreliab.cells.systems.structure_text import parse_structure
from xlreliab.core.system.bounds.zero_failure_search import search
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.structure.blocks import map_units, simplify, type_names

every_scheme = pytest.mark.parametrize("code", range(1, 15))
seeds = pytest.mark.parametrize("seed", range(3))
FAILURE_BOUND = "upper bound on 1 − P"

# Types in each subsystem, and the layout columns that the scheme has.
LAYOUTS = {
    1: ([4], ""),
    2: ([4], "count"),
    3: ([1], "count"),
    4: ([3], ""),
    5: ([3], "count"),
    6: ([1, 1, 1], "count"),
    7: ([2, 3], ""),
    8: ([2, 3], "count copies"),
    9: ([3], "branches"),
    10: ([2, 3], ""),
    11: ([2, 3], "count copies"),
    12: ([1, 1, 1], "count fails_at"),
    13: ([2, 3], "branches"),
    14: ([2, 3], "count branches copies"),
}


class Element(NamedTuple):
    p: float
    tested: int
    count: int


class Group(NamedTuple):
    elements: list
    copies: int
    branches: int
    fails_at: int


class Case:
    def __init__(self, code, seed):
        random = np.random.default_rng([code, seed])
        sizes, used = LAYOUTS[code]
        self.code, types = code, sum(sizes)
        self.owner = np.repeat(np.arange(len(sizes)), sizes)
        self.tested = random.integers(30, 90, types)
        self.failed = random.integers(0, 3, types) + (np.arange(types) == 0)
        count = random.integers(2, 4, types) + (code == 12)
        if code == 5:  # few units, or the printed formulas lose their digits to 1 − P
            count = random.permutation([1, 1, 2])
        self.layout = {"count": count if "count" in used else np.ones(types, int)}
        for column in ("copies", "branches", "fails_at"):
            numbers = random.integers(2, 3 if column == "fails_at" else 4, len(sizes))
            self.layout[column] = numbers[self.owner] ** (column in used)
        self.names = [f"e{i}" for i in range(types)]

    def table(self, **data):
        columns = {"subsystem": self.owner + 1, **self.layout, **data}
        return table(name=self.names, **{k: np.asarray(v).tolist() for k, v in columns.items()})

    def groups(self, p):
        count, *shared = self.layout.values()
        return [
            Group(
                [Element(p[i], self.tested[i], count[i]) for i in own], *(c[own[0]] for c in shared)
            )
            for own in (np.flatnonzero(self.owner == g) for g in range(self.owner[-1] + 1))
        ]


def chain(group):
    return prod(e.p**e.count for e in group.elements)


def all_fail(group):
    return prod((1 - e.p) ** e.count for e in group.elements)


def fewer_fail(k, n, p):
    return sum(math.comb(n, j) * (1 - p) ** j * p ** (n - j) for j in range(k))


def table_4(code, groups):
    if code in (1, 2):
        return chain(groups[0])
    if code in (3, 4, 5, 6, 7, 8):
        return prod((1 - all_fail(g)) ** g.copies for g in groups)
    if code in (10, 11):
        return 1 - prod((1 - chain(g)) ** g.copies for g in groups)
    if code == 12:
        return prod(fewer_fail(g.fails_at, g.elements[0].count, g.elements[0].p) for g in groups)
    return prod((1 - (1 - chain(g)) ** g.branches) ** g.copies for g in groups)


def table_5(code, groups, beta):
    def z(group):
        return min(e.tested / e.count for e in group.elements)

    def by_root(pairs):
        x = optimize.brentq(
            lambda x: sum(size * math.log1p(n * x / size) for size, n in pairs) + math.log(beta),
            0,
            100,
            xtol=1e-15,
        )
        return 1 - prod((n * x / (n * x + size)) ** n for size, n in pairs)

    first = [(g, g.elements[0]) for g in groups]
    if code in (1, 2):
        return beta ** (1 / z(groups[0]))
    if code in (3, 6):
        return min(1 - (1 - beta ** (1 / e.tested)) ** e.count for _, e in first)
    if code in (4, 5, 7, 8):
        return min(by_root([(e.tested, e.count) for e in g.elements]) ** g.copies for g in groups)
    if code in (10, 11):
        return by_root([(z(g), g.copies) for g in groups])
    if code == 12:
        return min(fewer_fail(g.fails_at, e.count, beta ** (1 / e.tested)) for g, e in first)
    return min((1 - (1 - beta ** (1 / z(g))) ** g.branches) ** g.copies for g in groups)


def table_6(code, groups):
    def averaged(chances):
        return 1 - np.mean(chances) ** len(chances)

    if code in (4, 5, 7, 8):
        return prod(
            averaged([(1 - e.p) ** e.count for e in g.elements]) ** g.copies for g in groups
        )
    if code in (10, 11):
        return averaged([(1 - chain(g)) ** g.copies for g in groups])
    return table_4(code, groups)


def weakest_link(case, estimates, element_bound):
    """§6.3, step by step."""

    def alone(i, p):
        return table_6(case.code, case.groups(np.where(np.arange(len(estimates)) == i, p, 1.0)))

    estimate, bounds = table_6(case.code, case.groups(estimates)), []
    for i in range(len(estimates)):
        p = optimize.brentq(lambda p, i=i: alone(i, p) - estimate, 0, 1, xtol=1e-15)
        bounds.append(alone(i, element_bound(case.tested[i], p)))
    return min(bounds)


def same_risk(p):
    return pytest.approx(1 - p, rel=1e-5, abs=1e-15)


@every_scheme
@seeds
def test_table_4_and_appendix_6(code, seed):
    case = Case(code, seed)
    p = np.random.default_rng(seed).uniform(0.5, 0.99, len(case.names))
    printed, rate = pytest.approx(table_4(code, case.groups(p)), rel=1e-12), -np.log(p) / 50
    assert call("SYSTEM_P", code, case.table(p=p)) == printed
    assert call("SYSTEM_P", code, case.table(rate=rate), 50) == printed
    assert call("SYSTEM_P", code, case.table(mttf=1 / rate), 50) == printed
    for bounds in ({"p_lower": p}, {"rate_upper": rate}, {"mttf_lower": 1 / rate}):
        assert call("LOWER_P_SYSTEM", code, case.table(**bounds), 0.9, None, 50) == printed
    text = call("SCHEME_TEXT", code, case.table())
    assert call("SYSTEM_P", text, table(name=case.names, p=p.tolist())) == printed


@every_scheme
@seeds
def test_table_5_by_its_formula_and_by_the_general_search(code, seed):
    case, beta = Case(code, seed), (0.2, 0.1, 0.01)[seed]
    printed = same_risk(table_5(code, case.groups(case.tested), beta))
    tests = case.table(tested=case.tested, failed=0)
    working = explained("LOWER_P_SYSTEM", code, tests, 1 - beta)
    assert (working[FAILURE_BOUND], working["found by"]) == (printed, "a formula of Table 5")

    node = simplify(parse_structure(call("SCHEME_TEXT", code, tests)))
    assert type_names(node) == case.names
    numbered = map_units(node, lambda unit: unit._replace(name=unit.name[1:]))
    with np.errstate(all="ignore"):
        found = search(numbered, case.tested[:, None] * 1.0, -math.log(beta), -math.inf, Budget())
    assert 1 / (1 + math.exp(-found.log_odds)) == pytest.approx(working[FAILURE_BOUND], rel=1e-7)


@every_scheme
@seeds
def test_weakest_link_by_tables_4_and_6(code, seed):
    case = Case(code, seed)
    expected = weakest_link(
        case, 1 - case.failed / case.tested, lambda n, p: beta_bound(n, n * (1 - p), 0.9)
    )
    tests = case.table(tested=case.tested, failed=case.failed)
    assert 1 - call("LOWER_P_SYSTEM", code, tests, 0.9, "weakest_link") == same_risk(expected)


@every_scheme
def test_weakest_link_for_exponential_tests(code):
    def element_bound(missions, p):
        return math.exp(-stats.chi2.ppf(0.8, 2 - 2 * missions * math.log(p)) / 2 / missions)

    case = Case(code, 0)
    expected = weakest_link(case, np.exp(-case.failed / case.tested), element_bound)
    tests = case.table(total_time=case.tested * 7, failed=case.failed)
    assert 1 - call("LOWER_P_SYSTEM", code, tests, 0.8, "weakest_link", 7) == same_risk(expected)


@every_scheme
def test_substitution_puts_each_bound_into_table_4(code):
    case = Case(code, 0)
    bounds = stats.beta.ppf(0.1, case.tested - case.failed, case.failed + 1)
    tests = case.table(tested=case.tested, failed=case.failed)
    ours = call("LOWER_P_SYSTEM", code, tests, 0.9, "substitution")
    assert 1 - ours == same_risk(table_4(code, case.groups(bounds)))


@every_scheme
def test_auto_follows_table_3_by_code_and_by_text(code):
    case = Case(code, 0)
    tests = case.table(tested=case.tested, failed=case.failed)
    method = "weakest_link" if code in (3, 6, 9, 12, 13, 14) else "combined"
    expected = call("LOWER_P_SYSTEM", code, tests, 0.9, method if code > 2 else "биномиальный")
    for structure in (code, call("SCHEME_TEXT", code, tests)):
        working = explained("LOWER_P_SYSTEM", structure, tests, 0.9)
        assert (working["result"], working["scheme"]) == (expected, f"{code:02}")
