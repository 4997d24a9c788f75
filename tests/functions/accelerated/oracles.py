"""Seeded accelerated tests, and their likelihood by scipy.stats under a general optimiser."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

X = {
    "arrhenius_c": lambda s: 1 / (8.617333262e-5 * (s + 273.15)),
    "arrhenius_k": lambda s: 1 / (8.617333262e-5 * s),
    "power": lambda s: -np.log(s),
    "linear": lambda s: -s,
}
LEVELS = {
    "arrhenius_c": (85.0, 105.0, 125.0),
    "arrhenius_k": (360.0, 400.0),
    "power": (10.0, 20.0),
    "linear": (-1.0, 0.5),
}
SLOPES = {"arrhenius_c": 0.7, "arrhenius_k": 0.5, "power": 2.0, "linear": 0.6}


def standard(law):
    return stats.norm if law.startswith("lognormal") else stats.gumbel_l


class Trial(NamedTuple):
    """`last_good` is NaN for an exact time."""

    times: np.ndarray
    stresses: np.ndarray
    relation: str
    law: str
    failed: np.ndarray
    counts: np.ndarray
    last_good: np.ndarray
    entry: np.ndarray

    @property
    def x(self):
        return self.x_at(self.stresses)

    def x_at(self, stresses):
        columns = zip(self.relation.split(", "), np.atleast_2d(stresses).T, strict=True)
        return np.column_stack([X[name](column) for name, column in columns])

    @property
    def test(self):
        return self.times.tolist(), self.stresses.tolist(), self.relation, self.law

    @property
    def marks(self):
        """The status, the counts, a blank method, last_good and entry."""
        last_good = [None if np.isnan(age) else age for age in self.last_good.tolist()]
        return (1.0 * self.failed).tolist(), self.counts.tolist(), None, last_good, [*self.entry]

    def rows(self, chosen):
        return self._make(part if isinstance(part, str) else part[chosen] for part in self)

    def loglik(self, location, sigma):
        law = standard(self.law)

        def z(times):
            with np.errstate(divide="ignore"):
                return (np.log(times) - location) / sigma

        with np.errstate(all="ignore"):
            exact = law.logpdf(z(self.times)) - np.log(sigma * self.times)
            within = np.log(law.sf(z(self.last_good)) - law.sf(z(self.times)))
        failures = np.where(np.isnan(self.last_good), exact, within)
        terms = np.where(self.failed, failures, law.logsf(z(self.times)))
        return self.counts @ (terms - law.logsf(z(self.entry)))


def drawn(rng, relation, law, each=8, sigma=0.5, kind="time"):
    """`each` units at every combination of levels. `kind` is time, inspected or late."""
    names = relation.split(", ")
    grid = np.array(np.meshgrid(*(LEVELS[name] for name in names))).reshape(len(names), -1).T
    stresses, size = np.repeat(grid, each, axis=0), each * len(grid)
    ones = np.ones(size)
    blank = Trial(ones, stresses, relation, law, ones > 0, ones, ones * np.nan, ones * 0)
    location = 7 + (blank.x - blank.x.mean(axis=0)) @ [SLOPES[name] for name in names]
    lives = np.exp(location + sigma * standard(law).rvs(size=size, random_state=rng))
    end = np.exp(7 + 0.6 * (location - 7) + 1.2)
    trial = blank._replace(times=np.minimum(lives, end), failed=lives < end)
    if kind == "inspected":
        step, is_found = np.exp(location) / 3, trial.failed & (rng.random(size) < 0.7)
        before = np.floor(lives / step) * step
        return trial._replace(
            times=np.where(is_found, before + step, trial.times),
            last_good=np.where(is_found, before, np.nan),
            counts=rng.integers(1, 4, size).astype(float),
        )
    if kind == "late":
        entry = np.exp(location - 1) * rng.random(size) * (rng.random(size) < 0.5)
        return trial._replace(entry=entry).rows(trial.times > entry)
    return trial


def maximum(objective, start):
    """The parameters and the height."""
    with np.errstate(all="ignore"):
        found = optimize.minimize(lambda p: -objective(p), start, method="BFGS", jac="3-point")
    return found.x, -found.fun


def regression(trial, columns, sigma=None):
    """ln(life) on these columns: their coefficients, σ and the log-likelihood."""
    basis, back = np.linalg.qr(columns)
    basis, back = basis * len(basis) ** 0.5, back / len(basis) ** 0.5
    start = [*(np.log(trial.times) @ basis / len(basis)), 0.0]
    best, top = maximum(lambda p: trial.loglik(basis @ p[:-1], sigma or np.exp(p[-1])), start)
    return np.linalg.solve(back, best[:-1]), sigma or np.exp(best[-1]), top


def related(trial, sigma=None):
    return regression(trial, np.column_stack([np.ones(len(trial.times)), trial.x]), sigma)
