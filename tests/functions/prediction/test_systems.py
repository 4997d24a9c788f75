"""SYSTEM_P, SYSTEM_MTTF and SYSTEM_IMPORTANCE against listed states and the lectures' formulas."""

import math

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from tests.functions.system.oracles import BRIDGE, Structure, table
from tests.support import explained, refusal
from xlreliab import CellError, call
from xlreliab.cells.systems import known as known_rows
from xlreliab.core.system import limits

RISK = "probability of failure"


def random_case(seed):
    random = np.random.default_rng(seed)
    structure = Structure(random, repeats=0.3 * (seed % 3), shared=0.3 * (seed % 4))
    return structure, random.uniform(0.05, 0.999, len(structure.names))


def ring(count):
    """It fails when three neighbours do."""
    blocks = (", ".join(f"e{(i + j) % count}#1" for j in range(3)) for i in range(count))
    return "series(" + ", ".join(f"parallel({block})" for block in blocks) + ")"


@pytest.mark.parametrize("seed", range(150))
def test_reliability_and_importance_agree_with_listed_states(seed):
    structure, p = random_case(seed)
    if seed % 5 == 0:
        p[0] = seed % 2
    known = table(name=structure.names, p=p.tolist())
    assert call("SYSTEM_P", structure.text, known) == pytest.approx(1 - structure.q(p), abs=1e-13)
    slopes = -structure.q(p + 1e-30j * np.eye(len(p))).imag / 1e-30
    importance = {row[0]: row[1] for row in call("SYSTEM_IMPORTANCE", structure.text, known)[1:]}
    assert [importance.get(name, 0) for name in structure.names] == pytest.approx(slopes, abs=1e-12)


@pytest.mark.parametrize("seed", range(25))
def test_both_ends_keep_their_digits(seed):
    structure, factors = random_case(seed)
    for scale in (1e-12, 60):
        known = table(name=structure.names, rate=(scale * factors).tolist())
        working = explained("SYSTEM_P", structure.text, known, 1)
        with mpmath.workdps(400):
            q = structure.q([mpmath.exp(-mpmath.mpf(scale * factor)) for factor in factors])
            expected = float(1 - q), float(q)
        assert (working["result"], working[RISK]) == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("seed", range(20))
def test_mean_life_is_the_integral_of_listed_states(seed):
    structure, scales = random_case(seed)
    shapes, unit = np.linspace(0.7, 3, len(scales)), 10.0 ** (3 * (seed % 5) - 6)
    lives = [f"weibull(scale={a * unit}; shape={b})" for a, b in zip(scales, shapes, strict=True)]
    expected, _ = integrate.quad(
        lambda t: 1 - structure.q(np.exp(-((t / scales) ** shapes))), 0, 200, points=[0.1, 1, 5, 20]
    )
    ours = call("SYSTEM_MTTF", structure.text, table(name=structure.names, life=lives))
    assert ours == pytest.approx(expected * unit, rel=1e-7, abs=0)


@pytest.mark.parametrize("count", [30, 300])
def test_many_shared_units_agree_with_a_transfer_matrix(count):
    p, product = np.linspace(0.5, 0.95, count), np.eye(3)
    for x in p:  # the state is the number of failed units in a row
        product = product @ [[x, 1 - x, 0], [x, 0, 1 - x], [x, 0, 0]]
    known = table(name=[f"e{i}" for i in range(count)], p=p.tolist())
    assert call("SYSTEM_P", ring(count), known) == pytest.approx(np.trace(product), rel=1e-12)


def test_large_k_of_n():
    alike = call("SYSTEM_P", "kofn(900000, 1000000*A)", table(name=["A"], p=0.9))
    assert alike == pytest.approx(stats.binom.sf(899_999, 10**6, 0.9), rel=1e-9)
    p, names = np.linspace(0.6, 0.99, 100).tolist(), [f"e{i}" for i in range(100)]
    unlike = call("SYSTEM_P", f"kofn(80, {', '.join(names)})", table(name=names, p=p))
    assert unlike == pytest.approx(stats.poisson_binom(p).sf(79), rel=1e-10)


def test_lectures_2_51_with_a_unit_that_backs_two_others():
    a, a1, b, b1, x = p = [0.9, 0.8, 0.7, 0.6, 0.5]
    text = "parallel(series(parallel(A, X#1), A1), series(parallel(B, X#1), B1))"
    q = (1 - a1) * (1 - b1) * x + (1 - a * a1) * (1 - b * b1) * (1 - x)
    ours = call("SYSTEM_P", text, table(name=["A", "A1", "B", "B1", "X"], p=p))
    assert ours == pytest.approx(1 - q)


def formula_2_39(n, m):
    shares = [(i + 1) / (m + 1) for i in range(m + 1)]
    terms = sum(1 / math.prod(v + j for j in range(n)) for v in shares)
    return math.factorial(n - 1) / (m + 1) * terms


