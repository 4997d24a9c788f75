"""A data file's cells, by A1 range and by column name."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import islice

from xlreliab.cells.values import MAX_CELLS, CellError, is_blank, quoted, wrong_value
from xlreliab.cells.vocabulary.first_cell import looks_like_words, may_be_a_datum
from xlreliab.cells.vocabulary.header_rows import continues_the_header, numbers_the_columns
from xlreliab.cells.vocabulary.headers import read_header, stacked
from xlreliab.cells.vocabulary.summaries import summary_label, summary_rows
from xlreliab.cells.words import fold
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.formulas.layout import Layout
from xlreliab.formulas.syntax import Area, Columns, column_letters
from xlreliab.formulas.values import Array, Cells, is_number

_HEADER_WITHIN = 30  # filled rows from the top
_LISTED_NAMES = 20


def error_cell(code: str, row: int, column: int) -> CellError:
    address = f"{column_letters(column)}{row + 1}"
    cause = Text(f"cell {address} holds the error {code}", f"в ячейке {address} ошибка {code}")
    return CellError(code, cause)


class Sheet:
    def __init__(self, rows: Array, layout: Layout | None = None) -> None:
        self._layout = layout or Layout()
        filled = {
            at: [i for i, cell in enumerate(row) if not is_blank(cell)]
            for at, row in enumerate(rows)
        }
        self.filled_rows = [at for at, columns in filled.items() if columns]
        self._filled_columns = set().union(*filled.values())
        self.width = max((filled[at][-1] + 1 for at in self.filled_rows), default=0)
        self.rows = rows[: self.filled_rows[-1] + 1] if self.filled_rows else []
        self.rightmost_used = 0

    @cached_property
    def header_rows(self) -> list[int]:
        """The fullest rows of texts above the data. A title is narrower than a header."""
        top = {
            at: [cell for cell in self.rows[at] if not is_blank(cell)]
            for at in self.filled_rows[:_HEADER_WITHIN]
        }
        widest = max(map(len, top.values()), default=0)
        numeric = [at for at, cells in top.items() if any(map(is_number, cells))]
        data = next((at for at in numeric if len(top[at]) > widest / 2), None)
        texts = [at for at in top if at not in numeric and (data is None or at < data)]
        fullest = max((len(top[at]) for at in texts), default=0)
        found = [at for at in texts if len(top[at]) == fullest]
        return found[:1] if data is None else found

    @cached_property
    def _sub_headers(self) -> list[int]:
        """The second line of a header: words only where the first has a cell that spans columns."""
        if not self.header_rows or (at := self.header_rows[0] + 1) >= len(self.rows):
            return []
        upper, lower = self.rows[at - 1], self.rows[at]
        words = {i: cell for i, cell in enumerate(lower) if not is_blank(cell)}
        are_headers = all(
            isinstance(cell, str) and looks_like_words(cell) and not may_be_a_datum(cell)
            for cell in words.values()
        )
        spans = any(i - 1 in words and (i >= len(upper) or is_blank(upper[i])) for i in words)
        return [at] if are_headers and spans else []

    def area(self, area: Area, as_it_is: bool = False) -> Cells:
        self._refuse_header_look_alike(area)
        left, right = area.columns
        if left >= self.width:
            last = column_letters(max(self.width - 1, 0))
            raise wrong_value(
                f"{area.text} is outside the data, which end at column {last}",
                f"{area.text} — вне данных: они заканчиваются столбцом {last}",
            )
        if as_it_is:
            top, bottom = area.rows or (0, len(self.rows) - 1)
            return self._block(range(top, bottom + 1), left, right)
        if area.rows is not None:
            lines = range(area.rows[0], area.rows[1] + 1)
            self._refuse_mixed(lines, left)
            return self._block(lines, left, right)
        self._refuse_mixed(self.filled_rows, left, whole=True)
        cells = self._block(range(len(self.rows)), left, right)
        if self._numbering_row is not None:
            cells[self._numbering_row] = [None] * (right - left + 1)
        for at in range(self.header_rows[0] if self.header_rows else 0):
            if not any(map(is_number, self.rows[at])):  # a title
                cells[at] = [None] * len(cells[at])
        return cells

    def columns(self, columns: Columns) -> Cells:
        header, left = self._find(columns.first)
        lines = [at for at in self.filled_rows if at > header and at != self._numbering_row]
        if not lines:
            raise wrong_value("there are no data under the header", "под заголовком нет данных")
        self._refuse_mixed(lines, left, whole=True)
        if columns.last is not None:
            left, right = sorted((left, self._find(columns.last)[1]))
            lines.insert(0, header)
            cells = self._block(lines, left, right)
        else:
            text = self.rows[header][left]
            while len(lines) > 1 and (
                continues_the_header(below := self.rows[lines[0]]) or lines[0] in self._sub_headers
            ):
                text = stacked(text, below[left] if left < len(below) else None)
                del lines[0]
            cells = self._block(lines, left, left)
            cells.header, cells.all_data = text, any(map(is_number, self.rows[lines[0]]))
        cells.lines = [at + 1 for at in lines]
        return cells

    def _block(self, lines: range | list[int], left: int, right: int) -> Cells:
        width = right - left + 1
        if len(lines) * width > MAX_CELLS:
            raise InputError(
                f"the range has more than {MAX_CELLS} cells",
                f"в диапазоне больше {MAX_CELLS} ячеек",
            )
        self.rightmost_used = max(self.rightmost_used, right)
        blank = [None] * width
        cells = Cells(
            (self.rows[at][left : right + 1] + blank)[:width] if at < len(self.rows) else blank
            for at in lines
        )
        return self._layout.mark(cells, lines, left, self.rows)

    @cached_property
    def _headers(self) -> list[tuple[str, int, int]]:
        return [
            (cell, at, column)
            for at in sorted({*self.header_rows, *self._sub_headers})
            for column, cell in enumerate(self.rows[at])
            if isinstance(cell, str) and not is_blank(cell)
        ]

    def _find(self, name: str) -> tuple[int, int]:
        """The header's row and column. `time` also finds `Time, h` and `time (h)`."""
        for spelling in (fold, _without_unit, _words):
            found = [(at, i) for text, at, i in self._headers if spelling(text) == fold(name)]
            if len(found) > 1 and found[0][0] == found[1][0]:
                both = " / ".join(column_letters(column) for _, column in found[:2])
                raise wrong_value(
                    f"two columns ({both}) are named {quoted(name)}; use a range such as A:A",
                    f"два столбца ({both}) названы {quoted(name)}; укажите диапазон вида A:A",
                )
            if found:
                return found[0]
        known = ", ".join(quoted(text) for text, _, _ in islice(self._headers, _LISTED_NAMES))
        raise wrong_value(
            f"the file has no column {quoted(name)}; "
            + (f"its headers are {known}" if known else "it has no header row"),
            f"в файле нет столбца {quoted(name)}; "
            + (f"его заголовки: {known}" if known else "в нём нет строки заголовков"),
        )

    @cached_property
    def _numbering_row(self) -> int | None:
        """The row of 1, 2, 3 that a form has under its headers."""
        header = self.header_rows[0] if self.header_rows else len(self.rows)
        lines = [
            at for at in self.filled_rows if at > header and any(map(is_number, self.rows[at]))
        ]
        below = [self.rows[at] for at in lines[1:] if at not in self._summary_rows]
        return lines[0] if lines and numbers_the_columns(self.rows[lines[0]], below) else None

    @cached_property
    def _summary_rows(self) -> list[int]:
        return summary_rows(self.rows)

    def _refuse_mixed(self, lines: Sequence[int], column: int, whole: bool = False) -> None:
        """A row of totals among the data would count as one more element or observation."""
        summaries = [at for at in self._summary_rows if at in lines and self._sums(at, column)]
        has_data = whole or any(
            at not in self._summary_rows and any(map(is_number, self.rows[at]))
            for at in (lines if summaries else ())
            if at < len(self.rows)
        )
        if summaries and has_data:
            row = summaries[0] + 1
            raise wrong_value(
                f"row {row} holds totals; delete it, or use a range such as B2:B{row - 1}",
                f"в строке {row} итоги; удалите её или укажите диапазон вида B2:B{row - 1}",
            )
        if not whole and len(lines) > 1 and self._numbering_row in lines:
            row = (self._numbering_row or 0) + 1
            raise wrong_value(
                f"row {row} numbers the columns; start the range under it",
                f"в строке {row} номера столбцов; начните диапазон под ней",
            )

    def _sums(self, row: int, column: int) -> bool:
        """Whether a row's label is in this column's table, not in one past an empty column."""
        cells = enumerate(self.rows[row])
        labels = [at for at, cell in cells if isinstance(cell, str) and summary_label(cell)]
        spans = (range(min(at, column), max(at, column)) for at in labels)
        return any(self._filled_columns.issuperset(span) for span in spans)

    def _refuse_header_look_alike(self, area: Area) -> None:
        parts = area.text.split(":")
        places = {fold(text): column for text, _, column in self._headers}
        named = [places.get(fold(part)) for part in parts]
        if None not in named and (area.rows is not None or tuple(named) != area.columns):
            as_names = ":".join(f"[{part}]" for part in parts)
            as_cells = ":".join(f"${part.upper()}" for part in parts)
            raise wrong_value(
                f"{area.text} is ambiguous: write {as_names} for the header, "
                f"or {as_cells} for the cells",
                f"{area.text} неоднозначно: для заголовка напишите {as_names}, "
                f"для ячеек — {as_cells}",
            )


