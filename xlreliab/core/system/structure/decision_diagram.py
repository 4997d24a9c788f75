"""A binary decision diagram: exact reliability of linked units without listing their states."""

import heapq
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.system import limits
from xlreliab.core.system.chance import Chance

_FAILS, _WORKS = 0, 1
_DEEPEST_CALL = 450  # stays clear of Python's own limit on recursion
_TRIAL_STEPS = 30_000
_FEW_NODES = 64


class AtLeast(NamedTuple):
    need: int
    parts: list["int | AtLeast"]  # an int is a variable


Rule: TypeAlias = int | AtLeast


class _TooManyStepsError(Exception):
    pass


class DecisionDiagram:
    """Its nodes are numbered level by level from the bottom, after the two outcomes."""

    def __init__(self, builder: "_Builder", root: int, order: list[int]) -> None:
        reached, waiting = {_FAILS, _WORKS, root}, [root]
        while waiting:
            for child in builder.nodes[waiting.pop()][1:]:
                if child not in reached:
                    reached.add(child)
                    waiting.append(child)
        kept = np.array(sorted(reached))
        table = np.array([builder.nodes[node] for node in kept.tolist()])
        rank = np.argsort(-table[:, 0], kind="stable")
        number = np.zeros(len(builder.nodes), dtype=np.int64)
        number[kept[rank]] = np.arange(len(kept))
        level, low, high = table[rank].T
        edges = [*(np.flatnonzero(np.diff(level)) + 1).tolist(), len(kept)]
        self.size, self.steps = len(kept), builder.steps
        self.levels = [
            (order[level[a]], slice(a, b), number[low[a:b]], number[high[a:b]])
            for a, b in pairwise(edges)
        ]

    def chance(self, variables: Chance) -> Chance:
        """That the rule holds, for independent variables."""
        works, fails = self._outcomes(variables.p, variables.q)[-1]
        return Chance.of(works, fails)

    def slopes(self, variables: Chance) -> Floats:
        """∂P/∂p of each variable."""
        p, q = variables.p, variables.q
        outcomes = self._outcomes(p, q)
        reach, slopes = np.zeros((self.size, p.shape[1])), np.zeros_like(p)
        reach[-1] = 1.0
        for variable, nodes, low, high in reversed(self.levels):
            up, down, here = outcomes[high], outcomes[low], reach[nodes]
            # The difference is taken between the smaller pair, which keeps its digits.
            gain = np.where(up[:, 0] < down[:, 1], up[:, 0] - down[:, 0], down[:, 1] - up[:, 1])
            slopes[variable] = (here * np.maximum(gain, 0.0)).sum(axis=0)
            _add_rows(reach, high, here * p[variable])
            _add_rows(reach, low, here * q[variable])
        return slopes

    def _outcomes(self, p: Floats, q: Floats) -> Floats:
        outcomes = np.zeros((self.size, 2, p.shape[1]))
        outcomes[_WORKS, 0] = outcomes[_FAILS, 1] = 1.0
        for variable, nodes, low, high in self.levels:
            outcomes[nodes] = p[variable] * outcomes[high] + q[variable] * outcomes[low]
        return outcomes


def _add_rows(table: Floats, rows: Ints, values: Floats) -> None:
    """`np.add.at` is slow, and only repeated rows need it."""
    if len(rows) <= _FEW_NODES and len(set(rows.tolist())) == len(rows):
        table[rows] += values
    else:
        np.add.at(table, rows, values)


