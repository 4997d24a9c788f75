"""Each function's own example, in the forms in which every host must carry it."""

from typing import NamedTuple

import pytest

from xlreliab import CellError, InputError, call
from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Number
from xlreliab.cells.tables import Table
from xlreliab.functions import all_functions, example_arguments

DIV0 = CellError("#DIV/0!")


class Case(NamedTuple):
    """In `args` a list of rows is a range, and None an omitted argument."""

    function: str
    form: str
    args: list

    def expected(self):
        args = [
            a[0][0] if isinstance(a, list) and len(a) == len(a[0]) == 1 else a for a in self.args
        ]
        try:
            result = call(self.function, *args)
        except InputError as error:
            result = CellError(error.code)
        return result if isinstance(result, list) else [[result]]


def as_rows(value):
    if not isinstance(value, list | tuple):
        return value
    return [list(row) if isinstance(row, list | tuple) else [row] for row in value]


def cases(function):
    name = function.name
    args = [as_rows(arg) for arg in example_arguments(function.example)]
    kinds = [arg.kind for arg in function.args]
    yield Case(name, "typed", args)
    yield Case(name, "in cells", [a if isinstance(a, list) or a is None else [[a]] for a in args])
    yield Case(name, "omitted", args + [None] * (len(kinds) - len(args)))
    yield Case(name, "error cell", [*args[:-1], [[DIV0]]])
    gapped = [
        [a[0], [None] * len(a[0]), *a[1:], [None] * len(a[0])]
        if isinstance(kind, Column | Table) and isinstance(a, list)
        else a
        for a, kind in zip(args, kinds, strict=False)
    ]
    if gapped != args:
        yield Case(name, "blank rows", gapped)
    numbers = [i for i, a in enumerate(args) if isinstance(kinds[i], Number) and a is not None]
    if numbers and function.returns == "value":
        at = numbers[0]
        first = args[at][0][0] if isinstance(args[at], list) else args[at]
        yield Case(name, "broadcast", [*args[:at], [[first], ["bad"], [first]], *args[at + 1 :]])


def every_case():
    return [case for function in all_functions() for case in cases(function)]


def assert_same(actual, expected):
    assert len(actual) == len(expected)
    for got, wanted in zip(actual, expected, strict=True):
        blanks = ["" if cell is None else cell for cell in got]
        numbers = [pytest.approx(c, rel=1e-12) if isinstance(c, float) else c for c in wanted]
        assert blanks == numbers
