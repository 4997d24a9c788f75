"""From a Book to the bytes of an .xlsx file. The same book always gives the same bytes."""

import datetime
import io
import re
from collections.abc import Callable
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

import xlsxwriter

from xlreliab.cells.values import CellError
from xlreliab.core.text import Text
from xlreliab.formulas.syntax import LAST_ROW, column_letters
from xlreliab.formulas.values import Scalar
from xlreliab.hosts.packages import read_parts, zipped
from xlreliab.workbooks.parts.book import Book, Entry, Formula, Sheet
from xlreliab.workbooks.parts.cached import Calculation, filled_range
from xlreliab.workbooks.parts.charts import native_chart
from xlreliab.workbooks.parts.styles import FONT, cell_format, highlight_format

# Raise it when a released name or input changes its meaning, so that old copies can be told apart.
FORMAT = 1

_A4 = 9
_ROW_POINTS = 15
_CREATED = datetime.datetime(2026, 1, 1)
_SIGNATURES = Text(
    "Prepared by ____________________     Checked by ____________________     Date __________",
    "Исполнитель ____________________     Проверил ____________________     Дата __________",
)
_CELL = re.compile(r'<c r="(\w+)"( s="\d+")?[^>/]*>(<f[^>]*>[^<]*</f>)?<v>[^<]*</v></c>')
_LABEL_BODY = re.compile(rb"(<c:dLbls>(?:(?!</c:dLbls>).)*?)<a:bodyPr/>")
_NAME = re.compile(r'"[^"]*"|\'[^\']*\'|(\w+)')


def as_xlsx(book: Book, template: str) -> bytes:
    _refuse_movable_inputs(book)
    calculation, file = Calculation(book), io.BytesIO()
    options = {"in_memory": True, "default_format_properties": {"font_name": FONT, "font_size": 10}}
    with xlsxwriter.Workbook(file, options) as workbook:
        workbook.set_properties({"title": book.title, "author": "xlreliab", "created": _CREATED})
        workbook.set_custom_property("xlreliab_template", template)
        workbook.set_custom_property("xlreliab_language", book.language)
        workbook.set_custom_property("xlreliab_format", FORMAT)
        workbook.set_custom_property("XlsxWriter", xlsxwriter.__version__)
        formats = cache(lambda style: workbook.add_format(cell_format(style)) if style else None)
        for sheet in book.sheets:
            native = workbook.add_worksheet(sheet.name)
            _set_up_page(native, sheet, book)
            _set_columns(native, sheet, formats)
            for entry in sheet.entries:
                _write_entry(native, entry, formats)
            _add_rules(workbook, native, sheet)
            _add_charts(workbook, native, sheet, book, calculation)
        for name, place in book.names.items():
            workbook.define_name(name, f"={place}")
    return _with_values(file, book, calculation)


def _refuse_movable_inputs(book: Book) -> None:
    """A formula that named an input's own cell would follow it off the page."""
    for entry in (entry for sheet in book.sheets for entry in sheet.entries):
        if isinstance(entry.content, Formula):
            for name in book.inputs.keys() & _NAME.findall(entry.content.text):
                raise ValueError(f"{entry.place} must read {book.inputs[name]}, not {name}")


def _set_up_page(native: Any, sheet: Sheet, book: Book) -> None:
    native.set_paper(_A4)
    if sheet.label_columns:
        native.set_landscape()
        native.repeat_columns(0, sheet.label_columns - 1)
    else:
        native.fit_to_pages(1, 0)
    native.set_margins(left=0.8, right=0.4, top=0.85 if sheet.has_header_row else 0.4, bottom=0.6)
    native.set_footer(f"&L&8{book.say(_SIGNATURES)}&R&8&P / &N", {"margin": 0.3})
    native.hide_gridlines(2)
    for row, height in sheet.heights.items():
        folded = {"level": 1, "hidden": True} if row in sheet.folded_rows else {}
        collapsed = (
            {"collapsed": True} if sheet.folded_rows and row == sheet.folded_rows.stop else {}
        )
        native.set_row(row, height, None, folded | collapsed)
    if sheet.printed_columns:
        last_row = LAST_ROW - 1 if sheet.has_header_row else max(sheet.heights)
        native.print_area(0, 0, last_row, sheet.printed_columns - 1)
    if sheet.has_header_row:
        native.freeze_panes(1, sheet.label_columns)
        native.repeat_rows(0)
        native.set_header(f"&L&B{book.title}: &A", {"margin": 0.45})
    if sheet.hidden:
        native.hide()


