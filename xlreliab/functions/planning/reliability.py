"""PLAN_N_P and PLAN_R_P: observations that show a reliability."""

from collections.abc import Iterator

from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, note, step
from xlreliab.core.binomial import lower_p
from xlreliab.core.planning import printed, reliability
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import OPEN_PROBABILITY
from xlreliab.functions.planning.arguments import CONFIDENCE, FAILURES, RULE, UNITS
from xlreliab.functions.planning.comparison import Question, Requirement, answer
from xlreliab.functions.planning.steps import reliability_steps
from xlreliab.functions.steps import binomial_steps, doubt_p

_P = Arg(
    "p",
    OPEN_PROBABILITY,
    Text(
        "Reliability to show, or γ/100 for a γ-percent life.",
        "Подтверждаемая вероятность безотказной работы P(t) или γ/100.",
    ),
)
_CONFIDENCE = Text("confidence", "доверительная вероятность")
_BINOMIAL = Text(
    "the exact binomial lower bound from r failures among N units is at least P",
    "точная биномиальная нижняя граница при r отказах из N объектов не меньше P",
)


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
    (_P, CONFIDENCE, FAILURES, RULE),
    example=(0.9, 0.8, 5),
)
def plan_n_p(p: float, confidence: float, failures: int, rule: str) -> Answer:
    def details(units: float) -> Iterator[Step]:
        yield from reliability_steps(p, confidence)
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
        yield from reliability_steps(p, confidence)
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
