"""SYSTEM_INDICATOR: bounds on a system's life, rate and availability, redundancy allowed for."""

import math
from collections.abc import Iterator, Mapping
from typing import Literal

from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.systems.components import Component
from xlreliab.cells.systems.evidence import form_of, read_evidence
from xlreliab.cells.systems.known import reserves
from xlreliab.cells.systems.system import System
from xlreliab.cells.values import quoted, wrong_value
from xlreliab.cells.working import Answer, Step, note, source, step
from xlreliab.cells.working import method as method_step
from xlreliab.core.system.bounds import lifetime
from xlreliab.core.system.bounds.exact.bound import ExactBound
from xlreliab.core.system.bounds.exact.targets import GammaLife, MeanLife, Reliability, Target
from xlreliab.core.system.bounds.methods import Assessment, Bound, Method
from xlreliab.core.system.prediction.spares import Reserve
from xlreliab.core.system.structure import shapes
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE
from xlreliab.functions.prediction.spares import reserve_steps, spares_note
from xlreliab.functions.steps import doubt_gamma
from xlreliab.functions.system import arguments, conversions, exact_working, inputs, working
from xlreliab.functions.system.arguments import Components
from xlreliab.functions.system.bounds import data_steps, fixed_data_doubts

_OF_THE_SYSTEM = {
    "mttf": Text("T = ∫ P(t) dt, from 0 to ∞", "T = ∫ P(t) dt от 0 до ∞"),
    "gamma_life": Text("the t at which P(t) = γ", "наработка t, при которой P(t) = γ"),
    "rate": Text("Λ = −ln P(τ) / τ", "Λ = −ln P(τ) / τ"),
    "availability": Text(
        "K = T/(T + repair time), where T = ∫ P(t) dt", "K = T/(T + Tв), где T = ∫ P(t) dt"
    ),
}
_LEAST_OF = {
    Reliability: Text("P", "ВБР"),
    MeanLife: Text("mean life", "средняя наработка"),
    GammaLife: Text("γ-percent life", "гамма-процентная наработка"),
}
_UPPER_RATE = Text("upper rate λ", "верхняя интенсивность отказов λ")
_EXAMPLE = [["name", "total_time", "failed"], ["pump", 120000, 1], ["valve", 40000, 2]]


def _unit_of_time(rows: list[Component], of: str, mission_time: float | None) -> float:
    """The time over which the elements' hazards are taken. Data by time can do with any."""
    if mission_time:
        return mission_time
    if of == "rate":
        cause = wrong_value(
            "a time above 0 is needed: the rate is the mean over the mission",
            "нужна наработка больше 0: интенсивность отказов усредняется по ней",
        )
    elif fixed := [row for row in rows if {"tested", "p_lower"} & set(form_of(row)[1])]:
        cause = wrong_value(
            f"a time above 0 is needed: the one that the data of {quoted(fixed[0].name)} are for",
            f"нужна наработка больше 0, к которой относятся данные для {quoted(fixed[0].name)}",
        )
    else:
        times = (r.total_time or r.mttf_lower or (r.rate_upper and 1 / r.rate_upper) for r in rows)
        return min(filter(None, times), default=1.0)
    cause.argument = "mission_time"
    raise cause


def _target(of: str, value: float) -> Target:
    if of == "gamma_life":
        return GammaLife(value)
    return Reliability() if of == "rate" else MeanLife()


def _in_own_units(of: str, found: float, value: float, unit: float) -> float:
    """`found` is in mission times."""
    if of == "rate":
        return found / unit
    return found * unit / (found * unit + value) if of == "availability" else found * unit


