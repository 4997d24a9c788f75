"""An argument that is a table with a header row, its columns in any order."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from xlreliab.cells.kinds import Kind, Scalar
from xlreliab.cells.numbers import comma_meaning
from xlreliab.cells.values import CellError, as_grid, is_blank, passed_on, quoted, wrong_value
from xlreliab.cells.words import fold, nearest, spellings
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text


@dataclass(frozen=True)
class Field:
    """A column of a table. Its synonyms start with the Russian header."""

    kind: Scalar
    synonyms: tuple[str, ...] = ()


@dataclass(frozen=True)
class TableData:
    """Rows as dicts that leave out blank cells."""

    rows: list[dict[str, Any]]
    row_numbers: list[int]
    ignored: tuple[str, ...]  # headers that mean nothing here


class Table(Kind):
    def __init__(self, fields: Mapping[str, Field], max_rows: int) -> None:
        self.fields, self.max_rows = fields, max_rows
        self._names = spellings({name: field.synonyms for name, field in fields.items()})

    def vocabulary(self) -> dict[str, tuple[str, ...]]:
        return {name: field.synonyms for name, field in self.fields.items()}

    def read(self, value: Any) -> TableData:
        grid = as_grid(value)
        lines = [(n, row) for n, row in enumerate(grid.rows(), 1) if not all(map(is_blank, row))]
        at = self._find_header([row for _, row in lines[:10]])
        positions, ignored = self._read_header(lines[at][1])
        lines = lines[at + 1 :]
        if len(lines) > self.max_rows:
            raise InputError(
                f"{len(lines)} rows are more than the limit of {self.max_rows}",
                f"{len(lines)} строк — больше предела {self.max_rows}",
            )
        comma = comma_meaning(row[i] for _, row in lines for i in positions.values())
        readers = [(name, i, self.fields[name].kind.read_cell) for name, i in positions.items()]
        rows, numbers = [], []
        for number, line in lines:
            row = {}
            for name, position, read_cell in readers:
                if is_blank(line[position]):
                    continue
                try:
                    row[name] = read_cell(line[position], comma)
                except InputError as error:
                    error.row, error.column = number, name
                    raise
            if row:
                rows.append(row)
                numbers.append(number)
        if not rows:
            raise wrong_value("the table has no rows of data", "в таблице нет строк с данными")
        return TableData(rows, numbers, ignored)

    def _name(self, cell: Any) -> str | None:
        return self._names.get(fold(cell)) if isinstance(cell, str) else None

    def _find_header(self, lines: list[list[Any]]) -> int:
        """The first line with a known header; only titles may stand above it."""
        for at, line in enumerate(lines):
            filled = [cell for cell in line if not is_blank(cell)]
            for cell in filled:
                if isinstance(cell, CellError):
                    raise passed_on(cell)
            if any(map(self._name, filled)) and (len(filled) > 1 or len(line) == 1):
                return at
            if len(filled) > 1 or not isinstance(filled[0], str):
                break
        known = ", ".join(self.fields)
        raise wrong_value(
            f"the table must start with a header row; known headers: {known}",
            f"таблица должна начинаться со строки заголовков; допустимы: {known}",
        )

    def _read_header(self, header: list[Any]) -> tuple[dict[str, int], tuple[str, ...]]:
        positions: dict[str, int] = {}
        ignored = []
        for position, cell in enumerate(header):
            name = self._name(cell)
            if name in positions:
                raise wrong_value(f"two columns mean {name}", f"два столбца означают {name}")
            if name is not None:
                positions[name] = position
            elif not is_blank(cell):
                ignored.append(cell if isinstance(cell, str) else Text(quoted(cell), "").en)
        for cell in ignored:
            self._refuse_near_miss(cell, positions)
        return positions, tuple(ignored)

    def _refuse_near_miss(self, cell: str, present: Mapping[str, int]) -> None:
        """Ignoring a mistyped `count` would change the result without a word."""
        missing = {word: name for word, name in self._names.items() if name not in present}
        before_unit = fold(re.split(r"[,(\[]", cell)[0])
        word = before_unit if before_unit in missing else nearest(fold(cell), missing, 0.8)
        if word is not None:
            raise wrong_value(
                f"unknown header {quoted(cell)}: write {missing[word]} if that is meant, "
                "or else a name less like it",
                f"неизвестный заголовок {quoted(cell)}: напишите {missing[word]}, если имелся "
                "в виду он, иначе выберите непохожее название",
            )
