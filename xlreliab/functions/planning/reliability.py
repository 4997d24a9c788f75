"""PLAN_N_P, PLAN_R_P and PLAN_DEMO_TIME: observations that show a reliability."""

import math
from collections.abc import Iterator

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, source, step
from xlreliab.core.binomial import lower_p
from xlreliab.core.planning import printed, reliability
from xlreliab.core.planning.sizes import MAX_SIZE
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import OPEN_PROBABILITY, POSITIVE
from xlreliab.functions.planning.arguments import CONFIDENCE, RULE, UNITS
from xlreliab.functions.planning.comparison import Question, Requirement, answer
from xlreliab.functions.planning.steps import confidence_step
from xlreliab.functions.steps import binomial_steps, doubt_p

_P = Arg(
    "p",
    OPEN_PROBABILITY,
    Text(
        "Reliability to show, or γ/100 for a γ-percent life.",
        "Подтверждаемая вероятность безотказной работы P(t) или γ/100.",
    ),
)
_FAILURES = Arg(
    "failures",
    Number(at_least=0, at_most=MAX_SIZE, whole=True),
    Text("Failures allowed, r; 0 by default.", "Допустимое число отказов r; по умолчанию 0."),
    default=0,
)
_CONFIDENCE = Text("confidence", "доверительная вероятность")
_BINOMIAL = Text(
    "the exact binomial lower bound from r failures among N units is at least P",
    "точная биномиальная нижняя граница при r отказах из N объектов не меньше P",
)
_LONG_EXTRAPOLATION = 2  # times the mission, either way


def _requirement_steps(p: float, confidence: float) -> Iterator[Step]:
    yield step("required P", "заданная ВБР P", p)
    yield confidence_step(confidence)


def _bound_steps(p: float, confidence: float, units: float, failures: float) -> Iterator[Step]:
    yield from binomial_steps(units, failures, confidence)
    shown = float(lower_p(units, failures, confidence))
    yield step("lower bound that the plan shows", "фактическая нижняя граница ВБР", shown)
    yield from doubt_p("p", p)


def _table_note(rule: str, p: float, units: float, failures: float) -> Iterator[Step]:
    if rule == "table" and failures:
        stopped = figure(reliability.confidence_in_p(p, units, failures - 1), ".3g")
        yield note(
            "Table 6 of GOST 17510-79 supposes that the observation stops at failure r; for the "
            f"time just before it, with r − 1 failures, the confidence is {stopped}",
            "табл. 6 ГОСТ 17510-79 предполагает, что наблюдения прекращают при r-м отказе; для "
            f"наработки перед "
            f"ним (r − 1 отказов) доверительная вероятность равна {stopped}",
        )


@worksheet_function(
    "PLAN_N_P",
    Text(
        "Units that show a reliability, or a γ-percent life, if no more than so many fail; for "
        "any law (GOST 17510, §3.3.1).",
        "Число объектов наблюдений, подтверждающее вероятность безотказной работы или "
        "гамма-процентный ресурс при заданном числе отказов; закон любой (ГОСТ 17510, п. 3.3.1).",
    ),
    (_P, CONFIDENCE, _FAILURES, RULE),
    example=(0.9, 0.8, 5),
)
def plan_n_p(p: float, confidence: float, failures: int, rule: str) -> Answer:
    def details(units: float) -> Iterator[Step]:
        yield from _requirement_steps(p, confidence)
        yield step("failures r", "число отказов r", failures)
        yield from _table_note(rule, p, units, failures)

    question = Question(
        "N",
        "3.3.1",
        _BINOMIAL,
        lambda: reliability.units_for_p(p, confidence, failures),
        lambda: printed.units_for_p(p, confidence, failures),
        Requirement(
            _CONFIDENCE,
            confidence,
            lambda units: reliability.confidence_in_p(p, units, failures),
            lambda units: reliability.shows_p(p, confidence, units, failures),
        ),
        details,
        lambda units: _bound_steps(p, confidence, units, failures),
    )
    return answer(question, rule)


