"""Working out the parts of a stored formula from the workbook's saved values."""

from collections.abc import Callable, Sequence

from xlreliab.cells.registry import Function
from xlreliab.cells.values import CellError, wrong_value
from xlreliab.core.errors import InputError
from xlreliab.formulas.evaluator import Evaluator
from xlreliab.formulas.native import NATIVE
from xlreliab.formulas.syntax import LAST_COLUMN, LAST_ROW, Area, Call, Constant
from xlreliab.formulas.values import Cells, Value, as_number, guarded, is_array, single
from xlreliab.hosts.check.stored import RANGE_OPERATOR
from xlreliab.hosts.check.workbook import Workbook

_TOTALS = ("SUM", "SUMPRODUCT", "AVERAGE", "MIN", "MAX", "SMALL")
# For each lookup, the position of the argument that asks for an exact match.
_LOOKUPS = {"MATCH": 2, "VLOOKUP": 3}

OurCall = Callable[[Function, Call, Sequence[Value]], Value]


class Calculation(Evaluator):
    """`value` raises InputError where it cannot tell what the spreadsheet would give."""

    def __init__(self, book: Workbook, functions: frozenset[str], call_ours: OurCall) -> None:
        super().__init__(book)
        self._functions, self._ours = functions, call_ours

    def _call_ours(self, function: Function, node: Call, args: Sequence[Value]) -> Value:
        return self._ours(function, node, args)

    def _call(self, node: Call) -> Value:
        if node.name in (RANGE_OPERATOR, "OFFSET", "INDEX"):
            if area := self._area(node):
                return self._cells(area)
        elif node.name in _TOTALS:
            args = [_without_texts(self._value(arg)) for arg in node.args]
            return guarded(NATIVE[node.name].compute, *args)
        if node.name not in NATIVE and node.name not in self._functions:
            raise _unknown(node)
        value = super()._call(node)
        if isinstance(value, CellError) and node.name in _LOOKUPS and not self._is_plain(node):
            raise _unknown(node)
        return value

    def _is_plain(self, lookup: Call) -> bool:
        """Ours take no wildcards, and refuse the unsorted keys that a spreadsheet takes."""
        exact = lookup.args[_LOOKUPS[lookup.name] :] in ((Constant(0.0),), (Constant(False),))
        return exact and not set("*?") & set(str(single(self._value(lookup.args[0]))))

    def _area(self, node: Call) -> Area | None:
        """The cells that a reference made by a formula, such as a growing range, stands for."""
        if len(node.args) < 2 or not (base := _area_of(self._value(node.args[0]))):
            return None
        (top, bottom), (left, right) = base.rows or (0, LAST_ROW - 1), base.columns
        others = [self._value(arg) for arg in node.args[1:]]
        if node.name == RANGE_OPERATOR:
            end = _area_of(others[0])
            if end is None or end.rows is None:
                return None
            top, bottom = min(top, end.rows[0]), max(bottom, end.rows[1])
            left, right = min(left, end.columns[0]), max(right, end.columns[1])
            return Area.spanning(base.sheet, (top, bottom), (left, right))
        numbers = [guarded(as_number, single(value)) for value in others]
        if not all(isinstance(number, float) for number in numbers):
            return None
        down, across, height, width = (*map(int, numbers), 0, 0, 0)[:4]
        if node.name == "OFFSET":
            rows = top + down, (top + height - 1 if height else bottom) + down
            columns = left + across, (left + width - 1 if width else right) + across
            top, bottom, left, right = 0, LAST_ROW - 1, 0, LAST_COLUMN - 1
        else:
            if len(others) == 1 and top == bottom:
                down, across = 0, down
            rows = (top + down - 1, top + down - 1) if down else (top, bottom)
            columns = (left + across - 1, left + across - 1) if across else (left, right)
        inside = top <= rows[0] <= rows[1] <= bottom and left <= columns[0] <= columns[1] <= right
        return Area.spanning(base.sheet, rows, columns) if inside else None


def _area_of(value: Value) -> Area | None:
    return value.area if isinstance(value, Cells) else None


def _without_texts(value: Value) -> Value:
    """A spreadsheet's totals skip every text of a range, where `eval` refuses them."""
    if not is_array(value):
        return value
    return [[None if isinstance(cell, str) else cell for cell in row] for row in value]


def _unknown(node: Call) -> InputError:
    if node.name == RANGE_OPERATOR:
        return wrong_value(
            "the end of a range cannot be worked out outside the spreadsheet",
            "конец диапазона нельзя вычислить вне таблицы",
        )
    return wrong_value(
        f"{node.name} cannot be worked out outside the spreadsheet; put that part of the formula "
        "in cells of its own",
        f"{node.name} нельзя вычислить вне таблицы; вынесите эту часть формулы в отдельные ячейки",
    )
