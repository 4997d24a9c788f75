"""Where a triangle's returns stand in their range."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from xlreliab.cells.triangle.block import Block
from xlreliab.cells.values import is_blank
from xlreliab.cells.vocabulary.summaries import summary_label
from xlreliab.cells.vocabulary.units import plain_spelling
from xlreliab.cells.working import Step
from xlreliab.core.arrays import Floats


@dataclass
class Layout:
    """Where the returns stand in their range. `rows` are lots, and `columns` periods."""

    block: Block
    shipped: Floats
    top: int = 0
    heading: int | None = None  # the row that names the periods
    left: int = 0  # the columns before it hold labels
    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    remarks: list[Step] = field(default_factory=list)

    @property
    def titles(self) -> list[str]:
        """The texts above the returns and their labels; not those of the columns beside them."""
        cells = (c for row in self.block.rows[: self.top] for c in row[: self.columns[-1] + 1])
        return [cell for cell in cells if isinstance(cell, str)]

    def heading_of(self, column: int) -> Any:
        return None if self.heading is None else self.block.rows[self.heading][column]


def is_empty(block: Block, row: int) -> bool:
    return row >= len(block.rows) or all(map(is_blank, block.rows[row]))


def filled(numbers: Floats) -> Floats:
    return numbers[~np.isnan(numbers)]


def ends_in_sums(numbers: Floats) -> bool:
    """Whether the last row is the sum of two or more others."""
    *others, last = np.nan_to_num(numbers)
    return len(others) > 1 and bool(np.any(last)) and np.array_equal(np.sum(others, axis=0), last)


def is_summary(block: Block, row: int) -> bool:
    if row >= len(block.rows):
        return False
    before = np.cumsum(~np.isnan(block.numbers[row])) == 0
    words = (block.rows[row][at] for at in (block.words[row] & before).nonzero()[0])
    return any(
        isinstance(word, str)
        and (summary_label(word) or re.match(r"(?:total|итог|всего)", plain_spelling(word)))
        for word in words
    )
