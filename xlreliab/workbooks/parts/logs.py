"""The sheet Log, and the checks that all of it is read, and read as what it is."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlreliab.core.text import Text
from xlreliab.workbooks.parts import integrity
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.doubts import Check, first_fault
from xlreliab.workbooks.parts.page import Page
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.tables import Column, input_rows
from xlreliab.workbooks.parts.units import names_another_unit

LOG = Text("Log", "Журнал")
LOG_ROWS = 2_000
PLOTTED_ROWS = 500
IN_THE_LOG = Text("List the failures on the sheet Log.", "Отказы вносят на лист «Журнал».")

_ROWS_ON_A_PAGE = 45
_COLUMN_PIXELS = 150
_OUTSIDE = Text(
    "The sheet Log has entries beside or below its yellow cells, and they are not used. Move them "
    "into the yellow cells, or to another sheet. For more rows, insert them inside the log.",
    "На листе «Журнал» есть записи сбоку от жёлтых ячеек или под ними, и они не учитываются. "
    "Перенесите их в жёлтые ячейки или на другой лист. Новые строки вставляйте внутри журнала.",
)
_EXAMPLE_LEFT = Text(
    "The sheet Log still holds the example's last row. Clear what is left of the example; if the "
    "row is your own, insert a blank row above it.",
    "На листе «Журнал» осталась последняя строка примера. Удалите остатки примера; если это ваша "
    "строка, вставьте над ней пустую.",
)


class Headers(NamedTuple):
    """What a pasted header may be: one of `words`, or a text that holds one of `stems`."""

    words: tuple[str, ...] = ()
    stems: tuple[str, ...] = ()
    is_needed: bool = False  # whether numbers without any header are in doubt


TIMES = Headers(
    (
        "t",
        "h",
        "ttf",
        "tbf",
        "ttr",
        "age",
        "km",
        "failure",
        "failures",
        "ч",
        "км",
        "отказ",
        "отказы",
    ),
    (
        *("time", "hour", "hrs", "life", "lives", "moment", "cycle", "day", "year", "mile"),
        *("duration", "failed at", "failed_at", ", h", "(h)", "нараб", "врем", "момент", "час"),
        *("цикл", "сут", "ресурс", "пробег", "длительн", "прост", ", ч", "(ч)"),
    ),
)


class LogColumn(NamedTuple):
    """Without `headers`, the column holds words, and the function judges its header."""

    column: Column
    headers: Headers | None = TIMES


def log_sheet(
    report: Report,
    columns: Sequence[LogColumn],
    example: Sequence[Sequence[Any]],
    help: Text,
) -> None:
    """Each column is named with its header in row 1, so a message's row is the sheet's row.

    While the log fails a check, no result is computed from it.
    """
    book, names = report.book, [one.column.name for one in columns]
    page = Page(book, LOG, [_COLUMN_PIXELS] * len(columns))
    page.sheet.has_header_row = True
    table = input_rows(page, [one.column for one in columns], example, _ROWS_ON_A_PAGE, LOG_ROWS)
    # Unlike a fill, a conditional format does not make a spreadsheet print the empty rows.
    page.highlight(table._replace(row=page.row, height=table.height - page.row), "1=1", "marked")
    # Beside the header, so that deleting a row of the log cannot take the help with it.
    room = Text(f"There is room for {LOG_ROWS} rows.", f"Предусмотрено {LOG_ROWS} строк.")
    page.hint(f"{book.say(help)} {book.say(room)}", row=0)
    for at, (column, _) in enumerate(columns):
        book.define(column.name, table.strip(at))
        book.labels[column.name] = f"{book.say(LOG)} ({book.say(column.header)})"
        book.faults[column.name] = "log_fault"
    whole = book.define("whole_log", page.sheet.whole)
    strays = integrity.strays(page.sheet, "whole_log", whole, table, names)
    checks = [
        _aligned(names),
        Check(f"{strays}<>0", _OUTSIDE),
        *(
            _header_check(book, column, headers, at == 0)
            for at, (column, headers) in enumerate(columns)
            if headers
        ),
    ]
    if "time_unit" in book.inputs:
        timed = (column for column, headers in columns if headers and headers.stems)
        checks += [_unit_check(book, column) for column in timed]
    report.doubts.add_fault(first_fault(book, "log_fault", checks))
    is_left = f"IFERROR(INDEX({names[0]},{len(example) + 1})={example[-1][0]},FALSE)"
    report.doubts.add(Check(f"AND(item_is_own=1,{is_left})", _EXAMPLE_LEFT))
    report.data += names


def logged(column: str) -> str:
    """How many entries of a column begin with a digit, as a number does and no header."""
    return f'SUMPRODUCT((LEN(TRIM({column}))>0)*ISNUMBER(1*(LEFT(TRIM({column}),1)&"0")))'


def plot_limit(page: Page, plotted: str) -> None:
    """Say under a chart when it cannot hold all of its `plotted` points."""
    cut = Text(
        f"The chart shows only the first {PLOTTED_ROWS} points. The results use the whole log.",
        f"На графике только первые {PLOTTED_ROWS} точек. Результаты получены по всему журналу.",
    )
    said = f'IFERROR(IF(1*({plotted})>{PLOTTED_ROWS},{page.book.quote(cut)},""),"")'
    name = f"plot_note_{page.book.sheets.index(page.sheet) + 1}"
    page.book.define(name, page.across(Formula(said), "warning", 13.5).cell(0))


def _aligned(names: Sequence[str]) -> Check:
    """A column that is cut and pasted takes its name along."""
    out_of_line = (
        f"{integrity.top_row(name)}<>{integrity.top_row(names[0])},"
        f"{integrity.left_column(name)}<>{at}"
        for at, name in enumerate(names, 1)
    )
    return Check(f"OR({','.join(out_of_line)})", integrity.MOVED)


def _unit_check(book: Book, column: Column) -> Check:
    message = Text(
        f"{book.labels[column.name]}: the header names another unit of time than the report does. "
        "Nothing is converted: give all times in one unit.",
        f"{book.labels[column.name]}: в заголовке не та единица наработки, что в протоколе. "
        "Пересчёта нет: задайте все наработки в одной единице.",
    )
    return Check(names_another_unit(book, f"{column.name}_header"), message)


def _header_check(book: Book, column: Column, headers: Headers, is_first: bool) -> Check:
    """A function skips any header that does not name another quantity. That will do for the top
    cell of the first column. A further pasted column, or a word lower down, must be known.

    A log may be pasted under the template's header, so the header is the last of up to two texts.
    """
    name, own = column.name, column.header
    first = f"MATCH(TRUE,ISTEXT({name}),0)"

    def word(row: str, otherwise: str) -> str:
        cell = f"TRIM(INDEX({name},{row}))"
        return f'IF(ISERROR(1*(LEFT({cell},1)&"0")),{cell},{otherwise})'

    found = word(f"{first}+1", word(first, '""'))
    header = f"{name}_header"
    book.compute(header, Formula(f'IFERROR({found},"")', is_array=True, cached=book.say(own)))
    words = (*([own] if isinstance(own, str) else own), *headers.words)
    allowed = [*words, *([] if headers.is_needed else [""])]
    known = f"SUM(1*({header}={book.listed(allowed)}))"
    if headers.stems:
        known += f"+SUM(1*ISNUMBER(SEARCH({book.listed(headers.stems)},{header})))"
    said, place = book.say(own), book.quote(f"{book.labels[name]}: ")
    is_unknown = Text("the header is not known: ", "заголовок не распознан: ")
    is_missing = Text("the header is missing", "нет заголовка")
    cure = Text(
        f". If the column does hold this, head it “{said}”; otherwise clear it.",
        f". Если в столбце именно эта величина, назовите его «{said}», иначе очистите его.",
    )
    fault = f'IF({header}="",{book.quote(is_missing)},{book.quote(is_unknown)}&{header})'
    message = Formula(f"{place}&{fault}&{book.quote(cure)}")
    conditions = [f'COUNTA({name})>1*({header}<>"")', f"{known}=0"]
    conditions += [f'INDEX({name},1)=""'] * is_first
    return Check(f"AND({','.join(conditions)})", message)
