"""The roots of many rising functions at once, by secants that keep to a bracket."""

from collections.abc import Callable

import numpy as np

from xlreliab.core.arrays import Floats, Ints, Numbers

# A trial for each of some problems, and those problems' numbers, to the functions' values.
Curves = Callable[[Floats, Ints], Floats]

_MOST_STEPS = 700
_GROWTH = 3.0  # without a bracket, a step is at most this many times the way already gone
_PROGRESS = 0.7  # a secant that leaves more of the miss is followed by a halving
_NARROW, _LAST_DIGITS = 1e-3, 1e-15


@np.errstate(all="ignore")
def rising_roots(
    f: Curves, start: Floats, step: Numbers, tolerance: float, reach: Numbers = 1e300
) -> Floats:
    """`f` rises by about 1 over `step`, and the last secant starts within `tolerance` of 0.

    A root further than `reach` from the start is infinite. Where `f` is NaN, so is the root.
    """
    roots = start.astype(float)
    active = np.flatnonzero(np.isfinite(start))
    x = origin = roots[active]
    unit, limit = (np.broadcast_to(part, start.shape)[active] for part in (step, reach))
    unit = np.maximum(unit, _LAST_DIGITS * np.abs(x))
    low, high = np.full(len(x), -np.inf), np.full(len(x), np.inf)
    last_x, last_y, was_secant = x, high, np.zeros(len(x), bool)
    for turn in range(_MOST_STEPS):
        if not len(active):
            break
        y = f(x, active)
        low, high = np.where(y < 0, x, low), np.where(y > 0, x, high)
        guess = x - y * ((x - last_x) / (y - last_y) if turn else unit)
        gone, is_open, close = np.abs(x - origin), np.isinf(high - low), np.abs(y) < tolerance
        longest = _GROWTH * np.maximum(gone, unit)
        stalled = was_secant & (np.abs(y) > _PROGRESS * np.abs(last_y))
        sound = (low < guess) & (guess < high) & ~(is_open & (np.abs(guess - x) > longest))
        was_secant = sound & ~stalled
        forced = np.where(is_open, x - np.sign(y) * longest, low / 2 + high / 2)
        last_x, last_y, x = x, y, np.where(was_secant, guess, np.where(close, x, forced))
        narrow = high - low < _NARROW * tolerance * unit + _LAST_DIGITS * np.abs(x)
        lost = np.isnan(y) | (is_open & ~close & (gone > limit))
        roots[active] = np.where(lost, -y * np.inf, x)
        if (done := close | narrow | lost).any():
            state = active, x, origin, unit, limit, low, high, last_x, last_y, was_secant
            active, x, origin, unit, limit, low, high, last_x, last_y, was_secant = (
                part[~done] for part in state
            )
    return roots
