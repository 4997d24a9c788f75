"""Limits on the number of failures to come (GOST R 50779.26-2007, §6 and §7)."""

import math
from collections.abc import Callable

from scipy import special

from xlreliab.core.errors import InputError
from xlreliab.core.exponential.intervals import MAX_FAILURES
from xlreliab.core.numerics.quantiles import gamma_quantile
from xlreliab.core.numerics.roots import first_whole

_TIE = 1e-12  # the standard's inequalities include equality, which rounding must not spoil


def prediction_limit(failures: float, past: float, future: float, risk: float, upper: bool) -> int:
    """A limit by (34) or (35), with the F quantiles turned into beta probabilities."""
    if failures == 0 and not upper:  # (34) divides by r
        return 0
    past_share, future_share = 1 / (1 + future / past), 1 / (1 + past / future)

    def below(a: float, b: float) -> float:
        """The beta probability below the future's share, from the share that has the digits."""
        if future_share < 0.5:
            return float(special.betainc(a, b, future_share))
        return float(special.betaincc(b, a, past_share))

    def above(a: float, b: float) -> float:
        if future_share < 0.5:
            return float(special.betaincc(a, b, future_share))
        return float(special.betainc(b, a, past_share))

    ratio = future / past
    spread = -float(special.ndtri(risk)) * math.sqrt((failures + 1) * ratio * (1 + ratio))
    if upper:
        guess = (failures + 1) * ratio + spread
        return _first(lambda y: below(y, failures + 1) <= risk * (1 + _TIE), 1, guess, "future")
    guess = failures * ratio - spread
    return _first(lambda y: above(y + 1, failures) >= risk * (1 - _TIE), 0, guess, "future")


def poisson_limit(mean: float, outside: float, upper: bool) -> int:
    """The tightest limit that a Poisson count passes with a chance of `outside` at most.

    These are (36) and (37), through the link with χ² in the note to §7.1.
    """
    spread = -float(special.ndtri(outside)) * math.sqrt(mean)
    if upper:
        return _first(lambda j: gamma_quantile(j + 1, outside, False) >= mean, 0, mean + spread)
    return _first(lambda j: gamma_quantile(j + 1, outside, True) > mean, 0, mean - spread)


def poisson_within(mean: float, limit: int, upper: bool) -> float:
    """The chance that a Poisson count is at most an upper limit, or at least a lower one."""
    if upper:
        return float(special.gammaincc(limit + 1, mean))
    return float(special.gammainc(limit, mean)) if limit else 1.0


def _first(
    meets: Callable[[int], bool], low: int, guess: float, argument: str = "future_time"
) -> int:
    limit = first_whole(meets, low, MAX_FAILURES, guess)
    if limit is None:
        raise InputError(
            f"the period is so long that the failures pass the limit of {MAX_FAILURES}",
            f"период так велик, что число отказов больше предела {MAX_FAILURES}",
            argument,
        )
    return limit
