"""The shortest truncation of a pair of boundaries that keeps both true risks.

Truncating changes nothing about a test until it is cut off. So one walk between the untruncated
boundaries gives the risks of every truncation (N, c): the plan accepts what the walk has accepted
by N, and whatever is still running there with fewer than c failures.
"""

import math
from bisect import bisect_right
from itertools import accumulate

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
) -> tuple[float, int, list[Section]] | None:
    """The length, the rejection number and the walk so far; None if none keeps both risks.

    Boundaries of `rows` rows or more count as cut short, rather than as closed by themselves.
    """
    move = law.mover(np.array([need.accept, need.reject]))
    alpha_left, beta_left, slack = need.alpha * SLACK, need.beta, need.beta * (SLACK - 1)
    walked = []
    for section in walk(boundaries, move, 2):
        walked.append(section)
        # Column i is for c = low + i + 1. In a section α only rises, and β only falls.
        good, bad = section.after.tolist()  # so few numbers add up faster outside numpy
        least_beta = list(accumulate(bad[:-1]))
        keep_beta = bisect_right(least_beta, beta_left + slack)
        for column in _keep_alpha(section, alpha_left, keep_beta):
            end = _first_length(move, section, column, beta_left, slack, law.whole)
            after = move(section.before, section.low, section.top, section.start, end)
            if after[_GOOD, column + 1 :].sum() <= alpha_left:
                return end, section.low + column + 1, walked
        alpha_left -= good[-1]
        if section.accepted:
            beta_left -= least_beta[section.accepted - 1]
        if alpha_left < 0 or beta_left + slack < 0:
            return None
    if boundaries.reject_at >= rows:
        raise BeyondBoundaries
    return None


def _keep_alpha(section: Section, alpha_left: float, columns: int) -> range:
    """Those of the first columns that still keep α at the start of the section."""
    running, first = section.before[_GOOD].tolist(), columns
    while first and sum(running[first:]) <= alpha_left:
        first -= 1
    return range(first, columns)


def _first_length(
    move: Move, section: Section, column: int, beta: float, slack: float, whole: bool
) -> float:
    """Where in the section the truncation of this column first keeps β."""

    def beta_at(length: float) -> float:
        after = move(section.before, section.low, section.top, section.start, length)
        return float(after[_BAD, : column + 1].sum())

    start, end = section.start, section.end
    if whole:
        most, least = (float(x[_BAD, : column + 1].sum()) for x in (section.before, section.after))
        guess = start + 1
        if most > beta > least > 0:  # β falls almost exponentially
            guess += (end - start) * math.log(most / beta) / math.log(most / least)
        found = first_whole(lambda n: beta_at(n) <= beta + slack, int(start) + 1, int(end), guess)
        return found or end
    if not beta_at(end) < beta < beta_at(start):
        return end
    return root(lambda time: beta_at(time) - beta, start, end)
