"""Tables that the user fills in, within a report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlreliab.core.text import Text
from xlreliab.workbooks.parts import integrity
from xlreliab.workbooks.parts.book import Book, Formula, Range, Words
from xlreliab.workbooks.parts.doubts import Check, first_fault
from xlreliab.workbooks.parts.page import Page
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.rules import Options, Rule

_ROW_POINTS = 15
_WATCHED_COLUMNS = 52
_OUTSIDE = Text(
    "There are entries beside, above or below the table, and they are not used. Move them into "
    "its yellow cells, or to another sheet. For more rows, insert them inside the table.",
    "Рядом с таблицей, над ней или под ней есть записи, и они не учитываются. Перенесите их в её "
    "жёлтые ячейки или на другой лист. Новые строки вставляйте внутри таблицы.",
)
_NO_HEADER = Text(
    "A column of the table has entries but no header in the first row. Restore the header.",
    "В столбце таблицы есть записи, но нет заголовка в первой строке. Восстановите заголовок.",
)


class Column(NamedTuple):
    name: str
    header: Words
    rule: Rule
    counts_rows: bool = False  # it is no input, but shows 0, 1, 2, ...


def input_rows(
    page: Page, columns: Sequence[Column], example: Sequence[Sequence[Any]], rows: int, room: int
) -> Range:
    """A header and `rows` yellow rows, as the top of a table that has `room` rows."""
    spans = [1] * len(columns)
    [corner, *_] = page.line([(column.header, "header") for column in columns], spans)
    table = corner._replace(height=room + 1, width=len(columns))
    for at in range(rows):
        values = example[at] if at < len(example) else [None] * len(columns)
        shown = [
            column.rule.shown[value] if value and isinstance(column.rule, Options) else value
            for column, value in zip(columns, values, strict=True)
        ]
        cells = [(cell, "input") for cell in shown]
        if columns[0].counts_rows:
            cells[0] = Formula(f"ROWS({table.strip(1)._replace(height=at + 2).local})-2"), "value"
        page.line(cells, spans, _ROW_POINTS)
    for at, column in enumerate(columns):
        page.validate(column.name, table.strip(at).body, column.rule)
    return table


def input_table(
    page: Report,
    name: str,
    columns: Sequence[Column],
    example: Sequence[Sequence[Any]],
    rows: int,
    shown: int,
    checks: Sequence[Check] = (),
) -> Range:
    """A table between two headings. Rows past `shown` are folded, so that the report fits a page.

    It ends with a plain row, so a row inserted under the last yellow one is inside it. While it
    fails a check, no result is computed from it.
    """
    book = page.book
    table = book.define(name, input_rows(page, columns, example, rows, rows + 1))
    page.sheet.folded_rows = range(page.row - rows + shown, page.row)
    page.line([(None, "figure")] * len(columns), [1] * len(columns), _ROW_POINTS)
    if shown < rows:
        page.hint(
            Text(
                f"For up to {rows} rows, click + in the left margin. Messages count the header as "
                "row 1.",
                f"Все {rows} строк открывает «+» на левом поле. В сообщениях заголовок — строка 1.",
            )
        )
    around = Range(table.sheet, table.row - 1, 0, table.height + 2, _WATCHED_COLUMNS)
    book.define(f"{name}_around", around)
    fault = book.faults[name] = f"{name}_fault"
    page.tables.append(name)
    for at, column in enumerate(columns):
        if not column.counts_rows:
            page.data.append(f"INDEX({name},0,{at + 1})")
    page.doubts.add_fault(fault)

    def check_once_the_next_heading_stands() -> None:
        strays = integrity.strays(page.sheet, f"{name}_around", around, table, [name])
        unheaded = f"SUMPRODUCT((LEN(TRIM(INDEX({name},1,0)))=0)*(LEN(TRIM({name}))>0))>0"
        own = [Check(f"{strays}<>0", _OUTSIDE), Check(unheaded, _NO_HEADER)]
        first_fault(book, fault, [*own, *checks])

    page.on_close.append(check_once_the_next_heading_stands)
    return table


def filled_in_every_row(
    book: Book, table: str, width: int, header: Words, spellings: Sequence[str]
) -> Check:
    """For a column whose blank a function would take as 1. It is found by its header."""
    row = "&".join(f"INDEX({table},0,{column})" for column in range(1, width + 1))
    known = book.listed(dict.fromkeys([book.say(header), *spellings]))
    is_column = f"ISNUMBER(MATCH(TRIM(INDEX({table},1,0)),{known},0))"
    said = book.say(header)
    return Check(
        f"SUMPRODUCT({is_column}*(LEN(TRIM({table}))>0))<SUMPRODUCT(1*(LEN(TRIM({row}))>0))",
        Text(
            f"Every row of the table needs a number under the header “{said}”: a blank is not "
            "taken as 1.",
            f"В каждой строке таблицы нужно число под заголовком «{said}»: пустая ячейка за 1 не "
            "принимается.",
        ),
    )
