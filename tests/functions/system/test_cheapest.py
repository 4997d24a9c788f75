"""SYSTEM_TEST_PLAN against brute force over LOWER_P_SYSTEM, and against closed forms.

`python -m tests.functions.system.test_cheapest` compares many more random cases.
"""

import itertools
import math

import numpy as np
import pytest

from tests.functions.system.oracles import BRIDGE, Structure, table
from tests.support import explained, refusal, warnings_of
from xlreliab import call

TEN = ", ".join("ABCDEFGHIJ")

# Structure, costs, p and mission time. Their worst cases lie between the cuts, or rest on a type
# that is barely tested.
INTRICATE = [
    (
        "kofn(4, series(A, B), C, 3*D, kofn(2, E, F, G, H), parallel(I, 2*J))",
        [108.0, 16.1, 3.3, 40.7, 29.1, 30.6, 10.2, 3.0, 24.6, 1.7],
        0.999,
        100,
    ),
    (
        "kofn(3, series(A, B), series(C, D), kofn(2, E, F, 3*G, H), 2*I, J)",
        [46.4, 34.3, 31.0, 2.8, 5.4, 42.5, 17.9, 95.8, 1.4, 137.0],
        0.999,
        None,
    ),
    (
        "kofn(3, parallel(2*A, kofn(2, 3*B, C, D)), E, F, kofn(2, 3*G, H, series(I, J)))",
        [10.4, 1.1, 8.8, 74.7, 1.3, 13.8, 116.0, 123.1, 1.1, 4.6],
        0.9,
        100,
    ),
    (
        "kofn(2, kofn(2, 3*A, kofn(2, 3*B, kofn(2, 3*C, D), E)), "
        "kofn(2, kofn(1, F, G), parallel(H, I)), J)",
        [37.7, 143.0, 5.3, 1.7, 3.3, 2.2, 7.6, 40.9, 46.1, 1.7],
        0.99,
        100,
    ),
]


def planned(text, known, p, confidence=0.9, mission=None):
    rows = call("SYSTEM_TEST_PLAN", text, known, p, confidence, mission)
    assert rows[0] == ["name", "more", "cost"]
    return {name: more for name, more, _ in rows[1:]}


def shown(text, names, tests, confidence=0.9, mission=None):
    column = {"total_time" if mission else "tested": list(map(float, tests))}
    known = table(name=names, failed=0, **column)
    return call("LOWER_P_SYSTEM", text, known, confidence, None, mission)


def cheaper_plans(costs, limit):
    """Every plan under the limit that cannot take one more test of any type within it."""
    last = int(np.argmin(costs))
    sizes = [range(1 if at == last else int(limit / c) + 1) for at, c in enumerate(costs)]
    plans = np.array(list(itertools.product(*sizes)))
    plans = plans[plans @ costs <= limit]
    plans[:, last] = (limit - plans @ costs) // costs[last]
    return plans


def compare(seed, margin=0.01):
    """Whether a random case's plan is sound, and whether brute force finds a cheaper one.

    Random element reliabilities, summed over listed states, rule out most plans at once.
    """
    random = np.random.default_rng(seed)
    structure = Structure(random, most_units=7)
    while not 2 <= len(structure.names) <= 4:
        structure = Structure(random, most_units=7)
    names, p = structure.names, random.choice([0.8, 0.9, 0.95])
    costs = random.choice([1, 2, 3, 5, 8, 20], len(names))
    made = random.choice([0, 0, 0, 2, 9], len(names))
    more = planned(structure.text, table(name=names, cost=costs.tolist(), tested=made.tolist()), p)
    more = np.array([more.get(name, 0) for name in names])
    is_sound = shown(structure.text, names, made + more) >= p - 1e-12
    if not more.any():
        return is_sound, False
    hazards = np.exp(random.uniform(-3, 1, (1500, len(names))))
    hazards *= random.random(hazards.shape) < 0.7
    for factor in np.exp(4 * 0.5 ** np.arange(14)):  # to where the system is just too weak
        is_weak = structure.q(np.exp(-hazards)) > 1 - p
        hazards *= np.where(is_weak, 1 / factor, factor)[:, None]
    hazards *= 1.001
    rivals = cheaper_plans(costs, (costs @ more - 0.5) / (1 + margin)) + made
    for threat in hazards[structure.q(np.exp(-hazards)) > 1 - p]:
        rivals = rivals[rivals @ threat >= math.log(10)]
    return is_sound, any(shown(structure.text, names, rival) >= p for rival in rivals)


@pytest.mark.parametrize("seed", range(15))
def test_plan_is_sound_and_brute_force_finds_none_cheaper(seed):
    assert compare(seed) == (True, False)


def test_brute_force_finds_the_plan_itself_when_the_limit_allows_it():
    assert compare(3, margin=-0.3) == (True, True)


def test_series_needs_each_type_alone_to_show_p():
    known = table(name=list("ABC"), cost=[10, 1, 2], tested=[200, None, 500], count=[1, 3, 1])
    assert call("SYSTEM_TEST_PLAN", 2, known, 0.99, 0.9)[1:] == [
        ["A", 30, 300],
        ["B", 688, 688],
        ["C", 0, 0],
    ]
    assert planned("A", table(name=["A"], cost=1), 0.5, 0.75) == {"A": 2}


def test_reliable_pair_spends_alike_on_both():
    """For a small Q the bound is (ln β / 2)² / (N₁·N₂), so c₁·N₁ = c₂·N₂."""
    known = table(name=["A", "B"], cost=[1, 25])
    more = planned("parallel(A, B)", known, 1 - 1e-10, mission=100)
    least = 2 * 5 * 100 * math.log(10) / 2 / 1e-5
    assert more["A"] + 25 * more["B"] == pytest.approx(least, rel=0.001)
    assert more["A"] / more["B"] == pytest.approx(25, rel=0.1)


