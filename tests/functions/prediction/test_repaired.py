"""SYSTEM_AVAILABILITY against closed forms, a Markov model of every unit, and simulation."""

import itertools

import numpy as np
import pytest
from scipy import linalg

from tests.functions.system.oracles import BRIDGE, table
from tests.support import explained, record, refusal, warnings_of
from xlreliab import CellError, call


def found(*args):
    return list(record("SYSTEM_AVAILABILITY", *args).values())


def bridge(a, b, c, d, e):
    return (a & c) | (b & d) | (a & e & d) | (b & e & c)


def solved(generator, up, time):
    """Availability at a time from the first state, mean up time and mean down time."""
    generator = generator - np.diag(generator.sum(axis=1))
    steady = linalg.null_space(generator.T)[:, 0]
    steady /= steady.sum()
    frequency = steady[up] @ generator[np.ix_(up, ~up)].sum(axis=1)
    then = steady if time is None else linalg.expm(generator * time)[0]
    return [then[up].sum(), steady[up].sum() / frequency, steady[~up].sum() / frequency]


@pytest.mark.parametrize("time", [None, 0, 10])
def test_one_unit_is_availability(time):
    expected = [call("AVAILABILITY", 1000, 20, time), 1000, 20]
    assert found("A", table(name=["A"], mttf=1000, mttr=20), time) == pytest.approx(expected)


@pytest.mark.parametrize("rate", [0.05, 1e-9])
def test_closed_forms(rate):
    known, odds = table(name=["A", "B"], rate=[rate, 2 * rate], mttr=[4, 1]), 4 * rate
    assert found("series(A, B)", known)[1] == pytest.approx(1 / (3 * rate))
    hot = [1 - (odds / (1 + odds)) ** 2, (1 + 2 * odds) / (2 * rate * odds), 2]
    assert found("parallel(2*A)", known) == pytest.approx(hot, rel=1e-12)
    cold = [(1 + odds) / (1 + odds + odds**2 / 2), (1 + odds) / (rate * odds), 2]
    assert found("standby(2*A)", known) == pytest.approx(cold, rel=1e-12)
    working = explained("SYSTEM_AVAILABILITY", "standby(2*A)", known, 1e12)
    down = odds**2 / 2 / (1 + odds + odds**2 / 2)
    assert working["unavailability at the time"] == pytest.approx(down, rel=1e-11, abs=0)


@pytest.mark.parametrize("time", [None, 0.4])
@pytest.mark.parametrize(
    ("text", "types", "works"),
    [
        (BRIDGE, [0, 1, 2, 3, 4], bridge),
        ("series(A, kofn(2, 2*B, C))", [0, 1, 1, 2], lambda a, b, c, d: a & (b + c + d >= 2)),
        ("parallel(2*series(A, B))", [0, 1, 0, 1], lambda a, b, c, d: (a & b) | (c & d)),
    ],
)
def test_markov_model_of_every_unit(text, types, works, time):
    rates, mttr = [0.3, 1, 0.2, 2, 0.7], [1, 0.2, 3, 0.1, 0.5]
    states = list(itertools.product((1, 0), repeat=len(types)))
    generator = np.zeros((len(states), len(states)))
    for (i, state), (at, kind) in itertools.product(enumerate(states), enumerate(types)):
        flipped = states.index((*state[:at], 1 - state[at], *state[at + 1 :]))
        generator[i, flipped] = rates[kind] if state[at] else 1 / mttr[kind]
    expected = solved(generator, works(*np.array(states).T) > 0, time)
    known = table(name=list("ABCDE"), rate=rates, mttr=mttr)
    assert found(text, known, time) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("time", [None, 0.8])
def test_unlike_warm_pair_by_a_markov_model(time):
    a, b, wait_a, wait_b, mend_a, mend_b = 1, 2, 0.1, 0.5, 4, 2.5
    generator = np.array(
        [
            [0, 0, wait_b, a, 0],  # A works, and B waits
            [0, 0, b, wait_a, 0],  # B works, and A waits
            [mend_b, 0, 0, 0, a],  # only A is sound
            [0, mend_a, 0, 0, b],
            [0, 0, mend_a, mend_b, 0],
        ]
    )
    known = table(name=["A", "B"], rate=[a, b], standby_rate=[wait_a, wait_b], mttr=[0.25, 0.4])
    expected = solved(generator, np.arange(5) < 4, time)
    assert found("standby(A, B)", known, time) == pytest.approx(expected, rel=1e-10)


