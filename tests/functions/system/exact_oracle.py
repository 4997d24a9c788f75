"""The exact bound from its definition, sharing no code with the product.

Every outcome is ranked, and the least P is sought on a grid of directions, then by Nelder–Mead.
"""

import itertools
import math

import numpy as np
from scipy import optimize, stats

MOST_POISSON = 32  # failures that are listed for a test by time


def ranking_hazards(size, failed, timed):
    with np.errstate(divide="ignore"):
        return np.where(timed, (failed + 1.5) / size, np.log((size + 1.5) / abs(size - failed)))


def counted_outcomes(risk, size, failed, timed=False):
    """Which outcomes count, as an array with an axis for each type. `risk` takes hazards."""
    size, timed = np.asarray(size, float), np.broadcast_to(timed, len(size))
    shape = [MOST_POISSON + 1 if t else int(n) + 1 for n, t in zip(size, timed, strict=True)]
    assert max(shape) <= 33, "past 32 failures the ranking rounds them"
    counted = np.zeros(shape, bool)
    if not any(failed):
        counted.flat[0] = True
        return counted
    outcomes = np.indices(shape).reshape(len(shape), -1).T
    seen = risk(ranking_hazards(size, np.array(failed), timed))
    counted = (risk(ranking_hazards(size, outcomes, timed)) <= seen * (1 + 1e-10)).reshape(shape)
    widths = np.argwhere(counted).max(axis=0) + 1
    assert not (timed & (widths > MOST_POISSON)).any(), "the listing is cut short"
    return counted[tuple(map(slice, widths))]


def chance_of(counted, size, hazards, timed=False):
    """The probability of the counted outcomes for each row of hazards."""
    hazards, timed = np.atleast_2d(hazards), np.broadcast_to(timed, len(size))
    total = np.broadcast_to(counted.astype(float), (len(hazards), *counted.shape))
    for width, n, x, by_time in zip(counted.shape, size, hazards.T[:, :, None], timed, strict=True):
        d = np.arange(width)
        # Unchecked, since the checks of pmf take ten times as long as the sum.
        own = stats.poisson._pmf(d, n * x) if by_time else stats.binom._pmf(d, n, -np.expm1(-x))
        total = np.einsum("pd,pd...->p...", own, total)
    return total


def greatest_risk(risk, counted, size, confidence, timed=False, points=1500, polished=3):
    """The most `risk` among hazards that give the counted outcomes a chance of 1 − confidence."""
    size, types = np.asarray(size, float), len(size)

    def excess(hazards):
        return chance_of(counted, size, hazards.clip(1e-200, 700), timed) - (1 - confidence)

    steps = max(n for n in range(1, 200) if math.comb(n + types - 1, n) <= points)
    bars = np.array(list(itertools.combinations(range(steps + types - 1), types - 1)))
    roots = (np.diff(bars, prepend=-1, append=steps + types - 1) - 1) / steps + 1e-4
    directions = roots**2 / size
    low, high = np.full((len(roots), 1), -15.0), np.full((len(roots), 1), 35.0)
    for _ in range(20):
        middle = (low + high) / 2
        likely = excess(directions * np.exp(middle))[:, None] >= 0
        low, high = np.where(likely, middle, low), np.where(likely, high, middle)
    risks = risk(directions * np.exp(low))

    def loss(root):
        direction = (root**2 + 1e-14) / (root @ root) / size
        scale = optimize.brentq(lambda s: excess(direction * math.exp(s))[0], -15, 45, xtol=1e-11)
        return -math.log(risk(direction * math.exp(scale)))

    options = {"xatol": 1e-3, "fatol": 1e-9}
    ends = [
        optimize.minimize(loss, start, method="Nelder-Mead", options=options).fun
        for start in roots[np.argsort(-risks)[:polished]]
    ]
    return max([risks.max(), *(math.exp(-end) for end in ends)])


def evolved_risk(risk, chance, size, confidence, random, crowd=120, generations=25):
    """As `greatest_risk` for many types, by differential evolution. `chance` takes rows."""
    size = np.asarray(size, float)

    def on_edge(failures):
        low, high = np.full((crowd, 1), -3.0), np.full((crowd, 1), 13.0)
        failures = failures / failures.sum(axis=1, keepdims=True)
        for _ in range(14):
            middle = (low + high) / 2
            likely = chance(failures * np.exp(middle) / size)[:, None] >= 1 - confidence
            low, high = np.where(likely, middle, low), np.where(likely, high, middle)
        return failures, risk(failures * np.exp(low) / size)

    powers = random.choice([1, 3, 10, 30], (crowd, 1))
    points, risks = on_edge(random.random((crowd, len(size))) ** powers + 1e-200)
    for _ in range(generations):
        a, b = np.sqrt(points[random.integers(crowd, size=(2, crowd))])
        leaders = np.sqrt(points[random.choice(np.argsort(-risks)[: crowd // 6], crowd)])
        roots = (leaders + np.sqrt(points)) / 2 + 0.5 * (a - b)
        tried, reached = on_edge(roots.clip(1e-5) ** 2)
        points = np.where((reached > risks)[:, None], tried, points)
        risks = np.maximum(reached, risks)
    return risks.max()
