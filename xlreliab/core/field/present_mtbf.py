"""The lower bound on a power-law process's MTBF at the greatest age (Crow, 1982).

With W = Σ ln(greatest age/age), it rests on x = W·greatest age/MTBF: the bound on x needs no
knowledge of the shape.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.field.power_law import ProcessFit
from xlreliab.core.numerics.quadrature import weights_of
from xlreliab.core.numerics.roots import rising_root
from xlreliab.core.numerics.tails import log_gamma_kernel, log_gamma_top

Design = Literal["time", "failure", "staggered"]

_TABULATED = 129  # shapes at which a staggered fleet's exposure is summed
_NODES, _ENDS_AT_ONCE = 400, 1000


class MtbfBound(NamedTuple):
    lower: float
    design: Design
    x: float  # its upper bound


def mtbf_bound(fit: ProcessFit, confidence: float) -> MtbfBound:
    """Exact where all units end at one age; otherwise by a saddlepoint to the same exact law."""
    seen, units = fit.seen, fit.exposure.units
    design: Design = "time" if len(units) == 1 else "staggered"
    if design == "time" and seen.failures - seen.within.sum() == 1:
        design = "failure"
    mtbf = fit.model.mtbf(seen.greatest_age)
    shape = fit.model.shape
    estimate = fit.depth * shape * seen.failures / float(fit.exposure.moments(shape)[0])
    if design == "failure":
        x = _product_quantile(seen.failures, 1 - confidence) / float(units[0])
    else:
        x = _conditional_limit(fit, 1 - confidence, estimate)
    return MtbfBound(mtbf * (estimate / x), design, x)


def _product_quantile(failures: int, risk: float) -> float:
    """Stopped at failure n, units·x is the product of gamma variables of shapes n and n − 1."""
    spread = 1 / math.sqrt(failures)
    first = failures * np.exp(np.linspace(-12 * spread - 30 * spread**2, 12 * spread, _NODES))
    weights = weights_of(log_gamma_kernel(float(failures), first))

    def miss(log_x: float) -> float:
        return risk - float(weights @ special.gammaincc(failures - 1, math.exp(log_x) / first))

    return math.exp(rising_root(miss, 2 * math.log(failures), spread))


def _conditional_limit(fit: ProcessFit, risk: float, estimate: float) -> float:
    """The x at which, given W, no more failures than were seen have the chance `risk`."""
    seen = fit.seen.failures
    reach = 10 * math.sqrt(seen)
    counts = np.arange(max(1, math.floor(seen - reach)), math.ceil(seen + 2 * reach + 60), 1.0)
    logs = _log_weights(fit, counts)

    def miss(log_x: float) -> float:
        return risk - float(weights_of(logs + (counts - seen) * log_x)[counts <= seen].sum())

    return math.exp(rising_root(miss, math.log(estimate), 1 / math.sqrt(seen)))


def _log_weights(fit: ProcessFit, counts: Floats) -> Floats:
    """P(N = j | W) ∝ x^j times this: for k units with one end, k^j/(j!·(j − 1)!)."""
    exposure = fit.exposure
    if len(exposure.units) == 1:
        factorials = special.gammaln(counts + 1) + special.gammaln(counts)
        return np.asarray(counts * math.log(exposure.units[0]) - factorials)
    ends = [exposure.shape_at(fit.depth / count) for count in counts[[0, -1]]]
    shapes = np.geomspace(ends[0], ends[1], _TABULATED)
    batches = np.array_split(shapes, min(_TABULATED, 1 + len(exposure.units) // _ENDS_AT_ONCE))
    table = np.vstack([shapes, np.hstack([exposure.moments(batch) for batch in batches])]).T
    places = np.interp(counts, fit.depth / table[:, 2], np.arange(_TABULATED))
    shape, total, mean, variance = table[np.rint(places).astype(int)].T
    # The density of a sum of j depths at W, from the nearest tabulated shape by one Newton step.
    off = fit.depth / counts - mean
    exponent = counts * (np.log(total / (shape * fit.depth)) - off**2 / (2 * variance))
    log_spread = np.interp(places, np.arange(_TABULATED), np.log(table[:, 3]) / 2)
    stirling = log_gamma_top(counts) - np.log(counts)  # makes it exact for equal ends
    density = exponent + shape * fit.depth - log_spread + stirling
    return np.asarray(density - special.gammaln(counts + 1))
