"""Spreadsheet formulas without a spreadsheet: what `xlreliab eval` runs."""

from pathlib import Path

from xlreliab.cells.values import CellError, Result
from xlreliab.formulas.dialects import parse
from xlreliab.formulas.evaluator import Evaluator
from xlreliab.formulas.files import read_file
from xlreliab.formulas.values import Value, as_input_error, is_array

__all__ = ["evaluate_formula", "render"]

_ESCAPES = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r"})


def evaluate_formula(text: str, data: Path | None = None) -> Result:
    """The value of a formula whose ranges and column names refer to the file `data`.

    Bad input raises InputError. In a table, a bad element is a CellError that carries its cause.
    """
    formula = parse(text)
    source = None if data is None else read_file(Path(data))
    value = Evaluator(source).value(formula)
    if source is not None:
        source.check_reading()
    return _as_result(value)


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
