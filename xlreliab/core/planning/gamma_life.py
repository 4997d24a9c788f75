"""The accuracy of a γ-percent life from a complete sample (GOST 17510-79, §3.2.2–3.2.3).

The standard gives no formula, so the error follows §3.8: the distance from the estimate to its
farther one-sided bound, as a share of the estimate.
"""

import math

import numpy as np
from scipy import special

from xlreliab.core.errors import InputError
from xlreliab.core.numerics.roots import root
from xlreliab.core.planning.laws import Law, normal_quantile, relative_error
from xlreliab.core.planning.mean import mean_error
from xlreliab.core.planning.sizes import smallest_size
from xlreliab.core.text import figure

_LOG_WEIGHT_RANGE = 80.0  # the integral leaves out densities under exp(−80) of the peak
_FARTHEST = 45.0  # asinh of the largest distance, for two units and a risk of 1e-16


def units_for_gamma_life(error: float, confidence: float, gamma: float, law: Law) -> int:
    least = 1 if law.name == "exponential" else 2
    return smallest_size(lambda n: gamma_life_error(n, confidence, gamma, law), error, least)


def gamma_life_error(units: float, confidence: float, gamma: float, law: Law) -> float:
    if law.name == "exponential":  # every quantile is a known multiple of the mean
        return mean_error(units, confidence, law)
    if law.name == "weibull":
        deviation = math.sqrt(weibull_variance(gamma) / units) / law.shape
        return relative_error(normal_quantile(confidence) * deviation)
    z = normal_quantile(gamma)
    if law.name == "normal":
        return tolerance_margin(units, confidence, abs(z)) * law.cv / _normal_life(gamma, law.cv)
    below = -math.expm1(-tolerance_margin(units, confidence, z) * law.sigma)
    return max(below, relative_error(tolerance_margin(units, confidence, -z) * law.sigma))


def weibull_variance(gamma: float) -> float:
    """N·b² times the variance of ln t_γ when both parameters are estimated."""
    return 1 + 6 * ((math.log(-math.log(gamma)) - 1 + float(np.euler_gamma)) / math.pi) ** 2


def tolerance_margin(units: float, confidence: float, z: float) -> float:
    """k − z, where x̄ − k·s bounds μ − z·σ from below; k√N is a noncentral t quantile.

    The risk is integrated over ln(s/σ) by the trapezoid rule, which unlike a series stays fast
    and keeps its digits for millions of units.
    """
    degrees, shift = units - 1, z * math.sqrt(units)
    reach = math.sqrt(_LOG_WEIGHT_RANGE / degrees)
    step = 0.5 / (math.sqrt(2 * degrees) + abs(shift) + 9)
    log_s = np.arange(-reach - reach * reach, min(reach, 3.0), step)
    weights = np.exp(degrees * (log_s - np.expm1(2 * log_s) / 2))
    weights /= weights.sum()
    s, offset = np.exp(log_s), shift * np.expm1(log_s)
    wanted = float(special.ndtri(1 - confidence))

    def miss(stretched: float) -> float:
        risk = float(weights @ special.ndtr(-math.sinh(stretched) * s - offset))
        return float(special.ndtri(min(risk, 1.0))) - wanted

    return math.sinh(root(miss, -_FARTHEST, _FARTHEST, 1e-14)) / math.sqrt(units)


def _normal_life(gamma: float, cv: float) -> float:
    """The γ-percent life in mean lives."""
    life = 1 - normal_quantile(gamma) * cv
    if life <= 0:
        raise InputError(
            f"a normal law with {figure(cv)} puts the {figure(100 * gamma)}% life below zero; "
            "use weibull or lognormal",
            f"при нормальном законе с V = {figure(cv)} {figure(100 * gamma)}%-й ресурс "
            "отрицателен; выберите weibull или lognormal",
            "cv",
        )
    return life
