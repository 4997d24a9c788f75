"""Columns that only some functions read, and only in some rows. The others leave them alone."""

from collections.abc import Iterable
from typing import Any

from xlreliab.cells.numbers import comma_meaning, number_or_none
from xlreliab.cells.tables.heading import Field, Placed, place_fields
from xlreliab.cells.tables.scales import check_one_unit, scale_of, scaled
from xlreliab.cells.tables.table import TableData
from xlreliab.cells.values import is_blank, quoted, wrong_value
from xlreliab.cells.words import DASHES
from xlreliab.core.errors import InputError


def place_further(table: TableData, field: Field) -> Placed | None:
    """Which of the table's unread columns holds the field."""
    if field.measure == "money":
        return _place_money(table, field)
    headers = [column.header.text for column in table.unread]
    place = next(iter(place_fields({field.name: field}, headers)), None)
    if place is not None:
        check_one_unit([*table.placed, place])
    return place


def read_further(table: TableData, place: Placed, rows: Iterable[int]) -> dict[int, Any]:
    """The values in these rows. A dash is a blank."""
    cells, field = table.unread[place.position].cells, place.field
    scale = 1 if field.measure == "money" else scale_of(place.header, field.measure, cells)
    comma, values = comma_meaning(cells), {}
    for row in rows:
        cell = cells[row]
        if is_blank(cell) or (isinstance(cell, str) and cell.strip() in DASHES):
            continue
        try:
            values[row] = field.kind.read_cell(
                cell if scale == 1 else scaled(cell, scale, comma), comma
            )
        except InputError as error:
            error.index, error.row, error.column = row, table.row_numbers[row], field.name
            raise
    return values


def _place_money(table: TableData, field: Field) -> Placed | None:
    """Any currency may follow the word, so the header is known by that word alone."""
    found = [
        Placed(field, at, column.header)
        for at, column in enumerate(table.unread)
        if field.name in column.header.terms
    ]
    numeric = [p for p in found if any(map(number_or_none, table.unread[p.position].cells))]
    firm = [p for p in found if p.header.spelled == field.name and not p.header.is_loose]
    found = firm or numeric or found
    if len(found) > 1:
        both = ", ".join(quoted(place.header.text) for place in found[:2])
        raise wrong_value(
            f"two columns may mean {field.name}: {both}; head the right one {field.name}",
            f"два столбца могут означать {field.name}: {both}; озаглавьте нужный словом "
            f"«{field.synonyms[0]}»",
        )
    return found[0] if found else None
