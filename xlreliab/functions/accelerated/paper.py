"""ALT_PAPER: both plots of an accelerated test, as a table for XY charts from 0 to 1."""

import math
from collections.abc import Iterator, Sequence

from xlreliab.cells.registry import worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, note
from xlreliab.core.accelerated.fit import StressFit
from xlreliab.core.accelerated.level_tests import level_tests
from xlreliab.core.arrays import Floats
from xlreliab.core.text import Text
from xlreliab.drawing.paper_chart import SIGN_GAP
from xlreliab.drawing.probability_paper import Axis, Plot
from xlreliab.drawing.stress_charts import COLUMNS, key_place
from xlreliab.drawing.stress_plot import (
    MOST_LEVELS,
    MOST_POINTS,
    StressPlot,
    is_pooled,
    level_plot,
    stress_plot,
)
from xlreliab.functions.accelerated import arguments as shared
from xlreliab.functions.accelerated.arguments import LAW, RELATION, STRESSES, TIMES, USE, read_fit
from xlreliab.functions.accelerated.cautions import doubts_of_fit
from xlreliab.functions.accelerated.levels import read_level
from xlreliab.functions.accelerated.scales import doubts_of_entries
from xlreliab.functions.accelerated.working import SOURCE, fit_steps
from xlreliab.functions.life.arguments import COUNTS, ENTRY, LAST_GOOD, STATUS
from xlreliab.functions.life.paper import LABEL_LANGUAGE, POSITIONS
from xlreliab.functions.life.paper_table import group_columns, padded_table, plot_columns, short
from xlreliab.functions.life.working import model_step

_IN_USE, _POOLED = Text("use", "экспл."), Text("all, as in use", "все, приведены")
_SPACE = "\u00a0"  # Calc shows a label with no text as 0
_CROWDED = 7  # marks of time, past which only the powers of ten are labelled

_Columns = dict[str, Sequence[Cell]]


@worksheet_function(
    "ALT_PAPER",
    Text(
        "The plots of an accelerated test as a table for XY charts from 0 to 1: every level on "
        "probability paper with the line in use, and life against stress.",
        "Графики ускоренных испытаний в виде таблицы для точечных диаграмм с осями от 0 до 1: все "
        "уровни на вероятностной бумаге с прямой для эксплуатации и наработка от нагрузки.",
    ),
    (
        *(TIMES, STRESSES, RELATION, LAW, USE, STATUS, COUNTS),
        *(POSITIONS, LABEL_LANGUAGE, LAST_GOOD, ENTRY),
    ),
    example=(*shared.EXAMPLE_TEST, 55, *shared.EXAMPLE_MARKS),
    returns="table",
    doubts=doubts_of_entries,
)
def alt_paper(
    times: Floats,
    stresses: Floats,
    relation: str,
    law: str,
    use: Sequence[float],
    status: Floats | None,
    counts: Floats | None,
    positions: str,
    language: str,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    fit = read_fit(times, stresses, relation, law, status, counts, last_good, entry)
    level = read_level(use, fit.model.relations, "use")
    plot = level_plot(fit, level, positions)
    columns = _level_columns(plot, _names(fit, level, language), language)
    columns |= _stress_columns(stress_plot(fit, level), language)

    def working() -> Iterator[Step]:
        tests = level_tests(fit)
        yield method(
            "each level's failures stand as in LIFE_PAPER; the lines are the maximum-likelihood "
            "fit over all levels, and group 1 is the line in use",
            "отказы каждого уровня нанесены как в LIFE_PAPER; прямые — по максимальному "
            "правдоподобию для всех уровней сразу, группа 1 — прямая для эксплуатации",
        )
        yield SOURCE
        yield from doubts_of_fit(fit, tests, level)
        if is_pooled(fit):
            yield note(
                f"with more than {MOST_LEVELS} levels, all failures are shown as in use",
                f"если уровней больше {MOST_LEVELS}, все отказы приведены к эксплуатации",
            )
        if any(len(trace.time) == MOST_POINTS for trace in plot.traces):
            yield note(
                f"a level shows at most {MOST_POINTS} points, evenly chosen; the fit uses all",
                f"на уровне показано не больше {MOST_POINTS} точек; в оценке учтены все",
            )
        yield model_step(fit.model.at(level))
        yield from fit_steps(fit, tests, level)

    return Answer(
        padded_table({name: columns[name] for name in COLUMNS if name in columns}), working
    )


def _names(fit: StressFit, use: Floats, language: str) -> list[str]:
    def name(stresses: Floats) -> str:
        return " / ".join(_stress_label(stress, language) for stress in stresses.tolist())

    levels = [_POOLED.say(language)] if is_pooled(fit) else map(name, fit.log.levels.stresses)
    return [f"{_IN_USE.say(language)} {name(use)}", *levels]


def _stress_label(stress: float, language: str) -> str:
    return short(float(f"{stress:.5g}"), language)


def _level_columns(plot: Plot, names: list[str], language: str) -> _Columns:
    columns = {**plot_columns(plot, language), **group_columns(plot, names, names)}
    columns["time_tick_label"] = _time_labels(plot.across, language)
    for group in range(len(names)):
        x, y = key_place(group, len(names))
        places = {"sign_x": x + SIGN_GAP, "key_x": x, "key_y": y}
        columns |= {f"{name}_{group + 1}": [place] for name, place in places.items()}
    return columns


def _time_labels(axis: Axis, language: str) -> list[str]:
    times = axis.values.tolist()
    is_power = [math.log10(time).is_integer() for time in times]
    kept = is_power if len(times) > _CROWDED and sum(is_power) > 2 else [True] * len(times)
    return [short(t, language) if shown else _SPACE for t, shown in zip(times, kept, strict=True)]


def _stress_columns(plot: StressPlot, language: str) -> _Columns:
    up, labels = plot.up, [_stress_label(stress, language) for stress in plot.marks.tolist()]
    columns: _Columns = {
        "life_tick_x": [0.0] * len(up.values),
        "life_tick_y": up.share(up.places).tolist(),
        "life_tick_label": [short(time, language) for time in up.values],
        # The two bare marks close the frame.
        "stress_tick_x": [0.0, *plot.mark_x.tolist(), 1.0],
        "stress_tick_y": [0.0] * (len(labels) + 2),
        "stress_tick_label": [_SPACE, *labels, _SPACE],
    }
    for name, parts in (("curve", plot.lines), ("life", plot.groups)):
        for number, (x, y) in enumerate(parts, 1):
            columns |= {
                f"{name}_x_{number}": x.tolist(),
                f"{name}_y_{number}": up.share(y).tolist(),
            }
    return columns
