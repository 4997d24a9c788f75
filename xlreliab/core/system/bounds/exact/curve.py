"""A system's reliability as a function of its types' hazards, at very many points at once."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.structure.blocks import Block, Node, standby_as_units
from xlreliab.core.system.structure.network import network_of
from xlreliab.core.system.structure.shapes import as_chain

MOST_UNLIKE_SPARES = 8
_DEAD = 1e100  # stands for an infinite hazard where it is multiplied by 0


def _talbot_contour(nodes: int = 22) -> tuple[Floats, Floats]:
    """Points s and weights w such that F(1) = Re Σ w·f(s), if f is the transform of dF."""
    angle = np.pi * np.arange(1, nodes) / nodes
    cot = 1 / np.tan(angle)
    points = 0.4 * nodes * np.append(1, angle * (cot + 1j))
    turns = np.append(0.5, 1 + 1j * (angle + (angle * cot - 1) * cot))
    return points, 0.4 * turns * np.exp(points) / points


_POINTS, _WEIGHTS = _talbot_contour()


class _Standby:
    """Series chains that take over from one another: a sum of exponential stages."""

    def __init__(self, block: Block, names: Sequence[str]) -> None:
        chains = [dict(as_chain(part) or ()) for part, _ in block.parts]
        if not all(chains) or (len(chains) > 1 and block.size > MOST_UNLIKE_SPARES):
            raise InputError(
                "for this method, standby(...) may hold only elements and series chains, and at "
                f"most {MOST_UNLIKE_SPARES} unless they are alike; use auto",
                "для этого метода блок замещение(...) может содержать лишь элементы и цепочки, "
                f"причём разнотипных — не больше {MOST_UNLIKE_SPARES}; выберите «авто»",
                "structure",
            )
        self.units = np.array([[chain.get(name, 0.0) for name in names] for chain in chains])
        self._stages = np.array([copies for _, copies in block.parts])

    def at(self, hazards: Floats) -> tuple[Chance, Floats]:
        """Its reliability, and ∂Q by each type's hazard."""
        loads = self.units @ np.minimum(hazards, _DEAD)
        if len(loads) == 1:
            n, load = self._stages[0], loads[0]
            density = np.exp(special.xlogy(n - 1, load) - load - special.gammaln(n))
            block = Chance.of(special.gammaincc(n, load), special.gammainc(n, load))
            return block, self.units.T * density
        # Inverting the transform is the one way that is quick for thousands of rates at once.
        passing = loads[..., None] / (loads[..., None] + _POINTS)
        terms = _WEIGHTS * (passing ** self._stages[:, None, None]).prod(axis=0)
        q = np.where((loads >= _DEAD).all(axis=0), 1.0, terms.sum(axis=1).real.clip(0, 1))
        slopes = (terms * (1 - passing)).sum(axis=2).real * self._stages[:, None] / loads
        return Chance.of(1 - q, q), self.units.T @ np.nan_to_num(slopes).clip(0)


class Curve:
    """Hazards have one row for each of `names`, and one column for each point."""

    def __init__(self, node: Node, names: Sequence[str], budget: Budget) -> None:
        self.node, self.names, self.budget = node, names, budget
        blocks: dict[str, Block] = {}
        self._network = network_of(standby_as_units(node, blocks))
        self._standby = [_Standby(block, names) for block in blocks.values()]
        self._rows = list(map([*names, *blocks].index, self._network.names))
        self._standby_cost = sum(2000 * len(block.units) - 1500 for block in self._standby)

    def chance(self, hazards: Floats) -> Chance:
        """The system's reliability."""
        self._spend(hazards, 1)
        return self._network.chance(self._elements(hazards)[0].at(self._rows))

    def slopes(self, hazards: Floats) -> tuple[Chance, Floats]:
        """The system's reliability, and the slope of ln(Q/P) by each hazard."""
        self._spend(hazards, 3)
        elements, standby_slopes = self._elements(hazards)
        system, log_slopes = self._network.slopes(elements.at(self._rows))
        by_row = np.full(elements.log_p.shape, -np.inf)
        by_row[self._rows] = log_slopes - system.log_p - system.log_q
        slopes = np.exp(by_row[: len(hazards)] - hazards)
        for row, inner in enumerate(standby_slopes, len(hazards)):
            slopes += np.exp(by_row[row] + np.log(inner))
        return system, np.nan_to_num(slopes, posinf=0.0)

    def _spend(self, hazards: Floats, passes: int) -> None:
        points = hazards.shape[1]
        self.budget.spend(passes * self._network.operations(points) + self._standby_cost * points)

    def _elements(self, hazards: Floats) -> tuple[Chance, list[Floats]]:
        types = Chance.of_log_p(-hazards)
        if not self._standby:
            return types, []
        blocks, slopes = zip(*(block.at(hazards) for block in self._standby), strict=True)
        return Chance(*map(np.vstack, zip(types, *blocks, strict=True))), list(slopes)
