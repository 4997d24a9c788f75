"""Maximum likelihood for the Weibull forms: the scale in closed form, the rest by roots."""

import math

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.laws import LifeModel, Weibull3
from xlreliab.core.life.likelihood import likelihood
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.sample import Sample, weighted_sum
from xlreliab.core.life.weibull_forms import Form, weibull_model
from xlreliab.core.numerics.roots import positive_root, root
from xlreliab.core.numerics.tails import log_between

_SHIFT_STEP = 0.25  # in the logarithm of the gap between the shift and the first failure
_LEAST_GAP = 1e-12


def fit_weibull_form(sample: Sample, law: Law, form: Form) -> LifeModel | None:
    """None if the likelihood has no maximum."""
    shift = form.shift
    if shift is None:
        at_first_failure = form.shape == 1 and not len(sample.within)
        shift = sample.first_failure if at_first_failure else _best_shift(sample.merged, law, form)
    best = scale_and_shape(sample, law, form, shift)
    return best and weibull_model(law, *best, shift)


def scale_and_shape(
    sample: Sample, law: Law, form: Form, shift: float
) -> tuple[float, float] | None:
    if form.scale and form.shape:
        return form.scale, form.shape
    if form.scale or len(sample.within):
        hill = likelihood(sample, law, shift)
        summit = hill.summit()
        fitted = summit and hill.frame.parameters(*summit)
        return (fitted["scale"], fitted["shape"]) if fitted else None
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


def _best_shift(sample: Sample, law: Law, form: Form) -> float:
    """The highest interior maximum. Towards the first failure the likelihood may be infinite."""
    first, exact = sample.first_failure, not len(sample.within)

    def shift_at(log_gap: float) -> float:
        return -first * math.expm1(log_gap)

    def model_at(log_gap: float) -> Weibull3:
        best = scale_and_shape(sample, law, form, shift_at(log_gap))
        if best is None:
            raise _no_interior_maximum(law)
        return Weibull3(*best, shift_at(log_gap))

    def slope_at(log_gap: float) -> float:
        return _shift_slope(sample, model_at(log_gap))

    unshifted = model_at(0.0)
    slope = start_slope = _shift_slope(sample, unshifted)
    summits = []
    for log_gap in np.arange(-_SHIFT_STEP, math.log(_LEAST_GAP), -_SHIFT_STEP).tolist():
        try:
            model = model_at(log_gap)
        except InputError:
            break
        earlier, slope = slope, _shift_slope(sample, model)
        if earlier > 0 >= slope:
            summits.append(model_at(root(slope_at, log_gap, log_gap + _SHIFT_STEP, 1e-13)))
        if exact and model.shape <= 1:  # from here on the likelihood only rises
            break
        if slope < 0 and (form.shape or not exact) and first - model.shift < 1e-3 * model.scale:
            break
    best = max(summits, key=sample.loglik, default=None)
    if start_slope <= 0 and (best is None or sample.loglik(best) <= sample.loglik(unshifted)):
        plain = "weibull" if law.name == "weibull3" else "exponential"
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
    shape = model.shape

    def hazard(times: Floats) -> Floats:
        ages = (times - model.shift) / model.scale
        return np.where(ages > 0, shape * np.abs(ages) ** (shape - 1), 0.0)

    ageing = (shape - 1) * model.scale / (sample.failed_at - model.shift)
    slope = weighted_sum(hazard(sample.failed_at) - ageing, sample.failed)
    slope = slope + weighted_sum(hazard(sample.survived_to), sample.survived)
    if len(sample.within):
        at_start, at_end = model.log_p(sample.start), model.log_p(sample.end)
        share = log_between(at_start, at_end)
        flow = hazard(sample.start) * np.exp(at_start - share)
        slope += weighted_sum(flow - hazard(sample.end) * np.exp(at_end - share), sample.within)
    return float(slope)


def _no_interior_maximum(law: Law) -> InputError:
    return InputError(
        "the likelihood has no interior maximum in the shift; "
        f'fix it, as in "{law.name}(shift=…)", or use a law without a shift',
        "у правдоподобия нет внутреннего максимума по сдвигу; "
        f'задайте его, например "{law.name}(shift=…)", или выберите закон без сдвига',
    )