def test_hot_standby_is_parallel():
    known = table(name=list("ABC"), rate=[1, 2, 0.1], standby_rate=[1, 2, None], mttr=[1, 0.3, 2])
    expected = found("series(C, parallel(2*A, 2*B))", known, 0.5)
    assert found("series(C, standby(2*A, 2*B))", known, 0.5) == pytest.approx(expected)


def test_wearing_units_with_fixed_repair_times_agree_with_simulation():
    random, scales, mttr = np.random.default_rng(3), [10, 20, 15, 8, 30], [2, 5, 3, 1, 9]
    switches = [
        np.column_stack([s * random.weibull(2.5, 80_000), np.full(80_000, r)]).ravel().cumsum()
        for s, r in zip(scales, mttr, strict=True)
    ]
    times = np.sort(np.hstack(switches))
    times = times[times < min(s[-1] for s in switches)]
    up = bridge(*(np.searchsorted(s, times[:-1], "right") % 2 == 0 for s in switches))
    spans, failures = np.diff(times), np.sum(up[:-1] & ~up[1:])
    expected = [spans @ up / spans.sum(), spans @ up / failures, spans @ ~up / failures]
    lives = [f"weibull(scale={scale}; shape=2.5)" for scale in scales]
    known = table(name=list("ABCDE"), life=lives, mttr=mttr)
    assert found(BRIDGE, known) == pytest.approx(expected, rel=0.015)


def test_a_system_that_never_fails_has_no_mean_times():
    known = table(name=["A", "B"], rate=[0, 1], mttr=[None, 0.1])
    assert found("parallel(A, B)", known) == [1, CellError("#NUM!"), CellError("#NUM!")]


def test_headers_and_units():
    russian = [["Элемент", "Наработка на отказ, ч", "Время восстановления, ч"], ["A", 1000, "2,5"]]
    assert found("A", russian) == pytest.approx([1000 / 1002.5, 1000, 2.5])
    mixed = [["name", "mttf, h", "mttr, min"], ["A", 1000, 30]]
    assert "different units" in refusal("SYSTEM_AVAILABILITY", "A", mixed)
    mixed[0][1] = "mttf"
    assert "states a unit" in warnings_of("SYSTEM_AVAILABILITY", "A", mixed)[0]
    swapped = table(name=["A"], mttf=8, mttr=500)
    assert "swapped" in warnings_of("SYSTEM_AVAILABILITY", "A", swapped)[0]


@pytest.mark.parametrize(
    ("text", "columns", "cause"),
    [
        ("series(A, B)", {"rate": 1, "mttr": [1, None]}, "row 3, mttr: the mean time to repair"),
        ("series(A, B)", {"rate": 1, "mttr": [0, 1]}, "row 2, mttr: must be"),
        ("series(A, B)", {"p": 0.9, "mttr": 1}, "row 2, p: availability needs"),
        ("standby(A, B)", {"rate": 1, "mttr": 1, "switch_p": [1, 0.9]}, "row 3, switch_p"),
        ("standby(A, B)", {"life": "weibull(scale=9; shape=2)", "mttr": 1}, "constant rate"),
        ("standby(2*series(A, B))", {"rate": 1, "mttr": 1}, "single units"),
        ("standby(20*A, 20*B)", {"rate": 1, "mttr": 1}, "200 states"),
    ],
)
def test_causes(text, columns, cause):
    assert cause in refusal("SYSTEM_AVAILABILITY", text, table(name=["A", "B"], **columns))


def test_a_bare_repair_time_beside_a_rate_for_a_year():
    def doubts(*headers):
        return warnings_of("SYSTEM_AVAILABILITY", "A", [["name", *headers], ["A", 0.1, 8]])

    assert "years" in doubts("rate, 1/year", "MTTR")[0]
    assert not doubts("rate, 1/year", "MTTR, years")
    assert not doubts("rate, 1/h", "MTTR")


def test_a_cost_for_another_unit_of_time():
    def doubts(cost):
        tests = [["name", "total time, h", cost], ["A", 100, 24]]
        return warnings_of("SYSTEM_TEST_PLAN", "A", tests, 0.9, 0.9, 100)

    assert "hours" in doubts("cost per day")[0]
    assert not doubts("cost per hour")
