"""The columns of a components table that only some functions read: cost, mttr and a spare's."""

from collections.abc import Collection, Iterator, Sequence

from xlreliab.cells.kinds import Number
from xlreliab.cells.systems.components import Component
from xlreliab.cells.tables import Field, TableData
from xlreliab.cells.tables.further import place_further, read_further
from xlreliab.cells.tables.heading import Placed
from xlreliab.cells.tables.scales import unit_remarks
from xlreliab.cells.values import quoted
from xlreliab.cells.vocabulary.headers import Header
from xlreliab.cells.vocabulary.units import HOUR
from xlreliab.cells.working import Step, note, warning
from xlreliab.core.errors import InputError

FURTHER_FIELDS = {
    field.name: field
    for field in (
        Field("cost", Number(above=0, at_least=1e-100, at_most=1e100), "money"),
        Field("mttr", Number(above=0, at_least=1e-100, at_most=1e100), "time"),
        Field("standby_rate", Number(at_least=0, at_most=1e100), "rate"),
        Field("switch_p", Number(above=0, at_most=1), "share"),
    )
}


class Further:
    """Reads a column when it is asked for, and remembers which were used."""

    def __init__(self, table: TableData, rows: Sequence[Component]) -> None:
        self._table, self._rows = table, rows
        self.used: dict[str, Placed] = {}

    def read(self, column: str, names: Collection[str]) -> dict[str, float]:
        """The values that these types have. A type in several rows needs its value in one."""
        try:
            place = place_further(self._table, FURTHER_FIELDS[column]) if names else None
            wanted = [row.index for row in self._rows if row.name in names]
            cells = {} if place is None else read_further(self._table, place, wanted)
        except InputError as error:
            error.argument = "components"
            raise
        values: dict[str, float] = {}
        for index, value in cells.items():
            row = self._rows[index]
            if values.setdefault(row.name, value) != value:
                raise row.error(
                    f"{quoted(row.name)} has another value in an earlier row; give it once",
                    f"для {quoted(row.name)} выше задано другое значение; задайте его один раз",
                    column,
                )
        if place is not None and values:
            self.used[column] = place
        return values

    def is_filled(self, column: str) -> bool:
        """Whether any row has a number under this column's header."""
        return any(
            unread.header.spelled == column
            and any(isinstance(c, int | float) for c in unread.cells)
            for unread in self._table.unread
        )

    def remarks(self) -> Iterator[Step]:
        stated = next((p.header for p in self._table.placed if p.header.unit.base), None)
        for column, place in self.used.items():
            header, base = quoted(place.header.text), place.header.unit.base
            if column != "cost":
                yield from unit_remarks([place])
            elif place.header.spelled != column or place.header.is_loose:
                yield note(f"{header} is read as cost", f"столбец {header} прочитан как стоимость")
            if column == "mttr" and base not in (None, HOUR) and stated is None:
                yield warning(
                    f"only {header} states a unit; if the rates and lives are in it too, say so in "
                    "their header, and if not, convert this column",
                    f"единица указана только в столбце {header}; если интенсивности и наработки в "
                    "ней же, укажите это в их заголовке, иначе пересчитайте этот столбец",
                )
            if stated is not None:
                yield from _doubts_of_unit(column, place.header, stated)


def _doubts_of_unit(column: str, header: Header, stated: Header) -> Iterator[Step]:
    """Repairs are seldom timed in the years of a rate, and a cost may be for another time."""
    unit, own = stated.unit.base, header.unit
    assert unit is not None
    is_repair = column == "mttr" and own.base is None and unit is not HOUR
    if is_repair or (column == "cost" and own.per and own.base not in (None, unit)):
        mine, other = quoted(header.text), quoted(stated.text)
        yield warning(
            f"the column {mine} is taken to be in the unit of {other}, {unit.name.en}; convert it "
            "if it is not, and state that unit in its header",
            f"для столбца {mine} принята единица столбца {other} ({unit.name.ru}); если это не "
            "так, пересчитайте его, и укажите эту единицу в заголовке",
        )