def _method_steps(case: Assessment, found: lifetime.IndicatorBound, asked: str) -> Iterator[Step]:
    if isinstance(found.detail, Bound) and case.scheme in shapes.SERIES and found.method != "exact":
        en, ru = working.clause(found.method, case.evidence.exponential, case.scheme)
        yield method_step(*working.method_title(found.method))
        yield source(f"RD 50-476-84, {en}, App. 8", f"РД 50-476-84, {ru}, прил. 8")
    elif isinstance(found.detail, Bound) or found.method == "exact":
        yield from working.method_steps(found.method, case.evidence.exponential, case.scheme)
    else:
        yield method_step(*working.method_title(found.method))
        en, ru = {
            "zero_failure": ("§2, carried over to the life", "разд. 2, с переносом на наработку"),
            "substitution": ("§4.3", "п. 4.3"),
            "combined": ("§4.3, App. 10 §5", "п. 4.3, прил. 10, п. 5"),
        }[found.method]
        yield source(f"RD 50-476-84, {en}", f"РД 50-476-84, {ru}")
    reason = Text("set by the method argument", "задан аргументом method")
    if asked == "auto" and case.scheme in shapes.SERIES:
        reason = Text("a series has an exponential life", "у цепочки экспоненциальная наработка")
    elif asked == "auto":
        reason = Text(
            "with redundancy the system's life is not exponential, so App. 8 does not apply",
            "при резервировании наработка объекта не экспоненциальная, и прил. 8 неприменимо",
        )
    yield step("why this method", "выбор метода", reason)


def _bound_steps(
    case: Assessment, found: lifetime.IndicatorBound, target: Target, unit: float
) -> Iterator[Step]:
    """How the method comes to the worst rates, or to the bound on P over `unit`."""
    detail = found.detail
    if isinstance(detail, Bound):
        yield from working.caution_steps(case, detail)
        yield step("time τ that P is for", "наработка τ, за которую взята ВБР", unit)
        yield step("lower bound on P(τ)", "нижняя граница ВБР P(τ)", detail.lower.p[0])
        yield step("upper bound on −ln P(τ)", "верхняя граница −ln P(τ)", -detail.lower.log_p[0])
        yield from working.detail_steps(case, detail, unit)
        yield from working.sum_steps(case, detail)
    elif isinstance(detail, ExactBound):
        yield from exact_working.outcome_steps(case.names, detail, unit)
        yield from exact_working.formula_steps(case.evidence.trials(), _LEAST_OF[type(target)])
    else:
        names, hazards = case.names[: inputs.LISTED], -case.evidence.bounds(case.confidence).log_p
        rates = dict(zip(names, hazards[:, 0] / unit, strict=False))
        yield step("time τ that P is for", "наработка τ, за которую взята ВБР", unit)
        if detail is not None and detail.plans is not None:
            yield from working.chain_steps(detail, unit if case.evidence.exponential else None)
            hazards = -detail.plans.lower.log_p[: inputs.LISTED, 0]
            rates |= {f"№ {number}": x / unit for number, x in enumerate(hazards, 1)}
        for name, rate in rates.items():
            if math.isfinite(rate):
                yield inputs.element_step(_UPPER_RATE, name, rate)
        yield from working.bound_quantiles(case, detail)
        yield step(
            "formula of P(t)",
            "формула P(t)",
            Text(
                "the structure's P with each p = exp(−λ·t), where λ = −ln(bound)/τ; a structural "
                "element stands in place of its members",
                "ВБР структуры при p = exp(−λ·t), где λ = −ln(граница)/τ; структурный элемент "
                "заменяет входящие в него",
            ),
        )


def _spare_steps(
    system: System, components: Components, spares: Mapping[str, Reserve]
) -> Iterator[Step]:
    yield from spares_note(system, spares)
    yield from reserve_steps(system, components, spares)
    if spares:
        yield note(
            "the spares' rates in standby and their switching are taken as known; each element "
            "has its own bound, by substitution",
            "интенсивности отказов в резерве и вероятности переключения считаются известными; "
            "граница каждого элемента подставлена отдельно",
        )


