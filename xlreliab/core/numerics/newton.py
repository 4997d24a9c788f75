"""Newton's method for many small maximisations at once, by finite differences.

The coordinates must be such that a unit step in any of them is a large change.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints

# Points of shape (trials, problems, coordinates) and the problems' numbers, to their values.
Objective = Callable[[Floats, Ints], Floats]

_STEP = 1e-3
_HALVINGS = 30
_MOST_STEPS, _MOST_ROUGH_STEPS = 300, 20
_TRUSTED_STEP, _TRUSTED_ROUGH_STEP, _LAST_STEP = 1e-3, 1e-2, 1e-6
# A curvature under these shares of the value, or of the largest curvature, is rounding noise.
_VALUE_NOISE, _CURVATURE_NOISE, _LEAST_NOISE = 1e-8, 1e-10, 1e-200


def maximise(objective: Objective, start: Floats, rough: bool = False) -> tuple[Floats, Bools]:
    """The maxima from `start` (problems × coordinates), and which of them truly are maxima.

    A slope that only levels out, and a flat ridge, are not. `rough` gives about four digits.
    """
    points, found = start.astype(float), np.zeros(len(start), bool)
    active = np.arange(len(start))
    for _ in range(_MOST_ROUGH_STEPS if rough else _MOST_STEPS):
        value, slope, hessian = derivatives(objective, points[active], active, rough)
        sound = np.isfinite(hessian).all(axis=(1, 2))
        active, value, slope, hessian = active[sound], value[sound], slope[sound], hessian[sound]
        if not len(active):
            break
        step, concave = _newton_step(value, slope, hessian)
        size = np.abs(step).max(axis=1)
        longest = 2 + np.abs(points[active]).max(axis=1) / 4
        step *= (longest / np.maximum(size, longest))[:, None]
        close = concave & (size < (_TRUSTED_ROUGH_STEP if rough else _TRUSTED_STEP))
        moved = _shorten(objective, points[active], active, value, step, close)
        points[active] += step
        done = close if rough else close & (size < _LAST_STEP)
        found[active[done]] = True
        active = active[moved & ~done]
        if not len(active):
            break
    return points, found


def derivatives(
    objective: Objective, points: Floats, problems: Ints, rough: bool = False
) -> tuple[Floats, Floats, Floats]:
    """Value, gradient and Hessian; unless `rough`, with Richardson's extrapolation."""
    size = points.shape[1]
    axes, pairs = np.eye(size), list(combinations(range(size), 2))
    ways = _STEP * np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    rings = [ways, -ways] if rough else [ways, -ways, 2 * ways, -2 * ways]
    values = objective(points + np.concatenate([np.zeros((1, size)), *rings])[:, None], problems)
    rises = (values[1:] - values[0]).reshape(len(rings), len(ways), -1)
    first, second = (rises[0] - rises[1]) / 2, rises[0] + rises[1]
    if not rough:
        first = (4 * first - (rises[2] - rises[3]) / 4) / 3
        second = (4 * second - (rises[2] + rises[3]) / 4) / 3
    hessian = second[:size].T[:, :, None] * axes
    for way, (i, j) in enumerate(pairs, size):
        hessian[:, i, j] = hessian[:, j, i] = (second[way] - second[i] - second[j]) / 2
    return values[0], first[:size].T / _STEP, hessian / _STEP**2


def _newton_step(value: Floats, slope: Floats, hessian: Floats) -> tuple[Floats, Bools]:
    """A step that raises the objective even where it is not concave."""
    curvatures, axes = np.linalg.eigh(-hessian)
    noise = (
        _VALUE_NOISE * np.abs(value)
        + _CURVATURE_NOISE * np.abs(curvatures).max(axis=1)
        + _LEAST_NOISE
    )
    along = np.einsum("pij,pi->pj", axes, slope) / np.maximum(np.abs(curvatures), noise[:, None])
    return np.einsum("pij,pj->pi", axes, along), curvatures[:, 0] > noise


def _shorten(
    objective: Objective,
    points: Floats,
    problems: Ints,
    value: Floats,
    step: Floats,
    trusted: Bools,
) -> Bools:
    """Halve each step in place until it gains. Says which did."""
    gains = trusted.copy()
    for _ in range(_HALVINGS):
        rest = np.flatnonzero(~gains)
        if not len(rest):
            break
        gains[rest] = objective((points[rest] + step[rest])[None], problems[rest])[0] > value[rest]
        step[~gains] /= 2
    return gains
