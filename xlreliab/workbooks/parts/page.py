"""A printed page, filled from the top down. Instructions stand beside it, and are not printed."""

import textwrap
from collections.abc import Sequence
from itertools import accumulate

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula, Range, Words
from xlreliab.workbooks.parts.calls import DASH
from xlreliab.workbooks.parts.charts import Chart
from xlreliab.workbooks.parts.rules import Rule, validation
from xlreliab.workbooks.parts.units import Label, Measured, label_formula

WIDTH = 780  # pixels; it prints across A4 at about 87 %
LINE = 16.5  # points

_GUTTER, _MARGIN = 24, 700
_LABEL_END, _VALUE_END = 320, 450  # pixels from the left, as nearly as the columns allow
_FONT_SIZES = {"title": 15, "header": 9.5, "lead": 9, "small": 9, "hint": 8, "note": 8, "remark": 8}

Content = Formula | Label | float | None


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
        self.sheet = book.add_sheet(name, [*widths, _GUTTER, _MARGIN])
        self.row = 0
        self.columns = self.sheet.printed_columns = len(widths)

    @property
    def thirds(self) -> tuple[int, int, int]:
        """How many columns a label, a value and a note take."""
        edges = [0, *accumulate(self.sheet.widths)]
        label = min(range(1, self.columns - 1), key=lambda at: abs(edges[at] - _LABEL_END))
        value = min(range(label + 1, self.columns), key=lambda at: abs(edges[at] - _VALUE_END))
        return label, value - label, self.columns - value

    def rows(self, first: int, count: int = 1) -> Range:
        return Range(self.sheet.name, first, 0, count, self.columns)

    def line(
        self, cells: Sequence[tuple[Content, str]], spans: Sequence[int], height: float = LINE
    ) -> list[Range]:
        """One row of (content, style), as high as its fixed texts need and at least `height`."""
        places = []
        for (content, style), left, span in zip(
            cells, accumulate([0, *spans]), spans, strict=False
        ):
            place = Range(self.sheet.name, self.row, left, 1, span)
            if isinstance(content, Measured):
                height = max(height, self._height(content.sample(self.book), place, style))
                content = label_formula(self.book, content)
            shown = self.book.say(content) if isinstance(content, Text) else content
            if isinstance(shown, str) and "input" not in style:
                height = max(height, self._height(shown, place, style))
            if "quantity" in style:
                cell = place.cell(0).local
                self.highlight(place, f"IFERROR(ABS({cell})<10,FALSE)", "under_ten")
            places.append(self.sheet.put(place, shown, style))
        self._grow(self.row, height)
        self.row += 1
        return places

    def across(self, content: Content, style: str, height: float = 0) -> Range:
        return self.line([(content, style)], [self.columns], height)[0]

    def spacer(self) -> None:
        self.across(None, "", 4.5)

    def hint(self, words: Words, row: int | None = None) -> None:
        """An instruction beside a row, by default the last."""
        place = Range(self.sheet.name, self.row - 1 if row is None else row, self.columns + 1)
        self._grow(place.row, self._height(self.book.say(words), place, "hint"))
        self.sheet.put(place, self.book.say(words), "hint")

    def title(self, title: Words, *leads: Words) -> None:
        self.across(title, "title", 24)
        for lead in leads:
            self.across(lead, "lead")

    def continuation_title(self, title: Words, *leads: Words) -> None:
        """The title of a further page, which says what report it belongs to."""
        self.title(title, *leads)
        number = self.book.quote(Text("Report no. ", "Протокол № "))
        identity = f'IF(report_number_arg="","",{number}&report_number_arg&". ")&item_arg'
        self.across(Formula(identity), "lead", 13.5)

    def heading(self, text: Words) -> None:
        self.across(text, "heading", 21)

    def validate(self, name: str, place: Range, rule: Rule) -> None:
        if rule is not None:
            self.sheet.validations.append((place, validation(self.book, place, name, rule)))

    def pair(self, label: Label, formulas: dict[str, str], style: str, note: Words = "") -> None:
        """Two figures in one row."""
        values = [(Formula(f"IFERROR({f},{DASH})"), f"value {style}") for f in formulas.values()]
        places = self.line([(label, "label"), *values, (note, "note")], self._halved())
        for name, place in zip(formulas, places[1:3], strict=True):
            self.book.define(name, place)

    def figure(
        self, name: str, label: Label, formula: str, style: str, note: Words | Formula = ""
    ) -> None:
        """A number that follows from a result above, and is a dash while that is an error."""
        value = Formula(f"IFERROR({formula},{DASH})")
        cells: list[tuple[Content, str]] = [
            (label, "label"),
            (value, f"value {style}"),
            (note, "note"),
        ]
        height = 23.25 if isinstance(note, Formula) else LINE
        self.book.define(name, self.line(cells, self.thirds, height)[1].cell(0))

    def verdict(self, state: str, outcomes: Sequence[tuple[Text, str]], waiting: Text) -> None:
        """`state` counts the outcomes (text, style) from 1; 0 or an error shows `waiting`."""
        texts = ",".join(self.book.quote(text) for text, _ in outcomes)
        formula = Formula(f"IFERROR(CHOOSE({state},{texts}),{self.book.quote(waiting)})")
        self.spacer()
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

    def _halved(self) -> tuple[int, ...]:
        label, value, note = self.thirds
        assert value == 2
        return label, 1, 1, note

    def _grow(self, row: int, height: float) -> None:
        """The row gets at least this height, in whole pixels."""
        heights = self.sheet.heights
        heights[row] = max(heights.get(row, 0), -(-height // 0.75) * 0.75)

    def _height(self, text: str, place: Range, style: str) -> float:
        size = next((_FONT_SIZES[word] for word in style.split() if word in _FONT_SIZES), 10)
        pixels = sum(self.sheet.widths[place.column : place.column + place.width])
        return text_height(text, pixels, size)
