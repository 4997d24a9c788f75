"""EQUIVALENT_TEST and INDICATOR: evidence and results in other forms."""

from collections.abc import Iterator, Mapping

import numpy as np

from xlreliab.cells.kinds import Choice, Number
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, Entered, worksheet_function
from xlreliab.cells.values import wrong_value
from xlreliab.cells.working import Answer, Step, method, no_value, note, source, step, warning
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds import evidence, indicators
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE, GAMMA, NON_NEGATIVE, OPEN_PROBABILITY, POSITIVE
from xlreliab.functions.steps import LOW_RELIABILITY, binomial_steps, doubt_gamma, doubt_p
from xlreliab.functions.system.arguments import MISSION_TIME

_RELIABILITY = Number(above=0, at_most=1)
_FORMULAS = {
    "mttf": "T = −τ / ln P",
    "rate": "Λ = −ln P / τ",
    "gamma_life": "Tγ = τ · ln γ / ln P",
    "availability": "K = τ / (τ − Tв · ln P)",
}
VALUES = {
    "gamma_life": Text("γ", "γ"),
    "availability": Text("repair time", "среднее время восстановления Tв"),
}
OF = Arg(
    "of",
    Choice(
        {
            "mttf": ("средняя наработка", "наработка", "наработка на отказ", "mtbf"),
            "rate": ("интенсивность отказов", "интенсивность", "параметр потока отказов"),
            "gamma_life": ("гамма-процентная наработка", "гамма-процентная", "гамма"),
            "availability": ("коэффициент готовности", "готовность", "Кг"),
        }
    ),
    Text(
        "mttf, rate, gamma_life or availability.",
        "средняя наработка, интенсивность, гамма-процентная наработка или готовность.",
    ),
)
VALUE = Arg(
    "value",
    NON_NEGATIVE,
    Text(
        "For gamma_life, γ (0.9 or 90); for availability, the mean repair time.",
        "Для гамма-процентной наработки — γ (0,9 или 90); для готовности — среднее время "
        "восстановления.",
    ),
    default=None,
)


@worksheet_function(
    "EQUIVALENT_TEST",
    Text(
        "The pass/fail test that has this estimate and this lower bound: a record of tested and "
        "failed (RD 50-476-84, App. 5).",
        "Биномиальные испытания с такой же точечной оценкой и нижней границей ВБР: запись из "
        "числа испытаний и отказов (РД 50-476-84, прил. 5).",
    ),
    (
        Arg("p", _RELIABILITY, Text("Point estimate of reliability.", "Точечная оценка ВБР.")),
        Arg(
            "p_lower",
            OPEN_PROBABILITY,
            Text(
                "Its lower bound at this confidence.",
                "Нижняя граница ВБР при этой доверительной вероятности.",
            ),
        ),
        CONFIDENCE,
    ),
    example=(0.975, 0.907, 0.9),
    returns="record",
)
def equivalent_test(p: float, p_lower: float, confidence: float) -> Answer:
    tested, failed = evidence.equivalent_test(p, p_lower, confidence)

    def steps() -> Iterator[Step]:
        yield method(
            "N such that the exact binomial bound for N·(1 − p) failures equals p_lower",
            "N, при котором точная биномиальная граница для N·(1 − p) отказов равна p_lower",
        )
        yield source("RD 50-476-84, App. 5, §3.2–3.3", "РД 50-476-84, прил. 5, пп. 3.2–3.3")
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("point estimate p", "точечная оценка p", p)
        yield step("lower bound p_lower", "нижняя граница p_lower", p_lower)
        yield from binomial_steps(tested, failed, confidence)
        yield from doubt_p("p", p, LOW_RELIABILITY)

    return Answer(record({"tested": tested, "failed": failed}), steps)


def checked_value(of: str, value: float | None) -> float:
    try:
        if value is None:
            raise wrong_value(f"{of} needs a value", f"нужно задать {VALUES[of].ru}")
        return (GAMMA if of == "gamma_life" else POSITIVE).read_cell(value)
    except InputError as error:
        error.argument = "value"
        raise


def _indicator(p: Numbers, mission_time: Numbers, of: str, value: Numbers | None) -> Floats:
    if of == "mttf":
        return indicators.mean_life(p, mission_time)
    if of == "rate":
        return indicators.failure_rate(p, mission_time)
    checked = np.vectorize(checked_value, otypes=[float])(of, value)
    formula = {"gamma_life": indicators.gamma_life, "availability": indicators.availability}[of]
    return formula(p, mission_time, checked)


def _vector(p: Numbers, mission_time: Numbers, of: str, value: Numbers | None) -> Floats:
    shape = np.broadcast(p, mission_time, np.asarray(value)).shape
    return np.broadcast_to(_indicator(p, mission_time, of, value), shape)


def _fixed_p_doubts(entered: Mapping[str, Entered]) -> Iterator[Step]:
    if entered["mission_time"].cells > 1 and entered["p"].cells == 1:
        yield warning(
            "mission_time is a range, but p holds for one time only; give the p of each time",
            "аргумент mission_time задан диапазоном, а p относится лишь к одной наработке; "
            "задайте p для каждой наработки",
        )


@worksheet_function(
    "INDICATOR",
    Text(
        "Mean life, failure rate, γ-percent life or availability from the reliability of a system "
        "with an exponential life (RD 50-476-84, App. 8). With redundancy, use SYSTEM_INDICATOR.",
        "Средняя наработка, интенсивность отказов, гамма-процентная наработка или коэффициент "
        "готовности по ВБР объекта с экспоненциальной наработкой (РД 50-476-84, прил. 8). "
        "При резервировании нужна SYSTEM_INDICATOR.",
    ),
    (
        Arg(
            "p",
            _RELIABILITY,
            Text("Reliability, or its lower bound.", "ВБР или её нижняя граница."),
        ),
        MISSION_TIME,
        OF,
        VALUE,
    ),
    example=(0.9, 1000, "mttf"),
    vector=_vector,
    doubts=_fixed_p_doubts,
)
def indicator(p: float, mission_time: float, of: str, value: float | None) -> Answer:
    result = float(_indicator(p, mission_time, of, value))

    def steps() -> Iterator[Step]:
        yield method(_FORMULAS[of].replace("Tв", "repair time"), _FORMULAS[of])
        yield source("RD 50-476-84, §2.4, App. 8", "РД 50-476-84, п. 2.4, прил. 8")
        yield note(
            "a lower bound on P gives an upper bound on the rate, and lower bounds on the others",
            "нижней границе ВБР отвечают верхняя граница интенсивности и нижние границы остальных",
        )
        yield note(
            "the system's life is taken as exponential; with redundancy it is not, and this "
            "overstates the life beyond τ: use SYSTEM_INDICATOR",
            "наработка объекта принята экспоненциальной; при резервировании это не так, и "
            "наработка за пределами τ завышается: нужна функция SYSTEM_INDICATOR",
        )
        yield step("reliability P", "ВБР P", p)
        yield step("mission time τ", "заданная наработка τ", mission_time)
        yield from doubt_p("p", p, LOW_RELIABILITY)
        if of in VALUES:
            checked = checked_value(of, value)
            yield Step(VALUES[of], checked)
            if of == "gamma_life":
                yield from doubt_gamma(checked)

    if p == 1 and of in ("mttf", "gamma_life"):
        return Answer(
            no_value("p = 1 gives an infinite life", "при p = 1 наработка бесконечна"), steps
        )
    return Answer(result, steps)
