"""Spares that age or may not switch, and SYSTEM_TIME: closed forms, quadrature and simulation."""

import math

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from tests.functions.system.oracles import BRIDGE, table
from tests.support import explained, refusal, warnings_of
from xlreliab import call

WEAR = "weibull(scale=100; shape=2)"


def as_laws(rates):
    return [f"exponential(rate={rate})" for rate in rates]


@pytest.mark.parametrize("spares", [1, 3, 40, 300])
@pytest.mark.parametrize(("standby_rate", "switch_p"), [(0, 0.9), (0.004, 1), (0.01, 0.995)])
def test_like_spares_are_those_of_standby_p(spares, standby_rate, switch_p):
    known = table(name=["A"], rate=0.01, standby_rate=standby_rate, switch_p=switch_p)
    text, reserve = f"standby({spares + 1}*A)", (spares, 1, standby_rate, switch_p)
    for time in (10, 700):
        expected = call("STANDBY_P", 0.01, time, *reserve)
        assert call("SYSTEM_P", text, known, time) == pytest.approx(expected, rel=1e-10)
    expected = call("STANDBY_MTTF", 0.01, *reserve)
    assert call("SYSTEM_MTTF", text, known) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("time", [1e-6, 0.3, 40])
def test_unlike_pair_keeps_the_digits_of_both_tails(time):
    with mpmath.workdps(50):
        a, b, waiting, t = map(mpmath.mpf, (1, 2.5, 0.25, time))
        p = mpmath.exp(-a * t)
        p += a / (a + waiting - b) * (mpmath.exp(-b * t) - mpmath.exp(-(a + waiting) * t))
        expected = float(p), float(1 - p)
    known = table(name=["A", "B"], rate=[1, 2.5], standby_rate=[None, 0.25])
    working = explained("SYSTEM_P", "standby(A, B)", known, time)
    found = working["result"], working["probability of failure"]
    assert found == pytest.approx(expected, rel=1e-11, abs=0)


def test_a_spare_that_ages_as_at_work_is_a_parallel_unit():
    known = table(name=list("ABC"), rate=[1, 2, 3], standby_rate=[1, 2, 3])
    for warm, hot in [
        ("standby(A, B, C)", "parallel(A, B, C)"),
        ("standby(A, series(B, 2*C))", "parallel(A, series(B, 2*C))"),
        ("standby(A, kofn(2, B, 2*C))", "parallel(A, kofn(2, B, 2*C))"),
    ]:
        assert call("SYSTEM_P", warm, known, 0.7) == pytest.approx(
            call("SYSTEM_P", hot, known, 0.7)
        )
        assert call("SYSTEM_MTTF", warm, known) == pytest.approx(call("SYSTEM_MTTF", hot, known))


def test_integration_agrees_with_the_markov_chain():
    rates, reserve = [1, 0.5, 3], {"standby_rate": [0.1, 0.3, 0], "switch_p": [0.99, 0.9, 0.8]}
    chain = table(name=list("ABC"), rate=rates, **reserve)
    laws = table(name=list("ABC"), life=as_laws(rates), **reserve)
    text, times = "standby(1*A, B, C, 1*A)", [[0], [1e-5], [0.5], [4], [30]]
    expected = np.ravel(call("SYSTEM_P", text, chain, times))
    assert np.ravel(call("SYSTEM_P", text, laws, times)) == pytest.approx(expected, rel=1e-6)
    assert call("SYSTEM_MTTF", text, laws) == pytest.approx(call("SYSTEM_MTTF", text, chain))


@pytest.mark.parametrize("shape", [0.5, 6])
def test_wearing_pair_agrees_with_quadrature(shape):
    main, spare = stats.weibull_min(shape, scale=100), stats.lognorm(0.5, scale=math.exp(4))
    lives = [f"weibull(scale=100; shape={shape})", "lognormal(mu=4; sigma=0.5)"]
    known = table(name=["A", "B"], life=lives, standby_rate=[None, 0.004], switch_p=[None, 0.9])

    def saved(q):
        wait = main.ppf(q)
        return 0.9 * math.exp(-0.004 * wait) * spare.sf(130 - wait)

    expected = main.sf(130) + integrate.quad(saved, 0, main.cdf(130))[0]
    assert call("SYSTEM_P", "standby(A, B)", known, 130) == pytest.approx(expected)


def test_spares_in_a_structure_agree_with_simulation():
    random, runs = np.random.default_rng(2), 400_000
    life = 100 * random.weibull(2, runs)
    sound = random.exponential(200, (2, runs)) > life
    switched = ~sound.any(axis=0) | (random.random(runs) < 0.8)
    life += switched * (sound * random.exponential(80, (2, runs))).max(axis=0)
    switched &= (random.exponential(500, runs) > life) & (random.random(runs) < 0.95)
    life = np.minimum(
        life + switched * 100 * random.weibull(2, runs), random.exponential(900, runs)
    )
    known = table(
        name=list("ABC"),
        life=[WEAR, None, None],
        mttf=[None, 80, 900],
        standby_rate=[0.002, 0.005, None],
        switch_p=[0.95, 0.8, None],
    )
    text = "series(C, standby(1*A, parallel(2*B), 1*A))"
    assert call("SYSTEM_P", text, known, 150) == pytest.approx(np.mean(life > 150), abs=0.003)
    assert call("SYSTEM_MTTF", text, known) == pytest.approx(life.mean(), rel=0.003)
    assert call("SYSTEM_TIME", text, known, 0.9) == pytest.approx(np.quantile(life, 0.1), rel=0.01)


