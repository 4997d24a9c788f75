"""Roots, and searches along a monotone condition, without the cost of importing scipy.optimize."""

import math
import sys
from collections.abc import Callable

import numpy as np

from xlreliab.core.arrays import Bools, Floats

Curve = Callable[[float], float]

LARGEST_COUNT = 10**15  # beyond it a spreadsheet no longer tells whole numbers apart
_EPSILON = sys.float_info.epsilon
_HALLEY_STEPS, _LAST_HALLEY_STEP = 10, 2e-6  # the error that a step leaves is its cube
_LEAST_STEP = 1e-9  # as a share of the start, which a smaller step would hardly move


def first_whole(
    meets: Callable[[int], bool], low: int = 0, high: int = LARGEST_COUNT, guess: float = 0
) -> int | None:
    """The smallest whole number from `low` to `high` that meets a condition, or None.

    Once met, the condition must stay met. Steps double away from `guess`, so the cost is about
    twice the logarithm of its miss.
    """
    if low > high:
        return None
    start = low if math.isnan(guess) else int(min(max(guess, low), high))
    stride = 1
    if meets(start):
        good = start
        while (bad := max(good - stride, low - 1)) >= low and meets(bad):
            good, stride = bad, 2 * stride
    else:
        bad = start
        while bad < high and not meets(good := min(bad + stride, high)):
            bad, stride = good, 2 * stride
        if bad == high:
            return None
    while good - bad > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if meets(middle) else (good, middle)
    return good


def last_whole(
    meets: Callable[[int], bool], low: int = 0, high: int = LARGEST_COUNT, guess: float = 0
) -> int | None:
    """The largest whole number from `low` to `high` that meets a condition, or None.

    Once missed, the condition must stay missed.
    """
    missed = first_whole(lambda n: not meets(n), low, high, guess)
    last = high if missed is None else missed - 1
    return last if last >= low else None


def root(f: Curve, low: float, high: float, tolerance: float = 0.0) -> float:
    """Where `f` changes sign between `low` and `high`, by Chandrupatla's method.

    The root is found to the last digits, or to the absolute `tolerance`. `f` may be infinite.
    Ends of one sign, or a NaN, raise ArithmeticError.
    """
    a, b = low, high
    fa, fb = float(f(a)), float(f(b))
    if not (fa <= 0 <= fb or fb <= 0 <= fa):
        raise ArithmeticError(f"no change of sign between {low} and {high}")
    share = 0.5
    while True:
        best = a if abs(fa) < abs(fb) else b
        least = 2 * _EPSILON * abs(best) + tolerance / 2 + sys.float_info.min
        if fa == 0 or fb == 0 or abs(b - a) <= 2 * least:
            return best
        margin = least / abs(b - a)
        share = min(max(share, margin), 1 - margin)
        x = a + share * (b - a)
        if not min(a, b) < x < max(a, b):
            x = a / 2 + b / 2
        fx = float(f(x))
        if math.isnan(fx):
            raise ArithmeticError(f"the function is not a number at {x}")
        if (fx > 0) == (fa > 0):
            c, fc = a, fa
        else:
            c, fc, b, fb = b, fb, a, fa
        a, fa = x, fx
        share = _next_share(a, b, c, fa, fb, fc)


def positive_root(f: Curve, guess: float, rising: bool) -> float:
    """The root of a monotone `f` over the positive numbers, bracketed outwards from `guess`.

    It is 0 or infinity where the sign does not change between 1e-300 and 1e300.
    """
    value = f(guess)
    upwards = (value < 0) == rising
    near, factor = guess, 2.0
    while value != 0:
        far = min(near * factor, 1e300) if upwards else max(near / factor, 1e-300)
        if far == near:
            return math.inf if upwards else 0.0
        if (f(far) < 0) != (value < 0):
            while not 0.25 <= far / near <= 4:  # halve the exponent before halving the number
                middle = math.sqrt(near) * math.sqrt(far)
                near, far = (middle, far) if (f(middle) < 0) == (value < 0) else (near, middle)
            return root(f, near, far)
        near, factor = far, factor * factor
    return guess


def halley_root(f: Callable[[float], tuple[float, float, float]], guess: float) -> float:
    """`positive_root` in fewer steps, for a rising `f` that also gives two derivatives."""
    x = guess
    for _ in range(_HALLEY_STEPS):
        value, slope, curvature = f(x)
        if not 0 < slope < math.inf:
            break
        step = value / slope
        step /= min(max(1 - step * curvature / (2 * slope), 0.5), 2)
        if abs(step) < _LAST_HALLEY_STEP * x:
            return x - step
        if not math.isfinite(step):
            break
        x = min(max(x - step, x / 4), 4 * x)
    return positive_root(lambda x: f(x)[0], guess, rising=True)


def root_towards(
    miss: Curve, start: float, step: float, limit: float, share: float = 1e-10
) -> float:
    """Where `miss`, which is negative at `start`, comes up to 0; `limit` if not before it.

    Steps double from `step`, and the place is found to `share` of the first.
    """
    near, step, tolerance = start, float(step), share * abs(step)
    while near != limit:
        far = min(near + step, limit) if step > 0 else max(near + step, limit)
        if not math.isfinite(far):
            break
        if (beyond := miss(far)) >= 0:
            return root(lambda x: beyond if x == far else miss(x), near, far, tolerance)  # noqa: B023
        near, step = far, 2 * step
    return limit


def rising_root(f: Curve, start: float, step: float) -> float:
    """The root of a rising `f`, on whichever side of `start`; infinite if there is none."""
    if not math.isfinite(start):
        return start
    way = 1 if f(start) < 0 else -1
    step = max(step, _LEAST_STEP * abs(start))
    return root_towards(lambda x: way * f(x), start, way * step, way * math.inf)


def bisect(
    is_below: Callable[[Floats], Bools], low: Floats, high: Floats, halvings: int
) -> tuple[Floats, Floats]:
    """Many brackets at once, each halved so often. `is_below` tells a point under its root."""
    for _ in range(halvings):
        middle = (low + high) / 2
        below = is_below(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return low, high


def _next_share(a: float, b: float, c: float, fa: float, fb: float, fc: float) -> float:
    """The way from a to b by inverse quadratic interpolation where that is safe, else a half."""
    xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
    if not (phi * phi < xi and (1 - phi) * (1 - phi) < 1 - xi):
        return 0.5
    return fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
