"""PLAN_DEMO_TIME, PLAN_DEMO_N and CONFIDENCE_P: tests that demonstrate a reliability."""

import math
from collections.abc import Iterator

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, source, step
from xlreliab.core import binomial
from xlreliab.core.planning import reliability
from xlreliab.core.text import Text
from xlreliab.functions.binomial import FAILED_ARG, LOWER_SOURCE, TESTED_ARG
from xlreliab.functions.common import OPEN_PROBABILITY, POSITIVE
from xlreliab.functions.planning.arguments import CONFIDENCE, FAILURES, UNITS
from xlreliab.functions.planning.steps import reliability_steps
from xlreliab.functions.steps import binomial_steps, doubt_p, formula, weak_evidence

_P = Arg(
    "p",
    OPEN_PROBABILITY,
    Text(
        "Reliability to demonstrate over the mission.",
        "Подтверждаемая вероятность безотказной работы за заданную наработку.",
    ),
)
_MISSION_TIME = Arg(
    "mission_time",
    POSITIVE,
    Text("Operating time that p refers to.", "Заданная наработка, к которой относится p."),
)
_SHAPE = Arg(
    "shape",
    Number(at_least=0.01, at_most=1000),
    Text(
        "Weibull shape b; 1 by default, which is a constant failure rate.",
        "Параметр формы b закона Вейбулла; по умолчанию 1 (постоянная интенсивность).",
    ),
    default=1.0,
)
_CARRIED = source(
    "GOST 17510-79, App. 1, item 2, carried to the mission time by the Weibull law",
    "ГОСТ 17510-79, прил. 1, п. 2, с пересчётом на заданную наработку по закону Вейбулла",
)
_LONG_EXTRAPOLATION = 2  # times the mission, either way


def _test_steps(
    mission_time: float, confidence: float, units: int, time: float, shape: float, failures: int
) -> Iterator[Step]:
    hazard = reliability.demonstration_hazard(confidence, units, failures)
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


@worksheet_function(
    "PLAN_DEMO_TIME",
    Text(
        "Test time for each unit that demonstrates a reliability over the mission, for a Weibull "
        "law of known shape. Failed units are not replaced.",
        "Продолжительность испытаний каждого объекта, подтверждающая вероятность безотказной "
        "работы за заданную наработку при законе Вейбулла с известным параметром формы, без замен.",
    ),
    (_P, _MISSION_TIME, CONFIDENCE, UNITS, _SHAPE, FAILURES),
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
        yield _CARRIED
        yield from reliability_steps(p, confidence)
        yield from _test_steps(mission_time, confidence, units, time, shape, failures)
        yield from doubt_p("p", p)

    return Answer(time, working)


@worksheet_function(
    "PLAN_DEMO_N",
    Text(
        "Units that demonstrate a reliability over the mission in a test of a given length, for a "
        "Weibull law of known shape. Failed units are not replaced.",
        "Число объектов, подтверждающее вероятность безотказной работы за заданную наработку при "
        "данной продолжительности испытаний и законе Вейбулла с известным параметром формы, без "
        "замен.",
    ),
    (
        _P,
        _MISSION_TIME,
        CONFIDENCE,
        Arg(
            "test_time",
            POSITIVE,
            Text(
                "How long each unit is tested, T, in the units of mission_time; not the total.",
                "Продолжительность испытаний каждого объекта T (не суммарная), в тех же единицах, "
                "что и mission_time.",
            ),
        ),
        _SHAPE,
        FAILURES,
    ),
    example=(0.9, 100, 0.9, 200, 2),
    max_broadcast=2_000,
)
def plan_demo_n(
    p: float, mission_time: float, confidence: float, test_time: float, shape: float, failures: int
) -> Answer:
    allowed = reliability.hazard_over_test(p, mission_time, test_time, shape)
    units = reliability.demonstration_units(allowed, confidence, failures)

    def working() -> Iterator[Step]:
        yield method(
            "the fewest units whose exact binomial lower bound over the test, P_T, is at least "
            "P^((T/t)^b)",
            "наименьшее число объектов, при котором точная биномиальная нижняя граница за "
            "испытания P_T не меньше P^((T/t)^b)",
        )
        yield _CARRIED
        yield from reliability_steps(p, confidence)
        yield step("test time T", "продолжительность испытаний T", test_time)
        yield step("P^((T/t)^b)", "P^((T/t)^b)", math.exp(-allowed))
        yield from _test_steps(mission_time, confidence, units, test_time, shape, failures)
        hazard = reliability.demonstration_hazard(confidence, units, failures)
        yield step(
            "shortest test for these units",
            "наименьшая продолжительность для этого числа объектов",
            reliability.demonstration_time(p, mission_time, hazard, shape),
        )
        yield from doubt_p("p", p)

    return Answer(units, working)


@worksheet_function(
    "CONFIDENCE_P",
    Text(
        "Confidence with which a finished pass/fail test shows a required reliability: the level "
        "at which LOWER_P equals p.",
        "Доверительная вероятность, с которой проведённые испытания подтверждают заданную "
        "вероятность безотказной работы: та, при которой LOWER_P равна p.",
    ),
    (TESTED_ARG, FAILED_ARG, _P),
    example=(22, 0, 0.9),
    vector=binomial.confidence_in_p,
)
def confidence_p(tested: float, failed: float, p: float) -> Answer:
    binomial.check_failures(tested, failed)
    confidence = float(binomial.confidence_in_p(tested, failed, p))

    def working() -> Iterator[Step]:
        yield method(
            "the chance that items with exactly the required P would have had more failures",
            "вероятность того, что при ВБР, равной заданной, отказов было бы больше",
        )
        yield LOWER_SOURCE
        yield step("tested N", "число испытаний N", tested)
        yield step("failed D", "число отказов D", failed)
        yield step("required P", "заданная ВБР P", p)
        yield step("point estimate of P", "точечная оценка ВБР", 1 - failed / tested)
        yield formula(
            "1 − Σ C(N; i)·(1 − P)^i·P^(N − i) over i from 0 to D; for any counts, the beta law "
            "with the parameters D + 1 and N − D at 1 − P",
            "1 − Σ C(N; i)·(1 − P)^i·P^(N − i) по i от 0 до D; при любых N и D — функция "
            "бета-распределения с параметрами D + 1 и N − D в точке 1 − P",
        )
        yield from weak_evidence(confidence)
        yield from doubt_p("p", p)

    return Answer(confidence, working)
