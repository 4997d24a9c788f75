"""Bounds against the textbook formulas in scipy.stats, and against brute force."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.functions.life.oracles import (
    NIST,
    TABLE_2,
    TRUE,
    Data,
    draw,
    loglik,
    parameters,
    scipy_law,
)
from tests.support import explained, refusal
from xlreliab import CellError, call

LEVELS = np.array([0.1, 0.9])  # of the two ends of an 80 % interval
Z = stats.norm.ppf(0.9)
COMPLETE = Data.of(TABLE_2)
STOPPED = Data.of([*TABLE_2[:6], TABLE_2[5]], [1] * 6 + [0], [1] * 6 + [4])


def quantity(law, values, of, at):
    if of in values:
        return values[of]
    frozen = scipy_law(law, values)
    return frozen.mean() if of == "mean" else frozen.sf(at) if of == "p" else frozen.isf(at)


def extreme_within_the_likelihood_region(law, data, of, at, side):
    fit = data.fit(law)
    best = parameters(fit)
    estimate = quantity(law, best, of, at)
    units = np.array([best["sigma" if name == "mu" else name] for name in best])

    def values(steps):
        return dict(zip(best, list(best.values()) + steps * units, strict=True))

    def room(steps):
        return max(loglik(law, values(steps), data) - fit["loglik"] + Z * Z / 2, -1e3)

    found = optimize.minimize(
        lambda steps: -side * quantity(law, values(steps), of, at) / estimate / 10,
        np.full(len(best), -1e-3),
        method="SLSQP",
        bounds=[(-0.8, 2)] * len(best),
        constraints={"type": "ineq", "fun": room},
        options={"ftol": 1e-9},
    )
    return quantity(law, values(found.x), of, at)


@pytest.mark.parametrize("law", [law for law in TRUE if law != "exponential2"])
@pytest.mark.parametrize(("of", "at"), [("time", 0.9), ("p", 900), ("mean", None), (-1, None)])
def test_ratio_bounds_are_the_extremes_that_slsqp_finds(law, of, at):
    of = list(TRUE[law])[of] if of == -1 else of
    data = draw(scipy_law(law), 100, "random", np.random.default_rng(11), 0.8)
    expected = [extreme_within_the_likelihood_region(law, data, of, at, side) for side in (-1, 1)]
    assert data.bound(law, of, at, method="lr") == approx(expected, rel=2e-5)


def test_fisher_bounds_come_from_the_observed_information():
    scale, shape = parameters(NIST.fit("weibull")).values()
    z = shape * np.log(NIST.times / scale)
    weights = NIST.counts * np.exp(z)
    # Of the location and the logarithm of the spread of ln t, at the maximum.
    cross = shape * weights @ z
    covariance = np.linalg.inv([[10 * shape**2, cross], [cross, 10 + weights @ z**2]])
    ends = np.array([-Z, Z])
    shapes = shape * np.exp(ends * covariance[1, 1] ** 0.5)
    assert NIST.bound("weibull", "shape", method="fisher") == approx(shapes)
    slope = np.array([1, math.log(-math.log(0.9)) / shape])
    lives = scale * np.exp(slope[1] + ends * (slope @ covariance @ slope) ** 0.5)
    assert NIST.bound("weibull", "time", 0.9, method="fisher") == approx(lives)


@pytest.mark.parametrize(("data", "r"), [(COMPLETE, 10), (STOPPED, 6)])
def test_exponential_bounds_are_those_of_table_6(data, r):
    rates = stats.chi2.ppf(LEVELS, 2 * r) / (2 * data.times @ data.counts)
    assert data.bound("exponential", "rate") == approx(rates, rel=1e-10)
    assert data.bound("exponential", "p", 1000) == approx(np.exp(-1000 * rates[::-1]))  # (3.25)


def test_a_test_stopped_by_time_counts_a_spare_failure_on_the_short_side():
    expected = 2 * NIST.times @ NIST.counts / stats.chi2.isf(LEVELS, [22, 20])
    assert NIST.bound("exponential", "mean") == approx(expected)


def test_a_known_shape_gives_formulas_3_70_and_3_71():
    scales = (2 * np.sum(COMPLETE.times**1.5) / stats.chi2.isf(LEVELS, 20)) ** (1 / 1.5)
    assert COMPLETE.bound("weibull(shape=1.5)", "scale") == approx(scales)
    assert COMPLETE.bound("weibull(shape=1.5)", "mean") == approx(scales * math.gamma(1 + 1 / 1.5))


def test_a_known_gamma_shape_gives_formula_3_88():
    rates = stats.chi2.ppf(LEVELS, 2 * 3 * 10) / (2 * sum(TABLE_2))
    assert COMPLETE.bound("gamma(shape=3)", "rate") == approx(rates)


@pytest.mark.parametrize("n", [2, 3, 10, 1000])
def test_normal_bounds_are_student_chi_square_and_noncentral_t(n):
    data = Data.of(scipy_law("normal").rvs(n, random_state=n))
    mean, sd, root = data.times.mean(), data.times.std(ddof=1), math.sqrt(n)
    assert data.bound("normal", "mu") == approx(mean + stats.t.ppf(LEVELS, n - 1) * sd / root)
    sigmas = sd * np.sqrt((n - 1) / stats.chi2.isf(LEVELS, n - 1))
    assert data.bound("normal", "sigma") == approx(sigmas)
    lives = mean - stats.nct.isf(LEVELS, n - 1, Z * root) * sd / root
    assert data.bound("normal", "time", 0.9) == approx(lives, rel=1e-5)
    logs = Data.of(np.exp(data.times / 100))
    assert logs.bound("lognormal", "time", 0.9) == approx(np.exp(lives / 100), rel=1e-4)
    assert data.bound("normal(sigma=150)", "mu") == approx(mean + np.array([-Z, Z]) * 150 / root)
    sigmas = np.sqrt(np.sum((data.times - 1000) ** 2) / stats.chi2.isf(LEVELS, n))
    assert data.bound("normal(mu=1000)", "sigma") == approx(sigmas)


@pytest.mark.parametrize(
    ("law", "standard"), [("weibull", stats.gumbel_l), ("lognormal", stats.norm)]
)
def test_conditional_bounds_cut_the_right_mass_from_a_grid(law, standard):
    # Given the shape of the sample, the pivots are distributed as the likelihood times 1/spread.
    life = np.linspace(-18, 12, 1501)[:, None, None]
    spread = np.geomspace(0.1, 20, 120)[:, None]
    z = standard.ppf(0.1) + (np.log(STOPPED.times) - life) / spread
    with np.errstate(all="ignore"):
        logs = np.where(STOPPED.failed, standard.logpdf(z) - np.log(spread), standard.logsf(z))
    density = np.exp(logs @ STOPPED.counts).sum(axis=1)
    mass = (np.cumsum(density) - density / 2) / density.sum()
    expected = np.exp(np.interp(LEVELS, mass, life.ravel()))
    assert STOPPED.bound(law, "time", 0.9) == approx(expected, rel=5e-3)


def test_shifted_exponential_bounds_are_chi_square_and_f():
    total = STOPPED.times @ STOPPED.counts - 10 * 2200
    assert STOPPED.bound("exponential2", "scale") == approx(2 * total / stats.chi2.isf(LEVELS, 10))
    late = STOPPED._replace(times=STOPPED.times + 50_000)
    shifts = 52_200 - total / (10 * 5) * stats.f.isf(LEVELS, 2, 10)
    assert late.bound("exponential2", "shift") == approx(shifts)


@pytest.mark.parametrize("law", TRUE)
@pytest.mark.parametrize("plan", ["failure", "random"])
def test_bounds_on_time_and_on_p_are_one_curve(law, plan):
    data = draw(scipy_law(law), 100, plan, np.random.default_rng(11), 0.8)
    life = data.bound(law, "time", 0.8, "lower", confidence=0.9)
    assert data.bound(law, "p", life, "lower", confidence=0.9) == approx(0.8, rel=1e-5)
    assert life == approx(data.bound(law, "time", 0.8)[0])


@pytest.mark.parametrize(
    "law",
    ["exponential", "rayleigh", "weibull(shape=3)", "lognormal(sigma=0.5)", "gamma(shape=2)"],
)
def test_without_failures_p_at_the_test_time_has_the_binomial_bound(law):
    data = Data.of([1000], [0], [22])
    assert data.bound(law, "p", 1000) == approx([0.1 ** (1 / 22), 1])
    low, high = data.bound(law, "time", 0.1 ** (1 / 22))
    assert low == approx(1000)
    assert isinstance(high, CellError)


def test_without_failures_unequal_times_give_the_weibayes_scale():
    data = Data.of([400, 900, 1300], [0, 0, 0], [2, 1, 3])
    expected = (data.times**2 @ data.counts / math.log(10)) ** 0.5
    assert data.bound("weibull(shape=2)", "scale")[0] == approx(expected)


def test_a_range_of_times_gives_a_band():
    band = call("LIFE_BOUND", TABLE_2, "weibull", "p", 0.8, [[1000], [-1], [9000]], "two-sided")
    assert band[::2] == [COMPLETE.bound("weibull", "p", at) for at in (1000, 9000)]
    assert all(isinstance(cell, CellError) for cell in band[1])


@pytest.mark.parametrize(
    ("law", "of", "at", "method", "cause"),
    [
        ("weibull", "p", None, None, "at: a bound on p needs a time"),
        ("weibull", "time", 90, None, "at: a bound on time needs a p between 0 and 1"),
        ("weibull", "mu", None, None, "of: weibull has no mu"),
        ("weibull(shape=2)", "shape", None, None, "law: the law fixes shape"),
        ("weibull3", "mean", None, "fisher", "method: Fisher's bounds do not hold"),
        ("exponential2", "mean", None, "lr", "method: lr does not hold"),
        ("exponential2(shift=2200)", "mean", None, None, "law: the shift 2200 must be less"),
        ("weibull3(shift=3000)", "mean", None, None, "law: the shift 3000 must be less"),
    ],
)
def test_a_bound_that_makes_no_sense_is_refused(law, of, at, method, cause):
    assert refusal("LIFE_BOUND", TABLE_2, law, of, 0.9, at, None, None, None, method).startswith(
        cause
    )


def working(data, law, of, at, side=None, method=None):
    times, *rest = data.cells
    return explained("LIFE_BOUND", times, law, of, 0.9, at, side, *rest, method)


@pytest.mark.parametrize(
    ("data", "law", "method", "name"),
    [
        (COMPLETE, "weibull", None, "exact: Lawless"),
        (COMPLETE, "normal", None, "exact: Student"),
        (COMPLETE, "weibull", "lr", "likelihood ratio"),
        (NIST, "weibull", None, "Lawless's conditional method, at a level shifted"),
        (NIST, "gamma", None, "likelihood ratio with the small-sample correction"),
        (NIST, "weibull", "lr", "likelihood ratio (profile"),
        (NIST, "weibull", "fisher", "normal approximation"),
        (NIST, "rayleigh", None, "chi-square for a test stopped by time"),
        (Data.of([1000], [0], [22]), "rayleigh", None, "exact: the life at which"),
    ],
)
def test_working_names_the_method_and_the_side(data, law, method, name):
    for side, words in [(None, "one-sided, lower"), ("two-sided", "two-sided, equal risks")]:
        steps = working(data, law, "time", 0.9, side, method)
        assert steps["method"].startswith(name)
        assert steps["side"] == words
        approximate = method is not None
        assert ("less often than stated" in steps.get("warning", "")) == approximate


@pytest.mark.parametrize(
    ("law", "method", "failures", "warns"),
    [
        ("gamma", "lr", 49, True),
        ("gamma", "lr", 50, False),
        ("gamma", None, 4, True),
        ("gamma", None, 5, False),
        ("weibull", None, 2, False),
        ("weibull3", None, 200, True),
    ],
)
def test_working_warns_where_simulation_shows_a_shortfall(law, method, failures, warns):
    data = draw(scipy_law(law), failures, "complete", np.random.default_rng(11))
    steps = working(data, law, "time", 0.9, method=method)
    assert ("less often than stated" in steps.get("warning", "")) == warns


@pytest.mark.parametrize(
    ("of", "at", "far"),
    [("p", 9000, False), ("p", 200_000, True), ("time", 0.9, False), ("time", 0.9999, True)],
)
def test_working_warns_of_far_extrapolation_on_either_side(of, at, far):
    assert ("far extrapolation" in working(COMPLETE, "weibull", of, at).get("warning", "")) == far
