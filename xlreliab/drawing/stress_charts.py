"""The two charts of ALT_PAPER's table, for the button and the template.

The table has the first of COLUMNS: those of spare groups are left off its end. Group 1 is use.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from xlreliab.core.text import Text
from xlreliab.drawing.catalogue import TIME, TIME_TICKS
from xlreliab.drawing.charts import INK, RULE, Axis, Chart, Labels, R, Series, Strips
from xlreliab.drawing.paper_chart import COLOURS, GROUP_COLUMNS, PLOT_COLUMNS, paper_chart
from xlreliab.drawing.stress_plot import MOST_LEVELS, MOST_POINTS, SHARES, STRESS_TICKS

GROUPS = 1 + MOST_LEVELS
ROWS = MOST_POINTS
_OF_GROUP = (
    *("x", "y", "line_x", "line_y", "sign_x", "key_x", "key_y", "key_label"),
    *("life_x", "life_y"),
)
COLUMNS = (
    *(name for name in PLOT_COLUMNS if name != "band_time"),
    *("life_tick_x", "life_tick_y", "life_tick_label"),
    *("stress_tick_x", "stress_tick_y", "stress_tick_label"),
    *(f"curve_{axis}_{n}" for n in range(1, len(SHARES) + 1) for axis in "xy"),
    *(f"{name}_{n}" for n in range(1, GROUPS + 1) for name in _OF_GROUP),
)
LIFE = Text("Time to 10, 50 and 90 % failed", "Наработка при Q = 10, 50 и 90 %")
STRESS = Text("First stress; any others as in use", "Первая нагрузка; прочие — как в эксплуатации")

_KEYS_IN_A_ROW, _KEY_ROOM = 5, 0.065
_TOP = 1 + _KEY_ROOM * (GROUPS / _KEYS_IN_A_ROW + 0.5)


def key_place(group: int, groups: int) -> tuple[float, float]:
    """Where a group's text ends in the key, above the plot."""
    row, column = divmod(group, _KEYS_IN_A_ROW)
    rows = math.ceil(groups / _KEYS_IN_A_ROW)
    return (column + 0.9) / _KEYS_IN_A_ROW, 1 + _KEY_ROOM * (rows - row)


def levels_chart(table: Strips[R], grid: Callable[[R], tuple[R, R]], time: Text = TIME) -> Chart[R]:
    """`grid` is as `paper_chart` takes it."""
    usual = [*PLOT_COLUMNS, *(f"{name}_{n + 1}" for n in range(GROUPS) for name in GROUP_COLUMNS)]

    def strip(column: int, rows: int | None = None) -> R:
        return table(COLUMNS.index(usual[column]), rows)

    chart = paper_chart(strip, grid, GROUPS, time, bands=False)
    return replace(chart, x=replace(chart.x, low=-0.11, high=1.06), y=replace(chart.y, high=_TOP))


def life_chart(table: Strips[R], grid: Callable[[R], tuple[R, R]]) -> Chart[R]:
    """The failures have their levels' colours in the other chart."""

    def strip(name: str, rows: int | None) -> R:
        return table(COLUMNS.index(name), rows)

    def pair(name: str, rows: int | None) -> tuple[R, R]:
        return strip(name.format("x"), rows), strip(name.format("y"), rows)

    up, across = pair("life_tick_{}", TIME_TICKS), pair("stress_tick_{}", STRESS_TICKS)
    (levels, sides), (stresses, ends) = grid(up[1]), grid(across[0])
    series = [Series(*line, colour=RULE, width=0.5) for line in ((sides, levels), (stresses, ends))]
    for number, share in enumerate(SHARES, 1):
        dash, width = ("solid", 1.75) if share == 0.5 else ("dash", 1.0)
        series.append(Series(*pair(f"curve_{{}}_{number}", 2), None, INK, dash, width))
    for group in range(GROUPS):
        x, y = pair(f"life_{{}}_{group + 1}", None)
        series.append(Series(x, y, None, COLOURS[group % len(COLOURS)], marker="circle", size=5))
    return Chart(
        Text("Life against stress", "Зависимость наработки от нагрузки"),
        Axis(STRESS, -0.2, 1.02, visible=False),
        Axis(LIFE, -0.08, _TOP, visible=False),
        series,
        [
            Labels(*up, strip("life_tick_label", TIME_TICKS), "left"),
            Labels(*across, strip("stress_tick_label", STRESS_TICKS), "below"),
        ],
    )
