"""How failures come: in pass/fail observations, at a constant rate, or from a finite lot."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import ClassVar, NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints, Numbers
from xlreliab.core.compliance.boundaries import Boundaries, Move, Section, stops

_KERNELS_KEPT = 64
_NEGLIGIBLE_CHANCE = 1e-25
_SMALL_TAIL = 0.01
_FEW_FAILURES = 3  # never neglected: at a tiny rate they alone give the expected length

_Convolution = Callable[[Floats], Floats]


class Outcome(NamedTuple):
    """For each level: the chances of the two decisions, and the expected length of the test."""

    acceptance: Floats
    rejection: Floats
    length: Floats


class Law(ABC):
    whole: ClassVar[bool] = True  # the length of a test is a count of observations

    @abstractmethod
    def mover(self, levels: Floats) -> Move:
        """The step of a walk at these levels."""

    @abstractmethod
    def outcome(
        self, boundaries: Boundaries, levels: Floats, walked: Sequence[Section] = ()
    ) -> Outcome:
        """How tests between the boundaries end. `walked` is as for `walk`."""


class Memoryless(Law):
    """The failures in a stretch do not depend on those before it."""

    @abstractmethod
    def rate(self, levels: Floats) -> Floats:
        """Mean failures in a unit of length."""

    @abstractmethod
    def counts(self, levels: Floats, length: float, width: int) -> tuple[Floats, Floats]:
        """For each level, the chances of 0 to `width` - 1 failures, and the chance of more."""

    @abstractmethod
    def log_ratio(self, accept: float, reject: float) -> tuple[float, float]:
        """The log likelihood ratio's rise for a failure, and its fall in a unit of length."""

    def mover(self, levels: Floats) -> Move:
        @lru_cache(_KERNELS_KEPT)  # a sequential plan repeats a few stretches
        def stretch(length: float, width: int, columns: int) -> tuple[_Convolution, Floats]:
            chances, more = self.counts(levels, length, width)
            at_least = np.concatenate((more[:, None], chances[:, :0:-1]), axis=1).cumsum(axis=1)
            likely = np.nonzero((chances > _NEGLIGIBLE_CHANCE).any(axis=0))[0]
            kernel = chances[:, : max(likely[-1] if len(likely) else 0, _FEW_FAILURES) + 1]
            return _convolution(kernel, columns, width), at_least[:, :columns]

        def move(alive: Floats, low: int, top: int, start: float, end: float) -> Floats:
            convolve, at_least = stretch(end - start, top - low, alive.shape[1])
            after = np.empty((len(levels), top - low + 1))
            after[:, :-1] = convolve(alive)
            after[:, -1] = np.einsum("lj,lj->l", alive, at_least)
            return after

        return move

    def outcome(
        self, boundaries: Boundaries, levels: Floats, walked: Sequence[Section] = ()
    ) -> Outcome:
        ends = stops(boundaries, self.mover(levels), len(levels), walked)
        # Wald's identity is exact: mean failures = rate × mean length.
        length = np.full(len(levels), boundaries.accept_from[0])
        rate = self.rate(levels)
        np.divide(ends.failures, rate, out=length, where=rate > 0)
        return Outcome(ends.acceptance, ends.rejection, length.clip(max=boundaries.longest))


@dataclass(frozen=True)
class PassFail(Memoryless):
    """Independent observations. The level is the probability of failure-free operation."""

    def rate(self, levels: Floats) -> Floats:
        return 1 - levels

    def counts(self, levels: Floats, length: float, width: int) -> tuple[Floats, Floats]:
        failures, p = np.arange(min(width, length + 1)), levels[:, None]
        ways = np.zeros(len(failures))
        ways[1:] = np.log((length - failures[:-1]) / failures[1:]).cumsum()
        chances = np.zeros((len(levels), width))
        logs = ways + special.xlog1py(failures, -p) + special.xlogy(length - failures, p)
        chances[:, : len(failures)] = np.exp(logs)
        if width > length:
            return chances, np.zeros(len(levels))
        return chances, special.betainc(width, length - width + 1, 1 - levels)

    def log_ratio(self, accept: float, reject: float) -> tuple[float, float]:
        gap = accept - reject
        fall = math.log1p(gap / reject) if gap < reject else math.log(accept) - math.log(reject)
        return math.log1p(gap / (1 - accept)) + fall, fall


@dataclass(frozen=True)
class ConstantRate(Memoryless):
    """Exponential lives, by total operating time. The level is the mean life."""

    whole: ClassVar[bool] = False

    def rate(self, levels: Floats) -> Floats:
        return 1 / levels

    def counts(self, levels: Floats, length: float, width: int) -> tuple[Floats, Floats]:
        failures, mean = np.arange(width), (length / levels)[:, None]
        logs = special.xlogy(failures, mean) - mean - special.gammaln(failures + 1)
        return np.exp(logs), special.gammainc(width, mean[:, 0])

    def log_ratio(self, accept: float, reject: float) -> tuple[float, float]:
        excess = (accept - reject) / reject
        return math.log1p(excess), excess / accept


