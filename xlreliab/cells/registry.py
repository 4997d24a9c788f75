"""The one description of each worksheet function, from which every host is generated."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Kind, Number, Scalar
from xlreliab.cells.working import Answer, Step
from xlreliab.core.arrays import Floats
from xlreliab.core.text import Text

REQUIRED: Any = object()

# `value`: one cell, or one row for a two-sided interval. Only these broadcast.
Returns = Literal["value", "record", "table"]


@dataclass(frozen=True)
class Arg:
    """An argument. `default` makes it optional; `may_be_blank` lets a required one be None."""

    name: str
    kind: Kind
    help: Text
    default: Any = REQUIRED
    may_be_blank: bool = False

    @property
    def optional(self) -> bool:
        return self.default is not REQUIRED

    @property
    def cell_kind(self) -> Kind:
        """For a column, the kind of each of its cells; otherwise `kind` itself."""
        return self.kind.kind if isinstance(self.kind, Column) else self.kind


@dataclass(frozen=True)
class Nested:
    """A call that stands as an argument in an example, such as a plan or a fitted model."""

    name: str
    args: tuple[Any, ...]


class Entered(NamedTuple):
    """An argument's checked value, and in how many cells it was entered: 0 if it was left out.

    `headers` are those of its columns, with "" for a column that has none.
    """

    value: Any
    cells: int
    headers: tuple[str, ...] = ()


Doubts = Callable[[Mapping[str, Entered]], Iterable[Step]]


@dataclass(frozen=True)
class Function:
    name: str
    help: Text
    args: tuple[Arg, ...]
    example: tuple[Any, ...]
    returns: Returns
    compute: Callable[..., Answer]
    vector: Callable[..., Floats] | None
    max_broadcast: int
    doubts: Doubts | None = None

    def spreads(self, position: int) -> bool:
        """Whether a range given for this argument gives a result for each of its cells."""
        return self.returns == "value" and isinstance(self.args[position].kind, Number)

    @cached_property
    def cell_readers(self) -> list[Callable[[Any], Any] | None]:
        """How each argument reads one cell; None for one that takes a range."""
        return [a.kind.read_cell if isinstance(a.kind, Scalar) else None for a in self.args]

    @cached_property
    def defaults(self) -> list[Any]:
        return [arg.default for arg in self.args]


FUNCTIONS: dict[str, Function] = {}

_Compute = TypeVar("_Compute", bound=Callable[..., Answer])


def worksheet_function(
    name: str,
    help: Text,
    args: tuple[Arg, ...],
    example: tuple[Any, ...],
    returns: Returns = "value",
    vector: Callable[..., Floats] | None = None,
    max_broadcast: int = 20_000,
    doubts: Doubts | None = None,
) -> Callable[[_Compute], _Compute]:
    """Declare a worksheet function. The decorated one gets checked values, in the order of `args`.

    `vector` is a faster way for ranges: it gets the same arguments with arrays for the numbers,
    adds a last axis for an interval, and gives NaN wherever the function itself should be asked.
    Without it, at most `max_broadcast` values are computed one by one.

    `doubts` adds to the working the warnings that depend on how the arguments were entered: left
    out, as one cell, or as a range.
    """

    def register(compute: _Compute) -> _Compute:
        if name in FUNCTIONS:
            raise ValueError(f"{name} is declared twice")
        FUNCTIONS[name] = Function(
            name, help, args, example, returns, compute, vector, max_broadcast, doubts
        )
        return compute

    return register
