"""The sheet that gives a system's bound by every method."""

from xlreliab.core.text import Text
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, Call
from xlreliab.workbooks.parts.kept import column_number, is_kept, keep
from xlreliab.workbooks.parts.page import Content, Page

METHODS = rules.options_of("LOWER_P_SYSTEM", "method")


def sheet(book: Book, bounds: Call) -> None:
    methods = {key: name for key, name in METHODS.shown.items() if key != "auto"}
    keep(book, "methods", bounds, 2 * len(methods), 3)
    page = Page(book, Text("Methods", "Методы"), (305, 135, 340))
    page.continuation_title(
        Text("The bound by every method", "Нижняя граница ВБР по каждому методу"),
        Text(
            "For comparison only: reporting whichever is highest would void the confidence level.",
            "Только для сравнения: выбор наибольшей границы нарушает доверительную вероятность.",
        ),
    )
    for key, name in methods.items():
        value, note = (
            f'VLOOKUP("{key}",methods,{column_number("SYSTEM_BOUNDS", header)},0)'
            for header in ("bound", "note")
        )
        cells: list[tuple[Content, str]] = [
            (name, "label"),
            (Formula(f"IFERROR(IF(ISNUMBER({value}),{value},{DASH}),{DASH})"), "value probability"),
            (Formula(f'IF({is_kept("methods")},{note},"")'), "note"),
        ]
        book.define(f"by_{key}", page.line(cells, (1, 1, 1), 54)[1])
