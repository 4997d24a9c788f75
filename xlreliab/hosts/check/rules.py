"""The rules that need a workbook's formulas, and so apply in the check but not in `eval`."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import Function
from xlreliab.cells.review import Review
from xlreliab.cells.values import CellError
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure
from xlreliab.formulas.rules import Use
from xlreliab.formulas.rules.use import Given
from xlreliab.formulas.syntax import Area, Call, Node, Operation, column_letters, parts
from xlreliab.formulas.values import Scalar, Value, as_array, is_array, is_number, single
from xlreliab.formulas.xlsx_files import NotCalculated
from xlreliab.hosts.check.redundancy import redundant_source
from xlreliab.hosts.check.stored import StoredParser
from xlreliab.hosts.check.workbook import Place, Workbook, stored_area
from xlreliab.hosts.commands import ARRAY_CURE

_TABLES_OF_DATA = ("LOG_LIVES", "WARRANTY_LIVES")


class CellFormula(NamedTuple):
    book: Workbook
    place: Place
    tree: Node
    array: str | None  # the cells that an array formula fills


class StoredUse(Use):
    """A call in a cell of a workbook. `outcome` is what the function makes of it."""

    outcome: Review

    def __init__(
        self, function: Function, call: Call, values: Sequence[Value], formula: CellFormula
    ) -> None:
        super().__init__(function, call, values, formula.book)
        self.formula = formula

    def cell(self, sheet: str | None, row: int, column: int) -> Scalar:
        return self.formula.book.sheet(sheet).value(row, column) if min(row, column) >= 0 else None

    @cached_property
    def empty_cells(self) -> list[Given]:
        """The arguments that are one empty cell, which only an option can tell from 0 in Calc."""
        return [
            given
            for given in self.arguments
            if given.area and given.value == [[None]]
            if not isinstance(given.arg.cell_kind, Choice)
        ]

    def is_other_than_data(self, area: Area, row: int, column: int) -> bool:
        """A total of the range; or the next step of a running range that was filled down."""
        assert area.sheet and area.rows
        last = area.rows[1], min(column, area.columns[1])
        for other in self._areas_used_by(Place(area.sheet, row, column)):
            if other.sheet == area.sheet and other.holds(*last) and ":" in other.text:
                return True
        below = self.formula.place._replace(row=self.formula.place.row + 1)
        return any(
            other.sheet == area.sheet and other.holds(row, column) and other.holds(*last)
            for other in self._areas_used_by(below, self.function.name)
        )

    def _areas_used_by(self, place: Place, calling: str = "") -> Iterator[Area]:
        book = self.formula.book
        stored = book.sheet(place.sheet).formulas.get(place[1:])
        if stored is None or calling not in stored.text.upper():
            return
        try:
            nodes = [StoredParser(stored.text, book, place).formula()]
        except InputError:
            return
        for node in nodes:
            nodes += parts(node)
            if isinstance(node, Area):
                yield node


def empty_cell(use: StoredUse) -> Iterator[Text]:
    """Excel passes a blank, which is sound for an optional argument."""
    for given in use.empty_cells:
        name, is_needed = given.arg.name, not (given.arg.optional or given.arg.may_be_blank)
        if is_needed or (use.formula.book.saved_by_calc and given.arg.default != 0):
            assert given.area
            cell = given.area.address
            yield Text(
                f"{name}: cell {cell} is empty, and Calc passes an empty cell as 0; "
                f'fill it in, or write IF({cell}="","",{cell})',
                f"{name}: ячейка {cell} пуста, а Calc передаёт пустую ячейку как 0; "
                f'заполните её или напишите ЕСЛИ({cell}="";"";{cell})',
            )


def total_inside_a_range(use: StoredUse) -> Iterator[Text]:
    for given in use.arguments:
        area = given.area
        if area is None or not isinstance(given.arg.kind, Column) or len(given.value) == 1:
            continue
        column = area.columns[0]
        for row in use.formula.book.sheet(area.sheet).totals.get(column, ()):
            if area.holds(row, column):
                name, cell = given.arg.name, f"{column_letters(column)}{row + 1}"
                yield Text(
                    f"{name}: the formula in {cell} sums up the cells around it, but counts as one "
                    "more of them; leave it out of the range",
                    f"{name}: формула в {cell} подводит итог соседних ячеек, но считается ещё "
                    "одной из них; исключите её из диапазона",
                )
                return


def table_in_one_cell(use: StoredUse) -> Iterator[Text]:
    formula, result = use.formula, use.outcome.result
    if use.call is formula.tree and formula.array is None and is_array(single(result)):
        size = f"{len(as_array(result))} × {len(as_array(result)[0])}"
        yield Text(
            f"the result has {size} cells, and only the first is shown. {ARRAY_CURE.en}",
            f"в результате {size} ячеек, а видна только первая. {ARRAY_CURE.ru}",
        )


def data_cut_short(use: StoredUse) -> Iterator[Text]:
    """Other tables lose only their display; these feed a fit, which cannot see what is missing."""
    _, place, tree, array = use.formula
    if use.function.name not in _TABLES_OF_DATA or use.call is not tree or array is None:
        return
    area = stored_area(place.sheet, array)
    assert area.rows
    room, needed = area.rows[1] - area.rows[0] + 1, len(as_array(use.outcome.result))
    if room < needed:
        yield Text(
            f"the table has {needed} rows, but its array only {room}, so whatever reads it misses "
            "data; enter the formula in a taller range",
            f"строк в таблице {needed}, а в её массиве лишь {room}, и часть данных потеряна; "
            "введите формулу в диапазон большей высоты",
        )


def range_arithmetic_in_plain_formula(use: StoredUse) -> Iterator[Text]:
    for given in use.arguments:
        if use.formula.array is not None or not isinstance(given.node, Operation):
            continue
        ranges = [n for n in parts(given.node) if isinstance(n, Area) and ":" in n.text]
        if ranges and is_array(single(given.value)):
            name, address = given.arg.name, ranges[0].address
            yield Text(
                f"{name}: outside an array formula, arithmetic takes only one cell of {address}; "
                "enter the formula with Ctrl+Shift+Enter",
                f"{name}: вне формулы массива в вычислении участвует лишь одна ячейка из "
                f"{address}; введите формулу клавишами Ctrl+Shift+Enter",
            )


def error_in_spite_of_a_result(use: StoredUse) -> Iterator[Text]:
    book, place, tree, _ = use.formula
    if use.call is not tree or use.outcome.refusal or use.outcome.errors:
        return
    shown = book.sheet(place.sheet).value(*place[1:])
    if isinstance(as_array(use.outcome.result)[0][0], CellError):
        return
    if isinstance(shown, CellError) and not isinstance(shown, NotCalculated):
        yield Text(
            f"the cell shows {shown}, though the function gives a result; leave error cells out "
            "of its ranges, press Repair links, or run xlreliab doctor",
            f"в ячейке {shown}, хотя функция даёт результат; исключите из диапазонов ячейки с "
            "ошибками, нажмите «Исправить связи» или выполните xlreliab doctor",
        )


def stale_number(use: StoredUse) -> Iterator[Text]:
    book, place, tree, _ = use.formula
    if use.call is not tree or not book.is_calculated_by_hand:
        return
    shown, right = book.sheet(place.sheet).value(*place[1:]), as_array(use.outcome.result)[0][0]
    if is_number(shown) and is_number(right) and not math.isclose(shown, right, rel_tol=1e-9):
        yield Text(
            f"the cell shows {figure(shown)}, but its arguments now give {figure(right)}; the "
            "workbook is set to manual calculation, so press F9",
            f"в ячейке {figure(shown)}, а по нынешним аргументам выходит {figure(right)}; в книге "
            "включён ручной пересчёт, нажмите F9",
        )


def exponential_life_of_a_redundant_system(use: StoredUse) -> Iterator[Text]:
    """Such a system's mean rate rises with time, so App. 8 overstates only what lies past τ."""
    if use.function.name != "INDICATOR" or use.outcome.refusal:
        return
    p, mission_time, of, *_ = use.arguments
    asked = of.arg.kind.read(single(of.value))
    lives, times = (_numbers(value) for value in (use.outcome.result, mission_time.value))
    if asked == "rate" or (asked == "gamma_life" and times and max([0, *lives]) <= min(times)):
        return
    if source := redundant_source(p.node, use.formula.book):
        cure = "SYSTEM_MTTF, SYSTEM_TIME" if source == "SYSTEM_P" else "SYSTEM_INDICATOR"
        yield Text(
            f"p comes from {source} of a system with redundancy, whose life is not exponential, "
            f"so this result can be several times too good; use {cure}, or a new template",
            f"p получена функцией {source} для объекта с резервированием, а его наработка не "
            f"экспоненциальная, и результат может быть завышен в разы; примените {cure} или "
            "новый шаблон",
        )


def _numbers(value: Value) -> list[float]:
    return [cell for row in as_array(value) for cell in row if is_number(cell)]


CHECK_RULES: tuple[Callable[[StoredUse], Iterable[Text]], ...] = (
    empty_cell,
    total_inside_a_range,
    table_in_one_cell,
    data_cut_short,
    range_arithmetic_in_plain_formula,
    error_in_spite_of_a_result,
    stale_number,
    exponential_life_of_a_redundant_system,
)
