"""LIFE_DIFFERENCE."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from numpy.typing import NDArray

from xlreliab.cells.models import parse_law
from xlreliab.cells.records import record
from xlreliab.cells.registry import worksheet_function
from xlreliab.cells.values import Cell, CellError, quoted
from xlreliab.cells.working import Answer, Step, method, no_value, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.life import difference as core
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.text import Text, figure
from xlreliab.functions.life import arguments as shared
from xlreliab.functions.life.arguments import COUNTS, ENTRY, LAST_GOOD, LAW, STATUS, TIMES
from xlreliab.functions.life.cautions import doubts_of_fit
from xlreliab.functions.life.groups import GROUPS, NamedSample, doubts_of_names, read_groups
from xlreliab.functions.life.working import law_steps, model_step, sample_steps
from xlreliab.functions.steps import formula, lectures

EXAMPLE_TIMES = [410, 560, 640, 790, 880, 1050, 720, 930, 1150, 1290, 1480, 1810]
EXAMPLE_GROUPS = ["old"] * 6 + ["new"] * 6

_SHAPE_LEVEL = 0.05
_FEW_FAILURES = 3  # in a group
_UNBOUNDED = no_value(
    "the data set no finite bound on this side at this confidence",
    "с этой стороны по этим данным нет конечной границы при такой доверительной вероятности",
)
_Test = TypeVar("_Test", core.ShapeTest, core.LogRank)


@worksheet_function(
    "LIFE_DIFFERENCE",
    Text(
        "Is the new design better? The life of the second group over the first's, with a "
        "two-sided interval, and tests of equal lives and of a common shape.",
        "Лучше ли новая конструкция? Отношение наработки второй группы к наработке первой "
        "с двусторонним интервалом, проверка равенства наработок и общей формы.",
    ),
    (
        TIMES,
        GROUPS,
        replace(
            LAW,
            help=Text(
                'weibull, lognormal, gamma, exponential or rayleigh. "weibull(shape=2)" fixes '
                "the common shape.",
                "Закон: Вейбулла, логнормальный, гамма, экспоненциальный или Рэлея. "
                '"Вейбулла(форма=2)" задаёт общую форму.',
            ),
        ),
        shared.INTERVAL_CONFIDENCE,
        *(STATUS, COUNTS, LAST_GOOD, ENTRY),
    ),
    example=(EXAMPLE_TIMES, EXAMPLE_GROUPS, "weibull"),
    returns="record",
    doubts=shared.doubts_of_rows,
)
def life_difference(
    times: Floats,
    groups: NDArray[Any],
    law: str,
    confidence: float,
    status: Floats | None,
    counts: Floats | None,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    chosen, parts = parse_law(law), read_groups(groups, 2, times, status, counts, last_good, entry)
    if len(parts) < 2:
        name = quoted(parts[0].name)
        raise InputError(
            f"every row is in the group {name}, and a comparison needs two groups",
            f"все строки относятся к группе {name}, а для сравнения нужны две группы",
            "groups",
        )
    first, second = (part.sample for part in parts)
    found = core.life_difference(first, second, chosen, confidence)
    shapes, ranks = None, _tried(lambda: core.log_rank(first, second))
    if chosen.has_free_spread:
        shapes = _tried(lambda: _shape_test(parts, chosen, found))
    entries: dict[str, Cell] = {
        "ratio": found.ratio,
        "lower": found.lower if math.isfinite(found.lower) else _UNBOUNDED,
        "upper": found.upper if math.isfinite(found.upper) else _UNBOUNDED,
        "p_value": found.p_value,
        "shape_p_value": "" if shapes is None else _p_value(shapes),
        "log_rank_p_value": _p_value(ranks),
        "first_group": parts[0].name,
        "second_group": parts[1].name,
    }

    def working() -> Iterator[Step]:
        yield method(
            "maximum likelihood with a common shape; the interval and p_value by the corrected "
            "root r* of the likelihood ratio; log_rank_p_value by Mantel's test, with no law",
            "максимальное правдоподобие при общей форме; интервал и p_value — по уточнённому "
            "корню r* из отношения правдоподобия; log_rank_p_value — по критерию Мантеля, без "
            "выбора закона",
        )
        yield lectures(
            "topic 3.1 for the fits; the comparison of groups is not in them",
            "тема 3.1 (оценки); сравнения групп там нет",
        )
        yield step("conclusion", "вывод", _conclusion(found, parts, confidence))
        yield step("confidence", "доверительная вероятность", confidence)
        yield from law_steps(chosen)
        yield from doubts_of_names([part.name for part in parts])
        for part, model in zip(parts, found.models, strict=True):
            yield from part.labelled([*sample_steps(part.sample), model_step(model)])
            yield from part.labelled(_doubts_of_group(part, chosen))
        yield from _ratio_steps(found, parts)
        if isinstance(shapes, core.ShapeTest):
            yield from _shape_steps(shapes)
        if isinstance(ranks, core.LogRank):
            yield from _rank_steps(ranks)

    return Answer(record(entries), working)


def _shape_test(parts: Sequence[NamedSample], law: Law, found: core.Difference) -> core.ShapeTest:
    return core.shape_test(parts[0].fit(law), parts[1].fit(law), found.loglik)


def _tried(test: Callable[[], _Test]) -> _Test | CellError:
    try:
        return test()
    except InputError as error:
        return no_value(*error.args)


def _p_value(test: core.ShapeTest | core.LogRank | CellError) -> Cell:
    return test if isinstance(test, CellError) else test.p_value


def _conclusion(found: core.Difference, parts: Sequence[NamedSample], confidence: float) -> Text:
    first, second, level = *(quoted(part.name) for part in parts), figure(confidence)
    if found.lower <= 1 <= found.upper:
        return Text(
            f"at the confidence {level}, no difference between {first} and {second} is shown",
            f"при доверительной вероятности {level} различие групп {first} и {second} не доказано",
        )
    longer, shorter = (second, first) if found.lower > 1 else (first, second)
    return Text(
        f"at the confidence {level}, {longer} lives longer than {shorter}",
        f"при доверительной вероятности {level} наработка в группе {longer} больше, чем "
        f"в группе {shorter}",
    )


def _doubts_of_group(part: NamedSample, law: Law) -> Iterator[Step]:
    if part.sample.failures < _FEW_FAILURES:
        yield warning(
            f"with fewer than {_FEW_FAILURES} failures the interval and the p-values are rough",
            f"при числе отказов меньше {_FEW_FAILURES} интервал и p-значения грубы",
        )
    try:
        yield from doubts_of_fit(fit_law(part.sample, law))
    except InputError:  # the group has no fit of its own, and shape_p_value says so
        return


def _ratio_steps(found: core.Difference, parts: Sequence[NamedSample]) -> Iterator[Step]:
    first, second = (quoted(part.name) for part in parts)
    yield formula(
        f"ratio = life of {second} / life of {first}; r = ±√(2·(loglik with two scales − loglik "
        "with one)); p_value = 2·Φ(−|r*|)",
        f"ratio = наработка {second} / наработка {first}; r = ±√(2·(ln L при двух масштабах − "
        "ln L при одном)); p_value = 2·Φ(−|r*|)",
    )
    yield step("loglik with one scale", "ln L при одном масштабе", found.pooled_loglik)
    yield step("loglik with two scales", "ln L при двух масштабах", found.loglik)
    yield step("signed root r", "корень со знаком r", found.root)
    yield step("corrected root r*", "уточнённый корень r*", found.root + (found.correction or 0))
    yield step(
        "p-value by r, uncorrected",
        "p-значение по r, без поправки",
        replace(found, correction=None).p_value,
    )
    if found.correction is None:
        yield note(
            "the rows are too few for the correction, so r* is r",
            "для поправки слишком мало строк, поэтому r* равен r",
        )


def _shape_steps(test: core.ShapeTest) -> Iterator[Step]:
    yield formula(
        "χ² of the shapes = 2·(loglik with two shapes − loglik with two scales)/divisor, with 1 "
        "degree of freedom",
        "χ² для формы = 2·(ln L при двух формах − ln L при двух масштабах)/делитель, одна степень "
        "свободы",
    )
    yield step("loglik with two shapes", "ln L при двух формах", test.loglik)
    yield step("Bartlett's divisor", "делитель Бартлетта", test.divisor)
    yield step("χ² of the shapes", "χ² для формы", test.statistic)
    if test.p_value < _SHAPE_LEVEL:
        level = figure(_SHAPE_LEVEL)
        yield warning(
            f"the groups' shapes differ (level {level}), so no single ratio holds, and early "
            "failures may favour the other group; compare them at the age that matters, with "
            "LIFE_BOUND",
            f"форма в группах разная (уровень {level}): единого отношения нет, и по ранним отказам "
            "лучше может быть другая группа; сравните их при нужной наработке в LIFE_BOUND",
        )


def _rank_steps(test: core.LogRank) -> Iterator[Step]:
    yield formula(
        "log-rank χ² = (O − E)²/V, with 1 degree of freedom",
        "логранговый χ² = (O − E)²/V, одна степень свободы",
    )
    yield step("failures of the second group O", "отказов во второй группе O", test.observed)
    yield step("their expected number E", "их ожидаемое число E", test.expected)
    yield step("its variance V", "его дисперсия V", test.variance)
