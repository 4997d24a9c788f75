"""SYSTEM_TEST_N and SYSTEM_COVERAGE: questions to ask before the tests."""

from collections.abc import Iterator, Mapping
from typing import Literal

from xlreliab.cells.registry import Arg, Entered, worksheet_function
from xlreliab.cells.systems.evidence import planned_columns, planned_test
from xlreliab.cells.systems.system import written_structure
from xlreliab.cells.working import Answer, Step, note, source, step, warning
from xlreliab.cells.working import method as method_step
from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds import coverage
from xlreliab.core.system.bounds.methods import Method
from xlreliab.core.system.bounds.zero_failure import fewest_tests
from xlreliab.core.system.structure.blocks import simplify
from xlreliab.core.system.structure.shapes import scheme_of
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE, OPEN_PROBABILITY
from xlreliab.functions.steps import doubt_p
from xlreliab.functions.system import arguments, inputs, working
from xlreliab.functions.system.arguments import EXAMPLE_STRUCTURE, STRUCTURE, Components


@worksheet_function(
    "SYSTEM_TEST_N",
    Text(
        "Fewest failure-free tests of each component type that demonstrate a system's reliability "
        "(RD 50-476-84, §2).",
        "Наименьшее число безотказных испытаний элементов каждого типа, подтверждающее заданную "
        "ВБР объекта (РД 50-476-84, разд. 2).",
    ),
    (
        STRUCTURE,
        Arg(
            "p",
            OPEN_PROBABILITY,
            Text("System reliability to demonstrate.", "ВБР объекта, которую нужно подтвердить."),
        ),
        CONFIDENCE,
        arguments.OPTIONAL_LAYOUT,
    ),
    example=(EXAMPLE_STRUCTURE, 0.99, 0.9),
    max_broadcast=500,
)
def system_test_n(
    structure: int | str, p: float, confidence: float, components: Components | None
) -> Answer:
    rows = components.rows_for(structure) if components else None
    node = simplify(written_structure(structure, rows))
    inputs.refuse_standby(node)
    tests, bound = fewest_tests(node, p, confidence)

    def steps() -> Iterator[Step]:
        yield from working.method_steps("zero_failure", exponential=False, scheme=scheme_of(node))
        yield from (warning(*text) for text in working.search_cautions(bound))
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("bound that these tests give", "граница после этих испытаний", bound.lower.p[0])
        yield from working.worst_case_steps(bound)
        yield step("required P", "заданная ВБР P", p)
        yield inputs.structure_step(node)
        yield working.worst_case_formula(exponential=False)
        yield from doubt_p("p", p)

    return Answer(tests, steps)


def _mean_bound_steps(found: coverage.Coverage, method: str) -> Iterator[Step]:
    try:
        yield step("mean bound", "среднее значение границы", found.mean_bound())
    except InputError as error:
        yield note(
            f"no mean bound: {error.args[0]}", f"средняя граница не найдена: {error.args[1]}"
        )
        return
    if method == "exact":
        yield note(
            "the mean bound is interpolated between outcomes spread evenly by their probability",
            "среднее значение границы найдено интерполяцией между равновероятными группами исходов",
        )


def _fixed_p_doubts(entered: Mapping[str, Entered]) -> Iterator[Step]:
    if entered["mission_time"].cells > 1:
        system = entered["components"].value.system(entered["structure"].value)
        yield from inputs.held_fixed(system.types, "mission_time")


@worksheet_function(
    "SYSTEM_COVERAGE",
    Text(
        "How often LOWER_P_SYSTEM's bound really holds, for these test sizes and true "
        "reliabilities. It should be at least the confidence.",
        "Фактическая доверительная вероятность границы LOWER_P_SYSTEM при этих объёмах "
        "испытаний и истинных ВБР элементов. Должна быть не ниже заданной.",
    ),
    (
        STRUCTURE,
        Arg(
            "components",
            arguments.COMPONENTS_KIND,
            Text(
                "Table with a header row: name, true_p, and tested or total_time; with a scheme "
                "code also its layout.",
                "Таблица с заголовками: элемент, истинная ВБР, а также испытано или суммарная "
                "наработка; с шифром ССН — и столбцы схемы.",
            ),
        ),
        CONFIDENCE,
        arguments.METHOD,
        arguments.MISSION_TIME_IF_NEEDED,
    ),
    example=("series(A, B)", [["name", "tested", "true_p"], ["A", 20, 0.9], ["B", 30, 0.95]], 0.9),
    max_broadcast=50,
    doubts=_fixed_p_doubts,
)
def system_coverage(
    structure: int | str,
    components: Components,
    confidence: float,
    method: Method | Literal["auto"],
    mission_time: float | None,
) -> Answer:
    system = components.system(structure)
    inputs.refuse_standby(system.node)
    tests = [planned_test(row, mission_time) for row in system.types]
    found = coverage.coverage(system.node, tests, confidence, method)

    def steps() -> Iterator[Step]:
        if found.exact:
            yield method_step(
                "exact sum over the test outcomes", "точная сумма по исходам испытаний"
            )
        else:
            yield method_step(
                "simulation with a fixed seed", "воспроизводимое статистическое моделирование"
            )
            yield step("standard error", "стандартная ошибка", found.standard_error)
        yield source("RD 50-476-84, App. 1 and 3", "РД 50-476-84, прил. 1 и 3")
        if found.coverage < confidence - 2 * found.standard_error - 1e-9:
            yield warning(
                "the bound holds less often than its confidence says",
                "граница верна реже, чем обещает доверительная вероятность",
            )
        yield step("method of the bound", "метод построения границы", working.method_name(method))
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("true P of the system", "истинная ВБР объекта", found.true_p)
        yield from _mean_bound_steps(found, method)
        yield step("outcomes", "число исходов", found.outcomes)
        if found.no_bound > 0:
            yield step("chance of no bound", "вероятность не получить границу", found.no_bound)
            yield note(
                "an outcome without a bound claims nothing false, and counts as holding",
                "исход без границы не ведёт к ложному выводу и считается верным",
            )
        if any(row.total_time and row.plan == "NUT" for row in system.types):
            yield note(
                "plan NUT is modelled as NRT, which is close while few of the units fail",
                "план NUT моделируется как NRT; это близко, пока отказавших изделий мало",
            )
        used = [planned_columns(row) for row in system.types]
        yield from inputs.structure_steps(structure, components, used)
        yield from inputs.row_steps(system.types, used)
        if mission_time:
            yield step("mission time τ", "заданная наработка τ", mission_time)

    return Answer(found.coverage, steps)
