"""The sheet Working: RELIAB_EXPLAIN on paper, so that a reviewer can redo the sum by hand."""

from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.functions.common import PLAN_CODE
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call
from xlreliab.workbooks.parts.kept import filled, is_kept, keep
from xlreliab.workbooks.parts.page import Content, Page

_WORKING = Text("Working", "Расчёт")
_WIDTHS = (290, 100, 290, 100)
_SHORT_TEXT = 16  # longer ones go to the box of prose, where they can wrap
_PARAGRAPHS = 20
_DIGITS = 6
_ROW_POINTS, _LINE_POINTS, _CHARACTERS_IN_A_LINE = 12, 10.5, 135
# Released labels never change, since formulas look them up, but a page keeps to the glossary.
_RENAMED = {
    "количество отказов r": "число отказов r",
    "количество объектов n": "число объектов n",
    "точечная оценка MTTF": "точечная оценка средней наработки",
    **{key: names[0] for key, names in PLAN_CODE.options.items()},
}
_MORE_STEPS = Text(
    "There are more steps than fit here: RELIAB_EXPLAIN shows them all.",
    "Здесь поместились не все шаги: полный список даёт RELIAB_EXPLAIN.",
)


class Section(NamedTuple):
    """A kept working on the sheet: `lines` of prose, then two blocks of `rows` figures."""

    title: Text
    name: str = "working"
    lines: int = 14
    rows: int = 48


def keep_working(
    book: Book, source: Call, record: str | None = None, name: str = "working", steps: int = 160
) -> None:
    """The working begins by repeating a kept `record`, whose keys mean little on paper."""
    table = keep(book, name, source.explanation, steps)
    book.define(f"{name}_labels", table.strip(0))
    book.define(f"{name}_values", table.strip(1))
    repeated = "0"
    if record is not None:
        book.define(f"{record}_keys", book.names[record].strip(0))
        repeated = f"IF({is_kept(record)},1+{filled(f'{record}_keys')},0)"
    book.let(f"{name}_skipped", repeated)


def step(book: Book, label: Text, working: str = "working") -> str:
    """The value that a kept working gives under a label."""
    return f"VLOOKUP({book.quote(label)},{working},2,0)"


def method_and_source(book: Book, working: str = "working") -> Formula:
    method = step(book, Text("method", "метод"), working)
    source = step(book, Text("source", "источник"), working)
    return Formula(f'IFERROR({method}&CHAR(10)&{source},"")')


def working_sheet(book: Book, *sections: Section) -> None:
    """Add it after every report is closed: it ends with the warnings that did not fit there."""
    page = Page(book, _WORKING, _WIDTHS)
    page.continuation_title(Text(f"{book.title}: working", f"{book.title}: расчёт"))
    if "verdict" in book.names:  # a working states a decision even while the report withholds it
        page.across(Formula("verdict"), "lead bold", 13.5)
    for section in sections:
        _section(page, section)
    page.across(Formula("&".join(book.overflows)), "warning", 66)


def further_working_sheet(book: Book, name: Text, section: Section) -> None:
    """For a secondary result, whose working would not fit on the page of the main one."""
    page = Page(book, name, _WIDTHS)
    page.continuation_title(Text(f"{book.title}: working", f"{book.title}: расчёт"))
    _section(page, section)


def _section(page: Page, section: Section) -> None:
    """The prose stands in one box, since rows do not grow with a formula's text."""
    book, name = page.book, section.name
    steps, labels, values = book.names[name].height, f"{name}_labels", f"{name}_values"
    numbers = book.counting(steps)
    # An explanation of one row, the cause of an error, repeats down the whole array.
    is_new = f"(({numbers}=1)+({labels}<>INDEX({name},1,1))>0)"
    is_new += f'*({values}<>"")*({numbers}>{name}_skipped)'
    # That a log's header was skipped is plain from the sheet Log.
    for column in book.faults:
        is_new += f'*(LEFT({values},{len(column) + 1})<>"{column}:")'
    is_prose = f'(ISTEXT({values})*(LEN({values})>{_SHORT_TEXT})+({labels}="")>0)'
    page.heading(section.title)
    *rows, more_prose = _rows_where(book, name, "prose", f"{is_new}*{is_prose}", _PARAGRAPHS + 1)
    paragraphs = (
        f'IFERROR(IF(INDEX({name},{row},1)=""," ",{"CHAR(10)&" if at else ""}'
        f'INDEX({name},{row},1)&": ")&INDEX({name},{row},2),"")'
        for at, row in enumerate(rows)
    )
    box = page.across(Formula("&".join(paragraphs)), "prose", section.lines * _LINE_POINTS + 3)
    book.define(f"{name}_notes", box.cell(0))
    *rows, more_steps = _rows_where(
        book, name, "step", f"{is_new}*(1-{is_prose})", 2 * section.rows + 1
    )
    for pair in zip(rows[: section.rows], rows[section.rows :], strict=True):
        cells: list[tuple[Content, str]] = [
            (Formula(f'IFERROR({shown},"")'), "figure left tiny")
            for row in pair
            for shown in (
                _by_the_glossary(book, f"INDEX({name},{row},1)"),
                _shown(book, f"INDEX({name},{row},2)"),
            )
        ]
        page.line(cells, [1] * 4, _ROW_POINTS)
    lines = f"ROUNDUP((LEN({labels})+LEN({values})+2)/{_CHARACTERS_IN_A_LINE},0)"
    book.compute(f"{name}_prose_lines", f"SUM({is_new}*{is_prose}*{lines})")
    is_all = f'AND(MIN({more_prose},{more_steps})>{steps},INDEX({values},{steps})="",'
    is_all += f"{name}_prose_lines<={section.lines})"
    is_all = f"OR({is_all},INDEX({labels},2)=INDEX({labels},1))"
    more = page.across(Formula(f'IF({is_all},"",{book.quote(_MORE_STEPS)})'), "warning", 12)
    book.define(f"{name}_is_cut", more.cell(0))


def _by_the_glossary(book: Book, text: str) -> str:
    if book.language == "en":
        return text
    if "renamed_labels" not in book.names:
        book.store("renamed_labels", [list(pair) for pair in _RENAMED.items()])
    return f"IFERROR(VLOOKUP({text},renamed_labels,2,0),{text})"


def _shown(book: Book, value: str) -> str:
    """Six significant digits; just under 1, as many as give four digits of what is lacking."""
    lacking = f"IF(AND({value}>0,{value}<1),3-INT(LOG10(1-{value})),0)"
    digits = f"MAX({_DIGITS - 1}-INT(LOG10(ABS({value}))),{lacking})"
    number = f"IF({value}=0,0,ROUND({value},{digits}))"
    return f"IF(ISNUMBER({value}),{number},{_by_the_glossary(book, value)})"


def _rows_where(book: Book, working: str, kind: str, condition: str, count: int) -> list[str]:
    """The first rows of a working that meet a condition; then a row past its end."""
    name, steps = f"{working}_{kind}_rows", book.names[working].height
    book.compute(f"{name}_all", f"IF({condition},{book.counting(steps)},{steps + 1})", steps)
    ranks = range(1, count + 1)
    book.store(name, [[Formula(f"SMALL({name}_all,{min(k, steps)})")] for k in ranks])
    return [f"INDEX({name},{k})" for k in ranks]
