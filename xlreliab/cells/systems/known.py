"""The known reliability that rows of components hold, for a prediction."""

from typing import TYPE_CHECKING

import numpy as np

from xlreliab.cells.systems.components import COLUMN_NAMES, Component
from xlreliab.cells.systems.further import Further
from xlreliab.cells.systems.system import System
from xlreliab.cells.values import quoted
from xlreliab.core.errors import InputError
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.prediction import reliability
from xlreliab.core.system.prediction.reliability import Known, Prediction
from xlreliab.core.system.prediction.spares import Reserve, spare_types
from xlreliab.core.system.structure.blocks import Node, Unit, unit_counts

if TYPE_CHECKING:
    from xlreliab.core.laws.base import LifeModel

KNOWN_COLUMNS = ("p", "rate", "mttf", "life")
_COLD = Reserve()


def known_column(row: Component) -> str:
    """The column that gives a type's reliability."""
    columns = row.filled(KNOWN_COLUMNS)
    if len(columns) > 1:
        raise row.two_kinds(columns)
    if not columns:
        raise row.error(
            f"{quoted(row.name)} needs one of p, rate, mttf or life",
            f"для {quoted(row.name)} нужна ВБР, интенсивность отказов, средняя наработка или закон",
        )
    return columns[0]


@np.errstate(all="ignore")
def predict(system: System, further: Further, time_is_given: bool) -> Prediction:
    types = {row.name: row for row in system.types}
    columns = {name: known_column(row) for name, row in types.items()}
    for name in _in_standby(system.node):
        if columns[name] == "p":
            raise needs_a_life(types[name], "standby", "ненагруженного резерва")
    timed = next((name for name, column in columns.items() if column != "p"), None)
    if timed is not None and not time_is_given:
        raise InputError(
            f"a time is needed, because {quoted(timed)} is given by {columns[timed]}",
            f"нужна наработка, так как для {quoted(timed)} заполнен столбец "
            f"«{COLUMN_NAMES[columns[timed]]}»",
            "time",
            code="#VALUE!",
        )
    return Prediction(system.node, _known_types(system, further), Budget())


@np.errstate(all="ignore")
def mean_life(system: System, further: Further) -> float:
    for row in system.types:
        if known_column(row) == "p":
            raise needs_a_life(row, "a mean life", "средней наработки")
    return reliability.mean_life(system.node, _known_types(system, further), Budget())


def reserves(system: System, further: Further, every_part: bool = False) -> dict[str, Reserve]:
    """Of each spare. With repairs `every_part` of a standby block comes to wait in its turn."""
    names = set(_in_standby(system.node) if every_part else spare_types(system.node))
    rates, switches = further.read("standby_rate", names), further.read("switch_p", names)
    return {name: Reserve(rates.get(name, 0.0), switches.get(name, 1.0)) for name in names}


def life_model(row: Component, text: str) -> "LifeModel":
    from xlreliab.cells.models import parse_model  # only a table with laws pays for it

    try:
        return parse_model(text)
    except InputError as error:
        error.argument, error.index, error.column = "components", row.index, "life"
        raise


def _known_types(system: System, further: Further) -> dict[str, Known]:
    spares = reserves(system, further)
    return {row.name: _known(row, spares.get(row.name, _COLD)) for row in system.types}


def _known(row: Component, reserve: Reserve) -> Known:
    if row.life is None:
        return Known(rate=rate_of(row), reserve=reserve) if row.p is None else Known(row.p)
    from xlreliab.core.laws import Law

    model = life_model(row, row.life)
    return Known(log_p=model.log_p, cost=Law(type(model)).cost.evaluation, reserve=reserve)


def _in_standby(node: Node) -> list[str]:
    if isinstance(node, Unit):
        return []
    if node.kind == "standby":
        return list(unit_counts(node))
    return [name for part, _ in node.parts for name in _in_standby(part)]


def needs_a_life(row: Component, en: str, ru: str) -> InputError:
    return row.error(
        f"{en} needs the rate, mttf or life of {quoted(row.name)}; p holds for one time only",
        f"для {ru} нужны интенсивность отказов, средняя наработка или закон элемента "
        f"{quoted(row.name)}: ВБР относится лишь к одной наработке",
        "p",
    )


def rate_of(row: Component) -> float | None:
    if row.mttf is not None and row.mttf < 1e-300:
        raise row.error("must be at least 1e-300", "должно быть не меньше 1e-300", "mttf")
    return 1 / row.mttf if row.mttf else row.rate
