"""Polynomials on panels through Chebyshev points: integrals and tables of smooth curves."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from xlreliab.core.arrays import Bools, Floats

POINTS = 13
NODES = chebyshev.chebpts2(POINTS)  # the ends are among them, so no step can hide between panels
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(NODES, POINTS - 1))
WEIGHTS = chebyshev.chebval(1.0, chebyshev.chebint(_TO_SERIES, lbnd=-1))
SLOPES = chebyshev.chebval(NODES, chebyshev.chebder(_TO_SERIES))  # values @ SLOPES


def nodes_of(left: Floats, right: Floats) -> Floats:
    """The Chebyshev points of each panel, along a last axis."""
    return left[..., None] + (right - left)[..., None] * (NODES + 1) / 2


@dataclass(frozen=True)
class Panels:
    left: Floats
    right: Floats
    values: Floats  # a row for each panel

    def integral(self) -> float:
        """Over all the panels."""
        return float((self.right - self.left) / 2 @ self.values @ WEIGHTS)

    def at(self, x: Floats) -> Floats:
        """Past either end, the value at that end."""
        panel = (np.searchsorted(self.left, x, side="right") - 1).clip(0)
        s = (2 * (x - self.left[panel]) / (self.right - self.left)[panel] - 1).clip(-1, 1)
        last, before = np.zeros_like(s), np.zeros_like(s)
        series = _TO_SERIES @ self.values.T
        for term in series[:0:-1]:  # Clenshaw's recurrence
            last, before = term[panel] + 2 * s * last - before, last
        result: Floats = series[0][panel] + s * last - before
        return result


def fit_panels(
    curve: Callable[[Floats], Floats],
    edges: Floats,
    is_close: Callable[[Floats, Floats, Floats], Bools],
) -> Panels:
    """Halves the panels until `is_close(error, values, width)` holds for each."""
    left, right, done = edges[:-1], edges[1:], []
    while len(left):
        values = curve(nodes_of(left, right).ravel()).reshape(-1, POINTS)
        error = np.abs(values @ _TO_SERIES[-3:].T).sum(axis=1)
        narrow = right - left < 1e-11
        good = is_close(error, values, right - left) | narrow
        done.append((left[good], right[good], values[good]))
        middle = (left + right)[~good] / 2
        left, right = np.append(left[~good], middle), np.append(middle, right[~good])
    left, right, values = (np.concatenate(part) for part in zip(*done, strict=True))
    order = np.argsort(left)
    return Panels(left[order], right[order], values[order])
