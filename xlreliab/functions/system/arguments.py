"""The arguments that describe a system: its structure, its components, the method."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from xlreliab.cells.kinds import LARGEST_WHOLE, Choice, Kind, Number, Scalar, Words
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg
from xlreliab.cells.systems.components import Component, name_key
from xlreliab.cells.systems.further import FURTHER_FIELDS, Further
from xlreliab.cells.systems.known import predict
from xlreliab.cells.systems.system import System, build_system
from xlreliab.cells.systems.unread import check_scheme_table, check_text_table, text_table_remarks
from xlreliab.cells.tables import Field, Table, TableData
from xlreliab.cells.working import Step
from xlreliab.core.errors import InputError
from xlreliab.core.system import limits
from xlreliab.core.system.prediction.reliability import Prediction
from xlreliab.core.text import Text
from xlreliab.functions.common import (
    NON_NEGATIVE,
    PLAN_CODE,
    POSITIVE,
    POSITIVE_COUNT,
    PROBABILITY,
)

TESTS = Number(at_least=limits.SMALLEST_TEST, at_most=limits.LARGEST_TEST)
FAILURES = Number(at_least=0, at_most=LARGEST_WHOLE)
COPIES = Number(at_least=1, at_most=limits.MAX_COPIES, whole=True)
_TESTS_OR_NONE = Number(at_least=0, at_most=limits.LARGEST_TEST)

_CODE = re.compile(r"(?i)\s*(?:(?:scheme|схема|ссн)\s*)?([0-9]{1,9})(?:[.,]0+)?\s*")

_KNOWN = ("p", "rate", "mttf", "life")
_BOUNDS = ("p_lower", "rate_upper", "mttf_lower")
COMPONENT_FIELDS = {
    field.name: field
    for field in (
        Field("name", Words(), "text"),
        Field("tested", _TESTS_OR_NONE, "count", ("total_time", *_BOUNDS)),
        Field("failed", FAILURES, "count", ("p", *_BOUNDS)),
        Field("total_time", NON_NEGATIVE, "time", ("tested", *_BOUNDS)),
        Field("plan", PLAN_CODE, "text", ("tested", *_BOUNDS, *_KNOWN)),
        Field("p", PROBABILITY, "share", _KNOWN),
        Field("p_lower", PROBABILITY, "share"),
        Field("rate_upper", POSITIVE, "rate"),
        Field("mttf_lower", POSITIVE, "time"),
        Field("rate", NON_NEGATIVE, "rate", _KNOWN),
        Field("mttf", POSITIVE, "time", _KNOWN),
        Field("life", Words(), "text"),
        Field("true_p", PROBABILITY, "share"),
        Field("subsystem", Words(), "text"),
        *(Field(name, COPIES, "count") for name in ("count", "branches", "copies", "fails_at")),
    )
}
METHOD_NAMES = Choice(
    {
        "auto": ("авто", "автоматически", "рекомендуемый"),
        "zero_failure": ("безотказные испытания", "безотказных испытаний", "без отказов"),
        "equivalent_binomial": (
            "эквивалентный биномиальный план",
            "эквивалентного биномиального плана",
            "биномиальный",
        ),
        "substitution": ("подстановка", "подстановки", "метод подстановки"),
        "combined": ("комбинированный", "комбинированный метод"),
        "weakest_link": (
            "слабейшее звено",
            "слабейшего звена",
            "эквивалентного слабейшего звена",
            "эквивалентное слабейшее звено",
        ),
        "series_root": ("приближённая формула", "приближённый", "приближение"),
        "exact": ("точный", "точный метод", "точная граница", "Бюлер", "Buehler"),
    }
)


@dataclass
class Components:
    rows: list[Component]
    table: TableData
    _systems: dict[int | str, System] = field(default_factory=dict)
    _refusals: dict[tuple[int | str, bool], InputError] = field(default_factory=dict)

    @property
    def row_numbers(self) -> list[int]:
        return self.table.row_numbers

    @property
    def unknown_headers(self) -> list[str]:
        used = {place.position for place in self.further.used.values()}
        unread = (column for at, column in enumerate(self.table.unread) if at not in used)
        return [column.header.text for column in unread if column.header.text]

    @cached_property
    def further(self) -> Further:
        return Further(self.table, self.rows)

    def remarks(self) -> Iterator[Step]:
        yield from self.table.remarks()
        yield from self.further.remarks()
        for structure, system in self._systems.items():
            if isinstance(structure, str):
                yield from text_table_remarks(system.written, self.rows, self.table.unread)

    def rows_for(self, structure: int | str) -> list[Component]:
        """The rows, if the structure would count all that they say."""
        if isinstance(structure, int):
            check_scheme_table(structure, self.rows, self.table.unread)
        else:
            self.system(structure)
        return self.rows

    def system(self, structure: int | str) -> System:
        """Built once, however many values a formula is broadcast over."""
        if structure not in self._systems:
            is_code = isinstance(structure, int)
            system = build_system(structure, self.rows_for(structure) if is_code else self.rows)
            if not is_code:
                check_text_table(system.written, self.rows, self.table.unread)
            self._systems[structure] = system
        return self._systems[structure]

    def prediction(self, structure: int | str, time_is_given: bool) -> Prediction:
        """A structure that is refused for one time is not tried again for the others."""
        key = (structure, time_is_given)
        if key in self._refusals:
            raise self._refusals[key].with_traceback(None)
        try:
            return predict(self.system(structure), self.further, time_is_given)
        except InputError as error:
            self._refusals[key] = error
            raise


class ComponentsKind(Kind):
    table = Table(COMPONENT_FIELDS.values(), limits.MAX_TYPES)

    def __init__(self, *further: str) -> None:
        """`further` are the columns that the function reads through `Components.further`."""
        self._further = {name: FURTHER_FIELDS[name].synonyms for name in further}

    def vocabulary(self) -> dict[str, tuple[str, ...]]:
        return self.table.vocabulary() | self._further

    def read(self, value: Any) -> Components:
        data = self.table.read(value)
        if any(place.field.name == "name" and place.header.is_loose for place in data.placed):
            _drop_unfit_names(data.rows)
        named = any("name" in row for row in data.rows)
        rows = []
        for index, row in enumerate(data.rows):
            if named and "name" not in row:
                error = InputError("is blank", "не задано", column="name", code="#VALUE!")
                error.row = data.row_numbers[index]
                raise error
            rows.append(Component(**{"name": f"e{index + 1}", **row}, index=index, named=named))
        return Components(rows, data)


def _drop_unfit_names(rows: list[dict[str, Any]]) -> None:
    """Under a header such as "Type", words that repeat or have gaps do not name the rows."""
    places = {(name_key(row["name"]), row.get("subsystem")) for row in rows if "name" in row}
    if len(places) < len(rows):
        for row in rows:
            row.pop("name", None)


class _StructureKind(Scalar):
    def read_cell(self, cell: Any, comma: Comma = None) -> int | str:
        if not isinstance(cell, str):
            if cell == 0:  # which is how Calc passes an empty cell
                raise InputError("a scheme code or a text is needed", "нужен шифр ССН или текст")
            return int(POSITIVE_COUNT.read_cell(cell))
        code = _CODE.fullmatch(cell) if len(cell) < 40 else None
        return int(code[1]) if code else cell


STRUCTURE = Arg(
    "structure",
    _StructureKind(),
    Text(
        "A scheme code 1–14, or a text such as series(pump, parallel(2*valve), kofn(2, 3*sensor)). "
        "A#1 is one unit that stands in several places.",
        "Шифр ССН 1–14 или текст вида последовательно(насос; параллельно(2*клапан); "
        "kизn(2; 3*датчик)). "
        "A#1 — один и тот же элемент в нескольких местах.",
    ),
)
COMPONENTS_KIND = ComponentsKind()
TESTED_COMPONENTS = Arg(
    "components",
    COMPONENTS_KIND,
    Text(
        "Table with a header row: name; then tested and failed, or total_time and failed, or an "
        "estimate or a bound. A scheme code also reads subsystem, count, branches, copies, "
        "fails_at.",
        "Таблица с заголовками: элемент; испытано и отказов, или суммарная наработка и отказов, "
        "или оценка, или граница. С шифром ССН также подсистема, число элементов, ветвей, число "
        "подсистем, отказов до отказа подсистемы.",
    ),
)
OPTIONAL_LAYOUT = Arg(
    "components",
    COMPONENTS_KIND,
    Text(
        "The table of components; needed only with a scheme code.",
        "Таблица элементов; нужна только с шифром ССН.",
    ),
    default=None,
)
METHOD = Arg(
    "method",
    METHOD_NAMES,
    Text(
        "auto (default: by RD 50-476-84, Table 3 and §5.2), zero_failure, equivalent_binomial, "
        "substitution, combined, weakest_link, series_root or exact (not in the standard).",
        "авто (по умолчанию, по РД 50-476-84, табл. 3 и п. 5.2), безотказные испытания, "
        "эквивалентный биномиальный план, подстановка, комбинированный, "
        "слабейшее звено, приближённая формула или точный (его нет в РД).",
    ),
    default="auto",
)
MISSION_TIME_IF_NEEDED = Arg(
    "mission_time",
    NON_NEGATIVE,
    Text(
        "Mission time τ; needed with total_time, rate_upper or mttf_lower, in the same unit.",
        "Заданная наработка τ; нужна, если заданы суммарная наработка, граница интенсивности или "
        "средней наработки, в тех же единицах.",
    ),
    default=None,
)
MISSION_TIME = Arg(
    "mission_time",
    POSITIVE,
    Text("Mission time τ that the reliability is for.", "Наработка τ, за которую задана ВБР."),
)
EXAMPLE_STRUCTURE = "series(pump, parallel(2*valve), kofn(2, 3*sensor))"
EXAMPLE_TESTS = [
    ["name", "tested", "failed"],
    ["pump", 120, 1],
    ["valve", 40, 2],
    ["sensor", 60, 1],
]
