"""RELIAB_EXPLAIN on paper: its warnings on the report, and all of it on a sheet of its own."""

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula, Range
from xlreliab.workbooks.parts.calls import Call, filled, is_kept, keep
from xlreliab.workbooks.parts.page import Page

WORKING = Text("Working", "Расчёт")
WORKING_WIDTHS = (305, 135, 340)

_ROWS = 400
_SHORT_TEXT = 16  # longer ones go to the box of prose, where they can wrap
_PARAGRAPHS = 24
_WARNINGS = 6
_WARNING_LINES = 3
_CHARACTERS_IN_A_LINE = 125
_WARNING = Text("warning", "предупреждение")
_MORE_STEPS = Text(
    "There are more steps than fit here: RELIAB_EXPLAIN shows them all.",
    "Здесь поместились не все шаги: полный список даёт RELIAB_EXPLAIN.",
)
_MORE_WARNINGS = Text("… Continued on the sheet Working.", "… Продолжение на листе «Расчёт».")


def keep_working(book: Book, source: Call, record: str | None = None) -> None:
    """The working begins by repeating a kept `record`, whose keys mean little on paper."""
    table = keep(book, "working", source.explanation, _ROWS)
    book.define("working_labels", table.strip(0))
    book.define("working_values", table.strip(1))
    repeated = "0"
    if record is not None:
        book.define(f"{record}_keys", book.names[record].strip(0))
        repeated = f"IF({is_kept(record)},1+{filled(f'{record}_keys')},0)"
    book.store("working_skipped", [[Formula(repeated)]])


def step(book: Book, label: Text) -> str:
    """The value that the working gives under a label."""
    return f"VLOOKUP({book.quote(label)},working,2,0)"


def method_and_source(book: Book) -> Formula:
    method, source = step(book, Text("method", "метод")), step(book, Text("source", "источник"))
    return Formula(f'IFERROR({method}&CHAR(10)&{source},"")')


def warnings(page: Page) -> None:
    book = page.book
    rows = _rows_where(book, "warning_rows", f"working_labels={book.quote(_WARNING)}", _WARNINGS)
    # A text of over 255 characters runs on in a row without a label.
    texts = (
        f'IFERROR("(!) "&INDEX(working_values,{row})&" "'
        f'&IF(INDEX(working_labels,{row}+1)="",INDEX(working_values,{row}+1)&" ",""),"")'
        for row in rows
    )
    book.store("all_warnings", [[Formula(f"TRIM({'&'.join(texts)})")]])
    room, more = _WARNING_LINES * _CHARACTERS_IN_A_LINE, book.say(_MORE_WARNINGS)
    cut = f"LEFT(all_warnings,{room - len(more)})&{book.quote(more)}"
    shown = Formula(f"IF(LEN(all_warnings)>{room},{cut},all_warnings)")
    book.define("warnings", page.across(shown, "warning", 11.5 * _WARNING_LINES).cell(0))


def working(page: Page, steps: int) -> None:
    """The figures, and beside them the prose in one box: rows do not grow with a formula's text."""
    book, numbers = page.book, page.book.counting(_ROWS)
    # An explanation of one row, the cause of an error, repeats down the whole array.
    is_new = f"(({numbers}=1)+(working_labels<>INDEX(working,1,1))>0)"
    is_new += f'*(working_values<>"")*({numbers}>working_skipped)'
    is_prose = f'(ISTEXT(working_values)*(LEN(working_values)>{_SHORT_TEXT})+(working_labels="")>0)'
    page.heading(Text("Intermediate values and notes", "Промежуточные значения и примечания"))
    *rows, more_prose = _rows_where(book, "prose_rows", f"{is_new}*{is_prose}", _PARAGRAPHS + 1)
    paragraphs = (
        f'IFERROR(IF(INDEX(working,{row},1)=""," ",{"CHAR(10)&CHAR(10)&" if at else ""}'
        f'INDEX(working,{row},1)&": ")&INDEX(working,{row},2),"")'
        for at, row in enumerate(rows)
    )
    box = page.sheet.put(
        Range(page.sheet.name, page.row, 2, steps), Formula("&".join(paragraphs)), "prose"
    )
    book.define("working_notes", box.cell(0))
    *rows, more_steps = _rows_where(book, "step_rows", f"{is_new}*(1-{is_prose})", steps + 1)
    for row in rows:
        label, value = (Formula(f'IFERROR(INDEX(working,{row},{n}),"")') for n in (1, 2))
        page.line([(label, "figure left small"), (value, "figure left small")], [1, 1], 13.5)
    is_all = f"MIN({more_prose},{more_steps})>{_ROWS}"
    page.across(Formula(f'IF({is_all},"",{book.quote(_MORE_STEPS)})'), "hint", 13.5)


def working_sheet(book: Book, title: Text) -> None:
    page = Page(book, WORKING, WORKING_WIDTHS)
    page.title(title)
    working(page, 52)


def _rows_where(book: Book, name: str, condition: str, count: int) -> list[str]:
    """The first rows of the working that meet a condition; then a row past its end."""
    past = _ROWS + 1
    book.compute(f"{name}_all", f"IF({condition},{book.counting(_ROWS)},{past})", _ROWS)
    rows = book.store(name, [[Formula(f"SMALL({name}_all,{k})")] for k in range(1, count + 1)])
    return [f"INDEX({name},{k})" for k in range(1, rows.height + 1)]
