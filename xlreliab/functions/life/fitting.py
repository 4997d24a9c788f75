"""LIFE_FIT, LIFE_FIT_GROUPED and LIFE_COMPARE."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Choice, Number
from xlreliab.cells.models import model_text, parse_law
from xlreliab.cells.numbers import Comma
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, no_value, note, step
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws.moments import Moments
from xlreliab.core.life.fitting.compare import compare_laws
from xlreliab.core.life.fitting.fit import Fit, fit_law
from xlreliab.core.life.fitting.regression import Line, Points
from xlreliab.core.life.sample import grouped_sample
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import COUNT, LANGUAGE
from xlreliab.functions.life import arguments as shared
from xlreliab.functions.life.arguments import (
    COUNTS,
    ENTRY,
    LAST_GOOD,
    LAW,
    STATUS,
    TIMES,
    read_sample,
)
from xlreliab.functions.life.cautions import (
    bound_instead,
    doubts_of_fit,
    late_extrapolation,
    negative_lives,
)
from xlreliab.functions.life.models import FORMAT
from xlreliab.functions.life.working import (
    exposure_steps,
    law_formula,
    law_steps,
    model_step,
    sample_steps,
)
from xlreliab.functions.steps import formula, lectures

_FEW_FAILURES = 10
_CLOSE = 2.0  # a smaller difference in AICc does not tell two laws apart

_METHODS = {
    "mle": (Text("maximum likelihood", "метод максимального правдоподобия"), ", (3.2)–(3.3)"),
    "least_squares": (
        Text(
            "least squares on probability paper, probability on time, with Benard's ranks",
            "метод наименьших квадратов на вероятностной бумаге: вероятность по наработке, "
            "ранги Бенарда",
        ),
        ", (3.1)",
    ),
    "least_squares_x": (
        Text(
            "least squares on probability paper, time on probability, with Benard's ranks",
            "метод наименьших квадратов на вероятностной бумаге: наработка по вероятности, "
            "ранги Бенарда",
        ),
        ", (3.1)",
    ),
    "moments": (Text("method of moments", "метод моментов"), ""),
    "quantiles": (Text("method of quantiles", "метод квантилей"), ""),
}
METHOD = Arg(
    "method",
    Choice(
        {
            "mle": ("максимальное правдоподобие", "ММП", "МП", "ml", "maximum likelihood"),
            "least_squares": ("наименьшие квадраты", "МНК", "ls", "rry"),
            "least_squares_x": ("наименьшие квадраты по X", "МНК X", "МНК по X", "rrx"),
            "moments": ("моменты", "метод моментов"),
            "quantiles": ("квантили", "метод квантилей"),
        }
    ),
    Text(
        "mle (default), least_squares (probability on time), least_squares_x, moments or "
        "quantiles.",
        "максимальное правдоподобие (по умолчанию), наименьшие квадраты, наименьшие квадраты "
        "по X, моменты или квантили.",
    ),
    default="mle",
)
_IMPOSSIBLE = no_value(
    "under this model some of the data could not have occurred, so it has no likelihood",
    "по этой модели часть данных невозможна, поэтому правдоподобие не определено",
)


def _answer(fit: Fit, how: str) -> Answer:
    model, sample = fit.model, fit.sample
    mean, sd = model.moments()
    entries: dict[str, Cell] = {
        "law": model.law,
        **model.parameters,
        "loglik": fit.loglik if math.isfinite(fit.loglik) else _IMPOSSIBLE,
        "mean": mean,
        "sd": sd,
        "failures": int(sample.failures),
        "censored": int(sample.censored),
        "longest_time": sample.longest_time,
        "format": FORMAT,
    }

    def working() -> Iterator[Step]:
        name, formulas = _METHODS[how]
        yield method(*name)
        yield lectures(f"topic 3.1{formulas}", f"тема 3.1{formulas}")
        yield from law_steps(fit.law)
        yield from sample_steps(sample)
        yield model_step(model)
        yield from _basis_steps(fit)
        yield from _shift_steps(fit)
        if sample.failures < _FEW_FAILURES and fit.law.free:
            yield note(
                "with so few failures the estimates are rough; quote a bound from LIFE_BOUND",
                "при столь малом числе отказов оценки грубы; приводите границу из LIFE_BOUND",
            )
        # Only the record's mean lies that far, and LIFE_MEAN warns of it.
        yield from late_extrapolation(mean, sample.longest_time, note)
        yield from negative_lives(model)
        yield from doubts_of_fit(fit)
        yield law_formula(type(model))
        yield from _sum_steps(fit)

    return Answer(record(entries), working)


def _sum_steps(fit: Fit) -> Iterator[Step]:
    """What a reviewer needs to check the estimates against the data."""
    form = fit.law.weibull_form
    if isinstance(fit.basis, Line):
        yield formula("y = (x − m)/d on the law's paper", "y = (x − m)/d на бумаге этого закона")
        yield step("location m", "положение m", fit.basis.location)
        yield step("spread d", "рассеяние d", fit.basis.spread)
    elif fit.basis is None and form and not form.scale and fit.sample.is_right_censored:
        values = fit.model.parameters
        yield formula(
            "a = (S/r)^(1/b) is the scale; a rate is 1/a, and Rayleigh's sigma is a/√2",
            "масштаб a = (S/r)^(1/b); интенсивность 1/a, сигма закона Рэлея a/√2",
        )
        yield from exposure_steps(fit.sample, form.shape or values["shape"], values.get("shift", 0))
    elif fit.basis is None:
        yield formula(
            "loglik = Σ ln f(t) over failures + Σ ln P(t) over survivors + "
            "Σ ln(P(start) − P(end)) over intervals; no other parameters make it larger",
            "логарифм правдоподобия = Σ ln f(t) по отказам + Σ ln P(t) по неотказавшим + "
            "Σ ln(P(начало) − P(конец)) по интервалам; при других параметрах он меньше",
        )
        if len(fit.sample.entered):
            yield formula(
                "for each unit that entered late, ln P(entry) is taken away from loglik",
                "для каждого изделия, наблюдавшегося не с начала, из логарифма правдоподобия "
                "вычитается ln P(начало наблюдения)",
            )


def _basis_steps(fit: Fit) -> Iterator[Step]:
    basis, n = fit.basis, fit.sample.units
    complete = n == fit.sample.failed.sum() and fit.sample.is_right_censored
    if isinstance(basis, Line):
        yield step("R² on the paper", "R² на вероятностной бумаге", 1 - basis.unexplained)
    elif isinstance(basis, Moments):
        yield step("sample mean", "выборочное среднее", basis.mean)
        yield step("sample deviation, by N − 1", "выборочное СКО, по N − 1", basis.sd)
        yield step("sample skewness", "выборочная асимметрия", basis.skewness)
    elif isinstance(basis, Points):
        for q, time in zip(basis.q, basis.time, strict=True):
            shown = figure(q, ".4g")
            yield step(f"sample quantile at Q = {shown}", f"выборочная квантиль, Q = {shown}", time)
    elif complete and not fit.law.fixed and (sigma := fit.law.kind.unbiased_spread(fit.model, n)):
        yield step("sigma by N − 1 (Table 7, 3.73)", "sigma по N − 1 (табл. 7, 3.73)", sigma)


def _shift_steps(fit: Fit) -> Iterator[Step]:
    """The lectures' quick rules for a shift, which are stated for a test to a failure."""
    sample, n = fit.sample, fit.sample.units
    if not fit.law.has_free_shift or not sample.is_right_censored or n < 2:
        return
    if sample.singly_censored and sample.stopped_at_failures:
        first, mean = sample.first_failure, sample.total_time / sample.failures
        yield step(
            "T/t₁; under 10 suggests a shift (3.56)",
            "T/t₁; меньше 10 — есть сдвиг (3.56)",
            mean / first,
        )
        yield step(
            "quick shift (N·t₁ − T)/(N − 1)",
            "оценка сдвига (N·t₁ − T)/(N − 1)",
            (n * first - mean) / (n - 1),
        )


