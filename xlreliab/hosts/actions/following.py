"""Following a selected log as it grows.

Rows typed under the selection join it, down to the first blank row or the first total. A total is
a formula with a range in it, such as =SUM(L2:L7). Any other number further down gives a warning.
"""

from collections.abc import Mapping
from typing import NamedTuple

from xlreliab.cells.dates import EARLIEST_DATE
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.chart_sheet import ChartSheet
from xlreliab.hosts.actions.dialects import literal


class Followed(NamedTuple):
    references: list[str]
    shown: str  # an expression for the address of the rows in use
    most_rows: int


def follow(sheet: ChartSheet, columns: Mapping[str, Area]) -> Followed:
    """Gives each column a name on the new sheet, which stands for its rows in use."""
    steps, dialect, call = sheet.steps, sheet.dialect, sheet.dialect.call
    first = next(iter(columns.values()))
    if any(area.width > 1 for area in columns.values()):  # rows are taken as they are
        references = [area.reference(dialect) for area in columns.values()]
        return Followed(references, literal(references[0].replace("$", "")), first.size)
    height = max(area.without_padding().height for area in columns.values())
    # The last of these rows is only watched, so that a log that outgrows them is noticed.
    rows = min(area.height + area.room for area in columns.values()) + 1
    for name, area in columns.items():
        steps.name(f"{name}_room", area.reference(dialect, rows))
    steps.name("selected", first.reference(dialect, height))
    rooms = [f"{name}_room" for name in columns]
    room = rooms[0]

    after = f"(ROW({room})>MAX(ROW(selected)))"
    blank = f'({"&".join(rooms)}="")'
    total = f"""ISNUMBER({call("FIND", '":"', call(dialect.formula_text, room))})"""

    def first_row(test: str) -> str:
        return sheet.value(call("IFERROR", call("MATCH", 1, f"{after}*{test}", 0), f"ROWS({room})"))

    first_blank, first_total = first_row(blank), first_row(total)
    # The blank row is taken in: Calc would pass one empty cell as 0.
    taken = sheet.value(call("MIN", first_blank, f"{first_total}-1"))
    filled = sheet.value(f"{call('MIN', first_blank, first_total)}-1")
    for name, cells in zip(columns, rooms, strict=True):
        steps.name(name, f"{call('INDEX', cells, 1, 1)}:{call('INDEX', cells, taken, 1)}")

    top, column = sheet.value(f"MIN(ROW({room}))"), sheet.value(f"MIN(COLUMN({room}))")

    def address(position: str) -> str:
        return call("ADDRESS", f"{top}+{position}-1", column, 4)

    beyond = f"(ROW({room})>={top}+{filled})*ISNUMBER({room})*(1-{total})"
    stray = sheet.value(call("IFERROR", call("MATCH", 1, beyond, 0), 0))
    sheet.warn_if(
        f"{stray}>0",
        sheet.words("the number in cell ", "число в ячейке ")
        + f"&{address(stray)}&"
        + sheet.words(
            " and any below it are left out. If they are data, close the gap above them, or "
            "select all the data and press the button again",
            " и числа под ним не учтены. Если это данные, уберите пропуск над ними или выделите "
            "все данные и повторите команду",
        ),
    )
    # Data may come from formulas with ranges too, but then most of them do.
    totals = sheet.value(f"SUM((1-{after})*{total})")
    sheet.warn_if(
        call("AND", f"{totals}>0", f"2*{totals}<COUNT(selected)"),
        sheet.words(
            "a selected cell seems to hold a total, which counts as data; select the data alone",
            "похоже, в выделении есть итог, и он учтён как данные; выделите только данные",
        ),
    )
    _warn_of_dates(sheet, call("INDEX", room, filled, 1))
    prefix = literal(f"{first.sheet}!" if first.sheet else "")
    return Followed(list(columns), f'{prefix}&{address("1")}&":"&{address(filled)}', rows - 1)


def _warn_of_dates(sheet: ChartSheet, cell: str) -> None:
    call = sheet.dialect.call
    as_date = f"""LEFT({call("CELL", '"format"', cell)})="D\""""
    sheet.warn_if(
        call("IFERROR", call("AND", as_date, f"N({cell})>={EARLIEST_DATE}"), 0),
        sheet.words(
            "these are dates, which count as days from 1900, not as operating times; subtract "
            "the date of the start",
            "это даты, то есть сутки с 1900 года, а не наработки; вычтите из них дату начала",
        ),
    )
