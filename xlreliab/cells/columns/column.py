"""The declaration of a column, and one call's cells for it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.kinds import Kind, Scalar
from xlreliab.cells.vocabulary.roles import ROLES, Role
from xlreliab.cells.vocabulary.units import Base, Unit
from xlreliab.core.text import Text

MAX_ROWS = 1_048_576
_NO_VALUES = np.empty(0)


@dataclass(frozen=True)
class Column(Kind):
    """Values of one kind, as a numpy array. Columns of one `group` line up row by row.

    `blank` is what a blank cell means in a row that is otherwise filled; without it such a row is
    an error. With `repeat`, a single cell stands for every row. With `by_place`, a row's place
    has a meaning, so blank rows before the last value are read as `blank`, not skipped. With
    `may_end_early`, a range one cell shorter than the others ends in a blank. `if_single` is the
    refusal of one cell beside longer ranges, where that has a likely cause.
    `holds` names its role in `vocabulary.roles` where the argument's own name does not; it may be
    a function of the arguments that are not columns.
    """

    kind: Scalar
    group: str = "rows"
    blank: Any = None
    repeat: bool = False
    by_place: bool = False
    may_end_early: bool = False
    max_rows: int = MAX_ROWS
    holds: str | Callable[[Mapping[str, Any]], str] = ""
    if_single: Text | None = None

    def role(self, name: str, others: Mapping[str, Any]) -> Role:
        return ROLES[self.holds(others) if callable(self.holds) else self.holds or name]


@dataclass(slots=True)
class Strip:
    """One argument's cells, and then its values. Its data start `start` cells into the range."""

    name: str
    column: Column
    role: Role
    cells: list[Any]
    blank: Any
    header: str | None = None
    all_data: bool = False
    header_lines: Sequence[Any] = ()
    unit_in_cells: Unit | None = None
    start: int = 0
    converted_to: Base | None = None
    values: NDArray[Any] = field(default_factory=lambda: _NO_VALUES)
    rows: Sequence[int] = ()  # the user's row number of every value
