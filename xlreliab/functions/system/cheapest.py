"""SYSTEM_TEST_PLAN: which components to test, and how much, at the least cost."""

from collections.abc import Iterator, Mapping

from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.systems.evidence import tests_made
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, note, source, step, warning
from xlreliab.core.system.allocation.plan import Allocation, cheapest_tests
from xlreliab.core.system.bounds.zero_failure import fewest_tests
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import CONFIDENCE, NON_NEGATIVE, OPEN_PROBABILITY
from xlreliab.functions.steps import doubt_p
from xlreliab.functions.system import inputs, working
from xlreliab.functions.system.arguments import (
    STRUCTURE,
    Components,
    ComponentsKind,
)

_LONGEST_NAME = 255
_NOTABLE_GAP = 0.01
_COST = Text("unit cost", "стоимость единицы испытаний")
_TESTS = Text("tests in all N", "всего испытаний N")
_TIME = Text("time in all S", "всего наработка S")


@worksheet_function(
    "SYSTEM_TEST_PLAN",
    Text(
        "The cheapest further failure-free tests of the components that demonstrate a system's "
        "reliability: how many of each type, and their cost (RD 50-476-84, §2).",
        "Самый дешёвый план дополнительных безотказных испытаний элементов, подтверждающий ВБР "
        "объекта: объём и стоимость по типам (РД 50-476-84, разд. 2).",
    ),
    (
        STRUCTURE,
        Arg(
            "components",
            ComponentsKind("cost"),
            Text(
                "Table with a header row: name; cost of one test (default 1); tested, the "
                "failure-free tests already made. With mission_time: cost of a unit of time, and "
                "total_time.",
                "Таблица с заголовками: элемент; стоимость одного испытания (по умолчанию 1); "
                "испытано — уже проведено без отказов. При заданной наработке: стоимость единицы "
                "наработки и суммарная наработка.",
            ),
        ),
        Arg(
            "p",
            OPEN_PROBABILITY,
            Text("System reliability to demonstrate.", "ВБР объекта, которую нужно подтвердить."),
        ),
        CONFIDENCE,
        Arg(
            "mission_time",
            NON_NEGATIVE,
            Text(
                "Mission time τ, to plan total times at constant failure rates; if omitted, "
                "pass/fail tests are planned.",
                "Заданная наработка τ, чтобы планировать суммарные наработки при постоянных "
                "интенсивностях отказов; если не задана, планируется число испытаний.",
            ),
            default=None,
        ),
    ),
    example=(
        "series(pump, parallel(valve, bypass))",
        [["name", "cost", "tested"], ["pump", 50, 200], ["valve", 20, 0], ["bypass", 5, 0]],
        0.99,
        0.9,
    ),
    returns="table",
)
def system_test_plan(
    structure: int | str,
    components: Components,
    p: float,
    confidence: float,
    mission_time: float | None,
) -> Answer:
    system, mission = components.system(structure), mission_time or None
    inputs.refuse_standby(system.node)
    made = {row.name: tests_made(row, mission) for row in system.types}
    priced = components.further.read("cost", made)
    costs = {name: priced.get(name, 1.0) for name in made}
    plan = cheapest_tests(system.node, made, costs, p, confidence, mission)
    names = [name for name in dict.fromkeys(row.name for row in components.rows) if name in made]
    rows: list[list[Cell]] = [["name", "more", "cost"]]
    for name in names:
        more = plan.more[name] if mission else int(plan.more[name])
        rows.append([name[:_LONGEST_NAME], more, float(f"{more * costs[name]:.15g}")])

    def steps() -> Iterator[Step]:
        yield method(
            "the cheapest tests whose bound without failures reaches the required P",
            "самые дешёвые испытания, при которых граница без отказов достигает заданной ВБР",
        )
        yield source("RD 50-476-84, §2", "РД 50-476-84, разд. 2")
        yield step("required P", "заданная ВБР P", p)
        yield step("confidence", "доверительная вероятность", confidence)
        if mission:
            yield step("mission time τ", "заданная наработка τ", mission)
        cost = sum(costs[name] * more for name, more in plan.more.items())
        yield step("total cost", "общая стоимость", cost)
        yield step(
            "no plan costs less than", "стоимость любого плана не ниже", cost * (1 - plan.gap)
        )
        lower = plan.bound.lower.p[0]
        yield step("bound that these tests give", "граница после этих испытаний", lower)
        yield from working.worst_case_steps(plan.bound)
        yield working.worst_case_formula(exponential=bool(mission))
        yield from (warning(*text) for text in working.search_cautions(plan.bound))
        for name in names[: inputs.LISTED]:
            total = made[name] + plan.more[name]
            yield inputs.element_step(_TIME if mission else _TESTS, name, total)
            yield inputs.element_step(_COST, name, costs[name])
        yield from inputs.only_first(len(names))
        used = [["tested", "total_time", "failed"]] * len(made)
        yield from inputs.structure_steps(structure, components, used)
        yield from inputs.row_steps(system.types, used)
        yield from _remarks(plan, made, [name for name in names if priced and name not in priced])
        yield from doubt_p("p", p)
        equal = fewest_tests(system.node, p, confidence)[0] * (mission or 1)
        cost = sum(costs[name] * max(equal - made[name], 0) for name in made)
        yield step("cost of equal tests of all types", "стоимость при равных объёмах", cost)

    return Answer(rows, steps)


def _remarks(plan: Allocation, made: Mapping[str, float], unpriced: list[str]) -> Iterator[Step]:
    if not any(plan.more.values()):
        yield note(
            "the tests already made demonstrate the required P",
            "уже проведённые испытания подтверждают заданную ВБР",
        )
    if untested := [name for name in made if not made[name] + plan.more[name]]:
        yield note(
            "these types need no test, as the rest shows P even if they fail: "
            + inputs.some(untested),
            "эти типы можно не испытывать: ВБР подтверждается даже при их отказе: "
            + inputs.some(untested),
        )
    if plan.gap > _NOTABLE_GAP:
        share = figure(100 * plan.gap, ".2g")
        yield note(
            f"the search was cut short; the plan is sound, but may be up to {share} % too dear",
            f"поиск прерван; план верен, но возможен план дешевле, не более чем на {share} %",
        )
    if unpriced:
        yield warning(
            f"these types have no cost, and it was taken as 1: {inputs.some(unpriced)}",
            f"для этих типов стоимость не задана и принята равной 1: {inputs.some(unpriced)}",
        )
