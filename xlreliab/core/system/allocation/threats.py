"""The element reliabilities that put a system at its required P and best escape given tests."""

import math

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import SMALLEST_TEST, Budget
from xlreliab.core.system.structure.blocks import Node
from xlreliab.core.system.structure.cuts import CutFinder
from xlreliab.core.system.structure.network import network_of

_MOST_CUTS = 256
_MOST_STEPS, _SCALINGS, _SHIFTS = 16, 8, 2
_SEED = 1e-7  # the share of every type at a start, from which a barely tested one soon grows
_FEWEST_STEPS, _GOING_ON, _CLEAR_MISS = 3, 32, 0.01
_LONGEST_STEP = 25.0
_HELPFUL, _LEAP = 0.02, 0.1
_SETTLED = 1e-4  # the cost of a threat then misses its least by about the square of this


class Threats:
    """Of a structure whose types are named 0, 1, … Each column of an array is one threat."""

    def __init__(self, node: Node, p: float, budget: Budget) -> None:
        self._network, self._budget = network_of(node), budget
        self._goal = math.log(-math.log(p))
        types = len(self._network.names)
        self.even = float(self.scaled(np.full((types, 1), -math.log(p)))[0, 0])
        cuts = CutFinder([self.even] * types, _MOST_CUTS, budget).of(node) if types > 1 else []
        self.cuts = np.zeros((types, len(cuts) + 1))  # the units that fail in each
        self.cuts[:, -1] = 1
        for column, cut in enumerate(cuts):
            self.cuts[list(cut.failed), column] = list(cut.failed.values())

    def nearest(self, tests: Floats, shares: Floats, total: float, hasty: bool) -> Floats:
        """From each start, a threat with a locally least Σ Nᵢ·xᵢ, which is expected near `total`.

        `tests` and `shares` have a column for each start, at which a type's odds of failure are
        as its share over its tests. A step multiplies the odds by a power of their gain for a
        test. The power 1 solves a lone cut at once; a step that does no good is taken back.
        After a few steps only the best points go on, and may leave their cuts for a mixed threat.
        A `hasty` search ends early once it has a threat that is clearly under `total`.
        """
        tests = np.maximum(tests, SMALLEST_TEST)
        log_odds = np.log(total * (shares / shares.sum(axis=0) + _SEED) / tests)
        log_odds = _spending(log_odds, tests, total)
        miss, log_slopes = self._slopes(np.logaddexp(0, log_odds))
        power, on = np.ones(len(miss)), np.arange(len(miss))
        for taken in range(_MOST_STEPS):
            if taken >= _FEWEST_STEPS and hasty and miss.min() < -_CLEAR_MISS:
                break
            if taken == _FEWEST_STEPS:
                on = np.argsort(miss, kind="stable")[:_GOING_ON]
            spent = tests[:, on] * special.expit(log_odds[:, on])
            log_gains = log_slopes[:, on] - np.log(tests[:, on])
            price = np.log((spent * np.exp(log_gains)).sum(axis=0) / spent.sum(axis=0))
            step = power[on] * (log_gains - price)
            if taken >= _FEWEST_STEPS:
                # A type that would help, but has next to no share, would take many steps to grow.
                leap = np.log(_LEAP * total * step.clip(max=1) / spent)
                step = np.where(step > _HELPFUL, np.fmax(step, leap), step)
            step = np.nan_to_num(step).clip(-_LONGEST_STEP, _LONGEST_STEP)
            moving = (spent * np.abs(np.expm1(step))).sum(axis=0) > _SETTLED * total
            on = on[moving]
            if not len(on):
                continue
            trial = _spending(log_odds[:, on] + step[:, moving], tests[:, on], total)
            trial_miss, trial_slopes = self._slopes(np.logaddexp(0, trial))
            better = trial_miss < miss[on]
            up = on[better]
            log_odds[:, up], log_slopes[:, up] = trial[:, better], trial_slopes[:, better]
            miss[up] = trial_miss[better]
            power[on] *= np.where(better, 1.25, 0.4)
        return self.scaled(np.logaddexp(0, log_odds))

    def scaled(self, hazards: Floats) -> Floats:
        """The multiples at which the system's P is the required one, or just under it."""
        for _ in range(_SCALINGS):
            miss, log_slopes = self._slopes(hazards)
            if not np.abs(miss).max() > 1e-11:
                break
            power = np.fmax((np.exp(log_slopes) * hazards).sum(axis=0), 1)
            hazards = hazards * np.exp((miss / power).clip(-_LONGEST_STEP, _LONGEST_STEP))
        else:
            miss = self._slopes(hazards)[0]
        # −ln P grows at least in proportion to the hazards, so this last step cannot fall short.
        return np.asarray(hazards * np.exp(np.maximum(miss, 0)))

    def _slopes(self, hazards: Floats) -> tuple[Floats, Floats]:
        """How far ln(−ln P) is under its goal, and the logarithm of its slope by each hazard."""
        self._budget.spend(3 * self._network.operations(hazards.shape[1]) + 100_000)
        system, log_slopes = self._network.slopes(Chance.of_log_p(-hazards))
        level = np.where(system.log_q < -40, system.log_q, np.log(-system.log_p))
        return self._goal - level, log_slopes - hazards - system.log_p - level


def _spending(log_odds: Floats, tests: Floats, total: float) -> Floats:
    """The odds times the one factor with which Σ Nᵢ·xᵢ is `total`."""
    for _ in range(_SHIFTS):
        spent = (tests * np.logaddexp(0, log_odds)).sum(axis=0)
        slope = (tests * special.expit(log_odds)).sum(axis=0) / spent
        log_odds = log_odds + np.log(total / spent) / np.maximum(slope, 0.1)
    hazards = np.logaddexp(0, log_odds)
    return Chance.of_log_p(-hazards * total / (tests * hazards).sum(axis=0)).log_odds
