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
_MOST_STEPS, _SCALINGS = 12, 8
_LONGEST_STEP = 25.0
_SETTLED = 1e-4  # the cost of a threat then misses its least by about the square of this


class Threats:
    """Of a structure whose types are named 0, 1, … Each column of an array is one threat."""

    def __init__(self, node: Node, p: float, budget: Budget) -> None:
        self._network, self._budget = network_of(node), budget
        self._goal = math.log(-math.log(p))
        types = len(self._network.names)
        self.even = float(self.scaled(np.full((types, 1), -math.log(p)))[0, 0])
        cuts = CutFinder([self.even] * types, _MOST_CUTS, budget).of(node) if types > 1 else []
        self.starts = np.zeros((types, len(cuts) + 1))
        self.starts[:, -1] = self.even
        for column, cut in enumerate(cuts):
            self.starts[list(cut.failed), column] = self.even

    def nearest(self, tests: Floats, hazards: Floats) -> Floats:
        """From each start, a threat with a locally least Σ Nᵢ·xᵢ; `tests` has a column for each.

        A step multiplies each type's odds by its gain for a test, which solves a lone cut at once.
        """
        log_tests = np.log(np.maximum(tests, SMALLEST_TEST))
        for _ in range(_MOST_STEPS):
            miss, log_slopes = self._slopes(hazards)
            types = Chance.of_log_p(-hazards)
            weights = np.exp(log_slopes + types.log_q)  # ∂ ln(−ln P) / ∂ ln odds
            total = weights.sum(axis=0)
            price = np.log(total) - special.logsumexp(log_tests + types.log_q, axis=0)
            step = np.nan_to_num(log_slopes - log_tests - price).clip(-_LONGEST_STEP, _LONGEST_STEP)
            step += np.nan_to_num((miss - (weights * step).sum(axis=0)) / total).clip(-3, 3)
            hazards = np.logaddexp(0, types.log_odds + step)
            if not (weights * np.abs(step)).sum(axis=0).max() > _SETTLED:
                break
        return self.scaled(hazards)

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
