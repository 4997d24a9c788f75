"""A workbook as plain data: it is laid out first, then calculated, then written."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlreliab.core.text import Language, Text
from xlreliab.formulas.syntax import LAST_COLUMN, LAST_ROW, column_letters

Words = Text | str

_LONGEST_LITERAL = 255  # of a text in one of Excel's formulas


class Range(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int
    height: int = 1
    width: int = 1

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.row, self.column, self.row + self.height - 1, self.column + self.width - 1

    @property
    def local(self) -> str:
        top, left, bottom, right = self.corners
        if self.width == LAST_COLUMN:
            return f"${top + 1}:${bottom + 1}"
        first = f"${column_letters(left)}${top + 1}"
        last = f"${column_letters(right)}${bottom + 1}"
        return first if first == last else f"{first}:{last}"

    def __str__(self) -> str:
        return f"'{self.sheet}'!{self.local}"

    def cell(self, row: int, column: int = 0) -> "Range":
        return Range(self.sheet, self.row + row, self.column + column)

    def strip(self, column: int) -> "Range":
        return self._replace(column=self.column + column, width=1)

    @property
    def body(self) -> "Range":
        """All but the header row."""
        return self._replace(row=self.row + 1, height=self.height - 1)

    def holds(self, other: "Range") -> bool:
        """Whether the first cell of `other` lies in this range."""
        top, left, bottom, right = self.corners
        return top <= other.row <= bottom and left <= other.column <= right

    def places(self) -> list[list[tuple[int, int]]]:
        columns = range(self.column, self.column + self.width)
        return [[(r, c) for c in columns] for r in range(self.row, self.row + self.height)]


class Formula(NamedTuple):
    """Without its "=". `cached` stands in the file instead of the formula's calculated value."""

    text: str
    is_array: bool = False
    cached: float | str | None = None


class Entry(NamedTuple):
    """What fills a range: an array formula, or else one value in merged cells."""

    place: Range
    content: Formula | float | str | None
    style: str


@dataclass
class Sheet:
    name: str
    widths: list[int] = field(default_factory=list)  # pixels
    printed_columns: int = 0  # those to their right hold instructions
    hidden: bool = False
    heights: dict[int, float] = field(default_factory=dict)  # points
    folded_rows: range = range(0)
    has_header_row: bool = False
    label_columns: int = 0  # of a sheet too wide for a page: they stay in sight, and on each page
    entries: list[Entry] = field(default_factory=list)
    validations: list[tuple[Range, dict[str, Any]]] = field(default_factory=list)
    highlights: list[tuple[Range, str, str]] = field(default_factory=list)  # condition, style
    charts: list[tuple[Range, Any]] = field(default_factory=list)

    def put(self, place: Range, content: Formula | float | str | None, style: str = "") -> Range:
        self.entries.append(Entry(place, content, style))
        return place

    @property
    def whole(self) -> Range:
        return Range(self.name, 0, 0, LAST_ROW, LAST_COLUMN)


class Book:
    """Formulas refer to cells by defined names. Arrays stand on one hidden sheet."""

    def __init__(self, title: Text, language: Language) -> None:
        self.language = language
        self.title = title.say(language)
        self.names: dict[str, Range] = {}
        self.inputs: dict[str, str] = {}  # the name that a call passes for each
        self.labels: dict[str, str] = {}  # what the user knows a name by
        self.headers: dict[str, list[tuple[str, str]]] = {}  # likewise for a table's columns
        self.faults: dict[str, str] = {}  # for a table, the name of the text that forbids its use
        self.overflows: list[str] = []  # names of the warnings that did not fit their page
        self._scratch = Sheet(self.say(Text("Calculation", "Вычисления")), hidden=True)
        self._free_column = 0
        self.sheets = [self._scratch]

    def say(self, words: Words) -> str:
        return words if isinstance(words, str) else words.say(self.language)

    def quote(self, words: Words) -> str:
        """A text as a formula writes it."""
        text = self.say(words)
        starts = range(0, len(text) or 1, _LONGEST_LITERAL)
        pieces = (text[at : at + _LONGEST_LITERAL].replace('"', '""') for at in starts)
        return "&".join(f'"{piece}"' for piece in pieces)

    def listed(self, texts: Iterable[Words]) -> str:
        """Texts as an array constant."""
        return "{" + ",".join(map(self.quote, texts)) + "}"

    def add_sheet(self, name: Text, widths: list[int]) -> Sheet:
        sheet = Sheet(self.say(name), widths)
        self.sheets.insert(-1, sheet)
        return sheet

    def define(self, name: str | None, place: Range) -> Range:
        if name is not None and self.names.setdefault(name, place) != place:
            raise ValueError(f"{name} is defined twice")
        return place

    def define_input(self, name: str, row: Range, column: int, label: Words, blank: Words) -> None:
        """Formulas read `name`_arg: what stands beside the label, or the text `blank`.

        The name of a cell follows it when it is cut and pasted. That of its row stays in place.
        """
        self.define(name, row.cell(0, column))
        self.define(f"{name}_row", row)
        self.labels[name] = self.say(label)
        self.inputs[name] = f"{name}_arg"
        cell, empty = f"INDEX({name}_row,1,{column + 1})", self.quote(blank)
        shown = f'IF({cell}="",{empty},{cell})'
        self.let(self.inputs[name], f"IF(ISERROR(ROWS({name}_row)),{empty},{shown})")

    def let(self, name: str, formula: str | Formula) -> str:
        """Give a name to one value, computed out of sight."""
        self.store(name, [[Formula(formula) if isinstance(formula, str) else formula]])
        return name

    def compute(self, name: str, formula: str | Formula, height: int = 1, width: int = 1) -> Range:
        """An array formula out of sight. Cells past the end of its result show #N/A."""
        content = Formula(formula, is_array=True) if isinstance(formula, str) else formula
        return self._scratch.put(self._reserve(name, height, width), content)

    def store(self, name: str, rows: list[list[Any]]) -> Range:
        """Constants, or a formula for each cell, out of sight."""
        place = self._reserve(name, len(rows), len(rows[0]))
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                self._scratch.put(place.cell(r, c), cell)
        return place

    def counting(self, count: int) -> str:
        """The name of a column that holds 1, 2, ..., count."""
        name = f"one_to_{count}"
        if name not in self.names:
            self.store(name, [[number] for number in range(1, count + 1)])
        return name

    def _reserve(self, name: str, height: int, width: int) -> Range:
        self._scratch.put(Range(self._scratch.name, 0, self._free_column), name)
        place = Range(self._scratch.name, 1, self._free_column, height, width)
        self._free_column += width
        return self.define(name, place)
