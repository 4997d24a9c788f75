"""Maximum likelihood for any law (lectures, 3.2–3.3). A fit is a true maximum, or is refused."""

from dataclasses import replace

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.life.fitting.weibull import fit_weibull_form, maximum_loglik
from xlreliab.core.life.likelihood import Likelihood, likelihood, log_likelihood
from xlreliab.core.life.sample import SAME_TIME, NoFailuresError, Sample
from xlreliab.core.numerics.newton import maximise
from xlreliab.core.text import Text, figure

_MANY_ROWS, _BINS = 500, 50


@np.errstate(all="ignore")
def maximum_likelihood(sample: Sample, law: Law) -> LifeModel:
    """The model under which the data are most likely."""
    check_fittable(sample, law)
    if not law.free:
        return law.model()
    _check_size(sample, law)
    model = _maximum(sample, law)
    if not law.fixed and (limit := law.kind.limiting_law()) is not None:
        simpler, refusal = limit
        least = log_likelihood(sample, maximum_likelihood(sample, simpler))
        if model is None or log_likelihood(sample, model) <= least:
            raise refusal
    if model is None:
        raise _no_maximum(
            law,
            "the likelihood has no maximum that these data pin down",
            "по этим данным максимум правдоподобия не определяется",
        )
    return model


def loglik_at_maximum(sample: Sample, law: Law, model: LifeModel) -> float:
    """`log_likelihood` of the model that `maximum_likelihood` gave, by the tuned path if it can."""
    form = law.weibull_form
    if form is None or form.scale or form.shift is None or not sample.is_right_censored:
        return log_likelihood(sample, model)
    return maximum_loglik(sample, model)


def _maximum(sample: Sample, law: Law) -> LifeModel | None:
    if law.weibull_form is not None:
        return fit_weibull_form(sample, law, law.weibull_form)
    if sample.is_right_censored and not sample.censored:
        estimates = law.kind.complete_estimates(law, sample.failed_at, sample.failed)
        if estimates is not None:
            no_scatter = law.kind.spread in law.free and not estimates[str(law.kind.spread)]
            return None if no_scatter else law.model(**estimates)
    surface = likelihood(sample, law)
    if sample.merged.rows > _MANY_ROWS and law.kind.limiting_law() is not None:
        best = _maximum_short_of_limit(surface)
    else:
        best = surface.maximum()
    return None if best is None else law.model(**surface.frame.parameters(*surface.place(best)))


def _maximum_short_of_limit(surface: Likelihood) -> Floats | None:
    """A search that runs off to a limiting law takes hundreds of steps, so it runs on bins first.

    Binning keeps the total time and narrows the scatter a little, so it does not hide a maximum.
    """
    data = surface.data
    if len(data.entered) or data.stresses is not None:
        return surface.maximum()
    failures, survivors = (
        _binned(data.failed_at, data.failed),
        _binned(data.survived_to, data.survived),
    )
    binned = Sample(*failures, *survivors, data.start, data.end, data.within)
    if (start := replace(surface, data=binned).maximum()) is None:
        return None
    points, found = maximise(surface.objective, start[None])
    return points[0] if found[0] else None


def _binned(x: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Of rising x: the mean and the count of bins that are neither wide nor crowded."""
    if len(x) <= _BINS:
        return x, counts
    even = np.searchsorted(x, np.linspace(x[0], x[-1], _BINS, endpoint=False))
    firsts = np.union1d(even, np.arange(0, len(x), len(x) // _BINS))
    units = np.add.reduceat(counts, firsts)
    return np.add.reduceat(x * counts, firsts) / units, units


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
    if not sample.failures and not law.has_free_spread:
        raise NoFailuresError(
            "there are no failures, so there is no point estimate, though there is a bound",
            "отказов нет, поэтому точечной оценки нет, но есть доверительная граница",
        )
    if not sample.failures:
        advice = law.kind.with_known_spread
        raise NoFailuresError(
            "there are no failures, so the likelihood has no maximum; with a fixed shape, "
            f'as in "{advice.en}", there is still a bound',
            "отказов нет, поэтому у правдоподобия нет максимума; при заданной форме, "
            f'например "{advice.ru}", есть доверительная граница',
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


def _no_maximum(law: Law, en: str, ru: str) -> InputError:
    if not law.has_free_spread:
        return InputError(en, ru)
    advice = law.kind.with_known_spread
    return InputError(
        f'{en}; fix the shape, as in "{advice.en}"',
        f'{ru}; задайте форму, например "{advice.ru}"',
    )


def _check_size(sample: Sample, law: Law) -> None:
    if len(sample.within):
        job = Text(f"grouped {law.name} data", f"для интервалов по закону {law.russian}")
        sample.check_rows(law.cost.interval_rows, job)
    elif law.cost.fit_rows is not None:
        sample.check_rows(law.cost.fit_rows, Text(law.name, f"для закона {law.russian}"))
