"""The sheet that holds the triangle, and the lives that it gives."""

from xlreliab.core.text import Text
from xlreliab.workbooks.parts import integrity
from xlreliab.workbooks.parts.book import Range, Words
from xlreliab.workbooks.parts.calls import Call, call
from xlreliab.workbooks.parts.doubts import Check, first_fault
from xlreliab.workbooks.parts.kept import column_number, is_kept, keep
from xlreliab.workbooks.parts.logs import LOG
from xlreliab.workbooks.parts.page import Page
from xlreliab.workbooks.parts.report import Report

LOTS = 60
LIVES = {"ages": "time", "states": "status", "units": "count", "seen_good": "last_good"}

_SPARE = 4  # rows, and columns, for further headings and totals
_MONTHS = Text(
    "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "янв фев мар апр май июн июл авг сен окт ноя дек",
)
_SHIPPED = (1200, 1350, 1100, 1500, 1420, 1600, 1380, 1250, 1700, 1550, 1480, 1620)
_BY_AGE = (
    (2, 3, 5, 4, 7, 6, 5, 9, 7, 10, 8, 11),
    (1, 5, 4, 6, 5, 9, 7, 8, 11, 9, 12),
    (3, 2, 4, 3, 6, 5, 8, 6, 7, 9),
    (2, 4, 7, 5, 8, 7, 10, 8, 12),
    (3, 5, 3, 7, 6, 9, 7, 10),
    (1, 4, 6, 8, 7, 10, 9),
    (2, 3, 6, 5, 8, 6),
    (0, 4, 3, 6, 5),
    (4, 4, 7, 6),
    (2, 6, 5),
    (3, 3),
    (2,),
)
HOW_TO = Text(
    "Fill in the sheet Log, or paste over it: a row for each lot, with its units in column B, "
    "and a column for each period, with that period's returns. Headings may be months, dates or "
    f"numbers. There is room for {LOTS} lots and periods.",
    "Возвраты вносят на лист «Журнал»: строка — партия, её объём в столбце B; столбец — "
    "период, в нём возвраты за этот период. Заголовки — месяцы, даты или номера. "
    f"Предусмотрено {LOTS} партий и периодов.",
)
_OUTSIDE = Text(
    "The sheet Log has entries beside or below its yellow cells, and they are not used. Move them "
    "into the yellow cells, or to another sheet.",
    "На листе «Журнал» есть записи сбоку от жёлтых ячеек или под ними, и они не учитываются. "
    "Перенесите их в жёлтые ячейки или на другой лист.",
)
_EXAMPLE_LEFT = Text(
    "The sheet Log still holds the example's last lot or last period. Clear what is left of it.",
    "На листе «Журнал» осталась последняя партия или последний период примера. Удалите их.",
)
_TOO_LONG = Text(
    f"The triangle spans more than {LOTS} periods. Use longer ones.",
    f"Треугольник охватывает больше {LOTS} периодов. Укрупните периоды.",
)


def triangle_sheet(report: Report) -> Call:
    """Names the columns of LIVES. While the triangle is at fault, nothing is computed from them."""
    book = report.book
    table = _lay_out(report)
    for name, place, label in (
        ("returns", table, book.say(LOG)),
        ("shipped", table.strip(1), f"{book.say(LOG)} ({book.say(Text('Shipped', 'Отгружено'))})"),
    ):
        book.define(name, place)
        book.labels[name], book.faults[name] = label, "log_fault"
    moved = (
        f"OR({integrity.top_row('shipped')}<>{integrity.top_row('returns')},"
        f"{integrity.left_column('returns')}<>1,{integrity.left_column('shipped')}<>2)"
    )
    sheet = book.sheets[-2]
    strays = integrity.strays(
        sheet, "whole_log", book.define("whole_log", sheet.whole), table, ["returns"]
    )
    checks = [Check(moved, integrity.MOVED), Check(f"{strays}<>0", _OUTSIDE)]
    report.doubts.add_fault(first_fault(book, "log_fault", checks))
    report.doubts.add(Check(f"AND(item_is_own=1,{_holds_the_example()})", _EXAMPLE_LEFT))
    report.data.append("returns")
    return _lives(report)


def _lay_out(report: Report) -> Range:
    book, periods = report.book, LOTS + _SPARE
    page = Page(book, LOG, [100, 90, *[64] * periods])
    page.sheet.has_header_row, page.sheet.label_columns = True, 2
    names = book.say(_MONTHS).split()
    months = [f"{names[at % 12]} {2025 + at // 12}" for at in range(len(_SHIPPED) + 1)]
    headers: list[Words] = [Text("Lot", "Партия"), Text("Shipped", "Отгружено"), *months[1:]]
    [corner, *_] = page.line(
        [(header, "input bold small") for header in headers], [1] * len(headers)
    )
    for at, (units, returns) in enumerate(zip(_SHIPPED, _BY_AGE, strict=True)):
        row: list[str | int | None] = [months[at], units, *[None] * at, *returns]
        page.line([(cell, "input") for cell in row], [1] * len(row))
    table = corner._replace(height=LOTS + _SPARE + 1, width=page.columns)
    # Unlike a fill, a conditional format does not make a spreadsheet print the empty cells.
    page.highlight(table, "1=1", "marked")
    return table


def _holds_the_example() -> str:
    """Its last lot, or the top of its last column."""
    lots = len(_SHIPPED)
    last_lot = f"INDEX(shipped,{lots})={_SHIPPED[-2]},INDEX(shipped,{lots + 1})={_SHIPPED[-1]}"
    last_period = ",".join(
        f"INDEX(returns,{at + 2},{lots + 2})={row[-1]}" for at, row in enumerate(_BY_AGE[:5])
    )
    return f"IFERROR(OR(AND({last_lot}),AND({last_period})),FALSE)"


def _lives(report: Report) -> Call:
    book, rows = report.book, 2 * (LOTS + _SPARE) + 3
    lives = call(book, "WARRANTY_LIVES", "shipped", "returns", "warranty")
    table = keep(book, "lives", lives, rows, len(LIVES))
    for name, header in LIVES.items():
        book.define(name, table.strip(column_number("WARRANTY_LIVES", header) - 1).body)
        book.labels[name], book.faults[name] = book.say(LOG), "lives_fault"
    is_cut = f'IF(INDEX(lives,{rows},1)="","",{book.quote(_TOO_LONG)})'
    book.let("lives_fault", f"IF({is_kept('lives')},{is_cut},{lives.cause})")
    report.doubts.add_fault("lives_fault")
    report.doubts.rest_on(lives)
    return lives
