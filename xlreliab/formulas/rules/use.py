"""One call of a worksheet function, as a rule sees it."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from xlreliab.cells.registry import Arg, Function
from xlreliab.cells.tables import Table
from xlreliab.core.errors import InputError
from xlreliab.formulas.evaluator import Source
from xlreliab.formulas.syntax import LAST_COLUMN, LAST_ROW, Area, Call, Node
from xlreliab.formulas.time_formats import has_marks
from xlreliab.formulas.values import Cells, Scalar, Value


class Given(NamedTuple):
    """An argument: its declaration, how the formula writes it, and what that came to."""

    position: int
    arg: Arg
    node: Node
    value: Value

    @property
    def table(self) -> Table | None:
        """How it is read, if it is a table with headers."""
        kind = getattr(self.arg.kind, "table", self.arg.kind)
        return kind if isinstance(kind, Table) else None

    @property
    def area(self) -> Area | None:
        return self.value.area if isinstance(self.value, Cells) else None


class Use:
    def __init__(
        self, function: Function, call: Call, values: Sequence[Value], source: Source
    ) -> None:
        self.function, self.call, self.values, self.source = function, call, values, source

    @cached_property
    def arguments(self) -> list[Given]:
        triples = zip(self.function.args, self.call.args, self.values, strict=False)
        return [Given(position, *triple) for position, triple in enumerate(triples)]

    @cached_property
    def marked(self) -> list[Given]:
        """The arguments that hold a date or an h:mm cell."""
        return [given for given in self.arguments if has_marks(given.value)]

    def cell(self, sheet: str | None, row: int, column: int) -> Scalar:
        """None for a blank, and for a place outside the sheet."""
        if not (0 <= row < LAST_ROW and 0 <= column < LAST_COLUMN):
            return None
        try:
            cells = self.source.cells(Area.spanning(sheet, (row, row), (column, column)))
        except InputError:
            return None
        value: Scalar = cells[0][0]
        return value

    def is_other_than_data(self, area: Area, row: int, column: int) -> bool:
        """Whether the sheet's formulas show that this cell does not continue the range."""
        return False
