"""SPARES_N and the replacement of worn units, against closed forms, scipy and simulation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, special, stats

from tests.support import explained, record, refusal, warnings_of
from xlreliab import call

LAWS = {
    "weibull(scale=1000; shape=2.5)": stats.weibull_min(2.5, scale=1000),
    "weibull(scale=1000; shape=0.5)": stats.weibull_min(0.5, scale=1000),
    "weibull3(scale=600; shape=0.8; shift=400)": stats.weibull_min(0.8, 400, 600),
    "exponential2(rate=0.002; shift=500)": stats.expon(500, 500),
    "lognormal(mu=6.5; sigma=0.4)": stats.lognorm(0.4, scale=np.exp(6.5)),
    "normal(mu=1000; sigma=150)": stats.norm(1000, 150),
    "truncated_normal(mu=600; sigma=500)": stats.truncnorm(-1.2, np.inf, 600, 500),
    "gamma(shape=3; scale=300)": stats.gamma(3, scale=300),
}
WEARING = next(iter(LAWS))
ENOUGH, FEWER = "probability that the spares last", "the same with one fewer"


@settings(max_examples=30)
@given(st.floats(1e-6, 50), st.floats(0.5, 0.9999), st.integers(1, 100_000))
def test_constant_rate_is_poissons(lives, p, units):
    right = stats.poisson.ppf(p, lives * units)
    assert call("SPARES_N", "exponential(mean=1000)", 1000 * lives, p, units) == right
    # A gamma law of shape 1 goes by the general method.
    rows = explained("SPARES_N", "gamma(shape=1; scale=1000)", 1000 * lives, p, units)
    assert rows[ENOUGH] == approx(stats.poisson.cdf(rows["result"], lives * units), abs=1e-5)
    assert rows[FEWER] < p <= rows[ENOUGH]


@pytest.mark.parametrize("shape", [0.1, 0.6, 4, 400])
@pytest.mark.parametrize("lives", [0.9, 3, 40])
def test_gamma_lives_add_up_to_a_gamma(shape, lives):
    at_least = special.gammainc(shape * np.arange(1, 400), shape * lives)
    one = -np.diff([1, *at_least])
    enough = np.convolve(np.convolve(one, one), one).cumsum()
    rows = explained("SPARES_N", f"gamma(shape={shape}; scale={1 / shape})", lives, 0.99, 3)
    assert rows["result"] == np.searchsorted(enough, 0.99)
    assert rows[ENOUGH] == approx(enough[rows["result"]], abs=2e-5)


@pytest.mark.parametrize("model", LAWS)
def test_every_law_against_simulated_renewals(model):
    lives = LAWS[model].ppf(np.random.default_rng(2).random(20_000))
    drawn = np.random.default_rng(3).choice(lives, (8000, 4, 24))
    failures = (drawn.cumsum(axis=2) <= 2500).sum(axis=(1, 2))
    rows = explained("SPARES_N", model, 2500, 0.9, 4)
    shares = [(failures <= rows["result"] - less).mean() for less in (0, 1)]
    assert [rows[ENOUGH], rows[FEWER]] == approx(shares, abs=0.02)


def test_rare_failures_of_many_units_are_binomial():
    q = LAWS[WEARING].cdf(5)
    rows = explained("SPARES_N", WEARING, 5, 0.999999, 10**6)
    assert rows["result"] == stats.binom.ppf(0.999999, 10**6, q)
    assert call("SPARES_N", "exponential2(rate=1; shift=500)", 499, 0.99, 1000) == 0


def test_ranges_fits_and_limits_of_spares():
    assert call("SPARES_N", WEARING, 2000, [0.5, 95], 10) == [[18], [22]]
    fit = call("LIFE_FIT", [300, 520, 640, 810, 990, 1200], "weibull")
    assert not warnings_of("SPARES_N", fit, 20_000, 0.9)
    assert "probability of failure" in warnings_of("SPARES_N", fit, 2000, 0.05)[0]
    assert "1000 mean lives" in refusal("SPARES_N", WEARING, 1e7, 0.9)
    assert "units: must be at most" in refusal("SPARES_N", WEARING, 100, 0.9, 10**7)
    assert "p: must be at most" in refusal("SPARES_N", WEARING, 100, 1 - 1e-9)


@pytest.mark.parametrize("model", [model for model in LAWS if "0.5" not in model])
def test_no_age_is_cheaper_by_direct_integration(model):
    law, ages = LAWS[model], np.linspace(0, 3000, 30_001)
    served = integrate.cumulative_trapezoid(law.sf(ages), ages)
    rates = (100 + 900 * law.cdf(ages[1:])) / served
    best = record("REPLACEMENT_AGE", model, 100, 1000)
    assert best["age"] == approx(ages[1 + rates.argmin()], abs=0.2)
    assert best["cost_rate"] == approx(rates.min(), rel=1e-6)
    assert best["cost_rate_at_failure"] == approx(1000 / law.mean())
    assert best["saving"] == approx(1 - rates.min() * law.mean() / 1000, abs=1e-6)
    costs = call("REPLACEMENT_COST", model, 100, 1000, [200, 2500, 1e9])
    assert np.ravel(costs) == approx([rates[1999], rates[24_999], 1000 / law.mean()], rel=1e-5)


def test_very_dear_failure_follows_the_asymptote():
    age = record("REPLACEMENT_AGE", WEARING, 1, 1e9)["age"]
    assert age == approx(1000 * (1.5e9) ** -0.4, rel=1e-6)
    tiny = record("REPLACEMENT_AGE", "weibull(scale=1e300; shape=2.5)", 1e-300, 5e-300)
    assert tiny["saving"] == approx(record("REPLACEMENT_AGE", WEARING, 1, 5)["saving"])


@pytest.mark.parametrize(
    ("model", "planned", "cause"),
    [
        ("exponential(mean=1000)", 1, "does not rise with age"),
        ("weibull(scale=1000; shape=0.7)", 1, "does not rise with age"),
        ("gamma(shape=1; scale=5)", 1, "does not rise with age"),
        ("lognormal(mu=6; sigma=1.5)", 1, "no age is cheaper"),
        ("gamma(shape=1.2; scale=5)", 1, "no age is cheaper"),
        (WEARING, 5, "costs no less than a failure"),
    ],
)
def test_the_cause_says_why_replacement_cannot_pay(model, planned, cause):
    text = refusal("REPLACEMENT_AGE", model, planned, 5)
    assert "cannot pay" in text and cause in text


def test_slight_saving_and_far_age_are_warned_of():
    [text] = warnings_of("REPLACEMENT_AGE", "weibull(scale=1000; shape=1.2)", 1, 5)
    assert "saves only" in text
    young = call("LIFE_FIT", [60, 85, 95, 100], "weibull", [1, 1, 1, 0], [1, 1, 1, 5000])
    assert "far extrapolation" in warnings_of("REPLACEMENT_AGE", young, 1, 5)[0]
    assert "far extrapolation" in warnings_of("SPARES_N", young, 1000, 0.9)[0]
