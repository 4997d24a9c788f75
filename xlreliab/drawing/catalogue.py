"""Each chart of a worksheet function's table, described once for the buttons and the templates."""

from collections.abc import Callable, Sequence

from xlreliab.core.text import Text
from xlreliab.drawing.charts import (
    BLUE,
    GREEN,
    INK,
    RED,
    RULE,
    Axis,
    Chart,
    Labels,
    R,
    Series,
    Strips,
)

# The most that TEST_CHART, TEST_CURVE and LIFE_PAPER give, under their headers.
TEST_ROWS, CURVE_ROWS = 1100, 41
PROBABILITY_TICKS, TIME_TICKS = 15, 12

ZONES = (Text("ACCEPT", "ПРИЁМКА"), Text("CONTINUE", "ПРОДОЛЖЕНИЕ"), Text("REJECT", "БРАКОВКА"))
ACCEPTANCE = Text("Probability of acceptance", "Вероятность приёмки")
TIME = Text("Time", "Наработка")

_LABEL_ROOM = 0.08  # the marks stand inside the axes, clear of their titles


def sequential_chart(
    table: Strips[R], zones: R, x: Text, y: Text, from_zero: bool = True
) -> Chart[R]:
    """Of TEST_CHART. `zones` holds ZONES. A normal plan's lines go below zero."""
    return Chart(
        Text("Boundaries of the plan and the path of the test", "Границы плана и линия реализации"),
        Axis(x, low=0),
        Axis(y, low=0 if from_zero else None),
        [
            Series(table(0), table(1), Text("acceptance boundary", "граница приёмки"), GREEN),
            Series(table(2), table(3), Text("rejection boundary", "граница браковки"), RED, "dash"),
            Series(table(4), table(5), Text("the test", "линия реализации"), INK, width=2.25),
            Series(table(6, 1), table(7, 1), Text("decision", "решение"), marker="circle", size=9),
        ],
        [Labels(table(8, len(ZONES)), table(9, len(ZONES)), zones, size=9)],
    )


def acceptance_chart(level: Axis, series: Sequence[Series[R]]) -> Chart[R]:
    """Of TEST_CURVE's second column, for one plan or several."""
    title = Text("Operating characteristic", "Оперативная характеристика")
    return Chart(title, level, Axis(ACCEPTANCE, 0, 1), series)


def length_chart(level: Axis, length: Text, series: Sequence[Series[R]]) -> Chart[R]:
    """Of TEST_CURVE's third column."""
    title = Text("Expected length of the test", "Средний объём испытаний")
    return Chart(title, level, Axis(length, low=0), series)


def paper_chart(table: Strips[R], grid: Callable[[R], tuple[R, R]], time: Text = TIME) -> Chart[R]:
    """Of LIFE_PAPER. `grid` stores the `grid_line` of some ticks, and gives its two columns."""
    up = [table(column, PROBABILITY_TICKS) for column in (4, 5, 6)]
    across = [table(column, TIME_TICKS) for column in (7, 8, 9)]
    (levels, sides), (times, ends) = grid(up[1]), grid(across[0])
    failure = Text("Probability of failure Q(t)", "Вероятность отказа Q(t)")
    return Chart(
        Text("Probability plot", "Вероятностная бумага"),
        Axis(time, -_LABEL_ROOM, 1.02, visible=False),
        Axis(failure, -_LABEL_ROOM, 1.02, visible=False),
        [
            Series(sides, levels, colour=RULE, width=0.5),
            Series(times, ends, colour=RULE, width=0.5),
            Series(table(2, 2), table(3, 2), colour=RED),
            Series(table(0), table(1), colour=BLUE, marker="circle", size=5),
        ],
        [Labels(up[0], up[1], up[2], "left"), Labels(across[0], across[1], across[2], "below")],
    )


def grid_line(ticks: int) -> list[tuple[int, int]]:
    """Grid lines as one line that turns at the plot's edges, since Excel 2016 draws no gaps.

    Each point is the number of its tick, and the edge at which it stands: 0 or 1.
    """
    return [(at // 2, (at + 1) // 2 % 2) for at in range(2 * ticks)]
