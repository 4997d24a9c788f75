"""The worksheet functions, one module or package for each family."""

import importlib
from typing import Any

from xlreliab.cells.evaluate import evaluate
from xlreliab.cells.registry import FUNCTIONS, Function, Nested
from xlreliab.cells.values import Result, quoted, wrong_value
from xlreliab.cells.words import nearest
from xlreliab.core.text import Text

# Loaded in this order until the name is found, so a first result does not wait for them all.
FAMILIES = {
    "binomial": Text("A pass/fail test", "Испытания по биномиальному плану"),
    "exponential": Text("Constant failure rate", "Постоянная интенсивность отказов"),
    "planning": Text("Planning observations", "Планирование наблюдений"),
    "system": Text("A system from tests of its components", "Система по испытаниям элементов"),
    "prediction": Text("Prediction and redundancy", "Расчёт надёжности и резервирование"),
    "compliance": Text("Compliance tests", "Контрольные испытания"),
    "life": Text("Life data", "Данные о наработках"),
    "accelerated": Text("Accelerated tests", "Ускоренные испытания"),
    "repair": Text("Repair, spares and replacement", "Ремонт, запасные части и замена"),
    "warranty": Text("Warranty and forecasts", "Гарантия и прогноз отказов"),
    "records": Text("Reading a record", "Чтение записи"),
    "explain": Text("The working behind a result", "Пояснение результата"),
}


def call(name: str, *args: Any) -> Result:
    """Run a worksheet function on what cells hold. Bad input raises InputError.

    An argument is a number, a text, a bool, None for a blank, a CellError, or a range as a list of
    rows or a flat list. The result is a number, a text or a list of rows.
    """
    return evaluate((type(name) is str and FUNCTIONS.get(name)) or find(name), args)


def find(name: str) -> Function:
    key = str(name).strip().upper()
    if key in FUNCTIONS:
        return FUNCTIONS[key]
    for family in FAMILIES:
        importlib.import_module(f"{__name__}.{family}")
        if key in FUNCTIONS:
            return FUNCTIONS[key]
    en, ru = f"there is no function {quoted(name)}", f"функции {quoted(name)} нет"
    if guess := nearest(key, FUNCTIONS):
        en, ru = f"{en}; did you mean {guess}?", f"{ru}; возможно, {guess}?"
    raise wrong_value(en, ru)


def family_functions(family: str) -> list[Function]:
    """A family's functions, in an order that does not depend on what was imported first."""
    module = importlib.import_module(f"{__name__}.{family}").__name__
    own = [f for f in FUNCTIONS.values() if f"{f.compute.__module__}.".startswith(f"{module}.")]
    return sorted(own, key=lambda function: function.name)


def all_functions() -> list[Function]:
    return [function for family in FAMILIES for function in family_functions(family)]


def example_arguments(example: tuple[Any, ...]) -> list[Any]:
    """An example's arguments as cell values, with nested calls worked out."""
    return [
        call(arg.name, *example_arguments(arg.args)) if isinstance(arg, Nested) else arg
        for arg in example
    ]
