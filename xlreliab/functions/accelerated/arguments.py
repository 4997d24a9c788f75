"""The arguments that the functions of accelerated tests share."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.columns.side_by_side import Columns, NumberRow
from xlreliab.cells.kinds import Choice
from xlreliab.cells.models import LAW_SYNONYMS, parse_law
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg
from xlreliab.cells.values import as_grid, is_blank, wrong_value
from xlreliab.cells.words import fold
from xlreliab.core.accelerated.fit import StressFit, fit_stresses
from xlreliab.core.accelerated.log import stress_log
from xlreliab.core.accelerated.model import can_accelerate
from xlreliab.core.accelerated.relations import (
    CELSIUS,
    KELVIN,
    MOST_STRESSES,
    RELATIONS,
    Relation,
)
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import LAWS
from xlreliab.core.laws.aliases import in_russian
from xlreliab.core.text import Text
from xlreliab.functions.accelerated.levels import Level
from xlreliab.functions.common import ANY_NUMBER
from xlreliab.functions.life import arguments as life

# Made up: 14 units at three temperatures, of which four outlast the test.
EXAMPLE_TIMES = [1450, 2300, 3000, 520, 840, 1310, 1900, 160, 290, 410, 700]
EXAMPLE_STRESSES = [85] * 3 + [105] * 4 + [125] * 4
EXAMPLE_STATUS = ["F", "F", "S"] + ["F"] * 8
EXAMPLE_COUNTS = [1, 1, 4] + [1] * 8
EXAMPLE_TEST = (EXAMPLE_TIMES, EXAMPLE_STRESSES, "arrhenius_c", "weibull")
EXAMPLE_MARKS = (EXAMPLE_STATUS, EXAMPLE_COUNTS)

_SYNONYMS = {
    "arrhenius_c": ("Arrhenius °C", "Arrhenius Celsius", "Аррениус °C", "Аррениуса C"),
    "arrhenius_k": ("Arrhenius Kelvin", "Аррениус K"),
    "power": ("inverse power", "power law", "степенной", "степень"),
    "linear": ("линейный",),
}
_BARE = frozenset(map(fold, ("arrhenius", "Аррениус", "Аррениуса")))


class _Relations(Choice):
    """One name for each stress, in a text or a range. It becomes a text of their English names."""

    def read(self, value: Any) -> str:
        cells = (cell for cell in as_grid(value).cells if not is_blank(cell))
        return _at_most_three(", ".join(map(self.read_cell, cells)))

    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        words = [*filter(str.strip, re.split("[,;+]", cell))] if isinstance(cell, str) else []
        if any(fold(word) in _BARE for word in words):
            raise wrong_value(
                f"arrhenius does not say the scale; write {CELSIUS.name} for °C, or "
                f"{KELVIN.name} for kelvins",
                f'не указана шкала температуры; напишите "{CELSIUS.russian}" ("{CELSIUS.name}") '
                f'или "{KELVIN.russian}" ("{KELVIN.name}")',
            )
        return _at_most_three(", ".join(Choice.read_cell(self, word) for word in words or [cell]))


def _at_most_three(text: str) -> str:
    if len(relations_of(text)) > MOST_STRESSES:
        raise wrong_value(
            f"at most {MOST_STRESSES} stresses can be taken",
            f"нагрузок может быть не больше {MOST_STRESSES}",
        )
    return text


def relations_of(text: str) -> tuple[Relation, ...]:
    """From the checked value of `RELATION`."""
    return tuple(RELATIONS[name] for name in text.split(", "))


class _LawText(Choice):
    """A law's name, perhaps with a fixed shape. It stays a text for `parse_law`."""

    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        if not isinstance(cell, str):
            return super().read_cell(cell)
        law = parse_law(cell)
        if not can_accelerate(law.kind):
            raise wrong_value(
                f"{law.name} cannot be used here; choose weibull, lognormal or exponential",
                f"закон {law.russian} здесь неприменим; выберите закон Вейбулла, логнормальный "
                "или экспоненциальный",
            )
        if law.kind.level in law.fixed:
            raise wrong_value(
                f"{law.kind.level} depends on the stress, so it cannot be fixed",
                f"параметр «{in_russian(law.kind.level)}» зависит от нагрузки, задать его нельзя",
            )
        return cell


def _count_by_relation(earlier: Mapping[str, Any]) -> int:
    return len(relations_of(earlier["relation"]))


RELATION_TEXT = _Relations(
    {name: (each.russian, *_SYNONYMS[name]) for name, each in RELATIONS.items()}
)
LAW_TEXT = _LawText(
    {name: LAW_SYNONYMS[name] for name, kind in LAWS.items() if can_accelerate(kind)}
)
STRESS_COLUMNS = Columns(ANY_NUMBER, holds="stresses", most=MOST_STRESSES)
ONE_FOR_EACH_STRESS = NumberRow(_count_by_relation)
LEVEL = Level(_count_by_relation)

TIMES = replace(life.TIMES, kind=Column(ANY_NUMBER, holds="stressed_times"))
STRESSES = Arg(
    "stresses",
    STRESS_COLUMNS,
    Text(
        "The stress at which each row was tested: one to three columns, such as temperature and "
        "voltage.",
        "Нагрузка, при которой испытана каждая строка: от одного до трёх столбцов, например "
        "температура и напряжение.",
    ),
)
RELATION = Arg(
    "relation",
    RELATION_TEXT,
    Text(
        "For each stress: arrhenius_c (°C), arrhenius_k (kelvins), power or linear, as in "
        '"arrhenius_c, power".',
        "Зависимость для каждой нагрузки: Аррениуса °C, Аррениуса K, степенная или линейная, "
        'например "Аррениуса °C; степенная".',
    ),
)
LAW = Arg(
    "law",
    LAW_TEXT,
    Text(
        'weibull, lognormal or exponential. "weibull(shape=2)" fixes the shape.',
        'Закон: Вейбулла, логнормальный или экспоненциальный. "Вейбулла(форма=2)" задаёт форму.',
    ),
)
USE = Arg(
    "use",
    LEVEL,
    Text(
        "The stress in use; with several stresses, a row that has one level of each.",
        "Нагрузка в эксплуатации; при нескольких нагрузках — строка с уровнем каждой из них.",
    ),
)


def check_columns(stresses: Floats, relations: tuple[Relation, ...]) -> None:
    if stresses.shape[1] != len(relations):
        columns, named = stresses.shape[1], len(relations)
        raise InputError(
            f"the number of columns is {columns}, and of relations {named}; name one relation for "
            'each column, as in "arrhenius_c, power"',
            f"число столбцов {columns}, а зависимостей {named}; задайте зависимость для каждого "
            'столбца, например "Аррениуса °C; степенная"',
            "stresses",
            code="#VALUE!",
        )


def read_fit(
    times: Floats,
    stresses: Floats,
    relation: str,
    law: str,
    status: Floats | None,
    counts: Floats | None,
    last_good: Floats | None,
    entry: Floats | None,
) -> StressFit:
    relations = relations_of(relation)
    check_columns(stresses, relations)
    life.read_sample(times, status, counts, last_good, entry)
    failed = np.ones(len(times), bool) if status is None else status != 0
    log = stress_log(relations, stresses, times, failed, counts, last_good, entry)
    return fit_stresses(log, parse_law(law))
