"""The probability plot, as live formulas on a new sheet."""

from xlreliab import InputError, call
from xlreliab.core.text import Text
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.steps import BLACK, BLUE, GREY, RED, Steps

_LAW = Text("weibull", "Вейбулла")
_PROBABILITY_TICKS, _TIME_TICKS = 15, 12  # the most that LIFE_PAPER gives
_SELECT_TIMES = Text(
    "Select a column of times. The status of each unit, and then the counts, may follow in the "
    "next columns.",
    "Выделите столбец наработок. В следующих столбцах могут стоять состояния изделий, "
    "а затем количества.",
)


def probability_plot(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    columns = [part for a in areas for part in (a.columns() if a.height > 1 else [a])]
    try:
        if not 1 <= len(columns) <= 3 or columns[0].height * columns[0].width < 2:
            raise InputError(*_SELECT_TIMES)
        call("LIFE_PAPER", columns[0].values, _LAW.en, *(column.values for column in columns[1:]))
    except InputError as error:
        steps.offer(error.cause, "life-data")
        return
    room = min(column.room if column.width == 1 else 0 for column in columns)
    times, *others = (column.reference(dialect, room) for column in columns)
    last = max(columns[0].height * columns[0].width + room, 20) + 1
    steps.sheet("Probability plot", "Вероятностная бумага")
    steps.text("A2", steps.say("Law", "Закон"))
    steps.text("B2", steps.say(*_LAW), "input")
    steps.text("A3", steps.say("Times", "Наработки"))
    steps.text("B3", times.replace("$", ""))
    steps.array(f"P1:Y{last}", dialect.call("LIFE_PAPER", times, "$B$2", *others))
    working = dialect.call("RELIAB_EXPLAIN", steps.explained("LIFE_PAPER"), times, "$B$2", *others)
    title = literal(steps.say("Probability plot: ", "Вероятностная бумага, закон: ")) + "&$B$2"
    cause = dialect.call("INDEX", working, 1, 2)
    steps.formula("A1", dialect.call("IF", "ISERROR($P$1)", cause, title), "heading")
    steps.width("A1:B1", 14)
    _draw(steps, last)


def _draw(steps: Steps, last: int) -> None:
    steps.text("K1", steps.say("grid", "сетка"))
    rows = _grid(steps, "U", _PROBABILITY_TICKS, ticks="L", edges="K")
    columns = _grid(steps, "W", _TIME_TICKS, ticks="M", edges="N")
    steps.chart("A5:I32")
    steps.line("K1", f"K2:K{rows}", f"L2:L{rows}", GREY, 0.5)
    steps.line("K1", f"M2:M{columns}", f"N2:N{columns}", GREY, 0.5)
    steps.line("B2", f"R2:R{last}", f"S2:S{last}", RED, 1.5)
    steps.points("A3", f"P2:P{last}", f"Q2:Q{last}", BLUE, 6)
    for row in range(2, _PROBABILITY_TICKS + 2):
        steps.label(f"V{row}", f"T{row}", f"U{row}", BLACK, "left")
    for row in range(2, _TIME_TICKS + 2):
        steps.label(f"Y{row}", f"W{row}", f"X{row}", BLACK, "below")
    steps.axis("x", Text("Time", "Наработка"), 0, 1, numbered=False)
    steps.axis("y", Text("Probability of failure", "Вероятность отказа"), 0, 1, numbered=False)
    steps.title("A1")


def _grid(steps: Steps, source: str, count: int, ticks: str, edges: str) -> int:
    """Grid lines as one line that turns at the plot's edges. Gives its last row."""
    for index in range(2 * count):
        steps.formula(f"{ticks}{index + 2}", f"{source}{index // 2 + 2}")
        steps.formula(f"{edges}{index + 2}", str((index + 1) // 2 % 2))
    return 2 * count + 1
