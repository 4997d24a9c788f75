"""Where a running test stands: the first crossing decides (GOST R 27.403-2009, 9.5)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.compliance.laws import Lot
from xlreliab.core.compliance.normal import NormalPlan
from xlreliab.core.compliance.plan import Plan
from xlreliab.core.errors import InputError
from xlreliab.core.text import figure

_SHOWN = 2e-14  # a time copied from a cell's 15 digits counts as the boundary that it shows


@dataclass(frozen=True)
class Decision:
    """`to_accept` is the further failure-free length that would accept; infinite if none would."""

    verdict: Literal["accept", "reject", "continue"]
    at: float
    failures: int
    to_accept: float


def decide(plan: Plan | NormalPlan, failed_at: Floats, so_far: float) -> Decision:
    """For a normal plan `failed_at` holds the lives, and `so_far` is not used."""
    if isinstance(plan, NormalPlan):
        return _decide_by_lives(plan, failed_at)
    _check_log(plan, failed_at, so_far)
    boundaries = plan.boundaries_for(len(failed_at))
    margin = 1.0 if plan.law.whole else 1 + _SHOWN
    reject_until = [*boundaries.reject_until.tolist(), np.inf]
    for failures, (accept_from, moment) in enumerate(
        zip(boundaries.accept_from.tolist(), [*failed_at.tolist(), np.inf], strict=False)
    ):
        # A failure at the very moment of acceptance counts first.
        if accept_from * margin < moment and accept_from <= so_far * margin:
            return Decision("accept", accept_from, failures, 0.0)
        if failures == len(failed_at):
            break
        if moment <= reject_until[failures + 1] * margin:
            return Decision("reject", moment, failures + 1, np.inf)
    return Decision("continue", so_far, failures, accept_from - so_far)


def excess_life(plan: NormalPlan, lives: Floats) -> Floats:
    """By how much the first 0, 1, ... lives sum to more than slope·m."""
    return np.append(0.0, (lives - plan.slope).cumsum())


def _decide_by_lives(plan: NormalPlan, lives: Floats) -> Decision:
    excess = excess_life(plan, lives)
    crossed = (excess >= plan.h_accept) | (excess <= plan.h_reject)
    if not crossed.any():
        next_life = plan.h_accept + plan.slope - float(excess[-1])
        return Decision("continue", len(lives), len(lives), next_life)
    first = int(crossed.argmax())
    if excess[first] > 0:
        return Decision("accept", first, first, 0.0)
    return Decision("reject", first, first, np.inf)


def _check_log(plan: Plan, failed_at: Floats, so_far: float) -> None:
    if plan.law.whole:
        _check_whole(failed_at, so_far)
    steps = np.diff(failed_at)
    wrong = np.flatnonzero(steps <= 0 if plan.law.whole else steps < 0)
    if len(wrong):
        row = int(wrong[0]) + 1
        this, before = figure(failed_at[row]), figure(failed_at[row - 1])
        raise InputError(
            f"the log is out of order: {this} follows {before}; "
            "count each failure from the start of the test",
            f"нарушен порядок записей: {this} идёт после {before}; "
            "отсчитывайте каждый отказ от начала испытаний",
            "failed_at",
            row,
        )
    if len(failed_at) and so_far < failed_at[-1]:
        now, last = figure(so_far), figure(failed_at[-1])
        raise InputError(
            f"{now} is less than the last failure, at {last}",
            f"{now} меньше момента последнего отказа ({last})",
            "so_far",
        )
    if isinstance(plan.law, Lot) and so_far > plan.law.size:
        raise InputError(
            f"{figure(so_far)} is more than the lot of {plan.law.size}",
            f"{figure(so_far)} больше объёма партии ({plan.law.size})",
            "so_far",
        )


def _check_whole(failed_at: Floats, so_far: float) -> None:
    counts = np.append(failed_at, so_far)
    wrong = np.flatnonzero(counts != np.rint(counts))
    if len(wrong):
        row, shown = int(wrong[0]), figure(counts[wrong[0]])
        raise InputError(
            f"{shown} is not a whole number, but this plan counts observations",
            f"{shown} — не целое число, а в этом плане считают наблюдения",
            *(("failed_at", row) if row < len(failed_at) else ("so_far", None)),
        )
