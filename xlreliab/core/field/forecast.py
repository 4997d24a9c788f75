"""How many of the survivors, and of the units yet to be shipped, will fail in coming periods.

The limits are quantiles of the count's law averaged over the plausible models, so they allow both
for chance and for the error of the fit. A failed unit is not replaced.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.field.counts import Count, power_terms
from xlreliab.core.field.plausible import plausible_models
from xlreliab.core.laws import Law
from xlreliab.core.life.fitting.fit import Fit, fit_law
from xlreliab.core.life.sample import MAX_UNITS, Sample
from xlreliab.core.text import Text, figure

MAX_PERIODS = 400
_ROW_BUDGET = 2_500_000  # different times, each at its law's cost of an evaluation
_POOLS = 100  # by rank, and as many by age

# Times, to ln P with the times along the last axis.
_LogP = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Plan:
    """`shipped` new units start work as each period begins. Past `last_age` no failure counts."""

    period: float
    shipped: Floats
    last_age: float = math.inf

    @property
    def times(self) -> Floats:
        """The end of each period, from now."""
        return self.period * np.arange(1.0, len(self.shipped) + 1)


@dataclass(frozen=True)
class Forecast:
    """Failures from now to the end of each period. `expected` is by the fitted model."""

    fit: Fit
    plan: Plan
    ages: Floats
    survivors: Floats
    expected: Floats
    counts: list[Count]

    def limits(self, at: int, confidence: float) -> tuple[int, int]:
        """For one period's end: each is passed with at most half of 1 − confidence."""
        units = int(self.survivors.sum() + self.plan.shipped[: at + 1].sum())
        tail = (1 - confidence) / 2
        return self.counts[at].quantile(tail, units), self.counts[at].quantile(1 - tail, units)

    def chances(self) -> Floats:
        """For each of `ages`, the fitted chance of failing by the end of the last period."""
        log_p = self.fit.model.log_p
        ends = np.minimum(self.ages + self.plan.times[-1], self.plan.last_age)
        return _failing(log_p(self.ages), log_p(ends))


@np.errstate(all="ignore")
def forecast(sample: Sample, law: Law, plan: Plan) -> Forecast:
    """The law is fitted to the sample, whose survivors are all taken to be still at work."""
    _check(sample, law, plan)
    fit = fit_law(sample, law)
    covered = sample.merged.survived_to < plan.last_age
    ages, survivors = sample.merged.survived_to[covered], sample.merged.survived[covered]
    expected = _sums(fit.model.log_p, ages, survivors, plan)[:, 0]
    models = plausible_models(fit)
    sums = _sums(models.log_p, *_pooled(ages, survivors), plan)
    counts = [Count(of_period, models.weights) for of_period in sums]
    return Forecast(fit, plan, ages, survivors, np.maximum.accumulate(expected), counts)


def _check(sample: Sample, law: Law, plan: Plan) -> None:
    if law.has_free_shift:
        raise InputError(
            "a forecast cannot allow for the error of a fitted shift; choose a law without a "
            'shift, or fix it, as in "weibull3(shift=100)"',
            "прогноз не учитывает погрешность оценки сдвига; выберите закон без сдвига или "
            'задайте его, например "Вейбулла со сдвигом(сдвиг=100)"',
            "law",
        )
    if not sample.censored and not plan.shipped.any():
        raise InputError(
            "no unit is marked as a survivor, so none is left to fail; list the units that are "
            "still at work, with their ages",
            "нет ни одного неотказавшего изделия, поэтому отказывать нечему; добавьте изделия, "
            "которые ещё работают, с их наработками",
            "status",
        )
    if plan.shipped.sum() > MAX_UNITS:
        total = figure(plan.shipped.sum())
        raise InputError(
            f"{total} units are more than the limit of {MAX_UNITS:g}",
            f"число изделий {total} больше предела {MAX_UNITS:g}",
            "future_shipped",
        )
    job = Text(f"a forecast by {law.name}", f"для прогноза по закону {law.russian}")
    sample.check_rows(_ROW_BUDGET // law.cost.evaluation, job)


def _failing(log_p_now: Floats, log_p_then: Floats) -> Floats:
    """The chance of failing in between. A model under which the unit is long dead says 1."""
    return np.asarray(np.clip(np.nan_to_num(-np.expm1(log_p_then - log_p_now), nan=1.0), 0, 1))


def _sums(log_p: _LogP, ages: Floats, survivors: Floats, plan: Plan) -> Floats:
    """`power_terms` summed over all units: by period, by term, and by model if there are many."""
    now, times = log_p(ages), plan.times
    new = power_terms(_failing(log_p(np.zeros(1)), log_p(np.minimum(times, plan.last_age))))
    sums = []
    for at, time in enumerate(times):
        old = power_terms(_failing(now, log_p(np.minimum(ages + time, plan.last_age))))
        shipped = plan.shipped[at::-1]
        sums.append(weighted_sum(old, survivors) + weighted_sum(new[..., : at + 1], shipped))
    return np.array(sums)


def _pooled(ages: Floats, survivors: Floats) -> tuple[Floats, Floats]:
    """Many ages as a few hundred: neighbours both by rank and by age stand at their mean."""
    if len(ages) <= 2 * _POOLS:
        return ages, survivors
    by_rank = np.arange(len(ages)) * _POOLS // len(ages)
    by_age = np.floor((ages - ages[0]) / np.ptp(ages) * _POOLS)
    pools = np.unique(by_rank + by_age, return_inverse=True)[1]
    units = np.bincount(pools, survivors).astype(float)
    return np.bincount(pools, survivors * ages) / units, units