@worksheet_function(
    "LIFE_FIT",
    Text(
        "Fits a law of life to failure times and survivors. The record holds the parameters, "
        "log-likelihood, mean and deviation, and serves as a model.",
        "Оценивает параметры закона распределения по наработкам отказавших и неотказавших "
        "изделий. Запись содержит параметры, среднее и СКО и служит моделью.",
    ),
    (TIMES, LAW, STATUS, COUNTS, METHOD, LAST_GOOD, ENTRY),
    example=(shared.EXAMPLE_TEST, "weibull", shared.EXAMPLE_STATUS, shared.EXAMPLE_COUNTS),
    returns="record",
    doubts=shared.doubts_of_rows,
)
def life_fit(
    times: Floats,
    law: str,
    status: Floats | None,
    counts: Floats | None,
    method: str,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    sample = read_sample(times, status, counts, last_good, entry)
    with bound_instead():
        return _answer(fit_law(sample, parse_law(law), method), method)


class _IntervalEnd(Number):
    """A time, or what other programs write for an open end, which is read as NaN."""

    _OPEN = frozenset(("*", "null", "-", "–", "—", "∞", "inf", "+inf", "infinity"))

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        is_open = (
            cell.strip().casefold() in self._OPEN if isinstance(cell, str) else cell == math.inf
        )
        return math.nan if is_open else super().read_cell(cell, comma)


@worksheet_function(
    "LIFE_FIT_GROUPED",
    Text(
        "Fits a law of life by maximum likelihood to failures that are known only by interval.",
        "Оценивает параметры закона распределения методом максимального правдоподобия "
        "по числу отказов в интервалах наработки.",
    ),
    (
        Arg(
            "start",
            Column(_IntervalEnd(), blank=math.nan),
            Text(
                "Start of each interval; for survivors, the time that they have run. "
                "Blank, * or NULL: failed at any time before the end.",
                "Начало каждого интервала; для неотказавших изделий — их наработка. "
                "Пусто, * или NULL: отказ в любой момент до конца интервала.",
            ),
        ),
        Arg(
            "end",
            Column(_IntervalEnd(), blank=math.nan),
            Text(
                "End of each interval; blank, * or NULL for survivors; "
                "equal to start for a known time.",
                "Конец интервала; пусто, * или NULL для неотказавших; "
                "равен началу, если наработка известна.",
            ),
        ),
        Arg("counts", Column(COUNT), Text("Units in each row.", "Число изделий в каждой строке.")),
        LAW,
    ),
    example=([0, 100, 200, 300, 400], [100, 200, 300, 400, ""], [4, 11, 14, 10, 11], "weibull"),
    returns="record",
)
def life_fit_grouped(start: Floats, end: Floats, counts: Floats, law: str) -> Answer:
    if (unknown := np.isnan(start) & np.isnan(end) & (counts > 0)).any():
        raise InputError(
            "both ends of the interval are open; give at least one time",
            "оба конца интервала открыты; задайте хотя бы одну наработку",
            "start",
            int(unknown.argmax()),
            code="#VALUE!",
        )
    start, end = np.where(np.isnan(start), 0.0, start), np.where(np.isnan(end), np.inf, end)
    with bound_instead():
        return _answer(fit_law(grouped_sample(start, end, counts), parse_law(law)), "mle")


@worksheet_function(
    "LIFE_COMPARE",
    Text(
        "Ranks the nine laws by AICc, the best first. A law that cannot be fitted gets a note.",
        "Ранжирует девять законов по критерию Акаике (AICc), начиная с лучшего. Для закона, "
        "который оценить нельзя, указывает причину.",
    ),
    (TIMES, STATUS, COUNTS, LANGUAGE, LAST_GOOD, ENTRY),
    example=(shared.EXAMPLE_TIMES,),
    returns="table",
    doubts=shared.doubts_of_rows,
)
def life_compare(
    times: Floats,
    status: Floats | None,
    counts: Floats | None,
    language: str,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    sample = read_sample(times, status, counts, last_good, entry)
    with bound_instead():
        ranking = compare_laws(sample)
    best = ranking.ranked[0][1]
    rows: list[list[Cell]] = [["law", "aicc", "delta", "loglik", "model", "note"]]
    for place, (fit, aicc) in enumerate(ranking.ranked):
        remark = _remark(fit, place, aicc - best).say(language)
        text = model_text(fit.model).en
        rows.append([fit.law.name, aicc, aicc - best, fit.loglik, text, remark])
    for name, cause in ranking.left_out.items():
        rows.append([name, "", "", "", "", cause.say(language)[:255]])

    def working() -> Iterator[Step]:
        yield method(
            "maximum likelihood, ranked by AICc = 2kN/(N − k − 1) − 2·loglik for k parameters",
            "максимальное правдоподобие; порядок по AICc = 2kN/(N − k − 1) − 2·loglik, "
            "k — число параметров",
        )
        yield lectures(
            "Table 5 lists the laws; AICc is not in them",
            "законы — по табл. 5; критерия AICc там нет",
        )
        yield from sample_steps(sample)
        yield model_step(ranking.ranked[0][0].model)
        yield note(
            "the best of nine may still fit badly; check it with LIFE_TEST and LIFE_PAPER",
            "лучший из девяти законов тоже может не подходить; проверьте его в LIFE_TEST "
            "и LIFE_PAPER",
        )
        if sample.failures < 2 * _FEW_FAILURES:
            yield note(
                "so few failures can hardly tell one law from another",
                "по столь малому числу отказов законы почти неразличимы",
            )
        yield from doubts_of_fit(ranking.ranked[0][0])
        for fit, _ in ranking.ranked:
            russian = fit.law.kind.spellings[0]
            yield step(f"k of {fit.law.name}", f"k, закон {russian}", len(fit.law.free))

    return Answer(rows, working)


def _remark(fit: Fit, place: int, delta: float) -> Text:
    if delta < _CLOSE and fit.law.shifts_to_first_failure:
        return Text(
            "AICc flatters this law, which rules out any failure before the first one seen",
            "AICc завышает оценку этого закона: он исключает отказы раньше первого",
        )
    if place == 0:
        return Text("fits best", "подходит лучше всех")
    if delta < _CLOSE:
        return Text("fits about as well", "подходит почти так же")
    return Text("", "")
