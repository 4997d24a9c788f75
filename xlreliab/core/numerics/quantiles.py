"""Quantiles of the gamma, beta and F laws, guarded where the library's are slow or wrong."""

import math
from functools import lru_cache
from typing import TypeVar

import numpy as np
from scipy import special
from scipy.special import cython_special

from xlreliab.core.arrays import Floats, Numbers

# Past this shape scipy loses digits in the far lower tail, and the expansion has them all.
_LARGE_SHAPE = 1e5
_NEARLY_NORMAL = 1e7  # past it the library's quantile is slow, and the expansion good to 1e-10
# With a parameter of exactly 1000 and a large other one, scipy's inverse can be wrong by half.
# At the next number up it is right.
_FAULTY_PARAMETER = 1000.0
_NUDGE = math.ulp(_FAULTY_PARAMETER)

_Number = TypeVar("_Number", float, Floats)


def beta_quantile(a: Numbers, b: Numbers, tail: Numbers, upper: bool = False) -> Floats:
    """The point of the beta law with probability `tail` below it, or above it (`upper`)."""
    a, b = a + (a == _FAULTY_PARAMETER) * _NUDGE, b + (b == _FAULTY_PARAMETER) * _NUDGE
    inverse = special.betainccinv if upper else special.betaincinv
    huge = (a > _NEARLY_NORMAL) & (b > _NEARLY_NORMAL)
    if not np.count_nonzero(huge):
        return np.asarray(inverse(a, b, tail), dtype=float)
    z, n = special.ndtri(tail) * (-1 if upper else 1), a + b
    with np.errstate(all="ignore"):
        spread = np.sqrt(a * b / (n + 1)) / n
        expansion = a / n + z * spread + (z * z - 1) * (b - a) / (3 * n * (n + 2))
    return np.where(huge, expansion, inverse(np.where(huge, np.nan, a), b, tail))


@np.errstate(all="ignore")
def f_quantile(first: float, second: float, level: float) -> float:
    """The point of the F law with these degrees of freedom that has `level` below it."""
    below = beta_quantile(first / 2, second / 2, level)
    above = beta_quantile(second / 2, first / 2, level, upper=True)
    return float(below / above * second / first)


@lru_cache(maxsize=1024)  # down a column, counts of failures and confidences repeat
def gamma_quantile(shape: float, tail: float, upper: bool) -> float:
    """The point with probability `tail` above it (`upper`) or below it: χ²(2·shape)/2."""
    if shape > _LARGE_SHAPE:
        normal = float(special.ndtri(tail))
        return _cornish_fisher(shape, -normal if upper else normal)
    # The same routines, without the cost of a ufunc's call, which is as much again.
    inverse = cython_special.gammainccinv if upper else cython_special.gammaincinv
    return inverse(shape, tail)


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
