"""A selected block of cells, as a host describes it."""

from dataclasses import dataclass, replace
from typing import Any

from xlsxwriter.utility import xl_range_abs

from xlreliab.cells.values import NOT_AVAILABLE, is_blank
from xlreliab.hosts.actions.dialects import Dialect


@dataclass(frozen=True)
class Area:
    sheet: str
    row: int  # from 1, as is the column
    column: int
    values: list[list[Any]]
    room: int  # blank rows below
    formula: str = ""  # of the first cell
    table: str = ""  # the name of the table in which that cell stands
    local_names: frozenset[str] = frozenset()  # the sheet's own, in lower case

    @classmethod
    def described(
        cls,
        sheet: str,
        row: float,
        column: float,
        values: Any,
        room: float,
        formula: str,
        table: str = "",
        local_names: str = "",
    ) -> "Area":
        rows = values if isinstance(values, list) else [[values]]
        names = frozenset(local_names.casefold().split())
        return cls(sheet, int(row), int(column), rows, int(room), formula, table, names)

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def height(self) -> int:
        return len(self.values)

    @property
    def width(self) -> int:
        return len(self.values[0])

    def columns(self) -> list["Area"]:
        return [
            replace(self, column=self.column + i, values=[[row[i]] for row in self.values])
            for i in range(self.width)
        ]

    def without_padding(self) -> "Area":
        """Without the #N/A and blank rows at the end, over which Calc would call no function."""
        rows = list(self.values)
        while len(rows) > 1 and all(is_blank(c) or c == NOT_AVAILABLE for c in rows[-1]):
            rows.pop()
        return replace(self, values=rows)

    def reference(self, dialect: Dialect, rows: int | None = None) -> str:
        """To these cells, or to so many rows from their top. The new sheet has the name ""."""
        top, left = self.row - 1, self.column - 1
        address = xl_range_abs(top, left, top + (rows or self.height) - 1, left + self.width - 1)
        return dialect.on_sheet(self.sheet, address) if self.sheet else address
