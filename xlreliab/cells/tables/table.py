"""Reading a table's rows under its header."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from xlreliab.cells.kinds import Kind
from xlreliab.cells.numbers import Comma, comma_meaning, number_or_none
from xlreliab.cells.tables.heading import Field, Placed, place_fields, text_of
from xlreliab.cells.tables.scales import check_one_unit, scale_of, scaled, unit_remarks
from xlreliab.cells.values import CellError, as_grid, is_blank, passed_on, wrong_value
from xlreliab.cells.vocabulary.counts import refuse_grouped_count
from xlreliab.cells.vocabulary.header_rows import (
    continues_the_header,
    is_row_of_units,
    numbers_the_columns,
)
from xlreliab.cells.vocabulary.headers import Header, read_header, stacked
from xlreliab.cells.vocabulary.status import says_no_failures
from xlreliab.cells.vocabulary.summaries import is_sum, is_unlikely_sum
from xlreliab.cells.vocabulary.units import NO_UNIT, plain_spelling
from xlreliab.cells.working import Step, warning
from xlreliab.core.errors import InputError

_HEADER_WITHIN = 10
_Line = tuple[int, list[Any]]  # a row's number in the user's range, and its cells


class Unread(NamedTuple):
    """A column that is no field, with a cell for each row of the data. Its header may be blank."""

    header: Header
    cells: list[Any]


@dataclass(frozen=True)
class TableData:
    """Rows as dicts that leave out blank cells."""

    rows: list[dict[str, Any]]
    row_numbers: list[int]
    placed: list[Placed]
    unread: list[Unread]

    def remarks(self) -> Iterator[Step]:
        yield from unit_remarks(self.placed)
        if self._ends_in_sums():
            yield warning(
                f"row {self.row_numbers[-1]} of the table equals the sum of the rows above it; if "
                "it holds totals, leave it out of the range",
                f"строка {self.row_numbers[-1]} таблицы равна сумме строк над ней; если это "
                "итоги, исключите её из диапазона",
            )

    def _ends_in_sums(self) -> bool:
        *above, last = self.rows
        sums = {
            name: (last[name], [row.get(name, 0) for row in above])
            for name in ("tested", "total_time", "rate", "failed")
            if name in last
        }
        unlikely = any(is_unlikely_sum(*sums[name]) for name in sums.keys() - {"failed"})
        return unlikely and all(is_sum(*column) for column in sums.values())


class Table(Kind):
    def __init__(self, fields: Iterable[Field], max_rows: int) -> None:
        self.fields, self.max_rows = {field.name: field for field in fields}, max_rows

    def vocabulary(self) -> dict[str, tuple[str, ...]]:
        return {name: field.synonyms for name, field in self.fields.items()}

    def read(self, value: Any) -> TableData:
        grid = as_grid(value)
        lines = [(n, row) for n, row in enumerate(grid.rows(), 1) if not all(map(is_blank, row))]
        at = self._find_header([row for _, row in lines[:_HEADER_WITHIN]])
        header = _under(lines[at - 1][1], lines[at][1], []) if at else lines[at][1]
        repeated = [row for _, row in lines[at : at + 2] if continues_the_header(row)]
        header, lines = _with_sub_header(header, lines[at + 1 :])
        lines = [line for line in lines if line[1] not in repeated]
        if len(lines) > self.max_rows:
            raise InputError(
                f"{len(lines)} rows are more than the limit of {self.max_rows}",
                f"{len(lines)} строк — больше предела {self.max_rows}",
            )
        placed = [place for place in place_fields(self.fields, header) if _suits(place, lines)]
        comma = comma_meaning(row[place.position] for _, row in lines for place in placed)
        rows: list[dict[str, Any]] = [{} for _ in lines]
        firm = [place for place in placed if not place.header.is_loose]
        used = [place for place in firm if _read_column(place, lines, rows, comma)]
        given = [set(row) for row in rows] if len(firm) < len(placed) else None
        used += [p for p in placed if p not in firm and _read_column(p, lines, rows, comma, given)]
        check_one_unit(used)
        lines = [line for line, row in zip(lines, rows, strict=True) if row]
        if not lines:
            raise wrong_value("the table has no rows of data", "в таблице нет строк с данными")
        known = {place.position for place in (*firm, *used)}
        unread = [
            Unread(read_header("" if is_blank(cell) else text_of(cell)), [r[at] for _, r in lines])
            for at, cell in enumerate(header)
            if at not in known
        ]
        return TableData([row for row in rows if row], [n for n, _ in lines], used, unread)

    def _find_header(self, lines: list[list[Any]]) -> int:
        """The first line with a known header; only titles may stand above it."""
        for at, line in enumerate(lines):
            filled = [cell for cell in line if not is_blank(cell)]
            for cell in filled:
                if isinstance(cell, CellError):
                    raise passed_on(cell)
            headers = [read_header(cell) for cell in filled if isinstance(cell, str)]
            known = [header for header in headers if header.spelled in self.fields]
            # A component may well be called "unit" or "блок".
            is_header = known and (len(headers) == len(filled) or not known[0].is_loose)
            if is_header and (len(filled) > 1 or len(line) == 1):
                return at
            if any(not isinstance(c, str) or number_or_none(c) is not None for c in filled):
                break
        names = ", ".join(self.fields)
        raise wrong_value(
            f"the table must start with a header row; known headers: {names}",
            f"таблица должна начинаться со строки заголовков; допустимы: {names}",
        )


def _with_sub_header(header: list[Any], lines: list[_Line]) -> tuple[list[Any], list[_Line]]:
    """Take in the further lines of a header, and drop a row that numbers the columns."""
    while len(lines) > 1 and continues_the_header(below := lines[0][1]):
        pairs = zip(header, below, strict=True)
        lines = lines[1:]
        if is_row_of_units(below):
            header = [stacked(top, unit) for top, unit in pairs]
        else:
            header = _under(header, below, lines)
    if lines and numbers_the_columns(lines[0][1], [row for _, row in lines[1:]]):
        lines = lines[1:]
    return header, lines


def _under(upper: list[Any], lower: list[Any], lines: list[_Line]) -> list[Any]:
    """A header's second line. A cell of the first may be merged downwards, or over columns."""
    header, spanning = [], None
    for at, (top, own) in enumerate(zip(upper, lower, strict=True)):
        spanning = spanning if is_blank(top) else top
        if is_blank(own):
            has_data = any(not is_blank(row[at]) for _, row in lines)
            header.append(top if has_data and top not in lower else own)
        else:
            header.append(_with_factor(own, spanning))
    return header


