"""SYSTEM_P, SYSTEM_TIME, SYSTEM_MTTF and SYSTEM_IMPORTANCE: a system of known components."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from xlreliab.cells.registry import Arg, Entered, worksheet_function
from xlreliab.cells.systems.known import known_column, mean_life, needs_a_life, reserves
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, no_value, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.system.prediction.reliability import Prediction
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import NON_NEGATIVE, OPEN_PROBABILITY
from xlreliab.functions.prediction.spares import reserve_steps, spares_note
from xlreliab.functions.steps import doubt_p, lectures
from xlreliab.functions.system import inputs
from xlreliab.functions.system.arguments import (
    EXAMPLE_STRUCTURE,
    STRUCTURE,
    Components,
    ComponentsKind,
)

_LONGEST_NAME = 255
_EXAMPLE = [["name", "rate"], ["pump", 2e-5], ["valve", 1e-4], ["sensor", 5e-5]]
_COMPONENTS = Arg(
    "components",
    ComponentsKind("standby_rate", "switch_p"),
    Text(
        "Table with a header row: name, and in each row one of p, rate, mttf, or life (a model "
        "such as weibull(scale=1000; shape=2)). A spare in standby(...) may have standby_rate and "
        "switch_p.",
        "Таблица с заголовками: элемент и в каждой строке одно из: ВБР, интенсивность отказов, "
        "средняя наработка или закон, например Вейбулла(масштаб=1000; форма=2). Для резерва — "
        "интенсивность в резерве и вероятность переключения.",
    ),
)
_TIME = Arg(
    "time",
    NON_NEGATIVE,
    Text(
        "Operating time; needed unless every component is given by p.",
        "Наработка; не нужна, только если все элементы заданы через ВБР.",
    ),
    default=None,
)


def _input_steps(structure: int | str, components: Components) -> Iterator[Step]:
    system = components.system(structure)
    spares = reserves(system, components.further)
    yield from spares_note(system, spares)
    used = [[known_column(row)] for row in system.types]
    yield from inputs.structure_steps(structure, components, used)
    yield from inputs.row_steps(system.types, used)
    yield from reserve_steps(system, components, spares)


def _element_steps(model: Prediction, times: Floats) -> Iterator[Step]:
    labels = model.labels
    for name, p in zip(labels[: inputs.LISTED], model.elements(times).p[:, 0], strict=False):
        yield step(f"p of {name}", f"ВБР: {name}", p)
    yield from inputs.only_first(len(labels))


def _fixed_p_doubts(entered: Mapping[str, Entered]) -> Iterator[Step]:
    if entered["time"].cells > 1:
        system = entered["components"].value.system(entered["structure"].value)
        yield from inputs.held_fixed([row for row in system.types if row.p is not None], "time")


def _p_vector(structure: int | str, components: Components, time: Floats) -> Floats:
    times, back = np.unique(np.nan_to_num(time), return_inverse=True)
    model = components.prediction(structure, time_is_given=True)
    return model.chance(times).p[back].reshape(time.shape)


@worksheet_function(
    "SYSTEM_P",
    Text(
        "Exact reliability of a system of any structure, from the known reliability of its "
        "components.",
        "Точная вероятность безотказной работы системы любой структуры по известной надёжности "
        "элементов.",
    ),
    (STRUCTURE, _COMPONENTS, _TIME),
    example=(EXAMPLE_STRUCTURE, _EXAMPLE, 1000),
    vector=_p_vector,
    max_broadcast=2000,
    doubts=_fixed_p_doubts,
)
def system_p(structure: int | str, components: Components, time: float | None) -> Answer:
    model = components.prediction(structure, time is not None)
    times = np.array([time or 0.0])
    chance = model.chance(times)

    def steps() -> Iterator[Step]:
        yield method(
            "exact reliability of the structure, with independent failures",
            "точный расчёт по структурной схеме при независимых отказах",
        )
        yield lectures(
            "section 2; RD 50-476-84, Table 4 and App. 6",
            "разд. 2; РД 50-476-84, табл. 4 и прил. 6",
        )
        yield step("probability of failure", "вероятность отказа", chance.q[0])
        if time is not None:
            yield step("time", "наработка", time)
        yield from _element_steps(model, times)
        yield from _input_steps(structure, components)

    return Answer(float(chance.p[0]), steps)


@worksheet_function(
    "SYSTEM_TIME",
    Text(
        "The time at which a system's reliability falls to p: its gamma-percent life, such as B10 "
        "for p = 0.9.",
        "Наработка, к которой ВБР системы снижается до заданной: гамма-процентная наработка до "
        "отказа.",
    ),
    (
        STRUCTURE,
        _COMPONENTS,
        Arg(
            "p",
            OPEN_PROBABILITY,
            Text(
                "The system's reliability at that time: 0.9 for B10.",
                "ВБР системы при этой наработке: 0,9 для 90-процентной наработки.",
            ),
        ),
    ),
    example=(EXAMPLE_STRUCTURE, _EXAMPLE, 0.9),
    max_broadcast=200,
)
def system_time(structure: int | str, components: Components, p: float) -> Answer:
    types = components.system(structure).types
    fixed = [row for row in types if known_column(row) == "p"]
    if len(fixed) == len(types):
        raise needs_a_life(fixed[0], "a time", "наработки")
    model = components.prediction(structure, time_is_given=True)
    time = model.time_at(p)
    if not 0 < time < math.inf:
        raise _never_at(model, time)

    def steps() -> Iterator[Step]:
        yield method(
            "the root of P(t) = p, with the exact reliability of the structure",
            "корень уравнения P(t) = p при точном расчёте по структурной схеме",
        )
        yield lectures("section 2", "разд. 2")
        yield step("required P", "заданная ВБР P", p)
        yield from _element_steps(model, np.array([time]))
        yield from _input_steps(structure, components)
        yield from doubt_p("p", p)
        if fixed:
            names = inputs.some([row.name for row in fixed])
            yield warning(
                f"these rows give p, which is taken as the same at any time: {names}; if they wear "
                "or fail with time, give their rate, mttf or life",
                f"в этих строках задана ВБР, и она принята одинаковой при любой наработке: "
                f"{names}; если она зависит от наработки, задайте интенсивность отказов или закон",
            )

    return Answer(time, steps)


def _never_at(model: Prediction, time: float) -> InputError:
    limit = figure(model.chance(np.array([1e300 if time else 1e-300])).p[0], ".6g")
    if time:
        return InputError(
            f"the system's P never falls below {limit}",
            f"ВБР системы не опускается ниже {limit}",
            "p",
        )
    return InputError(
        f"the system's P is only {limit} from the start",
        f"ВБР системы уже в начале работы равна {limit}",
        "p",
    )


@worksheet_function(
    "SYSTEM_MTTF",
    Text(
        "Mean time to failure of a system without repair, from the life laws of its components.",
        "Средняя наработка до отказа невосстанавливаемой системы по законам наработки элементов.",
    ),
    (STRUCTURE, _COMPONENTS),
    example=(EXAMPLE_STRUCTURE, _EXAMPLE),
)
def system_mttf(structure: int | str, components: Components) -> Answer:
    mean = mean_life(components.system(structure), components.further)

    def steps() -> Iterator[Step]:
        yield method("the integral of P(t) from 0 to ∞", "интеграл ВБР от 0 до ∞")
        yield lectures("topics 2.1–2.7", "темы 2.1–2.7")
        yield from _input_steps(structure, components)

    endless = no_value(
        "the mean life is infinite, as with a rate of 0, or beyond the range of numbers",
        "средняя наработка бесконечна (как при интенсивности 0) или вне диапазона чисел",
    )
    return Answer(mean if math.isfinite(mean) else endless, steps)


@worksheet_function(
    "SYSTEM_IMPORTANCE",
    Text(
        "Birnbaum importance of each component type: how much the system's reliability gains for "
        "each gain in that type's reliability.",
        "Значимость элементов каждого типа по Бирнбауму: прирост ВБР системы на единицу прироста "
        "ВБР этого типа.",
    ),
    (STRUCTURE, _COMPONENTS, _TIME),
    example=(EXAMPLE_STRUCTURE, _EXAMPLE, 1000),
    returns="table",
)
def system_importance(structure: int | str, components: Components, time: float | None) -> Answer:
    model = components.prediction(structure, time is not None)
    found = model.importance(time or 0.0)
    place = {row.name: row.index for row in reversed(components.rows)}
    lines = zip(found.names, found.slopes, found.units, found.elements.p, strict=True)
    rows: list[list[Cell]] = [["name", "importance", "per_unit", "units", "p"]]
    for name, slope, units, p in sorted(lines, key=lambda line: place.get(line[0], math.inf)):
        rows.append([name[:_LONGEST_NAME], slope, slope / units, units, p])

    def steps() -> Iterator[Step]:
        yield method(
            "∂P/∂p with all units of a type changing together; per_unit is the mean for one unit",
            "∂P/∂p при изменении всех элементов типа сразу; per_unit — в среднем на один элемент",
        )
        yield lectures(
            "(2.50), the decomposition behind Birnbaum's importance",
            "(2.50): разложение, из которого следует значимость по Бирнбауму",
        )
        yield step("P of the system", "ВБР системы", float(found.system.p))
        yield step("most important", "наиболее значимый", found.names[int(found.slopes.argmax())])
        yield from _input_steps(structure, components)
        if time is not None:
            yield step("time", "наработка", time)

    return Answer(rows, steps)
