"""Maximum likelihood for any law (lectures, 3.2–3.3). A fit is a true maximum, or is refused."""

import math

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.life.laws import LifeModel
from xlreliab.core.life.likelihood import likelihood
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.sample import SAME_TIME, Sample, weighted_sum
from xlreliab.core.life.weibull_forms import weibull_form
from xlreliab.core.life.weibull_mle import fit_weibull_form
from xlreliab.core.text import Text, figure

# Different times, for the fits that pass over the data many times.
MAX_SLOW_ROWS = 200_000
MAX_INTERVALS = 20_000
MAX_SHIFTED_INTERVALS = 2000

_NORMAL_LAWS = ("normal", "lognormal", "truncated_normal")


@np.errstate(all="ignore")
def maximum_likelihood(sample: Sample, law: Law) -> LifeModel:
    check_fittable(sample, law)
    if not law.free:
        return law.model()
    _check_size(sample, law)
    form = weibull_form(law)
    if form is not None:
        model = fit_weibull_form(sample, law, form)
    elif law.name in ("normal", "lognormal") and sample.rows == len(sample.failed):
        model = _complete_normal(sample, law)
    else:
        hill = likelihood(sample, law)
        summit = hill.summit()
        model = summit and law.model(**hill.frame.parameters(*summit))
    if law.name == "truncated_normal" and not law.fixed:
        _check_against_exponential(sample, model)
    if model is None:
        raise _no_maximum(
            law,
            "the likelihood has no maximum that these data pin down",
            "по этим данным максимум правдоподобия не определяется",
        )
    return model


def spread_parameter(law: Law) -> str | None:
    """The free parameter, if any, that only a scatter of the times can estimate."""
    name = "sigma" if law.name in _NORMAL_LAWS else "scale" if "shift" in law.free else "shape"
    if law.name == "weibull3" and "shape" in law.free:
        return "shape"
    return name if name in law.free else None


def check_fittable(sample: Sample, law: Law) -> None:
    """Refuse the data that no method can fit."""
    shift = law.fixed.get("shift", 0.0)
    if sample.first_failure <= shift:
        first = figure(sample.first_failure)
        raise InputError(
            f"the shift {figure(shift)} must be less than the first failure, {first}",
            f"сдвиг {figure(shift)} должен быть меньше наработки до первого отказа {first}",
            "law",
        )
    if not law.free:
        return
    if not sample.failures and spread_parameter(law) is None:
        raise InputError(
            "there are no failures, so there is no point estimate; LIFE_BOUND still gives a bound",
            "отказов нет, поэтому точечной оценки нет; границу можно получить в LIFE_BOUND",
        )
    if not sample.failures:
        sample_law = _with_fixed_spread(law)
        raise InputError(
            "there are no failures, so the likelihood has no maximum; with a fixed shape, "
            f'as in "{sample_law}", LIFE_BOUND still gives a bound',
            "отказов нет, поэтому у правдоподобия нет максимума; при заданной форме, "
            f'например "{sample_law}", границу можно получить в LIFE_BOUND',
        )
    if len(law.free) > 1 and sample.longest_life <= sample.first_failure * (1 + SAME_TIME):
        raise _no_maximum(law, *_why_no_scatter(sample))


def _why_no_scatter(sample: Sample) -> Text:
    if len(sample.within):
        return Text(
            "the intervals allow every unit to have the same life, so the scatter is unknown",
            "интервалы допускают одну и ту же наработку у всех изделий, рассеяние неизвестно",
        )
    if sample.failures == 1:
        return Text(
            "the only failure is the longest time, so the likelihood has no maximum",
            "единственный отказ — наибольшая наработка, поэтому у правдоподобия нет максимума",
        )
    return Text(
        "all failure times are equal and no unit outlived them, so the likelihood has no maximum",
        "все наработки до отказа равны и больших нет, поэтому у правдоподобия нет максимума",
    )


def _with_fixed_spread(law: Law) -> str:
    if law.name in _NORMAL_LAWS:
        return f"{law.name}(sigma=…)"
    return "gamma(shape=2)" if law.name == "gamma" else "weibull(shape=2)"


def _no_maximum(law: Law, en: str, ru: str) -> InputError:
    if spread_parameter(law) is None:
        return InputError(en, ru)
    sample_law = _with_fixed_spread(law)
    return InputError(
        f'{en}; fix the shape, as in "{sample_law}"',
        f'{ru}; задайте форму, например "{sample_law}"',
    )


def _check_size(sample: Sample, law: Law) -> None:
    shifted = "shift" in law.free
    if len(sample.within):
        limit = MAX_SHIFTED_INTERVALS if shifted else MAX_INTERVALS
        sample.check_rows(limit, Text(f"grouped {law.name} data", f"для группировки ({law.name})"))
    elif law.name in ("gamma", "truncated_normal") or (shifted and law.name == "weibull3"):
        limit = MAX_SHIFTED_INTERVALS if shifted and "scale" in law.fixed else MAX_SLOW_ROWS
        sample.check_rows(limit, Text(law.name, f"для {law.name}"))


def _complete_normal(sample: Sample, law: Law) -> LifeModel | None:
    values = np.log(sample.failed_at) if law.name == "lognormal" else sample.failed_at
    mu = law.fixed.get("mu", float(weighted_sum(values, sample.failed)) / sample.failures)
    sigma = math.sqrt(weighted_sum((values - mu) ** 2, sample.failed) / sample.failures)
    if "sigma" in law.free and sigma <= 1e-14 * abs(mu):
        return None
    return law.model(mu=mu, sigma=sigma)


def _check_against_exponential(sample: Sample, model: LifeModel | None) -> None:
    """The truncated normal law tends to the exponential as mu/sigma falls."""
    limit = maximum_likelihood(sample, Law("exponential"))
    if model is None or sample.loglik(model) <= sample.loglik(limit):
        raise InputError(
            "the likelihood has no maximum: the times scatter about as widely as exponential "
            "ones or more, and the truncated normal law cannot; use exponential or weibull",
            "у правдоподобия нет максимума: рассеяние не меньше экспоненциального, а усечённый "
            "нормальный закон такого не даёт; используйте exponential или weibull",
        )
