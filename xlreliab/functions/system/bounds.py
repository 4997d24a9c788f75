"""LOWER_P_SYSTEM and SYSTEM_BOUNDS: any structure, from a table of components."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal

from xlreliab.cells.registry import Entered, worksheet_function
from xlreliab.cells.systems.evidence import form_of, read_evidence
from xlreliab.cells.values import Cell, CellError
from xlreliab.cells.working import Answer, Step, method, note, source, step, warning
from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds.exact.bound import TooLargeError
from xlreliab.core.system.bounds.methods import METHODS, Assessment, Method
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE, LANGUAGE
from xlreliab.functions.system import inputs, working
from xlreliab.functions.system.arguments import (
    EXAMPLE_STRUCTURE,
    EXAMPLE_TESTS,
    METHOD,
    MISSION_TIME_IF_NEEDED,
    STRUCTURE,
    TESTED_COMPONENTS,
    Components,
)

_LONGEST_NOTE = 255
_QUICK_BRANCHES = 2_000  # the table is recalculated with every edit, whatever method is wanted
_TOO_LARGE = Text(
    "too large for this table; LOWER_P_SYSTEM with the method exact goes further",
    "для этой таблицы задача слишком велика; у LOWER_P_SYSTEM с методом «точный» предел выше",
)
_HOLD_AT_ONE = {
    "mission_time": {"tested", "p_lower"},
    "confidence": {"p_lower", "rate_upper", "mttf_lower"},
}


def _assess(
    structure: int | str, components: Components, confidence: float, mission_time: float | None
) -> Assessment:
    system = components.system(structure)
    inputs.refuse_standby(system.node)
    return Assessment(
        system.node, read_evidence(system.types, confidence, mission_time), confidence
    )


def data_steps(
    structure: int | str, components: Components, case: Assessment, converted: bool = True
) -> Iterator[Step]:
    """`converted` is false for a method that takes each test as it was run, without App. 5."""
    forms = [form_of(row) for row in components.system(structure).types]
    direct = ("bound", "exponential" if case.evidence.exponential else "pass_fail")
    yield from working.element_steps(case, [converted and form not in direct for form, _ in forms])
    if any(form in ("bound", "estimate_and_bound") for form, _ in forms):
        yield note(
            "the bounds given in the table must be one-sided, and at this same confidence",
            "границы в таблице должны быть односторонними и с той же доверительной вероятностью",
        )
    used = [columns for _, columns in forms]
    yield from inputs.structure_steps(structure, components, used)
    yield from inputs.row_steps(components.system(structure).types, used)


def fixed_data_doubts(entered: Mapping[str, Entered]) -> Iterator[Step]:
    """A pass/fail test is for one mission time, and a given bound for one confidence."""
    rows = entered["components"].value.system(entered["structure"].value).types
    for argument, columns in _HOLD_AT_ONE.items():
        if entered[argument].cells > 1:
            fixed = [row for row in rows if not columns.isdisjoint(form_of(row)[1])]
            yield from inputs.held_fixed(fixed, argument)


@worksheet_function(
    "LOWER_P_SYSTEM",
    Text(
        "Lower confidence bound on the reliability of a system of any structure, from tests of "
        "its components (RD 50-476-84, schemes 01–16).",
        "Нижняя доверительная граница ВБР объекта любой структуры по результатам испытаний его "
        "элементов (РД 50-476-84, ССН 01–16).",
    ),
    (STRUCTURE, TESTED_COMPONENTS, CONFIDENCE, METHOD, MISSION_TIME_IF_NEEDED),
    example=(EXAMPLE_STRUCTURE, EXAMPLE_TESTS, 0.9),
    max_broadcast=500,
    doubts=fixed_data_doubts,
)
def lower_p_system(
    structure: int | str,
    components: Components,
    confidence: float,
    method: Method | Literal["auto"],
    mission_time: float | None,
) -> Answer:
    case = _assess(structure, components, confidence, mission_time)
    bound = case.bound(case.chosen(method))

    def steps() -> Iterator[Step]:
        code = structure if isinstance(structure, int) else None
        yield from working.bound_steps(case, bound, method, code)
        if mission_time:
            yield step("mission time τ", "заданная наработка τ", mission_time)
        yield from working.detail_steps(case, bound, mission_time)
        yield from data_steps(structure, components, case, bound.method != "exact")
        yield from working.sum_steps(case, bound)

    return Answer(float(bound.lower.p[0]), steps)


def _outcome(case: Assessment, name: Method) -> tuple[Cell, list[Text]]:
    """A method's bound with its cautions, or the reason why there is none."""
    try:
        bound = case.bound(name)
    except TooLargeError:
        return CellError("#N/A", _TOO_LARGE), [_TOO_LARGE]
    except InputError as error:
        cause, advised = Text(*error.args), name == case.recommended()[0]
        # Only the recommended method's lack of a bound is the user's error.
        return CellError("#NUM!" if advised else "#N/A", cause), [case.obstacle(name) or cause]
    clause = working.clause(name, case.evidence.exponential, case.scheme)
    if name == "exact":
        clause = Text(
            f"{clause.en}. Choose it before the results are seen, never as the highest row",
            f"{clause.ru}. Его выбирают до получения результатов, а не по наибольшей границе",
        )
    return float(bound.lower.p[0]), [clause, *working.cautions(case, bound)]


