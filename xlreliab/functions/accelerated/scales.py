"""Warnings on stresses that seem to be in another unit than their relation takes."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from xlreliab.cells.registry import Entered
from xlreliab.cells.values import quoted
from xlreliab.cells.vocabulary.stresses import scale_named, unit_named
from xlreliab.cells.vocabulary.units import plain_spelling
from xlreliab.cells.working import Step, warning
from xlreliab.core.accelerated.relations import (
    CELSIUS,
    KELVIN,
    LINEAR,
    POWER,
    ZERO_CELSIUS,
    Relation,
)
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.text import Text, figure
from xlreliab.functions.accelerated.arguments import relations_of
from xlreliab.functions.life.arguments import doubts_of_rows

_COLDEST, _HOTTEST = 200.0, 550.0  # kelvins: nearly every test and use lies between
_PERCENT_OVER_SHARE = 30
_NAMES = {CELSIUS.degrees: Text("°C", "°C"), KELVIN.degrees: Text("kelvins", "кельвины")}
_NO_TEMPERATURE = r"volt|humid|\brh\b|pressure|напряж|влажн|давлен|[,(\[] ?(?:k?v|к?в|%)[)\]]?$"


def doubts_of_entries(entered: Mapping[str, Entered]) -> Iterator[Step]:
    """For the `doubts` of a function that takes a test's rows."""
    yield from doubts_of_rows(entered)
    relations, stresses = relations_of(entered["relation"].value), entered["stresses"]
    use = entered["use"].value if "use" in entered else None
    for at, (relation, header) in enumerate(zip(relations, stresses.headers, strict=True)):
        yield from _doubts_of_header(relation, header)
        tested = stresses.value[:, at]
        if scale_named(header) is None:
            yield from doubts_of_scale([relation], tested[:, None], has_column=True)
        if use is not None:
            yield from doubts_of_mix(relation, tested, use[at])


def doubts_of_scale(
    relations: Sequence[Relation], levels: Floats, has_column: bool = False
) -> Iterator[Step]:
    """`levels` has a row for each. A column's header can vouch for its scale."""
    for relation, column in zip(relations, levels.T, strict=True):
        low, high = float(column.min()), float(column.max())
        if relation is CELSIUS and low >= ZERO_CELSIUS and high <= _HOTTEST:
            other = KELVIN
        elif relation is KELVIN and (low < _COLDEST or high < ZERO_CELSIUS):
            other = CELSIUS
        else:
            continue
        shown = figure(low) if low == high else f"{figure(low)}–{figure(high)}"
        read, seeming = _NAMES[relation.degrees], _NAMES[other.degrees]
        en = f"; if not, put {relation.degrees} in their header" * has_column
        ru = f", иначе укажите {relation.degrees} в заголовке столбца" * has_column
        yield warning(
            f"temperatures of {shown} are read as {read.en}, but look like {seeming.en}; if they "
            f"are, write {other.name}{en}",
            f"температуры {shown} прочитаны как {read.ru}, но похожи на {seeming.ru}; если это "
            f"так, выберите «{other.russian}»{ru}",
        )


def doubts_of_mix(relation: Relation, tested: Numbers, use: float) -> Iterator[Step]:
    """A temperature in use on the other scale than the test's."""
    if relation is CELSIUS and np.max(tested) < ZERO_CELSIUS <= use:
        other = KELVIN
    elif relation is KELVIN and use < _COLDEST <= np.min(tested):
        other = CELSIUS
    else:
        return
    shown, read, seeming = figure(use), _NAMES[relation.degrees], _NAMES[other.degrees]
    yield warning(
        f"{shown} in use is read as {read.en}, but looks like {seeming.en}; give it on the test's "
        "scale",
        f"{shown} в эксплуатации прочитано как {read.ru}, но похоже на {seeming.ru}; задайте "
        "температуру в шкале испытаний",
    )


def doubts_of_curve(entered: Mapping[str, Entered]) -> Iterator[Step]:
    """For the `doubts` of a function that takes a fit and columns of stresses."""
    relations, headers = entered["fit"].value.model.relations, entered["stresses"].headers
    if len(headers) == len(relations):
        for relation, header in zip(relations, headers, strict=True):
            yield from _doubts_of_header(relation, header)


def doubts_of_share(relation: Relation, one: float, other: float) -> Iterator[Step]:
    """A cell that shows 50% holds 0.5, which a power law then sets against 85."""
    low, high = sorted((one, other))
    if not relation.degrees and 0 < low <= 1 and _PERCENT_OVER_SHARE * low < high <= 100:
        share, percent = figure(low), figure(high)
        yield warning(
            f"the stresses {share} and {percent} look like a share and a percentage; give both "
            "in one way",
            f"нагрузки {share} и {percent} похожи на долю и проценты; задайте обе одинаково",
        )


def likely_relation(header: str, stresses: Sequence[float], is_first: bool) -> Relation:
    """A first choice for the user to check. Unless headed otherwise, temperature comes first."""
    scale, words = scale_named(header), plain_spelling(header)
    is_unnamed = is_first and not re.search(f"{_NO_TEMPERATURE}|load|force|усили", words)
    if scale or re.search("temp|темп", words) or is_unnamed:
        in_kelvins = scale == KELVIN.degrees or (not scale and min(stresses) >= ZERO_CELSIUS)
        return KELVIN if in_kelvins else CELSIUS
    return POWER if min(stresses) > 0 else LINEAR


def _is_no_temperature(header: str) -> bool:
    return bool(unit_named(header) or re.search(_NO_TEMPERATURE, plain_spelling(header)))


def _doubts_of_header(relation: Relation, header: str) -> Iterator[Step]:
    scale, shown = scale_named(header), quoted(header)
    if relation.degrees and scale not in (None, relation.degrees):
        yield warning(
            f"stresses: the header {shown} says {scale}, but {relation.name} reads the column as "
            f"{relation.degrees}; convert the temperatures, or change the relation",
            f"stresses: в заголовке {shown} указана шкала {scale}, а столбец прочитан в шкале "
            f"{relation.degrees}; пересчитайте температуры или выберите другую зависимость",
        )
    elif relation.degrees and not scale and _is_no_temperature(header):
        yield warning(
            f"stresses: the column {shown} is read as a temperature; name the relations in the "
            "order of the columns",
            f"stresses: столбец {shown} прочитан как температура; перечислите зависимости в "
            "порядке столбцов",
        )
