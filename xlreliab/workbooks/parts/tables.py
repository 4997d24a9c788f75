"""Tables that the user fills in."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula, Range, Words
from xlreliab.workbooks.parts.page import WIDTH, Page, text_height
from xlreliab.workbooks.parts.rules import Options, Rule

LOG_ROWS = 500
LOG = Text("Log", "Журнал")

_ROW_POINTS = 15
_LOG_ROWS_ON_A_PAGE = 45
_LOG_COLUMN = 130
_ROWS_WATCHED_BELOW = 500


class Column(NamedTuple):
    name: str
    header: Words
    rule: Rule
    counts_rows: bool = False  # it is no input, but shows 0, 1, 2, ...


def input_table(
    page: Page, columns: Sequence[Column], example: Sequence[Sequence[Any]], rows: int, marked: int
) -> Range:
    """The table with its header. Rows past `marked` get their colour by a conditional format,
    which, unlike a fill, does not make a spreadsheet print them while they are empty."""
    spans = [1] * len(columns)
    [corner, *_] = page.line([(column.header, "header") for column in columns], spans)
    table = corner._replace(height=rows + 1, width=len(columns))
    for at in range(rows):
        values = example[at] if at < len(example) else [None] * len(columns)
        shown = [
            column.rule.shown[value] if value and isinstance(column.rule, Options) else value
            for column, value in zip(columns, values, strict=True)
        ]
        cells = [(cell, "input" if at < marked else "figure") for cell in shown]
        if columns[0].counts_rows:
            cells[0] = Formula(f"ROWS({table.strip(1)._replace(height=at + 2).local})-2"), "value"
        page.line(cells, spans, _ROW_POINTS)
    if marked < rows:
        page.highlight(
            table._replace(row=table.row + 1 + marked, height=rows - marked), "1=1", "marked"
        )
    for at, column in enumerate(columns):
        page.validate(column.name, table.strip(at).body, column.rule)
    return table


def folded_table(
    page: Page,
    columns: Sequence[Column],
    example: Sequence[Sequence[Any]],
    rows: int,
    shown: int,
) -> Range:
    """A table within a report. Its spare rows are folded, so that the report fits a page."""
    table = input_table(page, columns, example, rows, rows)
    page.sheet.folded_rows = range(page.row - rows + shown, page.row)
    spare = table._replace(row=page.sheet.folded_rows.start, height=rows - shown)
    if columns[0].counts_rows:
        spare = spare._replace(column=1, width=spare.width - 1)
    more = Text(
        f"For up to {rows} rows, click + in the left margin. Messages count the header as row 1.",
        f"Чтобы открыть все {rows} строк, нажмите «+» на левом поле. "
        "В сообщениях заголовок считается строкой 1.",
    )
    folded = Text(
        "The folded rows hold data too: click + in the left margin before you print.",
        "В свёрнутых строках тоже есть данные: перед печатью нажмите «+» на левом поле.",
    )
    quote, used, in_sight = (
        page.book.quote,
        f"COUNTA({spare.local})",
        f"SUBTOTAL(103,{spare.local})",
    )
    hint = Formula(f'IF({used}=0,{quote(more)},IF({in_sight}<{used},{quote(folded)},""))')
    place = page.across(hint, "hint", 15)
    cell = page.book.define("table_hint", place.cell(0)).local
    page.highlight(place, f"{cell}={quote(folded)}", "open")
    return table


def log_sheet(
    book: Book, columns: Sequence[Column], example: Sequence[Sequence[Any]], help: Text
) -> None:
    """Each column is named with its header in row 1, so a message's row is the sheet's row."""
    rest = WIDTH - _LOG_COLUMN * len(columns) - 20
    page = Page(book, LOG, [*[_LOG_COLUMN] * len(columns), 20, rest])
    page.sheet.has_header_row = True
    table = input_table(page, columns, example, LOG_ROWS, _LOG_ROWS_ON_A_PAGE)
    for at, column in enumerate(columns):
        book.define(column.name, table.strip(at))
        book.labels[column.name] = f"{book.say(LOG)} ({book.say(column.header)})"
        book.log_columns.add(column.name)
    book.define("below_log", table._replace(row=table.height, height=_ROWS_WATCHED_BELOW))
    book.store("log_overflows", [[Formula("COUNTA(below_log)>0")]])
    room = Text(f"There is room for {LOG_ROWS} rows.", f"Предусмотрено {LOG_ROWS} строк.")
    # Beside the header, so that deleting a row of the log cannot take the help with it.
    text = f"{book.say(help)} {book.say(room)}"
    page.sheet.put(table.cell(0, len(columns) + 1), text, "hint")
    page.sheet.heights[0] = max(page.sheet.heights[0], text_height(text, rest, 8))
