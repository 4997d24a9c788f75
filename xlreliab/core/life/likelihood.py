"""The one likelihood: of any law, for exact, censored, interval and late-entry rows.

Its parameters are the vector (u, v, slopes…) in the law's frame. A row's stresses move its
location: its own v is v + stresses·slopes.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints, Numbers, weighted_sum
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.laws.frame import Frame
from xlreliab.core.life.sample import Entries, Sample, Stresses
from xlreliab.core.numerics.newton import derivatives, maximise
from xlreliab.core.numerics.tails import log_between

CELLS_AT_ONCE = 200_000  # more rows times trial points than this would leave the cache
_THINNED_ROWS = 2000
_BROAD_SHARE = 1 / 3  # of the failed units lie before the centre, in a search's first model

# The rows' own v and their times, to the logarithm of the density or of P.
_Term = Callable[[Numbers, Floats], Floats]


def _sum_rows(data: Sample, log_density: _Term, log_p: _Term, levels: Iterable[Numbers]) -> Numbers:
    """`levels` are the v of the failures, survivors, intervals and entries."""
    failed, survived, within, entered = levels
    total: Numbers = 0.0
    if data.failed.size:
        total = total + weighted_sum(log_density(failed, data.failed_at), data.failed)
    if data.survived.size:
        total = total + weighted_sum(log_p(survived, data.survived_to), data.survived)
    if data.within.size:
        logs = log_between(log_p(within, data.start), log_p(within, data.end))
        total = total + weighted_sum(logs, data.within)
    if data.entered.size:
        total = total - weighted_sum(log_p(entered, data.entered_at), data.entered)
    return total


def log_likelihood(sample: Sample, model: LifeModel) -> float:
    """Of a model, in the user's unit of time. One model cannot describe several stresses."""
    assert sample.stresses is None
    if len(sample.within):
        sample = replace(sample, start=np.where(sample.start > 0, sample.start, -np.inf))
    terms = (lambda _, t: model.log_density(t)), (lambda _, t: model.log_p(t))
    return float(_sum_rows(sample, *terms, (0.0,) * 4))


