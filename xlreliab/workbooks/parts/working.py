"""RELIAB_EXPLAIN on paper: its warnings on the report, and all of it on a sheet of its own."""

from xlreliab.core.text import Text
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call, keep
from xlreliab.workbooks.parts.page import Page

WORKING = Text("Working", "Расчёт")

_ROWS = 400
_SHORT_TEXT = 50  # longer ones go to the box of prose, where they can wrap
_PARAGRAPHS = 12
_WARNINGS = 3
_WARNING = Text("warning", "предупреждение")
_MORE = Text(
    "There are more steps than fit here: RELIAB_EXPLAIN shows them all.",
    "Здесь поместились не все шаги: полный список даёт RELIAB_EXPLAIN.",
)


def keep_working(book: Book, source: Call) -> None:
    table = keep(book, "working", source.explanation, _ROWS)
    book.define("working_labels", table.strip(0))
    book.define("working_values", table.strip(1))


def step(book: Book, label: Text) -> str:
    """The value that the working gives under a label."""
    return f"VLOOKUP({book.quote(label)},working,2,0)"


def warnings(page: Page, height: float = 34.5) -> None:
    book = page.book
    rows = _rows_where(book, "warning_rows", f"working_labels={book.quote(_WARNING)}", _WARNINGS)
    texts = (f'IFERROR("(!) "&INDEX(working_values,{row})&" ","")' for row in rows)
    book.define("warnings", page.across(Formula("&".join(texts)), "warning", height).cell(0))


def working(page: Page, steps: int = 36) -> None:
    """The prose in one box, then the figures. Rows do not grow when a formula's text does."""
    book = page.book
    # An explanation of one row, the cause of an error, repeats down the whole array.
    is_new = f"(({book.counting(_ROWS)}=1)+(working_labels<>INDEX(working,1,1))>0)"
    is_new += '*(working_values<>"")'
    is_prose = f'((LEN(working_values)>{_SHORT_TEXT})+(working_labels="")>0)'
    page.heading(Text("Intermediate values and notes", "Промежуточные значения и примечания"))
    paragraphs = (
        f'IFERROR(IF(INDEX(working,{row},1)="","",INDEX(working,{row},1)&": ")'
        f'&INDEX(working,{row},2)&CHAR(10),"")'
        for row in _rows_where(book, "prose_rows", f"{is_new}*{is_prose}", _PARAGRAPHS)
    )
    *rows, extra = _rows_where(book, "step_rows", f"{is_new}*(1-{is_prose})", steps + 1)
    page.across(Formula("&".join(paragraphs)), "prose", 132)
    half = page.columns // 2 + 1
    for row in rows:
        label, value = (Formula(f'IFERROR(INDEX(working,{row},{n}),"")') for n in (1, 2))
        cells = [(label, "figure left small"), (value, "figure left small")]
        page.line(cells, [half, page.columns - half], 13.5)
    page.across(Formula(f'IF({extra}>{_ROWS},"",{book.quote(_MORE)})'), "hint", 13.5)


def working_sheet(book: Book, title: Text) -> None:
    page = Page(book, WORKING)
    page.title(title)
    working(page, 44)


def _rows_where(book: Book, name: str, condition: str, count: int) -> list[str]:
    """The first rows of the working that meet a condition; then a row past its end."""
    past = _ROWS + 1
    book.compute(f"{name}_all", f"IF({condition},{book.counting(_ROWS)},{past})", _ROWS)
    rows = book.store(name, [[Formula(f"SMALL({name}_all,{k})")] for k in range(1, count + 1)])
    return [f"INDEX({name},{k})" for k in range(1, rows.height + 1)]
