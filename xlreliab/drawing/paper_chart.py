"""The chart of a probability plot's table, for the buttons and the templates.

The table has PLOT_COLUMNS, and then GROUP_COLUMNS for each group in turn.
"""

import math
from collections.abc import Callable

from xlreliab.core.text import Text
from xlreliab.drawing.catalogue import PROBABILITY_TICKS, TIME, TIME_TICKS
from xlreliab.drawing.charts import BLUE, GREEN, RED, RULE, Axis, Chart, Labels, R, Series, Strips
from xlreliab.drawing.probability_paper import CURVE_POINTS

PLOT_COLUMNS = (
    *("x", "y", "line_x", "line_y", "tick_x", "tick_y", "tick_label"),
    *("time_tick_x", "time_tick_y", "time_tick_label", "time", "probability", "paper_x", "paper_y"),
    *("group", "band_time"),
)
GROUP_COLUMNS = (
    *("q_lower", "q_upper", "x", "y", "line_x", "line_y"),
    *("lower_x", "lower_y", "upper_x", "upper_y", "sign_x", "key_x", "key_y", "key_label"),
)
COLOURS = (
    BLUE,
    RED,
    GREEN,
    "#EF6C00",
    "#6A1B9A",
    "#00838F",
    "#5D4037",
    "#AD1457",
    "#455A64",
    "#F9A825",
)
LEAST_ROWS = max(PROBABILITY_TICKS, TIME_TICKS, CURVE_POINTS)

SIGN_GAP = 0.015  # from a text of the key to its sign

_LABEL_ROOM = 0.08  # the marks stand inside the axes, clear of their titles
_KEY_ROOM, _KEY_ENDS = 0.06, (0.46, 0.98)


def table_width(groups: int) -> int:
    return len(PLOT_COLUMNS) + groups * len(GROUP_COLUMNS)


def key_place(group: int, groups: int) -> tuple[float, float]:
    """Where a group's text ends in the key, which stands above the plot in two columns."""
    row, side = divmod(group, 2)
    return _KEY_ENDS[side if groups > 1 else 1], 1 + _KEY_ROOM * (math.ceil(groups / 2) - row)


def paper_chart(
    table: Strips[R],
    grid: Callable[[R], tuple[R, R]],
    groups: int = 1,
    time: Text = TIME,
    bands: bool = True,
) -> Chart[R]:
    """With room for so many `groups`. `grid` stores the `grid_line` of some ticks."""

    def marks(prefix: str, ticks: int) -> list[R]:
        return [table(PLOT_COLUMNS.index(prefix + name), ticks) for name in ("x", "y", "label")]

    def strip(group: int, name: str, rows: int | None) -> R:
        return table(table_width(group) + GROUP_COLUMNS.index(name), rows)

    def pair(group: int, prefix: str, rows: int | None = CURVE_POINTS) -> tuple[R, R]:
        return strip(group, f"{prefix}x", rows), strip(group, f"{prefix}y", rows)

    up, across = marks("tick_", PROBABILITY_TICKS), marks("time_tick_", TIME_TICKS)
    (levels, sides), (times, ends) = grid(up[1]), grid(across[0])
    series = [Series(*line, colour=RULE, width=0.5) for line in ((sides, levels), (times, ends))]
    labels = [
        Labels(up[0], up[1], up[2], "left"),
        Labels(across[0], across[1], across[2], "below"),
    ]
    for group in range(groups):
        colour = COLOURS[group % len(COLOURS)]
        series.append(Series(*pair(group, "line_"), colour=colour))
        for points in (
            pair(group, "", None),
            (strip(group, "sign_x", 1), strip(group, "key_y", 1)),
        ):
            series.append(Series(*points, colour=colour, marker="circle", size=5))
        for edge in ("lower_", "upper_") if bands else ():
            series.append(Series(*pair(group, edge), colour=colour, dash="dash", width=0.75))
        labels.append(Labels(*pair(group, "key_", 1), strip(group, "key_label", 1), "left"))
    failure = Text("Probability of failure Q(t)", "Вероятность отказа Q(t)")
    return Chart(
        Text("Probability plot", "Вероятностная бумага"),
        Axis(time, -_LABEL_ROOM, 1.02, visible=False),
        Axis(failure, -_LABEL_ROOM, key_place(0, groups)[1] + _KEY_ROOM / 2, visible=False),
        series,
        labels,
    )
