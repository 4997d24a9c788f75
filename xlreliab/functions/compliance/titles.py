"""What a plan's lengths and levels are called."""

from typing import Any, NamedTuple

from xlreliab.cells.values import as_cell_or_grid, wrong_value
from xlreliab.core.compliance.laws import Lot, LotShare
from xlreliab.core.compliance.normal import NormalPlan
from xlreliab.core.text import Text
from xlreliab.functions.compliance.records import PLAN, AnyPlan


class AxisTitles(NamedTuple):
    """The axes of TEST_CHART, and then those of TEST_CURVE's level and expected length."""

    x: Text
    y: Text
    level: Text
    length: Text


_FAILURES = Text("Failures r", "Число отказов r")
_MEAN_LIFE = Text("True mean life", "Истинная средняя наработка")
_BY_OBSERVATIONS = AxisTitles(
    Text("Observations n", "Число наблюдений n"),
    _FAILURES,
    Text("True reliability P", "Истинное значение ВБР P"),
    Text("Expected observations", "Ожидаемое число наблюдений"),
)
_BY_TIME = AxisTitles(
    Text("Total operating time", "Суммарная наработка"),
    _FAILURES,
    _MEAN_LIFE,
    Text("Expected total time", "Ожидаемая суммарная наработка"),
)
_UNITS = Text("Expected units tested", "Ожидаемое число изделий")
_BY_DEFECTS = AxisTitles(
    Text("Units tested m", "Число испытанных изделий m"),
    Text("Defective units d", "Число дефектных изделий d"),
    Text("Defective units in the lot", "Число дефектных изделий в партии"),
    _UNITS,
)
_BY_LIVES = AxisTitles(
    Text("Units failed m", "Число отказавших изделий m"),
    Text("Total life less s·m", "Суммарная наработка за вычетом s·m"),
    _MEAN_LIFE,
    _UNITS,
)


def axis_titles(plan_cells: Any) -> AxisTitles:
    """The titles for a plan record, given as a list of rows. Anything else raises InputError."""
    cells = as_cell_or_grid(plan_cells)
    if not getattr(cells, "cells", None):
        raise wrong_value("a plan record is expected", "нужна запись плана")
    return titles_of(PLAN.kind.read(cells))


def titles_of(plan: AnyPlan) -> AxisTitles:
    if isinstance(plan, NormalPlan):
        return _BY_LIVES
    if isinstance(plan.law, Lot) and not isinstance(plan.law, LotShare):
        return _BY_DEFECTS
    return _BY_OBSERVATIONS if plan.law.whole else _BY_TIME
