"""Maximum likelihood for the Weibull forms: the scale in closed form, the rest by roots."""

import math
from dataclasses import replace
from functools import cache, partial

import numpy as np

from xlreliab.core.arrays import UNTHREADED, Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.laws.terms import WeibullForm
from xlreliab.core.laws.weibull import Weibull3, WeibullCase, weibull_model, without_shift
from xlreliab.core.life.likelihood import likelihood, log_likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.weibull_ridge import WeibullRidge
from xlreliab.core.numerics.roots import halley_root, root
from xlreliab.core.numerics.tails import log_between

_SHIFT_STEP = 0.25  # in the logarithm of the gap between the shift and the first failure
_LEAST_GAP = 1e-12
_NEAR_GAP = 1e-3  # in scales: a likelihood that falls this near the first failure has no peak left
_SHIFT_TOLERANCE = 1e-13
_LEVEL_RISE = 1e-11  # for each failure, over all shifts: a smaller slope is rounding noise
_THINNED_ROWS = 4000


def fit_weibull_form(sample: Sample, law: Law, form: WeibullForm) -> LifeModel | None:
    """None if the likelihood has no maximum."""
    shift = form.shift
    if shift is None and form.shape == 1 and not len(sample.within):
        shift = sample.first_failure
        scale = form.scale or float(sample.exposure_after(np.array([shift]))[0]) / sample.failures
        return weibull_model(law, scale, 1.0, shift) if scale > 0 else None
    if shift is None:
        shift = _best_shift(sample.merged, law, form)
    best = scale_and_shape(sample, law, form, shift)
    return best and weibull_model(law, *best, shift)


def scale_and_shape(
    sample: Sample, law: Law, form: WeibullForm, shift: float, near: float | None = None
) -> tuple[float, float] | None:
    """At a known shift; None if the likelihood has no maximum.

    `form` may fix a shape that the law leaves free. `near` is a guess at a free one.
    """
    if form.scale and form.shape:
        return form.scale, form.shape
    if form.scale or not sample.is_right_censored:
        surface = replace(likelihood(sample, law, shift), u=form.shape and math.log(form.shape))
        if (place := WeibullRidge(surface).maximum(near)) is None:
            if (best := surface.maximum()) is None:
                return None
            place = surface.place(best)
        fitted = surface.frame.parameters(*place)
        return fitted["scale"], fitted["shape"]
    oldest, survived_to, survived = sample.longest_life - shift, sample.survived_to, sample.survived
    if survived_to.min(initial=math.inf) <= shift:
        survived_to, survived = survived_to[survived_to > shift], survived[survived_to > shift]
    ages = np.concatenate([sample.failed_at, survived_to])
    counts = np.concatenate([sample.failed, survived])
    if shift:
        ages -= shift
    ages /= oldest
    if shape := form.shape:
        powers = ages**shape
    else:
        logs = np.log(ages, out=ages)
        mean = float(weighted_sum(logs[: len(sample.failed)], sample.failed)) / sample.failures
        shape = _shape(logs, counts, mean)
        powers = np.exp(np.multiply(logs, shape, out=logs), out=logs)
    return float(oldest * (weighted_sum(powers, counts) / sample.failures) ** (1 / shape)), shape


def maximum_loglik(sample: Sample, model: LifeModel) -> float:
    """Of right-censored data at a fitted scale, where the survival terms add up to −failures."""
    assert isinstance(model, WeibullCase)
    scale, shape, shift = model.form
    logs = np.log((sample.failed_at - shift) / scale)
    ageing = (shape - 1) * float(weighted_sum(logs, sample.failed))
    return ageing + sample.failures * (math.log(shape) - math.log(scale) - 1)


