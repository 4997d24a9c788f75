"""Exact bounds for a location-scale law tested to a failure, by Lawless's conditional method.

Given the shape of the sample, the pivots have the density L(u, v)·e^−u. For a complete normal
sample this gives the Student, chi-square and noncentral t bounds (lectures, Tables 8–9).
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.life.frames import LocationScale, WeibullFrame
from xlreliab.core.life.likelihood import Likelihood
from xlreliab.core.life.sample import weighted_sum
from xlreliab.core.life.target import OneSided, Target
from xlreliab.core.numerics import tails
from xlreliab.core.numerics.quadrature import integral, weights_of
from xlreliab.core.numerics.roots import rising_root, root, root_towards

# For each u: the logarithm of its density, and the distribution function of v given that u.
_Sections = tuple[Floats, Callable[[Floats], Floats]]

_NODES = 1200
_DEPTH = 34.0  # how far the log-density is followed down
_TABLE = 160


def pivot_bounds(hill: Likelihood, u: float, v: float, target: Target) -> OneSided:
    """(u, v) is the summit. The target is a parameter, p, time, or the mean of a normal law."""
    frame, step = hill.frame, 1 / math.sqrt(hill.data.failures)
    assert isinstance(frame, LocationScale)
    sections = _weibull if isinstance(frame, WeibullFrame) else _normal

    def log_density(place: float) -> float:
        return float(sections(hill, np.array([place]))[0][0])

    top = log_density(u)
    low, high = (
        root_towards(lambda x: top - _DEPTH - log_density(x), u, way * 8 * step, u + way * 60, 0.01)
        for way in (-1, 1)
    )
    with_u = target.slopes(frame)[0]
    if with_u:

        def mass(start: float, end: float) -> float:
            return integral(lambda x: np.exp(sections(hill, x)[0] - top), start, end)

        total = mass(low, high)

        def spread_bound(side: int, risk: float) -> float:
            def beyond(x: float) -> float:
                return mass(x, high) if side * with_u > 0 else mass(low, x)

            end = root(lambda x: beyond(x) / total - risk, low, high, 1e-12 * step)
            return target.value(frame, target.score(frame, end, v))

        return spread_bound

    nodes = np.linspace(low, high, _NODES)
    logs, below = sections(hill, nodes)
    weights, steepness = weights_of(logs), np.exp(nodes)

    def chance_under(z: float, x: float) -> float:
        """That the standard score at x is under z."""
        return float(weights @ below(z - steepness * x))

    def bound(side: int, risk: float) -> float:
        level = risk if side > 0 else 1 - risk
        if target.of == "p":
            x = float(frame.x(target.at))
            z = rising_root(lambda z: chance_under(z, x) - level, v + math.exp(u) * x, step)
            return frame.p_of(-z)
        z = frame.z_at(target.at) if target.of == "time" else 0.0
        x = rising_root(
            lambda x: level - chance_under(z, x), (z - v) / math.exp(u), step / math.exp(u)
        )
        return target.value(frame, frame.score_at(x))

    return bound


def _weibull(hill: Likelihood, u: Floats) -> _Sections:
    data, r = hill.data, hill.data.failures
    if len(u) * data.rows > 300_000 and len(u) > 40:
        # Many rows mean many failures, a narrow range of u, and a function close to a parabola.
        curve = np.polynomial.Chebyshev.interpolate(hill.log_exposure, 32, [u.min(), u.max()])
        exposure = curve(u)
    else:
        exposure = hill.log_exposure(u)
    logs = (r - 1) * u + np.exp(u) * weighted_sum(data.failed_at, data.failed) - r * exposure
    return logs, lambda v: special.gammainc(r, np.exp(v + exposure))


def _normal(hill: Likelihood, u: Floats) -> _Sections:
    data, r, steepness = hill.data, hill.data.failures, np.exp(u)
    mean = weighted_sum(data.failed_at, data.failed) / r
    squares = weighted_sum((data.failed_at - mean) ** 2, data.failed)
    logs = (r - 1) * u - steepness**2 * squares / 2
    if not data.censored:
        return logs, lambda v: special.ndtr(math.sqrt(r) * (v + steepness * mean))
    mass, below = _censored_normal(r, data.censored, steepness * (data.survived_to[0] - mean))
    return logs + mass, lambda v: below(v + steepness * mean)


def _censored_normal(r: float, survivors: float, ahead: Floats) -> _Sections:
    """For v with density exp(−r·v²/2)·Φ(−v − ahead)^survivors, from a table with its slopes."""
    crest = np.zeros(len(ahead))
    for _ in range(60):
        hazard = tails.normal_hazard(crest + ahead)
        bend = r + survivors * hazard * np.clip(hazard - crest - ahead, 0, None)
        move = (r * crest + survivors * hazard) / bend
        crest -= move
        if (np.abs(move) * np.sqrt(bend) < 0.01).all():
            break
    left, right = 8 + 24 / math.sqrt(r), 8
    pitch = (left + right) / _TABLE / np.sqrt(bend)
    first = crest - left / np.sqrt(bend)
    v = first[:, None] + pitch[:, None] * np.arange(_TABLE + 1)
    logs = survivors * special.log_ndtr(-v - ahead[:, None]) - r * v * v / 2
    top = logs.max(axis=1)
    density = np.exp(logs - top[:, None])
    cumulative = np.cumsum(density, axis=1) - density / 2
    total = cumulative[:, -1]
    rows = np.arange(len(ahead))

    def corrected(at: Ints) -> Floats:
        """The trapezoid sum with its Euler–Maclaurin end term."""
        place = v[rows, at]
        slope = -r * place - survivors * tails.normal_hazard(place + ahead)
        return np.asarray(cumulative[rows, at] - density[rows, at] * slope * pitch / 12)

    def below(limit: Floats) -> Floats:
        place = np.clip((limit - first) / pitch, 0, _TABLE)
        at = np.minimum(place.astype(np.int64), _TABLE - 1)
        s, start, end = place - at, corrected(at), corrected(at + 1)
        rise = end - start
        bulge = (1 - s) * (density[rows, at] - rise) - s * (density[rows, at + 1] - rise)
        return np.asarray((start + s * rise + s * (1 - s) * bulge) / total)

    return top + np.log(total * pitch), below


def land_bounds(n: float, mean: float, squares: float) -> OneSided:
    """Land's exact bounds on the mean of a lognormal law, from the logarithms of `n` times."""

    def chance_below(theta: float) -> float:
        """Of so low a mean, given the sum of squares about the log-mean `theta`."""
        seen = math.asinh((mean - theta) * math.sqrt(n / squares))
        pull = math.sqrt(n * (squares + n * (mean - theta) ** 2))

        def log_density(w: Floats | float) -> Floats:
            return np.asarray((1 - n) * np.logaddexp(w, -w) - pull * special.expit(2 * w))

        crest = -math.asinh(pull / (n - 1)) / 2
        top = float(log_density(crest))
        low, high = (
            root_towards(
                lambda w: top - _DEPTH - float(log_density(w)),
                crest,
                way * 8 / n**0.5,
                way * 700,
                0.01,
            )
            for way in (-1, 1)
        )
        middle = min(max(seen, low), high)
        parts = [
            integral(lambda w: np.exp(log_density(w) - top), *ends)
            for ends in ((low, middle), (middle, high))
        ]
        return parts[0] / sum(parts)

    def bound(side: int, risk: float) -> float:
        level = risk if side > 0 else 1 - risk
        variance = squares / (n - 1)
        step = math.sqrt(variance * (1 + variance / 2) / n)
        return float(
            np.exp(rising_root(lambda t: level - chance_below(t), mean + variance / 2, step))
        )

    return bound
