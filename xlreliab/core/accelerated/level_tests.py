"""Likelihood-ratio tests of the two things that an extrapolation assumes.

They are that the levels share one shape, and that their scales follow the relation.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.accelerated.fit import StressFit, fit_stresses, shows_scatter
from xlreliab.core.arrays import Bools, Floats, Ints
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.life.likelihood import Likelihood, likelihood
from xlreliab.core.life.sample import Sample
from xlreliab.core.numerics.newton import Objective, maximise

MOST_LEVELS = 50
_SMALL_TEST = 1000  # failures


class RatioTest(NamedTuple):
    """Twice the gain in log-likelihood, against χ².

    With few failures at a level χ² rejects far too often. `corrected` is the p-value by the law
    that the statistic has for complete lognormal data with as many failures.
    """

    statistic: float
    freedom: int
    corrected: float

    @property
    def p_value(self) -> float:
        """Of so large a gain by chance."""
        return float(special.chdtrc(self.freedom, self.statistic))


class LevelTests(NamedTuple):
    """None where the data leave no degree of freedom, or no maximum to compare with."""

    shape: RatioTest | None = None
    relation: RatioTest | None = None
    no_failures: RatioTest | None = None  # whether the levels without failures suit the others


class _Level(NamedTuple):
    sample: Sample
    surface: Likelihood
    start: Floats


@np.errstate(all="ignore")
def level_tests(fit: StressFit) -> LevelTests:
    """Over the levels that have failures."""
    levels = fit.log.levels
    failing = np.flatnonzero(levels.failures).tolist()
    if len(failing) > MOST_LEVELS:
        return LevelTests()
    # Where every unit failed before its first inspection, a free scale explains all: ln 1 = 0.
    parts = [part for at in failing if (part := _level(fit, at)).sample.longest_life > 0]
    freedom, spared = len(failing) - len(fit.trend) - 1, len(levels.units) - len(failing)
    related = _without_spared_levels(fit, failing) if spared else fit.height
    common = _common_shape(parts) if freedom else related
    relation = _ratio(common, related, freedom)
    if relation and fit.law.has_free_spread:
        relation = _by_fisher(relation, float(levels.failures.sum()), len(failing))
    return LevelTests(
        _shape_test(parts, common, len(failing)) if fit.law.has_free_spread else None,
        relation,
        _ratio(related, fit.height, spared),
    )


def fixed_shape_test(fit: StressFit, free: Law) -> RatioTest | None:
    """The fit's known shape, against that of the law `free`."""
    try:
        height = fit_stresses(fit.log, free).height
    except InputError:
        return None
    return _ratio(height, fit.height, 1, _bartlett(fit.pooled.failures, len(fit.trend) + 1))


def _level(fit: StressFit, at: int) -> _Level:
    sample = fit.log.at_level(at)
    surface = likelihood(sample, fit.law)
    model = fit.model.at_x(fit.log.levels.x[at])
    return _Level(sample, surface, surface.free(*surface.frame.place(model)))


def _without_spared_levels(fit: StressFit, failing: Sequence[int]) -> float:
    rows = np.concatenate([fit.log.levels.rows(at) for at in failing])
    try:
        return fit_stresses(fit.log.subset(rows), fit.law).height
    except InputError:
        return math.nan


def _shape_test(parts: Sequence[_Level], common: float, failing: int) -> RatioTest | None:
    """A level that has no estimate of its own shape, such as a lone failure, is left out."""
    parts = [part for part in parts if shows_scatter(part.sample)]
    if len(parts) < 2:
        return None

    def objective(points: Floats, problems: Ints) -> Floats:
        chosen = (parts[problem].surface for problem in problems)
        return np.column_stack([_heights(one, points[:, at]) for at, one in enumerate(chosen)])

    points, found = _maximise(objective, np.array([part.start for part in parts]), parts)
    kept = np.flatnonzero(found)
    if len(kept) < 2:
        return None
    if len(kept) < failing:
        common = _common_shape([parts[at] for at in kept])
    excess = np.mean([_bartlett(parts[at].sample.failures, 1) for at in kept])
    separate = float(objective(points[None, kept], kept).sum())
    return _ratio(separate, common, len(kept) - 1, float(excess))


def _common_shape(parts: Sequence[_Level]) -> float:
    """The greatest log-likelihood with a scale for each level; NaN if there is none."""
    if not parts:
        return 0.0
    shared = len(parts[0].start) - 1
    if shared and not any(shows_scatter(part.sample) for part in parts):
        return math.nan

    def objective(points: Floats, _: Ints) -> Floats:
        total = np.zeros(len(points))
        for at, part in enumerate(parts):
            # Most trial points differ only in the scales of other levels.
            own = points[:, 0, shared + at] + 1j * shared * points[:, 0, 0]
            _, first, places = np.unique(own, return_index=True, return_inverse=True)
            free = points[first, 0][:, [*range(shared), shared + at]]
            total += _heights(part.surface, free)[places]
        return total[:, None]

    start = np.array([[*parts[0].start[:shared], *(part.start[-1] for part in parts)]])
    points, found = _maximise(objective, start, parts)
    return float(objective(points[None], np.zeros(1, np.int64))[0, 0]) if found[0] else math.nan


def _maximise(objective: Objective, start: Floats, parts: Sequence[_Level]) -> tuple[Floats, Bools]:
    """Only the height is wanted, and for a small test a rough maximum gives it closely enough."""
    points, found = maximise(objective, start, rough=True)
    if found.all() and sum(part.sample.failures for part in parts) <= _SMALL_TEST:
        return points, found
    return maximise(objective, points)


def _heights(surface: Likelihood, points: Floats) -> Floats:
    return surface.objective(points[:, None], np.zeros(1, np.int64))[:, 0]


def _ratio(larger: float, smaller: float, freedom: int, excess: float = 1.0) -> RatioTest | None:
    """`excess` is the statistic's mean over that of χ²."""
    if not freedom or not math.isfinite(larger - smaller):
        return None
    statistic = max(2 * (larger - smaller), 0.0)
    return RatioTest(statistic, freedom, float(special.chdtrc(freedom, statistic / excess)))


def _bartlett(failures: float, fitted: int) -> float:
    """The mean statistic for a normal sample's σ, beside so many fitted locations."""
    count = min(max(failures, fitted + 1), _SMALL_TEST)
    return float(count * (math.log(count / 2) - special.digamma((count - fitted) / 2)) - fitted)


def _by_fisher(test: RatioTest, failures: float, levels: int) -> RatioTest:
    """The F test of lack of fit."""
    rest = max(failures - levels, 1)
    f = np.expm1(test.statistic / failures) * rest / test.freedom
    return test._replace(corrected=float(special.fdtrc(test.freedom, rest, f)))
