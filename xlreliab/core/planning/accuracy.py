"""The formulas by which the laws find an estimate's relative error (GOST 17510-79, §3.8).

The error δ is the distance from the estimate to its farther one-sided bound, as a share of the
estimate.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.numerics.quadrature import weights_of
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import root

LARGEST_EXPONENT = 700.0
# Beyond these normal scores no unit fails, or every unit does, to the precision of a float.
_NONE_FAIL, _ALL_FAIL = -8.0, 9.0
_LOG_WEIGHT_RANGE = 80.0  # the integral leaves out densities under exp(−80) of the peak
_FARTHEST = 45.0  # asinh of the largest distance, for two units and a risk of 1e-16


class Covariance(NamedTuple):
    """Of the estimates of μ and σ, times N/σ²."""

    mu: float
    both: float
    sigma: float


def relative_error(log_ratio: float) -> float:
    """How far a bound is above the estimate, from the logarithm of their ratio."""
    return math.expm1(log_ratio) if log_ratio < LARGEST_EXPONENT else math.inf


def normal_quantile(confidence: float) -> float:
    """The standard's U."""
    return float(special.ndtri(confidence))


def student_quantile(degrees: float, confidence: float) -> float:
    """The standard's t, for a confidence of a half or more."""
    return abs(float(special.stdtrit(degrees, 1 - confidence)))


def chi2_error(failures: float, confidence: float, shape: float) -> float:
    """The root δ of 2r/χ²(2r) = (1 + δ)^b, for any real r."""
    quantile = gamma_quantile(failures, 1 - confidence, upper=False)
    if not quantile > 0:
        return math.inf
    return relative_error(math.log1p((failures - quantile) / quantile) / shape)


def large_sample_error(variance: float, units: float, confidence: float) -> float:
    """`variance` is N times the relative variance of the estimate."""
    if math.isinf(variance):
        return math.inf
    return normal_quantile(confidence) * math.sqrt(variance / units)


def censored_covariance(score: float) -> Covariance | None:
    """The inverse Fisher information of a normal sample censored at `score`; None if none fail."""
    z = min(score, _ALL_FAIL)
    if z < _NONE_FAIL:
        return None
    failed, density = float(special.ndtr(z)), math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    survivors = density * density / float(special.ndtr(-z))
    mu_mu = failed - z * density + survivors
    mu_sigma = z * survivors - (1 + z * z) * density
    sigma_sigma = 2 * failed + z * mu_sigma
    determinant = mu_mu * sigma_sigma - mu_sigma * mu_sigma
    return Covariance(sigma_sigma / determinant, -mu_sigma / determinant, mu_mu / determinant)


def weibull_variance(gamma: float) -> float:
    """N·b² times the variance of ln t_γ when both parameters are estimated."""
    return 1 + 6 * ((math.log(-math.log(gamma)) - 1 + float(np.euler_gamma)) / math.pi) ** 2


def spread_grid(units: float, steepness: float) -> tuple[Floats, Floats]:
    """Values of ln(s/σ) in a normal sample, and their weights, for a curve of this steepness."""
    degrees = units - 1
    reach = math.sqrt(_LOG_WEIGHT_RANGE / degrees)
    step = 0.5 / (math.sqrt(2 * degrees) + abs(steepness) + 9)
    log_s = np.arange(-reach - reach * reach, min(reach, 3.0), step)
    return log_s, weights_of(degrees * (log_s - np.expm1(2 * log_s) / 2))


def tolerance_margin(units: float, confidence: float, z: float) -> float:
    """k − z, where x̄ − k·s bounds μ − z·σ from below; k√N is a noncentral t quantile.

    The risk is integrated over ln(s/σ) by the trapezoid rule, which unlike a series stays fast
    and keeps its digits for millions of units.
    """
    shift = z * math.sqrt(units)
    log_s, weights = spread_grid(units, shift)
    s, offset = np.exp(log_s), shift * np.expm1(log_s)
    wanted = float(special.ndtri(1 - confidence))

    def miss(stretched: float) -> float:
        risk = float(weights @ special.ndtr(-math.sinh(stretched) * s - offset))
        return float(special.ndtri(min(risk, 1.0))) - wanted

    return math.sinh(root(miss, -_FARTHEST, _FARTHEST, 1e-14)) / math.sqrt(units)
