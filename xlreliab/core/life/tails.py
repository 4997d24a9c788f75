"""Special functions in forms that keep their digits far into the tails."""

import math

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers

LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)
_ROOT_2 = math.sqrt(2)
_NODES = 0.5 + 0.5 * np.array(
    [-0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526]
)
_WEIGHTS = 0.5 * np.array(
    [0.3478548451374538, 0.6521451548625461, 0.6521451548625461, 0.3478548451374538]
)


def normal_hazard(z: Numbers) -> Floats:
    return np.asarray(math.sqrt(2 / math.pi) / special.erfcx(z / _ROOT_2))


def normal_hazard_sum(start: Numbers, width: Numbers) -> Floats:
    """The standard normal hazard integrated from `start` over `width`."""
    start, width = np.broadcast_arrays(np.asarray(start, float), np.asarray(width, float))
    end = start + width
    total = np.array(special.log_ndtr(-start) - special.log_ndtr(-end))
    far = start > 1
    if far.any():
        ratio = special.erfcx(start[far] / _ROOT_2) / special.erfcx(end[far] / _ROOT_2)
        total[far] = width[far] * (start[far] + width[far] / 2) + np.log(ratio)
    short = width * (1 + np.abs(start)) < 0.05
    if short.any():
        nodes = start[short][:, None] + width[short][:, None] * _NODES
        total[short] = width[short] * (normal_hazard(nodes) @ _WEIGHTS)
    return total


def normal_excess(start: float) -> tuple[float, float]:
    """Mean and variance of Z − start, for a standard normal Z that is beyond `start`."""
    if start < 5:
        hazard = float(normal_hazard(start))
        return hazard - start, 1 - hazard * (hazard - start)
    second = 0.0
    for k in range(60, 1, -1):  # Laplace's continued fraction
        second = k / (start + second)
    mean = 1 / (start + second)
    return mean, mean * (second - mean)


def log_gamma_kernel(shape: Numbers, x: Numbers) -> Floats:
    """log(x^shape · e^−x / Γ(shape)), without the cancellation that a large shape brings."""
    if np.all(shape < 1e3):
        return np.asarray(special.xlogy(shape, x) - x - special.gammaln(shape))
    ratio = x / shape
    stirling = np.where(
        shape < 1e3,
        special.gammaln(shape) - (shape - 0.5) * np.log(shape) + shape - LOG_ROOT_2PI,
        1 / (12 * shape) - 1 / (360 * shape**3),
    )
    peak = 0.5 * np.log(shape) - LOG_ROOT_2PI - stirling
    return np.asarray(shape * (np.log(ratio) - (ratio - 1)) + peak)


def log_gamma_p(shape: Numbers, x: Numbers) -> Floats:
    """The logarithm of the upper regularised incomplete gamma function."""
    shape, x = np.broadcast_arrays(np.asarray(shape, float), np.asarray(x, float))
    q = special.gammainc(shape, x)
    logs = np.array(np.log1p(-q))
    # The upper function is many times slower, so it is asked only where 1 − q has lost digits.
    upper = q > 0.99
    if upper.any():
        logs[upper] = np.log(special.gammaincc(shape[upper], x[upper]))
        far = (logs < -600) & (x > shape + 1) & np.isfinite(x)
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
    """The coefficient of variation."""
    s = 1 / shape
    if s > 0.01:
        return float(np.sqrt(np.expm1(special.gammaln(1 + 2 * s) - 2 * special.gammaln(1 + s))))
    k = np.arange(2.0, 12.0)
    over_square = float(np.sum(special.zeta(k) * (2**k - 2) / k * (-s) ** (k - 2)))
    return s * math.sqrt(over_square * special.exprel(over_square * s * s))