def _set_columns(native: Any, sheet: Sheet, formats: Callable[[str], Any]) -> None:
    """Past the cells that are written, a log's entries must still be centred and fit."""
    for column, width in enumerate(sheet.widths):
        is_log = sheet.has_header_row and column < sheet.printed_columns
        native.set_column_pixels(column, column, width, formats("figure" if is_log else ""))


def _write_entry(native: Any, entry: Entry, formats: Callable[[str], Any]) -> None:
    place, content, look = entry.place, entry.content, formats(entry.style)
    if isinstance(content, Formula) and content.is_array:
        native.write_array_formula(*place.corners, f"{{={content.text}}}", look)
        return
    if place.height * place.width > 1:
        native.merge_range(*place.corners, "", look)
    if isinstance(content, Formula):
        native.write_formula(place.row, place.column, f"={content.text}", look)
    elif content is None or content == "":
        native.write_blank(place.row, place.column, None, look)
    elif isinstance(content, str):
        native.write_string(place.row, place.column, content, look)
    else:
        native.write_number(place.row, place.column, content, look)


def _add_rules(workbook: Any, native: Any, sheet: Sheet) -> None:
    for place, rule in sheet.validations:
        if native.data_validation(*place.corners, rule):
            raise ValueError(f"the validation of {place} is not valid")
    for place, condition, style in sheet.highlights:
        look = workbook.add_format(highlight_format(style))
        rule = {"type": "formula", "criteria": f"={condition}", "format": look}
        native.conditional_format(*place.corners, rule)


def _add_charts(workbook: Any, native: Any, sheet: Sheet, book: Book, values: Calculation) -> None:
    for place, chart in sheet.charts:
        top, left, bottom, right = place.corners
        points = sum(sheet.heights.get(row, _ROW_POINTS) for row in range(top, bottom + 1))
        # A chart that touched the next column or row would add a page to the print.
        size = sum(sheet.widths[left : right + 1]) - 4, points * 4 // 3 - 6
        drawn = native_chart(workbook, book, values, chart, size)
        native.insert_chart(
            top, left, drawn, {"y_offset": 3, "description": book.say(chart.description)}
        )


def _with_values(file: io.BytesIO, book: Book, calculation: Calculation) -> bytes:
    """XlsxWriter cannot cache an error value, an empty text or the rest of an array.

    Nor can it keep a chart's label on one line, as its box in a block diagram needs.
    """
    parts = read_parts(file)
    for number, sheet in enumerate(book.sheets, 1):
        name = f"xl/worksheets/sheet{number}.xml"
        parts[name] = _fill(parts[name].decode(), sheet, calculation).encode()
    for name in (name for name in parts if name.startswith("xl/charts/chart")):
        parts[name] = _LABEL_BODY.sub(rb'\1<a:bodyPr wrap="none"/>', parts[name])
    return zipped(parts)


def _fill(xml: str, sheet: Sheet, calculation: Calculation) -> str:
    values: dict[str, Scalar] = {}
    for entry in sheet.entries:
        if isinstance(entry.content, Formula):
            place = filled_range(entry)
            for cells, row in zip(place.places(), calculation.values(place), strict=True):
                addresses = (f"{column_letters(c)}{r + 1}" for r, c in cells)
                values.update(zip(addresses, row, strict=True))

    def filled(cell: re.Match[str]) -> str:
        if cell[1] not in values:
            return cell[0]
        kind, text = _stored(values.pop(cell[1]))
        return f'<c r="{cell[1]}"{cell[2] or ""}{kind}>{cell[3] or ""}<v>{text}</v></c>'

    xml = _CELL.sub(filled, xml)
    if values:
        raise ValueError(f"{sheet.name}: no cell was written for {next(iter(values))}")
    return xml


def _stored(value: Scalar) -> tuple[str, str]:
    if isinstance(value, CellError):
        return ' t="e"', value.code
    if isinstance(value, str):
        return ' t="str"', escape(value)
    if isinstance(value, bool):
        return ' t="b"', str(int(value))
    return "", f"{value:.15G}"
