"""SYSTEM_AVAILABILITY: a system whose units are repaired."""

import math
from collections.abc import Iterator, Mapping

from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.systems.known import known_column, reserves
from xlreliab.cells.systems.repaired import repaired_types
from xlreliab.cells.values import Cell, quoted
from xlreliab.cells.working import Answer, Step, method, no_value, note, step, warning
from xlreliab.core.system.prediction import availability
from xlreliab.core.system.prediction.availability import Availability, Repaired
from xlreliab.core.system.structure.blocks import has_standby
from xlreliab.core.text import Text
from xlreliab.functions.common import NON_NEGATIVE
from xlreliab.functions.prediction.spares import reserve_steps
from xlreliab.functions.steps import formula, lectures
from xlreliab.functions.system import inputs
from xlreliab.functions.system.arguments import (
    EXAMPLE_STRUCTURE,
    STRUCTURE,
    Components,
    ComponentsKind,
)

_NEVER_FAILS = no_value(
    "the system never fails, or too seldom for the range of numbers",
    "система не отказывает, или частота её отказов вне диапазона чисел",
)
_MTTR = Text("mean time to repair", "среднее время восстановления")
_STEADY = Text("steady availability a", "стационарный коэффициент готовности a")
_THEN = Text("availability at the time", "готовность в заданный момент")
_FREQUENCY = Text("failure frequency w", "параметр потока отказов w")
_SLOPE = Text("importance ∂A/∂a", "значимость ∂A/∂a")


@worksheet_function(
    "SYSTEM_AVAILABILITY",
    Text(
        "Availability, mean time between failures and mean down time of a system whose units are "
        "repaired independently.",
        "Коэффициент готовности, средняя наработка на отказ и среднее время простоя системы с "
        "независимым восстановлением элементов.",
    ),
    (
        STRUCTURE,
        Arg(
            "components",
            ComponentsKind("mttr", "standby_rate"),
            Text(
                "Table with a header row: name; one of rate, mttf or life; and mttr, the mean time "
                "to repair, in the same unit of time.",
                "Таблица с заголовками: элемент; интенсивность отказов, средняя наработка или "
                "закон; среднее время восстановления в тех же единицах.",
            ),
        ),
        Arg(
            "time",
            NON_NEGATIVE,
            Text(
                "Time since a start with all units sound; the steady state if omitted. It changes "
                "only availability.",
                "Время от начала работы исправной системы; если не задано — стационарный режим. "
                "Влияет только на коэффициент готовности.",
            ),
            default=None,
        ),
    ),
    example=(
        EXAMPLE_STRUCTURE,
        [["name", "rate", "mttr"], ["pump", 2e-5, 24], ["valve", 1e-4, 8], ["sensor", 5e-5, 4]],
    ),
    returns="record",
)
def system_availability(structure: int | str, components: Components, time: float | None) -> Answer:
    system = components.system(structure)
    types = repaired_types(system, components.further, time is not None)
    found = availability.system_availability(system.node, types, time)

    def steps() -> Iterator[Step]:
        yield method(
            "exact, by the structure; repairs never queue, and units run while others are down",
            "точный расчёт по структурной схеме; каждый элемент восстанавливается без очереди и "
            "работает во время простоя других",
        )
        yield lectures("(1.35), (1.36) and section 2", "(1.35), (1.36) и разд. 2")
        yield formula(
            "a = 1/(1 + λ·mttr); w = λ·a; A is the structure's P at these a; W = Σ w·∂A/∂a; "
            "mtbf = A/W; mean down time = (1 − A)/W",
            "a = 1/(1 + λ·Tв); w = λ·a; A — ВБР структуры при этих a; W = Σ w·∂A/∂a; "
            "T₀ = A/W; среднее время простоя = (1 − A)/W",
        )
        yield step("steady state A", "стационарный коэффициент готовности A", float(found.steady.p))
        yield step("steady share of downtime", "коэффициент простоя", float(found.steady.q))
        yield step(
            "failure frequency W", "параметр потока отказов W", math.exp(found.log_frequency)
        )
        if time is not None:
            yield from _time_steps(time, found)
        if has_standby(system.node):
            yield note(
                "a standby block is solved as a Markov chain, with exponential repair times: a "
                "unit works until it fails, and then the first sound one takes over",
                "блок замещения рассчитан как марковская цепь с экспоненциальным восстановлением: "
                "элемент работает до своего отказа, затем включается первый исправный",
            )
        yield from _element_steps(found, time is not None)
        used = [[known_column(row)] for row in system.types]
        yield from inputs.structure_steps(structure, components, used)
        yield from inputs.row_steps(system.types, used)
        yield from _repair_steps(types)
        spares = reserves(system, components.further, every_part=True)
        yield from reserve_steps(system, components, spares)

    entries = {
        "availability": float(found.at_time.p),
        "mtbf": _finite(found.mtbf),
        "mean_down_time": _finite(found.mean_down_time),
    }
    return Answer(record(entries), steps)


def _finite(time: float) -> Cell:
    return time if math.isfinite(time) else _NEVER_FAILS


def _time_steps(time: float, found: Availability) -> Iterator[Step]:
    yield step("time t", "время t", time)
    yield step("unavailability at the time", "неготовность в момент t", float(found.at_time.q))
    yield step(
        "formula at the time",
        "формула для момента t",
        Text("a + (1 − a)·exp(−λ·t − t/mttr)", "a + (1 − a)·exp(−λ·t − t/Tв)"),
    )
    if time == 0:
        yield note(
            "at time 0 the system works; leave time out for the steady state",
            "в момент 0 система работоспособна; для стационарного значения не задавайте время",
        )


def _element_steps(found: Availability, at_a_time: bool) -> Iterator[Step]:
    steady, then = found.elements.p, found.elements_at_time.p
    for at, name in enumerate(found.names[: inputs.LISTED]):
        yield inputs.element_step(_STEADY, name, steady[at])
        if at_a_time:
            yield inputs.element_step(_THEN, name, then[at])
        yield inputs.element_step(_FREQUENCY, name, found.frequencies[at])
        yield inputs.element_step(_SLOPE, name, found.slopes[at])
    yield from inputs.only_first(len(found.names))


def _repair_steps(types: Mapping[str, Repaired]) -> Iterator[Step]:
    for name in [name for name, unit in types.items() if unit.rate][: inputs.LISTED]:
        yield inputs.element_step(_MTTR, name, types[name].mttr)
    for name in [name for name, unit in types.items() if unit.rate * unit.mttr > 1][:3]:
        yield warning(
            f"repairs of {quoted(name)} take longer than the work between them: are the two "
            "swapped, or in different units?",
            f"восстановление элемента {quoted(name)} дольше его наработки между отказами: не "
            "переставлены ли они и в одних ли они единицах?",
        )
