"""Spares with a constant failure rate, and availability (lectures, topics 1.4, 2.6 and 2.7)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.numerics.quantiles import f_quantile

MAX_SPARES = 10_000


@np.errstate(all="ignore")
def standby_p(
    rate: Numbers,
    time: Numbers,
    spares: Numbers,
    active: Numbers = 1,
    standby_rate: Numbers = 0,
    switch_p: Numbers = 1,
) -> Floats:
    """(2.44) with λ₀ = active·rate; it holds (2.31), (2.34), (2.40) and (2.48) as cases.

    Each replacement succeeds with the chance `switch_p`, and a miss stops the system.
    """
    load, waiting, switch, most = (
        np.asarray(x, dtype=float)[..., None]
        for x in np.broadcast_arrays(rate * time * active, standby_rate * time, switch_p, spares)
    )
    used = np.arange(most.max())
    ratios = switch * load * special.exprel(-waiting) - used * np.expm1(-waiting)
    log_terms = np.where(used < most, np.cumsum(np.log(ratios / (used + 1)), axis=-1), -np.inf)
    log_p = np.logaddexp.reduce(log_terms, axis=-1, initial=0.0) - load[..., 0]
    return np.where(np.isinf(load[..., 0]), 0.0, np.exp(np.minimum(log_p, 0.0)))


@np.errstate(all="ignore")
def standby_mttf(
    rate: float, spares: int, active: float = 1, standby_rate: float = 0, switch_p: float = 1
) -> float:
    """(2.45): the mean stay with each number of spares left, times the chance to get there."""
    leaving = active + np.append(np.arange(spares, 0, -1) * (standby_rate / rate), 0.0)
    surviving = 1 - (1 - switch_p) * active / leaving
    reached = np.cumprod(np.append(1.0, surviving[:-1]))
    return float((reached / leaving).sum() / rate)


@np.errstate(all="ignore")
def availability(mtbf: Numbers, mttr: Numbers, time: Numbers | None = None) -> Floats:
    """(1.35); at a time after a start in working order, (1.36)."""
    steady = np.asarray(1 / (1 + np.divide(mttr, mtbf)))
    if time is None:
        return steady
    return np.asarray(steady + (1 - steady) * np.exp(-time / mtbf - time / mttr))


@dataclass(frozen=True)
class AvailabilityEstimate:
    mtbf: float
    mttr: float
    availability: float
    lower: float
    cycles: int
    degrees: tuple[int, int]
    f_quantile: float


@np.errstate(all="ignore")
def estimate_availability(up: Floats, down: Floats, confidence: float) -> AvailabilityEstimate:
    """(1.32)–(1.35). The bound is exact for exponential up and down times.

    `up` may end with an unfinished run. The log was then stopped by time, and the bound allows for
    one more failure, as that on an MTTF does.
    """
    cycles = len(down)
    mtbf, mttr = float((up / cycles).sum()), float((down / cycles).sum())
    for name, mean in (("up_times", mtbf), ("down_times", mttr)):
        if mean == 0:
            raise InputError("every time is 0", "все значения равны 0", name)
    degrees = 2 * len(up), 2 * cycles
    quantile = f_quantile(*degrees, confidence)
    lower = 1 / (1 + mttr / mtbf * quantile * (len(up) / cycles))
    return AvailabilityEstimate(mtbf, mttr, 1 / (1 + mttr / mtbf), lower, cycles, degrees, quantile)
