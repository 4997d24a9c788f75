"""Quantiles of the gamma law: χ²/2 with 2·shape degrees of freedom."""

from typing import TypeVar

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers

# Past this shape scipy loses digits in the far lower tail, and the expansion has them all.
_LARGE_SHAPE = 1e5

_Number = TypeVar("_Number", float, Floats)


def gamma_quantile(shape: float, tail: float, upper: bool) -> float:
    """The point with probability `tail` above it (`upper`) or below it."""
    if shape > _LARGE_SHAPE:
        normal = float(special.ndtri(tail))
        return _cornish_fisher(shape, -normal if upper else normal)
    return float(special.gammainccinv(shape, tail) if upper else special.gammaincinv(shape, tail))


def gamma_quantiles(shape: Numbers, tail: Numbers, upper: bool) -> Floats:
    """`gamma_quantile` for arrays."""
    if np.ndim(shape) and not np.ndim(tail):  # counts of failures repeat, and a quantile is dear
        distinct, places = np.unique(shape, return_inverse=True)
        return _quantiles(distinct, tail, upper)[places].reshape(np.shape(shape))
    return _quantiles(shape, tail, upper)


def _quantiles(shape: Numbers, tail: Numbers, upper: bool) -> Floats:
    shapes, tails = np.broadcast_arrays(np.asarray(shape, float), np.asarray(tail, float))
    large = shapes > _LARGE_SHAPE
    inverse = special.gammainccinv if upper else special.gammaincinv
    quantiles = np.array(inverse(np.where(large, np.nan, shapes), tails), dtype=float)
    normal = special.ndtri(tails[large])
    quantiles[large] = _cornish_fisher(shapes[large], -normal if upper else normal)
    return quantiles


def _cornish_fisher(shape: _Number, z: _Number) -> _Number:
    sd, square = shape**0.5, z * z
    quantile: _Number = shape + (
        z * sd
        + (square - 1) / 3
        + z * (square - 7) / (36 * sd)
        - ((3 * square + 7) * square - 16) / (810 * shape)
        + z * ((9 * square + 256) * square - 433) / (38880 * shape * sd)
    )
    return quantile
