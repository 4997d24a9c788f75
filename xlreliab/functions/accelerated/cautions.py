"""Warnings on what was fitted, and on how far it is taken."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlreliab.cells.working import Step, note, warning
from xlreliab.core.accelerated.design import ENTANGLED, inflation, stress_name
from xlreliab.core.accelerated.fit import StressFit
from xlreliab.core.accelerated.level_tests import MOST_LEVELS, LevelTests, fixed_shape_test
from xlreliab.core.accelerated.relations import Relation
from xlreliab.core.arrays import Floats
from xlreliab.core.laws import Law
from xlreliab.core.laws.weibull import Weibull
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.goodness.screen import is_clearly_rejected
from xlreliab.core.text import figure
from xlreliab.functions.life.cautions import rejected_law, survivors_as_failures

LEVEL = 0.01  # of the corrected p-values
_FARTHEST = 2.5  # spans of the tested levels
_LEAST_ENERGY, _MOST_ENERGY = 0.15, 2.5  # eV


def doubts_of_slopes(relations: Sequence[Relation], slopes: Floats) -> Iterator[Step]:
    for at, (relation, slope) in enumerate(zip(relations, slopes.tolist(), strict=True)):
        (en, ru), shown = stress_name(at, len(relations)), figure(slope, ".3g")
        if slope < 0:
            yield warning(
                f"life rises with {en} (slope {shown}), so use is taken to be harsher than the "
                "test; check the columns and the sign",
                f"чем выше {ru}, тем больше наработка (наклон {shown}): эксплуатация выходит "
                "тяжелее испытаний; проверьте столбцы и знак",
            )
        elif relation.degrees and not _LEAST_ENERGY <= slope <= _MOST_ENERGY:
            low, high = figure(_LEAST_ENERGY), figure(_MOST_ENERGY)
            yield warning(
                f"an activation energy of {shown} eV is implausible (outside {low} to {high}); "
                "check the temperatures, their scale and the units: 1 eV is 96.5 kJ/mol",
                f"энергия активации {shown} эВ неправдоподобна (вне {low}–{high}); проверьте "
                "температуры, их шкалу и единицы: 1 эВ = 96,5 кДж/моль",
            )


def doubts_of_reach(
    relations: Sequence[Relation], lowest: Floats, highest: Floats, use: Floats
) -> Iterator[Step]:
    """`lowest` and `highest` are the ends of the stresses at which units failed."""
    for at, relation in enumerate(relations):
        first, last, x = relation.x(np.array([lowest[at], highest[at], use[at]])).tolist()
        if first > last and (spans := max(x - first, last - x) / (first - last)) > _FARTHEST:
            shown, low, high = map(figure, (use[at], lowest[at], highest[at]))
            times = figure(spans, ".3g")
            yield warning(
                f"far extrapolation: {shown} lies {times} spans beyond the levels that had "
                f"failures, {low} to {high}, so the result rests on the relation and not on the "
                "data; check the unit, or test nearer to use",
                f"далёкая экстраполяция: от {shown} до уровней с отказами ({low}–{high}) в {times} "
                "раза дальше, чем между ними; результат держится на выборе зависимости, а не на "
                "данных; проверьте единицу или испытайте ближе к эксплуатации",
            )


def doubts_of_p_values(shape: float | None, relation: float | None) -> Iterator[Step]:
    if shape is not None and shape < LEVEL:
        shown = figure(shape, ".2g")
        yield warning(
            f"the shapes differ between levels (p = {shown}): stress may change the way in which "
            "units fail; look at the probability plot, and leave out a level that fails otherwise",
            f"форма закона на разных уровнях различна (p = {shown}): нагрузка может менять "
            "механизм отказа; посмотрите вероятностную бумагу и исключите уровень, где он иной",
        )
    if relation is not None and relation < LEVEL:
        shown = figure(relation, ".2g")
        yield warning(
            f"the data reject this relation (p = {shown}), so life in use may be far off; look at "
            "life against stress, and try another relation or leave out the harshest level",
            f"данные отвергают эту зависимость (p = {shown}), и наработка в эксплуатации может "
            "быть совсем иной; выберите другую зависимость или исключите самый тяжёлый уровень",
        )


def failing_span(fit: StressFit) -> tuple[Floats, Floats]:
    """The lowest and the highest of each stress at which units failed."""
    levels = fit.log.levels
    failing = levels.stresses[levels.failures > 0]
    return failing.min(axis=0), failing.max(axis=0)


def doubts_of_fit(fit: StressFit, tests: LevelTests, use: Floats | None = None) -> Iterator[Step]:
    """What stands against any result that rests on this fit."""
    relations = fit.log.relations
    yield from _doubts_of_levels(fit)
    yield from doubts_of_slopes(relations, fit.model.slopes)
    if (fit.errors[1 : len(relations) + 1] > np.abs(fit.model.slopes)).any():
        yield note(
            "a slope is smaller than its standard error, so the data hardly fix it; quote a bound",
            "наклон меньше своей стандартной ошибки и почти не определён; приводите границу",
        )
    yield from doubts_of_p_values(
        *(test and test.corrected for test in (tests.shape, tests.relation))
    )
    if tests.no_failures and tests.no_failures.p_value < LEVEL:
        yield warning(
            "the data reject this relation: a level has no failures, where the other levels "
            "predict them; check that level's stress and status",
            "данные отвергают эту зависимость: на одном из уровней нет отказов, хотя по остальным "
            "они ожидаются; проверьте нагрузку и состояния на этом уровне",
        )
    yield from _doubts_of_law(fit)
    if use is not None:
        yield from doubts_of_reach(relations, *failing_span(fit), use)


def _doubts_of_levels(fit: StressFit) -> Iterator[Step]:
    log, levels = fit.log, fit.log.levels
    failing = levels.failures > 0
    if log.last_good is None and 2 * len(np.unique(log.times)) <= len(levels.units):
        yield warning(
            "there are far more different stresses than different times; check that times come "
            "first, and stresses second",
            "различных нагрузок намного больше, чем различных наработок; проверьте порядок: "
            "сначала наработки, затем нагрузки",
        )
    if inflation(levels.stresses[failing], levels.x[failing]) > ENTANGLED:
        yield warning(
            "the stresses nearly move together, so each slope is poorly known; quote a bound",
            "нагрузки меняются почти вместе, и каждый наклон известен плохо; приводите границу",
        )
    if failing.sum() > MOST_LEVELS:
        yield note(
            f"with more than {MOST_LEVELS} levels the shape and the relation are not tested",
            f"если уровней больше {MOST_LEVELS}, форма и зависимость не проверяются",
        )
        return
    if failing.sum() == len(log.relations) + 1:
        yield note(
            "any relation passes through so few levels, so the data cannot test it",
            "через столь малое число уровней проходит любая зависимость, и проверить её нельзя",
        )
    if log.failed.all() and log.last_good is None:
        for at in range(len(levels.units)):
            yield from survivors_as_failures(log.at_level(at))


def _doubts_of_law(fit: StressFit) -> Iterator[Step]:
    law, pooled = fit.law, fit.pooled
    test = None if law.has_free_spread else fixed_shape_test(fit, _with_free_shape(law))
    if test is not None and test.corrected < LEVEL:
        shown = figure(test.corrected, ".2g")
        yield warning(
            f"the data reject the shape that this law fixes (p = {shown}); let the shape be fitted",
            f"данные отвергают форму, заданную этим законом (p = {shown}); оцените её по данным",
        )
    elif is_clearly_rejected(Fit(pooled, law, fit.model.at_x(fit.centre), fit.loglik)):
        yield rejected_law()


def _with_free_shape(law: Law) -> Law:
    return Law(law.kind if law.kind.spread else Weibull)
