"""A reliability as the logarithms of p and of q = 1 − p, so that neither loses its digits."""

from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers

_LOG_HALF = -np.log(2.0)
_UNDERFLOW = 1e-280


@np.errstate(all="ignore")
def log_complement(log_x: Numbers) -> Floats:
    """ln(1 − x) from ln x."""
    return np.where(log_x > _LOG_HALF, np.log(-np.expm1(log_x)), np.log1p(-np.exp(log_x)))


class Chance(NamedTuple):
    log_p: Floats
    log_q: Floats

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, p: Numbers, q: Numbers) -> "Chance":
        """Trusts the smaller of the two."""
        reliable = np.less(q, p)
        return cls(
            np.where(reliable, np.log1p(np.negative(q)), np.log(p)),
            np.where(reliable, np.log(q), np.log1p(np.negative(p))),
        )

    @classmethod
    def of_log_p(cls, log_p: Numbers) -> "Chance":
        """From ln p alone."""
        return cls(np.asarray(log_p, dtype=float), log_complement(log_p))

    @classmethod
    def of_log_q(cls, log_q: Numbers) -> "Chance":
        """From ln q alone."""
        return cls.of_log_p(log_q).opposite()

    @classmethod
    def of_log_odds(cls, log_odds: Floats) -> "Chance":
        """From ln(q/p)."""
        return cls(special.log_expit(-log_odds), special.log_expit(log_odds))

    @property
    def p(self) -> Floats:
        """The chance to work."""
        return np.exp(self.log_p)

    @property
    def q(self) -> Floats:
        """The chance to fail."""
        return np.exp(self.log_q)

    @property
    def log_odds(self) -> Floats:
        """ln(q/p): it grows with the risk, and tells values apart at both ends."""
        return self.log_q - self.log_p

    def opposite(self) -> "Chance":
        """With p and q exchanged."""
        return Chance(self.log_q, self.log_p)

    def at(self, index: object) -> "Chance":
        """Indexed as an array is."""
        return Chance(self.log_p[index], self.log_q[index])  # type: ignore[call-overload]

    @np.errstate(all="ignore")
    def in_series(self, copies: Numbers) -> "Chance":
        """p to a power, which may be a fraction."""
        log_p = self.log_p * copies
        tiny = (log_p > -_UNDERFLOW) & (self.log_p > -_UNDERFLOW)
        return Chance(log_p, np.where(tiny, self.log_q + np.log(copies), log_complement(log_p)))

    def in_parallel(self, copies: Numbers) -> "Chance":
        """q to a power, which may be a fraction."""
        return self.opposite().in_series(copies).opposite()

    def k_of_n(self, need: Numbers, count: Numbers) -> "Chance":
        """At least `need` of `count` such units work."""
        works = _log_at_least(need, count, self)
        fails = _log_at_least(count - need + 1, count, self.opposite())
        return choose(fails < works, Chance.of_log_q(fails), Chance.of_log_p(works))


def choose(condition: object, one: Chance, other: Chance) -> Chance:
    """`one` where the condition holds, and `other` elsewhere."""
    mask = np.asarray(condition)
    return Chance(np.where(mask, one.log_p, other.log_p), np.where(mask, one.log_q, other.log_q))


@np.errstate(all="ignore")
def series_of(parts: Chance, counts: Floats, starts: object) -> Chance:
    """One series chain for each run of rows; the runs begin at `starts`."""
    first = np.asarray(starts)
    log_p = np.add.reduceat(parts.log_p * counts, first)
    log_q = log_complement(log_p)
    tiny = log_p > -_UNDERFLOW
    if tiny.any():
        log_q = np.where(tiny, np.logaddexp.reduceat(parts.log_q + np.log(counts), first), log_q)
    return Chance(log_p, log_q)


@np.errstate(all="ignore")
def times_log(count: Numbers, log_x: Floats) -> Floats:
    """ln xⁿ, with 0⁰ = 1."""
    return np.where(count == 0, 0.0, count * log_x)


@np.errstate(all="ignore")
def _log_at_least(need: Numbers, count: Numbers, unit: Chance) -> Floats:
    spare = count - need
    tail = special.betainc(need, spare + 1, unit.p)
    if np.all(tail > _UNDERFLOW):
        return np.log(tail)
    # So far out, the binomial terms fall off as a geometric series.
    first = need * unit.log_p + times_log(spare, unit.log_q)
    first = first - np.log(need) - special.betaln(need, spare + 1)
    ratio = np.exp(-unit.log_odds) * spare / (need + 1)
    return np.where(tail > _UNDERFLOW, np.log(tail), first - np.log1p(-ratio))
