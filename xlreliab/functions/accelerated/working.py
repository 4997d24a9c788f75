"""Steps that the functions of accelerated tests share."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlreliab.cells.working import Step, note, source, step
from xlreliab.core.accelerated.fit import StressFit
from xlreliab.core.accelerated.level_tests import LevelTests
from xlreliab.core.accelerated.model import StressModel
from xlreliab.core.accelerated.relations import BOLTZMANN, Relation
from xlreliab.core.arrays import Floats
from xlreliab.core.laws.aliases import in_russian
from xlreliab.core.text import Text, figure
from xlreliab.functions.life.working import law_steps, sample_steps
from xlreliab.functions.steps import formula

_SHOWN_LEVELS = 20

SOURCE = source(
    "NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.2",
    "Электронный справочник НИСТ (США) по статистическим методам, п. 8.4.2",
)


def level_name(stresses: Floats) -> str:
    """For a Text to quote."""
    return "; ".join(figure(stress, ".6g") for stress in stresses.tolist())


def relation_steps(relations: Sequence[Relation]) -> Iterator[Step]:
    for number, relation in enumerate(relations, 1):
        said = Text(
            f"{relation.name}, x = {relation.x_formula}",
            f"{relation.russian}, x = {relation.x_formula.replace('.', ',')}",
        )
        yield step(f"relation {number}", f"зависимость {number}", said)
    if any(relation.degrees for relation in relations):
        yield step("Boltzmann's constant k, eV/K", "постоянная Больцмана k, эВ/К", BOLTZMANN)


def slope_steps(relations: Sequence[Relation], slopes: Floats) -> Iterator[Step]:
    for number, (relation, slope) in enumerate(zip(relations, slopes.tolist(), strict=True), 1):
        en, ru = relation.slope
        yield step(f"slope {number}: {en}", f"наклон {number}: {ru}", slope)


def stress_steps(relations: Sequence[Relation], stresses: Floats, where: Text) -> Iterator[Step]:
    for number, (relation, stress) in enumerate(zip(relations, stresses, strict=True), 1):
        yield step(f"stress {number} {where.en}", f"нагрузка {number} {where.ru}", stress)
        yield step(f"x {number} {where.en}", f"x {number} {where.ru}", float(relation.x(stress)))


IN_USE, ON_TEST = Text("in use", "в эксплуатации"), Text("on test", "при испытаниях")


def model_steps(model: StressModel) -> Iterator[Step]:
    yield formula(
        "ln(life) = m + σ·Z, where m = intercept + Σ slope·x; m is lognormal's mu, or ln(scale) "
        "with σ = 1/shape",
        "ln(наработки) = m + σ·Z, где m = свободный член + Σ наклон·x; m — мю логнормального "
        "закона или ln(масштаба), и тогда σ = 1/форма",
    )
    yield from relation_steps(model.relations)
    yield step("intercept of ln(life)", "свободный член", model.intercept)
    yield from slope_steps(model.relations, model.slopes)
    for name, value in model.shape.items():
        yield step(f"common {name}", f"{in_russian(name)}, общая для уровней", value)


def fit_steps(fit: StressFit, tests: LevelTests, use: Floats | None = None) -> Iterator[Step]:
    """Acceleration factors are taken against `use`, or else against the mildest level."""
    yield from law_steps(fit.law)
    yield from model_steps(fit.model)
    yield from _error_steps(fit)
    yield from sample_steps(fit.log.sample())
    if use is not None:
        yield from stress_steps(fit.log.relations, use, IN_USE)
    yield from _level_steps(fit, use)
    names = Text("a common shape", "общая форма"), Text("the relation", "зависимость")
    for (en, ru), test in zip(names, (tests.shape, tests.relation), strict=True):
        if test is not None:
            yield step(f"χ² of {en}", f"{ru}: χ²", test.statistic)
            yield step(f"degrees of freedom of {en}", f"{ru}: число степеней свободы", test.freedom)
            yield step(f"p-value of {en}", f"{ru}: p-значение", test.p_value)
            yield step(
                f"p-value of {en}, for so few failures",
                f"{ru}: p-значение с поправкой",
                test.corrected,
            )


def _error_steps(fit: StressFit) -> Iterator[Step]:
    numbers = range(1, len(fit.trend) + 1)
    names = [
        Text("the intercept", "свободного члена"),
        *(Text(f"slope {number}", f"наклона {number}") for number in numbers),
        Text("ln σ", "ln σ"),
    ]
    for (en, ru), error in zip(names, fit.errors.tolist(), strict=False):
        yield step(f"standard error of {en}", f"стандартная ошибка {ru}", error)


def _level_steps(fit: StressFit, use: Floats | None) -> Iterator[Step]:
    levels = fit.log.levels
    locations = fit.model.location(levels.stresses)
    base = levels.stresses[locations.argmax()] if use is None else use
    factors, name = np.exp(fit.model.location(base) - locations), level_name(base)
    yield step("levels of stress", "число уровней нагрузки", len(factors))
    yield formula(
        f"acceleration factor = life at {name} over life at the level",
        f"коэффициент ускорения = наработка при {name} / наработка на уровне",
    )
    for at, stresses in enumerate(levels.stresses[:_SHOWN_LEVELS]):
        name = level_name(stresses)
        yield step(f"units at {name}", f"изделий при {name}", levels.units[at])
        yield step(f"failures at {name}", f"отказов при {name}", levels.failures[at])
        yield step(
            f"acceleration factor at {name}", f"коэффициент ускорения при {name}", factors[at]
        )
    if len(factors) > _SHOWN_LEVELS:
        yield note(
            f"only the first {_SHOWN_LEVELS} levels are listed",
            f"перечислены только первые {_SHOWN_LEVELS} уровней",
        )
