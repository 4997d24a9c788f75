"""Checks that a sheet still shows what its formulas read, and holds nothing that they miss."""

from collections.abc import Iterable, Sequence

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula, Range, Sheet
from xlreliab.workbooks.parts.doubts import Check

_UNDO = Text(
    " Undo the change, or copy your data into a new template.",
    " Отмените изменение или перенесите данные в новый шаблон.",
)
MOVED = Text(
    "Rows or columns of the template have been moved, or added where nothing is read." + _UNDO.en,
    "Строки или столбцы шаблона перемещены или вставлены там, где они не учитываются." + _UNDO.ru,
)
_OVERWRITTEN = Text(
    "A calculated cell has been overwritten or moved." + _UNDO.en,
    "Вычисляемая ячейка перезаписана или перемещена." + _UNDO.ru,
)
_STRAY_NUMBER = Text(
    "A number stands on this page outside the yellow cells, and is not used. Move it into its "
    "cell, or off the page.",
    "На странице есть число вне жёлтых ячеек, и оно не учитывается. Перенесите его в свою ячейку "
    "или за пределы страницы.",
)
_HIDDEN = Text(
    "Hidden, folded or filtered rows hold data, so the page does not show all that was used. Show "
    "them: + in the left margin opens folded rows.",
    "В скрытых, свёрнутых или отфильтрованных строках есть данные, и на странице видно не всё. "
    "Покажите их: свёрнутые строки открывает «+» на левом поле.",
)


def top_row(area: str) -> str:
    return f"ROW(INDEX({area},1,1))"


def left_column(area: str) -> str:
    return f"COLUMN(INDEX({area},1,1))"


def hidden_rows(areas: Sequence[str]) -> Check:
    hidden = (f"IFERROR(COUNTA({a})-SUBTOTAL(103,{a}),0)" for a in areas)
    return Check(f"{'+'.join(hidden)}>0", _HIDDEN)


def strays(sheet: Sheet, area: str, place: Range, table: Range, parts: Iterable[str]) -> str:
    """How many entries of an area are neither in the `parts` of a table nor the sheet's texts."""
    texts = [
        f"-ISTEXT({entry.place.cell(0)})"
        for entry in sheet.entries
        if entry.content and place.holds(entry.place) and not table.holds(entry.place)
    ]
    return f"COUNTA({area})-COUNTA({','.join(parts)}){''.join(texts)}"


def page_checks(
    book: Book,
    sheet: Sheet,
    halves: dict[str, Range],
    inputs: Sequence[str],
    tables: Sequence[str],
) -> list[Check]:
    """`halves` are the page above and below its verdict, which a check cannot depend on."""
    (upper, above), (lower, below) = halves.items()
    calculated = [
        entry.place.cell(0)
        for entry in sheet.entries
        if isinstance(entry.content, Formula) and "label" not in entry.style
        if any(half.holds(entry.place) for half in halves.values())
        if not any(book.names[table].holds(entry.place) for table in tables)
    ]
    moved = [
        f"{top_row(lower)}-{top_row(upper)}-ROWS({upper})<>{below.row - above.height}",
        f"COLUMNS({upper})<>{above.width}",
    ]
    # A row that has been deleted is not shown and not used, so it does no harm.
    overwritten = (
        f"IFERROR(OR(COLUMN({cell})-{left_column(upper)}<>{cell.column},"
        f"NOT(_xlfn.ISFORMULA({cell}))),FALSE)"
        for cell in calculated
    )
    numbers = [
        *(f"ISNUMBER({book.inputs[name]})" for name in inputs),
        *(f"IFERROR(ISNUMBER({cell}),0)" for cell in calculated),
        *(f"COUNT({table})" for table in tables),
    ]
    return [
        Check(f"OR({','.join(moved)})", MOVED),
        *(_label_check(book, name, upper) for name in inputs),
        Check(f"OR({','.join(overwritten)})", _OVERWRITTEN),
        Check(f"COUNT({upper},{lower})>{'+'.join(numbers)}", _STRAY_NUMBER),
    ]


def _label_check(book: Book, name: str, page: str) -> Check:
    """Sorting or pasting can put another label, and its value, in an input's row."""
    row, label = f"{name}_row", book.labels[name]
    is_out_of_place = (
        f"OR(LEFT(INDEX({row},1,1),{len(label)})<>{book.quote(label)},"
        f"COLUMNS({row})<>COLUMNS({page}),{left_column(row)}<>{left_column(page)},"
        f"{top_row(row)}>={top_row(page)}+ROWS({page}))"
    )
    message = Text(
        f"The row “{label}” has been moved or renamed.{_UNDO.en}",
        f"Строка «{label}» перемещена или переименована.{_UNDO.ru}",
    )
    return Check(f"IFERROR({is_out_of_place},FALSE)", message)
