"""Turnbull's estimate, for any mix of exact times, intervals, survivors and late entry.

The curve can fall only within certain steps of age. In the hazards of those steps the
log-likelihood is concave, and late entry only changes how many units are known to pass each.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints, weighted_sum
from xlreliab.core.errors import InputError
from xlreliab.core.life.sample import Sample

MAX_JUNCTIONS = 3000  # steps at which overlapping intervals begin or end, for the variance
_MOST_ROUNDS, _HALVINGS = 12_000, 12
_EM_STEPS = 4  # to each step of the minorant, which costs as much as they all
_TOLERANCE = 1e-8  # of each step's balance of failures and survivors
_TRACE = 1e-7  # of one failure: less is what the search leaves in an empty step


class _Spans(NamedTuple):
    """`units` failed somewhere in the steps from `first` to before `past`."""

    first: Ints
    past: Ints
    units: Floats

    def sums(self, hazard: Floats) -> Floats:
        total = np.append(0, np.cumsum(hazard))
        return np.where(self.past - self.first == 1, hazard[self.first], self.across(total))

    def across(self, total: Floats) -> Floats:
        return total[self.past] - total[self.first]

    def over_steps(self, values: Floats, steps: int) -> Floats:
        """For each step, the sum of the values of the spans that cover it."""
        begun, ended = (np.bincount(at, values, steps + 1) for at in (self.first, self.past))
        return np.cumsum(begun - ended, dtype=np.float64)[:-1]

    def where(self, rows: Bools) -> "_Spans":
        return _Spans(self.first[rows], self.past[rows], self.units[rows])


@dataclass(frozen=True)
class Steps:
    """`failures` of the units `at_risk` fell after `start` and by `end`; equal ends are a time.

    Where intervals overlap, both numbers are expected ones, and `spans` holds those intervals.
    """

    start: Floats
    end: Floats
    at_risk: Floats
    failures: Floats
    spans: _Spans | None = None

    @property
    def p(self) -> Floats:
        """At the end of each step."""
        return np.cumprod((self.at_risk - self.failures) / self.at_risk, dtype=np.float64)


@np.errstate(all="ignore")
def turnbull(sample: Sample) -> Steps:
    """Without overlapping intervals it is the product-limit estimate, and needs no search."""
    start, end, spans, passed = _layout(sample)
    if (spans.past - spans.first == 1).all():
        failures = spans.over_steps(spans.units, len(end))
        return Steps(start, end, passed + failures, failures)
    # Nobody is known to pass a fatal step, so a span that reaches one tells nothing of the others.
    fatal = np.append(np.flatnonzero(passed == 0), len(end))
    stop = fatal[np.searchsorted(fatal, spans.first)]
    open_ended = stop < spans.past
    telling = spans.where(~open_ended)
    hazard = _hazards(telling, passed)
    total = np.append(0, np.cumsum(hazard))
    chance = np.where(open_ended, 1.0, -np.expm1(-spans.sums(hazard)))
    reach = spans._replace(past=np.minimum(spans.past, stop + 1))
    weights = spans.units * np.exp(total[spans.first]) / chance
    # At the maximum this equals the known survivors of a step and the others' expected number.
    at_risk = reach.over_steps(weights, len(end)) * np.exp(-total[:-1])
    failures = at_risk * np.where(passed == 0, 1.0, -np.expm1(-hazard))
    kept = failures > _TRACE
    place = np.append(0, np.cumsum(kept))
    telling = _Spans(place[telling.first], place[telling.past], telling.units)
    return Steps(start[kept], end[kept], at_risk[kept], failures[kept], telling)


def _layout(sample: Sample) -> tuple[Floats, Floats, _Spans, Floats]:
    """The steps' ends, the failures' spans, and how many watched units outlived each step."""
    parts = sample.failed_at, sample.start, sample.end, sample.survived_to, sample.entered_at
    ages, places = np.unique(np.concatenate(parts), return_inverse=True)
    # Each age has three keys: just before it, at it, and just after it.
    exact, start, end, survivor, entry = np.split(3 * places, np.cumsum([*map(len, parts[:-1])]))
    after, by = np.concatenate([exact, start + 2]), np.concatenate([exact, end]) + 1
    lefts, rights = np.unique(np.append(after, survivor + 2)), np.unique(np.append(by, entry + 1))
    following = np.append(rights, 3 * len(ages))[np.searchsorted(rights, lefts)]
    innermost = following < np.append(lefts[1:], 3 * len(ages))
    lefts, rights = lefts[innermost], following[innermost]
    counts = np.concatenate([sample.failed, sample.within])

    def spans() -> _Spans:
        return _Spans(np.searchsorted(lefts, after), np.searchsorted(rights, by, "right"), counts)

    possible = spans().over_steps(np.ones(len(counts)), len(lefts)) > 0
    lefts, rights = lefts[possible], rights[possible]
    passes = np.searchsorted(rights, np.concatenate([after, survivor + 2, entry + 2]))
    units = np.concatenate([counts, sample.survived, -sample.entered])
    passed = np.cumsum(np.bincount(passes, units, len(lefts) + 1)[::-1], dtype=np.float64)[-2::-1]
    return ages[lefts // 3], ages[rights // 3], _merged(spans()), np.maximum(passed, 0)


def _merged(spans: _Spans) -> _Spans:
    width = int(spans.past.max(initial=0)) + 1
    keys, places = np.unique(spans.first * width + spans.past, return_inverse=True)
    return _Spans(keys // width, keys % width, np.bincount(places, spans.units).astype(float))


def _hazards(spans: _Spans, passed: Floats) -> Floats:
    """By EM, with steps of the iterative convex minorant, which empties steps quickly."""
    steps = len(passed)
    covering = spans.over_steps(spans.units, steps)
    known = np.maximum(passed + covering, 1)
    hazard = spans.over_steps(spans.units / (spans.past - spans.first), steps) / known
    hazard[covering == 0] = 0
    for done in range(_MOST_ROUNDS):
        gain = spans.over_steps(spans.units / np.expm1(spans.sums(hazard)), steps)
        slope = gain - passed
        if (np.where(hazard * known > _TRACE, np.abs(slope), slope) <= _TOLERANCE * known).all():
            break
        hazard *= (gain + covering) / known
        if done % _EM_STEPS == 0:
            hazard = np.where(covering > 0, _minorant_step(spans, passed, hazard), 0.0)
    return hazard


def _minorant_step(spans: _Spans, passed: Floats, hazard: Floats) -> Floats:
    from scipy.optimize import isotonic_regression

    steps, sums = len(passed), spans.sums(hazard)
    odds = 1 / np.expm1(sums)
    slope = spans.over_steps(spans.units * odds, steps) - passed
    bend = spans.units * odds * (1 + odds)
    weight = sum(np.bincount(at, bend, steps + 1) for at in (spans.first, spans.past))
    weight = np.maximum(np.asarray(weight)[1:], _TRACE)
    target = np.cumsum(hazard) + (slope - np.append(slope[1:], 0)) / weight
    total = np.maximum(isotonic_regression(target, weights=weight).x, 0)
    move = np.diff(total, prepend=0) - hazard
    for _ in range(_HALVINGS):
        rise = np.log1p(-np.expm1(-spans.sums(move)) * odds)
        if weighted_sum(rise, spans.units) > weighted_sum(move, passed):
            trial = np.maximum(hazard + move, 0)
            if spans.sums(trial).min() > 0:
                return trial
        move = move / 2
    return hazard


@np.errstate(all="ignore")
def log_p_variance(steps: Steps) -> Floats:
    """Of ln P at each step up to the first fatal one, by the observed information.

    The information is that of a network of springs between the steps' cumulative hazards. Only
    the ends of longer spans need a matrix: between them the springs form a chain.
    """
    assert steps.spans is not None
    hazard = -np.log1p(-steps.failures / steps.at_risk)
    size = int(np.append(np.isinf(hazard), True).argmax())
    spans = steps.spans.where((steps.spans.past <= size) & (steps.spans.past > steps.spans.first))
    odds = 1 / np.expm1(spans.sums(hazard))
    stiffness, single = spans.units * odds * (1 + odds), spans.past - spans.first == 1
    links = np.bincount(spans.first[single], stiffness[single], size)
    loose = np.flatnonzero(links == 0)
    long = spans.where(~single)
    nodes = np.unique(np.concatenate([[0, size], long.first, long.past, loose, loose + 1]))
    if len(nodes) > MAX_JUNCTIONS:
        raise InputError(
            f"overlapping intervals end at {len(nodes)} steps of the curve, and the limit for its "
            f"bounds is {MAX_JUNCTIONS}; round the times",
            f"перекрывающиеся интервалы кончаются на {len(nodes)} ступенях кривой, а предел для "
            f"её границ — {MAX_JUNCTIONS}; округлите наработки",
        )
    slack = np.append(0, np.cumsum(np.where(links > 0, 1 / links, 0)))
    chain = np.diff(slack[nodes])
    one = np.append(np.searchsorted(nodes, long.first), np.arange(len(chain)))
    other = np.append(np.searchsorted(nodes, long.past), np.arange(len(chain)) + 1)
    ties = np.zeros((len(nodes), len(nodes)))
    np.add.at(ties, (one, other), np.append(stiffness[~single], np.where(chain > 0, 1 / chain, 0)))
    ties += ties.T
    information = np.diag(ties.sum(axis=1) + _TRACE**2) - ties
    covariance = np.pad(np.linalg.inv(information[1:, 1:]), (1, 0))
    at = np.searchsorted(nodes, np.arange(1, size + 1)) - 1
    far = np.where(chain[at] > 0, (slack[1:] - slack[nodes[at]]) / chain[at], 1)
    near = 1 - far
    shared = 2 * covariance[at, at + 1] + chain[at]
    ends = near**2 * covariance[at, at] + far**2 * covariance[at + 1, at + 1]
    return np.asarray(ends + near * far * shared)


def unwatched(sample: Sample) -> tuple[Floats, Floats]:
    """The starts and ends of the spans of age in which no unit was under observation."""
    if not len(sample.entered):
        return np.empty(0), np.empty(0)
    ages = np.concatenate(
        [[0], sample.entered_at, sample.failed_at, sample.survived_to, sample.end]
    )
    gone = np.concatenate([sample.failed, sample.survived, sample.within])
    changes = np.concatenate([[sample.units - sample.entered.sum()], sample.entered, -gone])
    ages, places = np.unique(ages, return_inverse=True)
    empty = np.cumsum(np.bincount(places, changes))[:-1] <= 0
    return ages[:-1][empty], ages[1:][empty]
