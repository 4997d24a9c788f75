"""Bounds over a likelihood with stresses, against least squares and a general optimiser."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from xlreliab.core.laws import LAWS, Law
from xlreliab.core.life.bounds.scalar import scalar_bounds
from xlreliab.core.life.bounds.target import Slope, Target
from xlreliab.core.life.likelihood import likelihood
from xlreliab.core.life.sample import grouped_sample
from xlreliab.core.numerics.secant import rising_roots

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

RANDOM = np.random.default_rng(12)
STRESSES = np.column_stack([np.repeat([30.0, 33, 36], 6), np.tile([-0.002, 0.005], 9)])
DESIGN, USE = np.column_stack([np.ones(18), STRESSES]), np.array([42.0, 0.01])
LOGS = DESIGN @ [-10, 0.5, 80] + 0.5 * RANDOM.normal(size=18)


def interval(law, target, method, stop=np.inf):
    times = np.exp(np.minimum(LOGS, stop))
    ends = np.where(stop < LOGS, np.inf, times)
    surface = likelihood(grouped_sample(times, ends, np.ones(18), None, STRESSES), law)
    bound = scalar_bounds(surface, surface.maximum(), target, method, USE)
    return np.array([bound(side, 0.1).value for side in (-1, 1)])


def test_r_star_is_close_to_the_exact_bounds_of_least_squares():
    law, levels, use = Law(LAWS["lognormal"]), np.array([0.1, 0.9]), np.append(1, USE)
    fitted, (squares,), *_ = np.linalg.lstsq(DESIGN, LOGS)
    inverse, s = np.linalg.inv(DESIGN.T @ DESIGN), (squares / 15) ** 0.5
    for column in (0, 1):
        error = s * inverse[column + 1, column + 1] ** 0.5
        found = (interval(law, Slope(column), "rstar") - fitted[column + 1]) / error
        assert found == approx(stats.t.ppf(levels, 15), rel=0.015)
    sigmas = np.sqrt(squares / stats.chi2.isf(levels, 15))
    assert interval(law, Target("sigma"), "rstar") == approx(sigmas, rel=0.01)
    reach = (use @ inverse @ use) ** 0.5
    found = (use @ fitted - np.log(interval(law, Target("time", 0.9), "rstar"))) / (s * reach)
    assert found == approx(stats.nct.isf(levels, 15, stats.norm.ppf(0.9) / reach), abs=0.03)


@pytest.mark.parametrize("target", [Target("time", 0.9), Slope(1)])
def test_the_likelihood_ratio_with_stresses_is_where_an_independent_profile_falls(target):
    stop, z = np.quantile(LOGS, 0.7), stats.gumbel_l.ppf(0.1)

    def depth(log_b10, first, second, log_sigma):
        line = log_b10 + (STRESSES - USE) @ [first, 100 * second]
        w = z + (np.minimum(LOGS, stop) - line) / np.exp(log_sigma)
        return np.exp(w).sum() - (w - log_sigma)[stop >= LOGS].sum()

    best = optimize.minimize(lambda x: depth(*x), [11, 0.5, 0.8, -1])
    place = 2 if isinstance(target, Slope) else 0
    for end in interval(Law(LAWS["weibull"]), target, "lr", stop):
        held = end / 100 if place else np.log(end)
        found = optimize.minimize(
            lambda x, held=held: depth(*np.insert(x, place, held)), np.delete(best.x, place)
        )
        assert 2 * (found.fun - best.fun) == approx(stats.chi2.ppf(0.8, 1), rel=1e-4)


@pytest.mark.parametrize("method", ["lr", "fisher", "rstar"])
def test_with_a_known_sigma_every_method_gives_the_exact_bound(method):
    error = 0.5 * np.linalg.inv(DESIGN.T @ DESIGN)[1, 1] ** 0.5
    expected = stats.norm.ppf([0.1, 0.9], np.linalg.lstsq(DESIGN, LOGS)[0][1], error)
    assert interval(Law(LAWS["lognormal"], {"sigma": 0.5}), Slope(0), method) == approx(expected)


def test_many_roots_are_found_at_once_and_a_missing_one_is_infinite():
    curves = [
        np.sinh,
        lambda x: np.exp(x) - 1e30,
        lambda x: np.tanh(x) + 2,
        lambda x: np.sign(x - 9),
    ]

    def values(x, which):
        return np.array([curves[i](each) for i, each in zip(which, x, strict=True)])

    roots = rising_roots(values, np.full(4, 3.0), 1.0, 1e-9, 1e6)
    assert roots == approx([0, np.log(1e30), -np.inf, 9], abs=1e-9)
