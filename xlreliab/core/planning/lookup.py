"""Reading the printed Tables 2–11 of GOST 17510-79, which lie in tables/.

A file has one column for each argument, then the printed value, blank for a dash. `damaged` is 1
where the print is evidently wrong.
"""

import csv
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import resources
from itertools import product

from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure

Point = tuple[float, ...]

_SYMBOLS = {
    "error": "δ",
    "confidence": "β",
    "cv": "V",
    "cv_repair": "V_В",
    "gamma": "γ",
    "p": "P",
    "failures": "r",
    "duration_ratio": "κ",
    "units": "N",
}
# The plan grows with every argument (+1) but these; in Tables 7 and 8 V works both ways (0).
_DEMANDS = {"error": -1, "duration_ratio": -1}


@dataclass(frozen=True)
class Entry:
    """A printed cell, and where it stands."""

    table: int
    at: Mapping[str, float]
    value: int
    between: bool  # the question lay between printed values

    @property
    def place(self) -> Text:
        """The cell's arguments in words."""
        return _place(self.at)


@dataclass(frozen=True)
class _Table:
    number: int
    grids: dict[str, list[float]]
    demands: tuple[int, ...]
    values: dict[Point, int]  # without dashes and damaged cells
    damaged: frozenset[Point]

    def covers(self, stricter: Point, point: Point) -> bool:
        """Whether a plan for `stricter` is also enough for `point`."""
        return all(
            (a - b) * demand > 0 or a == b
            for a, b, demand in zip(stricter, point, self.demands, strict=True)
        )

    def neighbours(self, name: str, value: float) -> list[float]:
        grid = self.grids[name]
        for printed in grid:
            if math.isclose(value, printed):
                return [printed]
        if not grid[0] < value < grid[-1]:
            raise _outside(self.number, name, value, grid[0], grid[-1])
        return [max(x for x in grid if x < value), min(x for x in grid if x > value)]


def look_up(number: int, **at: float) -> Entry:
    """The printed cell; between printed values, the largest of the cells around.

    A dash stands for a plan too large or too small to print. Only a small one may be passed over.
    """
    table = _load(number)
    corners = list(product(*(table.neighbours(name, at[name]) for name in table.grids)))
    printed = [corner for corner in corners if corner in table.values]
    for corner in corners:
        if corner in table.values:
            continue
        witnesses = table.values if printed and corner not in table.damaged else printed
        if not any(table.covers(other, corner) for other in witnesses):
            raise _unprinted(table, corner)
    best = max(printed, key=lambda c: (table.values[c], sum(table.covers(c, x) for x in corners)))
    place = dict(zip(table.grids, best, strict=True))
    return Entry(number, place, table.values[best], len(corners) > 1)


def line(number: int, along: str, **at: float) -> list[Entry]:
    """The cells that `look_up` serves for each printed value of one argument."""
    table = _load(number)
    for name, value in at.items():
        table.neighbours(name, value)
    entries, refusals = [], []
    for value in table.grids[along]:
        try:
            entries.append(look_up(number, **at, **{along: value}))
        except InputError as refusal:
            refusals.append(refusal)
    if not entries:
        raise refusals[-1]
    return entries


def look_back(number: int, along: str, units: float, **at: float) -> Entry:
    """The cell with the most units that `units` cover; of equal cells, the safest."""
    table = _load(number)
    entries = line(number, along, **at)
    fewest, most = min(e.value for e in entries), max(e.value for e in entries)
    demand = _DEMANDS.get(along, 1)
    strictest = max(table.grids[along], key=lambda value: value * demand)
    if all(entry.at[along] != strictest for entry in entries):
        most = max(table.values.values())  # the line goes on in dashes, for more than this
    if not fewest <= units <= most:
        raise _outside(number, "units", units, fewest, most)
    covered = (entry for entry in entries if entry.value <= units)
    best = max(covered, key=lambda entry: (entry.value, -entry.at[along] * demand))
    return Entry(number, best.at, best.value, best.between or best.value != units)


@cache
def _load(number: int) -> _Table:
    file = resources.files(__package__) / "tables" / f"table-{number}.csv"
    header, *rows = csv.reader(file.read_text(encoding="utf-8").splitlines())
    width = len(header) - (2 if header[-1] == "damaged" else 1)
    cells = {tuple(map(float, row[:width])): row[width:] for row in rows}
    damaged = frozenset(point for point, cell in cells.items() if cell[1:] == ["1"])
    values = {at: int(cell[0]) for at, cell in cells.items() if cell[0] and at not in damaged}
    grids = {name: sorted({point[i] for point in cells}) for i, name in enumerate(header[:width])}
    demands = tuple(0 if x == "cv" and number in (7, 8) else _DEMANDS.get(x, 1) for x in grids)
    return _Table(number, grids, demands, values, damaged)


def _place(at: Mapping[str, float]) -> Text:
    parts = [f"{_SYMBOLS[name]} = {figure(value)}" for name, value in at.items()]
    return Text(", ".join(parts), "; ".join(parts))


def _outside(number: int, name: str, value: float, low: float, high: float) -> InputError:
    shown, first, last = _place({name: value}), figure(low), figure(high)
    return InputError(
        f"{shown.en} is outside Table {number}, which runs from {first} to {last} (GOST 17510-79)",
        f"{shown.ru} вне табл. {number} ГОСТ 17510-79, где есть значения от {first} до {last}",
        name,
    )


def _unprinted(table: _Table, point: Point) -> InputError:
    place = _place(dict(zip(table.grids, point, strict=True)))
    en, ru = ("a misprint", "опечатка") if point in table.damaged else ("a dash", "прочерк")
    return InputError(
        f"Table {table.number} has {en} at {place.en} (GOST 17510-79)",
        f"в табл. {table.number} ГОСТ 17510-79 при {place.ru} {ru}",
        "rule",
    )
