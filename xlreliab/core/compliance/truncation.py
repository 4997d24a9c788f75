"""The shortest truncation of a pair of boundaries that keeps both true risks.

Truncating changes nothing about a test until it is cut off. So one walk between the untruncated
boundaries gives the risks of every truncation (N, c): the plan accepts what the walk has accepted
by N, and whatever is still running there with fewer than c failures.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from xlreliab.core.compliance.boundaries import Boundaries, Move, Section, walk
from xlreliab.core.compliance.laws import Law
from xlreliab.core.compliance.requirement import SLACK, Requirement
from xlreliab.core.numerics.roots import first_whole, root

_GOOD, _BAD = 0, 1  # the rows of the two levels


class BeyondBoundaries(Exception):
    """The boundaries ended before the search did."""


def shortest_truncation(
    law: Law, need: Requirement, boundaries: Boundaries, rows: int
) -> tuple[float, int] | None:
    """The length and the rejection number, or None if no truncation keeps both risks.

    Boundaries of `rows` rows or more count as cut short, rather than as closed by themselves.
    """
    move = law.mover(np.array([need.accept, need.reject]))
    alpha_left, beta_left, slack = need.alpha * SLACK, need.beta, need.beta * (SLACK - 1)
    for section in walk(boundaries, move, 2):
        # Column i is for c = low + i + 1. In a section α only rises, and β only falls.
        least_beta = section.after[_BAD, :-1].cumsum()
        keep_beta = int(least_beta.searchsorted(beta_left + slack, "right"))
        for column in reversed(_keep_alpha(section, alpha_left, keep_beta)):
            beta_at = partial(_beta, move, section, column)
            end = _first_length(beta_at, section, beta_left, slack, law.whole)
            after = move(section.before, section.low, section.top, section.start, end)
            if after[_GOOD, column + 1 :].sum() <= alpha_left:
                return end, section.low + column + 1
        alpha_left -= section.after[_GOOD, -1]
        if section.accepted:
            beta_left -= least_beta[section.accepted - 1]
        if alpha_left < 0 or beta_left + slack < 0:
            return None
    if boundaries.reject_at >= rows:
        raise BeyondBoundaries
    return None


def _keep_alpha(section: Section, alpha_left: float, columns: int) -> list[int]:
    """Those of the first columns that still keep α at the start of the section, last first."""
    kept = []
    for column in reversed(range(columns)):
        if section.before[_GOOD, column + 1 :].sum() > alpha_left:
            break
        kept.append(column)
    return kept


def _beta(move: Move, section: Section, column: int, end: float) -> float:
    after = move(section.before, section.low, section.top, section.start, end)
    return float(after[_BAD, : column + 1].sum())


def _first_length(
    beta_at: Callable[[float], float], section: Section, beta: float, slack: float, whole: bool
) -> float:
    start, end = section.start, section.end
    if whole:
        return first_whole(lambda n: beta_at(n) <= beta + slack, int(start) + 1, int(end)) or end
    if not beta_at(end) < beta < beta_at(start):
        return end
    return root(lambda time: beta_at(time) - beta, start, end)