def build_diagram(rule: Rule, steps_allowed: int) -> DecisionDiagram:
    """The size depends on the order of the variables, so two orders get a short trial."""
    written, close = list(dict.fromkeys(_variables(rule))), _close_order(rule)
    spent = 0
    for order, steps in ((close, _TRIAL_STEPS), (written, _TRIAL_STEPS), (close, steps_allowed)):
        builder = _Builder(order, spent, min(spent + steps, steps_allowed))
        try:
            return DecisionDiagram(builder, builder.build(rule), order)
        except _TooManyStepsError:
            spent = builder.steps
    raise limits.too_large(
        "the shared units or unlike k-of-n blocks are too entangled: they need more than the "
        f"limit of {limits.MAX_DIAGRAM_STEPS} steps",
        "общие элементы или разнотипные блоки «k из n» связаны слишком сложно: число шагов "
        f"больше предела {limits.MAX_DIAGRAM_STEPS}",
    )


def _variables(rule: Rule) -> list[int]:
    return [rule] if isinstance(rule, int) else [v for part in rule.parts for v in _variables(part)]


def _close_order(rule: Rule) -> list[int]:
    """Takes next the part with the fewest new variables, which keeps linked variables together."""
    placed: dict[int, None] = {}
    _place(rule, placed)
    return list(placed)


def _place(rule: Rule, placed: dict[int, None]) -> None:
    if isinstance(rule, int):
        placed.setdefault(rule)
        return
    new = [{v for v in _variables(part) if v not in placed} for part in rule.parts]
    users = defaultdict(list)
    for index, variables in enumerate(new):
        for variable in variables:
            users[variable].append(index)
    queue = [(len(variables), 0, index) for index, variables in enumerate(new)]
    heapq.heapify(queue)
    while queue:
        index = heapq.heappop(queue)[2]
        if not new[index]:
            continue
        _place(rule.parts[index], placed)
        for variable in sorted(new[index]):
            for user in users[variable]:
                new[user].discard(variable)
                heapq.heappush(queue, (len(new[user]), -1, user))


class _Builder:
    def __init__(self, order: list[int], steps: int, most_steps: int) -> None:
        self._level = {variable: level for level, variable in enumerate(order)}
        bottom = len(order)
        self.nodes = [(bottom, _FAILS, _FAILS), (bottom, _WORKS, _WORKS)]  # level, low, high
        self._known_nodes: dict[tuple[int, int, int], int] = {}
        self._known_choices: dict[tuple[int, int, int], int] = {}
        self.steps, self._most_steps = steps, most_steps

    def build(self, rule: Rule) -> int:
        if isinstance(rule, int):
            return self._node((self._level[rule], _FAILS, _WORKS))
        parts = sorted([self.build(part) for part in rule.parts], key=lambda n: -self.nodes[n][0])
        at_least = [_WORKS] + [_FAILS] * rule.need
        for done, part in enumerate(parts, 1):
            fewest = max(1, rule.need - (len(parts) - done))
            for k in range(min(done, rule.need), fewest - 1, -1):
                at_least[k] = self._choice(part, at_least[k - 1], at_least[k], 0)
        return at_least[-1]

    def _node(self, key: tuple[int, int, int]) -> int:
        node = self._known_nodes.setdefault(key, len(self.nodes))
        if node == len(self.nodes):
            self.nodes.append(key)
        return node

    def _choice(self, test: int, then: int, otherwise: int, depth: int) -> int:
        if test == _WORKS or then == otherwise:
            return then
        if test == _FAILS:
            return otherwise
        if then == _WORKS and otherwise == _FAILS:
            return test
        key = (test, then, otherwise)
        node = self._known_choices.get(key)
        if node is not None:
            return node
        self.steps += 1
        if self.steps > self._most_steps or depth > _DEEPEST_CALL:
            raise _TooManyStepsError
        (a, a0, a1), (b, b0, b1) = self.nodes[test], self.nodes[then]
        c, c0, c1 = self.nodes[otherwise]
        level = min(a, b, c)
        if a != level:
            a0 = a1 = test
        if b != level:
            b0 = b1 = then
        if c != level:
            c0 = c1 = otherwise
        low, high = self._choice(a0, b0, c0, depth + 1), self._choice(a1, b1, c1, depth + 1)
        node = self._known_choices[key] = low if low == high else self._node((level, low, high))
        return node
