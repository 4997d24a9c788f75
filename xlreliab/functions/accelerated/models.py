"""What a relation says: ACCELERATION_FACTOR, ALT_MODEL and ALT_CURVE."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.columns.side_by_side import one_for_each
from xlreliab.cells.models import model_text
from xlreliab.cells.registry import Arg, Nested, worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.accelerated.model import acceleration_factor
from xlreliab.core.arrays import Floats
from xlreliab.core.text import Text, figure
from xlreliab.functions.accelerated import arguments as shared
from xlreliab.functions.accelerated import working as steps
from xlreliab.functions.accelerated.arguments import ONE_FOR_EACH_STRESS, RELATION, USE
from xlreliab.functions.accelerated.cautions import doubts_of_slopes
from xlreliab.functions.accelerated.levels import Level, read_level
from xlreliab.functions.accelerated.records import FIT, GivenFit
from xlreliab.functions.accelerated.scales import (
    doubts_of_curve,
    doubts_of_mix,
    doubts_of_scale,
    doubts_of_share,
)
from xlreliab.functions.common import OPEN_PROBABILITY
from xlreliab.functions.life.working import model_step
from xlreliab.functions.steps import formula

_EXAMPLE_FIT = Nested("ALT_FIT", (*shared.EXAMPLE_TEST, *shared.EXAMPLE_MARKS))
_USUAL_P = (0.9, 0.5, 0.1)
_MOST_CURVES, _MOST_POINTS = 20, 10_000
_POINT_VALUES = note(
    "these are estimates; ALT_BOUND gives a confidence bound",
    "это точечные оценки; доверительную границу находит ALT_BOUND",
)


@worksheet_function(
    "ACCELERATION_FACTOR",
    Text(
        "Life in use over life on test, from a known activation energy or exponent.",
        "Коэффициент ускорения: отношение наработки в эксплуатации к наработке при испытаниях, "
        "по известной энергии активации или показателю степени.",
    ),
    (
        RELATION,
        USE,
        Arg(
            "test",
            shared.LEVEL,
            Text(
                "The stress on test; with several stresses, a row that has one level of each.",
                "Нагрузка при испытаниях; при нескольких нагрузках — строка с уровнем каждой.",
            ),
        ),
        Arg(
            "slopes",
            ONE_FOR_EACH_STRESS,
            Text(
                "For each stress: the activation energy in eV, the exponent, or the fall of "
                "ln(life) for a unit of stress.",
                "Для каждой нагрузки: энергия активации в эВ, показатель степени или спад "
                "ln(наработки) на единицу нагрузки.",
            ),
        ),
    ),
    example=("arrhenius_c", 55, 125, 0.7),
)
def acceleration(
    relation: str, use: Sequence[float], test: Sequence[float], slopes: Sequence[float]
) -> Answer:
    relations = shared.relations_of(relation)
    in_use, on_test = read_level(use, relations, "use"), read_level(test, relations, "test")
    known = one_for_each(slopes, len(relations), "slopes")
    factors = acceleration_factor(relations, in_use, on_test, known)
    factor = float(factors.prod())

    def working() -> Iterator[Step]:
        yield method("the ratio of lives under the relation", "отношение наработок по зависимости")
        yield steps.SOURCE
        yield formula(
            "factor = exp(Σ slope·(x in use − x on test))",
            "коэффициент = exp(Σ наклон·(x в эксплуатации − x при испытаниях))",
        )
        yield from steps.relation_steps(relations)
        yield from steps.slope_steps(relations, known)
        yield from steps.stress_steps(relations, in_use, steps.IN_USE)
        yield from steps.stress_steps(relations, on_test, steps.ON_TEST)
        for number, own in enumerate(factors.tolist() if len(relations) > 1 else (), 1):
            yield step(f"factor of stress {number}", f"коэффициент нагрузки {number}", own)
        yield from doubts_of_slopes(relations, known)
        yield from doubts_of_scale(relations, np.array([in_use, on_test]))
        for each, used, tested in zip(relations, in_use, on_test, strict=True):
            yield from doubts_of_mix(each, tested, used)
            yield from doubts_of_share(each, tested, used)
        if factor < 1 and (known >= 0).all():
            yield warning(
                "the test is milder than use, so the factor is under 1; check that use comes "
                "first, and test second",
                "испытания легче эксплуатации, и коэффициент меньше 1; проверьте порядок: сначала "
                "нагрузка в эксплуатации, затем при испытаниях",
            )

    return Answer(factor, working)


@worksheet_function(
    "ALT_MODEL",
    Text(
        "The life model at a stress, as a text for LIFE_P, LIFE_TIME or a system's life column.",
        "Модель наработки при заданной нагрузке: текст для LIFE_P, LIFE_TIME или столбца «закон» "
        "в таблице элементов системы.",
    ),
    (FIT, replace(USE, kind=Level(lambda earlier: len(earlier["fit"].model.relations)))),
    example=(_EXAMPLE_FIT, 55),
)
def alt_model(fit: GivenFit, use: Sequence[float]) -> Answer:
    level = read_level(use, fit.model.relations, "use")
    model = fit.model.at(level)

    def working() -> Iterator[Step]:
        yield method("the fitted relation at this stress", "оценка зависимости при этой нагрузке")
        yield steps.SOURCE
        yield from steps.model_steps(fit.model)
        yield from steps.stress_steps(fit.model.relations, level, steps.IN_USE)
        yield step("m in use", "m в эксплуатации", float(fit.model.location(level)))
        yield model_step(model)
        yield _POINT_VALUES
        yield from fit.doubts(level[None])

    return Answer(model_text(model).en, working)


@worksheet_function(
    "ALT_CURVE",
    Text(
        "Life against stress as a table: at each stress, the times at which P falls to p.",
        "Зависимость наработки от нагрузки в виде таблицы: при каждой нагрузке — наработки, при "
        "которых ВБР падает до p.",
    ),
    (
        FIT,
        Arg(
            "stresses",
            replace(shared.STRESS_COLUMNS, max_rows=_MOST_POINTS),
            Text(
                "The levels at which life is wanted, with a column for each stress.",
                "Уровни, при которых нужна наработка; каждая нагрузка — в своём столбце.",
            ),
        ),
        Arg(
            "p",
            Column(OPEN_PROBABILITY, group="p", max_rows=_MOST_CURVES, holds="reliabilities"),
            Text(
                "The shares that survive, one for each curve. Default: 0.9, 0.5 and 0.1.",
                "Значения ВБР, по одному на кривую. По умолчанию 0,9, 0,5 и 0,1.",
            ),
            default=None,
        ),
    ),
    example=(_EXAMPLE_FIT, [55, 85, 105, 125]),
    returns="table",
    doubts=doubts_of_curve,
)
def alt_curve(fit: GivenFit, stresses: Floats, p: Floats | None) -> Answer:
    count = len(fit.model.relations)
    levels = stresses.T if stresses.shape == (count, 1) else stresses
    shared.check_columns(levels, fit.model.relations)
    shares = np.array(_USUAL_P) if p is None else p
    names = ["stress"] if count == 1 else [f"stress_{number + 1}" for number in range(count)]
    header: list[Cell] = [*names, *(f"time_{share:.12g}" for share in shares)]

    def working() -> Iterator[Step]:
        yield method(
            "time = exp(m + σ·z), where Z exceeds z with probability p",
            "наработка = exp(m + σ·z), где Z больше z с вероятностью p",
        )
        yield steps.SOURCE
        yield from steps.model_steps(fit.model)
        for share in shares.tolist():
            shown, z = figure(share), float(fit.model.kind.standard_z(share))
            yield step(f"z at p = {shown}", f"z при ВБР {shown}", z)
        yield _POINT_VALUES
        yield from fit.doubts(levels)

    rows = np.column_stack([levels, fit.model.times(levels, shares)]).tolist()
    return Answer([header, *rows], working)
