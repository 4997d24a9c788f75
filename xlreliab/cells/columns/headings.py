"""The headers of columns: telling them from data, and holding the data to what they say."""

from collections.abc import Iterable
from typing import Any

from xlreliab.cells.columns.column import Strip
from xlreliab.cells.kinds import Number, Words
from xlreliab.cells.numbers import number_or_none
from xlreliab.cells.values import is_blank, quoted, used_length, wrong_value
from xlreliab.cells.vocabulary.first_cell import looks_like_words, may_be_a_datum
from xlreliab.cells.vocabulary.headers import Header, read_header, stacked
from xlreliab.cells.vocabulary.stresses import is_stress_unit
from xlreliab.cells.vocabulary.terms import TERMS
from xlreliab.cells.vocabulary.units import NO_UNIT, Unit
from xlreliab.cells.words import DASHES
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text

_FEWEST_NUMBERED = 3
_MOST_LINES = 3
_CURES = {
    "gaps": Text("add them up, each to the ones before it", "сложите их нарастающим итогом"),
    "cumulative": Text(
        "take from each the one before it", "вычтите из каждого значения предыдущее"
    ),
    "date": Text(
        "subtract the date of the start from each, or use LOG_LIVES",
        "вычтите из каждой дату начала или примените LOG_LIVES",
    ),
}
_USUAL_CURE = Text(
    "check the columns and their order, or change the header if the column is right",
    "проверьте столбцы и их порядок или, если столбец верный, измените заголовок",
)


def drop_headers(strips: list[Strip]) -> None:
    """Move each header out of its column's cells."""
    ends = [_header_end(strip) for strip in strips]
    end = max(ends)
    if not end:
        return
    if len({len(strip.cells) for strip in strips}) == 1:
        headed = strips[ends.index(end)]
        ends = [end if _heads(s, e, headed, end) else e for s, e in zip(strips, ends, strict=True)]
    lengths = {len(s.cells) - e for s, e in zip(strips, ends, strict=True)}
    if len(lengths) > 1:
        # The ranges start level, so a "header" beside a value is a bad value.
        if not all(all(map(is_blank, s.cells[e:end])) for s, e in zip(strips, ends, strict=True)):
            return
        ends = [end] * len(strips)
    for strip, start in zip(strips, ends, strict=True):
        for line in strip.cells[:start]:
            strip.header = stacked(strip.header, line)
        strip.header_lines = strip.cells[:start]
        strip.cells, strip.start = strip.cells[start:], start


def hold_to_header(strip: Strip) -> None:
    """Refuse a column that is headed as something else, and let its kind see the header."""
    if strip.header is None:
        return
    try:
        header = read_header(strip.header)
        _refuse_foreign(strip, header)
        if strip.role.measure == "count" and header.unit.is_scaled and header.unit.base is None:
            raise wrong_value(
                f"under {quoted(header.text)} the numbers are scaled; give the counts themselves",
                f"под заголовком {quoted(header.text)} числа даны в масштабе; введите сами числа",
            )
        kind = strip.column.kind
        strip.cells, strip.blank = kind.under_header(strip.header, strip.cells, strip.blank)
    except InputError as error:
        error.argument = strip.name
        raise


def in_one_unit(strips: Iterable[Strip]) -> None:
    """Convert columns of times whose headers state different units to the unit of the first."""
    first: tuple[Strip, Unit] | None = None
    for strip in strips:
        if strip.role.measure != "time" or not len(strip.values):
            continue
        unit = strip.unit_in_cells or (read_header(strip.header).unit if strip.header else NO_UNIT)
        if unit.base is None or unit.per:
            continue
        first = first or (strip, unit)
        if (ratio := _ratio(strip, unit, *first)) != 1:
            strip.values, strip.converted_to = strip.values * ratio, first[1].base


def is_numbering(cells: Iterable[Any], fewest: int = _FEWEST_NUMBERED) -> bool:
    """Whether each is a whole number, one more than the last."""
    filled = [cell for cell in cells if not is_blank(cell)]
    if len(filled) < fewest or not isinstance(filled[0], int | float) or filled[0] % 1:
        return False
    return all(cell == filled[0] + step for step, cell in enumerate(filled))


def _ratio(strip: Strip, unit: Unit, first: Strip, wanted: Unit) -> float:
    assert unit.base is not None and wanted.base is not None
    if unit.base is wanted.base:
        return unit.scale / wanted.scale
    if unit.base.hours is None or wanted.base.hours is None:
        mine, other = quoted(strip.header or strip.name), quoted(first.header or first.name)
        raise InputError(
            f"the unit of {mine} is not that of {other}; give both in one unit",
            f"единицы в столбцах {mine} и {other} разные; приведите их к одной",
            strip.name,
            code="#VALUE!",
        )
    return unit.base.hours * unit.scale / (wanted.base.hours * wanted.scale)


