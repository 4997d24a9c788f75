"""A table's header row: which field each column holds, and in what unit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from xlreliab.cells.kinds import Scalar
from xlreliab.cells.values import is_blank, quoted, wrong_value
from xlreliab.cells.vocabulary.headers import Header, firm_spellings, read_header
from xlreliab.cells.vocabulary.terms import TERMS
from xlreliab.cells.vocabulary.units import CYCLE, NO_UNIT
from xlreliab.cells.words import fold, nearest
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text


@dataclass(frozen=True)
class Field:
    """A column of a table, named by a term of the vocabulary.

    Under one of the term's looser headers, such as MTBF, a cell gives way to any of `yields_to` in
    its row: people often work such a column out from the others.
    """

    name: str
    kind: Scalar
    measure: Literal["text", "count", "time", "rate", "share", "money"]
    yields_to: tuple[str, ...] = ()

    @property
    def synonyms(self) -> tuple[str, ...]:
        """The Russian header comes first."""
        return (*TERMS[self.name].synonyms, *TERMS[self.name].also)


class Placed(NamedTuple):
    field: Field
    position: int
    header: Header


def place_fields(fields: Mapping[str, Field], line: Sequence[Any]) -> list[Placed]:
    """A header as the field is spelled beats one with a unit, and that beats a looser word."""
    headers = {at: read_header(text_of(cell)) for at, cell in enumerate(line) if not is_blank(cell)}
    placed: dict[str, Placed] = {}
    for at in sorted(headers, key=lambda at: _rank(headers[at])):
        header = headers[at]
        field = fields.get(header.spelled or "")
        if field is None or not _takes_unit(field, header):
            continue
        first = placed.setdefault(field.name, Placed(field, at, header))
        if first.position != at and _clash(first.header, header, field):
            both = f"{quoted(first.header.text)}, {quoted(header.text)}"
            raise wrong_value(
                f"two columns mean {field.name}: {both}",
                f"два столбца означают {field.name}: {both}",
            )
    taken = {place.position for place in placed.values()}
    missing = {w: name for w, name in firm_spellings().items() if name in fields.keys() - placed}
    for at in headers.keys() - taken:
        _refuse_near_miss(headers[at].text, missing)
    return list(placed.values())


def text_of(cell: Any) -> str:
    return cell if isinstance(cell, str) else Text(quoted(cell), "").en


def _rank(header: Header) -> tuple[int, int]:
    if fold(header.text) in firm_spellings():
        return 0, 0
    also = [fold(word) for word in TERMS[header.spelled or "name"].also]
    word = fold(header.words)
    return 1 + header.is_loose, also.index(word) if header.spelled == "name" and word in also else 0


def _clash(first: Header, second: Header, field: Field) -> bool:
    """The same rate in FIT and per hour is no clash, nor are "Part" and "Type"."""
    rank = _rank(first)[0]
    if rank != _rank(second)[0]:
        return False
    return rank == 0 or (field.measure != "text" and first.unit == second.unit)


def _takes_unit(field: Field, header: Header) -> bool:
    unit = header.unit
    if field.measure == "rate":
        return True
    if field.measure == "time":
        return not unit.per and not unit.percent and unit.scale >= 1
    if field.measure == "share":
        return unit._replace(percent=False) == NO_UNIT
    if field.name == "tested" and unit.base is CYCLE:
        unit = unit._replace(base=None)
    return unit._replace(pieces=False) == NO_UNIT


def _refuse_near_miss(text: str, missing: Mapping[str, str]) -> None:
    """Ignoring a mistyped `count` would change the result without a word."""
    name, *rest = re.split(r"[,(\[]", text, maxsplit=1)
    if rest and fold(name) in missing:
        raise _unknown_unit(text, missing[fold(name)])
    word = nearest(fold(text), missing, 0.8)
    if word is not None:
        raise wrong_value(
            f"unknown header {quoted(text)}: write {missing[word]} if that is meant, "
            "or else a name less like it",
            f"неизвестный заголовок {quoted(text)}: напишите {missing[word]}, если имелся "
            "в виду он, иначе выберите непохожее название",
        )


def _unknown_unit(text: str, name: str) -> InputError:
    return wrong_value(
        f"the header {quoted(text)} has a unit or a remark that is not understood; if the column "
        f"is {name}, first convert its values to plain ones, and then head it {name} alone",
        f"в заголовке {quoted(text)} не распознана единица или пометка; если это столбец {name}, "
        f"сначала переведите значения в обычные, а затем оставьте в заголовке только {name}",
    )
