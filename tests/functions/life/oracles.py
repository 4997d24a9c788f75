"""The nine laws from scipy.stats, samples drawn from them, and a general-purpose optimiser."""

import math
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from tests.support import record
from xlreliab import call

# The lectures' Table 2, and the censored test of the NIST/SEMATECH e-Handbook, 8.4.1.3.
TABLE_2 = [2200, 5200, 8600, 8900, 9500, 19500, 21000, 27800, 35200, 59900]
NIST_TIMES = [54, 187, 216, 240, 244, 335, 361, 373, 375, 386, 500]

TRUE = {
    "exponential": {"rate": 0.001},
    "exponential2": {"scale": 700, "shift": 300},
    "normal": {"mu": 1000, "sigma": 150},
    "truncated_normal": {"mu": 600, "sigma": 500},
    "lognormal": {"mu": 6.5, "sigma": 0.7},
    "weibull": {"scale": 1000, "shape": 1.8},
    "weibull3": {"scale": 700, "shape": 2.2, "shift": 400},
    "gamma": {"shape": 2.5, "rate": 0.003},
    "rayleigh": {"sigma": 700},
}
_SCIPY = {
    "exponential": lambda rate: (stats.expon, 0, 1 / rate),
    "exponential2": lambda scale, shift: (stats.expon, shift, scale),
    "normal": lambda mu, sigma: (stats.norm, mu, sigma),
    "truncated_normal": lambda mu, sigma: (stats.truncnorm, -mu / sigma, np.inf, mu, sigma),
    "lognormal": lambda mu, sigma: (stats.lognorm, sigma, 0, np.exp(mu)),
    "weibull": lambda scale, shape: (stats.weibull_min, shape, 0, scale),
    "weibull3": lambda scale, shape, shift: (stats.weibull_min, shape, shift, scale),
    "gamma": lambda shape, rate: (stats.gamma, shape, 0, 1 / rate),
    "rayleigh": lambda sigma: (stats.rayleigh, 0, sigma),
}


def scipy_law(law, values=None):
    kind, *args = _SCIPY[law](**(values or TRUE[law]))
    return kind(*args)


def text_of(law, values):
    return f"{law}({'; '.join(f'{name}={float(value)!r}' for name, value in values.items())})"


class Data(NamedTuple):
    times: np.ndarray
    failed: np.ndarray
    counts: np.ndarray

    @classmethod
    def of(cls, times, failed=None, counts=None):
        ones = np.ones(len(times))
        return cls(
            np.array(times, float),
            np.array(ones if failed is None else failed, bool),
            np.array(ones if counts is None else counts, float),
        )

    @property
    def cells(self):
        """Times, status and counts as a spreadsheet holds them."""
        return [np.asarray(column, float).tolist() for column in self]

    def fit(self, law, method=None):
        times, *rest = self.cells
        return record("LIFE_FIT", times, law, *rest, method)

    def bound(self, law, of, at=None, side="two-sided", method=None, confidence=0.8):
        times, *rest = self.cells
        result = call("LIFE_BOUND", times, law, of, confidence, at, side, *rest, method)
        return result[0] if side == "two-sided" else result

    def test(self, law, test):
        times, *rest = self.cells
        return record("LIFE_TEST", times, law, test, *rest)


NIST = Data.of(NIST_TIMES, [1] * 10 + [0], [1] * 10 + [10])


def draw(truth, units, plan, random, share=0.5):
    """`plan` is complete, failure (NUr), time (NUT) or random; about `share` of the units fail."""
    lives = np.sort(truth.isf(random.random(units)))
    if plan == "complete":
        return Data.of(lives)
    if plan == "random":
        ends = truth.isf(random.random(units) ** (share / (1 - share)))
        return Data.of(np.minimum(lives, ends), lives <= ends)
    end = lives[round(share * units) - 1] if plan == "failure" else truth.ppf(share)
    failures = lives[lives <= end]
    ones = [1] * len(failures)
    return Data.of([*failures, end], [*ones, 0], [*ones, units - len(failures)])


def loglik(law, values, data):
    kind, *args = _SCIPY[law](**values)
    times, failed, counts = data
    with np.errstate(all="ignore"):
        total = kind.logpdf(times[failed], *args) @ counts[failed]
        return total + kind.logsf(times[~failed], *args) @ counts[~failed]


def grouped_loglik(law, values, start, end, counts):
    kind, *args = _SCIPY[law](**values)
    with np.errstate(all="ignore"):
        return np.log(np.where(start > 0, kind.sf(start, *args), 1) - kind.sf(end, *args)) @ counts


def maximise(height, start):
    """Nelder–Mead over the parameters in `start`: the best of them, and the height there."""

    def values(steps):
        return {
            name: value * (1 + step if name in ("mu", "shift") else math.exp(step))
            for (name, value), step in zip(start.items(), steps, strict=True)
        }

    def depth(steps):
        here = values(steps)
        found = height(here) if here.get("shift", 0) >= 0 else math.nan
        return -found if math.isfinite(found) else 1e300

    simplex = np.vstack([np.zeros(len(start)), -0.1 * np.eye(len(start))])
    options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-10, "maxfev": 3000}
    best = optimize.minimize(depth, simplex[0], method="Nelder-Mead", options=options)
    return values(best.x), -best.fun


def parameters(fit):
    return {name: fit[name] for name in TRUE[fit["law"]]}