def _with_factor(own: Any, spanning: Any) -> Any:
    """A rate keeps the ×10⁻⁶ or the FIT of the line above it."""
    if not isinstance(own, str) or not isinstance(spanning, str):
        return own
    mine, above = read_header(own), read_header(spanning)
    is_rate = mine.spelled in ("rate", "rate_upper", "standby_rate")
    if not is_rate or mine.unit != NO_UNIT or not above.unit.is_scaled or above.unit.percent:
        return own
    return f"{own}, {plain_spelling(spanning)[len(above.words) :].lstrip(' ,')}"


def _suits(place: Placed, lines: list[_Line]) -> bool:
    """A looser header is taken only over cells that can be what it names."""
    if not place.header.is_loose:
        return True
    cells = [row[place.position] for _, row in lines]
    if place.field.measure != "text":
        return any(number_or_none(cell) is not None for cell in cells)
    return not any(isinstance(cell, bool | CellError) for cell in cells)


def _read_column(
    place: Placed,
    lines: list[_Line],
    rows: list[dict[str, Any]],
    comma: Comma,
    given: list[set[str]] | None = None,
) -> bool:
    """Put a column into the rows, and say whether any of it was used.

    `given` has each row's fields from firm headers, if this header is a looser one.
    """
    name, kind, yields_to = place.field.name, place.field.kind, place.field.yields_to
    scale = scale_of(place.header, place.field.measure, [line[place.position] for _, line in lines])
    used = False
    for at, (number, line) in enumerate(lines):
        cell = line[place.position]
        if is_blank(cell) or (given and not given[at].isdisjoint(yields_to)):
            continue
        try:
            if place.field.measure == "count":
                refuse_grouped_count(cell)
            if name == "failed" and says_no_failures(cell):
                cell = 0.0
            if scale != 1:
                cell = scaled(cell, scale, comma)
            rows[at][name], used = kind.read_cell(cell, comma), True
        except InputError as error:
            if given and yields_to and given[at] & {"failed", "p_lower"}:
                continue  # an MTBF worked out from no failures, beside the test that is used
            error.row, error.column = number, name
            raise
    return used
