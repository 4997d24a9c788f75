"""Land's exact bounds on the mean of a lognormal law, from a complete sample."""

import math
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.life.bounds.target import Bound, OneSided, Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.numerics.quadrature import bulk, integral
from xlreliab.core.numerics.roots import rising_root

_FARTHEST = 700.0  # exp overflows beyond it


def land_bounds(fit: Fit, target: Target) -> OneSided:
    """The target is the mean."""
    mu, sigma = fit.model.parameters.values()
    return partial(_bound, fit.sample.units, mu, fit.sample.units * sigma**2)


def _bound(n: float, mean: float, squares: float, side: int, risk: float) -> Bound:
    level, variance = risk if side > 0 else 1 - risk, squares / (n - 1)
    step = math.sqrt(variance * (1 + variance / 2) / n)
    theta = rising_root(
        lambda theta: level - _chance_below(n, mean, squares, theta), mean + variance / 2, step
    )
    return Bound(float(np.exp(theta)))


def _chance_below(n: float, mean: float, squares: float, theta: float) -> float:
    """Of so low a mean of the logarithms, given their sum of squares about the log-mean `theta`."""
    seen = math.asinh((mean - theta) * math.sqrt(n / squares))
    pull = math.sqrt(n * (squares + n * (mean - theta) ** 2))
    log_density, mode = partial(_log_density, n, pull), -math.asinh(pull / (n - 1)) / 2
    low, high = bulk(lambda w: float(log_density(w)), mode, n**-0.5, -_FARTHEST, _FARTHEST)
    top, middle = log_density(mode), min(max(seen, low), high)
    below, above = (
        integral(lambda w: np.exp(log_density(w) - top), *ends)
        for ends in ((low, middle), (middle, high))
    )
    return below / (below + above)


def _log_density(n: float, pull: float, w: Numbers) -> Floats:
    return np.asarray((1 - n) * np.logaddexp(w, -w) - pull * special.expit(2 * w))
