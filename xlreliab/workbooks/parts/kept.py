"""Records, tables and workings kept on the hidden sheet, and read by key, header or label."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from xlreliab import functions
from xlreliab.drawing.catalogue import grid_line
from xlreliab.drawing.charts import Chart
from xlreliab.workbooks.parts.book import Book, Formula, Range
from xlreliab.workbooks.parts.calls import Call

_STEPS = 60


def keep(book: Book, name: str, source: Call | str, rows: int, columns: int = 2) -> Range:
    """Compute a record or a table once, and give `name` to a copy that is fit for use.

    The copy has blanks for the #N/A of the padding, since Calc calls no function on a range with
    an error. Its texts are made anew: Calc finds those in an add-in's array equal to one another,
    and to no other text.
    """
    raw = f"{name}_padded"
    book.compute(raw, str(source), rows, columns)
    return book.compute(name, f'IFERROR(IF(ISTEXT({raw}),{raw}&"",{raw}),"")', rows, columns)


def entry(record: str, key: str) -> str:
    """A value of a kept record, or the record's own error."""
    return f'IF({is_kept(record)},VLOOKUP("{key}",{record},2,0),INDEX({record}_padded,1,1))'


def is_kept(record: str) -> str:
    return f"ISTEXT(INDEX({record}_padded,1,1))"


def filled(cells: str | Range) -> str:
    """How many cells are not blank. COUNT would miss a number typed as text, which we accept."""
    return f"SUMPRODUCT(1*(LEN(TRIM({cells}))>0))"


def keep_steps(book: Book, name: str, source: Call) -> None:
    """A working as a record. Its keys are the English labels, which no release changes."""
    keep(book, name, source.english_explanation, _STEPS)


class Table(NamedTuple):
    """`body` is the rows under the header."""

    body: Range
    headers: tuple[str, ...]

    def column(self, header: str, rows: int | None = None) -> Range:
        return self.strip(self.headers.index(header), rows)

    def strip(self, column: int, rows: int | None = None) -> Range:
        """As `drawing.catalogue` names the columns of the charts that it describes."""
        return self.body.strip(column)._replace(height=rows or self.body.height)

    def points(self, prefix: str, rows: int | None = None) -> tuple[Range, Range]:
        return self.column(f"{prefix}x", rows), self.column(f"{prefix}y", rows)


def chart_table(
    book: Book, name: str, function: str, source: Call | str, rows: int, last: str
) -> Table:
    """A function's table as far as the column `last`, padded with #N/A as a chart needs it.

    A chart cannot look a header up, so that is done here; released tables grow only at the end.
    """
    headers = headers_of(function)
    width = headers.index(last) + 1
    return Table(book.compute(name, f"IFERROR({source},NA())", rows + 1, width).body, headers)


def label_texts(book: Book, name: str, column: Range) -> Range:
    """A chart table's column of labels, with blanks for its padding."""
    return book.compute(name, f'IFERROR({column}&"","")', column.height)


def with_plain_labels(book: Book, chart: Chart[Range]) -> Chart[Range]:
    """The chart, with `label_texts` for each of its columns of labels."""
    marks = [
        replace(mark, texts=label_texts(book, f"labels_at_{mark.texts.column}", mark.texts))
        for mark in chart.labels
    ]
    return replace(chart, labels=marks)


def grid(book: Book, ticks: Range) -> tuple[Range, Range]:
    """The two columns of the `grid_line` through a chart table's ticks."""
    points = [(ticks.cell(tick), edge) for tick, edge in grid_line(ticks.height)]
    line = book.store(
        f"grid_at_{ticks.column}",
        [[Formula(f"{tick}"), Formula(f"0*{tick}+{edge}")] for tick, edge in points],
    )
    return line.strip(0), line.strip(1)


def column_number(function: str, header: str) -> int:
    """For INDEX and VLOOKUP in a table whose headers may be in either language."""
    return headers_of(function).index(header) + 1


@cache
def headers_of(function: str) -> tuple[str, ...]:
    example = functions.example_arguments(functions.find(function).example)
    table = functions.call(function, *example)
    assert isinstance(table, list)
    return tuple(map(str, table[0]))
