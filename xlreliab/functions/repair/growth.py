"""REPAIR_FIT: the power-law process for a growth test or a repaired fleet."""

from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from xlreliab.cells.records import record
from xlreliab.cells.registry import worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, note, source, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.field.power_law import ProcessFit, fit_power_law
from xlreliab.core.field.present_mtbf import Design, MtbfBound, mtbf_bound
from xlreliab.core.field.process_tests import Outcome, fit_test, likeness_p_value, trend_test
from xlreliab.core.life.goodness.screen import LEVEL
from xlreliab.core.text import Text, figure
from xlreliab.functions.repair.arguments import HISTORY, read_rows
from xlreliab.functions.steps import formula

FORMAT = 1
EXAMPLE = ([12, 40, 95, 130, 260, 410, 655, 890, 1200], ["F"] * 8 + ["S"])
CROW = source(
    "the Crow–AMSAA model; the bound on the MTBF is Crow's (1982)",
    "модель Кроу и его граница средней наработки на отказ (1982)",
)

_FEW_FAILURES = 20
_DESIGNS: dict[Design, tuple[Text, Text]] = {
    "time": (
        Text("stopped by time; exact", "с ограниченной наработкой; граница точная"),
        Text(
            "the terms j ≤ n of Σ (k·x)^j/(j!·(j − 1)!) are the share 1 − confidence of the sum",
            "слагаемые j ≤ n ряда Σ (k·x)^j/(j!·(j − 1)!) составляют долю суммы, равную риску",
        ),
    ),
    "failure": (
        Text("stopped at a failure; exact", "с ограниченным количеством отказов; граница точная"),
        Text(
            "4·k·x is the quantile, at the confidence, of the product χ²(2n)·χ²(2n − 2)",
            "4·k·x — квантиль произведения χ²(2n)·χ²(2n − 2) для доверительной вероятности",
        ),
    ),
    "staggered": (
        Text(
            "units of different ages; a saddlepoint approximation to the exact bound",
            "наработки изделий разные; точная граница приближена методом перевала",
        ),
        Text(
            "x is such that, given W, n failures or fewer have the chance 1 − confidence",
            "x таково, что при данном W вероятность не более n отказов равна риску",
        ),
    ),
}


@worksheet_function(
    "REPAIR_FIT",
    Text(
        "The power-law process (Crow–AMSAA) for a growth test or a repaired fleet: the present "
        "MTBF with its lower bound, and the trend. A shape under 1 is growth; over 1, wear.",
        "Степенной процесс (модель Кроу) для роста надёжности и ремонтируемого парка: нынешняя "
        "средняя наработка на отказ, её нижняя граница и тренд. Форма меньше 1 — рост, больше 1 — "
        "износ.",
    ),
    HISTORY,
    example=EXAMPLE,
    returns="record",
)
def repair_fit(
    times: Floats, status: Floats | None, unit_ids: NDArray[Any] | None, confidence: float
) -> Answer:
    rows = read_rows(times, status, unit_ids)
    seen = rows.seen
    fit = fit_power_law(seen)
    bound, limits = mtbf_bound(fit, confidence), fit.shape_limits(confidence)
    trend, goodness = trend_test(fit), fit_test(seen)
    entries: dict[str, Cell] = {
        "shape": fit.model.shape,
        "scale": fit.model.scale,
        "mtbf": fit.model.mtbf(seen.greatest_age),
        "mtbf_lower": bound.lower,
        "shape_lower": limits[0],
        "shape_upper": limits[1],
        "trend_p_value": trend.p_value,
        "fit_p_value": "" if goodness is None else goodness.p_value,
        "failures": seen.failures,
        "units": len(seen.ends),
        "greatest_age": seen.greatest_age,
        "format": FORMAT,
    }

    def working() -> Iterator[Step]:
        yield method(
            "the power-law process, by maximum likelihood: a repair leaves a unit as old as it was",
            "степенной процесс, метод максимального правдоподобия: ремонт не омолаживает изделие",
        )
        yield CROW
        yield step("confidence", "доверительная вероятность", confidence)
        yield from rows.steps()
        yield from _estimate_steps(fit)
        yield from _bound_steps(bound)
        yield from _shape_steps(fit, confidence, trend)
        yield from _test_steps(fit, goodness)

    return Answer(record(entries), working)


