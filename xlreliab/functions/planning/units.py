"""PLAN_N, PLAN_N_GAMMA and PLAN_ERROR: units for a mean or a γ-percent life."""

import math
from collections.abc import Iterator

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, step
from xlreliab.core.errors import InputError
from xlreliab.core.planning import exact, printed
from xlreliab.core.planning.laws import law_of
from xlreliab.core.text import Text, figure
from xlreliab.functions.planning import steps
from xlreliab.functions.planning.arguments import (
    CONFIDENCE,
    CV,
    DURATION_RATIO,
    ERROR,
    LAW,
    LAWS,
    RULE,
    UNITS,
)
from xlreliab.functions.planning.comparison import (
    APPENDIX,
    APPENDIX_AMENDED,
    Question,
    answer,
    error_within,
    standard,
)
from xlreliab.functions.steps import doubt_gamma


def _mean_source(duration_ratio: float | None) -> tuple[str, Text]:
    return ("3.2.1", APPENDIX) if duration_ratio is None else ("3.4.1", APPENDIX_AMENDED)


@worksheet_function(
    "PLAN_N",
    Text(
        "Units to observe so that a mean life is estimated within a relative error: plan NUN, "
        "or NUT with duration_ratio (GOST 17510, §3.2.1, §3.4.1).",
        "Число объектов наблюдений для оценки среднего показателя надёжности с заданной "
        "относительной ошибкой: план NUN или, если задано κ, NUT (ГОСТ 17510, пп. 3.2.1, 3.4.1).",
    ),
    (ERROR, CONFIDENCE, LAW, CV, DURATION_RATIO, RULE),
    example=(0.1, 0.9, "normal", 0.2),
)
def plan_n(
    error: float,
    confidence: float,
    law: str,
    cv: float | None,
    duration_ratio: float | None,
    rule: str,
) -> Answer:
    lives = law_of(law, cv)

    def details(units: float) -> Iterator[Step]:
        yield from steps.requirement_steps(error, confidence)
        yield from steps.mean_steps(units, confidence, lives, duration_ratio)

    clause, formula_source = _mean_source(duration_ratio)
    question = Question(
        "N",
        clause,
        steps.and_really(lives.mean_method(censored=duration_ratio is not None)),
        lambda: exact.units_for_mean(error, confidence, lives, duration_ratio),
        lambda: printed.units_for_mean(error, confidence, lives, duration_ratio),
        error_within(error, lambda n: lives.mean_error(n, confidence, duration_ratio)),
        details,
        lambda units: steps.mean_quantiles(units, confidence, lives, duration_ratio),
        formula_source,
        by_formula=lambda: exact.units_for_mean(error, confidence, lives, duration_ratio, False),
    )
    return answer(question, rule)


@worksheet_function(
    "PLAN_ERROR",
    Text(
        "Relative error of the mean life that a given number of units really achieves. For plan "
        "NRr, give the number of failures (GOST 17510, §3.8).",
        "Относительная ошибка оценки среднего, которая достигается при заданном числе объектов "
        "наблюдений. Для плана NRr укажите число отказов (ГОСТ 17510, п. 3.8).",
    ),
    (UNITS, CONFIDENCE, LAW, CV, DURATION_RATIO),
    example=(8, 0.9, "normal", 0.2),
)
def plan_error(
    units: float, confidence: float, law: str, cv: float | None, duration_ratio: float | None
) -> Answer:
    lives = law_of(law, cv)
    error = lives.mean_error(units, confidence, duration_ratio)
    if math.isinf(error):
        failures = figure(units * lives.failed_share(duration_ratio), ".3g")
        raise InputError(
            f"the plan brings too few failures ({failures}) to bound the mean",
            f"по этому плану слишком мало отказов ({failures}) для границы среднего",
            "units" if duration_ratio is None or units == 1 else "duration_ratio",
        )

    def working() -> Iterator[Step]:
        en, ru = steps.and_really(lives.mean_method(censored=duration_ratio is not None))
        yield method(f"the least δ with {en}", f"наименьшая δ, при которой {ru}")
        yield standard(*_mean_source(duration_ratio))
        yield step("units N", "число объектов N", units)
        yield steps.confidence_step(confidence)
        yield from steps.mean_steps(units, confidence, lives, duration_ratio)
        yield from steps.mean_quantiles(units, confidence, lives, duration_ratio)

    return Answer(error, working)


@worksheet_function(
    "PLAN_N_GAMMA",
    Text(
        "Units to observe until all fail, so that a γ-percent life is estimated within a relative "
        "error (GOST 17510, §3.2.2, §3.2.3).",
        "Число объектов наблюдений по плану NUN для оценки гамма-процентного ресурса с заданной "
        "относительной ошибкой (ГОСТ 17510, пп. 3.2.2, 3.2.3).",
    ),
    (
        ERROR,
        CONFIDENCE,
        Arg(
            "gamma",
            Number(at_least=1e-6, below=1, percent=True),
            Text(
                "Share γ of the units that outlast the life: 0.9, 90% or 90.",
                "Регламентированная вероятность γ: 0,9, 90% или 90.",
            ),
        ),
        Arg(
            "law",
            LAWS,
            Text(
                "Law of the lives: exponential, weibull, normal or lognormal.",
                "Закон распределения: экспоненциальный, Вейбулла, нормальный или логнормальный.",
            ),
        ),
        Arg("cv", CV.kind, CV.help, may_be_blank=True),
        RULE,
    ),
    example=(0.1, 0.9, 0.8, "weibull", 0.5),
    max_broadcast=500,
)
def plan_n_gamma(
    error: float, confidence: float, gamma: float, law: str, cv: float | None, rule: str
) -> Answer:
    lives = law_of(law, cv)

    def details(units: float) -> Iterator[Step]:
        yield from steps.requirement_steps(error, confidence)
        yield step("γ", "γ", gamma)
        yield from steps.law_steps(lives)
        yield from steps.as_steps(lives.gamma_factors(units, confidence, gamma))

    def quantiles(units: float) -> Iterator[Step]:
        yield from steps.as_steps(lives.gamma_quantiles(units, confidence, gamma))
        yield from doubt_gamma(gamma)
        yield from steps.real_steps(lives.gamma_life_accuracy(units, confidence, gamma))

    question = Question(
        "N",
        "3.2.3" if lives.gamma_table is None else "3.2.2",
        steps.and_really(lives.gamma_method),
        lambda: exact.units_for_gamma_life(error, confidence, gamma, lives),
        lambda: printed.units_for_gamma_life(error, confidence, gamma, lives),
        error_within(
            error, lambda units: lives.gamma_life_accuracy(units, confidence, gamma).error()
        ),
        details,
        quantiles,
        formula_source=Text("§3.8", "п. 3.8"),
        by_formula=lambda: exact.units_for_gamma_life(error, confidence, gamma, lives, False),
    )
    return answer(question, rule)
