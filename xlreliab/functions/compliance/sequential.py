"""SEQUENTIAL_PLAN and SEQUENTIAL_PLAN_MTTF."""

import math
from collections.abc import Iterator

from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, step
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.laws import ConstantRate, Memoryless, PassFail
from xlreliab.core.compliance.lines import Lines
from xlreliab.core.compliance.requirement import Requirement
from xlreliab.core.compliance.sequential import (
    HEURISTIC_FACTOR,
    Design,
    exact_design,
    heuristic_design,
    sequential_plan,
)
from xlreliab.core.compliance.single import single_size
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import NON_NEGATIVE
from xlreliab.functions.compliance import working as shared
from xlreliab.functions.compliance.arguments import (
    MTTF_REQUIREMENT,
    P_REQUIREMENT,
    RULE,
    TIME,
    optional_count,
    read_as,
    requirement,
)
from xlreliab.functions.compliance.records import plan_record
from xlreliab.functions.steps import formula, lectures

_METHODS = {
    "exact": method(
        "Wald's lines with the shortest truncation that keeps both true risks",
        "границы Вальда с кратчайшим усечением, при котором оба истинных риска не больше заданных",
    ),
    "heuristic": method(
        "lines for 0.9 of each risk, truncated 6 % beyond the single plan for those risks",
        "границы для рисков, умноженных на 0,9; усечение на 6 % дальше одноступенчатого плана",
    ),
    "wald": method("Wald's lines without truncation", "границы Вальда без усечения"),
    "typed": method(
        "Wald's lines with the truncation as typed", "границы Вальда с заданным усечением"
    ),
}
_CLAUSES = {
    "exact": Text("Б.2.2, truncated as 7.3 allows", "Б.2.2, с усечением, которое допускает п. 7.3"),
    "heuristic": Text("Б.2.3", "Б.2.3"),
    "wald": Text("Б.2.2", "Б.2.2"),
    "typed": Text("Б.2.2 and 7.3", "Б.2.2 и п. 7.3"),
}
_TIME_TRUNCATION = Text(
    "; truncated by GOST R 27.403-2009, Б.2.3", "; усечение по ГОСТ Р 27.403-2009, Б.2.3"
)
_CURE = Text(
    "; the rule exact, with no typed truncation, keeps both risks",
    "; оба риска обеспечивает правило «точное» без заданного усечения",
)
_RULE_NAMES = {name: words[0] for name, words in RULE.options.items()}
_TRUNCATION = (
    Arg(
        "reject_at",
        optional_count(limits.MAX_SEQUENTIAL_FAILURES),
        Text(
            "Failures that always reject: the c of GOST R 27.403, Table A.2. Given alone, it is a "
            "ceiling.",
            "Предельное (браковочное) число отказов c. Заданное отдельно, служит ограничением.",
        ),
        default=None,
    ),
    Arg(
        "rule",
        RULE,
        Text(
            "exact (default): the shortest truncation that keeps both true risks; heuristic: "
            "GOST R 27.403, Б.2.3; wald: no truncation.",
            "точное (по умолчанию): кратчайшее усечение, обеспечивающее оба риска; эвристическое: "
            "по ГОСТ Р 27.403, Б.2.3; Вальд: без усечения.",
        ),
        default="exact",
    ),
)


@worksheet_function(
    "SEQUENTIAL_PLAN",
    Text(
        "Truncated sequential pass/fail test plan that keeps both true risks, with its lines and "
        "expected length (GOST R 27.403-2009, Б.2).",
        "Усечённый последовательный план контроля ВБР, обеспечивающий оба риска: границы, истинные "
        "риски и ожидаемое число наблюдений (ГОСТ Р 27.403-2009, Б.2).",
    ),
    (
        *P_REQUIREMENT,
        Arg(
            "max_n",
            optional_count(limits.MAX_UNITS),
            Text(
                "Most observations N. With reject_at, the plan is taken as typed; alone, it is a "
                "ceiling for the plan that is found.",
                "Максимальное число наблюдений N. Вместе с reject_at задаёт усечение; отдельно — "
                "ограничивает подбираемый план.",
            ),
            default=None,
        ),
        *_TRUNCATION,
    ),
    example=(0.99, 0.98, 0.1, 0.1),
    returns="record",
)
def sequential(
    p_accept: float,
    p_reject: float,
    alpha: float,
    beta: float,
    max_n: int | None,
    reject_at: int | None,
    rule: str,
) -> Answer:
    need = requirement("p", p_accept, p_reject, alpha, beta)
    return _answer(PassFail(), need, max_n or math.inf, reject_at or None, rule)