def _shape(logs: Floats, counts: Floats, mean: float) -> float:
    """The root of the profile score. `logs` are at most 0, and `mean` is that of the failures."""
    guess = -2 / mean
    if len(logs) > 4 * _THINNED_ROWS:
        kept = slice(None, None, len(logs) // _THINNED_ROWS)
        thinned = np.append(logs[kept], 0.0), np.append(counts[kept], 1.0)
        guess = halley_root(partial(_score, *thinned, mean), guess)
    return halley_root(partial(_score, logs, counts, mean), guess)


def _score(logs: Floats, counts: Floats, mean: float, shape: float) -> tuple[float, float, float]:
    """Minus the profile score for each failure, and its derivatives. No power can overflow."""
    total = first = second = third = 0.0
    for at in range(0, len(logs), UNTHREADED):  # a piece stays in the cache through all four sums
        x, n = logs[at : at + UNTHREADED], counts[at : at + UNTHREADED]
        terms = np.exp(x * shape)
        total += float(terms.dot(n))
        terms *= n
        first += float(terms.dot(x))
        terms *= x
        second += float(terms.dot(x))
        terms *= x
        third += float(terms.dot(x))
    first, second, third, inverse = first / total, second / total, third / total, 1 / shape
    variance = second - first * first
    skew = third - first * (3 * variance + first * first)
    square = inverse * inverse
    return first - mean - inverse, variance + square, skew - 2 * square * inverse


def shift_at(log_gap: float, first_failure: float) -> float:
    """The shift from the logarithm of its gap to the first failure, which is 0 at shift 0."""
    return -first_failure * math.expm1(log_gap) + 0.0


class _Shifts:
    """The best model at each gap. Each is kept, and its shape starts the next search."""

    def __init__(self, sample: Sample, law: Law, form: WeibullForm) -> None:
        self._sample, self._law, self._form = sample, law, form
        self._last_shape: float | None = None
        self.model = cache(self._model)

    def slope(self, log_gap: float) -> float:
        sample, model = self._sample, self.model(log_gap)
        slope = _shift_slope(sample, model)
        is_level = abs(slope) * sample.first_failure < _LEVEL_RISE * sample.failures * model.scale
        return 0.0 if is_level else slope

    def _model(self, log_gap: float) -> Weibull3:
        shift = shift_at(log_gap, self._sample.first_failure)
        best = scale_and_shape(self._sample, self._law, self._form, shift, self._last_shape)
        if best is None:
            raise _no_interior_maximum(self._law)
        self._last_shape = best[1]
        return Weibull3(*best, shift)


def _best_shift(sample: Sample, law: Law, form: WeibullForm) -> float:
    """The highest interior maximum. Towards the first failure the likelihood may be infinite."""
    first, exact = sample.first_failure, not len(sample.within)
    shifts, loglik = _Shifts(sample, law, form), partial(log_likelihood, sample)
    unshifted = shifts.model(0.0)
    slope = start_slope = shifts.slope(0.0)
    # With few failures among many units, the scale is far wider than their scatter.
    scatter = float(np.ptp(sample.failed_at)) if exact and not form.shape else math.inf
    maxima = []
    for log_gap in np.arange(-_SHIFT_STEP, math.log(_LEAST_GAP), -_SHIFT_STEP).tolist():
        try:
            model = shifts.model(log_gap)
        except InputError:
            break
        earlier, slope = slope, shifts.slope(log_gap)
        if earlier > 0 >= slope:
            level = root(shifts.slope, log_gap, log_gap + _SHIFT_STEP, _SHIFT_TOLERANCE)
            maxima.append(shifts.model(level))
        if exact and model.shape <= 1:  # from here on the likelihood only rises
            break
        if slope <= 0 and first - model.shift < _NEAR_GAP * min(model.scale, scatter):
            break
    best = max(maxima, key=loglik, default=None)
    if start_slope <= 0 and (best is None or loglik(best) <= loglik(unshifted)):
        plain = without_shift(law)
        raise InputError(
            f"the likelihood has no interior maximum: it is highest at shift 0, so use {plain.en}",
            "у правдоподобия нет внутреннего максимума: оно наибольшее при нулевом сдвиге, "
            f"выберите закон {plain.ru}",
        )
    if best is None or (not exact and _edges_past(sample, best.shift) < len(law.free)):
        raise _no_interior_maximum(law)
    return best.shift


def _edges_past(sample: Sample, shift: float) -> int:
    times = np.concatenate([sample.failed_at, sample.survived_to, sample.start, sample.end])
    return len(np.unique(times[times > shift]))


def _shift_slope(sample: Sample, model: Weibull3) -> float:
    """The derivative of the log-likelihood by the shift, times the scale."""
    shape, hazard = model.shape, partial(_scaled_hazard, model)
    ageing = (shape - 1) * model.scale / (sample.failed_at - model.shift)
    slope = weighted_sum(hazard(sample.failed_at) - ageing, sample.failed)
    slope = slope + weighted_sum(hazard(sample.survived_to), sample.survived)
    slope = slope - weighted_sum(hazard(sample.entered_at), sample.entered)
    if len(sample.within):
        at_start, at_end = model.log_p(sample.start), model.log_p(sample.end)
        share = log_between(at_start, at_end)
        flow = hazard(sample.start) * np.exp(at_start - share)
        slope += weighted_sum(flow - hazard(sample.end) * np.exp(at_end - share), sample.within)
    return float(slope)


def _scaled_hazard(model: Weibull3, times: Floats) -> Floats:
    ages = (times - model.shift) / model.scale
    return np.where(ages > 0, model.shape * np.abs(ages) ** (model.shape - 1), 0.0)


def _no_interior_maximum(law: Law) -> InputError:
    return InputError(
        "the likelihood has no interior maximum in the shift; "
        f'fix it, as in "{law.name}(shift=…)", or use a law without a shift',
        "у правдоподобия нет внутреннего максимума по сдвигу; "
        f'задайте его, например "{law.kind.spellings[0]}(сдвиг=…)", или выберите закон без сдвига',
    )
