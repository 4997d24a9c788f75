"""The combined method: equivalent plans for the chains, then substitution (§5, App. 10)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlreliab.core.system.bounds.equivalent_binomial import (
    Chains,
    EquivalentPlans,
    equivalent_plans,
)
from xlreliab.core.system.bounds.evidence import Evidence
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.structure.blocks import Block, Node, Part, Unit, join
from xlreliab.core.system.structure.network import network_of
from xlreliab.core.system.structure.shapes import Chain


@dataclass(frozen=True)
class CombinedBound:
    """`node` names each of its elements by its row in `bounds`: the types, then the chains."""

    node: Node
    bounds: Chance
    chains: list[Chain]  # the structural elements of §5.4
    plans: EquivalentPlans | None

    @property
    def lower(self) -> Chance:
        """The bound of §5.5."""
        network = network_of(self.node)
        return network.chance(self.bounds.at([int(name) for name in network.names]))


def combined_bound(
    node: Node, names: Sequence[str], evidence: Evidence, confidence: float
) -> CombinedBound:
    """The structural elements and their bounds. `names` follow the order of the evidence."""
    row_of = {name: row for row, name in enumerate(names)}
    untested = evidence.untested.tolist()
    chains: list[Chain] = []

    def gather(part: Node) -> Node:
        """The structure over structural elements, each named by its row among the bounds."""
        if isinstance(part, Unit):
            return Unit(str(row_of[part.name]), part.tag)
        chain: Chain = []
        others: list[Part] = []
        for inner, copies in part.parts:
            plain = isinstance(inner, Unit) and not inner.tag and not untested[row_of[inner.name]]
            if isinstance(inner, Unit) and plain and part.kind == "series":
                chain.append((inner.name, copies))
            else:
                others.append((gather(inner), copies))
        if not chain:
            return Block(part.kind, tuple(others), part.need)
        chains.append(chain)
        return join("series", [(Unit(str(len(names) + len(chains) - 1)), 1), *others])

    gathered = gather(node)
    bounds, plans = evidence.bounds(confidence), None
    if chains:
        plans = equivalent_plans(evidence, Chains.of(chains, row_of), confidence)
        bounds = Chance(*(np.vstack(pair) for pair in zip(bounds, plans.lower, strict=True)))
    return CombinedBound(gathered, bounds, chains, plans)