def _refuse_foreign(strip: Strip, header: Header) -> None:
    if "status" in header.terms.intersection(strip.role.foreign) and not _are_marks(strip.cells):
        header = header._replace(terms=header.terms - {"status"})  # as "Number in state"
    term = strip.role.foreign_term(header)
    bare_number = "number" in header.terms and "serial" in strip.role.foreign
    if term is None and bare_number and is_numbering(strip.cells):
        term = "number"
    if term is not None:
        named, taken = TERMS[term].meaning, strip.role.meaning
        may_convert = term != "date" or strip.role.measure == "time"
        cure = _CURES.get(term, _USUAL_CURE) if may_convert else _USUAL_CURE
        raise wrong_value(
            f"the header {quoted(header.text)} names {named.en}, but this argument takes "
            f"{taken.en}; {cure.en}",
            f"под заголовком {quoted(header.text)} стоят {named.ru}, а аргумент принимает "
            f"{taken.ru}; {cure.ru}",
        )


def _are_marks(cells: Iterable[Any]) -> bool:
    return all(
        (cell if type(cell) in (int, float) else number_or_none(cell)) in (None, 0, 1)
        for cell in cells
    )


def _header_end(strip: Strip) -> int:
    """How many cells the lines of a header and the blanks above them take; 0 without one.

    Under a header's first line can stand only a unit, or a header that we know: that of a log
    that was pasted in with it.
    """
    cells = strip.cells
    if strip.all_data or len(cells) < 2 or type(cells[0]) is float:
        return 0
    first = next((i for i, cell in enumerate(cells) if not is_blank(cell)), 0)
    end = 0
    for index in range(first, max(first + 1, min(first + _MOST_LINES, len(cells) - 1))):
        if not _is_header(strip, cells[index], bool(end or strip.header)):
            break
        end = index + 1
    return end


def _is_header(strip: Strip, cell: Any, under_another: bool) -> bool:
    if not isinstance(cell, str) or _meaning(strip, cell) is not None:
        return False
    if "stress" in strip.role.own and is_stress_unit(cell):
        return True
    header = read_header(cell)
    if not looks_like_words(cell):
        return under_another and header.is_unit
    if may_be_a_datum(cell) or strip.column.kind.resembles(cell):
        return not under_another and not header.terms.isdisjoint(strip.role.own)
    if under_another:  # an unknown word there, or "failed", may stand for a missing value
        return header.unit != NO_UNIT or not header.terms.isdisjoint((*strip.role.own, "timing"))
    return True


def _meaning(strip: Strip, text: Any) -> Any:
    """The value that a text has in this column, or None."""
    try:
        return strip.column.kind.read_cell(text)
    except InputError:
        return None


def _heads(strip: Strip, own_end: int, headed: Strip, end: int) -> bool:
    """Whether a text beside another column's header is a header, though it could be a value.

    "Failed" is one over 1s and 0s, or where the rows below say the same in another way, as "F",
    or where the header beside it is one that we know.
    """
    lines = [cell for cell in strip.cells[own_end:end] if not is_blank(cell)]
    if strip.all_data or not lines or not all(isinstance(line, str) for line in lines):
        return False
    texts = [line for line in lines if line.strip() not in DASHES]
    if not texts:
        return end > 1 and read_header(headed.cells[end - 1]).is_unit
    word = texts[-1]
    beside_known = read_header(headed.cells[end - 1]).is_known
    if isinstance(strip.column.kind, Number):
        return beside_known and looks_like_words(word) and _meaning(strip, word) is None
    if isinstance(strip.column.kind, Words):  # a name that comes again, alone, is no header
        pairs = zip(strip.cells[end:], headed.cells[end:], strict=True)
        again = (beside for cell, beside in pairs if cell == word)
        return word not in strip.cells[end:] or all(b == headed.cells[end - 1] for b in again)
    marks = strip.cells[end:]
    below = {cell for cell in marks if isinstance(cell, str) and not is_blank(cell)}
    meaning = _meaning(strip, word)
    if sum(map(str.isalpha, word)) < 2:
        in_words = any(_meaning(strip, text) is not None for text in below - {"0", "1"})
        return beside_known and looks_like_words(word) and not in_words
    if meaning is None or not below or (beside_known and not _is_one_row_up(strip, headed, end)):
        return True
    return word not in below and any(_meaning(strip, text) in (meaning, None) for text in below)


def _is_one_row_up(strip: Strip, headed: Strip, end: int) -> bool:
    """Whether the marks would fill the rows exactly if the range had been selected a row higher."""
    used = used_length(strip.cells)
    return used == used_length(headed.cells) - 1 and not any(map(is_blank, strip.cells[end:used]))
