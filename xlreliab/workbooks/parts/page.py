"""A printed page, filled from the top down."""

import textwrap
from collections.abc import Sequence
from itertools import accumulate

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula, Range, Words
from xlreliab.workbooks.parts.calls import DASH, Call
from xlreliab.workbooks.parts.charts import Chart
from xlreliab.workbooks.parts.rules import CONFIDENCE, Limits, Options, Rule, validation

WIDTH = 780  # pixels; it prints across A4 at about 87 %
LINE = 16.5  # points

REPORT = Text("Report", "Протокол")

_BLANK = Text("(blank)", "(пусто)")
_LABEL_END, _VALUE_END = 320, 450  # pixels from the left, as nearly as the columns allow
_SHRUNK_LETTER = 5  # pixels
_OPTIONAL = Text("Optional.", "Необязательно.")
_HOW_TO = Text(
    "Overwrite the example in the yellow cells. Everything else is calculated.",
    "Замените пример в жёлтых ячейках своими данными. Остальное вычисляется.",
)

Content = Formula | Words | float | None


def text_height(text: str, pixels: int, size: float) -> float:
    """Points that a wrapped text needs, with room for a font wider than ours."""
    characters = int((pixels - 10) / (size * 0.72))
    lines = sum(len(textwrap.wrap(part, characters)) or 1 for part in text.split("\n"))
    return lines * size * 1.25 + 3