@worksheet_function(
    "PLAN_R_P",
    Text(
        "The most failures with which a given number of units still shows a reliability, or a "
        "γ-percent life (GOST 17510, §3.3.2).",
        "Наибольшее число отказов, при котором заданное число объектов ещё подтверждает "
        "вероятность безотказной работы или гамма-процентный ресурс (ГОСТ 17510, п. 3.3.2).",
    ),
    (_P, CONFIDENCE, UNITS, RULE),
    example=(0.9, 0.8, 80),
)
def plan_r_p(p: float, confidence: float, units: int, rule: str) -> Answer:
    def details(failures: float) -> Iterator[Step]:
        yield from _requirement_steps(p, confidence)
        yield step("units N", "число объектов N", units)
        yield from _table_note(rule, p, units, failures)

    question = Question(
        "r",
        "3.3.2",
        _BINOMIAL,
        lambda: reliability.failures_for_p(p, confidence, units),
        lambda: printed.failures_for_p(p, confidence, units),
        Requirement(
            _CONFIDENCE,
            confidence,
            lambda failures: reliability.confidence_in_p(p, units, failures),
            lambda failures: reliability.shows_p(p, confidence, units, failures),
        ),
        details,
        lambda failures: _bound_steps(p, confidence, units, failures),
        larger_is_safer=False,
    )
    return answer(question, rule)


@worksheet_function(
    "PLAN_DEMO_TIME",
    Text(
        "Test time for each unit that demonstrates a reliability over the mission, for a Weibull "
        "law of known shape. Failed units are not replaced.",
        "Продолжительность испытаний каждого объекта, подтверждающая вероятность безотказной "
        "работы за заданную наработку при законе Вейбулла с известным параметром формы, без замен.",
    ),
    (
        Arg(
            "p",
            OPEN_PROBABILITY,
            Text(
                "Reliability to demonstrate over the mission.",
                "Подтверждаемая вероятность безотказной работы за заданную наработку.",
            ),
        ),
        Arg(
            "mission_time",
            POSITIVE,
            Text("Operating time that p refers to.", "Заданная наработка, к которой относится p."),
        ),
        CONFIDENCE,
        UNITS,
        Arg(
            "shape",
            Number(at_least=0.01, at_most=1000),
            Text(
                "Weibull shape b; 1 by default, which is a constant failure rate.",
                "Параметр формы b закона Вейбулла; по умолчанию 1 (постоянная интенсивность).",
            ),
            default=1.0,
        ),
        _FAILURES,
    ),
    example=(0.9, 1000, 0.9, 10, 2),
)
def plan_demo_time(
    p: float, mission_time: float, confidence: float, units: int, shape: float, failures: int
) -> Answer:
    hazard = reliability.demonstration_hazard(confidence, units, failures)
    time = reliability.demonstration_time(p, mission_time, hazard, shape)

    def working() -> Iterator[Step]:
        yield method(
            "T = t·(ln P_T/ln P)^(1/b), where P_T is the exact binomial lower bound over the test",
            "T = t·(ln P_T/ln P)^(1/b), где P_T — точная биномиальная нижняя граница за испытания",
        )
        yield source(
            "GOST 17510-79, App. 1, item 2, carried to the mission time by the Weibull law",
            "ГОСТ 17510-79, прил. 1, п. 2, с пересчётом на заданную наработку по закону Вейбулла",
        )
        yield from _requirement_steps(p, confidence)
        yield step("mission time t", "заданная наработка t", mission_time)
        yield step("units N", "число объектов N", units)
        yield step("failures r", "число отказов r", failures)
        yield step("shape b", "параметр формы b", shape)
        yield step("P_T shown over the test", "P_T за время испытаний", math.exp(-hazard))
        yield step("total time N·T", "суммарная наработка N·T", units * time)
        if not 1 / _LONG_EXTRAPOLATION <= time / mission_time <= _LONG_EXTRAPOLATION:
            en, ru = ("smaller", "меньше") if time > mission_time else ("larger", "больше")
            yield note(
                f"the test is far from the mission in length, so it shows less than P if the true "
                f"shape is {en} than b",
                f"испытания сильно отличаются по длительности от заданной наработки: если истинный "
                f"параметр формы {ru} b, они не подтвердят P",
            )
        yield from binomial_steps(
            units, failures, confidence, of=Text(", over the test", ", за испытания")
        )
        yield from doubt_p("p", p)

    return Answer(time, working)
