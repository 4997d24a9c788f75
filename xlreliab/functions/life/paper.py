"""LIFE_PAPER: a probability plot as a table for an XY chart with both axes from 0 to 1."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Choice
from xlreliab.cells.labels import Label
from xlreliab.cells.models import parse_law
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.bounds.band import p_band
from xlreliab.core.life.bounds.methods import choose_method
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.positions import FEW_AT_RISK
from xlreliab.core.text import Text
from xlreliab.drawing.probability_paper import Group, check_points, probability_plot
from xlreliab.functions.common import CONFIDENCE, LANGUAGE
from xlreliab.functions.life import arguments as shared
from xlreliab.functions.life.arguments import COUNTS, ENTRY, LAST_GOOD, LAW, STATUS, TIMES
from xlreliab.functions.life.cautions import bound_instead, doubts_of_fit, few_failures
from xlreliab.functions.life.groups import GROUPS, doubts_of_names, read_groups
from xlreliab.functions.life.paper_table import group_columns, key_label, padded_table, plot_columns
from xlreliab.functions.life.working import law_steps, model_step, sample_steps
from xlreliab.functions.steps import formula, lectures

MOST_GROUPS = 6

_RULES = {
    "benard": Text("(i − 0.3)/(N + 0.4)", "(i − 0,3)/(N + 0,4)"),
    "mean": Text("i/(N + 1)", "i/(N + 1)"),
    "hazen": Text("(i − 0.5)/N", "(i − 0,5)/N"),
    "exact": Text("the exact median of rank i", "точная медиана для ранга i"),
}
POSITIONS = Arg(
    "positions",
    Choice(
        {
            "benard": ("Бенарда", "Бенард", "bernard", "median"),
            "mean": ("средние", "среднее", "средний ранг"),
            "hazen": ("Хазена", "Хазен"),
            "exact": ("точные", "точный", "точные медианные"),
        }
    ),
    Text(
        "benard (default): (i−0.3)/(N+0.4); mean: i/(N+1); hazen: (i−0.5)/N; exact median ranks.",
        "Бенарда (по умолчанию): (i−0,3)/(N+0,4); средние: i/(N+1); Хазена: (i−0,5)/N; "
        "точные медианные ранги.",
    ),
    default="benard",
)
LABEL_LANGUAGE = Arg(
    "language",
    LANGUAGE.kind,
    Text(
        "en (default) or ru, for labels with a decimal comma.",
        "en (по умолчанию) или ru — подписи с десятичной запятой.",
    ),
    default="en",
)


BAND_CONFIDENCE = replace(
    CONFIDENCE,
    help=Text(
        "Confidence of a two-sided band around the line, such as 0.9. Default: no band.",
        "Доверительная вероятность двусторонней полосы вокруг прямой, например 0,9. "
        "По умолчанию полосы нет.",
    ),
    default=None,
)
PLOTTED_GROUPS = replace(
    GROUPS,
    kind=Column(Label(), repeat=True),
    help=Text(
        f"The name of each row's group, for up to {MOST_GROUPS} fits on one chart.",
        f"Название группы в каждой строке: до {MOST_GROUPS} групп на одном графике.",
    ),
    default=None,
)


@dataclass
class _Band:
    """Where there is none, the plot is still drawn, and `refusal` says why."""

    fit: Fit
    confidence: float
    refusal: Text | None = None

    def __call__(self, times: Floats) -> tuple[Floats, Floats]:
        lower, upper = np.full((2, len(times)), np.nan)
        later = times > 0
        try:
            lower[later], upper[later] = p_band(
                self.fit.sample, self.fit.law, times[later], self.confidence
            )
        except InputError as error:
            self.refusal = error.cause
        return lower, upper


@worksheet_function(
    "LIFE_PAPER",
    Text(
        "A probability plot as a table: the failures, the line of the maximum-likelihood fit, its "
        "confidence band and axis marks, for an XY chart with both axes from 0 to 1.",
        "Вероятностная бумага в виде таблицы: точки отказов, прямая закона, доверительная полоса "
        "и метки осей для точечной диаграммы с осями от 0 до 1.",
    ),
    (
        *(TIMES, LAW, STATUS, COUNTS, POSITIONS, LABEL_LANGUAGE),
        *(LAST_GOOD, ENTRY, BAND_CONFIDENCE, PLOTTED_GROUPS),
    ),
    example=(shared.EXAMPLE_TIMES, "weibull"),
    returns="table",
    doubts=shared.doubts_of_rows,
)
def life_paper(
    times: Floats,
    law: str,
    status: Floats | None,
    counts: Floats | None,
    positions: str,
    language: str,
    last_good: Floats | None,
    entry: Floats | None,
    confidence: float | None,
    groups: NDArray[Any] | None,
) -> Answer:
    chosen = parse_law(law)
    parts = read_groups(groups, MOST_GROUPS, times, status, counts, last_good, entry)
    check_points(part.sample for part in parts)
    with bound_instead():
        fits = [part.fit(chosen) for part in parts]
        bands = [None if confidence is None else _Band(fit, confidence) for fit in fits]
        drawn = [Group(fit.model, fit.sample, band) for fit, band in zip(fits, bands, strict=True)]
        plot = probability_plot(drawn, positions)
    columns, names = dict(plot_columns(plot, language)), [part.name for part in parts]
    if confidence is not None or groups is not None:
        keys = [key_label(name, fit.model, language) for name, fit in zip(names, fits, strict=True)]
        columns |= group_columns(plot, names, keys)

    def working() -> Iterator[Step]:
        yield method(
            "probability paper; ranks adjusted for survivors by Johnson's rule; the line is the "
            "maximum-likelihood fit",
            "вероятностная бумага; ранги с поправкой Джонсона на неотказавшие изделия; прямая — "
            "по максимальному правдоподобию",
        )
        yield lectures("topics 3.1 and 3.3, Table 2", "темы 3.1 и 3.3, табл. 2")
        yield step("estimate of Q at rank i", "оценка Q для ранга i", _RULES[positions])
        yield from law_steps(chosen)
        yield from _point_notes(fits)
        if confidence is not None:
            yield step("confidence", "доверительная вероятность", confidence)
            yield note(
                "the band is LIFE_BOUND's two-sided interval at each time, taken one at a time; "
                "points may lie outside it under a true law",
                "полоса — двусторонний интервал LIFE_BOUND для каждой наработки в отдельности; "
                "точки могут выходить за неё и при верном законе",
            )
        yield from doubts_of_names(names)
        for part, fit, band in zip(parts, fits, bands, strict=True):
            yield from part.labelled(_fit_steps(fit, band))

    return Answer(padded_table(columns), working)


def _fit_steps(fit: Fit, band: _Band | None) -> Iterator[Step]:
    yield from sample_steps(fit.sample)
    yield model_step(fit.model)
    yield from doubts_of_fit(fit)
    if band and band.refusal:
        yield warning(f"there is no band: {band.refusal.en}", f"полосы нет: {band.refusal.ru}")
    elif band and fit.law.has_free_shift and not fit.law.shifts_to_first_failure:
        yield warning(
            "with a free shift the band may hold much less often than stated",
            "при неизвестном сдвиге полоса может выполняться намного реже заявленного",
        )
    elif band:
        used = choose_method(fit.sample, fit.law, Target("p"), "auto")
        yield from few_failures(used, fit.sample, fit.law)
    _, location, spread = fit.model.paper_line()
    yield formula("paper_y = (paper_x − m)/d on the line", "на прямой paper_y = (paper_x − m)/d")
    yield step("location m", "положение m", location)
    yield step("spread d", "рассеяние d", spread)


def _point_notes(fits: list[Fit]) -> Iterator[Step]:
    if any(len(fit.sample.within) for fit in fits):
        yield note(
            "failures known by interval stand at the ends of the steps of Turnbull's estimate, "
            "as LIFE_EMPIRICAL gives it; a step to Q = 1 cannot be shown",
            "отказы, известные по интервалу, показаны в концах ступеней оценки Тернбулла "
            "(см. LIFE_EMPIRICAL); ступень до Q = 1 показать нельзя",
        )
    if any(len(fit.sample.entered) for fit in fits):
        yield note(
            f"at the ages before {FEW_AT_RISK} units had entered, the share that failed is taken "
            "from the fitted law, and the failures there are not shown",
            f"пока под наблюдением меньше {FEW_AT_RISK} изделий, доля отказавших берётся "
            "по закону, а сами отказы не показаны",
        )