def test_order_of_spares_counts():
    known = table(name=["A", "B"], rate=[1, 0.1], switch_p=[0.5, 1])
    assert call("SYSTEM_MTTF", "standby(1*A, B, 1*A)", known) == pytest.approx(1 + 10 + 0.5)
    assert call("SYSTEM_MTTF", "standby(2*A, B)", known) == pytest.approx(1 + 0.5 * 11)


def test_importance_sees_the_warm_block():
    known = table(name=["A", "B"], rate=[0.01, 0.002], standby_rate=[0.005, None], switch_p=0.9)
    rows = call("SYSTEM_IMPORTANCE", "series(B, standby(2*A))", known, 50)
    assert rows[1][:2] == ["B", pytest.approx(call("STANDBY_P", 0.01, 50, 1, 1, 0.005, 0.9))]


@pytest.mark.parametrize(
    "column", ["cost", "mttr", "standby_rate", "switch_p", "switch", "Цена, ₽"]
)
@pytest.mark.parametrize("cells", [["n/a", "see note"], [-5, 0], [True, 250]])
def test_further_columns_are_left_alone_where_they_are_not_used(column, cells):
    for name, columns, last in [
        ("SYSTEM_P", {"rate": [1, 2]}, 0.1),
        ("LOWER_P_SYSTEM", {"tested": [20, 30], "failed": [0, 1]}, 0.9),
    ]:
        plain, more = (table(name=["A", "B"], **columns, **c) for c in ({}, {column: cells}))
        assert call(name, "parallel(A, B)", more, last) == call(name, "parallel(A, B)", plain, last)


def test_only_a_spare_s_own_cells_are_read():
    known = [
        ["Элемент", "λ, 10⁻⁶ 1/ч", "Интенсивность в резерве, FIT", "Вероятность переключения, %"],
        ["A", 20, "нет", "нет"],
        ["B", 20, 5000, 95],
        ["C", 20, "—", "—"],
    ]
    expected = call("STANDBY_P", 2e-5, 1e4, 1, 1, 5e-6, 0.95) * call("STANDBY_P", 2e-5, 1e4, 1)
    text = "series(standby(A, B), standby(2*C))"
    assert call("SYSTEM_P", text, known, 1e4) == pytest.approx(expected)
    assert warnings_of("SYSTEM_P", text, known, 1e4) == []
    assert "ignored columns" not in explained("SYSTEM_P", text, known, 1e4)


def test_doubtful_and_bad_spares_are_named():
    def pair(**columns):
        return "standby(A, B)", table(name=["A", "B"], rate=0.01, **columns), 10

    assert "row 3, switch_p: must be at most 1" in refusal("SYSTEM_P", *pair(switch_p=[1, 95]))
    assert "row 3, standby_rate" in refusal("SYSTEM_P", *pair(standby_rate=[0, "low"]))
    assert "write standby_rate" in refusal("SYSTEM_P", *pair(stanby_rate=[0, 0.001]))
    assert "swapped" in warnings_of("SYSTEM_P", *pair(standby_rate=[0, 0.1]))[0]
    assert "no spare has it" in warnings_of("SYSTEM_P", *pair(switch_p=[0.9, None]))[0]
    assert "0.99 meant" in warnings_of("SYSTEM_P", *pair(switch_p=[None, 0.01]))[0]
    known = table(name=["A", "B"], rate=1, standby_rate=0.1)
    assert "at most 6 units" in refusal("SYSTEM_P", "standby(A, parallel(7*B))", known, 1)


@pytest.mark.parametrize("p", [1e-12, 0.5, 0.9, 1 - 1e-12])
@pytest.mark.parametrize("rate", [1e-9, 1e4])
def test_time_by_closed_forms(p, rate):
    known = table(name=["A", "W"], rate=[rate, None], life=[None, WEAR])
    with mpmath.workdps(40):
        pair = float(-mpmath.log(1 - mpmath.sqrt(1 - mpmath.mpf(p))))
    for text, expected in [
        ("series(3*A)", -math.log(p) / (3 * rate)),
        ("parallel(2*A)", pair / rate),
        ("standby(3*A)", stats.gamma(3).isf(p) / rate),
        ("series(4*W)", 50 * math.sqrt(-math.log(p))),
    ]:
        assert call("SYSTEM_TIME", text, known, p) == pytest.approx(expected, rel=1e-9, abs=0)


def test_time_inverts_system_p_along_a_range():
    known, levels = table(name=list("ABCDE"), rate=[1, 2, 3, 4, 0]), [[0.99], [0.9], [0.5]]
    times = call("SYSTEM_TIME", BRIDGE, known, levels)
    assert np.ravel(call("SYSTEM_P", BRIDGE, known, times)) == pytest.approx(np.ravel(levels))


def test_time_says_why_there_is_none():
    known = table(name=["A", "B"], rate=[1, None], p=[None, 0.8])
    assert "only 0.8 from the start" in refusal("SYSTEM_TIME", "series(A, B)", known, 0.9)
    assert "never falls below 0.8" in refusal("SYSTEM_TIME", "parallel(A, B)", known, 0.7)
    assert "row 3, p" in refusal("SYSTEM_TIME", "B", known, 0.7)
    assert "same at any time" in warnings_of("SYSTEM_TIME", "series(A, B)", known, 0.7)[0]
    assert "0.9 meant" in warnings_of("SYSTEM_TIME", "A", known[:2], 0.1)[0]
