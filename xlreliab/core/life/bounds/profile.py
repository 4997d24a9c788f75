"""The profile likelihood of a scalar target, over a vector of parameters of any length."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints
from xlreliab.core.life.bounds.fisher import Peak
from xlreliab.core.life.bounds.gauge import Gauge
from xlreliab.core.life.bounds.target import Slope, Target
from xlreliab.core.numerics.newton import derivatives, maximise

TOLERANCE = 1e-5  # of a deviate, before the last secant
_REACH = 1e7  # in standard errors; a bound further off counts as none
_LOG_REACH = 1500.0  # the span of the logarithms of all numbers
U_FOLLOWED = 12.0  # a spread further than this from the estimate counts as 0 or infinite
_LONGEST_LEAD = 3.0
_LEVEL = 0.01  # a smaller rise between the two broadest trials leaves nothing to gain
_BROADER = 1.0, 2.5, 4.0, 7.0  # a far value may suit only a broad law: trials lower u by these


class Held(NamedTuple):
    """For each trial score, the likeliest parameters that give it.

    `root` is the signed root of the deviance, and `curvature` the determinant of the information
    on the `others`. Unless `found`, the likelihood only levels out there.
    """

    others: Floats
    root: Floats
    curvature: Floats
    found: Bools


class Profile:
    """Of targets of one kind. A trial score settles one coordinate; the `others` stay free.

    Where v is pinned, the only targets are the spread and the slopes.
    """

    def __init__(
        self, peak: Peak, targets: Sequence[Target | Slope], stress: Floats | None = None
    ) -> None:
        self.peak, self._stress, self._kind = peak, stress, targets[0]
        self._at = np.array([each.at if isinstance(each, Target) else 0.0 for each in targets])
        spreads = [peak.spread_of(each, stress) for each in targets]
        self.middle, self.error, drift = (np.array(part) for part in zip(*spreads, strict=True))
        self.settled, self.sense = self._coordinate()
        self._best = np.delete(peak.best, self.settled)
        self._drift = np.delete(drift, self.settled, axis=1)
        self._last = np.tile(self._best, (len(targets), 1))

    @cached_property
    def gauge(self) -> Gauge:
        """By the likelihood ratio."""
        reach = _REACH * self.error
        if isinstance(self._kind, Target):
            frame, of = self.peak.surface.frame, self._kind.of
            if frame.slopes(of)[0]:
                reach = np.minimum(reach, U_FOLLOWED)
            elif frame.unit is None and not frame.is_signed(of):
                reach = np.minimum(reach, _LOG_REACH)
        return Gauge(self.middle, self.error, lambda *at: self.hold(*at).root, TOLERANCE, reach)

    def hold(self, scores: Floats, which: Ints) -> Held:
        """`which` are the numbers of the targets that the scores are for."""
        others, height, found = self._start(scores, which)
        curvature = np.ones(len(which))
        if self._best.size and (rest := np.flatnonzero(found)).size:
            climbed = self._climb(scores[rest], which[rest], others[rest])
            others[rest], height[rest], curvature[rest], found[rest] = climbed
            self._last[which[found]] = others[found]
        size = np.sqrt(2 * np.maximum(self.peak.top - height, 0))
        return Held(others, np.copysign(size, scores - self.middle[which]), curvature, found)

    def parameters(self, others: Floats, scores: Floats, which: Ints) -> Floats:
        """The free parameters, along the last axis."""
        surface, kind, at = self.peak.surface, self._kind, self.settled
        free = np.zeros((*others.shape[:-1], others.shape[-1] + 1))
        free[..., :at], free[..., at + 1 :] = others[..., :at], others[..., at:]
        u, _, slopes = surface.whole(free)
        if isinstance(kind, Slope):
            free[..., at] = -scores * np.exp(u) * np.asarray(surface.stress_unit)[kind.column]
        elif surface.frame.slopes(kind.of)[0]:
            free[..., at] = surface.frame.u_at_spread(scores)
        else:
            v = surface.frame.v_at(u, kind.of, self._at[which], scores)
            free[..., at] = v - surface.move(slopes, self._stress)
        return free

    def _coordinate(self) -> tuple[int, int]:
        """The place of the one that a score settles, and whether it rises (+1) with the score."""
        surface, kind = self.peak.surface, self._kind
        has_u, has_v = surface.u is None, surface.v is None
        if isinstance(kind, Slope):
            return has_u + has_v + kind.column, -1
        with_u, with_v = surface.frame.slopes(kind.of)
        assert has_u if with_u else has_v
        return (0, with_u) if with_u else (int(has_u), with_v)

    def _height(self, scores: Floats, which: Ints, others: Floats, trials: Ints) -> Floats:
        free = self.parameters(others, scores[trials], which[trials])
        return self.peak.surface.objective(free, trials)

    def _start(self, scores: Floats, which: Ints) -> tuple[Floats, Floats, Bools]:
        """The likeliest of a few guesses, its height, and whether a maximum may lie near it."""
        ahead = (scores - self.middle[which]) / self.error[which]
        ahead = np.clip(ahead, -_LONGEST_LEAD, _LONGEST_LEAD)[:, None]
        last, trials = self._last[which], np.arange(len(which))
        guesses = [last, self._best + ahead * self._drift[which]]
        if has_u := self.peak.surface.u is None and self.settled > 0:
            is_u = np.arange(len(self._best)) == 0
            guesses += [np.where(is_u, last - by, last * np.exp(-by)) for by in _BROADER]
        stacked = np.array(guesses)
        heights = self._height(scores, which, stacked, trials)
        best = heights.argmax(axis=0)
        # A law may tend to a simpler one as it broadens. Newton's method would crawl after it.
        levels_out = (best == len(guesses) - 1) & (heights[-1] - heights[-2] < _LEVEL)
        levels_out &= has_u and len(self._best) == 1
        return stacked[best, trials], heights[best, trials], ~levels_out

    def _climb(
        self, scores: Floats, which: Ints, start: Floats
    ) -> tuple[Floats, Floats, Floats, Bools]:
        """The others at the maximum, its height and curvature, and whether it truly is one."""
        objective = partial(self._height, scores, which)
        others, found = maximise(objective, start, rough=True)
        if (rest := np.flatnonzero(~found)).size:
            again = partial(self._height, scores[rest], which[rest])
            others[rest], found[rest] = maximise(again, others[rest])
        height, slope, hessian = derivatives(objective, others, np.arange(len(which)))
        curvature = np.linalg.det(-hessian)
        found &= curvature > 0
        step = np.linalg.solve(-hessian[found], slope[found][..., None])[..., 0]
        height[found] += (step * slope[found]).sum(axis=1) / 2
        return others, height, curvature, found
