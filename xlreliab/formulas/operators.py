"""Arithmetic, comparison and joining of single cells."""

import math
import operator
from collections.abc import Callable

from xlreliab.cells.values import CellError, wrong_value
from xlreliab.formulas.values import Scalar, as_input_error, as_number, as_text

MAX_TEXT = 32_767

Operator = Callable[[Scalar, Scalar], Scalar]


def sort_key(cell: Scalar) -> tuple[int, float | str]:
    """Numbers, to 15 digits, come before texts of any case, and texts before FALSE and TRUE."""
    if isinstance(cell, CellError):
        raise as_input_error(cell)
    if isinstance(cell, str):
        return 1, cell.casefold()
    return (2, cell) if isinstance(cell, bool) else (0, float(f"{cell or 0:.15g}"))


def _comparison(holds: Callable[..., bool]) -> Operator:
    def compare(left: Scalar, right: Scalar) -> bool:
        return holds(sort_key(_filled(left, right)), sort_key(_filled(right, left)))

    return compare


def _filled(cell: Scalar, other: Scalar) -> Scalar:
    """A blank is "" beside a text, FALSE beside a logical value, and otherwise 0."""
    return type(other)() if cell is None and isinstance(other, str | bool) else cell


def _arithmetic(compute: Callable[[float, float], float]) -> Operator:
    return lambda left, right: compute(as_number(left), as_number(right))


def _power(base: float, exponent: float) -> float:
    return math.nan if base == exponent == 0 else math.pow(base, exponent)


def _join(left: Scalar, right: Scalar) -> str:
    text = as_text(left) + as_text(right)
    if len(text) > MAX_TEXT:
        raise wrong_value(
            f"a text is longer than {MAX_TEXT} characters", f"текст длиннее {MAX_TEXT} символов"
        )
    return text


OPERATORS: dict[str, Operator] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _arithmetic(_power),
    "&": _join,
    "=": _comparison(operator.eq),
    "<>": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
}