@pytest.mark.parametrize(
    ("text", "mean"),
    [
        ("series(3*A, B)", 1 / 5),  # (2.3)
        ("parallel(A, B, C)", 1 + 1 / 2 + 1 / 3 - 1 / 3 - 1 / 4 - 1 / 5 + 1 / 6),
        ("parallel(4*series(A, B))", (1 + 1 / 2 + 1 / 3 + 1 / 4) / 3),  # (2.34)
        ("series(5*parallel(3*A))", formula_2_39(5, 2)),
        ("standby(3*series(A, B))", 1),  # (2.41)
        ("kofn(3, 5*A)", 1 / 3 + 1 / 4 + 1 / 5),  # (2.47)
        ("series(standby(2*A), B)", 1 / 3 + 1 / 9),
        ("standby(parallel(2*A), B)", 2),
    ],
)
def test_mean_lives_of_the_lectures(text, mean):
    assert call("SYSTEM_MTTF", text, table(name=list("ABC"), rate=[1, 2, 3])) == pytest.approx(mean)


@pytest.mark.parametrize("rates", [(1, 2), (1, 1 + 1e-9, 1 + 2e-9), (1e-6, 1, 1e3), range(1, 27)])
@pytest.mark.parametrize("time", [0.5, 3, 20])
def test_standby_of_unlike_rates_agrees_with_partial_fractions(rates, time):
    with mpmath.workdps(80):
        exact = [mpmath.mpf(rate) for rate in rates]
        p = sum(
            mpmath.exp(-a * time) * math.prod(b / (b - a) for b in exact if b != a) for a in exact
        )
        expected = float(p), float(1 - p)
    names = [f"e{i}" for i in range(len(rates))]
    known = table(name=names, rate=list(rates))
    working = explained("SYSTEM_P", f"standby({', '.join(names)})", known, time)
    assert (working["result"], working[RISK]) == pytest.approx(expected, rel=1e-6, abs=1e-15)


@pytest.mark.parametrize(("copies", "shape"), [(1, 0.5), (2, 2.5), (9, 1.5)])
def test_standby_of_gamma_lives_adds_their_shapes(copies, shape):
    known = table(name=["A", "B"], life=[f"gamma(shape={x}; rate=2)" for x in (shape, 0.8)])
    total = stats.gamma(copies * shape + 0.8, scale=0.5)
    times = total.isf([1 - 1e-6, 0.9, 0.5, 1e-6])
    ours = call("SYSTEM_P", f"standby({copies}*A, B)", known, times.tolist())
    assert np.ravel(ours) == pytest.approx(total.sf(times), rel=1e-6)


def test_nested_standby_agrees_with_simulation():
    random, runs = np.random.default_rng(1), 400_000
    a, b = 100 * random.weibull(2, (2, runs)), random.exponential(80, runs)
    c = random.lognormal(4, 0.5, (2, runs))
    lives = np.minimum(a.max(axis=0) + b, c.sum(axis=0))
    known = table(
        name=list("ABC"),
        life=["weibull(scale=100; shape=2)", None, "lognormal(mu=4; sigma=0.5)"],
        mttf=[None, 80, None],
    )
    text = "series(standby(parallel(2*A), B), standby(2*C))"
    assert call("SYSTEM_P", text, known, 110) == pytest.approx(np.mean(lives > 110), abs=0.003)
    assert call("SYSTEM_MTTF", text, known) == pytest.approx(lives.mean(), rel=0.003)


def test_range_of_times_gives_what_each_time_gives():
    known, times = table(name=list("ABCDE"), rate=[1, 2, 3, 4, 0]), [0, 0.1, -1, 5]
    each = [[call("SYSTEM_P", BRIDGE, known, t) if t >= 0 else CellError("#NUM!")] for t in times]
    assert call("SYSTEM_P", BRIDGE, known, [[t] for t in times]) == each
    assert each[0] == [1]


def test_refused_structure_is_not_tried_again_for_each_time(monkeypatch):
    budgets = []
    monkeypatch.setattr(limits, "MAX_OPERATIONS", 1e5)
    monkeypatch.setattr(known_rows, "Budget", lambda: budgets.append(1) or limits.Budget())
    known = table(name=["A"], life="weibull(scale=1; shape=2)")
    assert call("SYSTEM_P", "standby(9*A)", known, [[1], [2], [3]]) == [[CellError("#NUM!")]] * 3
    assert len(budgets) == 1


def test_causes():
    assert "time: a time is needed" in refusal("SYSTEM_P", "A", table(name=["A"], rate=1))
    assert "both p and rate" in refusal("SYSTEM_P", "A", table(name=["A"], p=0.9, rate=1), 1)
    assert "needs one of p" in refusal("SYSTEM_P", "A", table(name=["A"], tested=9))
    assert "row 2, life" in refusal("SYSTEM_P", "A", table(name=["A"], life="weibul(1)"), 1)
    assert "one time only" in refusal("SYSTEM_P", "standby(2*A)", table(name=["A"], p=0.9))
    assert "one time only" in refusal("SYSTEM_MTTF", "A", table(name=["A"], p=0.9))
    endless = table(name=["A", "B"], rate=[0, 1])
    assert "infinite" in refusal("SYSTEM_MTTF", "parallel(A, B)", endless)
