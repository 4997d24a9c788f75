"""A function's answer, and the working that RELIAB_EXPLAIN shows for it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.cells.values import Cell, CellError
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text

WARNING = Text("warning", "предупреждение")
ERROR = Text("error", "ошибка")


class Step(NamedTuple):
    label: Text
    value: float | str | Text


@dataclass(slots=True)
class Answer:
    """`working` labels what the core has already computed, and holds the warnings and notes.

    It runs only when they are asked for, so a cell's own call does not pay for it.
    """

    value: Cell | Sequence[Sequence[Cell]]
    working: Callable[[], Iterable[Step]]


class ReadyTable(list[list[Cell]]):
    """Rows that hold only texts, and Python's own finite numbers: no cell needs another look."""


def step(en: str, ru: str, value: float | str | Text) -> Step:
    return Step(Text(en, ru), value)


def method(en: str, ru: str) -> Step:
    return step("method", "метод", Text(en, ru))


def source(en: str, ru: str) -> Step:
    """The standard and its clause."""
    return step("source", "источник", Text(en, ru))


def note(en: str, ru: str) -> Step:
    """It only informs."""
    return step("note", "примечание", Text(en, ru))


def warning(en: str, ru: str) -> Step:
    """The number may not mean what the user thinks. It withholds a template's verdict."""
    return Step(WARNING, Text(en, ru))


def working_of(answer: Answer) -> list[Step]:
    steps: list[Step] = []
    with np.errstate(all="ignore"):
        try:
            for taken in answer.working():
                steps.append(taken)
        except InputError as error:  # the result stands, though a side figure does not exist
            steps.append(note(*error.cause))
    return steps


def no_value(en: str, ru: str) -> CellError:
    """`#NUM!` for one cell of a result, such as an infinite bound, with the reason."""
    return CellError("#NUM!", Text(en, ru))
