"""The working behind a system's bound, as a test report quotes it."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from xlreliab.cells.systems.components import DATA_COLUMNS, LAYOUT_COLUMNS
from xlreliab.cells.systems.schemes import layout_columns
from xlreliab.cells.working import Step, method, note, source, step, warning
from xlreliab.core.system.bounds.combined import CombinedBound
from xlreliab.core.system.bounds.equivalent_binomial import EquivalentPlans
from xlreliab.core.system.bounds.evidence import Evidence
from xlreliab.core.system.bounds.methods import Assessment, Bound, Method
from xlreliab.core.system.bounds.weakest_link import WeakestLink
from xlreliab.core.system.bounds.zero_failure import ZeroFailureBound
from xlreliab.core.system.structure import shapes
from xlreliab.core.system.structure.blocks import as_text
from xlreliab.core.system.structure.network import network_of
from xlreliab.core.text import Text
from xlreliab.functions.system.arguments import Components

LISTED = 100
_LONGEST_STRUCTURE = 1000
_HIGH_RELIABILITY = 0.9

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
}


def clause(name: Method, exponential: bool) -> Text:
    _, usual, timed = _METHODS[name]
    return timed if exponential and timed else usual


def method_steps(name: Method, exponential: bool) -> Iterator[Step]:
    en, ru = clause(name, exponential)
    yield method(*_METHODS[name][0])
    yield source(f"RD 50-476-84, {en}", f"РД 50-476-84, {ru}")


def bound_steps(case: Assessment, bound: Bound, asked: str) -> Iterator[Step]:
    yield from method_steps(bound.method, case.evidence.exponential)
    advised, reason = case.recommended()
    if asked != "auto":
        reason = Text(
            f"set by the method argument; auto takes {advised}",
            f"задан аргументом method; авто выбирает {advised}",
        )
    yield step("why this method", "выбор метода", reason)
    yield from (warning(*text) for text in cautions(case, bound))
    yield step("scheme", "шифр ССН", f"{case.scheme:02}")
    yield step("confidence", "доверительная вероятность", case.confidence)
    yield step("upper bound on 1 − P", "верхняя граница вероятности отказа", bound.lower.q[0])
    if not case.evidence.untested.any():
        estimate = network_of(case.node).chance(case.evidence.estimates())
        yield step("point estimate of P", "точечная оценка ВБР", estimate.p[0])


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
            "элемента ниже 0,9: действительная доверительная вероятность может быть ниже заданной "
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
            yield from _chain_steps(case, detail, tau)
        yield step("limiting element", "лимитирующий элемент", case.costliest_type())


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


def _chain_steps(case: Assessment, bound: CombinedBound, tau: float | None) -> Iterator[Step]:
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


def only_first(count: int) -> Iterator[Step]:
    if count > LISTED:
        yield note(
            f"the first {LISTED} of {count} elements are listed",
            f"показаны первые {LISTED} элементов из {count}",
        )


def input_steps(
    structure: int | str, components: Components, used: Iterable[Iterable[str]]
) -> Iterator[Step]:
    """What was read, and what was not; `used` has the columns read for each type."""
    system = components.system(structure)
    text = as_text(system.written)
    cut = "…" * (len(text) > _LONGEST_STRUCTURE)
    yield step("structure", "структура", text[:_LONGEST_STRUCTURE] + cut)
    if system.unused:
        names = ", ".join(system.unused[:10]) + "…" * (len(system.unused) > 10)
        yield warning(
            f"the structure does not name these rows of the table: {names}",
            f"в структуре нет этих строк таблицы: {names}",
        )
    layout = layout_columns(structure) if isinstance(structure, int) else []
    skipped = {c for row in components.rows for c in row.filled(LAYOUT_COLUMNS) if c not in layout}
    for row, columns in zip(system.types, used, strict=True):
        skipped |= set(row.filled()) - set(columns)
    ignored = [c for c in (*DATA_COLUMNS, *LAYOUT_COLUMNS) if c in skipped]
    ignored += [header[:40] for header in components.unknown_headers[:20]]
    if ignored:
        yield step("ignored columns", "неиспользованные столбцы", ", ".join(ignored))
