"""Newton's method for many small maximisations at once, by finite differences.

The coordinates must be such that a unit step in any of them is a large change.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints

# Points of shape (trials, problems, coordinates) and the problems' numbers, to their heights.
Hills = Callable[[Floats, Ints], Floats]

_STEP = 1e-3
_HALVINGS = 30


def climb(hills: Hills, start: Floats, rough: bool = False) -> tuple[Floats, Bools]:
    """The summits from `start` (problems × coordinates), and which of them truly are summits.

    A slope that only levels out, and a flat ridge, are not. `rough` gives about four digits.
    """
    points, found = start.astype(float), np.zeros(len(start), bool)
    active = np.arange(len(start))
    for _ in range(20 if rough else 300):
        height, slope, hessian = derivatives(hills, points[active], active, rough)
        sound = np.isfinite(hessian).all(axis=(1, 2))
        active, height, slope, hessian = active[sound], height[sound], slope[sound], hessian[sound]
        if not len(active):
            break
        step, concave = _newton_step(height, slope, hessian)
        size = np.abs(step).max(axis=1)
        longest = 2 + np.abs(points[active]).max(axis=1) / 4
        step *= (longest / np.maximum(size, longest))[:, None]
        close = concave & (size < (1e-2 if rough else 1e-3))
        moved = _shorten(hills, points[active], active, height, step, close)
        points[active] += step
        done = close if rough else close & (size < 1e-6)
        found[active[done]] = True
        active = active[moved & ~done]
        if not len(active):
            break
    return points, found


def derivatives(
    hills: Hills, points: Floats, problems: Ints, rough: bool = False
) -> tuple[Floats, Floats, Floats]:
    """Height, gradient and Hessian; unless `rough`, with Richardson's extrapolation."""
    size = points.shape[1]
    axes, pairs = np.eye(size), list(combinations(range(size), 2))
    ways = _STEP * np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    rings = [ways, -ways] if rough else [ways, -ways, 2 * ways, -2 * ways]
    heights = hills(points + np.concatenate([np.zeros((1, size)), *rings])[:, None], problems)
    rises = (heights[1:] - heights[0]).reshape(len(rings), len(ways), -1)
    first, second = (rises[0] - rises[1]) / 2, rises[0] + rises[1]
    if not rough:
        first = (4 * first - (rises[2] - rises[3]) / 4) / 3
        second = (4 * second - (rises[2] + rises[3]) / 4) / 3
    hessian = second[:size].T[:, :, None] * axes
    for way, (i, j) in enumerate(pairs, size):
        hessian[:, i, j] = hessian[:, j, i] = (second[way] - second[i] - second[j]) / 2
    return heights[0], first[:size].T / _STEP, hessian / _STEP**2


def _newton_step(height: Floats, slope: Floats, hessian: Floats) -> tuple[Floats, Bools]:
    """A step that leads uphill even where the hill is not concave."""
    bends, axes = np.linalg.eigh(-hessian)
    noise = 1e-8 * np.abs(height) + 1e-10 * np.abs(bends).max(axis=1) + 1e-200
    along = np.einsum("pij,pi->pj", axes, slope) / np.maximum(np.abs(bends), noise[:, None])
    return np.einsum("pij,pj->pi", axes, along), bends[:, 0] > noise


def _shorten(
    hills: Hills, points: Floats, problems: Ints, height: Floats, step: Floats, trusted: Bools
) -> Bools:
    """Halve each step in place until it gains height. Says which did."""
    gains = trusted.copy()
    for _ in range(_HALVINGS):
        rest = np.flatnonzero(~gains)
        if not len(rest):
            break
        gains[rest] = hills((points[rest] + step[rest])[None], problems[rest])[0] > height[rest]
        step[~gains] /= 2
    return gains
