import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlreliab.core.numerics.roots import first_whole, last_whole, positive_root, root

SMALL = st.integers(-5, 40)


@given(SMALL, SMALL, SMALL, SMALL)
def test_whole_searches_match_a_scan(threshold, low, high, guess):
    def asked(n):
        assert low <= n <= high
        return n

    span = range(low, high + 1)
    first = min((n for n in span if n >= threshold), default=None)
    last = max((n for n in span if n <= threshold), default=None)
    assert first_whole(lambda n: asked(n) >= threshold, low, high, guess) == first
    assert last_whole(lambda n: asked(n) <= threshold, low, high, guess) == last


@pytest.mark.parametrize("guess", [0, 1e300, math.inf, math.nan])
def test_a_bad_guess_costs_only_a_logarithm(guess):
    asked = []
    assert first_whole(lambda n: asked.append(n) or n >= 10**12, guess=guess) == 10**12
    assert len(asked) <= 102


@pytest.mark.parametrize(
    ("f", "low", "high", "expected", "most_calls"),
    [
        (lambda x: x**3 - 2, 0, 10, 2 ** (1 / 3), 20),
        (math.cos, 3, 0, math.pi / 2, 12),
        (lambda x: math.log(x) if x else -math.inf, 0, 1e6, 1, 40),
        (lambda x: -1 if x < 0.3 else 1, 0, 1, 0.3, 60),
        (lambda x: x - 1e-200, -1, 2, 1e-200, 60),
        (lambda x: x, 0, 1, 0, 2),
    ],
)
def test_root_is_found_to_the_last_digits(f, low, high, expected, most_calls):
    asked = []
    found = root(lambda x: asked.append(x) or f(x), low, high)
    assert found == pytest.approx(expected, rel=2e-15, abs=0)
    assert len(asked) <= most_calls


@pytest.mark.parametrize("f", [lambda x: x + 5, lambda x: math.nan if 0 < x < 1 else x - 0.5])
def test_root_refuses_what_it_cannot_bracket(f):
    with pytest.raises(ArithmeticError):
        root(f, 0, 1)


@given(st.floats(-250, 250), st.booleans())
def test_positive_root_is_found_at_any_scale(exponent, rising):
    wanted, sign = 10**exponent, 1 if rising else -1
    found = positive_root(lambda x: sign * (x - wanted), 1.0, rising)
    assert found == pytest.approx(wanted, rel=2e-15, abs=0)


def test_positive_root_runs_off_the_end_without_a_change_of_sign():
    assert positive_root(lambda x: -1.0, 1.0, rising=True) == math.inf
    assert positive_root(lambda x: 1.0, 1.0, rising=True) == 0
