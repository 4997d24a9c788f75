"""The columns of a components table that only some functions read: cost, mttr and a spare's."""

from collections.abc import Collection, Iterator, Sequence

from xlreliab.cells.kinds import Number
from xlreliab.cells.systems.components import Component
from xlreliab.cells.tables import Field, TableData
from xlreliab.cells.tables.further import place_further, read_further
from xlreliab.cells.tables.heading import Placed
from xlreliab.cells.tables.scales import unit_remarks
from xlreliab.cells.values import quoted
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
        has_unit = any(place.header.unit.base for place in self._table.placed)
        for column, place in self.used.items():
            header, base = quoted(place.header.text), place.header.unit.base
            if column != "cost":
                yield from unit_remarks([place])
            elif place.header.spelled != column or place.header.is_loose:
                yield note(f"{header} is read as cost", f"столбец {header} прочитан как стоимость")
            if column == "mttr" and base not in (None, HOUR) and not has_unit:
                yield warning(
                    f"only {header} states a unit; if the rates and lives are in it too, say so in "
                    "their header, and if not, convert this column",
                    f"единица указана только в столбце {header}; если интенсивности и наработки в "
                    "ней же, укажите это в их заголовке, иначе пересчитайте этот столбец",
                )