@worksheet_function(
    "SYSTEM_BOUNDS",
    Text(
        "A system's lower bound by every method, or why a method does not apply. Report auto, or "
        "the method chosen before the results were seen; never the highest row.",
        "Нижняя граница ВБР объекта всеми методами или причина, по которой метод неприменим. В "
        "отчёт идёт «авто» или метод, выбранный до получения результатов, а не наибольшая.",
    ),
    (STRUCTURE, TESTED_COMPONENTS, CONFIDENCE, MISSION_TIME_IF_NEEDED, LANGUAGE),
    example=(EXAMPLE_STRUCTURE, EXAMPLE_TESTS, 0.9),
    returns="table",
)
def system_bounds(
    structure: int | str,
    components: Components,
    confidence: float,
    mission_time: float | None,
    language: str,
) -> Answer:
    case = _assess(structure, components, confidence, mission_time)
    case = replace(case, most_branches=_QUICK_BRANCHES)
    advised, reason = case.recommended()
    outcomes = {name: _outcome(case, name) for name in METHODS}
    rows: list[list[Cell]] = [["method", "bound", "note"]]
    for name, (bound, notes) in outcomes.items():
        notes = [Text("recommended", "рекомендуется")] * (name == advised) + notes
        rows.append([name, bound, "; ".join(n.say(language) for n in notes)[:_LONGEST_NOTE]])
    title = working.method_name(advised).say(language)
    bound, notes = outcomes[advised]
    remark = notes[0] if isinstance(bound, CellError) else reason
    # Stored arrays end at auto, so the row of exact comes after it.
    rows.insert(-1, ["auto", bound, f"{title}: {remark.say(language)}"[:_LONGEST_NOTE]])

    def steps() -> Iterator[Step]:
        yield method("every method side by side", "все методы для сравнения")
        yield source("RD 50-476-84, §2–6, App. 7", "РД 50-476-84, разд. 2–6, прил. 7")
        yield step("recommended method", "рекомендуемый метод", working.method_name(advised))
        yield step("why this method", "выбор метода", reason)
        yield note(
            "choose the method before you see the results, or report the recommended bound: "
            "picking the highest one voids the confidence level",
            "метод выбирают до получения результатов, иначе в отчёт идёт рекомендуемая граница: "
            "выбор наибольшей нарушает доверительную вероятность",
        )
        if not isinstance(bound, CellError):
            yield from (warning(*caution) for caution in notes[1:])
        yield from data_steps(structure, components, case)
        yield step("confidence", "доверительная вероятность", confidence)
        if mission_time:
            yield step("mission time τ", "заданная наработка τ", mission_time)

    return Answer(rows, steps)
