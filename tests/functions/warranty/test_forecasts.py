"""Forecasts against exact laws, brute-force integration and simulation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from tests.functions.warranty.simulation import Case, simulate
from tests.support import explained, record, refusal, warnings_of
from xlreliab import call
from xlreliab.core.field import forecast
from xlreliab.core.field.counts import Count, power_terms

TIMES = [3, 5, 8, 9, 11, 12, 14, 15, 17, 18, 12, 18]
ROWS = (["F"] * 10 + ["S"] * 2, [1] * 10 + [300, 400])
AGES, SURVIVORS = np.array([12, 18]), np.array([300, 400])


def limits_of(cdf, confidence=0.9):
    return np.searchsorted(cdf, [(1 - confidence) / 2, (1 + confidence) / 2]).tolist()


def exact_cdf(units, chances):
    pmf = np.ones(1)
    for n, q in zip(units, chances, strict=True):
        pmf = np.convolve(pmf, stats.binom.pmf(np.arange(n + 1), n, q))
    return np.cumsum(pmf)


@pytest.mark.parametrize(
    ("units", "chances"),
    [
        ([40], [0.3]),
        ([3000, 2000], [1e-4, 2e-3]),
        ([100, 3000], [0.9999, 4e-4]),
        ([30, 30, 30], [0.05, 0.5, 0.95]),
        ([2000, 1500], [0.02, 0.05]),
        ([5, 7], [0, 1]),
    ],
)
def test_count_is_close_to_the_exact_sum_of_binomials(units, chances):
    count = Count((power_terms(np.array(chances, float)) @ units)[:, None], np.ones(1))
    exact = exact_cdf(units, chances)[:200]
    assert [count.at_most(k) for k in range(len(exact))] == approx(exact, abs=0.004)


def test_known_law_leaves_only_chance():
    law = stats.weibull_min(2, scale=60)
    chances = 1 - law.sf(AGES + 6) / law.sf(AGES)
    found = record("FORECAST_FAILURES", TIMES, "weibull(scale=60, shape=2)", 6, 0.95, *ROWS)
    assert found["expected"] == approx(chances @ SURVIVORS)
    assert [found["lower"], found["upper"]] == limits_of(exact_cdf(SURVIVORS, chances), 0.95)


@pytest.mark.parametrize("failures", [3, 12, 400])
def test_constant_rate_in_a_large_fleet_gives_the_negative_binomial(failures):
    rows = (["F", "S"], [failures, 10**7])
    found = record("FORECAST_FAILURES", [5, 10], "exponential", 30, 0.9, *rows)
    assert found["expected"] == approx(3 * failures, rel=1e-3)
    assert [found["lower"], found["upper"]] == stats.nbinom.ppf(
        [0.05, 0.95], failures, 0.25
    ).tolist()


def test_limits_are_those_of_a_fine_grid():
    """Flat in ln(shape), and in the logarithm of the hazard accumulated by any one age."""
    shape = np.exp(np.linspace(-1.5, 2.2, 120))[:, None, None]
    hazard_at_15 = np.exp(np.linspace(-6.5, -2.8, 120))[None, :, None]
    law = stats.weibull_min(shape, scale=15 / hazard_at_15 ** (1 / shape))
    logs = law.logpdf(TIMES[:10]).sum(axis=2) + law.logsf(AGES) @ SURVIVORS
    weights = np.exp(logs - logs.max()).ravel()
    chances = -np.expm1(law.logsf(AGES + 18) - law.logsf(AGES)).reshape(-1, 2)
    rng = np.random.default_rng(1)
    drawn = chances[rng.choice(len(weights), 200_000, p=weights / weights.sum())]
    lower, upper = np.quantile(rng.binomial(SURVIVORS, drawn).sum(axis=1), [0.05, 0.95])
    found = record("FORECAST_FAILURES", TIMES, "weibull", 18, 0.9, *ROWS)
    assert [found["lower"], found["upper"]] == approx([lower, upper], abs=1)


@pytest.mark.parametrize(
    "law", ["weibull", "lognormal", "gamma", "normal", "rayleigh", "weibull3(shift=2)"]
)
def test_expected_follows_from_the_fitted_law(law):
    fit = call("LIFE_FIT", TIMES, law, *ROWS)

    def p(times):
        return np.array([call("LIFE_P", fit, float(time)) for time in times])

    def by(time):
        old = SURVIVORS @ (1 - p(np.minimum(AGES + time, 22)) / p(AGES))
        ages = np.arange(time, 0, -2)
        return old + np.array([50, 0, 70][: len(ages)]) @ (1 - p(ages) / p([0]))

    _, *rows = call("FORECAST_TABLE", TIMES, law, 2, 3, None, *ROWS, None, [50, "-", 70], 22)
    time, expected, cumulative, lower, upper = np.array(rows).T
    assert time.tolist() == [2, 4, 6]
    assert cumulative == approx([by(2), by(4), by(6)])
    assert np.cumsum(expected) == approx(cumulative)
    assert (lower <= cumulative).all() and (cumulative <= upper).all()


@settings(max_examples=15)
@given(st.floats(-60, 60), st.floats(0.1, 30), st.sampled_from(["weibull", "lognormal", "normal"]))
def test_table_rises_ends_in_the_record_and_ignores_the_unit_of_time(power, period, law):
    _, *rows = call("FORECAST_TABLE", TIMES, law, period, 4, 0.8, *ROWS)
    assert (np.diff(np.array(rows)[:, 2:], axis=0) >= 0).all()
    scaled = [time * 10**power for time in TIMES]
    found = record("FORECAST_FAILURES", scaled, law, 4 * period * 10**power, 0.8, *ROWS)
    assert list(found.values()) == approx(rows[-1][2:], rel=1e-5)
    assert found["upper"] <= 700


def test_pooling_many_ages_does_not_move_the_limits(monkeypatch):
    rng = np.random.default_rng(2)
    lives, ages = 900 * rng.weibull(5, 1500), rng.lognormal(5.5, 0.5, 1500)
    args = (np.minimum(lives, ages).tolist(), "weibull", 200, 0.9, (lives < ages).tolist())
    pooled = record("FORECAST_FAILURES", *args)
    monkeypatch.setattr(forecast, "_POOLS", 1000)
    assert record("FORECAST_FAILURES", *args) == pooled


def test_limits_hold_where_those_of_chance_alone_do_not():
    outcome = simulate(Case("weibull", 1.5, 10), 100)
    assert 0.84 < outcome.held < 0.96
    assert outcome.plug_in < 0.7


def test_expected_can_be_redone_from_the_working():
    rows = explained("FORECAST_FAILURES", TIMES, "weibull", 6, 0.9, *ROWS)
    redone = 300 * rows["q at t = 12, n = 300"] + 400 * rows["q at t = 18, n = 400"]
    assert redone == approx(rows["expected"])
    assert 0 < rows["chance above the upper limit"] <= 0.05


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ((TIMES, "weibull3", 1, 6, 0.9, *ROWS), "fitted shift"),
        ((TIMES, "weibull", 1, 6), "no unit is marked as a survivor"),
        ((TIMES, "weibull", 1, 401, 0.9, *ROWS), "at most 400"),
        ((TIMES, "weibull", 1, 3, 0.9, *ROWS, None, [5, None, 5]), "row 2: the cell is blank"),
        (([5, 6], "weibull", 1, 3, 0.9, ["S", "S"]), "no failures"),
        (([*range(1, 50_002)], "weibull", 1, 3, 0.9, [1] + [0] * 50_000), "limit of 50000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(args, cause):
    assert cause in refusal("FORECAST_TABLE", *args)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        ((TIMES, "weibull", 10, 3, 0.9, *ROWS), "far extrapolation"),
        ((TIMES[4:], "weibull", 1, 3, 0.9, *(column[4:] for column in ROWS)), "fewer than 10"),
        ((TIMES, "weibull", 1, 3, 0.9, *ROWS, None, 500), "covers 1 of 3"),
        ((TIMES, "weibull", 1, 3, 0.9, *ROWS, None, None, 2), "past the warranty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_warnings(args, words):
    [text] = warnings_of("FORECAST_TABLE", *args)
    assert words in text


def test_a_table_of_returns_without_one_of_its_columns():
    table = call("WARRANTY_LIVES", [1000, 1200, 900], [[4, 5, 4], [0, 3, 6], [0, 0, 2]])
    time, status, count, last_good = zip(*table, strict=True)
    for head in (("FORECAST_FAILURES", time, "weibull", 1, 0.9), ("LIFE_FIT", time, "weibull")):
        method = [None] * (head[0] == "LIFE_FIT")
        assert not warnings_of(*head, status, count, *method, last_good)
        assert any(w.startswith("last_good:") for w in warnings_of(*head, status, count))
        uncounted = warnings_of(*head, status, None, *method, last_good)
        assert any(w.startswith("counts:") for w in uncounted)
