"""Scaling many sets of hazards at once, each until a rising function of it is 0."""

from collections.abc import Callable

import numpy as np

from xlreliab.core.arrays import Floats

# A function's values, and its slopes by each hazard: a column for each point.
Sloped = Callable[[Floats], tuple[Floats, Floats]]

_FIRST_REACH = 1.0
_MOST_STEPS = 100
_LAST_DIGITS = 1e-14


def scale_to_zero(miss: Sloped, hazards: Floats, tolerance: float) -> tuple[Floats, Floats, Floats]:
    """The scaled hazards, with the miss and its slopes there.

    Newton's method in the logarithm of the scale, kept within a bracket.
    """
    count = hazards.shape[1]
    scaled, misses, slopes = hazards.copy(), np.empty(count), np.empty(hazards.shape)
    at, low, high = np.zeros(count), np.full(count, -np.inf), np.full(count, np.inf)
    on, last = np.arange(count), np.full(count, np.inf)
    for done in range(_MOST_STEPS):
        scaled[:, on] = hazards[:, on] * np.exp(at[on])
        misses[on], slopes[:, on] = miss(scaled[:, on])
        on = on[(np.abs(misses[on]) > tolerance) & (high[on] - low[on] > _LAST_DIGITS)]
        if not len(on):
            break
        here, off = at[on], misses[on]
        low[on], high[on] = np.where(off < 0, here, low[on]), np.where(off < 0, high[on], here)
        rise = np.maximum((slopes[:, on] * scaled[:, on]).sum(axis=0), 1e-300)
        reach = _FIRST_REACH * 2 ** min(done, 5)
        step = (-off / rise).clip(-reach, reach)
        inside = (low[on] < here + step) & (here + step < high[on]) & (abs(step) < 0.7 * last[on])
        middle = (low[on] + high[on]) / 2
        at[on] = np.where(inside | np.isinf(middle), here + step, middle)
        last[on] = np.abs(at[on] - here)
    return scaled, misses, slopes