@worksheet_function(
    "SYSTEM_INDICATOR",
    Text(
        "Cautious confidence bound on a system's mean life, γ-percent life, availability or "
        "failure rate, from tests of its elements. Their rates are constant; the system's need "
        "not be (RD 50-476-84, §4.3, App. 9, 10).",
        "Доверительная граница средней или гамма-процентной наработки, коэффициента готовности "
        "или интенсивности отказов объекта по испытаниям элементов с постоянной интенсивностью "
        "отказов, с учётом резерва (РД 50-476-84, п. 4.3, прил. 9, 10).",
    ),
    (
        arguments.STRUCTURE,
        Arg(
            "components",
            arguments.ComponentsKind("standby_rate", "switch_p"),
            arguments.TESTED_COMPONENTS.help,
        ),
        CONFIDENCE,
        conversions.OF,
        conversions.VALUE,
        Arg(
            "method",
            arguments.METHOD_NAMES,
            Text(
                "auto (default: App. 9 for a series, else combined), substitution, zero_failure, "
                "or exact, which is not in the standard. For a series or the rate, any other too.",
                "авто (по умолчанию: прил. 9 для цепочки, иначе комбинированный), подстановка, "
                "безотказные испытания или точный (его нет в РД). Для цепочки и для "
                "интенсивности — и остальные.",
            ),
            default="auto",
        ),
        Arg(
            "mission_time",
            arguments.MISSION_TIME_IF_NEEDED.kind,
            Text(
                "Mission time τ; needed for the rate, which is the mean over it, and with "
                "pass/fail tests or a given p.",
                "Заданная наработка τ; нужна для интенсивности отказов (она средняя за τ), а также "
                "если задано число испытаний или ВБР.",
            ),
            default=None,
        ),
    ),
    example=("series(pump, parallel(2*valve))", _EXAMPLE, 0.9, "mttf"),
    max_broadcast=100,
    doubts=fixed_data_doubts,
)
def system_indicator(
    structure: int | str,
    components: Components,
    confidence: float,
    of: str,
    value: float | None,
    method: Method | Literal["auto"],
    mission_time: float | None,
) -> Answer:
    system = components.system(structure)
    given = conversions.checked_value(of, value) if of in conversions.VALUES else math.nan
    unit = _unit_of_time(system.types, of, mission_time)
    case = Assessment(system.node, read_evidence(system.types, confidence, unit), confidence)
    spares = {n: r for n, r in reserves(system, components.further).items() if r != Reserve()}
    waiting = {n: r._replace(standby_rate=r.standby_rate * unit) for n, r in spares.items()}
    target = _target(of, given)
    found = lifetime.indicator_bound(case, target, method, waiting)

    def steps() -> Iterator[Step]:
        yield from _method_steps(case, found, method)
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("formula of the indicator", "формула показателя", _OF_THE_SYSTEM[of])
        if of in conversions.VALUES:
            yield Step(conversions.VALUES[of], given)
        if of == "gamma_life":
            yield from doubt_gamma(given)
        if of == "availability":
            yield step(
                "lower bound on MTTF", "нижняя граница средней наработки", found.value * unit
            )
            yield note(
                "the system is repaired as a whole once it has failed, and not while it works",
                "объект восстанавливают целиком после его отказа, а во время работы не ремонтируют",
            )
        yield note(
            "each element's failure rate is taken as constant, beyond its time on test too",
            "интенсивность отказов каждого элемента принята постоянной, в том числе за пределами "
            "его наработки на испытаниях",
        )
        yield from _bound_steps(case, found, target, unit)
        yield from _spare_steps(system, components, spares)
        yield from data_steps(structure, components, case, found.method != "exact")
        estimate = _in_own_units(of, lifetime.estimate(case, target, waiting), given, unit)
        if math.isfinite(estimate):
            yield step("point estimate", "точечная оценка", estimate)

    return Answer(_in_own_units(of, found.value, given, unit), steps)