def rejected_process() -> Step:
    level = figure(LEVEL)
    return warning(
        f"the data clearly reject the power law (level {level}), and what rests on it may be far "
        "off; look at REPAIR_MEAN, which assumes no law",
        f"данные явно отвергают степенной процесс (уровень {level}), и расчёт по нему может быть "
        "далёк от истины; посмотрите среднее число отказов по REPAIR_MEAN",
    )


def _estimate_steps(fit: ProcessFit) -> Iterator[Step]:
    total, mean_depth, _ = fit.exposure.moments(fit.model.shape)
    yield step("W = Σ ln(T/t) over the failures", "W = Σ ln(T/t) по отказам", fit.depth)
    yield step("E = Σ (end/T)^β over the units", "E = Σ (конец/T)^β по изделиям", total)
    yield step(
        "D = Σ (end/T)^β·ln(T/end)/E",
        "D = Σ (конец/T)^β·ln(T/конец)/E",
        0.0 if len(fit.exposure.units) == 1 else mean_depth - 1 / fit.model.shape,
    )
    yield formula(
        "shape β = n/(W − n·D); scale = T·(E/n)^(1/β); MTBF = E·T/(n·β)",
        "форма β = n/(W − n·D); масштаб = T·(E/n)^(1/β); средняя наработка на отказ = E·T/(n·β)",
    )
    if fit.seen.failures < _FEW_FAILURES:
        yield note(
            "with few failures the estimate of the shape runs high; the limits allow for that",
            "при малом числе отказов оценка формы завышена; границы это учитывают",
        )


def _bound_steps(bound: MtbfBound) -> Iterator[Step]:
    design, condition = _DESIGNS[bound.design]
    yield step("observation", "наблюдение", design)
    yield step("x", "величина x", bound.x)
    yield step(
        "formula of the bound",
        "формула границы",
        Text(
            f"lower bound on the MTBF = W·T/x, where {condition.en}",
            f"нижняя граница средней наработки на отказ = W·T/x, где {condition.ru}",
        ),
    )


def _shape_steps(fit: ProcessFit, confidence: float, trend: Outcome) -> Iterator[Step]:
    low, high = fit.chi2_limits(confidence)
    yield step("S = 2·Σ ln(end/t)", "S = 2·Σ ln(конец/t)", trend.statistic)
    yield step("degrees of freedom", "число степеней свободы", fit.degrees)
    yield step("lower χ² quantile", "нижний квантиль χ²", low)
    yield step("upper χ² quantile", "верхний квантиль χ²", high)
    yield step(
        "formula of the shape's limits",
        "формула границ формы",
        Text(
            "χ² quantile/S; with no trend S itself is χ², and the p-value is two-sided",
            "квантиль χ²/S; без тренда само S имеет закон χ², p-значение двустороннее",
        ),
    )
    least, most = fit.shape_limits(1 - LEVEL)
    if not least <= fit.model.shape <= most:
        yield warning(
            "the estimate of the shape is far outside its limits, which rest on each unit's own "
            "course: at the same age, younger units fail at another rate than older ones; fit them "
            "apart",
            "оценка формы далеко за своими границами, найденными по ходу отказов каждого изделия: "
            "при равной наработке новые и старые изделия отказывают по-разному; оцените их порознь",
        )


def _test_steps(fit: ProcessFit, goodness: Outcome | None) -> Iterator[Step]:
    if goodness is None:
        yield note(
            "there are too few failures to test the fit",
            "для проверки согласия отказов слишком мало",
        )
    else:
        yield step("Cramér–von Mises statistic", "статистика Крамера — Мизеса", goodness.statistic)
        if goodness.p_value <= LEVEL:
            yield rejected_process()
    if likeness_p_value(fit) <= LEVEL:
        yield warning(
            "some units fail far more often than others, so the bound on the MTBF is too close to "
            "the estimate; fit like units apart, or use REPAIR_MEAN, which allows for this",
            "одни изделия отказывают гораздо чаще других, поэтому граница средней наработки на "
            "отказ слишком близка к оценке; разделите парк на однородные группы или возьмите "
            "REPAIR_MEAN",
        )
