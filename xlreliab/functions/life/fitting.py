"""LIFE_FIT, LIFE_FIT_GROUPED and LIFE_COMPARE."""

import math
from collections.abc import Iterator

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Choice
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, no_value, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.life.compare import compare_laws
from xlreliab.core.life.fit import Fit, fit_law
from xlreliab.core.life.model_text import model_text, parse_law
from xlreliab.core.life.moments import Moments
from xlreliab.core.life.regression import Line, Points
from xlreliab.core.life.sample import grouped_sample
from xlreliab.core.text import Text
from xlreliab.functions.common import ANY_NUMBER, COUNT, LANGUAGE
from xlreliab.functions.life import arguments as shared
from xlreliab.functions.life.arguments import COUNTS, LAW, STATUS, TIMES, read_sample
from xlreliab.functions.life.models import FORMAT
from xlreliab.functions.life.working import (
    FEW_FAILURES,
    extrapolation,
    law_steps,
    lectures,
    model_step,
    negative_lives,
    sample_steps,
)

_CLOSE = 2.0  # a smaller difference in AICc does not tell two laws apart

_METHODS = {
    "mle": (Text("maximum likelihood", "метод максимального правдоподобия"), "(3.2)–(3.3)"),
    "least_squares": (
        Text(
            "least squares on probability paper, probability on time, with Benard's ranks",
            "метод наименьших квадратов на вероятностной бумаге: вероятность по наработке, "
            "ранги Бенарда",
        ),
        "(3.1)",
    ),
    "least_squares_x": (
        Text(
            "least squares on probability paper, time on probability, with Benard's ranks",
            "метод наименьших квадратов на вероятностной бумаге: наработка по вероятности, "
            "ранги Бенарда",
        ),
        "(3.1)",
    ),
    "moments": (Text("method of moments", "метод моментов"), "(1.6)–(1.16), (3.82)"),
    "quantiles": (Text("method of quantiles", "метод квантилей"), "(3.19), (3.41), (3.63)"),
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
    entries: dict[str, Cell] = {
        "law": model.law,
        **model.parameters,
        "loglik": fit.loglik if math.isfinite(fit.loglik) else _IMPOSSIBLE,
        "mean": model.mean(),
        "sd": model.sd(),
        "failures": int(sample.failures),
        "censored": int(sample.censored),
        "longest_time": sample.longest_time,
        "format": FORMAT,
    }

    def working() -> Iterator[Step]:
        name, formulas = _METHODS[how]
        yield method(*name)
        yield lectures(f"topic 3.1, {formulas}", f"тема 3.1, {formulas}")
        yield from law_steps(fit.law)
        yield from sample_steps(sample)
        yield model_step(model)
        yield from _basis_steps(fit)
        yield from _shift_steps(fit)
        if sample.failures < FEW_FAILURES and fit.law.free:
            yield warning(
                "with so few failures the estimates are rough; quote a bound from LIFE_BOUND",
                "при столь малом числе отказов оценки грубы; приводите границу из LIFE_BOUND",
            )
        yield from extrapolation(None, model.mean(), sample.longest_time, sample.units)
        yield from negative_lives(model)

    return Answer(record(entries), working)


def _basis_steps(fit: Fit) -> Iterator[Step]:
    basis, n = fit.basis, fit.sample.units
    complete = n == fit.sample.failed.sum()
    if isinstance(basis, Line):
        yield step("R² on the paper", "R² на вероятностной бумаге", 1 - basis.unexplained)
    elif isinstance(basis, Moments):
        yield step("sample mean", "выборочное среднее", basis.mean)
        yield step("sample deviation, by N − 1", "выборочное СКО, по N − 1", basis.sd)
        yield step("sample skewness", "выборочная асимметрия", basis.skewness)
    elif isinstance(basis, Points):
        for q, time in zip(basis.q, basis.time, strict=True):
            yield step(f"sample quantile at Q = {q:.4g}", f"выборочная квантиль, Q = {q:.4g}", time)
    elif fit.law.free == ("mu", "sigma") and fit.law.name != "truncated_normal" and complete:
        sigma = fit.model.parameters["sigma"] * math.sqrt(n / (n - 1))
        yield step("sigma by N − 1 (Table 7, 3.73)", "sigma по N − 1 (табл. 7, 3.73)", sigma)


def _shift_steps(fit: Fit) -> Iterator[Step]:
    """The lectures' quick rules for a shift, which are stated for a test to a failure."""
    sample, n = fit.sample, fit.sample.units
    if "shift" not in fit.law.free or len(sample.within) or n < 2:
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
    (TIMES, LAW, STATUS, COUNTS, METHOD),
    example=(shared.EXAMPLE_TEST, "weibull", shared.EXAMPLE_STATUS, shared.EXAMPLE_COUNTS),
    returns="record",
)
def life_fit(
    times: Floats, law: str, status: Floats | None, counts: Floats | None, method: str
) -> Answer:
    return _answer(fit_law(read_sample(times, status, counts), parse_law(law), method), method)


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
            Column(ANY_NUMBER),
            Text(
                "Start of each interval; for survivors, the time that they have run.",
                "Начало каждого интервала; для неотказавших изделий — их наработка.",
            ),
        ),
        Arg(
            "end",
            Column(ANY_NUMBER, blank=math.inf),
            Text(
                "End of each interval; blank for survivors; equal to start for a known time.",
                "Конец интервала; пусто для неотказавших; равен началу, если наработка известна.",
            ),
        ),
        Arg("counts", Column(COUNT), Text("Units in each row.", "Число изделий в каждой строке.")),
        LAW,
    ),
    example=([0, 100, 200, 300, 400], [100, 200, 300, 400, ""], [4, 11, 14, 10, 11], "weibull"),
    returns="record",
)
def life_fit_grouped(start: Floats, end: Floats, counts: Floats, law: str) -> Answer:
    return _answer(fit_law(grouped_sample(start, end, counts), parse_law(law)), "mle")


