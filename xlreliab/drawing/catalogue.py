"""Each chart of a worksheet function's table, described once for the buttons and the templates."""

from collections.abc import Sequence

from xlreliab.core.text import Text
from xlreliab.drawing.charts import (
    GREEN,
    INK,
    RED,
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


def grid_line(ticks: int) -> list[tuple[int, int]]:
    """Grid lines as one line that turns at the plot's edges, since Excel 2016 draws no gaps.

    Each point is the number of its tick, and the edge at which it stands: 0 or 1.
    """
    return [(at // 2, (at + 1) // 2 % 2) for at in range(2 * ticks)]
