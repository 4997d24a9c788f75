"""The failures and repairs that rows of components hold, for a system's availability."""

import math

from xlreliab.cells.systems.components import Component
from xlreliab.cells.systems.further import Further
from xlreliab.cells.systems.known import known_column, life_model, needs_a_life, rate_of, reserves
from xlreliab.cells.systems.system import System
from xlreliab.cells.values import quoted
from xlreliab.core.errors import InputError
from xlreliab.core.system.prediction.availability import Repaired
from xlreliab.core.system.prediction.spares import Reserve
from xlreliab.core.system.structure.blocks import Block, Unit, standby_as_units, type_names


def repaired_types(system: System, further: Further, at_a_time: bool) -> dict[str, Repaired]:
    """In the steady state and out of standby, any law of life counts by its mean."""
    in_standby = _in_standby(system)
    rates = {r.name: _rate(r, at_a_time or r.name in in_standby) for r in system.types}
    mttr = further.read("mttr", rates)
    spares = reserves(system, further, every_part=True)
    types = {}
    for row in system.types:
        name, reserve = row.name, spares.get(row.name, Reserve())
        if name not in mttr and rates[name]:
            raise row.error(
                f"the mean time to repair {quoted(name)} is needed",
                f"нужно среднее время восстановления элемента {quoted(name)}",
                "mttr",
            )
        if name in in_standby and not rates[name]:
            raise row.error(
                "must be more than 0 in a repaired standby block",
                "в восстанавливаемом блоке замещения должно быть больше 0",
                "rate",
            )
        if reserve.switch_p < 1:
            raise row.error(
                "availability takes switching as sure; add the switch as an element in series, "
                "with its own rate and mttr, and leave switch_p out",
                "при расчёте готовности переключение считается безотказным; добавьте переключатель "
                "последовательным элементом со своими интенсивностью и временем восстановления, а "
                "этот столбец исключите",
                "switch_p",
            )
        types[name] = Repaired(rates[name], mttr.get(name, 1.0), reserve.standby_rate)
    return types


def _in_standby(system: System) -> set[str]:
    blocks: dict[str, Block] = {}
    standby_as_units(system.node, blocks)
    if not all(isinstance(part, Unit) for block in blocks.values() for part, _ in block.parts):
        raise InputError(
            "the parts of a repaired standby(...) must be single units; give each branch one row, "
            "with the mtbf and mean_down_time that this function finds for it",
            "части восстанавливаемого блока замещение(...) должны быть отдельными элементами; "
            "задайте каждую ветвь одной строкой, с её наработкой на отказ и временем простоя",
            "structure",
        )
    return {name for block in blocks.values() for name in type_names(block)}


def _rate(row: Component, must_be_constant: bool) -> float:
    column = known_column(row)
    if column == "p":
        raise needs_a_life(row, "availability", "коэффициента готовности")
    rate = rate_of(row)
    if row.life is not None:
        model = life_model(row, row.life)
        if not 0 < model.mean() < math.inf:
            raise row.error(
                "this law has no mean life above 0 within the range of numbers",
                "у этого закона нет средней наработки больше 0 в диапазоне чисел",
                "life",
            )
        rate = 1 / model.mean()
        is_constant = all(math.isclose(model.log_p(k / rate), -k) for k in (0.1, 1, 3))
        if must_be_constant and not is_constant:
            raise row.error(
                "availability at a time, or with standby, needs a constant rate; give rate or mttf",
                "для готовности в заданный момент или при замещении нужна постоянная "
                "интенсивность; задайте её или среднюю наработку",
                "life",
            )
    assert rate is not None
    if rate > 1e100:
        raise row.error("the rate must be at most 1e100", "интенсивность больше 1e100", column)
    return rate
