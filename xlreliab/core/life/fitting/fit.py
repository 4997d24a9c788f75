"""A law fitted to life data, by any of the lectures' methods (topic 3.1)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.laws.aliases import in_russian
from xlreliab.core.laws.moments import Moments, sample_moments
from xlreliab.core.life.fitting.mle import check_fittable, loglik_at_maximum, maximum_likelihood
from xlreliab.core.life.fitting.regression import Line, Points, least_squares, quantiles
from xlreliab.core.life.likelihood import log_likelihood
from xlreliab.core.life.sample import Sample

Basis = Line | Points | Moments


@dataclass(frozen=True)
class Fit:
    """`basis` is what a method other than `mle` has matched."""

    sample: Sample
    law: Law
    model: LifeModel
    loglik: float
    basis: Basis | None = None


def _match_moments(sample: Sample, law: Law) -> tuple[LifeModel, Moments]:
    if sample.censored:
        raise InputError(
            "the method of moments cannot use survivors; use mle",
            "метод моментов не учитывает неотказавшие изделия; выберите ММП",
            "method",
        )
    moments = sample_moments(sample.failed_at, sample.failed)
    return law.kind.match_moments(law, moments), moments


_OTHER_METHODS: Mapping[str, Callable[[Sample, Law], tuple[LifeModel, Basis]]] = {
    "least_squares": partial(least_squares, x_on_y=False),
    "least_squares_x": partial(least_squares, x_on_y=True),
    "moments": _match_moments,
    "quantiles": quantiles,
}


@np.errstate(all="ignore")
def fit_law(sample: Sample, law: Law, method: str = "mle") -> Fit:
    """`method` is mle, least_squares, least_squares_x, moments or quantiles."""
    if method == "mle" or not law.free:
        model = maximum_likelihood(sample, law)
        return Fit(sample, law, model, loglik_at_maximum(sample, law, model))
    if not sample.is_right_censored:
        raise InputError(
            "only mle can fit failures known by interval, or units that entered late",
            "отказы, известные по интервалу, и изделия, наблюдавшиеся не с начала, учитывает "
            "только метод максимального правдоподобия",
            "method",
        )
    _check_fixed(law)
    check_fittable(sample, law)
    model, basis = _OTHER_METHODS[method](sample, law)
    return Fit(sample, law, model, log_likelihood(sample, model), basis)


def aicc(fit: Fit) -> float:
    """Akaike's criterion, corrected for the number of units; NaN if they are too few."""
    k, n = len(fit.law.free), fit.sample.units
    return 2 * k * n / (n - k - 1) - 2 * fit.loglik if n > k + 1 else math.nan


def _check_fixed(law: Law) -> None:
    for name in law.fixed.keys() - set(law.kind.fixable):
        raise InputError(
            f"only mle can fit {law.name} with a fixed {name}",
            f"если задан параметр «{in_russian(name)}», закон {law.russian} оценивается только "
            "методом максимального правдоподобия",
            "method",
        )
