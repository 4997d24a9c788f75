"""The shared numerical tools, on problems with known answers."""

import math

import numpy as np
from pytest import approx
from scipy import optimize

from xlreliab.core.numerics.maxima import maximum_near, maximum_over
from xlreliab.core.numerics.newton import maximise
from xlreliab.core.numerics.quadrature import gauss_legendre, integral, weights_of
from xlreliab.core.numerics.roots import bisect, halley_root, rising_root, root_towards


def test_bisection_keeps_each_root_in_its_bracket():
    squares = np.array([0.5, 2, 99])
    low, high = bisect(lambda x: x * x < squares, np.zeros(3), np.full(3, 10.0), 40)
    assert (low < np.sqrt(squares)).all()
    assert (np.sqrt(squares) <= high).all()
    assert high - low == approx(10 / 2**40)


def test_a_root_is_found_on_either_side_or_the_limit_is_given():
    assert [rising_root(lambda x: x**3 - 8, start, 0.1) for start in (-50, 50)] == approx([2, 2])
    assert rising_root(lambda x: math.atan(x) - 2, 0, 1) == math.inf
    assert root_towards(lambda x: x - 5, 0, 1, 3) == 3


def test_gauss_legendre_is_exact_for_polynomials():
    nodes, weights = gauss_legendre(4, 3)
    assert nodes**7 @ weights == approx(1 / 8, rel=1e-14)
    assert integral(np.sin, 0, math.pi) == approx(2, rel=1e-14)


def test_trapezoid_weights_give_a_normal_laws_variance():
    x = np.arange(-10, 10, 0.5)
    assert weights_of(-5000 - x * x / 2) @ x**2 == approx(1, rel=1e-12)


def test_a_maximum_is_found_inside_or_at_an_end():
    assert maximum_near(lambda x: x - math.exp(x - 7), 0, 1, 1e-9) == approx((7, 6))
    assert maximum_over(math.sin, [0, 0.5, 1], 1e-9) == approx((1, math.sin(1)))


def test_newton_finds_a_maximum_in_three_coordinates_and_none_on_a_slope():
    def rosenbrock(points, problems):
        return -optimize.rosen(np.moveaxis(points, -1, 0))

    points, found = maximise(rosenbrock, np.zeros((1, 3)))
    assert (found[0], points[0]) == (True, approx(np.ones(3)))
    assert not maximise(lambda points, _: 1 - np.exp(points[..., 0]), np.zeros((1, 1)))[1][0]


def test_halleys_method_gives_every_digit_even_from_a_poor_guess():
    for guess in (7, 1e-40, 1e40):
        found = halley_root(lambda x: (math.log(x) - 2, 1 / x, -1 / x / x), guess)
        assert found == approx(math.exp(2), rel=1e-15)
