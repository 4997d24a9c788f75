"""A structure compiled for arithmetic: P and ∂P/∂p at many points at once.

Every type and block has a row in one table. Blocks of one kind and height are worked out together,
so the time grows with the depth of the structure rather than with its number of blocks.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Protocol

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.errors import InputError
from xlreliab.core.system import limits
from xlreliab.core.system.chance import Chance, series_of, times_log
from xlreliab.core.system.structure.blocks import Block, Node, Part, Unit, shared_uses, type_names
from xlreliab.core.system.structure.decision_diagram import (
    AtLeast,
    DecisionDiagram,
    Rule,
    build_diagram,
)
from xlreliab.core.text import Text

_CELLS_AT_ONCE = 1_000_000
_NEGLIGIBLE_LOG = -1e5

_Gate = tuple[int, int, list[tuple[int, int]]]  # its row, its k, and (row, copies) of each part


class _Stage(Protocol):
    def forward(self, table: Chance) -> None: ...

    def backward(self, table: Chance, log_slopes: Floats) -> None: ...


class _Gates:
    def __init__(self, gates: list[_Gate]) -> None:
        self.rows: Ints = np.array([row for row, _, _ in gates])
        self.need = np.array([[need] for _, need, _ in gates], dtype=float)
        self.parts: Ints = np.array([row for _, _, parts in gates for row, _ in parts])
        self.copies = np.array([[n] for _, _, parts in gates for _, n in parts], dtype=float)
        lengths = [len(parts) for _, _, parts in gates]
        self.starts = np.cumsum([0, *lengths[:-1]])
        self.owner = np.repeat(np.arange(len(gates)), lengths)


class _Series(_Gates):
    def forward(self, table: Chance) -> None:
        chains = series_of(table.at(self.parts), self.copies, self.starts)
        table.log_p[self.rows], table.log_q[self.rows] = chains

    def backward(self, table: Chance, log_slopes: Floats) -> None:
        own = table.log_p[self.parts]
        dead = own < _NEGLIGIBLE_LOG  # kept out of the sums, since it cannot be subtracted again
        own = np.where(dead, 0.0, own)
        others = np.add.reduceat(own * self.copies, self.starts)[self.owner] - own
        others_dead = np.add.reduceat(dead * self.copies, self.starts)[self.owner] > dead
        slope = np.where(others_dead, -np.inf, others + np.log(self.copies))
        np.logaddexp.at(log_slopes, self.parts, slope + log_slopes[self.rows][self.owner])


class _Parallel(_Series):
    def forward(self, table: Chance) -> None:
        super().forward(table.opposite())

    def backward(self, table: Chance, log_slopes: Floats) -> None:
        super().backward(table.opposite(), log_slopes)


class _KOfAlike(_Gates):
    def forward(self, table: Chance) -> None:
        blocks = table.at(self.parts).k_of_n(self.need, self.copies)
        table.log_p[self.rows], table.log_q[self.rows] = blocks

    def backward(self, table: Chance, log_slopes: Floats) -> None:
        unit, spare = table.at(self.parts), self.copies - self.need
        slope = times_log(self.need - 1, unit.log_p) + times_log(spare, unit.log_q)
        slope -= special.betaln(self.need, spare + 1)
        np.logaddexp.at(log_slopes, self.parts, slope + log_slopes[self.rows])


class _Linked:
    def __init__(self, row: int, variables: list[int], diagram: DecisionDiagram) -> None:
        self.row, self.parts, self.diagram = row, np.array(variables), diagram

    def forward(self, table: Chance) -> None:
        table.log_p[self.row], table.log_q[self.row] = self.diagram.chance(table.at(self.parts))

    def backward(self, table: Chance, log_slopes: Floats) -> None:
        slope = np.log(self.diagram.slopes(table.at(self.parts)))
        np.logaddexp.at(log_slopes, self.parts, slope + log_slopes[self.row])


_STAGES: dict[str, Callable[[list[_Gate]], _Stage]] = {
    "series": _Series,
    "parallel": _Parallel,
    "kofn": _KOfAlike,
}


class Network:
    """Inputs have one row for each of `names`, and one column for each point."""

    def __init__(self, node: Node, names: Sequence[str]) -> None:
        self.names = names
        self._row_of = {name: row for row, name in enumerate(names)}
        self._heights = [0] * len(names)
        self._uses = shared_uses(node)
        self._open: dict[int, Counter[Unit]] = {}
        self._gates: dict[tuple[int, str], list[_Gate]] = defaultdict(list)
        self._linked: list[tuple[int, _Stage]] = []
        self._steps_left = limits.MAX_DIAGRAM_STEPS
        self.cells, self._calls = len(names), 1.0
        self._root = self._add(node)
        stages = [(height, _STAGES[kind](gates)) for (height, kind), gates in self._gates.items()]
        self._stages = [s for _, s in sorted(stages + self._linked, key=lambda pair: pair[0])]
        self._calls += len(self._stages)

    def operations(self, points: int) -> float:
        """The cost of `chance`, for a Budget; `slopes` costs three times as much."""
        return 40_000 * self._calls * len(list(self._batches(points))) + 40 * self.cells * points

    @np.errstate(all="ignore")
    def chance(self, types: Chance) -> Chance:
        """The system's reliability at each point."""
        result = np.empty((2, types.log_p.shape[1]))
        for batch in self._batches(result.shape[1]):
            result[:, batch] = self._table(types, batch).at(self._root)
        return Chance(*result)

    @np.errstate(all="ignore")
    def slopes(self, types: Chance) -> tuple[Chance, Floats]:
        """P, and ln ∂P/∂p for each type."""
        result, log_slopes = np.empty((2, types.log_p.shape[1])), np.empty(types.log_p.shape)
        for batch in self._batches(result.shape[1]):
            table = self._table(types, batch)
            rows = np.full(table.log_p.shape, -np.inf)
            rows[self._root] = 0.0
            for stage in reversed(self._stages):
                stage.backward(table, rows)
            result[:, batch], log_slopes[:, batch] = table.at(self._root), rows[: len(self.names)]
        return Chance(*result), log_slopes

    def _batches(self, points: int) -> Iterator[slice]:
        width = max(1, _CELLS_AT_ONCE // self.cells)
        return (slice(start, start + width) for start in range(0, points, width))

    def _table(self, types: Chance, batch: slice) -> Chance:
        inputs = types.at((slice(None), batch))
        table = Chance(*np.empty((2, len(self._heights), inputs.log_p.shape[1])))
        table.log_p[: len(self.names)], table.log_q[: len(self.names)] = inputs
        for stage in self._stages:
            stage.forward(table)
        return table

    def _open_units(self, node: Node) -> Counter[Unit]:
        """The shared units that are used both inside this part and outside it."""
        if isinstance(node, Unit):
            return Counter([node] if self._uses[node] > 1 else [])
        if id(node) not in self._open:
            inside: Counter[Unit] = Counter()
            for part, copies in node.parts:
                for unit, uses in self._open_units(part).items():
                    inside[unit] += uses * copies
            self._open[id(node)] = Counter({u: n for u, n in inside.items() if n < self._uses[u]})
        return self._open[id(node)]

    def _stands_alone(self, node: Node) -> bool:
        return not self._uses or not self._open_units(node)

    def _new_row(self, parts: list[int]) -> int:
        self._heights.append(1 + max(self._heights[part] for part in parts))
        self.cells += 1 + len(parts)
        return len(self._heights) - 1

    def _add(self, node: Node) -> int:
        if isinstance(node, Unit):
            return self._row_of[node.name]
        unlike_k_of_n = node.kind == "kofn" and len(node.parts) > 1
        if unlike_k_of_n or not all(self._stands_alone(part) for part, _ in node.parts):
            return self._add_linked(node)
        return self._add_gate(node.kind, node.parts, node.need)

    def _add_gate(self, kind: str, parts: Sequence[Part], need: int = 0) -> int:
        rows = [(self._add(part), copies) for part, copies in parts]
        if len(rows) == 1 and rows[0][1] == 1:
            return rows[0][0]
        row = self._new_row([part for part, _ in rows])
        self.cells += 20 * (kind == "kofn")
        self._gates[self._heights[row], kind].append((row, need, rows))
        return row

    def _add_linked(self, node: Block) -> int:
        variables: list[int] = []  # the row that each variable takes its reliability from
        shared: dict[Unit, int] = {}
        places_left = limits.MAX_LINKED_PLACES

        def variable(row: int) -> int:
            variables.append(row)
            return len(variables) - 1

        def rule(part: Node) -> Rule:
            nonlocal places_left
            if isinstance(part, Unit):
                if part not in shared:
                    shared[part] = variable(self._row_of[part.name])
                return shared[part]
            alone = [p for p in part.parts if self._stands_alone(p[0])]
            linked = [p for p in part.parts if not self._stands_alone(p[0])]
            places_left -= sum(n for _, n in (part.parts if part.kind == "kofn" else linked))
            if places_left < 0:
                raise _too_many_places()
            rules = [rule(inner) for inner, copies in linked for _ in range(copies)]
            if part.kind == "kofn":
                rules += [variable(r) for inner, n in alone for r in [self._add(inner)] * n]
            elif alone:
                rules.append(variable(self._add_gate(part.kind, alone)))
            return AtLeast(len(rules) if part.kind == "series" else part.need or 1, rules)

        whole = rule(node)
        diagram = build_diagram(whole, self._steps_left)
        self._steps_left -= diagram.steps
        self.cells += diagram.size // 2
        self._calls += len(diagram.levels) / 4
        row = self._new_row(variables)
        self._linked.append((self._heights[row], _Linked(row, variables, diagram)))
        return row


def _too_many_places() -> Exception:
    return limits.too_large(
        "a block of shared units or an unlike k-of-n has more than the limit of "
        f"{limits.MAX_LINKED_PLACES} places",
        "число позиций в блоке с общими элементами или в разнотипном «k из n» больше предела "
        f"{limits.MAX_LINKED_PLACES}",
    )


def network_of(node: Node) -> Network:
    """The network of a structure without standby; its rows follow `type_names`."""
    compiled = _compiled(node)
    if isinstance(compiled, Text):
        raise limits.too_large(*compiled)
    return compiled


@lru_cache(maxsize=16)
def _compiled(node: Node) -> Network | Text:
    """A refusal is remembered too: it is the slowest outcome, and each method would repeat it."""
    try:
        return Network(node, type_names(node))
    except InputError as error:
        return Text(*error.args)
