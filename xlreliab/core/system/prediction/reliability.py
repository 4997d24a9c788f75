"""A system's reliability from the known reliability of its components (lectures, section 2)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.errors import InputError
from xlreliab.core.numerics import panels
from xlreliab.core.numerics.roots import positive_root
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.prediction import standby
from xlreliab.core.system.prediction.spares import Known, constant_rate, is_cold, standby_life
from xlreliab.core.system.structure.blocks import (
    Block,
    Node,
    as_text,
    standby_as_units,
    unit_counts,
)
from xlreliab.core.system.structure.network import network_of

__all__ = ["Importance", "Known", "Prediction", "constant_rate", "mean_life"]

_CELLS_AT_ONCE = 1_000_000
_LOG_TIMES = np.arange(-704.0, 705.0, 8.0)


@dataclass(frozen=True)
class Importance:
    """A standby block counts as one element: its P is no function of its units' p alone."""

    names: list[str]
    units: list[int]
    elements: Chance
    slopes: Floats  # ∂P/∂p, with all units of a type changing together
    system: Chance


class Prediction:
    """A structure as a function of time."""

    def __init__(self, node: Node, types: Mapping[str, Known], budget: Budget) -> None:
        self._types, self._budget = types, budget
        self._standby: dict[str, Block] = {}
        self._node = standby_as_units(node, self._standby)
        self._network = network_of(self._node)
        names = self._network.names
        self._rates, self._fixed = np.zeros((2, len(names), 1))
        self._lives: dict[int, standby.Life] = {}
        for index, name in enumerate(names):
            if name in self._standby:
                self._lives[index] = standby_life(self._standby[name], types, self._life_of, budget)
            elif (known := types[name]).log_p is not None:
                self._lives[index] = partial(self._by_law, known.log_p, known.cost)
            elif known.rate is not None:
                self._rates[index] = known.rate
            else:
                self._fixed[index] = np.log(known.p)

    def chance(self, times: Floats) -> Chance:
        """The system's reliability at each time."""
        pieces = min(len(times) or 1, len(times) * len(self._rates) // _CELLS_AT_ONCE + 1)
        self._budget.spend(self._network.operations(len(times)))
        batches = [self._network.chance(self.elements(t)) for t in np.array_split(times, pieces)]
        return Chance(*np.hstack(batches))

    def elements(self, times: Floats) -> Chance:
        """A row for each of `labels`, and a column for each time."""
        self._budget.spend(30 * len(times) * len(self._rates))
        elements = Chance.of_log_p(self._fixed - np.where(times > 0, self._rates * times, 0.0))
        for index, life in self._lives.items():
            elements.log_p[index], elements.log_q[index] = life(times)
        return elements

    @property
    def labels(self) -> list[str]:
        """The types, with each standby block as its text."""
        names = self._network.names
        return [as_text(self._standby[name]) if name in self._standby else name for name in names]

    def importance(self, time: float) -> Importance:
        """Birnbaum's importance of each of `labels`."""
        elements = self.elements(np.array([time]))
        system, log_slopes = self._network.slopes(elements)
        units, column = list(unit_counts(self._node).values()), (slice(None), 0)
        slopes = np.exp(log_slopes[column])
        return Importance(self.labels, units, elements.at(column), slopes, system.at(0))

    def mean_life(self) -> float:
        """∫ P(t) dt, taken over ln t so that the unit of time does not matter."""
        rough = _LOG_TIMES + self.chance(np.exp(_LOG_TIMES)).log_p
        peak = rough.max()
        if peak == -math.inf:
            return 0.0
        weighty = np.flatnonzero(rough > peak - 40)
        if weighty[-1] == len(rough) - 1:
            return math.inf
        if peak < _LOG_TIMES[0] + 24:
            raise InputError(
                "the mean life is too short for the range of numbers",
                "средняя наработка слишком мала для диапазона чисел",
            )

        def area(log_times: Floats) -> Floats:
            return np.asarray(np.exp(log_times - peak + self.chance(np.exp(log_times)).log_p))

        def is_close(error: Floats, values: Floats, width: Floats) -> Bools:
            return np.asarray((error * width < 1e-10) | (error < 1e-9 * values.max(axis=1)))

        edges = _LOG_TIMES[weighty[0] : weighty[-1] + 2]
        return float(np.exp(peak) * panels.fit_panels(area, edges, is_close).integral())

    def time_at(self, p: float) -> float:
        """When P falls to `p`: 0 if it starts no higher, and infinity if it never does."""
        goal = math.log1p(-p) - math.log(p)
        first, last = self.chance(np.array([0.0, 1e300])).log_odds
        if first >= goal or last < goal:
            return 0.0 if first >= goal else math.inf

        def miss(time: float) -> float:
            return float(self.chance(np.array([time])).log_odds[0]) - goal

        return positive_root(miss, 1000.0, rising=True)

    def _life_of(self, part: Node) -> standby.Life:
        return Prediction(part, self._types, self._budget).chance

    def _by_law(self, log_p: Callable[[Floats], Floats], cost: float, times: Floats) -> Chance:
        self._budget.spend(25_000 + cost * len(times))
        return Chance.of_log_p(log_p(times))


@np.errstate(all="ignore")
def mean_life(node: Node, types: Mapping[str, Known], budget: Budget) -> float:
    """The mean time to failure without repair. No type may be known by a fixed p alone."""
    rate = constant_rate(node, types)
    if rate is not None and rate < 1e300:
        return 1 / rate if rate else math.inf
    if isinstance(node, Block) and node.kind == "standby" and is_cold(node, types):
        return sum(copies * mean_life(part, types, budget) for part, copies in node.parts)
    return Prediction(node, types, budget).mean_life()
