"""The one likelihood, on rows of every kind at once, against one written with scipy.stats."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from tests.functions.life.oracles import _SCIPY, TRUE, maximise, scipy_law
from xlreliab import InputError
from xlreliab.core.laws import LAWS, Law
from xlreliab.core.life.bounds.methods import life_bounds
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.life.likelihood import likelihood
from xlreliab.core.life.sample import grouped_sample
from xlreliab.core.life.weibull_profile import WeibullProfile
from xlreliab.core.life.weibull_ridge import WeibullRidge

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def observe(law, units, seed, factors=1.0):
    """Start, end, count and entry: exact times, survivors and intervals, a third entering late."""
    random, truth = np.random.default_rng(seed), scipy_law(law)
    entry = np.where(random.random(units) < 1 / 3, truth.ppf(0.3), 0)
    lives = truth.isf(random.random(units) * np.where(entry > 0, 0.7, 1)) * factors
    entry, step, stop = entry * factors, truth.std() / 2 * factors, truth.ppf(0.85) * factors
    inspected = random.random(units) < 0.4
    start = np.where(inspected, np.floor(lives / step) * step, lives)
    end = np.where(inspected, start + step, lives)
    alive = end > stop
    start = np.where(alive, np.minimum(start, stop), start)
    return start, np.where(alive, np.inf, end), random.integers(1, 4, units).astype(float), entry


@np.errstate(all="ignore")
def independent(law, values, rows, factors=1.0):
    """Each row's life is the law's, times its factor."""
    (kind, *args), (start, end, counts, entry) = _SCIPY[law](**values), rows

    def p(times):
        return np.where(times > 0, kind.sf(times / factors, *args), 1)

    density = kind.pdf(start / factors, *args) / factors
    chance = np.where(start == end, density, p(np.maximum(start, entry)) - p(end))
    return np.log(chance / p(entry)) @ counts


@pytest.mark.parametrize("law", [law for law in TRUE if law != "exponential2"])
def test_a_fit_to_mixed_rows_is_the_independent_maximum(law):
    rows = observe(law, 300, 1)
    fit = fit_law(grouped_sample(*rows), Law(LAWS[law]))
    best, top = maximise(lambda values: independent(law, values, rows), TRUE[law])
    assert fit.loglik == approx(top, abs=1e-7)
    assert fit.model.parameters == approx(best, rel=1e-4)


def test_a_bound_on_mixed_rows_is_where_the_independent_profile_falls():
    rows = observe("weibull", 60, 2)
    sample, law = grouped_sample(*rows), Law(LAWS["weibull"])
    bounds = life_bounds(sample, law, Target("shape"), 0.9, method="lr")
    shape = {"shape": bounds.values[0]}
    _, top = maximise(lambda v: independent("weibull", v | shape, rows), {"scale": 1000})
    assert 2 * (bounds.fit.loglik - top) == approx(1.2815516**2, rel=1e-5)


@pytest.mark.parametrize("law", ["weibull", "lognormal", "exponential", "gamma"])
@pytest.mark.parametrize("units", [np.array([1, 1]), np.array([1e-6, 1e5])])
def test_stresses_move_the_location_whatever_their_units(law, units):
    stresses = np.random.default_rng(4).integers(0, 3, (300, 2)) + np.array([40.0, 0])
    use, names = np.array([39.0, -1]), list(TRUE[law])

    def depth(point):
        values = {n: TRUE[law][n] * math.exp(x) for n, x in zip(names, point, strict=False)}
        return -independent(law, values, rows, np.exp((stresses - use) @ point[-2:]))

    rows = observe(law, 300, 5, np.exp((stresses - use) @ [-0.8, 0.3]))
    best = optimize.minimize(depth, [*[0] * len(names), -0.8, 0.3], method="SLSQP", tol=1e-12).x
    surface = likelihood(grouped_sample(*rows, stresses * units), Law(LAWS[law]))
    point = surface.maximum()
    in_use, *stepped = (
        Law(LAWS[law]).model(**surface.frame.parameters(*surface.place(point, stress * units)))
        for stress in (use, *(use + np.eye(2)))
    )
    expected = [TRUE[law][n] * math.exp(x) for n, x in zip(names, best, strict=False)]
    assert list(in_use.parameters.values()) == approx(expected, rel=1e-4)
    assert [math.log(m.mean() / in_use.mean()) for m in stepped] == approx(best[-2:], rel=1e-4)


def test_a_long_stressed_sample_is_fitted_from_a_thinned_start():
    stresses = np.random.default_rng(6).random((12_000, 1))
    rows = observe("weibull", 12_000, 7, np.exp(-2 * stresses[:, 0]))
    surface = likelihood(grouped_sample(*rows, stresses), Law(LAWS["weibull"]))
    found = surface.frame.parameters(*surface.place(surface.maximum(), np.ones(1)))
    assert (found["scale"], found["shape"]) == approx((1000 * math.exp(-2), 1.8), rel=0.05)


def test_the_tuned_weibull_path_is_the_same_likelihood():
    times = scipy_law("weibull").rvs(30, random_state=8)
    sample = grouped_sample(times, np.where(np.arange(30) % 3, times, np.inf), np.arange(1, 31))
    surface = likelihood(sample, Law(LAWS["weibull"]))
    profile, u = WeibullProfile.of(surface.data), np.array([-1.0, 0.5, 2])
    v = profile.best_v(profile.log_exposure(u))
    assert profile.at(u, v) == approx(surface(u, v), rel=1e-12)
    assert profile.at(u, v) - profile.loss(0.3) == approx(surface(u, v + 0.3), rel=1e-12)


@pytest.mark.parametrize("fixed", [{}, {"shape": 1.5}, {"scale": 900}], ids=str)
@pytest.mark.parametrize("units", [40, 12_000])
def test_the_tuned_path_for_logs_is_the_same_likelihood(fixed, units):
    sample = grouped_sample(*observe("weibull", units, 3))
    surface = likelihood(sample, Law(LAWS["weibull"], fixed))
    ridge = WeibullRidge(surface)
    assert ridge.maximum() == approx(surface.place(surface.maximum()), abs=1e-7)
    along, best, top = ridge.section(0.2)
    assert (top, along(best + 1)) == approx(surface(0.2, np.array([best, best + 1])), rel=1e-11)
    assert "scale" in fixed or top > max(surface(0.2, best + np.array([-1e-5, 1e-5])))


@pytest.mark.parametrize(
    "rows",
    [
        ([5, 9, 14], [5, 9, 14], [1, 1, 1], [5, 9, 14]),
        ([0, 10], [10, np.inf], [3, 7], [0, 0]),
        ([441, 915, 965, 976], [971, np.inf, np.inf, np.inf], [1] * 4, [441, 734, 965, 976]),
    ],
    ids=["no exposure", "one inspection", "a peak lower than the steepest laws"],
)
def test_the_tuned_path_leaves_doubtful_logs_to_the_general_search(rows):
    assert WeibullRidge(likelihood(grouped_sample(*rows), Law(LAWS["weibull"]))).maximum() is None


def test_an_entry_after_the_end_names_its_row():
    with pytest.raises(InputError, match="entry, row 2: observation cannot begin at 30"):
        grouped_sample([10, 20], [10, 25], [1, 1], [5, 30])
