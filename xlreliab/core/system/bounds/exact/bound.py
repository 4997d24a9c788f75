"""The exact bound from one outcome of the tests."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds import element_bounds
from xlreliab.core.system.bounds.exact import grid
from xlreliab.core.system.bounds.exact.curve import Curve
from xlreliab.core.system.bounds.exact.outcomes import ListedOutcomes, Outcomes
from xlreliab.core.system.bounds.exact.ranking import Lister, Ranking, TooManyOutcomesError
from xlreliab.core.system.bounds.exact.search import Search
from xlreliab.core.system.bounds.exact.targets import Reliability, Target
from xlreliab.core.system.bounds.exact.trials import MOST_FAILURES, Classes, Trial
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.structure.blocks import Node, type_names, unit_counts

MOST_TYPES = 20
MOST_BRANCHES = 60_000
MOST_LISTED = 60
_USUAL_TYPES = 10  # with more, the search has more starts, and so the listing has less room
_LISTING_OPERATIONS, _SEARCH_OPERATIONS = 6e8, 2e10
_DEAD = 1e30  # in place of an infinite hazard, where times are sought

RELIABILITY = Reliability()


class TooLargeError(InputError):
    """The method would take too long here; any other may still apply."""

    def __init__(self, en: str, ru: str) -> None:
        super().__init__(
            f"too large for the exact method: {en}; use auto",
            f"для точного метода задача слишком велика: {ru}; выберите «авто»",
            "method",
        )


@dataclass(frozen=True)
class ExactBound:
    """Each array has a row for each type, in the order of `type_names`."""

    hazards: Floats  # of the worst case
    lower: Chance  # the system's P over the mission in the worst case
    chance: float  # of the counted outcomes in the worst case
    count: float  # of the counted outcomes
    most_failed: Floats  # in any counted outcome
    listed: Floats | None  # the counted outcomes as columns, if they are few
    rank: float | None = None  # the P that ranks the outcome seen
    ranking_time: float = 1.0
    step: float | None = (
        None  # of the grid to which the subsystems' shares of the rank were rounded
    )


@lru_cache(maxsize=32)  # a report asks for one bound in several cells
@np.errstate(all="ignore")
def exact_bound(
    node: Node,
    trials: tuple[Trial, ...],
    confidence: float,
    target: Target = RELIABILITY,
    most_branches: int = MOST_BRANCHES,
) -> ExactBound:
    """`node` is in its plainest form, and `trials` follow its `type_names`."""
    names = type_names(node)
    if len(names) == 1:
        return _of_one_type(Curve(node, names, Budget()), trials[0], confidence)
    check_size(trials)
    # One order, however the table was written, so that the search takes the same path.
    units = unit_counts(node)
    order = sorted(range(len(names)), key=lambda i: (trials[i], units[names[i]], names[i]))
    budget, back = Budget(), np.argsort(order)
    curve = Curve(node, [names[i] for i in order], budget)
    types = [Classes(trials[i].size, trials[i].timed) for i in order]
    ranking = Ranking(curve, types)
    seen = ranking.classes(np.array([trials[i].failed for i in order]))
    at_seen = ranking.hazards(seen[:, None])
    if curve.chance(np.where(np.isinf(at_seen), np.inf, 0.0)).log_p[0] == -np.inf:
        return _hopeless(trials)
    ranking = Ranking(curve, types, target.ranking_time(curve, np.minimum(at_seen, _DEAD)))
    try:
        budget.left = _LISTING_OPERATIONS * most_branches / MOST_BRANCHES + 5e7
        if ranking.of(seen[:, None]).log_p[0] == -np.inf:
            return _hopeless(trials)
        # Lives rank at a time that depends on the outcome, so their grids would not be nested.
        may_round = target == RELIABILITY and 1 - confidence >= grid.LEAST_RISK
        room = most_branches * _USUAL_TYPES // max(_USUAL_TYPES, len(names))
        outcomes = counted_outcomes(ranking, seen, room, may_round)
        budget.left = _SEARCH_OPERATIONS
        hazards = Search(ranking, outcomes, partial(target.risk, curve), confidence).worst_case()
    except (TooManyOutcomesError, InputError):
        raise TooLargeError(
            "too many outcomes rank as well as this one",
            "слишком много исходов не хуже наблюдаемого",
        ) from None
    count, listed = outcomes.count(), None
    if isinstance(outcomes, ListedOutcomes) and count <= MOST_LISTED:
        listed = ranking.failures(outcomes.listed())[back]
    return ExactBound(
        hazards=hazards[back],
        lower=curve.chance(hazards[:, None]),
        chance=float(outcomes.chance(np.maximum(hazards, 1e-300)[:, None])[0][0]),
        count=count,
        most_failed=ranking.failures(outcomes.widths - 1)[back],
        listed=listed,
        rank=float(outcomes.rank.p[0]),
        ranking_time=ranking.time,
        step=outcomes.step if isinstance(outcomes, grid.GriddedOutcomes) else None,
    )


def counted_outcomes(ranking: Ranking, seen: Ints, most_branches: int, may_round: bool) -> Outcomes:
    """Listed whole, unless they are many and a grid can hold them."""
    if may_round and seen.any() and len(ranking.subsystems()) >= grid.FEWEST_SUBSYSTEMS:
        gridded = grid.GriddedOutcomes(Lister(ranking, seen, most_branches))
        if not gridded.are_few():
            if gridded.branches > most_branches:
                raise TooManyOutcomesError
            return gridded
    return ListedOutcomes(Lister(ranking, seen, most_branches))


def check_size(trials: Sequence[Trial]) -> None:
    """Refuse at once what is surely too large."""
    if len(trials) > MOST_TYPES:
        raise TooLargeError(f"more than {MOST_TYPES} types", f"типов больше {MOST_TYPES}")
    if max(trial.failed for trial in trials) > MOST_FAILURES:
        raise TooLargeError(
            f"more than {MOST_FAILURES} failures of a type",
            f"отказов одного типа больше {MOST_FAILURES}",
        )


def _of_one_type(curve: Curve, trial: Trial, confidence: float) -> ExactBound:
    size, failed = np.array([trial.size]), np.array([trial.failed])
    if trial.timed:
        element = element_bounds.exponential_bound(size, failed, confidence)
    else:
        element = element_bounds.pass_fail_bound(size - failed, failed, confidence)
    hazards = -element.log_p
    chance = 1.0 if np.isinf(hazards[0]) else 1 - confidence
    count = math.floor(trial.failed) + 1
    return ExactBound(hazards, curve.chance(hazards[:, None]), chance, count, failed, None)


def _hopeless(trials: Sequence[Trial]) -> ExactBound:
    """Every test of a whole cut failed, so no outcome ranks lower."""
    most = np.array([math.inf if trial.timed else trial.size for trial in trials])
    dead = Chance.of_log_p(np.array([-np.inf]))
    return ExactBound(
        np.full(len(most), np.inf), dead, 1.0, float((most + 1).prod()), most, None, 0.0
    )
