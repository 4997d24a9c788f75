"""Choosing and running a method of RD 50-476-84, or the exact one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, assert_never, get_args

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds.combined import CombinedBound, combined_bound
from xlreliab.core.system.bounds.equivalent_binomial import (
    Chains,
    EquivalentPlans,
    equivalent_plans,
)
from xlreliab.core.system.bounds.evidence import Evidence
from xlreliab.core.system.bounds.exact.bound import MOST_BRANCHES, ExactBound, exact_bound
from xlreliab.core.system.bounds.weakest_link import WeakestLink, weakest_link_bound
from xlreliab.core.system.bounds.zero_failure import ZeroFailureBound, zero_failure_bound
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import SMALLEST_TEST
from xlreliab.core.system.structure import shapes
from xlreliab.core.system.structure.blocks import Node, type_names, unit_counts
from xlreliab.core.system.structure.network import network_of
from xlreliab.core.text import Text

Method = Literal[
    "zero_failure",
    "equivalent_binomial",
    "substitution",
    "combined",
    "weakest_link",
    "series_root",
    "exact",
]
METHODS: tuple[Method, ...] = get_args(Method)
RUSSIAN_NAMES = {
    "auto": "авто",
    "zero_failure": "безотказные испытания",
    "equivalent_binomial": "эквивалентный биномиальный план",
    "substitution": "подстановка",
    "combined": "комбинированный",
    "weakest_link": "слабейшее звено",
    "series_root": "приближённая формула",
    "exact": "точный",
}
LEAST_SUBSTITUTION_CONFIDENCE = 0.777  # §4.1, §5.2
_WEAKEST_LINK_SCHEMES = (3, 6, 9, 12, 13, 14)
_TABLE_3 = {
    "equivalent_binomial": (1, 2),
    "combined": (9, 10, 11, 13, 14, 15, 16),
    "weakest_link": (1, 2, 3, 6, 9, 12, 13),
}

Detail = ZeroFailureBound | EquivalentPlans | CombinedBound | WeakestLink | ExactBound | None


@dataclass(frozen=True)
class Bound:
    method: Method
    lower: Chance  # for each outcome in the evidence
    detail: Detail


@dataclass(frozen=True)
class Assessment:
    """A plain structure without standby, with evidence in the order of its types."""

    node: Node
    evidence: Evidence
    confidence: float
    most_branches: int = MOST_BRANCHES  # of the exact method's listing

    @cached_property
    def names(self) -> list[str]:
        """The types, in the order of the evidence."""
        return type_names(self.node)

    @cached_property
    def scheme(self) -> int:
        """The narrowest scheme of Table 2 that fits."""
        return shapes.scheme_of(self.node)

    def recommended(self) -> tuple[Method, Text]:
        """The method and the reason for it. Taking the highest bound would void the confidence."""
        untested = self.evidence.untested
        if untested.all():
            return "substitution", Text(
                "only the elements' bounds are known", "известны только границы элементов"
            )
        if untested.any():
            return "combined", Text(
                "some elements are known only by their bounds",
                "для части элементов известны только границы",
            )
        if self.evidence.failure_free.all():
            return "zero_failure", Text(
                "there were no failures, and then this bound is the best one",
                "отказов не было, а в этом случае эта граница наилучшая",
            )
        method: Method = "weakest_link" if self.scheme in _WEAKEST_LINK_SCHEMES else "combined"
        if self.scheme in shapes.SERIES:
            method = "equivalent_binomial"
        return method, self._reason(method)

    def _reason(self, method: Method) -> Text:
        if self.scheme == shapes.NESTED and shapes.repeats_a_type(self.node):
            return Text(
                "there were failures, and a type stands in several places, which this method "
                "allows (RD 50-476-84, §5.2)",
                "были отказы, а один тип стоит в нескольких местах, что этот метод допускает "
                "(РД 50-476-84, п. 5.2)",
            )
        en = f"there were failures, and the structure has the shape of scheme {self.scheme:02}"
        ru = f"были отказы, а структура имеет вид ССН {self.scheme:02}"
        if self.scheme in _TABLE_3[method]:
            return Text(
                f"{en}, for which RD 50-476-84, Table 3, recommends this method",
                f"{ru}, для которой этот метод рекомендован в табл. 3 РД 50-476-84",
            )
        clause = "5.2" if method == "combined" else "6.1"
        return Text(
            f"{en}, for which RD 50-476-84, §{clause}, allows this method",
            f"{ru}, для которой этот метод допускает п. {clause} РД 50-476-84",
        )

    def obstacle(self, method: Method) -> Text | None:
        """Why a method does not apply."""
        if method == "substitution" or method == "combined":
            return _LOW_CONFIDENCE if self.confidence < LEAST_SUBSTITUTION_CONFIDENCE else None
        if self.evidence.untested.any():
            name = f'"{self.names[int(self.evidence.untested.argmax())][:40]}"'
            return Text(
                f"needs test results, but {name} has only a bound",
                f"нужны результаты испытаний, а для {name} известна только граница",
            )
        if method == "zero_failure":
            return None if self.evidence.failure_free.all() else _FAILURES
        if method == "equivalent_binomial":
            return None if self.scheme in shapes.SERIES else _NOT_SERIES
        if method == "weakest_link":
            return None if self.scheme < shapes.NESTED else _NOT_TABLED
        if method == "series_root":
            return None if self.parallel_branches else _NOT_PARALLEL
        if method == "exact":
            return self._exact_obstacle()
        assert_never(method)

    def _exact_obstacle(self) -> Text | None:
        """Outcomes are listed only where there are failures and several types."""
        if len(self.names) == 1 or self.evidence.failure_free.all():
            return None
        if self.evidence.stopped_at_a_failure:
            return _STOPPED
        for name, (size, failed, timed) in zip(self.names, self.evidence.trials(), strict=True):
            if failed % 1 or (size % 1 and not timed and size > SMALLEST_TEST):
                return Text(
                    f'needs whole numbers of tests and failures, which "{name[:40]}" has not',
                    f'нужны целые числа испытаний и отказов, а у "{name[:40]}" их нет',
                )
        return None

    @cached_property
    def parallel_branches(self) -> int:
        """App. 7's k; 0 unless the system is a parallel of series chains."""
        subsystem = shapes.as_subsystem(self.node)
        return sum(n for _, n in subsystem.branches) if subsystem and subsystem.need == 1 else 0

    @np.errstate(all="ignore")
    def limiting_type(self) -> str:
        """The type that weighs most in the system's risk when each is at its own bound."""
        bounds = self.evidence.bounds(self.confidence)
        _, log_slopes = network_of(self.node).slopes(bounds)
        weights = (log_slopes + bounds.log_q)[:, 0]
        # In a parallel all weigh the same, but for rounding; then the least reliable is named.
        tied = np.isclose(weights, weights.max(), rtol=0, atol=1e-9)
        return self.names[int(np.where(tied, bounds.log_q[:, 0], -np.inf).argmax())]

    def chosen(self, asked: Method | Literal["auto"]) -> Method:
        """The method to run. Only a low confidence can stand in the way of the recommended one."""
        if asked != "auto":
            return asked
        method = self.recommended()[0]
        if self.obstacle(method):
            raise InputError(
                f"these data call for the method {method}, which {_LOW_CONFIDENCE.en}",
                f"этим данным отвечает метод «{RUSSIAN_NAMES[method]}», а для него "
                f" {_LOW_CONFIDENCE.ru}",
                "confidence",
            )
        return method

    def bound(self, method: Method) -> Bound:
        """The bound for one outcome, or the cause why there is none."""
        obstacle = self.obstacle(method)
        bound = None if obstacle else self.unchecked_bound(method)
        if bound is None or (method == "weakest_link" and np.isnan(bound.lower.log_p).any()):
            raise not_applicable(method, obstacle or _NO_ROOT)
        return bound

    @np.errstate(all="ignore")
    def unchecked_bound(self, method: Method) -> Bound:
        """The bound for every outcome, by a method that is known to apply."""
        node, names, evidence, confidence = self.node, self.names, self.evidence, self.confidence
        if method == "substitution":
            return Bound(method, network_of(node).chance(evidence.bounds(confidence)), None)
        if method == "exact" and not evidence.failure_free.all():
            exact = exact_bound(
                node, evidence.trials(), confidence, most_branches=self.most_branches
            )
            return Bound(method, exact.lower, exact)
        if method == "zero_failure" or method == "exact":
            tests = dict(zip(names, evidence.size[:, 0].tolist(), strict=True))
            optimal = zero_failure_bound(node, tests, confidence)
            return Bound(method, optimal.lower, optimal)
        if method == "combined":
            combined = combined_bound(node, names, evidence, confidence)
            return Bound(method, combined.lower, combined)
        if method == "weakest_link":
            link = weakest_link_bound(shapes.as_subsystems(node) or [], names, evidence, confidence)
            return Bound(method, link.lower, link)
        counts = np.array(list(unit_counts(node).values()), dtype=float)
        plan = equivalent_plans(evidence, Chains.single(counts), confidence)
        if method == "equivalent_binomial":
            return Bound(method, plan.lower.at(0), plan)
        if method == "series_root":
            branches = self.parallel_branches
            return Bound(
                method, plan.lower.at(0).in_series(1 / branches).in_parallel(branches), plan
            )
        assert_never(method)


