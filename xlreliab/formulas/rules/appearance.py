"""Rules about ranges whose sheet shows its reader something other than the function gets."""

from collections.abc import Iterator
from typing import Any

from xlreliab.cells.columns import Column
from xlreliab.cells.review import review
from xlreliab.cells.triangle import Triangle
from xlreliab.cells.values import is_blank, quoted
from xlreliab.cells.vocabulary.header_rows import numbers_the_columns
from xlreliab.cells.vocabulary.summaries import summary_label
from xlreliab.core.text import Text
from xlreliab.formulas.evaluator import as_given
from xlreliab.formulas.rules.use import Given, Use
from xlreliab.formulas.syntax import Area
from xlreliab.formulas.values import Cells, is_number

_LISTED = 5
_NEAR = 8  # rows at either end of a range, and cells to its side


def hidden_data(use: Use) -> Iterator[Text]:
    """A filter changes what is seen and printed, but not what a function gets."""
    for given in _data(use):
        if hidden := given.value.hidden:
            name, listed = (
                given.arg.name,
                ", ".join(hidden[:_LISTED]) + "…" * (len(hidden) > _LISTED),
            )
            en, ru = ("rows", "строки") if len(given.value) > 1 else ("columns", "столбцы")
            yield Text(
                f"{name}: hidden or filtered {en} ({listed}) count like the others; show them, or "
                "copy the visible data to another place",
                f"{name}: скрытые или отфильтрованные {ru} ({listed}) учитываются наравне с "
                "остальными; покажите их или скопируйте видимые данные в другое место",
            )
            return  # the ranges of one call run side by side


def merged_data(use: Use) -> Iterator[Text]:
    """Told only where the value, repeated as its reader sees it, would change the result."""
    merged = [given for given in _data(use) if given.value.covered]
    if not merged:
        return
    values = list(use.values)
    for given in merged:
        values[given.position] = _as_seen(given.value)
    stored, seen = (review(use.function, as_given(use.function, v)) for v in (use.values, values))
    if seen.refusal is None and seen.result != stored.result:
        name, last = merged[0].arg.name, merged[0].value.covered[-1]
        value = quoted(last.value)
        yield Text(
            f"{name}: of the merged cells {last.address} only the first holds {value}, and the "
            "rest are blank; unmerge them, and fill in each",
            f"{name}: из объединённых ячеек {last.address} только в первой стоит {value}, а "
            "остальные пусты; отмените объединение и заполните каждую",
        )


def _as_seen(cells: Cells) -> Cells:
    """A header's merged cells stay as they are."""
    seen = Cells(map(list, cells))
    seen.header, seen.all_data = cells.header, cells.all_data
    first = next((at for at, row in enumerate(cells) if any(map(is_number, row))), 0)
    for row, column, value, _ in cells.covered:
        if row >= first and (first or row > 1 or cells.header or not _is_headed(cells)):
            seen[row][column] = value
    return seen


def _is_headed(cells: Cells) -> bool:
    """Whether a column of words begins with one that does not come again, merged over two rows."""
    return len(cells) > 2 and cells[0] not in cells[2:] and not any(map(is_number, cells[0]))


def other_rows_inside(use: Use) -> Iterator[Text]:
    """A form's row of 1, 2, 3 under its headers, or a labelled total, taken for a datum."""
    if any(isinstance(arg.kind, Triangle) for arg in use.function.args):
        return
    for given in _data(use):
        area = given.area
        if area is None or not isinstance(given.arg.kind, Column) or len(given.value) == 1:
            continue
        top, name = area.rows[0] if area.rows else 0, given.arg.name
        rows = [top + at for at, (cell, *_) in enumerate(given.value) if is_number(cell)]
        if area.rows and rows and is_numbering_row(use, area, rows[0]):
            yield Text(
                f"{name}: row {rows[0] + 1} numbers the columns, but counts as a datum; start the "
                "range under it",
                f"{name}: в строке {rows[0] + 1} номера столбцов, но они учтены как данные; "
                "начните диапазон под ней",
            )
            return
        for row in rows[1:][-_NEAR:]:
            if label := _summary_beside(use, area, row):
                yield Text(
                    f"{name}: row {row + 1}, {quoted(label)}, holds a total or a statistic, but "
                    "counts as a datum; end the range above it",
                    f"{name}: в строке {row + 1}, {quoted(label)}, стоит итог или статистика, но "
                    "она учтена как данные; закончите диапазон над ней",
                )
                return


def is_numbering_row(use: Use, area: Area, row: int) -> bool:
    column = area.columns[0]
    number = use.cell(area.sheet, row, column)
    if not is_number(number) or not 1 <= number <= column + 1 or row == 0:
        return False
    columns = range(column - int(number) + 1, column + 3)
    first, *below = ([use.cell(area.sheet, r, c) for c in columns] for r in range(row, row + 4))
    return numbers_the_columns(first, [line for line in below if not all(map(is_blank, line))])


def _summary_beside(use: Use, area: Area, row: int) -> Any:
    """In the table's own columns, and not a word that its other rows have too."""
    for column in range(area.columns[0] - 1, max(area.columns[0] - _NEAR, 0) - 1, -1):
        label, above = (use.cell(area.sheet, r, column) for r in (row, row - 1))
        if isinstance(label, str) and summary_label(label) in ("total", "statistic"):
            below = use.cell(area.sheet, row + 1, column)
            goes_on = isinstance(below, str) and not summary_label(below)
            is_datum = goes_on and is_number(use.cell(area.sheet, row + 1, area.columns[0]))
            return None if is_datum else label
        if is_blank(label) and is_blank(above):
            return None
    return None


def _data(use: Use) -> Iterator[Given]:
    """The ranges whose cells all go into one result."""
    for given in use.arguments:
        value = given.value
        is_range = isinstance(value, Cells) and len(value) * len(value[0]) > 1
        if is_range and not use.function.spreads(given.position):
            yield given
