"""The maximum of a function of one variable."""

import math
from collections.abc import Sequence

from xlreliab.core.numerics.roots import Curve

_MOST_DOUBLINGS, _MOST_REFINEMENTS = 80, 200
_RESOLUTION = 4e-16
_GOLDEN = (3 - math.sqrt(5)) / 2


def maximum_near(f: Curve, start: float, step: float, tolerance: float) -> tuple[float, float]:
    """The place and value of the only maximum of `f`, bracketed outwards from `start`."""
    behind, best = (start - step, f(start - step)), (start, f(start))
    if behind[1] > best[1]:
        behind, best, step = best, behind, -step
    for _ in range(_MOST_DOUBLINGS):
        ahead = best[0] + step, f(best[0] + step)
        if not ahead[1] > best[1]:
            return _refine(f, behind, best, ahead, tolerance)
        behind, best, step = best, ahead, 2 * step
    raise ArithmeticError("the function has no maximum")


def maximum_over(f: Curve, places: Sequence[float], tolerance: float) -> tuple[float, float]:
    """The place and value of the maximum over the span of `places`, which may be at an end."""
    points = [(place, f(place)) for place in places]
    at = max(range(len(points)), key=lambda i: points[i][1])
    if math.isinf(points[at][1]):
        return points[at]
    before, after = points[max(at - 1, 0)], points[min(at + 1, len(points) - 1)]
    return _refine(f, before, points[at], after, tolerance)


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
    for _ in range(_MOST_REFINEMENTS):
        least = tolerance + _RESOLUTION * abs(x)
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
