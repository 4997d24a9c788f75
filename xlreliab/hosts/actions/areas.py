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
    formula: str  # of the first cell

    @classmethod
    def described(
        cls, sheet: str, row: float, column: float, values: Any, room: float, formula: str
    ) -> "Area":
        rows = values if isinstance(values, list) else [[values]]
        return cls(sheet, int(row), int(column), rows, int(room), formula)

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

    def reference(self, dialect: Dialect, more_rows: int = 0) -> str:
        top, left = self.row - 1, self.column - 1
        address = xl_range_abs(top, left, top + self.height - 1 + more_rows, left + self.width - 1)
        return dialect.on_sheet(self.sheet, address)
