"""The kinds of argument that one cell holds: a number, an option, a text."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.numbers import Comma, plain_numbers, read_number
from xlreliab.cells.values import CellError, Grid, passed_on, quoted, wrong_value
from xlreliab.cells.words import fold, spellings
from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError
from xlreliab.core.text import figure

LARGEST_WHOLE = 1e15  # beyond it a spreadsheet no longer tells whole numbers apart
_ROUNDING = 1e-13  # a formula such as 0.07*100 misses its whole number by less than this share


class Kind:
    """How an argument is read. This one takes any cell or Grid as it comes."""

    def read(self, value: Any) -> Any:
        """The checked value of an argument that is not blank: one cell, or a Grid."""
        return value

    def vocabulary(self) -> dict[str, tuple[str, ...]]:
        """The options or headers that it knows, each with its synonyms."""
        return {}


class Scalar(Kind):
    """One cell. A Column or a Table holds many of them."""

    def read(self, value: Any) -> Any:
        if not isinstance(value, Grid):
            return self.read_cell(value)
        if len(value.cells) > 1:
            raise wrong_value(
                "one cell is expected here, not a range", "здесь нужна одна ячейка, а не диапазон"
            )
        return self.read_cell(value.cells[0])

    def read_cell(self, cell: Any, comma: Comma = None) -> Any:
        raise NotImplementedError

    def read_clean(self, cells: Sequence[Any]) -> NDArray[Any] | None:
        """All the cells at once if every one is plainly good, else None."""
        return None

    def under_header(self, header: str, cells: list[Any], blank: Any) -> tuple[list[Any], Any]:
        """A column's cells, and what a blank means, where its header has a say in that."""
        return cells, blank

    def among(self, cells: Sequence[Any]) -> "Scalar":
        """The reader for one column, where its cells settle one another's meaning."""
        return self

    def resembles(self, text: str) -> bool:
        """Whether a text that it refuses is rather a mistyped value than a header."""
        return False


class Number(Scalar):
    """A number within limits. With `percent`, 50 to under 100 is a percentage."""

    def __init__(
        self,
        *,
        at_least: float = -math.inf,
        above: float = -math.inf,
        at_most: float = math.inf,
        below: float = math.inf,
        whole: bool = False,
        percent: bool = False,
    ) -> None:
        self.at_least, self.above = at_least, above
        self.at_most, self.below = min(at_most, LARGEST_WHOLE) if whole else at_most, below
        self.whole, self.percent = whole, percent
        # Within these a float needs no further look.
        self._least = max(at_least, math.nextafter(above, math.inf))
        self._most = min(
            self.at_most, math.nextafter(min(below, 1) if percent else below, -math.inf)
        )

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        if type(cell) is float and self._least <= cell <= self._most:
            if not self.whole:
                return cell
            if cell.is_integer():
                return int(cell)
        number = read_number(cell, comma)
        if self.percent and 50 <= number < 100 and not (isinstance(cell, str) and "%" in cell):
            number /= 100
        if self.whole:
            whole = round(number)
            if abs(number - whole) > _ROUNDING * max(1, min(abs(number), 1e9)):
                shown = figure(number)
                raise InputError(f"{shown} is not a whole number", f"{shown} — не целое число")
            number = whole
        if not (self.at_least <= number <= self.at_most and self.above < number < self.below):
            raise self.out_of_range(number)
        return number

    def out_of_range(self, number: float) -> InputError:
        if self.percent and number >= 1:
            shown = figure(number)
            return InputError(
                f"must be a share under 1, or from 50 to under 100 per cent, not {shown}",
                f"должно быть долей меньше 1 или от 50 до 100 % (не включая), а задано {shown}",
            )
        if number < self.at_least:
            en, ru, limit = "at least", "не меньше", self.at_least
        elif number <= self.above:
            en, ru, limit = "more than", "больше", self.above
        elif number > self.at_most:
            en, ru, limit = "at most", "не больше", self.at_most
        else:
            en, ru, limit = "less than", "меньше", self.below
        return InputError(
            f"must be {en} {figure(limit)}, not {figure(number)}",
            f"должно быть {ru} {figure(limit)}, а задано {figure(number)}",
        )

    def read_plain(self, cells: Sequence[Any]) -> tuple[Floats, Bools] | None:
        """The values and which of them are good, if every cell holds a plain number."""
        numbers = plain_numbers(cells)
        if numbers is None:
            return None
        if self.percent:
            numbers = np.where((numbers >= 50) & (numbers < 100), numbers / 100, numbers)
        good = (numbers >= self.at_least) & (numbers <= self.at_most)
        good &= (numbers > self.above) & (numbers < self.below)
        if self.whole:
            good &= numbers == np.rint(numbers)
        return numbers, good

    def read_clean(self, cells: Sequence[Any]) -> Floats | None:
        plain = self.read_plain(cells)
        return plain[0] if plain is not None and plain[1].all() else None


class Choice(Scalar):
    """One of a few options. Each has synonyms, the Russian name first."""

    def __init__(self, options: Mapping[str, Iterable[str]]) -> None:
        self.options = {name: tuple(others) for name, others in options.items()}
        self._names = spellings(self.options)

    def vocabulary(self) -> dict[str, tuple[str, ...]]:
        return self.options

    def only(self, *names: str) -> "Choice":
        return Choice({name: self.options[name] for name in names})

    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        if isinstance(cell, CellError):
            raise passed_on(cell)
        if isinstance(cell, str):
            name = cell if cell in self.options else self._names.get(fold(cell))
            if name is not None:
                return name
        known = ", ".join(self.options)
        raise wrong_value(
            f"{quoted(cell)} is not one of: {known}",
            f"{quoted(cell)} — нет такого варианта; допустимы: {known}",
        )


class Words(Scalar):
    """A free text, such as a name. A number counts as its digits."""

    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        if isinstance(cell, str):
            return cell.strip()
        if isinstance(cell, CellError):
            raise passed_on(cell)
        if isinstance(cell, bool) or not isinstance(cell, int | float):
            raise wrong_value(f"{quoted(cell)} is not a text", f"{quoted(cell)} — не текст")
        return f"{read_number(cell):.12g}"
