"""What an XY chart consists of, whichever program draws it.

`R` is how its drawer names a strip of cells: one column of a function's table, or a part of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, Literal, Protocol, TypeVar

from xlreliab.core.text import Text

INK, RULE = "#1F3864", "#D0D5DD"
GREEN, RED, BLUE = "#2E7D32", "#C62828", "#1565C0"

R = TypeVar("R")
_Strip = TypeVar("_Strip", covariant=True)


class Strips(Protocol[_Strip]):
    """A function's table without its header row."""

    def __call__(self, column: int, rows: int | None = None, /) -> _Strip:
        """One column, counted from 0: all of it, or its first `rows`."""


@dataclass(frozen=True)
class Series(Generic[R]):
    """A line, or points if it has a `marker`. Only a named series is in a legend."""

    x: R
    y: R
    name: Text | str | None = None
    colour: str = INK
    dash: str = "solid"
    width: float = 1.75
    marker: str | None = None
    size: int = 7


@dataclass(frozen=True)
class Labels(Generic[R]):
    """Texts from cells, at points from cells.

    Each is a series of one point that shows its name: the only label that stays live both in
    Excel 2016 and in Calc.
    """

    x: R
    y: R
    texts: R
    position: Literal["center", "left", "below"] = "center"
    size: int = 8


@dataclass(frozen=True)
class Axis:
    """A limit of None follows the data. An axis that is not `visible` keeps only its title."""

    title: Text | str | None = None
    low: float | None = None
    high: float | None = None
    visible: bool = True
    number_format: str = "General"


@dataclass(frozen=True)
class Chart(Generic[R]):
    description: Text | str  # for screen readers
    x: Axis
    y: Axis
    series: Sequence[Series[R]]
    labels: Sequence[Labels[R]] = ()
