"""The warnings and notes that several life-data functions share."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from xlreliab.cells.working import Step, warning
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.life.bounds.methods import R_STAR, SHIFTED
from xlreliab.core.life.fitting.fit import Fit, fit_law
from xlreliab.core.life.goodness.screen import LEVEL, is_clearly_rejected
from xlreliab.core.life.sample import NoFailuresError, Sample
from xlreliab.core.text import figure

Remark = Callable[[str, str], Step]  # `warning` or `note`

_FAR = 2  # times the longest time observed
_RARE = 0.05  # failures expected in the whole sample
_NEGATIVE_SHARE = 0.01
_LIKE_A_B_LIFE = 0.25  # B1 to B25 are asked for daily; the lives of the last quarter hardly ever
_LEAST_PILE = 3
# From so many failures, a method holds as often as stated in the coverage study.
_ENOUGH_FAILURES = {SHIFTED: 5, R_STAR: 5, "lr": 50, "fisher": 100}
_CLEAR_OF_THE_LIMIT = 9.0  # a deviance of three standard errors
_FINE_STEPS = 35  # from so many failures, one more moves a 90 % level by under ±1.5 points
_NEAR_THE_END = 0.2  # in errors of the hazard; further off, the times themselves blur the steps


@contextmanager
def bound_instead(function: str = "LIFE_BOUND") -> Iterator[None]:
    """Where there is no estimate for want of failures, names the function that gives a bound."""
    try:
        yield
    except NoFailuresError as error:
        en, ru = error.args
        raise InputError(
            f"{en}: use {function}", f"{ru}: см. {function}", error.argument
        ) from error


def late_extrapolation(time: float, longest: float, say: Remark = warning) -> Iterator[Step]:
    if time > _FAR * longest:
        shown = _rounded(time)
        yield say(
            f"far extrapolation: {shown} is more than twice the longest time observed, "
            f"{figure(longest)}, so the result rests on the law and not on the data",
            f"далёкая экстраполяция: {shown} более чем вдвое больше наибольшей наработки "
            f"{figure(longest)}; результат держится на выборе закона, а не на данных",
        )


def early_extrapolation(
    model: LifeModel, time: float, units: float, say: Remark = warning
) -> Iterator[Step]:
    if time > 0 and units * model.q(time) < _RARE:
        shown = _rounded(time)
        yield say(
            f"far extrapolation: {shown} is far earlier than a sample of {figure(units)} can show "
            "failures, so the result rests on the law and not on the data",
            f"далёкая экстраполяция: при наработке {shown} в выборке из {figure(units)} изделий "
            "отказов не увидеть; результат держится на выборе закона, а не на данных",
        )


def _rounded(time: float) -> str:
    return figure(float(f"{time:.4g}"))


def few_failures(method: str, sample: Sample, law: Law) -> Iterator[Step]:
    """Where an approximate bound is known to fall short. `method` is the one that was used."""
    enough = _ENOUGH_FAILURES.get(method, 0)
    if sample.failures >= enough:
        return
    en, ru = "", ""
    if len(law.free) > 1 and law.weibull_form is not None and not len(sample.within):
        en = "; with a fixed shape, auto is exact or errs on the safe side"
        ru = "; при заданной форме метод «авто» точен или идёт в запас"
    yield warning(
        f"with fewer than {enough} failures this approximate bound may hold less often "
        f"than stated{en}",
        f"при числе отказов меньше {enough} эта приближённая граница может выполняться реже "
        f"заявленного{ru}",
    )


def rests_on_the_count(fit: Fit, times: Iterable[float]) -> Iterator[Step]:
    """At the very end of a test stopped by time, a bound moves in steps of a whole failure."""
    sample, end = fit.sample, fit.sample.longest_time
    if len(fit.law.free) < 2 or sample.failures >= _FINE_STEPS or len(sample.entered):
        return
    if sample.stopped_at_failures or not sample.censored or not sample.singly_censored:
        return
    hazards = fit.model.log_p(np.array([*times])) / fit.model.log_p(end)
    if (np.abs(np.log(hazards)) < _NEAR_THE_END / math.sqrt(sample.failures)).any():
        yield warning(
            f"at the test's end, {figure(end)}, the bound rests on the count of failures alone, "
            "and may hold a few per cent less often than stated; LOWER_P from the numbers tested "
            "and failed always holds there",
            f"в конце испытаний, при наработке {figure(end)}, граница определяется лишь числом "
            "отказов и может выполняться на несколько процентов реже заявленного; LOWER_P по "
            "числу изделий и отказов здесь верна всегда",
        )


def near_the_limiting_law(fit: Fit) -> Iterator[Step]:
    """No correction holds where the models that the data allow run into a simpler law."""
    if fit.law.fixed or (limit := fit.law.kind.limiting_law()) is None:
        return
    simpler = limit[0]
    if 2 * (fit.loglik - fit_law(fit.sample, simpler).loglik) < _CLEAR_OF_THE_LIMIT:
        yield warning(
            f"the data hardly tell this law from its limit, {simpler.name}, and so the bound may "
            "hold less often than stated; use weibull",
            f"по этим данным закон почти неотличим от своего предела, закона {simpler.russian}, и "
            "граница может выполняться реже заявленного; выберите закон Вейбулла",
        )


def negative_lives(model: LifeModel) -> Iterator[Step]:
    if (share := float(model.q(0.0))) > _NEGATIVE_SHARE:
        shown = figure(100 * share, ".1f")
        yield warning(
            f"this law gives {shown}% of units a negative life; use truncated_normal",
            f"по этому закону у {shown} % изделий наработка отрицательна; "
            "выберите усечённый нормальный",
        )


def share_failed_for_p(p: float) -> Iterator[Step]:
    """B10 is often asked for as 0.1, which gives a life several times too long."""
    if p <= _LIKE_A_B_LIFE:
        given, meant = figure(p), figure(1 - p)
        few, most = figure(100 * p), figure(100 * (1 - p))
        yield warning(
            f"p = {given} is the share that survives, so {most}% of units have failed by this "
            f"time; for B{few}, the time by which {few}% fail, write {meant}",
            f"ВБР {given} — доля неотказавших: к этой наработке откажет {most} % изделий; "
            f"для наработки, к которой откажет {few} % (B{few}), введите {meant}",
        )


def rejected_law() -> Step:
    level = figure(LEVEL)
    return warning(
        f"the data clearly reject this law (level {level}), and what rests on it may be far "
        "off; look at the probability plot, and try another law",
        f"данные явно отвергают этот закон (уровень {level}), и расчёт по нему может быть "
        "далёк от истины; посмотрите вероятностную бумагу и выберите другой закон",
    )


def doubts_of_fit(fit: Fit) -> Iterator[Step]:
    """What stands against any result that rests on this fit."""
    yield from survivors_as_failures(fit.sample)
    if is_clearly_rejected(fit):
        yield rejected_law()


def survivors_as_failures(sample: Sample) -> Iterator[Step]:
    """Units that all "fail" at the very end, where no survivor is marked, most likely survived."""
    if sample.censored or not len(sample.failed):
        return
    *earlier, count = sample.merged.failed.tolist()
    time = float(sample.merged.failed_at[-1])
    units, shown = figure(count), figure(time)
    if len(sample.within) and not earlier and time == sample.longest_time:
        yield warning(
            f"the row with start = end = {shown} is read as failures at exactly that time "
            f"({units}); if these units survived, leave its end blank",
            f"строка, где начало и конец равны {shown}, прочитана как отказы точно при этой "
            f"наработке ({units}); если эти изделия не отказали, оставьте конец пустым",
        )
    elif earlier and count >= max(_LEAST_PILE, 2 * max(earlier)):
        yield warning(
            f"{units} units are read as failures at exactly the longest time, {shown}; if the "
            "test ended then, mark them as survivors",
            f"изделия с наибольшей наработкой {shown} ({units} шт.) прочитаны как отказавшие; "
            "если на этом испытания закончились, отметьте их «без отказа»",
        )