@worksheet_function(
    "LIFE_COMPARE",
    Text(
        "Ranks the nine laws by AICc, the best first. A law that cannot be fitted gets a note.",
        "Ранжирует девять законов по критерию Акаике (AICc), начиная с лучшего. Для закона, "
        "который оценить нельзя, указывает причину.",
    ),
    (TIMES, STATUS, COUNTS, LANGUAGE),
    example=(shared.EXAMPLE_TIMES,),
    returns="table",
)
def life_compare(
    times: Floats, status: Floats | None, counts: Floats | None, language: str
) -> Answer:
    sample = read_sample(times, status, counts)
    ranking = compare_laws(sample)
    best = ranking.ranked[0][1]
    rows: list[list[Cell]] = [["law", "aicc", "delta", "loglik", "model", "note"]]
    for place, (fit, aicc) in enumerate(ranking.ranked):
        remark = _remark(fit, place, aicc - best).say(language)
        rows.append([fit.law.name, aicc, aicc - best, fit.loglik, model_text(fit.model), remark])
    for name, cause in ranking.left_out.items():
        rows.append([name, "", "", "", "", cause.say(language)[:255]])

    def working() -> Iterator[Step]:
        yield method(
            "maximum likelihood, ranked by AICc = 2kN/(N − k − 1) − 2·loglik for k parameters",
            "максимальное правдоподобие; порядок по AICc = 2kN/(N − k − 1) − 2·loglik, "
            "k — число параметров",
        )
        yield lectures("topic 3.2, Table 5", "тема 3.2, табл. 5")
        yield from sample_steps(sample)
        yield model_step(ranking.ranked[0][0].model)
        yield note(
            "the best of nine may still fit badly; check it with LIFE_TEST and LIFE_PAPER",
            "лучший из девяти законов тоже может не подходить; проверьте его в LIFE_TEST "
            "и LIFE_PAPER",
        )
        if sample.failures < 2 * FEW_FAILURES:
            yield warning(
                "so few failures can hardly tell one law from another",
                "по столь малому числу отказов законы почти неразличимы",
            )

    return Answer(rows, working)


def _remark(fit: Fit, place: int, delta: float) -> Text:
    if delta < _CLOSE and fit.law.name == "exponential2":
        return Text(
            "AICc flatters this law, which rules out any failure before the first one seen",
            "AICc завышает оценку этого закона: он исключает отказы раньше первого",
        )
    if place == 0:
        return Text("fits best", "подходит лучше всех")
    if delta < _CLOSE:
        return Text("fits about as well", "подходит почти так же")
    return Text("", "")
