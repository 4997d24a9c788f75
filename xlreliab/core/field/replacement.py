"""Replacing a unit at a set age, or at failure if that comes first (Barlow and Proschan)."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.laws import LifeModel
from xlreliab.core.numerics.quadrature import gauss_legendre, integral
from xlreliab.core.numerics.roots import root
from xlreliab.core.text import figure

MOST_COST_RATIO = 1e9
_LEAST_SAVING = 1e-6
_LOG_ODDS = np.linspace(-36, 36, 721)  # of failure: the ages at which costs are compared
_ORDER = 8


class Costs(NamedTuple):
    """Of one replacement, with all that it entails."""

    planned: float
    failure: float


@dataclass(frozen=True)
class Policy:
    model: LifeModel
    costs: Costs

    def service(self, age: Numbers) -> Floats:
        """The mean time between replacements, ∫P dt up to the age."""
        ages, served = _service_table(self.model)
        at = np.searchsorted(ages, age, side="right") - 1
        return served[at] + _served(self.model, ages[at], np.minimum(age, ages[-1]))

    def cost_rate(self, age: Numbers) -> Floats:
        """The long-run cost for a unit of time."""
        planned, failure = self.costs
        return (planned + (failure - planned) * self.model.q(age)) / self.service(age)

    @property
    def mean_life(self) -> float:
        """A life below 0 counts as 0, here as in `service`."""
        first = float(self.model.time(1 - 1e-16))
        return self.model.mean() + integral(self.model.q, first, 0)

    @property
    def cost_rate_at_failure(self) -> float:
        """With no planned replacement."""
        return float(np.divide(self.costs.failure, self.mean_life))

    def saving(self, age: Numbers) -> Floats:
        """The share of that cost which replacing at this age saves."""
        ratio = self.costs.planned / self.costs.failure
        cost = ratio + (1 - ratio) * self.model.q(age)
        return 1 - cost * (self.mean_life / self.service(age))


def cheapest_age(policy: Policy) -> float:
    """Over all ages, since a failure rate may rise and fall again. Refused if none saves."""
    model, (planned, failure) = policy.model, policy.costs
    _check_costs(planned, failure)
    ages = _service_table(model)[0][1:]
    savings = policy.saving(ages)
    if not (savings > _LEAST_SAVING).any():
        raise _cannot_pay(model, ages)
    best = int(np.nanargmax(savings))

    def slope(age: float) -> float:
        """Has the sign of the cost rate's derivative."""
        gain = model.hazard(age) * policy.service(age) - model.q(age)
        return float(gain) - planned / (failure - planned)

    low = ages[best - 1] if best else ages[0] / 2
    high = ages[min(best + 1, len(ages) - 1)]
    if not slope(low) < 0 < slope(high):
        return float(ages[best])
    # Where the rate jumps, at a shift, the least cost is at the corner itself.
    found = np.array([ages[best], root(slope, float(low), float(high))])
    corner, smooth = policy.saving(found)
    return float(found[0] if corner > smooth + 1e-12 * (1 - smooth) else found[1])


@lru_cache(maxsize=32)
def _service_table(model: LifeModel) -> tuple[Floats, Floats]:
    ages = model.time(np.append(1.0, special.expit(-_LOG_ODDS)))
    ages = np.unique(np.append(0.0, ages[np.isfinite(ages) & (ages > 0)]))
    return ages, np.append(0, np.cumsum(_served(model, ages[:-1], ages[1:])))


def _served(model: LifeModel, start: Numbers, end: Numbers) -> Floats:
    nodes, weights = gauss_legendre(_ORDER)
    width = np.asarray(end - start)
    times = np.asarray(start)[..., None] + width[..., None] * nodes
    return np.asarray(width * (model.p(times) * weights).sum(axis=-1))


def _check_costs(planned: float, failure: float) -> None:
    if planned >= failure:
        mine, other = figure(planned), figure(failure)
        raise InputError(
            f"planned replacement cannot pay: at {mine} it costs no less than a failure, {other}. "
            "The cost of a failure includes the replacement; are the two swapped?",
            f"плановая замена невыгодна: она стоит {mine}, не меньше, чем отказ ({other}). В "
            "стоимость отказа входит и замена; не переставлены ли стоимости?",
            "cost_planned",
        )
    if failure > MOST_COST_RATIO * planned:
        limit = figure(MOST_COST_RATIO, ".0e")
        raise InputError(
            f"must be at most {limit} times the cost of a planned replacement",
            f"должна превышать стоимость плановой замены не более чем в {limit} раз",
            "cost_failure",
        )


def _cannot_pay(model: LifeModel, ages: Floats) -> InputError:
    hazards = model.hazard(ages)
    if (np.diff(hazards) <= 1e-9 * hazards[1:]).all() and not model.time(1.0) > 0:
        return InputError(
            "planned replacement cannot pay: the failure rate does not rise with age, so a new "
            "unit is no better than a used one; replace at failure",
            "плановая замена невыгодна: интенсивность отказов не растёт с наработкой, и новое "
            "изделие не лучше работавшего; заменяйте по отказу",
            "model",
        )
    return InputError(
        "planned replacement cannot pay: the wear is too slight for these costs, and no age is "
        "cheaper than waiting; replace at failure",
        "плановая замена невыгодна: при таких стоимостях износ слишком слаб, и ни один срок "
        "замены не дешевле; заменяйте по отказу",
        "model",
    )