@dataclass(frozen=True)
class Likelihood:
    """`data` holds x in place of time; with two axes, it holds a sample in each row.

    `u` and `v` are the coordinates that fixed parameters pin, or None. The data's stresses are
    measured from `stress_centre` in `stress_unit`s.
    """

    frame: Frame
    data: Sample
    u: float | None
    v: float | None
    stress_centre: Numbers = 0.0
    stress_unit: Numbers = 1.0

    def __call__(self, u: Numbers, v: Numbers, slopes: Floats | None = None) -> Floats:
        """The log-likelihood up to a constant; −inf where it cannot be computed.

        The arguments broadcast, with the stresses along the last axis of `slopes`.
        """
        if isinstance(u, np.ndarray) or isinstance(v, np.ndarray):
            u, v = np.asarray(u)[..., None], np.asarray(v)[..., None]
        levels: Iterable[Numbers] = (v,) * 4
        if self.data.stresses is not None:
            assert slopes is not None
            levels = [v + slopes @ stresses.T for stresses in self.data.stresses]
        terms = partial(self.frame.log_density, u), partial(self.frame.log_p, u)
        total = _sum_rows(self.data, *terms, levels)
        return np.where(total < np.inf, total, -np.inf)

    def free(self, u: float, v: float, *slopes: float) -> Floats:
        """The vector of the parameters that are not pinned."""
        return np.array([*(x for x, pin in ((u, self.u), (v, self.v)) if pin is None), *slopes])

    def whole(self, free: Floats) -> tuple[Floats, Floats, Floats]:
        """(u, v, slopes) from the free parameters, which lie along the last axis."""
        v_at = int(self.u is None)
        u = free[..., 0] if self.u is None else np.full(free.shape[:-1], self.u)
        v = free[..., v_at] if self.v is None else np.full(free.shape[:-1], self.v)
        return u, v, free[..., v_at + (self.v is None) :]

    def place(self, free: Floats, stress: Floats | None = None) -> tuple[float, float]:
        """The (u, v) of the model at a stress, given as the sample gave them."""
        u, v, slopes = self.whole(free)
        return float(u), float(v + self.move(slopes, stress))

    def move(self, slopes: Floats, stress: Floats | None) -> Numbers:
        """How far a stress, given as the sample gave them, moves v."""
        if self.data.stresses is None:
            return 0.0
        assert stress is not None
        return slopes @ ((stress - self.stress_centre) / self.stress_unit)

    def unit_terms(self, free: Floats) -> Floats:
        """The log-likelihood of one unit of each row: failures, survivors, then intervals.

        The rows take the place of the parameters, along the last axis.
        """
        data, frame = self.data, self.frame
        u, v, slopes = self.whole(free)
        u, v = u[..., None], v[..., None]
        levels = [v] * 3 if data.stresses is None else [v + slopes @ s.T for s in data.stresses[:3]]
        log_p = partial(frame.log_p, u)
        terms = [
            frame.log_density(u, levels[0], data.failed_at),
            log_p(levels[1], data.survived_to),
            log_between(log_p(levels[2], data.start), log_p(levels[2], data.end)),
        ]
        if data.entered.size:
            assert data.entries is not None
            terms = [t - log_p(v, x) for t, v, x in zip(terms, levels, data.entries, strict=True)]
        return np.concatenate(terms, axis=-1)

    def objective(self, points: Floats, samples: Ints) -> Floats:
        """The form that Newton's method takes."""
        chosen = self
        if self.data.failed.ndim > 1:
            data = self.data
            parts = data.failed_at, data.failed, data.survived_to, data.survived
            failed_at, failed, survived_to, survived = (part[samples] for part in parts)
            chosen = replace(self, data=Sample(failed_at, failed, survived_to, survived))
        cells = chosen.data.failed.size + chosen.data.survived.size + chosen.data.within.size
        if cells * len(points) <= CELLS_AT_ONCE:
            return chosen(*self.whole(points))
        return np.array([chosen(*self.whole(point)) for point in points])

    def maximum(self) -> Floats | None:
        """The free parameters at the maximum, or None if there is none."""
        start = self._thinned().maximum() if self.data.rows > 4 * _THINNED_ROWS else None
        points, found = maximise(self.objective, (self._guess() if start is None else start)[None])
        return points[0] if found[0] else None

    def information(self, free: Floats) -> Floats:
        """The observed Fisher information of the free parameters."""
        return np.asarray(-derivatives(self.objective, free[None], np.zeros(1, np.int64))[2][0])

    def _guess(self) -> Floats:
        """A law so broad that no observation lies in its tails."""
        data = self.data
        x = np.concatenate([data.failed_at, data.start, data.end, np.maximum(data.survived_to, 0)])
        widest = float(np.abs(x[np.isfinite(x)]).max(initial=0))
        u = -math.log(widest) if widest > 0 else 0.0
        z = float(special.ndtri(data.failures / data.units * _BROAD_SHARE))
        slopes = [] if data.stresses is None else [0.0] * data.stresses.failed.shape[1]
        return self.free(*self.frame.start(u, z, float(x.max())), *slopes)

    def _thinned(self) -> "Likelihood":
        """A small sample like this one, whose maximum is a cheap start."""
        data = self.data
        strides = [
            len(counts) // _THINNED_ROWS + 1
            for counts in (data.failed, data.survived, data.within, data.entered)
        ]
        failed, survived, within, entered = kept = [slice(n // 2, None, n) for n in strides]
        stresses = data.stresses and Stresses(
            *(part[rows] for part, rows in zip(data.stresses, kept, strict=True))
        )
        thin = Sample(
            data.failed_at[failed],
            data.failed[failed] * failed.step,
            data.survived_to[survived],
            data.survived[survived] * survived.step,
            data.start[within],
            data.end[within],
            data.within[within] * within.step,
            data.entered_at[entered],
            data.entered[entered] * entered.step,
            stresses,
        )
        return replace(self, data=thin)


def likelihood(sample: Sample, law: Law, shift: float | None = None) -> Likelihood:
    """`shift` stands in for a shift that the law leaves free."""
    sample = sample.merged if sample.entries is None else sample
    frame, u, v = law.kind.placement(law, sample, shift)

    def x_of_age(age: Floats) -> Floats:
        return np.where(age > 0, frame.x(age), frame.origin)

    data = replace(
        sample,
        failed_at=frame.x(sample.failed_at),
        survived_to=frame.x(sample.survived_to),
        start=x_of_age(sample.start),
        end=frame.x(sample.end),
        entered_at=frame.x(sample.entered_at),
        entries=sample.entries and Entries(*map(x_of_age, sample.entries)),
    )
    if sample.stresses is None:
        return Likelihood(frame, data, u, v)
    # Centred among the failures and scaled to their span, stresses have no unit left.
    of_failures = np.concatenate([sample.stresses.failed, sample.stresses.within])
    counts = np.concatenate([sample.failed, sample.within])
    centre = counts @ of_failures / sample.failures if v is None else 0.0
    span = np.ptp(np.concatenate(sample.stresses), axis=0)
    unit = np.where(span > 0, span, 1.0)
    stresses = Stresses(*((part - centre) / unit for part in sample.stresses))
    return Likelihood(frame, replace(data, stresses=stresses), u, v, centre, unit)