@worksheet_function(
    "SEQUENTIAL_PLAN_MTTF",
    Text(
        "Truncated sequential test plan for a mean life, by total operating time, that keeps both "
        "true risks. The failure rate is constant.",
        "Усечённый последовательный план контроля средней наработки по суммарной наработке, "
        "обеспечивающий оба риска. Интенсивность отказов постоянна.",
    ),
    (
        *MTTF_REQUIREMENT,
        Arg(
            "max_time",
            NON_NEGATIVE,
            Text(
                "Longest total time. With reject_at, the plan is taken as typed; alone, it is a "
                "ceiling for the plan that is found.",
                "Максимальная суммарная наработка. Вместе с reject_at задаёт усечение; отдельно — "
                "ограничивает подбираемый план.",
            ),
            default=None,
        ),
        *_TRUNCATION,
    ),
    example=(2000, 1000, 0.1, 0.1),
    returns="record",
)
def sequential_mttf(
    mttf_accept: float,
    mttf_reject: float,
    alpha: float,
    beta: float,
    max_time: float | None,
    reject_at: int | None,
    rule: str,
) -> Answer:
    need = requirement("mttf", mttf_accept, mttf_reject, alpha, beta)
    longest = read_as(TIME, max_time, "max_time") if max_time else math.inf
    return _answer(ConstantRate(), need, longest, reject_at or None, rule)


def _design(
    law: Memoryless, need: Requirement, longest: float, reject_at: int | None, rule: str
) -> tuple[Design, str]:
    """The design, and the rule that the record names."""
    name = "max_n" if law.whole else "max_time"
    if reject_at is not None and math.isfinite(longest):
        return Design(HEURISTIC_FACTOR if rule == "heuristic" else 1.0, longest, reject_at), "typed"
    if rule == "exact":
        return exact_design(law, need, longest, reject_at), rule
    if reject_at is not None or math.isfinite(longest):
        raise InputError(
            f"with the rule {rule}, give both {name} and reject_at, or neither",
            f"при правиле «{_RULE_NAMES[rule]}» задайте и {name}, и reject_at либо не задавайте "
            "ни одного",
            name if reject_at else "reject_at",
        )
    if rule == "heuristic":
        return heuristic_design(law, need), rule
    assert rule == "wald", rule
    return Design(), rule


def _line_steps(law: Memoryless, need: Requirement, risk_factor: float) -> Iterator[Step]:
    yield from shared.threshold_steps(need, risk_factor)
    rise, fall = law.log_ratio(need.accept, need.reject)
    up, down = ("ln D + g", "ln(Pα/Pβ)") if law.whole else ("ln(Tα/Tβ)", "1/Tβ − 1/Tα")
    yield step(f"g = {down}", f"g = {down}", fall)
    yield step(f"G = {up}", f"G = {up}", rise)
    yield formula(
        "slope a = g/G; r0 = ln A/G; n0 = ln(1/B)/g. Reject on or above r = a·n + r0; accept on or "
        "below r = a·(n − n0)",
        "наклон a = g/G; r0 = ln A/G; n0 = ln(1/B)/g. Браковка при r ≥ a·n + r0; приёмка при "
        "r ≤ a·(n − n0)",
    )


def _answer(
    law: Memoryless, need: Requirement, longest: float, reject_at: int | None, rule: str
) -> Answer:
    design, rule = _design(law, need, longest, reject_at, rule)
    plan, lines = sequential_plan(law, need, design), Lines.wald(law, need, design.risk_factor)

    def working() -> Iterator[Step]:
        yield _METHODS[rule]
        if law.whole:
            yield shared.standard(*_CLAUSES[rule])
        else:
            en, ru = _TIME_TRUNCATION if rule == "heuristic" else ("", "")
            yield lectures(f"(4.22)–(4.27){en}", f"(4.22)–(4.27){ru}")
            yield step("h1, to accept", "h1, для приёмки", lines.n0)
            yield step("h2, to reject", "h2, для браковки", -lines.r0 / lines.slope)
            yield step("s, time for a failure", "s, наработка на один отказ", 1 / lines.slope)
        if rule == "exact":
            yield from shared.widening(design.risk_factor)
        if rule == "typed" and plan.boundaries.longest < design.longest:
            ends = figure(plan.boundaries.longest)
            yield note(
                f"every test ends by {ends}, before the typed length",
                f"любое испытание заканчивается к {ends}, раньше заданного усечения",
            )
        yield from shared.risk_warnings(need, plan.performance, _CURE)
        if law.whole:
            yield from shared.ratio_advice(need)
        yield from shared.saving(need, plan.performance, lambda: single_size(law, need).length)
        yield from _line_steps(law, need, design.risk_factor)
        if law.whole:
            yield from shared.level_doubts(need.accept, need.reject)

    rows = plan_record(
        "sequential" if law.whole else "sequential_mttf",
        plan,
        need,
        slope=lines.slope,
        r0=lines.r0,
        n0=lines.n0,
        **{"max_n" if law.whole else "max_time": design.longest},
        reject_at=design.reject_at,
        rule=rule,
        risk_factor=design.risk_factor,
    )
    return Answer(rows, working)