def not_applicable(method: Method, obstacle: Text) -> InputError:
    """The refusal of a method."""
    return InputError(
        f"{method} does not apply: {obstacle.en}",
        f"метод «{RUSSIAN_NAMES[method]}» неприменим: {obstacle.ru}",
        "method",
    )


_LOW_CONFIDENCE = Text(
    f"needs a confidence of at least {LEAST_SUBSTITUTION_CONFIDENCE}",
    "нужна доверительная вероятность не меньше 0,777",
)
_FAILURES = Text("only for tests without failures", "только для безотказных испытаний")
_STOPPED = Text(
    "only for tests whose size was fixed in advance, not for those stopped at a failure",
    "только для испытаний заранее заданного объёма, но не с ограниченным количеством отказов",
)
_NOT_SERIES = Text(
    "only for a series system (schemes 01, 02)", "только для последовательной системы (ССН 01, 02)"
)
_NOT_TABLED = Text(
    "only for schemes 01–14, with each type in one place",
    "только для ССН 01–14, где каждый тип стоит в одном месте",
)
_NOT_PARALLEL = Text(
    "only for elements or series chains in parallel (schemes 03–05, 09–11)",
    "только для параллельного соединения элементов или цепочек (ССН 03–05, 09–11)",
)
_NO_ROOT = Text(
    "the reliability is too low: no single element can account for the estimate "
    "(RD 50-476-84, §6.3.3)",
    "надёжность слишком низка: такая точечная оценка не достигается за счёт одного элемента "
    "(РД 50-476-84, п. 6.3.3)",
)
