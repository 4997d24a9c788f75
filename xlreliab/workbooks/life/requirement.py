"""What is asked of a fitted law, and the bounds that answer it, on any page that fits one."""

from collections.abc import Callable

from xlreliab.core.text import Text
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.units import Measured


def name_the_fitted_law(book: Book) -> None:
    """`fitted_law` is the input `law`, with `known_shape` if that is given."""
    key = book.say(Text("shape", "форма"))
    book.let("fitted_law", f'law_arg&IF(known_shape_arg="","","({key}="&known_shape_arg&")")')
    book.labels["fitted_law"] = book.labels["law"]


def inputs(page: Report, mission: Text, time: float, required: float) -> None:
    page.confidence(0.9)
    page.input("mission_time", Measured(mission), time, rules.POSITIVE)
    page.input(
        "required",
        Text("Required reliability P(t)", "Требуемая ВБР P(t)"),
        required,
        rules.PROBABILITY,
    )
    page.input(
        "gamma_level",
        Text("γ of the γ-percent life", "γ для гамма-процентной наработки"),
        0.9,
        rules.PROBABILITY,
        Text("Optional: 0.9 gives B10.", "Необязательно."),
        optional=True,
    )


def results(page: Report, bound: Callable[[str, str], Call], method: Formula) -> None:
    """Three lower bounds and the verdict. `bound` takes the formulas of `of` and `at`."""
    page.result(
        "bound",
        Text("Reliability P(t), lower bound", "ВБР P(t), нижняя граница"),
        bound('"p"', "mission_time"),
        "probability main",
        note=method,
    )
    page.result(
        "mean_bound",
        Measured(
            Text("Mean time to failure, lower bound", "Средняя наработка до отказа, нижняя граница")
        ),
        bound('"mean"', '""'),
        "quantity",
        when="ISNUMBER(bound)",
    )
    page.result(
        "gamma_life_bound",
        Measured(Text("γ-percent life, lower bound", "Гамма-процентная наработка, нижняя граница")),
        bound('"time"', "gamma_level"),
        "quantity",
        when='AND(ISNUMBER(bound),gamma_level_arg<>"")',
    )
    page.requirement_verdict("bound", "required")
