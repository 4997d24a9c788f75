"""Records: two-column (key, value) tables that one function returns and another takes."""

from collections.abc import Mapping
from typing import Any

from xlreliab.cells.kinds import Scalar
from xlreliab.cells.values import (
    NOT_AVAILABLE,
    Cell,
    CellError,
    as_grid,
    is_blank,
    passed_on,
    quoted,
    wrong_value,
)
from xlreliab.cells.words import fold
from xlreliab.core.errors import InputError


def record(entries: Mapping[str, Cell]) -> list[list[Cell]]:
    return [[key, value] for key, value in entries.items()]


class Record:
    """A record in a range. The #N/A rows that pad a fixed array range are skipped."""

    def __init__(self, value: Any) -> None:
        grid = as_grid(value)
        first = grid.cells[0]
        if isinstance(first, CellError):
            raise passed_on(first)
        if grid.width != 2:
            raise wrong_value(
                "a record of two columns, keys and values, is expected",
                "нужна запись из двух столбцов: ключи и значения",
            )
        self._entries: dict[str, tuple[int, Any]] = {}
        self._keys: list[str] = []
        for number, (key, cell) in enumerate(grid.rows(), 1):
            if all(is_blank(part) or part == NOT_AVAILABLE for part in (key, cell)):
                continue
            if not isinstance(key, str) or is_blank(key):
                raise wrong_value("the row has no key", "в строке нет ключа", number - 1)
            self._keys.append(key)
            if self._entries.setdefault(fold(key), (number, cell))[0] != number:
                raise wrong_value(
                    f"the key {quoted(key)} comes twice",
                    f"ключ {quoted(key)} повторяется",
                    number - 1,
                )

    def __contains__(self, key: str) -> bool:
        """Whether the key is there with a value."""
        return not is_blank(self._entries.get(fold(key), (0, None))[1])

    def filled_keys(self) -> list[str]:
        return [key for key in self._keys if key in self]

    def read(self, key: str, kind: Scalar) -> Any:
        if key not in self:
            raise wrong_value(
                f"the record has no {key}; select the whole record",
                f"в записи нет {key}; выделите запись целиком",
            )
        number, cell = self._entries[fold(key)]
        try:
            return kind.read_cell(cell)
        except InputError as error:
            error.row, error.column = number, key
            raise
