"""Spreadsheet formulas without a spreadsheet: what `xlreliab eval` runs."""

from pathlib import Path
from typing import NamedTuple

from xlreliab.cells.values import CellError, Result
from xlreliab.core.text import Text
from xlreliab.formulas.dialects import parse
from xlreliab.formulas.files import read_file
from xlreliab.formulas.reviewer import Reviewer
from xlreliab.formulas.values import Value, as_input_error, is_array

__all__ = ["evaluate_formula", "render", "review_formula"]

_ESCAPES = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r"})


class Reviewed(NamedTuple):
    result: Result
    warnings: list[Text]  # of every call that was made, each after its function's name


def evaluate_formula(text: str, data: Path | None = None) -> Result:
    """The value of a formula whose ranges and column names refer to the file `data`.

    Bad input raises InputError. In a table, a bad element is a CellError that carries its cause.
    """
    return review_formula(text, data).result


def review_formula(text: str, data: Path | None = None) -> Reviewed:
    """`evaluate_formula`, with the warnings."""
    formula = parse(text)
    source = None if data is None else read_file(Path(data))
    reviewer = Reviewer(source)
    value = reviewer.value(formula)
    if source is not None:
        source.check_reading()
    return Reviewed(_as_result(value), list(dict.fromkeys(reviewer.warnings)))


def render(result: Result) -> str:
    """Numbers with every digit, and a table as tab-separated rows."""
    rows = result if isinstance(result, list) else [[result]]
    return "\n".join("\t".join(map(_render_cell, row)) for row in rows)


def _as_result(value: Value) -> Result:
    if is_array(value):
        if len(value) > 1 or len(value[0]) > 1:
            return [["" if cell is None else cell for cell in row] for row in value]
        return _as_result(value[0][0])
    if isinstance(value, CellError):
        raise as_input_error(value)
    return "" if value is None else value


def _render_cell(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return str(cell).translate(_ESCAPES)
