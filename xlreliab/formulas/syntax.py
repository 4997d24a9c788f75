"""The tree of a parsed formula."""

from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from xlreliab.formulas.values import Scalar

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384


@dataclass(frozen=True)
class Constant:
    """None is an omitted argument."""

    value: Scalar


@dataclass(frozen=True)
class ArrayConstant:
    rows: tuple[tuple[Scalar, ...], ...]


@dataclass(frozen=True)
class Area:
    """Cells in A1 style, counted from 0 with both ends included. Whole columns have no `rows`."""

    sheet: str | None
    columns: tuple[int, int]
    rows: tuple[int, int] | None
    text: str

    @classmethod
    def spanning(cls, sheet: str | None, rows: tuple[int, int], columns: tuple[int, int]) -> "Area":
        corners = (f"${column_letters(c)}${r + 1}" for r, c in zip(rows, columns, strict=True))
        return cls(sheet, columns, rows, ":".join(dict.fromkeys(corners)))

    @property
    def address(self) -> str:
        return self.text.replace("$", "").upper()

    def holds(self, row: int, column: int) -> bool:
        top, bottom = self.rows or (0, LAST_ROW)
        return top <= row <= bottom and self.columns[0] <= column <= self.columns[1]


@dataclass(frozen=True)
class Columns:
    """A column by its header, or with `last`, the table from one column to another."""

    sheet: str | None
    first: str
    last: str | None = None


@dataclass(frozen=True)
class Call:
    name: str
    args: tuple["Node", ...]


@dataclass(frozen=True)
class Operation:
    """Operators applied from left to right. It is flat, so a long sum is not a deep tree."""

    first: "Node"
    rest: tuple[tuple[str, "Node"], ...]


Node: TypeAlias = Constant | ArrayConstant | Area | Columns | Call | Operation


@cache
def column_letters(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@cache
def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def parts(node: Node) -> tuple[Node, ...]:
    """A call's arguments, or an operation's operands."""
    if isinstance(node, Operation):
        return (node.first, *(operand for _, operand in node.rest))
    return node.args if isinstance(node, Call) else ()
