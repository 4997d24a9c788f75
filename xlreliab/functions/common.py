"""Kinds and arguments that several families share."""

import re
from itertools import product
from typing import Any

from xlreliab.cells.kinds import Choice, Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure


class _Confidence(Number):
    def out_of_range(self, number: float) -> InputError:
        shown = figure(number)
        if 0 < number < 0.5:
            meant = figure(1 - number)
            return InputError(
                f"{shown} is under 0.5, so it looks like a risk; for that risk write {meant}",
                f"{shown} меньше 0,5 и похоже на риск; для такого риска введите {meant}",
            )
        return InputError(
            f"must be from 0.5 to under 1, or from 50 to under 100 per cent, not {shown}",
            f"должно быть от 0,5 до 1 или от 50 до 100 % (не включая), а задано {shown}",
        )


ANY_NUMBER = Number()
POSITIVE = Number(above=0)
NON_NEGATIVE = Number(at_least=0)
COUNT = Number(at_least=0, whole=True)
POSITIVE_COUNT = Number(at_least=1, whole=True)
PROBABILITY = Number(at_least=0, at_most=1)
OPEN_PROBABILITY = Number(above=0, below=1)
GAMMA = Number(above=0, below=1, percent=True)
CONFIDENCE_LEVEL = _Confidence(at_least=0.5, below=1, percent=True)


class _PlanCode(Choice):
    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        """Standards print the code both as [NUT] and as [N, U, T]."""
        return super().read_cell(re.sub("[,;]", "", cell) if isinstance(cell, str) else cell)


def _plan_spellings(russian: str, second: str, third: str) -> list[str]:
    return [russian, *map("".join, product("NН", second, third))]


PLAN_CODE = _PlanCode(
    {
        "NUN": _plan_spellings("[НБН]", "UБ", "NН"),
        "NUr": _plan_spellings("[НБR]", "UБ", "rРг"),
        "NUT": _plan_spellings("[НБТ]", "UБ", "T"),
        "NRr": _plan_spellings("[НВR]", "RВ", "rРг"),
        "NRT": _plan_spellings("[НВТ]", "RВ", "T"),
    }
)

CONFIDENCE = Arg(
    "confidence",
    CONFIDENCE_LEVEL,
    Text(
        "Confidence level, from 0.5 to under 1: 0.9, 90% or 90.",
        "Доверительная вероятность от 0,5 до 1: 0,9, 90% или 90.",
    ),
)
SIDE = Arg(
    "side",
    Choice(
        {
            "lower": ("нижняя", "нижний", "снизу", "нижняя граница"),
            "upper": ("верхняя", "верхний", "сверху", "верхняя граница"),
            "two-sided": ("двусторонняя", "двусторонний", "двухсторонняя", "двухсторонний", "both"),
        }
    ),
    Text(
        "lower (default), upper, or two-sided (one row: lower, upper).",
        "нижняя (по умолчанию), верхняя или двусторонняя (строка: нижняя, верхняя).",
    ),
    default="lower",
)
LANGUAGE = Arg(
    "language",
    Choice({"en": ("английский", "english", "англ"), "ru": ("русский", "russian", "рус")}),
    Text(
        "Language of the notes: en (default) or ru.",
        "Язык примечаний: en (по умолчанию) или ru.",
    ),
    default="en",
)
