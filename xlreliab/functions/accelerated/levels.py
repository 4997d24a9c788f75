"""One level of each stress, as in use. A temperature may be typed with its scale."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from xlreliab.cells.columns.side_by_side import NumberRow, one_for_each
from xlreliab.cells.numbers import Comma
from xlreliab.cells.values import Grid, quoted
from xlreliab.cells.vocabulary.stresses import scale_named, split_stress
from xlreliab.core.accelerated.relations import Relation
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError


class _WithUnit(float):
    """A number that remembers how it was typed, until its relation is known."""

    text: str
    unit: str


class Level(NumberRow):
    def gathered(self, grid: Grid, earlier: Mapping[str, Any]) -> Any:
        """A named column of temperatures on one scale is as if each cell stated it."""
        if (scale := scale_named(grid.header or "")) and self._size(earlier) == 1:
            cells = [f"{c!r} {scale}" if type(c) in (int, float) else c for c in grid.cells]
            grid = replace(grid, cells=cells)
        return super().gathered(grid, earlier)

    def read_one(self, cell: Any, comma: Comma) -> float:
        found = split_stress(cell) if isinstance(cell, str) else None
        if found is None:
            return super().read_one(cell, comma)
        number = _WithUnit(super().read_one(found[0], comma))
        number.text, number.unit = cell, found[1]
        return number


def read_level(numbers: Sequence[float], relations: Sequence[Relation], argument: str) -> Floats:
    """Only a scale of temperature can be checked, so any other unit is refused."""
    level = one_for_each(numbers, len(relations), argument)
    for number, relation in zip(numbers, relations, strict=True):
        if not isinstance(number, _WithUnit) or number.unit == relation.degrees:
            continue
        shown, scale = quoted(number.text), relation.degrees
        if scale:
            en = f"{shown} is not in {scale}, which {relation.name} takes; convert it"
            ru = f"{shown} — не в шкале {scale}, которую принимает зависимость; пересчитайте"
        else:
            en = f"write {shown} as a plain number, in the unit of that stress on test"
            ru = f"запишите {shown} числом без единицы, в единицах этой нагрузки при испытаниях"
        raise InputError(en, ru, argument, code="#VALUE!")
    return level
