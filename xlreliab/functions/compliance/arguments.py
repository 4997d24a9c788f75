"""The arguments that the plan functions share."""

from typing import Any

from xlreliab.cells.kinds import Choice, Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg, Nested
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.requirement import Requirement, check_order
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure
from xlreliab.functions.steps import LOW_REQUIREMENT

_LARGEST_RATE = 0.1


def as_stored(number: float) -> float:
    """A number as a spreadsheet keeps it when it is pasted as a value: to 15 digits."""
    return float(f"{number:.15g}")


class Stored(Number):
    """A number that goes into a record. The plan is made from the digits that a paste keeps."""

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        return super().read_cell(as_stored(super().read_cell(cell, comma)))

    def read_clean(self, cells: Any) -> None:
        return None


P_LEVEL = Stored(above=0, below=1)
TIME = Stored(above=0, at_least=limits.SMALLEST_TIME, at_most=limits.LARGEST_TIME)
RISK = Stored(at_least=limits.SMALLEST_RISK, below=1)
RULE = Choice(
    {
        "exact": ("точное", "точный", "точно"),
        "heuristic": ("эвристическое", "эвристический", "эвристика"),
        "wald": ("Вальд", "Вальда", "без усечения", "неусечённый"),
    }
)


def optional_count(most: float) -> Number:
    """Its 0 stands for a blank, as which Calc passes an empty cell."""
    return Number(at_least=0, at_most=most, whole=True)


def read_as(kind: Number, number: float, argument: str) -> float:
    """Check a number whose range depends on another argument."""
    try:
        return kind.read_cell(number)
    except InputError as error:
        error.argument = argument
        raise


RISKS = (
    Arg(
        "alpha",
        RISK,
        Text(
            "Producer's risk: the chance of rejecting at the acceptable level, such as 0.1.",
            "Риск поставщика: вероятность браковки при приёмочном уровне, например 0,1.",
        ),
    ),
    Arg(
        "beta",
        RISK,
        Text(
            "Consumer's risk: the chance of accepting at the rejectable level, such as 0.1.",
            "Риск потребителя: вероятность приёмки при браковочном уровне, например 0,1.",
        ),
    ),
)
P_REQUIREMENT = (
    Arg(
        "p_accept",
        P_LEVEL,
        Text(
            "Acceptable level Pα of the probability of failure-free operation.",
            "Приёмочный уровень Pα вероятности безотказной работы.",
        ),
    ),
    Arg(
        "p_reject",
        P_LEVEL,
        Text(
            "Rejectable level Pβ, below p_accept. For a ratio D it is 1 − D·(1 − Pα).",
            "Браковочный уровень Pβ, ниже приёмочного. При разрешающем коэффициенте D он равен "
            "1 − D·(1 − Pα).",
        ),
    ),
    *RISKS,
)


def mean_levels(prefix: str) -> tuple[Arg, Arg]:
    return (
        Arg(
            f"{prefix}_accept",
            TIME,
            Text("Acceptable mean life.", "Приёмочный уровень средней наработки."),
        ),
        Arg(
            f"{prefix}_reject",
            TIME,
            Text(
                "Rejectable mean life, below the acceptable one.",
                "Браковочный уровень средней наработки, ниже приёмочного.",
            ),
        ),
    )


MTTF_REQUIREMENT = (*mean_levels("mttf"), *RISKS)
EXAMPLE_PLAN = Nested("SEQUENTIAL_PLAN", (0.99, 0.98, 0.1, 0.1))


def requirement(
    prefix: str, accept: float, reject: float, alpha: float, beta: float
) -> Requirement:
    """The requirement of the arguments `<prefix>_accept` and `<prefix>_reject`."""
    names = f"{prefix}_accept", f"{prefix}_reject"
    if prefix == "defects":
        check_order(reject, accept, *reversed(names))
    else:
        check_levels(accept, reject, names, of_p=prefix == "p")
    return Requirement(accept, reject, alpha, beta)


def check_levels(accept: float, reject: float, names: tuple[str, str], of_p: bool) -> None:
    """Reliabilities or mean lives. Small ones in the wrong order are likely their opposites."""
    if of_p and accept < reject < LOW_REQUIREMENT:
        raise InputError(*as_reliabilities(accept, reject, names))
    if not of_p and accept < reject < _LARGEST_RATE:
        good, bad = figure(1 / accept, ".6g"), figure(1 / reject, ".6g")
        raise InputError(
            "the levels are in the wrong order, and look like failure rates; as mean lives they "
            f"are {good} and {bad}",
            "неверный порядок уровней, и они похожи на интенсивности отказов; им отвечают средние "
            f"наработки {good} и {bad}",
            names[1],
        )
    check_order(accept, reject, *names)


def as_reliabilities(first: float, second: float, names: tuple[str, str]) -> Text:
    """What to write in place of two levels that are probabilities of failure."""
    good, bad = figure(1 - min(first, second)), figure(1 - max(first, second))
    return Text(
        "the levels look like probabilities of failure, but they are read as those of failure-free "
        f"operation; are {names[0]} = {good} and {names[1]} = {bad} meant?",
        "уровни похожи на вероятности отказа, а читаются как вероятности безотказной работы; "
        f"не имелись ли в виду {names[0]} = {good} и {names[1]} = {bad}?",
    )
