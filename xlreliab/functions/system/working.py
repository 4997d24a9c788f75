"""The working behind a system's bound, as a test report quotes it."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlreliab.cells.working import Step, method, note, source, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.numerics.quantiles import f_quantile, gamma_quantile
from xlreliab.core.system.bounds.combined import CombinedBound
from xlreliab.core.system.bounds.equivalent_binomial import EquivalentPlans
from xlreliab.core.system.bounds.evidence import Evidence
from xlreliab.core.system.bounds.exact.bound import ExactBound
from xlreliab.core.system.bounds.methods import RUSSIAN_NAMES, Assessment, Bound, Method
from xlreliab.core.system.bounds.weakest_link import WeakestLink
from xlreliab.core.system.bounds.zero_failure import ZeroFailureBound
from xlreliab.core.system.structure import shapes
from xlreliab.core.system.structure.blocks import unit_counts
from xlreliab.core.system.structure.network import network_of
from xlreliab.core.text import Text
from xlreliab.functions.steps import LOWER_P, binomial_steps, formula
from xlreliab.functions.system import exact_working
from xlreliab.functions.system.inputs import LISTED, datum_step, element_step, only_first

_HIGH_RELIABILITY = 0.9
_EXPONENTIAL_P = Text(
    "P = exp(−τ·χ²/(2S)), where χ² has 2·failures + 2 degrees of freedom",
    "P = exp(−τ·χ²/(2S)), где у χ² число степеней свободы равно 2·(число отказов + 1)",
)
_WEAKEST_LINK = {
    exponential: formula(
        f"p* alone gives the system's estimate; D = {failures} gives the equivalent bound, and "
        "that alone a system bound; the least of these is the result",
        f"p* — ВБР, при которой один этот тип объясняет оценку объекта; по D = {failures} находят "
        "эквивалентную границу, по ней одной — границу объекта; результат — наименьшая из них",
    )
    for exponential, failures in ((False, "N·(1 − p*)"), (True, "−(S/τ)·ln p*"))
}

# Each method's name, its clause, and its clause for exponential tests.
_METHODS: dict[Method, tuple[Text, Text, Text | None]] = {
    "zero_failure": (
        Text(
            "optimal bound for tests without failures",
            "наилучшая граница при безотказных испытаниях",
        ),
        Text("§2, Table 5", "разд. 2, табл. 5"),
        None,
    ),
    "equivalent_binomial": (
        Text("equivalent binomial plan", "метод эквивалентного биномиального плана"),
        Text("§3.3–3.4, App. 11", "пп. 3.3–3.4, прил. 11"),
        Text("§3, App. 9", "разд. 3, прил. 9"),
    ),
    "substitution": (
        Text("substitution", "метод подстановки"),
        Text("§4", "разд. 4"),
        Text("§4, App. 6", "разд. 4, прил. 6"),
    ),
    "combined": (
        Text("combined method", "комбинированный метод"),
        Text("§5", "разд. 5"),
        Text("§5, App. 10", "разд. 5, прил. 10"),
    ),
    "weakest_link": (
        Text("equivalent weakest link", "метод эквивалентного слабейшего звена"),
        Text("§6", "разд. 6"),
        None,
    ),
    "series_root": (
        Text("approximation from below", "приближённая формула (приближение снизу)"),
        Text("App. 7, §2", "прил. 7, п. 2"),
        None,
    ),
    "exact": (
        Text("exact bound (Buehler)", "точная граница (по Бюлеру)"),
        Text("Buehler, 1957; not in RD 50-476-84", "Бюлер, 1957; в РД 50-476-84 метода нет"),
        None,
    ),
}


# Table 5 ends at scheme 14, and §2 at scheme 15.
_BEYOND_TABLE_5 = {
    shapes.NESTED: Text("§2.1, App. 3", "п. 2.1, прил. 3"),
    shapes.MONOTONE: Text(
        "§2, carried over to a monotone structure", "разд. 2, с переносом на монотонную структуру"
    ),
}


def clause(name: Method, exponential: bool, scheme: int) -> Text:
    _, usual, timed = _METHODS[name]
    if name == "zero_failure":
        return _BEYOND_TABLE_5.get(scheme, usual)
    return timed if exponential and timed else usual


def method_name(name: str) -> Text:
    return Text(name, RUSSIAN_NAMES[name])


def method_title(name: Method) -> Text:
    return _METHODS[name][0]


def method_steps(name: Method, exponential: bool, scheme: int) -> Iterator[Step]:
    en, ru = clause(name, exponential, scheme)
    yield method(*method_title(name))
    yield (
        source(en, ru) if name == "exact" else source(f"RD 50-476-84, {en}", f"РД 50-476-84, {ru}")
    )


def bound_steps(
    case: Assessment, bound: Bound, asked: str, code: int | None = None
) -> Iterator[Step]:
    """`code` is the scheme as the user gave it."""
    yield from method_steps(bound.method, case.evidence.exponential, case.scheme)
    advised, reason = case.recommended()
    if asked != "auto":
        reason = Text(
            f"set by the method argument; auto takes {advised}",
            f"задан аргументом method; авто выбирает «{RUSSIAN_NAMES[advised]}»",
        )
    yield step("why this method", "выбор метода", reason)
    yield from caution_steps(case, bound)
    yield step("scheme", "шифр ССН", f"{code or case.scheme:02}")
    yield step("confidence", "доверительная вероятность", case.confidence)
    yield step("upper bound on 1 − P", "верхняя граница вероятности отказа", bound.lower.q[0])
    if not case.evidence.untested.any():
        estimate = network_of(case.node).chance(case.evidence.estimates())
        yield step("point estimate of P", "точечная оценка ВБР", estimate.p[0])


def caution_steps(case: Assessment, bound: Bound) -> Iterator[Step]:
    return (warning(*text) for text in cautions(case, bound))


def cautions(case: Assessment, bound: Bound) -> Iterator[Text]:
    """Where a method is used outside its ground."""
    detail = bound.detail
    if isinstance(detail, ZeroFailureBound):
        yield from search_cautions(detail)
    if not isinstance(detail, WeakestLink) or case.scheme not in shapes.UNLIKE_BRANCHES:
        return
    if detail.element_bounds.p.min() < _HIGH_RELIABILITY or not detail.solved.all():
        yield Text(
            "with unlike parallel elements this method holds only for high reliability, and here "
            "an element's bound is under 0.9: the true confidence may be lower than stated "
            "(see SYSTEM_COVERAGE)",
            "при разнотипном резерве метод верен только для высокой надёжности, а здесь граница "
            "элемента ниже 0,9: фактическая доверительная вероятность может быть ниже заданной "
            "(см. SYSTEM_COVERAGE)",
        )


def search_cautions(bound: ZeroFailureBound) -> Iterator[Text]:
    if bound.way == "some_cuts":
        yield Text(
            "the structure has too many cuts to start from each, so the search took the likeliest; "
            "the true minimum may be lower",
            "сечений слишком много, и поиск начат лишь с наиболее вероятных; истинный минимум "
            "может быть ниже",
        )


def detail_steps(case: Assessment, bound: Bound, mission_time: float | None) -> Iterator[Step]:
    detail, tau = bound.detail, mission_time if case.evidence.exponential else None
    if isinstance(detail, ZeroFailureBound):
        yield from worst_case_steps(detail)
        if bound.method == "exact":
            yield from exact_working.failure_free_steps(case.confidence)
    elif isinstance(detail, ExactBound):
        yield from exact_working.outcome_steps(case.names, detail)
    elif isinstance(detail, EquivalentPlans):
        yield from plan_steps(detail, 0, tau)
        yield step("limiting element", "лимитирующий элемент", case.names[detail.limiting[0]])
        if bound.method == "series_root":
            yield step("series bound R", "граница последовательной системы R", detail.lower.p[0, 0])
            yield step("parallel branches k", "число параллельных ветвей k", case.parallel_branches)
    elif isinstance(detail, WeakestLink):
        yield from _weakest_link_steps(case, detail)
    else:
        if isinstance(detail, CombinedBound):
            yield from chain_steps(detail, tau)
        yield step("limiting element", "лимитирующий элемент", case.limiting_type())


def plan_steps(plans: EquivalentPlans, row: int, tau: float | None, of: str = "") -> Iterator[Step]:
    """`tau` is given for exponential tests."""
    size = plans.size[row, 0]
    if tau:
        yield step(f"equivalent total time S{of}", f"эквивалентная наработка S{of}", size * tau)
    else:
        yield step(f"equivalent tests N{of}", f"эквивалентное число испытаний N{of}", size)
    failed = plans.failed[row, 0]
    yield step(f"equivalent failures D{of}", f"эквивалентное число отказов D{of}", failed)


def worst_case_steps(bound: ZeroFailureBound) -> Iterator[Step]:
    way = Text("a formula of Table 5", "формула табл. 5")
    if bound.way != "closed_form":
        way = Text("numerical search over the cuts", "численный поиск по сечениям")
    yield step("found by", "способ расчёта", way)
    worst = sorted(bound.worst_case.items(), key=lambda pair: -pair[1])
    worst = [(name, x) for name, x in worst if x > 1e-7 * worst[0][1]][:LISTED]
    yield step(
        "limiting element", "лимитирующий элемент", ", ".join(name for name, _ in worst[:10])
    )
    for name, hazard in worst:
        yield step(f"worst-case p of {name}", f"наихудшая ВБР: {name}", np.exp(-hazard))


def chain_steps(bound: CombinedBound, tau: float | None) -> Iterator[Step]:
    plans = bound.plans
    for row, chain in enumerate(bound.chains[:LISTED]):
        assert plans is not None
        number = row + 1
        members = ", ".join(f"{n}*" * (n > 1) + name for name, n in chain[:20])
        members += "…" * (len(chain) > 20)
        yield step(f"structural element {number}", f"структурный элемент {number}", members)
        yield from plan_steps(plans, row, tau, str(number))
        yield step(
            f"bound of structural element {number}",
            f"граница структурного элемента {number}",
            plans.lower.p[row, 0],
        )


def _weakest_link_steps(case: Assessment, link: WeakestLink) -> Iterator[Step]:
    if case.scheme in shapes.UNLIKE_BRANCHES:
        yield step("estimate by Table 6", "оценка по функции табл. 6", link.estimate.p[0])
    limiting = link.types[link.system_bounds.log_odds[:, 0].argmax()]
    yield step("limiting element", "лимитирующий элемент", case.names[limiting])
    elements, systems = link.element_bounds.p, link.system_bounds.p
    for row, name in enumerate(case.names[i] for i in link.types[:LISTED]):
        yield step(
            f"equivalent failures D of {name}",
            f"эквивалентное число отказов D: {name}",
            link.failed[row, 0],
        )
        yield step(
            f"equivalent bound of {name}", f"эквивалентная граница: {name}", elements[row, 0]
        )
        yield step(
            f"system bound by {name}", f"граница объекта по элементу {name}", systems[row, 0]
        )


def element_steps(case: Assessment, reduced: Sequence[bool] = ()) -> Iterator[Step]:
    """`reduced` marks the types that App. 5 turned into a pass/fail test."""
    evidence = case.evidence
    bounds = evidence.bounds(case.confidence).p[:, 0]
    for row, name in enumerate(case.names[:LISTED]):
        if reduced and reduced[row]:
            tested, failed = evidence.size[row, 0], evidence.failed[row, 0]
            yield step(f"N of {name} by App. 5", f"N по прил. 5: {name}", tested)
            yield step(f"d of {name} by App. 5", f"d по прил. 5: {name}", failed)
        yield step(f"bound of element {name}", f"граница элемента {name}", bounds[row])
    yield from only_first(len(case.names))
    yield from stopped_test_steps(evidence)


def stopped_test_steps(evidence: Evidence) -> Iterator[Step]:
    if evidence.stopped_at_a_failure:
        yield note(
            "a test stopped at a failure counts one failure fewer (App. 9), in the equivalent "
            "failures and in the point estimate too",
            "для испытаний, остановленных в момент отказа, число отказов уменьшено на 1 (прил. 9), "
            "в том числе в эквивалентном числе отказов и в точечной оценке",
        )


def quantile_steps(
    evidence: Evidence, size: float, failed: float, confidence: float
) -> Iterator[Step]:
    """How one test, real or equivalent, becomes a bound."""
    if not evidence.exponential:
        yield from binomial_steps(size, failed, confidence)
        return
    yield step("degrees of freedom 2D + 2", "число степеней свободы 2D + 2", 2 * failed + 2)
    yield step("χ² quantile", "квантиль χ²", 2 * gamma_quantile(failed + 1, confidence, False))
    yield step("formula of P", "формула ВБР", _EXPONENTIAL_P)


def plan_formula(evidence: Evidence) -> Step:
    if evidence.exponential:
        return formula("S = min(Sᵢ/nᵢ); D = S·Σ nᵢ·dᵢ/Sᵢ")
    return formula("N = min(Nᵢ/nᵢ); D = N·(1 − Π (1 − dᵢ/Nᵢ)^nᵢ)")


def sum_steps(case: Assessment, bound: Bound) -> Iterator[Step]:
    """The quantiles and formulas that lead from the inputs to the bound."""
    detail, evidence = bound.detail, case.evidence
    if isinstance(detail, ZeroFailureBound):
        yield worst_case_formula(evidence.exponential)
    elif isinstance(detail, ExactBound):
        yield from exact_working.formula_steps(evidence.trials(), Text("P", "ВБР"))
    elif isinstance(detail, EquivalentPlans):
        counts = list(unit_counts(case.node).items())[:LISTED]
        yield from (datum_step("count", name, units) for name, units in counts if units > 1)
        yield plan_formula(evidence)
        yield from quantile_steps(evidence, detail.size[0, 0], detail.failed[0, 0], case.confidence)
        if bound.method == "series_root":
            yield formula(
                "that P is R, and the bound is 1 − (1 − R^(1/k))^k",
                "эта ВБР и есть R, а граница равна 1 − (1 − R^(1/k))^k",
            )
    elif isinstance(detail, WeakestLink):
        names = [case.names[i] for i in detail.types[:LISTED]]
        for name, p in zip(names, detail.equivalent.p[:, 0], strict=False):
            yield element_step(Text("equivalent estimate p*", "эквивалентная оценка p*"), name, p)
        yield from _each_quantile(case, names, evidence.size[detail.types], detail.failed)
        yield _WEAKEST_LINK[evidence.exponential]
        if case.scheme in shapes.UNLIKE_BRANCHES:
            yield note(
                "with unlike parallel elements this method is approximate even at high "
                "reliability; SYSTEM_COVERAGE gives its true confidence",
                "при разнотипном резерве метод приближённый даже при высокой надёжности; его "
                "фактическую доверительную вероятность находит SYSTEM_COVERAGE",
            )
    else:
        yield from bound_quantiles(case, detail)
        yield formula(
            "the structure's P at the bounds of its elements, with that of each structural element "
            "in place of its members",
            "ВБР структуры при границах элементов; граница структурного элемента заменяет границы "
            "входящих в него",
        )


def worst_case_formula(exponential: bool) -> Step:
    power = "(Sᵢ/τ)" if exponential else "Nᵢ"
    return formula(
        f"the least P of the structure over all pᵢ with Π pᵢ^{power} = 1 − confidence; types "
        "without a worst-case p have p = 1",
        f"наименьшая ВБР структуры по всем pᵢ, при которых Π pᵢ^{power} = 1 − доверительная "
        "вероятность; у типов, для которых нет наихудшей ВБР, p = 1",
    )


def bound_quantiles(case: Assessment, combined: CombinedBound | None) -> Iterator[Step]:
    """Those behind the bounds that are substituted."""
    evidence = case.evidence
    tested = np.flatnonzero(~evidence.untested)
    names = [case.names[i] for i in tested[:LISTED]]
    sizes, failed = evidence.size[tested[:LISTED]], evidence.failed[tested[:LISTED]]
    if combined is not None and combined.plans is not None:
        yield plan_formula(evidence)
        chains = range(1, min(len(combined.chains), LISTED) + 1)
        names += [f"№ {number}" for number in chains]
        sizes = np.vstack([sizes, combined.plans.size[:LISTED]])
        failed = np.vstack([failed, combined.plans.failed[:LISTED]])
    yield from _each_quantile(case, names, sizes, failed)


def _each_quantile(
    case: Assessment, names: Sequence[str], sizes: Floats, failures: Floats
) -> Iterator[Step]:
    exponential, level = case.evidence.exponential, case.confidence
    for name, size, failed in zip(names, sizes[:, 0], failures[:, 0], strict=False):
        if exponential:
            chi2 = 2 * gamma_quantile(failed + 1, level, False)
            yield element_step(Text("χ² quantile", "квантиль χ²"), name, chi2)
        elif failed < size:
            f = f_quantile(2 * failed + 2, 2 * (size - failed), level)
            yield element_step(Text("F quantile", "квантиль F"), name, f)
    if names:
        yield step("formula of P", "формула ВБР", _EXPONENTIAL_P if exponential else LOWER_P)
