"""The ways in which a structure can fail, as starting points for the zero-failure search."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlreliab.core.system.limits import Budget
from xlreliab.core.system.structure.blocks import Block, Node, Unit

_MOST_UNIONS = 30_000


class Cut(NamedTuple):
    """Units whose failure stops a part. The types are named 0, 1, …"""

    failed: dict[int, int]  # units of each type, the shared ones included
    shared: frozenset[Unit] = frozenset()
    log_ways: float = 0.0  # of choosing such units

    def repeated(self, times: int, among: int) -> "Cut":
        """The same failure in `times` of a part's copies."""
        if among == 1:
            return self
        failed = {name: n * times for name, n in self.failed.items()}
        for unit in self.shared:
            failed[int(unit.name)] -= times - 1
        choices = math.lgamma(among + 1) - math.lgamma(times + 1) - math.lgamma(among - times + 1)
        return Cut(failed, self.shared, times * self.log_ways + choices)

    def along_with(self, other: "Cut") -> "Cut":
        """Both failures together; a shared unit fails only once."""
        failed = self.failed | other.failed
        for name in self.failed.keys() & other.failed.keys():
            failed[name] += self.failed[name]
        for unit in self.shared & other.shared:
            failed[int(unit.name)] -= 1
        return Cut(failed, self.shared | other.shared, self.log_ways + other.log_ways)


class CutFinder:
    """Finds one cut for each set of types. Past `most` of them, the likeliest are kept.

    `reach` is −ln p of each type when it takes the whole hazard.
    """

    def __init__(self, reach: Sequence[float], most: int, budget: Budget) -> None:
        self._reach, self._most, self._budget = reach, most, budget
        self._unions_left = _MOST_UNIONS
        self.complete = True

    def of(self, node: Node) -> list[Cut]:
        """The likeliest sets of failures that stop this part."""
        if isinstance(node, Unit):
            return [Cut({int(node.name): 1}, frozenset([node] if node.tag else []))]
        if node.kind == "series":
            cuts = (cut.repeated(1, n) for part, n in node.parts for cut in self.of(part))
            return self._likeliest(cuts, self._most)
        return self._of_redundant(node)

    def _of_redundant(self, block: Block) -> list[Cut]:
        """`stopping` has the cuts that stop so many of the parts so far; copies fail alike."""
        stops, left = block.size - (block.need or 1) + 1, block.size
        stopping = {0: [Cut({})]}
        for done, (part, copies) in enumerate(block.parts):
            cuts, left = self.of(part), left - copies
            grown = {k: list(old) for k, old in stopping.items() if k + left >= stops}
            room = self._unions_left // ((len(block.parts) - done) * len(stopping) * len(cuts))
            for k, old in stopping.items():
                if k < stops:
                    times = min(copies, stops - k)
                    new = [cut.repeated(times, copies) for cut in cuts]
                    old = old if len(old) <= room else self._likeliest(old, max(room, 2))
                    grown.setdefault(k + times, []).extend(self._unions(old, new))
            stopping = {k: self._likeliest(found, self._most) for k, found in grown.items()}
        return stopping[stops]

    def _unions(self, old: list[Cut], new: list[Cut]) -> list[Cut]:
        size = len(old[0].failed) + len(new[0].failed)
        self._unions_left -= len(old) * len(new)
        self._budget.spend(len(old) * len(new) * (5000 + 100 * size))
        return [a.along_with(b) for a in old for b in new]

    def _likeliest(self, cuts: Iterable[Cut], most: int) -> list[Cut]:
        kept: dict[frozenset[int], Cut] = {}
        for cut in cuts:
            types = frozenset(cut.failed)
            rival = kept.setdefault(types, cut)
            kept[types] = cut if rival is cut else self._merged(rival, cut)
        if len(kept) <= most:
            return list(kept.values())
        self.complete = False
        return sorted(kept.values(), key=self._log_chance, reverse=True)[:most]

    def _merged(self, a: Cut, b: Cut) -> Cut:
        if a.failed != b.failed or (a.shared and a.shared == b.shared):
            return max(a, b, key=self._log_chance)
        low, high = sorted((a.log_ways, b.log_ways))
        return a._replace(log_ways=high + math.log1p(math.exp(low - high)))

    def _log_chance(self, cut: Cut) -> float:
        """About ln Q when the cut's units share the hazard equally."""
        self._budget.spend(1500 + 250 * len(cut.failed))
        units, reach = sum(cut.failed.values()), self._reach
        return cut.log_ways + sum(
            [n * math.log(-math.expm1(-reach[name] * n / units)) for name, n in cut.failed.items()]
        )
