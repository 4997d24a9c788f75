"""A triangle's range, and what each of its cells holds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlreliab.cells.kinds import Kind, Number
from xlreliab.cells.numbers import comma_meaning, number_or_none
from xlreliab.cells.triangle.periods import is_dated
from xlreliab.cells.values import as_grid, is_blank, used_length
from xlreliab.cells.vocabulary.counts import refuse_grouped_count
from xlreliab.cells.words import DASHES
from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError

MAX_SIDE = 1000  # lots, and periods
_MARGIN = 100  # rows or columns of headings and totals
_NOTHING = frozenset((*DASHES, "--", "---", "x", "х", "×", "·", ".", "n/a", "нет"))
_COUNT = Number(at_least=0, whole=True)


def is_dash(cell: Any) -> bool:
    """A mark that says "nothing here"."""
    return isinstance(cell, str) and cell.strip().casefold() in _NOTHING


def _number(cell: Any) -> float | None:
    """The text 11.2023 is a month."""
    if cell is None or type(cell) is float:
        return cell
    return (
        None if isinstance(cell, str) and "." in cell and is_dated(cell) else number_or_none(cell)
    )


@dataclass(frozen=True)
class Block:
    """The cells of a range, without the blank rows and columns at its end."""

    rows: list[list[Any]]
    height: int  # of the range itself
    width: int

    @cached_property
    def numbers(self) -> Floats:
        """NaN where a cell holds no number."""
        found = [[*map(_number, row)] for row in self.rows]
        return np.array(found, float).reshape(len(self.rows), -1 if self.rows else 0)

    @cached_property
    def words(self) -> Bools:
        """Where a cell holds something other than a number or a dash."""
        words = np.zeros(self.numbers.shape, bool)
        for row, column in np.argwhere(np.isnan(self.numbers)).tolist():
            cell = self.rows[row][column]
            words[row, column] = not (is_blank(cell) or is_dash(cell))
        return words

    def cell(self, row: int, column: int) -> Any:
        return self.rows[row][column] if row < len(self.rows) else None

    def counts(self, rows: list[int], columns: list[int]) -> Floats:
        """Whole numbers of units, with NaN for a blank or a dash. Anything else is refused."""
        counts = np.full((len(rows), len(columns)), np.nan)
        cells = [[self.cell(row, column) for column in columns] for row in rows]
        comma = comma_meaning(cell for line in cells for cell in line)
        for i, line in enumerate(cells):
            for j, cell in enumerate(line):
                if is_blank(cell) or is_dash(cell):
                    continue
                try:
                    refuse_grouped_count(cell)
                    counts[i, j] = _COUNT.read_cell(cell, comma)
                except InputError as error:
                    en, ru = error.args
                    raise refusal_at(rows[i], columns[j], en, ru, error.code) from None
        return counts


def refusal_at(row: int, column: int, en: str, ru: str, code: str = "#NUM!") -> InputError:
    """Of one cell of the returns."""
    return InputError(
        f"in column {column + 1}, {en}", f"в столбце {column + 1}: {ru}", "returns", row, code=code
    )


class Triangle(Kind):
    """A range of returns. What is a heading, a label or a total is told once the lots are known."""

    def read(self, value: Any) -> Block:
        grid = as_grid(value)
        height = -(-used_length(grid.cells) // grid.width)
        _check_side(height)
        rows = [grid.cells[at * grid.width : (at + 1) * grid.width] for at in range(height)]
        width = max(map(used_length, rows), default=0)
        _check_side(width)
        return Block([row[:width] for row in rows], grid.height, grid.width)


def _check_side(side: int) -> None:
    if side > MAX_SIDE + _MARGIN:
        raise too_large(side)


def too_large(side: int) -> InputError:
    return InputError(
        f"{side} lots or periods are more than the limit of {MAX_SIDE}; use longer periods",
        f"партий или периодов: {side}, а предел — {MAX_SIDE}; укрупните периоды",
        "returns",
    )
