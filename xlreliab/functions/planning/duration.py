"""PLAN_T: how long to observe a given number of units."""

from collections.abc import Iterator

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, step
from xlreliab.core.errors import InputError
from xlreliab.core.planning import duration, exact, printed
from xlreliab.core.planning.laws import Law, law_of
from xlreliab.core.text import Text
from xlreliab.functions.common import PLAN_CODE
from xlreliab.functions.planning import steps
from xlreliab.functions.planning.arguments import CONFIDENCE, CV, ERROR, LAW, RULE, UNITS
from xlreliab.functions.planning.comparison import APPENDIX_AMENDED, Question, answer, error_within


def _given(error: float, confidence: float, units: int, mean_life: float) -> Iterator[Step]:
    yield from steps.requirement_steps(error, confidence)
    yield step("units N", "число объектов N", units)
    yield step("expected mean life", "предполагаемый средний показатель", mean_life)


def _with_replacement(error: float, confidence: float, units: int, mean_life: float) -> Question:
    def least_time() -> float:
        failures = exact.failures_for_mean(error, confidence)
        return duration.flow_total_time(failures, confidence) / units * mean_life

    def details(time: float) -> Iterator[Step]:
        total = time / mean_life * units
        yield from _given(error, confidence, units, mean_life)
        yield step("plan", "план наблюдений", "NRT")
        yield step("expected failures κ", "ожидаемое число отказов κ", total)
        yield step(
            "failures reached with probability β",
            "число отказов, достигаемое с вероятностью β",
            duration.flow_failures(total, confidence),
        )

    def quantiles(time: float) -> Iterator[Step]:
        failures = duration.flow_failures(time / mean_life * units, confidence)
        if failures:
            yield from steps.mean_quantiles(failures, confidence)
            chi2 = 2 * duration.flow_total_time(failures, confidence)
            yield step("χ² quantile at the level β", "квантиль χ² уровня β", chi2)

    return Question(
        "T",
        "3.7",
        Text(
            "T = κ·mean/N, where κ = χ²(2r)/2 brings the r failures of PLAN_R with probability β",
            "T = κ·t_ср/N, где κ = χ²(2r)/2 с вероятностью β хватает для r отказов, найденных "
            "PLAN_R",
        ),
        least_time,
        lambda: printed.flow_duration(error, confidence, units, mean_life),
        error_within(error, lambda time: duration.flow_error(time / mean_life * units, confidence)),
        details,
        quantiles,
        Text("by the formula behind Table 11", "по формуле, лежащей в основе табл. 11"),
    )


def _without_replacement(
    error: float, confidence: float, units: int, mean_life: float, law: Law
) -> Question:
    def details(time: float) -> Iterator[Step]:
        yield from _given(error, confidence, units, mean_life)
        yield from steps.mean_steps(units, confidence, law, time / mean_life)

    en, ru = steps.and_really(law.mean_method(censored=True))
    return Question(
        "T",
        "3.4.2",
        Text(f"the least T = κ·mean with {en}", f"наименьшее T = κ·t_ср, при котором {ru}"),
        lambda: duration.duration_ratio(error, confidence, units, law) * mean_life,
        lambda: printed.duration(error, confidence, units, mean_life, law),
        error_within(error, lambda time: law.mean_error(units, confidence, time / mean_life)),
        details,
        lambda time: steps.mean_quantiles(units, confidence, law, time / mean_life),
        APPENDIX_AMENDED,
        by_formula=lambda: (
            duration.duration_ratio(error, confidence, units, law, False) * mean_life
        ),
    )


@worksheet_function(
    "PLAN_T",
    Text(
        "How long to observe a given number of units, so that the mean life is estimated within a "
        "relative error (GOST 17510, §3.4.2, §3.7).",
        "Продолжительность наблюдений за заданным числом объектов для оценки среднего показателя "
        "надёжности с заданной относительной ошибкой (ГОСТ 17510, пп. 3.4.2, 3.7).",
    ),
    (
        ERROR,
        CONFIDENCE,
        UNITS,
        Arg(
            "mean_life",
            Number(at_least=1e-30, at_most=1e30),
            Text(
                "Expected mean life, or mean time between failures; the result is in its units.",
                "Предполагаемая средняя наработка или ресурс; результат — в тех же единицах.",
            ),
        ),
        Arg(
            "plan",
            PLAN_CODE.only("NRT", "NUT"),
            Text(
                "NRT (default): failed units are replaced, and the rate is constant. "
                "NUT: they are not.",
                "NRT (по умолчанию): отказавшие объекты заменяют, поток отказов простейший. "
                "NUT: без замены.",
            ),
            default="NRT",
        ),
        LAW,
        CV,
        RULE,
    ),
    example=(0.15, 0.9, 10, 100),
)
def plan_t(
    error: float,
    confidence: float,
    units: int,
    mean_life: float,
    plan: str,
    law: str,
    cv: float | None,
    rule: str,
) -> Answer:
    lives = law_of(law, cv)
    if plan == "NUT":
        return answer(_without_replacement(error, confidence, units, mean_life, lives), rule)
    if not lives.has_constant_rate:
        raise InputError(
            f"plan NRT assumes a constant failure rate; for the {law} law use plan NUT",
            f"план NRT предполагает простейший поток отказов; для закона «{lives.name.ru}» "
            "выберите план NUT",
            "law",
        )
    return answer(_with_replacement(error, confidence, units, mean_life), rule)
