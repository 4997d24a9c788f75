"""ALT_FIT."""

from collections.abc import Iterator

from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step
from xlreliab.cells.working import method as method_step
from xlreliab.core.accelerated.level_tests import level_tests
from xlreliab.core.arrays import Floats
from xlreliab.core.text import Text
from xlreliab.functions.accelerated import arguments as shared
from xlreliab.functions.accelerated.arguments import LAW, RELATION, STRESSES, TIMES, read_fit
from xlreliab.functions.accelerated.cautions import doubts_of_fit
from xlreliab.functions.accelerated.records import fit_record
from xlreliab.functions.accelerated.scales import doubts_of_entries
from xlreliab.functions.accelerated.working import SOURCE, fit_steps
from xlreliab.functions.life.arguments import COUNTS, ENTRY, LAST_GOOD, STATUS
from xlreliab.functions.life.working import law_formula

_METHOD = Arg(
    "method",
    Choice({"mle": ("максимальное правдоподобие", "ММП", "МП", "ml", "maximum likelihood")}),
    Text("mle: maximum likelihood, the only method.", "Только максимальное правдоподобие."),
    default="mle",
)


@worksheet_function(
    "ALT_FIT",
    Text(
        "Fits life against one to three stresses from an accelerated test. The record holds the "
        "slopes, such as the activation energy, the shape, and tests of both assumptions.",
        "Оценивает зависимость наработки от одной–трёх нагрузок по ускоренным испытаниям. Запись "
        "содержит наклоны (например, энергию активации), форму и проверки обоих допущений.",
    ),
    (TIMES, STRESSES, RELATION, LAW, STATUS, COUNTS, _METHOD, LAST_GOOD, ENTRY),
    example=(*shared.EXAMPLE_TEST, *shared.EXAMPLE_MARKS),
    returns="record",
    doubts=doubts_of_entries,
)
def alt_fit(
    times: Floats,
    stresses: Floats,
    relation: str,
    law: str,
    status: Floats | None,
    counts: Floats | None,
    method: str,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    fit = read_fit(times, stresses, relation, law, status, counts, last_good, entry)
    tests = level_tests(fit)

    def working() -> Iterator[Step]:
        yield method_step(
            "maximum likelihood over all levels at once; likelihood-ratio tests over the levels "
            "that have failures",
            "метод максимального правдоподобия по всем уровням сразу; критерии отношения "
            "правдоподобия по уровням с отказами",
        )
        yield SOURCE
        yield from doubts_of_fit(fit, tests)
        yield from fit_steps(fit, tests)
        yield law_formula(fit.law.kind)

    return Answer(fit_record(fit, tests), working)
