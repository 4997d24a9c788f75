"""The sheet that a chart command adds: the chart, its warnings, and hidden cells that feed them."""

from typing import NamedTuple

from xlreliab.cells.working import WARNING
from xlreliab.core.text import Text
from xlreliab.drawing.catalogue import grid_line
from xlreliab.drawing.charts import Chart, Strips
from xlreliab.formulas.syntax import column_letters
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.steps import Steps

_FIRST_HELPER = 12  # column M
_WARNING_ROWS, _NOTICE_ROWS = 10, 12
_BREAK = '"¶"'  # a real line break in a hidden cell would make its row taller
_LABEL_COLOUR = "#000000"


class Strip(NamedTuple):
    """Cells of one column, with rows counted from 1."""

    column: str
    top: int
    height: int

    def cell(self, index: int = 0) -> str:
        return f"{self.column}{self.top + index}"

    def __str__(self) -> str:
        return ":".join(dict.fromkeys((self.cell(), self.cell(self.height - 1))))


class ChartSheet:
    def __init__(self, steps: Steps, dialect: Dialect, name: Text) -> None:
        self.steps, self.dialect = steps, dialect
        self._next_column = _FIRST_HELPER
        self._notices: list[str] = []
        self._bottom = 1
        steps.sheet(*name)

    def words(self, en: str, ru: str) -> str:
        return literal(self.steps.say(en, ru))

    def helper(self, *expressions: str) -> Strip:
        """A hidden column of formulas."""
        strip = Strip(self._columns(1)[0], 1, len(expressions))
        for index, expression in enumerate(expressions):
            self.steps.formula(strip.cell(index), expression)
        return strip

    def array(self, expression: str, height: int = 1, width: int = 1) -> list[str]:
        """A hidden array formula from row 1 down. Gives its columns."""
        columns = self._columns(width)
        corners = dict.fromkeys((f"{columns[0]}1", f"{columns[-1]}{height}"))
        self.steps.array(":".join(corners), expression)
        return columns

    def value(self, expression: str) -> str:
        """The address of a hidden cell that works out an expression over ranges."""
        return f"${self.array(expression)[0]}$1"

    def table(self, expression: str, rows: int, width: int) -> Strips[Strip]:
        """A function's table, which has `rows` rows under its header."""
        columns = self.array(expression, rows + 1, width)
        return lambda column, first=None: Strip(columns[column], 2, first or rows)

    def grid(self, ticks: Strip) -> tuple[Strip, Strip]:
        points = grid_line(ticks.height)
        return (
            self.helper(*(ticks.cell(tick) for tick, _ in points)),
            self.helper(*(f"0*{ticks.cell(tick)}+{edge}" for tick, edge in points)),
        )

    def warn_if(self, condition: str, text: str, otherwise: str = '""') -> None:
        line = f"{_BREAK}&{literal(self.steps.say(*WARNING) + ': ')}&{text}"
        self._notices.append(self.dialect.call("IF", condition, line, otherwise))

    def warnings(self, function: str, *arguments: str) -> str:
        """An expression for a call's errors and warnings, each after a line break."""
        call = self.dialect.call
        name = self.steps.explained(function, "warnings")
        labels, texts = self.array(call("RELIAB_EXPLAIN", name, *arguments), _WARNING_ROWS, 2)
        lost = f"{_BREAK}&" + self.words(
            "error: a selected cell holds an error value, or the add-in is not running",
            "ошибка: в выделенных ячейках есть значение ошибки, или надстройка не работает",
        )
        lines = []
        for row in range(1, _WARNING_ROWS + 1):
            label, text = f"{labels}{row}", f"{texts}{row}"
            start = call("IF", f'{label}&""=""', '" "', f'{_BREAK}&{label}&": "')
            line = f"{start}&{text}" if row < _WARNING_ROWS else f'{_BREAK}&"…"'
            # Spare rows hold #N/A, repeat a single row, or are empty after a spill.
            spare = f'{text}&""=""'
            if row > 1:
                spare = call("OR", spare, f"{label}&{text}={labels}1&{texts}1")
            lines.append(call("IFERROR", call("IF", spare, '""', line), '""' if row > 1 else lost))
        strip = self.helper(*lines)
        return "&".join(map(strip.cell, range(strip.height)))

    def show(self, notice: str) -> None:
        self._notices.append(notice)

    def notices(self, top: int) -> str:
        """Put the warnings under the chart. Gives an expression for a title's pointer to them."""
        call, strip = self.dialect.call, self.helper(*self._notices)
        self._bottom = top + _NOTICE_ROWS - 1
        self.steps.merge(f"A{top}:I{self._bottom}")
        joined = "&".join(map(strip.cell, range(strip.height)))
        lines = call("SUBSTITUTE", call("MID", joined, 2, 4000), _BREAK, "CHAR(10)")
        self.steps.formula(f"A{top}", lines, "warning")
        pointer = self.words(" (see the warning below)", " (см. предупреждение внизу)")
        return call("IF", f'$A${top}=""', '""', pointer)

    def draw(self, chart: Chart[Strip], place: str, title_cell: str) -> None:
        steps = self.steps
        names = Strip(self._columns(1)[0], 1, len(chart.series))
        for index, series in enumerate(chart.series):
            steps.text(names.cell(index), self.said(series.name or chart.description))
        steps.chart(place)
        for index, series in enumerate(chart.series):
            cells = names.cell(index), str(series.x), str(series.y)
            if series.marker:
                steps.points(*cells, series.colour, series.size)
            else:
                steps.line(*cells, series.colour, series.width)
                if series.dash != "solid":
                    steps.dash()
        for labels in chart.labels:
            for at in range(labels.texts.height):
                cells = labels.texts.cell(at), labels.x.cell(at), labels.y.cell(at)
                steps.label(*cells, _LABEL_COLOUR, labels.position)
        for which, axis in (("x", chart.x), ("y", chart.y)):
            steps.axis(which, self.said(axis.title or ""), axis.low, axis.high, axis.visible)
        steps.title(title_cell)

    def finish(self, last_printed: str = "I") -> None:
        first, last = map(column_letters, (_FIRST_HELPER, self._next_column - 1))
        self.steps.width(f"{first}1:{last}1", 0)
        self.steps.page(f"A1:{last_printed}{self._bottom}", "chart")

    def said(self, words: Text | str) -> str:
        return words.say(self.steps.language) if isinstance(words, Text) else words

    def _columns(self, count: int) -> list[str]:
        self._next_column += count
        return [*map(column_letters, range(self._next_column - count, self._next_column))]
