"""The known reliability that rows of components hold, for a prediction."""

import numpy as np

from xlreliab.cells.systems.components import COLUMN_NAMES, Component
from xlreliab.cells.systems.system import System
from xlreliab.cells.values import quoted
from xlreliab.core.errors import InputError
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.prediction import reliability
from xlreliab.core.system.prediction.reliability import Known, Prediction
from xlreliab.core.system.structure.blocks import Node, Unit, unit_counts

KNOWN_COLUMNS = ("p", "rate", "mttf", "life")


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
def predict(system: System, time_is_given: bool) -> Prediction:
    types = {row.name: row for row in system.types}
    columns = {name: known_column(row) for name, row in types.items()}
    for name in _in_standby(system.node):
        if columns[name] == "p":
            raise _needs_a_life(types[name], "standby", "ненагруженного резерва")
    timed = next((name for name, column in columns.items() if column != "p"), None)
    if timed is not None and not time_is_given:
        raise InputError(
            f"a time is needed, because {quoted(timed)} is given by {columns[timed]}",
            f"нужна наработка, так как для {quoted(timed)} заполнен столбец "
            f"«{COLUMN_NAMES[columns[timed]]}»",
            "time",
            code="#VALUE!",
        )
    return Prediction(system.node, _known_types(system), Budget())


@np.errstate(all="ignore")
def mean_life(system: System) -> float:
    for row in system.types:
        if known_column(row) == "p":
            raise _needs_a_life(row, "a mean life", "средней наработки")
    return reliability.mean_life(system.node, _known_types(system), Budget())


def _known_types(system: System) -> dict[str, Known]:
    return {row.name: _known(row) for row in system.types}


def _known(row: Component) -> Known:
    if row.life is not None:
        return _by_law(row, row.life)
    return Known(rate=_rate(row)) if row.p is None else Known(row.p)


def _by_law(row: Component, text: str) -> Known:
    from xlreliab.cells.models import parse_model  # only a table with laws pays for it
    from xlreliab.core.laws import Law

    try:
        model = parse_model(text)
    except InputError as error:
        error.argument, error.index, error.column = "components", row.index, "life"
        raise
    return Known(log_p=model.log_p, cost=Law(type(model)).cost.evaluation)


def _in_standby(node: Node) -> list[str]:
    if isinstance(node, Unit):
        return []
    if node.kind == "standby":
        return list(unit_counts(node))
    return [name for part, _ in node.parts for name in _in_standby(part)]


def _needs_a_life(row: Component, en: str, ru: str) -> InputError:
    return row.error(
        f"{en} needs the rate, mttf or life of {quoted(row.name)}; p holds for one time only",
        f"для {ru} нужны интенсивность отказов, средняя наработка или закон элемента "
        f"{quoted(row.name)}: ВБР относится лишь к одной наработке",
        "p",
    )


def _rate(row: Component) -> float | None:
    if row.mttf is not None and row.mttf < 1e-300:
        raise row.error("must be at least 1e-300", "должно быть не меньше 1e-300", "mttf")
    return 1 / row.mttf if row.mttf else row.rate
