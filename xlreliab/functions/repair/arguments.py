"""The rows of repaired units, which several functions take, and what is doubtful in them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.columns import Column
from xlreliab.cells.flags import Flag, Status
from xlreliab.cells.labels import Label, alike, names_a_total, numbered
from xlreliab.cells.registry import Arg
from xlreliab.cells.values import quoted, wrong_value
from xlreliab.cells.vocabulary.status import STATUS_WORDS
from xlreliab.cells.working import Step, step, warning
from xlreliab.core.arrays import Bools, Floats, Ints
from xlreliab.core.field.histories import Histories, histories, look_like_gaps
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import CONFIDENCE, NON_NEGATIVE
from xlreliab.functions.life.arguments import marked_failures

_LIKE_DATES = (29_000, 55_000)  # 1980 to 2050, as a spreadsheet counts days
_CLOSE_TOGETHER = 0.75
_MARKS = Text(
    "write 1 or F for a failure, and 0, S or E for the end of a unit's observation",
    "отказ обозначают 1, F или «отказ», а конец наблюдения — 0, S или «конец»",
)


class _RowStatus(Status):
    """Here "end" can only close an observation; among lives it might be the end of a life."""

    def __init__(self) -> None:
        ends = ("E", "end", "end of test", "end of observation", "конец", "конец наблюдения")
        words = {**STATUS_WORDS, "survivor": (*STATUS_WORDS["survivor"], *ends, "конец испытаний")}
        Flag.__init__(self, words, _MARKS)


UNIT_COLUMN = Column(
    Label(),
    holds="unit_ids",
    if_single=Text(
        "one cell stands beside several rows; give each row's unit by its name or number, not the "
        "number of units",
        "одна ячейка задана для нескольких строк; нужно название или номер изделия в каждой "
        "строке, а не число изделий",
    ),
)
HISTORY = (
    Arg(
        "times",
        Column(NON_NEGATIVE, holds="failure_times"),
        Text(
            "The unit's age at each failure, not the time since the last one; and on its end "
            "row, the age that it has reached.",
            "Наработка изделия от начала работы до каждого отказа, а не между отказами; в строке "
            "конца наблюдения — достигнутая наработка.",
        ),
    ),
    Arg(
        "status",
        Column(_RowStatus(), blank=math.nan),
        Text(
            "1 or F for a failure; 0, S or E for the row that ends a unit's observation. Without "
            "such a row it ends at the unit's last failure.",
            "1, F или «отказ»; 0, S или «конец» — строка конца наблюдения за изделием. Без "
            "неё наблюдение кончается последним отказом.",
        ),
        default=None,
    ),
    Arg(
        "unit_ids",
        UNIT_COLUMN,
        Text(
            "The name or number of each row's unit. Default: all rows are of one unit.",
            "Название или номер изделия в каждой строке. По умолчанию изделие одно.",
        ),
        default=None,
    ),
    replace(
        CONFIDENCE,
        help=Text(
            "Confidence level, from 0.5 to under 1. Default: 0.9.",
            "Доверительная вероятность от 0,5 до 1. По умолчанию 0,9.",
        ),
        default=0.9,
    ),
)


@dataclass(frozen=True)
class Rows:
    times: Floats
    failed: Bools
    unit: Ints
    names: Sequence[str]
    seen: Histories

    def steps(self) -> Iterator[Step]:
        seen = self.seen
        yield step("units k", "число изделий k", len(seen.ends))
        yield step("failures n", "число отказов n", seen.failures)
        yield step("greatest age T", "наибольшая наработка T", seen.greatest_age)
        yield from doubts_of_names(self.names)
        yield from self._doubts_of_ends()
        yield from self._doubts_of_ages()

    def _doubts_of_ends(self) -> Iterator[Step]:
        open_ended = np.flatnonzero(~self.seen.has_end & (self.seen.ends < self.seen.greatest_age))
        if len(open_ended):
            name, count = quoted(self.names[open_ended[0]]), len(open_ended)
            yield warning(
                f"units with no end row ({count}, such as {name}) count as observed only to "
                "their last failure, which overstates the failure rate; add such a row for each, "
                "at the age of its last failure if it did stop there",
                f"изделия без строки «конец» ({count}, например {name}) учтены лишь до "
                "последнего отказа, и поток отказов завышен; добавьте каждому такую строку, а "
                "если оно снято при отказе — с наработкой этого отказа",
            )
        closing = np.count_nonzero(~self.seen.has_end) - len(open_ended)
        if closing > 1 and not self.seen.has_end.any():
            age = figure(self.seen.greatest_age)
            yield warning(
                f"{closing} units have their last failure at the same age, {age}; if those rows "
                "only end the observation, mark them in status",
                f"у нескольких изделий ({closing}) последний отказ при одной наработке, {age}; "
                "если эти строки лишь завершают наблюдение, отметьте их в status",
            )

    def _doubts_of_ages(self) -> Iterator[Step]:
        if look_like_gaps(self.times, self.failed, self.unit, self.seen):
            yield warning(
                "the times are not in order; if they are times between failures, add them up "
                "first, and if not, sort them",
                "наработки не упорядочены; если это наработки между отказами, нужны их "
                "нарастающие суммы, а если нет — упорядочьте их",
            )
        least, most = float(self.times.min()), self.seen.greatest_age
        is_close = least > _CLOSE_TOGETHER * most and self.seen.failures > 2
        if is_close and _LIKE_DATES[0] < least < most < _LIKE_DATES[1]:
            first, last = figure(least), figure(most)
            yield warning(
                f"times from {first} to {last} look like dates, but were taken as ages; LOG_LIVES "
                "turns dates into ages",
                f"значения от {first} до {last} похожи на даты, а приняты за наработки; перевести "
                "даты в наработки поможет LOG_LIVES",
            )


def read_rows(times: Floats, status: Floats | None, unit_ids: NDArray[Any] | None) -> Rows:
    marked = marked_failures(status)
    failed = np.ones(len(times), bool) if marked is None else marked
    if not failed.any():
        raise wrong_value(
            "no row is a failure; without failures, CHI2_BOUND bounds a constant MTBF",
            "в строках нет ни одного отказа; без отказов границу постоянной средней наработки на "
            "отказ находит CHI2_BOUND",
        )
    unit, names = (np.zeros(len(times), np.int64), [""]) if unit_ids is None else units_of(unit_ids)
    return Rows(times, failed, unit, names, histories(times, failed, unit))


def units_of(unit_ids: NDArray[Any]) -> tuple[Ints, list[str]]:
    unit, names = numbered(unit_ids)
    if names_a_total(name := names[unit[-1]]):
        error = wrong_value(
            f"{quoted(name)} is a row of totals, not a unit; leave it out of the range",
            f"{quoted(name)} — строка итогов, а не изделие; исключите её из диапазона",
            len(unit) - 1,
        )
        error.argument = "unit_ids"
        raise error
    return unit, names


def doubts_of_names(names: Sequence[str]) -> Iterator[Step]:
    if pair := alike(names):
        one, other = map(quoted, pair)
        yield warning(
            f"unit_ids: {one} and {other} were taken as different units; if they are one, spell "
            "it in one way",
            f"unit_ids: {one} и {other} приняты за разные изделия; если это одно изделие, пишите "
            "его одинаково",
        )
