"""Working out a parsed formula. As in a spreadsheet, an error is a value that can be tested."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Protocol

from xlreliab.cells.kinds import Number, Scalar
from xlreliab.cells.registry import Function
from xlreliab.cells.values import CellError, Grid, quoted, wrong_value
from xlreliab.core.errors import InputError
from xlreliab.formulas.native import DATE_FROM_1904, NATIVE, RUSSIAN_NAMES, Native
from xlreliab.formulas.operators import OPERATORS
from xlreliab.formulas.syntax import Area, ArrayConstant, Call, Columns, Constant, Node, Operation
from xlreliab.formulas.time_formats import unmarked
from xlreliab.formulas.values import (
    Cells,
    Value,
    as_array,
    as_cell_error,
    each,
    guarded,
    single,
)
from xlreliab.functions import call, find

SECONDS_ALLOWED = 60.0


class Source(Protocol):
    from_1904: bool  # whether it counts days from that year

    def cells(self, reference: Area | Columns) -> Cells: ...


class _FaultError(Exception):
    """A fault of the formula itself, such as a mistyped name, which IFERROR must not hide."""


class Evaluator:
    def __init__(self, source: Source | None) -> None:
        self._source = source
        self._deadline = time.monotonic() + SECONDS_ALLOWED

    def value(self, formula: Node) -> Value:
        try:
            return self._value(formula)
        except _FaultError as fault:
            raise fault.args[0] from None

    def _value(self, node: Node) -> Value:
        try:
            self._check_time()
            match node:
                case Constant():
                    return node.value
                case ArrayConstant():
                    return list(map(list, node.rows))
                case Operation():
                    value = self._value(node.first)
                    for sign, operand in node.rest:
                        value = each(OPERATORS[sign], value, self._value(operand))
                    return value
                case Call():
                    return self._call(node)
            return self._cells(node)
        except InputError as error:
            raise _FaultError(error) from None

    def _cells(self, reference: Area | Columns) -> Cells:
        if self._source is None:
            name = quoted(reference.text if isinstance(reference, Area) else reference.first)
            raise wrong_value(
                f"{name} refers to a file, so --data FILE is needed; a text needs double quotes",
                f"{name} — ссылка на файл, нужен ключ --data ФАЙЛ; текст пишется в кавычках",
            )
        cells = self._source.cells(reference)
        cells.area = reference if isinstance(reference, Area) else None
        return cells

    def _call(self, node: Call) -> Value:
        native = NATIVE.get(RUSSIAN_NAMES.get(node.name, node.name))
        if native is None:
            return self._call_ours(find(node.name), node, [self._value(arg) for arg in node.args])
        if native is NATIVE["DATE"] and self._source is not None and self._source.from_1904:
            native = DATE_FROM_1904
        _check_count(node, native)
        if native.lazy:
            return guarded(native.compute, *[partial(self._value, arg) for arg in node.args])
        return guarded(native.compute, *[self._value(arg) for arg in node.args])

    def _call_ours(self, function: Function, node: Call, args: Sequence[Value]) -> Value:
        try:
            return call(function.name, *as_given(function, args))
        except InputError as error:
            return traced(error, function, args)

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise InputError(
                f"the formula takes more than {SECONDS_ALLOWED:g} s",
                f"формула считается дольше {SECONDS_ALLOWED:g} с",
            )


def _check_count(node: Call, native: Native) -> None:
    if not native.fewest <= len(node.args) <= native.most:
        allowed = "–".join(map(str, sorted({native.fewest, native.most})))
        raise wrong_value(
            f"the number of arguments of {node.name} is {allowed}, not {len(node.args)}",
            f"число аргументов {node.name} — {allowed}, а задано {len(node.args)}",
        )


def as_given(function: Function, args: Sequence[Value]) -> list[Value]:
    """The arguments as a worksheet function takes them."""
    return [_argument(function, *place) for place in enumerate(args)]


def _argument(function: Function, position: int, value: Value) -> Value:
    """A named column keeps its header, which can change what its cells mean: see `censored`."""
    plain = unmarked(value)
    if not isinstance(value, Cells) or value.header is None:
        return single(plain)
    kind = function.args[position].kind if position < len(function.args) else None
    if kind is None or (isinstance(kind, Scalar) and not isinstance(kind, Number)):
        return single(plain)
    return Grid([cell for (cell,) in plain], len(value), 1, value.header, value.all_data)


def traced(error: InputError, function: Function, args: Sequence[Value]) -> CellError:
    """Lead the user to the first cause: an inner call's error, or the row of the data file."""
    given = dict(zip((arg.name for arg in function.args), args, strict=False))
    argument = given.get(error.argument or "")
    for row in as_array(argument):
        for cell in row:
            if isinstance(cell, CellError) and cell.cause and cell.code in error.args[0]:
                return cell
    if isinstance(argument, Cells) and argument.lines and 0 < (error.row or 0) <= len(argument):
        error.row = argument.lines[(error.row or 0) - 1]
    return as_cell_error(error)
