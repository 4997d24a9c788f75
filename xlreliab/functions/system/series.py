"""Series and parallel systems from plain columns of test results."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.columns import Column
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, step
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.system import limits
from xlreliab.core.system.bounds import evidence
from xlreliab.core.system.bounds.equivalent_binomial import Chains, equivalent_plans
from xlreliab.core.system.bounds.methods import Assessment, Method
from xlreliab.core.system.structure.blocks import Kind, Unit, join
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE, PLAN_CODE, POSITIVE, POSITIVE_COUNT
from xlreliab.functions.system import inputs, working
from xlreliab.functions.system.arguments import COPIES, FAILURES, METHOD, MISSION_TIME, TESTS

_TESTED_HELP = Text("Number of tests of each element type.", "Число испытаний элементов по типам.")
_FAILED_HELP = Text("Number of failures of each element type.", "Число отказов элементов по типам.")
_COUNTS_HELP = Text(
    "Units of each type in the system; 1 each if omitted.",
    "Число элементов каждого типа в системе; если не задано, по одному.",
)
_FAILED = Arg("failed", Column(FAILURES), _FAILED_HELP)
_COUNTS = Arg("counts", Column(POSITIVE_COUNT, holds="copies"), _COUNTS_HELP, default=None)
_METHOD = replace(
    METHOD,
    help=Text(
        "auto (default: the standard's formula), or exact, which is not in the standard and must "
        "be chosen before the results are seen. The other methods of LOWER_P_SYSTEM work too.",
        "авто (по умолчанию, формула РД) или точный: его нет в РД, и выбирают его до получения "
        "результатов. Допустимы и другие методы LOWER_P_SYSTEM.",
    ),
)


def _data_steps(data: Mapping[str, NDArray[Any] | None]) -> Iterator[Step]:
    """The given columns, element by element."""
    given = {name: values[: inputs.LISTED] for name, values in data.items() if values is not None}
    for number, values in enumerate(zip(*given.values(), strict=True), 1):
        for column, value in zip(given, values, strict=True):
            yield inputs.datum_step(column, str(number), value.item())


def _block(
    kind: Kind,
    tests: evidence.Evidence,
    data: Mapping[str, NDArray[Any] | None],
    confidence: float,
    method: Method | Literal["auto"],
    tau: float | None = None,
) -> Answer:
    """By any method. Each element is named by its place in the columns."""
    counts = data["count"]
    units = np.ones(len(tests.size)) if counts is None else counts
    if len(units) > limits.MAX_TYPES:
        raise InputError(
            f"past {limits.MAX_TYPES} rows there is only the standard's formula; use auto",
            f"если строк больше {limits.MAX_TYPES}, есть только формула РД; выберите «авто»",
            "method",
        )
    node = join(kind, [(Unit(str(i)), int(n)) for i, n in enumerate(units, 1)])
    case = Assessment(node, tests, confidence)
    bound = case.bound(case.chosen(method))

    def steps() -> Iterator[Step]:
        yield from working.bound_steps(case, bound, method)
        yield from working.detail_steps(case, bound, tau)
        yield from working.element_steps(case)
        if tau:
            yield from _life_steps(-bound.lower.log_p[0] / tau)
            yield step("mission time τ", "заданная наработка τ", tau)
        yield from _data_steps(data)
        yield from working.sum_steps(case, bound)

    return Answer(float(bound.lower.p[0]), steps)


def _life_steps(rate: float) -> Iterator[Step]:
    yield step("lower bound on MTTF", "нижняя граница средней наработки", 1 / rate)
    yield step("upper bound on the rate", "верхняя граница интенсивности отказов", rate)


def _series(
    tests: evidence.Evidence,
    data: Mapping[str, NDArray[Any] | None],
    confidence: float,
    method: Method | Literal["auto"],
    tau: float | None = None,
) -> Answer:
    if method not in ("auto", "equivalent_binomial"):
        return _block("series", tests, data, confidence, method, tau)
    counts = data["count"]
    units = np.ones(len(tests.size)) if counts is None else counts
    plan = equivalent_plans(tests, Chains.single(units), confidence)

    def steps() -> Iterator[Step]:
        yield from working.method_steps("equivalent_binomial", tests.exponential, scheme=2)
        yield step("confidence", "доверительная вероятность", confidence)
        yield from working.plan_steps(plan, 0, tau)
        yield step("point estimate of P", "точечная оценка ВБР", plan.estimate.p[0, 0])
        if tau:
            yield from _life_steps(-plan.lower.log_p[0, 0] / tau)
        yield step("limiting element", "лимитирующий элемент", int(plan.limiting[0]) + 1)
        first = slice(inputs.LISTED)
        bounds = tests.bound_for(tests.size[first], tests.estimates().at(first), confidence)
        for number, lower in enumerate(bounds.p[:, 0], 1):
            yield step(f"bound of element {number}", f"граница элемента {number}", lower)
        yield from inputs.only_first(len(units))
        yield from working.stopped_test_steps(tests)
        if tau:
            yield step("mission time τ", "заданная наработка τ", tau)
        yield from _data_steps(data)
        yield working.plan_formula(tests)
        yield from working.quantile_steps(tests, plan.size[0, 0], plan.failed[0, 0], confidence)

    return Answer(float(plan.lower.p[0, 0]), steps)


@worksheet_function(
    "LOWER_P_SERIES",
    Text(
        "Lower confidence bound on the reliability of a series system, from pass/fail tests of "
        "its elements (RD 50-476-84, §3).",
        "Нижняя доверительная граница ВБР последовательной системы по результатам испытаний "
        "элементов (РД 50-476-84, разд. 3).",
    ),
    (Arg("tested", Column(TESTS), _TESTED_HELP), _FAILED, CONFIDENCE, _COUNTS, _METHOD),
    example=([30, 16, 25, 18, 24], [1, 0, 1, 0, 0], 0.8),
)
def lower_p_series(
    tested: Floats,
    failed: Floats,
    confidence: float,
    counts: Floats | None,
    method: Method | Literal["auto"],
) -> Answer:
    data = {"tested": tested, "failed": failed, "count": counts}
    return _series(evidence.pass_fail_evidence(tested, failed), data, confidence, method)


@worksheet_function(
    "LOWER_P_SERIES_EXP",
    Text(
        "Lower confidence bound on the reliability of a series system whose elements have "
        "constant failure rates, from their total test times (RD 50-476-84, App. 9).",
        "Нижняя доверительная граница ВБР последовательной системы при экспоненциальном "
        "распределении наработок, по суммарным наработкам элементов (РД 50-476-84, прил. 9).",
    ),
    (
        Arg(
            "total_time",
            Column(POSITIVE),
            Text(
                "Total test time of each element type.", "Суммарная наработка по типам элементов."
            ),
        ),
        Arg("failures", Column(FAILURES), _FAILED_HELP),
        MISSION_TIME,
        CONFIDENCE,
        _COUNTS,
        Arg(
            "plans",
            Column(PLAN_CODE, blank="NRT", repeat=True),
            Text(
                "Test plan of each type, or one for all: NRT (default), NUT, NUr, NRr or NUN.",
                "План испытаний каждого типа или один на все: [НВТ] (по умолчанию), [НБТ], "
                "[НБR], [НВR] или [НБН].",
            ),
            default=None,
        ),
        _METHOD,
    ),
    example=([30000, 15000, 45000], [2, 0, 1], 100, 0.9),
)
def lower_p_series_exp(
    total_time: Floats,
    failures: Floats,
    mission_time: float,
    confidence: float,
    counts: Floats | None,
    plans: NDArray[Any] | None,
    method: Method | Literal["auto"],
) -> Answer:
    codes = ["NRT"] * len(failures) if plans is None else plans.tolist()
    tests = evidence.exponential_evidence(total_time / mission_time, failures, codes)
    data = {"total_time": total_time, "failed": failures, "plan": plans, "count": counts}
    return _series(tests, data, confidence, method, mission_time)


@worksheet_function(
    "LOWER_P_PARALLEL",
    Text(
        "Lower confidence bound on the reliability of a parallel system, from pass/fail tests of "
        "its elements (RD 50-476-84, schemes 03–05).",
        "Нижняя доверительная граница ВБР параллельной системы по результатам испытаний "
        "элементов (РД 50-476-84, ССН 03–05).",
    ),
    (
        Arg("tested", Column(TESTS, max_rows=limits.MAX_TYPES), _TESTED_HELP),
        _FAILED,
        CONFIDENCE,
        Arg("counts", Column(COPIES, holds="copies"), _COUNTS_HELP, default=None),
        METHOD,
    ),
    example=([10, 30], [0, 0], 0.9),
    max_broadcast=2000,
)
def lower_p_parallel(
    tested: Floats,
    failed: Floats,
    confidence: float,
    counts: Floats | None,
    method: Method | Literal["auto"],
) -> Answer:
    data = {"tested": tested, "failed": failed, "count": counts}
    return _block("parallel", evidence.pass_fail_evidence(tested, failed), data, confidence, method)
