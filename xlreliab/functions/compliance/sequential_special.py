"""SEQUENTIAL_PLAN_NORMAL and SEQUENTIAL_PLAN_LOT."""

from collections.abc import Iterator

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.lot import keeping_factor, lot_plan, lot_sample_size
from xlreliab.core.compliance.normal import NormalPlan, normal_sample_size
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.functions.compliance import working as shared
from xlreliab.functions.compliance.arguments import RISKS, RULE, TIME, mean_levels, requirement
from xlreliab.functions.compliance.records import plan_record
from xlreliab.functions.steps import formula, lectures

_DEFECTS = Number(at_least=0, at_most=limits.MAX_LOT_DEFECTS, whole=True)


@worksheet_function(
    "SEQUENTIAL_PLAN_NORMAL",
    Text(
        "Sequential test plan for the mean of normal lives with a known standard deviation, with "
        "its true risks and expected number of units.",
        "Последовательный план контроля средней наработки при нормальном распределении с известным "
        "СКО: границы, истинные риски и ожидаемое число изделий.",
    ),
    (
        *mean_levels("mean"),
        Arg(
            "sigma",
            TIME,
            Text("Standard deviation of a life.", "Среднее квадратическое отклонение наработки."),
        ),
        *RISKS,
    ),
    example=(1200, 1000, 250, 0.1, 0.1),
    returns="record",
)
def sequential_normal(
    mean_accept: float, mean_reject: float, sigma: float, alpha: float, beta: float
) -> Answer:
    need = requirement("mean", mean_accept, mean_reject, alpha, beta)
    plan = NormalPlan.wald(need, sigma)

    def working() -> Iterator[Step]:
        yield method(
            "Wald's lines: accept when m lives sum to h_accept + slope·m or more, reject at "
            "h_reject + slope·m or less; true figures from the walk's integral equation",
            "границы Вальда: приёмка при сумме m наработок не меньше h₁ + s·m, браковка "
            "— не больше h₂ + s·m; истинные значения из интегрального уравнения",
        )
        yield lectures("(4.32)–(4.35)")
        yield from shared.risk_warnings(need, plan.performance)
        yield from shared.saving(need, plan.performance, lambda: normal_sample_size(need, sigma))
        yield from shared.threshold_steps(need)
        yield formula(
            "h_accept = σ²·ln(1/B)/(T₀ − T₁); h_reject = −σ²·ln A/(T₀ − T₁); slope = (T₀ + T₁)/2",
            "h₁ = σ²·ln(1/B)/(T₀ − T₁); h₂ = −σ²·ln A/(T₀ − T₁); s = (T₀ + T₁)/2",
        )

    rows = plan_record(
        "sequential_normal",
        plan,
        need,
        slope=plan.slope,
        h_accept=plan.h_accept,
        h_reject=plan.h_reject,
        sigma=sigma,
    )
    return Answer(rows, working)


@worksheet_function(
    "SEQUENTIAL_PLAN_LOT",
    Text(
        "Sequential test plan for the number of defective units in a small lot, with its true "
        "risks for sampling without replacement.",
        "Последовательный план контроля числа дефектных изделий в малой партии с истинными рисками "
        "для выборки без возвращения.",
    ),
    (
        Arg(
            "lot_size",
            Number(at_least=1, at_most=limits.MAX_LOT, whole=True),
            Text("Units in the lot, N.", "Объём партии N."),
        ),
        Arg(
            "defects_accept",
            _DEFECTS,
            Text(
                "Defective units in an acceptable lot, D0.",
                "Число дефектных изделий D0 в партии хорошей надёжности.",
            ),
        ),
        Arg(
            "defects_reject",
            _DEFECTS,
            Text(
                "Defective units in a rejectable lot, D1; more than D0.",
                "Число дефектных изделий D1 в партии плохой надёжности; больше D0.",
            ),
        ),
        *RISKS,
        Arg(
            "rule",
            RULE.only("wald", "exact"),
            Text(
                "wald (default): the lecture course's (4.12) and (4.13); exact: the same, "
                "widened if a true risk is above nominal.",
                "Вальд (по умолчанию): формулы (4.12) и (4.13) курса лекций; точное: они же с "
                "расширением границ, если истинный риск больше заданного.",
            ),
            default="wald",
        ),
    ),
    example=(100, 5, 10, 0.1, 0.1),
    returns="record",
)
def sequential_lot(
    lot_size: int, defects_accept: int, defects_reject: int, alpha: float, beta: float, rule: str
) -> Answer:
    need = requirement("defects", defects_accept, defects_reject, alpha, beta)
    factor = keeping_factor(lot_size, need) if rule == "exact" else 1.0
    if factor is None:
        raise InputError(
            "no boundaries of this form keep both risks; use SINGLE_PLAN with the "
            "hypergeometric model",
            "границы такого вида не обеспечивают оба риска; возьмите SINGLE_PLAN с "
            "гипергеометрической моделью",
        )
    plan = lot_plan(lot_size, need, factor)

    def working() -> Iterator[Step]:
        yield method(
            "Wald's test by the small-lot likelihood ratio; exact hypergeometric true risks",
            "критерий Вальда по отношению правдоподобия для малой партии; истинные риски точные, "
            "по гипергеометрическому закону",
        )
        yield lectures("(4.11)–(4.14)")
        yield from shared.widening(factor)
        yield from shared.risk_warnings(need, plan.performance)
        if not need.is_met(plan.performance.alpha, plan.performance.beta):
            yield note(
                "the rule exact widens the boundaries until both risks are kept",
                "правило «точное» расширяет границы, пока не будут обеспечены оба риска",
            )
        yield from shared.saving(need, plan.performance, lambda: lot_sample_size(lot_size, need))
        yield from shared.threshold_steps(need, factor)
        yield formula(
            "l = (1 − m/N)^(D1 − D0)·C(D1; D0)/C(D1 − d; D0 − d) for d defects among m units; "
            "accept at l ≤ B, reject at l ≥ A",
            "l = (1 − m/N)^(D1 − D0)·C(D1; D0)/C(D1 − d; D0 − d) при d дефектных из m; приёмка "
            "при l ≤ B, браковка при l ≥ A",
        )

    rows = plan_record(
        "sequential_lot", plan, need, lot_size=lot_size, rule=rule, risk_factor=factor
    )
    return Answer(rows, working)
