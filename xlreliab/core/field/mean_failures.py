"""Nelson's mean cumulative number of failures of a unit, with no law assumed."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.field.histories import Histories
from xlreliab.core.numerics.quantiles import gamma_quantiles


@dataclass(frozen=True)
class MeanFailures:
    """At each age with a failure."""

    ages: Floats
    at_risk: Ints
    mean: Floats
    variance: Floats  # from the scatter between units (Lawless and Nadeau, 1995)
    poisson_variance: Floats

    def poisson_limits(self, confidence: float) -> tuple[Floats, Floats]:
        """Fay and Feuer's limits for a weighted Poisson count; exact while no unit has left."""
        tail, weight = (1 - confidence) / 2, 1 / self.at_risk
        lower, upper = (
            gamma_quantiles(mean**2 / variance, tail, is_upper) * variance / mean
            for mean, variance, is_upper in (
                (self.mean, self.poisson_variance, False),
                (self.mean + weight, self.poisson_variance + weight**2, True),
            )
        )
        return lower, upper

    def scatter_limits(self, confidence: float) -> tuple[Floats, Floats]:
        """Student's limits on the logarithm, by the units at risk. One unit shows no scatter."""
        degrees, places = np.unique(self.degrees, return_inverse=True)
        tail = (1 - confidence) / 2
        student = -special.stdtrit(np.maximum(degrees, 1), tail)
        widened = np.where(degrees > 0, student * np.sqrt(1 + 1 / np.maximum(degrees, 1)), 0)
        # With two or three units the factor would run to hundreds: it stops at a lone failure's.
        reach = widened[places] * np.sqrt(self.variance) / self.mean
        factor = np.exp(np.minimum(reach, -special.ndtri(tail)))
        return self.mean / factor, self.mean * factor

    @property
    def degrees(self) -> Floats:
        """One less than the units at risk, on a mean weighted as the variance weights them."""
        return np.asarray(np.round(self.mean / self.poisson_variance - 1, 1))

    def limits(self, confidence: float) -> tuple[Floats, Floats]:
        """The wider of the two: the scatter alone is too narrow with few units or failures."""
        poisson, scatter = self.poisson_limits(confidence), self.scatter_limits(confidence)
        return np.minimum(poisson[0], scatter[0]), np.maximum(poisson[1], scatter[1])


def mean_failures(seen: Histories) -> MeanFailures:
    """A unit is at risk up to and at its end."""
    ages, which, counts = np.unique(seen.ages, return_inverse=True, return_counts=True)
    at_risk = len(seen.ends) - np.searchsorted(np.sort(seen.ends), ages)
    mean, poisson = np.cumsum(counts / at_risk), np.cumsum(counts / at_risk / at_risk)
    variance = _scatter(seen, ages, which, at_risk, mean, poisson)
    return MeanFailures(ages, at_risk, mean, variance, poisson)


def _scatter(
    seen: Histories, ages: Floats, which: Ints, at_risk: Ints, mean: Floats, drift: Floats
) -> Floats:
    """Σ (unit's own sum of 1/at_risk − `drift` up to its end)², by running sums over the ages."""
    order = np.argsort(seen.unit, kind="stable")
    weights, owners = 1 / at_risk[which[order]], seen.unit[order]
    own = _sums(owners, weights, len(seen.ends))
    before = np.cumsum(weights) - weights - (np.cumsum(own) - own)[owners]
    squares = np.cumsum(_sums(which[order], weights * (2 * before + weights), len(ages)))
    leaves = np.searchsorted(ages, seen.ends, side="right")
    frozen = np.append(0, drift)[leaves]

    def of_those_gone(values: Floats) -> Floats:
        return np.cumsum(_sums(leaves, values, len(ages) + 1))[:-1]

    of_present = drift * (at_risk * drift - 2 * (mean - of_those_gone(own)))
    variance = squares + of_those_gone(frozen * (frozen - 2 * own)) + of_present
    return np.where(variance > 1e-12 * squares, variance, 0.0)


def _sums(places: Ints, values: Floats, length: int) -> Floats:
    return np.asarray(np.bincount(places, values, length), float)
