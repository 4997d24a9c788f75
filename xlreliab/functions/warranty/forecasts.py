"""FORECAST_FAILURES and FORECAST_TABLE."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.dates import Length
from xlreliab.cells.kinds import Number
from xlreliab.cells.models import parse_law
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, note, source, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.field.forecast import MAX_PERIODS, Forecast, Plan, forecast
from xlreliab.core.life.sample import LONGEST_TIME, SHORTEST_TIME, Sample
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import CONFIDENCE
from xlreliab.functions.life.arguments import (
    COUNTS,
    LAST_GOOD,
    LAW,
    STATUS,
    TIMES,
    doubts_of_rows,
    read_sample,
)
from xlreliab.functions.life.cautions import (
    bound_instead,
    doubts_of_fit,
    late_extrapolation,
    negative_lives,
)
from xlreliab.functions.life.working import law_formula, law_steps, model_step, sample_steps
from xlreliab.functions.steps import formula
from xlreliab.functions.warranty.lives import UNITS_SHIPPED

_FEW_FAILURES = 10
_LISTED_AGES = 24
_LENGTH = Length(at_least=SHORTEST_TIME, at_most=LONGEST_TIME)
_EXAMPLE_TIMES = [3, 5, 8, 9, 11, 12, 14, 15, 17, 18, 12, 18]
_EXAMPLE_ROWS = (["F"] * 10 + ["S"] * 2, [1] * 10 + [300, 400])

_LAW = replace(
    LAW,
    help=Text(
        'The law to fit, as in LIFE_FIT: weibull, lognormal, "weibull(shape=2)" and so on. A '
        "shift must be fixed.",
        'Закон, как в LIFE_FIT: Вейбулла, логнормальный, "Вейбулла(форма=2)" и другие. Сдвиг '
        "должен быть задан.",
    ),
)
_CONFIDENCE = replace(
    CONFIDENCE,
    help=Text(
        "The probability that the count falls between the two limits; 0.9 by default.",
        "Вероятность того, что число отказов окажется между границами; по умолчанию 0,9.",
    ),
    default=0.9,
)
_WARRANTY = Arg(
    "warranty",
    _LENGTH,
    Text(
        "The age at which the warranty ends: later failures are not counted. Default: none.",
        "Наработка, при которой кончается гарантия: более поздние отказы не считаются. "
        "По умолчанию срок не ограничен.",
    ),
    default=None,
)


def _forecast(
    sample: Sample, law: str, period: float, shipped: Floats, warranty: float | None
) -> Forecast:
    with bound_instead():
        return forecast(sample, parse_law(law), Plan(period, shipped, warranty or math.inf))


def _working(made: Forecast, confidence: float) -> Iterator[Step]:
    fit, plan = made.fit, made.plan
    yield method(
        "maximum likelihood; the limits allow both for chance and for the error of the fit",
        "метод максимального правдоподобия; границы учитывают и случайность, и погрешность оценок",
    )
    yield source(
        "Escobar and Meeker, Statistical Prediction Based on Censored Life Data (1999), for the "
        "expected count; the limits are a Bayesian prediction",
        "статья Эскобара и Микера о прогнозе по цензурированным данным (1999) — ожидаемое "
        "число отказов; границы — байесовский прогноз",
    )
    yield from law_steps(fit.law)
    yield from sample_steps(fit.sample)
    yield model_step(fit.model)
    yield law_formula(type(fit.model))
    yield step("horizon h", "срок прогноза h", float(plan.times[-1]))
    yield step("confidence", "доверительная вероятность", confidence)
    if plan.last_age < math.inf:
        yield step("warranty w", "гарантийный срок w", plan.last_age)
    yield from _expected_steps(made)
    yield from _limit_steps(made, confidence)
    yield from _cautions(made)


def _expected_steps(made: Forecast) -> Iterator[Step]:
    yield formula(
        "expected = Σ n·q over the ages t, where q = 1 − P(t + h)/P(t); under a warranty t + h "
        "stops at w; a new unit has t = 0, and h counts from its shipment",
        "ожидаемое число = Σ n·q по наработкам t, где q = 1 − P(t + h)/P(t); при гарантии t + h "
        "не больше w; у нового изделия t = 0, а h отсчитывается от отгрузки",
    )
    chances = made.chances()
    if len(chances) <= _LISTED_AGES:
        for age, units, chance in zip(made.ages, made.survivors, chances, strict=True):
            at, n = figure(age), figure(units)
            yield step(f"q at t = {at}, n = {n}", f"q при t = {at}, n = {n}", chance)
    of_old = float(chances @ made.survivors)
    yield step("survivors at risk", "изделий, которые могут отказать", made.survivors.sum())
    yield step("expected among them", "из них ожидается отказов", of_old)
    if new := made.plan.shipped.sum():
        yield step("units yet to be shipped", "изделий будет отгружено", new)
        of_new = max(made.expected[-1] - of_old, 0)
        yield step("expected among the new units", "ожидается отказов новых изделий", of_new)


def _limit_steps(made: Forecast, confidence: float) -> Iterator[Step]:
    count, (lower, upper) = made.counts[-1], made.limits(len(made.counts) - 1, confidence)
    yield step(
        "formula of the limits",
        "формула границ",
        Text(
            "the count's law is averaged over the law's parameters, each set weighted by its "
            "likelihood; at most (1 − confidence)/2 of it lies beyond each limit",
            "распределение числа отказов усредняется по параметрам закона с весами, равными "
            "правдоподобию; за каждой границей остаётся не больше (1 − доверительная "
            "вероятность)/2",
        ),
    )
    yield step("deviation by chance", "СКО от случайности", math.sqrt(count.chance_variance))
    yield step("deviation by the fit", "СКО от погрешности оценок", math.sqrt(count.model_variance))
    below = max(count.at_most(lower - 1), 0.0) if lower else 0.0
    yield step("chance below the lower limit", "вероятность ниже нижней границы", below)
    above = max(1 - count.at_most(upper), 0.0)
    yield step("chance above the upper limit", "вероятность выше верхней границы", above)


def _cautions(made: Forecast) -> Iterator[Step]:
    fit, plan = made.fit, made.plan
    yield note(
        "every survivor is taken to be still at work, and a failed unit is not replaced",
        "считается, что все неотказавшие изделия продолжают работать, а отказавшие не заменяются",
    )
    if not made.survivors.any() and not plan.shipped.any():
        yield warning(
            "every survivor is past the warranty, so no failure is counted; give the warranty in "
            "the unit of the times",
            "у всех неотказавших изделий гарантия истекла, поэтому отказы не считаются; задайте "
            "гарантийный срок в тех же единицах, что и наработки",
        )
    if not fit.law.free:
        return
    if fit.sample.failures < _FEW_FAILURES:
        yield warning(
            f"with fewer than {_FEW_FAILURES} failures the forecast is rough, and its limits may "
            "hold less often than stated",
            f"отказов меньше {_FEW_FAILURES}: прогноз груб, а его границы могут выполняться реже, "
            "чем заявлено",
        )
    reached = min(made.ages.max(initial=0) + plan.times[-1], plan.last_age)
    yield from late_extrapolation(reached, fit.sample.longest_time)
    yield from negative_lives(fit.model)
    yield from doubts_of_fit(fit)


@worksheet_function(
    "FORECAST_FAILURES",
    Text(
        "How many of the survivors will fail within a further time: the expected number, and "
        "limits that allow for the uncertainty of the fitted law.",
        "Сколько неотказавших изделий откажет за предстоящий срок: ожидаемое число и границы "
        "с учётом погрешности оценки закона.",
    ),
    (
        TIMES,
        _LAW,
        Arg(
            "horizon",
            _LENGTH,
            Text(
                "How much longer each survivor will work, in the unit of the times.",
                "Сколько ещё проработает каждое изделие, в тех же единицах, что и наработки.",
            ),
        ),
        _CONFIDENCE,
        STATUS,
        COUNTS,
        LAST_GOOD,
        _WARRANTY,
    ),
    example=(_EXAMPLE_TIMES, "weibull", 6, 0.9, *_EXAMPLE_ROWS),
    returns="record",
    doubts=doubts_of_rows,
)
def forecast_failures(
    times: Floats,
    law: str,
    horizon: float,
    confidence: float,
    status: Floats | None,
    counts: Floats | None,
    last_good: Floats | None,
    warranty: float | None,
) -> Answer:
    sample = read_sample(times, status, counts, last_good)
    made = _forecast(sample, law, horizon, np.zeros(1), warranty)
    lower, upper = made.limits(0, confidence)
    entries: dict[str, Cell] = {"expected": made.expected[0], "lower": lower, "upper": upper}
    return Answer(record(entries), lambda: _working(made, confidence))


def _by_period(future_shipped: Floats | None, periods: int) -> Floats:
    shipped = np.zeros(periods)
    if future_shipped is None:
        return shipped
    given = future_shipped[:periods]
    shipped[: len(given)] = given
    if np.isnan(shipped).any():
        raise InputError(
            "the cell is blank; write 0 if nothing is shipped in that period",
            "ячейка пуста; если в этом периоде отгрузки нет, введите 0",
            "future_shipped",
            int(np.isnan(shipped).argmax()),
            code="#VALUE!",
        )
    return shipped


def _on_shipments(given: int, periods: int) -> Iterator[Step]:
    if given < periods:
        say = warning if given == 1 else note
        yield say(
            f"future_shipped covers {given} of {periods} periods, and nothing is shipped in the "
            "rest; give a number for each period",
            f"future_shipped: задано периодов {given} из {periods}, в остальных отгрузки нет; "
            "введите число для каждого периода",
        )
    elif given > periods:
        yield note(
            f"future_shipped: only the first {periods} of {given} periods are used",
            f"future_shipped: учтены только первые периоды, {periods} из {given}",
        )


@worksheet_function(
    "FORECAST_TABLE",
    Text(
        "Failures expected in each coming period and their running total, with limits on that "
        "total which allow for the uncertainty of the fitted law.",
        "Ожидаемое число отказов в каждом предстоящем периоде и нарастающим итогом, с границами "
        "итога, которые учитывают погрешность оценки закона.",
    ),
    (
        TIMES,
        _LAW,
        Arg(
            "period",
            _LENGTH,
            Text(
                "The length of one period, in the unit of the times: 1 after WARRANTY_LIVES.",
                "Длина периода в тех же единицах, что и наработки: 1 для таблицы WARRANTY_LIVES.",
            ),
        ),
        Arg(
            "periods",
            Number(at_least=1, at_most=MAX_PERIODS, whole=True),
            Text(
                f"How many periods to forecast, up to {MAX_PERIODS}.",
                f"Число периодов прогноза, не больше {MAX_PERIODS}.",
            ),
        ),
        _CONFIDENCE,
        STATUS,
        COUNTS,
        LAST_GOOD,
        Arg(
            "future_shipped",
            Column(UNITS_SHIPPED, "future", blank=math.nan, by_place=True, holds="counts"),
            Text(
                "New units that start work at the beginning of each coming period, a number for "
                "each. Default: none.",
                "Сколько новых изделий начинает работать в начале каждого предстоящего периода, "
                "по числу на период. По умолчанию — ни одного.",
            ),
            default=None,
        ),
        _WARRANTY,
    ),
    example=(_EXAMPLE_TIMES, "weibull", 2, 3, 0.9, *_EXAMPLE_ROWS),
    returns="table",
    doubts=doubts_of_rows,
)
def forecast_table(
    times: Floats,
    law: str,
    period: float,
    periods: int,
    confidence: float,
    status: Floats | None,
    counts: Floats | None,
    last_good: Floats | None,
    future_shipped: Floats | None,
    warranty: float | None,
) -> Answer:
    sample = read_sample(times, status, counts, last_good)
    made = _forecast(sample, law, period, _by_period(future_shipped, periods), warranty)
    columns = made.plan.times, np.diff(made.expected, prepend=0), made.expected
    rows: list[list[Cell]] = [["time", "expected", "cumulative", "lower", "upper"]]
    rows += [[*(c[at] for c in columns), *made.limits(at, confidence)] for at in range(periods)]

    def working() -> Iterator[Step]:
        yield from _working(made, confidence)
        yield step("length of a period", "длина периода", period)
        yield step("periods", "число периодов", periods)
        if future_shipped is not None:
            yield from _on_shipments(len(future_shipped), periods)

    return Answer(rows, working)
