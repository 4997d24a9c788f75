"""Whether a test's levels can fix every slope."""

import math

import numpy as np

from xlreliab.core.accelerated.log import Levels
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure

# Of a slope's variance, over that of a design whose stresses vary independently.
_INSEPARABLE, ENTANGLED = 100.0, 10.0
_SAME = 1e-9


def check_design(levels: Levels) -> None:
    """Survivors alone only push a slope to infinity, so the failures must fix it."""
    count = levels.x.shape[1]
    if (column := _constant(levels.stresses)) is not None:
        en, ru = stress_name(column, count)
        value = figure(levels.stresses[0, column])
        raise InputError(
            f"{en} has one level only, {value}, so its effect cannot be found; test at two or "
            "more levels, or fit this one alone and apply a known acceleration factor",
            f"{ru} имеет только один уровень, {value}, и её влияние не оценить; нужны два уровня "
            "или больше, либо оценка по этому уровню с известным коэффициентом ускорения",
            "stresses",
        )
    if inflation(levels.stresses, levels.x) > _INSEPARABLE:
        raise InputError(
            "the stresses move together, so their effects cannot be told apart; add a level at "
            "which only one of them changes, or keep one stress",
            "нагрузки меняются вместе, и их влияния не разделить; добавьте уровень, на котором "
            "меняется только одна из них, или оставьте одну нагрузку",
            "stresses",
        )
    failing = levels.failures > 0
    if failing.sum() <= count:
        raise InputError(
            f"failures at {count + 1} or more levels are needed to fix "
            f"{'a slope' if count == 1 else 'the slopes'}, and there are too few levels with "
            f"failures: {failing.sum()}; test longer, or at a higher stress",
            f"для оценки влияния нагрузок нужны отказы хотя бы на {count + 1} уровнях, а уровней "
            f"с отказами: {failing.sum()}; продлите испытания или повысьте нагрузку",
            "stresses",
        )
    if (column := _constant(levels.stresses[failing])) is not None:
        en, ru = stress_name(column, count)
        value = figure(levels.stresses[failing][0, column])
        raise InputError(
            f"all failures came at one level of {en}, {value}: too few levels to fix its slope",
            f"{ru} при всех отказах одна и та же, {value}, и её влияние не оценить",
            "stresses",
        )
    if inflation(levels.stresses[failing], levels.x[failing]) > _INSEPARABLE:
        raise InputError(
            "over the levels that have failures the stresses move together, so their effects "
            "cannot be told apart; test the other levels longer",
            "на уровнях с отказами нагрузки меняются вместе, и их влияния не разделить; "
            "продлите испытания на остальных уровнях",
            "stresses",
        )


def inflation(stresses: Floats, x: Floats) -> float:
    """The largest variance inflation factor of these levels.

    Stresses in step with one another part in x only by the relations' curvature, which no test
    should lean on; so it is taken of the stresses themselves too.
    """
    return max(_inflation(stresses), _inflation(x)) if x.shape[1] > 1 else 1.0


def _inflation(levels: Floats) -> float:
    scaled = (levels - levels[0]) / np.ptp(levels, axis=0)
    if not np.isfinite(scaled).all():
        return math.inf
    spreads, axes = np.linalg.eigh(np.corrcoef(scaled.T))
    return float((axes**2 / spreads).sum(axis=1).max()) if spreads[0] > _SAME else math.inf


def _constant(stresses: Floats) -> int | None:
    same = np.ptp(stresses, axis=0) <= _SAME * np.abs(stresses).max(axis=0)
    return int(same.argmax()) if same.any() else None


def stress_name(column: int, count: int) -> Text:
    """As a message names one of `count` stresses."""
    if count == 1:
        return Text("the stress", "нагрузка")
    return Text(f"stress {column + 1}", f"нагрузка {column + 1}")
