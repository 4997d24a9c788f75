"""Exact bounds on reliability from a pass/fail test. The counts may be fractional."""

import math

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.text import figure

_NEARLY_NORMAL = 1e7  # past it the library's quantile is slow, and the expansion good to 1e-10
# With a parameter of exactly 1000 and a large other one, scipy's inverse can be wrong by half.
# At the next number up it is right.
_FAULTY_PARAMETER = 1000.0
_NUDGE = math.ulp(_FAULTY_PARAMETER)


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


def lower_p(tested: Numbers, failed: Numbers, confidence: Numbers) -> Floats:
    """Exact lower bound on reliability (RD 50-476-84, App. 11)."""
    survived = tested - failed
    return np.where(survived > 0, beta_quantile(survived, failed + 1, 1 - confidence), 0.0)


def upper_p(tested: Numbers, failed: Numbers, confidence: Numbers) -> Floats:
    """Exact upper bound on reliability."""
    return np.where(failed > 0, beta_quantile(tested - failed + 1, failed, confidence), 1.0)


def check_failures(tested: Numbers, failed: Numbers) -> None:
    """Refuse more failures than tests, naming the first such row."""
    excess = np.greater(failed, tested)
    if not excess.any():
        return
    first = int(excess.argmax())
    d, n = (figure(np.broadcast_to(x, excess.shape).flat[first]) for x in (failed, tested))
    raise InputError(
        f"{d} is more than the {n} tested",
        f"{d} больше числа испытаний ({n})",
        "failed",
        first if excess.ndim else None,
    )
