"""Maximum likelihood for the Weibull forms: the scale in closed form, the rest by roots."""

import math
from functools import partial

import numpy as np

from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.laws.terms import WeibullForm
from xlreliab.core.laws.weibull import Weibull3, weibull_model, without_shift
from xlreliab.core.life.likelihood import likelihood, log_likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.numerics.roots import positive_root, root
from xlreliab.core.numerics.tails import log_between

_SHIFT_STEP = 0.25  # in the logarithm of the gap between the shift and the first failure
_LEAST_GAP = 1e-12
_NEAR_GAP = 1e-3  # in scales: a likelihood that falls this near the first failure stays down
_SHIFT_TOLERANCE = 1e-13


def fit_weibull_form(sample: Sample, law: Law, form: WeibullForm) -> LifeModel | None:
    """None if the likelihood has no maximum."""
    shift = form.shift
    if shift is None:
        at_first_failure = form.shape == 1 and not len(sample.within)
        shift = sample.first_failure if at_first_failure else _best_shift(sample.merged, law, form)
    best = scale_and_shape(sample, law, form, shift)
    return best and weibull_model(law, *best, shift)


def scale_and_shape(
    sample: Sample, law: Law, form: WeibullForm, shift: float
) -> tuple[float, float] | None:
    """At a known shift; None if the likelihood has no maximum."""
    if form.scale and form.shape:
        return form.scale, form.shape
    if form.scale or not sample.is_right_censored:
        surface = likelihood(sample, law, shift)
        if (best := surface.maximum()) is None:
            return None
        fitted = surface.frame.parameters(*surface.place(best))
        return fitted["scale"], fitted["shape"]
    oldest = sample.longest_life - shift
    aged = sample.survived_to > shift
    ages = np.concatenate([sample.failed_at, sample.survived_to[aged]])
    ages = (ages - shift) / oldest
    counts = np.concatenate([sample.failed, sample.survived[aged]])
    shape = form.shape or _shape(np.log(ages), counts, sample)
    exposure = weighted_sum(ages**shape, counts) / sample.failures
    return float(oldest * exposure ** (1 / shape)), shape


def _shape(logs: Floats, counts: Floats, sample: Sample) -> float:
    """The root of the profile score. `logs` are at most 0, so no power can overflow."""
    failures = logs[: len(sample.failed)]
    mean = float(weighted_sum(failures, sample.failed)) / sample.failures
    moments, powers = counts * (logs - mean), np.empty_like(logs)

    def score(shape: float) -> float:
        np.exp(np.multiply(logs, shape, out=powers), out=powers)
        return shape * float(weighted_sum(powers, moments) / weighted_sum(powers, counts)) - 1

    return positive_root(score, -2 / mean, rising=True)


def shift_at(log_gap: float, first_failure: float) -> float:
    """The shift from the logarithm of its gap to the first failure, which is 0 at shift 0."""
    return -first_failure * math.expm1(log_gap) + 0.0


def _model_at(sample: Sample, law: Law, form: WeibullForm, log_gap: float) -> Weibull3:
    shift = shift_at(log_gap, sample.first_failure)
    best = scale_and_shape(sample, law, form, shift)
    if best is None:
        raise _no_interior_maximum(law)
    return Weibull3(*best, shift)


def _best_shift(sample: Sample, law: Law, form: WeibullForm) -> float:
    """The highest interior maximum. Towards the first failure the likelihood may be infinite."""
    first, exact = sample.first_failure, not len(sample.within)
    model_at, loglik = partial(_model_at, sample, law, form), partial(log_likelihood, sample)
    unshifted = model_at(0.0)
    slope = start_slope = _shift_slope(sample, unshifted)
    maxima = []
    for log_gap in np.arange(-_SHIFT_STEP, math.log(_LEAST_GAP), -_SHIFT_STEP).tolist():
        try:
            model = model_at(log_gap)
        except InputError:
            break
        earlier, slope = slope, _shift_slope(sample, model)
        if earlier > 0 >= slope:
            ends = log_gap, log_gap + _SHIFT_STEP
            level = root(lambda gap: _shift_slope(sample, model_at(gap)), *ends, _SHIFT_TOLERANCE)
            maxima.append(model_at(level))
        if exact and model.shape <= 1:  # from here on the likelihood only rises
            break
        if (
            slope < 0
            and (form.shape or not exact)
            and first - model.shift < _NEAR_GAP * model.scale
        ):
            break
    best = max(maxima, key=loglik, default=None)
    if start_slope <= 0 and (best is None or loglik(best) <= loglik(unshifted)):
        plain = without_shift(law)
        raise InputError(
            f"the likelihood has no interior maximum: it is highest at shift 0, so use {plain}",
            "у правдоподобия нет внутреннего максимума: оно наибольшее при нулевом сдвиге, "
            f"используйте {plain}",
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
        f'задайте его, например "{law.name}(shift=…)", или выберите закон без сдвига',
    )