@pytest.mark.parametrize("mission", [None, 0.3])
def test_a_dear_redundant_type_is_left_untested(mission):
    known = table(name=["A", "B"], cost=[1, 1e5])
    more = planned("parallel(A, B)", known, 0.99, mission=mission)
    assert more == {"A": pytest.approx(229.11 * mission if mission else 230, rel=1e-4), "B": 0}
    assert 0.99 <= shown("parallel(A, B)", ["A", "B"], more.values(), mission=mission) < 0.9901
    assert shown("series(A, B)", ["A", "B"], more.values(), mission=mission) == 0


@pytest.mark.parametrize(
    ("text", "p", "mission"),
    [
        (BRIDGE, 0.999, None),
        (BRIDGE, 0.999, 24),
        (f"parallel({TEN})", 0.999, None),
        (f"kofn(8, {TEN})", 0.999, 1000),
        ("parallel(series(A, parallel(B, C), D), series(kofn(2, E, F, G), H))", 0.9999, None),
    ],
)
def test_larger_plans_show_p_with_no_test_to_spare(text, p, mission):
    names = [name for name in "ABCDEFGHIJ" if name in text]
    costs, made = [7, 3, 20, 1, 5, 9, 2, 14, 4, 6][: len(names)], np.arange(len(names)) % 3
    earlier = {"total_time" if mission else "tested": made.tolist()}
    more = planned(text, table(name=names, cost=costs, **earlier), p, 0.8, mission)
    tests = made + [more[name] for name in names]
    assert shown(text, names, tests, 0.8, mission) >= p
    for at in np.flatnonzero(tests > made)[:4]:
        fewer = tests.copy()
        fewer[at] -= more[names[at]] / 10 if mission else 1
        assert shown(text, names, fewer, 0.8, mission) < p


@pytest.mark.parametrize(("text", "costs", "p", "mission"), INTRICATE[:2])
def test_intricate_plans_are_found_and_proved_near_the_cheapest(text, costs, p, mission):
    known = table(name=list("ABCDEFGHIJ"), cost=costs)
    working = explained("SYSTEM_TEST_PLAN", text, known, p, 0.9, mission)
    assert working["bound that these tests give"] >= p
    assert working["total cost"] <= 1.01 * working["no plan costs less than"]


def test_working_gives_the_bound_the_cost_and_the_saving():
    text, known = "parallel(A, B)", table(name=["A", "B"], cost=[1, 10])
    more, working = (
        planned(text, known, 0.99),
        explained("SYSTEM_TEST_PLAN", text, known, 0.99, 0.9),
    )
    assert working["bound that these tests give"] == shown(text, ["A", "B"], more.values())
    assert working["total cost"] == more["A"] + 10 * more["B"]
    assert 0.999 <= working["no plan costs less than"] / working["total cost"] <= 1
    assert working["cost of equal tests of all types"] == 11 * call(
        "SYSTEM_TEST_N", text, 0.99, 0.9
    )


@pytest.mark.parametrize(
    "header", ["Cost, $", "Стоимость испытания, тыс. руб.", "cost per test (EUR)", "Цена", "Price"]
)
def test_cost_is_found_under_any_currency(header):
    expected = planned("parallel(A, B)", table(name=["A", "B"], cost=[1, 10.5]), 0.99)
    assert planned("parallel(A, B)", [["name", header], ["A", 1], ["B", "10,5"]], 0.99) == expected


def test_blank_cost_among_others_warns_and_no_costs_at_all_do_not():
    for costs, count in (([5, None], 1), ([None, None], 0)):
        known = table(name=["A", "B"], cost=costs)
        assert len(warnings_of("SYSTEM_TEST_PLAN", "parallel(A, B)", known, 0.99, 0.9)) == count


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"cost": [1, 0]}, "row 3, cost: must be"),
        ({"cost": ["free", 1]}, "row 2, cost"),
        ({"tested": [-1, 1]}, "row 2, tested: must be at least 0"),
        ({"tested": 9, "failed": [0, 1]}, 'row 3, failed: "B" has had failures'),
        ({"tested": 9, "p": [1, 0.9]}, 'row 3, p: "B" has had failures'),
        ({"total_time": 9}, "mission_time: a time above 0 is needed"),
        ({"Cost, $": 1, "Price, $": 2}, "two columns may mean cost"),
    ],
)
def test_causes(columns, cause):
    known = table(name=["A", "B"], **columns)
    assert cause in refusal("SYSTEM_TEST_PLAN", "parallel(A, B)", known, 0.99, 0.9)


def test_limits():
    names = [f"e{i}" for i in range(41)]
    known = table(name=names, cost=1)
    assert "limit of 40" in refusal("SYSTEM_TEST_PLAN", 4, known, 0.99, 0.9)
    assert set(planned(1, known, 0.99).values()) == {230}
    assert "no bound for standby" in refusal("SYSTEM_TEST_PLAN", "standby(2*e0)", known, 0.99, 0.9)
    assert "1e+15 tests" in refusal("SYSTEM_TEST_PLAN", "e0", known, 1 - 1e-15, 0.9)


if __name__ == "__main__":
    outcomes = np.array([compare(seed, margin=0.001) for seed in range(200)])
    print(f"of {len(outcomes)} plans, {outcomes[:, 0].sum()} are sound;")
    print(f"brute force beats {outcomes[:, 1].sum()} of them by more than 0.1 %")
