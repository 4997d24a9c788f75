"""The arguments that the plan functions share."""

from typing import Any

from xlreliab.cells.kinds import Choice, Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg, Nested
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.requirement import Requirement, check_order
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text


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
    accept_name, reject_name = f"{prefix}_accept", f"{prefix}_reject"
    if prefix == "defects":
        check_order(reject, accept, reject_name, accept_name)
    else:
        check_order(accept, reject, accept_name, reject_name)
    return Requirement(accept, reject, alpha, beta)
