"""LIFE_PAPER: a probability plot as a table for an XY chart with both axes from 0 to 1."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlreliab.cells.kinds import Choice
from xlreliab.cells.models import parse_law
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import NOT_AVAILABLE, Cell
from xlreliab.cells.working import Answer, Step, method, step
from xlreliab.core.arrays import Floats
from xlreliab.core.text import Text
from xlreliab.drawing.probability_paper import Plot, probability_plot
from xlreliab.functions.common import LANGUAGE
from xlreliab.functions.life.arguments import COUNTS, EXAMPLE_TIMES, LAW, STATUS, TIMES, read_sample
from xlreliab.functions.life.cautions import bound_instead, doubts_of_fit
from xlreliab.functions.life.working import law_steps, model_step, sample_steps
from xlreliab.functions.steps import formula, lectures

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


@worksheet_function(
    "LIFE_PAPER",
    Text(
        "A probability plot as a table: the failures, the line of the maximum-likelihood fit, "
        "and axis marks, for an XY chart with both axes from 0 to 1.",
        "Вероятностная бумага в виде таблицы: точки отказов, прямая закона (максимальное "
        "правдоподобие) и метки осей для точечной диаграммы с осями от 0 до 1.",
    ),
    (TIMES, LAW, STATUS, COUNTS, POSITIONS, LABEL_LANGUAGE),
    example=(EXAMPLE_TIMES, "weibull"),
    returns="table",
)
def life_paper(
    times: Floats,
    law: str,
    status: Floats | None,
    counts: Floats | None,
    positions: str,
    language: str,
) -> Answer:
    with bound_instead():
        plot = probability_plot(read_sample(times, status, counts), parse_law(law), positions)
    fit, columns = plot.fit, _columns(plot, "," if language == "ru" else ".")
    height = max(map(len, columns.values()))
    padded = [
        [name, *cells, *["" if name.endswith("label") else NOT_AVAILABLE] * (height - len(cells))]
        for name, cells in columns.items()
    ]

    def working() -> Iterator[Step]:
        yield method(
            "probability paper; ranks adjusted for survivors by Johnson's rule; the line is the "
            "maximum-likelihood fit",
            "вероятностная бумага; ранги с поправкой Джонсона на неотказавшие изделия; прямая — "
            "по максимальному правдоподобию",
        )
        yield lectures("topics 3.1 and 3.3, Table 2", "темы 3.1 и 3.3, табл. 2")
        yield step("estimate of Q at rank i", "оценка Q для ранга i", _RULES[positions])
        yield from law_steps(fit.law)
        yield from sample_steps(fit.sample)
        yield model_step(fit.model)
        yield from doubts_of_fit(fit)
        _, location, spread = fit.model.paper_line()
        yield formula(
            "paper_y = (paper_x − m)/d on the line", "на прямой paper_y = (paper_x − m)/d"
        )
        yield step("location m", "положение m", location)
        yield step("spread d", "рассеяние d", spread)

    return Answer(list(zip(*padded, strict=True)), working)


def _columns(plot: Plot, point: str) -> dict[str, Sequence[Cell]]:
    across, up = plot.across, plot.up
    return {
        "x": across.share(plot.x).tolist(),
        "y": up.share(plot.y).tolist(),
        "line_x": across.share(plot.line_x).tolist(),
        "line_y": up.share(plot.line_y).tolist(),
        "tick_x": [0.0] * len(up.values),
        "tick_y": up.share(up.places).tolist(),
        "tick_label": [_percent(q).replace(".", point) for q in up.values],
        "time_tick_x": across.share(across.places).tolist(),
        "time_tick_y": [0.0] * len(across.values),
        "time_tick_label": [_short(time).replace(".", point) for time in across.values],
        "time": plot.time.tolist(),
        "probability": plot.q.tolist(),
        "paper_x": plot.x.tolist(),
        "paper_y": plot.y.tolist(),
    }


def _percent(q: float) -> str:
    return _short(100 * q) + "%"


def _short(value: float) -> str:
    """Plain digits from 0.0001 to under a million, or wherever they are shorter; else like 2e6."""
    plain = np.format_float_positional(value, 14, fractional=False, trim="-")
    power = np.format_float_scientific(value, 13, trim="-", exp_digits=1).replace("+", "")
    return plain if value == 0 or 1e-4 <= value < 1e6 or len(plain) <= len(power) else power
