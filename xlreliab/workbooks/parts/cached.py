"""The value of every formula, so that a preview shows numbers before anything is recalculated."""

from xlreliab.formulas.evaluator import Evaluator
from xlreliab.formulas.parser import Parser
from xlreliab.formulas.syntax import Area, Columns
from xlreliab.formulas.values import Array, Cells, Scalar, stretched
from xlreliab.workbooks.parts.book import Book, Entry, Formula, Range


class Calculation:
    from_1904 = False

    def __init__(self, book: Book) -> None:
        self._book = book
        self._sheet = ""  # of the formula that is being worked out
        self._results: dict[Range, Array] = {}
        self._ranges: dict[Range, Cells] = {}
        self._entries = {
            (sheet.name, *cell): entry
            for sheet in book.sheets
            for entry in sheet.entries
            for row in filled_range(entry).places()
            for cell in row
        }

    def values(self, place: Range) -> Cells:
        if place not in self._ranges:
            rows = ([self._value(place.sheet, *cell) for cell in row] for row in place.places())
            self._ranges[place] = Cells(rows)
        return self._ranges[place]

    def cells(self, reference: Area | Columns) -> Cells:
        if isinstance(reference, Columns):  # in a workbook, a name is a defined name
            return self.values(self._book.names[reference.first])
        assert reference.rows is not None
        (top, bottom), (left, right) = reference.rows, reference.columns
        sheet = reference.sheet or self._sheet
        return self.values(Range(sheet, top, left, bottom - top + 1, right - left + 1))

    def _value(self, sheet: str, row: int, column: int) -> Scalar:
        entry = self._entries.get((sheet, row, column))
        if entry is None:
            return None
        if not isinstance(entry.content, Formula):
            return entry.content
        if entry.place not in self._results:
            self._results[entry.place] = self._work_out(entry.content, filled_range(entry))
        value: Scalar = self._results[entry.place][row - entry.place.row][
            column - entry.place.column
        ]
        return value

    def _work_out(self, formula: Formula, place: Range) -> Array:
        if formula.cached is not None:
            return [[formula.cached]]
        outer, self._sheet = self._sheet, place.sheet
        value = Evaluator(self).value(Parser(formula.text, ",").formula())
        self._sheet = outer
        rows = stretched(value, place.height, place.width)
        return [[0.0 if cell is None else cell for cell in row] for row in rows]


def filled_range(entry: Entry) -> Range:
    """The cells that hold a value: of merged cells, only the first does."""
    is_array = isinstance(entry.content, Formula) and entry.content.is_array
    return entry.place if is_array else entry.place.cell(0)