@dataclass(frozen=True)
class Lot(Law):
    """Sampling without replacement. The level is the number of defective units in the lot."""

    size: int

    def defects(self, levels: Floats) -> Ints:
        return levels.astype(np.int64)

    def at_most(self, defects: int, found: int, drawn: int) -> float:
        """The chance that so many units hold at most `found` defective ones."""
        mean = drawn * defects / self.size
        # Chernoff's bound leaves under 1e-20 further below the mean than this.
        counts = np.arange(
            max(min(math.floor(mean - 10 * math.sqrt(mean)), found - 50), 0), found + 1
        )
        choose = partial(_log_choose, self.size)
        logs = choose(drawn, counts) + choose(self.size - drawn, defects - counts)
        return float(np.exp(logs - choose(self.size, np.array(defects))).sum())

    def mover(self, levels: Floats) -> Move:
        return partial(_draw, self.size, self.defects(levels)[:, None])

    def outcome(
        self, boundaries: Boundaries, levels: Floats, walked: Sequence[Section] = ()
    ) -> Outcome:
        defects = self.defects(levels)
        ends = stops(boundaries, self.mover(levels), len(levels), walked)
        # Wald's identity holds for the same test on a lot with one more unit, a defective one.
        larger = stops(boundaries, partial(_draw, self.size + 1, defects[:, None] + 1), len(levels))
        length = larger.failures * (self.size + 1) / (defects + 1)
        return Outcome(ends.acceptance, ends.rejection, length.clip(max=boundaries.longest))


@dataclass(frozen=True)
class LotShare(Lot):
    """A lot whose level is the share p of good units.

    A lot holds a whole number of defects. It is rounded down at `p_accept` and above, and up at
    `p_reject` and below, which gives the worst lots that the two risks speak of.
    """

    p_accept: float
    p_reject: float

    def defects(self, levels: Floats) -> Ints:
        exact = np.round(self.size * (1 - levels), 8)
        outside = [levels >= self.p_accept, levels <= self.p_reject]
        whole = np.select(outside, [np.floor(exact), np.ceil(exact)], np.rint(exact))
        return whole.astype(np.int64)


def _convolution(kernel: Floats, columns: int, width: int) -> _Convolution:
    """Convolves rows of so many `columns` with those of `kernel`, up to `width` terms.

    The longer of the two lies in a buffer, which is laid out once for all calls.
    """
    rows, kernel_width = kernel.shape
    taps = min(columns, kernel_width)
    padded = np.zeros((rows, taps - 1 + width))
    longer = padded[:, taps - 1 : taps - 1 + max(columns, kernel_width)]
    across, along = padded.strides  # sliding_window_view would cost more than the sums
    windows = np.ndarray((rows, width, taps), buffer=padded, strides=(across, along, along))
    if columns < kernel_width:
        longer[:] = kernel
        return lambda alive: np.einsum("lrt,lt->lr", windows, alive[:, ::-1].copy())
    backwards = kernel[:, ::-1].copy()

    def convolve(alive: Floats) -> Floats:
        longer[:] = alive
        convolved: Floats = np.einsum("lrt,lt->lr", windows, backwards)
        return convolved

    return convolve


def _draw(
    size: int, defects: Ints, alive: Floats, low: int, top: int, start: float, end: float
) -> Floats:
    rows, width, drawn = alive.shape[1], top - low, int(end - start)
    # Taken from 1, a small chance of rejection would lose its digits, so its terms are summed.
    mean = min(drawn * int(defects.max()) / max(size - start, 1), width)
    found = np.arange(low, top + min(drawn, 10 + math.ceil(7 * math.sqrt(mean))))
    ways = _log_choose(size, drawn, np.arange(1 - rows, len(found)))
    later = _log_choose(size, size - int(end), defects - found)
    earlier = _log_choose(size, size - int(start), defects - found[:rows])
    earlier[np.isinf(earlier)] = np.inf  # no test is in such a state
    chances = later[:, None, :] - earlier[:, :, None]
    chances += ways[found - found[:rows, None] + rows - 1]
    np.exp(chances, out=chances)
    kept, beyond = chances[:, :, :width], chances[:, :, width:]
    rest = 1 - kept.sum(axis=2)
    rejected = np.where(rest > _SMALL_TAIL, rest, beyond.sum(axis=2)) * alive
    return np.column_stack([np.einsum("lj,ljr->lr", alive, kept), rejected.sum(axis=1)])


def _log_choose(size: int, n: int, k: Ints) -> Floats:
    """ln C(n, k) for n up to `size`; minus infinity where there is no such choice."""
    inside = k.clip(0, n)
    coarse, fine = (t[n] - t[inside] - t[n - inside] for t in _log_factorials(size.bit_length()))
    return np.where(k == inside, coarse + fine, -np.inf)


@lru_cache(2)
def _log_factorials(bits: int) -> tuple[Floats, Floats]:
    """ln k! in two parts. The first adds up without rounding, so differences keep their digits."""
    logs = np.log(np.arange(2.0**bits).clip(1))
    coarse = np.round(logs * 2**20) / 2**20
    return coarse.cumsum(), (logs - coarse).cumsum()


def whole_above(x: Numbers) -> Floats:
    """The ceiling, for which a point that lies on a line has reached it despite rounding."""
    return np.asarray(np.ceil(x - 1e-9 - 1e-14 * np.abs(x)))
