"""A law fitted to life data, by any of the lectures' methods (topic 3.1)."""

import math
from dataclasses import dataclass

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.life import regression
from xlreliab.core.life.laws import LifeModel
from xlreliab.core.life.mle import check_fittable, maximum_likelihood
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.moments import Moments, match_moments
from xlreliab.core.life.sample import Sample


@dataclass(frozen=True)
class Fit:
    """`basis` is what a method other than `mle` has matched."""

    sample: Sample
    law: Law
    model: LifeModel
    loglik: float
    basis: regression.Line | regression.Points | Moments | None = None


@np.errstate(all="ignore")
def fit_law(sample: Sample, law: Law, method: str = "mle") -> Fit:
    """`method` is mle, least_squares, least_squares_x, moments or quantiles."""
    basis: regression.Line | regression.Points | Moments | None = None
    if method == "mle" or not law.free:
        model = maximum_likelihood(sample, law)
    else:
        _check_fixed(law)
        check_fittable(sample, law)
        if method == "moments":
            model, basis = match_moments(sample, law)
        elif method == "quantiles":
            model, basis = regression.quantiles(sample, law)
        else:
            model, basis = regression.least_squares(sample, law, method == "least_squares_x")
    return Fit(sample, law, model, sample.loglik(model), basis)


def aicc(fit: Fit) -> float:
    """Akaike's criterion, corrected for the number of units; NaN if they are too few."""
    k, n = len(fit.law.free), fit.sample.units
    return 2 * k * n / (n - k - 1) - 2 * fit.loglik if n > k + 1 else math.nan


def _check_fixed(law: Law) -> None:
    allowed = {"shape", "shift"} | ({"sigma"} if law.name in ("normal", "lognormal") else set())
    for name in law.fixed.keys() - allowed:
        raise InputError(
            f"only mle can fit {law.name} with a fixed {name}",
            f"закон {law.name} с заданным {name} оценивается только методом mle",
            "method",
        )
