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
_SHARES = 0.5 * np.array(
    [0.3478548451374538, 0.6521451548625461, 0.6521451548625461, 0.3478548451374538]
)


def normal_hazard(z: Numbers) -> Floats:
    return np.asarray(math.sqrt(2 / math.pi) / special.erfcx(z / _ROOT_2))


def normal_hazard_sum(start: Numbers, width: Numbers, end: Numbers | None = None) -> Floats:
    """The standard normal hazard integrated from `start` over `width`, which is up to `end`."""
    end = start + width if end is None else end
    total = np.array(special.log_ndtr(-start) - special.log_ndtr(-end))
    far = np.asarray(start) > 1
    if far.any():
        ratio = special.erfcx(start / _ROOT_2) / special.erfcx(end / _ROOT_2)
        total = np.where(far, width * (start + width / 2) + np.log(ratio), total)
    short = np.asarray(width * (1 + np.abs(start)) < 0.05)
    if short.any():
        starts, widths = (np.broadcast_to(part, short.shape)[short] for part in (start, width))
        total[short] = widths * (
            normal_hazard(starts[:, None] + widths[:, None] * _NODES) @ _SHARES
        )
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


def log_gamma_top(shape: Numbers) -> Floats:
    """log(k^k · e^−k / Γ(k)), by Stirling's series where the plain form would cancel."""
    s = 1 / (shape * shape)
    series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / shape
    logs = np.log(shape)
    plain = shape * (logs - 1) - special.gammaln(shape)
    return np.where(shape < 15, plain, 0.5 * logs - LOG_ROOT_2PI - series)


def log_gamma_kernel(shape: Numbers, x: Numbers) -> Floats:
    """log(x^shape · e^−x / Γ(shape))."""
    ratio = x / shape
    return np.asarray(shape * (np.log(ratio) - (ratio - 1)) + log_gamma_top(shape))


def log_gamma_p(shape: Numbers, x: Numbers) -> Floats:
    """The logarithm of the upper regularised incomplete gamma function."""
    q = special.gammainc(shape, x)
    logs = np.array(np.log1p(-q))
    # The upper function is many times slower, so it is asked only where 1 − q has lost digits.
    upper = np.asarray(q > 0.99)
    if upper.any():
        shape, x = np.broadcast_arrays(shape, x)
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
