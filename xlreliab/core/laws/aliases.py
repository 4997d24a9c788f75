"""Other names that books and programs give to a law's parameters."""

import math
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple


class Alias(NamedTuple):
    """`convert` turns a positive value into `parameter`. Without it the value stands as it is."""

    parameter: str
    convert: Callable[[float], float] | None = None


# None marks a name that means different things in different books.
Aliases = Mapping[str, Alias | None]

# The Russian name comes first.
PARAMETER_SYNONYMS: Mapping[str, tuple[str, ...]] = {
    "rate": ("интенсивность", "интенсивность отказов", "lambda", "лямбда", "λ"),
    "scale": ("масштаб", "параметр масштаба", "eta", "η"),
    "shape": ("форма", "параметр формы"),
    "shift": ("сдвиг", "параметр сдвига"),
    "mu": ("мю", "μ"),
    "sigma": ("сигма", "σ"),
}

MEAN = ("mean", "mttf", "mtbf", "среднее", "средняя наработка")
DEVIATION = ("sd", "std", "stdev", "s", "СКО")
THETA = ("theta", "θ", "тета")
ALPHA, BETA = ("alpha", "α", "альфа"), ("beta", "β", "бета")
SHIFT = ("location", "loc", "threshold", "gamma", "γ", "t0")


def in_russian(text: str) -> str:
    """A text with the Russian names of the parameters in it."""
    return re.sub("[a-z]+", lambda word: PARAMETER_SYNONYMS.get(word[0], (word[0],))[0], text)


def same(parameter: str, *names: str) -> Aliases:
    """Names for the parameter itself."""
    return dict.fromkeys(names, Alias(parameter))


def reciprocal(parameter: str, *names: str) -> Aliases:
    """Names for 1/parameter."""
    return dict.fromkeys(names, Alias(parameter, lambda value: 1 / value))


def exponent(parameter: str, *names: str) -> Aliases:
    """Names for e to the power of the parameter."""
    return dict.fromkeys(names, Alias(parameter, math.log))


def ambiguous(*names: str) -> Aliases:
    """Names that are refused, since any reading of them may be the wrong one."""
    return dict.fromkeys(names)


def joined(*groups: Aliases) -> Aliases:
    """All the groups as one."""
    return {name: alias for group in groups for name, alias in group.items()}
