"""Sequential plans by observations or by total time (GOST R 27.403-2009, Б.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from xlreliab.core.compliance import limits
from xlreliab.core.compliance.boundaries import Section
from xlreliab.core.compliance.laws import Memoryless
from xlreliab.core.compliance.lines import Lines
from xlreliab.core.compliance.plan import Plan
from xlreliab.core.compliance.requirement import Requirement
from xlreliab.core.compliance.single import SingleSize, may_fit, single_size
from xlreliab.core.compliance.truncation import BeyondBoundaries, shortest_truncation
from xlreliab.core.errors import InputError
from xlreliab.core.text import figure

# Б.2.3's K, from Wald's own lines to ever wider ones. The last leave little but a single plan.
RISK_FACTORS = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.01, 0.001)
HEURISTIC_FACTOR = 0.9
_HEURISTIC_MARGIN = 1.06  # the middle of Б.2.3's 5 % to 7 %
_NEVER_RUNNING = 1e-14


@dataclass(frozen=True)
class Design:
    """How wide the lines are, and where they are cut off: nowhere if `reject_at` is None."""

    risk_factor: float = 1.0
    longest: float = math.inf
    reject_at: int | None = None
    walked: Sequence[Section] = field(default=(), compare=False)  # by the search for it


def sequential_plan(law: Memoryless, need: Requirement, design: Design) -> Plan:
    """The plan between Wald's lines that a design describes."""
    lines = Lines.wald(law, need, design.risk_factor)
    if lines.gap > limits.MAX_GAP:
        raise limits.too_wide(limits.MAX_GAP)
    rows = design.reject_at or lines.failures_to_end(_NEVER_RUNNING)
    boundaries = lines.boundaries(min(rows, limits.MAX_UNTRUNCATED_FAILURES + 1), design.longest)
    if boundaries.reject_at > limits.MAX_UNTRUNCATED_FAILURES:
        raise limits.too_many_failures(limits.MAX_UNTRUNCATED_FAILURES)
    if law.whole and boundaries.longest > limits.MAX_UNITS:
        raise limits.too_many_units()
    endless = design.reject_at is None and boundaries.reject_at == rows
    return Plan(law, boundaries, need.accept, need.reject, lines, endless, design.walked)


def heuristic_design(law: Memoryless, need: Requirement) -> Design:
    """Б.2.3: the lines and the single plan for 0.9 of each risk, the latter enlarged by 6 %."""
    alpha, beta = HEURISTIC_FACTOR * need.alpha, HEURISTIC_FACTOR * need.beta
    single = single_size(law, Requirement(need.accept, need.reject, alpha, beta))
    longest = single.length * _HEURISTIC_MARGIN
    reject_at = math.floor((single.accept_at_most + 1) * _HEURISTIC_MARGIN + 0.5)
    if reject_at > limits.MAX_SEQUENTIAL_FAILURES:
        raise limits.too_many_failures(limits.MAX_SEQUENTIAL_FAILURES)
    return Design(HEURISTIC_FACTOR, math.floor(longest + 0.5) if law.whole else longest, reject_at)


def exact_design(
    law: Memoryless, need: Requirement, longest: float = math.inf, reject_at: int | None = None
) -> Design:
    """The narrowest lines that can keep both true risks, with their shortest truncation.

    `longest` and `reject_at` are ceilings (5.3, 7.3), which may call for wider lines.
    """
    rows = reject_at or limits.MAX_SEQUENTIAL_FAILURES
    has_ceiling = reject_at is not None or math.isfinite(longest)
    if (
        not _is_surely_small(law, need)
        and single_size(law, need).accept_at_most >= limits.MAX_SEQUENTIAL_FAILURES
    ):
        raise limits.too_many_failures(limits.MAX_SEQUENTIAL_FAILURES)
    if has_ceiling and not may_fit(law, need, longest, rows):
        raise _ceiling_too_low(single_size(law, need))
    for factor in RISK_FACTORS:
        lines = Lines.wald(law, need, factor)
        if lines.gap > limits.MAX_GAP:
            raise limits.too_wide(limits.MAX_GAP)
        boundaries = lines.boundaries(
            rows, min(longest, limits.MAX_UNITS) if law.whole else longest
        )
        try:
            found = shortest_truncation(law, need, boundaries, rows)
        except BeyondBoundaries:
            if reject_at is None and boundaries.longest < longest:
                raise limits.too_many_failures(rows) from None
            continue
        if found is not None:
            return Design(factor, *found)
    raise _ceiling_too_low(single_size(law, need)) if has_ceiling else limits.too_many_units()


def _is_surely_small(law: Memoryless, need: Requirement) -> bool:
    """Whether the single plan is far within the limits, so that it need not be found.

    By Chernoff's bound, both risks are kept once L·(√rate₁ − √rate₀)² reaches 2·ln(1/risk).
    """
    good, bad = law.rate(np.array([need.accept, need.reject])).tolist()
    distance = (math.sqrt(bad) - math.sqrt(good)) ** 2
    needed = -2 * math.log(min(need.alpha, need.beta))
    return needed * bad < distance * limits.MAX_SEQUENTIAL_FAILURES / 2 and (
        not law.whole or needed < distance * limits.MAX_UNITS / 2
    )


def _ceiling_too_low(single: SingleSize) -> InputError:
    length, failures = figure(single.length), single.accept_at_most + 1
    return InputError(
        "no sequential plan within this ceiling keeps both risks; the single plan has the length "
        f"{length} and the rejection number {failures}. Give both to check a plan as typed",
        "при таком ограничении последовательный план не обеспечит оба риска; у одноступенчатого "
        f"объём {length}, браковочное число {failures}. Для проверки готового плана задайте оба",
    )
