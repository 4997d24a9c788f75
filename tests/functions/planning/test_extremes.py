"""Extreme values that pass the checks of their own argument, for both families."""

import math
import random

import pytest

from xlreliab import CellError, InputError, call
from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Choice
from xlreliab.functions import family_functions

NUMBERS = (
    *(0, 5e-324, 1e-300, 1e-15, 1e-6, 0.001, 0.05, 0.1, 0.2, 0.5, 0.5000001, 0.8, 0.9, 0.999999),
    *(0.9999999999999999, 1, 2, 3, 25, 100, 1e6, 1e9, 1e15, 1e300, 1.7e308),
)


def accepted(kind):
    for number in NUMBERS:
        try:
            kind.read(number)
        except InputError:
            continue
        yield number


def extreme(arg, chance):
    if arg.optional and chance.random() < 0.3:
        return None
    if isinstance(arg.kind, Choice):
        return chance.choice(list(arg.kind.options))
    if isinstance(arg.kind, Column):
        return chance.choices(NUMBERS[1:], k=chance.randint(0, 3))
    return chance.choice(list(accepted(arg.kind)))


@pytest.mark.parametrize(
    "function", family_functions("exponential") + family_functions("planning"), ids=lambda f: f.name
)
def test_the_outcome_is_a_finite_result_or_a_cause(function):
    chance, answered = random.Random(function.name), 0
    for _ in range(300):
        arguments = [extreme(arg, chance) for arg in function.args]
        outcome = call("RELIAB_EXPLAIN", function.name, *arguments)[0][0]
        if outcome == "error":
            with pytest.raises(InputError):
                call(function.name, *arguments)
            continue
        answered += 1
        result = call(function.name, *arguments)
        for cell in result[-1] if isinstance(result, list) else [result]:
            assert isinstance(cell, str | CellError) or 0 <= cell < math.inf, arguments
    assert answered > 15