class Page:
    """Most rows are a label, a value and a note, each across one or more columns."""

    def __init__(
        self, book: Book, name: Text, widths: Sequence[int] = (200, 120, 70, 70, 160, 160)
    ) -> None:
        self.book = book
        self.sheet = book.add_sheet(name, list(widths))
        self.row = 0
        self.columns = len(widths)
        self._good_inputs: list[str] = []
        edges = [0, *accumulate(widths)]
        label = min(range(1, self.columns - 1), key=lambda at: abs(edges[at] - _LABEL_END))
        value = min(range(label + 1, self.columns), key=lambda at: abs(edges[at] - _VALUE_END))
        self._thirds = (label, value - label, self.columns - value)

    def line(
        self, cells: Sequence[tuple[Content, str]], spans: Sequence[int], height: float = LINE
    ) -> list[Range]:
        """One row of (content, style), as high as its fixed texts need and at least `height`."""
        places = []
        for (content, style), left, span in zip(
            cells, accumulate([0, *spans]), spans, strict=False
        ):
            shown = self.book.say(content) if isinstance(content, Text) else content
            place = Range(self.sheet.name, self.row, left, 1, span)
            if isinstance(shown, str) and "input" not in style:
                height = max(height, self._height(shown, place, style))
            places.append(self.sheet.put(place, shown, style))
        self.sheet.heights[self.row] = -(-height // 0.75) * 0.75  # whole pixels
        self.row += 1
        return places

    def across(self, content: Content, style: str, height: float = 0) -> Range:
        return self.line([(content, style)], [self.columns], height)[0]

    def title(self, title: Words, *leads: Words) -> None:
        self.across(title, "title", 24)
        for lead in leads:
            self.across(lead, "lead")

    def report_title(self, title: Words, lead: Words, example: Text) -> None:
        """The item's cell names the example, so that its name goes when the example does."""
        self.title(title, lead)
        self.wide_input("item", Text("Item, report no.", "Объект, № протокола"), example)

    def heading(self, text: Words) -> None:
        self.across(text, "heading", 22.5)

    def inputs_heading(self) -> None:
        self.heading(Text("Inputs", "Исходные данные"))
        self.across(_HOW_TO, "hint")

    def input(
        self,
        name: str,
        label: Text,
        example: float | str | None,
        rule: Rule,
        hint: Words = "",
        *,
        optional: bool = False,
        needed: bool = False,
    ) -> None:
        """An input that is bad, or blank though not `optional`, turns red and stops the verdict.

        A blank drop-down or `needed` number is refused by the functions, not taken as a default.
        """
        shown = rule.shown[str(example)] if isinstance(rule, Options) else example
        cells = [
            (label, "label"),
            (shown, "input"),
            (hint or _OPTIONAL if optional else hint, "note"),
        ]
        spans = self._spans_for(rule) if isinstance(rule, Options) else self._thirds
        merged = self.line(cells, spans)[1]
        place = merged.cell(0)
        self.book.define_input(
            name, place, label, _BLANK if needed or isinstance(rule, Options) else ""
        )
        self.validate(name, place, rule)

        def is_good(cell: str) -> str:
            holds = rule.holds(cell) if isinstance(rule, Limits) else "TRUE"
            return f'IFERROR(IF({cell}="",{str(optional).upper()},{holds}),FALSE)'

        self._good_inputs.append(is_good(name))
        self.highlight(merged, f"NOT({is_good(place.local)})", "wrong")

    def _spans_for(self, rule: Options) -> tuple[int, int, int]:
        """A long option borrows columns from the note, or it would shrink past reading."""
        label, value, note = self._thirds
        pixels = _SHRUNK_LETTER * max(len(self.book.say(text)) for text in rule.shown.values())
        while note > 1 and sum(self.sheet.widths[label : label + value]) < pixels:
            value, note = value + 1, note - 1
        return label, value, note

    def wide_input(self, name: str, label: Text, example: Words, height: float = LINE) -> None:
        cells = [(label, "label small"), (example, "input left small wrap")]
        self.book.define_input(
            name, self.line(cells, [1, self.columns - 1], height)[1].cell(0), label
        )

    def confidence(self, example: float) -> None:
        self.input(
            "confidence", Text("Confidence level", "Доверительная вероятность"), example, CONFIDENCE
        )

    def validate(self, name: str, place: Range, rule: Rule) -> None:
        if rule is not None:
            self.sheet.validations.append((place, validation(self.book, place, name, rule)))

    def result(
        self,
        name: str,
        label: Words | Formula,
        source: Call,
        style: str,
        *,
        value: str | None = None,
        when: str | None = None,
        note: Words | Formula = "",
        tall: bool = False,
    ) -> None:
        """A result, with the cause beside it if it is an error. It is a dash unless `when` holds.

        `value` is the formula, if that is more than the call itself.
        """
        formula = value or source.text
        usual = note.text if isinstance(note, Formula) else self.book.quote(note)
        height = 54 if "main" in style else 33 if tall else 23.25  # room for a cause
        if not isinstance(note, Formula):
            pixels = sum(self.sheet.widths[-self._thirds[2] :])
            height = max(height, text_height(self.book.say(note), pixels, 8))
        cells: list[tuple[Content, str]] = [
            (label, "label bold" if "main" in style else "label"),
            (Formula(f"IF({when},{formula},{DASH})" if when else formula), f"value {style}"),
            (Formula(f"IF(ISERROR({name}),{source.cause},{usual})"), "note"),
        ]
        _, place, cause = self.line(cells, self._thirds, height)
        self.book.define(name, place.cell(0))
        if not isinstance(label, Formula):
            self.book.labels[name] = self.book.say(label)
        self.book.define(f"{name}_note", cause.cell(0))
        self.highlight(
            place._replace(width=place.width + cause.width),
            f"ISERROR({place.cell(0).local})",
            "error",
        )

    def interval(
        self, name: str, label: Text, source: Call, ends: tuple[str, str], style: str, when: str
    ) -> None:
        """A result of two numbers, `name`_low and `name`_high."""
        usual = self.book.quote(Text("lower, upper", "нижняя, верхняя"))
        cells: list[tuple[Content, str]] = [
            (label, "label"),
            *((Formula(f"IF({when},{end},{DASH})"), f"value {style}") for end in ends),
            (Formula(f"IF(ISERROR({name}_high),{source.cause},{usual})"), "note"),
        ]
        _, low, high, cause = self.line(cells, self._halved(), 23.25)
        self.book.define(f"{name}_low", low)
        self.book.define(f"{name}_high", high)
        self.highlight(low._replace(width=2 + cause.width), f"ISERROR({high.local})", "error")

    def pair(self, label: Words, formulas: dict[str, str], style: str, note: Words = "") -> None:
        """Two figures in one row."""
        values = [(Formula(f"IFERROR({f},{DASH})"), f"value {style}") for f in formulas.values()]
        places = self.line([(label, "label"), *values, (note, "note")], self._halved())
        for name, place in zip(formulas, places[1:3], strict=True):
            self.book.define(name, place)

    def _halved(self) -> tuple[int, ...]:
        label, value, note = self._thirds
        assert value == 2
        return label, 1, 1, note

    def figure(
        self, name: str, label: Words | Formula, formula: str, style: str, note: Words = ""
    ) -> None:
        """A number that follows from a result above, and is a dash while that is an error."""
        value = Formula(f"IFERROR({formula},{DASH})")
        cells = [(label, "label"), (value, f"value {style}"), (note, "note")]
        self.book.define(name, self.line(cells, self._thirds)[1].cell(0))

    def verdict(self, state: str, outcomes: Sequence[tuple[Text, str]], waiting: Text) -> None:
        """`state` counts the outcomes (text, style) from 1; 0 or an error shows `waiting`."""
        if self._good_inputs:
            self.book.store("good_inputs", [[Formula(check)] for check in self._good_inputs])
            state = f"IF(AND(good_inputs),{state},0)"
        texts = ",".join(self.book.quote(text) for text, _ in outcomes)
        formula = Formula(f"IFERROR(CHOOSE({state},{texts}),{self.book.quote(waiting)})")
        self.across(None, "", 4.5)
        place = self.across(formula, "verdict", 28.5)
        cell = self.book.define("verdict", place.cell(0)).local
        for text, style in outcomes:
            self.highlight(place, f"{cell}={self.book.quote(text)}", style)

    def highlight(self, place: Range, condition: str, style: str) -> None:
        self.sheet.highlights.append((place, condition, style))

    def charts(self, height: float, *charts: Chart, spans: Sequence[int] | None = None) -> None:
        spans = spans or [self.columns]
        for chart, place in zip(
            charts, self.line([(None, "")] * len(spans), spans, height), strict=True
        ):
            self.sheet.entries.pop()  # the cells under a chart stay unmerged
            self.sheet.charts.append((place, chart))

    def _height(self, text: str, place: Range, style: str) -> float:
        sizes = {"title": 15, "header": 9.5, "lead": 9, "small": 9, "note": 8, "hint": 8}
        size = next((sizes[word] for word in style.split() if word in sizes), 10)
        pixels = sum(self.sheet.widths[place.column : place.column + place.width])
        return text_height(text, pixels, size)
