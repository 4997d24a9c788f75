"""The accuracy of a mean life or of availability (GOST 17510-79, App. 1.1 and 1.3).

The error δ is the distance from the estimate to its farther one-sided bound, as a share of the
estimate (§3.8). `duration_ratio` is κ of plan NUT; None is plan NUN.
"""

import math

from scipy import special

from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.planning.laws import EXPONENTIAL, Law, normal_quantile, relative_error
from xlreliab.core.planning.sizes import smallest_size

# Beyond these normal scores no unit fails, or every unit does, to the precision of a float.
_NONE_FAIL, _ALL_FAIL = -8.0, 9.0


def units_for_mean(
    error: float, confidence: float, law: Law, duration_ratio: float | None = None
) -> int:
    return smallest_size(lambda units: mean_error(units, confidence, law, duration_ratio), error)


def failures_for_mean(error: float, confidence: float) -> int:
    """Failures for plan NRr."""
    return units_for_mean(error, confidence, EXPONENTIAL)


def mean_error(
    units: float, confidence: float, law: Law, duration_ratio: float | None = None
) -> float:
    """The error that `units` achieve; infinite where they give no bound."""
    if law.is_weibull:
        return _chi2_error(units * law.failed_share(duration_ratio), confidence, law.shape)
    complete = _complete_error(units, confidence, law)
    if duration_ratio is None:
        return complete
    return max(complete, censored_error(units, confidence, law, duration_ratio))


def censored_error(units: float, confidence: float, law: Law, duration_ratio: float) -> float:
    """The large-sample error for a normal or lognormal law."""
    variance = censored_variance(law, duration_ratio)
    if math.isinf(variance):
        return math.inf
    return normal_quantile(confidence) * math.sqrt(variance / units)


def censored_variance(law: Law, duration_ratio: float) -> float:
    """N times the relative variance of the estimated mean: V²·f₂ for the normal law.

    It inverts the Fisher information of a normal sample that is censored at the score z.
    """
    z = min(law.normal_score(duration_ratio), _ALL_FAIL)
    if z < _NONE_FAIL:
        return math.inf
    failed, density = float(special.ndtr(z)), math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    survivors = density * density / float(special.ndtr(-z))
    mu_mu = failed - z * density + survivors
    mu_sigma = z * survivors - (1 + z * z) * density
    sigma_sigma = 2 * failed + z * mu_sigma
    determinant = mu_mu * sigma_sigma - mu_sigma * mu_sigma
    if law.name == "normal":
        return law.cv**2 * sigma_sigma / determinant
    sigma = law.sigma  # the mean is exp(μ + σ²/2)
    return sigma**2 * (sigma_sigma - 2 * sigma * mu_sigma + sigma**2 * mu_mu) / determinant


def failures_for_availability(error: float, confidence: float, cv: float, cv_repair: float) -> int:
    return smallest_size(lambda r: availability_error(r, confidence, cv, cv_repair), error)


def availability_error(failures: float, confidence: float, cv: float, cv_repair: float) -> float:
    """The root δ of r = (U/δ)²·((1 + δ)²·V² + V_В²): the error of repair time over up time."""
    scale = normal_quantile(confidence) ** 2 / failures
    up, repair = scale * cv**2, scale * cv_repair**2
    if up >= 1:
        return math.inf
    return (up + math.sqrt(up + repair * (1 - up))) / (1 - up)


def _chi2_error(failures: float, confidence: float, shape: float) -> float:
    """The root δ of 2r/χ²(2r) = (1 + δ)^b, for any real r."""
    quantile = gamma_quantile(failures, 1 - confidence, upper=False)
    if not quantile > 0:
        return math.inf
    return relative_error(math.log1p((failures - quantile) / quantile) / shape)


def _complete_error(units: float, confidence: float, law: Law) -> float:
    if law.name == "lognormal":
        variance = law.sigma**2 * (1 + law.sigma**2 / 2)
        return normal_quantile(confidence) * math.sqrt(variance / units)
    if units < 2:
        return math.inf
    return abs(float(special.stdtrit(units - 1, 1 - confidence))) * law.cv / math.sqrt(units)
