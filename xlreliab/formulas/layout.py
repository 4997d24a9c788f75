"""What a sheet shows otherwise than it stores: merged cells, and hidden rows and columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from xlreliab.cells.values import is_blank
from xlreliab.formulas.syntax import column_index, column_letters
from xlreliab.formulas.values import Array, Cells, Covered

_MERGED = re.compile(rb'mergeCell\s[^>]*?\bref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col)\s([^>]*\bhidden="(?:1|true)"[^>]*)>')
_PLACE = re.compile(rb'\b(r|min|max)="(\d{1,7})"')


class Merge(NamedTuple):
    rows: range
    columns: range

    @property
    def address(self) -> str:
        return ":".join(f"{column_letters(self.columns[at])}{self.rows[at] + 1}" for at in (0, -1))


class Layout(NamedTuple):
    merges: Sequence[Merge] = ()
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: Sequence[range] = ()

    def mark(self, cells: Cells, lines: Sequence[int], left: int, sheet: Array) -> Cells:
        """`cells` are those of the rows `lines` of the sheet, from the column `left` on."""
        if cells and (self.hidden_rows or self.hidden_columns):
            cells.hidden = self._hidden(cells, lines, left)
        columns = range(left, left + len(cells[0]) if cells else left)
        merges = [m for m in self.merges if m.columns[0] in columns]
        places = {line: at for at, line in enumerate(lines)} if merges else {}
        cells.covered = [
            Covered(places[row], column - left, value, merge.address)
            for merge in merges
            if merge.rows[0] in places
            if not is_blank(value := cells[places[merge.rows[0]]][merge.columns[0] - left])
            for row, column in _under(merge, len(cells) == 1, len(sheet))
            if row in places and column in columns
            # Forms merge whole rows to make them taller.
            if not all(map(is_blank, sheet[row]))
        ]
        return cells

    def _hidden(self, cells: Cells, lines: Sequence[int], left: int) -> list[str]:
        """Of a range that runs across the sheet its columns, and otherwise its rows."""
        if len(cells) == 1:
            filled = (left + at for at, cell in enumerate(cells[0]) if not is_blank(cell))
            return [column_letters(c) for c in filled if any(c in s for s in self.hidden_columns)]
        hidden = (pair for pair in zip(lines, cells, strict=False) if pair[0] in self.hidden_rows)
        return [str(line + 1) for line, row in hidden if not all(map(is_blank, row))]


def _under(merge: Merge, is_across: bool, height: int) -> list[tuple[int, int]]:
    """The cells that a merged one covers, along the way that the range runs."""
    if is_across:
        return [(merge.rows[0], column) for column in merge.columns[1:]]
    return [
        (row, merge.columns[0]) for row in range(merge.rows[0] + 1, min(merge.rows.stop, height))
    ]


def read_layout(xml: bytes) -> Layout:
    """From a worksheet's part: openpyxl's streaming reader passes over all this."""
    merges = [
        Merge(range(int(top) - 1, int(bottom)), range(_column(left), _column(right) + 1))
        for left, top, right, bottom in (_MERGED.findall(xml) if b"mergeCell" in xml else ())
    ]
    rows, columns = set(), []
    for tag, attributes in _HIDDEN.findall(xml) if b"hidden=" in xml else ():
        place = {name: int(number) - 1 for name, number in _PLACE.findall(attributes)}
        if tag == b"row" and b"r" in place:
            rows.add(place[b"r"])
        elif {b"min", b"max"} <= place.keys():
            columns.append(range(place[b"min"], place[b"max"] + 1))
    return Layout([m for m in merges if m.rows and m.columns], frozenset(rows), columns)


def _column(letters: bytes) -> int:
    return column_index(letters.decode())
