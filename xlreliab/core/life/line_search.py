"""Searches along one coordinate: the top of a hill, and where a hill falls to a level."""

import math
from collections.abc import Callable, Sequence

from xlreliab.core.search import root

Curve = Callable[[float], float]
_GOLDEN = (3 - math.sqrt(5)) / 2


def peak(f: Curve, start: float, step: float, tolerance: float) -> tuple[float, float]:
    """The place and height of the only maximum of `f`, bracketed outwards from `start`."""
    behind, best = (start - step, f(start - step)), (start, f(start))
    if behind[1] > best[1]:
        behind, best, step = best, behind, -step
    for _ in range(80):
        ahead = best[0] + step, f(best[0] + step)
        if not ahead[1] > best[1]:
            return _refine(f, behind, best, ahead, tolerance)
        behind, best, step = best, ahead, 2 * step
    raise ArithmeticError("the function has no maximum")


def highest(f: Curve, places: Sequence[float], tolerance: float) -> tuple[float, float]:
    """The place and height of the maximum over the span of `places`, which may be at an end."""
    points = [(place, f(place)) for place in places]
    at = max(range(len(points)), key=lambda i: points[i][1])
    if math.isinf(points[at][1]):
        return points[at]
    before, after = points[max(at - 1, 0)], points[min(at + 1, len(points) - 1)]
    return _refine(f, before, points[at], after, tolerance)


def reach(miss: Curve, start: float, step: float, limit: float, share: float = 1e-10) -> float:
    """Where `miss`, which is negative at `start`, comes up to 0; `limit` if not before it.

    The place is found to `share` of the first step.
    """
    near, tolerance = start, share * abs(step)
    while near != limit:
        far = min(near + step, limit) if step > 0 else max(near + step, limit)
        if not math.isfinite(far):
            break
        if (beyond := miss(far)) >= 0:
            return root(lambda x: beyond if x == far else miss(x), near, far, tolerance)  # noqa: B023
        near, step = far, 2 * step
    return limit


def _refine(
    f: Curve,
    one_end: tuple[float, float],
    best: tuple[float, float],
    other_end: tuple[float, float],
    tolerance: float,
) -> tuple[float, float]:
    """Brent's method: parabolas while they shrink the step, else golden sections."""
    low, high = sorted((one_end[0], other_end[0]))
    (x, fx), ((v, fv), (w, fw)) = best, sorted((one_end, other_end), key=lambda point: point[1])
    step = earlier = high - low
    for _ in range(200):
        least = tolerance + 4e-16 * abs(x)
        if max(x - low, high - x) <= 2 * least:
            break
        wider = high - x if high - x > x - low else low - x
        r, q = (x - w) * (fx - fv), (x - v) * (fx - fw)
        vertex = ((x - v) * q - (x - w) * r) / (2 * (r - q)) if r != q else math.nan
        if abs(vertex) < abs(earlier) / 2 and low < x + vertex < high:
            earlier, step = step, vertex
            if min(x + step - low, high - x - step, abs(step)) < least:
                step = math.copysign(least, wider)
        else:
            earlier, step = wider, math.copysign(max(_GOLDEN * abs(wider), least), wider)
        new, f_new = x + step, f(x + step)
        if f_new > fx:
            low, high = (x, high) if new > x else (low, x)
            v, fv, w, fw, x, fx = w, fw, x, fx, new, f_new
            continue
        low, high = (low, new) if new > x else (new, high)
        if f_new >= fw or w == x:
            v, fv, w, fw = w, fw, new, f_new
        elif f_new >= fv or v in (x, w):
            v, fv = new, f_new
    return x, fx
