"""What the working says of the columns that were read: headers, units, and doubtful values."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlreliab.cells.columns.column import Strip
from xlreliab.cells.columns.headings import is_numbering
from xlreliab.cells.dates import Date
from xlreliab.cells.values import quoted
from xlreliab.cells.vocabulary.summaries import is_sum, is_unlikely_mean, is_unlikely_sum
from xlreliab.cells.working import Step, note, warning
from xlreliab.core.text import figure

_FEWEST_NUMBERED = 4


def remarks_on(strips: Sequence[Strip]) -> Iterator[Step]:
    for strip in strips:
        group = [s for s in strips if s.column.group == strip.column.group and len(s.values)]
        yield from _on_header(strip)
        if isinstance(strip.column.kind, Date):
            yield from strip.column.kind.remarks(strip.name, strip.cells)
        if len(strip.values) > 1:
            yield from _on_totals(strip, group)
            yield from _on_numbering(strip, group)
            yield from _on_marks(strip, group)


def _on_header(strip: Strip) -> Iterator[Step]:
    if strip.start and strip.header:
        yield note(
            f"{strip.name}: {quoted(strip.header)} was taken as a header, not as a value",
            f"{strip.name}: текст {quoted(strip.header)} принят за заголовок, а не за значение",
        )
    if strip.header and not len(strip.values):
        yield note(
            f"{strip.name}: nothing stands under the header, so the argument counts as left out",
            f"{strip.name}: под заголовком ничего нет, поэтому аргумент считается пропущенным",
        )
    if strip.unit_in_cells and (base := strip.converted_to or strip.unit_in_cells.base):
        yield warning(
            f"{strip.name}: the cells are texts with a unit, so every other time must be in "
            f"{base.name.en}; write plain numbers, and the unit in the header",
            f"{strip.name}: в ячейках текст с единицей, поэтому единица остальных времён — "
            f"{base.name.ru}; введите числа, а единицу укажите в заголовке",
        )
    if strip.converted_to is not None:
        en, ru = strip.converted_to.name
        yield note(
            f"{strip.name}: converted to the unit of the first column of times ({en})",
            f"{strip.name}: значения переведены в единицу первого столбца времени ({ru})",
        )


def _on_totals(strip: Strip, group: Sequence[Strip]) -> Iterator[Step]:
    if not strip.role.sums or not np.isfinite(strip.values).all():
        return
    values = strip.values.tolist()
    # A totals row would sum the failures too.
    failures = [s.values.tolist() for s in group if "failed" in s.role.own and s.name != "status"]
    for at in (len(values) - 1, 0):
        others = values[:at] + values[at + 1 :]
        if is_unlikely_sum(values[at], others):
            if not all(is_sum(2 * column[at], column) for column in failures):
                continue
            en, ru = "sum", "сумме"
        elif at and is_unlikely_mean(values[at], others):
            en, ru = "mean", "среднему"
        else:
            continue
        row, shown = strip.rows[at], figure(values[at])
        yield warning(
            f"{strip.name}, row {row}: {shown} is the {en} of the other values, and was counted "
            "as one more; if that row sums up the rest, leave it out of the range",
            f"{strip.name}, строка {row}: {shown} равно {ru} остальных значений и учтено наравне "
            "с ними; если это строка итогов, исключите её из диапазона",
        )
        return


def _on_numbering(strip: Strip, group: Sequence[Strip]) -> Iterator[Step]:
    # Inspections 1, 2, 3 … with a count for each are real times.
    grouped = strip.role.measure == "time" and any(s.role.measure == "count" for s in group)
    if not strip.role.irregular or grouped:
        return
    ends = strip.values[[0, -1]].tolist()
    if ends[1] - ends[0] == len(strip.values) - 1 and is_numbering(
        strip.values.tolist(), _FEWEST_NUMBERED
    ):
        first, last = map(figure, ends)
        yield warning(
            f"{strip.name}: {first} to {last} in steps of 1 look like the rows' or units' own "
            f"numbers, but were taken as {strip.role.meaning.en}; check the column",
            f"{strip.name}: значения от {first} до {last} с шагом 1 похожи на номера строк или "
            f"изделий, а аргумент принимает {strip.role.meaning.ru}; проверьте столбец",
        )


def _on_marks(strip: Strip, group: Sequence[Strip]) -> Iterator[Step]:
    if strip.role.beside_status and all(s.name != "status" for s in group):
        marks = set(np.unique(strip.values).tolist())
        if marks == {0, 1}:
            yield warning(
                f"{strip.name}: only 1s and 0s look like a status, and the rows with 0 were left "
                "out; if they are survivors, give this column as status",
                f"{strip.name}: одни единицы и нули похожи на состояния, а строки с нулём "
                "отброшены; если это неотказавшие изделия, передайте столбец в аргумент status",
            )
