"""Special functions in forms that keep their digits far into the tails."""

import math

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.numerics.quadrature import gauss_legendre

LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)
_ROOT_2 = math.sqrt(2)
LOG_UNDERFLOW = -600.0  # below it an exponential is about to lose its digits
_SHORT_WIDTH, _SHORT_ORDER = 0.05, 4  # a difference would cancel, and four nodes are exact
_FRACTION_FROM = 5.0
_STIRLING_FROM = 15.0
_NEARLY_ALL = 0.99
_SERIES_FROM_SHAPE = 100.0


def normal_hazard(z: Numbers) -> Floats:
    """φ(z)/Φ(−z)."""
    return np.asarray(math.sqrt(2 / math.pi) / special.erfcx(z / _ROOT_2))


def log_normal_hazard(z: Floats) -> Floats:
    """Its logarithm, also where the hazard itself underflows."""
    left = -0.5 * z * z - LOG_ROOT_2PI - special.log_ndtr(-z)
    return np.where(z < 0, left, np.log(normal_hazard(z)))


@np.errstate(all="ignore")
def log_between(log_p_start: Floats, log_p_end: Floats) -> Floats:
    """The logarithm of P(start) − P(end)."""
    logs = log_p_start + np.log(-np.expm1(log_p_end - log_p_start))
    return np.where(np.isnan(logs), -np.inf, logs)


def normal_hazard_sum(start: Numbers, width: Numbers, end: Numbers | None = None) -> Floats:
    """The standard normal hazard integrated from `start` over `width`, which is up to `end`."""
    end = start + width if end is None else end
    total = np.array(special.log_ndtr(-start) - special.log_ndtr(-end))
    far = np.asarray(start) > 1
    if far.any():
        ratio = special.erfcx(start / _ROOT_2) / special.erfcx(end / _ROOT_2)
        total = np.where(far, width * (start + width / 2) + np.log(ratio), total)
    short = np.asarray(width * (1 + np.abs(start)) < _SHORT_WIDTH)
    if short.any():
        starts, widths = (np.broadcast_to(part, short.shape)[short] for part in (start, width))
        nodes, weights = gauss_legendre(_SHORT_ORDER)
        total[short] = widths * (normal_hazard(starts[:, None] + widths[:, None] * nodes) @ weights)
    return total


def normal_excess(start: float) -> tuple[float, float]:
    """Mean and variance of Z − start, for a standard normal Z that is beyond `start`."""
    if start < _FRACTION_FROM:
        hazard = float(normal_hazard(start))
        return hazard - start, 1 - hazard * (hazard - start)
    second = 0.0
    for k in range(60, 1, -1):  # Laplace's continued fraction
        second = k / (start + second)
    mean = 1 / (start + second)
    return mean, mean * (second - mean)


def log_gamma_top(shape: Numbers) -> Floats:
    """log(k^k · e^−k / Γ(k)), by Stirling's series where the plain form would cancel."""
    s = 1 / (shape * shape)
    series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / shape
    logs = np.log(shape)
    plain = shape * (logs - 1) - special.gammaln(shape)
    return np.where(shape < _STIRLING_FROM, plain, 0.5 * logs - LOG_ROOT_2PI - series)


def log_gamma_kernel(shape: Numbers, x: Numbers) -> Floats:
    """log(x^shape · e^−x / Γ(shape))."""
    ratio = x / shape
    return np.asarray(shape * (np.log(ratio) - (ratio - 1)) + log_gamma_top(shape))


def log_gamma_p(shape: Numbers, x: Numbers) -> Floats:
    """The logarithm of the upper regularised incomplete gamma function."""
    q = special.gammainc(shape, x)
    logs = np.array(np.log1p(-q))
    # The upper function is many times slower, so it is asked only where 1 − q has lost digits.
    upper = np.asarray(q > _NEARLY_ALL)
    if upper.any():
        shape, x = np.broadcast_arrays(shape, x)
        logs[upper] = np.log(special.gammaincc(shape[upper], x[upper]))
        far = (logs < LOG_UNDERFLOW) & (x > shape + 1) & np.isfinite(x)
        if far.any():
            a, z = shape[far], x[far]
            logs[far] = log_gamma_kernel(a, z) - np.log(gamma_fraction(a, z))
    return logs


def gamma_fraction(shape: Numbers, x: Floats) -> Floats:
    """x times the gamma hazard, by Legendre's continued fraction; for the far upper tail only."""
    value = x + 61 - shape
    for k in range(30, 0, -1):
        value = x + 2 * k - 1 - shape - k * (k - shape) / value
    return value


def weibull_cv(shape: float) -> float:
    """The coefficient of variation of a Weibull law."""
    s = 1 / shape
    if shape < _SERIES_FROM_SHAPE:
        return float(np.sqrt(np.expm1(special.gammaln(1 + 2 * s) - 2 * special.gammaln(1 + s))))
    k = np.arange(2.0, 12.0)
    over_square = float(np.sum(special.zeta(k) * (2**k - 2) / k * (-s) ** (k - 2)))
    return s * math.sqrt(over_square * special.exprel(over_square * s * s))
