"""STANDBY_P and STANDBY_MTTF: like units with spares."""

from collections.abc import Iterator

import numpy as np

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, step, warning
from xlreliab.core import redundancy
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.text import Text
from xlreliab.functions.common import NON_NEGATIVE, POSITIVE, POSITIVE_COUNT
from xlreliab.functions.steps import doubt_p, formula, lectures

_MOST_TERMS_AT_ONCE = 5_000_000

_RATE = Arg(
    "rate",
    POSITIVE,
    Text("Failure rate of one working unit.", "Интенсивность отказов одного работающего элемента."),
)
_RESERVE = (
    Arg(
        "spares",
        Number(at_least=0, at_most=redundancy.MAX_SPARES, whole=True),
        Text("Number of spare units.", "Число резервных элементов."),
    ),
    Arg(
        "active",
        POSITIVE_COUNT,
        Text(
            "Units that must work at once (default 1); more than 1 is a sliding reserve.",
            "Число основных элементов (по умолчанию 1); больше 1 — скользящее резервирование.",
        ),
        default=1,
    ),
    Arg(
        "standby_rate",
        NON_NEGATIVE,
        Text(
            "Failure rate of a waiting spare: 0 for cold (default), equal to rate for hot.",
            "Интенсивность отказов в резерве: 0 — ненагруженный (по умолчанию), равная rate — "
            "нагруженный, между ними — облегчённый.",
        ),
        default=0.0,
    ),
    Arg(
        "switch_p",
        Number(above=0, at_most=1),
        Text(
            "Chance that each switching to a spare succeeds (default 1).",
            "Вероятность успеха каждого переключения на резерв (по умолчанию 1).",
        ),
        default=1.0,
    ),
)


def _reserve_steps(
    rate: float, active: int, standby_rate: float, switch_p: float
) -> Iterator[Step]:
    if standby_rate == 0:
        kind = Text("cold reserve", "ненагруженный резерв")
        formulas = "2.48 2.49" if active > 1 else "2.40 2.41"
    elif standby_rate == rate:
        kind = Text("hot reserve", "нагруженный резерв")
        formulas = "2.19 2.47" if active > 1 else "2.34"
    else:
        kind, formulas = Text("warm reserve", "облегчённый резерв"), "2.44 2.45"
    formulas += " 2.31" * (switch_p < 1)
    yield method(*kind)
    yield lectures(", ".join(f"({number})" for number in formulas.split()))
    yield step("rate without spares λ₀", "интенсивность без резерва λ₀", rate * active)
    if standby_rate > rate:
        yield warning(
            "a waiting spare fails faster than a working unit: are the two rates swapped?",
            "в резерве элемент отказывает чаще, чем в работе: не переставлены ли интенсивности?",
        )


def _input_steps(
    rate: float, spares: int, active: int, standby_rate: float, switch_p: float
) -> Iterator[Step]:
    yield step("rate of a working unit λ", "интенсивность отказов в работе λ", rate)
    yield step("working units n", "число основных элементов n", active)
    yield step("spares m", "число резервных элементов m", spares)
    yield step("rate of a waiting spare λ₁", "интенсивность отказов в резерве λ₁", standby_rate)
    yield step("chance of switching s", "вероятность переключения s", switch_p)
    yield from doubt_p("switch_p", switch_p)


def _p_vector(rate: Numbers, time: Numbers, spares: Numbers, *rest: Numbers) -> Floats:
    spares = np.nan_to_num(spares)
    cells = np.broadcast(rate, time, spares, *rest)
    if cells.size * np.max(spares) > _MOST_TERMS_AT_ONCE:
        return np.array(np.nan)  # one by one, then
    return redundancy.standby_p(rate, time, spares, *rest)


@worksheet_function(
    "STANDBY_P",
    Text(
        "Reliability of like units with cold, warm, hot or sliding spares, at a constant failure "
        "rate and without repair.",
        "ВБР при резервировании замещением: ненагруженный, облегчённый, нагруженный или скользящий "
        "резерв; интенсивность отказов постоянна, восстановления нет.",
    ),
    (_RATE, Arg("time", NON_NEGATIVE, Text("Operating time.", "Наработка.")), *_RESERVE),
    example=(0.01, 10, 1),
    vector=_p_vector,
)
def standby_p(
    rate: float, time: float, spares: int, active: int, standby_rate: float, switch_p: float
) -> Answer:
    def steps() -> Iterator[Step]:
        yield from _reserve_steps(rate, active, standby_rate, switch_p)
        yield step("P without spares", "ВБР без резерва", np.exp(-rate * time * active))
        yield step("time t", "наработка t", time)
        yield from _input_steps(rate, spares, active, standby_rate, switch_p)
        term = "aᵢ₋₁·(s·λ₀/λ₁ + i − 1)·(1 − exp(−λ₁·t))/i" if standby_rate else "aᵢ₋₁·s·λ₀·t/i"
        yield formula(f"P = exp(−λ₀·t)·(a₀ + … + aₘ); a₀ = 1; aᵢ = {term}")

    p = redundancy.standby_p(rate, time, spares, active, standby_rate, switch_p)
    return Answer(float(p), steps)


@worksheet_function(
    "STANDBY_MTTF",
    Text(
        "Mean time to failure of like units with cold, warm, hot or sliding spares, at a constant "
        "failure rate and without repair.",
        "Средняя наработка до отказа при резервировании замещением: ненагруженный, облегчённый, "
        "нагруженный или скользящий резерв; восстановления нет.",
    ),
    (_RATE, *_RESERVE),
    example=(0.01, 2, 1, 0.005),
)
def standby_mttf(
    rate: float, spares: int, active: int, standby_rate: float, switch_p: float
) -> Answer:
    def steps() -> Iterator[Step]:
        yield from _reserve_steps(rate, active, standby_rate, switch_p)
        yield step("MTTF without spares", "средняя наработка без резерва", 1 / rate / active)
        yield from _input_steps(rate, spares, active, standby_rate, switch_p)
        yield formula("T = c₀/λ₀ + … + cₘ/(λ₀ + m·λ₁); cₘ = 1; cᵢ₋₁ = cᵢ·(s·λ₀ + i·λ₁)/(λ₀ + i·λ₁)")

    return Answer(redundancy.standby_mttf(rate, spares, active, standby_rate, switch_p), steps)