def _without_unit(header: str) -> str:
    return fold(header.replace("(", ",").replace("[", ",").partition(",")[0])


def _words(header: str) -> str:
    return fold(read_header(header).words)


class DataFile:
    """Sheets are read when first used. A reference that names none means the first with data.

    `doubt` is raised if the file may be one column of decimal commas, and the formula, by using
    no other column, has not shown that it is two.
    """

    def __init__(
        self,
        sheets: Mapping[str, Callable[[], Sheet]],
        doubt: InputError | None = None,
        from_1904: bool = False,
    ) -> None:
        self._readers, self._doubt, self.from_1904 = sheets, doubt, from_1904
        self._sheets: dict[str, Sheet] = {}
        self.as_it_is = False  # while a function is served that tells totals and titles itself

    def cells(self, reference: Area | Columns) -> Cells:
        sheet = self._first() if reference.sheet is None else self._named(reference.sheet)
        try:
            if isinstance(reference, Area):
                return sheet.area(reference, self.as_it_is)
            return sheet.columns(reference)
        except InputError as error:
            others = [name for name in self._readers if self._sheets.get(name) is not sheet]
            if reference.sheet is not None or not others:
                raise
            example = "'" + others[-1].replace("'", "''") + "'!A:A"
            raise InputError(
                f"{error.cause.en}; to read another sheet, name it, as in {example}",
                f"{error.cause.ru}; чтобы читать другой лист, укажите его, например {example}",
                code=error.code,
            ) from None

    def check_reading(self) -> None:
        if self._doubt and any(sheet.rightmost_used == 0 for sheet in self._sheets.values()):
            raise self._doubt

    def _first(self) -> Sheet:
        for name in self._readers:
            if self._named(name).width:
                return self._named(name)
        raise wrong_value("the data file is empty", "файл данных пуст")

    def _named(self, wanted: str) -> Sheet:
        name = next((name for name in self._readers if name.casefold() == wanted.casefold()), None)
        if name is None:
            known = ", ".join(map(quoted, self._readers))
            raise wrong_value(
                f"the file has no sheet {quoted(wanted)}, only {known}",
                f"в файле нет листа {quoted(wanted)}, есть только {known}",
            )
        if name not in self._sheets:
            self._sheets[name] = self._readers[name]()
        return self._sheets[name]
