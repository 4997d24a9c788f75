"""The one likelihood of all laws, in the coordinates of `frames`. The shift must be known."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints, Numbers
from xlreliab.core.life.frames import Frame, GammaFrame, NormalFrame, TruncatedFrame, WeibullFrame
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.sample import Sample, weighted_sum
from xlreliab.core.life.weibull_forms import weibull_form
from xlreliab.core.numerics.newton import maximise
from xlreliab.core.numerics.tails import log_between

_CELLS_AT_ONCE = 200_000
_THINNED_ROWS = 2000


@dataclass(frozen=True)
class Likelihood:
    """`data` holds x in place of time; with two axes, it holds a sample in each row.

    `u` and `v` are the coordinates that fixed parameters pin, or None.
    """

    frame: Frame
    data: Sample
    u: float | None
    v: float | None

    def __call__(self, u: Numbers, v: Numbers) -> Floats:
        """The log-likelihood up to a constant; −inf where it cannot be computed."""
        frame, data = self.frame, self.data
        if isinstance(u, np.ndarray) or isinstance(v, np.ndarray):
            u, v = np.asarray(u)[..., None], np.asarray(v)[..., None]
        total: Numbers = 0.0
        if data.failed.size:
            total += weighted_sum(frame.log_density(u, v, data.failed_at), data.failed)
        if data.survived.size:
            total += weighted_sum(frame.log_p(u, v, data.survived_to), data.survived)
        if data.within.size:
            logs = log_between(frame.log_p(u, v, data.start), frame.log_p(u, v, data.end))
            total += weighted_sum(logs, data.within)
        return np.where(total < np.inf, total, -np.inf)

    def log_exposure(self, u: Numbers) -> Floats:
        """ln Σ exp(x·e^u) over all units: the whole of the data that a Weibull scale needs."""
        x, counts, oldest = self._ages
        steepness = np.exp(u)
        if np.size(u) * len(x) <= _CELLS_AT_ONCE:
            sums = weighted_sum(np.exp(np.multiply.outer(steepness, x)), counts)
        else:
            sums = np.array([weighted_sum(np.exp(b * x), counts) for b in np.ravel(steepness)])
        return np.asarray(steepness * oldest + np.log(sums.reshape(np.shape(u))))

    @cached_property
    def _ages(self) -> tuple[Floats, Floats, float]:
        x = np.concatenate([self.data.failed_at, self.data.survived_to])
        return x - x.max(), np.concatenate([self.data.failed, self.data.survived]), float(x.max())

    def free(self, u: float, v: float) -> Floats:
        """The coordinates that are not pinned."""
        return np.array([x for x, pin in ((u, self.u), (v, self.v)) if pin is None])

    def whole(self, free: Floats) -> tuple[Floats, Floats]:
        """(u, v) from the free coordinates, which lie along the last axis."""
        u = free[..., 0] if self.u is None else np.full(free.shape[:-1], self.u)
        return u, free[..., -1] if self.v is None else np.full(free.shape[:-1], self.v)

    def hills(self, points: Floats, samples: Ints) -> Floats:
        """The form that Newton's method takes."""
        chosen = self
        if self.data.failed.ndim > 1:
            data = self.data
            parts = data.failed_at, data.failed, data.survived_to, data.survived
            chosen = replace(self, data=Sample(*(part[samples] for part in parts)))
        cells = chosen.data.failed.size + chosen.data.survived.size + chosen.data.within.size
        if cells * len(points) <= _CELLS_AT_ONCE:
            return chosen(*self.whole(points))
        return np.array([chosen(*self.whole(point)) for point in points])

    def summit(self) -> tuple[float, float] | None:
        """The (u, v) of the maximum, or None if there is none."""
        start = self._thinned().summit() if self.data.rows > 4 * _THINNED_ROWS else None
        points, found = maximise(self.hills, self.free(*(start or self._guess()))[None])
        u, v = self.whole(points[0])
        return (float(u), float(v)) if found[0] else None

    def _guess(self) -> tuple[float, float]:
        """A law so broad that no observation lies in its tails."""
        data = self.data
        x = np.concatenate([data.failed_at, data.start, data.end, np.maximum(data.survived_to, 0)])
        widest = float(np.abs(x[np.isfinite(x)]).max())
        u = -math.log(widest) if widest > 0 else 0.0
        if isinstance(self.frame, GammaFrame) and self.frame.rate_known:
            u = GammaFrame.u_at(1 + float(np.exp(min(x.max(), 14))))
        v = float(special.ndtri(data.failures / data.units / 3))
        return u, math.asinh(v / 2) if isinstance(self.frame, TruncatedFrame) else v

    def _thinned(self) -> "Likelihood":
        """A small sample like this one, whose summit is a cheap start."""
        data = self.data

        def thin(*columns: Floats) -> list[Floats]:
            stride = len(columns[-1]) // _THINNED_ROWS + 1
            kept = [column[stride // 2 :: stride] for column in columns]
            return [*kept[:-1], kept[-1] * stride]

        failures, survivors = (
            thin(data.failed_at, data.failed),
            thin(data.survived_to, data.survived),
        )
        return replace(
            self, data=Sample(*failures, *survivors, *thin(data.start, data.end, data.within))
        )


def likelihood(sample: Sample, law: Law, shift: float | None = None) -> Likelihood:
    """`shift` stands in for a shift that the law leaves free."""
    sample = sample.merged
    frame, u, v = _frame(sample, law, shift)
    return Likelihood(frame, in_frame(sample, frame), u, v)


def in_frame(sample: Sample, frame: Frame) -> Sample:
    start = np.where(sample.start > 0, frame.x(sample.start), frame.origin)
    return Sample(
        frame.x(sample.failed_at),
        sample.failed,
        frame.x(sample.survived_to),
        sample.survived,
        start,
        frame.x(sample.end),
        sample.within,
    )


def _frame(
    sample: Sample, law: Law, shift: float | None
) -> tuple[Frame, float | None, float | None]:
    fixed = law.fixed
    if (form := weibull_form(law)) is not None:
        shift = form.shift if shift is None else shift
        assert shift is not None
        frame = WeibullFrame(form.scale or _middle(sample, shift), shift)
        return frame, form.shape and math.log(form.shape), form.scale and 0.0
    if law.name == "gamma":
        u = GammaFrame.u_at(fixed["shape"]) if "shape" in fixed else None
        if "rate" in fixed:
            return GammaFrame(1 / fixed["rate"], rate_known=True), u, 0.0
        return GammaFrame(_middle(sample, 0.0)), u, None
    v = 0.0 if "mu" in fixed else None
    if law.name == "lognormal":
        centre = float(np.exp(fixed["mu"])) if "mu" in fixed else _middle(sample, 0.0)
        return NormalFrame(centre), -math.log(fixed["sigma"]) if "sigma" in fixed else None, v
    centre = fixed["mu"] if "mu" in fixed else _middle(sample, None)
    spread = max(abs(sample.longest_time - centre), abs(centre - min(sample.first_failure, centre)))
    kind = NormalFrame if law.name == "normal" else TruncatedFrame
    unit = fixed.get("sigma", spread or 1.0)
    return kind(centre, unit=unit), 0.0 if "sigma" in fixed else None, v


def _middle(sample: Sample, shift: float | None) -> float:
    """The failures' mean time; with a shift, the geometric mean of the times past it."""
    if not sample.failures:
        return max(sample.longest_time - (shift or 0), 0) or 1.0
    middles = (np.maximum(sample.start, shift or 0) + sample.end) / 2
    times = np.concatenate([sample.failed_at, middles])
    shares = np.concatenate([sample.failed, sample.within]) / sample.failures
    if shift is None:
        return float(weighted_sum(times, shares))
    return float(np.exp(weighted_sum(np.log(times - shift), shares)))
